//! An exhaustive search for rational points, by a sieve with one bit for each candidate.
//!
//! The idea is that of Elkies, Stahlke and Stoll: for a fixed denominator, the numerators that pass a
//! test modulo p form a periodic pattern of bits, and patterns are combined a register at a time.

mod condition;
mod cubic_form;
mod denominators;
mod fibres;
mod kernel;
mod sieve;
mod signs;

use std::ops::{ControlFlow, RangeInclusive};

pub(crate) use cubic_form::square_values;
pub(crate) use fibres::Fibres;
use rug::{Assign, Integer};

use self::{condition::Condition, denominators::Denominators, sieve::Sieve, signs::Region};
use crate::base::{budget::Budget, error::Obstacle};

/// A residue must fit a byte.
const LARGEST_PRIME: u32 = 251;
/// Below this many candidates, finding where f is negative costs more than it saves.
const CANDIDATES_WORTH_SIGNS: f64 = 4e6;

/// Calls `found(a, b)` for exactly the coprime pairs with b⁴·f(a/b) a square, until it breaks.
///
/// f has degree at most 4 and is given from the constant term up. Denominators are taken in the given
/// order, skipping any below 1, and the numerators of each in no fixed order.
pub(crate) fn search(
    coefficients: &[Integer],
    numerators: RangeInclusive<i64>,
    denominators: impl IntoIterator<Item = i64>,
    budget: &Budget,
    found: &mut dyn FnMut(i64, i64) -> ControlFlow<()>,
) -> Result<(), Obstacle> {
    assert!(coefficients.len() <= 5, "the point sieve is for degree at most 4");
    let form: [Integer; 5] = std::array::from_fn(|index| coefficients.get(index).cloned().unwrap_or_default());
    let denominators = denominators.into_iter();
    let candidates = candidate_count(&numerators, denominators.size_hint());
    let dyadic = |denominator| squares_modulo_64(&form, denominator);
    let mut sieve = Sieve::new(&dyadic, |prime| Condition::square(&form, prime), candidates, LARGEST_PRIME);
    let region = match candidates < CANDIDATES_WORTH_SIGNS {
        true => Region::everything(),
        false => Region::where_not_negative(&form, &numerators),
    };
    let (mut value, mut power, mut term) = (Integer::new(), Integer::new(), Integer::new());
    let mut test = |a: i64, b: i64| {
        value.assign(&form[4]);
        power.assign(1);
        for coefficient in form[..4].iter().rev() {
            power *= b;
            term.assign(coefficient * &power);
            value *= a;
            value += &term;
        }
        if value.is_perfect_square() { found(a, b) } else { ControlFlow::Continue(()) }
    };
    let allowed = Denominators::new(&form);
    for denominator in denominators {
        sieve.spend(1, budget)?;
        let mut ranges = region.numerators(&numerators, denominator).peekable();
        if denominator < 1 || ranges.peek().is_none() || !sieve.allows(denominator) || !allowed.allows(denominator) {
            continue;
        }
        for range in ranges {
            if sieve.sift(range, denominator, budget, &mut test)?.is_break() {
                return Ok(());
            }
        }
    }
    budget.check()
}

/// About how many pairs a search has. It only tunes the sieve.
fn candidate_count(numerators: &RangeInclusive<i64>, (least, most): (usize, Option<usize>)) -> f64 {
    let width = (*numerators.end() as f64 - *numerators.start() as f64 + 1.0).max(1.0);
    width * most.unwrap_or(least.max(1000)).max(1) as f64
}

/// The residues a modulo 64 at which the form is a square modulo 64, as bits.
fn squares_modulo_64(form: &[Integer], denominator: u64) -> u64 {
    let squares = (0..16).fold(0u64, |set, root| set | 1 << (root * root % 64));
    let falling: Vec<u64> =
        form.iter().rev().zip(0..).map(|(c, power)| u64::from(c.mod_u(64)) * denominator.pow(power) % 64).collect();
    let value = |a: u64| falling.iter().fold(0, |sum, next| sum * a + next) % 64;
    (0..64).fold(0, |set, a| set | (squares >> value(a) & 1) << a)
}

