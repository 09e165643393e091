//! The search below the bound, in lattices of rank 2. No number field appears.
//!
//! It goes through shells 2^low ≤ ‖(X, Y)‖ ≤ 2^high. A solution there is close to roots by about n·low in all, and
//! 2·high is enough to pin it down. The slack pays for coarse steps. `regions` cuts a shell into boxes along the real
//! roots, on each of which |F| has a lower bound. `tree` shares that bound out among the primes. For a reducible form
//! `shares` does the same for each factor.
//!
//! Logarithms are to the base 2, in integer units of 1/`BIT`, and each is rounded to its safe side.

mod basis;
mod regions;
mod shares;
#[cfg(test)]
pub(super) mod tests;
mod tree;

use std::{
    collections::BTreeSet,
    ops::Range,
    sync::{Mutex, PoisonError},
};

use ellog_arb::Ball;
use rug::Integer;

use self::{regions::Geometry, tree::Prime};
use super::{Pair, bound::Bound, discs::Discs, roots::Roots};
use crate::{
    algebra::BinaryForm,
    base::{budget::Budget, error::Obstacle, parallel},
};

const BIT: i64 = 1 << 12;
/// The first shell is 1 ≤ ‖(X, Y)‖ ≤ 2 to this power.
const FIRST_BITS: u32 = 2;
/// Few lattices lack as much index as they can, so up to this much it is cheaper to list more pairs in those.
const HARMLESS_WASTE: i64 = 8 * BIT;

/// The pairs that have been found. They outlast a search that is stopped.
#[derive(Default)]
pub(super) struct Found(Mutex<BTreeSet<Pair>>);

impl Found {
    pub fn extend(&self, pairs: impl IntoIterator<Item = Pair>) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).extend(pairs.into_iter().map(super::up_to_sign));
    }

    pub fn into_pairs(self) -> BTreeSet<Pair> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Search<'a> {
    form: &'a BinaryForm,
    primes: Vec<Prime>,
    /// The coefficients of a factor of the least degree, if they fit words.
    small_factor: Option<Vec<i64>>,
    found: &'a Found,
}

/// Adds to `found` the coprime pairs within the bound at which ±F is a product of the primes, up to sign.
///
/// The form must be primitive, with the given roots and discs. Pairs outside the discs may be left out.
pub(super) fn search(
    form: &BinaryForm,
    roots: &Roots,
    discs: &[(u64, Discs)],
    bound: &Bound,
    found: &Found,
    threads: usize,
    budget: &Budget,
) -> Result<(), Obstacle> {
    // Without roots at the primes there is nothing to share among factors.
    let has_roots = discs.iter().any(|(_, discs)| discs.roots().count() > 0);
    let factors = has_roots.then(|| form.factors()).filter(|factors| factors.len() > 1).unwrap_or_default();
    let mut geometry = match Geometry::new(roots, &factors, bound.size_bits) {
        Err(Obstacle::Precision) => budget.with_rising_precision(2 * bound.size_bits + 64, |precision| {
            Geometry::new(&Roots::new(form, precision)?, &factors, bound.size_bits)
        })?,
        outcome => outcome?,
    };
    let (mut primes, mut waste) = (Vec::new(), 0);
    for (prime, discs) in discs {
        let prime = Prime::new(*prime, discs, &factors, bound)?;
        waste += prime.log_upper * i64::from(discs.largest_shift());
        primes.push(prime);
    }
    geometry.waste = (waste - HARMLESS_WASTE).max(0);
    // The last prime needs no steps, and the first is visited least. So those with most roots come last.
    primes.sort_by_key(|prime| prime.root_count);
    let with_roots = primes.iter().filter(|prime| prime.root_count > 0).count();
    let mut jobs = Vec::new();
    for shell in shells(&geometry, form.degree(), with_roots, bound.size_bits) {
        let value_upper = geometry.value_upper(shell.end);
        let has_caps = shell.start > bound.exception_bits;
        let caps: Vec<i64> = primes.iter().map(|prime| prime.cap(has_caps, value_upper)).collect();
        let capped: i64 = primes.iter().zip(&caps).map(|(prime, cap)| prime.log_upper * cap).sum();
        let regions = geometry.regions(&shell, value_upper.min(capped), with_roots);
        jobs.extend(regions.into_iter().map(|region| (region, caps.clone())));
    }
    // With no root at a prime the jobs are too short to share.
    let threads = if with_roots == 0 { 1 } else { threads };
    let small_factor = factors.iter().min_by_key(|factor| factor.degree()).unwrap_or(form);
    let small_factor = small_factor.coefficients().iter().map(Integer::to_i64).collect();
    let (search, budget) = (Search { form, primes, small_factor, found }, &budget.on_threads(threads));
    parallel::map(&jobs, threads, |(region, caps)| tree::run(&search, &geometry.frame(region), caps, budget))?;
    Ok(())
}

