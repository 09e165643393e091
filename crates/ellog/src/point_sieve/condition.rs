//! What a fraction must satisfy modulo a small prime, or modulo 64.

use rug::Integer;

/// The one modulus that is not a prime. Squares are rare modulo a power of 2, and not modulo 2.
pub(super) const POWER_OF_TWO: u32 = 64;

/// The points (a : b) of the projective line modulo m that can come from a solution.
#[derive(Clone, Debug)]
pub(super) struct Condition {
    pub modulus: u32,
    /// Entry r is for (r : 1).
    finite: Vec<bool>,
    /// Entry r is for (1 : r), and is read only if r is not a unit.
    infinite: Vec<bool>,
    /// ⌊2³²/m⌋ + 1, to reduce without dividing.
    reciprocal: u64,
}

impl Condition {
    pub fn new(finite: Vec<bool>, infinite: Vec<bool>) -> Self {
        let modulus = finite.len() as u32;
        Self { modulus, finite, infinite, reciprocal: (1 << 32) / u64::from(modulus) + 1 }
    }

    /// That the quartic form is a square. Scaling (a, b) by a unit multiplies it by a square.
    pub fn square(form: &[Integer; 5], modulus: u32) -> Self {
        let m = u64::from(modulus);
        let mut is_square = [false; 256];
        (0..=modulus / 2).for_each(|root| is_square[(root * root % modulus) as usize] = true);
        let test = |residues: [u64; 5], r: u64| is_square[(residues.iter().fold(0, |sum, c| sum * r + c) % m) as usize];
        let rising = form.each_ref().map(|coefficient| u64::from(coefficient.mod_u(modulus)));
        let falling = [4, 3, 2, 1, 0].map(|index| rising[index]);
        let infinite = (0..if modulus == POWER_OF_TWO { m } else { 1 }).map(|r| test(rising, r)).collect();
        Self::new((0..m).map(|r| test(falling, r)).collect(), infinite)
    }

    /// The share of fractions that pass.
    pub fn density(&self) -> f64 {
        let passing = self.finite.iter().filter(|&&passes| passes).count() + usize::from(self.infinite[0]);
        passing as f64 / f64::from(self.modulus + 1)
    }

    /// The remainder of a number below 2²⁴, for which the rounded reciprocal gives the exact quotient.
    #[inline]
    fn reduce_small(&self, value: u32) -> u32 {
        value - ((u64::from(value) * self.reciprocal) >> 32) as u32 * self.modulus
    }

    #[inline]
    pub fn reduce(&self, value: i64) -> u32 {
        match value.unsigned_abs() < 1 << 15 {
            true => self.reduce_small((value + (i64::from(self.modulus) << 15)) as u32),
            false => value.rem_euclid(self.modulus.into()) as u32,
        }
    }

    /// The inverse of a residue, by Euler's theorem, if it is a unit.
    pub fn inverse(&self, residue: u32) -> Option<u32> {
        let units = if self.modulus == POWER_OF_TWO { POWER_OF_TWO / 2 } else { self.modulus - 1 };
        let power = (0..8).rev().fold(1, |power, bit| {
            self.reduce_small(power * power * if (units - 1) >> bit & 1 == 1 { residue } else { 1 })
        });
        (self.reduce_small(power * residue) == 1).then_some(power)
    }

    /// Whether coprime integers with these residues pass, given the `inverse` of the denominator.
    #[inline]
    pub fn admits(&self, numerator: u32, denominator: u32, inverse: Option<u32>) -> bool {
        match inverse {
            Some(inverse) => self.finite[self.reduce_small(numerator * inverse) as usize],
            None if denominator == 0 && self.modulus != POWER_OF_TWO => numerator != 0 && self.infinite[0],
            None => self
                .inverse(numerator)
                .is_some_and(|unit| self.infinite[self.reduce_small(denominator * unit) as usize]),
        }
    }
}
