//! The file that holds a proof.

use serde::{Deserialize, Serialize};

use crate::{Answer, Error, Hypothesis, Status, Versions, routes::logarithms::model::ModelRecord, solve::Route};

/// The size in bytes of the largest certificate that [`verify`](crate::verify) reads.
pub const CERTIFICATE_BYTES_LIMIT: usize = 64 << 20;
/// The format that is written. Format 1 is the same, but has no versions and no witnesses of Thue equations.
const FORMAT: u32 = 2;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    pub format: u32,
    #[serde(default)]
    pub versions: Option<Versions>,
    pub equation: String,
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

impl Certificate {
    pub fn read(text: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Head {
            format: u32,
        }
        if text.len() > CERTIFICATE_BYTES_LIMIT {
            return Err(Error::new(format!("the certificate is larger than {} MB", CERTIFICATE_BYTES_LIMIT >> 20)));
        }
        let malformed = |error: serde_json::Error| {
            let error: String = error.to_string().chars().take(300).collect();
            Error::new(format!("this is not a certificate ({error}); write one with ellog solve --certificate FILE"))
        };
        let text = text.trim_start_matches('\u{feff}');
        match serde_json::from_str::<Head>(text).map_err(malformed)?.format {
            1..=FORMAT => serde_json::from_str(text).map_err(malformed),
            other => Err(Error::new(format!(
                "the certificate has format {other}, and this ellog reads only up to {FORMAT}; upgrade it"
            ))),
        }
    }
}

impl Answer {
    /// The proof as JSON for [`verify`](crate::verify). `None` if the answer is partial, or was read from JSON.
    pub fn certificate(&self) -> Option<String> {
        let proof = self.proof.as_ref()?;
        let certificate = Certificate {
            format: FORMAT,
            versions: self.versions.clone(),
            equation: self.equation.clone(),
            variables: self.variables.clone(),
            primes: self.primes.clone(),
            positive: self.positive,
            status: self.status,
            assumes: self.assumes.clone(),
            solutions: self.solutions.clone(),
            curve: self.curve.clone().filter(|_| !matches!(proof.route, Route::Settled)),
            model: proof.model.clone(),
            route: proof.route.clone(),
        };
        serde_json::to_string_pretty(&certificate).ok().map(|text| text + "\n")
    }
}
