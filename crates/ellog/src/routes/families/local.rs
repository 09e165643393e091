//! Proofs that a curve has no point over ℝ or over ℚ_p.

use rug::{Integer, Rational};

use crate::{
    algebra::{Polynomial, Univariate},
    base::{budget::Budget, error::Obstacle},
    reduce::{
        classify::linear,
        curves::{Torsor, TorsorShape},
    },
};

/// In genus 1 the residues of a prime are tried one by one, so it must be below this.
pub(super) const PRIME_LIMIT: u32 = 500;
/// How many powers of the prime a proof may use.
const DEPTH_LIMIT: u32 = 40;

/// A cubic always has a real point, and u² = q(v) has one unless q is negative everywhere.
pub(super) fn has_no_real_point(torsor: &Torsor) -> bool {
    let TorsorShape::Double(right_side) = &torsor.shape else { return false };
    right_side.leading() < 0 && right_side.isolated_roots(1).is_empty()
}

/// Whether it is proved that the torsor has no point over ℚ_p. `prime` must be one.
pub(super) fn has_no_point_at(torsor: &Torsor, prime: &Integer, budget: &Budget) -> Result<bool, Obstacle> {
    let curve = torsor.curve();
    let charts = match &torsor.shape {
        TorsorShape::Double(conic) if conic.degree() == 2 => return Ok(conic_is_insoluble(conic, prime)),
        // Either v is a p-adic integer, or 1/v is a multiple of p. Then so is u, or u/v².
        TorsorShape::Double(quartic) => {
            let reversed = Univariate::new(quartic.coefficients().iter().rev()).to_polynomial(1);
            let at_infinity =
                Polynomial::variable(0).power(2) - reversed.compose(&[linear(1, 0, 0), linear(0, prime, 0)]);
            vec![curve.clone(), at_infinity]
        }
        // In a primitive triple the last coordinate is a unit, or else the second, or else the first.
        TorsorShape::Cubic(_) => {
            let (form, one) = (curve.homogenised(2), Polynomial::constant(1));
            let second = form.compose(&[linear(1, 0, 0), one.clone(), linear(0, prime, 0)]);
            vec![curve.clone(), second, form.compose(&[one, linear(prime, 0, 0), linear(0, prime, 0)])]
        }
    };
    let Some(prime) = prime.to_u32().filter(|&prime| prime < PRIME_LIMIT) else { return Ok(false) };
    for chart in charts {
        if !has_no_zero(chart, prime, DEPTH_LIMIT, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the polynomial is proved to have no zero in ℤ_p². Each zero modulo p is looked at more closely.
fn has_no_zero(polynomial: Polynomial, prime: u32, depth: u32, budget: &Budget) -> Result<bool, Obstacle> {
    budget.check()?;
    let polynomial = polynomial.primitive();
    let residues = |polynomial: &Polynomial| -> Vec<(u64, [u32; 2])> {
        let residue = |(monomial, c): (&[u16; _], &Rational)| {
            (c.numer().mod_u(prime).into(), [0, 1].map(|own| monomial[own].into()))
        };
        polynomial.terms().map(residue).filter(|(coefficient, _)| *coefficient != 0).collect()
    };
    let [own, by_u, by_v] = [&polynomial, &polynomial.derivative(0), &polynomial.derivative(1)].map(residues);
    if matches!(own[..], [(_, [0, 0])]) {
        return Ok(true);
    }
    let vanishes = |terms: &[(u64, [u32; 2])], [u, v]: [u64; 2]| {
        terms.iter().map(|(c, [i, j])| c * u.pow(*i) * v.pow(*j)).sum::<u64>().is_multiple_of(prime.into())
    };
    let mut singular = Vec::new();
    for pair in
        (0..prime.into()).flat_map(|u| (0..prime.into()).map(move |v| [u, v])).filter(|&pair| vanishes(&own, pair))
    {
        // A simple zero lifts (Hensel).
        if depth == 0 || !vanishes(&by_u, pair) || !vanishes(&by_v, pair) {
            return Ok(false);
        }
        singular.push(pair);
    }
    for [u, v] in singular {
        if !has_no_zero(polynomial.compose(&[linear(prime, 0, u), linear(0, prime, v)]), prime, depth - 1, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// u² = av² + bv + c is (2av + b)² = 4au² + D, for D = b² − 4ac. That has a point where the Hilbert symbol (a, D) is 1.
fn conic_is_insoluble(conic: &Univariate, prime: &Integer) -> bool {
    let [c, b, a] = [0, 1, 2].map(|exponent| conic.coefficient(exponent).into_numer_denom().0);
    hilbert_symbol(&a, &(b.square() - c * &a * 4u32), prime) < 0
}

/// For numbers other than 0 (Serre, *A course in arithmetic*, III.1.2).
fn hilbert_symbol(first: &Integer, second: &Integer, prime: &Integer) -> i32 {
    let [(u, alpha), (v, beta)] = [first, second].map(|number| number.clone().remove_factor(prime));
    let is_three_modulo_four = |number: &Integer| u32::from(number.mod_u(4) == 3);
    let exponent = if *prime == 2 {
        let is_three_or_five = |number: &Integer| u32::from(matches!(number.mod_u(8), 3 | 5));
        is_three_modulo_four(&u) * is_three_modulo_four(&v) + alpha * is_three_or_five(&v) + beta * is_three_or_five(&u)
    } else {
        let is_no_square = |number: &Integer| u32::from(number.jacobi(prime) < 0);
        (alpha & beta & 1) * is_three_modulo_four(prime) + beta * is_no_square(&u) + alpha * is_no_square(&v)
    };
    if exponent.is_multiple_of(2) { 1 } else { -1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hilbert_symbol_is_that_of_pari_and_of_the_search() {
        let (mut random, budget) = (fastrand::Rng::with_seed(2), Budget::default());
        for _ in 0..300 {
            let prime = [2u32, 3, 5, 7][random.usize(..4)];
            let [a, b] = [(); 2].map(|()| Integer::from((2 * random.i32(0..2) - 1) * random.i32(1..200)));
            let symbol = hilbert_symbol(&a, &b, &prime.into());
            let expected = budget.pari("(a, b, p) -> hilbert(a, b, p)", &[(&a).into(), (&b).into(), prime.into()]);
            assert_eq!(symbol, expected.unwrap().small::<i32>().unwrap(), "({a}, {b}) at {prime}");

            // w² = au² + bv², with u or v a unit.
            let [w, t] = [0, 1].map(|variable| Polynomial::variable(variable).power(2));
            let charts =
                [(&a, &b), (&b, &a)].map(|(first, second)| &w - t.scaled(first) - Polynomial::constant(second));
            let is_empty = charts.into_iter().all(|chart| has_no_zero(chart, prime, DEPTH_LIMIT, &budget).unwrap());
            assert_eq!(is_empty, symbol < 0, "({a}, {b}) at {prime}");
        }
    }
}
