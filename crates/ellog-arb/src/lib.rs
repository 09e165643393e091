//! Safe real and complex balls over Arb, and exact polynomials and matrices over FLINT.
//!
//! Every result encloses the true one. A ball carries its working precision, and an operation uses
//! the larger of its operands'. An operation outside its domain gives a ball that holds everything,
//! of which no `surely_` predicate is true.

mod ball;
mod complex;
pub mod exact;
mod ffi;
mod operators;
pub mod sparse;

pub use ball::Ball;
pub use complex::ComplexBall;
