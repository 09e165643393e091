//! The L-series and its derivatives at 1, as balls.

mod coefficients;

use std::time::Duration;

use ellog_arb::Ball;

use crate::{
    budget::{Budget, seconds},
    curve::{RealLocus, Reductions, Torsion},
    error::Obstacle,
    parallel,
};

const PRECISION: u32 = 80;
const TERM_LIMIT: f64 = 2e9;
/// The n of a block share their first five bits, so they are within 1/32 of its centre, relatively.
const BLOCKS_PER_DOUBLING: usize = 16;
const MOMENTS: usize = 10;
const TAYLOR_TERMS: usize = 18;

/// Σ (aₙ/n)·zᵏ over the n = centre·(1 + z) of a block, and Σ|aₙ/n|.
#[derive(Clone, Default)]
struct Block {
    moments: [f64; MOMENTS],
    mass: f64,
}

impl Block {
    fn add(&mut self, n: f64, coefficient: i64) {
        let centre = centre(block_of(n));
        let (mut term, z) = (coefficient as f64 / n, (n - centre) / centre);
        self.mass += term.abs();
        for moment in &mut self.moments {
            *moment += term;
            term *= z;
        }
    }
}

fn ball(value: f64) -> Ball {
    Ball::from_f64(value, PRECISION)
}

fn centre(block: usize) -> f64 {
    f64::from_bits(1f64.to_bits() + ((block as u64) << 48) + (1 << 47))
}

fn block_of(n: f64) -> usize {
    ((n.to_bits() - 1f64.to_bits()) >> 48) as usize
}

/// An upper bound for what the terms beyond X add to `taylor_coefficient`, if y = αX is at least 1.
///
/// There G_r(x) ≤ e⁻ˣ/xʳ, by induction. With |aₙ| ≤ d(n)√n ≤ 2n, the terms add at most 4e⁻ʸ/α.
///
/// In a long series it pays to keep d(n). The terms add at most 2X^(−½)y⁻ʳ·Σ_{n>X} d(n)e^(−αn). By partial summation
/// that sum is at most α∫ₓ^∞ D(t)e^(−αt) dt, where D(t) = Σ_{n≤t} d(n) ≤ t(1 + log t) ≤ X(1 + log X)(t/X)². So they add
/// at most 2√X·(1 + log X)(1 + 2/y + 2/y²)·e⁻ʸ/yʳ.
fn tail_upper(step: &Ball, limit: &Ball, order: u32) -> Option<Ball> {
    let reach = Some(step * limit).filter(|reach| ball(1.0).surely_at_most(reach))?;
    let mean = (reach.recip() + reach.square().recip()).shifted(1) + 1;
    let by_divisors = limit.sqrt().shifted(1) * (limit.ln() + 1) * mean / reach.powi(order);
    Some(by_divisors.min(&(ball(4.0) / step)) * (-reach).exp())
}

/// How many terms make the tail about 2^−`accuracy`.
fn terms(reductions: &Reductions, accuracy: u32) -> f64 {
    let (length, wanted) =
        (reductions.conductor.to_f64().sqrt() / std::f64::consts::TAU, f64::from(accuracy) * 2f64.ln());
    let plain_reach = (4.0 * length).ln().max(1.0) + wanted;
    // Solve the second bound of `tail_upper` for y, at the least order that the sign allows.
    let better = |reach: f64| {
        let (limit, mean) = (length * reach + 1.0, 1.0 + 2.0 / reach + 2.0 / reach.powi(2));
        let factor = 2.0 * limit.sqrt() * (1.0 + limit.ln()) * mean / reach.powi((reductions.root_number < 0).into());
        factor.ln().max(1.0) + wanted
    };
    length * plain_reach.min(better(better(plain_reach))) + 1.0
}

/// About how long `taylor_coefficient` takes.
pub(crate) fn cost(reductions: &Reductions, accuracy: u32, budget: &Budget) -> Duration {
    let terms = terms(reductions, accuracy);
    let alone = coefficients::term_time(&reductions.minimal.image, terms).as_secs_f64() * terms;
    seconds(if terms < TERM_LIMIT { alone / parallel::thread_count(budget.threads) as f64 } else { f64::MAX })
}

