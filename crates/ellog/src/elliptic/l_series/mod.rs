//! The L-series and its derivatives at 1, as balls.

mod blocks;
mod coefficients;
mod tails;

use std::time::Duration;

use ellog_arb::Ball;

use self::{
    blocks::Blocks,
    coefficients::Terms,
    tails::{large_primes_upper, tail_upper},
};
use crate::{
    base::{
        budget::{Budget, seconds},
        error::Obstacle,
        parallel,
    },
    elliptic::curve::{RealLocus, Reductions, Torsion},
};

const PRECISION: u32 = 80;
const TERM_LIMIT: f64 = 2e9;
/// Few values are larger, so the sum is not looked at while the large primes may add more than this.
const LARGE_VALUE: f64 = 200.0;

fn ball(value: f64) -> Ball {
    Ball::from_f64(value, PRECISION)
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

/// About the bound on the primes whose traces give a value near 4 to `accuracy` bits.
fn traced(reductions: &Reductions, accuracy: u32) -> f64 {
    let length = reductions.conductor.to_f64().sqrt() / std::f64::consts::TAU;
    // Solve `large_primes_upper` for y, in the same way.
    let better = |reach: f64| {
        let logarithm = (length * reach).ln().max(4.0);
        let factor = (length * reach).sqrt() * (1.0 / reach + 1.0 / logarithm) / logarithm;
        (factor / reach.powi((reductions.root_number < 0).into())).ln().max(1.0) + f64::from(accuracy) * 2f64.ln()
    };
    (length * better(better(5.0))).max(coefficients::LEAST_ADVANCE.into()).min(terms(reductions, accuracy))
}

/// About how long `taylor_coefficient` takes.
pub(crate) fn cost(reductions: &Reductions, accuracy: u32, budget: &Budget) -> Duration {
    let (terms, traced) = (terms(reductions, accuracy), traced(reductions, accuracy));
    if terms >= TERM_LIMIT {
        return seconds(f64::MAX);
    }
    let tracing = coefficients::tracing_time(&reductions.minimal.image, traced, traced);
    coefficients::adding_time(terms) + tracing / parallel::thread_count(budget.threads) as u32
}

/// 2·Σ (aₙ/n)·G_r(αn), where α = 2π/√N, G₀(x) = e⁻ˣ and G_r(x) = ∫ₓ^∞ G_(r−1)(t) dt/t.
///
/// If the root number is (−1)^r, this is a nonzero multiple of the r-th derivative of the completed
/// L-function at 1 (Buhler, Gross and Zagier). So if it is not 0, L vanishes to order at most r,
/// and if the order is r it is L^(r)(1)/r!.
///
/// The ball has a radius near 2^−`accuracy`, unless a wider one `is_enough`.
fn taylor_coefficient(
    reductions: &Reductions,
    order: u32,
    accuracy: u32,
    is_enough: impl Fn(&Ball) -> bool,
    budget: &Budget,
) -> Result<Ball, Obstacle> {
    let limit = Some(terms(reductions, accuracy).ceil()).filter(|&terms| terms < TERM_LIMIT);
    let limit = limit.ok_or(Obstacle::Open("the conductor is too large for the L-series".into()))?;
    let step = Ball::pi(PRECISION).shifted(1) / Ball::from_integer(&reductions.conductor, PRECISION).sqrt();
    let tail = tail_upper(&step, &ball(limit), order).ok_or(Obstacle::Precision)?;
    let value = |blocks: &Blocks| blocks.sum(&step, order).shifted(1).widened(&tail);

    let (mut blocks, expected) = (Blocks::new(limit), traced(reductions, accuracy));
    let mut terms = Terms::new(&reductions.minimal.image, &reductions.conductor, limit as u32, &mut blocks, budget)?;
    while !terms.is_done() {
        let rest = large_primes_upper(&step, &ball(terms.traced.into()), order);
        let so_far = rest.filter(|rest| rest.to_f64() < LARGE_VALUE).map(|rest| value(&blocks).widened(&rest));
        if let Some(value) = so_far.filter(&is_enough) {
            return Ok(value);
        }
        budget
            .report(|| format!("summing the L-series: {:.0}%", (100.0 * f64::from(terms.traced) / expected).min(99.0)));
        terms.advance(&mut blocks, budget)?;
    }
    Ok(value(&blocks))
}

/// The same if it is surely not 0, to `bits` of relative accuracy, or from as few terms as give a ball that `will_do`.
///
/// Rounding limits the accuracy of a long sum, so the ball may be wider than was asked. `None` means that it holds 0.
pub(crate) fn nonzero_coefficient(
    reductions: &Reductions,
    order: u32,
    bits: i64,
    will_do: impl Fn(&Ball) -> bool,
    budget: &Budget,
) -> Result<Option<Ball>, Obstacle> {
    if (order % 2 == 1) != (reductions.root_number < 0) {
        return Ok(None);
    }
    let is_enough = |value: &Ball| value.surely_nonzero() && will_do(value);
    let mut nonzero = None;
    for accuracy in [2 + bits as u32, 12 + bits as u32] {
        let value = taylor_coefficient(reductions, order, accuracy, is_enough, budget)?;
        if is_enough(&value) || value.surely_nonzero() && value.accuracy_bits() >= bits {
            return Ok(Some(value));
        }
        nonzero = Some(value).filter(Ball::surely_nonzero).or(nonzero);
    }
    Ok(nonzero)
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
    use std::cell::RefCell;

    use super::*;
    use crate::elliptic::curve::samples;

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
                let value = taylor_coefficient(&reductions, order, accuracy, |_| false, &budget).unwrap();
                assert!(value.overlaps(&expected), "{coefficients:?}: {value:?} {expected:?}");
                assert!(value.radius().to_f64() < 0.5f64.powi(accuracy as i32 - 1), "{coefficients:?}: {value:?}");
            }
            if order >= 2 {
                assert!(nonzero_coefficient(&reductions, order - 2, 0, |_| true, &budget).unwrap().is_none());
            }
        }
    }

    #[test]
    fn a_ball_that_is_wider_than_was_asked_is_still_not_zero() {
        let budget = Budget::default();
        let reductions = Reductions::new(&samples::curve([0, 0, 1, -1, 0]), &budget).unwrap();
        let value = nonzero_coefficient(&reductions, 1, 100, |_| false, &budget).unwrap().unwrap();
        assert!(value.accuracy_bits() < 100 && (value.to_f64() - 0.305_999_77).abs() < 1e-6, "{value:?}");
    }

    #[test]
    fn each_ball_on_the_way_holds_the_value_and_a_zero_is_never_enough() {
        let budget = Budget::default();
        // The conductors are near 10¹¹.
        for (rank, coefficients) in (0..).zip([[0, 0, 1, 7, 20_001], [0, 0, 1, 7, 20_002], [0, 0, 1, -1, 19_460]]) {
            let order = rank % 2;
            let reductions = Reductions::new(&samples::curve(coefficients), &budget).unwrap();
            let seen = RefCell::new(Vec::new());
            let note = |value: &Ball| {
                seen.borrow_mut().push(value.clone());
                false
            };
            let last = taylor_coefficient(&reductions, order, 8, note, &budget).unwrap();
            assert!(seen.borrow().iter().all(|value| value.overlaps(&last)), "{coefficients:?}");
            assert!(seen.borrow().len() > 3 && last.radius().to_f64() < 0.01, "{coefficients:?}");
            let early = nonzero_coefficient(&reductions, order, 0, |_| true, &budget).unwrap();
            let is_wide = early.map(|value| value.overlaps(&last) && value.radius().to_f64() > 0.1);
            assert_eq!(is_wide, (rank < 2).then_some(true), "{coefficients:?}");
        }
    }
}
