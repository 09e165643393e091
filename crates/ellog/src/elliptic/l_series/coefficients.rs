//! The terms aₙ/n of the L-series, in the order of their largest prime and with no table of them all.

use std::time::Duration;

use rug::Integer;

use crate::{
    base::{
        budget::{Budget, seconds},
        error::Obstacle,
        parallel,
    },
    elliptic::curve::{Curve, Torsion},
};

const SEGMENT: u32 = 1 << 18;
/// One call of `Terms::advance` covers this part of the series, within these limits.
const ADVANCE_PART: u32 = 24;
pub(super) const LEAST_ADVANCE: u32 = 1 << 17;
const GREATEST_ADVANCE_PER_THREAD: u32 = 8 * SEGMENT;
/// Seconds for each term of the series, once its primes have their traces.
const TERM_SECONDS: f64 = 4e-9;
/// Seconds for each integer of a range, to find the traces of its primes: by a formula, or by counting points.
/// The second is over the fourth root of the range's end.
const FORMULA_SECONDS: f64 = 2e-8;
const COUNTING_SECONDS: f64 = 1.6e-9;

/// The effort of adding so many terms.
pub(super) fn adding_time(length: f64) -> Duration {
    seconds(TERM_SECONDS * length)
}

/// The effort of one core for the traces of the primes among `length` integers that end near `end`.
pub(super) fn tracing_time(curve: &Curve, length: f64, end: f64) -> Duration {
    let has_formula = curve.c4 == 0 || curve.c6 == 0;
    seconds(length * if has_formula { FORMULA_SECONDS } else { COUNTING_SECONDS * end.powf(0.25) })
}

/// An index n with aₙ/n.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub index: f64,
    pub value: f64,
}

impl Term {
    pub fn new(index: u64, coefficient: i64) -> Self {
        Self { index: index as f64, value: coefficient as f64 / index as f64 }
    }
}

/// What takes the terms. They come as products of one term with each of a run, whose indices increase.
pub(super) trait Sum {
    fn add(&mut self, cofactor: Term, run: &[Term]);
}

/// The terms up to a limit X, of which those with no prime factor above `traced` have been added.
///
/// An n ≤ X is a product of primes up to √X, or one larger prime times a number below √X.
pub(super) struct Terms<'a> {
    curve: &'a Curve,
    limit: u32,
    pub traced: u32,
    /// The terms up to √X, in order.
    cofactors: Vec<Term>,
    torsion: u32,
}

/// The start of a run whose products with `cofactor` are at most `limit`. A product near the limit is exact.
fn within<'a>(run: &'a [Term], cofactor: &Term, limit: u32) -> &'a [Term] {
    &run[..run.partition_point(|term| term.index * cofactor.index <= f64::from(limit))]
}

impl<'a> Terms<'a> {
    /// Adds the terms with no prime factor above √X.
    pub fn new(
        curve: &'a Curve,
        conductor: &Integer,
        limit: u32,
        sum: &mut impl Sum,
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        let (root, last) = (limit.isqrt(), u64::from(limit));
        let traces = curve.traces(0..root + 1, budget)?;
        let norms: Vec<i64> =
            traces.iter().map(|&(p, _)| if conductor.is_divisible_u(p) { 0 } else { p.into() }).collect();
        let primes: Vec<Term> = traces.iter().map(|&(prime, trace)| Term::new(prime.into(), trace)).collect();
        // Each entry is n, aₙ and the place of the first prime that is larger than those of n.
        let (mut cofactors, mut pending, mut steps) = (Vec::new(), vec![(1, 1, 0)], 0u64);
        while let Some((n, coefficient, first)) = pending.pop() {
            steps += 1;
            if steps.is_multiple_of(1 << 12) {
                budget.check()?;
            }
            let term = Term::new(n, coefficient);
            sum.add(term, &[Term::new(1, 1)]);
            cofactors.extend((n <= u64::from(root)).then_some(term));
            let mut place = first;
            while let Some(&(prime, trace)) = traces.get(place).filter(|(p, _)| n * u64::from(*p).pow(2) <= last) {
                let (mut multiple, mut current, mut previous) = (n * u64::from(prime), trace, 1);
                while multiple <= last {
                    if current != 0 {
                        pending.push((multiple, coefficient * current, place + 1));
                    }
                    (current, previous) = (trace * current - norms[place] * previous, current);
                    multiple *= u64::from(prime);
                }
                place += 1;
            }
            // From here on np² > X, so np has no further multiple to add, and is too large for a cofactor.
            sum.add(term, within(&primes[place..], &term, limit));
        }
        cofactors.sort_unstable_by(|first, second| first.index.total_cmp(&second.index));
        budget.spend(adding_time(limit.into()))?;
        let torsion = if limit > SEGMENT { Torsion::new(curve, budget)?.points.len() as u32 } else { 1 };
        Ok(Self { curve, limit, traced: root, cofactors, torsion })
    }

