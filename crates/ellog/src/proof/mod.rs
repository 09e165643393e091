//! The record of a proof, as the engine returns it and as a certificate holds it.

mod certificate;
mod fault;
mod verify;

pub use certificate::CERTIFICATE_BYTES_LIMIT;
pub(crate) use fault::{Fault, require};
use serde::{Deserialize, Serialize};
pub use verify::{Verdict, Verification, verify};

use crate::{
    model::{ModelRecord, Solution},
    mordell_weil::GroupRecord,
    shells::{Combination, ShellsRecord},
    thue::ThueRecord,
};

/// Why a list is complete. Only an answer that is not partial has one.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub model: ModelRecord,
    pub route: Route,
    /// The solutions that come from a point of the curve, each with that point. On the Thue route
    /// there are none.
    pub origins: Vec<(Solution, Combination)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Route {
    /// The model settles the equation by itself.
    Settled,
    /// Cubic forms and Thue equations on Y² = X³ + k.
    Thue {
        k: String,
        #[serde(skip)]
        forms: Option<ThueRecord>,
    },
    /// Elliptic logarithms. There is no sieve at rank 0.
    Logarithms { group: Box<GroupRecord>, sieve: Option<Box<ShellsRecord>> },
}
