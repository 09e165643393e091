//! The multiplicative relation that a solution satisfies, and the size of its exponents.
//!
//! After Hanrot, *Solving Thue equations without the full unit group*, Math. Comp. 69 (2000).
//!
//! Take some factors of the form, and let μ = X − θY in the product of their fields. The ideal of μ is (1, θ) times an
//! integral ideal whose norm is the value of those factors, so it has only primes above S. With γ·(1, θ)ᵐ = (1),
//!
//! (γμᵐ)^b₀·Π gᵢ^bᵢ = (a rational)·(a root of unity),    1 ≤ b₀ ≤ B.
//!
//! The gᵢ are the units, and the generators for all prime ideals above each p but one. A power by the ramification of
//! that one lets a power of p clear it. A power by the exponents h of the others lets their generators clear them. What
//! is left is a unit, and a power by the index of the units in each field clears that. B is the product of all these.
//! If the roots modulo p are simple, only ideals of local degree 1 occur. If there are others, all of those are left out.
//!
//! The *closeness* of a solution to a root at a place is a = −log δ ≥ 0. At a prime ideal, δ is the absolute value of the
//! integral ideal above. Over all the places and all n roots of F, the closenesses add up to the *total*
//!
//! T = n·log‖(X, Y)‖ + log M.

use ellog_arb::Ball;
use rug::Integer;

use super::{
    discs::Discs,
    prime_ideals::PrimeIdeal,
    roots,
    units::{Factor, dot, gram_determinant},
};
use crate::base::error::Obstacle;

pub(super) struct Relation<'a> {
    pub factors: Vec<&'a Factor<'a>>,
    pub generators: Vec<Generator>,
    /// m.
    pub exponent: Integer,
    /// B.
    pub index_upper: Ball,
    /// The order of each root of unity in each of the fields divides this. It is even.
    pub torsion_multiple: Integer,
    /// A row for b₀ and for each bᵢ, and a column for each place of the fields above ∞ or S.
    ///
    /// The entries are log|γ| + m·log√(1 + |θ|²) in the first row, which is 0 at a prime ideal, and log|gᵢ| in the others.
    /// By the relation, their combination is mb₀a plus a number that depends only on the place of ℚ below. So the mean
    /// over that place is taken away. Then the combination has a length of at most mb₀T.
    pub sizes: Vec<Vec<Ball>>,
    /// For each place of ℚ in the order of the columns, the local degrees above it.
    local_degrees: Vec<Vec<i64>>,
    /// The determinant of the products of the rows of the gᵢ.
    pub determinant: Ball,
}

/// The generator with this number in the field of the factor with this number. It is 1 in the other fields.
#[derive(Clone, Copy)]
pub(super) struct Generator {
    pub factor: usize,
    pub number: usize,
}

impl<'a> Relation<'a> {
    /// `primes` must hold all those of S that can divide the form, with their discs.
    pub fn new(factors: Vec<&'a Factor<'a>>, primes: &[(u64, Discs)], precision: u32) -> Result<Self, Obstacle> {
        let (mut generators, mut index_upper) = (Vec::new(), Ball::from_i64(1, 64));
        let [mut exponent, mut torsion_multiple, mut ramification, mut class_exponent] = [1; 4].map(Integer::from);
        for (index, factor) in factors.iter().enumerate() {
            generators.extend((0..factor.units.rank).map(|number| Generator { factor: index, number }));
            index_upper = index_upper * &factor.units.index_upper;
            exponent.lcm_mut(&factor.exponent);
            torsion_multiple.lcm_mut(&factor.units.torsion_multiple.into());
        }
        // For each prime: the ideals above it, each with its generator and the row of that.
        let mut finite_places = Vec::new();
        for &(prime, ref discs) in primes {
            let mut above = Vec::new();
            for (index, factor) in factors.iter().enumerate() {
                let numbered = (factor.units.rank..).zip(&factor.units.ideals);
                let ours = numbered.filter(|(_, ideal)| ideal.prime == prime);
                above.extend(ours.map(|(number, ideal)| (ideal, Generator { factor: index, number })));
            }
            let is_absent = |ideal: &PrimeIdeal| discs.are_simple() && ideal.ramification * ideal.residue_degree > 1;
            above.sort_by_key(|(ideal, _)| (!is_absent(ideal), ideal.ramification));
            let absent = above.iter().filter(|(ideal, _)| is_absent(ideal)).count();
            let (first, _) = above.first().ok_or_else(|| Obstacle::fault("a prime has no prime ideals"))?;
            if absent == 0 {
                ramification.lcm_u_mut(first.ramification);
            }
            let (left_out, kept) = above.split_at(absent.max(1));
            let mut with_rows: Vec<_> = left_out.iter().map(|&(ideal, _)| (ideal, None)).collect();
            for &(ideal, generator) in kept {
                class_exponent.lcm_mut(&ideal.exponent);
                generators.push(generator);
                with_rows.push((ideal, Some(generators.len())));
            }
            finite_places.push((prime, with_rows));
        }
        let index_upper = (index_upper * &ramification * &class_exponent).upper();
        let (sizes, local_degrees) = (vec![Vec::new(); generators.len() + 1], Vec::new());
        let determinant = Ball::from_i64(1, 2);
        let mut relation =
            Self { factors, generators, exponent, index_upper, torsion_multiple, sizes, local_degrees, determinant };
        relation.add_infinite_place(precision)?;
        for (prime, ideals) in finite_places {
            let log_prime = Ball::from_integer(&prime.into(), precision).ln();
            let mut columns = Vec::new();
            for (ideal, row) in ideals {
                let mut column = vec![Ball::from_i64(0, precision); relation.sizes.len()];
                if let Some(row) = row {
                    column[row] = &log_prime * &ideal.exponent / i64::from(ideal.ramification);
                }
                columns.push((i64::from(ideal.ramification * ideal.residue_degree), column));
            }
            relation.add_place(columns);
        }
        relation.determinant = gram_determinant(&relation.sizes[1..])?;
        Ok(relation)
    }

