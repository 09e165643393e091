//! The point sieve on the 2-coverings. A point of height H on one gives ĥ near 4 log H.

use std::time::Duration;

use super::{PointSource, Quest};
use crate::{
    base::{budget::Budget, error::Obstacle, parallel},
    elliptic::curve::Point,
};

/// The square of the height that one core reaches in a second.
const SQUARED_HEIGHT_PER_SECOND: f64 = 1e11;
/// Making a covering and its sieve takes about this long, and a search to `LEAST_HEIGHT` adds little to that.
const SETUP: Duration = Duration::from_millis(1);
const LEAST_HEIGHT: f64 = 2000.0;
/// From this effort on the 4-coverings reach much further, and the 2-coverings take only a part of the rest.
const FULL_EFFORT: Duration = Duration::from_millis(32);
const LATER_PART: u32 = 8;

pub(super) struct TwoCoverings;

impl PointSource for TwoCoverings {
    fn search(&mut self, quest: &mut Quest, effort: Duration, budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        let effort = effort.min(FULL_EFFORT + effort / LATER_PART);
        let threads = if effort < FULL_EFFORT { 1 } else { parallel::thread_count(quest.threads) };
        let mut points = Vec::new();
        for index in 0..quest.descents.len() {
            let share = effort / quest.descents.len() as u32;
            let classes = quest.open_classes(index, 2 + share.div_duration_f64(SETUP) as usize, budget)?;
            let seconds = share.as_secs_f64() * threads as f64 / classes.len().max(1) as f64;
            let height = (seconds * SQUARED_HEIGHT_PER_SECOND).sqrt().max(LEAST_HEIGHT) as i64;
            budget.report(|| format!("looking for a generator on 2-coverings, to height {height}"));
            let (curve, shared) = (&quest.descents[index].curve, budget.on_threads(threads));
            let found = parallel::map(&classes, threads, |class| class.covering.search(curve, height, &shared))?;
            points.extend(quest.accept(index, &Vec::from_iter(found.into_iter().flatten()), budget)?);
            if quest.is_new(index) {
                break;
            }
        }
        Ok(points)
    }

    fn reach(&mut self, _: &mut Quest, effort: Duration, _: &Budget) -> Result<f64, Obstacle> {
        Ok(2.0 * (effort.as_secs_f64() * SQUARED_HEIGHT_PER_SECOND).ln())
    }
}
