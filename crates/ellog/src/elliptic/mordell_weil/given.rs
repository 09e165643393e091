//! Generators that the user supplies.

use std::time::Duration;

use super::{Goal, Group, IndexBound, RankBound, RankProof, Saturator, sources};
use crate::{
    Error, Hypothesis,
    base::{
        budget::{Budget, rough},
        error::Obstacle,
        number::parse_rational,
    },
    elliptic::curve::{Curve, Point},
};

/// The effort for factoring the discriminant, and for the proof apart from removing GRH.
const FACTORING: Duration = Duration::from_millis(500);
const PROOF: Duration = Duration::from_secs(4);
/// With a time-out, the proof may take this part of it.
const TIMEOUT_PART: u32 = 30;
/// Up to this size a descent is always quick, so the proof gets half of the patience.
const SMALL_DISCRIMINANT_BITS: u32 = 64;
/// Points that are assumed to generate must hold all points up to this height, and be saturated at these primes.
const REFUTING_HEIGHT: i64 = 4096;
const REFUTING_PRIMES: [u64; 6] = [2, 3, 5, 7, 11, 13];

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
        self.look_for_more(budget)?;
        let Some(why) = self.prove_given(budget)? else { return Ok(()) };
        if self.rank_lower() == rank && self.span.regulator.overlaps(&regulator) {
            self.bounds =
                vec![RankBound { upper: rank, proof: RankProof::Assumed, hypothesis: Some(Hypothesis::Generators) }];
            self.saturation = None;
            self.given_up = Some(format!("the given points are assumed to generate, since {why}"));
        } else if !self.is_basis() {
            let reason = "the given points do not generate E(Q): the rank is higher, or they are multiples of other \
                points; if the generators listed here are believed, give those with `generators`";
            return Err(Obstacle::Open(reason.into()));
        }
        Ok(())
    }

    /// Proves a basis under hypotheses that the user allows, or says why that was given up.
    fn prove_given(&mut self, budget: &Budget) -> Result<Option<String>, Obstacle> {
        let (factoring, effort) = match self.curve.discriminant.significant_bits() <= SMALL_DISCRIMINANT_BITS {
            true => (Duration::MAX, Duration::MAX),
            false => (FACTORING, self.options.timeout.map_or(PROOF, |timeout| PROOF.max(timeout / TIMEOUT_PART))),
        };
        let effort = effort.min(budget.patience() / 2);
        let Some(prediction) = self.predict(factoring, budget)? else {
            return Ok(Some("the discriminant was not factored".into()));
        };
        let reductions = self.reductions(budget)?.clone();
        let certification = prediction.certification_time(&reductions.minimal.image, self.options.threads);
        let too_long = |step: &str, time| Ok(Some(format!("{step} would take {}", rough(time))));
        if prediction.descent_time() > effort {
            return too_long("a descent", prediction.descent_time());
        } else if !self.options.allows(Hypothesis::Grh) && certification > budget.patience() / 2 {
            return too_long("a descent without GRH", certification);
        }
        if self.span.rank() > 0 {
            let saturation = IndexBound::new(&self.span, &reductions, budget)?.saturation_time(self.span.rank());
            if saturation > effort {
                return too_long("saturating them", saturation);
            }
        }
        match budget.attempt(effort, |budget| self.find_basis(Goal::Basis, budget)) {
            Ok(Some(())) => self.remove_grh(budget)?,
            Ok(None) | Err(Obstacle::Open(_) | Obstacle::Pari(_)) => {
                return Ok(Some("no proof of the rank was found".into()));
            }
            Err(obstacle) => return Err(obstacle),
        }
        let is_allowed = self.assumes().iter().all(|&hypothesis| self.options.allows(hypothesis));
        Ok((!is_allowed).then(|| "the rank is known only under GRH".into()))
    }

    /// Adds the points that a quick search finds. If the span grows, it did not generate E(ℚ).
    pub fn look_for_more(&mut self, budget: &Budget) -> Result<(), Obstacle> {
        self.add_points(&sources::small_points(self.curve, REFUTING_HEIGHT, budget)?, budget)?;
        if self.span.rank() > 0 && self.saturation.is_none() {
            let saturator = Saturator { curve: self.curve, torsion: &self.torsion, budget };
            saturator.saturate_at(&mut self.span, &REFUTING_PRIMES)?;
        }
        Ok(())
    }
}
