//! Congruences that F(X, Y) = 1 cannot meet.

use rug::Integer;

use crate::{algebra::BinaryForm, base::primes::gcd, elliptic::curve::finite::power_modulo};

/// By Weil's bound, a larger prime obstructs only if it divides the discriminant.
const SMALL_PRIMES: [u32; 8] = [5, 7, 11, 13, 17, 19, 23, 29];
/// A larger prime is not tried, since an obstruction would take too long to show.
const PRIME_LIMIT: u32 = 1 << 16;

/// False only if a cubic or quartic F takes the value 1 modulo none of 16, 27, the small primes or `bad_primes`. The
/// powers of the primes of `spared` are not tried.
///
/// F(tX, tY) = tⁿF(X, Y), so some value on the projective line must be the n-th power of a unit.
pub(super) fn may_take_one(form: &BinaryForm, bad_primes: &[Integer], spared: &[u64]) -> bool {
    let larger = bad_primes.iter().filter_map(Integer::to_u32).filter(|prime| (30..PRIME_LIMIT).contains(prime));
    let primes = SMALL_PRIMES.into_iter().chain(larger).map(|prime| (prime, prime));
    let mut moduli = [(2, 16), (3, 27)].into_iter().chain(primes).filter(|&(prime, _)| !spared.contains(&prime.into()));
    moduli.all(|(prime, modulus)| takes_power(form, prime.into(), modulus.into()))
}

fn takes_power(form: &BinaryForm, prime: u64, modulus: u64) -> bool {
    let residues: Vec<u64> = form.coefficients().iter().map(|c| c.mod_u(modulus as u32).into()).collect();
    let horner = |x: u64| move |sum: u64, next: &u64| (sum * x + next) % modulus;
    let finite = (0..modulus).map(|x| residues.iter().fold(0, horner(x)));
    let near_infinity = (0..modulus).step_by(prime as usize).map(|y| residues.iter().rev().fold(0, horner(y)));
    // The units are a cyclic group, except modulo 16, where the fourth powers are 1 and all units are cubes.
    let (units, degree) = (modulus - modulus / prime, form.degree() as u64);
    let exponent = if (modulus, degree) == (16, 4) { 1 } else { units / gcd(units, degree) };
    finite.chain(near_infinity).any(|value| power_modulo(value, exponent, modulus) == 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_form_is_dropped_exactly_when_a_modulus_has_no_solution() {
        let (mut random, mut dropped) = (fastrand::Rng::with_seed(31), 0);
        for round in 0..600 {
            let form = BinaryForm::new((0..4 + round % 2).map(|_| random.i64(-20..=20)));
            for (prime, modulus) in [(2, 16), (3, 27), (5, 5), (7, 7), (13, 13)] {
                let mut pairs = (0..modulus * modulus).map(|n| [n / modulus, n % modulus].map(Integer::from));
                let has_solution = pairs.any(|pair| form.evaluate(&pair).mod_u(modulus) == 1);
                assert_eq!(takes_power(&form, prime, modulus.into()), has_solution, "{form:?} modulo {modulus}");
                dropped += u32::from(!has_solution);
            }
        }
        assert!(dropped > 100, "{dropped}");
    }
}
