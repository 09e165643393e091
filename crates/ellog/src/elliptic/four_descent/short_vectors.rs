//! The short vectors of a lattice in ℤ⁴, with the basis in machine words and Gram–Schmidt in doubles.
//!
//! Nothing here is proved: a vector that rounding loses is a point not found.

use rug::Integer;

type Vector = [i64; 4];

/// A weak reduction is quicker, and makes the listing only a little longer.
const LOVASZ: f64 = 0.7;
/// A reduction that rounding keeps from ending is given up.
const STEP_LIMIT: u32 = 2000;
/// A lattice with a very short vector has many multiples of it within the radius. They are not all listed.
const RANGE_LIMIT: f64 = 12.0;

#[derive(Default)]
struct Orthogonal {
    /// μᵢⱼ for j < i.
    multipliers: [[f64; 4]; 4],
    /// The squares of the Gram–Schmidt lengths, and their inverses.
    pivots: [f64; 4],
    inverses: [f64; 4],
}

/// Rounds to the nearest integer. Unlike `round`, this is no call of a function on a plain x86-64.
#[inline(always)]
fn nearest(value: f64) -> i64 {
    (value + 0.5f64.copysign(value)) as i64
}

#[inline(always)]
fn dot(first: &[f64; 4], second: &[f64; 4]) -> f64 {
    (first[0] * second[0] + first[1] * second[1]) + (first[2] * second[2] + first[3] * second[3])
}

/// The basis in doubles and exactly, as LLL changes it.
struct Reduction {
    basis: [Vector; 4],
    floats: [[f64; 4]; 4],
    orthogonal: Orthogonal,
}

impl Reduction {
    /// Shortens row `K` by the earlier ones, swaps it if Lovász's condition fails, and gives the next row.
    #[inline(always)]
    fn step<const K: usize>(&mut self) -> usize {
        let Orthogonal { multipliers, pivots, inverses } = &mut self.orthogonal;
        let (mut projections, mut row) = ([0.0; 4], [0.0; 4]);
        for j in 0..K {
            projections[j] =
                (0..j).fold(dot(&self.floats[K], &self.floats[j]), |rest, i| rest - multipliers[j][i] * projections[i]);
            row[j] = projections[j] * inverses[j];
        }
        let mut largest = 0;
        for j in (0..K).rev() {
            let multiple = nearest(row[j]);
            largest |= multiple.unsigned_abs();
            (0..j).for_each(|i| row[i] -= multiple as f64 * multipliers[j][i]);
            row[j] -= multiple as f64;
            self.basis[K] =
                std::array::from_fn(|i| self.basis[K][i].wrapping_sub(multiple.wrapping_mul(self.basis[j][i])));
        }
        self.floats[K] = self.basis[K].map(|entry| entry as f64);
        // After a large multiple the doubles are too rough, so the row is done again.
        if largest >> 20 != 0 {
            return K;
        }
        let beside =
            (0..K - 1).fold(dot(&self.floats[K], &self.floats[K]), |rest, j| rest - row[j] * row[j] * pivots[j]);
        if beside < LOVASZ * pivots[K - 1] {
            self.basis.swap(K - 1, K);
            self.floats.swap(K - 1, K);
            if K == 1 {
                (pivots[0], inverses[0]) = (beside, beside.recip());
            }
            return (K - 1).max(1);
        }
        pivots[K] = beside - row[K - 1] * row[K - 1] * pivots[K - 1];
        (multipliers[K], inverses[K]) = (row, pivots[K].recip());
        K + 1
    }

    fn run(basis: [Vector; 4]) -> Option<Self> {
        let floats = basis.map(|row| row.map(|entry| entry as f64));
        let (mut reduction, mut row) = (Self { basis, floats, orthogonal: Orthogonal::default() }, 1);
        reduction.orthogonal.pivots[0] = dot(&floats[0], &floats[0]);
        reduction.orthogonal.inverses[0] = reduction.orthogonal.pivots[0].recip();
        for _ in 0..STEP_LIMIT {
            row = match row {
                1 => reduction.step::<1>(),
                2 => reduction.step::<2>(),
                3 => reduction.step::<3>(),
                _ => return Some(reduction),
            };
        }
        None
    }
}

