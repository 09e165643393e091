//! Polynomials over ℤ in several variables, by FLINT. No call can be stopped once it runs.

use std::ffi::{c_int, c_long, c_ulong, c_void};

use rug::Integer;

use crate::ffi::Fmpz;

/// The exponent of each of the `N` variables, and the coefficient.
pub type Term<const N: usize> = ([u16; N], Integer);

/// Polynomials, each with a multiplicity.
pub type Powers<const N: usize> = Vec<(Vec<Term<N>>, u32)>;

/// The `terms` of `sparse.c`.
#[repr(C)]
struct Terms {
    coefficients: *const Fmpz,
    exponents: *const c_ulong,
    length: c_long,
}

type Receiver = unsafe extern "C" fn(*mut c_void, c_long, c_ulong, *const Fmpz, *const c_ulong);

unsafe extern "C" {
    fn ellog_sparse_quotient(
        receive: Receiver,
        results: *mut c_void,
        variables: c_long,
        dividend: *const Terms,
        divisor: *const Terms,
    ) -> c_int;
    fn ellog_sparse_factors(receive: Receiver, results: *mut c_void, variables: c_long, f: *const Terms) -> c_int;
}

/// Owns what a `Terms` points to.
struct Arrays {
    coefficients: Vec<Fmpz>,
    exponents: Vec<c_ulong>,
}

impl Arrays {
    fn new<const N: usize>(polynomial: &[Term<N>]) -> Self {
        const { assert!(N > 0) };
        Self {
            coefficients: polynomial.iter().map(|(_, coefficient)| Fmpz::new(coefficient)).collect(),
            exponents: polynomial.iter().flat_map(|(exponents, _)| exponents.map(c_ulong::from)).collect(),
        }
    }

    fn terms(&self) -> Terms {
        let length = self.coefficients.len() as c_long;
        Terms { coefficients: self.coefficients.as_ptr(), exponents: self.exponents.as_ptr(), length }
    }
}

/// # Safety
///
/// `results` must point to a `Powers<N>` that nothing else uses, and the last two arguments to a term in `N` variables.
unsafe extern "C" fn receive<const N: usize>(
    results: *mut c_void,
    index: c_long,
    multiplicity: c_ulong,
    coefficient: *const Fmpz,
    exponents: *const c_ulong,
) {
    // SAFETY: that is what the caller promises.
    let (results, coefficient, exponents) =
        unsafe { (&mut *results.cast::<Powers<N>>(), &*coefficient, *exponents.cast::<[c_ulong; N]>()) };
    results.resize(index as usize + 1, (Vec::new(), multiplicity as u32));
    // A divisor's exponents are at most those of its multiple, so they fit.
    results[index as usize].0.push((exponents.map(|exponent| exponent as u16), coefficient.to_integer()));
}

/// The quotient, if there is one over ℤ. The terms of `divisor` must have distinct exponents.
pub fn quotient<const N: usize>(dividend: &[Term<N>], divisor: &[Term<N>]) -> Option<Vec<Term<N>>> {
    if divisor.iter().all(|(_, coefficient)| *coefficient == 0) {
        return None;
    }
    let (dividend, divisor) = (Arrays::new(dividend), Arrays::new(divisor));
    let mut results = Powers::<N>::new();
    // SAFETY: the arrays outlive the call, and `results` is what `receive` takes it for.
    let is_exact = unsafe {
        ellog_sparse_quotient(receive::<N>, (&raw mut results).cast(), N as _, &dividend.terms(), &divisor.terms())
    };
    let (quotient, _) = results.pop().unwrap_or_default();
    (is_exact != 0).then_some(quotient)
}

/// The primitive irreducible factors of positive degree, with their exponents. `None` if FLINT gives up.
pub fn factors<const N: usize>(polynomial: &[Term<N>]) -> Option<Powers<N>> {
    let polynomial = Arrays::new(polynomial);
    let mut results = Powers::<N>::new();
    // SAFETY: as in `quotient`.
    let is_done = unsafe { ellog_sparse_factors(receive::<N>, (&raw mut results).cast(), N as _, &polynomial.terms()) };
    (is_done != 0).then_some(results)
}
