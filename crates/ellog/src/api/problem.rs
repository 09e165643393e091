//! The entry points for any problem, and their answer.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{equation::Working, read_pairs};
use crate::{
    Answer, Error, Hypothesis, Options, Rank, Scaling, Status, Versions,
    base::{budget::Budget, versions::versions},
    language::{self, Equation, Reading},
    proof::certificate,
    reduce::{CurveCase, Problem},
    solve::{self, CaseAnswer, Findings, Resolution, Standing},
    view::{self, plot::Picture, problem::Claim},
};

/// Finds all solutions of a problem as it is posed: an equation, a system, an exponential equation or a pasted call.
///
/// Whatever [`solve`](crate::solve) takes gives an [`Outcome::Equation`]. Anything else is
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
    let Reading { statement, note } = language::read(text)?;
    Ok(Outcome::new(text, solve::resolve(Problem::new(statement, options)?, options)?, note))
}

/// A partial answer from a quick search, for a caller whose own [`solve_problem`] crashed or hung.
///
/// `reason` becomes the reason of the answer. PARI is used only to reduce the problem, and only for a moment.
pub fn unproved_problem(text: &str, options: &Options, reason: &str) -> Result<Outcome, Error> {
    let problem = Problem::new(language::read(text)?.statement, options)?;
    if problem.as_equation().is_some() {
        return crate::unproved(text, options, reason).map(Outcome::Equation);
    }
    Ok(Outcome::new(text, solve::search_only(problem, options, reason)?, None))
}

/// The answer to a problem. It serialises to the object that `ellog solve --json` prints.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[must_use = "the solutions are all of them only if the status says so"]
#[allow(clippy::large_enum_variant, reason = "there is one for each problem")]
pub enum Outcome {
    /// The problem is one equation of genus 1, and this is the kind of answer that [`solve`](crate::solve) gives.
    Equation(Answer),
    /// The problem had to be reduced.
    Problem(ProblemAnswer),
}

/// The solutions of a problem that was reduced to cases, and what is proved about them.
///
/// Numbers that can be large are strings: integers, or fractions in lowest terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
#[must_use = "the solutions are all of them only if the status says so"]
pub struct ProblemAnswer {
    /// The version of the JSON format.
    pub format: u32,
    /// The problem as it was given.
    pub equation: String,
    /// The unknowns, sorted by name.
    pub variables: Vec<String>,
    /// The primes allowed in denominators, in increasing order.
    pub primes: Vec<u64>,
    /// Whether `solutions`, with `scalings`, is proved to give all of them. It is the weakest status of a case.
    pub status: Status,
    /// The hypotheses that any case rests on.
    pub assumes: Vec<Hypothesis>,
    /// The values of `variables`, sorted by value.
    pub solutions: Vec<Vec<String>>,
    /// The rank of `curve`, unless the proof did not need it.
    pub rank: Option<Rank>,
    /// Independent points of `curve`. Unless the status is partial, they are a basis.
    pub generators: Option<Vec<[String; 2]>>,
    /// What is missing and what to try, if anything is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The problem as it was understood.
    pub understood: String,
    /// If the problem has exactly one case, the coefficients of the elliptic curve that it was mapped to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub curve: Option<[String; 5]>,
    /// The canonical heights of `generators`, as decimals.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heights: Option<Vec<String>>,
    /// The order of Sha of `curve` that the BSD formula gives, if it was asked for and within reach.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sha: Option<u64>,
    /// The hypotheses that a rank which the list did not need rests on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rank_assumes: Vec<Hypothesis>,
    /// Whether only the solutions in positive numbers are listed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub positive: bool,
    /// Whether only the solutions are listed in which the two unknowns that are not exponents are coprime.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub coprime: bool,
    /// Rules that turn each solution into infinitely many. `solutions` then holds only those that no rule gives.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scalings: Vec<Scaling>,
    /// The unknowns that range over 0, 1, 2, …, because they occur in an exponent or an index.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exponents: Vec<String>,
    /// The curves of genus 1 and the Thue–Mahler equations that the problem was reduced to.
    pub cases: Vec<CaseSummary>,
    /// Whether a check failed that only a bug can make fail, in the reduction or in a case. The status is then partial.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fault: bool,
    /// The software that gave the answer.
    pub versions: Versions,
    #[serde(skip)]
    working: Option<Working>,
}

/// One equation that a problem was reduced to.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseSummary {
    /// Its text, which [`solve_problem`] reads.
    pub equation: String,
    /// The primes allowed in its denominators.
    pub primes: Vec<u64>,
    /// Whether its solutions are proved to be all.
    pub status: Status,
    /// How many it has, or how many were found.
    pub count: usize,
    /// The rank of its elliptic curve, unless the proof did not need it.
    pub rank: Option<Rank>,
    /// The hypotheses that the rank rests on, and the list of solutions does not.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rank_assumes: Vec<Hypothesis>,
    /// The order of Sha that the BSD formula gives, if it was asked for and within reach.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sha: Option<u64>,
}

