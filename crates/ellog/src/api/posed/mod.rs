//! Problems as they are posed: their cases are solved, and the answers joined.

mod answer;
mod certificate;
mod explain;

use std::{
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
    time::{Duration, Instant},
};

use self::answer::Working;
pub use self::{
    answer::{CaseSummary, Outcome, ProblemAnswer, Scaling},
    certificate::verify_problem,
};
use crate::{
    Answer, Error, Options,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
        number::parse_rational,
        parallel,
    },
    reduce::{Case, Problem, Solved},
};

/// Once the work has been stopped, the solutions that were found get this long to be mapped back.
const GRACE: Duration = Duration::from_millis(500);

/// Finds all solutions of a problem as it is posed: an equation, a system, an exponential equation or a pasted call.
///
/// Whatever [`solve`](crate::solve) takes is answered by it, unless [`Options::coprime`] is set. Anything else is
/// reduced to equations in two unknowns. An error means that the input is malformed, is of no kind that can be reduced,
/// or may have infinitely many solutions.
///
/// ```
/// use ellog::{Options, Status, solve_problem};
/// let outcome = solve_problem("x^2 + 7 = 2^n, x > 10", &Options::default())?;
/// assert_eq!(outcome.status(), Status::Complete);
/// assert_eq!(outcome.variables(), ["n", "x"]);
/// assert_eq!(outcome.solutions(), [["7", "11"], ["15", "181"]]);
/// # Ok::<(), ellog::Error>(())
/// ```
pub fn solve_problem(text: &str, options: &Options) -> Result<Outcome, Error> {
    run(text, options, &crate::solve)
}

/// A partial answer from a quick search, for a caller whose own [`solve_problem`] crashed or hung.
///
/// `reason` becomes the reason of the answer. PARI is used only to reduce the problem, and only for a moment.
pub fn unproved_problem(text: &str, options: &Options, reason: &str) -> Result<Outcome, Error> {
    let search = |text: &str, options: &Options| crate::unproved(text, options, reason);
    let mut options = options.clone();
    options.timeout = Some(options.timeout.map_or(GRACE, |timeout| timeout.min(GRACE)));
    let mut outcome = run(text, &options, &search)?;
    if let Outcome::Problem(answer) = &mut outcome {
        answer.give_up(reason.into());
    }
    Ok(outcome)
}

type Solver<'a> = &'a (dyn Fn(&str, &Options) -> Result<Answer, Error> + Sync);

fn run(text: &str, options: &Options, solver: Solver) -> Result<Outcome, Error> {
    let clock = Clock::new(options);
    let as_equation = match (!options.coprime).then(|| solver(text, options)) {
        Some(Ok(answer)) => return Ok(Outcome::Equation(answer)),
        Some(Err(error)) => Some(error),
        None => None,
    };
    let problem = Problem::read(text, options).map_err(|error| match &as_equation {
        // A doubt about its spelling does not make a singular member of a family an error.
        Some(first) if first.is_singular() => as_singular(&error),
        _ => error,
    })?;
    // Of one polynomial equation, `solve` has already said what kind of curve it is.
    let as_equation = match as_equation.filter(|_| problem.is_one_polynomial_equation()) {
        Some(error) if problem.variables().len() != 2 => return Err(error),
        error => error,
    };
    let mut answer = ProblemAnswer::blank(text, &problem, options);
    let reduction = match problem.reduce(&Budget::new(&clock.remaining())) {
        Ok(reduction) => reduction,
        Err(Failure::Refused(error)) => return Err(as_equation.filter(Error::is_singular).unwrap_or(error)),
        Err(Failure::Stopped(obstacle)) => {
            answer.stop_at(&obstacle);
            return Ok(Outcome::Problem(answer));
        }
    };
    let cases = reduction.cases();
    if options.generators.is_some() && cases.len() != 1 {
        let count = cases.len();
        return Err(Error::new(format!("--generators is for one curve, and this problem has {count}; leave it out")));
    }
    let answers = solve_cases(&cases, &clock, solver).map_err(|error| as_equation.unwrap_or(error))?;
    answer.join(&reduction, &answers);
    let solved: Option<Solved> =
        cases.into_iter().zip(&answers).map(|(case, answer)| Some((case, pairs(&answer.solutions)?))).collect();
    let solved = solved.ok_or_else(|| Error::new("a solution has too many digits to be mapped back"))?;
    let solutions = match problem.solutions(&reduction, &solved) {
        Ok(solutions) => solutions,
        Err(Failure::Refused(error)) => return Err(error),
        Err(Failure::Stopped(obstacle)) => {
            answer.stop_at(&obstacle);
            let grace = Budget::new(&Options { timeout: Some(GRACE), ..Options::default() });
            problem.reduce(&grace).and_then(|again| problem.solutions(&again, &solved)).unwrap_or_default()
        }
    };
    answer.solutions = written(&solutions);
    answer.working =
        Some(Arc::new(Working { statement: problem.statement, steps: reduction.steps().to_vec(), answers }));
    Ok(Outcome::Problem(answer))
}

fn as_singular(error: &Error) -> Error {
    error.span().into_iter().fold(Error::singular(error.to_string()), Error::with_span)
}

fn pairs(solutions: &[[String; 2]]) -> Option<Vec<[rug::Rational; 2]>> {
    solutions.iter().map(|[first, second]| Some([parse_rational(first)?, parse_rational(second)?])).collect()
}

fn written(solutions: &[Vec<rug::Rational>]) -> Vec<Vec<String>> {
    solutions.iter().map(|solution| solution.iter().map(ToString::to_string).collect()).collect()
}

/// Options whose one time-out is shared by several pieces of work.
struct Clock<'a> {
    options: &'a Options,
    start: Instant,
}

impl<'a> Clock<'a> {
    fn new(options: &'a Options) -> Self {
        Self { options, start: Instant::now() }
    }

    fn remaining(&self) -> Options {
        let timeout = self.options.timeout.map(|timeout| timeout.saturating_sub(self.start.elapsed()));
        Options { timeout, ..self.options.clone() }
    }

    /// `job` on each item, side by side. Each gets the time that is left, and one thread unless it is alone.
    fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        job: impl Fn(&T, Options) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let (started, refusal) = (AtomicUsize::new(0), OnceLock::new());
        let run = |item: &T| {
            let mut options = self.remaining();
            if items.len() > 1 {
                options.threads = 1;
                let label = format!("case {} of {}", started.fetch_add(1, Ordering::Relaxed) + 1, items.len());
                options.progress = options.progress.map(|progress| {
                    progress(&label);
                    Arc::new(move |step: &str| progress(&format!("{label}: {step}"))) as crate::Progress
                });
            }
            // The obstacle only stops the other jobs.
            job(item, options).map_err(|error| refusal.set(error)).map_err(|_| Obstacle::Interrupted)
        };
        let results = parallel::map(items, self.options.threads, run);
        results.map_err(|obstacle| refusal.into_inner().unwrap_or_else(|| Error::new(obstacle.to_string())))
    }
}

fn solve_cases(cases: &[Case], clock: &Clock, solver: Solver) -> Result<Vec<Answer>, Error> {
    clock.map(cases, |case, options| {
        let options = Options { primes: case.primes.clone(), positive: false, coprime: false, ..options };
        solver(&case.equation, &options).map_err(|error| {
            let reason = format!("the problem leads to {:.200}, and {error}", case.equation);
            if error.is_singular() { Error::singular(reason) } else { Error::new(reason) }
        })
    })
}
