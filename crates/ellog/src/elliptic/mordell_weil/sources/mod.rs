//! The ways of looking for points. They only steer: every point is checked, and a basis is proved by saturation.

mod classes;
mod curve_sieve;
mod four_coverings;
mod heegner;
mod two_coverings;

use std::{collections::BTreeMap, time::Duration};

pub(super) use classes::Classes;
pub(super) use curve_sieve::small_points;

use super::Span;
use crate::{
    base::{budget::Budget, error::Obstacle},
    elliptic::{
        curve::{Curve, Point, Reductions},
        selmer::Descent,
    },
};

/// What a source is told about the points that are still wanted.
pub(crate) struct Quest<'a> {
    pub curve: &'a Curve,
    pub reductions: &'a Reductions,
    pub span: &'a Span,
    /// The descents on the curve and on those isogenous to it.
    pub descents: &'a [Descent],
    /// What is known of the Selmer classes of each descent, by its index.
    pub(super) classes: &'a mut BTreeMap<usize, Classes>,
    pub rank_lower: u32,
    /// If one generator is missing: its height by BSD, or more if Sha is not trivial.
    pub predicted_height: Option<f64>,
    pub threads: usize,
}

pub(crate) trait PointSource {
    /// The points of `quest.curve` that about this effort finds. Each call has more effort than the last.
    fn search(&mut self, quest: &mut Quest, effort: Duration, budget: &Budget) -> Result<Vec<Point>, Obstacle>;

    /// About the largest `predicted_height` that this effort copes with, if that can be more than 2-coverings do.
    fn reach(&mut self, _quest: &mut Quest, _effort: Duration, _budget: &Budget) -> Result<f64, Obstacle> {
        Ok(0.0)
    }
}

/// The sources that serve every curve, those with the least reach first.
pub(super) fn standard<'a>() -> Vec<Box<dyn PointSource + 'a>> {
    vec![
        Box::new(curve_sieve::CurveSieve),
        Box::new(two_coverings::TwoCoverings),
        Box::new(four_coverings::FourCoverings::default()),
        Box::new(heegner::Heegner::default()),
    ]
}