impl ProblemAnswer {
    /// `note` says how the text was read.
    pub(super) fn new(text: &str, resolution: Arc<Resolution>, note: Option<&str>) -> Self {
        let Resolution { problem, standing, solutions, scalings, cases, .. } = &*resolution;
        let Standing { status, assumes, reason, fault } = standing.clone();
        let findings = |case: &CaseAnswer| case.as_curve().map(|curve| curve.findings.clone()).unwrap_or_default();
        let Findings { curve, rank, generators, heights, sha, rank_assumes, .. } = match &cases[..] {
            [only] => findings(only),
            _ => Findings::default(),
        };
        let summary = |case: &CaseAnswer| {
            let Findings { rank, rank_assumes, sha, .. } = findings(case);
            let primes = case.as_curve().map_or(Vec::new(), |curve| curve.primes.clone());
            let (status, count) = (case.standing().status, case.solutions().len());
            CaseSummary { equation: case.text(), primes, status, count, rank, rank_assumes, sha }
        };
        let remarks: Vec<&str> = reason.as_deref().into_iter().chain(note).collect();
        Self {
            format: 1,
            equation: text.into(),
            variables: problem.variables.clone(),
            primes: problem.primes.clone(),
            status,
            assumes,
            solutions: solutions.iter().map(|values| values.iter().map(ToString::to_string).collect()).collect(),
            rank,
            generators,
            reason: (!remarks.is_empty()).then(|| remarks.join("; ")),
            understood: problem.statement.understood(),
            curve,
            heights,
            sha,
            rank_assumes,
            positive: problem.positive,
            coprime: problem.coprime,
            scalings: scalings.clone(),
            exponents: problem.exponents(),
            cases: cases.iter().map(summary).collect(),
            fault,
            versions: versions(),
            working: Some(Working(resolution.clone())),
        }
    }

    fn claim(&self) -> Claim<'_> {
        Claim {
            understood: &self.understood,
            variables: &self.variables,
            exponents: &self.exponents,
            primes: &self.primes,
            positive: self.positive,
            coprime: self.coprime,
            solutions: &self.solutions,
            scalings: &self.scalings,
            status: self.status,
            assumes: &self.assumes,
            reason: self.reason.as_deref(),
            working: self.working.as_ref().map(|Working(resolution)| &**resolution),
        }
    }

    /// The reduction and the proof of each case, as text. For a partial answer, what is known and what is missing.
    pub fn explain(&self) -> String {
        self.claim().explain()
    }

    /// The same as a whole document for `pdflatex`, with a section for each case.
    pub fn latex(&self) -> String {
        self.claim().latex()
    }

    pub(super) fn brief_explain(&self) -> String {
        self.claim().brief_explain()
    }

    pub(super) fn brief_latex(&self) -> String {
        self.claim().brief_latex()
    }

    /// The real curve with the solutions marked, as SVG.
    ///
    /// # Errors
    ///
    /// Unless the problem is one polynomial equation in two unknowns, with or without conditions.
    pub fn plot(&self) -> Result<String, Error> {
        let equation = &Problem::curve(&language::read(&self.equation)?.statement).ok_or_else(|| {
            Error::new("only one polynomial equation in two unknowns can be plotted; plot one of its cases")
        })?;
        let Self { understood, primes, positive, status, assumes, fault, .. } = self;
        let standing = &Standing { status: *status, assumes: assumes.clone(), reason: None, fault: *fault };
        let solutions = &read_pairs(&self.solutions)?;
        let summary = view::summary(solutions.len(), *positive, primes, standing);
        Ok(view::plot::plot(&Picture { equation, understood, solutions, primes, summary }))
    }

    /// The proof as JSON for [`verify_problem`](crate::verify_problem). `None` if the answer is partial, or was read
    /// from JSON.
    pub fn certificate(&self) -> Option<String> {
        certificate::write(&self.equation, &self.working.as_ref()?.0)
    }
}

/// Evaluates the same expression on either kind of answer.
macro_rules! on_either {
    ($outcome:expr, $answer:ident => $value:expr) => {
        match $outcome {
            Outcome::Equation($answer) => $value,
            Outcome::Problem($answer) => $value,
        }
    };
}

impl Outcome {
    pub(super) fn new(text: &str, resolution: Resolution, note: Option<&str>) -> Self {
        let Problem { primes, positive, .. } = &resolution.problem;
        let has_genus_one = |equation: &Equation| {
            resolution.is_whole || CurveCase::new(equation.clone(), primes, *positive, &Budget::default()).is_ok()
        };
        match resolution.problem.as_equation().filter(|equation| has_genus_one(equation)).cloned() {
            Some(equation) => Self::Equation(Answer::of_resolution(text, &equation, resolution)),
            None => Self::Problem(ProblemAnswer::new(text, Arc::new(resolution), note)),
        }
    }

    /// Whether the solutions are proved to be all of them.
    pub fn status(&self) -> Status {
        on_either!(self, answer => answer.status)
    }

    /// The hypotheses that the proof rests on.
    pub fn assumes(&self) -> &[Hypothesis] {
        on_either!(self, answer => &answer.assumes)
    }

    /// The unknowns, sorted by name.
    pub fn variables(&self) -> &[String] {
        on_either!(self, answer => &answer.variables)
    }

    /// The values of the unknowns, sorted by value. If there are `scalings`, only the unscaled solutions.
    pub fn solutions(&self) -> Vec<&[String]> {
        on_either!(self, answer => answer.solutions.iter().map(|solution| &solution[..]).collect())
    }

    /// Rules that turn each solution into infinitely many.
    pub fn scalings(&self) -> &[Scaling] {
        match self {
            Self::Equation(_) => &[],
            Self::Problem(answer) => &answer.scalings,
        }
    }

    /// The proof as text. For a partial answer, what is known and what is missing.
    pub fn explain(&self) -> String {
        on_either!(self, answer => answer.explain())
    }

    /// The same as a whole document for `pdflatex`.
    pub fn latex(&self) -> String {
        on_either!(self, answer => answer.latex())
    }

    /// The real curve with the solutions marked, as SVG.
    ///
    /// # Errors
    ///
    /// Unless the problem is one polynomial equation in two unknowns.
    pub fn plot(&self) -> Result<String, Error> {
        on_either!(self, answer => answer.plot())
    }

    /// The proof as JSON for [`verify_problem`](crate::verify_problem). `None` if the answer is partial.
    pub fn certificate(&self) -> Option<String> {
        on_either!(self, answer => answer.certificate())
    }
}
