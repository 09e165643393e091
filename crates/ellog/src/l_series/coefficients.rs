//! The coefficients aₙ of the L-series, in no particular order and with no table of them all.

use std::time::Duration;

use rug::Integer;

use crate::{
    budget::{Budget, seconds},
    curve::{Curve, Torsion},
    error::Obstacle,
    parallel,
};

const SEGMENT: u32 = 1 << 18;
const SEGMENTS_PER_THREAD: usize = 8;
/// Seconds for each term, apart from counting points, and for counting them, over the fourth root of the length.
const TERM_SECONDS: f64 = 3e-8;
const COUNTING_SECONDS: f64 = 1.5e-9;

/// The effort of one term on one core, in a series of this length.
pub(super) fn term_time(curve: &Curve, length: f64) -> Duration {
    let has_formula = curve.c4 == 0 || curve.c6 == 0;
    seconds(TERM_SECONDS + if has_formula { 0.0 } else { COUNTING_SECONDS * length.powf(0.25) })
}

/// Visits each n ≤ `limit` with aₙ ≠ 0.
///
/// An n is a product of primes up to √limit, or one larger prime times a number below √limit.
pub(super) fn each(
    curve: &Curve,
    conductor: &Integer,
    limit: u32,
    budget: &Budget,
    visit: &mut impl FnMut(u64, i64),
) -> Result<(), Obstacle> {
    let (root, last) = (limit.isqrt(), u64::from(limit));
    let small = curve.traces(0..root + 1, budget)?;
    let small: Vec<(u64, i64, i64)> = small
        .into_iter()
        .map(|(p, trace)| (p.into(), trace, if conductor.is_divisible_u(p) { 0 } else { p.into() }))
        .collect();
    let (mut cofactors, mut pending, mut steps) = (Vec::new(), vec![(1, 1, 0)], 0u64);
    while let Some((n, coefficient, first)) = pending.pop() {
        steps += 1;
        if steps.is_multiple_of(1 << 16) {
            budget.check()?;
        }
        visit(n, coefficient);
        if n <= u64::from(root) {
            cofactors.push((n, coefficient));
        }
        for (index, &(prime, trace, norm)) in
            small.iter().enumerate().skip(first).take_while(|(_, entry)| entry.0 * n <= last)
        {
            let (mut multiple, mut current, mut previous) = (n * prime, trace, 1);
            while multiple <= last {
                if current != 0 {
                    pending.push((multiple, coefficient * current, index + 1));
                }
                (multiple, current, previous) = (multiple * prime, trace * current - norm * previous, current);
            }
        }
    }
    cofactors.sort_unstable();
    let torsion = if limit > SEGMENT { Torsion::new(curve, budget)?.points.len() as u32 } else { 1 };
    let (starts, threads) = (Vec::from_iter((root + 1..=limit).step_by(SEGMENT as usize)), budget.threads);
    let shared = if starts.len() > 1 { budget.on_threads(threads) } else { budget.clone() };
    for batch in starts.chunks(SEGMENTS_PER_THREAD * parallel::thread_count(threads)) {
        budget.report(|| format!("summing the L-series: {}%", u64::from(batch[0]) * 100 / last));
        let segments = parallel::map(batch, threads, |&start| {
            let end = start.saturating_add(SEGMENT).min(limit + 1);
            shared.spend(term_time(curve, limit.into()) * (end - start))?;
            curve.traces_with_torsion(start..end, torsion, &shared)
        })?;
        for (prime, trace) in segments.into_iter().flatten().filter(|(_, trace)| *trace != 0) {
            let multiples = cofactors.iter().map(|(n, coefficient)| (n * u64::from(prime), coefficient * trace));
            multiples.take_while(|(n, _)| *n <= last).for_each(|(n, coefficient)| visit(n, coefficient));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::{Reductions, samples};

    #[test]
    fn the_coefficients_are_those_of_pari() {
        let budget = Budget::default();
        for coefficients in [[0, -1, 1, -10, -20], [0, 0, 0, 0, -432 * 64 * 49], [0, 0, 0, -25, 0]] {
            let (curve, mut found) = (samples::curve(coefficients), vec![0i64; 2809]);
            let conductor = Reductions::new(&curve, &budget).unwrap().conductor;
            each(&curve, &conductor, 2809, &budget, &mut |n, value| found[n as usize - 1] += value).unwrap();
            let expected = budget.pari("a -> ellan(ellminimalmodel(ellinit(a)), 2809)", &[curve.to_pari()]).unwrap();
            assert_eq!(ellog_pari::Value::list(found), expected);
        }
    }
}
