//! Checking the changes of unknowns of a certificate.
//!
//! Each must take the S-integral points of the old curve, but for finitely many that are found, to S-integral points of
//! the new one. Nothing is asked of how it was chosen.

use rug::Rational;

use super::{formula, rejection::Rejection};
use crate::{
    algebra::{Polynomial, Univariate},
    language::Equation,
    routes::logarithms::model::{Plane, Step, StepKind},
};

/// No reduction has nearly so many steps.
const STEP_LIMIT: usize = 64;

/// The curve after the last step, with the way back.
pub(super) fn check(equation: &Equation, steps: &[Step]) -> Result<Plane, Rejection> {
    (1..).zip(steps).try_fold(Plane::new(equation), |plane, (number, step)| {
        let next = match step.kind {
            _ if number > STEP_LIMIT => None,
            StepKind::Unimodular | StepKind::Scaling => affine(plane, step),
            StepKind::Fold | StepKind::Discriminant | StepKind::SquareFactor => on_fibres(plane, step),
        };
        let is_stated = |plane: &Plane| {
            let stated = formula::read_in(&step.equation, &plane.names).map(Polynomial::primitive);
            stated.is_some_and(|stated| stated == plane.curve || -stated == plane.curve)
        };
        next.filter(is_stated).ok_or_else(|| {
            Rejection::new("model", format!("step {number} does not take integer solutions to those of its equation"))
        })
    })
}

/// The plane with this unknown as v. `None` if it has no such unknown.
pub(super) fn with_second(plane: Plane, name: &str) -> Option<Plane> {
    Some(if plane.names[0] == name { plane.swapped() } else { plane }).filter(|plane| plane.names[1] == name)
}

/// Whether a root of the integer polynomial in this unknown is integral where the other unknown is.
fn is_monic(curve: &Polynomial, unknown: usize) -> bool {
    let leading = curve.coefficients_in(unknown).pop().and_then(|leading| leading.as_constant());
    curve.degree_in(unknown) > 0 && leading.is_some_and(|leading| leading.abs() == 1)
}

/// Whether the values at all integers are integers. Then so are those at p-adic integers, for each p.
///
/// The values on a grid as wide as the degrees are the coefficients in the binomial basis, up to a change over ℤ.
fn has_integer_values(polynomial: &Polynomial) -> bool {
    let grid = (0..=polynomial.degree_in(0)).flat_map(|u| (0..=polynomial.degree_in(1)).map(move |v| [u, v]));
    grid.into_iter().all(|point| *polynomial.evaluate(&point.map(Rational::from)).denom() == 1)
}

/// One or both old unknowns are given as affine functions of the new.
///
/// Each new unknown must have integer values in the old, or else the other one has, and the curve is monic in it.
fn affine(plane: Plane, step: &Step) -> Option<Plane> {
    let (mut names, mut images) = (plane.names.to_vec(), [None, None]);
    for definition in &step.definitions {
        let (name, image) = definition.split_once(" = ")?;
        let place = plane.names.iter().position(|old| old == name).filter(|&place| images[place].is_none())?;
        images[place] = Some(formula::read(image, &mut names).filter(|image| image.degree() == 1)?);
    }
    // The new unknowns take the places of those that are defined. These may not occur on the right.
    let defined: Vec<usize> = (0..2).filter(|&place| images[place].is_some()).collect();
    let is_explicit = images.iter().flatten().all(|image| defined.iter().all(|&place| image.degree_in(place) == 0));
    if !is_explicit || defined.len() != names.len() - 2 {
        return None;
    }
    let renumbered: Vec<Polynomial> = [0, 1].into_iter().chain(defined.clone()).map(Polynomial::variable).collect();
    let old = [0, 1]
        .map(|place| images[place].as_ref().map_or(Polynomial::variable(place), |image| image.compose(&renumbered)));
    let new = inverse(&old)?;
    let mut next = plane.clone().substituted(step.kind, old, ["", ""]);
    next.names = plane.names;
    defined.into_iter().zip(names.split_off(2)).for_each(|(place, name)| next.names[place] = name);
    let is_integral = |place: usize| {
        has_integer_values(&new[place]) || has_integer_values(&new[1 - place]) && is_monic(&next.curve, place)
    };
    (is_integral(0) && is_integral(1)).then_some(next)
}

