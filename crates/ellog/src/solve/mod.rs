//! The order of work: a search, the reduction, the cases with rising effort, and the way back as each ends.

mod answer;
mod by_forms;
mod by_logarithms;
mod curve;
mod family;
mod findings;
mod form;
mod on_curves;
mod proof;
mod rounds;
mod routes;
mod scaling;
mod solutions;

use std::{
    collections::BTreeSet,
    sync::{Mutex, PoisonError},
    time::Duration,
};

pub use self::{
    answer::Status,
    family::{Family, FamilyPart},
    scaling::Scaling,
};
pub(crate) use self::{
    answer::{CaseAnswer, CurveAnswer, FormAnswer, Resolution, Standing},
    by_forms::{find_witnesses, solve_forms},
    by_logarithms::shells_problem,
    curve::QUICK_SEARCH,
    findings::Findings,
    form::equation_of,
    on_curves::{AnyResolution, Survey, checked_count, glance, resolve_any, survey},
    proof::{Proof, Route, ThueRecord},
    rounds::side_by_side,
    solutions::Solutions,
};
use crate::{
    Error, Method, Options,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    reduce::{Case, Problem, Reduction, Repertoire, Values},
};

/// Once the work has been stopped, what was found gets this long to be mapped back.
const GRACE: Duration = Duration::from_millis(500);
/// The points of the search that comes first, and of the one that a partial answer gets.
const FIRST_SEARCH: u64 = 1000;
const LAST_SEARCH: u64 = 1_000_000;

/// Solves one case under the options and the budget that it is given.
type Solver<'a> = &'a (dyn Fn(&Case, &Options, &Budget) -> Result<CaseAnswer, Error> + Sync);

pub(crate) fn resolve(problem: Problem, options: &Options) -> Result<Resolution, Error> {
    let budget = Budget::new(options);
    let reduction = reduce(&problem, options, &budget);
    resolve_reduced(problem, reduction, options, &budget)
}

/// The same for a problem whose reduction has been tried.
pub(crate) fn resolve_reduced(
    problem: Problem,
    reduction: Result<Reduction, Failure>,
    options: &Options,
    budget: &Budget,
) -> Result<Resolution, Error> {
    run(problem, reduction, options, budget, &solve_case)
}

/// A Thue equation is far cheaper than a curve, so curves are preferred only where their groups are asked for.
fn reduce(problem: &Problem, options: &Options, budget: &Budget) -> Result<Reduction, Failure> {
    let budget = budget.with_grace(GRACE);
    if options.method == Method::Logarithms || options.generators.is_some() || options.rank || options.sha {
        match problem.reduce(Repertoire::GenusOne, &budget) {
            Ok(reduction) if !reduction.trusts_floats() => return Ok(reduction),
            Ok(_) | Err(Failure::Refused(_)) => {}
            Err(stopped) => return Err(stopped),
        }
    }
    problem.reduce(Repertoire::All, &budget)
}

fn solve_case(case: &Case, options: &Options, budget: &Budget) -> Result<CaseAnswer, Error> {
    Ok(match case {
        Case::Curve(case) => CaseAnswer::Curve(curve::solve(case, options, budget)?),
        Case::Form(case) => CaseAnswer::Form(form::solve(case, options, budget)),
    })
}

/// A partial answer from searches alone, with this reason. The reduction gets only a moment.
pub(crate) fn search_only(problem: Problem, options: &Options, reason: &str) -> Result<Resolution, Error> {
    let obstacle = Obstacle::Open(reason.into());
    let options = Options { timeout: Some(Duration::ZERO), ..options.clone() };
    let budget = Budget::new(&options);
    let reduction = reduce(&problem, &options, &budget);
    let unsolved = |case: &Case, _: &Options, _: &Budget| Ok(CaseAnswer::open(case, &obstacle));
    let mut resolution = run(problem, reduction, &options, &budget, &unsolved)?;
    resolution.standing = Standing::new(Some(&obstacle), Vec::new(), None);
    Ok(resolution)
}

