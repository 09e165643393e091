//! The entry point that also answers with infinitely many solutions.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::read_pairs;
use crate::{
    Error, Family, Hypothesis, Options, Outcome, Rank, Scaling, Status, Versions,
    base::versions::versions,
    elliptic::mordell_weil::write_point,
    language::{self, Reading},
    proof::survey_certificate,
    reduce::Problem,
    solve::{self, AnyResolution, Survey},
    view::{self, plot::Picture},
};

/// Solves all that [`solve_problem`](crate::solve_problem) does. It also finds rational solutions, the primitive ones of a
/// homogeneous problem, and integer points in genus 0, of which there may be infinitely many.
///
/// ```
/// use ellog::{AnyOutcome, FamilyStatus, Options, solve_any};
/// let mut options = Options::default();
/// (options.positive, options.count) = (true, Some(2));
/// let AnyOutcome::OnCurves(answer) = solve_any("x^2 - 2y^2 = 1", &options)? else { panic!() };
/// assert_eq!(answer.status, FamilyStatus::Infinite);
/// assert_eq!(answer.solutions, [["3", "2"], ["17", "12"]]);
/// # Ok::<(), ellog::Error>(())
/// ```
pub fn solve_any(text: &str, options: &Options) -> Result<AnyOutcome, Error> {
    let Reading { statement, note } = language::read(text)?;
    Ok(match solve::resolve_any(Problem::new(statement, options)?, options)? {
        AnyResolution::ByCases(resolution) => AnyOutcome::ByCases(Outcome::new(text, resolution, note)),
        AnyResolution::OnCurves(survey) => AnyOutcome::OnCurves(FamilyAnswer::new(text, survey, note)),
    })
}

/// A partial answer from a moment's work, for a caller whose own [`solve_any`] crashed or hung.
pub fn unproved_any(text: &str, options: &Options, reason: &str) -> Result<AnyOutcome, Error> {
    crate::unproved_problem(text, options, reason).map(AnyOutcome::ByCases).or_else(|refusal| {
        let survey = solve::glance(Problem::new(language::read(text)?.statement, options)?, refusal, options, reason)?;
        Ok(AnyOutcome::OnCurves(FamilyAnswer::new(text, survey, None)))
    })
}

/// What [`solve_any`] returns. It serialises to the object that `ellog solve --json` prints.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
#[must_use = "the solutions are all of them only if the status says so"]
#[allow(clippy::large_enum_variant, reason = "there is one for each problem")]
pub enum AnyOutcome {
    /// The answer of [`solve_problem`](crate::solve_problem).
    ByCases(Outcome),
    /// The answer to a problem that it refuses.
    OnCurves(FamilyAnswer),
}

/// Evaluates the same call on either kind of answer.
macro_rules! on_either {
    ($outcome:expr, $method:ident) => {
        match $outcome {
            AnyOutcome::ByCases(answer) => answer.$method(),
            AnyOutcome::OnCurves(answer) => answer.$method(),
        }
    };
}

impl AnyOutcome {
    /// The proof as text. For a partial answer, what is known and what is missing.
    pub fn explain(&self) -> String {
        on_either!(self, explain)
    }

    /// The same as a whole document for `pdflatex`.
    pub fn latex(&self) -> String {
        on_either!(self, latex)
    }

    /// As [`explain`](Self::explain), but a problem with several cases gets each method once, and a row for each case.
    pub fn brief_explain(&self) -> String {
        if let Self::ByCases(Outcome::Problem(answer)) = self { answer.brief_explain() } else { self.explain() }
    }

    /// The same as a whole document for `pdflatex`, short enough for a paper.
    pub fn brief_latex(&self) -> String {
        if let Self::ByCases(Outcome::Problem(answer)) = self { answer.brief_latex() } else { self.latex() }
    }

    /// The real curve with the listed solutions marked, as SVG.
    ///
    /// # Errors
    ///
    /// Unless the problem is one polynomial equation in two unknowns.
    pub fn plot(&self) -> Result<String, Error> {
        on_either!(self, plot)
    }

    /// The proof as JSON for [`verify`](crate::verify). `None` if the answer is partial.
    pub fn certificate(&self) -> Option<String> {
        on_either!(self, certificate)
    }
}

/// How much is known about solutions that may be infinitely many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FamilyStatus {
    /// As [`Status::Complete`].
    Complete,
    /// As [`Status::Conditional`].
    Conditional,
    /// As [`Status::Partial`].
    Partial,
    /// There are infinitely many, the family gives them all, and the listed ones are the first by height. This rests on
    /// the hypotheses in `assumes`, if there are any.
    Infinite,
}

