//! Exact polynomials and matrices over ℤ, by FLINT.
//!
//! A polynomial is the list of its coefficients from the constant term up, and a matrix the list of its rows.
//!
//! SAFETY, for every block in this file: each array is initialised, outlives the call, and has the
//! length that is passed with it or, for a result, the length that `exact.c` asks for.

use std::ffi::{CStr, c_char, c_int, c_long, c_ulong};

use rug::Integer;

use crate::ffi::Fmpz;

unsafe extern "C" {
    fn ellog_flint_version() -> *const c_char;
    fn ellog_gcd(gcd: *mut Fmpz, f: *const Fmpz, f_length: c_long, g: *const Fmpz, g_length: c_long) -> c_long;
    fn ellog_resultant(resultant: *mut Fmpz, f: *const Fmpz, f_length: c_long, g: *const Fmpz, g_length: c_long);
    fn ellog_bezout_denominator(result: *mut Fmpz, f: *const Fmpz, f_length: c_long, g: *const Fmpz, g_length: c_long);
    fn ellog_factor_word(primes: *mut c_ulong, exponents: *mut c_int, n: c_ulong) -> c_long;
    fn ellog_determinant(determinant: *mut Fmpz, entries: *const Fmpz, size: c_long);
    fn ellog_factor(
        factors: *mut Fmpz,
        lengths: *mut c_long,
        exponents: *mut c_long,
        f: *const Fmpz,
        length: c_long,
        only_squarefree: c_int,
    ) -> c_long;
    fn ellog_roots_modulo(roots: *mut Fmpz, f: *const Fmpz, length: c_long, prime: *const Fmpz) -> c_long;
    fn ellog_lll(change: *mut Fmpz, entries: *const Fmpz, rows: c_long, columns: c_long);
    fn ellog_hermite_form(entries: *mut Fmpz, rows: c_long, columns: c_long);
}

fn to_flint<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Vec<Fmpz> {
    values.into_iter().map(Fmpz::new).collect()
}

fn from_flint(values: &[Fmpz]) -> Vec<Integer> {
    values.iter().map(Fmpz::to_integer).collect()
}

fn zeros(length: usize) -> Vec<Fmpz> {
    (0..length).map(|_| Fmpz::default()).collect()
}

/// The version of the FLINT that is running, such as `2.9.0`.
pub fn flint_version() -> String {
    unsafe { CStr::from_ptr(ellog_flint_version()) }.to_string_lossy().into_owned()
}

/// The greatest common divisor, with a positive leading coefficient.
pub fn gcd(first: &[Integer], second: &[Integer]) -> Vec<Integer> {
    let (f, g) = (to_flint(first), to_flint(second));
    let mut gcd = zeros(f.len().max(g.len()));
    let length = unsafe { ellog_gcd(gcd.as_mut_ptr(), f.as_ptr(), f.len() as _, g.as_ptr(), g.len() as _) };
    from_flint(&gcd[..length as usize])
}

/// The resultant, for the true degrees: leading zeros do not count.
pub fn resultant(first: &[Integer], second: &[Integer]) -> Integer {
    let (f, g, mut resultant) = (to_flint(first), to_flint(second), Fmpz::default());
    unsafe { ellog_resultant(&mut resultant, f.as_ptr(), f.len() as _, g.as_ptr(), g.len() as _) };
    resultant.to_integer()
}

/// The common denominator of the s and t of least degree in ℚ\[x\] with sf + tg = 1. `None` if there are none.
pub fn bezout_denominator(first: &[Integer], second: &[Integer]) -> Option<Integer> {
    let (f, g, mut result) = (to_flint(first), to_flint(second), Fmpz::default());
    unsafe { ellog_bezout_denominator(&mut result, f.as_ptr(), f.len() as _, g.as_ptr(), g.len() as _) };
    let denominator = result.to_integer();
    (denominator != 0).then_some(denominator)
}

/// The prime factors with their exponents, in increasing order. Each is proved prime. 0 and 1 have none.
pub fn prime_factors(n: u64) -> Vec<(u64, u32)> {
    let (mut primes, mut exponents) = ([0; 15], [0; 15]);
    let count = unsafe { ellog_factor_word(primes.as_mut_ptr(), exponents.as_mut_ptr(), n.max(1)) };
    let mut factors: Vec<_> = (0..count as usize).map(|index| (primes[index], exponents[index] as u32)).collect();
    factors.sort_unstable();
    factors
}

/// The primitive irreducible factors of positive degree, with their exponents.
pub fn factors(polynomial: &[Integer]) -> Vec<(Vec<Integer>, u32)> {
    factor(polynomial, false)
}

/// The same, but the factors are only coprime and free of repeated roots.
pub fn squarefree_factors(polynomial: &[Integer]) -> Vec<(Vec<Integer>, u32)> {
    factor(polynomial, true)
}

fn factor(polynomial: &[Integer], only_squarefree: bool) -> Vec<(Vec<Integer>, u32)> {
    let f = to_flint(polynomial);
    let (mut factors, mut lengths, mut exponents) = (zeros(2 * f.len()), vec![0; f.len()], vec![0; f.len()]);
    let count = unsafe {
        let (lengths, exponents) = (lengths.as_mut_ptr(), exponents.as_mut_ptr());
        ellog_factor(factors.as_mut_ptr(), lengths, exponents, f.as_ptr(), f.len() as _, only_squarefree.into())
    };
    let mut coefficients = factors.iter().map(Fmpz::to_integer);
    let mut next = |length: c_long| coefficients.by_ref().take(length as usize).collect();
    (0..count as usize).map(|index| (next(lengths[index]), exponents[index] as u32)).collect()
}

