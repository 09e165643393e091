//! The C declarations, which are the same in Arb 2 and FLINT 3 on 64-bit systems.

use std::ffi::{c_int, c_long, c_ulong, c_void};

use rug::Integer;

const _: () = assert!(size_of::<c_long>() == 8, "the layouts below are 64-bit");

/// `arf_struct`. All zeros is the number 0.
#[repr(C)]
#[derive(Default)]
pub struct Arf([u64; 4]);

/// `arb_struct`. All zeros is the ball 0. It holds no pointer into itself, so it may move.
#[repr(C)]
#[derive(Default)]
pub struct Arb {
    pub midpoint: Arf,
    pub radius: [u64; 2],
}

#[repr(C)]
#[derive(Default)]
pub struct Acb {
    pub real: Arb,
    pub imaginary: Arb,
}

/// `fmpz_poly_struct`, borrowing its coefficients.
#[repr(C)]
pub struct FmpzPoly {
    pub coefficients: *const Fmpz,
    pub allocated: c_long,
    pub length: c_long,
}

impl FmpzPoly {
    /// The last coefficient must not be 0, and they must outlive the result.
    pub fn borrowing(coefficients: &[Fmpz]) -> Self {
        let length = coefficients.len() as c_long;
        Self { coefficients: coefficients.as_ptr(), allocated: length, length }
    }
}

/// An owned FLINT integer.
#[repr(transparent)]
#[derive(Default)]
pub struct Fmpz(c_long);

impl Fmpz {
    pub fn new(value: &Integer) -> Self {
        let mut result = Self::default();
        // SAFETY: both are initialised, and `as_raw` points to an `mpz_t`.
        unsafe { fmpz_set_mpz(&mut result, value.as_raw().cast()) };
        result
    }

    pub fn to_integer(&self) -> Integer {
        let mut result = Integer::new();
        // SAFETY: as in `new`.
        unsafe { fmpz_get_mpz(result.as_raw_mut().cast(), self) };
        result
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: initialised, and not used again.
        unsafe { fmpz_clear(self) }
    }
}

impl Drop for Arb {
    fn drop(&mut self) {
        // SAFETY: initialised, and not used again.
        unsafe { arb_clear(self) }
    }
}

pub const ROUND_FLOOR: c_int = 2;
pub const ROUND_CEILING: c_int = 3;
pub const ROUND_NEAREST: c_int = 4;

unsafe extern "C" {
    fn fmpz_clear(x: *mut Fmpz);
    fn fmpz_set_mpz(x: *mut Fmpz, value: *const c_void);
    fn fmpz_get_mpz(value: *mut c_void, x: *const Fmpz);

    pub fn arf_get_d(x: *const Arf, rounding: c_int) -> f64;
    pub fn arf_get_fmpz(z: *mut Fmpz, x: *const Arf, rounding: c_int) -> c_int;
    pub fn arf_abs_bound_lt_2exp_si(x: *const Arf) -> c_long;

    fn arb_clear(x: *mut Arb);
    pub fn arb_set(z: *mut Arb, x: *const Arb);
    pub fn arb_set_si(z: *mut Arb, x: c_long);
    pub fn arb_set_d(z: *mut Arb, x: f64);
    pub fn arb_set_fmpz(z: *mut Arb, x: *const Fmpz);
    pub fn arb_set_round(z: *mut Arb, x: *const Arb, precision: c_long);
    pub fn arb_fmpz_div_fmpz(z: *mut Arb, x: *const Fmpz, y: *const Fmpz, precision: c_long);
    pub fn arb_const_pi(z: *mut Arb, precision: c_long);
    pub fn arb_const_euler(z: *mut Arb, precision: c_long);
    pub fn arb_neg(z: *mut Arb, x: *const Arb);
    pub fn arb_abs(z: *mut Arb, x: *const Arb);
    pub fn arb_get_mid_arb(z: *mut Arb, x: *const Arb);
    pub fn arb_get_rad_arb(z: *mut Arb, x: *const Arb);
    pub fn arb_get_ubound_arf(z: *mut Arf, x: *const Arb, precision: c_long);
    pub fn arb_get_lbound_arf(z: *mut Arf, x: *const Arb, precision: c_long);
    pub fn arb_add_error(z: *mut Arb, error: *const Arb);
    pub fn arb_mul_2exp_si(z: *mut Arb, x: *const Arb, exponent: c_long);
    pub fn arb_pow_ui(z: *mut Arb, x: *const Arb, exponent: c_ulong, precision: c_long);
    pub fn arb_root_ui(z: *mut Arb, x: *const Arb, degree: c_ulong, precision: c_long);
    pub fn arb_rel_accuracy_bits(x: *const Arb) -> c_long;

    pub fn arb_add(z: *mut Arb, x: *const Arb, y: *const Arb, precision: c_long);
    pub fn arb_sub(z: *mut Arb, x: *const Arb, y: *const Arb, precision: c_long);
    pub fn arb_mul(z: *mut Arb, x: *const Arb, y: *const Arb, precision: c_long);
    pub fn arb_div(z: *mut Arb, x: *const Arb, y: *const Arb, precision: c_long);
    pub fn arb_pow(z: *mut Arb, x: *const Arb, y: *const Arb, precision: c_long);
    pub fn arb_max(z: *mut Arb, x: *const Arb, y: *const Arb, precision: c_long);
    pub fn arb_min(z: *mut Arb, x: *const Arb, y: *const Arb, precision: c_long);
    pub fn arb_union(z: *mut Arb, x: *const Arb, y: *const Arb, precision: c_long);
    pub fn arb_atan2(z: *mut Arb, y: *const Arb, x: *const Arb, precision: c_long);
    pub fn arb_agm(z: *mut Arb, x: *const Arb, y: *const Arb, precision: c_long);
    pub fn arb_hypgeom_expint(z: *mut Arb, s: *const Arb, x: *const Arb, precision: c_long);

    pub fn arb_sqrt(z: *mut Arb, x: *const Arb, precision: c_long);
    pub fn arb_rsqrt(z: *mut Arb, x: *const Arb, precision: c_long);
    pub fn arb_inv(z: *mut Arb, x: *const Arb, precision: c_long);
    pub fn arb_log(z: *mut Arb, x: *const Arb, precision: c_long);
    pub fn arb_exp(z: *mut Arb, x: *const Arb, precision: c_long);
    pub fn arb_gamma(z: *mut Arb, x: *const Arb, precision: c_long);
    pub fn arb_sin_pi(z: *mut Arb, x: *const Arb, precision: c_long);

    pub fn arb_is_finite(x: *const Arb) -> c_int;
    pub fn arb_is_positive(x: *const Arb) -> c_int;
    pub fn arb_is_negative(x: *const Arb) -> c_int;
    pub fn arb_is_zero(x: *const Arb) -> c_int;
    pub fn arb_lt(x: *const Arb, y: *const Arb) -> c_int;
    pub fn arb_le(x: *const Arb, y: *const Arb) -> c_int;
    pub fn arb_overlaps(x: *const Arb, y: *const Arb) -> c_int;

    pub fn acb_elliptic_rf(z: *mut Acb, a: *const Acb, b: *const Acb, c: *const Acb, flags: c_int, precision: c_long);
    pub fn fmpz_poly_is_squarefree(polynomial: *const FmpzPoly) -> c_int;
    pub fn arb_fmpz_poly_complex_roots(roots: *mut Acb, polynomial: *const FmpzPoly, flags: c_int, precision: c_long);
    /// In `roots.c`.
    pub fn ellog_close_roots(roots: *mut Acb, polynomial: *const FmpzPoly, accuracy: c_long);
}
