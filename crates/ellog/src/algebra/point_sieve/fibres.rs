//! The sieve for any plane curve f(u, v) = 0: it keeps the v above which f has a root modulo each prime.

use std::ops::{ControlFlow, RangeInclusive};

use rug::{Integer, Rational};

use super::{candidate_count, condition::Condition, sieve::Sieve};
use crate::{
    algebra::{Polynomial, Univariate},
    base::{budget::Budget, error::Obstacle},
};

/// A curve f(u, v) = 0, seen as an equation in u (variable 0) for each value of v (variable 1).
#[derive(Clone)]
pub(crate) struct Fibres {
    /// The coefficients of 1, u, u², …, which are in ℤ[v].
    coefficients: Vec<Univariate>,
}

impl Fibres {
    pub fn new(curve: &Polynomial) -> Self {
        Self { coefficients: curve.clone().primitive().coefficients_in(0).iter().map(|c| c.to_univariate(1)).collect() }
    }

    pub fn above(&self, v: &Rational) -> Univariate {
        Univariate::new(self.coefficients.iter().map(|coefficient| coefficient.evaluate(v)))
    }

    /// The integer points with this v, unless the curve holds the whole line.
    pub fn integer_points_above(&self, v: impl Into<Rational>) -> impl Iterator<Item = [Rational; 2]> {
        let v = v.into();
        self.above(&v).integer_roots().into_iter().map(move |u| [u.into(), v.clone()])
    }

    /// All integer points with |v| ≤ `radius`, apart from those of a line v = constant within the curve.
    pub fn integer_points(&self, radius: i64, budget: &Budget) -> Result<Vec<[Rational; 2]>, Obstacle> {
        let mut points = Vec::new();
        self.sift(-radius..=radius, 1, budget, &mut |v, _| points.extend(self.integer_points_above(v)))?;
        Ok(points)
    }

    /// The rational points whose v has height at most `height`, which must be at least 2.
    pub fn rational_points(&self, height: i64, budget: &Budget) -> Result<Vec<[Rational; 2]>, Obstacle> {
        let mut points = Vec::new();
        self.sift(-height..=height, height, budget, &mut |a, b| {
            let v = Rational::from((a, b));
            points.extend(self.above(&v).rational_roots().into_iter().map(|u| [u, v.clone()]));
        })?;
        Ok(points)
    }

    fn sift(
        &self,
        numerators: RangeInclusive<i64>,
        last_denominator: i64,
        budget: &Budget,
        survivor: &mut dyn FnMut(i64, i64),
    ) -> Result<(), Obstacle> {
        let candidates = candidate_count(&numerators, (0, Some(last_denominator as usize)));
        // A condition costs p² steps here, so a short search takes few.
        let largest = (6.0 * candidates.powf(0.25)).min(super::LARGEST_PRIME.into()) as u32;
        let integral = last_denominator == 1;
        let bits = |passes: Vec<bool>| passes.iter().rev().fold(0, |set, &passes| set << 1 | u64::from(passes));
        let dyadic = |_| if integral { bits(self.soluble(64, true)) } else { u64::MAX };
        let mut sieve =
            Sieve::new(&dyadic, |prime| Condition::new(self.soluble(prime, integral), true), candidates, largest);
        for denominator in 1..=last_denominator {
            let _never_breaks = sieve.sift(numerators.clone(), denominator, budget, &mut |a, b| {
                survivor(a, b);
                ControlFlow::Continue(())
            })?;
        }
        Ok(())
    }

    /// For each residue v, whether f(u, v) ≡ 0 has a root u. A rational u can instead have p in its
    /// denominator, if p divides the leading coefficient.
    fn soluble(&self, modulus: u32, integral: bool) -> Vec<bool> {
        let residues = |f: &Univariate| f.numerators().iter().rev().map(|c: &Integer| c.mod_u(modulus)).collect();
        let table: Vec<Vec<u32>> = self.coefficients.iter().rev().map(residues).collect();
        let value = |falling: &[u32], point: u32| falling.iter().fold(0, |sum, next| (sum * point + next) % modulus);
        let has_root = |v: u32| {
            let fibre: Vec<u32> = table.iter().map(|coefficient| value(coefficient, v)).collect();
            (!integral && fibre[0] == 0) || (0..modulus).any(|u| value(&fibre, u) == 0)
        };
        (0..modulus).map(has_root).collect()
    }
}
