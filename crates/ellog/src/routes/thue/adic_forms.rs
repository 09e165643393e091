//! The tiny forms at the roots in ℚₚ.
//!
//! Let (X, Y) lie in the disc of depth k + c around a root (x₁, y₁), for the shift c of its branch and k ≥ 1. The closenesses of
//! that root to the others add up to c·log p. So in each completion but that of the root, μ = t(x₁ − θy₁)(1 + η) for one unit t
//! of ℤₚ, with η divisible by pᵏ. Then so is log(1 + η). By the relation,
//!
//! b₀(log γ + m·log(x₁ − θy₁)) + Σ bᵢ·log gᵢ
//!
//! is a scalar modulo pᵏ in those completions, which makes n − 2 congruences. The same sum of valuations is the same in
//! each of them, which makes some equations.

use std::collections::{BTreeMap, btree_map::Entry};

use ellog_arb::Ball;
use rug::Integer;

use super::{
    adic_logarithm::{Completion, Logarithm, Scale},
    discs::Branch,
    linear_forms::TinyForms,
    order::eliminate,
    prime_ideals::PrimeIdeal,
    relation::Relation,
    units::Factor,
};
use crate::{
    algebra::{integers::power, lattice::Matrix},
    base::{budget::Budget, error::Obstacle},
};

/// A form that is not 0 gets at least this size, which puts it outside the box.
const WEIGHT: u32 = 2;
/// An equation weighs so many bits more, so that a reduced basis has the vectors that meet it first.
const EQUATION_BITS: u32 = 10;
/// A vector of the lattice is far shorter than its terms. At this precision they are added up without rounding.
const EXACT: u32 = 1 << 24;

/// The forms of all the roots at one prime.
pub(super) struct AdicForms {
    scale: Scale,
    roots: Vec<RootForms>,
}

/// Each has a row for each exponent of the relation.
struct RootForms {
    congruences: Matrix,
    equations: Matrix,
}

/// The logarithms of the γ of a factor, under `None`, and of the generators of its field.
type Known = BTreeMap<(usize, Option<usize>), Logarithm>;

impl AdicForms {
    /// The forms for all k up to `level`. Each root comes with its relation, which lacks its factor if that is linear.
    pub fn new(
        prime: u64,
        factors: &[&Factor],
        roots: &[(&Branch, &Relation)],
        level: u32,
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        let ideals = factors.iter().flat_map(|factor| &factor.units.ideals);
        let ideals: Vec<&PrimeIdeal> = ideals.filter(|ideal| ideal.prime == prime).collect();
        // At a point (1, z) the element is 1 − θz, where θ has the first coefficient of its form as a denominator. So
        // θz is right to that many digits fewer than z is.
        let order = |factor: &&Factor| factor.form.coefficients()[0].clone().remove_factor(&prime.into()).1;
        let lost_digits = factors.iter().map(order).max().unwrap_or(0);
        budget.with_rising_precision(128 / prime.ilog2() + 8, |guard| {
            let scale = Scale::new(prime, &ideals, level, guard);
            let completions = factors.iter().map(|factor| Completion::new(factor.units, &scale));
            let completions: Vec<Completion> = completions.collect::<Result<_, _>>()?;
            let (mut known, mut forms) = (Known::new(), Vec::new());
            for (branch, relation) in roots {
                let point = branch.point(scale.digits + lost_digits, &scale.prime);
                forms.push(RootForms::new(relation, factors, &completions, &point, &scale, &mut known, budget)?);
            }
            drop(completions);
            Ok(Self { scale, roots: forms })
        })
    }

    pub fn level(&self) -> u32 {
        self.scale.level
    }

