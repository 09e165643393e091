//! One Thue or Thue–Mahler equation, from its case to its answer.

use std::{sync::Arc, time::Duration};

use rug::Rational;

use super::{FormAnswer, Standing};
use crate::{
    Error, Options,
    base::{
        budget::{Budget, rough},
        error::Obstacle,
    },
    reduce::FormCase,
    routes::thue,
};

/// The cost of an equation is known only to about this factor.
const PREDICTION_SLACK: u32 = 10;
/// Without a time-out, an equation that would take longer than this is not started.
const LONGEST: Duration = Duration::from_secs(3600);
/// A shorter prediction is not worth telling.
const NOTICEABLE: Duration = Duration::from_secs(2);

pub(crate) fn equation_of(case: &FormCase) -> thue::Equation {
    let exclusions = case.exclusions.iter().map(|(prime, form)| thue::Exclusion { prime: *prime, form: form.clone() });
    thue::Equation {
        exclusions: exclusions.collect(),
        ..thue::Equation::new(case.form.clone(), case.multiplier.clone(), &case.primes)
    }
}

/// Refuses a case beyond the limits of the solver.
pub(super) fn check_limits(case: &FormCase) -> Result<(), Error> {
    match thue::check_limits(&equation_of(case)) {
        Err(Obstacle::Open(reason)) => Err(Error::new(reason)),
        _ => Ok(()),
    }
}

pub(super) fn solve(case: &Arc<FormCase>, options: &Options, budget: &Budget) -> FormAnswer {
    let equation = equation_of(case);
    let time = thue::time(&equation, options.threads);
    let is_out_of_reach = time / PREDICTION_SLACK > options.timeout.unwrap_or(LONGEST);
    if time > NOTICEABLE {
        budget.report(|| format!("solving a Thue–Mahler equation, {}", rough(time)));
    }
    // With no effort the solver only searches.
    let budget = if is_out_of_reach { budget.limited(Duration::ZERO) } else { budget.clone() };
    let thue::Outcome { solutions, proof } = thue::solve(&equation, options.threads, &budget);
    let obstacle = match &proof {
        Err(Obstacle::EffortSpent) if is_out_of_reach => {
            Some(Obstacle::Open(format!("it would take {}; raise `timeout`", rough(time))))
        }
        _ => proof.as_ref().err().cloned(),
    };
    FormAnswer {
        case: case.clone(),
        standing: Standing::new(obstacle.as_ref(), Vec::new(), None),
        solutions: solutions.into_iter().map(|pair| pair.map(Rational::from)).collect(),
        proof: proof.ok().map(Arc::new),
    }
}
