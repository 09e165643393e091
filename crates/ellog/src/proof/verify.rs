//! Checking a certificate against its equation.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Fault, Route, certificate::Certificate, require};
use crate::{
    Error, Hypothesis, Options, Status,
    budget::Budget,
    equation,
    error::Failure,
    model::{self, Model, ModelRecord, Reduction},
    mordell_weil::{Group, RankProof},
    primes, shells,
    solve::{Solutions, problem},
    thue::MordellModel,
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
                writeln!(formatter, "Verified: the list of {list} of {equation} is complete.")?;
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
/// Every constant is derived again from the equation, and every shell is listed again in exact
/// arithmetic. Of `options`, only the time-out, the threads, `cancel` and `progress` are used. An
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
    let mut recomputed = Vec::new();
    let (verdict, part, reason) = match check(&certificate, options, &mut recomputed) {
        Ok(()) => (Verdict::Verified, None, None),
        Err(Fault::Wrong { part, reason }) => (Verdict::Rejected, Some(part.into()), Some(reason)),
        Err(Fault::Stopped(obstacle)) => (Verdict::Undecided, None, Some(obstacle.to_string())),
    };
    let Certificate { equation, primes, positive, solutions, assumes, .. } = certificate;
    let recomputed = recomputed.into_iter().map(String::from).collect();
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
    })
}

fn check(certificate: &Certificate, options: &Options, recomputed: &mut Vec<&'static str>) -> Result<(), Fault> {
    let Certificate { primes, assumes, status, route, .. } = certificate;
    let budget = Budget::new(options);
    let equation = equation::read(&certificate.equation).map_err(|error| Fault::new("equation", error))?;
    require(equation.variables == certificate.variables, "variables", || "these are not the equation's".into())?;
    let sorted = primes::checked_set(primes).map_err(|error| Fault::new("primes", error))?;
    require(sorted == *primes, "primes", || "they are not in increasing order".into())?;
    let expected = if assumes.is_empty() { Status::Complete } else { Status::Conditional };
    require(*status == expected, "status", || "it does not fit what is assumed".into())?;
    require(assumes.is_empty() || matches!(route, Route::Logarithms { .. }), "assumes", || {
        "this proof has no hypotheses".into()
    })?;
    let mut solutions = Solutions::new(&equation, primes, certificate.positive);
    let reduction = model::reduce(&equation, primes, &budget).map_err(|failure| match failure {
        Failure::Refused(error) => Fault::new("equation", error),
        Failure::Stopped(obstacle) => obstacle.into(),
    })?;
    let record = match reduction {
        Reduction::Settled { solutions: found, record } => {
            let fits = matches!(route, Route::Settled) && certificate.curve.is_none();
            require(fits, "route", || "this equation is settled without an elliptic curve".into())?;
            solutions.extend(found);
            record
        }
        Reduction::Elliptic(model) => {
            check_route(certificate, model.as_ref(), &mut solutions, options, &budget, recomputed)?
        }
    };
    require(record == certificate.model, "model", || "the equation gives another map or other constants".into())?;
    let found = solutions.written();
    let show = |[x, y]: &[String; 2]| format!("({x:.60}, {y:.60})");
    let lacking =
        found.iter().find(|pair| !certificate.solutions.contains(pair)).map(|pair| show(pair) + " is missing");
    let extra =
        || certificate.solutions.iter().find(|pair| !found.contains(pair)).map(|pair| show(pair) + " does not belong");
    require(found == certificate.solutions, "solutions", || {
        lacking.or_else(extra).unwrap_or("they are repeated or out of order".into())
    })
}

fn check_route(
    certificate: &Certificate,
    model: &dyn Model,
    solutions: &mut Solutions,
    options: &Options,
    budget: &Budget,
    recomputed: &mut Vec<&'static str>,
) -> Result<ModelRecord, Fault> {
    let (curve, primes) = (model.curve(), &certificate.primes);
    let coefficients = Some(curve.coefficients().map(ToString::to_string));
    require(certificate.curve == coefficients, "curve", || "the equation maps to another curve".into())?;
    solutions.extend(model.exceptional_solutions());
    match &certificate.route {
        Route::Settled => Err(Fault::new("route", "this equation needs its elliptic curve")),
        Route::Thue { k, .. } => {
            let target = model.target(budget)?;
            let mordell = MordellModel::of(model, primes).filter(|mordell| mordell.k.to_string() == *k);
            let mut forms =
                mordell.ok_or(Fault::new("route", "the equation is not this Mordell equation"))?.forms(budget)?;
            recomputed.extend((!forms.irreducible.is_empty()).then_some("the solutions of the Thue equations"));
            solutions.add_points(model, &forms.solve(curve, budget)?, budget)?;
            solutions.extend(model.search(&target, budget)?);
            Ok(model.record(Some(&target)))
        }
        Route::Logarithms { group: record, sieve } => {
            let mut group = Group::new(curve, options, budget)?;
            recomputed
                .push("the torsion group, the minimal model, Tamagawa numbers and numbers of points modulo primes");
            recomputed.extend(match record.rank_proof {
                RankProof::TwoDescent { .. } => Some("the 2-descent, with its class group"),
                RankProof::ThreeDescent => Some("the class groups and units of the descent by 3-isogeny"),
                RankProof::LValue | RankProof::LDerivative | RankProof::Bsd => {
                    Some("the conductor and the root number")
                }
                RankProof::Assumed => None,
            });
            group.recheck(record, &certificate.assumes, budget)?;
            require(sieve.is_some() == (group.span.rank() > 0), "shells", || {
                "they are missing or out of place".into()
            })?;
            solutions.add_points(model, &group.torsion.points, budget)?;
            let Some(sieve) = sieve else { return Ok(model.record(None)) };
            let target = model.target(budget)?;
            let found = shells::recheck(&problem(&group, model, &target, primes, options), sieve, budget)?;
            solutions.add_combinations(model, found, budget)?;
            solutions.extend(model.search(&target, budget)?);
            Ok(model.record(Some(&target)))
        }
    }
}
