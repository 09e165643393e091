//! The choice between the two ways from an elliptic curve to its wanted points.

use std::time::Duration;

use rug::Integer;

use super::{Solutions, by_logarithms::FarPoints, findings::Findings, proof::Argument};
use crate::{
    Error, Method, Options,
    algebra::class_group,
    base::{
        budget::{Budget, rough},
        error::{Failure, Obstacle},
    },
    elliptic::{
        curve::{MordellModel, Point},
        mordell_weil::{Goal, Group},
    },
    routes::{forms::Forms, logarithms::model::Model, thue},
};

/// Up to this |k| either route takes a few milliseconds, so the one that tells more goes first.
const SMALL_CONSTANT: u64 = 100;
/// The search for generators gets this part of what the Thue equations would cost.
const SEARCH_PART: u32 = 2;
/// The cost of the Thue equations is known only to about this factor.
const PREDICTION_SLACK: u32 = 3;

/// One equation on its way to a proof. What it has found outlasts a failure.
pub(super) struct Attempt<'a, 'b> {
    pub model: &'a dyn Model,
    pub options: &'a Options,
    pub given: Option<&'a [Point]>,
    /// It is made on first use, since the cubic forms need none.
    pub group: Option<Group<'a>>,
    pub solutions: &'a mut Solutions<'b>,
}

