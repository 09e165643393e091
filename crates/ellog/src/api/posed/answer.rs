//! What `solve_problem` returns.

use std::{collections::BTreeSet, sync::Arc};

use serde::{Deserialize, Serialize};

use crate::{
    Answer, Error, Hypothesis, Options, Rank, Status, Versions,
    base::{error::Obstacle, versions::versions},
    language::{Notation, Statement},
    reduce::{self, Problem, Reduction, Step},
};

/// The answer to a problem. It serialises to the object that `ellog solve --json` prints.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[must_use = "the solutions are all of them only if the status says so"]
#[allow(clippy::large_enum_variant, reason = "there is one for each problem")]
pub enum Outcome {
    /// The problem is one equation of genus 1, and this is what [`solve`](crate::solve) gives.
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
    /// These two are always null, since each case has a curve of its own.
    rank: Option<Rank>,
    generators: Option<Vec<[String; 2]>>,
    /// What is missing and what to try, if anything is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The problem as it was understood.
    pub understood: String,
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
    /// The equations of genus 1 that the problem was reduced to.
    pub cases: Vec<CaseSummary>,
    /// Whether a check failed that only a bug can make fail, in the reduction or in a case. The status is then partial.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fault: bool,
    /// The software that gave the answer.
    pub versions: Versions,
    #[serde(skip)]
    pub(super) working: Option<Arc<Working>>,
}

/// A map from solutions to solutions, which may be applied any number of times.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Scaling {
    /// For people: `(a, x, y) -> (a + 6, 8x, 4y)`.
    pub rule: String,
    /// What each unknown is multiplied by.
    pub multiply: Vec<String>,
    /// What is then added to it.
    pub add: Vec<String>,
}

/// One equation that a problem was reduced to.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseSummary {
    /// Its text, which [`solve`](crate::solve) reads.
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
}

/// What the explanation and the certificate are made from.
#[derive(Debug)]
pub(super) struct Working {
    pub statement: Statement,
    pub steps: Vec<Step>,
    /// The answer to each case.
    pub answers: Vec<Answer>,
}

impl Scaling {
    pub(super) fn all(reduction: &Reduction, variables: &[String]) -> Vec<Self> {
        reduction.scalings.iter().map(|scaling| Self::new(scaling, variables)).collect()
    }

    fn new(scaling: &reduce::Scaling, variables: &[String]) -> Self {
        let count = variables.len();
        let (factors, shifts) = (&scaling.factors[..count], &scaling.shifts[..count]);
        let image = |index: usize| match (&variables[index], &factors[index], shifts[index]) {
            (name, factor, 0) if *factor == 1 => name.clone(),
            (name, factor, 0) => format!("{factor}{name}"),
            (name, _, shift) => format!("{name} + {shift}"),
        };
        Self {
            rule: format!("({}) -> ({})", variables.join(", "), (0..count).map(image).collect::<Vec<_>>().join(", ")),
            multiply: factors.iter().map(ToString::to_string).collect(),
            add: shifts.iter().map(ToString::to_string).collect(),
        }
    }
}

impl ProblemAnswer {
    /// An answer that claims nothing.
    pub(super) fn blank(text: &str, problem: &Problem, options: &Options) -> Self {
        Self {
            format: 1,
            equation: text.into(),
            variables: problem.variables().to_vec(),
            primes: problem.primes.clone(),
            status: Status::Partial,
            assumes: Vec::new(),
            solutions: Vec::new(),
            rank: None,
            generators: None,
            reason: None,
            understood: problem.statement.print(Notation::Text),
            positive: options.positive,
            coprime: options.coprime,
            scalings: Vec::new(),
            exponents: problem.exponents(),
            cases: Vec::new(),
            fault: false,
            versions: versions(),
            working: None,
        }
    }