fn run(
    problem: Problem,
    reduction: Result<Reduction, Failure>,
    options: &Options,
    budget: &Budget,
    solver: Solver,
) -> Result<Resolution, Error> {
    let mut found = Found::default();
    let (mut cases, mut steps, mut scalings, mut rules, mut is_whole) = (vec![], vec![], vec![], vec![], false);
    match reduction {
        Err(failure) => found.add(Err(failure)),
        Ok(reduction) => {
            cases = solve_reduction(&problem, &reduction, options, budget, solver, &mut found)?;
            (is_whole, rules) = (reduction.is_whole(), Scaling::all(&reduction, &problem.variables));
            (steps, scalings) = (reduction.steps, reduction.scalings);
        }
    }
    let obstacle = match found.failure.take() {
        Some(Failure::Refused(error)) => return Err(error),
        Some(Failure::Stopped(obstacle)) => Some(obstacle),
        None => None,
    };
    let standing = match &cases[..] {
        [whole] if is_whole => whole.standing().clone(),
        _ => Standing::of_problem(&cases, obstacle.as_ref()),
    };
    if standing.status == Status::Partial && !is_whole {
        // The answer is partial already, so a failure here loses only some of its solutions.
        found.solutions.extend(problem.search(LAST_SEARCH, &scalings).unwrap_or_default());
    }
    let solutions = found.solutions.into_iter().collect();
    Ok(Resolution { problem, standing, solutions, scalings: rules, steps, cases, is_whole })
}

/// The answers to the cases. Their solutions go to `found`.
fn solve_reduction(
    problem: &Problem,
    reduction: &Reduction,
    options: &Options,
    budget: &Budget,
    solver: Solver,
    found: &mut Found,
) -> Result<Vec<CaseAnswer>, Error> {
    let count = reduction.cases.len();
    if options.generators.is_some() && !matches!(reduction.cases[..], [Case::Curve(_)]) {
        return Err(Error::new(
            "`generators` are for one curve, and this problem does not come down to one; leave them out",
        ));
    }
    for case in &reduction.cases {
        if let Case::Form(case) = case {
            form::check_limits(case)?;
        }
    }
    // A curve has a search of its own on each route.
    let searched = if problem.as_equation().is_some() {
        Ok(Vec::new())
    } else {
        problem.search(FIRST_SEARCH, &reduction.scalings)
    };
    found.add(reduction.known_solutions());
    let (shared, grace) = (Mutex::new(&mut *found), budget.with_grace(GRACE));
    let cases = rounds::solve(&reduction.cases, options, budget, &|place, options, budget| {
        let case = &reduction.cases[place];
        let mut answer = match budget.check() {
            Err(obstacle) if count > 1 => CaseAnswer::open(case, &obstacle),
            _ => solver(case, options, budget)?,
        };
        if let CaseAnswer::Curve(curve) = &mut answer
            && curve.standing.status == Status::Partial
            && (count == 1 || grace.check().is_ok())
        {
            curve.search();
        }
        let solutions = reduction.map_back(place, answer.solutions());
        shared.lock().unwrap_or_else(PoisonError::into_inner).add(solutions);
        Ok(answer)
    })?;
    // No proof is believed against a solution that it lacks.
    let is_proved = found.failure.is_none() && cases.iter().all(|case| case.standing().status != Status::Partial);
    if is_proved && searched.iter().flatten().any(|solution| !found.solutions.contains(solution)) {
        found.add(Err(Obstacle::fault("a search finds a solution that the cases do not give").into()));
    }
    found.add(searched.map_err(Failure::from));
    Ok(cases)
}

/// The solutions of the problem so far.
#[derive(Default)]
struct Found {
    solutions: BTreeSet<Values>,
    /// The gravest reason why some may be missing.
    failure: Option<Failure>,
}

impl Found {
    fn add(&mut self, solutions: Result<Vec<Values>, Failure>) {
        let gravity = |failure: &Failure| match failure {
            Failure::Stopped(obstacle) if obstacle.is_fault() => 2,
            Failure::Refused(_) => 1,
            Failure::Stopped(_) => 0,
        };
        match solutions {
            Ok(solutions) => self.solutions.extend(solutions),
            Err(failure) if self.failure.as_ref().is_none_or(|known| gravity(known) < gravity(&failure)) => {
                self.failure = Some(failure)
            }
            Err(_) => {}
        }
    }
}