/// A vector of the lattice within about `radius` that is a point. `quadric` must vanish modulo 2⁶⁴ at every point.
pub(super) fn find(
    basis: [Vector; 4],
    radius: f64,
    quadric: &[Vector; 4],
    is_point: &dyn Fn(&[Integer]) -> bool,
) -> Option<Vec<Integer>> {
    let Reduction { basis, orthogonal: Orthogonal { multipliers: mu, pivots, inverses }, .. } = Reduction::run(basis)?;
    let wrapping_dot = |first: &Vector, second: &Vector| {
        (0..4).fold(0i64, |sum, i| sum.wrapping_add(first[i].wrapping_mul(second[i])))
    };
    let images = basis.map(|vector| quadric.map(|row| wrapping_dot(&row, &vector)));
    let gram = images.map(|image| basis.map(|vector| wrapping_dot(&image, &vector)));
    // The coefficients of one row that keep the vector within the radius, and the room that each leaves.
    let choices = |row: usize, room: f64, centre: f64| {
        let reach = (room.max(0.0) * inverses[row]).sqrt().min(RANGE_LIMIT);
        (nearest(0.5 - centre - reach)..nearest(0.5 - centre + reach))
            .map(move |n| (n, room - (n as f64 + centre).powi(2) * pivots[row]))
    };
    for (d, room) in choices(3, radius * radius, 0.0).filter(|(d, _)| *d >= 0) {
        for (c, room) in choices(2, room, d as f64 * mu[3][2]) {
            for (b, room) in choices(1, room, d as f64 * mu[3][1] + c as f64 * mu[2][1]) {
                let rest = [0, b, c, d];
                let products = gram.map(|row| wrapping_dot(&row, &rest));
                let (constant, linear) = (wrapping_dot(&products, &rest), products[0].wrapping_mul(2));
                for (a, _) in choices(0, room, d as f64 * mu[3][0] + c as f64 * mu[2][0] + b as f64 * mu[1][0]) {
                    let value = gram[0][0].wrapping_mul(a).wrapping_add(linear).wrapping_mul(a).wrapping_add(constant);
                    if value == 0 && [a, b, c, d] != [0; 4] {
                        let vector: Vec<Integer> =
                            (0..4).map(|i| wrapping_dot(&[a, b, c, d], &basis.map(|row| row[i])).into()).collect();
                        if is_point(&vector) {
                            return Some(vector);
                        }
                    }
                }
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use std::{cell::RefCell, collections::BTreeSet};

    use super::*;
    use crate::algebra::lattice::{self, Ellipsoid, Matrix};

    #[test]
    fn the_listed_vectors_are_those_of_the_exact_listing() {
        let (mut random, mut total) = (fastrand::Rng::with_seed(51), 0);
        for prime in [61i64, 1009, 64_007, 1_400_017].into_iter().cycle().take(80) {
            let [p, square, cube] = [1, 2, 3].map(|exponent| prime.pow(exponent));
            let mut below = |bound: i64| random.i64(0..bound);
            let basis = [
                [0, 0, 0, cube],
                [0, 0, square, square * below(p)],
                [0, p, p * below(square), p * below(square)],
                [1, below(cube), below(cube), below(cube)],
            ];
            let (radius, listed) = (2.0 * (cube as f64).sqrt(), RefCell::new(BTreeSet::new()));
            find(basis, radius * 1.001, &[[0; 4]; 4], &|vector| {
                listed.borrow_mut().insert(vector.to_vec());
                false
            });
            let rows: Matrix = basis.iter().map(|row| row.map(Integer::from).to_vec()).collect();
            let rows: Matrix =
                ellog_arb::exact::lll_change(&rows).iter().map(|change| lattice::combination(&rows, change)).collect();
            let gram = (0..4).map(|i| (0..=i).map(|j| lattice::dot(&rows[i], &rows[j])).collect()).collect();
            let ellipsoid = Ellipsoid { gram, offset: None, bound: Integer::from(cube) * 4 };
            let mut check = |point: &[Integer]| {
                let vector = lattice::combination(&rows, point);
                let negative: Vec<Integer> = vector.iter().map(|entry| -entry.clone()).collect();
                assert!(vector == negative || listed.borrow().contains(&vector) || listed.borrow().contains(&negative));
                total += 1;
                Ok(())
            };
            ellipsoid.list_plainly(&Default::default(), &mut check).unwrap();
        }
        assert!(total > 2500, "{total}");
    }
}
