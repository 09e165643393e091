//! The invariants of the cubic forms that give all S-integral points of y² = x³ + k.
//!
//! Let F give x, and let p be in S. For a power λ of p and a matrix M that is invertible over ℤ[1/p], the form λ·F∘M has the
//! invariant λ⁴(det M)⁶D and the Hessian λ²(det M)²N∘M. So it gives x too, at the primitive multiple of the moved pair,
//! provided that it is integral with 3 dividing its middle coefficients. No other prime notices the change.
//!
//! F is the index form of a cubic ring, and that of the ring's maximal order at p is such a form (Delone and Faddeev). The
//! exponent of p in its discriminant −27D is at most 2 if p ≥ 5, is 0, 2 or 3 if p = 2, and is 0, 1, 3, 4 or 5 if p = 3.
//! For p ≠ 3 the middle coefficients stay multiples of 3. For p = 3:
//!
//! - From the exponent 3 on, the form is a cube modulo 3, so they are multiples of 3. In D the exponent is 0, 1 or 2.
//! - At the exponent 1, the form is ±X²Y modulo 3 on some basis. Take F(3X, Y)/3, which has the exponent 0 in D.
//! - At the exponent 0, take 3F, which has the exponent 1 in D.

use ellog_arb::exact;
use rug::Integer;

use crate::algebra::{BinaryForm, Substitution};

/// D and m > 0 with Dm² = 4k.
#[derive(Clone, Copy, Debug)]
pub(super) struct Invariant {
    pub value: i64,
    pub multiplier: i64,
}

/// In increasing order of m. The primes must be distinct.
pub(super) fn all(k: i64, primes: &[u64]) -> Vec<Invariant> {
    let mut multipliers = vec![1];
    for &prime in primes {
        let whole = Integer::from(4 * k).remove_factor(&prime.into()).1;
        let powers = exponents(prime, whole).iter().map(|left| prime.pow((whole - left) / 2) as i64);
        multipliers = powers.flat_map(|power| multipliers.iter().map(move |other| other * power)).collect();
    }
    multipliers.sort_unstable();
    multipliers.into_iter().map(|multiplier| Invariant { value: 4 * k / multiplier.pow(2), multiplier }).collect()
}

/// The exponents that a prime of S needs in D, if it has the exponent `whole` in 4k.
///
/// The two have the same parity. An odd prime with the exponent 2 in D is totally ramified in the maximal order, so its
/// exponent in F at a coprime pair is 0 or 1. Then DF² = 4kt⁶ shows that 6 does not divide `whole`.
fn exponents(prime: u64, whole: u32) -> &'static [u32] {
    match (prime, whole % 6) {
        (2, 1 | 3 | 5) => &[3],
        (_, 1 | 3 | 5) => &[1],
        (3.., 0) => &[0],
        _ => &[0, 2],
    }
}

impl Invariant {
    /// False only if other forms give all that this one does. Where p² divides D, the form that is wanted is maximal at p.
    pub fn needs(&self, form: &BinaryForm, primes: &[u64]) -> bool {
        let mut squared =
            primes.iter().filter(|&&prime| u128::from(self.value.unsigned_abs()) % u128::from(prime).pow(2) == 0);
        !squared.any(|&prime| has_larger_ring(form, &prime.into()))
    }
}

/// Whether p² divides the form on a sublattice of index p. Then the quotient is the index form of a ring that is p times larger.
fn has_larger_ring(form: &BinaryForm, prime: &Integer) -> bool {
    let roots = exact::roots_modulo(&form.ascending(), prime).unwrap_or_default().into_iter();
    let finite = roots.map(|root| Substitution([[prime.clone(), root], [0.into(), 1.into()]]));
    let mut lattices = finite.chain([Substitution([[1.into(), 0.into()], [0.into(), prime.clone()]])]);
    lattices.any(|lattice| form.substituted(&lattice).content().is_divisible(&prime.clone().square()))
}
