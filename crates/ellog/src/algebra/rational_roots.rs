//! Integer and rational roots, by Hensel's lemma.

use rug::{Integer, Rational, ops::RemRounding};

use super::{Univariate, small_primes, square_root};

/// Repeated roots are suspected, and removed, when this many primes have not shown otherwise.
const PRIMES_BEFORE_RADICAL: usize = 12;

fn evaluate(coefficients: &[Integer], point: &Integer) -> Integer {
    coefficients.iter().rev().fold(Integer::new(), |sum, coefficient| sum * point + coefficient)
}

/// The roots modulo `prime`, or `None` if one is repeated.
fn simple_roots(coefficients: &[Integer], prime: u32) -> Option<Vec<u32>> {
    let residues: Vec<u64> = coefficients.iter().rev().map(|coefficient| coefficient.mod_u(prime).into()).collect();
    let mut roots = Vec::new();
    for point in 0..prime {
        let step = |sum: u64, next: u64| (sum * u64::from(point) + next) % u64::from(prime);
        match residues.iter().fold((0, 0), |(value, slope), &next| (step(value, next), step(slope, value))) {
            (0, 0) => return None,
            (0, _) => roots.push(point),
            _ => {}
        }
    }
    Some(roots)
}

impl Univariate {
    /// The distinct integer roots, in increasing order. The zero polynomial is given none.
    ///
    /// An integer root reduces to a root modulo p. If that is simple, it has one lift modulo each
    /// power of p, and a power above twice Cauchy's bound 1 + max|f_k|/|fₙ| determines the integer.
    pub fn integer_roots(&self) -> Vec<Integer> {
        if self.degree() == 0 {
            return Vec::new();
        }
        let mut coefficients = self.primitive().numerators();
        let mut choice = None;
        for (tried, prime) in small_primes().enumerate() {
            if tried >= PRIMES_BEFORE_RADICAL && choice.is_some() {
                break;
            } else if tried == PRIMES_BEFORE_RADICAL {
                coefficients = self.radical().primitive().numerators();
            }
            match simple_roots(&coefficients, prime) {
                Some(roots) if roots.is_empty() => return Vec::new(),
                Some(roots) => choice = Some((prime, roots)),
                None => {}
            }
        }
        let (prime, residues) = choice.unwrap_or_default();
        let sizes = || coefficients.iter().map(Integer::significant_bits);
        let bits = sizes().max().unwrap_or(0) - sizes().next_back().unwrap_or(0) + 4;
        let derivative = Univariate::new(&coefficients).derivative().numerators();
        let lift = |residue: u32| {
            let (mut root, mut modulus) = (Integer::from(residue), Integer::from(prime));
            while modulus.significant_bits() <= bits {
                modulus.square_mut();
                let inverse = evaluate(&derivative, &root).invert(&modulus).expect("a simple root has a unit slope");
                let correction = evaluate(&coefficients, &root) * inverse;
                root = (root - correction).rem_euc(&modulus);
            }
            if Integer::from(&root << 1u32) > modulus { root - modulus } else { root }
        };
        let mut roots: Vec<Integer> = residues.into_iter().map(lift).collect();
        roots.retain(|root| evaluate(&coefficients, root) == 0);
        roots.sort();
        roots
    }

    /// The distinct rational roots. Each is an integer root of a^(n−1)·f(x/a), divided by the leading coefficient a.
    pub fn rational_roots(&self) -> Vec<Rational> {
        if let [c, b, a] = self.coefficients() {
            let Some(root) = square_root(&(b.clone().square() - c.clone() * a * 4u32)) else { return Vec::new() };
            let mut roots = [-root.clone(), root].map(|root| (root - b) / a / 2u32).to_vec();
            roots.dedup();
            return roots;
        }
        let mut coefficients = self.primitive().numerators();
        let Some(leading) = coefficients.pop() else { return Vec::new() };
        let mut power = Integer::from(1);
        for coefficient in coefficients.iter_mut().rev() {
            *coefficient *= &power;
            power *= &leading;
        }
        coefficients.push(Integer::from(1));
        Self::new(coefficients).integer_roots().into_iter().map(|root| Rational::from((root, &leading))).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::algebra::Polynomial;

    #[test]
    fn planted_roots_are_found_and_no_others() {
        let mut random = fastrand::Rng::with_seed(1);
        let x = Polynomial::variable(0);
        for _ in 0..500 {
            let size = 10i64.pow(random.u32(0..18));
            let roots: Vec<Rational> =
                (0..random.usize(0..5)).map(|_| Rational::from((random.i64(-size..=size), random.i64(1..4)))).collect();
            let start = x.power(2).scaled(random.i64(1..50)) + Polynomial::constant(random.i64(1..=size));
            let product =
                roots.iter().fold(start, |f, root| f * (&x - Polynomial::constant(root)).power(random.u32(1..3)));
            let (product, roots) = (product.to_univariate(0), BTreeSet::from_iter(roots));
            assert_eq!(BTreeSet::from_iter(product.rational_roots()), roots);
            assert_eq!(product.integer_roots(), Vec::from_iter(roots.into_iter().filter(|root| *root.denom() == 1)));
        }
    }
}
