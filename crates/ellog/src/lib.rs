//! All solutions of a Diophantine problem, with a proof.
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
    any::{AnyOutcome, FamilyAnswer, FamilyStatus, solve_any, unproved_any},
    describe::{BadPrime, Description, TypedCurve, describe},
    equation::{Answer, solve, unproved},
    problem::{CaseSummary, Outcome, ProblemAnswer, solve_problem, unproved_problem},
    reading::{Reading, read, split_label},
    table::{Table, TableCurve},
    verify::{verify, verify_problem},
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
    verify::{Verdict, Verification},
};
pub use solve::{Family, FamilyPart, Scaling, Status};
#[doc(hidden)]
pub use view::plot::chart;
