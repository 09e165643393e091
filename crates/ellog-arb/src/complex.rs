//! Complex balls: roots of polynomials and Carlson's elliptic integral.

use std::ops::{Add, Mul, Sub};

use rug::Integer;

use crate::{
    Ball,
    ffi::{self, Acb, Fmpz, FmpzPoly},
};

/// With coefficients of up to so many bits, roots are never too close for Arb's own driver.
const SMALL_COEFFICIENT_BITS: u32 = 128;

/// A rectangle that holds a complex number.
#[derive(Clone, Debug)]
pub struct ComplexBall {
    pub real: Ball,
    pub imaginary: Ball,
}

impl ComplexBall {
    pub fn from_real(real: Ball) -> Self {
        Self { imaginary: Ball::from_i64(0, real.precision()), real }
    }

    pub fn abs(&self) -> Ball {
        let norm = self.real.square() + self.imaginary.square();
        match norm.surely_positive() {
            true => norm.sqrt(),
            false => norm.upper().sqrt().union(&Ball::from_i64(0, 2)),
        }
    }

    pub fn scaled(&self, factor: &Ball) -> Self {
        Self { real: &self.real * factor, imaginary: &self.imaginary * factor }
    }

    pub fn recip(&self) -> Self {
        let norm = self.real.square() + self.imaginary.square();
        Self { real: &self.real / &norm, imaginary: -&self.imaginary / norm }
    }

    /// A logarithm of the number or of its negative. Leaving the sign open keeps the ball clear of the branch cut.
    pub fn ln_up_to_sign(&self) -> Self {
        let sign = if self.real.surely_negative() { -1 } else { 1 };
        Self {
            real: self.abs().ln(),
            imaginary: (&self.imaginary * sign).combine(&(&self.real * sign), ffi::arb_atan2),
        }
    }

    /// The roots of an integer polynomial, given by its coefficients from the constant term up.
    ///
    /// The balls are disjoint and accurate to `precision` bits. The real roots come first, in
    /// increasing order, and only they have an imaginary part that is surely zero.
    /// `None` if the polynomial is zero or has a repeated root.
    pub fn roots(coefficients: &[Integer], precision: u32) -> Option<Vec<Self>> {
        let degree = coefficients.iter().rposition(|coefficient| *coefficient != 0)?;
        let converted: Vec<Fmpz> = coefficients[..=degree].iter().map(Fmpz::new).collect();
        let mut roots: Vec<Acb> = (0..degree).map(|_| Acb::default()).collect();
        let is_small = coefficients.iter().all(|coefficient| coefficient.significant_bits() <= SMALL_COEFFICIENT_BITS);
        let (zero_count, accuracy) = (usize::from(coefficients[0] == 0), precision.max(2).into());
        // SAFETY: the polynomials are normalised and only read; there is a slot for each root. A slot starts as 0, so
        // that root is left out of the second polynomial, which is then as `roots.c` asks.
        unsafe {
            if ffi::fmpz_poly_is_squarefree(&FmpzPoly::borrowing(&converted)) == 0 {
                return None;
            } else if is_small {
                ffi::arb_fmpz_poly_complex_roots(roots.as_mut_ptr(), &FmpzPoly::borrowing(&converted), 0, accuracy);
            } else if degree > zero_count {
                ffi::ellog_close_roots(roots.as_mut_ptr(), &FmpzPoly::borrowing(&converted[zero_count..]), accuracy);
            }
        }
        let roots = roots.into_iter().map(|root| Self::from_raw(root, precision));
        Some(if is_small { roots.collect() } else { Self::in_order(roots) })
    }

    /// The real roots in increasing order, and then each root above the real line with its conjugate.
    fn in_order(roots: impl Iterator<Item = Self>) -> Vec<Self> {
        let (mut ordered, rest): (Vec<Self>, Vec<Self>) = roots.partition(|root| root.imaginary.surely_zero());
        // The balls are disjoint, so this is a total order.
        ordered
            .sort_by(|first, second| second.real.surely_less(&first.real).cmp(&first.real.surely_less(&second.real)));
        for root in rest.into_iter().filter(|root| root.imaginary.surely_positive()) {
            let conjugate = Self { real: root.real.clone(), imaginary: -&root.imaginary };
            ordered.extend([root, conjugate]);
        }
        ordered
    }

    /// R_F(a, b, c) = ½ ∫₀^∞ dt / √((t + a)(t + b)(t + c)).
    pub fn carlson_rf(a: &Self, b: &Self, c: &Self) -> Self {
        let precision = a.real.precision().max(b.real.precision()).max(c.real.precision());
        let [a, b, c] = [a, b, c].map(|z| Acb { real: z.real.clone().raw, imaginary: z.imaginary.clone().raw });
        let mut result = Acb::default();
        // SAFETY: all four are initialised, and the precision is at least 2.
        unsafe { ffi::acb_elliptic_rf(&mut result, &a, &b, &c, 0, precision.into()) };
        Self::from_raw(result, precision)
    }

    fn from_raw(raw: Acb, precision: u32) -> Self {
        Self { real: Ball::from_raw(raw.real, precision), imaginary: Ball::from_raw(raw.imaginary, precision) }
    }
}

impl Add for &ComplexBall {
    type Output = ComplexBall;
    fn add(self, other: Self) -> ComplexBall {
        ComplexBall { real: &self.real + &other.real, imaginary: &self.imaginary + &other.imaginary }
    }
}

impl Sub for &ComplexBall {
    type Output = ComplexBall;
    fn sub(self, other: Self) -> ComplexBall {
        ComplexBall { real: &self.real - &other.real, imaginary: &self.imaginary - &other.imaginary }
    }
}

impl Mul for &ComplexBall {
    type Output = ComplexBall;
    fn mul(self, other: Self) -> ComplexBall {
        ComplexBall {
            real: &self.real * &other.real - &self.imaginary * &other.imaginary,
            imaginary: &self.real * &other.imaginary + &self.imaginary * &other.real,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn real_roots_come_first_and_repeated_ones_are_refused() {
        let roots = ComplexBall::roots(&[-2, 0, 0, 1, 0].map(Integer::from), 100).unwrap();
        assert!(roots[0].real.powi(3).overlaps(&Ball::from_i64(2, 2)));
        assert!(roots[0].imaginary.surely_zero() && roots[1].imaginary.surely_nonzero());
        assert!(ComplexBall::roots(&[1, 2, 1].map(Integer::from), 100).is_none());
    }

    #[test]
    fn carlson_integral_gives_pi() {
        let [zero, one] = [0, 1].map(|n| ComplexBall::from_real(Ball::from_i64(n, 200)));
        let half = ComplexBall::carlson_rf(&zero, &one, &one).real;
        assert!(half.accuracy_bits() > 190 && (half * 2).overlaps(&Ball::pi(200)));
    }
}
