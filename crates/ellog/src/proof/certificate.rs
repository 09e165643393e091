//! The file that holds a proof.

use serde::{Deserialize, Serialize};

use super::Route;
use crate::{Answer, Error, Hypothesis, Status, model::ModelRecord};

/// The size in bytes of the largest certificate that [`verify`](crate::verify) reads.
pub const CERTIFICATE_BYTES_LIMIT: usize = 64 << 20;
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Certificate {
    format: u32,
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
            FORMAT => serde_json::from_str(text).map_err(malformed),
            other => Err(Error::new(format!(
                "the certificate has format {other}, and this ellog reads only {FORMAT}; upgrade it"
            ))),
        }
    }
}

impl Answer {
    /// The proof as JSON for [`verify`](crate::verify). `None` if the answer is partial, or was read from JSON.
    pub fn certificate(&self) -> Option<String> {
        let proof = self.proof.as_ref()?;
        // What a rank that the list does not need rests on is no part of the proof.
        let needs_group = matches!(proof.route, Route::Logarithms { .. });
        let certificate = Certificate {
            format: FORMAT,
            equation: self.equation.clone(),
            variables: self.variables.clone(),
            primes: self.primes.clone(),
            positive: self.positive,
            status: if needs_group { self.status } else { Status::Complete },
            assumes: if needs_group { self.assumes.clone() } else { Vec::new() },
            solutions: self.solutions.clone(),
            curve: self.curve.clone().filter(|_| !matches!(proof.route, Route::Settled)),
            model: proof.model.clone(),
            route: proof.route.clone(),
        };
        serde_json::to_string_pretty(&certificate).ok().map(|text| text + "\n")
    }
}