impl<'a> Attempt<'a, '_> {
    pub fn group(&mut self, budget: &Budget) -> Result<&mut Group<'a>, Obstacle> {
        let start = || Ok(Group::new(self.model.curve(), self.options, budget)?.with_source(FarPoints(self.model)));
        let group = self.group.take().map_or_else(start, Ok::<_, Obstacle>)?;
        Ok(self.group.insert(group))
    }

    pub fn settle(&mut self, goal: Goal, budget: &Budget) -> Result<(), Obstacle> {
        let (given, known) = (self.given, self.model.known_points());
        self.group(budget)?.settle(goal, given, &known, budget)
    }

    pub fn prove(&mut self, budget: &Budget) -> Result<Argument, Failure> {
        self.solutions.extend(self.model.exceptional_solutions());
        let has_forms = self.model.target().is_ok_and(|target| target.is_integral_points());
        Ok(match (self.options.method, MordellModel::new(self.model.curve()).filter(|_| has_forms)) {
            (Method::Thue, _) if !has_forms => {
                let reason =
                    "`method` thue is for integral and S-integral points on a Weierstrass model; use `method` auto";
                return Err(Error::new(reason).into());
            }
            (Method::Thue, Some(mordell)) => match self.cubic_forms_in_reach(&mordell, budget)? {
                Some(forms) => self.by_cubic_forms(&mordell, forms, budget)?,
                None => self.by_quartic_forms_in_reach(budget)?,
            },
            (Method::Thue, None) => self.by_quartic_forms_in_reach(budget)?,
            (Method::Auto, Some(mordell)) if self.given.is_none() => self.on_mordell_curve(&mordell, budget)?,
            (Method::Auto, None) if has_forms && self.given.is_none() => self.by_cheaper_route(budget)?,
            _ => self.by_logarithms(budget)?,
        })
    }

    /// The cubic forms need no descent and no hypothesis, so the group goes first only where it is wanted anyway, or
    /// where the primes make them dearer than a descent without GRH.
    fn on_mordell_curve(&mut self, mordell: &MordellModel, budget: &Budget) -> Result<Argument, Obstacle> {
        let wants_group = self.options.rank || self.options.sha || mordell.k.unsigned_abs() <= SMALL_CONSTANT;
        let time = if self.primes()?.is_empty() { Duration::ZERO } else { self.cubic_forms_time(mordell)? };
        if time / PREDICTION_SLACK > budget.patience() {
            return self.by_cheaper_route(budget);
        }
        let has_cheap_descent = self.descends_within(mordell, time / SEARCH_PART, budget)?;
        if has_cheap_descent && self.quartic_forms_time(budget)? < time {
            return self.by_cheaper_route(budget);
        }
        if (wants_group || has_cheap_descent)
            && self.finds_basis_within(time / SEARCH_PART, budget)?
            && self.group(budget)?.assumes().is_empty()
        {
            return self.by_logarithms(budget);
        }
        match self.cubic_forms_in_reach(mordell, budget)? {
            Some(forms) => self.by_cubic_forms(mordell, forms, budget),
            None => self.by_cheaper_route(budget),
        }
    }

    /// Whether the 2-descent, and then freeing it of GRH, are each predicted to take less than this. It may make the descent.
    fn descends_within(&mut self, mordell: &MordellModel, time: Duration, budget: &Budget) -> Result<bool, Obstacle> {
        // The discriminant of the field of ∛k divides 27k².
        if class_group::time(&(Integer::from(mordell.k).square() * 27)) >= time {
            return Ok(false);
        }
        let threads = self.options.threads;
        match self.group(budget)?.first_descent(budget) {
            Ok(descent) => Ok(descent.certification_time(threads) < time),
            Err(Obstacle::Open(_) | Obstacle::Pari(_)) => Ok(false),
            Err(obstacle) => Err(obstacle),
        }
    }

    /// `None` if primes make them too slow. That is predicted before the listing, and better after it.
    fn cubic_forms_in_reach(&self, mordell: &MordellModel, budget: &Budget) -> Result<Option<Forms>, Obstacle> {
        if self.primes()?.is_empty() {
            return self.cubic_forms(mordell, budget).map(Some);
        }
        let is_in_reach = |time: Duration| time / PREDICTION_SLACK <= budget.patience();
        if !is_in_reach(self.cubic_forms_time(mordell)?) {
            return Ok(None);
        }
        Ok(Some(self.cubic_forms(mordell, budget)?).filter(|forms| is_in_reach(self.equations_time(forms))))
    }

    /// Unless small points settle the rank, both routes start from the same descent. The logarithms are taken if the
    /// generators cost less than the forms.
    fn by_cheaper_route(&mut self, budget: &Budget) -> Result<Argument, Obstacle> {
        if thue::check_primes(&self.primes()?).is_err() || self.group(budget)?.descend_by_listing(budget)? {
            return self.by_logarithms(budget);
        }
        let time = match self.quartic_forms_time(budget) {
            Ok(time) if time / PREDICTION_SLACK <= budget.patience() => time,
            // The L-series may still bound the rank, and small points still make a partial answer.
            Ok(_) | Err(Obstacle::Pari(_) | Obstacle::Open(_)) => return self.by_logarithms(budget),
            Err(obstacle) => return Err(obstacle),
        };
        if self.finds_basis_within(time / SEARCH_PART, budget)? {
            return self.by_logarithms(budget);
        }
        self.by_quartic_forms(budget).inspect_err(|_| self.list_open_span(budget))
    }

    fn by_quartic_forms_in_reach(&mut self, budget: &Budget) -> Result<Argument, Obstacle> {
        thue::check_primes(&self.primes()?)?;
        let time = self.quartic_forms_time(budget)?;
        if time / PREDICTION_SLACK > budget.patience() {
            let advice = "raise `timeout`, or use `method` auto";
            return Err(Obstacle::Open(format!("the Thue equations would take {}; {advice}", rough(time))));
        }
        self.by_quartic_forms(budget)
    }

    fn finds_basis_within(&mut self, effort: Duration, budget: &Budget) -> Result<bool, Obstacle> {
        match self.settle(Goal::BasisWithin(effort), budget) {
            Ok(()) => Ok(true),
            Err(Obstacle::Open(_) | Obstacle::Pari(_)) => Ok(false),
            Err(obstacle) => Err(obstacle),
        }
    }

    pub fn findings(&mut self, argument: &Argument, budget: &Budget) -> Result<Findings, Obstacle> {
        let (curve, given, options) = (self.model.curve(), self.given, self.options);
        if self.group.is_none() && !options.rank && !options.sha {
            return Ok(Findings::of_curve(curve));
        }
        match self.group(budget) {
            Ok(group) => Findings::after_proof(argument, group, given, options, budget),
            Err(fault) if fault.is_fault() => Err(fault),
            Err(obstacle) => Ok(Findings { remark: Some(obstacle.to_string()), ..Findings::of_curve(curve) }),
        }
    }
}
