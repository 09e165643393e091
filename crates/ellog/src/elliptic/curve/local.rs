//! The minimal model and the reduction at each prime, from Tate's algorithm in PARI.

use rug::{Integer, Rational};

use super::{Change, Curve};
use crate::{
    algebra::integers::prime_from_pari,
    base::{budget::Budget, error::Obstacle},
};

#[derive(Clone, Debug)]
pub(crate) struct BadPrime {
    pub prime: Integer,
    pub conductor_exponent: u32,
    /// PARI's code for the Kodaira symbol.
    kodaira: i64,
    pub tamagawa: u64,
}

impl BadPrime {
    pub fn kodaira_symbol(&self) -> String {
        let star = if self.kodaira < 0 { "*" } else { "" };
        match self.kodaira.abs() {
            1 => format!("I0{star}"),
            code @ 2..=4 => format!("{}{star}", ["II", "III", "IV"][code as usize - 2]),
            code => format!("I{}{star}", code - 4),
        }
    }
}

/// What needs the discriminant factored.
#[derive(Clone, Debug)]
pub(crate) struct Reductions {
    /// To the reduced minimal model.
    pub minimal: Change,
    pub conductor: Integer,
    /// The sign of the functional equation.
    pub root_number: i64,
    pub bad_primes: Vec<BadPrime>,
}

impl Reductions {
    pub fn new(curve: &Curve, budget: &Budget) -> Result<Self, Obstacle> {
        let result = budget.pari(include_str!("gp/reductions.gp"), &[curve.to_pari()])?;
        let [change, conductor, root_number, local] = result.tuple()?;
        let bad_primes = local.items()?.iter().map(|row| {
            let [prime, exponent, kodaira, tamagawa] = row.tuple()?;
            Ok(BadPrime {
                prime: prime_from_pari(prime)?,
                conductor_exponent: exponent.small()?,
                kodaira: kodaira.small()?,
                tamagawa: tamagawa.small()?,
            })
        });
        Ok(Self {
            minimal: Change::from_pari(curve, change)?,
            conductor: conductor.integer()?,
            root_number: root_number.small()?,
            bad_primes: bad_primes.collect::<Result<_, Obstacle>>()?,
        })
    }
}

impl Curve {
    /// The minimal model of the nonsingular curve Y² = X³ − 27c₄X − 54c₆.
    pub fn minimal_with(c4: &Rational, c6: &Rational, budget: &Budget) -> Result<Self, Obstacle> {
        let closure = "(c4, c6) -> ellminimalmodel(ellinit([-27 * c4, -54 * c6]))[1..5]";
        let coefficients = budget.pari(closure, &[c4.into(), c6.into()])?.integers()?;
        let curve = coefficients.try_into().ok().and_then(Self::new);
        curve.ok_or(Obstacle::fault("PARI returned a minimal model that is no elliptic curve"))
    }
}

/// The curve at one prime, good or bad.
pub(crate) struct LocalModel {
    pub prime: u64,
    /// To a model that is minimal at the prime.
    pub minimal: Change,
    /// The index of the points of nonsingular reduction in E(ℚ_p).
    pub tamagawa: u64,
    /// The number of nonsingular points modulo the prime.
    pub smooth_count: Integer,
}

impl LocalModel {
    pub fn at_each(curve: &Curve, primes: &[u64], budget: &Budget) -> Result<Vec<Self>, Obstacle> {
        if primes.is_empty() {
            return Ok(Vec::new());
        }
        let arguments = [curve.to_pari(), ellog_pari::Value::list(primes.iter().copied())];
        let rows = budget.pari(include_str!("gp/local_models.gp"), &arguments)?;
        let rows = Some(rows.items()?).filter(|rows| rows.len() == primes.len()).ok_or(ellog_pari::Error::Shape)?;
        let model = |(row, &prime): (&ellog_pari::Value, &u64)| {
            let [change, tamagawa, count] = row.tuple()?;
            let minimal = Change::from_pari(curve, change)?;
            Ok(Self { prime, minimal, tamagawa: tamagawa.small()?, smooth_count: count.integer()? })
        };
        rows.iter().zip(primes).map(model).collect()
    }
}
