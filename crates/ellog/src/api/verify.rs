//! The entry points for certificates.

use crate::{Error, Options, Verification, proof};

/// Checks a certificate from [`Answer::certificate`](crate::Answer::certificate) or
/// [`Outcome::certificate`](crate::Outcome::certificate).
///
/// A problem is reduced again, and the solutions of its cases must map back to exactly the list. In each case the
/// changes of unknowns, maps, generators and units are checked as witnesses, and every shell is listed again in exact
/// arithmetic. Of `options`, only the time-out, the threads, `cancel` and `progress` are used. An error means that the
/// text is not a certificate.
///
/// ```
/// use ellog::{Options, Verdict, solve_problem, verify};
/// let options = Options::default();
/// let certificate = solve_problem("x^2 + 7 = 2^n", &options)?.certificate().unwrap();
/// assert_eq!(verify(&certificate, &options)?.verdict, Verdict::Verified);
/// # Ok::<(), ellog::Error>(())
/// ```
pub fn verify(certificate: &str, options: &Options) -> Result<Verification, Error> {
    proof::verify::verify(certificate, options)
}

/// The same as [`verify`].
pub fn verify_problem(certificate: &str, options: &Options) -> Result<Verification, Error> {
    verify(certificate, options)
}
