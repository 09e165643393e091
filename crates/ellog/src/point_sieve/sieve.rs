//! Sifting the numerators of one denominator through a list of conditions.

use std::ops::{ControlFlow, RangeInclusive};

use super::{
    condition::{Condition, POWER_OF_TWO},
    kernel::{self, BLOCK_BYTES, Block, Cursor, Kernel},
};
use crate::{algebra::small_primes, budget::Budget, error::Obstacle};

const BLOCK_BITS: usize = 8 * BLOCK_BYTES;
/// Blocks between two looks at the clock.
const BATCH_BLOCKS: usize = 1024;
/// Patterns are applied to whole blocks until about this share of the candidates is left.
const SURVIVING_SHARE: f64 = 2e-5;

/// What is known of one condition for the denominators of one residue class.
#[derive(Clone, Copy)]
enum Pattern {
    Unbuilt,
    /// No numerator passes.
    Empty,
    /// The bits for the numerators 0, 1, 2, … start at this byte of the store.
    At(u32),
}

pub(super) struct Sieve {
    /// The conditions that are applied to whole blocks, with a pattern for each residue of the denominator.
    wide: Vec<(Condition, Vec<Pattern>)>,
    /// The conditions that are applied to each survivor, with the inverses found so far, or 0.
    narrow: Vec<(Condition, Vec<u8>)>,
    store: Vec<u8>,
    kernel: Kernel,
    cursors: Vec<Cursor>,
    survivors: Vec<(usize, Block)>,
    blocks_since_check: usize,
}

impl Sieve {
    /// A sieve for about so many candidates, with moduli up to `largest`, which must be below 256.
    pub fn new(condition: impl Fn(u32) -> Condition, candidates: f64, largest: u32) -> Self {
        let (mut conditions, mut share) = (Vec::new(), 1.0);
        for modulus in [POWER_OF_TWO].into_iter().chain(small_primes().skip(1).take_while(|&p| p <= largest)) {
            // A long search repays a wider choice of primes; a short one stops when little would survive.
            if share * candidates < 4.0 && candidates < 1e4 * f64::from(modulus).powi(2) {
                break;
            }
            let condition = condition(modulus);
            let density = condition.density();
            share *= density;
            conditions.push((density, condition));
        }
        conditions.retain(|(density, condition)| *density < 1.0 || condition.modulus == POWER_OF_TWO);
        // The gain in bits, against the cost of using a pattern and of building one for each residue.
        let merit = |(density, condition): &(f64, Condition)| {
            let modulus = f64::from(condition.modulus);
            -density.log2() / (1.0 + modulus / 400.0 + 1000.0 * modulus * modulus / candidates)
        };
        conditions.sort_by(|first, second| merit(second).total_cmp(&merit(first)));
        let (mut wide, mut narrow, mut share) = (Vec::new(), Vec::new(), 1.0);
        for (density, condition) in conditions {
            let size = condition.modulus as usize;
            if share > SURVIVING_SHARE && share * candidates > (4 * size) as f64 {
                share *= density;
                wide.push((condition, vec![Pattern::Unbuilt; size]));
            } else {
                narrow.push((condition, vec![0; size]));
            }
        }
        let kernel = kernel::fastest();
        Self {
            wide,
            narrow,
            store: Vec::new(),
            kernel,
            cursors: Vec::new(),
            survivors: Vec::new(),
            blocks_since_check: 0,
        }
    }

