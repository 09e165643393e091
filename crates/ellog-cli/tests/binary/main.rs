//! Tests of the real binary.

mod accidents;
mod harness;
mod report;
mod single;
mod sweeps;
