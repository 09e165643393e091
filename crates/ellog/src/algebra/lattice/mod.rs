//! Lattices: reduction, and listing the points in an ellipsoid.

mod decomposition;
mod graded;
mod listing;
mod plain_listing;
mod reduction;
mod relations;

pub(crate) use decomposition::{Decomposition, eigenvalue_lower};
pub(crate) use graded::graded_reduction;
pub(crate) use listing::{Listing, log_unit_ball};
pub(crate) use reduction::{float_reduction, pari_reduction};
pub(crate) use relations::Relations;
use rug::Integer;

/// A list of rows.
pub(crate) type Matrix = Vec<Vec<Integer>>;

/// The x in ℤⁿ with |Σ xᵢbᵢ + t|² ≤ `bound`, for independent vectors bᵢ and a t in their real span.
///
/// Without t the set is symmetric, and only one of ±x is listed.
pub(crate) struct Ellipsoid {
    /// The products bᵢ·bⱼ for j ≤ i.
    pub gram: Matrix,
    /// The products t·bᵢ.
    pub offset: Option<Vec<Integer>>,
    pub bound: Integer,
}

pub(crate) fn identity(size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| Integer::from(i == j)).collect()).collect()
}

/// A machine integer or a big one.
pub(crate) trait Factor {
    fn add_product_to(&self, sum: &mut Integer, other: &Integer);
}

impl Factor for i64 {
    fn add_product_to(&self, sum: &mut Integer, other: &Integer) {
        if *self != 0 {
            *sum += other * self;
        }
    }
}

impl Factor for Integer {
    fn add_product_to(&self, sum: &mut Integer, other: &Integer) {
        *sum += other * self;
    }
}

/// Σ aᵢbᵢ, as far as the shorter goes.
pub(crate) fn dot(first: &[Integer], second: &[impl Factor]) -> Integer {
    let mut sum = Integer::new();
    first.iter().zip(second).for_each(|(a, b)| b.add_product_to(&mut sum, a));
    sum
}

/// Σ cᵢ·rowᵢ.
pub(crate) fn combination(rows: &[Vec<Integer>], coefficients: &[impl Factor]) -> Vec<Integer> {
    let mut sum = vec![Integer::new(); rows.first().map_or(0, Vec::len)];
    for (row, coefficient) in rows.iter().zip(coefficients) {
        sum.iter_mut().zip(row).for_each(|(total, entry)| coefficient.add_product_to(total, entry));
    }
    sum
}

/// The absolute value of the determinant of a square matrix, by Bareiss's elimination.
pub(crate) fn covolume(rows: &[Vec<Integer>]) -> Integer {
    let (mut rows, mut previous) = (rows.to_vec(), Integer::from(1));
    for column in 0..rows.len() {
        let Some(found) = (column..rows.len()).find(|&i| rows[i][column] != 0) else { return Integer::new() };
        rows.swap(column, found);
        let (done, rest) = rows.split_at_mut(column + 1);
        let pivot = &done[column];
        for row in rest {
            let (head, tail) = row.split_at_mut(column + 1);
            for (entry, above) in tail.iter_mut().zip(&pivot[column + 1..]) {
                *entry *= &pivot[column];
                *entry -= &head[column] * above;
                entry.div_exact_mut(&previous);
            }
        }
        previous = pivot[column].clone();
    }
    previous.abs()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{
        base::{budget::Budget, error::Obstacle},
        elliptic::curve::samples,
    };

    #[test]
    fn both_listings_match_a_box() {
        let (mut random, budget, mut total) = (fastrand::Rng::with_seed(6), Budget::default(), 0);
        for case in 0..120 {
            let size = 1 + case % 4;
            let mut entry = |i, j| Integer::from(if i == j { random.i64(12..30) } else { random.i64(-2..=2) });
            let basis: Matrix = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
            let target: Vec<Integer> = (0..size).map(|_| (random.i64(-20..20) * (case as i64 % 3)).into()).collect();
            let centred = case % 3 == 0;
            let norm = |x: &[i64]| {
                let sum: Vec<Integer> = combination(&basis, x).into_iter().zip(&target).map(|(a, b)| a + b).collect();
                dot(&sum, &sum)
            };
            let cube = samples::cube(size, 6);
            // The bound is attained, so that points lie on the boundary.
            let bound = cube.iter().map(|x| norm(x)).filter(|norm| *norm < 1300).max().unwrap();
            let ellipsoid = Ellipsoid {
                gram: (0..size).map(|i| (0..=i).map(|j| dot(&basis[i], &basis[j])).collect()).collect(),
                offset: (!centred).then(|| basis.iter().map(|row| dot(row, &target)).collect()),
                bound: bound.clone(),
            };
            let kept = |x: &Vec<i64>| !centred || x.iter().rfind(|&&n| n != 0).is_none_or(|&n| n > 0);
            let expected: BTreeSet<Vec<i64>> = cube.into_iter().filter(|x| norm(x) <= bound && kept(x)).collect();
            let small = |x: &[Integer]| x.iter().map(|n| n.to_i64().unwrap()).collect::<Vec<_>>();
            let once = |is_new: bool| is_new.then_some(()).ok_or(Obstacle::Open("listed twice".into()));
            let (mut fast, mut plain) = (BTreeSet::new(), BTreeSet::new());
            let listing = Listing::new(&ellipsoid, &budget).unwrap().unwrap();
            let moved = |x: &[i64]| x.iter().zip(small(&listing.origin)).map(|(a, b)| a + b).collect::<Vec<_>>();
            listing.run(&budget, &mut |x| once(fast.insert(moved(x)))).unwrap();
            ellipsoid.list_plainly(&budget, &mut |x| once(plain.insert(small(x)))).unwrap();
            assert_eq!((&fast, &plain), (&expected, &expected));
            total += expected.len();
        }
        assert!(total > 500);
    }

    #[test]
    fn the_covolume_is_the_determinant() {
        let matrix = |rows: [[i64; 3]; 3]| rows.map(|row| row.map(Integer::from).to_vec());
        assert_eq!(covolume(&matrix([[0, 2, 1], [3, 1, 4], [1, 5, 9]])), 32);
        assert_eq!(covolume(&matrix([[1, 2, 3], [4, 5, 6], [7, 8, 9]])), 0);
    }
}
