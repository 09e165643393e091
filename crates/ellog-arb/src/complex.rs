//! Complex balls: roots of polynomials and Carlson's elliptic integral.

use std::ops::{Add, Mul, Sub};

use rug::Integer;

use crate::{
    Ball,
    ffi::{self, Acb, Fmpz, FmpzPoly},
};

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
        let length = converted.len() as _;
        let polynomial = FmpzPoly { coefficients: converted.as_ptr(), allocated: length, length };
        let mut roots: Vec<Acb> = (0..degree).map(|_| Acb::default()).collect();
        // SAFETY: the polynomial is normalised and only read; there is a slot for each root.
        unsafe {
            if ffi::fmpz_poly_is_squarefree(&polynomial) == 0 {
                return None;
            }
            ffi::arb_fmpz_poly_complex_roots(roots.as_mut_ptr(), &polynomial, 0, precision.max(2).into());
        }
        Some(roots.into_iter().map(|root| Self::from_raw(root, precision)).collect())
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
