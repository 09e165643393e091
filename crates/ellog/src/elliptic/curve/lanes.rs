//! Arithmetic modulo several primes side by side, in loops that the compiler turns into vector instructions.
#![allow(unsafe_code)]

use super::counting;

pub(super) const LANES: usize = 16;
/// Sums of two residues, and the products in Montgomery's reduction, must not overflow.
pub(super) const PRIME_LIMIT: u32 = 1 << 31;

/// A residue for each prime, times 2³² (Montgomery).
pub(super) type Lanes = [u64; LANES];

pub(super) struct Field {
    primes: Lanes,
    /// −1/p modulo 2³².
    negative_inverses: Lanes,
    pub one: Lanes,
}

#[inline(always)]
fn each(value: impl Fn(usize) -> u64) -> Lanes {
    let mut lanes = [0; LANES];
    for (lane, slot) in lanes.iter_mut().enumerate() {
        *slot = value(lane);
    }
    lanes
}

#[inline(always)]
fn low(value: u64) -> u64 {
    value & 0xffff_ffff
}

/// `set` where the bit is 1, and `clear` where it is 0.
#[inline(always)]
pub(super) fn select(bits: &Lanes, set: &Lanes, clear: &Lanes) -> Lanes {
    each(|lane| clear[lane] ^ ((set[lane] ^ clear[lane]) & bits[lane].wrapping_neg()))
}

impl Field {
    /// The primes must be odd and below `PRIME_LIMIT`.
    #[inline(always)]
    pub fn new(primes: Lanes) -> Self {
        // Each step of Newton's method doubles the bits, from the three that p has of its own inverse.
        let inverse =
            |p: u64| (0..4).fold(p, |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(inverse))));
        Self {
            primes,
            negative_inverses: primes.map(|p| low(inverse(p).wrapping_neg())),
            one: primes.map(|p| (1 << 32) % p),
        }
    }

    #[inline(always)]
    pub fn embed(&self, residues: &Lanes) -> Lanes {
        each(|lane| (residues[lane] << 32) % self.primes[lane])
    }

    /// The residue of a number below 2p. Below p, the difference wraps around and is the larger.
    #[inline(always)]
    fn reduced(&self, lane: usize, value: u64) -> u64 {
        value.min(value.wrapping_sub(self.primes[lane]))
    }

    #[inline(always)]
    pub fn plus(&self, first: &Lanes, second: &Lanes) -> Lanes {
        each(|lane| self.reduced(lane, first[lane].wrapping_add(second[lane])))
    }

    #[inline(always)]
    pub fn minus(&self, first: &Lanes, second: &Lanes) -> Lanes {
        each(|lane| self.reduced(lane, first[lane].wrapping_add(self.primes[lane]).wrapping_sub(second[lane])))
    }

    #[inline(always)]
    pub fn times(&self, first: &Lanes, second: &Lanes) -> Lanes {
        each(|lane| {
            let product = low(first[lane]) * low(second[lane]);
            let multiple = low(low(product) * low(self.negative_inverses[lane])) * low(self.primes[lane]);
            self.reduced(lane, product.wrapping_add(multiple) >> 32)
        })
    }

    /// By Fermat's theorem; 0 for 0.
    #[inline(always)]
    pub fn inverse(&self, value: &Lanes) -> Lanes {
        let mut power = self.one;
        for place in (0..PRIME_LIMIT.ilog2()).rev() {
            let square = self.times(&power, &power);
            power = select(&self.primes.map(|p| (p - 2) >> place & 1), &self.times(&square, value), &square);
        }
        power
    }
}

pub(super) type Count = fn(&[[u64; 4]; LANES], u64) -> [Option<u64>; LANES];

#[cfg(target_arch = "x86_64")]
macro_rules! compiled_for {
    ($feature:tt) => {{
        #[target_feature(enable = $feature)]
        fn wide(tasks: &[[u64; 4]; LANES], torsion: u64) -> [Option<u64>; LANES] {
            counting::count(tasks, torsion)
        }
        // SAFETY: the kernel is handed out only if the processor has the instructions.
        let kernel: Count = |tasks, torsion| unsafe { wide(tasks, torsion) };
        is_x86_feature_detected!($feature).then_some(kernel)
    }};
}

/// `counting::count`, compiled for the widest registers that the processor has.
pub(super) fn fastest_count() -> Count {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = compiled_for!("avx512f").or(compiled_for!("avx2")) {
        return kernel;
    }
    counting::count
}