/// M, an upper bound for |G_r| within x/2 of x.
///
/// For Re x ≥ y, |G_r(x)| ≤ G_r(y) ≤ e⁻ʸ(1 + log(1 + 1/y))^r, because eʸG_r(y)·r! is the mean of
/// log(1 + Z/y)^r ≤ (log(1 + 1/y) + Z)^r for an exponential Z.
fn kernel_upper(x: &Ball, order: u32) -> Ball {
    (-x.shifted(-1)).exp() * ((x.recip().shifted(1) + 1).ln() + 1).powi(order)
}

/// The error of a block in a series of `limit` terms, over M times its mass.
///
/// By Cauchy the k-th Taylor coefficient in z is at most 2ᵏM. So cutting after K terms at |z| ≤ 1/32 errs by 2M·16⁻ᴷ.
/// Each float moment has fewer than X + 64 roundings in a row, which costs at most 2M(X + 64)·2⁻⁵² more. A further
/// factor 2 covers the rounding of the mass.
fn block_error_upper(limit: f64) -> Ball {
    ball(4.0).shifted(-4 * MOMENTS as i64) + ball(limit + 64.0).shifted(-50)
}

/// 2·Σ (aₙ/n)·G_r(αn), where α = 2π/√N, G₀(x) = e⁻ˣ and G_r(x) = ∫ₓ^∞ G_(r−1)(t) dt/t.
///
/// If the root number is (−1)^r, this is a nonzero multiple of the r-th derivative of the completed
/// L-function at 1 (Buhler, Gross and Zagier). So if it is not 0, L vanishes to order at most r,
/// and if the order is r it is L^(r)(1)/r!.
///
/// The terms up to X are summed by blocks, from the Taylor series of G_r at the centre of each.
pub(crate) fn taylor_coefficient(
    reductions: &Reductions,
    order: u32,
    accuracy: u32,
    budget: &Budget,
) -> Result<Ball, Obstacle> {
    let limit = Some(terms(reductions, accuracy).ceil()).filter(|&terms| terms < TERM_LIMIT);
    let limit = limit.ok_or(Obstacle::Open("the conductor is too large for the L-series".into()))?;
    let mut blocks = vec![Block::default(); block_of(limit) + 3 * BLOCKS_PER_DOUBLING];
    let mut add = |n: u64, coefficient| blocks[block_of(n as f64)].add(n as f64, coefficient);
    coefficients::each(&reductions.minimal.image, &reductions.conductor, limit as u32, budget, &mut add)?;
    let step = Ball::pi(PRECISION).shifted(1) / Ball::from_integer(&reductions.conductor, PRECISION).sqrt();
    let tail = tail_upper(&step, &ball(limit), order).ok_or(Obstacle::Precision)?;
    let mut sum = ball(0.0).widened(&tail.shifted(-1));
    let slack = block_error_upper(limit);
    // G₁, …, G_r at the centre of the block, carried down from the last one, where they are tiny.
    let mut values = vec![ball(0.0).widened(&(-&step * ball(centre(blocks.len() - 1))).exp()); order as usize];
    for (index, block) in blocks.iter().enumerate().rev() {
        let x = &step * ball(centre(index));
        let size = kernel_upper(&x, order);
        let next = index.checked_sub(1).map_or(ball(0.0), |lower| ball(centre(lower)) / ball(centre(index)) - 1);
        let mut series = vec![(-&x).exp()];
        (1..TAYLOR_TERMS).for_each(|k| series.push(-(&series[k - 1] * &x) / k as i64));
        for value in &mut values {
            // (1 + z)·dG_j/dz = −G_(j−1). The next centre has |z| ≤ 1/16, so the rest is below 2M·8⁻ᴷ.
            let mut integral = vec![value.clone()];
            (1..TAYLOR_TERMS)
                .for_each(|k| integral.push(-(&integral[k - 1] * (k as i64 - 1) + &series[k - 1]) / k as i64));
            series = integral;
            let moved = series.iter().rev().fold(ball(0.0), |total, term| total * &next + term);
            *value = moved.widened(&size.shifted(1 - 3 * TAYLOR_TERMS as i64));
        }
        sum = series.iter().zip(block.moments).fold(sum, |sum, (term, moment)| sum + term * ball(moment));
        sum = sum.widened(&(size * &slack * ball(block.mass)));
    }
    Ok(sum.shifted(1))
}

