//! Tests of the real binary.

mod accidents;
mod citing;
mod conventions;
mod dressing;
mod faults;
mod files;
mod growth;
mod harness;
mod infinite;
mod layouts;
mod lists;
mod problems;
mod report;
mod single;
mod statements;
mod sweeps;
mod tables;
