//! A reducible form: what the primes must give to each factor, and what they can.
//!
//! A pair is close to one root at most at each place, but each factor needs its own share of log|F|. So most ways to share
//! that out among the primes leave a factor short or give it too much, and those are not searched.

use rug::Integer;

use super::Prime;
use crate::{
    algebra::BinaryForm,
    routes::thue::discs::{Disc, Discs},
};

/// The part of log|f| that the primes still to come make up, for one factor f, is at least `need` and at most `room`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    pub need: i64,
    pub room: i64,
}

/// A root in ℚₚ, from the exponent on at which the discs of all roots have parted.
pub(super) struct Owner {
    /// The factor that has the root.
    pub factor: usize,
    /// The exponent of p in each other factor, and 0 for that one.
    pub exponents: Vec<i64>,
}

/// What some primes can give to the factors.
pub(super) struct Supply {
    /// To one that has none of the roots that the pair is close to.
    spill: i64,
    /// To each at most, beyond that.
    largest: Vec<i64>,
    primes_with_roots: usize,
}

impl Owner {
    /// One for each root, in the order of the branches. There are none if there are no factors.
    ///
    /// On the last disc of a branch, F without its content is linear modulo p. So one factor is, and each other is its content
    /// times a unit.
    pub fn all(discs: &Discs, factors: &[BinaryForm]) -> Vec<Self> {
        let owner = |disc: Disc| {
            let (lattice, mut owner) = (discs.lattice(disc), Self { factor: 0, exponents: Vec::new() });
            for (number, factor) in factors.iter().enumerate() {
                let image = factor.substituted(&lattice);
                let content = image.content();
                let slope = Integer::from(&image.ascending()[1] / &content);
                let has_root = !slope.is_divisible(&discs.prime);
                if has_root {
                    owner.factor = number;
                }
                owner.exponents.push(if has_root { 0 } else { content.remove_factor(&discs.prime).1.into() });
            }
            owner
        };
        if factors.is_empty() { Vec::new() } else { discs.last_of_roots().map(owner).collect() }
    }
}

impl Supply {
    /// Below its `parted` exponent a prime gives any factor less than that. From there on the same holds for all factors but
    /// the owner of one root, which gets at most the cap.
    pub fn new(primes: &[Prime], caps: &[i64], factor_count: usize) -> Self {
        let mut supply = Self { spill: 0, largest: vec![0; factor_count], primes_with_roots: 0 };
        for (prime, &cap) in primes.iter().zip(caps) {
            let spill = cap.min(prime.parted - 1);
            supply.spill += spill * prime.log_upper;
            supply.primes_with_roots += usize::from(prime.root_count > 0);
            for (factor, largest) in supply.largest.iter_mut().enumerate() {
                if prime.owners.iter().any(|owner| owner.factor == factor) {
                    *largest += (cap - spill) * prime.log_upper;
                }
            }
        }
        supply
    }

    /// Each factor that needs more than the spill takes a prime for itself. `None` if the primes cannot serve all, and otherwise
    /// the most that the factor with this number can get. Its own need is not looked at.
    pub fn left_for(&self, own: usize, shares: &[Share]) -> Option<i64> {
        let mut free = self.primes_with_roots;
        for (factor, share) in shares.iter().enumerate() {
            if factor != own && share.need > self.spill {
                free = free.checked_sub(1).filter(|_| share.need <= self.spill + self.largest[factor])?;
            }
        }
        Some(self.spill + if free > 0 { self.largest[own] } else { 0 })
    }

    pub fn meets(&self, shares: &[Share]) -> bool {
        shares.first().is_none_or(|first| self.left_for(0, shares).is_some_and(|left| first.need <= left))
    }
}

/// What all the factors need together.
pub(super) fn total_need(shares: &[Share]) -> i64 {
    shares.iter().map(|share| share.need.max(0)).sum()
}
