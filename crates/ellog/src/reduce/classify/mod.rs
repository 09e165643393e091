//! The one classifier of plane curves: it finds the genus, and brings a curve of genus 1 to a shape that has a model.

pub(crate) mod cubic;
mod fold;
mod plane;
mod quadratic;
mod refusal;
mod unimodular;

use rug::{Integer, Rational};

pub(crate) use self::{
    plane::{Plane, Solution, Step, StepKind},
    quadratic::DoubleCover,
    refusal::explain,
    unimodular::linear,
};
use crate::{
    algebra::Polynomial,
    base::{budget::Budget, error::Obstacle},
    language::Equation,
};

/// Each fold halves a degree, and no degree is above 32.
const FOLD_LIMIT: u32 = 5;

/// A curve of genus 1, with the changes of unknowns that lead to it.
#[derive(Clone)]
pub(crate) enum Shape {
    /// It `has_weierstrass_shape`.
    Weierstrass(Plane),
    /// u² = q(v), with q of degree 4.
    Quartic(DoubleCover),
    /// A cubic with no rational point at infinity, and its invariants c₄ and c₆.
    Cubic(Plane, [Rational; 2]),
}

/// What is known of a curve that has no such shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Genus {
    /// Of genus 0, or reducible.
    Degenerate,
    /// Hyperelliptic of this genus, which is at least 2.
    Hyperelliptic(usize),
    Unknown,
}

type Classified = Result<Result<Shape, Genus>, Obstacle>;

impl Shape {
    /// Whether the curve itself has a higher genus, and this is its quotient by reflections.
    pub fn is_folded(&self) -> bool {
        let (Self::Weierstrass(plane) | Self::Quartic(DoubleCover { plane, .. }) | Self::Cubic(plane, _)) = self;
        plane.steps.iter().any(|step| step.kind == StepKind::Fold)
    }

    /// Whether its model gives the solutions with these primes in their denominators.
    pub fn serves(&self, primes: &[u64]) -> bool {
        primes.is_empty() || matches!(self, Self::Weierstrass(_))
    }
}

pub(crate) fn classify(equation: &Equation, budget: &Budget) -> Classified {
    with_folds(Plane::new(equation), FOLD_LIMIT, budget)
}

/// Whether f is Au² + (b₁v + b₀)u − (c₃v³ + c₂v² + c₁v + c₀) with A and c₃ not zero.
pub(crate) fn has_weierstrass_shape(f: &Polynomial) -> bool {
    f.terms().all(|(monomial, _)| 3 * monomial[0] + 2 * monomial[1] <= 6) && f.degree_in(0) == 2 && f.degree_in(1) == 3
}

/// Such a curve is singular exactly if its discriminant in u, the cubic av³ + bv² + cv + d, has a repeated root.
fn weierstrass(plane: Plane) -> Result<Shape, Genus> {
    let at = |u, v| plane.curve.coefficient(u, v).into_numer_denom().0;
    let (b1, b0, scale) = (at(1, 1), at(1, 0), at(2, 0) * -4i32);
    let [d, c, b, a]: [Integer; 4] = [
        at(0, 0) * &scale + &b0 * &b0,
        at(0, 1) * &scale + b0 * &b1 * 2u32,
        at(0, 2) * &scale + &b1 * &b1,
        at(0, 3) * &scale,
    ];
    // The discriminant of a cubic is a multiple of that of its Hessian.
    let [first, middle, last]: [Integer; 3] =
        [b.clone() * &b - a.clone() * &c * 3u32, b.clone() * &c - a * &d * 9u32, c.square() - b * d * 3u32];
    if middle.square() == first * last * 4u32 { Err(Genus::Degenerate) } else { Ok(Shape::Weierstrass(plane)) }
}

fn with_folds(plane: Plane, folds: u32, budget: &Budget) -> Classified {
    if has_weierstrass_shape(&plane.curve) {
        return Ok(weierstrass(plane));
    } else if has_weierstrass_shape(&plane.curve.swapped()) {
        return Ok(weierstrass(plane.swapped()));
    } else if plane.curve.degree() <= 2 {
        return Ok(Err(Genus::Degenerate));
    }
    let mut covers = Vec::new();
    for direction in unimodular::asymptotic_directions(&plane.curve) {
        budget.check()?;
        if unimodular::degree_along(&plane.curve, &direction) <= 2 {
            let Some(cover) = quadratic::complete_square(unimodular::along(plane.clone(), &direction)) else {
                return Ok(Err(Genus::Degenerate));
            };
            covers.push(cover);
        }
    }
    // A Weierstrass model is cheaper than a quartic.
    match covers.into_iter().min_by_key(|cover| cover.right_side.degree()) {
        Some(cover) => of_double_cover(cover, folds, budget),
        None if plane.curve.degree() == 3 => {
            let plane = unimodular::reduced_cubic(plane);
            let invariants = cubic::invariants(&plane.curve.homogenised(2));
            Ok(invariants.map(|invariants| Shape::Cubic(plane, invariants)).ok_or(Genus::Degenerate))
        }
        None => folded(&plane, folds, Genus::Unknown, budget),
    }
}

fn of_double_cover(cover: DoubleCover, folds: u32, budget: &Budget) -> Classified {
    match cover.right_side.degree() {
        0..=2 => Ok(Err(Genus::Degenerate)),
        3 => Ok(weierstrass(cover.centred().with_smallest_ordinate())),
        4 => Ok(Ok(Shape::Quartic(cover.centred()))),
        degree => folded(&cover.plane, folds, Genus::Hyperelliptic((degree - 1) / 2), budget),
    }
}

/// The shape of the first quotient by a reflection that has one.
fn folded(plane: &Plane, folds: u32, otherwise: Genus, budget: &Budget) -> Classified {
    for direction in if folds == 0 { Vec::new() } else { fold::directions(&plane.curve) } {
        budget.check()?;
        if let Some(quotient) = fold::quotient(plane, &direction)
            && let Ok(shape) = with_folds(quotient, folds - 1, budget)?
        {
            return Ok(Ok(shape));
        }
    }
    Ok(Err(otherwise))
}
