//! Sifting the numerators of one denominator.
//!
//! A long run of numerators is first split into classes modulo a stride, made of a power of 2 and a few
//! small primes, and only the classes that pass at those primes are visited. The other conditions go
//! over whole blocks until few bits are left, and the rest test the survivors one by one.

use std::{
    ops::{ControlFlow, RangeInclusive},
    time::Duration,
};

use super::{
    condition::Condition,
    gcd,
    kernel::{self, BLOCK_BYTES, Block, Cursor, Kernel},
};
use crate::base::{budget::Budget, error::Obstacle, primes::small_primes};

const BLOCK_BITS: u64 = 8 * BLOCK_BYTES as u64;
/// The effort of one block, with its part of the planning.
const BLOCK_TIME: Duration = Duration::from_nanos(70);
/// Blocks between two looks at the budget.
const BATCH_BLOCKS: u64 = 1024;
/// Numerators are taken in order in runs of this many, and in no fixed order within one.
const RUN: i64 = 1 << 36;
/// Patterns are applied to whole blocks until about this share of the bits is left.
const SURVIVING_SHARE: f64 = 2e-5;
/// What it costs to visit a class, and to pass over one, in blocks.
const VISIT_COST: f64 = 2.5;
const PASS_COST: f64 = 0.1;
/// Keeps the products in `Condition::reduce_small` in range.
const STRIDE_LIMIT: u32 = 1 << 15;

/// Told of each survivor (a, b).
type Survivor<'a> = &'a mut dyn FnMut(i64, i64) -> ControlFlow<()>;

/// For b modulo 64, the set of a modulo 64 that pass, as bits.
pub(super) type Dyadic<'a> = &'a dyn Fn(u64) -> u64;

pub(super) struct Sieve<'a> {
    dyadic: Dyadic<'a>,
    masks: [Option<u64>; 64],
    only_coprime: bool,
    /// The most useful first.
    conditions: Vec<Condition>,
    /// The conditions whose prime divides no denominator.
    forbidden: Vec<usize>,
    /// About how many candidates there are in all.
    candidates: f64,
    store: Vec<u8>,
    kernel: Kernel,
    plan: Plan,
    cursors: Vec<Cursor>,
    survivors: Vec<(usize, Block)>,
    blocks_since_check: u64,
}

/// How one run is sifted. Conditions are given by their index.
#[derive(Default)]
struct Plan {
    stride: u32,
    /// The primes of the stride, with the residue of the first numerator and the inverse of the denominator.
    wheel: Vec<(usize, u32, u32)>,
    /// The conditions for whole blocks, with the byte at which class 0 starts, and how far each class moves it.
    wide: Vec<(usize, Cursor, u32, u32)>,
    /// The conditions from here on test single survivors.
    narrow: usize,
}

impl<'a> Sieve<'a> {
    /// A sieve for about so many candidates, with primes up to `largest`, which must be below 256.
    pub fn new(dyadic: Dyadic<'a>, condition: impl Fn(u32) -> Condition, candidates: f64, largest: u32) -> Self {
        let (mut conditions, mut share) = (Vec::new(), 0.5);
        for prime in small_primes().skip(1).take_while(|&prime| prime <= largest) {
            // A long search repays a wider choice of primes; a short one stops when little would survive.
            if share * candidates < 4.0 && candidates < 1e4 * f64::from(prime * prime) {
                break;
            }
            let condition = condition(prime);
            share *= condition.density;
            conditions.extend(Some(condition).filter(|condition| condition.density < 1.0));
        }
        // The gain in bits, against the cost of using a pattern and of building one for each residue.
        let merit = |condition: &Condition| {
            let prime = f64::from(condition.prime);
            -condition.density.log2() / (1.0 + prime / 400.0 + 1000.0 * prime * prime / candidates)
        };
        conditions.sort_by(|first, second| merit(second).total_cmp(&merit(first)));
        let mut forbidden: Vec<usize> =
            (0..conditions.len()).filter(|&index| conditions[index].forbids_denominator()).collect();
        forbidden.sort_by_key(|&index| conditions[index].prime);
        Self {
            forbidden,
            dyadic,
            masks: [None; 64],
            only_coprime: true,
            conditions,
            candidates,
            store: Vec::new(),
            kernel: kernel::fastest(),
            plan: Plan::default(),
            cursors: Vec::new(),
            survivors: Vec::new(),
            blocks_since_check: 0,
        }
    }

