//! Limits on a problem. Each is checked before any case is solved.

use std::time::Duration;

use crate::{
    Error,
    algebra::{Polynomial, VARIABLE_LIMIT},
};

/// Equations that one problem may become: the 6⁴ of x² + 2ᵃ3ᵇ5ᶜ7ᵈ = y³.
pub(super) const CASES: usize = 1296;
/// Unknown exponents.
pub(super) const EXPONENTS: usize = 14;
/// The largest value of an exponent that is taken value by value.
pub(super) const BOUNDED_EXPONENT: i64 = 2000;
/// Choices of a sign: a ±, a negative base, a Fibonacci or Lucas number.
pub(super) const CHOICES: usize = 4;
/// Systems that are tried on the way to a reduction.
pub(super) const ATTEMPTS: u32 = 400;
pub(super) const REPORTED_ATTEMPTS: u32 = 20;
/// The effort of trying them.
pub(super) const EFFORT: Duration = Duration::from_secs(3);
/// The degree that eliminating an unknown may reach.
pub(super) const DEGREE: u32 = 32;
/// The terms of an equation that is factored, or from which an unknown is eliminated.
pub(super) const TERMS: usize = 600;

/// About what it takes to factor an equation, or to put a value into it.
pub(super) fn effort_for(equation: &Polynomial) -> Duration {
    Duration::from_micros(2) * equation.terms().len() as u32 * equation.degree().pow(2)
}

pub(super) fn beyond_elimination() -> Error {
    Error::new(
        "the system is beyond the limits of ellog's elimination; eliminate some unknowns first, give some of them \
         values, or let them range in a `family`",
    )
}

pub(super) fn too_many_unknowns() -> Error {
    Error::new(format!(
        "the problem has more unknowns than the limit of {VARIABLE_LIMIT}, where each square root, each further base \
         of an exponent, each Fibonacci or Lucas number and each \"is a …\" counts as one more"
    ))
}

pub(super) fn check_cases(count: usize) -> Result<(), Error> {
    match count <= CASES {
        true => Ok(()),
        false => Err(Error::new(format!(
            "the problem becomes {count} cases, and the limit is {CASES}; use fewer bases, or a smaller right side"
        ))),
    }
}