    pub fn is_done(&self) -> bool {
        self.traced == self.limit
    }

    /// Raises `traced`, and adds the terms that this brings.
    pub fn advance(&mut self, sum: &mut impl Sum, budget: &Budget) -> Result<(), Obstacle> {
        let threads = parallel::thread_count(budget.threads) as u32;
        let length =
            (self.limit / ADVANCE_PART).clamp(LEAST_ADVANCE, GREATEST_ADVANCE_PER_THREAD.saturating_mul(threads));
        let end = self.traced.saturating_add(length).min(self.limit) + 1;
        let segment = length.div_ceil(length.div_ceil(SEGMENT).next_multiple_of(threads));
        let starts = Vec::from_iter((self.traced + 1..end).step_by(segment as usize));
        let shared = if starts.len() > 1 { budget.on_threads(budget.threads) } else { budget.clone() };
        let segments = parallel::map(&starts, budget.threads, |&start| {
            let range = start..start.saturating_add(segment).min(end);
            shared.spend(tracing_time(self.curve, range.len() as f64, end.into()))?;
            self.curve.traces_with_torsion(range, self.torsion, &shared)
        })?;
        let traces = segments.into_iter().flatten().filter(|(_, trace)| *trace != 0);
        let primes: Vec<Term> = traces.map(|(prime, trace)| Term::new(prime.into(), trace)).collect();
        for cofactor in &self.cofactors {
            sum.add(*cofactor, within(&primes, cofactor, self.limit));
        }
        self.traced = end - 1;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        base::primes::factor,
        elliptic::curve::{Reductions, samples},
    };

    /// a₁, a₂, ….
    impl Sum for Vec<i64> {
        fn add(&mut self, cofactor: Term, run: &[Term]) {
            assert!(run.is_sorted_by(|first, second| first.index < second.index));
            for term in run {
                let index = cofactor.index * term.index;
                self[index as usize - 1] += (cofactor.value * term.value * index).round() as i64;
            }
        }
    }

    #[test]
    fn the_coefficients_are_those_of_pari_up_to_each_largest_prime() {
        let budget = Budget::default();
        for (coefficients, limit) in [
            ([0, -1, 1, -10, -20], 2809),
            ([0, 0, 0, 0, -432 * 64 * 49], 2808),
            ([0, 0, 0, -25, 0], 1),
            ([1, 0, 1, 4, -6], 2 * LEAST_ADVANCE + 9000),
        ] {
            let (curve, mut found) = (samples::curve(coefficients), vec![0i64; limit as usize]);
            let closure = "(a, limit) -> ellan(ellminimalmodel(ellinit(a)), limit)";
            let expected = budget.pari(closure, &[curve.to_pari(), limit.into()]).unwrap().integers().unwrap();
            let largest_primes = (1..=u64::from(limit)).map(|n| factor(n).last().map_or(1, |(prime, _)| *prime));
            let expected: Vec<(u64, Integer)> = largest_primes.zip(expected).collect();
            let conductor = Reductions::new(&curve, &budget).unwrap().conductor;
            let mut terms = Terms::new(&curve, &conductor, limit, &mut found, &budget).unwrap();
            loop {
                for ((largest, expected), found) in expected.iter().zip(&found) {
                    assert!(if *largest <= u64::from(terms.traced) { expected == found } else { *found == 0 });
                }
                if terms.is_done() {
                    break;
                }
                terms.advance(&mut found, &budget).unwrap();
            }
        }
    }
}
