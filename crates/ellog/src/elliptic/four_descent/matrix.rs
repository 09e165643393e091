//! Small square matrices of integers, as lists of rows.

use ellog_arb::exact::determinant;
use rug::{Integer, ops::RemRounding};

use crate::algebra::lattice::{Matrix, combination, dot};

/// x·`first` + `second`.
pub(super) fn pencil_member(x: &Integer, first: &Matrix, second: &Matrix) -> Matrix {
    let row = |(first, second): (&Vec<Integer>, &Vec<Integer>)| {
        first.iter().zip(second).map(|(a, b)| a.clone() * x + b).collect()
    };
    first.iter().zip(second).map(row).collect()
}

/// uᵀMv, for a symmetric M.
pub(super) fn product(matrix: &Matrix, first: &[Integer], second: &[Integer]) -> Integer {
    dot(&combination(matrix, first), second)
}

/// The matrix of a symmetric form on the basis that the rows give.
pub(super) fn on_basis(matrix: &Matrix, basis: &Matrix) -> Matrix {
    let images = basis.iter().map(|vector| combination(matrix, vector));
    images.map(|image| basis.iter().map(|vector| dot(&image, vector)).collect()).collect()
}

pub(super) fn minor<T: Clone>(matrix: &[Vec<T>], row: usize, column: usize) -> Vec<Vec<T>> {
    let kept = matrix.iter().enumerate().filter(|(index, _)| *index != row);
    kept.map(|(_, entries)| [&entries[..column], &entries[column + 1..]].concat()).collect()
}

fn cofactor(matrix: &Matrix, row: usize, column: usize) -> Integer {
    determinant(&minor(matrix, row, column)) * if (row + column).is_multiple_of(2) { 1 } else { -1 }
}

/// The adjugate of a symmetric matrix.
pub(super) fn adjugate(matrix: &Matrix) -> Matrix {
    (0..matrix.len()).map(|row| (0..matrix.len()).map(|column| cofactor(matrix, row, column)).collect()).collect()
}

/// A basis of the vectors that all the rows kill modulo a prime.
pub(super) fn kernel_modulo(rows: &[Vec<Integer>], prime: &Integer) -> Matrix {
    let mut basis = crate::algebra::lattice::identity(4);
    for row in rows {
        let values: Vec<Integer> = basis.iter().map(|vector| dot(row, vector).rem_euc(prime)).collect();
        let Some(pivot) = values.iter().position(|value| *value != 0) else { continue };
        let cleared = |index: usize| {
            let vector = combination(
                &[basis[index].clone(), basis[pivot].clone()],
                &[values[pivot].clone(), -values[index].clone()],
            );
            vector.into_iter().map(|entry| entry.rem_euc(prime)).collect()
        };
        basis = (0..basis.len()).filter(|&index| index != pivot).map(cleared).collect();
    }
    basis
}
