//! The sieve for a binary cubic form, at pairs that need not be coprime.

use std::ops::{ControlFlow, RangeInclusive};

use super::{condition::Condition, sieve::Sieve, squares_modulo_64};
use crate::{
    algebra::BinaryForm,
    base::{budget::Budget, error::Obstacle},
};

/// Exactly the pairs [X, Y] of the rows at which a cubic form is a square. A row is a Y ≠ 0 with a range of X.
pub(crate) fn square_values(
    cubic: &BinaryForm,
    rows: &[(i64, RangeInclusive<i64>)],
    budget: &Budget,
) -> Result<Vec<[i64; 2]>, Obstacle> {
    let rows = || rows.iter().filter(|(_, range)| !range.is_empty());
    let candidates = rows().map(|(_, range)| *range.end() as f64 - *range.start() as f64 + 1.0).sum();
    let coefficients = cubic.ascending();
    let dyadic = |y| squares_modulo_64(&coefficients, y);
    let condition = |prime| Condition::square_of_cubic(&coefficients, prime);
    let mut sieve = Sieve::new(&dyadic, condition, candidates, super::LARGEST_PRIME).with_common_factors();
    let mut found = Vec::new();
    for (y, range) in rows() {
        if sieve.allows(*y) {
            let _never_breaks = sieve.sift(range.clone(), *y, budget, &mut |x, y| {
                found.extend(cubic.evaluate(&[x.into(), y.into()]).is_perfect_square().then_some([x, y]));
                ControlFlow::Continue(())
            })?;
        }
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_plain_search() {
        let (mut random, mut total) = (fastrand::Rng::with_seed(25), 0);
        for round in 0..60 {
            // Long rows are split into classes, and short ones are not.
            let (width, height) = if round % 3 == 0 { (200_000, 2) } else { (900, 40) };
            let c = [random.i128(1..=4), random.i128(-9..=9), random.i128(-99..=99), random.i128(0..=30).pow(2)];
            let scale = [1, 3, 35][round / 3 % 3];
            let rows: Vec<_> =
                (-height..=height).filter(|&y| y != 0).map(|y| (y * scale, -width + y..=width)).collect();
            let is_square = |&[x, y]: &[i64; 2]| {
                let (x, y) = (i128::from(x), i128::from(y));
                let value = ((c[0] * x + c[1] * y) * x + c[2] * y * y) * x + c[3] * y * y * y;
                value >= 0 && value.isqrt().pow(2) == value
            };
            let pairs = rows.iter().flat_map(|(y, range)| range.clone().map(|x| [x, *y]));
            let mut found = square_values(&BinaryForm::new(c), &rows, &Budget::default()).unwrap();
            found.sort_by_key(|&[x, y]| (y, x));
            assert_eq!(found, pairs.filter(is_square).collect::<Vec<_>>(), "{c:?}");
            total += found.len();
        }
        assert!(total > 500, "{total}");
    }
}
