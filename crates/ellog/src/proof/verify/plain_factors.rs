//! What the verifier's search knows of the factors of a reducible form.
//!
//! Each factor is a product of the primes by itself, and has a least size on a region. Two factors share little of any prime.
//! So a branch of the search ends once more factors are short than there are primes left.

use ellog_arb::Ball;
use rug::Integer;

use crate::algebra::{BinaryForm, Substitution, integers::power};

/// The primitive factors, whose product is the form up to sign. An irreducible form counts as having none.
pub(super) struct Factors(Vec<BinaryForm>);

/// For each factor, a number b such that the primes still to come make up at least 2ᵇ of it.
#[derive(Clone)]
pub(super) struct Debts(Vec<i64>);

/// The least b with n ≤ 2ᵇ, for n ≥ 1.
pub(super) fn bits_upper(number: &Integer) -> i64 {
    Integer::from(number - 1).significant_bits().into()
}

impl Factors {
    /// The form must be primitive, with no repeated factor.
    pub fn new(form: &BinaryForm) -> Self {
        Self(Some(form.factors()).filter(|factors| factors.len() > 1).unwrap_or_default())
    }

    /// At a coprime pair, the power of the prime has at most so many bits in every factor but one.
    ///
    /// A common divisor of two factors divides their resultant. Only the last factor can have the first coefficient 0.
    pub fn common_bits(&self, prime: &Integer) -> i64 {
        let with_later = |place: usize| self.0[place + 1..].iter().map(move |later| self.0[place].resultant(later));
        let exponents = (0..self.0.len()).flat_map(with_later).map(|resultant| resultant.remove_factor(prime).1);
        bits_upper(&power(prime, exponents.max().unwrap_or(0)))
    }

    /// For each factor, the bits of its power of p at the pairs `basis`·(z, 1) with integers z, if that is plainly constant.
    ///
    /// It is if the constant term in z has fewer factors p than each other coefficient.
    pub fn constant_bits(&self, basis: &Substitution, prime: &Integer) -> Vec<Option<i64>> {
        let of_factor = |factor: &BinaryForm| {
            let terms = factor.substituted(basis).ascending();
            let own = power(prime, terms[0].clone().remove_factor(prime).1);
            let higher = own.clone() * prime;
            (terms[0] != 0 && terms[1..].iter().all(|term| term.is_divisible(&higher))).then(|| bits_upper(&own))
        };
        self.0.iter().map(of_factor).collect()
    }

    /// The debts where max(|X|, |Y|) ≤ 2^`high` and |F| ≥ `need`.
    pub fn in_square(&self, high: u32, need: &Integer) -> Debts {
        let upper = |factor: &BinaryForm| bits_upper(&factor.length()) + factor.degree() as i64 * i64::from(high);
        Debts::of_product(&Vec::from_iter(self.0.iter().map(upper)), need)
    }

    /// The debts where X/Y is in `ratio`, 2^`low` ≤ |Y| ≤ 2^`high` and |F| ≥ `need`, after an exchange of X and Y or not.
    ///
    /// A factor of degree d is Yᵈ times its value at (X/Y, 1). `None` if a ball is not finite.
    pub fn in_strip(&self, ratio: &Ball, is_exchanged: bool, [low, high]: [u32; 2], need: &Integer) -> Option<Debts> {
        let (mut lowers, mut uppers) = (Vec::new(), Vec::new());
        for factor in &self.0 {
            let descending = if is_exchanged { factor.ascending() } else { factor.coefficients().to_vec() };
            let value = descending.iter().fold(Ball::from_i64(0, 64), |sum, term| sum * ratio + term).abs().finite()?;
            let degree = factor.degree() as i64;
            uppers.push(value.upper().magnitude_bits() + degree * i64::from(high));
            lowers
                .push(value.lower().positive().map_or(0, |least| least.magnitude_bits() - 1 + degree * i64::from(low)));
        }
        let Debts(by_product) = Debts::of_product(&uppers, need);
        Some(Debts(by_product.into_iter().zip(lowers).map(|(first, second)| first.max(second)).collect()))
    }
}

