//! Logarithms in all the completions of a field above p at once, with log p = 0.

use rug::Integer;

use super::{
    field::Element,
    order::{Coordinates, Order, difference},
    prime_ideals::PrimeIdeal,
    product::Product,
    units::Units,
};
use crate::{
    algebra::integers::power,
    base::{budget::Budget, error::Obstacle},
};

/// What the fields of one form share, so that their logarithms have the same scale.
///
/// The power E of an element is a power of p times a unit u in each completion. Let Q be a multiple of the orders of the
/// residue fields' groups, and p^τ at least each e. Then u^(Qp^τ) ≡ 1 modulo p, and z = u^(Qp^(τ+s−1)) ≡ 1 modulo pˢ. The logarithm here is
/// L·log z, where L clears the denominators of the terms of the series that are used.
pub(super) struct Scale {
    pub prime: Integer,
    /// E.
    ramification: Integer,
    /// Qp^τ.
    to_one: Integer,
    /// s.
    head_start: u32,
    terms: u32,
    /// L.
    common_denominator: Integer,
    /// The exponent of p in p^(τ+s−1)·L.
    pub extra_digits: u32,
    /// The logarithms are right modulo p to the power of this plus `extra_digits`.
    pub level: u32,
    /// So many digits may be lost by taking the power of p out of an element.
    guard: u32,
    /// The digits that are carried, and p to that power.
    pub digits: u32,
    pub modulus: Integer,
}

/// O ⊗ ℤₚ for the order O of one field.
pub(super) struct Completion<'a> {
    units: &'a Units,
    pub order: &'a Order,
    scale: &'a Scale,
    /// For each prime ideal above p, the element that is 1 in its completion and 0 in the others.
    pub idempotents: Vec<Coordinates>,
}

pub(super) struct Logarithm {
    pub coordinates: Coordinates,
    /// For each prime ideal, the exponent of p in the power E. `None` if it is too large to tell the element from 0; the
    /// element is then taken to be 1 there.
    pub valuations: Vec<Option<Integer>>,
}

impl Scale {
    /// The term j of the series is divisible by p to the power js − log₂j, which is enough for all that are left out.
    pub fn new(prime: u64, ideals: &[&PrimeIdeal], level: u32, guard: u32) -> Self {
        let (prime, bits) = (Integer::from(prime), prime.ilog2());
        let (mut ramification, mut group_order) = (Integer::from(1), Integer::from(1));
        for ideal in ideals {
            ramification.lcm_u_mut(ideal.ramification);
            group_order.lcm_mut(&(power(&prime, ideal.residue_degree) - 1u32));
        }
        let largest_ramification = ideals.iter().map(|ideal| ideal.ramification).max().unwrap_or(1);
        let mut wild_digits = 0;
        while power(&prime, wild_digits) < largest_ramification {
            wild_digits += 1;
        }
        let head_start = (level / bits).isqrt() + 2;
        let terms = (level + wild_digits + 32) / head_start + 1;
        let common_denominator = (1..=terms).fold(Integer::from(1), |multiple, term| multiple.lcm_u(term));
        let extra_digits = wild_digits + head_start - 1 + common_denominator.clone().remove_factor(&prime).1;
        let (to_one, digits) = (group_order * power(&prime, wild_digits), level + extra_digits + guard);
        let modulus = power(&prime, digits);
        Self {
            prime,
            ramification,
            to_one,
            head_start,
            terms,
            common_denominator,
            extra_digits,
            level,
            guard,
            digits,
            modulus,
        }
    }
}

impl<'a> Completion<'a> {
    /// For 𝔭 = (p, π), 1 − π^(Qp^τ) is the idempotent modulo p, and ε ↦ 3ε² − 2ε³ doubles its digits.
    pub fn new(units: &'a Units, scale: &'a Scale) -> Result<Self, Obstacle> {
        let order = units.order.as_ref().ok_or_else(|| Obstacle::fault("a field has no prime ideals"))?;
        let mut idempotents = Vec::new();
        for ideal in units.ideals.iter().filter(|ideal| scale.prime == ideal.prime) {
            let mut idempotent = difference(&order.one, &order.power(&ideal.element, &scale.to_one, &scale.prime));
            let mut known = 1;
            while known < scale.digits {
                known = scale.digits.min(2 * known);
                let modulus = power(&scale.prime, known);
                let square = order.multiply(&idempotent, &idempotent, &modulus);
                let cube = order.multiply(&square, &idempotent, &modulus);
                idempotent = square.into_iter().zip(cube).map(|(square, cube)| square * 3u32 - cube * 2u32).collect();
            }
            idempotents.push(idempotent);
        }
        Ok(Self { units, order, scale, idempotents })
    }

