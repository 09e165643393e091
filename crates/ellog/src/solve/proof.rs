//! The record of a proof, as the engine returns it and as a certificate holds it.

use serde::{Deserialize, Serialize};

use crate::{
    Hypothesis,
    base::number::Big,
    elliptic::mordell_weil::GroupRecord,
    routes::{
        forms::Forms,
        logarithms::{
            model::{ModelRecord, Solution},
            shells::{Combination, ShellsRecord},
        },
        thue::{FieldWitness, Round, Solved},
    },
};

/// Why a list is complete. Only an answer that is not partial has one.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub model: ModelRecord,
    pub route: Route,
    /// The solutions that come from a combination of the generators, each with that combination.
    pub origins: Vec<(Solution, Combination)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Route {
    /// The model settles the equation by itself.
    Settled,
    Thue(Box<ThueRecord>),
    /// Elliptic logarithms. There are no shells at rank 0.
    Logarithms {
        group: Box<GroupRecord>,
        #[serde(rename = "sieve")]
        shells: Option<Box<ShellsRecord>>,
    },
}

/// Binary forms and their Thue equations. Exactly one of `k` and `coverings` is there.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ThueRecord {
    /// The forms are the cubic ones of Y² = X³ + k.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub k: Option<String>,
    /// The forms come from these quartics, one for each Selmer class but the trivial one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coverings: Option<Vec<[Big; 5]>>,
    /// A certificate of format 1 has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fields: Option<Vec<FieldWitness>>,
    /// With primes: for each form, the rounds that lowered its bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rounds: Option<Vec<Vec<Round>>>,
    /// For people: the forms, and how each was solved. Not part of a certificate.
    #[serde(skip)]
    pub notes: Option<(Forms, Vec<Solved>)>,
}

/// What a route ends with.
pub(super) struct Argument {
    pub model: ModelRecord,
    pub route: Route,
    pub assumes: Vec<Hypothesis>,
}
