//! One curve, from its model to its answer.

use std::sync::Arc;

use super::{CurveAnswer, Findings, Proof, Route, Solutions, Standing, proof::Argument, routes::Attempt};
use crate::{
    Error, Options,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    elliptic::mordell_weil::{Group, read_points},
    language::Equation,
    reduce::CurveCase,
    routes::logarithms::model::{self, Model, Reduction},
};

/// A partial answer includes the solutions up to this size, from a direct search.
pub(crate) const QUICK_SEARCH: u32 = 1000;

/// A proof or what stopped it, and what was learnt of the curve on the way.
type Ending = (Result<Argument, Obstacle>, Findings);

impl CurveAnswer {
    /// An answer that has found nothing.
    pub fn open(equation: &Equation, primes: &[u64], positive: bool, obstacle: &Obstacle) -> Self {
        Self {
            equation: equation.clone(),
            primes: primes.to_vec(),
            positive,
            standing: Standing::new(Some(obstacle), Vec::new(), None),
            solutions: Vec::new(),
            findings: Findings::default(),
            proof: None,
        }
    }

    pub fn written_solutions(&self) -> Vec<[String; 2]> {
        self.solutions.iter().map(|pair| pair.each_ref().map(ToString::to_string)).collect()
    }

    /// Adds the solutions of a direct search.
    pub fn search(&mut self) {
        let mut solutions = Solutions::new(&self.equation, &self.primes, self.positive);
        solutions.extend(std::mem::take(&mut self.solutions));
        solutions.extend(self.equation.small_solutions(QUICK_SEARCH));
        self.solutions = solutions.pairs();
    }
}

/// An error means that the options do not fit the case.
pub(super) fn solve(case: &Arc<CurveCase>, options: &Options, budget: &Budget) -> Result<CurveAnswer, Error> {
    let CurveCase { equation, primes, positive, .. } = &**case;
    let mut solutions = Solutions::new(equation, primes, *positive);
    let (outcome, mut findings) = match work(case, options, &mut solutions, budget) {
        Ok(ending) => ending,
        Err(Failure::Refused(error)) => return Err(error),
        Err(Failure::Stopped(obstacle)) => (Err(obstacle), Findings::default()),
    };
    let pairs = solutions.pairs();
    let (standing, proof) = match outcome {
        Ok(Argument { model, route, assumes }) => {
            let proof = Proof { model, route, origins: solutions.origins() };
            (Standing::new(None, assumes, findings.remark.take()), Some((case.clone(), Arc::new(proof))))
        }
        Err(obstacle) => (Standing::new(Some(&obstacle), std::mem::take(&mut findings.rank_assumes), None), None),
    };
    let (equation, primes) = (equation.clone(), primes.clone());
    Ok(CurveAnswer { equation, primes, positive: *positive, standing, solutions: pairs, findings, proof })
}

fn work(case: &CurveCase, options: &Options, solutions: &mut Solutions, budget: &Budget) -> Result<Ending, Failure> {
    match model::reduce(case, budget)? {
        Reduction::Elliptic(model) => on_curve(model.as_ref(), options, solutions, budget),
        Reduction::Settled { solutions: found, record } => {
            solutions.extend(found);
            let argument = Argument { model: record, route: Route::Settled, assumes: Vec::new() };
            let findings = match of_jacobian(case, &argument, options, budget) {
                Ok(findings) => findings,
                Err(fault) if fault.is_fault() => return Err(fault.into()),
                Err(obstacle) => Findings { remark: Some(obstacle.to_string()), ..Findings::default() },
            };
            Ok((Ok(argument), findings))
        }
    }
}

fn on_curve(
    model: &dyn Model,
    options: &Options,
    solutions: &mut Solutions,
    budget: &Budget,
) -> Result<Ending, Failure> {
    let given = options.generators.as_ref().map(|points| read_points(model.curve(), points)).transpose()?;
    let mut attempt = Attempt { model, options, given: given.as_deref(), group: None, solutions };
    let outcome = match attempt.prove(budget) {
        Ok(argument) => attempt.findings(&argument, budget).map(|findings| (argument, findings)),
        Err(Failure::Refused(error)) => return Err(error.into()),
        Err(Failure::Stopped(obstacle)) => Err(obstacle),
    };
    Ok(match (outcome, &attempt.group) {
        (Ok((argument, findings)), _) => (Ok(argument), findings),
        (Err(obstacle), Some(group)) if !obstacle.is_fault() => (Err(obstacle), Findings::after_failure(group)),
        (Err(obstacle), _) => (Err(obstacle), Findings::of_curve(model.curve())),
    })
}

/// What the user asked to know of a curve that the list did not need.
fn of_jacobian(
    case: &CurveCase,
    argument: &Argument,
    options: &Options,
    budget: &Budget,
) -> Result<Findings, Obstacle> {
    if !options.rank && !options.sha {
        return Ok(Findings::default());
    }
    let curve = model::jacobian(&case.shape, budget)?;
    Findings::after_proof(argument, &mut Group::new(&curve, options, budget)?, None, options, budget)
}