    /// Takes the status and the hypotheses from the answers to all the cases of a reduction.
    pub(super) fn join(&mut self, reduction: &Reduction, answers: &[Answer]) {
        let summary = |answer: &Answer| CaseSummary {
            equation: answer.equation.clone(),
            primes: answer.primes.clone(),
            status: answer.status,
            count: answer.solutions.len(),
            rank: answer.rank,
            rank_assumes: answer.rank_assumes.clone(),
        };
        self.cases = answers.iter().map(summary).collect();
        self.scalings = Scaling::all(reduction, &self.variables);
        self.assumes =
            BTreeSet::from_iter(answers.iter().flat_map(|answer| answer.assumes.iter().copied())).into_iter().collect();
        self.fault = answers.iter().any(|answer| answer.fault);
        let mut open: Vec<&Answer> = answers.iter().filter(|answer| answer.status == Status::Partial).collect();
        // The reason names the first, and a fault matters most.
        open.sort_by_key(|answer| !answer.fault);
        self.status = match (open.is_empty(), self.assumes.is_empty()) {
            (false, _) => Status::Partial,
            (true, false) => Status::Conditional,
            (true, true) => Status::Complete,
        };
        let reason =
            |answer: &Answer| Some(format!("for the case {:.200}, {}", answer.equation, answer.reason.as_ref()?));
        self.reason = match open[..] {
            [] => answers.iter().find_map(reason),
            [only] => reason(only),
            [first, ..] => {
                reason(first).map(|reason| format!("{} of the {} cases are open; {reason}", open.len(), answers.len()))
            }
        };
    }

    pub(super) fn give_up(&mut self, reason: String) {
        (self.status, self.reason) = (Status::Partial, Some(reason));
    }

    /// Makes it partial. An earlier reason stays, unless this obstacle is a fault.
    pub(super) fn stop_at(&mut self, obstacle: &Obstacle) {
        let earlier = self.reason.take().filter(|_| self.status == Status::Partial && !obstacle.is_fault());
        self.give_up(earlier.unwrap_or_else(|| obstacle.to_string()));
        self.fault |= obstacle.is_fault();
    }

    /// The real curve with the solutions marked, as SVG.
    ///
    /// # Errors
    ///
    /// Unless the problem is one polynomial equation in two unknowns, with nothing else.
    pub fn plot(&self) -> Result<String, Error> {
        let no_curve =
            || Error::new("only one polynomial equation in two unknowns can be plotted; plot one of its cases");
        let no_search =
            Options { timeout: Some(std::time::Duration::ZERO), primes: self.primes.clone(), ..Options::default() };
        let mut answer =
            crate::unproved(&self.understood, &no_search, "").ok().filter(|_| !self.coprime).ok_or_else(no_curve)?;
        let pair = |solution: &Vec<String>| solution.clone().try_into().map_err(|_| no_curve());
        answer.solutions = self.solutions.iter().map(pair).collect::<Result<_, _>>()?;
        (answer.status, answer.assumes, answer.positive) = (self.status, self.assumes.clone(), self.positive);
        answer.plot()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::budget::Budget;

    #[test]
    fn a_fault_in_a_case_or_in_the_way_back_is_one_of_the_problem() {
        let (text, options) = ("x^2 + 7 = 2^n", Options::default());
        let problem = Problem::read(text, &options).unwrap();
        let reduction = problem.reduce(&Budget::default()).unwrap();
        let open = |case: &reduce::Case| crate::unproved(&case.equation, &options, "open").unwrap();
        let mut answers: Vec<Answer> = reduction.cases().iter().map(open).collect();
        let joined = |answers: &[Answer]| {
            let mut answer = ProblemAnswer::blank(text, &problem, &options);
            answer.join(&reduction, answers);
            answer
        };

        let mut answer = joined(&answers);
        answer.stop_at(&Obstacle::TimedOut);
        assert!(!answer.fault && answer.reason.as_ref().unwrap().ends_with("open"));
        answer.stop_at(&Obstacle::fault("a map fails"));
        assert!(answer.fault && answer.reason.unwrap().starts_with("a map fails"));

        (answers[2].fault, answers[2].reason) = (true, Some("broken".into()));
        let answer = joined(&answers);
        assert!(answer.fault && answer.status == Status::Partial && answer.reason.unwrap().ends_with("broken"));
    }
}
