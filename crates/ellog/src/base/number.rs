//! Numbers as they are written in answers and certificates.

use std::fmt;

use ellog_arb::Ball;
use rug::{Integer, Rational};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::base::error::Obstacle;

/// Numbers that are read from outside may have this many characters.
const LENGTH_LIMIT: usize = 1_000_000;

/// Reads `-12` or `3/4`.
pub(crate) fn parse_rational(text: &str) -> Option<Rational> {
    let plain = text.len() <= LENGTH_LIMIT && text.trim().bytes().all(|byte| b"0123456789+-/".contains(&byte));
    plain.then(|| text.trim().parse().ok()).flatten()
}

/// The midpoint of `ball`, rounded to `places` decimals.
pub(crate) fn decimal(ball: &Ball, places: u32) -> String {
    let scaled = ball * &Integer::from(Integer::u_pow_u(10, places));
    scaled.nearest_integer().map_or("?".into(), |digits| with_point(&digits, places as usize))
}

/// A positive number to two digits, such as `4.5e41`.
pub(crate) fn scientific(ball: &Ball) -> String {
    let logarithm = (ball.ln() / Ball::from_i64(10, 64).ln()).to_f64();
    let exponent = (logarithm - 0.995f64.log10()).floor();
    format!("{:.1}e{exponent}", 10f64.powf(logarithm - exponent))
}

fn with_point(digits: &Integer, places: usize) -> String {
    let text = format!("{:0>width$}", digits.clone().abs().to_string(), width = places + 1);
    let (whole, fraction) = text.split_at(text.len() - places);
    format!("{}{whole}{}{fraction}", if *digits < 0 { "-" } else { "" }, if places > 0 { "." } else { "" })
}

/// An integer that JSON holds as a string.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Big(pub Integer);

/// An exact bound on the canonical height, with two decimals.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct HeightBound {
    hundredths: Integer,
}

impl HeightBound {
    /// A bound that is not negative, and above all of `ball` with room to spare, so that another
    /// machine's rounding does not undo it.
    pub fn above(ball: &Ball) -> Result<Self, Obstacle> {
        let hundredths = (ball * 100).ceil_upper().ok_or(Obstacle::Precision)?.max(Integer::new());
        Ok(Self { hundredths: Integer::from(&hundredths >> 30) + hundredths + 1 })
    }

    pub fn ball(&self) -> Ball {
        Ball::from_integer(&self.hundredths, 64) / 100
    }

    /// An integer that is at least 2^`bits` times this bound, and positive.
    pub fn scaled_upper(&self, bits: u32) -> Integer {
        (self.hundredths.clone() << bits) / 100 + 1
    }

    /// For people: in full if it is short, and else rounded up to three digits, as `4.52e85`.
    pub fn short(&self) -> String {
        let digits = self.hundredths.to_string();
        match digits.get(..3).filter(|_| digits.len() > 8).and_then(|head| head.parse::<u32>().ok()) {
            Some(999) => format!("1.00e{}", digits.len() - 2),
            Some(head) => format!("{}e{}", with_point(&(head + 1).into(), 2), digits.len() - 3),
            None => self.to_string(),
        }
    }
}

impl fmt::Display for HeightBound {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&with_point(&self.hundredths, 2))
    }
}

fn parse_integer<E: de::Error>(text: &str) -> Result<Integer, E> {
    let number = parse_rational(text).filter(|number| *number.denom() == 1);
    number.map(|number| number.into_numer_denom().0).ok_or_else(|| E::custom("a number is malformed or too long"))
}

impl Serialize for Big {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Big {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse_integer(&String::deserialize(deserializer)?).map(Self)
    }
}

impl Serialize for HeightBound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for HeightBound {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        if fraction.len() > 2 || whole.contains('-') {
            return Err(de::Error::custom(
                "a height bound must be a decimal with at most two places, and not negative",
            ));
        }
        parse_integer(&format!("{whole}{fraction:0<2}")).map(|hundredths| Self { hundredths })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_round_up_and_survive_json() {
        let bound = HeightBound::above(&Ball::pi(64)).unwrap();
        assert_eq!(serde_json::to_string(&bound).unwrap(), "\"3.16\"");
        assert_eq!(serde_json::from_str::<HeightBound>("\"3.16\"").unwrap(), bound);
        assert_eq!(HeightBound::above(&(Ball::pi(64) * 1_000_000_000)).unwrap().short(), "3.15e9");
        assert_eq!(decimal(&(Ball::pi(64) / -100), 3), "-0.031");
        assert!(parse_rational("1/0").is_none() && parse_rational("1 2").is_none());
    }
}
