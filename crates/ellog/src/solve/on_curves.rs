//! The answer to a problem that has no finite reduction, but whose solutions lie on curves of genus 0 or 1.

use std::time::Duration;

use rug::Integer;

use super::{FIRST_SEARCH, Family, LAST_SEARCH, Resolution, Scaling, Standing};
use crate::{
    Error, Options,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    reduce::{
        Problem, Values,
        curves::{Domain, Question},
    },
    routes::families::{self, Knowledge, Tally, height},
};

const DEFAULT_COUNT: u32 = 10;
const COUNT_LIMIT: u32 = 100_000;
/// What an answer gets whose proof was lost.
const MOMENT: Duration = Duration::from_millis(200);

/// What is known of such a problem once the work has ended.
pub(crate) struct Survey {
    pub problem: Problem,
    pub standing: Standing,
    /// What stopped the proof, if anything did.
    pub obstacle: Option<Obstacle>,
    /// If the standing is not partial, `family` then gives all the solutions.
    pub is_infinite: bool,
    /// How many of infinitely many were asked for.
    pub count: u32,
    /// Sorted: all of them, or the first by height. If there are scalings, only the primitive ones.
    pub solutions: Vec<Values>,
    pub scalings: Vec<Scaling>,
    pub family: Option<Family>,
    pub domain: Domain,
    pub knowledge: Knowledge,
}

#[allow(clippy::large_enum_variant, reason = "there is one for each problem")]
pub(crate) enum AnyResolution {
    ByCases(Resolution),
    OnCurves(Survey),
}

/// A problem is solved by its cases if it has a reduction, and otherwise on its curves.
pub(crate) fn resolve_any(problem: Problem, options: &Options) -> Result<AnyResolution, Error> {
    let budget = Budget::new(options);
    match super::reduce(&problem, options, &budget) {
        Err(Failure::Refused(refusal)) => on_curves(problem, refusal, options, &budget).map(AnyResolution::OnCurves),
        reduction => super::resolve_reduced(problem, reduction, options, &budget).map(AnyResolution::ByCases),
    }
}

/// A partial answer with this reason, for a problem that `search_only` has refused.
pub(crate) fn glance(problem: Problem, refusal: Error, options: &Options, reason: &str) -> Result<Survey, Error> {
    let options = Options { timeout: Some(MOMENT), ..options.clone() };
    let survey = on_curves(problem, refusal, &options, &Budget::new(&options))?;
    let obstacle = Some(Obstacle::Open(reason.into()));
    Ok(Survey { standing: Standing::new(obstacle.as_ref(), Vec::new(), None), obstacle, family: None, ..survey })
}

fn on_curves(problem: Problem, refusal: Error, options: &Options, budget: &Budget) -> Result<Survey, Error> {
    // A singular cubic is far more often a slip than a question.
    let is_singular_cubic = problem.as_equation().is_some_and(|equation| {
        equation.polynomial.degree() == 3 && (0..2).all(|variable| equation.polynomial.degree_in(variable) > 1)
    });
    if let Some(name) = lost_power(&problem.variables) {
        let (letter, digit) = name.split_at(name.len() - 1);
        return Err(Error::new(format!(
            "{name} has two readings: a power that has lost its ^, or a name; write {letter}^{digit} or {letter}_{digit}"
        )));
    }
    let (rationals, knowledge) =
        (problem.rationals, Knowledge { search: Some(options.clone()), ..Knowledge::default() });
    match survey(problem, checked_count(options.count)?, knowledge, budget) {
        Ok(_) if is_singular_cubic && options.count.is_none() => {
            Err(refusal.reworded(format!("{refusal}; to list its solutions all the same, give `count`")))
        }
        Err(_) if !rationals => Err(refusal),
        outcome => outcome,
    }
}

