//! Curves of genus 0 that a small congruence rules out.

use crate::algebra::Polynomial;

/// Each is a prime and the power of it that is tried.
const MODULI: [(u64, u32); 8] = [(2, 32), (3, 27), (5, 25), (7, 7), (11, 11), (13, 13), (17, 17), (19, 19)];

/// A modulus, prime to `primes`, at which an integer polynomial in two variables has no zero.
///
/// An S-integral zero would reduce to one, as its denominators are invertible.
pub(super) fn obstruction(curve: &Polynomial, primes: &[u64]) -> Option<u32> {
    let has_zero = |modulus: u32| {
        let terms: Vec<_> =
            curve.terms().map(|(monomial, c)| (c.numer().mod_u(modulus), monomial[0], monomial[1])).collect();
        let raise =
            |product: u32, base: u32, exponent: u16| (0..exponent).fold(product, |product, _| product * base % modulus);
        let value = |u, v| terms.iter().map(|&(coefficient, i, j)| raise(raise(coefficient, u, i), v, j)).sum::<u32>();
        (0..modulus).any(|u| (0..modulus).any(|v| value(u, v) % modulus == 0))
    };
    MODULI
        .into_iter()
        .filter(|(prime, _)| !primes.contains(prime))
        .map(|(_, modulus)| modulus)
        .find(|&modulus| !has_zero(modulus))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_only_zero_may_be_the_origin() {
        let circle =
            |square: i32| (0..2).fold(Polynomial::constant(-square), |sum, x| sum + Polynomial::variable(x).power(2));
        assert_eq!([98, 3].map(|square| obstruction(&circle(square), &[])), [None, Some(32)]);
    }
}
