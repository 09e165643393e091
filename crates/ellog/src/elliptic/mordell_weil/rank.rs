//! Upper bounds for the rank, and removing GRH from them.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Group, three_descent};
use crate::{
    Hypothesis,
    base::{
        budget::{Budget, rough},
        error::Obstacle,
    },
    elliptic::{
        l_series,
        selmer::{Descent, Prediction},
    },
};

/// Where GRH is allowed, it is still removed if that takes less than this.
const CHEAP_CERTIFICATION: Duration = Duration::from_millis(250);
/// The L-series has a fixed cost of about this, which its estimate leaves out.
const L_SERIES_SETUP: Duration = Duration::from_millis(2);
/// A discriminant that resists factoring for this part of the patience has a field that is far out of reach.
const FACTORING_PART: u32 = 20;
const LEAST_FACTORING: Duration = Duration::from_secs(2);
/// The time of a class group is known only to about this factor.
const PREDICTION_SLACK: u32 = 3;

/// Bounds for the rank of the Mordell–Weil group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rank {
    /// The rank is at least this.
    pub lower: u32,
    /// The rank is at most this.
    pub upper: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum RankProof {
    /// PARI's 2-descent with the Cassels pairing, on this curve of the isogeny class. 0 is the curve itself,
    /// on which the listing of quartics may have taken PARI's place.
    TwoDescent { isogeny: u32 },
    /// Descent by the 3-isogeny of a Mordell curve.
    ThreeDescent,
    /// L(E, 1) ≠ 0, so the rank is 0 (Kolyvagin).
    LValue,
    /// The sign is −1 and L′(E, 1) ≠ 0, so the rank is 1 (Gross and Zagier, Kolyvagin).
    LDerivative,
    /// A higher derivative is not 0, which bounds the rank under BSD.
    Bsd,
    /// The given points are assumed to generate.
    Assumed,
}

