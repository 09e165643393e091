//! Closing the gap between the points that are known and the bound for the rank.

use std::{collections::BTreeMap, time::Duration};

use ellog_arb::Ball;

use super::{
    Goal, Group, PointSource, Quest,
    sources::{self, Classes},
};
use crate::{
    Hypothesis,
    base::{budget::Budget, error::Obstacle, number::decimal},
    elliptic::{l_series, selmer::Descent},
};

/// Each source gets this effort in the first round, and `GROWTH` times as much in each later one.
const FIRST_EFFORT: Duration = Duration::from_millis(2);
const GROWTH: u32 = 4;
/// Where only the L-series can help, it is summed when it costs this many times the effort of a round.
const URGENCY: u32 = 50;
/// Without a descent, the L-series is tried up to this order under BSD.
const HIGHEST_ORDER: u32 = 4;
/// A generator that is predicted beyond every source gets this part of the patience, in case Sha makes it smaller.
const HOPELESS_PART: u32 = 32;

/// The state of the search, which a later call goes on from.
pub(super) struct Search<'a> {
    pub sources: Vec<Box<dyn PointSource + 'a>>,
    classes: BTreeMap<usize, Classes>,
    effort: Duration,
    is_hopeless: bool,
    tried_isogenies: bool,
    tried_l_series: bool,
    pub gave_up_certifying: bool,
    /// Whether the listing alone has proved the rank, once that has been tried.
    pub is_listed: Option<bool>,
    /// Why the first descent failed, if it did.
    pub failure: Option<Obstacle>,
}

impl Search<'_> {
    pub fn new() -> Self {
        Self {
            sources: sources::standard(),
            classes: BTreeMap::new(),
            effort: FIRST_EFFORT,
            is_hopeless: false,
            tried_isogenies: false,
            tried_l_series: false,
            gave_up_certifying: false,
            is_listed: None,
            failure: None,
        }
    }
}

impl Group<'_> {
    fn reached(&self, goal: Goal) -> bool {
        let lower = if goal == Goal::Rank { self.rank_lower() } else { self.span.rank() };
        self.best_bound().is_some_and(|bound| bound.upper <= lower)
    }

    /// Descends, and then asks each source in turn, in rounds of growing effort.
    pub(super) fn close_gap(&mut self, goal: Goal, budget: &Budget) -> Result<(), Obstacle> {
        if self.descend_by_listing(budget)? && self.reached(goal) {
            return Ok(());
        }
        match self.first_descent(budget) {
            // The L-series may still bound the rank.
            Err(Obstacle::Pari(_)) => {}
            outcome => drop(outcome?),
        }
        let effort = if let Goal::BasisWithin(effort) = goal { effort } else { Duration::MAX };
        if !self.reached(goal) && !effort.is_zero() {
            budget.attempt(effort, |budget| self.rounds(goal, budget))?;
        }
        match (self.reached(goal), &self.search.failure) {
            (true, _) => Ok(()),
            (false, Some(failure)) if self.bounds.is_empty() => Err(failure.clone()),
            (false, _) => Err(Obstacle::Open(self.what_is_missing(budget))),
        }
    }

    fn rounds(&mut self, goal: Goal, budget: &Budget) -> Result<(), Obstacle> {
        if !self.descents.is_empty() && !std::mem::replace(&mut self.search.tried_isogenies, true) {
            for isogeny in 1..Descent::class_size(self.curve, budget)? {
                if !self.reached(goal) {
                    passing_over_pari(self.descend(isogeny, budget))?;
                }
            }
        }
        while !self.reached(goal) {
            // The last round may use all that is left.
            let is_last = self.search.effort >= budget.patience();
            self.round(goal, budget)?;
            if is_last || self.is_beyond_reach(goal, budget)? {
                break;
            }
            self.search.effort *= GROWTH;
        }
        Ok(())
    }

    fn round(&mut self, goal: Goal, budget: &Budget) -> Result<(), Obstacle> {
        let effort = self.search.effort;
        let upper = self.best_bound().map_or(HIGHEST_ORDER, |bound| bound.upper);
        // Only the L-series can close an even gap, or settle a rank without its generator.
        let urgency = if upper >= self.span.rank() + 2 || goal == Goal::Rank { URGENCY } else { 1 };
        let highest = if self.options.allows(Hypothesis::Bsd) { upper } else { 1 };
        let can_help = !self.search.tried_l_series && self.span.rank() <= highest;
        if can_help && self.l_series_time(budget)? < (effort * urgency).min(budget.patience()) {
            self.search.tried_l_series = true;
            self.bound_by_l_series(highest, budget)?;
        }
        if effort > FIRST_EFFORT && !self.reached(goal) {
            passing_over_pari(self.descend_by_three(budget))?;
        }
        for index in 0..self.search.sources.len() {
            // A source that has raised the rank may do so again with the same effort.
            let mut rank = None;
            while !self.reached(goal) && rank.replace(self.span.rank()) != Some(self.span.rank()) {
                let points = self.ask(index, budget, |source, quest| source.search(quest, effort, budget));
                self.add_points(&passing_over_pari(points)?, budget)?;
            }
        }
        Ok(())
    }

    /// Whether the search has gone far enough for a generator that no source is predicted to find.
    fn is_beyond_reach(&mut self, goal: Goal, budget: &Budget) -> Result<bool, Obstacle> {
        let (patience, mut reach) = (budget.patience(), 0f64);
        let is_long = !self.reached(goal) && self.search.effort >= patience / HOPELESS_PART;
        let Some(height) = is_long.then(|| self.predicted_height(budget)).flatten() else { return Ok(false) };
        for index in 0..self.search.sources.len() {
            reach = reach.max(self.ask(index, budget, |source, quest| source.reach(quest, patience, budget))?);
        }
        self.search.is_hopeless = height.to_f64() > reach;
        Ok(self.search.is_hopeless)
    }

    /// Puts a question to one source, with what is known now.
    fn ask<T>(
        &mut self,
        source: usize,
        budget: &Budget,
        question: impl FnOnce(&mut dyn PointSource, &mut Quest) -> Result<T, Obstacle>,
    ) -> Result<T, Obstacle> {
        let reductions = self.reductions(budget)?.clone();
        let mut quest = Quest {
            predicted_height: self.predicted_height(budget).map(|height| height.to_f64()),
            rank_lower: self.rank_lower(),
            curve: self.curve,
            reductions: &reductions,
            span: &self.span,
            descents: &self.descents,
            classes: &mut self.search.classes,
            threads: self.options.threads,
        };
        question(self.search.sources[source].as_mut(), &mut quest)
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
        let beyond =
            if self.search.is_hopeless { ", which is beyond 4-descent and Heegner points in this time" } else { "" };
        let bsd = upper >= lower + 2 && !self.options.allows(Hypothesis::Bsd);
        let bsd = if bsd { ", or try `assume` BSD to bound the rank by the L-series" } else { "" };
        format!("{rank}{height}{beyond}; search longer with `timeout`, or supply points with `generators`{bsd}")
    }
}

/// An error inside PARI ends one way of searching, not the search. A fault ends everything.
fn passing_over_pari<T: Default>(outcome: Result<T, Obstacle>) -> Result<T, Obstacle> {
    match outcome {
        Err(Obstacle::Pari(_)) => Ok(T::default()),
        outcome => outcome,
    }
}
