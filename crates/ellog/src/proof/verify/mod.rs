//! Checking a certificate against its equation.

mod forms;
mod formula;
mod group;
mod model;
mod plain_search;
mod rejection;
mod shells;
mod steps;
#[cfg_attr(not(test), expect(dead_code, reason = "no certificate holds a single Thue equation yet"))]
mod thue;

use std::fmt;

use serde::{Deserialize, Serialize};

use self::{
    model::Checked,
    rejection::{Rejection, require},
};
use crate::{
    Error, Hypothesis, Options, Status,
    base::{budget::Budget, primes},
    language,
    proof::certificate::Certificate,
    routes::logarithms::model::Model,
    solve::{QUICK_SEARCH, Route, Solutions, shells_problem},
};

/// What the check of a certificate concluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The solutions are all of them, under the hypotheses in `assumes`.
    Verified,
    /// A part of the certificate is wrong.
    Rejected,
    /// The check could not be finished.
    Undecided,
}

/// The outcome of [`verify`]. It prints as text for people.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verification {
    /// What the check concluded.
    pub verdict: Verdict,
    /// The equation of the certificate.
    pub equation: String,
    /// The primes that it allows in denominators.
    pub primes: Vec<u64>,
    /// Whether it speaks only of the solutions in positive numbers.
    pub positive: bool,
    /// How many solutions it lists.
    pub solutions: usize,
    /// The hypotheses that it names.
    pub assumes: Vec<Hypothesis>,
    /// The part that is wrong, such as `solutions`, `saturation` or `shells`.
    pub part: Option<String>,
    /// What is wrong with it, or what stopped the check.
    pub reason: Option<String>,
    /// The facts that were not checked from witnesses, but computed again by PARI.
    pub recomputed: Vec<String>,
    /// Whether the check was stopped by a bug, and not by the certificate.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fault: bool,
}

impl fmt::Display for Verification {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (part, reason) = (self.part.as_deref().unwrap_or_default(), self.reason.as_deref().unwrap_or_default());
        match self.verdict {
            Verdict::Rejected => writeln!(formatter, "Rejected: {part}: {reason}."),
            Verdict::Undecided => writeln!(formatter, "Not verified: {reason}."),
            Verdict::Verified => {
                let equation: String = self.equation.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
                let plural = if self.solutions == 1 { "" } else { "s" };
                let sign = if self.positive { "positive " } else { "" };
                let ring = if self.primes.is_empty() { "integers" } else { "S-integers" };
                let list = format!("{} solution{plural} in {sign}{ring}", self.solutions);
                let hypotheses: Vec<&str> = self.assumes.iter().map(|hypothesis| hypothesis.in_words()).collect();
                let condition = match hypotheses.is_empty() {
                    true => String::new(),
                    false => format!("if we assume {}, then ", hypotheses.join(" and ")),
                };
                writeln!(formatter, "Verified: {condition}the list of {list} of {equation} is complete.")?;
                if !self.primes.is_empty() {
                    let primes: Vec<String> = self.primes.iter().map(ToString::to_string).collect();
                    writeln!(formatter, "S = {{{}}}.", primes.join(", "))?;
                }
                self.assumes.iter().try_for_each(|hypothesis| writeln!(formatter, "Assumed: {hypothesis}."))?;
                self.recomputed.iter().try_for_each(|fact| writeln!(formatter, "Recomputed with PARI: {fact}."))
            }
        }
    }
}

/// Checks a certificate from [`Answer::certificate`](crate::Answer::certificate).
///
/// Its changes of unknowns, maps, generators and units are checked as witnesses, and every shell is listed again
/// in exact arithmetic. Of `options`, only the time-out, the threads, `cancel` and `progress` are used. An
/// error means that the text is not a certificate.
///
/// ```
/// use ellog::{Options, Verdict, solve, verify};
/// let options = Options::default();
/// let certificate = solve("y^2 + y = x^3 - x", &options)?.certificate().unwrap();
/// assert_eq!(verify(&certificate, &options)?.verdict, Verdict::Verified);
/// # Ok::<(), ellog::Error>(())
/// ```
pub fn verify(certificate: &str, options: &Options) -> Result<Verification, Error> {
    let certificate = Certificate::read(certificate)?;
    let mut checker =
        Checker { certificate: &certificate, options, budget: Budget::new(options), recomputed: Vec::new() };
    let outcome = checker.check();
    let fault = matches!(&outcome, Err(Rejection::Stopped(obstacle)) if obstacle.is_fault());
    let (verdict, part, reason) = match outcome {
        Ok(()) => (Verdict::Verified, None, None),
        Err(Rejection::Wrong { part, reason }) => (Verdict::Rejected, Some(part.into()), Some(reason)),
        Err(Rejection::Stopped(obstacle)) => (Verdict::Undecided, None, Some(obstacle.to_string())),
    };
    let recomputed = checker.recomputed.into_iter().map(String::from).collect();
    let Certificate { equation, primes, positive, solutions, assumes, .. } = certificate;
    Ok(Verification {
        verdict,
        equation,
        primes,
        positive,
        solutions: solutions.len(),
        assumes,
        part,
        reason,
        recomputed,
        fault,
    })
}

