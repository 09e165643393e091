//! The software behind an answer.

use serde::{Deserialize, Serialize};

/// The versions of `ellog` and of the libraries that it runs on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Versions {
    /// Such as `0.1.0`.
    pub ellog: String,
    /// Such as `2.15.2`.
    pub pari: String,
    /// Such as `2.9.0`.
    pub flint: String,
}

/// The versions that are running.
pub fn versions() -> Versions {
    let ellog = env!("CARGO_PKG_VERSION").into();
    Versions { ellog, pari: ellog_pari::version(), flint: ellog_arb::exact::flint_version() }
}
