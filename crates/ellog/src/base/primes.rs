//! Primes of machine size: listing them, and reading a user's set.

use std::ops::Range;

pub(crate) use ellog_arb::exact::prime_factors as factor;
use rug::{Integer, integer::IsPrime};

use crate::Error;

const COUNT_LIMIT: usize = 2000;
const RANGE_LIMIT: u64 = 1 << 20;

/// The primes in `range`, by the sieve of Eratosthenes.
pub(crate) fn primes_in(range: Range<u32>) -> Vec<u32> {
    let (start, end) = (range.start.max(2) as usize, range.end as usize);
    let mut composite = vec![false; end.saturating_sub(start)];
    if end > 4 {
        for p in primes_in(2..(range.end - 1).isqrt() + 1).into_iter().map(|p| p as usize) {
            (start.next_multiple_of(p).max(p * p)..end).step_by(p).for_each(|n| composite[n - start] = true);
        }
    }
    (start..end).filter(|n| !composite[n - start]).map(|n| n as u32).collect()
}

/// The primes in increasing order, for a caller that needs only the first few.
pub(crate) fn small_primes() -> impl Iterator<Item = u32> {
    (6..32).flat_map(|bits| primes_in(if bits == 6 { 0 } else { 1 << (bits - 1) }..1 << bits))
}

/// Exact: GMP runs the Baillie–PSW test, which no composite below 2⁶⁴ passes.
pub(crate) fn is_prime(n: u64) -> bool {
    Integer::from(n).is_probably_prime(24) != IsPrime::No
}

pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Sorts a set of primes and drops repeats. A number that is not prime is refused.
pub(crate) fn checked_set(numbers: &[u64]) -> Result<Vec<u64>, Error> {
    let mut primes = numbers.to_vec();
    primes.sort_unstable();
    primes.dedup();
    if primes.len() > COUNT_LIMIT {
        return Err(Error::new(format!("{} primes are too many; the limit is {COUNT_LIMIT}", primes.len())));
    }
    match primes.iter().find(|&&n| !is_prime(n)) {
        None => Ok(primes),
        Some(n @ (0 | 1)) => Err(Error::new(format!("{n} is not a prime; leave it out"))),
        Some(&n) => {
            let factors = factor(n);
            let powers: Vec<String> =
                factors.iter().map(|&(p, e)| if e == 1 { p.to_string() } else { format!("{p}^{e}") }).collect();
            let list: Vec<String> = factors.iter().map(|(p, _)| p.to_string()).collect();
            Err(Error::new(format!("{n} = {} is not a prime; write {} for it", powers.join(" * "), list.join(","))))
        }
    }
}

/// Reads a set of primes such as `2,3,5`, `7 5 3`, `..100` or `2, 10..50`.
///
/// A range stands for all the primes in it, both ends included.
///
/// ```
/// assert_eq!(ellog::parse_primes("11, ..7 3").unwrap(), [2, 3, 5, 7, 11]);
/// assert!(ellog::parse_primes("15").unwrap_err().to_string().contains("3 * 5"));
/// ```
pub fn parse_primes(text: &str) -> Result<Vec<u64>, Error> {
    let mut numbers = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || ",;[]{}()".contains(c)).filter(|word| !word.is_empty()) {
        let number = |digits: &str| {
            digits.parse::<u64>().map_err(|_| {
                Error::new(format!("cannot read {word:?} as a prime below 2^64; write primes as 2,3,5 or ..100"))
            })
        };
        match word.split_once("..") {
            None => numbers.push(number(word)?),
            Some((from, to)) => {
                let (from, to) = (if from.is_empty() { 0 } else { number(from)? }, number(to)?);
                if to < from || to - from > RANGE_LIMIT {
                    return Err(Error::new(format!(
                        "the range {word} must rise, and hold at most {COUNT_LIMIT} primes"
                    )));
                }
                numbers.extend((from..=to).filter(|&n| is_prime(n)));
            }
        }
    }
    checked_set(&numbers)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_multiply_back_and_are_prime() {
        let mut random = fastrand::Rng::with_seed(1);
        for n in (0..300).map(|i| random.u64(1..) >> (i % 60)).chain([1_000_003 * 1_000_003, u64::MAX]) {
            let factors = factor(n.max(1));
            assert_eq!(factors.iter().map(|&(p, e)| p.pow(e)).product::<u64>(), n.max(1));
            assert!(factors.iter().all(|&(p, _)| is_prime(p)));
        }
        for range in [0..5000, 0..5, 0..0, 49..50, 10_000..10_202] {
            assert_eq!(primes_in(range.clone()), range.filter(|&n| is_prime(n.into())).collect::<Vec<_>>());
        }
    }

    #[test]
    fn bad_sets_are_refused() {
        assert!(parse_primes("2,12").unwrap_err().to_string().contains("2^2 * 3"));
        for text in ["1", "-3", "two", "9..3", "..100000", "3..", "3825123056546413051"] {
            assert!(parse_primes(text).is_err(), "{text}");
        }
        assert!(parse_primes(" ").unwrap().is_empty());
    }
}
