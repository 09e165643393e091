//! The lattice of the exponents of the relation, for solutions that are very close to one root at one place.

use ellog_arb::Ball;
use rug::Integer;

use super::{
    relation::{Relation, combination},
    units::gram_schmidt,
};
use crate::{
    algebra::lattice::{self, Matrix, graded_reduction},
    base::{budget::Budget, error::Obstacle},
};

/// The basis is rounded this many bits below the size of the box.
const GUARD_BITS: i64 = 24;

/// Linear forms in the exponents and in some more integers. The solutions in question make them small.
pub(super) struct TinyForms {
    /// A row for each exponent, and then for each further unknown. A column for each form.
    pub rows: Vec<Vec<Ball>>,
    /// The sum of the squares of the forms is at most this.
    pub square_upper: i64,
}

/// Which exponents the box can hold.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// None with b₀ ≠ 0.
    Empty,
    /// Only multiples of these.
    Line(Vec<Integer>),
    /// Perhaps more.
    TooWide,
}

/// mBT, which bounds the length of the combination of the sizes.
pub(super) fn size_upper(relation: &Relation, total_upper: &Ball) -> Ball {
    (total_upper * &relation.exponent * &relation.index_upper).upper()
}

/// The bits by which the tiny forms must thin the lattice, for the box to hold about one vector by chance.
pub(super) fn volume_bits(relation: &Relation, total_upper: &Ball) -> f64 {
    let sides = size_upper(relation, total_upper).powi(relation.generators.len() as u32) * &relation.index_upper;
    (sides / relation.determinant.sqrt()).with_precision(64).ln().to_f64() / 2f64.ln()
}

/// What the box holds for the solutions with T ≤ `total_upper`. A reduced basis may be `spare_bits` longer than the box.
///
/// The coordinates are b₀/B, the sizes over mBT, and the tiny forms. So a solution gives a vector whose square length is
/// at most 2 + `square_upper`. If all Gram–Schmidt lengths but the first exceed that, it is a multiple of the first vector.
pub(super) fn examine(
    relation: &Relation,
    total_upper: &Ball,
    tiny: &TinyForms,
    spare_bits: i64,
    budget: &Budget,
) -> Result<Outcome, Obstacle> {
    let size_upper = size_upper(relation, total_upper);
    let zero = || Ball::from_i64(0, 2);
    let mut rows = Vec::new();
    for (index, forms) in tiny.rows.iter().enumerate() {
        let mut row = vec![if index == 0 { relation.index_upper.with_precision(256).recip() } else { zero() }];
        match relation.sizes.get(index) {
            Some(sizes) => row.extend(sizes.iter().map(|size| size / &size_upper)),
            None => row.extend(relation.sizes[0].iter().map(|_| zero())),
        }
        row.extend_from_slice(forms);
        rows.push(row);
    }
    let change = reduction(&rows, relation.sizes[0].len() + 1, size_upper.magnitude_bits() + spare_bits, budget)?;
    let precision = 64 + 4 * rows.len() as u32;
    let rough =
        |row: &Vec<Integer>| combination(&rows, row).iter().map(|entry| entry.with_precision(precision)).collect();
    let basis: Vec<Vec<Ball>> = change.iter().map(rough).collect();
    let is_precise = |row: &Vec<Ball>| {
        let length_bits = row.iter().map(Ball::magnitude_bits).fold(0, i64::max);
        row.iter().all(|entry| entry.radius().magnitude_bits() < length_bits - 12)
    };
    if !basis.iter().all(is_precise) {
        return Err(Obstacle::Precision);
    }
    // If this fails, the rounding was too coarse for the basis to be reduced.
    let Ok(lengths) = gram_schmidt(&basis) else { return Ok(Outcome::TooWide) };
    let is_long = |pivot: &Ball| Ball::from_i64(2 + tiny.square_upper, 2).surely_less(pivot);
    Ok(if !lengths.pivots[1..].iter().all(is_long) {
        Outcome::TooWide
    } else if is_long(&lengths.pivots[0]) || change[0][0] == 0 {
        Outcome::Empty
    } else {
        Outcome::Line(change[0][..relation.sizes.len()].to_vec())
    })
}

/// A unimodular change that reduces the rows, whose columns from `first_tiny` on are the large ones.
fn reduction(rows: &[Vec<Ball>], first_tiny: usize, bits: i64, budget: &Budget) -> Result<Matrix, Obstacle> {
    let rounded =
        |row: &Vec<Ball>| row.iter().map(|entry| entry.shifted(bits + GUARD_BITS).nearest_integer()).collect();
    let rounded = rows.iter().map(rounded).collect::<Option<Matrix>>().ok_or(Obstacle::Precision)?;
    let change = graded_reduction(&rounded, first_tiny, budget)?;
    if lattice::covolume(&change) == 1 { Ok(change) } else { Err(Obstacle::fault("a reduction changed the lattice")) }
}
