//! The arithmetic that reductions need.

mod integers;
mod polynomials;

pub(super) use self::{integers::*, polynomials::*};
