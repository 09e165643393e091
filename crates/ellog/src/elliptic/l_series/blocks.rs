//! The sum of the terms against the kernel G_r, by blocks of neighbouring indices.

use ellog_arb::Ball;

use super::{
    ball,
    coefficients::{Sum, Term},
};

/// The n of a block share their first five bits, so they are within 1/32 of its centre, relatively.
const BLOCKS_PER_DOUBLING: usize = 16;
const MOMENTS: usize = 10;
const TAYLOR_TERMS: usize = 18;

/// Σ (aₙ/n)·zᵏ over the n = centre·(1 + z) of a block, and Σ|aₙ/n|.
#[derive(Clone, Default)]
struct Block {
    moments: [f64; MOMENTS],
    mass: f64,
}

/// The terms up to a limit that have been added so far.
pub(super) struct Blocks {
    blocks: Vec<Block>,
    limit: f64,
}

fn centre(block: usize) -> f64 {
    f64::from_bits(1f64.to_bits() + ((block as u64) << 48) + (1 << 47))
}

fn block_of(n: f64) -> usize {
    ((n.to_bits() - 1f64.to_bits()) >> 48) as usize
}

/// M, an upper bound for |G_r| within x/2 of x.
///
/// For Re x ≥ y, |G_r(x)| ≤ G_r(y) ≤ e⁻ʸ(1 + log(1 + 1/y))^r, because eʸG_r(y)·r! is the mean of
/// log(1 + Z/y)^r ≤ (log(1 + 1/y) + Z)^r for an exponential Z.
fn kernel_upper(x: &Ball, order: u32) -> Ball {
    (-x.shifted(-1)).exp() * ((x.recip().shifted(1) + 1).ln() + 1).powi(order)
}

/// The error of a block in a series of `limit` terms, over M times its mass.
///
/// By Cauchy the k-th Taylor coefficient in z is at most 2ᵏM. So cutting after K terms at |z| ≤ 1/32 errs by 2M·16⁻ᴷ.
/// A term of a float moment goes through fewer than 64 roundings as it is made, and fewer than X as it is added to the
/// others in whatever order, which costs at most 2M(X + 64)·2⁻⁵² more. A further factor 2 covers the rounding of the mass.
fn block_error_upper(limit: f64) -> Ball {
    ball(4.0).shifted(-4 * MOMENTS as i64) + ball(limit + 64.0).shifted(-50)
}

impl Sum for Blocks {
    fn add(&mut self, cofactor: Term, mut run: &[Term]) {
        while let Some(first) = run.first() {
            let index = block_of(cofactor.index * first.index);
            let (centre, mut sums, mut count) = (centre(index), Block::default(), 0);
            let reciprocal = centre.recip();
            for term in run.iter().take_while(|term| block_of(cofactor.index * term.index) == index) {
                // The index and its distance from the centre are exact.
                let (mut value, z) = (cofactor.value * term.value, (cofactor.index * term.index - centre) * reciprocal);
                sums.mass += value.abs();
                for moment in &mut sums.moments {
                    *moment += value;
                    value *= z;
                }
                count += 1;
            }
            let block = &mut self.blocks[index];
            block.mass += sums.mass;
            block.moments.iter_mut().zip(sums.moments).for_each(|(moment, sum)| *moment += sum);
            run = &run[count..];
        }
    }
}

impl Blocks {
    pub fn new(limit: f64) -> Self {
        Self { blocks: vec![Block::default(); block_of(limit) + 3 * BLOCKS_PER_DOUBLING], limit }
    }

    /// Σ (aₙ/n)·G_r(αn) over the terms so far, from the Taylor series of G_r at the centre of each block.
    pub fn sum(&self, step: &Ball, order: u32) -> Ball {
        let (blocks, slack, mut sum) = (&self.blocks, block_error_upper(self.limit), ball(0.0));
        // G₁, …, G_r at the centre of the block, carried down from the last one, where they are tiny.
        let mut values = vec![ball(0.0).widened(&(-step * ball(centre(blocks.len() - 1))).exp()); order as usize];
        for (index, block) in blocks.iter().enumerate().rev() {
            let x = step * ball(centre(index));
            let size = kernel_upper(&x, order);
            let next = index.checked_sub(1).map_or(ball(0.0), |lower| ball(centre(lower)) / ball(centre(index)) - 1);
            let mut series = vec![(-&x).exp()];
            (1..TAYLOR_TERMS).for_each(|k| series.push(-(&series[k - 1] * &x) / k as i64));
            for value in &mut values {
                // (1 + z)·dG_j/dz = −G_(j−1). The next centre has |z| ≤ 1/16, so the rest is below 2M·8⁻ᴷ.
                let mut integral = vec![value.clone()];
                (1..TAYLOR_TERMS)
                    .for_each(|k| integral.push(-(&integral[k - 1] * (k as i64 - 1) + &series[k - 1]) / k as i64));
                series = integral;
                let moved = series.iter().rev().fold(ball(0.0), |total, term| total * &next + term);
                *value = moved.widened(&size.shifted(1 - 3 * TAYLOR_TERMS as i64));
            }
            sum = series.iter().zip(block.moments).fold(sum, |sum, (term, moment)| sum + term * ball(moment));
            sum = sum.widened(&(size * &slack * ball(block.mass)));
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_of_a_block_is_bounded() {
        for x in [0.001, 0.5, 3.0, 40.0].map(ball) {
            let nearest = x.shifted(-1);
            assert!(kernel_upper(&x, 0).overlaps(&(-&nearest).exp()));
            assert!(nearest.exponential_integral().surely_less(&kernel_upper(&x, 1)));
        }
        assert_eq!(block_error_upper(1e6).to_f64(), 4.0 * (16f64.powi(-(MOMENTS as i32)) + 1_000_064.0 * f64::EPSILON));
        let mut blocks = Blocks::new(100.0);
        blocks.add(Term::new(1, 1), &[Term::new(64, 32)]);
        blocks.add(Term::new(2, -1), &[Term::new(31, 5), Term::new(32, 16), Term::new(35, 5)]);
        let block = &blocks.blocks[block_of(64.0)];
        assert_eq!((block.moments[0], block.mass), (0.25, 0.75));
    }

    #[test]
    fn each_index_is_near_the_centre_of_its_block() {
        for n in (1..5000).chain([(1 << 30) - 1, 1 << 30, 1_999_999_999]).map(f64::from) {
            assert!((n / centre(block_of(n)) - 1.0).abs() <= 1.0 / 32.0, "{n}");
        }
    }
}