/// The same if it is surely not 0, from as few digits as show that to `bits` of relative accuracy.
pub(crate) fn nonzero_coefficient(
    reductions: &Reductions,
    order: u32,
    bits: i64,
    budget: &Budget,
) -> Result<Option<Ball>, Obstacle> {
    if (order % 2 == 1) != (reductions.root_number < 0) {
        return Ok(None);
    }
    for accuracy in [2 + bits as u32, 12 + bits as u32] {
        let value = taylor_coefficient(reductions, order, accuracy, budget)?;
        if value.surely_nonzero() && value.accuracy_bits() >= bits {
            return Ok(Some(value));
        }
    }
    Ok(None)
}

/// Reg·#Sha, as the formula of Birch and Swinnerton-Dyer has it from the leading coefficient.
pub(crate) fn regulator_times_sha(
    leading: &Ball,
    reductions: &Reductions,
    torsion: &Torsion,
    budget: &Budget,
) -> Result<Ball, Obstacle> {
    let minimal = &reductions.minimal.image;
    let volume = RealLocus::accurate(minimal, budget)?.period.shifted(minimal.has_two_components().into());
    let volume = reductions.bad_primes.iter().fold(volume, |product, bad| product * bad.tamagawa as i64);
    Ok(leading * torsion.points.len().pow(2) as i64 / volume)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::samples;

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
    fn leading_coefficients_agree_with_pari_at_any_accuracy() {
        let budget = Budget::default();
        let curves = [[0, -1, 1, -10, -20], [0, 0, 1, -1, 0], [0, 1, 1, -2, 0], [0, 0, 1, -7, 6], [1, -1, 0, -79, 289]];
        for (order, coefficients) in (0..).zip(curves).chain([(0, [0, 0, 0, -12769, 0]), (1, [0, 0, 0, 0, -13])]) {
            let curve = samples::curve(coefficients);
            let closure = "(a, r) -> localbitprec(64); round(2^40 * ellL1(ellinit(a), r) / r!)";
            let expected = budget.pari(closure, &[curve.to_pari(), order.into()]).unwrap().integer().unwrap();
            let expected = Ball::from_integer(&expected, 64).widened(&ball(1.0)).shifted(-40);
            let reductions = Reductions::new(&curve, &budget).unwrap();
            for accuracy in [0, 8, 24] {
                let value = taylor_coefficient(&reductions, order, accuracy, &budget).unwrap();
                assert!(value.overlaps(&expected), "{coefficients:?}: {value:?} {expected:?}");
                assert!(value.radius().to_f64() < 0.5f64.powi(accuracy as i32 - 1), "{coefficients:?}: {value:?}");
            }
            if order >= 2 {
                assert!(nonzero_coefficient(&reductions, order - 2, 0, &budget).unwrap().is_none());
            }
        }
    }

    #[test]
    fn the_error_of_a_block_is_bounded() {
        for x in [0.001, 0.5, 3.0, 40.0].map(ball) {
            let nearest = x.shifted(-1);
            assert!(kernel_upper(&x, 0).overlaps(&(-&nearest).exp()));
            assert!(nearest.exponential_integral().surely_less(&kernel_upper(&x, 1)));
        }
        assert_eq!(block_error_upper(1e6).to_f64(), 4.0 * (16f64.powi(-(MOMENTS as i32)) + 1_000_064.0 * f64::EPSILON));
        let mut block = Block::default();
        [(64.0, 32), (64.0, -16)].into_iter().for_each(|(n, coefficient)| block.add(n, coefficient));
        assert_eq!((block.moments[0], block.mass), (0.25, 0.75));
    }

    #[test]
    fn each_index_is_near_the_centre_of_its_block() {
        for n in (1..5000).chain([(1 << 30) - 1, 1 << 30, 1_999_999_999]).map(f64::from) {
            assert!((n / centre(block_of(n)) - 1.0).abs() <= 1.0 / 32.0, "{n}");
        }
    }
}
