//! The route through a basis of the Mordell–Weil group and elliptic logarithms.

use std::time::Duration;

use super::{
    proof::{Argument, Route},
    routes::Attempt,
};
use crate::{
    base::{budget::Budget, error::Obstacle},
    elliptic::{
        curve::Point,
        mordell_weil::{Goal, Group, PointSource, Quest},
    },
    routes::logarithms::{
        model::{Model, ModelRecord, Target},
        shells::{self, Combination, ShellsRecord},
    },
};

/// The effort of listing the points of an unproved span, for a partial answer.
const PARTIAL_EFFORT: Duration = Duration::from_secs(5);
/// The square of the height to which a second of effort searches the user's own curve.
const SQUARED_HEIGHT_PER_SECOND: f64 = 2e9;

/// The user's own curve as a source of points.
pub(super) struct FarPoints<'a>(pub &'a dyn Model);

impl PointSource for FarPoints<'_> {
    fn search(&mut self, _: &mut Quest, effort: Duration, budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        self.0.far_points((effort.as_secs_f64() * SQUARED_HEIGHT_PER_SECOND).sqrt() as i64, budget)
    }
}

pub(crate) fn shells_problem<'a>(group: &'a Group, target: &'a Target, threads: usize) -> shells::Problem<'a> {
    let (generators, pairing) = (&group.span.points, &group.span.pairing);
    shells::Problem { curve: group.curve, torsion: &group.torsion, generators, pairing, target, threads }
}

impl Attempt<'_, '_> {
    pub fn by_logarithms(&mut self, budget: &Budget) -> Result<Argument, Obstacle> {
        self.settle(Goal::Basis, budget).inspect_err(|_| self.list_open_span(budget))?;
        let group = self.group(budget)?;
        let (record, assumes) =
            (group.record().ok_or(Obstacle::fault("a settled group has no basis"))?, group.assumes());
        let (model, shells) = self.list_span(budget)?;
        Ok(Argument {
            model,
            route: Route::Logarithms { group: Box::new(record), shells: shells.map(Box::new) },
            assumes,
        })
    }

    /// For a partial answer. The span is not proved to be E(ℚ), but its solutions are most likely all there are.
    pub fn list_open_span(&mut self, budget: &Budget) {
        let budget = budget.limited(PARTIAL_EFFORT);
        // The answer is partial already, so a failure here loses only some of its solutions.
        if let Ok((_, None)) = self.list_span(&budget) {
            self.solutions.extend(self.model.search(&budget).unwrap_or_default());
        }
    }

    /// Adds the solutions in the span. At rank 0 they are those of the torsion.
    fn list_span(&mut self, budget: &Budget) -> Result<(ModelRecord, Option<ShellsRecord>), Obstacle> {
        let (model, Some(group)) = (self.model, &self.group) else { return Err(Obstacle::Interrupted) };
        let coefficients = vec![0; group.span.points.len()];
        let alone = |point: &Point| Combination {
            coefficients: coefficients.clone(),
            torsion: point.clone(),
            point: point.clone(),
        };
        // These are few, and even an answer that has run out of time should have them.
        self.solutions.add_combinations(model, group.torsion.points.iter().map(alone).collect(), &Budget::default())?;
        self.solutions.add_points(model, &group.span.points, &Budget::default())?;
        if group.span.rank() == 0 {
            return Ok((model.record(None), None));
        }
        let target = model.target()?;
        self.solutions.extend(model.search(budget)?);
        let (found, record) = shells::run(&shells_problem(group, &target, self.options.threads), budget)?;
        self.solutions.add_combinations(model, found, budget)?;
        Ok((model.record(Some(&target)), Some(record)))
    }
}