    /// Calls `survivor(a, b)`, in increasing order, for each numerator coprime to b that passes all conditions.
    pub fn sift(
        &mut self,
        numerators: RangeInclusive<i64>,
        denominator: i64,
        budget: &Budget,
        survivor: &mut dyn FnMut(i64, i64) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Obstacle> {
        self.spend(1, budget)?;
        let first_byte = numerators.start() >> 3;
        if numerators.is_empty() || !self.place_cursors(first_byte, denominator) {
            return Ok(ControlFlow::Continue(()));
        }
        let (mut start, last) = (i128::from(first_byte) * 8, i128::from(*numerators.end()));
        while start <= last {
            let blocks = ((last - start) as u128 / BLOCK_BITS as u128 + 1).min(BATCH_BLOCKS as u128) as usize;
            self.spend(blocks, budget)?;
            self.survivors.clear();
            (self.kernel)(&self.store, &mut self.cursors, blocks, &mut self.survivors);
            for (number, block) in &self.survivors {
                let occupied = block.iter().rev().fold(0, |mask, &word| mask << 1 | u64::from(word != 0));
                for offset in set_bits(occupied).flat_map(|word| set_bits(block[word]).map(move |bit| 64 * word + bit))
                {
                    if let Ok(numerator) = i64::try_from(start + (number * BLOCK_BITS + offset) as i128)
                        && numerators.contains(&numerator)
                        && passes(&mut self.narrow, numerator, denominator)
                        && survivor(numerator, denominator).is_break()
                    {
                        return Ok(ControlFlow::Break(()));
                    }
                }
            }
            start += (blocks * BLOCK_BITS) as i128;
        }
        Ok(ControlFlow::Continue(()))
    }

    fn spend(&mut self, blocks: usize, budget: &Budget) -> Result<(), Obstacle> {
        self.blocks_since_check += blocks;
        if self.blocks_since_check < BATCH_BLOCKS {
            return Ok(());
        }
        self.blocks_since_check = 0;
        budget.check()
    }

    /// Points a cursor at each pattern of this denominator. False if one of them is empty.
    fn place_cursors(&mut self, first_byte: i64, denominator: i64) -> bool {
        self.cursors.clear();
        for (condition, patterns) in &mut self.wide {
            let residue = condition.reduce(denominator);
            let pattern = &mut patterns[residue as usize];
            if let Pattern::Unbuilt = pattern {
                *pattern = build_pattern(condition, residue, &mut self.store);
            }
            let Pattern::At(start) = *pattern else { return false };
            let [phase, step] = [first_byte, BLOCK_BYTES as i64].map(|bytes| condition.reduce(bytes));
            self.cursors.push(Cursor::new(start, condition.modulus, phase, step));
        }
        true
    }
}

/// Appends a pattern to the store. Its bits have period m, and so have its bytes.
fn build_pattern(condition: &Condition, denominator: u32, store: &mut Vec<u8>) -> Pattern {
    let (period, inverse) = (condition.modulus as usize, condition.inverse(denominator));
    // Entry r will hold the bits of the numerators r, …, r + 7.
    let mut windows = [0u8; 256];
    let mut window = 0;
    for numerator in (0..period + 7).rev() {
        let passes = condition.admits(condition.reduce(numerator as i64), denominator, inverse);
        window = window << 1 | u8::from(passes);
        windows[numerator.min(255)] = window;
    }
    if windows[..period].iter().all(|&window| window == 0) {
        return Pattern::Empty;
    }
    let start = store.len();
    store.extend((0..period as i64).map(|byte| windows[condition.reduce(8 * byte) as usize]));
    while store.len() < start + period + BLOCK_BYTES {
        let missing = start + period + BLOCK_BYTES - store.len();
        store.extend_from_within(start..store.len().min(start + missing));
    }
    Pattern::At(start as u32)
}

fn passes(conditions: &mut [(Condition, Vec<u8>)], numerator: i64, denominator: i64) -> bool {
    let admits = |(condition, inverses): &mut (Condition, Vec<u8>)| {
        let residue = condition.reduce(denominator);
        let inverse = &mut inverses[residue as usize];
        if *inverse == 0 {
            *inverse = condition.inverse(residue).unwrap_or(0) as u8;
        }
        condition.admits(condition.reduce(numerator), residue, (*inverse != 0).then_some((*inverse).into()))
    };
    conditions.iter_mut().all(admits) && coprime(numerator.unsigned_abs(), denominator.unsigned_abs())
}

fn coprime(mut first: u64, mut second: u64) -> bool {
    while second != 0 {
        (first, second) = (second, first % second);
    }
    first == 1
}

fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then_some(word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
