//! The certificate of a problem: its reduction, and a certificate for each case.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize, de::IgnoredAny};
use serde_json::Value;

use super::{Clock, ProblemAnswer, Scaling, pairs, written};
use crate::{
    CERTIFICATE_BYTES_LIMIT, Error, Hypothesis, Options, Status, Verdict, Verification, Versions,
    base::{budget::Budget, error::Failure},
    reduce::{Problem, Rule, Solved, Step},
};

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Certificate {
    format: u32,
    /// They are for people, and are not checked.
    versions: Option<Versions>,
    problem: String,
    variables: Vec<String>,
    primes: Vec<u64>,
    positive: bool,
    coprime: bool,
    status: Status,
    assumes: Vec<Hypothesis>,
    solutions: Vec<Vec<String>>,
    scalings: Vec<Scaling>,
    reduction: Vec<Step>,
    /// The certificate of each case, whole.
    cases: Vec<Value>,
}

/// What the certificate of a case claims, in any of its formats.
#[derive(Deserialize)]
struct Claim {
    equation: String,
    primes: Vec<u64>,
    positive: bool,
    assumes: Vec<Hypothesis>,
    solutions: Vec<[String; 2]>,
}

fn claims(cases: &[Value]) -> Option<Vec<Claim>> {
    cases.iter().map(|case| Claim::deserialize(case).ok()).collect()
}

/// The status and the hypotheses that follow from those of the cases.
fn weakest(claims: &[Claim]) -> (Status, Vec<Hypothesis>) {
    let assumes = BTreeSet::from_iter(claims.iter().flat_map(|claim| claim.assumes.iter().copied()));
    (if assumes.is_empty() { Status::Complete } else { Status::Conditional }, assumes.into_iter().collect())
}

impl ProblemAnswer {
    /// The proof as JSON for [`verify_problem`]. `None` if the answer is partial, or was read from JSON.
    pub fn certificate(&self) -> Option<String> {
        let working = self.working.as_ref().filter(|_| self.status != Status::Partial)?;
        let cases: Vec<Value> = working
            .answers
            .iter()
            .map(|answer| serde_json::from_str(&answer.certificate()?).ok())
            .collect::<Option<_>>()?;
        let (status, assumes) = weakest(&claims(&cases)?);
        let certificate = Certificate {
            format: FORMAT,
            versions: Some(self.versions.clone()),
            problem: self.equation.clone(),
            variables: self.variables.clone(),
            primes: self.primes.clone(),
            positive: self.positive,
            coprime: self.coprime,
            status,
            assumes,
            solutions: self.solutions.clone(),
            scalings: self.scalings.clone(),
            reduction: working.steps.clone(),
            cases,
        };
        serde_json::to_string_pretty(&certificate).ok().map(|text| text + "\n")
    }
}

/// Checks a certificate from [`Outcome::certificate`](crate::Outcome::certificate).
///
/// That of one equation goes to [`verify`](crate::verify). A problem is reduced again, each of its cases must have a
/// certificate that verifies, and their solutions must map back to exactly the list. An error means that the text is
/// not a certificate.
///
/// ```
/// use ellog::{Options, Verdict, solve_problem, verify_problem};
/// let options = Options::default();
/// let certificate = solve_problem("x^2 + 7 = 2^n", &options)?.certificate().unwrap();
/// assert_eq!(verify_problem(&certificate, &options)?.verdict, Verdict::Verified);
/// # Ok::<(), ellog::Error>(())
/// ```
pub fn verify_problem(certificate: &str, options: &Options) -> Result<Verification, Error> {
    #[derive(Deserialize)]
    struct Head {
        format: u32,
        #[serde(rename = "problem")]
        _problem: IgnoredAny,
    }
    let text = certificate.trim_start_matches('\u{feff}');
    let head = (text.len() <= CERTIFICATE_BYTES_LIMIT).then(|| serde_json::from_str::<Head>(text).ok()).flatten();
    let certificate: Certificate = match head.map(|head| head.format) {
        None => return crate::verify(certificate, options),
        Some(FORMAT) => serde_json::from_str(text).map_err(|error| {
            Error::new(format!(
                "this is not a certificate ({:.300}); write one with ellog solve --certificate FILE",
                error.to_string()
            ))
        })?,
        Some(other) => {
            return Err(Error::new(format!(
                "the certificate has format {other}, and this ellog reads only {FORMAT}; upgrade it"
            )));
        }
    };
    let mut recomputed = Vec::new();
    let checked = check(&certificate, &Clock::new(options), &mut recomputed);
    let fault = matches!(checked, Err(Objection::Stopped { is_fault: true, .. }));
    let (verdict, part, reason) = match checked {
        Ok(()) => (Verdict::Verified, None, None),
        Err(Objection::Wrong(part, reason)) => (Verdict::Rejected, Some(part.into()), Some(reason)),
        Err(Objection::Stopped { reason, .. }) => (Verdict::Undecided, None, Some(reason)),
    };
    // The claim that is printed must be the whole claim.
    let mut equation = certificate.problem;
    equation += if certificate.coprime { " (with coprime unknowns)" } else { "" };
    let rules: Vec<&str> = certificate.scalings.iter().map(|scaling| scaling.rule.as_str()).collect();
    if !rules.is_empty() {
        equation += &format!(" (up to the scaling {})", rules.join(" and "));
    }
    Ok(Verification {
        verdict,
        equation,
        primes: certificate.primes,
        positive: certificate.positive,
        solutions: certificate.solutions.len(),
        assumes: certificate.assumes,
        part,
        reason,
        recomputed,
        fault,
    })
}