    /// This sieve, also passing pairs that have a common factor. Its denominators may be negative.
    pub fn with_common_factors(self) -> Self {
        Self { only_coprime: false, ..self }
    }

    /// False if no numerator passes with this denominator, for a reason that is quick to see.
    pub fn allows(&mut self, denominator: i64) -> bool {
        self.mask(denominator) != 0
            && !self.forbidden.iter().any(|&index| self.conditions[index].reduce(denominator) == 0)
    }

    fn mask(&mut self, denominator: i64) -> u64 {
        let residue = denominator as u64 % 64;
        let coprime = if self.only_coprime && residue.is_multiple_of(2) { 0xaaaa_aaaa_aaaa_aaaa } else { u64::MAX };
        *self.masks[residue as usize].get_or_insert_with(|| (self.dyadic)(residue) & coprime)
    }

    /// Calls `survivor(a, b)` for each numerator that is coprime to b and passes all conditions.
    pub fn sift(
        &mut self,
        numerators: RangeInclusive<i64>,
        denominator: i64,
        budget: &Budget,
        survivor: Survivor,
    ) -> Result<ControlFlow<()>, Obstacle> {
        for first in numerators.clone().step_by(RUN as usize) {
            let length = first.saturating_add(RUN - 1).min(*numerators.end()).abs_diff(first) + 1;
            let mask = self.mask(denominator).rotate_right(first as u32 % 64);
            self.spend(1, budget)?;
            self.make_plan(first, length, denominator, mask);
            let stride = self.plan.stride;
            let classes = folded(mask, stride.trailing_zeros());
            for class in (0..u64::from(stride).min(length) as u32).filter(|class| classes >> (class % 64) & 1 == 1) {
                if self.enter_class(class) {
                    let count = (length - u64::from(class)).div_ceil(stride.into());
                    let word = strided(mask.rotate_right(class % 64), stride);
                    if self.sift_class(first + i64::from(class), count, word, denominator, budget, survivor)?.is_break()
                    {
                        return Ok(ControlFlow::Break(()));
                    }
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Counts work, and looks at the budget now and then.
    pub fn spend(&mut self, blocks: u64, budget: &Budget) -> Result<(), Obstacle> {
        self.blocks_since_check += blocks;
        if self.blocks_since_check < BATCH_BLOCKS {
            return Ok(());
        }
        budget.spend(BLOCK_TIME * std::mem::take(&mut self.blocks_since_check) as u32)
    }

    /// Chooses the stride s and the conditions for whole blocks. Any choice gives the same survivors.
    ///
    /// Bit n of a class stands for a = first + class + sn. Modulo a prime that does not divide s,
    /// (a, b) is s times (n + (first + class)/s, b/s): the pattern of b/s, from an offset.
    fn make_plan(&mut self, first: i64, length: u64, denominator: i64, mask: u64) {
        let blocks = length as f64 / BLOCK_BITS as f64;
        let cost = |stride: u32, share: f64| f64::from(stride) * (PASS_COST + share * VISIT_COST) + share * blocks;
        let (mut stride, mut visited) = (1, 1.0);
        for bits in 1..=6 {
            let share = f64::from(folded(mask, bits).count_ones()) / 64.0;
            if cost(1 << bits, share) < cost(stride, visited) {
                (stride, visited) = (1 << bits, share);
            }
        }
        let mut share = f64::from(mask.count_ones()) / 64.0 / visited;
        let Plan { wheel, wide, narrow, .. } = &mut self.plan;
        wheel.clear();
        for (index, condition) in self.conditions.iter_mut().enumerate().filter(|_| blocks > 8.0) {
            let (longer, fewer) = (stride * condition.prime, visited * condition.density);
            if condition.prime < 20 && longer < STRIDE_LIMIT && cost(longer, fewer) < cost(stride, visited) {
                (stride, visited) = (longer, fewer);
                wheel.push((index, condition.reduce(first), condition.inverse(condition.reduce(denominator))));
            }
        }
        wide.clear();
        *narrow = 0;
        for condition in &mut self.conditions {
            if share <= SURVIVING_SHARE || share * visited * self.candidates < f64::from(4 * condition.prime) {
                break;
            }
            let residue = condition.reduce_small(stride);
            if residue != 0 {
                share *= condition.density;
                let inverse = condition.inverse(condition.reduce(denominator));
                let symbol = condition.symbol(residue);
                let cursor = condition.cursor(condition.reduce_small(inverse * residue), symbol, &mut self.store);
                // An offset of k bits is one of k/8 bytes modulo p.
                let step = condition.inverse(condition.reduce_small(8 * residue));
                wide.push((*narrow, cursor, condition.reduce_small(condition.reduce(first) * step), step));
            }
            *narrow += 1;
        }
        self.plan.stride = stride;
    }

    /// Sets the cursors for a class, unless it fails at a prime of the stride.
    fn enter_class(&mut self, class: u32) -> bool {
        let passes = |&(index, first, inverse): &(usize, u32, u32)| {
            self.conditions[index].admits(self.conditions[index].reduce_small(first + class), inverse)
        };
        if !self.plan.wheel.iter().all(passes) {
            return false;
        }
        self.cursors.clear();
        self.cursors.extend(self.plan.wide.iter().map(|&(index, cursor, phase, step)| {
            cursor.advanced(self.conditions[index].reduce_small(phase + class * step))
        }));
        true
    }

    /// Sifts `count` numerators a stride apart. `word` is their pattern modulo 64.
    fn sift_class(
        &mut self,
        first: i64,
        count: u64,
        word: u64,
        denominator: i64,
        budget: &Budget,
        survivor: Survivor,
    ) -> Result<ControlFlow<()>, Obstacle> {
        for start in (0..count).step_by((BATCH_BLOCKS * BLOCK_BITS) as usize) {
            let blocks = (count - start).div_ceil(BLOCK_BITS).min(BATCH_BLOCKS);
            self.spend(blocks, budget)?;
            self.survivors.clear();
            (self.kernel)(word, &self.store, &mut self.cursors, blocks as usize, &mut self.survivors);
            for (number, block) in &self.survivors {
                let occupied = block.iter().rev().fold(0, |mask, &word| mask << 1 | u64::from(word != 0));
                let bits =
                    set_bits(occupied).flat_map(|word| set_bits(block[word as usize]).map(move |bit| 64 * word + bit));
                for index in
                    bits.map(|bit| start + *number as u64 * BLOCK_BITS + bit).take_while(|&index| index < count)
                {
                    let numerator = first + index as i64 * i64::from(self.plan.stride);
                    let admits = |condition: &mut Condition| {
                        let inverse = condition.inverse(condition.reduce(denominator));
                        condition.admits(condition.reduce(numerator), inverse)
                    };
                    if self.conditions[self.plan.narrow..].iter_mut().all(admits)
                        && (!self.only_coprime || gcd(numerator.unsigned_abs(), denominator.unsigned_abs()) == 1)
                        && survivor(numerator, denominator).is_break()
                    {
                        return Ok(ControlFlow::Break(()));
                    }
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// The residues modulo 64 that agree with one in `mask` modulo 2^`bits`.
fn folded(mask: u64, bits: u32) -> u64 {
    (bits..6).fold(mask, |mask, bit| mask | mask.rotate_right(1 << bit))
}

/// The word whose bit n is bit `stride`·n of the periodic `mask`.
fn strided(mask: u64, stride: u32) -> u64 {
    if stride == 1 {
        return mask;
    }
    let period_bits = 6 - stride.trailing_zeros();
    folded((0..1 << period_bits).fold(0, |word, bit| word | (mask >> (bit * stride % 64) & 1) << bit), period_bits)
}

fn set_bits(mut word: u64) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then_some(word.trailing_zeros().into());
        word &= word.wrapping_sub(1);
        bit
    })
}