    pub fn of_element(&self, element: &Element) -> Result<Logarithm, Obstacle> {
        let (unit, valuations) = self.unit_part(element)?;
        Ok(Logarithm { coordinates: self.of_unit(&unit)?, valuations })
    }

    /// All its valuations are known.
    pub fn of_product(&self, product: &Product, budget: &Budget) -> Result<Logarithm, Obstacle> {
        let (mut unit, mut valuations) = (self.order.one.clone(), vec![Integer::new(); self.idempotents.len()]);
        for factor in &product.0 {
            budget.check()?;
            let (of_factor, exponents) = self.unit_part(factor)?;
            unit = self.multiply(&self.multiply(&unit, &unit), &of_factor);
            for (valuation, exponent) in valuations.iter_mut().zip(exponents) {
                *valuation = exponent.ok_or(Obstacle::Precision)? + &*valuation * 2u32;
            }
        }
        Ok(Logarithm { coordinates: self.of_unit(&unit)?, valuations: valuations.into_iter().map(Some).collect() })
    }

    fn multiply(&self, first: &[Integer], second: &[Integer]) -> Coordinates {
        self.order.multiply(first, second, &self.scale.modulus)
    }

    /// The u of an element, and its valuations. In one completion, the power of p is that in all the coordinates.
    fn unit_part(&self, element: &Element) -> Result<(Coordinates, Vec<Option<Integer>>), Obstacle> {
        let Scale { prime, ramification, modulus, guard, .. } = self.scale;
        let (numerator, denominator) = self.units.field.coordinates(element);
        let raised = self.order.power(&numerator, ramification, modulus);
        let (denominator, below) = denominator.remove_factor(prime);
        let inverse = denominator.pow_mod(&-ramification.clone(), modulus);
        let inverse = inverse.map_err(|_| Obstacle::fault("a prime is not prime"))?;
        let (mut unit, mut valuations) = (vec![Integer::new(); raised.len()], Vec::new());
        let guard_power = power(prime, guard + 1);
        for idempotent in &self.idempotents {
            let part = self.multiply(&raised, idempotent);
            let content = part.iter().fold(guard_power.clone(), |common, entry| common.gcd(entry));
            if content == guard_power {
                unit.iter_mut().zip(idempotent).for_each(|(sum, entry)| *sum += entry);
                valuations.push(None);
            } else {
                unit.iter_mut()
                    .zip(part)
                    .for_each(|(sum, entry)| *sum += entry.div_exact(&content) * &inverse % modulus);
                valuations.push(Some(content.remove_factor(prime).1 - ramification.clone() * below));
            }
        }
        Ok((unit, valuations))
    }

    /// L·log z = −Σ (L/j)(1 − z)ʲ, by Horner's rule.
    fn of_unit(&self, unit: &[Integer]) -> Result<Coordinates, Obstacle> {
        let Scale { prime, to_one, head_start, terms, common_denominator, modulus, .. } = self.scale;
        let near_one = self.order.power(unit, &(power(prime, head_start - 1) * to_one), modulus);
        let small = difference(&self.order.one, &near_one);
        if !small.iter().all(|entry| entry.is_divisible(&power(prime, *head_start))) {
            return Err(Obstacle::fault("a power of a p-adic unit is not near 1"));
        }
        let mut sum = vec![Integer::new(); unit.len()];
        for term in (1..=*terms).rev() {
            let coefficient = common_denominator.clone() / term;
            sum.iter_mut().zip(&self.order.one).for_each(|(entry, one)| *entry -= &coefficient * one);
            sum = self.multiply(&sum, &small);
        }
        Ok(sum)
    }
}
