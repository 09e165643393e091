//! Upper bounds for the rank, and removing GRH from them.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Descent, Group, three_descent};
use crate::{Hypothesis, budget::Budget, error::Obstacle, l_series};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum RankProof {
    /// PARI's 2-descent with the Cassels pairing, on this curve of the isogeny class. 0 is the curve itself.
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

impl Descent {
    pub(super) fn bound(&self) -> RankBound {
        let hypothesis = self.uncertified.is_some().then_some(Hypothesis::Grh);
        RankBound { upper: self.upper, proof: RankProof::TwoDescent { isogeny: self.isogeny }, hypothesis }
    }
}

impl Group<'_> {
    pub(super) fn descend(&mut self, isogeny: u32, budget: &Budget) -> Result<(), Obstacle> {
        let (descent, points) = Descent::new(self.curve, isogeny, &self.span.points, budget)?;
        self.bounds.push(descent.bound());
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
        Ok(l_series::cost(self.reductions(budget)?, 2))
    }

    fn bound_at_order(&mut self, order: u32, budget: &Budget) -> Result<Option<RankBound>, Obstacle> {
        self.leading =
            l_series::nonzero_coefficient(self.reductions(budget)?, order, 0, budget)?.map(|value| (order, value));
        let proof = *[RankProof::LValue, RankProof::LDerivative].get(order as usize).unwrap_or(&RankProof::Bsd);
        Ok(self.leading.as_ref().map(|_| RankBound {
            upper: order,
            proof,
            hypothesis: (order >= 2).then_some(Hypothesis::Bsd),
        }))
    }

    /// The bound that one method gives for the rank of the span, with no search for points.
    pub(super) fn bound_by(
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
                let (mut descent, _) = Descent::new(self.curve, isogeny, &self.span.points, budget)?;
                if certify {
                    descent.certify(budget)?;
                }
                Ok(Some(descent.bound()))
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

    /// Replaces a best bound that rests on GRH by one that does not, in the cheapest way within reach.
    pub(super) fn remove_grh(&mut self, budget: &Budget) -> Result<(), Obstacle> {
        let needed = |group: &Self| group.assumes() == [Hypothesis::Grh] && !group.options.allows(Hypothesis::Grh);
        let upper = self.best_bound().map_or(0, |bound| bound.upper);
        let time = |(index, descent): (usize, &Descent)| {
            Some((Descent::certification_time(descent.uncertified.as_ref().filter(|_| descent.upper == upper)?), index))
        };
        let Some((time, index)) = self.descents.iter().enumerate().filter_map(time).min().filter(|_| needed(self))
        else {
            return Ok(());
        };
        let patience = budget.patience();
        budget.attempt(patience, |budget| {
            if time > three_descent::TIME {
                self.descend_by_three(budget)?;
            }
            if needed(self)
                && upper <= 1
                && time > Duration::from_millis(2)
                && self.l_series_time(budget)? < time.min(patience)
            {
                self.bound_by_l_series(1, budget)?;
            }
            if needed(self) && time < 4 * patience {
                self.descents[index].certify(budget)?;
                self.bounds.push(self.descents[index].bound());
            }
            Ok(())
        })?;
        Ok(())
    }
}
