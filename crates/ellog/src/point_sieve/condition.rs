//! What a fraction must satisfy modulo a small odd prime, as tables and as patterns of bits.

use rug::Integer;

use super::kernel::{BLOCK_BYTES, Cursor};

/// The pattern for the denominators of one residue class.
#[derive(Clone, Copy)]
enum Pattern {
    Unbuilt,
    /// The bits for the numerators 0, 1, 2, … start at this byte of the store.
    At(u32),
}

/// The points of the projective line modulo a prime below 256 that can come from a solution.
pub(super) struct Condition {
    pub prime: u32,
    /// The share of points that pass.
    pub density: f64,
    /// Entry r is for (r : 1).
    finite: Vec<bool>,
    /// For (1 : 0).
    pub infinite: bool,
    /// ⌊2³²/p⌋ + 1, to reduce without dividing.
    reciprocal: u64,
    /// The inverses found so far, or 0.
    inverses: Vec<u8>,
    patterns: Vec<Pattern>,
}

impl Condition {
    pub fn new(finite: Vec<bool>, infinite: bool) -> Self {
        let prime = finite.len();
        let passing = finite.iter().filter(|&&passes| passes).count() + usize::from(infinite);
        Self {
            prime: prime as u32,
            density: passing as f64 / (prime + 1) as f64,
            finite,
            infinite,
            reciprocal: (1 << 32) / prime as u64 + 1,
            inverses: vec![0; prime],
            patterns: vec![Pattern::Unbuilt; prime],
        }
    }

    /// That the quartic form is a square. Scaling (a, b) by a unit multiplies it by a square.
    pub fn square(form: &[Integer; 5], prime: u32) -> Self {
        let mut is_square = [false; 256];
        (0..=prime / 2).for_each(|root| is_square[(root * root % prime) as usize] = true);
        let residues = form.each_ref().map(|coefficient| u64::from(coefficient.mod_u(prime)));
        let value = |r: u64| residues.iter().rev().fold(0, |sum, next| sum * r + next) % u64::from(prime);
        Self::new((0..prime.into()).map(|r| is_square[value(r) as usize]).collect(), is_square[residues[4] as usize])
    }

    /// The remainder of a number below 2²⁴, for which the rounded reciprocal gives the exact quotient.
    #[inline]
    pub fn reduce_small(&self, value: u32) -> u32 {
        value - ((u64::from(value) * self.reciprocal) >> 32) as u32 * self.prime
    }

    #[inline]
    pub fn reduce(&self, value: i64) -> u32 {
        match value {
            0..0x100_0000 => self.reduce_small(value as u32),
            _ => value.rem_euclid(self.prime.into()) as u32,
        }
    }

    /// The inverse of a residue, by Fermat's theorem; 0 for 0.
    #[inline]
    pub fn inverse(&mut self, residue: u32) -> u32 {
        if self.inverses[residue as usize] == 0 && residue != 0 {
            let step = |power, bit| {
                self.reduce_small(power * power * if (self.prime - 2) >> bit & 1 == 1 { residue } else { 1 })
            };
            self.inverses[residue as usize] = (0..8u32).rev().fold(1, step) as u8;
        }
        self.inverses[residue as usize].into()
    }

    /// Whether coprime integers pass, given the residue of the first and the `inverse` of that of the second.
    #[inline]
    pub fn admits(&self, numerator: u32, inverse: u32) -> bool {
        match inverse {
            0 => numerator != 0 && self.infinite,
            _ => self.finite[self.reduce_small(numerator * inverse) as usize],
        }
    }

    /// A cursor at the start of the pattern for a denominator with this `inverse`.
    pub fn cursor(&mut self, inverse: u32, store: &mut Vec<u8>) -> Cursor {
        let start = match self.patterns[inverse as usize] {
            Pattern::At(start) => start,
            Pattern::Unbuilt => self.build_pattern(inverse, store),
        };
        self.patterns[inverse as usize] = Pattern::At(start);
        Cursor::new(start, self.prime, self.reduce_small(BLOCK_BYTES as u32))
    }

    /// Appends a pattern to the store. Its bits have period p, and so have its bytes.
    fn build_pattern(&self, inverse: u32, store: &mut Vec<u8>) -> u32 {
        // Entry r will hold the bits of the numerators r, …, r + 7.
        let (mut windows, mut window) = ([0u8; 264], 0);
        for numerator in (0..self.prime + 7).rev() {
            window = window << 1 | u8::from(self.admits(self.reduce_small(numerator), inverse));
            windows[numerator as usize] = window;
        }
        let (start, length) = (store.len(), self.prime as usize + BLOCK_BYTES);
        store.extend((0..self.prime).map(|byte| windows[self.reduce_small(8 * byte) as usize]));
        while store.len() < start + length {
            store.extend_from_within(start..store.len().min(2 * start + length - store.len()));
        }
        start as u32
    }
}
