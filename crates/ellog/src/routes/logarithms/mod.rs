//! The elliptic logarithm method: a map to a curve, a bound on the height, and shells that lower it.

pub(crate) mod bound;
pub(crate) mod model;
pub(crate) mod shells;
