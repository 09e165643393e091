//! Checking an answer on curves. Its groups and points are checked as witnesses, and the rest is worked out again.

use std::sync::Arc;

use super::{
    Claim, check_list,
    group::check_group,
    rejection::{Rejection, require},
};
use crate::{
    Options,
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::Curve,
    language::Statement,
    proof::survey_certificate::{GroupCertificate, SurveyCertificate, status_of},
    reduce::Problem,
    routes::families::{Basis, Knowledge},
    solve,
};

pub(super) fn claim(certificate: &SurveyCertificate) -> Claim<'_> {
    let SurveyCertificate { problem, statement, positive, coprime, rationals, assumes, scalings, .. } = certificate;
    Claim {
        text: problem,
        text_part: "problem",
        statement: Some(statement),
        primes: &[],
        positive: *positive,
        coprime: *coprime,
        rationals: *rationals,
        is_infinite: certificate.status == "infinite",
        solutions: certificate.solutions.len(),
        scalings,
        assumes,
    }
}

pub(super) fn check(
    statement: Statement,
    certificate: &SurveyCertificate,
    options: &Options,
    recomputed: &mut Vec<&'static str>,
) -> Result<(), Rejection> {
    let (&SurveyCertificate { positive, coprime, rationals, .. }, budget) = (certificate, Budget::new(options));
    let posed = Options { positive, coprime, rationals, ..Options::default() };
    let problem = Problem::new(statement, &posed).map_err(|error| Rejection::new("problem", error))?;
    require(problem.variables == certificate.variables, "variables", || "these are not the problem's".into())?;
    require(problem.rationals == rationals, "rationals", || "the statement says otherwise".into())?;
    let count = solve::checked_count(Some(certificate.count)).map_err(|error| Rejection::new("count", error))?;

    let mut knowledge = Knowledge { decisions: certificate.torsors.clone(), ..Knowledge::default() };
    for GroupCertificate { curve, assumes, group: record } in &certificate.groups {
        let coefficients: Option<Vec<rug::Integer>> =
            curve.iter().map(|coefficient| coefficient.parse().ok()).collect();
        let curve = coefficients.and_then(|coefficients| Curve::new(coefficients.try_into().ok()?));
        let curve = curve.ok_or_else(|| Rejection::new("groups", "one of them has no elliptic curve"))?;
        let group = check_group(&curve, record, assumes, options, &budget, recomputed)?;
        knowledge.bases.push(Arc::new(Basis::new(&group, Ok(record.clone()), assumes.clone())));
    }
    recomputed.push("the resultants and minimal models of the reduction, and roots modulo large primes");
    let survey = solve::survey(problem, count, knowledge, &budget).map_err(|error| Rejection::new("problem", error))?;
    match &survey.obstacle {
        Some(Obstacle::Fault(reason) | Obstacle::Open(reason)) if budget.check().is_ok() => {
            return Err(Rejection::new("witnesses", reason));
        }
        Some(obstacle) => return Err(obstacle.clone().into()),
        None => {}
    }
    require(survey.standing.assumes == certificate.assumes, "assumes", || "these are not those of the groups".into())?;
    require(status_of(&survey) == certificate.status, "status", || format!("it should be {}", status_of(&survey)))?;
    require(survey.scalings == certificate.scalings, "scalings", || "the solutions scale by other rules".into())?;
    require(survey.family == certificate.family, "family", || "the curves give another".into())?;
    check_list(survey.solutions.iter(), &certificate.solutions)
}
