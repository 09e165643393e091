//! The inner loop: the conjunction of periodic patterns, in the widest registers that the processor has.
//!
//! One portable loop is compiled for each instruction set. A block is small enough to stay in registers.
#![allow(unsafe_code)]

pub(super) const BLOCK_WORDS: usize = 32;
pub(super) const BLOCK_BYTES: usize = 8 * BLOCK_WORDS;

/// One bit for each of a run of candidates, the lowest first.
pub(super) type Block = [u64; BLOCK_WORDS];

/// A place in a pattern whose bytes repeat. A whole block can be read from any byte of its first period.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    position: u32,
    /// The end of the first period.
    end: u32,
    period: u32,
    /// The length of a block, modulo the period.
    step: u32,
}

impl Cursor {
    pub fn new(start: u32, period: u32, step: u32) -> Self {
        Self { position: start, end: start + period, period, step }
    }

    /// This cursor moved on by less than a period.
    #[inline(always)]
    pub fn advanced(self, bytes: u32) -> Self {
        let next = self.position + bytes;
        Self { position: if next >= self.end { next - self.period } else { next }, ..self }
    }
}

/// Goes over so many blocks, each starting as copies of one word, and lists by number those in which a bit survives.
pub(super) type Kernel = fn(u64, &[u8], &mut [Cursor], usize, &mut Vec<(usize, Block)>);

#[inline(always)]
fn portable(word: u64, patterns: &[u8], cursors: &mut [Cursor], blocks: usize, survivors: &mut Vec<(usize, Block)>) {
    for number in 0..blocks {
        let mut block = [word; BLOCK_WORDS];
        for cursor in cursors.iter_mut() {
            let (words, _) = patterns[cursor.position as usize..][..BLOCK_BYTES].as_chunks::<8>();
            for (word, bytes) in block.iter_mut().zip(words) {
                *word &= u64::from_le_bytes(*bytes);
            }
            cursor.position = cursor.advanced(cursor.step).position;
        }
        if block.iter().fold(0, |any, word| any | word) != 0 {
            survivors.push((number, block));
        }
    }
}

#[cfg(target_arch = "x86_64")]
macro_rules! compiled_for {
    ($feature:tt) => {{
        #[target_feature(enable = $feature)]
        fn wide(
            word: u64,
            patterns: &[u8],
            cursors: &mut [Cursor],
            blocks: usize,
            survivors: &mut Vec<(usize, Block)>,
        ) {
            portable(word, patterns, cursors, blocks, survivors)
        }
        // SAFETY: the kernel is handed out only if the processor has the instructions.
        let kernel: Kernel =
            |word, patterns, cursors, blocks, survivors| unsafe { wide(word, patterns, cursors, blocks, survivors) };
        is_x86_feature_detected!($feature).then_some(kernel)
    }};
}

/// The kernels that this processor can run, the fastest first.
fn available() -> impl Iterator<Item = Kernel> {
    #[cfg(target_arch = "x86_64")]
    let wide = [compiled_for!("avx512f"), compiled_for!("avx2")];
    #[cfg(not(target_arch = "x86_64"))]
    let wide: [Option<Kernel>; 0] = [];
    wide.into_iter().flatten().chain([portable as Kernel])
}

pub(super) fn fastest() -> Kernel {
    available().next().unwrap_or(portable)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_agrees_with_a_loop_over_bytes() {
        let mut random = fastrand::Rng::with_seed(3);
        let (mut patterns, mut cursors, mut periods) = (Vec::new(), Vec::new(), Vec::new());
        for length in [3, 8, 17, 29, 31, 37, 41, 43, 53, 101, 127, 251] {
            let period: Vec<u8> = (0..length).map(|_| random.u8(..)).collect();
            cursors.push(Cursor::new(patterns.len() as u32, length, BLOCK_BYTES as u32 % length).advanced(2));
            patterns.extend(period.iter().cycle().take(length as usize + BLOCK_BYTES));
            periods.push(period);
        }
        let byte = |index: usize| periods.iter().fold(255, |all, period| all & period[(index + 2) % period.len()]);
        let word = |index: usize| u64::from_le_bytes(std::array::from_fn(|offset| byte(8 * index + offset)));
        let blocks = (0..100).map(|number| (number, std::array::from_fn(|index| word(number * BLOCK_WORDS + index))));
        let expected: Vec<(usize, Block)> = blocks.filter(|(_, block)| *block != [0; BLOCK_WORDS]).collect();
        assert!((5..95).contains(&expected.len()));
        for kernel in available() {
            let mut survivors = Vec::new();
            kernel(u64::MAX, &patterns, &mut cursors.clone(), 100, &mut survivors);
            assert_eq!(survivors, expected);
        }
    }
}
