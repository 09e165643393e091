//! Which denominators the leading coefficient allows.

use rug::Integer;

use super::gcd;

/// Factors below this are found once, which spares each denominator a greatest common divisor.
const TRIAL_LIMIT: u64 = 256;

pub(super) enum Denominators<'a> {
    /// Modulo an odd prime that divides b the form is f₄a⁴, so the Legendre symbol of f₄ is not −1.
    Quartic(&'a Integer),
    /// The form is b(f₃a³ + …), so a prime that does not divide f₃ divides b to an even power.
    Cubic {
        small_primes: Vec<u64>,
        cofactor: u64,
    },
    Any,
}

impl<'a> Denominators<'a> {
    pub fn new(form: &'a [Integer; 5]) -> Self {
        if form[4] != 0 {
            return Self::Quartic(&form[4]);
        }
        let Some(mut cofactor) = form[3].as_abs().to_u64().filter(|&size| size != 0) else { return Self::Any };
        let mut small_primes = Vec::new();
        for divisor in 2..TRIAL_LIMIT.min(cofactor.saturating_add(1)) {
            if cofactor.is_multiple_of(divisor) {
                small_primes.push(divisor);
                cofactor = without(cofactor, divisor);
            }
        }
        Self::Cubic { small_primes, cofactor }
    }

    /// False only if no point has this positive denominator.
    pub fn allows(&self, denominator: i64) -> bool {
        match self {
            Self::Quartic(leading) => leading.jacobi(&Integer::from(denominator >> denominator.trailing_zeros())) != -1,
            Self::Cubic { small_primes, cofactor } => {
                let mut rest = small_primes.iter().fold(denominator as u64, |rest, &prime| without(rest, prime));
                let mut shared = *cofactor;
                while shared != 1 {
                    shared = gcd(shared, rest);
                    rest /= shared;
                }
                rest.isqrt().pow(2) == rest
            }
            Self::Any => true,
        }
    }
}

fn without(mut value: u64, prime: u64) -> u64 {
    while value.is_multiple_of(prime) {
        value /= prime;
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cubic_allows_squares_times_the_primes_of_its_leading_coefficient() {
        let form = [1, 0, 0, -12 * 257 * 263, 0].map(Integer::from);
        let denominators = Denominators::new(&form);
        assert!([1, 2, 27, 257, 25 * 6, 49 * 257 * 257 * 263].into_iter().all(|b| denominators.allows(b)));
        assert!(![5, 125 * 6, 269, 7 * 257].into_iter().any(|b| denominators.allows(b)));
    }
}