/// The ranges of bits of the shells, for a form that has roots at so many primes.
///
/// A thicker shell has less slack, and the cost grows with a power of that which is about the number of primes.
fn shells(geometry: &Geometry, degree: usize, primes_with_roots: usize, size_bits: u32) -> Vec<Range<u32>> {
    let part_of_slack = (1.7 / (degree - 1) as f64 / primes_with_roots as f64).min(0.9);
    let (mut shells, mut low, mut high) = (Vec::new(), 0, FIRST_BITS);
    loop {
        shells.push(low..high.min(size_bits));
        if high >= size_bits {
            return shells;
        }
        let thickness = (geometry.slack(high) as f64 * part_of_slack) as u32 / BIT as u32;
        (low, high) = (high, high + 1 + thickness);
    }
}

/// The pairs have an index this far above the area of their box before they are listed, so that few are in it.
fn margin(high: u32) -> i64 {
    (i64::from(high) * BIT / 6).min(4 * BIT)
}

impl Search<'_> {
    /// False only if a factor has another prime at the pair. That shows in words for most pairs. `None` if they overflow.
    fn may_solve(&self, [x, y]: [i64; 2]) -> Option<bool> {
        let (coefficients, mut power) = (self.small_factor.as_ref()?, 1i128);
        let mut value = i128::from(coefficients[0]);
        for &coefficient in &coefficients[1..] {
            power = power.checked_mul(y.into())?;
            value = value.checked_mul(x.into())?.checked_add(power.checked_mul(coefficient.into())?)?;
        }
        let mut rest = value.unsigned_abs();
        for prime in self.primes.iter().map(|prime| u128::from(prime.word())) {
            while rest > 1 && rest.is_multiple_of(prime) {
                rest /= prime;
            }
        }
        Some(rest == 1)
    }

    fn test(&self, pair: Pair) {
        let mut rest = self.form.evaluate(&pair);
        for prime in &self.primes {
            if rest.is_divisible(&prime.value) {
                rest.remove_factor_mut(&prime.value);
            }
        }
        if *rest.as_abs() == 1 && Integer::from(pair[0].gcd_ref(&pair[1])) == 1 {
            self.found.extend([pair]);
        }
    }
}

/// A natural logarithm in the units of the search, rounded down.
fn units_lower(logarithm: &Ball) -> Result<i64, Obstacle> {
    // The two fractions lie on either side of 1/log 2.
    let [below, above] = [1_442_695_040, 1_442_695_041].map(|digits| Ball::from_i64(digits * BIT, 64) / 1_000_000_000);
    let units = (logarithm * below.union(&above)).floor_lower();
    units.and_then(|units| units.to_i32()).map(i64::from).ok_or(Obstacle::Precision)
}

fn units_upper(logarithm: &Ball) -> Result<i64, Obstacle> {
    Ok(-units_lower(&-logarithm)?)
}

fn ceiling(above: i64, below: i64) -> i64 {
    -(-above).div_euclid(below)
}
