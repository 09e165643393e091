//! The released types and functions, as thin wrappers.

pub(crate) mod any;
pub(crate) mod describe;
pub(crate) mod equation;
#[cfg(feature = "internals")]
pub mod internals;
pub(crate) mod problem;
pub(crate) mod reading;
pub(crate) mod table;
pub(crate) mod verify;

use crate::{Error, base::number::parse_rational, reduce::Pair};

/// The solutions of a released answer in two unknowns, which may have come from JSON.
fn read_pairs(solutions: &[impl AsRef<[String]>]) -> Result<Vec<Pair>, Error> {
    let pair = |values: &[String]| {
        values.iter().map(|value| parse_rational(value)).collect::<Option<Vec<_>>>()?.try_into().ok()
    };
    let pairs: Option<Vec<Pair>> = solutions.iter().map(|values| pair(values.as_ref())).collect();
    pairs.ok_or_else(|| Error::new("a solution of this answer is not a pair of numbers"))
}
