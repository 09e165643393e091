//! Polynomials, binary forms, lattices, and the sieve for points.

mod binary_form;
pub(crate) mod class_group;
pub(crate) mod cubic_forms;
mod fraction;
pub(crate) mod integers;
pub(crate) mod lattice;
pub(crate) mod multivariate;
pub(crate) mod point_sieve;
mod polynomial;
mod quartic;
mod reduction;
mod roots;
mod univariate;

pub(crate) use binary_form::{BinaryForm, Substitution};
pub(crate) use fraction::Fraction;
pub(crate) use polynomial::{Polynomial, VARIABLE_LIMIT};
pub(crate) use quartic::BinaryQuartic;
pub(crate) use roots::RealRoot;
use rug::{Integer, Rational};
pub(crate) use univariate::Univariate;

/// The determinant of a small square matrix, by expansion along the first row. FLINT has no matrices of
/// polynomials in several variables.
pub(crate) fn determinant(rows: &[Vec<Polynomial>]) -> Polynomial {
    let Some((first, rest)) = rows.split_first() else { return Polynomial::constant(1) };
    first.iter().enumerate().rev().fold(Polynomial::default(), |sum, (column, entry)| {
        let minor: Vec<_> = rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect();
        entry * determinant(&minor) - sum
    })
}

/// The non-negative square root, if it is rational.
pub(crate) fn square_root(value: &Rational) -> Option<Rational> {
    (value.numer().is_perfect_square() && value.denom().is_perfect_square())
        .then(|| Rational::from((value.numer().clone().sqrt(), value.denom().clone().sqrt())))
}

/// The positive rational c for which the values divided by c are coprime integers; 1 if all are zero.
pub(crate) fn content<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    let (mut numerator, mut denominator) = (Integer::new(), Integer::from(1));
    for value in values {
        numerator.gcd_mut(value.numer());
        denominator.lcm_mut(value.denom());
    }
    if numerator == 0 { Rational::from(1) } else { Rational::from((numerator, denominator)) }
}
