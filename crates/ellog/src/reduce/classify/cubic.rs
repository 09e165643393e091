//! The covariants and the tangents of a plane cubic.

use rug::Rational;

use super::linear;
use crate::algebra::{Polynomial, Univariate, determinant};

fn second_derivatives(form: &Polynomial) -> Vec<Vec<Polynomial>> {
    (0..3).map(|row| (0..3).map(|column| form.derivative(row).derivative(column)).collect()).collect()
}

pub(crate) fn hessian(form: &Polynomial) -> Polynomial {
    determinant(&second_derivatives(form)).scaled((-1, 2))
}

/// The invariants c₄ and c₆ of a ternary cubic F with Hessian H, or `None` if it is singular.
///
/// The Hessian of F + μH is 3(c₄μ + 2c₆μ² + c₄²μ³)F + (1 − 3c₄μ² − 2c₆μ³)H, so the mean of its values
/// at μ = ±1 is 6c₆F + (1 − 3c₄)H. F and H are proportional only if F is a union of lines.
pub(crate) fn invariants(form: &Polynomial) -> Option<[Rational; 2]> {
    let covariant = hessian(form);
    let mean = (hessian(&(form + &covariant)) + hessian(&(form - &covariant))).scaled((1, 2));
    // Subtract multiples of F to clear the term in u³, which F has.
    let cube_ratio = |other: &Polynomial| other.at(2, &1.into()).coefficient(3, 0) / form.coefficient(3, 0);
    let [reduced_mean, reduced_covariant] = [&mean, &covariant].map(|other| other - form.scaled(cube_ratio(other)));
    let (monomial, coefficient) = reduced_covariant.terms().next()?;
    let multiple = reduced_mean.at(2, &1.into()).coefficient(monomial[0], monomial[1]) / coefficient;
    let c6 = (cube_ratio(&mean) - cube_ratio(&covariant) * &multiple) / 6u32;
    let c4 = (1u32 - multiple) / 3u32;
    (c4.clone().square() * &c4 != c6.clone().square()).then_some([c4, c6])
}

/// c₄ and c₆ of u² = d₃v³ + d₂v² + d₁v + d₀, which X = 9d₃v + 3d₂ and Y = 27d₃u take to Y² = X³ − 27c₄X − 54c₆.
pub(crate) fn invariants_of_double_cover(cubic: &Univariate) -> [Rational; 2] {
    let [d0, d1, d2, d3] = [0, 1, 2, 3].map(|exponent| cubic.coefficient(exponent));
    let (linear, constant) = (d1 * &d3, d0 * &d3 * &d3);
    let c4 = d2.clone().square() - linear.clone() * 3u32;
    let c6 = (linear * 9u32 - d2.clone().square() * 2u32) * &d2 / 2u32 - constant * 27u32 / 2u32;
    [c4, c6]
}

/// Θ and H², where X = Θ/H² is the 3-covering map from a cubic curve to Y² = X³ − 27c₄X − 54c₆. On the curve, Θ is the
/// determinant of the second derivatives of its form, bordered by the gradient of H.
pub(crate) fn covering(curve: &Polynomial) -> [Polynomial; 2] {
    let form = curve.homogenised(2);
    let covariant = hessian(&form);
    let mut bordered = second_derivatives(&form);
    let mut gradient: Vec<Polynomial> = (0..3).map(|variable| covariant.derivative(variable)).collect();
    bordered.iter_mut().zip(&gradient).for_each(|(row, entry)| row.push(entry.clone()));
    gradient.push(Polynomial::default());
    bordered.push(gradient);
    [determinant(&bordered), covariant.power(2)].map(|part| part.at(2, &1.into()))
}

/// The direction of the tangent at a point of a curve.
pub(crate) fn tangent(curve: &Polynomial, point: &[Rational; 2]) -> [Rational; 2] {
    [curve.derivative(1).evaluate(point), -curve.derivative(0).evaluate(point)]
}

/// Where the tangent at `point` meets a nonsingular cubic again. No point at infinity may be rational.
pub(crate) fn third_point(curve: &Polynomial, point: &[Rational; 2]) -> [Rational; 2] {
    let direction = tangent(curve, point);
    let line = [0, 1].map(|index| linear(&direction[index], 0, &point[index]));
    let on_line = curve.compose(&line);
    let step = -on_line.coefficient(2, 0) / on_line.coefficient(3, 0);
    line.map(|coordinate| coordinate.evaluate(std::slice::from_ref(&step)))
}
