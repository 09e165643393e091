//! The certificate of an answer on curves: what is claimed, and the groups and points that it rests on.

use serde::{Deserialize, Serialize};

use super::certificate::FORMAT;
use crate::{
    Family, Hypothesis, Scaling, Versions, base::versions::versions, elliptic::mordell_weil::GroupRecord,
    routes::families::Decision, solve::Survey,
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SurveyCertificate {
    pub format: u32,
    pub versions: Option<Versions>,
    pub problem: String,
    pub statement: String,
    pub variables: Vec<String>,
    pub positive: bool,
    pub coprime: bool,
    pub rationals: bool,
    pub count: u32,
    /// `complete`, `conditional` or `infinite`.
    pub status: String,
    pub assumes: Vec<Hypothesis>,
    pub solutions: Vec<Vec<String>>,
    pub scalings: Vec<Scaling>,
    pub family: Option<Family>,
    pub groups: Vec<GroupCertificate>,
    pub torsors: Vec<Decision>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GroupCertificate {
    pub curve: [String; 5],
    pub assumes: Vec<Hypothesis>,
    pub group: GroupRecord,
}

/// The status of a survey that is not partial.
pub(crate) fn status_of(survey: &Survey) -> &'static str {
    match (survey.is_infinite, survey.standing.assumes.is_empty()) {
        (true, _) => "infinite",
        (false, true) => "complete",
        (false, false) => "conditional",
    }
}

/// The proof of a problem that was given as this text. `None` if the answer is partial.
pub(crate) fn write(text: &str, survey: &Survey) -> Option<String> {
    let Survey { problem, standing, knowledge, obstacle: None, .. } = survey else { return None };
    let groups = knowledge.bases.iter().filter_map(|basis| {
        let curve = basis.curve.coefficients().map(ToString::to_string);
        Some(GroupCertificate { curve, assumes: basis.assumes.clone(), group: basis.proof.clone().ok()? })
    });
    let certificate = SurveyCertificate {
        format: FORMAT,
        versions: Some(versions()),
        problem: text.into(),
        statement: problem.statement.canonical(),
        variables: problem.variables.clone(),
        positive: problem.positive,
        coprime: problem.coprime,
        rationals: problem.rationals,
        count: survey.count,
        status: status_of(survey).into(),
        assumes: standing.assumes.clone(),
        solutions: survey.written_solutions(),
        scalings: survey.scalings.clone(),
        family: survey.family.clone(),
        groups: groups.collect(),
        torsors: knowledge.decisions.clone(),
    };
    serde_json::to_string_pretty(&certificate).ok().map(|json| json + "\n")
}
