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
    /// Entry r is for (r : 1): negative if it fails, and 0 if it passes also when scaled by a nonresidue.
    finite: Vec<i8>,
    /// The same for (1 : 0).
    infinite: i8,
    /// For a form of odd degree, the Legendre symbol of each residue: scaling a pair multiplies its entry by that.
    symbols: Option<Vec<i8>>,
    /// ⌊2³²/p⌋ + 1, to reduce without dividing.
    reciprocal: u64,
    /// The inverses found so far, or 0.
    inverses: Vec<u8>,
    /// By the inverse of the denominator, and then again for pairs that are scaled by a nonresidue.
    patterns: Vec<Pattern>,
}

impl Condition {
    pub fn new(finite: Vec<bool>, infinite: bool) -> Self {
        let (prime, entry) = (finite.len(), |passes: bool| if passes { 1 } else { -1 });
        let passing = finite.iter().filter(|&&passes| passes).count() + usize::from(infinite);
        Self {
            prime: prime as u32,
            density: passing as f64 / (prime + 1) as f64,
            finite: finite.into_iter().map(entry).collect(),
            infinite: entry(infinite),
            symbols: None,
            reciprocal: (1 << 32) / prime as u64 + 1,
            inverses: vec![0; prime],
            patterns: vec![Pattern::Unbuilt; 2 * prime],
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

    /// That a cubic form, given from the constant term up, is a square.
    pub fn square_of_cubic(form: &[Integer], prime: u32) -> Self {
        let mut symbols = vec![-1; prime as usize];
        (0..=prime / 2).for_each(|root| symbols[(root * root % prime) as usize] = i8::from(root != 0));
        let residues: Vec<u32> = form.iter().map(|coefficient| coefficient.mod_u(prime)).collect();
        let symbol = |r: u32| symbols[residues.iter().rev().fold(0, |sum, next| (sum * r + next) % prime) as usize];
        let finite: Vec<i8> = (0..prime).map(symbol).collect();
        let zeros = finite.iter().filter(|&&entry| entry == 0).count();
        Self {
            density: 0.5 + 0.5 * zeros as f64 / f64::from(prime),
            finite,
            infinite: symbols[residues[3] as usize],
            symbols: Some(symbols),
            ..Self::new(vec![true; prime as usize], true)
        }
    }

    /// Whether no pair passes whose second entry the prime divides.
    pub fn forbids_denominator(&self) -> bool {
        self.symbols.is_none() && self.infinite < 0
    }

    /// What scaling a pair by this residue multiplies its entry by.
    #[inline]
    pub fn symbol(&self, residue: u32) -> i8 {
        self.symbols.as_ref().map_or(1, |symbols| symbols[residue as usize])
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

    /// Whether a pair passes, given the residue of the first entry and the `inverse` of that of the second.
    #[inline]
    pub fn admits(&self, numerator: u32, inverse: u32) -> bool {
        self.entry(numerator, inverse) >= 0
    }

    /// A form of even degree is sifted at coprime pairs only, so there (0, 0) fails.
    #[inline]
    fn entry(&self, numerator: u32, inverse: u32) -> i8 {
        match inverse {
            0 if numerator == 0 && self.symbols.is_none() => -1,
            0 => self.infinite * self.symbol(numerator),
            _ => self.finite[self.reduce_small(numerator * inverse) as usize] * self.symbol(inverse),
        }
    }

    /// A cursor at the start of the pattern for a denominator with this `inverse`, for pairs scaled by a residue with
    /// this `symbol`.
    pub fn cursor(&mut self, inverse: u32, symbol: i8, store: &mut Vec<u8>) -> Cursor {
        let index = (inverse + if symbol < 0 { self.prime } else { 0 }) as usize;
        let start = match self.patterns[index] {
            Pattern::At(start) => start,
            Pattern::Unbuilt => self.build_pattern(inverse, symbol, store),
        };
        self.patterns[index] = Pattern::At(start);
        Cursor::new(start, self.prime, self.reduce_small(BLOCK_BYTES as u32))
    }

    /// Appends a pattern to the store. Its bits have period p, and so have its bytes.
    fn build_pattern(&self, inverse: u32, symbol: i8, store: &mut Vec<u8>) -> u32 {
        // Entry r will hold the bits of the numerators r, …, r + 7.
        let (mut windows, mut window) = ([0u8; 264], 0);
        for numerator in (0..self.prime + 7).rev() {
            window = window << 1 | u8::from(self.entry(self.reduce_small(numerator), inverse) * symbol >= 0);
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