/// The solutions of a problem that lie on curves of genus 0 or 1. The fields are as in
/// [`ProblemAnswer`](crate::ProblemAnswer), unless they say otherwise.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[must_use = "the solutions are all of them only if the status says so"]
pub struct FamilyAnswer {
    /// The version of the JSON format.
    pub format: u32,
    /// The problem as it was given.
    pub equation: String,
    /// The unknowns, sorted by name.
    pub variables: Vec<String>,
    /// It is empty.
    pub primes: Vec<u64>,
    /// What is proved.
    pub status: FamilyStatus,
    /// The hypotheses that the proof rests on.
    pub assumes: Vec<Hypothesis>,
    /// Sorted by value. Of infinitely many, these are the first by height: the largest size among the least common
    /// denominator of the values and their numerators over it. Ties go by value.
    pub solutions: Vec<Vec<String>>,
    /// The rank of `curve`.
    pub rank: Option<Rank>,
    /// Independent points of `curve`. Unless the status is partial, they are a basis.
    pub generators: Option<Vec<[String; 2]>>,
    /// What is missing and what to try, if anything is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The problem as it was understood.
    pub understood: String,
    /// If the answer rests on the group of exactly one elliptic curve, its coefficients.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curve: Option<[String; 5]>,
    /// The canonical heights of `generators`, as decimals.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heights: Option<Vec<String>>,
    /// Whether only the solutions in positive numbers are meant.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub positive: bool,
    /// Whether only the coprime solutions are meant.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub coprime: bool,
    /// Whether the unknowns are rational.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub rationals: bool,
    /// In a homogeneous problem, the rule that gives the other solutions from the primitive ones. Its factors are powers
    /// of a letter, which stands for any positive integer.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub scalings: Vec<Scaling>,
    /// All the solutions, if the status is infinite.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<Family>,
    /// Whether a check failed that only a bug can make fail. The status is then partial.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub fault: bool,
    /// The software that gave the answer.
    pub versions: Versions,
    #[serde(skip)]
    working: Working,
}

#[derive(Clone)]
struct Working(Arc<Survey>);

impl std::fmt::Debug for Working {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("..")
    }
}

impl FamilyAnswer {
    fn new(text: &str, survey: Survey, note: Option<&str>) -> Self {
        let Survey { problem, standing, .. } = &survey;
        let basis = if let [only] = &survey.knowledge.bases[..] { Some(only) } else { None };
        let remarks: Vec<&str> = standing.reason.as_deref().into_iter().chain(note).collect();
        Self {
            format: 1,
            equation: text.into(),
            variables: problem.variables.clone(),
            primes: Vec::new(),
            status: match standing.status {
                Status::Partial => FamilyStatus::Partial,
                _ if survey.is_infinite => FamilyStatus::Infinite,
                Status::Complete => FamilyStatus::Complete,
                Status::Conditional => FamilyStatus::Conditional,
            },
            assumes: standing.assumes.clone(),
            solutions: survey.written_solutions(),
            rank: basis.and_then(|basis| basis.rank),
            generators: basis.map(|basis| basis.span.points.iter().filter_map(write_point).collect()),
            reason: (!remarks.is_empty()).then(|| remarks.join("; ")),
            understood: problem.statement.understood(),
            curve: basis.map(|basis| basis.curve.coefficients().map(ToString::to_string)),
            heights: basis.map(|basis| basis.span.heights()),
            positive: problem.positive,
            coprime: problem.coprime,
            rationals: problem.rationals,
            scalings: survey.scalings.clone(),
            family: survey.family.clone(),
            fault: standing.fault,
            versions: versions(),
            working: Working(Arc::new(survey)),
        }
    }

    /// The proof as text. For a partial answer, what is known and what is missing.
    pub fn explain(&self) -> String {
        view::survey::explain(&self.working.0)
    }

    /// The same as a whole document for `pdflatex`.
    pub fn latex(&self) -> String {
        view::survey::to_latex(&self.working.0)
    }

    /// The real curve with the listed solutions marked, as SVG.
    ///
    /// # Errors
    ///
    /// Unless the problem is one polynomial equation in two unknowns, with or without conditions.
    pub fn plot(&self) -> Result<String, Error> {
        let survey = &self.working.0;
        let equation = &Problem::curve(&survey.problem.statement)
            .ok_or_else(|| Error::new("only one polynomial equation in two unknowns can be plotted"))?;
        let (solutions, summary) = (&read_pairs(&self.solutions)?, view::survey::summary(survey));
        Ok(view::plot::plot(&Picture { equation, understood: &self.understood, solutions, primes: &[], summary }))
    }

    /// The proof as JSON for [`verify`](crate::verify). `None` if the answer is partial.
    pub fn certificate(&self) -> Option<String> {
        survey_certificate::write(&self.equation, &self.working.0)
    }
}
