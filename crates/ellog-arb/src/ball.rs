//! Real balls.
//!
//! SAFETY, for every block in this file: Arb is passed pointers to initialised values that outlive
//! the call, keeps none of them, and is given a precision of at least 2.

use std::{
    ffi::{c_int, c_long},
    fmt,
};

use rug::{Integer, Rational};

use crate::ffi::{self, Arb, Fmpz};

/// Integers with more bits than this are not made, since FLINT aborts when memory runs out.
const INTEGER_BITS_LIMIT: i64 = 1 << 28;

/// An interval that holds a real number, with the precision at which to compute with it.
pub struct Ball {
    pub(crate) raw: Arb,
    precision: u32,
}

pub(crate) type Binary = unsafe extern "C" fn(*mut Arb, *const Arb, *const Arb, c_long);

macro_rules! unary {
    ($($(#[$doc:meta])* $name:ident => $function:ident,)*) => {$(
        $(#[$doc])*
        pub fn $name(&self) -> Self {
            Self::build(self.precision, |z, precision| unsafe { ffi::$function(z, &self.raw, precision) })
        }
    )*};
}

macro_rules! binary {
    ($($(#[$doc:meta])* $name:ident => $function:ident,)*) => {$(
        $(#[$doc])*
        pub fn $name(&self, other: &Self) -> Self {
            self.combine(other, ffi::$function)
        }
    )*};
}

impl Ball {
    pub(crate) fn build(precision: u32, fill: impl FnOnce(*mut Arb, c_long)) -> Self {
        let mut ball = Self::from_raw(Arb::default(), precision);
        fill(&mut ball.raw, ball.precision.into());
        ball
    }

    pub(crate) fn from_raw(raw: Arb, precision: u32) -> Self {
        Self { raw, precision: precision.max(2) }
    }

    pub(crate) fn combine(&self, other: &Self, function: Binary) -> Self {
        Self::build(self.precision.max(other.precision), |z, precision| unsafe {
            function(z, &self.raw, &other.raw, precision)
        })
    }

    /// Exactly `value`.
    pub fn from_i64(value: i64, precision: u32) -> Self {
        Self::build(precision, |z, _| unsafe { ffi::arb_set_si(z, value) })
    }

    /// Exactly `value`.
    pub fn from_f64(value: f64, precision: u32) -> Self {
        Self::build(precision, |z, _| unsafe { ffi::arb_set_d(z, value) })
    }

    /// Exactly `value`.
    pub fn from_integer(value: &Integer, precision: u32) -> Self {
        match value.to_i64() {
            Some(small) => Self::from_i64(small, precision),
            None => Self::build(precision, |z, _| unsafe { ffi::arb_set_fmpz(z, &Fmpz::new(value)) }),
        }
    }

    pub fn from_rational(value: &Rational, precision: u32) -> Self {
        let (numerator, denominator) = (Fmpz::new(value.numer()), Fmpz::new(value.denom()));
        Self::build(precision, |z, precision| unsafe { ffi::arb_fmpz_div_fmpz(z, &numerator, &denominator, precision) })
    }

    pub fn pi(precision: u32) -> Self {
        Self::build(precision, |z, precision| unsafe { ffi::arb_const_pi(z, precision) })
    }

    /// Euler's constant γ.
    pub fn euler(precision: u32) -> Self {
        Self::build(precision, |z, precision| unsafe { ffi::arb_const_euler(z, precision) })
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// The same number, rounded to `precision` and computed with at that precision from now on.
    pub fn with_precision(&self, precision: u32) -> Self {
        Self::build(precision, |z, precision| unsafe { ffi::arb_set_round(z, &self.raw, precision) })
    }

    unary! {
        sqrt => arb_sqrt,
        /// 1/√x.
        rsqrt => arb_rsqrt,
        recip => arb_inv,
        ln => arb_log,
        exp => arb_exp,
        gamma => arb_gamma,
        /// sin(πx).
        sin_pi => arb_sin_pi,
    }

    binary! {
        pow => arb_pow,
        max => arb_max,
        min => arb_min,
        /// A ball that holds both, and all between.
        union => arb_union,
        /// The arithmetic-geometric mean.
        agm => arb_agm,
    }

    /// The exponential integral E₁(x) = ∫₁^∞ e^(−xt) dt/t.
    pub fn exponential_integral(&self) -> Self {
        Self::from_i64(1, 2).combine(self, ffi::arb_hypgeom_expint)
    }

    pub fn abs(&self) -> Self {
        Self::build(self.precision, |z, _| unsafe { ffi::arb_abs(z, &self.raw) })
    }

    pub fn square(&self) -> Self {
        self * self
    }

    pub fn powi(&self, exponent: u32) -> Self {
        Self::build(self.precision, |z, precision| unsafe { ffi::arb_pow_ui(z, &self.raw, exponent.into(), precision) })
    }

    /// The positive root of the given degree.
    pub fn root(&self, degree: u32) -> Self {
        Self::build(self.precision, |z, precision| unsafe { ffi::arb_root_ui(z, &self.raw, degree.into(), precision) })
    }

    /// x·2^exponent, exactly.
    pub fn shifted(&self, exponent: i64) -> Self {
        Self::build(self.precision, |z, _| unsafe { ffi::arb_mul_2exp_si(z, &self.raw, exponent) })
    }

    /// This ball, grown by the largest absolute value in `error`.
    pub fn widened(&self, error: &Self) -> Self {
        let mut ball = self.clone();
        unsafe { ffi::arb_add_error(&mut ball.raw, &error.raw) };
        ball
    }

    /// The centre, as an exact ball.
    pub fn midpoint(&self) -> Self {
        Self::build(self.precision, |z, _| unsafe { ffi::arb_get_mid_arb(z, &self.raw) })
    }

    /// The radius, as an exact ball.
    pub fn radius(&self) -> Self {
        Self::build(self.precision, |z, _| unsafe { ffi::arb_get_rad_arb(z, &self.raw) })
    }

    /// An exact ball that is at least every number in this one.
    pub fn upper(&self) -> Self {
        Self::build(self.precision, |z, precision| unsafe {
            ffi::arb_get_ubound_arf(&raw mut (*z).midpoint, &self.raw, precision)
        })
    }

    /// An exact ball that is at most every number in this one.
    pub fn lower(&self) -> Self {
        Self::build(self.precision, |z, precision| unsafe {
            ffi::arb_get_lbound_arf(&raw mut (*z).midpoint, &self.raw, precision)
        })
    }

    pub fn is_finite(&self) -> bool {
        unsafe { ffi::arb_is_finite(&self.raw) != 0 }
    }

    pub fn surely_zero(&self) -> bool {
        unsafe { ffi::arb_is_zero(&self.raw) != 0 }
    }

    pub fn surely_positive(&self) -> bool {
        unsafe { ffi::arb_is_positive(&self.raw) != 0 }
    }

    pub fn surely_negative(&self) -> bool {
        unsafe { ffi::arb_is_negative(&self.raw) != 0 }
    }

    pub fn surely_nonzero(&self) -> bool {
        self.surely_positive() || self.surely_negative()
    }

    pub fn surely_less(&self, other: &Self) -> bool {
        unsafe { ffi::arb_lt(&self.raw, &other.raw) != 0 }
    }

    pub fn surely_at_most(&self, other: &Self) -> bool {
        unsafe { ffi::arb_le(&self.raw, &other.raw) != 0 }
    }

    /// Whether the two balls have a number in common.
    pub fn overlaps(&self, other: &Self) -> bool {
        unsafe { ffi::arb_overlaps(&self.raw, &other.raw) != 0 }
    }

    /// This ball, if all of it is positive.
    pub fn positive(self) -> Option<Self> {
        self.surely_positive().then_some(self)
    }

    /// This ball, if it is bounded.
    pub fn finite(self) -> Option<Self> {
        self.is_finite().then_some(self)
    }

    /// About how many leading bits are right.
    pub fn accuracy_bits(&self) -> i64 {
        unsafe { ffi::arb_rel_accuracy_bits(&self.raw) }
    }

    /// A number b with |midpoint| < 2^b, the least such unless it is beyond ±2⁶⁰.
    pub fn magnitude_bits(&self) -> i64 {
        unsafe { ffi::arf_abs_bound_lt_2exp_si(&self.raw.midpoint) }.clamp(-(1 << 60), 1 << 60)
    }

    /// The midpoint, to steer by. It proves nothing.
    pub fn to_f64(&self) -> f64 {
        unsafe { ffi::arf_get_d(&self.raw.midpoint, ffi::ROUND_NEAREST) }
    }

    /// An integer that is at most every number in the ball. `None` if it is unbounded or vast.
    pub fn floor_lower(&self) -> Option<Integer> {
        self.with_integer_precision()?.lower().midpoint_to_integer(ffi::ROUND_FLOOR)
    }

    /// An integer that is at least every number in the ball. `None` if it is unbounded or vast.
    pub fn ceil_upper(&self) -> Option<Integer> {
        self.with_integer_precision()?.upper().midpoint_to_integer(ffi::ROUND_CEILING)
    }

    /// The integer nearest to the midpoint. `None` if the ball is unbounded or vast.
    pub fn nearest_integer(&self) -> Option<Integer> {
        self.midpoint_to_integer(ffi::ROUND_NEAREST)
    }

    fn with_integer_precision(&self) -> Option<Self> {
        let bits = self.magnitude_bits().max(0);
        (bits < INTEGER_BITS_LIMIT).then(|| self.with_precision(self.precision.max(bits as u32 + 8)))
    }

    fn midpoint_to_integer(&self, rounding: c_int) -> Option<Integer> {
        (self.is_finite() && self.magnitude_bits() < INTEGER_BITS_LIMIT).then(|| {
            let mut result = Fmpz::default();
            unsafe { ffi::arf_get_fmpz(&mut result, &self.raw.midpoint, rounding) };
            result.to_integer()
        })
    }
}

impl Clone for Ball {
    fn clone(&self) -> Self {
        Self::build(self.precision, |z, _| unsafe { ffi::arb_set(z, &self.raw) })
    }
}

impl fmt::Debug for Ball {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "[{:e} ± {:.1e}]", self.to_f64(), self.radius().to_f64())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_enclose_the_truth_at_any_precision() {
        for precision in [0, 2, 5, 64, 1000] {
            let two = Ball::from_i64(2, precision);
            assert!(two.sqrt().square().overlaps(&two));
            assert!(two.ln().exp().overlaps(&two));
            let third = Ball::from_rational(&Rational::from((-1, 3)), precision);
            assert!((&third * 3).overlaps(&Ball::from_i64(-1, 2)));
            assert!(third.lower().surely_less(&third.upper()));
            assert_eq!(third.floor_lower(), Some(Integer::from(-1)));
            assert_eq!(third.ceil_upper(), Some(Integer::new()));
        }
    }

    #[test]
    fn nothing_is_sure_outside_the_domain() {
        let one = Ball::from_i64(1, 64);
        for undefined in [(-&one).sqrt(), (-&one).ln(), &one / 0] {
            for ball in [undefined.upper(), undefined.lower(), undefined.max(&one), undefined.min(&one), undefined] {
                assert!(!ball.surely_nonzero() && !ball.surely_at_most(&one) && !one.surely_at_most(&ball));
                assert_eq!(ball.ceil_upper(), None);
            }
        }
    }

    #[test]
    fn large_integers_are_exact() {
        let large = (Integer::from(1) << 300u32) + 1;
        assert_eq!(Ball::from_integer(&large, 8).floor_lower(), Some(large));
        assert_eq!(Ball::from_i64(1, 8).shifted(1 << 40).ceil_upper(), None);
    }
}
