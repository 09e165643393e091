//! What is known of the solutions so far.

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use rug::{Integer, Rational};

use super::Basis;
use crate::{
    Error,
    algebra::{BinaryForm, Fraction, integers},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    elliptic::curve::Point,
    reduce::{
        Values,
        curves::{Domain, Elliptic, Filters, Question},
    },
};

/// A solution with more digits than about this is described, and not written out.
pub(crate) const DIGIT_LIMIT: u64 = 100_000;
/// The effort of listing a curve whose points may all fail a condition.
const DOUBTFUL_EFFORT: Duration = Duration::from_secs(3);

/// Infinitely many points, of which the conditions keep infinitely many. Each gives the user's unknowns.
pub(crate) enum Part {
    /// Functions of variable 0, which runs over the integers or the rationals.
    Formula {
        unknowns: Vec<Fraction>,
        is_integral: bool,
    },
    /// Each unknown u satisfies u(n + k) = Σ `coefficients`[i]·u(n + i) + its constant, for all integers n. The first k
    /// terms start at n = 0.
    Recurrence {
        first: Vec<Vec<Integer>>,
        coefficients: Vec<Integer>,
        constants: Vec<Integer>,
    },
    /// Forms in a pair of integers at which `norm` has this value. It stands for a recurrence that is too long to write.
    Unit {
        unknowns: Vec<BinaryForm>,
        norm: BinaryForm,
        value: i32,
    },
    Curve(Box<Elliptic>, Arc<Basis>),
}

/// Where in its part a solution is.
#[derive(Clone)]
pub(crate) enum Place {
    /// The value of the parameter, or the index of the term.
    Index(Rational),
    /// The multiples of the generators, and the point of finite order that is added.
    Combination(Vec<i64>, Point),
}

/// A solution that is too long to write.
pub(crate) struct Described {
    pub part: usize,
    pub place: Place,
    /// Roughly: of the solution, or on a curve of the x of its point.
    pub digits: u64,
}

pub(crate) struct Tally<'a> {
    pub question: &'a Question,
    /// How many are wanted of infinitely many.
    pub count: usize,
    /// The first `count` by height of those that were found.
    first: BTreeSet<(Integer, Values)>,
    /// Those that the parts need not give.
    pub others: BTreeSet<Values>,
    pub parts: Vec<Part>,
    pub described: Vec<Described>,
    /// If the limit on digits ended a listing, the height up to which none is skipped.
    reach: Option<Integer>,
    pub is_infinite: bool,
    /// The gravest reason why the parts and the others may not be all, or why a solution may be skipped.
    pub obstacle: Option<Obstacle>,
}

/// The largest size among the least common denominator of the values, and their numerators over it.
pub(crate) fn height(values: &[Rational]) -> Integer {
    let denominator = values.iter().fold(Integer::from(1), |common, value| common.lcm(value.denom()));
    let numerator = |value: &Rational| (denominator.clone().div_exact(value.denom()) * value.numer()).abs();
    values.iter().map(numerator).fold(denominator.clone(), Integer::max)
}

impl<'a> Tally<'a> {
    pub(super) fn new(question: &'a Question, count: usize) -> Self {
        Self {
            question,
            count,
            first: BTreeSet::new(),
            others: BTreeSet::new(),
            parts: Vec::new(),
            described: Vec::new(),
            reach: None,
            is_infinite: false,
            obstacle: None,
        }
    }

    /// The value, or `None` once the reason why there is none has been noted.
    pub(super) fn unless_stopped<T>(&mut self, outcome: Result<T, Failure>) -> Result<Option<T>, Error> {
        match outcome {
            Ok(value) => return Ok(Some(value)),
            Err(Failure::Refused(error)) => return Err(error),
            Err(Failure::Stopped(obstacle)) if self.obstacle.is_none() || obstacle.is_fault() => {
                self.obstacle = Some(obstacle);
            }
            Err(Failure::Stopped(_)) => {}
        }
        Ok(None)
    }

