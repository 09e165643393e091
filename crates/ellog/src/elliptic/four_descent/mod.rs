//! 4-descent, to find large generators (after Merriman, Siksek and Smart; Cremona, Fisher and Stoll; Elkies).
//!
//! A 4-covering is the intersection of two quadrics in P³. A point of canonical height ĥ has coordinates of size about
//! exp(ĥ/8) on it. All of this only steers a search: GRH and random samples are used freely, and the point that comes
//! out is checked on the curve.

mod binary;
mod classes;
mod cone;
mod matrix;
mod minimise;
mod quadrics;
mod reduce;
mod search;
mod short_vectors;
#[cfg(test)]
mod tests;

use std::time::Duration;

pub(crate) use quadrics::FourCovering;
use rug::ops::Pow;
pub(crate) use search::{prime_for, radius, search};

use crate::{
    algebra::class_group,
    base::{budget::Budget, error::Obstacle},
    elliptic::{curve::Curve, selmer::Covering},
};

/// Beside the class group: the S-units, the local conditions and the models.
const SETUP: Duration = Duration::from_millis(20);
/// The effort of minimising and reducing one model.
const MODEL_TIME: Duration = Duration::from_millis(3);
/// No more coverings are made above one class.
const COVERING_LIMIT: usize = 16;

/// About how long `coverings` takes.
pub(crate) fn time(covering: &Covering) -> Duration {
    let [i, j] = covering.quartic.invariants();
    let discriminant = (i.pow(3u32) * 4u32 - j.square()) / 6912u32;
    // Two quadratic fields cost next to nothing.
    SETUP + if covering.quartic.form().is_irreducible() { class_group::time(&discriminant) } else { Duration::ZERO }
}

/// Minimal and reduced models of the locally soluble 4-coverings above a 2-covering of a minimal curve.
pub(crate) fn coverings(covering: &Covering, curve: &Curve, budget: &Budget) -> Result<Vec<FourCovering>, Obstacle> {
    let Some(fields) = classes::Fields::new(&covering.quartic, budget)? else { return Ok(Vec::new()) };
    let model = |exponents: Vec<bool>| {
        budget.spend(MODEL_TIME)?;
        let first = reduce::reduced(fields.quadrics(&exponents, budget)?, budget)?;
        reduce::reduced(minimise::minimised(first, curve, &fields.primes, budget)?, budget)
    };
    fields.soluble_classes(COVERING_LIMIT, budget)?.into_iter().map(model).collect()
}
