//! What every stage runs under: the budget, errors, options and threads.

pub(crate) mod budget;
pub(crate) mod error;
pub(crate) mod number;
pub(crate) mod options;
pub(crate) mod parallel;
pub(crate) mod primes;
pub(crate) mod versions;
