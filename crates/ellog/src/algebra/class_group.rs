//! What PARI's class groups cost. The estimates only steer.

use std::time::Duration;

use rug::Integer;

use crate::base::budget::seconds;

/// Seconds that `bnfcertify` takes, for each unit of the root of the discriminant.
const CERTIFICATION_RATE: f64 = 2.5e-7;
/// `bnfinit` takes about `SCALE`·exp(`GROWTH`·√(log D·log log D)) seconds, by a fit for 10⁶ < |D| < 10³⁵.
const SCALE: f64 = 5e-6;
const GROWTH: f64 = 0.72;

/// About how long the class group and the units of a cubic or quartic field take, under GRH.
pub(crate) fn time(discriminant: &Integer) -> Duration {
    let log = (f64::from(discriminant.significant_bits()) * 2f64.ln()).max(16.0);
    seconds(SCALE * (GROWTH * (log * log.ln()).sqrt()).exp())
}

/// About how long it takes to free them of GRH.
pub(crate) fn certification_time(discriminant: &Integer) -> Duration {
    seconds(discriminant.to_f64().abs().sqrt() * CERTIFICATION_RATE)
}
