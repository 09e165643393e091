//! The combinations of the generators that reduce to the point at infinity modulo a prime.

use rug::Integer;

use super::Problem;
use crate::{
    algebra::lattice::Relations,
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::{
        LocalModel, Point,
        adic::{AdicCurve, AdicPoint},
        finite::{FiniteCurve, Subgroup},
    },
};

/// The group modulo a prime is listed in full, so beyond this the step is left out.
pub(super) const TABLE_LIMIT: u64 = 1 << 17;

/// The n for which some Σ nᵢPᵢ + T has p in the denominator of x, and of 4x, on the minimal model.
///
/// The filtration is E(ℚ_p) ⊃ E₀ ⊃ E₁ ⊃ E₂. The first quotient has order c_p, the second is the
/// group of nonsingular points modulo p, and the third, needed for p = 2, has order 2.
pub(super) fn reduction_kernels(
    problem: &Problem,
    local: &LocalModel,
    budget: &Budget,
) -> Result<[Relations; 2], Obstacle> {
    let curve = &local.minimal.image;
    let moved = |points: &[Point]| points.iter().map(|point| local.minimal.forward(point)).collect::<Vec<_>>();
    let (torsion, free) = (moved(&problem.torsion.generators()), moved(problem.generators));
    let size = torsion.len() + free.len();
    let (adic, finite) = (AdicCurve::new(curve, local.prime), FiniteCurve::new(curve, local.prime as u32));
    // A point with the reduction of this combination, or `None` if p divides the denominator of 4x.
    let approximate = |coefficients: &[i64]| {
        budget.with_rising_precision(32, |digits| {
            let (finite_part, free_part) = coefficients.split_at(torsion.len().min(coefficients.len()));
            let start = Some(curve.combine(&torsion, finite_part)).filter(|point| *point != Point::Infinity);
            let mut sum: Option<AdicPoint> = start.map(|point| adic.embed(&point, digits)).transpose()?;
            // The generators are independent, so no two of these summands are equal or opposite.
            for (point, &n) in free.iter().zip(free_part).filter(|(_, n)| **n != 0) {
                let multiple = adic.multiply(&adic.embed(point, digits)?, &Integer::from(n))?;
                sum = Some(sum.map_or(Ok(multiple.clone()), |sum| adic.add(&sum, &multiple))?);
            }
            Ok(sum.and_then(|sum| adic.approximate(&sum)))
        })
    };
    let residue = |coefficients: &[i64]| Ok::<_, Obstacle>(approximate(coefficients)?.and_then(|p| finite.reduce(&p)));
    let smooth = Relations::by_trial(size, local.tamagawa, |n| Ok(!finite.is_singular(residue(n)?)))?;
    let (mut span, mut relations) = (Subgroup::new(&finite), Relations::default());
    for row in &smooth.rows {
        let point = Some(residue(row)?).filter(|&point| !finite.is_singular(point));
        let (order, position) = span.extend(point.ok_or(Obstacle::fault("PARI's local data do not fit the points"))?);
        relations.push(order, position);
    }
    let first = smooth.refined(&relations);
    let order = if local.prime == 2 { 2 } else { 1 };
    let second = first.refined(&Relations::by_trial(size, order, |n| Ok(approximate(&first.combine(n))?.is_none()))?);
    Ok([first, second].map(|kernel| kernel.projected(torsion.len())))
}
