//! Changes of unknowns that are invertible over ℤ.

use rug::{Integer, Rational};

use super::{StepKind, plane::Plane};
use crate::algebra::Polynomial;

/// A direction (u, v) in the plane, as coprime integers with v > 0, or (1, 0).
pub(super) type Direction = [Integer; 2];

const NAMES: [&str; 2] = ["u", "v"];

/// The rational zeros of a binary form, apart from (1, 0).
fn zeros(form: &Polynomial) -> impl Iterator<Item = Direction> + use<> {
    form.to_univariate(0).rational_roots().into_iter().map(|slope| slope.into_numer_denom().into())
}

/// The rational points at infinity, those on the axes first.
pub(super) fn asymptotic_directions(curve: &Polynomial) -> Vec<Direction> {
    let form = curve.homogeneous_part(curve.degree());
    let mut directions: Vec<Direction> = zeros(&form).collect();
    directions.sort_by_key(|[u, v]| u.clone().abs() + v);
    if form.degree_in(0) < form.degree() {
        directions.insert(0, [1.into(), 0.into()]);
    }
    directions
}

/// The derivative of f along a direction.
fn derivative_along(curve: &Polynomial, [u, v]: &Direction) -> Polynomial {
    curve.derivative(0).scaled(u) + curve.derivative(1).scaled(v)
}

/// The degree of f on a general line in this direction, or 3 if it is more.
pub(super) fn degree_along(curve: &Polynomial, direction: &Direction) -> usize {
    let derivatives = std::iter::successors(Some(curve.clone()), |f| Some(derivative_along(f, direction)));
    derivatives.skip(1).take(3).take_while(|derivative| !derivative.is_zero()).count()
}

/// The plane in unknowns for which `direction` is the u-axis.
pub(super) fn along(plane: Plane, [p, q]: &Direction) -> Plane {
    if *q == 0 {
        return plane;
    } else if *q == 1 && *p.as_abs() != 1 {
        let swapped = plane.swapped();
        return changed(swapped, [linear(1, 0, 0), linear(p, 1, 0)]);
    }
    let (_, s, r) =
        if *p.as_abs() == 1 { (1.into(), 1.into(), 0.into()) } else { p.clone().extended_gcd(q.clone(), 0.into()) };
    let sign = p.cmp0() as i32;
    changed(plane, [linear(p.clone() * sign, -r, 0), linear(q.clone() * sign, s, 0)])
}

/// au + bv + c.
pub(crate) fn linear(a: impl Into<Rational>, b: impl Into<Rational>, c: impl Into<Rational>) -> Polynomial {
    Polynomial::variable(0).scaled(a) + Polynomial::variable(1).scaled(b) + Polynomial::constant(c)
}

pub(super) fn changed(plane: Plane, old: [Polynomial; 2]) -> Plane {
    debug_assert!(old[0].jacobian(&old[1]).as_constant().is_some_and(|determinant| determinant.abs() == 1));
    plane.substituted(StepKind::Unimodular, old, NAMES)
}

fn inner_product(first: &Polynomial, second: &Polynomial) -> Rational {
    first.terms().map(|(monomial, coefficient)| second.coefficient(monomial[0], monomial[1]) * coefficient).sum()
}

fn size(polynomial: &Polynomial) -> Rational {
    inner_product(polynomial, polynomial)
}

/// A cubic with irreducible leading form, in unknowns that make its coefficients small.
///
/// This only lowers the thresholds. The cubic terms are reduced by shears, which follow the continued
/// fraction of a cluster of roots; then a translation removes most of the quadratic terms. A change
/// that gains little is not made, so that the proof stays in the user's unknowns.
pub(super) fn reduced_cubic(plane: Plane) -> Plane {
    let mut form = plane.curve.homogeneous_part(3);
    let mut old = [linear(1, 0, 0), linear(0, 1, 0)];
    loop {
        let centre = |next: Rational, leading: Rational| (-next / leading / 3u32).round();
        let [first, second] = [
            centre(form.coefficient(2, 1), form.coefficient(3, 0)),
            centre(form.coefficient(1, 2), form.coefficient(0, 3)),
        ];
        let steps = |centre: Rational| [centre, 1.into(), (-1).into()];
        let shears = steps(first).map(|k| [linear(1, k, 0), linear(0, 1, 0)]).into_iter();
        let shears = shears.chain(steps(second).map(|k| [linear(1, 0, 0), linear(k, 1, 0)]));
        let best = shears.map(|shear| (form.compose(&shear), shear)).min_by_key(|(image, _)| size(image));
        let Some((image, shear)) = best.filter(|(image, _)| size(image) * 9u32 < size(&form) * 8u32) else { break };
        (form, old) = (image, old.map(|unknown| unknown.compose(&shear)));
    }
    // Translating by (a, b) adds a·∂form/∂u + b·∂form/∂v to the quadratic terms: least squares.
    let quadratic = plane.curve.compose(&old).homogeneous_part(2);
    let [by_u, by_v] = [0, 1].map(|variable| form.derivative(variable));
    let (mixed, [with_u, with_v]) = (inner_product(&by_u, &by_v), [&by_u, &by_v].map(|d| inner_product(d, &quadratic)));
    let determinant = size(&by_u) * size(&by_v) - mixed.clone().square();
    let a = ((with_v.clone() * &mixed - size(&by_v) * &with_u) / &determinant).round();
    let b = ((with_u * mixed - size(&by_u) * with_v) / determinant).round();
    let old = old.map(|unknown| unknown.compose(&[linear(1, 0, &a), linear(0, 1, &b)]));
    if size(&plane.curve.compose(&old)) * 10_000u32 < size(&plane.curve) { changed(plane, old) } else { plane }
}
