//! All integer or S-integer solutions of an equation of genus 1, with a proof.
#![deny(unsafe_code)]
#![warn(missing_docs)]

mod algebra;
mod answer;
mod budget;
mod curve;
mod equation;
mod error;
mod model;
mod number;
mod options;
mod point_sieve;
mod parallel;
mod primes;
mod solve;

pub use answer::{Answer, Rank, Status};
pub use equation::substitute;
pub use error::Error;
pub use options::{Hypothesis, Method, Options, Progress};
pub use primes::parse_primes;
pub use solve::{CERTIFICATE_BYTES_LIMIT, Description, Verdict, Verification, describe, solve, unproved, verify};
