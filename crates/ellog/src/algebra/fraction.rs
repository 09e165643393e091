//! Rational functions in a few numbered variables.

use rug::Rational;

use super::{Polynomial, multivariate};
use crate::base::{budget::Budget, error::Obstacle};

/// A quotient whose denominator is not the zero polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fraction {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::constant(1) }
    }
}

impl Fraction {
    pub fn new(numerator: Polynomial, denominator: Polynomial) -> Self {
        Self { numerator, denominator }
    }

    pub fn variable(index: usize) -> Self {
        Polynomial::variable(index).into()
    }

    /// `None` where the denominator vanishes.
    pub fn evaluate(&self, point: &[Rational]) -> Option<Rational> {
        let denominator = self.denominator.evaluate(point);
        (denominator != 0).then(|| self.numerator.evaluate(point) / denominator)
    }

    pub fn map(&self, change: impl Fn(&Polynomial) -> Polynomial) -> Self {
        Self::new(change(&self.numerator), change(&self.denominator))
    }

    /// The same function in lowest terms, with a normalised denominator. It is defined wherever this one is.
    pub fn cancelled(mut self, budget: &Budget) -> Result<Self, Obstacle> {
        if self.denominator.degree() > 0 {
            for factor in multivariate::factors(&self.denominator, budget)? {
                while let Some(denominator) = multivariate::quotient(&self.denominator, &factor)
                    && let Some(numerator) = multivariate::quotient(&self.numerator, &factor)
                {
                    self = Self::new(numerator, denominator);
                }
            }
        }
        let leading = self.denominator.terms().next_back().map_or(1, |(_, leading)| leading.cmp0() as i32);
        let scale = self.denominator.content().recip() * leading;
        Ok(self.map(|part| part.scaled(&scale)))
    }

    /// This function of `images`, which must give every variable that occurs, in lowest terms. `None` if that makes its
    /// denominator zero.
    pub fn compose(&self, images: &[Self], budget: &Budget) -> Result<Option<Self>, Obstacle> {
        let degree = |variable| self.numerator.degree_in(variable).max(self.denominator.degree_in(variable));
        let degrees: Vec<u32> = (0..images.len()).map(degree).collect();
        let composed = self.map(|part| cleared(part, images, &degrees));
        if composed.denominator.is_zero() { Ok(None) } else { composed.cancelled(budget).map(Some) }
    }
}

impl Polynomial {
    /// A numerator of this polynomial at `images`. Where those are defined, it vanishes exactly if that value does.
    pub fn numerator_at(&self, images: &[Fraction]) -> Self {
        cleared(self, images, &Vec::from_iter((0..images.len()).map(|variable| self.degree_in(variable))))
    }
}

/// The value at `images`, times each of their denominators to the power in `degrees`.
fn cleared(polynomial: &Polynomial, images: &[Fraction], degrees: &[u32]) -> Polynomial {
    let Some((image, earlier)) = images.split_last().filter(|_| !polynomial.is_zero()) else {
        return polynomial.clone();
    };
    let mut coefficients = polynomial.coefficients_in(earlier.len());
    coefficients.resize(degrees[earlier.len()] as usize + 1, Polynomial::default());
    let (mut sum, mut power) = (Polynomial::default(), Polynomial::constant(1));
    for coefficient in coefficients.iter().rev() {
        sum = sum * &image.numerator + cleared(coefficient, earlier, degrees) * &power;
        power = power * &image.denominator;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn composing_is_evaluating_twice() {
        let (mut random, budget) = (fastrand::Rng::with_seed(1), Budget::default());
        let [x, y] = [0, 1].map(Polynomial::variable);
        for _ in 0..50 {
            let mut polynomial = || {
                let terms = [x.power(2), &x * &y, y.clone(), Polynomial::constant(1)];
                terms.iter().fold(x.clone(), |sum, term| sum + term.scaled(random.i32(-3..=3)))
            };
            let [outer, first, second] = [(); 3].map(|()| Fraction::new(polynomial(), polynomial()));
            let point = [Rational::from((7, 11)), Rational::from((-13, 17))];
            let inner = [&first, &second].map(|image| image.evaluate(&point).unwrap());
            let composed = outer.compose(&[first, second], &budget).unwrap().unwrap();
            assert_eq!(composed.evaluate(&point), outer.evaluate(&inner));
        }
    }
}
