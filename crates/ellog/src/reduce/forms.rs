//! Binary forms with at least three distinct roots, and the Thue–Mahler equations that their values come down to.

use std::{collections::BTreeSet, sync::Arc};

use rug::{Integer, Rational};

use super::{
    Case, FormCase,
    cover::{Cover, Pair},
    limits,
    step::{Rule, Step},
};
use crate::{
    algebra::{BinaryForm, Polynomial, integers, multivariate},
    base::{budget::Budget, error::Failure},
};

/// A form in variables 0 and 1, as a number times a product of powers of primitive irreducible forms.
pub(super) struct Form {
    pub polynomial: Polynomial,
    exponents: Vec<u32>,
    /// The product of those forms, each once.
    radical: BinaryForm,
    /// Primes that do not divide a factor at any pair that is wanted. They only spare work.
    pub exclusions: Vec<(u64, BinaryForm)>,
}

pub(super) fn binary_form(form: &Polynomial) -> BinaryForm {
    let degree = form.degree() as u16;
    BinaryForm::new((0..=degree).map(|second| form.coefficient(degree - second, second).into_numer_denom().0))
}

/// The rational numbers whose power of this degree is `value`.
pub(super) fn rational_roots(value: &Rational, degree: u32) -> Vec<Rational> {
    let size = Rational::from((value.numer().clone().abs().root(degree), value.denom().clone().root(degree)));
    [size.clone(), -size].into_iter().filter(|root| rug::ops::Pow::pow(root.clone(), degree) == *value).collect()
}

impl Form {
    /// `None` unless the polynomial is homogeneous, with three distinct roots or more.
    pub fn new(polynomial: Polynomial, budget: &Budget) -> Result<Option<Self>, Failure> {
        if polynomial.degree() < 3 || polynomial.homogeneous_part(polynomial.degree()) != polynomial {
            return Ok(None);
        }
        let (factors, exponents): (Vec<_>, Vec<_>) =
            multivariate::factors_with_exponents(&polynomial, budget)?.into_iter().unzip();
        let radical = binary_form(&factors.iter().fold(Polynomial::constant(1), |product, factor| product * factor));
        Ok((radical.degree() >= 3).then_some(Self { polynomial, exponents, radical, exclusions: Vec::new() }))
    }

    /// Coprime pairs, such that each S-integral point at which the form is `value` times an S-unit is a rational multiple
    /// of one. If `is_coprime`, only the points in coprime integers count.
    ///
    /// Write such a point as t·(U, V) with U and V coprime, so that t is S-integral. Let the form have degree n, content
    /// c and the factors Gᵢ with exponents eᵢ. If a prime outside S has the order k in value/c, the order j in t and the
    /// order aᵢ in Gᵢ(U, V), then k = nj + Σ eᵢaᵢ. That leaves finitely many orders Σ aᵢ for the radical.
    pub fn directions(
        &self,
        value: &Rational,
        primes: &[u64],
        is_coprime: bool,
        budget: &Budget,
    ) -> Result<Cover<Pair>, Failure> {
        let (numerator, denominator) = (value / self.polynomial.content()).into_numer_denom();
        if integers::without_primes(denominator, primes) != 1 {
            return Ok(Cover::empty(Step::new(Rule::Contradiction, [])));
        }
        let mut multipliers = vec![Integer::from(1)];
        for (prime, order) in integers::prime_factors(&integers::without_primes(numerator, primes), budget)? {
            limits::check_cases(order as usize / self.polynomial.degree() as usize)?;
            let orders = self.orders_of_radical(order, is_coprime);
            limits::check_cases(multipliers.len() * orders.len())?;
            let with_prime = |multiplier: &Integer| {
                Vec::from_iter(orders.iter().map(|&order| integers::power(&prime, order) * multiplier))
            };
            multipliers = multipliers.iter().flat_map(with_prime).collect();
        }
        self.with_multipliers(multipliers, primes)
    }

    /// The coprime pairs at which the radical is ± one of the multipliers times an S-unit.
    pub fn with_multipliers(&self, multipliers: Vec<Integer>, primes: &[u64]) -> Result<Cover<Pair>, Failure> {
        let as_case = |multiplier| {
            let case = FormCase {
                form: self.radical.clone(),
                multiplier,
                primes: primes.to_vec(),
                exclusions: self.exclusions.clone(),
            };
            Cover::of_case(Case::Form(Arc::new(case)))
        };
        Ok(Cover::union(multipliers.into_iter().map(as_case).collect())?)
    }

    /// The sums Σ aᵢ for which `order` is nj + Σ eᵢaᵢ, with j = 0 if `is_coprime`.
    fn orders_of_radical(&self, order: u32, is_coprime: bool) -> BTreeSet<u32> {
        // Entry k holds the sums for which Σ eᵢaᵢ = k.
        let mut sums = vec![BTreeSet::from([0])];
        for total in 1..=order {
            let earlier = self.exponents.iter().filter_map(|&exponent| total.checked_sub(exponent));
            sums.push(earlier.flat_map(|rest| &sums[rest as usize]).map(|sum| sum + 1).collect());
        }
        let totals = sums.into_iter().rev().step_by(self.polynomial.degree() as usize);
        totals.take(if is_coprime { 1 } else { usize::MAX }).flatten().collect()
    }

    /// The rational multiples of a pair at which the form has this value.
    pub fn multiples(polynomial: &Polynomial, pair: &Pair, value: &Rational) -> Vec<Pair> {
        let own = polynomial.evaluate(pair);
        let factors = if own == 0 { Vec::new() } else { rational_roots(&(value / own), polynomial.degree()) };
        factors.iter().map(|factor| pair.clone().map(|coordinate| coordinate * factor)).collect()
    }
}
