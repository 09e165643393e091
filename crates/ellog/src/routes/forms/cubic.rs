//! The cubic forms of a Mordell curve.
//!
//! A form F with the invariant D = 4k/m² and the Hessian N has G² = 4N³ + DF² for a covariant G. So where F = mt³, the
//! curve y² = x³ + k has a point with x = N/t². Say that F *gives* x if this holds at a coprime pair, with m and t S-units.
//!
//! An S-integral point (x, y) = (r/t², s/t³) is given by X³ − 3rXY² + 2sY³ at (1, 0). `invariants` shows that a form from
//! a finite list gives it too. With no primes, D = 4k and F = 1.

use std::time::Duration;

use rug::Integer;

use super::{
    Form, Forms, congruences,
    invariants::{self, Invariant},
};
use crate::{
    algebra::cubic_forms,
    base::{budget::Budget, error::Obstacle, primes::factor},
    elliptic::curve::MordellModel,
};

impl Forms {
    /// If F = mt³ then m²F is the cube of mt, which is a unit at each prime outside S. So m²F takes the value 1 modulo its powers.
    pub fn cubic(model: &MordellModel, primes: &[u64], threads: usize, budget: &Budget) -> Result<Self, Obstacle> {
        let bad_primes: Vec<Integer> =
            factor(model.k.unsigned_abs()).into_iter().map(|(prime, _)| prime.into()).collect();
        let (mut families, mut obstructed) = (Vec::new(), 0);
        for invariant in invariants::all(model.k, primes) {
            for listed in cubic_forms::with_invariant(invariant.value, threads, budget)? {
                budget.check()?;
                let (equation, multiplier) = (cubic_forms::binary_form(listed), Integer::from(invariant.multiplier));
                if !invariant.needs(&equation, primes) {
                    continue;
                }
                if congruences::may_take_one(&equation.scaled(&multiplier.clone().square()), &bad_primes, primes) {
                    families.push(vec![Form { equation, abscissa: cubic_forms::hessian(listed), multiplier }]);
                } else {
                    obstructed += 1;
                }
            }
        }
        let (scale, shift) = (model.scale.into(), model.shift.clone());
        Ok(Self { families, obstructed, scale, shift, primes: primes.to_vec(), torsion: None })
    }

    /// About how long `cubic` takes.
    pub fn cubic_listing_time(model: &MordellModel, primes: &[u64], threads: usize) -> Duration {
        let time = |invariant: &Invariant| cubic_forms::listing_time(invariant.value / 4, threads);
        invariants::all(model.k, primes).iter().map(time).sum()
    }
}