impl Debts {
    /// A factor is at least `need` over the product of the others, which have at most these bits.
    fn of_product(uppers: &[i64], need: &Integer) -> Self {
        let spare = uppers.iter().sum::<i64>() - (i64::from(need.significant_bits()) - 1).max(0);
        Self(uppers.iter().map(|upper| upper - spare).collect())
    }

    /// The debts after a prime whose power in F has at most `bits`. `constant` may say more, for some first factors.
    pub fn after(&self, bits: i64, constant: &[Option<i64>]) -> Self {
        let paid = |place: usize| constant.get(place).copied().flatten().unwrap_or(bits);
        Self(self.0.iter().enumerate().map(|(place, debt)| debt - paid(place)).collect())
    }

    /// False only if so many primes, whose `common_bits` add up to this, cannot pay.
    ///
    /// A factor that owes more than that sum is the one exception of some prime.
    pub fn may_be_paid(&self, prime_count: usize, common_bits: i64) -> bool {
        self.0.iter().filter(|&&debt| debt > common_bits).count() <= prime_count
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;

    /// Three factors, a coprime pair, and the sizes of the factors there.
    fn samples(seed: u64) -> impl Iterator<Item = (Factors, [Integer; 2], Vec<Integer>)> {
        let mut random = fastrand::Rng::with_seed(seed);
        (0..4000).filter_map(move |_| {
            let parts =
                [2, 2, random.usize(2..4)].map(|length| BinaryForm::new((0..length).map(|_| random.i64(-4..=4))));
            let (form, pair) =
                (&(&parts[0] * &parts[1]) * &parts[2], [0; 2].map(|_| Integer::from(random.i64(-64..=64))));
            let is_usable = form.content() == 1 && form.evaluate(&pair) != 0 && pair[0].clone().gcd(&pair[1]) == 1;
            let factors = is_usable.then(|| Factors::new(&form)).filter(|factors| factors.0.len() >= 3)?;
            let sizes = factors.0.iter().map(|factor| factor.evaluate(&pair).abs()).collect();
            Some((factors, pair, sizes))
        })
    }

    #[test]
    fn no_factor_owes_more_than_its_size() {
        for (factors, [x, y], sizes) in samples(55) {
            let (value, is_exchanged) = (sizes.iter().product(), *x.as_abs() > *y.as_abs());
            let (above, below) = if is_exchanged { (y, x) } else { (x, y) };
            let shell = [below.significant_bits() - 1, bits_upper(&below.as_abs()) as u32];
            let ratio = Ball::from_rational(&Rational::from((above, below)), 64);
            let in_strip = factors.in_strip(&ratio, is_exchanged, shell, &value).unwrap();
            for Debts(debts) in [in_strip, factors.in_square(shell[1], &value)] {
                assert!(
                    debts.iter().zip(&sizes).all(|(&debt, size)| debt < i64::from(size.significant_bits())),
                    "{sizes:?}"
                );
            }
        }
    }

    #[test]
    fn a_prime_pays_no_more_than_is_allowed_for() {
        let mut constants = 0;
        for ((factors, [x, y], sizes), prime) in samples(56).zip([2, 3, 5].map(Integer::from).iter().cycle()) {
            let own_bits = |size: &Integer| bits_upper(&power(prime, size.clone().remove_factor(prime).1));
            let paid: Vec<i64> = sizes.iter().map(own_bits).collect();
            assert!(Debts(paid.clone()).may_be_paid(1, factors.common_bits(prime)), "{sizes:?}");
            // The pair is at z = 1 on this basis.
            let basis = Substitution([[prime.clone(), x - prime], [0.into(), y]]);
            let constant = factors.constant_bits(&basis, prime);
            let Debts(left) = Debts(paid).after(own_bits(&sizes.iter().product()), &constant);
            assert!(left.iter().all(|&debt| debt <= 0), "{sizes:?}");
            constants += constant.iter().flatten().filter(|&&bits| bits > 0).count();
        }
        assert!(constants > 20, "{constants}");
    }
}
