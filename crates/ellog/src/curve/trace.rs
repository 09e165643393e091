//! The traces of Frobenius a_p.

use std::ops::Range;

use ellog_pari::Value;

use super::{Curve, finite::power_modulo};
use crate::{budget::Budget, error::Obstacle, primes::primes_in};

impl Curve {
    /// The pairs (p, a_p) of the L-series for the primes in `range`.
    pub fn traces(&self, range: Range<u32>, budget: &Budget) -> Result<Vec<(u32, i64)>, Obstacle> {
        let known: Vec<_> = primes_in(range).into_iter().map(|p| (p, self.trace_without_counting(p))).collect();
        let rest: Vec<u32> = known.iter().filter(|(_, trace)| trace.is_none()).map(|(p, _)| *p).collect();
        let counted = match rest.is_empty() {
            true => Value::List(Vec::new()),
            false => budget.pari(include_str!("gp/traces.gp"), &[self.to_pari(), Value::list(rest)])?,
        };
        let mut counted = counted.items()?.iter();
        let mut next = || counted.next().ok_or(ellog_pari::Error::Shape)?.small();
        known.into_iter().map(|(p, trace)| Ok((p, trace.map_or_else(&mut next, Ok)?))).collect()
    }

    /// a_p by complex multiplication, if j is 0 or 1728 and p > 16 is a prime of good reduction.
    ///
    /// On y² = F(x), a_p is congruent to the coefficient of x^(p−1) in F^((p−1)/2), and |a_p| < p/2.
    /// For F = x³ + k it is 0 unless p = A² + 3B² with A ≡ 1 mod 3, and then it is a binomial
    /// coefficient ≡ 2A (Jacobi) times k^((p−1)/6). For F = x³ + kx it is 0 unless p = A² + B² with
    /// A ≡ 1 mod 4, and then it is ≡ 2A (Gauss) times k^((p−1)/4).
    fn trace_without_counting(&self, prime: u32) -> Option<i64> {
        let p = u64::from(prime);
        let (units, norm, invariant, scale) = match (self.c4 == 0, self.c6 == 0) {
            (true, _) => (6, 3, &self.c6, 54),
            (_, true) => (4, 1, &self.c4, 27),
            _ => return None,
        };
        let k = (p - u64::from(invariant.mod_u(prime))) * scale % p;
        if p < 17 || k == 0 {
            return None;
        }
        if p % units != 1 {
            return Some(0);
        }
        // Cornacchia's algorithm, from a square root of −3 or −1 that a root of unity gives.
        let root = (2..p).find_map(|base| {
            let root = match norm {
                3 => (2 * power_modulo(base, (p - 1) / 3, p) + 1) % p,
                _ => power_modulo(base, (p - 1) / 4, p),
            };
            (root * root + norm).is_multiple_of(p).then_some(root)
        })?;
        let (mut larger, mut a) = (p, root);
        while a * a > p {
            (larger, a) = (a, larger % a);
        }
        let a = if norm == 1 && a.is_multiple_of(2) { (p - a * a).isqrt() } else { a };
        let signed = if a % if norm == 3 { 3 } else { 4 } == 1 { a } else { p - a };
        let trace = (2 * signed % p * power_modulo(k, (p - 1) / units, p) % p) as i64;
        Some(if trace > p as i64 / 2 { trace - p as i64 } else { trace })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::samples;

    #[test]
    fn complex_multiplication_agrees_with_pari() {
        let budget = Budget::default();
        for coefficients in [[0, 0, 0, 0, 17], [0, 0, 1, 0, -7], [0, 0, 0, -113, 0], [0, 3, 0, 5, 3], [0, 0, 1, -1, 0]]
        {
            let curve = samples::curve(coefficients);
            for range in [0..2000, 4_000_000_000..4_000_000_500] {
                let traces = curve.traces(range, &budget).unwrap();
                let primes = Value::list(traces.iter().map(|pair| pair.0));
                let expected = budget.pari("(a, v) -> [ellap(ellinit(a), p) | p <- v]", &[curve.to_pari(), primes]);
                assert!(traces.len() > 10);
                assert_eq!(Value::list(traces.iter().map(|pair| pair.1)), expected.unwrap());
            }
        }
    }
}
