//! Limits on a text. They are far above real use, and keep any input from taking long to refuse.

use rug::Rational;

use super::{Span, fault::Fault};
use crate::Error;

/// Bytes of text.
pub(super) const LENGTH: usize = 100_000;
/// Brackets, signs and exponents inside one another.
pub(super) const NESTING: usize = 64;
/// The total degree of any part of the equation.
pub(super) const DEGREE: u32 = 32;
/// Decimal digits of a numerator or a denominator.
pub(super) const DIGITS: usize = 10_000;
/// Equations and conditions of one problem.
pub(super) const CLAUSES: usize = 64;
/// Sums and products written with dots.
pub(super) const ELLIPSES: usize = 8;
/// Statements of a pasted program.
pub(super) const STATEMENTS: usize = 100;
/// Steps of the expansion, in products of small numbers.
pub(super) const WORK: u64 = 2_000_000;

/// The bits of a number of `DIGITS` digits.
pub(super) const BITS: u64 = DIGITS as u64 * 3322 / 1000;

pub(super) fn check(count: usize, limit: usize, what: &str) -> Result<(), Error> {
    if count <= limit { Ok(()) } else { Err(Fault::Limit(what, limit).into()) }
}

pub(super) fn bits(value: &Rational) -> u64 {
    value.numer().significant_bits().max(value.denom().significant_bits()).into()
}

pub(super) fn too_many_digits(span: &Span) -> Error {
    Fault::Limit("the number of digits here", DIGITS).at(span)
}
