//! The traces of Frobenius a_p.

use std::ops::Range;

use ellog_pari::Value;

use super::{Curve, finite::power_modulo};
use crate::base::{budget::Budget, error::Obstacle, primes::primes_in};

/// The steps are tried with this many points before PARI is asked.
const ATTEMPTS: u64 = 2;

impl Curve {
    /// The pairs (p, a_p) of the L-series for the primes in `range`.
    pub fn traces(&self, range: Range<u32>, budget: &Budget) -> Result<Vec<(u32, i64)>, Obstacle> {
        self.traces_with_torsion(range, 1, budget)
    }

    /// The same, but sooner, given the order of a group of rational points.
    pub fn traces_with_torsion(
        &self,
        range: Range<u32>,
        torsion: u32,
        budget: &Budget,
    ) -> Result<Vec<(u32, i64)>, Obstacle> {
        let mut traces: Traces = primes_in(range).into_iter().map(|p| (p, self.trace_without_counting(p))).collect();
        for attempt in 0..ATTEMPTS {
            let counted = self.traces_by_steps(&open_primes(&traces), torsion, attempt);
            fill(&mut traces, counted);
        }
        let rest = open_primes(&traces);
        if !rest.is_empty() {
            let counted = budget.pari(include_str!("gp/traces.gp"), &[self.to_pari(), Value::list(rest)])?;
            fill(&mut traces, counted.items()?.iter().map(|trace| trace.small().ok()));
        }
        traces.into_iter().map(|(prime, trace)| Ok((prime, trace.ok_or(ellog_pari::Error::Shape)?))).collect()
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

/// Primes, each with its trace if that is known.
type Traces = Vec<(u32, Option<i64>)>;

fn open_primes(traces: &Traces) -> Vec<u32> {
    traces.iter().filter(|(_, trace)| trace.is_none()).map(|(prime, _)| *prime).collect()
}

/// Takes in what was found for each of `open_primes`.
fn fill(traces: &mut Traces, found: impl IntoIterator<Item = Option<i64>>) {
    let open = traces.iter_mut().filter(|(_, trace)| trace.is_none());
    open.zip(found).for_each(|((_, trace), found)| *trace = found);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    #[test]
    fn baby_steps_and_giant_steps_agree_with_pari_and_seldom_give_up() {
        let curves = [([0, 0, 1, -7, 6], 1), ([0, 0, 0, -36, -714_484_800], 2), ([1, 0, 0, -1070, 7812], 16)];
        for (coefficients, torsion) in curves {
            let curve = samples::curve(coefficients);
            for range in [4096..30_000, 300_000_000..300_004_000, (1 << 31) - 3000..1 << 31] {
                let primes = primes_in(range);
                let arguments = [curve.to_pari(), Value::list(primes.iter().copied())];
                let expected = Budget::default().pari(include_str!("gp/traces.gp"), &arguments).unwrap();
                let counted = curve.traces_by_steps(&primes, torsion, 0);
                for (trace, expected) in counted.iter().zip(expected.items().unwrap()) {
                    assert!(trace.is_none_or(|trace| trace == expected.small::<i64>().unwrap()), "{coefficients:?}");
                }
                assert!(torsion > 2 || counted.iter().flatten().count() > primes.len() / 2, "{coefficients:?}");
            }
        }
    }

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
