//! What an equation costs. The estimates only steer.

use std::time::Duration;

use ellog_arb::exact;
use rug::Integer;

use super::{Equation, UnitEquation, outside};
use crate::{
    algebra::{BinaryForm, class_group},
    base::{budget::seconds, error::Obstacle, parallel},
};

pub(crate) const DEGREE_LIMIT: usize = 24;
pub(crate) const PRIME_LIMIT: usize = 24;

/// Whether the solver takes the equation at all. The obstacle says why not.
pub(crate) fn check_limits(equation: &Equation) -> Result<(), Obstacle> {
    let Equation { form, multiplier, primes, .. } = equation;
    let degree = form.degree();
    if degree > DEGREE_LIMIT {
        return Err(Obstacle::Open(format!("the form has degree {degree}; the limit is {DEGREE_LIMIT}")));
    } else if degree < 3 || *multiplier == 0 || form.content() == 0 || distinct_degree(form) < degree {
        return Err(Obstacle::fault("a Thue equation needs three distinct roots, no repeated one, and a right side"));
    }
    check_primes(primes)
}

/// The same for its primes alone.
pub(crate) fn check_primes(primes: &[u64]) -> Result<(), Obstacle> {
    let count = primes.len();
    if count > PRIME_LIMIT {
        Err(Obstacle::Open(format!(
            "{count} primes are too many for a Thue–Mahler equation; the limit is {PRIME_LIMIT}"
        )))
    } else if let Some(prime) = primes.iter().find(|&&prime| prime >= 1 << 60) {
        Err(Obstacle::Open(format!("the prime {prime} is too large for a Thue–Mahler equation; the limit is 2^60")))
    } else {
        Ok(())
    }
}

pub(crate) fn typical_time(degree: usize, primes: usize, threads: usize) -> Duration {
    let _ = (degree, threads);
    seconds(0.01 * primes as f64)
}

fn distinct_degree(form: &BinaryForm) -> usize {
    form.factors().iter().map(BinaryForm::degree).sum()
}

pub(crate) fn time(equation: &Equation, threads: usize) -> Duration {
    let _ = (
        equation,
        threads,
        exact::gcd,
        Integer::new,
        UnitEquation::new,
        outside,
        class_group::time,
        parallel::thread_count,
    );
    seconds(0.0)
}
