//! The covariants that tell whether a plane cubic is singular.

use rug::Rational;

use crate::algebra::{Polynomial, determinant};

pub(crate) fn second_derivatives(form: &Polynomial) -> Vec<Vec<Polynomial>> {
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
