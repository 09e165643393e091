//! The values of one parameter of a family.

use rug::{Integer, ops::Pow};

/// A larger power would exceed the digits that an equation may have anyway.
const POWER_BITS_LIMIT: u64 = 1 << 20;
const PRIME_RANGE_LIMIT: u32 = 1_000_000;

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    /// The first value of each run of consecutive ones, and its length.
    pub runs: Vec<(Integer, u64)>,
    pub count: u64,
}

impl Parameter {
    /// Reads `k=-10..10`, `k=5`, `k=1,4,10..20`, `k=1..10^3` or `k=primes(3..100)`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let malformed = || format!("cannot read {text:?} as a range of integers; write k=1..100 or k=2,3,10..10^3");
        let (name, list) = text.split_once('=').filter(|(name, _)| !name.trim().is_empty()).ok_or_else(malformed)?;
        let no_primes =
            || format!("in {text:?} write primes(A..B), for a range that holds some and is at most 10^6 long");
        let mut runs = Vec::new();
        for item in list.split(',') {
            if let Some(range) = item.trim().strip_prefix("primes(").and_then(|rest| rest.strip_suffix(')')) {
                runs.extend(Self::of_values(name, &primes(range).ok_or_else(no_primes)?).runs);
                continue;
            }
            let (first, last) = item.split_once("..").unwrap_or((item, item));
            // As in 1..10,000.
            if first.len() > 1 && first.starts_with('0') && !runs.is_empty() {
                return Err(format!("in {text:?} a comma separates values; write numbers without one"));
            }
            let (first, last) = integer(first).zip(integer(last)).ok_or_else(malformed)?;
            if last < first {
                return Err(format!("the range {item} is empty; put the smaller end first"));
            }
            runs.push((first.clone(), (last - first + 1u32).to_u64().unwrap_or(u64::MAX)));
        }
        let count = runs.iter().fold(0, |count: u64, (_, length)| count.saturating_add(*length));
        Ok(Self { name: name.trim().into(), runs, count })
    }

    pub fn of_values(name: &str, values: &[Integer]) -> Self {
        let runs = values.chunk_by(|value, next| Integer::from(next - value) == 1);
        let runs = runs.map(|run| (run[0].clone(), run.len() as u64)).collect();
        Self { name: name.into(), runs, count: values.len() as u64 }
    }

    /// `place` counts from 0, and is below `count`.
    pub fn value(&self, mut place: u64) -> Integer {
        for (first, length) in &self.runs {
            match place.checked_sub(*length) {
                Some(rest) => place = rest,
                None => return Integer::from(first + place),
            }
        }
        unreachable!("the place is below the count")
    }
}

/// The primes in `A..B` or `..B`, if there are any. Above 2⁶⁴ they are probable primes.
fn primes(range: &str) -> Option<Vec<Integer>> {
    let (first, last) = range.split_once("..")?;
    let (first, last) = (if first.trim().is_empty() { 2.into() } else { integer(first)? }, integer(last)?);
    if last.clone() - &first > PRIME_RANGE_LIMIT {
        return None;
    }
    let primes = std::iter::successors(Some((first - 1u32).next_prime()), |prime| Some(prime.clone().next_prime()));
    Some(Vec::from_iter(primes.take_while(|prime| *prime <= last))).filter(|primes| !primes.is_empty())
}

/// Such as `-17`, `10^3`, `2*10**6`, `1e6` or `10^30+5`. A difference needs a power before it, since
/// `1-5` is more likely meant as a range.
fn integer(text: &str) -> Option<Integer> {
    let text = text.trim().replace('−', "-").replace("**", "^").replace(['e', 'E'], "*10^");
    let (sign, size) = text.strip_prefix('-').map_or((1, text.trim_start_matches('+')), |size| (-1, size));
    let (product, offset) = size.split_at(size.find(['+', '-']).unwrap_or(size.len()));
    let offset = match offset.split_at_checked(1) {
        None => Integer::new(),
        Some(_) if !product.contains('^') => return None,
        Some(("+", size)) => natural(size)?,
        Some((_, size)) => -natural(size)?,
    };
    Some(product.split('*').map(power).product::<Option<Integer>>()? * sign + offset)
}

fn power(text: &str) -> Option<Integer> {
    let Some((base, exponent)) = text.split_once('^') else { return natural(text) };
    let (base, exponent) = (natural(base)?, natural(exponent)?.to_u32()?);
    (u64::from(base.significant_bits()) * u64::from(exponent) <= POWER_BITS_LIMIT).then(|| base.pow(exponent))
}

fn natural(text: &str) -> Option<Integer> {
    let text = text.trim();
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_end_may_be_a_power() {
        let cases = [("-17", -17), ("10^3", 1000), ("-10^2", -100), ("2*10**3", 2000), ("3e2", 300), ("-2^4-1", -17)];
        for (text, value) in cases {
            assert_eq!(integer(text), Some(value.into()), "{text}");
        }
        for text in ["", "1-5", "1 0", "10^-1", "1e-3", "1.5e3", "2^3^2", "9^99999999", "--1", "e3"] {
            assert_eq!(integer(text), None, "{text}");
        }
    }
}