/// The inverse of an affine map, if it has one.
fn inverse(map: &[Polynomial; 2]) -> Option<[Polynomial; 2]> {
    let determinant = map[0].jacobian(&map[1]).as_constant().filter(|determinant| *determinant != 0)?;
    let [[a, b], [c, d]] = map.each_ref().map(|image| [image.coefficient(1, 0), image.coefficient(0, 1)]);
    let [u, v] = [0, 1].map(|place| Polynomial::variable(place) - Polynomial::constant(map[place].coefficient(0, 0)));
    Some([u.scaled(d) - v.scaled(b), v.scaled(a) - u.scaled(c)].map(|image| image.scaled(determinant.clone().recip())))
}

/// One unknown v is kept, and the other is replaced by t, where D(v)·t = N(u, v).
///
/// The old curve must hold no line v = constant, and N/D must lie on the new curve. t is integral if the new curve is
/// monic in it, or if N/D is a polynomial with integer values. The points with D = 0 are found directly.
fn on_fibres(plane: Plane, step: &Step) -> Option<Plane> {
    let [definition] = &step.definitions[..] else { return None };
    let mut names = plane.names.to_vec();
    formula::read(definition, &mut names)?;
    let [_, _, new_name] = <[String; 3]>::try_from(names).ok()?;
    let in_new_unknowns = |kept: &String| formula::read_in(&step.equation, &[new_name.clone(), kept.clone()]);
    let (kept, curve) =
        plane.names.iter().rev().find_map(|kept| Some((kept.clone(), in_new_unknowns(kept)?.primitive())))?;
    let plane = with_second(plane, &kept)?;
    let relation = formula::read_in(definition, &[plane.names[0].clone(), kept, new_name.clone()])?;
    let [free, denominator] = <[Polynomial; 2]>::try_from(relation.coefficients_in(2)).ok()?;
    let numerator = -free;

    let by_power = plane.curve.coefficients_in(0);
    let lines = by_power.iter().fold(Univariate::default(), |common, part| part.to_univariate(1).gcd(&common));
    let constant = denominator.as_constant();
    let is_integral =
        is_monic(&curve, 0) || constant.is_some_and(|below| has_integer_values(&numerator.scaled(below.recip())));
    let is_small = curve.degree_in(0) * numerator.degree().max(denominator.degree()) <= 2 * formula::DEGREE_LIMIT;
    let has_shape = lines.degree() == 0 && denominator.degree_in(0) == 0 && is_integral && is_small;
    if !has_shape || !at_fraction(&curve, &numerator, &denominator).is_multiple_of(&plane.curve) {
        return None;
    }
    let mut next = plane.with_new_unknown(step.kind, [numerator, denominator], curve);
    next.names[0] = new_name;
    Some(next)
}

/// g(N/D, v), times the power of D that makes it a polynomial.
fn at_fraction(curve: &Polynomial, numerator: &Polynomial, denominator: &Polynomial) -> Polynomial {
    let (mut value, mut power) = (Polynomial::default(), Polynomial::constant(1));
    for coefficient in curve.coefficients_in(0).iter().rev() {
        value = value * numerator + coefficient * &power;
        power = power * denominator;
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_may_be_a_fraction_only_at_the_origin_of_its_grid() {
        let [u, v] = [0, 1].map(|variable| Polynomial::variable(variable) + Polynomial::constant(1));
        assert!(!has_integer_values(&(&u * v).scaled((1, 2))));
        assert!(has_integer_values(&(u * Polynomial::variable(0)).scaled((1, 2))));
    }
}
