//! Closing the gap between the points that are known and the bound for the rank.

use std::{ops::ControlFlow, time::Duration};

use ellog_arb::Ball;
use rug::Rational;

use super::{Descent, Goal, Group, descent::Covering};
use crate::{Hypothesis, budget::Budget, error::Obstacle, l_series, number::decimal, point_sieve};

/// Beyond this conductor a Heegner point takes far longer than a search.
const HEEGNER_CONDUCTOR_LIMIT: u64 = 2_000_000_000;

/// What the rounds of the search have done so far.
#[derive(Default)]
struct Rounds {
    /// For each descent, its coverings that have given no point yet, and whether it had only one.
    coverings: Vec<(Vec<Covering>, bool)>,
    tried_l_series: bool,
}

impl Group<'_> {
    fn reached(&self, goal: Goal) -> bool {
        let lower = if goal == Goal::Rank { self.rank_lower() } else { self.span.rank() };
        self.best_bound().is_some_and(|bound| bound.upper <= lower)
    }

    /// Descends, and then tries each method in turn, with four times the effort in each round.
    pub(super) fn close_gap(&mut self, goal: Goal, budget: &Budget) -> Result<(), Obstacle> {
        let failure = match self.descents.is_empty().then(|| self.descend(0, budget)) {
            Some(Err(obstacle @ (Obstacle::Pari(_) | Obstacle::Open(_)))) => Some(obstacle),
            outcome => outcome.transpose().map(|_| None)?,
        };
        if !self.reached(goal) && goal != Goal::EasyBasis {
            budget.attempt(budget.patience(), |budget| {
                if !std::mem::replace(&mut self.tried_isogenies, true) {
                    for isogeny in 1..Descent::class_size(self.curve, budget)? {
                        if !self.reached(goal) {
                            passing_over_pari(self.descend(isogeny, budget))?;
                        }
                    }
                }
                let mut rounds = Rounds::default();
                for round in 0..20 {
                    self.round(goal, round, &mut rounds, budget)?;
                }
                Ok(())
            })?;
        }
        match self.reached(goal) {
            true => Ok(()),
            false if self.bounds.is_empty() => Err(failure.unwrap_or(Obstacle::Precision)),
            false => Err(Obstacle::Open(self.what_is_missing(budget))),
        }
    }

    fn round(&mut self, goal: Goal, round: u32, rounds: &mut Rounds, budget: &Budget) -> Result<(), Obstacle> {
        if self.reached(goal) {
            return Ok(());
        }
        let slice = Duration::from_millis(2) * 4u32.saturating_pow(round);
        let (found, upper) = (self.span.rank(), self.best_bound().map_or(4, |bound| bound.upper));
        // Only the L-series can close an even gap, or settle a rank without its generator.
        let urgency = if upper >= found + 2 || goal == Goal::Rank { 50 } else { 1 };
        if !rounds.tried_l_series && self.l_series_time(budget)? < (slice * urgency).min(budget.patience()) {
            let under_bsd = self.options.allows(Hypothesis::Bsd);
            rounds.tried_l_series = true;
            self.bound_by_l_series(if under_bsd { upper } else { 1 }, budget)?;
        }
        if round == 1 && !self.reached(goal) {
            passing_over_pari(self.descend_by_three(budget))?;
        }
        if round < 4 && !self.reached(goal) {
            self.sieve_curve(1 << (10 + 2 * round), budget)?;
        }
        if let Some(model) = self.model.filter(|_| !self.reached(goal)) {
            self.add_points(&model.far_points(2048 << round, budget)?, budget)?;
        }
        for index in 0..self.descents.len() {
            if !self.reached(goal) {
                passing_over_pari(self.search_coverings(index, round, rounds, slice, budget))?;
            }
        }
        let wants_heegner = !self.reached(goal) && self.span.rank() == 0 && self.rank_lower() == 1 && round >= 3;
        if wants_heegner && self.reductions(budget)?.conductor < HEEGNER_CONDUCTOR_LIMIT && !self.descents.is_empty() {
            let attempt = budget.attempt(slice * 2, |budget| self.descents[0].heegner_point(self.curve, budget));
            passing_over_pari(attempt.and_then(|points| self.add_points(&points.unwrap_or_default(), budget)))?;
        }
        Ok(())
    }

    /// The points of the minimal model with x = a/d² and |a|, d² ≤ `height`.
    ///
    /// Where BSD bounds the height of the missing generator, the search goes little beyond that
    /// (Manin). The bound only steers.
    fn sieve_curve(&mut self, height: i64, budget: &Budget) -> Result<(), Obstacle> {
        let minimal = self.reductions(budget)?.minimal.clone();
        let limit =
            self.predicted_height(budget).map(|predicted| (predicted + minimal.image.log_size()).exp().to_f64());
        let (height, mut points) = (limit.map_or(height, |limit| (limit as i64).clamp(1, height)), Vec::new());
        let denominators = (1..=height.isqrt()).map(|d| d * d);
        point_sieve::search(&minimal.image.cubic(), -height..=height, denominators, budget, &mut |a, b| {
            points.extend(minimal.image.lift(&Rational::from((a, b))).map(|point| minimal.backward(&point)));
            if points.len() < 200 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        self.add_points(&points, budget)
    }

    fn search_coverings(
        &mut self,
        index: usize,
        round: u32,
        rounds: &mut Rounds,
        slice: Duration,
        budget: &Budget,
    ) -> Result<(), Obstacle> {
        while rounds.coverings.len() <= index {
            let coverings = self.descents[rounds.coverings.len()].coverings(budget);
            let single = coverings.as_ref().is_ok_and(|coverings| coverings.len() == 1);
            rounds.coverings.push((coverings.unwrap_or_default(), single));
        }
        let (descent, (coverings, single)) = (&self.descents[index], &mut rounds.coverings[index]);
        let (height, mut points) = (4096 << round, Vec::new());
        budget.report(|| format!("looking for a generator on 2-coverings, to height {height}"));
        // With several coverings the wanted one may be any combination, and PARI tries those.
        if !*single {
            let effort = 1.6f64.powi(round as i32).round() as u32;
            points =
                budget.attempt(slice * 10, |budget| descent.points(self.curve, effort, budget))?.unwrap_or_default();
        }
        if points.len() as u32 <= self.span.rank() {
            let height = height / (coverings.len() as i64).max(1);
            for covering in std::mem::take(coverings) {
                match descent.search(self.curve, &covering, height, budget)? {
                    Some(point) => points.push(point),
                    None => coverings.push(covering),
                }
            }
        }
        self.add_points(&points, budget)
    }

    /// If one generator is missing, its height over the span by BSD with trivial Sha.
    fn predicted_height(&mut self, budget: &Budget) -> Option<Ball> {
        let (_, leading) = self.leading.clone().filter(|(order, _)| *order == self.span.rank() + 1)?;
        let reductions = self.reductions(budget).ok()?.clone();
        Some(l_series::regulator_times_sha(&leading, &reductions, &self.torsion, budget).ok()? / &self.span.regulator)
    }

    fn what_is_missing(&mut self, budget: &Budget) -> String {
        let (found, lower) = (self.span.rank(), self.rank_lower());
        let upper = self.best_bound().map_or(lower, |bound| bound.upper);
        let count = match found {
            0 => "no point of infinite order was found".into(),
            1 => "only 1 independent point was found".into(),
            _ => format!("only {found} independent points were found"),
        };
        let rank = match lower == upper {
            true => format!("the rank is proved to be {upper}, but {count}"),
            false => format!("the rank is between {lower} and {upper}, and {count}"),
        };
        let height = self.predicted_height(budget).map_or(String::new(), |height| {
            format!("; BSD predicts a generator of height about {}, or less if Sha is not trivial", decimal(&height, 0))
        });
        let bsd = upper >= lower + 2 && !self.options.allows(Hypothesis::Bsd);
        let bsd = if bsd { ", or try --assume BSD to bound the rank by the L-series" } else { "" };
        format!("{rank}{height}; search longer with --timeout, or supply points with --generators{bsd}")
    }
}

/// A failure inside PARI ends one way of searching, not the search.
fn passing_over_pari(outcome: Result<(), Obstacle>) -> Result<(), Obstacle> {
    match outcome {
        Err(Obstacle::Pari(_) | Obstacle::Open(_)) => Ok(()),
        outcome => outcome,
    }
}
