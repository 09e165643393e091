//! The relations among some elements of a finite abelian group, as a triangular lattice.

use rug::{Integer, Rational};

use crate::base::error::Obstacle;

/// A basis of a sublattice of ℤⁿ. Row i ends with a positive entry in column i.
#[derive(Clone, Debug, Default)]
pub(crate) struct Relations {
    pub rows: Vec<Vec<i64>>,
}

impl Relations {
    /// All of ℤⁿ.
    pub fn trivial(size: usize) -> Self {
        let mut relations = Self::default();
        (0..size).for_each(|_| relations.push(1, 0));
        relations
    }

    /// The size of the group that the elements generate.
    pub fn index(&self) -> u64 {
        self.rows.iter().filter_map(|row| row.last()).product::<i64>() as u64
    }

    fn row(&self, order: u64, mut position: u64) -> Vec<i64> {
        let digits = self.rows.iter().filter_map(|row| row.last()).map(|&radix| {
            let digit = position as i64 % radix;
            position /= radix as u64;
            -digit
        });
        digits.chain([order as i64]).collect()
    }

    /// Adds an element whose least multiple in the span of the others is its `order`-th. That is
    /// the combination whose coefficients are the digits of `position`, in the radix of the orders.
    pub fn push(&mut self, order: u64, position: u64) {
        self.rows.push(self.row(order, position));
    }

    /// The relations among `size` elements of a group of this order, by trying them in turn.
    pub fn by_trial(
        size: usize,
        group_order: u64,
        mut is_relation: impl FnMut(&[i64]) -> Result<bool, Obstacle>,
    ) -> Result<Self, Obstacle> {
        let mut relations = Self::default();
        'element: for _ in 0..size {
            let (known, rest) = (relations.index(), group_order / relations.index());
            if group_order == 1 {
                relations.push(1, 0);
                continue;
            }
            for order in (1..=rest).filter(|&order| rest.is_multiple_of(order)) {
                for position in 0..known {
                    if is_relation(&relations.row(order, position))? {
                        relations.push(order, position);
                        continue 'element;
                    }
                }
            }
            return Err(Obstacle::fault("PARI's local data do not fit the points"));
        }
        Ok(relations)
    }

    /// The combination of the rows with these coefficients.
    pub fn combine(&self, coefficients: &[i64]) -> Vec<i64> {
        let column = |j: usize| (j..coefficients.len()).map(|i| coefficients[i] * self.rows[i][j]).sum();
        (0..coefficients.len()).map(column).collect()
    }

    /// The sublattice that `finer` describes in terms of this basis.
    pub fn refined(&self, finer: &Self) -> Self {
        Self { rows: finer.rows.iter().map(|row| self.combine(row)).collect() }
    }

    /// The image when the first `count` coordinates are forgotten.
    pub fn projected(&self, count: usize) -> Self {
        Self { rows: self.rows[count..].iter().map(|row| row[count..].to_vec()).collect() }
    }

    /// Vectors c such that n is in the lattice exactly when every c·n is a multiple of the index.
    ///
    /// They are the columns of index·B⁻¹ that say anything, found by substitution.
    pub fn congruences(&self) -> Vec<Vec<i64>> {
        let (size, index) = (self.rows.len(), Integer::from(self.index()));
        let column = |j: usize| {
            let mut column: Vec<Rational> = Vec::new();
            for (i, row) in self.rows.iter().enumerate() {
                let known: Rational = column.iter().zip(row).map(|(entry, &factor)| entry.clone() * factor).sum();
                column.push((Rational::from(i64::from(i == j)) - known) / row[i]);
            }
            column.into_iter().map(|entry| ((entry * &index).into_numer_denom().0 % &index).to_i64_wrapping()).collect()
        };
        (0..size).map(column).filter(|column: &Vec<i64>| column.iter().any(|&entry| entry != 0)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    #[test]
    fn the_congruences_describe_the_kernel() {
        let weigh = |n: &[i64], weights: &[i64]| n.iter().zip(weights).map(|(a, b)| a * b).sum::<i64>();
        let is_relation = |n: &[i64]| weigh(n, &[4, 3, 10]) % 12 == 0 && weigh(n, &[0, 1, 1]) % 2 == 0;
        let relations = Relations::by_trial(3, 24, |n| Ok(is_relation(n))).unwrap();
        let congruences = relations.congruences();
        for n in samples::cube(3, 6) {
            let passes = congruences.iter().all(|c| weigh(&n, c) % relations.index() as i64 == 0);
            assert_eq!(passes, is_relation(&n));
        }
    }
}
