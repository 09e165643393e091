//! Finding out which kind of curve an equation is.

use super::{
    cubic::Cubic,
    fold,
    plane::Plane,
    quadratic::{self, DoubleCover},
    quartic::Quartic,
    unimodular,
    weierstrass::{self, Weierstrass},
};
use crate::base::{budget::Budget, error::Obstacle};

/// Each fold halves a degree, and no degree is above 32.
const FOLD_LIMIT: u32 = 5;

/// The kinds of curve of genus 1 that have a model.
pub(super) enum Shape {
    Weierstrass(Weierstrass),
    Quartic(Quartic),
    Cubic(Cubic),
}

/// What is known of a curve that has no model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Genus {
    /// Of genus 0, or reducible.
    Degenerate,
    /// Hyperelliptic of this genus, which is at least 2.
    Hyperelliptic(usize),
    Unknown,
}

type Outcome = Result<Result<Shape, Genus>, Obstacle>;

pub(super) fn classify(plane: Plane, budget: &Budget) -> Outcome {
    with_folds(plane, FOLD_LIMIT, budget)
}

fn weierstrass(plane: Plane) -> Result<Shape, Genus> {
    Weierstrass::new(plane).map(Shape::Weierstrass).ok_or(Genus::Degenerate)
}

fn with_folds(plane: Plane, folds: u32, budget: &Budget) -> Outcome {
    if weierstrass::has_shape(&plane.curve) {
        return Ok(weierstrass(plane));
    } else if weierstrass::has_shape(&plane.curve.swapped()) {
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
        None if plane.curve.degree() == 3 => Ok(Cubic::new(plane).map(Shape::Cubic).ok_or(Genus::Degenerate)),
        None => folded(&plane, folds, Genus::Unknown, budget),
    }
}

fn of_double_cover(cover: DoubleCover, folds: u32, budget: &Budget) -> Outcome {
    match cover.right_side.degree() {
        0..=2 => Ok(Err(Genus::Degenerate)),
        3 => Ok(weierstrass(cover.centred().with_smallest_ordinate())),
        4 => Ok(Ok(Shape::Quartic(Quartic::new(cover.centred())))),
        degree => folded(&cover.plane, folds, Genus::Hyperelliptic((degree - 1) / 2), budget),
    }
}

/// The shape of the first quotient by a reflection that has one.
fn folded(plane: &Plane, folds: u32, otherwise: Genus, budget: &Budget) -> Outcome {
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
