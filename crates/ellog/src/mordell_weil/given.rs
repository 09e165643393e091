//! Generators that the user supplies.

use std::time::Duration;

use super::{Descent, Goal, Group, RankBound, RankProof, Saturator};
use crate::{
    Error, Hypothesis,
    budget::Budget,
    curve::{Curve, Point},
    error::Obstacle,
    number::parse_rational,
};

/// The time for finding out whether a descent is within reach, and for the proof if it is, not
/// counting the certification of a class group.
const PROBE: Duration = Duration::from_millis(500);
const PROOF: Duration = Duration::from_secs(4);
/// Up to this size a descent is always quick, so the status need not depend on the clock.
const SMALL_DISCRIMINANT_BITS: u32 = 64;

/// Reads points, and checks that they are on the curve.
pub(crate) fn read_points(curve: &Curve, points: &[[String; 2]]) -> Result<Vec<Point>, Error> {
    let read = |(number, [x, y]): (usize, &[String; 2])| {
        let (Some(x), Some(y)) = (parse_rational(x), parse_rational(y)) else {
            return Err(Error::new(format!("generator {number} is not a pair of integers or fractions such as -3/4")));
        };
        Some(Point::Affine { x, y }).filter(|point| curve.contains(point)).ok_or_else(|| {
            let coefficients = curve.coefficients().map(ToString::to_string).join(",");
            Error::new(format!(
                "generator {number} is not on the curve [{coefficients}]; give each as x and y on that model"
            ))
        })
    };
    (1..).zip(points).map(read).collect()
}

impl Group<'_> {
    /// Proves a basis from these points if that is within reach. Otherwise assumes that they
    /// generate, unless they have been seen not to.
    pub(super) fn settle_given(&mut self, given: &[Point], known: &[Point], budget: &Budget) -> Result<(), Obstacle> {
        self.add_points(given, budget)?;
        let (rank, regulator) = (self.span.rank(), self.span.regulator.clone());
        self.add_points(known, budget)?;
        let (probe, time) = match self.curve.discriminant.significant_bits() <= SMALL_DISCRIMINANT_BITS {
            true => (Duration::MAX, Duration::MAX),
            false => (PROBE, self.options.timeout.map_or(PROOF, |timeout| PROOF.max(timeout / 30))),
        };
        let time = time.min(budget.patience() / 2);
        let extra = match budget.attempt(probe, |budget| Descent::field_discriminant(self.curve, budget))? {
            Some(Some(discriminant)) if !self.options.allows(Hypothesis::Grh) => {
                Some(Descent::certification_time(&discriminant) * 3).filter(|&extra| extra < budget.patience() / 2)
            }
            outcome => outcome.map(|_| Duration::ZERO),
        };
        if let Some(time) = extra.map(|extra| time + extra) {
            let proved = self.prove(Goal::Basis, &budget.limited(time)).is_ok();
            if proved && self.assumes().iter().all(|&hypothesis| self.options.allows(hypothesis)) {
                return Ok(());
            }
        }
        let saturator = Saturator { curve: self.curve, torsion: &self.torsion, budget };
        if self.span.rank() > 0 {
            saturator.saturate_at(&mut self.span, &[2, 3, 5, 7, 11, 13])?;
        }
        if self.rank_lower() == rank && self.span.regulator.overlaps(&regulator) {
            self.bounds =
                vec![RankBound { upper: rank, proof: RankProof::Assumed, hypothesis: Some(Hypothesis::Generators) }];
            self.saturation = None;
        } else if !self.is_basis() {
            let reason = "the given points do not generate E(Q): the rank is higher, or they are multiples of other \
                points; if the generators listed here are believed, give those with --generators";
            return Err(Obstacle::Open(reason.into()));
        }
        Ok(())
    }
}
