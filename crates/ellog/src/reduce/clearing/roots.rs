//! Square roots, which are squared away.

use super::{Clearer, Fraction, Span};
use crate::{
    Error,
    algebra::{Polynomial, multivariate},
    language::Expression,
    reduce::variables::Role,
};

impl Clearer<'_> {
    /// √(n/d) is r/d, for one of the two r with r² = nd.
    pub(super) fn root(&mut self, radicand: Fraction, span: &Span) -> Result<Fraction, Error> {
        let square = self.expander.multiply(&radicand.numerator, &radicand.denominator, span)?;
        let is_root = |variable: &usize| matches!(self.cleared.variables[*variable].role, Role::Root { .. });
        if multivariate::variables_of(&square).iter().any(is_root) {
            return Err(Error::at(
                span.clone(),
                "ellog does not read a square root inside another; give the inner one a name",
            ));
        }
        self.cleared.is_loose = true;
        let role = Role::Root { square, denominator: radicand.denominator.clone() };
        let root = self.variable(role, None, |_| Expression::number(0))?;
        Ok(Fraction { numerator: Polynomial::variable(root), denominator: radicand.denominator })
    }

    /// A polynomial without roots that vanishes where this one does: A + Br = 0 gives A² = B²r².
    pub(super) fn without_roots(&mut self, mut equation: Polynomial, span: &Span) -> Result<Polynomial, Error> {
        for variable in multivariate::variables_of(&equation) {
            let Role::Root { square, .. } = self.cleared.variables[variable].role.clone() else { continue };
            let mut parts = [Polynomial::default(), Polynomial::default()];
            for (exponent, coefficient) in equation.coefficients_in(variable).into_iter().enumerate().rev() {
                let higher = self.expander.multiply(&parts[exponent % 2], &square, span)?;
                parts[exponent % 2] = self.expander.add(higher, coefficient, span)?;
            }
            let [even, odd] = parts;
            equation = if odd.is_zero() {
                even
            } else {
                let [even, odd] =
                    [self.expander.multiply(&even, &even, span)?, self.expander.multiply(&odd, &odd, span)?];
                even - self.expander.multiply(&odd, &square, span)?
            };
        }
        Ok(equation)
    }
}
