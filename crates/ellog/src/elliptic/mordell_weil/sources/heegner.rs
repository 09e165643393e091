//! The Heegner point of a curve of analytic rank 1.

use std::time::Duration;

use super::{PointSource, Quest};
use crate::{
    base::{
        budget::{Budget, rough, seconds},
        error::Obstacle,
    },
    elliptic::curve::Point,
};

/// PARI takes about this many seconds for each unit of the conductor, on a generator of `TYPICAL_HEIGHT`.
const SECONDS_PER_CONDUCTOR: f64 = 1e-6;
const TYPICAL_HEIGHT: f64 = 100.0;
/// The estimate is rough, so an attempt may take this many times the effort of its round.
const OVERRUN: u32 = 4;

#[derive(Default)]
pub(super) struct Heegner {
    finished: bool,
}

/// About how long PARI takes. The series has more terms, each with more digits, as the height grows.
fn time(quest: &Quest) -> Duration {
    let height = quest.predicted_height.unwrap_or(TYPICAL_HEIGHT) / TYPICAL_HEIGHT;
    seconds(SECONDS_PER_CONDUCTOR * quest.reductions.conductor.to_f64() * height.max(0.5).powf(1.5))
}

impl PointSource for Heegner {
    fn search(&mut self, quest: &mut Quest, effort: Duration, budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        let applies = quest.rank_lower == 1 && quest.span.rank() == 0;
        if self.finished || !applies || time(quest) > effort.min(budget.patience()) {
            return Ok(Vec::new());
        }
        budget.report(|| format!("computing a Heegner point, {}", rough(time(quest))));
        let minimal = &quest.reductions.minimal;
        let point = budget.attempt(effort * OVERRUN, |budget| {
            // After an error of PARI's there is no use in trying again.
            self.finished = true;
            budget.pari("a -> ellheegner(ellinit(a))", &[minimal.image.to_pari()])
        })?;
        self.finished = point.is_some();
        point.iter().map(|point| Ok(minimal.backward(&minimal.image.point_from_pari(point)?))).collect()
    }

    fn reach(&mut self, quest: &mut Quest, effort: Duration, _: &Budget) -> Result<f64, Obstacle> {
        let is_in_reach = !self.finished && quest.span.rank() == 0 && time(quest) <= effort;
        Ok(if is_in_reach { f64::INFINITY } else { 0.0 })
    }
}
