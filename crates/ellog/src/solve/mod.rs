//! The path of an equation through the stages.

mod routes;
mod solutions;

use std::sync::Arc;

use routes::Attempt;
pub(crate) use routes::problem;
pub(crate) use solutions::Solutions;

use crate::{
    Answer, Error, Options, Status,
    budget::Budget,
    curve::Curve,
    equation::{self, Equation},
    error::{Failure, Obstacle},
    model::{self, Model, ModelRecord, Reduction},
    mordell_weil::{Goal, Group, read_points, write_point},
    primes,
    proof::{Proof, Route},
};

/// A partial answer includes the solutions up to this size, from a direct search.
const QUICK_SEARCH: u32 = 1000;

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
    let budget = Budget::new(options);
    let (read, mut answer) = blank(equation, options)?;
    let primes = answer.primes.clone();
    let mut solutions = Solutions::new(&read, &primes, options.positive);
    let outcome = model::reduce(&read, &primes, &budget).and_then(|reduction| match reduction {
        Reduction::Settled { solutions: found, record } => {
            solutions.extend(found);
            if options.rank || options.sha {
                answer.reason =
                    add_jacobian(&read, options, &budget, &mut answer).err().map(|failure| failure.to_string());
            }
            Ok((record, Route::Settled))
        }
        Reduction::Elliptic(model) => on_curve(model.as_ref(), options, &budget, &mut solutions, &mut answer),
    });
    match outcome {
        Err(Failure::Refused(error)) => return Err(error),
        Err(Failure::Stopped(obstacle)) => {
            solutions.extend(read.small_solutions(QUICK_SEARCH));
            answer.solutions = solutions.written();
            answer.reason = Some(obstacle.to_string());
        }
        Ok((model, route)) => {
            answer.status = if answer.assumes.is_empty() { Status::Complete } else { Status::Conditional };
            answer.solutions = solutions.written();
            answer.proof = Some(Arc::new(Proof { model, route, origins: solutions.origins() }));
            if answer.assumes.iter().any(|&hypothesis| !options.allows(hypothesis)) {
                let reason = "certifying a class group was out of reach; accept GRH with --assume GRH, or try a longer --timeout";
                answer.reason = Some(reason.into());
            }
        }
    }
    Ok(answer)
}

/// A partial answer from a quick search, for a caller whose own [`solve`] crashed or hung.
///
/// It does not use PARI. `reason` becomes the reason of the answer.
pub fn unproved(equation: &str, options: &Options, reason: &str) -> Result<Answer, Error> {
    let (read, mut answer) = blank(equation, options)?;
    let mut solutions = Solutions::new(&read, &answer.primes, options.positive);
    if options.timeout.is_none_or(|timeout| !timeout.is_zero()) {
        solutions.extend(read.small_solutions(QUICK_SEARCH));
    }
    answer.solutions = solutions.written();
    answer.reason = Some(reason.into());
    Ok(answer)
}

/// The equation, and an answer that claims nothing.
fn blank(text: &str, options: &Options) -> Result<(Equation, Answer), Error> {
    let equation = equation::read(text)?;
    let answer = Answer {
        format: 1,
        equation: text.into(),
        variables: equation.variables.clone(),
        primes: primes::checked_set(&options.primes)?,
        status: Status::Partial,
        assumes: Vec::new(),
        solutions: Vec::new(),
        rank: None,
        generators: None,
        reason: None,
        understood: equation.to_string(),
        curve: None,
        heights: None,
        sha: None,
        positive: options.positive,
        proof: None,
    };
    Ok((equation, answer))
}

fn on_curve(
    model: &dyn Model,
    options: &Options,
    budget: &Budget,
    solutions: &mut Solutions,
    answer: &mut Answer,
) -> Result<(ModelRecord, Route), Failure> {
    let (curve, primes) = (model.curve(), answer.primes.clone());
    answer.curve = Some(curve.coefficients().map(ToString::to_string));
    let given = options.generators.as_ref().map(|points| read_points(curve, points)).transpose()?;
    let mut attempt = Attempt { model, primes: &primes, options, given, group: None, solutions };
    let outcome = attempt.prove(budget);
    let needs_group = !matches!(outcome, Ok((_, Route::Thue { .. })));
    if outcome.is_ok() && (options.rank || options.sha) {
        let extra = attempt.settle(if options.sha { Goal::Basis } else { Goal::Rank }, budget);
        answer.reason =
            extra.and_then(|group| add_sha(group, options, budget, answer)).err().map(|obstacle| obstacle.to_string());
    }
    if let Some(group) = attempt.group.filter(|_| needs_group || options.rank || options.sha) {
        add_group(&group, needs_group, outcome.is_ok(), options, answer);
    }
    outcome
}

/// The rank of a curve that the list did not need.
fn add_jacobian(equation: &Equation, options: &Options, budget: &Budget, answer: &mut Answer) -> Result<(), Failure> {
    let curve: Curve = model::jacobian(equation, budget)?;
    answer.curve = Some(curve.coefficients().map(ToString::to_string));
    let mut group = Group::new(&curve, options, budget)?;
    let outcome = group.settle(if options.sha { Goal::Basis } else { Goal::Rank }, None, &[], budget);
    let outcome = outcome.and_then(|()| add_sha(&mut group, options, budget, answer));
    add_group(&group, false, true, options, answer);
    Ok(outcome?)
}

fn add_sha(group: &mut Group, options: &Options, budget: &Budget, answer: &mut Answer) -> Result<(), Obstacle> {
    if options.sha {
        answer.sha = Some(group.analytic_sha(0, budget)?.order);
    }
    Ok(())
}

/// A rank that the list does not need may not bring in a hypothesis that the user has not allowed.
fn add_group(group: &Group, needed: bool, proved: bool, options: &Options, answer: &mut Answer) {
    if !needed && !group.assumes().iter().all(|&hypothesis| options.allows(hypothesis)) {
        answer.reason = Some("the rank is known only under GRH; accept that with --assume GRH".into());
        answer.sha = None;
        return;
    }
    (answer.rank, answer.assumes) = (group.rank(), group.assumes());
    if group.is_basis() || !proved {
        answer.generators = Some(group.span.points.iter().filter_map(write_point).collect());
        answer.heights = Some(group.span.heights());
    }
}
