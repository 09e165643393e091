//! Quotients by a reflection u ↦ αv + β − u, which lower the degree.

use rug::{Integer, Rational};

use super::{
    StepKind,
    plane::Plane,
    unimodular::{self, Direction, linear},
};
use crate::algebra::{Polynomial, Univariate};

/// How many leading coefficients are looked at to find the direction of a reflection.
const DEPTH: u32 = 11;

/// Directions along which the curve may have a reflection: the axes, the asymptotic ones, and `slopes`.
pub(super) fn directions(curve: &Polynomial) -> Vec<Direction> {
    let mut directions = [[1, 0], [0, 1]].map(|direction| direction.map(Into::into)).to_vec();
    let slanted = slopes(curve).into_iter().map(|slope| slope.into_numer_denom().into());
    for direction in unimodular::asymptotic_directions(curve).into_iter().chain(slanted) {
        if !directions.contains(&direction) {
            directions.push(direction);
        }
    }
    directions
}

/// The γ for which f may be symmetric along (γ, 1) with its full degree n.
///
/// Write f(t + γs, s) = Σ c_j·s^(n−j). Symmetry makes it even in s + c₁/nc₀. The coefficient of the (n − k)-th
/// power of that is a multiple of Σ_{j≤k} binomial(n − j, k − j)·c_j·(−c₁)^(k−j)·(nc₀)^j, a polynomial in t and γ.
/// For odd k it must vanish for all t.
fn slopes(curve: &Polynomial) -> Vec<Rational> {
    let [s, t, slope] = [0, 1, 2].map(Polynomial::variable);
    let degree = curve.degree();
    let mut coefficients = curve.compose(&[t + slope * &s, s]).coefficients_in(0);
    coefficients.reverse();
    let (leading, next) = (coefficients[0].scaled(degree), -coefficients[1].clone());
    let centred = |k: u32| {
        let term =
            |j: u32| (&coefficients[j as usize] * leading.power(j)).scaled(Integer::from(degree - j).binomial(k - j));
        (0..=k).fold(Polynomial::default(), |sum, j| sum * &next + term(j))
    };
    let odd = (3..=DEPTH).step_by(2).take_while(|&k| k < degree && degree.is_multiple_of(2));
    let condition = odd.map(centred).find(|condition| !condition.is_zero()).unwrap_or_default();
    let by_power = condition.coefficients_in(1);
    by_power.iter().fold(Univariate::default(), |common, part| part.to_univariate(2).gcd(&common)).rational_roots()
}

/// The quotient by the reflection along `direction`, if the curve has one.
///
/// With that direction as the u-axis, the roots of f in u have the mean (αv + β)/2, which gives α and β.
/// If d is their common denominator, t = du² − d(αv + β)u is integral with u and v, and f is symmetric
/// exactly when it is a polynomial in t and v. If t is even at all integers it is halved.
pub(super) fn quotient(plane: &Plane, direction: &Direction) -> Option<Plane> {
    let plane = unimodular::along(plane.clone(), direction);
    let degree = plane.curve.degree_in(0);
    let [.., next, leading] = &plane.curve.coefficients_in(0)[..] else { return None };
    let (ratio, remainder) = next.to_univariate(1).divide(&leading.to_univariate(1));
    if !degree.is_multiple_of(2) || !remainder.is_zero() || ratio.degree() > 1 {
        return None;
    }
    let [constant, slope] = [0, 1].map(|exponent| ratio.coefficient(exponent) / (degree / 2));
    let invariant = (linear(1, slope, constant) * Polynomial::variable(0)).primitive();
    let is_even = (0..2).all(|v| invariant.evaluate(&[1, v].map(Rational::from)).numer().is_even());
    let invariant = if is_even { invariant.scaled((1, 2)) } else { invariant };
    let remainder = plane.curve.remainder(&(&invariant - Polynomial::variable(2)));
    let curve = (remainder.degree_in(0) == 0).then(|| remainder.compose(&[0, 1, 0].map(Polynomial::variable)))?;
    let (curve, invariant) = shears(&curve)
        .map(|[scale, shift]| {
            let old = (Polynomial::variable(0) - &shift).scaled(scale.coefficient(0, 0).recip());
            (curve.compose(&[old]), scale * &invariant + shift)
        })
        .min_by_key(|(curve, _)| curve.degree())?;
    Some(plane.with_new_unknown(StepKind::Fold, [invariant, Polynomial::constant(1)], curve))
}

/// Pairs (m, nv²) for which mt + nv² may give a lower degree than t, as (2u − v)² = 4t + v² does for t = u² − uv.
///
/// The first is t itself. In the others, mt + nv² divides the leading terms when t has weight 2.
fn shears(curve: &Polynomial) -> impl Iterator<Item = [Polynomial; 2]> + use<> {
    let weighted = curve.compose(&[Polynomial::variable(0).power(2)]);
    let terms = weighted.homogeneous_part(weighted.degree()).to_univariate(0);
    let roots = Univariate::new(terms.coefficients().iter().step_by(2)).rational_roots();
    [Rational::new()].into_iter().chain(roots).map(|root| {
        [Polynomial::constant(root.denom()), Polynomial::variable(1).power(2).scaled(-root.numer().clone())]
    })
}
