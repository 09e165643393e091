//! Arithmetic operators on balls, by value and by reference, also with an integer on the right.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Integer;

use crate::{Ball, ffi};

macro_rules! operator {
    ($trait:ident, $method:ident, $function:ident) => {
        operator!(@left Ball, $trait, $method, $function);
        operator!(@left &Ball, $trait, $method, $function);
    };
    (@left $left:ty, $trait:ident, $method:ident, $function:ident) => {
        operator!(@one $left, Ball, $trait, $method, $function, |right| &right);
        operator!(@one $left, &Ball, $trait, $method, $function, |right| right);
        operator!(@one $left, i64, $trait, $method, $function, |right| &Ball::from_i64(right, 2));
        operator!(@one $left, &Integer, $trait, $method, $function, |right| &Ball::from_integer(right, 2));
    };
    (@one $left:ty, $right:ty, $trait:ident, $method:ident, $function:ident, |$name:ident| $ball:expr) => {
        impl $trait<$right> for $left {
            type Output = Ball;
            fn $method(self, $name: $right) -> Ball {
                self.combine($ball, ffi::$function)
            }
        }
    };
}

operator!(Add, add, arb_add);
operator!(Sub, sub, arb_sub);
operator!(Mul, mul, arb_mul);
operator!(Div, div, arb_div);

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        // SAFETY: both pointers are to initialised balls.
        Ball::build(self.precision(), |z, _| unsafe { ffi::arb_neg(z, &self.raw) })
    }
}

impl Neg for Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        -&self
    }
}
