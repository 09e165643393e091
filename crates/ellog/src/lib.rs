//! All integer or S-integer solutions of an equation of genus 1, with a proof.
#![deny(unsafe_code)]
#![warn(missing_docs)]

mod algebra;
mod api;
mod base;
mod elliptic;
mod language;
mod proof;
mod reduce;
mod routes;
mod solve;
mod view;

#[cfg(feature = "internals")]
#[doc(hidden)]
pub use api::internals;
pub use api::{
    describe::{BadPrime, Description, describe},
    posed::{CaseSummary, Outcome, ProblemAnswer, Scaling, solve_problem, unproved_problem, verify_problem},
    reading::{Reading, read},
};
pub use base::{
    error::Error,
    options::{Hypothesis, Method, Options, Progress},
    primes::parse_primes,
    versions::{Versions, versions},
};
pub use elliptic::mordell_weil::Rank;
pub use language::substitute;
pub use proof::{
    certificate::CERTIFICATE_BYTES_LIMIT,
    verify::{Verdict, Verification, verify},
};
pub use solve::{Answer, Status, solve, unproved};
#[doc(hidden)]
pub use view::plot::chart;
