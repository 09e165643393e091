//! From the S-integral points (X, Y) of a homogeneous equation back to its solutions x = Xtⁱ, y = Ytʲ.

use std::ops::Range;

use rug::{Integer, Rational};

use super::{System, exponential::Split, scaling::Homogeneous};
use crate::{algebra::integers, base::error::Failure, reduce::variables::Point};

/// The way back for one class W = d·tᵐ.
#[derive(Clone)]
pub(super) struct Lift {
    pub homogeneous: Homogeneous,
    pub system: System,
    pub splits: Vec<Split>,
    /// The residue of each exponent that gives d.
    pub residues: Vec<u32>,
    /// For each unknown, the exponent from which on the conditions tell no values apart. It may be empty, for 0.
    pub least: Vec<u32>,
    /// They include those of the bases.
    pub primes: Vec<u64>,
}

impl Lift {
    pub fn solutions(&self, point: &[Rational]) -> Result<Vec<Point>, Failure> {
        let ranges = (0..self.splits.len()).map(|place| self.multiples(place, point));
        let mut solutions = Vec::new();
        for multiples in integers::combinations(ranges) {
            self.system.setting.budget.check()?;
            solutions.extend(self.solutions_at(point, &multiples)?);
        }
        Ok(solutions)
    }

    /// The residues, each with its d, for which d/`value` has at each prime of a base an order that `degree` divides.
    pub fn classes_of(&self, value: Rational, degree: u32) -> Vec<(Vec<u32>, Integer)> {
        let mut classes = vec![(Vec::new(), Integer::from(1))];
        for (place, split) in self.splits.iter().enumerate() {
            // No later base changes the order at these.
            let is_last = |prime: &Integer| {
                split.base.is_divisible(prime)
                    && self.splits[place + 1..].iter().all(|later| !later.base.is_divisible(prime))
            };
            let settled: Vec<Integer> = self.primes.iter().map(|&prime| prime.into()).filter(is_last).collect();
            for (residues, class) in std::mem::take(&mut classes) {
                for residue in 0..split.period {
                    let class = integers::power(&split.base, residue) * &class;
                    if settled.iter().all(|prime| {
                        (integers::order(&class.clone().into(), prime) - integers::order(&value, prime))
                            % i64::from(degree)
                            == 0
                    }) {
                        classes.push(([&residues[..], &[residue]].concat(), class));
                    }
                }
            }
        }
        classes
    }

    /// The solutions for which t holds each root this many times.
    fn solutions_at(&self, point: &[Rational], multiples: &[u32]) -> Result<Vec<Point>, Failure> {
        let (mut system, mut t) = (self.system.clone(), Integer::from(1));
        for ((split, residue), &multiple) in self.splits.iter().zip(&self.residues).zip(multiples) {
            let exponent = residue + split.period * multiple;
            let Some(next) = system.with_exponent(split.unknown, exponent) else { return Ok(Vec::new()) };
            system = next;
            t *= integers::power(&split.root, multiple);
        }
        let scale = |(value, &weight): (&Rational, &u32)| value.clone() * integers::power(&t, weight);
        let values: Vec<Rational> = point.iter().zip(&self.homogeneous.weights).map(scale).collect();
        system.solutions_with(self.homogeneous.exponential.plain.iter().copied().zip(&values))
    }

    /// The powers q of one root that t may hold.
    ///
    /// It must clear the denominators at the primes that no other root has. Once q clears them at all its primes and
    /// brings the exponent to its least value, a larger q gives a solution that is scaled from another. In that one, a
    /// prime of the root divides both x and y.
    fn multiples(&self, place: usize, point: &[Rational]) -> Range<u32> {
        let split = &self.splits[place];
        let least = self.least.get(split.unknown).copied().unwrap_or(0);
        let (mut fewest, mut most) = (0, least.saturating_sub(self.residues[place]).div_ceil(split.period));
        let must_clear = |prime: &&u64| !self.system.setting.primes.contains(prime);
        let primes = self.primes.iter().filter(must_clear).map(|&prime| Integer::from(prime));
        for prime in primes.filter(|prime| split.root.is_divisible(prime)) {
            let order = |number: &Integer| number.clone().remove_factor(&prime).1;
            let to_clear =
                |(value, weight): (&Rational, &u32)| order(value.denom()).div_ceil(weight * order(&split.root));
            let needed = point.iter().zip(&self.homogeneous.weights).map(to_clear).max().unwrap_or(0);
            most = most.max(needed);
            if self.splits.iter().filter(|other| other.root.is_divisible(&prime)).count() == 1 {
                fewest = fewest.max(needed);
            }
        }
        fewest..most + 1
    }
}
