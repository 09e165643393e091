//! All integer or S-integer solutions of an equation of genus 1, with a proof.
#![deny(unsafe_code)]
#![warn(missing_docs)]

mod algebra;
mod answer;
mod bound;
mod budget;
mod curve;
mod describe;
mod equation;
mod error;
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
mod proof;
mod shells;
mod solve;
mod thue;
mod view;

pub use answer::{Answer, Rank, Status};
pub use describe::{BadPrime, Description, describe};
pub use equation::substitute;
pub use error::Error;
pub use options::{Hypothesis, Method, Options, Progress};
pub use posed::{CaseSummary, Outcome, ProblemAnswer, Scaling, solve_problem, unproved_problem, verify_problem};
pub use primes::parse_primes;
pub use proof::{CERTIFICATE_BYTES_LIMIT, Verdict, Verification, verify};
pub use solve::{solve, unproved};
#[doc(hidden)]
pub use view::plot::chart;
