//! Dense polynomials in one variable.

use ellog_arb::{Ball, exact};
use rug::{Integer, Rational};

use super::{Polynomial, content};

/// A polynomial over ℚ, from the constant term up. The last coefficient is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Univariate(Vec<Rational>);

impl Univariate {
    pub fn new(coefficients: impl IntoIterator<Item = impl Into<Rational>>) -> Self {
        let mut coefficients: Vec<Rational> = coefficients.into_iter().map(Into::into).collect();
        while coefficients.last().is_some_and(|last| *last == 0) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn coefficients(&self) -> &[Rational] {
        &self.0
    }

    pub fn coefficient(&self, exponent: usize) -> Rational {
        self.0.get(exponent).cloned().unwrap_or_default()
    }

    pub fn leading(&self) -> Rational {
        self.coefficient(self.degree())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn to_polynomial(&self, variable: usize) -> Polynomial {
        let variable = Polynomial::variable(variable);
        self.0.iter().rev().fold(Polynomial::default(), |sum, next| sum * &variable + Polynomial::constant(next))
    }

    pub fn evaluate(&self, point: &Rational) -> Rational {
        self.0.iter().rev().fold(Rational::new(), |sum, coefficient| sum * point + coefficient)
    }

    pub fn enclose(&self, point: &Ball) -> Ball {
        let ball = |value| Ball::from_rational(value, point.precision());
        self.0.iter().rev().fold(Ball::from_i64(0, 2), |sum, coefficient| sum * point + ball(coefficient))
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().zip(0u32..).skip(1).map(|(coefficient, exponent)| coefficient.clone() * exponent))
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self::new(self.0.iter().map(|coefficient| coefficient.clone() * factor))
    }

    /// f(x + `offset`).
    pub fn translated(&self, offset: &Rational) -> Self {
        let mut coefficients = self.0.clone();
        for start in 0..self.degree() {
            for index in (start..self.degree()).rev() {
                let term = Rational::from(&coefficients[index + 1] * offset);
                coefficients[index] += term;
            }
        }
        Self(coefficients)
    }

    /// The polynomial whose coefficients are the absolute values of these.
    pub fn absolute(&self) -> Self {
        Self::new(self.0.iter().map(|coefficient| coefficient.clone().abs()))
    }

    pub fn content(&self) -> Rational {
        content(&self.0)
    }

    /// The positive multiple whose coefficients are coprime integers.
    pub fn primitive(&self) -> Self {
        self.scaled(&self.content().recip())
    }

    /// The numerators of the coefficients: the coefficients themselves, where they are integers.
    pub fn numerators(&self) -> Vec<Integer> {
        self.0.iter().map(|coefficient| coefficient.numer().clone()).collect()
    }

    /// The quotient and the remainder. `divisor` must not be zero.
    pub fn divide(&self, divisor: &Self) -> (Self, Self) {
        let mut remainder = self.0.clone();
        let mut quotient = vec![Rational::new(); (self.0.len() + 1).saturating_sub(divisor.0.len())];
        let inverse = divisor.leading().recip();
        for (shift, factor) in quotient.iter_mut().enumerate().rev() {
            *factor = Rational::from(&remainder[shift + divisor.degree()] * &inverse);
            for (target, coefficient) in remainder[shift..].iter_mut().zip(&divisor.0) {
                *target -= Rational::from(&*factor * coefficient);
            }
        }
        (Self::new(quotient), Self::new(remainder))
    }

    /// The greatest common divisor, primitive and with a positive leading coefficient.
    pub fn gcd(&self, other: &Self) -> Self {
        Self::new(exact::gcd(&self.primitive().numerators(), &other.primitive().numerators()))
    }

    /// The product of the distinct irreducible factors, up to a constant. The polynomial must not be zero.
    pub fn radical(&self) -> Self {
        self.divide(&self.gcd(&self.derivative())).0
    }

    /// (s, q) with f = s²q, q free of repeated roots and s primitive. f must not be zero.
    pub fn split_square(&self) -> (Self, Self) {
        let mut root = Polynomial::constant(1);
        for (factor, exponent) in exact::squarefree_factors(&self.primitive().numerators()) {
            root = root * Self::new(factor).to_polynomial(0).power(exponent / 2);
        }
        (root.to_univariate(0), self.divide(&root.power(2).to_univariate(0)).0)
    }

    /// A positive number r with |fₙ|rⁿ > Σ_{k<n} |f_k|r^k, within 1% of the least, and at least 2⁻⁶⁴.
    ///
    /// The inequality then holds for all larger r, so no complex root has modulus r or more
    /// (Cauchy). The degree must be positive.
    pub fn root_radius_upper(&self) -> Rational {
        let mut excess = self.absolute().scaled(&Rational::from(-1));
        excess.0[self.degree()].abs_mut();
        let holds = |radius: &Rational| excess.evaluate(radius) > 0;
        let power = |exponent: i32| Rational::from(1) << exponent;
        let (mut low, mut high) = (-64, 1);
        while !holds(&power(high)) {
            (low, high) = (high, 2 * high);
        }
        while high - low > 1 {
            let middle = (low + high) / 2;
            if holds(&power(middle)) { high = middle } else { low = middle }
        }
        (2..=8).fold(power(high), |radius, bit| {
            let smaller = radius.clone() - power(high - bit);
            if holds(&smaller) { smaller } else { radius }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn squares_split_off() {
        let [x, one] = [Polynomial::variable(0), Polynomial::constant(1)];
        let (first, second) = (x.scaled(2) + &one, x.power(2) + &one);
        let (root, rest) = (first.power(5) * second.power(2) * x.scaled(-12)).to_univariate(0).split_square();
        assert_eq!(root, (first.power(2) * second).to_univariate(0));
        assert_eq!(rest, (first * x.scaled(-12)).to_univariate(0));
    }

    #[test]
    fn the_root_radius_is_tight_on_pure_powers() {
        for root in [Rational::from((1, 1000)), Rational::from(1), Rational::from(123_456_789)] {
            let cube = root.clone().square() * &root;
            let radius = Univariate::new([cube, 0.into(), 0.into(), 1.into()]).root_radius_upper();
            assert!(radius > root && radius < root * Rational::from((101, 100)));
        }
    }
}
