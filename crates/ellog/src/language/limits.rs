//! Limits on an equation. They are far above real use, and keep any input from taking long to refuse.

use std::ops::Range;

use rug::Rational;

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
pub(super) const CLAUSES: usize = 32;
/// Sums and products written with dots.
pub(super) const ELLIPSES: usize = 8;
/// Steps of the expansion, in products of small numbers.
pub(super) const WORK: u64 = 2_000_000;

/// The bits of a number of `DIGITS` digits.
pub(super) const BITS: u64 = DIGITS as u64 * 3322 / 1000;

pub(super) fn check_length(text: &str) -> Result<(), Error> {
    match text.len() <= LENGTH {
        true => Ok(()),
        false => Err(Error::new(format!("the equation is longer than the limit of {LENGTH} bytes"))),
    }
}

pub(super) fn bits(value: &Rational) -> u64 {
    value.numer().significant_bits().max(value.denom().significant_bits()).into()
}

pub(super) fn too_many_digits(span: Option<Range<usize>>) -> Error {
    let reason = format!("a number here passes the limit of {DIGITS} digits");
    span.map_or_else(|| Error::new(&reason), |span| Error::at(span, &reason))
}

pub(super) fn check_digits<'a>(
    mut values: impl Iterator<Item = &'a Rational>,
    span: Option<&Range<usize>>,
) -> Result<(), Error> {
    if values.all(|value| bits(value) <= BITS) { Ok(()) } else { Err(too_many_digits(span.cloned())) }
}
