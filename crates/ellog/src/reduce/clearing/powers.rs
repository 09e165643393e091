//! Powers. One with an unknown exponent becomes a product of new variables.

use rug::Integer;

use super::{Choice, Clearer, Fraction, Span, negated};
use crate::{
    Error,
    algebra::{Polynomial, integers, multivariate},
    language::Expression,
    reduce::{
        limits,
        variables::{self, Role},
    },
};

impl<'a> Clearer<'a> {
    pub(super) fn power(
        &mut self,
        base: &'a Expression,
        exponent: &'a Expression,
        span: &Span,
    ) -> Result<Fraction, Error> {
        let value = self.fraction(base)?;
        if exponent.is_constant() {
            let (numerator, denominator) = self.expander.expand(exponent)?.coefficient(0, 0).into_numer_denom();
            let value = match denominator.to_u32() {
                Some(1) => value,
                Some(2) => self.root(value, span)?,
                _ => return Err(Error::at(exponent.span.clone(), "of the roots, ellog reads only the square root")),
            };
            return self.raise(value, numerator, span);
        }
        let number = integer_base(base, &value, span)?;
        let (slopes, offset) = self.linear_form(exponent)?;
        self.power_of_number(&number, &slopes, offset, span)
    }

    /// A number other than 0, raised to the linear form with these slopes and this constant term.
    pub(super) fn power_of_number(
        &mut self,
        number: &Integer,
        slopes: &[(usize, Integer)],
        offset: Integer,
        span: &Span,
    ) -> Result<Fraction, Error> {
        let mut is_negated = *number < 0 && offset.is_odd();
        for (unknown, _) in slopes.iter().filter(|(_, slope)| *number < 0 && slope.is_odd()) {
            self.cleared.is_loose = true;
            is_negated ^= self.is_minus(Choice::Parity(*unknown))?;
        }
        let size = self.size_of_power(number, slopes, offset, span)?;
        Ok(if is_negated { negated(size) } else { size })
    }

    /// The size of that power.
    pub(super) fn size_of_power(
        &mut self,
        number: &Integer,
        slopes: &[(usize, Integer)],
        offset: Integer,
        span: &Span,
    ) -> Result<Fraction, Error> {
        let mut product = self.raise(Polynomial::constant(number.clone().abs()).into(), offset, span)?;
        for (unknown, slope) in slopes.iter().filter(|_| *number.as_abs() > 1) {
            let (base, degree) = integers::smallest_base(&number.as_abs());
            let formula = variables::power_formula(&base, &self.unknowns[*unknown]);
            let variable = self.variable(Role::Power { base, unknown: *unknown }, Some(*unknown), |_| formula)?;
            let factor = self.raise(Polynomial::variable(variable).into(), slope.clone() * degree, span)?;
            product = self.product(&product, &factor, span)?;
        }
        Ok(product)
    }

    /// The slope of each unknown of an exponent or an index, and its constant term.
    pub(super) fn linear_form(
        &mut self,
        expression: &'a Expression,
    ) -> Result<(Vec<(usize, Integer)>, Integer), Error> {
        let form = self.expander.expand(expression)?;
        let names = Expression::unknowns([expression]);
        let unknowns = multivariate::variables_of(&form);
        if form.degree() > 1 || *form.content().denom() != 1 || unknowns.len() != names.len() {
            let reason =
                "an exponent or an index must be linear in its unknowns, with integer coefficients, as 2n + 1 is";
            return Err(Error::at(expression.span.clone(), reason));
        }
        self.cleared.exponents.extend(&unknowns);
        self.cleared.exponents.sort_unstable();
        self.cleared.exponents.dedup();
        if self.cleared.exponents.len() > limits::EXPONENTS {
            return Err(Error::new(format!(
                "the problem has more unknown exponents than the limit of {}",
                limits::EXPONENTS
            )));
        }
        let integer = |polynomial: &Polynomial| polynomial.coefficient(0, 0).into_numer_denom().0;
        Ok((
            unknowns.into_iter().map(|unknown| (unknown, integer(&form.derivative(unknown)))).collect(),
            integer(&form),
        ))
    }
}

/// The base of an unknown exponent, which has this value. `span` is that of the power.
fn integer_base(base: &Expression, value: &Fraction, span: &Span) -> Result<Integer, Error> {
    let is_fixed = base.is_constant() && value.denominator.degree() == 0;
    let advice = match value.numerator.as_constant().filter(|number| is_fixed && *number != 0) {
        Some(number) if *number.denom() != 1 => "a product is written 3*2^n, and not 3.2^n",
        Some(number) if number.numer().significant_bits() <= u64::BITS => return Ok(number.into_numer_denom().0),
        Some(_) => {
            let reason = "the base of an unknown exponent must be below the limit of 2^64";
            return Err(Error::at(base.span.clone(), reason));
        }
        None => "give the exponent a value, or let it range in a `family`",
    };
    Err(Error::at(
        span.clone(),
        format!("an unknown exponent needs a fixed integer other than 0 as its base; {advice}"),
    ))
}
