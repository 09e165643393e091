//! The file that holds a proof: that of one equation, or that of a problem with one such for each case.

use serde::{Deserialize, Serialize, de::IgnoredAny};

use super::survey_certificate::SurveyCertificate;
use crate::{
    Error, Hypothesis, Scaling, Status, Versions,
    base::versions::versions,
    reduce::Step,
    routes::{logarithms::model::ModelRecord, thue},
    solve::{CaseAnswer, CurveAnswer, Resolution, Route},
};

/// The size in bytes of the largest certificate that [`verify`](crate::verify) reads.
pub const CERTIFICATE_BYTES_LIMIT: usize = 64 << 20;
/// The format that is written. The earlier ones have no statement, and format 1 of an equation has no versions and no
/// witnesses of Thue equations.
pub(super) const FORMAT: u32 = 3;

/// The certificate of one equation.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    pub format: u32,
    /// They are for people, and are not checked.
    #[serde(default)]
    pub versions: Option<Versions>,
    /// The text as it was given.
    pub equation: String,
    /// What is claimed, in the canonical form.
    #[serde(default)]
    pub statement: Option<String>,
    pub variables: [String; 2],
    pub primes: Vec<u64>,
    pub positive: bool,
    pub status: Status,
    pub assumes: Vec<Hypothesis>,
    pub solutions: Vec<[String; 2]>,
    pub curve: Option<[String; 5]>,
    pub model: ModelRecord,
    pub route: Route,
}

/// The certificate of any problem. That of one equation is read as one of these, with one case and no `reduction`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ProblemCertificate {
    pub format: u32,
    pub versions: Option<Versions>,
    pub problem: String,
    #[serde(default)]
    pub statement: Option<String>,
    pub variables: Vec<String>,
    pub primes: Vec<u64>,
    pub positive: bool,
    pub coprime: bool,
    pub status: Status,
    pub assumes: Vec<Hypothesis>,
    pub solutions: Vec<Vec<String>>,
    pub scalings: Vec<Scaling>,
    pub reduction: Option<Vec<Step>>,
    pub cases: Vec<CaseCertificate>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
#[allow(clippy::large_enum_variant, reason = "most cases are curves")]
pub(crate) enum CaseCertificate {
    Curve(Certificate),
    Form(FormCertificate),
}

/// The certificate of a case that is a Thue or Thue–Mahler equation.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FormCertificate {
    pub statement: String,
    pub solutions: Vec<[String; 2]>,
    pub thue: thue::Record,
}

impl CaseCertificate {
    fn new(answer: &CaseAnswer) -> Option<Self> {
        Some(match answer {
            CaseAnswer::Curve(curve) => Self::Curve(Certificate::new(curve)?),
            CaseAnswer::Form(form) => Self::Form(FormCertificate {
                statement: form.case.statement().canonical(),
                solutions: form.solutions.iter().map(|pair| pair.each_ref().map(ToString::to_string)).collect(),
                thue: form.proof.as_deref()?.clone(),
            }),
        })
    }

    pub fn assumes(&self) -> &[Hypothesis] {
        if let Self::Curve(curve) = self { &curve.assumes } else { &[] }
    }
}

/// The proof of a problem that was given as this text. `None` if the answer is partial.
pub(crate) fn write(text: &str, resolution: &Resolution) -> Option<String> {
    let Resolution { problem, standing, solutions, scalings, steps, cases, is_whole } = resolution;
    let json = if standing.status == Status::Partial {
        return None;
    } else if *is_whole {
        serde_json::to_string_pretty(&Certificate {
            equation: text.into(),
            ..Certificate::new(cases.first()?.as_curve()?)?
        })
    } else {
        serde_json::to_string_pretty(&ProblemCertificate {
            format: FORMAT,
            versions: Some(versions()),
            problem: text.into(),
            statement: Some(problem.statement.canonical()),
            variables: problem.variables.clone(),
            primes: problem.primes.clone(),
            positive: problem.positive,
            coprime: problem.coprime,
            status: standing.status,
            assumes: standing.assumes.clone(),
            solutions: solutions.iter().map(|values| values.iter().map(ToString::to_string).collect()).collect(),
            scalings: scalings.clone(),
            reduction: Some(steps.clone()),
            cases: cases.iter().map(CaseCertificate::new).collect::<Option<_>>()?,
        })
    };
    json.ok().map(|json| json + "\n")
}

impl Certificate {
    fn new(answer: &CurveAnswer) -> Option<Self> {
        let (_, proof) = answer.proof.as_ref()?;
        Some(Self {
            format: FORMAT,
            versions: Some(versions()),
            equation: answer.equation.to_string(),
            statement: Some(answer.equation.to_statement().canonical()),
            variables: answer.equation.variables.clone(),
            primes: answer.primes.clone(),
            positive: answer.positive,
            status: answer.standing.status,
            assumes: answer.standing.assumes.clone(),
            solutions: answer.written_solutions(),
            curve: answer.findings.curve.clone().filter(|_| !matches!(proof.route, Route::Settled)),
            model: proof.model.clone(),
            route: proof.route.clone(),
        })
    }

    fn into_problem(self) -> ProblemCertificate {
        ProblemCertificate {
            format: self.format,
            versions: None,
            problem: self.equation.clone(),
            statement: self.statement.clone(),
            variables: self.variables.to_vec(),
            primes: self.primes.clone(),
            positive: self.positive,
            coprime: false,
            status: self.status,
            assumes: self.assumes.clone(),
            solutions: self.solutions.iter().map(|pair| pair.to_vec()).collect(),
            scalings: Vec::new(),
            reduction: None,
            cases: vec![CaseCertificate::Curve(self)],
        }
    }
}

#[allow(clippy::large_enum_variant, reason = "there is one for each file")]
pub(crate) enum AnyCertificate {
    ByCases(ProblemCertificate),
    OnCurves(SurveyCertificate),
}

/// Reads a certificate of any kind, in any format.
pub(crate) fn read(text: &str) -> Result<AnyCertificate, Error> {
    #[derive(Deserialize)]
    struct Head {
        format: u32,
        problem: Option<IgnoredAny>,
        torsors: Option<IgnoredAny>,
    }
    if text.len() > CERTIFICATE_BYTES_LIMIT {
        return Err(Error::new(format!("the certificate is larger than {} MB", CERTIFICATE_BYTES_LIMIT >> 20)));
    }
    let malformed =
        |fault: &str| Error::new(format!("this is not a certificate ({fault:.300}); write one with `certificate`"));
    let text = text.trim_start_matches('\u{feff}');
    let Head { format, problem, torsors } =
        serde_json::from_str(text).map_err(|error| malformed(&error.to_string()))?;
    if !(1..=FORMAT).contains(&format) {
        return Err(Error::new(format!(
            "the certificate has format {format}, and this ellog reads only up to {FORMAT}; upgrade it"
        )));
    }
    if torsors.is_some() && format == FORMAT {
        return serde_json::from_str(text).map(AnyCertificate::OnCurves).map_err(|error| malformed(&error.to_string()));
    }
    let certificate = match problem {
        Some(_) => serde_json::from_str(text),
        None => serde_json::from_str(text).map(Certificate::into_problem),
    };
    let certificate: ProblemCertificate = certificate.map_err(|error| malformed(&error.to_string()))?;
    if certificate.statement.is_some() != (format == FORMAT) || certificate.reduction.is_some() != problem.is_some() {
        return Err(malformed("its fields do not fit its format"));
    }
    Ok(AnyCertificate::ByCases(certificate))
}