struct Checker<'a> {
    certificate: &'a Certificate,
    options: &'a Options,
    budget: Budget,
    /// The facts that PARI has computed again.
    recomputed: Vec<&'static str>,
}

impl Checker<'_> {
    fn check(&mut self) -> Result<(), Rejection> {
        let certificate @ Certificate { primes, assumes, status, route, .. } = self.certificate;
        let equation = language::read(&certificate.equation).map_err(|error| Rejection::new("equation", error))?;
        require(equation.variables == certificate.variables, "variables", || "these are not the equation's".into())?;
        let sorted = primes::checked_set(primes).map_err(|error| Rejection::new("primes", error))?;
        require(sorted == *primes, "primes", || "they are not in increasing order".into())?;
        let expected = if assumes.is_empty() { Status::Complete } else { Status::Conditional };
        require(*status == expected, "status", || "it does not fit what is assumed".into())?;
        let mut solutions = Solutions::new(&equation, primes, certificate.positive);
        match model::check(&equation, certificate, &self.budget)? {
            Checked::Settled(found) => {
                require(matches!(route, Route::Settled), "route", || "this model has no elliptic curve".into())?;
                require(assumes.is_empty(), "assumes", || "this proof has no hypotheses".into())?;
                solutions.extend(found);
            }
            Checked::Elliptic(model) => self.check_route(model.as_ref(), &mut solutions)?,
        }
        // No hypothesis excuses a list that a quick search refutes.
        solutions.extend(equation.small_solutions(QUICK_SEARCH));
        check_list(&solutions.written(), &certificate.solutions)
    }

    /// Checks the route, and adds the solutions that it gives.
    fn check_route(&mut self, model: &dyn Model, solutions: &mut Solutions) -> Result<(), Rejection> {
        solutions.extend(model.exceptional_solutions());
        let (record, shells) = match &self.certificate.route {
            Route::Settled => return Err(Rejection::new("route", "this model needs its elliptic curve")),
            Route::Thue(record) => {
                let has_forms = model.target().is_ok_and(|target| target.is_integral_points());
                require(has_forms, "route", || {
                    "Thue equations give only S-integral points on Weierstrass models".into()
                })?;
                let points = self.check_forms(model.curve(), model.target()?.primes(), record)?;
                return Ok(solutions.add_points(model, &points, &self.budget)?);
            }
            Route::Logarithms { group, shells } => (group, shells),
        };
        let (group, budget) = (self.check_group(model.curve(), record)?, &self.budget);
        require(shells.is_some() == (group.span.rank() > 0), "shells", || "they are missing or out of place".into())?;
        solutions.add_points(model, &group.torsion.points, budget)?;
        if let Some(shells) = shells {
            let target = model::checked_target(model, &self.certificate.model)?;
            let found = shells::check(&shells_problem(&group, &target, self.options.threads), shells, budget)?;
            solutions.add_combinations(model, found, budget)?;
            solutions.extend(model.search(budget)?);
        }
        Ok(())
    }
}

fn check_list(found: &[[String; 2]], listed: &[[String; 2]]) -> Result<(), Rejection> {
    let show = |[x, y]: &[String; 2]| format!("({x:.60}, {y:.60})");
    let lacking = || found.iter().find(|pair| !listed.contains(pair)).map(|pair| show(pair) + " is missing");
    let extra = || listed.iter().find(|pair| !found.contains(pair)).map(|pair| show(pair) + " does not belong");
    require(found == listed, "solutions", || {
        lacking().or_else(extra).unwrap_or("they are repeated or out of order".into())
    })
}