/// Stein's algorithm, which spares the divisions.
fn gcd(first: u64, second: u64) -> u64 {
    if first == 0 || second == 0 {
        return first | second;
    }
    let (mut odd, mut other) = (first >> first.trailing_zeros(), second);
    while other != 0 {
        other >>= other.trailing_zeros();
        (odd, other) = (odd.min(other), odd.abs_diff(other));
    }
    odd << (first | second).trailing_zeros()
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    fn sieved(f: &[Integer], numerators: RangeInclusive<i64>, denominators: &[i64]) -> Vec<(i64, i64)> {
        let mut pairs = Vec::new();
        let mut keep = |a, b| {
            pairs.push((a, b));
            ControlFlow::Continue(())
        };
        search(f, numerators, denominators.iter().copied(), &Budget::default(), &mut keep).unwrap();
        pairs.sort_by_key(|&(a, b)| (b, a));
        pairs
    }

    fn plain(f: &[Integer], numerators: RangeInclusive<i64>, denominators: &[i64]) -> Vec<(i64, i64)> {
        let is_point = |&(a, b): &(i64, i64)| {
            let terms = f.iter().zip(0u32..).map(|(c, k)| Integer::from(a).pow(k) * Integer::from(b).pow(4 - k) * c);
            terms.sum::<Integer>().is_perfect_square() && Integer::from(a).gcd(&b.into()) == 1
        };
        denominators.iter().flat_map(|&b| numerators.clone().map(move |a| (a, b))).filter(is_point).collect()
    }

    #[test]
    fn agrees_with_a_plain_search() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut total = 0;
        for round in 0..200 {
            let mut f: Vec<Integer> = (0..4 + round % 2).map(|_| random.i64(-12..=12).into()).collect();
            f[0].square_mut();
            let numerators = random.i64(-300..10)..=random.i64(-10..300);
            let denominators: Vec<i64> = (1..random.i64(2..30)).chain([64, 210, 251 * 3]).collect();
            let expected = plain(&f, numerators.clone(), &denominators);
            assert_eq!(sieved(&f, numerators, &denominators), expected, "{f:?}");
            total += expected.len();
        }
        assert!(total > 500);
    }

    #[test]
    fn a_large_search_agrees_with_many_small_ones() {
        // Large searches use more primes and skip where f is negative.
        for f in [&[17, 0, 0, 1][..], &[0, -25, 0, 1], &[-576, 0, 1201, 0, -49], &[9, -6, -3, 6, 3], &[1, 0, -2, 0, 1]]
        {
            let f: Vec<Integer> = f.iter().map(|&c| c.into()).collect();
            let denominators: Vec<i64> = (1..=if f[0] == 1 { 3 } else { 900 }).collect();
            let small: Vec<_> = denominators.iter().flat_map(|&b| sieved(&f, -9000..=9000, &[b])).collect();
            assert!(small.len() >= 4, "{f:?}");
            assert_eq!(sieved(&f, -9000..=9000, &denominators), small);
        }
    }

    #[test]
    fn long_runs_agree_with_short_ones() {
        // Long runs are split into classes; runs of one block are not.
        let mut random = fastrand::Rng::with_seed(10);
        for round in 0..60 {
            let (a, b) = (random.i64(-2_000_000..2_000_000), [1, 1, 4, 9, 25, 36][round % 6]);
            let mut f: Vec<Integer> = (0..4 + round % 2).map(|_| random.i64(1..=30).into()).collect();
            // Plant (a, b): scale the other terms by b⁴, and solve for the constant one.
            let rest: Integer =
                f.iter().zip(0u32..).skip(1).map(|(c, k)| Integer::from(a).pow(k) * b.pow(4 - k) * c).sum();
            f.iter_mut().for_each(|coefficient| *coefficient *= b.pow(4));
            f[0] = rest.clone().abs().sqrt().square() - rest;
            let short = (-1000..1000).flat_map(|block| sieved(&f, 2000 * block..=2000 * block + 1999, &[b]));
            let found = sieved(&f, -2_000_000..=1_999_999, &[b]);
            assert_eq!(found, short.collect::<Vec<_>>(), "{f:?}");
            assert!(found.contains(&(a, b)) || gcd(a.unsigned_abs(), b as u64) > 1);
        }
    }

    #[test]
    fn the_ends_of_the_integers_are_reached() {
        for (end, numerators) in [(i64::MAX, i64::MAX - 5000..=i64::MAX), (i64::MIN, i64::MIN..=i64::MIN + 5000)] {
            let f = [4 - Integer::from(end).pow(3), 0.into(), 0.into(), 1.into()];
            let expected = plain(&f, numerators.clone(), &[1, i64::MAX]);
            assert!(expected.contains(&(end, 1)));
            assert_eq!(sieved(&f, numerators, &[1, i64::MAX]), expected);
        }
    }

    #[test]
    fn it_stops_when_told_or_out_of_time() {
        let f = [17, 0, 0, 1].map(Integer::from);
        let mut calls = 0;
        let mut stop = |_, _| {
            calls += 1;
            ControlFlow::Break(())
        };
        assert_eq!(search(&f, -9..=1 << 60, 1.., &Budget::default(), &mut stop), Ok(()));
        assert_eq!(calls, 1);
        let budget = Budget::default().limited(std::time::Duration::from_millis(5));
        assert_eq!(
            search(&f, 0..=1 << 60, [1], &budget, &mut |_, _| ControlFlow::Continue(())),
            Err(Obstacle::EffortSpent)
        );
    }
}
