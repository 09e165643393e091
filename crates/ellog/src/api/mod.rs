//! The released types and functions.

pub(crate) mod describe;
#[cfg(feature = "internals")]
pub mod internals;
pub(crate) mod posed;
pub(crate) mod reading;
