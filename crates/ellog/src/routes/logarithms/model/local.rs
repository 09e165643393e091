//! Congruences that an equation cannot meet.

use rug::{Integer, ops::Pow};

use crate::reduce::classify::linear;
use crate::{algebra::Polynomial, base::primes::small_primes};

/// By Hasse's bound a larger prime obstructs only where the curve degenerates badly.
const LARGEST_PRIME: u32 = 100;
/// Residue classes that may be refined at one prime. Giving up proves nothing, and loses only time.
const REFINEMENTS: u32 = 200;
/// A given modulus is checked further than one is looked for, so that those two can be tuned.
const CHECKED_PRIME_LIMIT: u32 = 1000;
const CHECKED_REFINEMENTS: u32 = 2000;

/// A power of a prime outside `primes`, modulo which the integer polynomial f has no zero.
pub(super) fn obstruction(curve: &Polynomial, primes: &[u64]) -> Option<Integer> {
    let mut candidates = small_primes().take_while(|&p| p < LARGEST_PRIME).filter(|&p| !primes.contains(&p.into()));
    candidates.find_map(|prime| Some(Integer::from(prime).pow(exponent(curve, prime, &mut { REFINEMENTS })?)))
}

/// Whether f is shown to have no zero modulo `modulus`, which must be a power of a small prime outside `primes`.
pub(crate) fn has_no_zero(curve: &Polynomial, modulus: &Integer, primes: &[u64]) -> bool {
    let prime = small_primes().take_while(|&p| p < CHECKED_PRIME_LIMIT).find(|&p| modulus.is_divisible_u(p));
    prime.filter(|&p| *modulus > 0 && !primes.contains(&p.into())).is_some_and(|prime| {
        let (cofactor, given) = modulus.clone().remove_factor(&prime.into());
        cofactor == 1 && exponent(curve, prime, &mut { CHECKED_REFINEMENTS }).is_some_and(|needed| needed <= given)
    })
}

/// A k such that f has no zero modulo pᵏ, or `None` if it may have a p-adic zero.
///
/// A smooth zero modulo p lifts, by Hensel's lemma. Any other zero (a, b) is refined: if
/// f(a + pu, b + pv) = pᵉg(u, v) and g has no zero modulo pᵏ, that class has none modulo pᵉ⁺ᵏ.
fn exponent(curve: &Polynomial, prime: u32, refinements: &mut u32) -> Option<u32> {
    let [value, by_u, by_v] = [curve, &curve.derivative(0), &curve.derivative(1)].map(|f| Residues::new(f, prime));
    let mut singular = Vec::new();
    for point in (0..prime).flat_map(|u| (0..prime).map(move |v| [u, v])).filter(|&point| value.vanishes(point)) {
        if !(by_u.vanishes(point) && by_v.vanishes(point)) {
            return None;
        }
        singular.push(point);
    }
    singular.into_iter().try_fold(1, |largest, [u, v]| {
        *refinements = refinements.checked_sub(1)?;
        let refined = curve.compose(&[linear(prime, 0, u), linear(0, prime, v)]);
        let (_, removed) = refined.content().into_numer_denom().0.remove_factor(&prime.into());
        Some(largest.max(removed + exponent(&refined.primitive(), prime, refinements)?))
    })
}

/// A polynomial modulo a small prime.
struct Residues {
    terms: Vec<([u16; 2], u32)>,
    prime: u32,
}

impl Residues {
    fn new(polynomial: &Polynomial, prime: u32) -> Self {
        Self { terms: polynomial.terms().map(|(m, c)| ([m[0], m[1]], c.numer().mod_u(prime))).collect(), prime }
    }

    fn vanishes(&self, [u, v]: [u32; 2]) -> bool {
        let raise =
            |start: u32, base: u32, exponent: u16| (0..exponent).fold(start, |power, _| power * base % self.prime);
        let sum: u32 = self.terms.iter().map(|&([i, j], coefficient)| raise(raise(coefficient, u, i), v, j)).sum();
        sum.is_multiple_of(self.prime)
    }
}
