//! The prime ideals above a prime, checked from their witnesses.

use rug::Integer;

use super::{
    field::Field,
    order::{Coordinates, Order, difference, rank_modulo},
    product::Product,
    witness::PrimeWitness,
};
use crate::{
    algebra::lattice::{self, Matrix},
    base::{budget::Budget, error::Obstacle},
};

/// 𝔭 = (p, π).
pub(super) struct PrimeIdeal {
    pub prime: u64,
    /// π, which is a unit at the other prime ideals above p.
    pub element: Coordinates,
    pub ramification: u32,
    pub residue_degree: u32,
    /// The h of the γ with γ·𝔭ʰ = (1).
    pub exponent: Integer,
}

/// Checks that the witnesses for p are all the prime ideals above it, and gives each with its γ.
///
/// They must be distinct maximal ideals of the order O, with Π𝔭ᵉ = pO. Then each is invertible, so O is maximal at p,
/// and they are the prime ideals of the field with their true e.
pub(super) fn checked(
    field: &Field,
    order: &Order,
    prime: u64,
    witnesses: &[PrimeWitness],
    budget: &Budget,
) -> Result<Vec<(PrimeIdeal, Product)>, Obstacle> {
    let wrong = || Obstacle::fault("the prime ideals above a prime are wrong or incomplete");
    let (modulus, rational) = (Integer::from(prime), field.integer(prime.into()));
    let (mut ideals, mut lattices, mut product) = (Vec::new(), Vec::new(), field.order.clone());
    for witness in witnesses.iter().filter(|witness| witness.prime.0 == prime) {
        let generators = [rational.clone(), field.element_or_zero(&witness.element)?];
        let (element, denominator) = field.coordinates(&generators[1]);
        let (ramification, exponent) = (witness.ramification, witness.exponent.0.clone());
        let lattice = field.times(&field.order, &generators);
        let is_in_range = (1..=field.degree() as u32).contains(&ramification) && exponent >= 1;
        if denominator != 1 || !is_in_range || lattices.contains(&lattice) {
            return Err(wrong());
        }
        lattices.push(lattice);
        for _ in 0..ramification {
            product = field.times(&product, &generators);
        }
        let residue_degree = residue_degree(order, &element, &modulus).ok_or_else(wrong)?;
        let generator = Product::checked(field, &witness.generator, &generators, &exponent, budget)?;
        ideals.push((PrimeIdeal { prime, element, ramification, residue_degree, exponent }, generator));
    }
    if product == field.times(&field.order, &[rational]) { Ok(ideals) } else { Err(wrong()) }
}

/// The degree of O/(p, π) over 𝔽ₚ, if that is a field.
///
/// A finite algebra over 𝔽ₚ is a product of fields if x ↦ xᵖ is onto, and xᵖ − x has a kernel of one dimension for each.
fn residue_degree(order: &Order, element: &[Integer], prime: &Integer) -> Option<u32> {
    let (degree, basis) = (element.len(), lattice::identity(element.len()));
    let ideal: Matrix = basis.iter().map(|row| order.multiply(row, element, prime)).collect();
    let powers: Matrix = basis.iter().map(|row| order.power(row, prime, prime)).collect();
    let moved: Matrix = powers.iter().zip(&basis).map(|(power, row)| difference(power, row)).collect();
    let rank_with = |rows: &[Coordinates]| rank_modulo([&ideal[..], rows].concat(), prime);
    let is_field = rank_with(&powers) == degree && rank_with(&moved) + 1 == degree;
    is_field.then(|| (degree - rank_with(&[])) as u32)
}
