//! The Mordell–Weil group: its rank, a saturated basis, and what proves them.

mod characters;
mod given;
mod index;
mod listed_descent;
mod rank;
mod record;
mod saturation;
mod search;
mod sha;
mod sources;
mod span;
mod three_descent;

use std::time::Duration;

use ellog_arb::Ball;
pub(crate) use given::read_points;
pub(crate) use index::IndexBound;
pub use rank::Rank;
pub(crate) use rank::{RankBound, RankProof};
pub(crate) use record::{GroupRecord, write_point};
pub(crate) use saturation::{INDEX_LIMIT, SaturationRecord, Saturator};
use search::Search;
pub(crate) use sources::{PointSource, Quest};
pub(crate) use span::Span;

use crate::{
    Hypothesis, Options,
    base::{budget::Budget, error::Obstacle},
    elliptic::{
        curve::{Curve, Point, Reductions, Torsion},
        selmer::Descent,
    },
};

/// How much to find out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// A basis, if the first descent and a search of this effort give one.
    BasisWithin(Duration),
    /// The rank, and a basis if that comes with it.
    Rank,
    Basis,
}

/// What is known of E(ℚ). It only grows, so it is of use also after a step has failed.
pub(crate) struct Group<'a> {
    pub curve: &'a Curve,
    options: &'a Options,
    pub torsion: Torsion,
    pub span: Span,
    /// Every upper bound for the rank that has been found.
    pub bounds: Vec<RankBound>,
    /// The proof that `span` has index 1 in its saturation.
    pub saturation: Option<SaturationRecord>,
    /// The order and the value of a Taylor coefficient of L at 1 that is not 0.
    pub leading: Option<(u32, Ball)>,
    /// Why a proof with fewer hypotheses was given up, if one was.
    pub given_up: Option<String>,
    reductions: Option<Reductions>,
    /// The descent on the curve itself comes first.
    descents: Vec<Descent>,
    search: Search<'a>,
}

impl<'a> Group<'a> {
    pub fn new(curve: &'a Curve, options: &'a Options, budget: &Budget) -> Result<Self, Obstacle> {
        Ok(Self {
            curve,
            options,
            torsion: Torsion::new(curve, budget)?,
            span: Span::default(),
            bounds: Vec::new(),
            saturation: None,
            leading: None,
            given_up: None,
            reductions: None,
            descents: Vec::new(),
            search: Search::new(),
        })
    }

    /// This group, also looking for points in this way.
    pub fn with_source(mut self, source: impl PointSource + 'a) -> Self {
        self.search.sources.push(Box::new(source));
        self
    }

    pub fn reductions(&mut self, budget: &Budget) -> Result<&Reductions, Obstacle> {
        let reductions = self.reductions.take().map_or_else(|| Reductions::new(self.curve, budget), Ok)?;
        Ok(self.reductions.insert(reductions))
    }

    pub fn add_points(&mut self, points: &[Point], budget: &Budget) -> Result<(), Obstacle> {
        // A saturated span gains nothing from points in its rational span.
        let span = self.span.with(points, self.curve, &self.torsion, budget)?;
        if self.saturation.is_none() || span.rank() > self.span.rank() {
            (self.span, self.saturation) = (span, None);
        }
        Ok(())
    }

    /// The least upper bound and, among equal ones, the one that assumes least.
    pub fn best_bound(&self) -> Option<&RankBound> {
        let doubt =
            |bound: &RankBound| bound.hypothesis.map(|hypothesis| (!self.options.allows(hypothesis), hypothesis));
        self.bounds.iter().min_by_key(|bound| (bound.upper, doubt(bound)))
    }

    /// L′(E, 1) ≠ 0 proves rank 1 without a point (Gross and Zagier).
    pub fn rank_lower(&self) -> u32 {
        self.span.rank().max(self.bounds.iter().any(|bound| bound.proof == RankProof::LDerivative).into())
    }

    pub fn rank(&self) -> Option<Rank> {
        self.best_bound()
            .map(|bound| Rank { lower: self.rank_lower(), upper: bound.upper })
            .filter(|rank| rank.lower <= rank.upper)
    }

    pub fn assumes(&self) -> Vec<Hypothesis> {
        self.best_bound().and_then(|bound| bound.hypothesis).into_iter().collect()
    }

    fn has_full_rank(&self) -> bool {
        self.best_bound().is_some_and(|bound| bound.upper == self.span.rank())
    }

    /// Whether `span` generates E(ℚ) modulo torsion, under `assumes`.
    pub fn is_basis(&self) -> bool {
        let assumed = self.best_bound().is_some_and(|bound| bound.proof == RankProof::Assumed);
        self.has_full_rank() && (self.span.rank() == 0 || self.saturation.is_some() || assumed)
    }

    /// Works towards `goal`, from the user's generators if there are any. An error says what is missing.
    pub fn settle(
        &mut self,
        goal: Goal,
        given: Option<&[Point]>,
        known: &[Point],
        budget: &Budget,
    ) -> Result<(), Obstacle> {
        match given {
            Some(_) if self.is_basis() => Ok(()),
            Some(given) => self.settle_given(given, known, budget),
            None => {
                self.add_points(known, budget)?;
                self.find_basis(goal, budget)?;
                self.remove_grh(budget)
            }
        }
    }

    /// Reaches `goal`, perhaps under GRH.
    fn find_basis(&mut self, goal: Goal, budget: &Budget) -> Result<(), Obstacle> {
        let outcome = self.close_gap(goal, budget);
        if self.best_bound().is_some_and(|bound| bound.upper < self.rank_lower()) {
            self.bounds.clear();
            return Err(Obstacle::fault("a bound for the rank is below the number of independent points"));
        }
        outcome?;
        if self.has_full_rank() && !self.is_basis() {
            let reductions = self.reductions(budget)?.clone();
            let saturator = Saturator { curve: self.curve, torsion: &self.torsion, budget };
            self.saturation = Some(saturator.saturate(&mut self.span, &reductions)?);
        }
        Ok(())
    }
}
