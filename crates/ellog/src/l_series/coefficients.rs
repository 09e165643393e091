//! The coefficients aₙ of the L-series, in no particular order and with no table of them all.

use rug::Integer;

use crate::{budget::Budget, curve::Curve, error::Obstacle};

const SEGMENT: u32 = 1 << 18;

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
    for start in (root + 1..=limit).step_by(SEGMENT as usize) {
        budget.check()?;
        budget.report(|| format!("summing the L-series: {}%", u64::from(start) * 100 / last));
        let traces = curve.traces(start..start.saturating_add(SEGMENT).min(limit + 1), budget)?;
        for (prime, trace) in traces.into_iter().filter(|(_, trace)| *trace != 0) {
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