    /// The forms that are 0 for the k that is `level`, which must be positive and at most that of `new`.
    pub fn tiny_forms(&self, root: usize, level: u32) -> TinyForms {
        let RootForms { congruences, equations } = &self.roots[root];
        let modulus = power(&self.scale.prime, level + self.scale.extra_digits);
        let common = congruences.iter().flatten().fold(modulus.clone(), |common, entry| common.gcd(entry));
        let modulus = modulus / &common;
        let weighted = |entry: &Integer| Ball::from_integer(&(entry.clone() * WEIGHT), EXACT);
        let mut rows: Vec<Vec<Ball>> = Vec::new();
        for (congruence, equation) in congruences.iter().zip(equations) {
            let residues = congruence.iter().map(|entry| weighted(&(entry.clone() / &common % &modulus)));
            rows.push(
                residues.chain(equation.iter().map(|entry| weighted(&(entry.clone() << EQUATION_BITS)))).collect(),
            );
        }
        for column in 0..congruences[0].len() {
            let mut row = vec![Ball::from_i64(0, 2); rows[0].len()];
            row[column] = weighted(&modulus);
            rows.push(row);
        }
        TinyForms { rows, square_upper: 0 }
    }
}

impl RootForms {
    /// `point` is the root to all the digits of the scale. So x₁ − θy₁ cannot be told from 0 in the completion of the root.
    ///
    /// The scalars, and that completion if it is among these, are spanned by idempotents. So they are a direct summand, and
    /// can be eliminated with pivots that are units.
    fn new(
        relation: &Relation,
        factors: &[&Factor],
        completions: &[Completion],
        point: &[Integer; 2],
        scale: &Scale,
        known: &mut Known,
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        let unknowns = relation.sizes.len();
        let (mut congruences, mut equations) = (vec![Vec::new(); unknowns], vec![Vec::new(); unknowns]);
        let (mut one, mut own, mut vanishing) = (Vec::new(), Vec::new(), 0);
        for (number, &factor) in factors.iter().enumerate() {
            let Some(index) = relation.factors.iter().position(|&other| std::ptr::eq(other, factor)) else { continue };
            let completion = &completions[number];
            let at_root = completion.of_element(&factor.root.linear_form_at(point))?;
            let zero = vec![Integer::new(); at_root.coordinates.len()];
            let place_of_root = at_root.valuations.iter().position(Option::is_none);
            vanishing += at_root.valuations.iter().filter(|valuation| valuation.is_none()).count();
            one.extend_from_slice(&completion.order.one);
            own.extend_from_slice(place_of_root.map_or(&zero, |place| &completion.idempotents[place]));
            // The coordinates, and then the valuations in the other completions.
            let entries = |logarithm: &Logarithm| -> Vec<Integer> {
                let others = logarithm.valuations.iter().enumerate().filter(|(place, _)| Some(*place) != place_of_root);
                let valuations = others.map(|(_, valuation)| valuation.clone().unwrap_or_default());
                logarithm.coordinates.iter().cloned().chain(valuations).collect()
            };
            let mut entries_of = |generator: Option<usize>| {
                let product = generator.map_or(&factor.generator, |number| &factor.units.generators[number]);
                Ok::<_, Obstacle>(match known.entry((number, generator)) {
                    Entry::Occupied(entry) => entries(entry.get()),
                    Entry::Vacant(entry) => entries(entry.insert(completion.of_product(product, budget)?)),
                })
            };
            let power = relation.power_for(factor);
            let terms = entries_of(None)?.into_iter().zip(entries(&at_root));
            let mut rows: Matrix =
                vec![terms.map(|(first, second)| first * &power + second * &relation.exponent).collect()];
            for generator in &relation.generators {
                rows.push(match generator.factor == index {
                    true => entries_of(Some(generator.number))?,
                    false => vec![Integer::new(); rows[0].len()],
                });
            }
            for (unknown, row) in rows.iter().enumerate() {
                congruences[unknown].extend_from_slice(&row[..zero.len()]);
                equations[unknown].extend_from_slice(&row[zero.len()..]);
            }
        }
        let has_root = relation.factors.len() == factors.len();
        if vanishing != usize::from(has_root) {
            return Err(Obstacle::Precision);
        }
        congruences.push(own);
        let has_scalars = eliminate(&mut congruences, &one, &scale.modulus);
        let own = congruences.pop().unwrap_or_default();
        if !has_scalars || eliminate(&mut congruences, &own, &scale.modulus) != has_root {
            return Err(Obstacle::fault("the idempotents of an order are wrong"));
        }
        let differences = |row: &Vec<Integer>| row[1..].iter().map(|entry| Integer::from(entry - &row[0])).collect();
        Ok(Self { congruences, equations: equations.iter().map(differences).collect() })
    }
}
