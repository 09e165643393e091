//! The entry points for one equation of genus 1, and their answer.

use std::{fmt, sync::Arc};

use serde::{Deserialize, Serialize};

use super::read_pairs;
use crate::{
    Error, Hypothesis, Options, ProblemAnswer, Rank, Status, Versions,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
        versions::versions,
    },
    language::{self, Equation},
    proof::certificate,
    reduce::{CurveCase, Problem, Reduction},
    solve::{self, CaseAnswer, CurveAnswer, Findings, Resolution, Standing},
    view::{self, plot::Picture},
};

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
    let (budget, (problem, curve)) = (Budget::new(options), read(equation, options)?);
    match CurveCase::new(curve.clone(), &problem.primes, problem.positive, &budget) {
        Ok(case) => {
            let resolution = solve::resolve_reduced(problem, Ok(Reduction::whole(case)), options, &budget)?;
            Ok(Answer::of_resolution(equation, &curve, resolution))
        }
        Err(Failure::Refused(error)) => Err(error),
        Err(Failure::Stopped(obstacle)) => Ok(searched(equation, &problem, &curve, &obstacle, true)),
    }
}

/// A partial answer from a quick search, for a caller whose own [`solve`] crashed or hung.
///
/// It does not use PARI. `reason` becomes the reason of the answer.
pub fn unproved(equation: &str, options: &Options, reason: &str) -> Result<Answer, Error> {
    let (problem, curve) = read(equation, options)?;
    let has_time = options.timeout.is_none_or(|timeout| !timeout.is_zero());
    Ok(searched(equation, &problem, &curve, &Obstacle::Open(reason.into()), has_time))
}

fn read(text: &str, options: &Options) -> Result<(Problem, Equation), Error> {
    let statement = language::read(text)?.statement;
    let Some(sides) = statement.only_equation().filter(|_| !options.coprime && !options.rationals) else {
        return Err(Error::new(
            "one equation is needed here, without further equations, inequalities, conditions, primes, `coprime` or \
             `rationals`; solve_problem and solve_any take those",
        ));
    };
    let equation = Equation::new(sides.clone())?;
    Ok((Problem::new(statement, options)?, equation))
}

fn searched(text: &str, problem: &Problem, curve: &Equation, obstacle: &Obstacle, has_time: bool) -> Answer {
    let mut answer = CurveAnswer::open(curve, &problem.primes, problem.positive, obstacle);
    if has_time {
        answer.search();
    }
    Answer::new(text, &answer)
}

/// The solutions of an equation, and what is proved about them.
///
/// It serialises to the object that `ellog solve --json` prints. Numbers that can be large are
/// strings: integers, or fractions in lowest terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
#[must_use = "the solutions are all of them only if the status says so"]
pub struct Answer {
    /// The version of the JSON format.
    pub format: u32,
    /// The equation as it was given.
    pub equation: String,
    /// The two unknowns, sorted by name.
    pub variables: [String; 2],
    /// The primes allowed in denominators, in increasing order.
    pub primes: Vec<u64>,
    /// Whether `solutions` is proved to be all of them.
    pub status: Status,
    /// The hypotheses that the list rests on. In a partial answer, those of the rank.
    pub assumes: Vec<Hypothesis>,
    /// The values of `variables`, sorted by value.
    pub solutions: Vec<[String; 2]>,
    /// The rank of `curve`, unless the proof did not need it.
    pub rank: Option<Rank>,
    /// Independent points (x, y) of `curve`. Unless the status is partial, they are a basis.
    pub generators: Option<Vec<[String; 2]>>,
    /// What is missing and what to try, if anything is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The equation as it was understood.
    pub understood: String,
    /// The coefficients a₁, a₂, a₃, a₄, a₆ of the elliptic curve that the equation was mapped to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub curve: Option<[String; 5]>,
    /// The canonical heights of `generators`, as decimals.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heights: Option<Vec<String>>,
    /// The order of Sha that the BSD formula gives, if it was asked for and within reach.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sha: Option<u64>,
    /// Whether only the solutions in positive numbers are listed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub positive: bool,
    /// The hypotheses that a rank which the list did not need rests on, with its generators and Sha.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rank_assumes: Vec<Hypothesis>,
    /// Whether a check failed that only a bug can make fail. The status is then partial.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fault: bool,
    /// The software that gave the answer. The first release did not record it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub versions: Option<Versions>,
    /// The record behind `explain`, `latex` and `certificate`. It is not serialised.
    #[serde(skip)]
    working: Option<Working>,
}