impl RankProof {
    pub fn describe(self) -> &'static str {
        match self {
            Self::TwoDescent { isogeny: 0 } => "2-descent",
            Self::TwoDescent { .. } => "2-descent on an isogenous curve",
            Self::ThreeDescent => "descent by 3-isogeny",
            Self::LValue => "L(E,1) is not 0 (Kolyvagin)",
            Self::LDerivative => "the sign is -1 and L'(E,1) is not 0 (Gross-Zagier, Kolyvagin)",
            Self::Bsd => "a derivative of L(E,s) at 1 is not 0",
            Self::Assumed => "the given generators",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct RankBound {
    pub upper: u32,
    pub proof: RankProof,
    pub hypothesis: Option<Hypothesis>,
}

impl RankBound {
    pub fn of(descent: &Descent) -> Self {
        let hypothesis = descent.rests_on_grh().then_some(Hypothesis::Grh);
        Self { upper: descent.upper, proof: RankProof::TwoDescent { isogeny: descent.isogeny }, hypothesis }
    }
}

impl Group<'_> {
    /// What a descent would cost. `None` if the discriminant is not factored with this effort.
    pub(super) fn predict(&mut self, effort: Duration, budget: &Budget) -> Result<Option<Prediction>, Obstacle> {
        budget.report(|| "factoring the discriminant".into());
        budget.attempt(effort, |budget| Prediction::new(&self.reductions(budget)?.minimal.image, budget))
    }

    /// The descent on the curve itself. One that is predicted not to finish is not started.
    pub fn first_descent(&mut self, budget: &Budget) -> Result<&Descent, Obstacle> {
        if let Some(failure) = &self.search.failure {
            return Err(failure.clone());
        }
        if self.descents.is_empty() {
            let outcome = self.check_reach(budget).and_then(|()| self.descend(0, budget));
            if let Err(failure @ (Obstacle::Pari(_) | Obstacle::Open(_))) = &outcome {
                self.search.failure = Some(failure.clone());
            }
            outcome?;
        }
        Ok(&self.descents[0])
    }

    fn check_reach(&mut self, budget: &Budget) -> Result<(), Obstacle> {
        let needs_field = self.torsion.points.len() % 2 == 1;
        let effort =
            if needs_field { (budget.patience() / FACTORING_PART).max(LEAST_FACTORING) } else { Duration::MAX };
        let advice = "raise `timeout`, or supply points with `generators`";
        let Some(prediction) = self.predict(effort, budget)? else {
            let digits = self.curve.discriminant.as_abs().to_string().len();
            return Err(Obstacle::Open(format!(
                "a descent is out of reach: the discriminant has {digits} digits, and was not factored; {advice}"
            )));
        };
        if prediction.descent_time() / PREDICTION_SLACK > budget.patience() {
            let digits = prediction.discriminant.as_ref().map_or(0, |field| field.as_abs().to_string().len());
            return Err(Obstacle::Open(format!(
                "a descent is out of reach: its field has a discriminant of {digits} digits, whose class group would \
                 take {}; {advice}",
                rough(prediction.descent_time())
            )));
        }
        budget.report(|| format!("2-descent, {}", rough(prediction.descent_time())));
        Ok(())
    }

    pub(super) fn descend(&mut self, isogeny: u32, budget: &Budget) -> Result<(), Obstacle> {
        if isogeny > 0 {
            budget.report(|| "2-descent on an isogenous curve".into());
        }
        let (descent, points) = Descent::new(self.curve, isogeny, &self.span.points, budget)?;
        self.bounds.push(RankBound::of(&descent));
        // At full rank more points could only lower the index, which saturation does for less.
        let is_short = self.span.rank() < descent.upper;
        self.descents.push(descent);
        if is_short { self.add_points(&points, budget) } else { Ok(()) }
    }

    pub(super) fn descend_by_three(&mut self, budget: &Budget) -> Result<(), Obstacle> {
        if self.bounds.iter().all(|bound| bound.proof != RankProof::ThreeDescent)
            && let Some((upper, points)) = three_descent::descend(self.curve, budget)?
        {
            self.bounds.push(RankBound { upper, proof: RankProof::ThreeDescent, hypothesis: None });
            self.add_points(&points, budget)?;
        }
        Ok(())
    }

    pub(super) fn l_series_time(&mut self, budget: &Budget) -> Result<Duration, Obstacle> {
        Ok(l_series::cost(self.reductions(budget)?, 2, budget))
    }

    fn bound_at_order(&mut self, order: u32, budget: &Budget) -> Result<Option<RankBound>, Obstacle> {
        let value = l_series::nonzero_coefficient(self.reductions(budget)?, order, 0, |_| true, budget)?;
        self.leading = value.map(|value| (order, value));
        let proof = *[RankProof::LValue, RankProof::LDerivative].get(order as usize).unwrap_or(&RankProof::Bsd);
        Ok(self.leading.as_ref().map(|_| RankBound {
            upper: order,
            proof,
            hypothesis: (order >= 2).then_some(Hypothesis::Bsd),
        }))
    }

    /// The bound that one method gives for the rank of the span, with no search for points.
    pub fn bound_by(
        &mut self,
        proof: RankProof,
        certify: bool,
        budget: &Budget,
    ) -> Result<Option<RankBound>, Obstacle> {
        let bound = |upper, hypothesis| RankBound { upper, proof, hypothesis };
        match proof {
            RankProof::TwoDescent { isogeny } if isogeny > 0 && isogeny >= Descent::class_size(self.curve, budget)? => {
                Ok(None)
            }
            RankProof::TwoDescent { isogeny } => {
                self.reductions(budget)?;
                let (mut descent, _) = Descent::new(self.curve, isogeny, &self.span.points, budget)?;
                if certify {
                    descent.certify(self.options.threads, budget)?;
                }
                Ok(Some(RankBound::of(&descent)))
            }
            RankProof::ThreeDescent => {
                Ok(three_descent::descend(self.curve, budget)?.map(|(upper, _)| bound(upper, None)))
            }
            RankProof::LValue | RankProof::LDerivative | RankProof::Bsd => {
                self.bound_at_order(self.span.rank(), budget)
            }
            RankProof::Assumed => Ok(Some(bound(self.span.rank(), Some(Hypothesis::Generators)))),
        }
    }

    /// Looks for the first Taylor coefficient of L that is not 0, up to this order.
    pub(super) fn bound_by_l_series(&mut self, highest: u32, budget: &Budget) -> Result<(), Obstacle> {
        for order in self.span.rank()..=highest {
            if self.leading.is_some() {
                break;
            }
            let bound = self.bound_at_order(order, budget)?;
            self.bounds.extend(bound.filter(|bound| bound.hypothesis.is_none_or(|needed| self.options.allows(needed))));
        }
        Ok(())
    }

    /// How much effort removing GRH is worth.
    fn certification_allowance(&self, budget: &Budget) -> Duration {
        if self.options.allows(Hypothesis::Grh) {
            CHEAP_CERTIFICATION.min(budget.patience())
        } else {
            budget.patience()
        }
    }

    /// Frees the descent at this index of GRH, if that is within reach. If it is not, `given_up` says so.
    pub fn certify_descent(&mut self, index: usize, budget: &Budget) -> Result<(), Obstacle> {
        let (threads, time) = (self.options.threads, self.descents[index].certification_time(self.options.threads));
        let outcome = match time <= self.certification_allowance(budget) {
            false => format!("would take {}", rough(time)),
            true => match budget.attempt(Duration::MAX, |budget| self.descents[index].certify(threads, budget)) {
                Ok(Some(())) => {
                    self.bounds.push(RankBound::of(&self.descents[index]));
                    return Ok(());
                }
                Ok(None) => "did not finish".into(),
                Err(obstacle @ (Obstacle::Pari(_) | Obstacle::Open(_))) => format!("failed ({obstacle})"),
                Err(obstacle) => return Err(obstacle),
            },
        };
        self.search.gave_up_certifying = true;
        if !self.options.allows(Hypothesis::Grh) {
            self.given_up = Some(format!("removing GRH {outcome}; accept GRH with `assume` GRH, or raise `timeout`"));
        }
        Ok(())
    }

    /// Replaces a best bound that rests on GRH by one that does not, in the cheapest way within reach.
    pub(super) fn remove_grh(&mut self, budget: &Budget) -> Result<(), Obstacle> {
        let is_needed = |group: &Self| group.assumes() == [Hypothesis::Grh];
        let upper = self.best_bound().map_or(0, |bound| bound.upper);
        let best = self.descents.iter().enumerate().filter(|(_, descent)| descent.upper == upper);
        let cheapest = best.map(|(index, descent)| (descent.certification_time(self.options.threads), index)).min();
        let Some((time, index)) = cheapest.filter(|_| is_needed(self) && !self.search.gave_up_certifying) else {
            return Ok(());
        };
        let worth = time.min(self.certification_allowance(budget));
        budget.attempt(Duration::MAX, |budget| {
            if three_descent::time(self.curve) < worth {
                self.descend_by_three(budget)?;
            }
            if is_needed(self) && upper <= 1 && self.l_series_time(budget)? + L_SERIES_SETUP < worth {
                self.bound_by_l_series(1, budget)?;
            }
            Ok(())
        })?;
        if is_needed(self) { self.certify_descent(index, budget) } else { Ok(()) }
    }
}