    /// How many of the generators belong to ideals above this prime.
    pub fn count_above(&self, prime: u64) -> usize {
        let is_above = |generator: &&Generator| {
            let units = self.factors[generator.factor].units;
            generator.number.checked_sub(units.rank).is_some_and(|index| units.ideals[index].prime == prime)
        };
        self.generators.iter().filter(is_above).count()
    }

    /// The power of the γ of a factor that goes with m.
    pub fn power_for(&self, factor: &Factor) -> Integer {
        self.exponent.clone() / &factor.exponent
    }

    fn add_infinite_place(&mut self, precision: u32) -> Result<(), Obstacle> {
        let mut columns = Vec::new();
        for (index, factor) in self.factors.iter().enumerate() {
            for image in factor.images(precision)?.iter() {
                let log_norm = roots::norm(&image.root).with_precision(precision).ln();
                let first = &image.of_generator.real * &self.power_for(factor) + log_norm * &self.exponent;
                let mut column = vec![first.with_precision(precision)];
                for generator in &self.generators {
                    column.push(match generator.factor == index {
                        true => image.of_units[generator.number].real.with_precision(precision),
                        false => Ball::from_i64(0, precision),
                    });
                }
                columns.push((if image.is_real { 1 } else { 2 }, column));
            }
        }
        self.add_place(columns);
        Ok(())
    }

    /// Adds the columns above one place of ℚ, each given with its local degree. A single one would be 0.
    fn add_place(&mut self, columns: Vec<(i64, Vec<Ball>)>) {
        if columns.len() < 2 {
            return;
        }
        for (index, row) in self.sizes.iter_mut().enumerate() {
            let sum = columns.iter().fold(Ball::from_i64(0, 2), |sum, (_, column)| sum + &column[index]);
            let mean = sum / columns.len() as i64;
            row.extend(columns.iter().map(|(_, column)| &column[index] - &mean));
        }
        self.local_degrees.push(columns.into_iter().map(|(degree, _)| degree).collect());
    }

    /// A K with |bᵢ| ≤ K·max(T, 1) for all i from 0.
    ///
    /// Without the first row the combination has a length of at most B(mT + the length of that row). The least
    /// eigenvalue of the products of the r other rows is at least their determinant over the power r − 1 of their trace.
    pub fn exponent_ratio_upper(&self) -> Ball {
        let square_length = |row: &Vec<Ball>| dot(row, row).with_precision(64).upper();
        let trace = self.sizes[1..].iter().fold(Ball::from_i64(0, 64), |sum, row| sum + square_length(row));
        let stretch = (trace.powi(self.generators.len().saturating_sub(1) as u32) / &self.determinant).sqrt();
        let ratio = (square_length(&self.sizes[0]).sqrt() + &self.exponent) * stretch;
        ratio.max(&Ball::from_i64(1, 2)) * &self.index_upper
    }

    /// An upper bound for log‖(X, Y)‖ at a solution whose exponents are proportional to these, with b₀ ≠ 0.
    ///
    /// They give each closeness less the least one at its place of ℚ. Let these add up to D, and let the factors have
    /// the degree n′ ≥ 2 and a measure M′ ≤ M. The least closeness at a place is at most −log d for the distance d of any two
    /// roots, plus log 2 at ∞. By the product formula for the discriminant, −log d adds up to (n′ − 1)·log M′ over all places
    /// and pairs. So the least closenesses add up to at most 2·log M′/n′ + log 2, and n′·log‖v‖ ≤ D + log M′ + n′·log 2.
    pub fn log_size_upper(&self, exponents: &[Integer], log_measure: &Ball) -> Ball {
        let scale = self.exponent.clone() * &exponents[0];
        let closenesses: Vec<Ball> =
            combination(&self.sizes, exponents).into_iter().map(|size| size / &scale).collect();
        let (mut rest, mut sum) = (&closenesses[..], log_measure.clone());
        for degrees in &self.local_degrees {
            let (here, later) = rest.split_at(degrees.len());
            let least = here.iter().fold(here[0].clone(), |least, closeness| least.min(closeness));
            for (closeness, &degree) in here.iter().zip(degrees) {
                sum = sum + (closeness - &least) * degree;
            }
            rest = later;
        }
        let degree: usize = self.factors.iter().map(|factor| factor.form.degree()).sum();
        (sum / degree as i64 + Ball::from_i64(2, 64).ln()).with_precision(64)
    }
}

/// Σ cᵢ·rowᵢ, as far as the shorter list goes.
pub(super) fn combination(rows: &[Vec<Ball>], coefficients: &[Integer]) -> Vec<Ball> {
    let mut sum = vec![Ball::from_i64(0, 2); rows[0].len()];
    for (row, coefficient) in rows.iter().zip(coefficients).filter(|(_, coefficient)| **coefficient != 0) {
        let coefficient = Ball::from_integer(coefficient, 2);
        for (total, entry) in sum.iter_mut().zip(row).filter(|(_, entry)| !entry.surely_zero()) {
            *total = &*total + entry * &coefficient;
        }
    }
    sum
}
