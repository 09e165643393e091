//! A quadratic form as a sum of squares, in balls.

use ellog_arb::Ball;

/// Q(x) = Σᵢ dᵢ·(xᵢ + Σ_{j>i} μⱼᵢxⱼ)², with every dᵢ surely positive.
#[derive(Default)]
pub(crate) struct Decomposition {
    pub pivots: Vec<Ball>,
    /// Row j holds μⱼᵢ for i < j.
    pub multipliers: Vec<Vec<Ball>>,
}

impl Decomposition {
    /// Reads the lower triangle. `None` unless the matrix is surely positive definite.
    pub fn new(matrix: &[Vec<Ball>]) -> Option<Self> {
        let mut decomposition = Self::default();
        for (index, row) in matrix.iter().enumerate() {
            let (multipliers, projected) = decomposition.project(row);
            let pivot = multipliers.iter().zip(&projected).fold(row[index].clone(), |rest, (m, p)| rest - m * p);
            decomposition.pivots.push(pivot.positive()?);
            decomposition.multipliers.push(multipliers);
        }
        Some(decomposition)
    }

    /// The μ and the μ·d of a vector, from its products with the basis.
    pub fn project(&self, products: &[Ball]) -> (Vec<Ball>, Vec<Ball>) {
        let mut projected: Vec<Ball> = Vec::new();
        for (product, multipliers) in products.iter().zip(&self.multipliers) {
            projected.push(multipliers.iter().zip(&projected).fold(product.clone(), |rest, (m, p)| rest - m * p));
        }
        (projected.iter().zip(&self.pivots).map(|(p, pivot)| p / pivot).collect(), projected)
    }

    /// Vectors whose products are about the entries of the matrix, to steer by.
    pub fn vectors(&self) -> Vec<Vec<f64>> {
        let lengths: Vec<f64> = self.pivots.iter().map(|pivot| pivot.to_f64().sqrt()).collect();
        let vector = |multipliers: &Vec<Ball>| {
            let entries = multipliers.iter().map(Ball::to_f64).chain([1.0]).chain(std::iter::repeat(0.0));
            entries.zip(&lengths).map(|(entry, length)| entry * length).collect()
        };
        self.multipliers.iter().map(vector).collect()
    }

    pub fn determinant(&self) -> Ball {
        self.pivots.iter().fold(Ball::from_i64(1, 64), |product, pivot| product * pivot)
    }
}

/// A positive λ with nᵀGn ≥ λ|n|², within a factor 1 + 2^−`refinements` of the best.
pub(crate) fn eigenvalue_lower(matrix: &[Vec<Ball>], refinements: u32) -> Option<Ball> {
    let holds = |candidate: f64| {
        let mut lowered = matrix.to_vec();
        (0..matrix.len()).for_each(|i| lowered[i][i] = &matrix[i][i] - Ball::from_f64(candidate, 64));
        Decomposition::new(&lowered).is_some()
    };
    let smallest = (0..matrix.len()).map(|i| matrix[i][i].to_f64()).reduce(f64::min)?;
    let start = (1..80).map(|halvings| smallest / 2f64.powi(halvings)).find(|&candidate| holds(candidate))?;
    let raised = |best: f64, step| Some(best + start / 2f64.powi(step as i32)).filter(|&c| holds(c)).unwrap_or(best);
    Ball::from_f64((1..=refinements).fold(start, raised), 64).positive()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_eigenvalue_is_approached_from_below() {
        let matrix = |rows: [[i64; 2]; 2]| rows.map(|row| row.map(|n| Ball::from_i64(n, 64)).to_vec());
        let lower = eigenvalue_lower(&matrix([[10, 9], [9, 10]]), 10).unwrap().to_f64();
        assert!(0.998 < lower && lower <= 1.0);
        assert!(eigenvalue_lower(&matrix([[1, 2], [2, 4]]), 0).is_none());
    }
}
