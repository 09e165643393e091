//! An order by its table of products, for arithmetic modulo an integer.

use rug::{Integer, ops::RemRounding};

use super::field::Field;
use crate::algebra::lattice::Matrix;

/// The coordinates of an element on the basis of the order.
pub(super) type Coordinates = Vec<Integer>;

pub(super) struct Order {
    /// The products ωᵢωⱼ of the basis, for j ≤ i.
    table: Vec<Matrix>,
    pub one: Coordinates,
}

impl Order {
    /// A lattice O with O·O = O is a ring with 1, so no coordinate here has a denominator.
    pub fn new(field: &Field) -> Self {
        let basis = field.basis();
        let row = |i: usize| (0..=i).map(|j| field.coordinates(&field.multiply(&basis[i], &basis[j])).0).collect();
        Self { table: (0..basis.len()).map(row).collect(), one: field.coordinates(&field.integer(1.into())).0 }
    }

    pub fn multiply(&self, first: &[Integer], second: &[Integer], modulus: &Integer) -> Coordinates {
        let mut product = vec![Integer::new(); first.len()];
        for (i, row) in self.table.iter().enumerate() {
            for (j, entry) in row.iter().enumerate() {
                let mut coefficient = Integer::from(&first[i] * &second[j]);
                if i != j {
                    coefficient += &first[j] * &second[i];
                }
                product.iter_mut().zip(entry).for_each(|(sum, constant)| *sum += &coefficient * constant);
            }
        }
        product.into_iter().map(|entry| entry.rem_euc(modulus)).collect()
    }

    /// The exponent must be positive.
    pub fn power(&self, base: &[Integer], exponent: &Integer, modulus: &Integer) -> Coordinates {
        let mut power: Coordinates = base.iter().map(|entry| entry.clone().rem_euc(modulus)).collect();
        for digit in (0..exponent.significant_bits() - 1).rev() {
            power = self.multiply(&power, &power, modulus);
            if exponent.get_bit(digit) {
                power = self.multiply(&power, base, modulus);
            }
        }
        power
    }
}

pub(super) fn difference(first: &[Integer], second: &[Integer]) -> Coordinates {
    first.iter().zip(second).map(|(a, b)| Integer::from(a - b)).collect()
}

/// Takes from each row the multiple of `pivot` that clears one column modulo a power of a prime, and drops that column.
///
/// The column is the first at which `pivot` is a unit. False, with nothing changed, if there is none.
pub(super) fn eliminate(rows: &mut [Coordinates], pivot: &[Integer], modulus: &Integer) -> bool {
    let inverses = pivot.iter().map(|entry| entry.clone().invert(modulus));
    let Some((column, Ok(inverse))) = inverses.enumerate().find(|(_, inverse)| inverse.is_ok()) else { return false };
    for row in rows {
        let multiple = Integer::from(&row[column] * &inverse) % modulus;
        for (entry, above) in row.iter_mut().zip(pivot) {
            *entry = Integer::from(&*entry - &multiple * above).rem_euc(modulus);
        }
        row.remove(column);
    }
    true
}

pub(super) fn rank_modulo(mut rows: Matrix, prime: &Integer) -> usize {
    let mut rank = 0;
    while let Some(pivot) = rows.pop() {
        rank += usize::from(eliminate(&mut rows, &pivot, prime));
    }
    rank
}
