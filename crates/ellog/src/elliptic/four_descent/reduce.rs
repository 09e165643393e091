//! Making the coefficients of a pair of quadrics small.
//!
//! Over ℂ, A = Σ ℓⱼ² and B = −Σ θⱼℓⱼ², for the roots θⱼ of F = det(xA + B). The definite form Σ |ℓⱼ|²·√|F′(θⱼ)| depends
//! on the covering only, up to a factor. LLL for it gives the basis.

use ellog_arb::{Ball, ComplexBall, exact};
use rug::Integer;

use super::{FourCovering, matrix::minor};
use crate::{
    algebra::lattice::{self, Matrix},
    base::{budget::Budget, error::Obstacle},
};

pub(super) fn reduced(covering: FourCovering, budget: &Budget) -> Result<FourCovering, Obstacle> {
    let covering = covering.with_short_quadrics();
    let size = covering.quadrics.iter().flatten().flatten().map(Integer::significant_bits).max().unwrap_or(0);
    let rows = budget.with_rising_precision(128 + 8 * size, |precision| rounded_vectors(&covering, precision))?;
    Ok(covering.on_basis(&exact::lll_change(&rows)).0.with_short_quadrics())
}

/// For each basis vector, the real and imaginary parts of the weighted ℓⱼ at it, scaled up and rounded.
fn rounded_vectors(covering: &FourCovering, precision: u32) -> Result<Matrix, Obstacle> {
    let roots = ComplexBall::roots(&covering.quartic().form().ascending(), precision).filter(|roots| roots.len() == 4);
    let roots = roots.ok_or_else(|| Obstacle::fault("a pencil of quadrics is degenerate"))?;
    let mut vectors: Vec<Vec<Ball>> = vec![Vec::new(); 4];
    for (index, root) in roots.iter().enumerate() {
        let others = roots.iter().enumerate().filter(|(other, _)| *other != index);
        let slope = others.fold(Ball::from_i64(1, precision), |product, (_, other)| product * (root - other).abs());
        for (vector, entry) in vectors.iter_mut().zip(linear_form(covering, root)) {
            let weighted = entry.scaled(&slope.root(4));
            vector.extend([weighted.real, weighted.imaginary]);
        }
    }
    let largest = vectors.iter().flatten().map(Ball::magnitude_bits).max().unwrap_or(0);
    let shift = i64::from(precision / 3) - largest;
    let rounded = |entry: &Ball| {
        Some(entry.shifted(shift)).filter(|entry| entry.radius().magnitude_bits() < 0)?.nearest_integer()
    };
    let rows: Option<Matrix> = vectors.iter().map(|vector| vector.iter().map(rounded).collect()).collect();
    // The rounding must not hide the shortest direction, which the determinant bounds from below.
    let is_fine = |rows: &Matrix| {
        let gram: Matrix = rows.iter().map(|row| rows.iter().map(|other| lattice::dot(row, other)).collect()).collect();
        lattice::covolume(&gram).significant_bits() > 2 * (3 * (precision / 3) + 16)
    };
    rows.filter(is_fine).ok_or(Obstacle::Precision)
}

/// The coefficients of ℓ, up to a factor of size 1. With the vertex v of the cone θA + B, it is Av/√(vᵀAv).
fn linear_form(covering: &FourCovering, root: &ComplexBall) -> Vec<ComplexBall> {
    let [first, second] = &covering.quadrics;
    let entry = |i: usize, j: usize| ComplexBall {
        real: &root.real * &first[i][j] + &second[i][j],
        imaginary: &root.imaginary * &first[i][j],
    };
    let cone: Vec<Vec<ComplexBall>> = (0..4).map(|i| (0..4).map(|j| entry(i, j)).collect()).collect();
    // Each row of the adjugate is a multiple of the vertex. The one with the largest diagonal entry is the most accurate.
    let row = (0..4).max_by_key(|&row| cofactor(&cone, row, row).abs().magnitude_bits()).unwrap_or(0);
    let vertex: Vec<ComplexBall> = (0..4).map(|column| cofactor(&cone, row, column)).collect();
    let image =
        |row: &Vec<Integer>| sum(vertex.iter().zip(row).map(|(entry, n)| entry.scaled(&Ball::from_integer(n, 2))));
    let images: Vec<ComplexBall> = first.iter().map(image).collect();
    let scale = sum(images.iter().zip(&vertex).map(|(image, entry)| image * entry)).abs().rsqrt();
    images.iter().map(|image| image.scaled(&scale)).collect()
}

fn sum(terms: impl Iterator<Item = ComplexBall>) -> ComplexBall {
    terms.fold(ComplexBall::from_real(Ball::from_i64(0, 2)), |sum, term| &sum + &term)
}

fn cofactor(matrix: &[Vec<ComplexBall>], row: usize, column: usize) -> ComplexBall {
    let (rest, sign) = (minor(matrix, row, column), if (row + column).is_multiple_of(2) { 1 } else { -1 });
    let determinant = match &rest[..] {
        [only] => only[0].clone(),
        _ => sum(rest[0].iter().enumerate().map(|(column, entry)| entry * &cofactor(&rest, 0, column))),
    };
    determinant.scaled(&Ball::from_i64(sign, 2))
}
