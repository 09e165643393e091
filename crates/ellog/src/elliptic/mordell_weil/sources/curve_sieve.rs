//! The point sieve on the curve itself.

use std::{ops::ControlFlow, time::Duration};

use rug::Rational;

use super::{PointSource, Quest};
use crate::{
    algebra::point_sieve,
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::{Curve, Point},
};

/// The height that a second of effort stands for.
const HEIGHT_PER_SECOND: f64 = 5e5;
/// Beyond this height the coverings find everything sooner.
const HEIGHT_LIMIT: f64 = 1e5;
/// So many points hold a basis of the small ones, all but surely.
const POINT_LIMIT: usize = 200;

pub(super) struct CurveSieve;

impl PointSource for CurveSieve {
    /// Where BSD bounds the height of the missing generator, the search goes little beyond that (Manin).
    fn search(&mut self, quest: &mut Quest, effort: Duration, budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        let (minimal, height) = (&quest.reductions.minimal, effort.as_secs_f64() * HEIGHT_PER_SECOND);
        if height > HEIGHT_LIMIT {
            return Ok(Vec::new());
        }
        let enough = quest.predicted_height.map(|predicted| (predicted + minimal.image.log_size().to_f64()).exp());
        let points = small_points(&minimal.image, height.min(enough.unwrap_or(height)) as i64, budget)?;
        Ok(points.iter().map(|point| minimal.backward(point)).collect())
    }
}

/// Up to sign, the first few hundred points with x = a/d² and |a|, d² ≤ `height`.
pub(in crate::elliptic::mordell_weil) fn small_points(
    curve: &Curve,
    height: i64,
    budget: &Budget,
) -> Result<Vec<Point>, Obstacle> {
    let (denominators, mut points) = ((1..=height.isqrt()).map(|d| d * d), Vec::new());
    point_sieve::search(&curve.cubic(), -height..=height, denominators, budget, &mut |a, b| {
        points.extend(curve.lift(&Rational::from((a, b))));
        if points.len() < POINT_LIMIT { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok(points)
}