/// A name such as x3, unless some name such as x1 shows that the digits are indices. Copying x³ from a page often gives
/// that, and what is left is often a line or a conic.
fn lost_power(names: &[String]) -> Option<&String> {
    let has_digit = |name: &&String, digits: &str| matches!(name.chars().collect::<Vec<char>>()[..], [_, digit] if digits.contains(digit));
    names.iter().find(|name| has_digit(name, "23456789")).filter(|_| !names.iter().any(|name| has_digit(&name, "01")))
}

pub(crate) fn checked_count(count: Option<u32>) -> Result<u32, Error> {
    let count = count.unwrap_or(DEFAULT_COUNT);
    if (1..=COUNT_LIMIT).contains(&count) {
        Ok(count)
    } else {
        Err(Error::new(format!("`count` must be from 1 to {COUNT_LIMIT}")))
    }
}

/// The answer to the first way of asking the problem that is not refused.
pub(crate) fn survey(problem: Problem, count: u32, knowledge: Knowledge, budget: &Budget) -> Result<Survey, Error> {
    let mut refusal = Error::new("with rational unknowns, no unknown may stand in an exponent or an index");
    for question in problem.questions()? {
        let mut knowledge = knowledge.clone();
        match families::survey(&question, count as usize, &mut knowledge, budget) {
            Ok(tally) => return Ok(Survey::new(problem, tally, knowledge)),
            Err(error) => refusal = error,
        }
    }
    Err(refusal)
}

impl Survey {
    pub fn written_solutions(&self) -> Vec<Vec<String>> {
        self.solutions.iter().map(|values| values.iter().map(ToString::to_string).collect()).collect()
    }

    fn new(problem: Problem, tally: Tally, knowledge: Knowledge) -> Self {
        let (question, mut solutions) = (tally.question, tally.solutions());
        let obstacle = tally.obstacle.clone().or_else(|| check_by_search(&problem, &tally, &solutions).err());
        let remark = knowledge.bases.iter().find_map(|basis| basis.remark.clone());
        let mut standing = Standing::new(obstacle.as_ref(), knowledge.assumes(), remark);
        if obstacle.is_some() && tally.is_infinite {
            standing.reason =
                standing.reason.map(|reason| format!("there are infinitely many solutions, but {reason}"));
        }
        if obstacle.is_some() && solutions.is_empty() {
            solutions = searched(&problem, question, LAST_SEARCH).unwrap_or_default();
            solutions.truncate(tally.count);
        }
        let is_trivial = !tally.is_infinite && solutions.iter().flatten().all(|value| *value == 0);
        let scalings = match &question.domain {
            Domain::Ratios(weights) if question.is_scalable && !is_trivial => {
                vec![Scaling::by_any_factor(&problem.variables, &weights.0, &question.letters().fresh("tsd"))]
            }
            _ => Vec::new(),
        };
        Self {
            family: (tally.is_infinite && obstacle.is_none()).then(|| Family::new(&problem, &tally)),
            is_infinite: tally.is_infinite,
            count: tally.count as u32,
            domain: question.domain.clone(),
            problem,
            standing,
            obstacle,
            solutions,
            scalings,
            knowledge,
        }
    }
}

/// The solutions among so many small integer points. If there is a scaling, only some that are plainly primitive.
fn searched(problem: &Problem, question: &Question, points: u64) -> Result<Vec<Values>, Obstacle> {
    let mut solutions = problem.search(points, &[])?;
    let divisor = |values: &Values| values.iter().fold(Integer::new(), |divisor, value| divisor.gcd(value.numer()));
    solutions.retain(|values| !question.is_scalable || divisor(values) <= 1);
    Ok(solutions)
}

/// No proof is believed against a solution that it lacks.
fn check_by_search(problem: &Problem, tally: &Tally, listed: &[Values]) -> Result<(), Obstacle> {
    let last = listed.iter().map(|values| height(values)).max().unwrap_or_default();
    let is_due = |values: &&Values| !tally.is_infinite || height(values) < last;
    if searched(problem, tally.question, FIRST_SEARCH)?.iter().filter(is_due).all(|values| listed.contains(values)) {
        Ok(())
    } else {
        Err(Obstacle::fault("a search finds a solution that the curves do not give"))
    }
}
