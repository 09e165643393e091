//! The rational and the real roots of a polynomial.

use ellog_arb::{Ball, ComplexBall, exact};
use rug::{Integer, Rational};

use super::{Univariate, square_root};
use crate::base::primes::small_primes;

/// Most polynomials have no rational root, and one of the first few primes shows that faster than factoring.
const SCREENING_PRIMES: usize = 8;

/// A real root of a polynomial without repeated roots.
#[derive(Clone, Debug)]
pub(crate) struct RealRoot {
    polynomial: Vec<Integer>,
    /// How many real roots are smaller.
    index: usize,
}

/// Whether the polynomial has a root on the projective line modulo a small prime.
fn has_root_modulo(coefficients: &[Integer], prime: u32) -> bool {
    let falling: Vec<u32> = coefficients.iter().rev().map(|coefficient| coefficient.mod_u(prime)).collect();
    let value = |point: u32| falling.iter().fold(0, |sum, next| (sum * point + next) % prime);
    falling[0] == 0 || (0..prime).any(|point| value(point) == 0)
}

impl Univariate {
    /// The distinct rational roots, in increasing order. The zero polynomial is given none.
    pub fn rational_roots(&self) -> Vec<Rational> {
        let mut roots = match self.coefficients() {
            [] | [_] => Vec::new(),
            [constant, slope] => vec![-constant.clone() / slope],
            [c, b, a] => {
                let root = square_root(&(b.clone().square() - c.clone() * a * 4u32));
                root.into_iter().flat_map(|root| [-root.clone(), root]).map(|root| (root - b) / a / 2u32).collect()
            }
            _ => self.roots_by_factoring(),
        };
        roots.sort();
        roots.dedup();
        roots
    }

    fn roots_by_factoring(&self) -> Vec<Rational> {
        let coefficients = self.primitive().numerators();
        if !small_primes().take(SCREENING_PRIMES).all(|prime| has_root_modulo(&coefficients, prime)) {
            return Vec::new();
        }
        let linear = exact::factors(&coefficients).into_iter().filter_map(|(factor, _)| factor.try_into().ok());
        linear.map(|[constant, slope]: [Integer; 2]| Rational::from((-constant, slope))).collect()
    }

    /// The integers among the rational roots.
    pub fn integer_roots(&self) -> Vec<Integer> {
        let fractions = self.rational_roots().into_iter().map(Rational::into_numer_denom);
        fractions.filter(|(_, denominator)| *denominator == 1).map(|(numerator, _)| numerator).collect()
    }

    /// Disjoint intervals in increasing order, each with one real root strictly inside, and with none outside them.
    /// They are at most a few times 2^−`bits` wide. The polynomial must not be zero.
    pub fn isolated_roots(&self, mut bits: u32) -> Vec<[Rational; 2]> {
        if self.degree() == 0 {
            return Vec::new();
        }
        let polynomial = self.radical().primitive().numerators();
        let size = polynomial.iter().map(Integer::significant_bits).max().unwrap_or(0);
        // The roots are distinct, so this ends.
        loop {
            let roots = ComplexBall::roots(&polynomial, bits + size + 8).expect("a radical has no repeated root");
            let interval = |root: &ComplexBall| {
                let scaled = root.real.shifted(bits.into());
                Some([scaled.floor_lower()? - 1u32, scaled.ceil_upper()? + 1u32].map(|end| Rational::from(end) >> bits))
            };
            let intervals: Option<Vec<[Rational; 2]>> =
                roots.iter().filter(|root| root.imaginary.surely_zero()).map(interval).collect();
            match intervals {
                Some(intervals) if intervals.windows(2).all(|pair| pair[0][1] < pair[1][0]) => return intervals,
                _ => bits *= 2,
            }
        }
    }

    /// The real roots in increasing order. The degree must be positive, and no root repeated.
    pub fn real_roots(&self) -> Vec<RealRoot> {
        let polynomial = self.primitive().numerators();
        let roots = ComplexBall::roots(&polynomial, 2).unwrap_or_default();
        let count = roots.iter().filter(|root| root.imaginary.surely_zero()).count();
        (0..count).map(|index| RealRoot { polynomial: polynomial.clone(), index }).collect()
    }
}

impl RealRoot {
    /// A ball that holds the root.
    pub fn enclose(&self, precision: u32) -> Option<Ball> {
        Some(ComplexBall::roots(&self.polynomial, precision)?.swap_remove(self.index).real)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::algebra::Polynomial;

    #[test]
    fn planted_roots_are_found_and_no_others() {
        let mut random = fastrand::Rng::with_seed(1);
        let x = Polynomial::variable(0);
        for _ in 0..500 {
            let size = 10i64.pow(random.u32(0..18));
            let roots: Vec<Rational> =
                (0..random.usize(0..5)).map(|_| Rational::from((random.i64(-size..=size), random.i64(1..4)))).collect();
            let start = x.power(2).scaled(random.i64(1..50)) + Polynomial::constant(random.i64(1..=size));
            let product =
                roots.iter().fold(start, |f, root| f * (&x - Polynomial::constant(root)).power(random.u32(1..3)));
            let (product, roots) = (product.to_univariate(0), BTreeSet::from_iter(roots));
            assert_eq!(BTreeSet::from_iter(product.rational_roots()), roots);
            assert_eq!(product.integer_roots(), Vec::from_iter(roots.into_iter().filter(|root| *root.denom() == 1)));
        }
    }

    #[test]
    fn roots_are_enclosed_tightly() {
        // (x² − 2)(x − 1)(x² + 1)
        let roots = Univariate::new([2, -2, 1, -1, -1, 1]).real_roots();
        let root_of_two = Ball::from_i64(2, 2000).sqrt();
        assert_eq!(roots.len(), 3);
        for (root, truth) in roots.iter().zip([-&root_of_two, Ball::from_i64(1, 2), root_of_two]) {
            assert!(root.enclose(4).is_none_or(|ball| ball.overlaps(&truth)));
            let ball = root.enclose(1000).unwrap();
            assert!(ball.overlaps(&truth) && ball.accuracy_bits() > 980);
        }
    }
}
