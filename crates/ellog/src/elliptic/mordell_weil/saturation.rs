//! Enlarging a span until no prime divides its index in E(ℚ), and proving that.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Span, characters::Characters, index::IndexBound};
use crate::{
    base::{
        budget::{Budget, rough},
        error::Obstacle,
        primes::factor,
    },
    elliptic::curve::{Curve, Point, Reductions, Torsion},
};

/// Beyond this bound the auxiliary primes would not fit 32 bits.
pub(crate) const INDEX_LIMIT: u64 = 1 << 22;
/// A bound above this often comes from a small prime in the index, so those are tried first.
const SUSPICIOUS_BOUND: u64 = 1000;
/// A kernel that survives this many bits' worth of characters is probably a point to divide.
const SUSPICION_BITS: f64 = 14.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SaturationRecord {
    /// A prime that divides the index is at most this, or divides the order of a component group.
    pub index_bound: u64,
    pub primes: Vec<SaturatedPrime>,
    /// For people: how the bound was found. Not part of a certificate.
    #[serde(skip)]
    pub notes: Option<IndexBound>,
}

/// No combination is divisible by `prime`, as reduction modulo the `witnesses` shows.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SaturatedPrime {
    pub prime: u64,
    pub witnesses: Vec<u32>,
}

/// A curve with its torsion.
#[derive(Clone, Copy)]
pub(crate) struct Saturator<'a> {
    pub curve: &'a Curve,
    pub torsion: &'a Torsion,
    pub budget: &'a Budget,
}

