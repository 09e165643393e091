//! Reducing a lattice of which some columns are far larger than the others. It only proposes a change of basis.

use ellog_arb::exact;
use rug::Integer;

use super::{Matrix, combination, identity};
use crate::base::{budget::Budget, error::Obstacle};

/// The large columns grow by this many bits from one stage to the next.
const STAGE_BITS: u32 = 160;
/// A stage keeps this many bits of the shortest row.
const KEPT_BITS: u32 = 40;

/// A change that about reduces the rows, in which the columns from `first_large` on are large.
///
/// Those columns start scaled down, and grow in stages. Each stage reduces only the leading bits of the basis of the
/// last, as Lehmer does for a greatest common divisor, so LLL never meets long numbers.
pub(crate) fn graded_reduction(rows: &[Vec<Integer>], first_large: usize, budget: &Budget) -> Result<Matrix, Obstacle> {
    let bits = |entries: &[Integer]| entries.iter().map(Integer::significant_bits).max().unwrap_or(0);
    let largest = |part: &dyn Fn(&Vec<Integer>) -> u32| rows.iter().map(part).max().unwrap_or(0);
    let mut scale = largest(&|row| bits(&row[first_large..])).saturating_sub(largest(&|row| bits(&row[..first_large])));
    let (size, columns) = (rows.len(), rows[0].len());
    // Each row carries its row of the change.
    let mut basis: Matrix = rows.iter().zip(identity(size)).map(|(row, unit)| [&row[..], &unit].concat()).collect();
    loop {
        budget.check()?;
        scale = scale.saturating_sub(STAGE_BITS);
        let length =
            |row: &Vec<Integer>| bits(&row[..first_large]).max(bits(&row[first_large..columns]).saturating_sub(scale));
        // The small columns show how long the reduced rows of the last stage are.
        let small_lengths = basis.iter().map(|row| bits(&row[..first_large]));
        let shortest = small_lengths.chain(basis.iter().map(length)).filter(|&bits| bits > 0).min().unwrap_or(0);
        let dropped = shortest.saturating_sub(KEPT_BITS);
        let mut leading = Vec::new();
        for (row, unit) in basis.iter().zip(identity(size)) {
            let small = row[..first_large].iter().map(|entry| Integer::from(entry >> dropped));
            let large = row[first_large..columns].iter().map(|entry| Integer::from(entry >> (dropped + scale)));
            // The unit vector keeps the rounded rows independent.
            leading.push(small.chain(large).chain(unit).collect());
        }
        basis = exact::lll_change(&leading).iter().map(|step| combination(&basis, step)).collect();
        if scale == 0 {
            return Ok(basis.into_iter().map(|row| row[columns..].to_vec()).collect());
        }
    }
}
