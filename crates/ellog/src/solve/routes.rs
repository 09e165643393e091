//! The two ways from an elliptic curve to its wanted points, and the choice between them.

use std::time::Duration;

use super::Solutions;
use crate::{
    Error, Method, Options,
    budget::Budget,
    curve::Point,
    error::{Failure, Obstacle},
    model::{Model, ModelRecord, Target},
    mordell_weil::{Goal, Group},
    proof::Route,
    shells::{self, Combination, Problem},
    thue::{MordellModel, ThueRecord},
};

/// Up to this |k| either route takes a few milliseconds, so the one that tells more goes first.
const SMALL_CONSTANT: u64 = 100;
/// How long the points of an unproved span are listed, for a partial answer.
const PARTIAL_TIME: Duration = Duration::from_secs(5);

pub(crate) fn problem<'a>(
    group: &'a Group,
    model: &dyn Model,
    target: &'a Target,
    primes: &'a [u64],
    options: &Options,
) -> Problem<'a> {
    Problem {
        curve: group.curve,
        torsion: &group.torsion,
        generators: &group.span.points,
        pairing: &group.span.pairing,
        target,
        primes,
        floor: model.height_floor(target),
        threads: options.threads,
    }
}

/// About how many Thue equations take as long as a descent that is free of GRH.
fn descent_cost(k: i64) -> usize {
    3 + (k.unsigned_abs() / 5000).min(9) as usize
}

/// One equation on its way to a proof. What it has found outlasts a failure.
pub(super) struct Attempt<'a, 'b> {
    pub model: &'a dyn Model,
    pub primes: &'a [u64],
    pub options: &'a Options,
    pub given: Option<Vec<Point>>,
    pub group: Option<Group<'a>>,
    pub solutions: &'a mut Solutions<'b>,
}

impl<'a> Attempt<'a, '_> {
    pub fn settle(&mut self, goal: Goal, budget: &Budget) -> Result<&mut Group<'a>, Obstacle> {
        let group = self.group.take().map_or_else(|| Group::new(self.model.curve(), self.options, budget), Ok)?;
        let group = self.group.insert(group);
        group.model = Some(self.model);
        if !group.is_basis() {
            group.settle(goal, self.given.as_deref(), &self.model.known_points(), budget)?;
        }
        Ok(group)
    }

    pub fn prove(&mut self, budget: &Budget) -> Result<(ModelRecord, Route), Failure> {
        self.solutions.extend(self.model.exceptional_solutions());
        Ok(match (self.options.method, MordellModel::of(self.model, self.primes)) {
            (Method::Thue, None) => {
                let reason =
                    "--method thue needs a model of y^2 = x^3 + k with |k| < 2^44, and no --primes; use --method auto";
                return Err(Error::new(reason).into());
            }
            (Method::Thue, Some(mordell)) => self.by_forms(mordell.forms(budget)?, budget)?,
            (Method::Auto, Some(mordell)) if self.given.is_none() => self.by_cheaper(mordell, budget)?,
            _ => self.by_logarithms(budget)?,
        })
    }

    fn by_cheaper(&mut self, mordell: MordellModel, budget: &Budget) -> Result<(ModelRecord, Route), Obstacle> {
        let needs_group = self.options.rank || self.options.sha || mordell.k.unsigned_abs() <= SMALL_CONSTANT;
        let list_is_cheap = mordell.listing_time() < Duration::from_millis(20);
        let forms = (list_is_cheap && !needs_group).then(|| mordell.clone().forms(budget)).transpose()?;
        let descent_first = forms.as_ref().is_none_or(|forms| forms.irreducible.len() >= descent_cost(mordell.k));
        if descent_first && self.settle(Goal::EasyBasis, budget).is_ok() {
            return self.by_logarithms(budget);
        }
        if !list_is_cheap && self.settle(Goal::Basis, &budget.limited(mordell.listing_time() * 4)).is_ok() {
            return self.by_logarithms(budget);
        }
        self.by_forms(forms.map_or_else(|| mordell.forms(budget), Ok)?, budget)
    }

    fn by_forms(&mut self, mut forms: ThueRecord, budget: &Budget) -> Result<(ModelRecord, Route), Obstacle> {
        self.solutions.add_points(self.model, &forms.solve(self.model.curve(), budget)?, budget)?;
        let target = self.model.target(budget)?;
        self.solutions.extend(self.model.search(&target, budget)?);
        Ok((self.model.record(Some(&target)), Route::Thue { k: forms.model.k.to_string(), forms: Some(forms) }))
    }

    fn by_logarithms(&mut self, budget: &Budget) -> Result<(ModelRecord, Route), Obstacle> {
        if let Err(obstacle) = self.settle(Goal::Basis, budget) {
            // The span is not all of E(ℚ), but its solutions are most likely all there are.
            let _ = self.list_span(&budget.limited(PARTIAL_TIME), true);
            return Err(obstacle);
        }
        let group = self.group.as_ref().and_then(Group::record);
        let group = Box::new(group.ok_or(Obstacle::Open("the Mordell-Weil group is not settled".into()))?);
        let (model, sieve) = self.list_span(budget, false)?;
        Ok((model, Route::Logarithms { group, sieve: sieve.map(Box::new) }))
    }

    /// Adds the solutions in the span. At rank 0 the torsion gives them all, unless the group is `open`.
    fn list_span(
        &mut self,
        budget: &Budget,
        open: bool,
    ) -> Result<(ModelRecord, Option<shells::ShellsRecord>), Obstacle> {
        let (model, Some(group)) = (self.model, &self.group) else { return Err(Obstacle::Interrupted) };
        let coefficients = vec![0; group.span.points.len()];
        let alone = |point: &Point| Combination {
            coefficients: coefficients.clone(),
            torsion: point.clone(),
            point: point.clone(),
        };
        self.solutions.add_combinations(model, group.torsion.points.iter().map(alone).collect(), &Budget::default())?;
        if group.span.rank() == 0 && !open {
            return Ok((model.record(None), None));
        }
        self.solutions.add_points(model, &group.span.points, &Budget::default())?;
        let target = model.target(budget)?;
        self.solutions.extend(model.search(&target, budget)?);
        if group.span.rank() == 0 {
            return Ok((model.record(None), None));
        }
        let (found, record) = shells::run(&problem(group, model, &target, self.primes, self.options), budget)?;
        self.solutions.add_combinations(model, found, budget)?;
        Ok((model.record(Some(&target)), Some(record)))
    }
}
