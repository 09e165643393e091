//! Divisors, powers and denominators.

use ellog_pari::Value;
use rug::{Integer, Rational, integer::IsPrime};

use crate::base::{budget::Budget, error::Obstacle, primes};

/// A composite without small factors is factored up to this many digits, which takes some seconds.
const FACTORING_DIGITS: u32 = 65;
/// The bits of a list of divisors. The solutions that come from them take about a hundred times the room.
const LISTED_BITS: usize = 1 << 26;

/// The prime factors of n ≠ 0, with their exponents.
pub(crate) fn prime_factors(n: &Integer, budget: &Budget) -> Result<Vec<(Integer, u32)>, Obstacle> {
    let size = n.clone().abs();
    if let Some(word) = size.to_u64() {
        budget.check()?;
        return Ok(primes::factor(word).into_iter().map(|(prime, exponent)| (prime.into(), exponent)).collect());
    }
    // Beyond a word FLINT may start its quadratic sieve, which nothing can stop, and which writes files.
    budget.report(|| "factoring".into());
    let reply = budget.pari(include_str!("factor.gp"), &[Value::from(&size), FACTORING_DIGITS.into()])?;
    let [is_done, rows] = reply.tuple()?;
    if is_done.small::<u32>()? == 0 {
        let digits = size.to_string().len();
        return Err(Obstacle::Open(format!(
            "the solutions come from the divisors of a number of {digits} digits, which is too hard to factor"
        )));
    }
    let read = |row: &Value| {
        let [prime, exponent] = row.tuple()?;
        Ok((prime_from_pari(prime)?, exponent.small()?))
    };
    let factors: Vec<(Integer, u32)> = rows.items()?.iter().map(read).collect::<Result<_, Obstacle>>()?;
    let product: Integer = factors.iter().map(|(prime, exponent)| power(prime, *exponent)).product();
    if product == size { Ok(factors) } else { Err(Obstacle::fault("the factors of a number do not multiply to it")) }
}

/// A number that PARI gives as a prime. PARI has proved that, but once took a square for one, so GMP tests it again.
pub(crate) fn prime_from_pari(value: &Value) -> Result<Integer, Obstacle> {
    let prime = Some(value.integer()?).filter(|prime| *prime > 1 && prime.is_probably_prime(24) != IsPrime::No);
    prime.ok_or_else(|| Obstacle::fault("PARI's factorisation has a factor that is not prime"))
}

/// Stops before `count` divisors of n are listed, if they are more than `limit` or would fill the memory.
pub(crate) fn check_count(count: usize, n: &Integer, limit: usize) -> Result<(), Obstacle> {
    let limit = limit.min(LISTED_BITS / n.significant_bits().max(1) as usize);
    if count <= limit {
        return Ok(());
    }
    Err(Obstacle::Open(format!(
        "the solutions come from the divisors of a number that has more than {limit}, which is the limit at its size"
    )))
}

/// The positive divisors of n ≠ 0, if `check_count` allows so many.
pub(crate) fn divisors(n: &Integer, limit: usize, budget: &Budget) -> Result<Vec<Integer>, Obstacle> {
    let mut divisors = vec![Integer::from(1)];
    for (prime, exponent) in prime_factors(n, budget)? {
        check_count(divisors.len().saturating_mul(exponent as usize + 1), n, limit)?;
        let powers: Vec<Integer> = (0..=exponent).map(|exponent| power(&prime, exponent)).collect();
        divisors = divisors
            .iter()
            .flat_map(|divisor| powers.iter().map(move |power| Integer::from(divisor * power)))
            .collect();
    }
    Ok(divisors)
}

/// The size of a number other than 0, without these primes.
pub(crate) fn without_primes(number: Integer, primes: &[u64]) -> Integer {
    primes.iter().fold(number.abs(), |rest, &prime| rest.remove_factor(&prime.into()).0)
}

/// The exponent of a prime in a number other than 0.
pub(crate) fn order(number: &Rational, prime: &Integer) -> i64 {
    let [above, below] = [number.numer(), number.denom()].map(|part| i64::from(part.clone().remove_factor(prime).1));
    above - below
}

pub(crate) fn power(base: &Integer, exponent: u32) -> Integer {
    rug::ops::Pow::pow(base.clone(), exponent)
}

/// The n ≥ 0 with baseⁿ = value, for a base above 1.
pub(crate) fn logarithm(value: &Rational, base: &Integer) -> Option<u32> {
    let (rest, exponent) = value.numer().clone().remove_factor(base);
    (rest == 1 && *value.denom() == 1).then_some(exponent)
}

/// (g, e) with gᵉ = n and e as large as can be, for n > 1.
pub(crate) fn smallest_base(n: &Integer) -> (Integer, u32) {
    let exact = |degree: u32| Some((n.clone().root(degree), degree)).filter(|(root, _)| power(root, degree) == *n);
    let degrees = if n.is_perfect_power() { 2..n.significant_bits() } else { 0..0 };
    degrees.rev().find_map(exact).unwrap_or((n.clone(), 1))
}

/// Whether the denominator has no prime outside `primes`.
pub(crate) fn is_integral(value: &Rational, primes: &[u64]) -> bool {
    *value.denom() == 1
        || primes.iter().fold(value.denom().clone(), |rest, &prime| rest.remove_factor(&prime.into()).0) == 1
}

/// Every list that has one entry from each range, the last moving fastest.
pub(crate) fn combinations(ranges: impl IntoIterator<Item = std::ops::Range<u32>>) -> Vec<Vec<u32>> {
    ranges.into_iter().fold(vec![Vec::new()], |lists, range| {
        lists.iter().flat_map(|list| range.clone().map(move |entry| [list, &[entry][..]].concat())).collect()
    })
}
