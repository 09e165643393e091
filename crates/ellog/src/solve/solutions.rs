//! The solutions that have been found, each checked in the user's own equation.

use std::collections::BTreeMap;

use crate::{
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::Point,
    language::Equation,
    routes::logarithms::{
        model::{Model, Solution},
        shells::{Combination, is_integral},
    },
};

pub(crate) struct Solutions<'a> {
    equation: &'a Equation,
    primes: &'a [u64],
    positive: bool,
    found: BTreeMap<Solution, Option<Combination>>,
}

impl<'a> Solutions<'a> {
    pub fn new(equation: &'a Equation, primes: &'a [u64], positive: bool) -> Self {
        Self { equation, primes, positive, found: BTreeMap::new() }
    }

    fn insert(&mut self, pair: Solution, origin: Option<&Combination>) {
        let wanted = pair.iter().all(|value| is_integral(value, self.primes) && (!self.positive || *value > 0));
        if wanted && self.equation.holds(&pair) {
            let known = self.found.entry(pair).or_default();
            *known = known.take().or_else(|| origin.cloned());
        }
    }

    /// Keeps those of the pairs that are wanted solutions.
    pub fn extend(&mut self, pairs: impl IntoIterator<Item = Solution>) {
        pairs.into_iter().for_each(|pair| self.insert(pair, None));
    }

    /// The solutions above these points and their negatives.
    pub fn add_points(&mut self, model: &dyn Model, points: &[Point], budget: &Budget) -> Result<(), Obstacle> {
        for point in points.iter().flat_map(|point| [point.clone(), model.curve().negate(point)]) {
            budget.check()?;
            self.extend(model.pull_back(&point)?);
        }
        Ok(())
    }

    /// The same, remembering where each came from.
    pub fn add_combinations(
        &mut self,
        model: &dyn Model,
        combinations: Vec<Combination>,
        budget: &Budget,
    ) -> Result<(), Obstacle> {
        for combination in combinations {
            budget.check()?;
            let negative = Combination {
                coefficients: combination.coefficients.iter().map(|n| -n).collect(),
                torsion: model.curve().negate(&combination.torsion),
                point: model.curve().negate(&combination.point),
            };
            for origin in [combination, negative] {
                model.pull_back(&origin.point)?.into_iter().for_each(|pair| self.insert(pair, Some(&origin)));
            }
        }
        Ok(())
    }

    /// In increasing order.
    pub fn pairs(&self) -> Vec<Solution> {
        self.found.keys().cloned().collect()
    }

    pub fn origins(self) -> Vec<(Solution, Combination)> {
        self.found.into_iter().filter_map(|(pair, origin)| Some((pair, origin?))).collect()
    }
}
