//! Bounds for the terms of `taylor_coefficient` that are not added. α is `step`.

use ellog_arb::Ball;

use super::ball;

/// An upper bound for what the terms beyond X add, if y = αX is at least 1.
///
/// There G_r(x) ≤ e⁻ˣ/xʳ, by induction. With |aₙ| ≤ d(n)√n ≤ 2n, the terms add at most 4e⁻ʸ/α.
///
/// In a long series it pays to keep d(n). The terms add at most 2X^(−½)y⁻ʳ·Σ_{n>X} d(n)e^(−αn). By partial summation
/// that sum is at most α∫ₓ^∞ D(t)e^(−αt) dt, where D(t) = Σ_{n≤t} d(n) ≤ t(1 + log t) ≤ X(1 + log X)(t/X)². So they add
/// at most 2√X·(1 + log X)(1 + 2/y + 2/y²)·e⁻ʸ/yʳ.
pub(super) fn tail_upper(step: &Ball, limit: &Ball, order: u32) -> Option<Ball> {
    let reach = Some(step * limit).filter(|reach| ball(1.0).surely_at_most(reach))?;
    let mean = (reach.recip() + reach.square().recip()).shifted(1) + 1;
    let by_divisors = limit.sqrt().shifted(1) * (limit.ln() + 1) * mean / reach.powi(order);
    Some(by_divisors.min(&(ball(4.0) / step)) * (-reach).exp())
}

/// An upper bound for what the terms up to X with a prime factor above P add, if P ≥ ⌊√X⌋, P ≥ 67 and y = αP ≥ 1.
///
/// Such a term has n = mp with m < p, so |aₙ|/n ≤ (|aₘ|/m)·2/√P, where |aₘ|/m is 1 for m = 1 and else at most 2. With
/// G_r(x) ≤ e⁻ˣ/yʳ for x ≥ y, the sum over m leaves 4P^(−½)y⁻ʳ(1 + 2/(eʸ − 1))·Σ_{p>P} e^(−αp). By partial summation
/// the last sum is α∫_P^∞ (π(t) − π(P))e^(−αt) dt. For t ≥ 67, t/(log t − 1/2) < π(t) < t/(log t − 3/2) (Rosser and
/// Schoenfeld, Illinois J. Math. 6, 1962, Theorem 2). So that sum is at most
///
/// Pe⁻ʸ·((1 + 1/y)/(log P − 3/2) − 1/(log P − 1/2)).
///
/// Primes are so much rarer than divisors that P can be a third of X, and it is their traces that take the time.
pub(super) fn large_primes_upper(step: &Ball, traced: &Ball, order: u32) -> Option<Ball> {
    let reach =
        Some(step * traced).filter(|reach| ball(1.0).surely_at_most(reach) && ball(67.0).surely_at_most(traced))?;
    let density = (reach.recip() + 1) / (traced.ln() - ball(1.5)) - (traced.ln() - ball(0.5)).recip();
    let cofactors = (reach.exp() - 1).recip().shifted(1) + 1;
    Some(traced.sqrt() * 4 * density * cofactors / reach.powi(order) * (-reach).exp())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::primes::primes_in;

    #[test]
    fn the_tail_bound_holds_if_every_coefficient_is_as_large_as_it_may_be() {
        const LAST: usize = 400_000;
        let mut divisor_counts = vec![0.0; LAST];
        (1..LAST).for_each(|divisor| (divisor..LAST).step_by(divisor).for_each(|n| divisor_counts[n] += 1.0));
        let mut closest = 0f64;
        for (step, limit) in [(1.0, 1), (0.5, 9), (0.01, 100), (0.01, 900), (1e-4, 10_000), (1e-4, 60_000)] {
            // G₀(x) is e⁻ˣ, and G₁(x) is close to e⁻ˣ/(x + 1).
            for order in [0, 1] {
                let kernel = |x: f64| (-x).exp() / (x + 1.0).powi(order);
                let term = |n: usize| 2.0 * divisor_counts[n] / (n as f64).sqrt() * kernel(step * n as f64);
                let bound = tail_upper(&ball(step), &(ball(limit as f64) + ball(1e-9)), order as u32).unwrap();
                closest = closest.max((limit + 1..LAST).map(term).sum::<f64>() / bound.to_f64());
            }
        }
        assert!((0.15..1.0).contains(&closest), "{closest}");
        let by_formula = 2.0 * 1e3 * (1.0 + 1e6f64.ln()) * 1.22 * (-10f64).exp() / 100.0;
        assert!((tail_upper(&ball(1e-5), &ball(1e6), 2).unwrap().to_f64() / by_formula - 1.0).abs() < 1e-9);
        assert!((tail_upper(&ball(0.5), &ball(20.0), 0).unwrap().to_f64() / (8.0 * (-10f64).exp()) - 1.0).abs() < 1e-9);
        assert!(tail_upper(&ball(0.5), &ball(1.0), 0).is_none());
    }

    #[test]
    fn the_bound_for_large_primes_holds_if_every_trace_is_as_large_as_it_may_be() {
        let (primes, mut closest) = (primes_in(0..4_000_000), 0f64);
        for (reach, traced) in [(1.01, 67.0), (3.0, 100.0), (1.01, 2e5), (2.0, 3e5), (5.0, 1e6), (12.0, 1e6)] {
            for order in [0, 1] {
                let kernel = |x: f64| (-x).exp() / (x + 1.0).powi(order);
                let step = reach / traced;
                let term = |m: f64, p: f64| 2.0 * m.min(2.0) * 2.0 / p.sqrt() * kernel(step * m * p);
                let large = primes.iter().map(|&prime| f64::from(prime)).filter(|&prime| prime > traced);
                let sum: f64 = large.flat_map(|p| (1..12).map(move |m| term(m.into(), p))).sum();
                closest =
                    closest.max(sum / large_primes_upper(&ball(step), &ball(traced), order as u32).unwrap().to_f64());
            }
        }
        assert!((0.55..1.0).contains(&closest), "{closest}");
        let density = 1.5 / (1e6f64.ln() - 1.5) - 1.0 / (1e6f64.ln() - 0.5);
        let by_formula = 4e3 * density * (1.0 + 2.0 / 2f64.exp_m1()) * (-2f64).exp() / 4.0;
        assert!((large_primes_upper(&ball(2e-6), &ball(1e6), 2).unwrap().to_f64() / by_formula - 1.0).abs() < 1e-9);
        assert!(large_primes_upper(&ball(1e-3), &ball(999.0), 0).is_none());
        assert!(large_primes_upper(&ball(0.5), &ball(66.0), 0).is_none());
    }
}