/// The distinct roots modulo a prime, in increasing order. `None` if the prime divides every coefficient.
///
/// The modulus must be a prime: FLINT may abort on any other.
pub fn roots_modulo(polynomial: &[Integer], prime: &Integer) -> Option<Vec<Integer>> {
    if polynomial.iter().all(|coefficient| coefficient.is_divisible(prime)) {
        return None;
    }
    let (f, mut roots) = (to_flint(polynomial), zeros(polynomial.len()));
    let count = unsafe { ellog_roots_modulo(roots.as_mut_ptr(), f.as_ptr(), f.len() as _, &Fmpz::new(prime)) };
    let mut roots = from_flint(&roots[..count as usize]);
    roots.sort();
    Some(roots)
}

/// The entries row by row, and the number of columns. The matrix must be rectangular and not empty.
fn flattened(rows: &[Vec<Integer>]) -> (Vec<Fmpz>, usize) {
    let columns = rows[0].len();
    assert!(columns > 0 && rows.iter().all(|row| row.len() == columns), "a matrix must be rectangular");
    (to_flint(rows.iter().flatten()), columns)
}

/// The determinant of a square matrix that is not empty.
pub fn determinant(rows: &[Vec<Integer>]) -> Integer {
    let ((entries, columns), mut determinant) = (flattened(rows), Fmpz::default());
    assert!(columns == rows.len(), "only a square matrix has a determinant");
    unsafe { ellog_determinant(&mut determinant, entries.as_ptr(), columns as _) };
    determinant.to_integer()
}

/// The change of basis that LLL makes on these rows, which must be independent.
pub fn lll_change(rows: &[Vec<Integer>]) -> Vec<Vec<Integer>> {
    let ((entries, columns), mut change) = (flattened(rows), zeros(rows.len() * rows.len()));
    unsafe { ellog_lll(change.as_mut_ptr(), entries.as_ptr(), rows.len() as _, columns as _) };
    change.chunks(rows.len()).map(from_flint).collect()
}

/// The one basis in Hermite normal form, upper triangular, of the lattice that the rows span.
pub fn hermite_form(rows: &[Vec<Integer>]) -> Vec<Vec<Integer>> {
    let (mut entries, columns) = flattened(rows);
    unsafe { ellog_hermite_form(entries.as_mut_ptr(), rows.len() as _, columns as _) };
    entries.chunks(columns).map(from_flint).filter(|row| row.iter().any(|entry| *entry != 0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(values: &[i64]) -> Vec<Integer> {
        values.iter().map(|&value| value.into()).collect()
    }

    #[test]
    fn polynomials_are_taken_apart() {
        // −3(2x + 1)²(x² − 2)
        let f = list(&[6, 24, 21, -12, -12]);
        let mut found = factors(&f);
        found.sort();
        assert_eq!(found, [(list(&[-2, 0, 1]), 1), (list(&[1, 2]), 2)]);
        assert_eq!(squarefree_factors(&f).len(), 2);
        assert!(factors(&list(&[0, 0])).is_empty() && factors(&list(&[5])).is_empty() && factors(&[]).is_empty());
        assert_eq!(gcd(&f, &list(&[-1, 0, 4])), list(&[1, 2]));
        assert_eq!(resultant(&list(&[-2, 0, 1]), &list(&[1, 2, 0])), -7);
        assert_eq!(roots_modulo(&f, &7.into()), Some(list(&[3, 4])));
        assert_eq!(roots_modulo(&f, &3.into()), None);
        assert_eq!(roots_modulo(&list(&[1, 7]), &7.into()), Some(Vec::new()));
    }

    #[test]
    fn roots_are_found_modulo_primes_within_a_word_and_beyond() {
        let power = |bits: u32| Integer::from(1) << bits;
        for prime in [power(31) - 1u32, power(64) - 59u32, power(64) + 13u32, power(89) - 1u32] {
            // x(x − 5)²(x + 2), where one coefficient is not reduced.
            let f = [prime.clone() * -3, 50.into(), 5.into(), (-8).into(), 1.into()];
            assert_eq!(roots_modulo(&f, &prime), Some(vec![0.into(), 5.into(), prime - 2u32]));
        }
    }

    #[test]
    fn determinants_agree_with_expansion_along_a_row() {
        fn expanded(rows: &[Vec<Integer>]) -> Integer {
            let Some((first, rest)) = rows.split_first() else { return 1.into() };
            let mut sum = Integer::new();
            for (column, entry) in first.iter().enumerate().rev() {
                let minor: Vec<_> = rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect();
                sum = expanded(&minor) * entry - sum;
            }
            sum
        }
        let mut random = fastrand::Rng::with_seed(1);
        for size in (1..=6).cycle().take(60) {
            let mut entry = |_| Integer::from(random.i128(..) >> random.u32(..128));
            let rows: Vec<Vec<Integer>> = (0..size).map(|_| (0..size).map(&mut entry).collect()).collect();
            assert_eq!(determinant(&rows), expanded(&rows));
        }
    }

    #[test]
    fn lattices_are_reduced() {
        let rows = [list(&[4, 6]), list(&[6, 9]), list(&[0, 2])];
        assert_eq!(hermite_form(&rows), [list(&[2, 1]), list(&[0, 2])]);
        let change = lll_change(&[list(&[1, 0]), list(&[1000, 1])]);
        assert_eq!(change, [list(&[1, 0]), list(&[-1000, 1])]);
    }
}
