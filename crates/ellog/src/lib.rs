//! All integer or S-integer solutions of an equation of genus 1, with a proof.
#![deny(unsafe_code)]
#![warn(missing_docs)]

mod algebra;
mod bound;
mod budget;
mod certificate;
mod class_group;
mod cubic_forms;
mod curve;
mod describe;
mod equation;
mod error;
mod forms;
mod four_descent;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod l_series;
mod lattice;
mod model;
mod mordell_weil;
mod number;
mod options;
mod parallel;
mod point_sieve;
mod posed;
mod primes;
mod problem;
mod selmer;
mod shells;
mod solve;
mod thue;
mod verify;
mod versions;
mod view;

pub use certificate::CERTIFICATE_BYTES_LIMIT;
pub use describe::{BadPrime, Description, describe};
pub use equation::substitute;
pub use error::Error;
pub use mordell_weil::Rank;
pub use options::{Hypothesis, Method, Options, Progress};
pub use posed::{CaseSummary, Outcome, ProblemAnswer, Scaling, solve_problem, unproved_problem, verify_problem};
pub use primes::parse_primes;
pub use solve::{Answer, Status, solve, unproved};
pub use verify::{Verdict, Verification, verify};
pub use versions::{Versions, versions};
#[doc(hidden)]
pub use view::plot::chart;
