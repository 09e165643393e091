//! Reducing a lattice of which some columns are far larger than the others. It only proposes a change of basis.

use ellog_arb::exact;
use rug::Integer;

use super::{
    Matrix, combination, identity,
    reduction::{LOVASZ, reduction_to},
};
use crate::base::{budget::Budget, error::Obstacle};

/// The large columns grow by this many bits in a stage in floats, and in one by FLINT.
const FLOAT_STAGE_BITS: u32 = 24;
const EXACT_STAGE_BITS: u32 = 160;
/// Floats are quicker from this many rows on.
const ROWS_WORTH_FLOATS: usize = 5;
/// A stage that is not the last needs only a rough reduction.
const ROUGH_LOVASZ: f64 = 0.7;
/// A stage keeps this many bits of the shortest row.
const KEPT_BITS: u32 = 56;
/// Rows that are so many bits longer than all before them start a block, which is scaled to leave the smaller gap.
const BLOCK_GAP_BITS: u32 = 8;
const KEPT_GAP_BITS: u32 = 2;
/// A row is reduced only roughly by the blocks before it, which leaves fewer digits for a stage.
const BLOCK_STAGE_BITS: u32 = 16;
/// FLINT finishes if floats leave a row this many bits longer than every Gram–Schmidt length up to its own.
const EXCESS_BITS: u32 = 4;
/// No entry is taken smaller than 2 to minus this power, since floats that underflow are slow.
const FLOAT_RANGE_BITS: i32 = 200;

/// A basis in which each row is followed by its row of the change.
struct Graded {
    rows: Matrix,
    first_large: usize,
    columns: usize,
    /// The rows are reduced with their large columns divided by 2 to this power.
    scale: u32,
    /// About the bits of their Gram–Schmidt lengths there.
    heights: Vec<u32>,
}

fn bits(entries: &[Integer]) -> u32 {
    entries.iter().map(Integer::significant_bits).max().unwrap_or(0)
}

/// A change that about reduces the rows, in which the columns from `first_large` on are large.
///
/// Those columns start scaled down, and grow in stages. Each stage reduces only the leading bits of the basis of the
/// last, as Lehmer does for a greatest common divisor, so LLL never meets long numbers.
pub(crate) fn graded_reduction(rows: &[Vec<Integer>], first_large: usize, budget: &Budget) -> Result<Matrix, Obstacle> {
    let (size, columns) = (rows.len(), rows[0].len());
    let has_floats = size >= ROWS_WORTH_FLOATS;
    // FLINT is quicker in few long stages, and floats need short rows to start from.
    let small_bits = rows.iter().map(|row| bits(&row[..first_large])).filter(|&bits| bits > 0);
    let small_bits = if has_floats { small_bits.min() } else { small_bits.max() }.unwrap_or(0);
    let scale = rows.iter().map(|row| bits(&row[first_large..])).max().unwrap_or(0).saturating_sub(small_bits);
    let rows = rows.iter().zip(identity(size)).map(|(row, unit)| [&row[..], &unit].concat()).collect();
    let mut basis = Graded { rows, first_large, columns, scale, heights: Vec::new() };
    let mut stage_bits = if has_floats { FLOAT_STAGE_BITS } else { EXACT_STAGE_BITS };
    loop {
        budget.check()?;
        // The first rows are far from reduced, and floats could not start from them.
        basis.reduce_exactly(std::mem::replace(&mut stage_bits, EXACT_STAGE_BITS));
        let mut is_done = basis.scale == 0;
        while has_floats && !is_done {
            budget.check()?;
            let is_last = basis.scale == 0;
            if !basis.reduce_in_floats(if is_last { LOVASZ } else { ROUGH_LOVASZ }) || is_last && !basis.is_short() {
                break;
            }
            is_done = is_last;
        }
        if is_done {
            return Ok(basis.rows.into_iter().map(|row| row[columns..].to_vec()).collect());
        }
    }
}

impl Graded {
    /// The leading bits of the rows, with the large columns divided by 2^`scale`.
    fn leading(&self, scale: u32) -> Matrix {
        // The small columns show how long the reduced rows of the last stage are.
        let lengths = self.rows.iter().map(|row| bits(&row[..self.first_large]));
        let dropped = lengths.filter(|&bits| bits > 0).min().unwrap_or(0).saturating_sub(KEPT_BITS);
        let of_row = |row: &Vec<Integer>| {
            let small = row[..self.first_large].iter().map(|entry| Integer::from(entry >> dropped));
            let large =
                row[self.first_large..self.columns].iter().map(|entry| Integer::from(entry >> (dropped + scale)));
            small.chain(large).collect()
        };
        self.rows.iter().map(of_row).collect()
    }

    /// The bits of a row at the present scale.
    fn length(&self, row: &[Integer]) -> u32 {
        bits(&row[..self.first_large]).max(bits(&row[self.first_large..self.columns]).saturating_sub(self.scale))
    }

    /// Whether no row is far longer than the floats say that it need be.
    fn is_short(&self) -> bool {
        let highest = |place: usize| self.heights[..=place].iter().copied().max().unwrap_or(0);
        self.rows.iter().enumerate().all(|(place, row)| self.length(row) <= highest(place) + EXCESS_BITS)
    }

