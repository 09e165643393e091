//! Huge elements as products of powers of small ones. They are never expanded.

use ellog_arb::{Ball, ComplexBall};
use rug::Integer;

use super::field::{Element, Field};
use crate::base::{budget::Budget, error::Obstacle, number::Big};

/// A regulator of 2 to this power is far beyond any class group that can be computed.
const LENGTH_LIMIT: usize = 1000;
/// In a true witness every lattice on the way is a reduced ideal, and no longer to write than a few factors.
const SIZE_FACTOR_LIMIT: u32 = 64;

/// The γ that the factors β give, from γ = 1, by γ ↦ β·γ² for each in turn.
pub(super) struct Product(pub Vec<Element>);

impl Product {
    /// Checks that γ·𝔞ᵐ = (1), where `ideal` generates 𝔞 and m is the `exponent`. With m = 0, γ is a unit.
    ///
    /// Start from the order O. For each factor, square the lattice, multiply it by β, and by the generators where
    /// the next binary digit of m is 1. The result is γ·𝔞ᵐ·O, and it must be O.
    pub fn checked(
        field: &Field,
        written: &[Vec<Big>],
        ideal: &[Element],
        exponent: &Integer,
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        let wrong = || Obstacle::fault("a product does not generate its ideal");
        if written.len() > LENGTH_LIMIT || exponent.significant_bits() as usize > written.len() {
            return Err(wrong());
        }
        let factors = written.iter().map(|factor| field.element(factor)).collect::<Result<Vec<_>, _>>()?;
        let longest = written.iter().flatten().map(|entry| entry.0.significant_bits()).max().unwrap_or(0);
        let size_limit = SIZE_FACTOR_LIMIT.saturating_mul(longest.saturating_add(field.order.bits() + 64));
        let mut lattice = field.order.clone();
        for (digit, factor) in (0..factors.len() as u32).rev().zip(&factors) {
            budget.check()?;
            let multipliers = match exponent.get_bit(digit) {
                true => ideal.iter().map(|generator| field.multiply(factor, generator)).collect(),
                false => vec![factor.clone()],
            };
            // The order is its own square.
            if lattice != field.order {
                lattice = field.square(&lattice);
            }
            lattice = field.times(&lattice, &multipliers);
            if lattice.bits() > size_limit {
                return Err(wrong());
            }
        }
        if lattice == field.order { Ok(Self(factors)) } else { Err(wrong()) }
    }

    /// Each squaring costs up to two bits of precision.
    pub fn bits_lost(&self) -> u32 {
        2 * self.0.len() as u32
    }

    /// A logarithm of ±γ at a place. Arb's exponents are unbounded, so γ itself is computed.
    pub fn logarithm(&self, place: &ComplexBall) -> ComplexBall {
        let one = ComplexBall::from_real(Ball::from_i64(1, place.real.precision()));
        self.0.iter().fold(one, |product, factor| &(&product * &product) * &factor.at(place)).ln_up_to_sign()
    }
}
