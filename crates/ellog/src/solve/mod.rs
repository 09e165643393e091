//! The path of an equation through the stages.

mod answer;
mod by_forms;
mod by_logarithms;
mod findings;
mod proof;
mod routes;
mod solutions;

pub use self::answer::{Answer, Status};
pub(crate) use self::{
    by_forms::{find_witnesses, solve_forms},
    by_logarithms::shells_problem,
    proof::{Proof, Route, ThueRecord},
    solutions::Solutions,
};
use self::{
    findings::Findings,
    proof::{Argument, Completeness},
    routes::Attempt,
};
use crate::{
    Error, Options,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
        primes,
    },
    elliptic::mordell_weil::{Group, read_points},
    language::{self, Equation},
    routes::logarithms::model::{self, Model, Reduction},
};

/// A partial answer includes the solutions up to this size, from a direct search.
pub(crate) const QUICK_SEARCH: u32 = 1000;

/// Finds all integer or S-integer solutions of an equation of genus 1.
///
/// An error means that the input is malformed or is not of genus 1. Whatever else goes wrong gives
/// an answer whose status is [`Status::Partial`], so look at the status before the solutions.
///
/// ```
/// use ellog::{Options, Status, solve};
/// let answer = solve("y^2 = x^3 - 2", &Options::default())?;
/// assert_eq!(answer.status, Status::Complete);
/// assert_eq!(answer.solutions, [["3", "-5"], ["3", "5"]]);
///
/// let mut options = Options::default();
/// options.primes = vec![2, 5];
/// assert!(solve("y^2 = x^3 - 2", &options)?.solutions.contains(&["129/100".into(), "383/1000".into()]));
/// # Ok::<(), ellog::Error>(())
/// ```
pub fn solve(equation: &str, options: &Options) -> Result<Answer, Error> {
    let (budget, question) = (Budget::new(options), Question::read(equation, options)?);
    let mut solutions = Solutions::new(&question.equation, &question.primes, options.positive);
    let (outcome, findings) = match work(&question, &mut solutions, &budget) {
        Ok(ending) => ending,
        Err(Failure::Refused(error)) => return Err(error),
        Err(Failure::Stopped(obstacle)) => (Err(obstacle), Findings::default()),
    };
    if outcome.is_err() {
        solutions.extend(question.equation.small_solutions(QUICK_SEARCH));
    }
    let written = solutions.written();
    Ok(Answer::new(&question, written, Completeness::new(outcome, solutions.origins()), findings))
}

/// A partial answer from a quick search, for a caller whose own [`solve`] crashed or hung.
///
/// It does not use PARI. `reason` becomes the reason of the answer.
pub fn unproved(equation: &str, options: &Options, reason: &str) -> Result<Answer, Error> {
    let question = Question::read(equation, options)?;
    let mut solutions = Solutions::new(&question.equation, &question.primes, options.positive);
    if options.timeout.is_none_or(|timeout| !timeout.is_zero()) {
        solutions.extend(question.equation.small_solutions(QUICK_SEARCH));
    }
    let completeness = Completeness::Open(Obstacle::Open(reason.into()));
    Ok(Answer::new(&question, solutions.written(), completeness, Findings::default()))
}

/// What the caller has asked, once it has been read.
struct Question<'a> {
    text: &'a str,
    equation: Equation,
    primes: Vec<u64>,
    options: &'a Options,
}

impl<'a> Question<'a> {
    fn read(text: &'a str, options: &'a Options) -> Result<Self, Error> {
        Ok(Self {
            text,
            equation: language::read_equation(text)?,
            primes: primes::checked_set(&options.primes)?,
            options,
        })
    }
}

/// A proof or what stopped it, and what was learnt of the curve on the way.
type Ending = (Result<Argument, Obstacle>, Findings);

fn work(question: &Question, solutions: &mut Solutions, budget: &Budget) -> Result<Ending, Failure> {
    match model::reduce(&question.equation, &question.primes, budget)? {
        Reduction::Elliptic(model) => on_curve(model.as_ref(), question.options, solutions, budget),
        Reduction::Settled { solutions: found, record } => {
            solutions.extend(found);
            let argument = Argument { model: record, route: Route::Settled, assumes: Vec::new() };
            let findings = match of_jacobian(question, &argument, budget) {
                Ok(findings) => findings,
                Err(Failure::Stopped(fault)) if fault.is_fault() => return Err(fault.into()),
                Err(failure) => Findings { remark: Some(failure.to_string()), ..Findings::default() },
            };
            Ok((Ok(argument), findings))
        }
    }
}

fn on_curve(
    model: &dyn Model,
    options: &Options,
    solutions: &mut Solutions,
    budget: &Budget,
) -> Result<Ending, Failure> {
    let given = options.generators.as_ref().map(|points| read_points(model.curve(), points)).transpose()?;
    let mut attempt = Attempt { model, options, given: given.as_deref(), group: None, solutions };
    let outcome = match attempt.prove(budget) {
        Ok(argument) => attempt.findings(&argument, budget).map(|findings| (argument, findings)),
        Err(Failure::Refused(error)) => return Err(error.into()),
        Err(Failure::Stopped(obstacle)) => Err(obstacle),
    };
    Ok(match (outcome, &attempt.group) {
        (Ok((argument, findings)), _) => (Ok(argument), findings),
        (Err(obstacle), Some(group)) if !obstacle.is_fault() => (Err(obstacle), Findings::after_failure(group)),
        (Err(obstacle), _) => (Err(obstacle), Findings::of_curve(model.curve())),
    })
}

/// What the user asked to know of a curve that the list did not need.
fn of_jacobian(question: &Question, argument: &Argument, budget: &Budget) -> Result<Findings, Failure> {
    let options = question.options;
    if !options.rank && !options.sha {
        return Ok(Findings::default());
    }
    let curve = model::jacobian(&question.equation, budget)?;
    Ok(Findings::after_proof(argument, &mut Group::new(&curve, options, budget)?, None, options, budget)?)
}