    fn reduce_exactly(&mut self, stage_bits: u32) {
        self.scale = self.scale.saturating_sub(stage_bits);
        let mut leading = self.leading(self.scale);
        // A unit vector keeps the rounded rows independent.
        leading.iter_mut().zip(identity(self.rows.len())).for_each(|(row, unit)| row.extend(unit));
        self.rows = exact::lll_change(&leading).iter().map(|step| combination(&self.rows, step)).collect();
        self.heights = self.rows.iter().map(|row| self.length(row)).collect();
    }

    /// One stage. False, with nothing changed, if floats cannot do it.
    ///
    /// The rows can differ far more than floats allow: one has a long small part, or the large columns are dependent on a
    /// sublattice. So they are cut into blocks, and each is divided by a power of 2 that brings it near the one before. No row
    /// leaves its block, so the change is triangular in blocks, and stays integral when those powers are put back.
    fn reduce_in_floats(&mut self, lovasz: f64) -> bool {
        let (mut exponents, mut barriers) = (vec![self.heights[0]], Vec::new());
        for place in 1..self.heights.len() {
            let (before, after) = self.heights.split_at(place);
            let gap = after.iter().min().zip(before.iter().max()).map_or(0, |(low, high)| low.saturating_sub(*high));
            let is_barrier = gap > BLOCK_GAP_BITS;
            barriers.extend(is_barrier.then_some(place));
            exponents.push(exponents[place - 1] + if is_barrier { gap - KEPT_GAP_BITS } else { 0 });
        }
        let scale = self.scale.saturating_sub(if barriers.is_empty() { FLOAT_STAGE_BITS } else { BLOCK_STAGE_BITS });
        let of_row = |(row, &exponent): (&Vec<Integer>, &u32)| {
            let float = |(column, entry): (usize, &Integer)| {
                let (mantissa, bits) = entry.to_f64_exp();
                let shift = exponent + if column < self.first_large { 0 } else { scale };
                mantissa * 2f64.powi((bits as i32 - shift as i32).max(-FLOAT_RANGE_BITS))
            };
            row[..self.columns].iter().enumerate().map(float).collect()
        };
        let floats = self.rows.iter().zip(&exponents).map(of_row).collect();
        let Some(reduced) = reduction_to(lovasz, floats, false, &barriers) else { return false };
        let ends: Vec<usize> = [0].into_iter().chain(barriers).chain([self.rows.len()]).collect();
        let new_row = |(step, &own): (&Vec<i64>, &u32)| {
            let mut blocks = ends.windows(2).rev().filter(|block| exponents[block[0]] <= own).map(|block| {
                (combination(&self.rows[block[0]..block[1]], &step[block[0]..block[1]]), own - exponents[block[0]])
            });
            let mut sum = blocks.next().unwrap_or_default().0;
            for (part, shift) in blocks {
                sum.iter_mut().zip(part).for_each(|(total, entry)| *total += entry << shift);
            }
            sum
        };
        self.rows = reduced.change.iter().zip(&exponents).map(new_row).collect();
        let height =
            |place: usize| (reduced.rows[place][place].abs().log2() + f64::from(exponents[place])).ceil() as u32;
        (self.heights, self.scale) = ((0..exponents.len()).map(height).collect(), scale);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::lattice::{covolume, dot};

    #[test]
    fn the_stages_do_about_as_well_as_one_reduction() {
        let mut random = fastrand::Rng::with_seed(8);
        for size in 2..12 {
            let mut large = || (0..12).fold(Integer::new(), |number, _| (number << 64u32) + random.u64(..));
            let row = |unit: Vec<Integer>| unit.into_iter().map(|entry| entry << 30u32).chain([large()]).collect();
            let rows: Matrix = identity(size).into_iter().map(row).collect();
            let longest =
                |change: &Matrix| change.iter().map(|step| combination(&rows, step)).map(|row| dot(&row, &row)).max();
            let change = graded_reduction(&rows, size, &Budget::default()).unwrap();
            assert_eq!(covolume(&change), 1);
            assert!(longest(&change).unwrap() <= longest(&exact::lll_change(&rows)).unwrap() * 4);
        }
    }

    /// Each large column is 0 on some of the first rows, as a tiny form is on the generators of a subfield.
    #[test]
    fn so_they_do_where_some_rows_stay_far_shorter() {
        let mut random = fastrand::Rng::with_seed(9);
        for size in 5..11 {
            let mut large = || (0..9).fold(Integer::new(), |number, _| (number << 64u32) + random.u64(..));
            let row = |(place, unit): (usize, Vec<Integer>)| {
                let tail = [size % 2, size / 2, size - 2].map(|first| large() * u32::from(place >= first));
                unit.into_iter().map(|entry| entry << 30u32).chain(tail).collect()
            };
            let rows: Matrix = identity(size).into_iter().enumerate().map(row).collect();
            let squares = |change: &Matrix| {
                let mut squares: Vec<_> =
                    change.iter().map(|step| combination(&rows, step)).map(|row| dot(&row, &row)).collect();
                squares.sort();
                squares
            };
            let change = graded_reduction(&rows, size, &Budget::default()).unwrap();
            let (ours, theirs) = (squares(&change), squares(&exact::lll_change(&rows)));
            assert_eq!(covolume(&change), 1);
            assert!(ours[size - 1].significant_bits() > ours[0].significant_bits() + 200);
            assert!(ours.into_iter().zip(theirs).all(|(ours, theirs)| ours <= theirs * 4));
        }
    }
}