    /// Adds the solutions at a point that no part stands for.
    pub(super) fn add_other(&mut self, point: Vec<Rational>, budget: &Budget) -> Result<(), Obstacle> {
        for solution in self.question.solutions_at(point, budget)? {
            self.rank(solution.clone());
            self.others.insert(solution);
        }
        Ok(())
    }

    /// Adds the solutions at a point of a curve with infinitely many, at which the unknowns are continuous. If its part
    /// gives them, they are no longer among the others.
    ///
    /// The rational points of such a curve come arbitrarily close to each of them, at the real place and at any finitely
    /// many primes at once: on a line by weak approximation, and on an elliptic curve since the multiples of a point
    /// return to the origin of a compact group. So one solution with strict signs shows that `Filters::Local` leave
    /// infinitely many.
    pub(super) fn add_member(
        &mut self,
        point: Vec<Rational>,
        is_given: bool,
        budget: &Budget,
    ) -> Result<Vec<Values>, Obstacle> {
        let Question { signs, filters, .. } = self.question;
        let may_show = *filters == Filters::Local && signs.polynomials().all(|sign| sign.evaluate(&point) != 0);
        let solutions = self.question.solutions_at(point, budget)?;
        for solution in &solutions {
            self.is_infinite |= may_show;
            if is_given {
                self.others.remove(solution);
            }
            self.rank(solution.clone());
        }
        Ok(solutions)
    }

    fn rank(&mut self, solution: Values) {
        self.first.insert((height(&solution), solution));
        if self.first.len() > self.count {
            self.first.pop_last();
        }
    }

    /// The height of the last wanted solution, among those found. It only falls.
    pub(super) fn threshold(&self) -> Option<&Integer> {
        self.first.last().filter(|_| self.first.len() == self.count).map(|(height, _)| height)
    }

    /// The same for the points of a line. In a homogeneous problem whose largest weight is w, the point of a solution of
    /// height H has the coordinates xᵢ/z^wᵢ, and so a height of at most Hʷ.
    pub(super) fn chart_threshold(&self) -> Option<Integer> {
        Some(integers::power(self.threshold()?, self.largest_weight()))
    }

    pub(super) fn largest_weight(&self) -> u32 {
        let Domain::Ratios(weights) = &self.question.domain else { return 1 };
        weights.0[..self.question.visible()].iter().copied().fold(1, u32::max)
    }

    pub(super) fn reaches_only(&mut self, height: Integer) {
        self.reach = self.reach.take().into_iter().chain([height]).min();
    }

    /// Runs the listing of a part whose signs leave infinitely many points, and says what is then known.
    pub(super) fn list(
        &mut self,
        budget: &Budget,
        listing: impl FnOnce(&mut Self, &Budget) -> Result<(), Obstacle>,
    ) -> Result<(), Obstacle> {
        let is_sure = self.question.filters == Filters::None;
        self.is_infinite |= is_sure;
        let ended =
            budget.attempt(if is_sure { Duration::MAX } else { DOUBTFUL_EFFORT }, |budget| listing(self, budget))?;
        if !self.is_infinite {
            let reason = "the equations have infinitely many solutions, and ellog cannot tell whether the conditions leave \
                          infinitely many; leave out those that are not about signs";
            return Err(Obstacle::Open(reason.into()));
        }
        ended.ok_or_else(|| {
            Obstacle::Open("the first solutions are not found yet; lower `count`, or raise `timeout`".into())
        })
    }

    /// The solutions to list, sorted by value: all if they are finitely many, and otherwise the first by height.
    pub fn solutions(&self) -> Vec<Values> {
        if !self.is_infinite && self.parts.is_empty() {
            return self.others.iter().cloned().collect();
        }
        let within_reach =
            self.first.iter().filter(|(height, _)| self.reach.as_ref().is_none_or(|reach| height <= reach));
        BTreeSet::from_iter(within_reach.map(|(_, solution)| solution.clone())).into_iter().collect()
    }
}
