//! Reducing a lattice of which some columns are far larger than the others. It only proposes a change of basis.

use ellog_arb::exact;
use rug::Integer;

use super::{Matrix, combination, identity, reduction::reduction_to};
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

/// A basis in which each row is followed by its row of the change.
struct Graded {
    rows: Matrix,
    first_large: usize,
    columns: usize,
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
    let small_bits = rows.iter().map(|row| bits(&row[..first_large])).max().unwrap_or(0);
    let mut scale = rows.iter().map(|row| bits(row)).max().unwrap_or(0) - small_bits;
    let rows = rows.iter().zip(identity(size)).map(|(row, unit)| [&row[..], &unit].concat()).collect();
    let mut basis = Graded { rows, first_large, columns };
    let mut stage_bits = if size >= ROWS_WORTH_FLOATS { FLOAT_STAGE_BITS } else { EXACT_STAGE_BITS };
    loop {
        budget.check()?;
        // The first rows are far from reduced, and floats could not start from them.
        scale = scale.saturating_sub(std::mem::replace(&mut stage_bits, EXACT_STAGE_BITS));
        basis.reduce_exactly(scale);
        if scale == 0 {
            return Ok(basis.rows.into_iter().map(|row| row[columns..].to_vec()).collect());
        }
        while size >= ROWS_WORTH_FLOATS && scale > 0 && basis.reduce_in_floats(scale.saturating_sub(FLOAT_STAGE_BITS)) {
            budget.check()?;
            scale = scale.saturating_sub(FLOAT_STAGE_BITS);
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

    fn reduce_exactly(&mut self, scale: u32) {
        let mut leading = self.leading(scale);
        // A unit vector keeps the rounded rows independent.
        leading.iter_mut().zip(identity(self.rows.len())).for_each(|(row, unit)| row.extend(unit));
        self.rows = exact::lll_change(&leading).iter().map(|step| combination(&self.rows, step)).collect();
    }

    /// False, with nothing changed, if the lengths of the rows differ too much for floats.
    fn reduce_in_floats(&mut self, scale: u32) -> bool {
        let floats = self.leading(scale).iter().map(|row| row.iter().map(Integer::to_f64).collect()).collect();
        let Some(change) = reduction_to(ROUGH_LOVASZ, floats, false) else { return false };
        self.rows = change.iter().map(|step| combination(&self.rows, step)).collect();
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
}
