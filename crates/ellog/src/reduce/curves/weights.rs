//! Homogeneous problems. If each unknown xᵢ has a weight wᵢ, then xᵢ ↦ t^wᵢ·xᵢ takes solutions to solutions.

use rug::{Integer, Rational};

use super::variety::Variety;
use crate::{
    algebra::{Fraction, Polynomial, integers, multivariate},
    base::{budget::Budget, error::Obstacle},
};

/// Weights up to this are tried, if there are at most so many unknowns. More unknowns all get the weight 1.
const WEIGHT_LIMIT: u32 = 6;
const WEIGHTED_UNKNOWNS: usize = 5;

/// A positive weight for each unknown.
#[derive(Clone)]
pub(crate) struct Weights(pub Vec<u32>);

impl Weights {
    /// The least weights for which all these are homogeneous, and one of the first `visible` unknowns has weight 1.
    pub(super) fn find(polynomials: &[&Polynomial], count: usize, visible: usize) -> Option<Self> {
        let limit = if count <= WEIGHTED_UNKNOWNS { WEIGHT_LIMIT } else { 1 };
        let all = integers::combinations(vec![1..limit + 1; count]).into_iter().map(Self);
        let fitting = all.filter(|weights| {
            weights.0[..visible].contains(&1) && polynomials.iter().all(|polynomial| weights.of(polynomial).is_some())
        });
        fitting.min_by_key(|weights| weights.0.iter().sum::<u32>())
    }

    /// The weight of a homogeneous polynomial.
    pub(super) fn of(&self, polynomial: &Polynomial) -> Option<u32> {
        let weight =
            |monomial: &[u16]| self.0.iter().zip(monomial).map(|(weight, &power)| weight * u32::from(power)).sum();
        let mut weights = polynomial.terms().map(|(monomial, _)| weight(monomial));
        let first = weights.next().unwrap_or(0);
        weights.all(|other: u32| other == first).then_some(first)
    }

    /// The first `visible` unknowns that have weight 1, the last one first.
    pub(super) fn units(&self, visible: usize) -> Vec<usize> {
        (0..visible).rev().filter(|&unknown| self.0[unknown] == 1).collect()
    }

    /// The solutions at which `unit` is not 0, scaled so that it is 1.
    pub(super) fn chart(&self, variety: &Variety, unit: usize, budget: &Budget) -> Result<Option<Variety>, Obstacle> {
        let mut variety = variety.clone();
        for (unknown, &weight) in self.0.iter().enumerate() {
            variety.forth[unknown] =
                Fraction::new(Polynomial::variable(unknown), Polynomial::variable(unit).power(weight));
        }
        variety.eliminating(unit, Polynomial::constant(1).into(), budget)
    }

    /// The polynomial with t = −1 applied to its unknowns.
    pub(super) fn reflected(&self, polynomial: &Polynomial) -> Polynomial {
        let image = |(unknown, weight): (usize, &u32)| Polynomial::variable(unknown).scaled((-1i32).pow(*weight));
        polynomial.compose(&Vec::from_iter(self.0.iter().enumerate().map(image)))
    }

    /// The two primitive integer points that scale to a point of a chart. Every other one is a positive multiple.
    ///
    /// The t that make all t^wᵢ·xᵢ integers are integers, since one xᵢ is 1 and has weight 1. They are those with
    /// wᵢ·ord(t) ≥ −ord(xᵢ) at every prime, and so the multiples of the least.
    pub(super) fn primitive(&self, point: &[Rational], budget: &Budget) -> Result<[Vec<Rational>; 2], Obstacle> {
        let scaled = |factor: &Integer| -> Vec<Rational> {
            point.iter().zip(&self.0).map(|(value, &weight)| value.clone() * integers::power(factor, weight)).collect()
        };
        let of_weight_one = point.iter().zip(&self.0).filter(|(_, weight)| **weight == 1);
        let mut factor = of_weight_one.fold(Integer::from(1), |factor, (value, _)| factor.lcm(value.denom()));
        // What is left to clear is small, or else it would be too hard to factor.
        for (unknown, &weight) in self.0.iter().enumerate().filter(|(_, weight)| **weight > 1) {
            for (prime, exponent) in integers::prime_factors(scaled(&factor)[unknown].denom(), budget)? {
                factor *= integers::power(&prime, exponent.div_ceil(weight));
            }
        }
        Ok([scaled(&factor), scaled(&-factor)])
    }
}

/// Whether the equations plainly force all `count` unknowns to be 0 once these are. It then holds over every field, and
/// modulo all but finitely many primes.
pub(super) fn force_origin(equations: &[Polynomial], zeros: &[usize], count: usize) -> bool {
    let mut zeros = zeros.to_vec();
    loop {
        let forced = equations.iter().find_map(|equation| {
            let rest = zeros.iter().fold(equation.clone(), |rest, &zero| rest.at(zero, &Rational::new()));
            let [unknown] = multivariate::variables_of(&rest)[..] else { return None };
            (rest.terms().len() == 1).then_some(unknown)
        });
        match forced {
            Some(unknown) => zeros.push(unknown),
            None => return (0..count).all(|unknown| zeros.contains(&unknown)),
        }
    }
}