/// The record behind an answer.
#[derive(Clone)]
pub(super) struct Working(pub Arc<Resolution>);

impl fmt::Debug for Working {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the record of the work")
    }
}

impl Answer {
    fn new(text: &str, answer: &CurveAnswer) -> Self {
        let Findings { curve, rank, generators, heights, sha, rank_assumes, .. } = answer.findings.clone();
        let Standing { status, assumes, reason, fault } = answer.standing.clone();
        Self {
            format: 1,
            equation: text.into(),
            variables: answer.equation.variables.clone(),
            primes: answer.primes.clone(),
            status,
            assumes,
            solutions: answer.written_solutions(),
            rank,
            generators,
            reason,
            understood: answer.equation.to_statement().understood(),
            curve,
            heights,
            sha,
            positive: answer.positive,
            rank_assumes,
            fault,
            versions: Some(versions()),
            working: None,
        }
    }

    /// The answer to a problem that is this equation.
    pub(super) fn of_resolution(text: &str, equation: &Equation, resolution: Resolution) -> Self {
        let answer = match &resolution.cases[..] {
            [CaseAnswer::Curve(whole)] if resolution.is_whole => Self::new(text, whole),
            _ => {
                let Resolution { problem, standing, solutions, .. } = &resolution;
                let open = CurveAnswer::open(equation, &problem.primes, problem.positive, &Obstacle::Interrupted);
                let solutions = solutions.iter().filter_map(|values| values.clone().try_into().ok()).collect();
                Self::new(text, &CurveAnswer { standing: standing.clone(), solutions, ..open })
            }
        };
        Self { working: Some(Working(Arc::new(resolution))), ..answer }
    }

    /// What the views are made from. An answer that came from JSON has only its fields.
    fn case(&self) -> Result<CurveAnswer, Error> {
        if let Some(Working(resolution)) = &self.working
            && let ([CaseAnswer::Curve(whole)], true) = (&resolution.cases[..], resolution.is_whole)
        {
            return Ok(whole.clone());
        }
        let Self { curve, rank, generators, heights, sha, rank_assumes, status, assumes, reason, fault, .. } =
            self.clone();
        Ok(CurveAnswer {
            equation: language::read_equation(&self.understood).or_else(|_| language::read_equation(&self.equation))?,
            primes: self.primes.clone(),
            positive: self.positive,
            standing: Standing { status, assumes, reason, fault },
            solutions: read_pairs(&self.solutions)?,
            findings: Findings { curve, rank, generators, heights, sha, rank_assumes, remark: None },
            proof: None,
        })
    }

    /// The same answer as that of a problem, if the equation was solved through Thue equations.
    fn as_reduced(&self) -> Option<ProblemAnswer> {
        let Working(resolution) = self.working.as_ref().filter(|Working(resolution)| !resolution.is_whole)?;
        Some(ProblemAnswer::new(&self.equation, resolution.clone(), None))
    }

    /// The proof as text, with this equation's numbers. For a partial answer, what is known and what is missing.
    ///
    /// ```
    /// let answer = ellog::solve("y^2 + y = x^3 - x", &ellog::Options::default())?;
    /// assert!(answer.explain().contains("2-descent"));
    /// # Ok::<(), ellog::Error>(())
    /// ```
    pub fn explain(&self) -> String {
        if let Some(reduced) = self.as_reduced() {
            return reduced.explain();
        }
        self.case().map_or_else(|error| format!("This answer cannot be read: {error}."), |case| view::explain(&case))
    }

    /// The same as a theorem and its proof with references: a whole document for `pdflatex`.
    pub fn latex(&self) -> String {
        if let Some(reduced) = self.as_reduced() {
            return reduced.latex();
        }
        self.case().map_or_else(|_| view::unreadable_latex(), |case| view::latex(&case))
    }

    /// The real curve with the solutions marked, as SVG. The axes are logarithmic where the solutions need it.
    ///
    /// # Errors
    ///
    /// If the equation or a solution cannot be read, as may happen in an answer that came from JSON.
    pub fn plot(&self) -> Result<String, Error> {
        let CurveAnswer { equation, primes, positive, standing, .. } = &self.case()?;
        let solutions = &read_pairs(&self.solutions)?;
        let summary = view::summary(solutions.len(), *positive, primes, standing);
        Ok(view::plot::plot(&Picture { equation, understood: &self.understood, solutions, primes, summary }))
    }

    /// The proof as JSON for [`verify`](crate::verify). `None` if the answer is partial, or was read from JSON.
    pub fn certificate(&self) -> Option<String> {
        certificate::write(&self.equation, &self.working.as_ref()?.0)
    }
}
