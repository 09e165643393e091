//! Lattice reduction. Nothing here is trusted: it only proposes a change of basis.

use ellog_pari::Value;

use super::Matrix;
use crate::base::{budget::Budget, error::Obstacle};

pub(super) const LOVASZ: f64 = 0.99;

/// The change of basis that LLL makes on these vectors, with deep insertions if `deep`.
///
/// Floats hold about 35 bits of imbalance. `None` if they were clearly not enough.
pub(crate) fn float_reduction(vectors: Vec<Vec<f64>>, deep: bool) -> Option<Vec<Vec<i64>>> {
    reduction_to(LOVASZ, vectors, deep, &[]).map(|basis| basis.change)
}

/// The same with any constant in Lovász's condition. A smaller one is quicker.
///
/// No vector is exchanged with the one before it at the places in `barriers`.
pub(super) fn reduction_to(lovasz: f64, vectors: Vec<Vec<f64>>, deep: bool, barriers: &[usize]) -> Option<Triangle> {
    let size = vectors.len();
    let change = (0..size).map(|i| (0..size).map(|j| i64::from(i == j)).collect()).collect();
    let mut basis = Triangle { rows: vectors, change };
    for i in 0..size {
        (i + 1..basis.rows[i].len()).for_each(|j| basis.rotate(i, j));
    }
    let mut k = 1;
    for _ in 0..2000 * size * size {
        if k >= size {
            return basis.rows.iter().flatten().all(|entry| entry.is_finite()).then_some(basis);
        }
        let first = if deep { 0 } else { k - 1 };
        (first..k).rev().try_for_each(|j| basis.shorten(k, j))?;
        let (mut projected, mut place) = (basis.rows[k][k].powi(2), k);
        for j in (first..k).rev() {
            projected += basis.rows[k][j].powi(2);
            if projected < lovasz * basis.rows[j][j].powi(2) && (j + 1 == k || j < 6 || k - j < 6) {
                place = j;
            }
        }
        if place == k || barriers.contains(&k) {
            (0..first).rev().try_for_each(|j| basis.shorten(k, j))?;
            k += 1;
        } else {
            for j in (place..k).rev() {
                basis.rows.swap(j, j + 1);
                basis.change.swap(j, j + 1);
                basis.rotate(j, j + 1);
            }
            k = place.max(1);
        }
    }
    None
}

/// A basis turned so that it is lower triangular, and how it was made from the first one.
pub(super) struct Triangle {
    pub rows: Vec<Vec<f64>>,
    pub change: Vec<Vec<i64>>,
}

impl Triangle {
    /// A Givens rotation that clears entry `j` of row `i`.
    fn rotate(&mut self, i: usize, j: usize) {
        let length = (self.rows[i][i].powi(2) + self.rows[i][j].powi(2)).sqrt();
        if length > 0.0 {
            let (cosine, sine) = (self.rows[i][i] / length, self.rows[i][j] / length);
            for row in &mut self.rows[i..] {
                (row[i], row[j]) = (cosine * row[i] + sine * row[j], cosine * row[j] - sine * row[i]);
            }
            self.rows[i][j] = 0.0;
        }
    }

    /// Takes the best multiple of row `j` from row `k`.
    fn shorten(&mut self, k: usize, j: usize) -> Option<()> {
        if self.rows[k][j].abs() < 0.51 * self.rows[j][j].abs() {
            return Some(());
        }
        let multiple = Some((self.rows[k][j] / self.rows[j][j]).round()).filter(|q| q.abs() < 1e14)?;
        let [row, other] = self.rows.get_disjoint_mut([k, j]).ok()?;
        row[..=j].iter_mut().zip(other).for_each(|(entry, other)| *entry -= multiple * *other);
        let [row, other] = self.change.get_disjoint_mut([k, j]).ok()?;
        for (entry, other) in row.iter_mut().zip(other) {
            *entry = entry.checked_sub(other.checked_mul(multiple as i64)?)?;
        }
        Some(())
    }
}

/// The change of basis that PARI's LLL makes, from the lower triangle of an exact Gram matrix.
pub(crate) fn pari_reduction(gram: &Matrix, budget: &Budget) -> Result<Matrix, Obstacle> {
    let closure = "g -> my(U = qflllgram(matrix(#g, #g, i, j, g[max(i, j)][min(i, j)]))); [c~ | c <- Vec(U)]";
    let change = budget.pari(closure, &[Value::list(gram.iter().map(Value::list))])?;
    Ok(change.items()?.iter().map(Value::integers).collect::<Result<_, _>>()?)
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use super::*;
    use crate::algebra::lattice::{combination, covolume, dot};

    #[test]
    fn floats_do_about_as_well_as_pari() {
        let mut random = fastrand::Rng::with_seed(7);
        for size in 2..16 {
            let mut entry = |i, j| Integer::from(if j == 0 { random.i64(1 << 29..1 << 30) } else { (i == j).into() });
            let basis: Matrix = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
            let floats = basis.iter().map(|row| row.iter().map(Integer::to_f64).collect()).collect();
            let change = float_reduction(floats, size % 2 == 0).unwrap();
            let ours: Matrix = change.iter().map(|row| combination(&basis, row)).collect();
            let gram = (0..size).map(|i| (0..=i).map(|j| dot(&basis[i], &basis[j])).collect()).collect();
            let change = pari_reduction(&gram, &Budget::default()).unwrap();
            let theirs: Matrix = change.iter().map(|row| combination(&basis, row)).collect();
            let longest = |rows: &Matrix| rows.iter().map(|row| dot(row, row)).max().unwrap();
            assert_eq!([covolume(&ours), covolume(&theirs)], [covolume(&basis), covolume(&basis)]);
            assert!(longest(&ours) <= longest(&theirs) * 3);
        }
    }
}