impl Saturator<'_> {
    /// Makes `span` all of E(ℚ) ∩ ℚ·span.
    pub fn saturate(&self, span: &mut Span, reductions: &Reductions) -> Result<SaturationRecord, Obstacle> {
        loop {
            let bound = IndexBound::new(span, reductions, self.budget)?;
            if bound.upper > SUSPICIOUS_BOUND && self.saturate_at(span, &[2, 3, 5, 7])? {
                continue;
            }
            let time = bound.saturation_time(span.rank());
            if bound.upper > INDEX_LIMIT || time / 2 > self.budget.patience() {
                return Err(Obstacle::Open(format!(
                    "the index of the points is only known to be at most {}, and ruling that out would take {}",
                    bound.upper,
                    rough(time)
                )));
            }
            self.budget.report(|| format!("saturating at the primes up to {}, {}", bound.upper, rough(time)));
            if let Some(primes) = self.witnesses(span, &bound.suspects(bound.upper as u32))? {
                return Ok(SaturationRecord { index_bound: bound.upper, primes, notes: Some(bound) });
            }
        }
    }

    /// Saturates at these primes only. Whether the span grew.
    pub fn saturate_at(&self, span: &mut Span, primes: &[u64]) -> Result<bool, Obstacle> {
        let mut grew = false;
        while self.witnesses(span, primes)?.is_none() {
            grew = true;
        }
        Ok(grew)
    }

    fn characters(&self, span: &Span, prime: u64) -> Characters {
        let torsion = self.torsion.factors.iter().filter(|(_, order)| u64::from(*order).is_multiple_of(prime));
        Characters::new(prime, torsion.map(|(point, _)| point).chain(&span.points).cloned().collect())
    }

    /// The witnesses for each prime, or `None` after enlarging the span.
    fn witnesses(&self, span: &mut Span, primes: &[u64]) -> Result<Option<Vec<SaturatedPrime>>, Obstacle> {
        let mut open: BTreeMap<u64, _> = primes.iter().map(|&p| (p, (self.characters(span, p), 0.0))).collect();
        let mut witnesses: BTreeMap<u64, Vec<u32>> = BTreeMap::new();
        let (mut start, mut failures) = (3u32, 0);
        while !open.is_empty() {
            let end = start.checked_add(start.clamp(100, 1 << 16)).filter(|_| failures < 20);
            let end = end.ok_or(Obstacle::Open("the saturation of the points was not decided".into()))?;
            for (auxiliary, trace) in self.curve.traces(start..end, self.budget)? {
                if self.curve.discriminant.is_divisible_u(auxiliary) || open.is_empty() {
                    continue;
                }
                self.budget.check()?;
                let order = (i64::from(auxiliary) + 1 - trace) as u64;
                for (prime, _) in factor(order) {
                    let Some((characters, suspicion)) = open.get_mut(&prime) else { continue };
                    match characters.add(self.curve, auxiliary, order) {
                        None => continue,
                        Some(false) => *suspicion += (prime as f64).log2(),
                        Some(true) => {
                            witnesses.entry(prime).or_default().push(auxiliary);
                            *suspicion = 0.0;
                        }
                    }
                    if characters.is_full() {
                        open.remove(&prime);
                    } else if *suspicion > SUSPICION_BITS + 3.0 * (prime as f64).log2() {
                        *suspicion *= -4.0;
                        if let Some(quotient) = self.divide(characters, prime)? {
                            *span = span.with(&[quotient], self.curve, self.torsion, self.budget)?;
                            return Ok(None);
                        }
                        failures += 1;
                    }
                }
            }
            start = end;
        }
        Ok(Some(witnesses.into_iter().map(|(prime, witnesses)| SaturatedPrime { prime, witnesses }).collect()))
    }

    /// A point whose multiple by `prime` is in the kernel of the characters, if one is found.
    ///
    /// Each real quotient is computed from the logarithm, and its x is rounded to a fraction. PARI's
    /// own `ellisdivisible` is not used, since in 2.15 it can run for ever (on y² = x³ + 6508 at 3).
    fn divide(&self, characters: &Characters, prime: u64) -> Result<Option<Point>, Obstacle> {
        for coefficients in characters.kernel() {
            let point = self.curve.combine(characters.points(), &coefficients);
            if self.torsion.points.contains(&point) {
                continue;
            }
            let size =
                self.curve.height(&point, 1, self.budget)? / prime.pow(2) as i64 + self.curve.height_defect_upper();
            let bits = (size.to_f64() / 2f64.ln()) as u64 + 2;
            let arguments = [self.curve.to_pari(), point.to_pari(), prime.into(), bits.into()];
            let quotient = self.budget.pari(include_str!("gp/divide.gp"), &arguments)?;
            let quotient = self.curve.point_from_pari(&quotient)?;
            if self.curve.multiply(&quotient, prime as i64) == point {
                return Ok(Some(quotient));
            }
        }
        Ok(None)
    }

    /// Whether reduction modulo the witnesses shows that no combination is divisible by the prime. An error names
    /// a number that is no witness.
    pub fn is_shown(&self, span: &Span, entry: &SaturatedPrime) -> Result<Result<bool, u32>, Obstacle> {
        let mut characters = self.characters(span, entry.prime);
        for &auxiliary in &entry.witnesses {
            let is_good = auxiliary > 2 && !self.curve.discriminant.is_divisible_u(auxiliary);
            let traces = self.curve.traces(auxiliary..auxiliary.saturating_add(1), self.budget)?;
            let order = traces.first().filter(|_| is_good).map(|(_, trace)| (i64::from(auxiliary) + 1 - trace) as u64);
            if order.and_then(|order| characters.add(self.curve, auxiliary, order)).is_none() {
                return Ok(Err(auxiliary));
            }
        }
        Ok(Ok(characters.is_full()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples::{curve, point};

    #[test]
    fn every_component_prime_is_saturated_whatever_the_bound() {
        // The Tamagawa numbers are 11, 2, 7, 5 and 3.
        let (budget, curve) = (Budget::default(), curve([1, 1, 1, -125_615, 61_201_397]));
        let span = Span::exactly(&curve, vec![point(7107, 594_946)], &budget).unwrap().unwrap();
        let bound = IndexBound::new(&span, &Reductions::new(&curve, &budget).unwrap(), &budget).unwrap();
        assert_eq!(bound.suspects(1), [2, 3, 5, 7, 11]);
        assert_eq!(bound.suspects(6), [2, 3, 5, 7, 11]);
        assert_eq!(bound.suspects(13), [2, 3, 5, 7, 11, 13]);
    }

    #[test]
    fn multiples_of_generators_are_divided_again() {
        let budget = Budget::default();
        let cases = [
            ([0, 0, 1, -1, 0], &[(0, 0)][..]),
            ([0, 1, 0, -40, 84], &[(2, 4)]),
            ([0, 0, 0, -25, 0], &[(-4, 6)]),
            // Tamagawa numbers 11, 2, 7, 5 and 3.
            ([1, 1, 1, -125_615, 61_201_397], &[(7107, 594_946)]),
            ([0, 0, 0, 0, 9], &[(-2, 1)]),
            ([0, 0, 1, -7, 6], &[(0, 2), (1, 0), (2, 0)]),
        ];
        for (coefficients, basis) in cases {
            let (curve, basis) = (curve(coefficients), basis.iter().map(|&(x, y)| point(x, y)).collect::<Vec<_>>());
            assert!(basis.iter().all(|point| curve.contains(point)));
            let (torsion, reductions) =
                (Torsion::new(&curve, &budget).unwrap(), Reductions::new(&curve, &budget).unwrap());
            let saturator = Saturator { curve: &curve, torsion: &torsion, budget: &budget };
            let whole = Span::exactly(&curve, basis.clone(), &budget).unwrap().unwrap();
            for multiplier in [1, 2, 3, 12, 13, 101] {
                let mut points = basis.clone();
                let rest = curve.combine(&basis[1..], &[1, -2]);
                points[0] = curve
                    .add(&curve.multiply(&basis[0], multiplier), &curve.add(&rest, torsion.points.last().unwrap()));
                let mut span = Span::exactly(&curve, points, &budget).unwrap().unwrap();
                let given = span.clone();
                let record = saturator.saturate(&mut span, &reductions).unwrap();
                assert!(span.regulator.overlaps(&whole.regulator), "{coefficients:?} {multiplier}");
                let is_saturated = |span: &Span| {
                    let is_shown = |entry| saturator.is_shown(span, entry) == Ok(Ok(true));
                    let bound = IndexBound::new(span, &reductions, &budget).unwrap();
                    bound.upper <= record.index_bound && record.primes.iter().all(is_shown)
                };
                assert!(is_saturated(&span) && (multiplier == 1 || !is_saturated(&given)));
            }
        }
    }
}