enum Objection {
    /// This part of the certificate is wrong, for this reason.
    Wrong(&'static str, String),
    /// The check did not finish.
    Stopped { reason: String, is_fault: bool },
}

impl From<Failure> for Objection {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Refused(error) => Self::Wrong("problem", error.to_string()),
            Failure::Stopped(obstacle) => Self::Stopped { reason: obstacle.to_string(), is_fault: obstacle.is_fault() },
        }
    }
}

fn require(holds: bool, part: &'static str, reason: &str) -> Result<(), Objection> {
    if holds { Ok(()) } else { Err(Objection::Wrong(part, reason.into())) }
}

fn check(certificate: &Certificate, clock: &Clock, recomputed: &mut Vec<String>) -> Result<(), Objection> {
    let Certificate { positive, coprime, .. } = *certificate;
    let posed = Options { primes: certificate.primes.clone(), positive, coprime, ..Options::default() };
    let problem = Problem::read(&certificate.problem, &posed).map_err(Failure::Refused)?;
    require(problem.variables() == certificate.variables, "variables", "these are not the problem's")?;
    require(problem.primes == certificate.primes, "primes", "they are not the problem's, in increasing order")?;
    let reduction = problem.reduce(&Budget::new(&clock.remaining()))?;
    require(reduction.steps() == certificate.reduction, "reduction", "the problem reduces by other steps")?;
    let scalings = Scaling::all(&reduction, problem.variables());
    require(scalings == certificate.scalings, "scalings", "the solutions scale by other rules")?;
    recomputed.extend(recomputed_by_reduction(reduction.steps()));

    let malformed = || Objection::Wrong("cases", "one of them is not the certificate of an equation".into());
    let claims = claims(&certificate.cases).ok_or_else(malformed)?;
    let mut solved = Solved::new();
    for case in reduction.cases() {
        let claim = claims
            .iter()
            .find(|claim| claim.equation == case.equation && claim.primes == case.primes && !claim.positive);
        let claim = claim
            .ok_or_else(|| Objection::Wrong("cases", format!("the case {:.200} is not covered", case.equation)))?;
        solved.insert(case, pairs(&claim.solutions).ok_or_else(malformed)?);
    }
    require(solved.len() == claims.len(), "cases", "one of them does not belong to the problem")?;
    let (status, assumes) = weakest(&claims);
    require(assumes == certificate.assumes, "assumes", "these are not the hypotheses of the cases")?;
    require(status == certificate.status, "status", "it does not fit what is assumed")?;
    check_cases(&certificate.cases, clock, recomputed)?;

    let found = written(&problem.solutions(&reduction, &solved)?);
    let [found_set, listed] = [&found, &certificate.solutions].map(BTreeSet::from_iter);
    let lacking = found_set.difference(&listed).next().map(|values| format!("({:.200}) is missing", values.join(", ")));
    let extra =
        listed.difference(&found_set).next().map(|values| format!("({:.200}) does not belong", values.join(", ")));
    let reason = lacking.or(extra).unwrap_or("they are repeated or out of order".into());
    require(found == certificate.solutions, "solutions", &reason)
}

fn check_cases(cases: &[Value], clock: &Clock, recomputed: &mut Vec<String>) -> Result<(), Objection> {
    let checks = clock.map(cases, |case, options| crate::verify(&case.to_string(), &options));
    let checks = checks.map_err(|error| Objection::Wrong("cases", error.to_string()))?;
    let describe = |check: &Verification| {
        let words: Vec<&str> = check.part.iter().chain(&check.reason).map(String::as_str).collect();
        format!("for the case {:.200}, {}", check.equation, words.join(": "))
    };
    let undecided = checks.iter().filter(|check| check.verdict != Verdict::Verified);
    if let Some(check) = checks.iter().find(|check| check.verdict == Verdict::Rejected) {
        return Err(Objection::Wrong("cases", describe(check)));
    } else if let Some(check) = undecided.min_by_key(|check| !check.fault) {
        return Err(Objection::Stopped { reason: describe(check), is_fault: check.fault });
    }
    for fact in checks.into_iter().flat_map(|check| check.recomputed) {
        if !recomputed.contains(&fact) {
            recomputed.push(fact);
        }
    }
    Ok(())
}

fn recomputed_by_reduction(steps: &[Step]) -> Vec<String> {
    let uses = |rule| steps.iter().any(|step| step.rule == rule);
    let facts = [
        (true, "the factors and resultants of the reduction"),
        (uses(Rule::Ellipse), "the points of a large ellipse, if there is one"),
        (uses(Rule::SingularPointThue), "the Thue equations of a singular cubic"),
    ];
    facts.into_iter().filter(|(is_used, _)| *is_used).map(|(_, fact)| fact.into()).collect()
}
