//! An exact quadratic form that lies just below the canonical height.

use ellog_arb::Ball;
use rug::Integer;

use crate::{
    algebra::lattice::{self, Decomposition, Matrix},
    base::{error::Obstacle, number::HeightBound},
};

/// The form counts heights in units of 2⁻³².
pub(super) const UNIT_BITS: u32 = 32;

pub(super) struct HeightForm {
    /// nᵀ·`gram`·n ≤ 2³²·ĥ(Σ nᵢPᵢ).
    pub gram: Vec<Vec<i64>>,
    /// A positive λ with ĥ(Σ nᵢPᵢ) ≥ λ·Σ nᵢ².
    pub eigenvalue_lower: Ball,
    /// Vectors whose products are about the height pairing, to steer by.
    vectors: Vec<Vec<f64>>,
    log_regulator: f64,
}

impl HeightForm {
    /// Each entry is rounded with an error of at most 1. The errors make a matrix of norm at most
    /// r, so taking r from the diagonal leaves a form below the true one.
    pub fn new(pairing: &[Vec<Ball>]) -> Result<Self, Obstacle> {
        let (rank, one) = (pairing.len(), Ball::from_i64(1, 64));
        let entry = |i: usize, j: usize| {
            let scaled = pairing[i.max(j)][i.min(j)].shifted(UNIT_BITS.into());
            let nearest = scaled.nearest_integer().filter(|nearest| (&scaled - nearest).abs().surely_at_most(&one))?;
            Some(nearest.to_i64()? - if i == j { rank as i64 } else { 0 })
        };
        let build = || {
            let gram: Vec<Vec<i64>> =
                (0..rank).map(|i| (0..rank).map(|j| entry(i, j)).collect()).collect::<Option<_>>()?;
            let ball = |&entry: &i64| Ball::from_i64(entry, 64 + 2 * rank as u32).shifted(-i64::from(UNIT_BITS));
            let balls: Vec<Vec<Ball>> = gram.iter().map(|row| row.iter().map(ball).collect()).collect();
            let squares = Decomposition::new(&balls)?;
            Some(Self {
                gram,
                eigenvalue_lower: lattice::eigenvalue_lower(&balls, 0)?,
                vectors: squares.vectors(),
                log_regulator: squares.determinant().ln().to_f64(),
            })
        };
        build().ok_or(Obstacle::Open("the generators are too far from orthogonal to work with".into()))
    }

    pub fn rank(&self) -> usize {
        self.gram.len()
    }

    /// The vector G·n, for the n at the start of `row`.
    pub fn image(&self, row: &[Integer]) -> Vec<Integer> {
        self.gram.iter().map(|line| lattice::dot(row, line)).collect()
    }

    /// The lower triangle of the products of the n at the start of these rows.
    pub fn products(&self, rows: &[Vec<Integer>]) -> Matrix {
        let line = |(i, row): (usize, &Vec<Integer>)| {
            let image = self.image(row);
            rows[..=i].iter().map(|other| lattice::dot(&image, other)).collect()
        };
        rows.iter().enumerate().map(line).collect()
    }

    /// An upper bound for Σ|nᵢ| where ĥ ≤ `height`: √(r·height/λ), by Cauchy and Schwarz.
    pub fn coefficient_sum_upper(&self, height: &HeightBound) -> Result<Integer, Obstacle> {
        (height.ball() * self.rank() as i64 / &self.eigenvalue_lower).sqrt().ceil_upper().ok_or(Obstacle::Precision)
    }

    /// The logarithm of about how many vectors have ĥ ≤ `height`.
    pub fn log_count(&self, height: &HeightBound) -> f64 {
        lattice::log_unit_ball(self.rank())
            + (self.rank() as f64 * height.ball().ln().to_f64() - self.log_regulator) / 2.0
    }

    /// One round of LLL on rows that start with n. With `log_weight`, their last entry times
    /// 2^`log_weight` is one more coordinate. False if floats were not enough.
    pub fn reduce(&self, rows: &mut Matrix, log_weight: Option<f64>, deep: bool) -> bool {
        let rank = self.rank();
        let scale =
            f64::from(rows.iter().flat_map(|row| &row[..rank]).map(Integer::significant_bits).max().unwrap_or(0));
        let float = |value: &Integer, log_factor: f64| match value.to_f64_exp() {
            (0.0, _) => 0.0,
            (mantissa, exponent) => mantissa * (f64::from(exponent) + log_factor - scale).exp2(),
        };
        let embed = |row: &Vec<Integer>| {
            let mut vector = vec![0.0; rank];
            for (n, direction) in row.iter().map(|n| float(n, 0.0)).zip(&self.vectors) {
                vector.iter_mut().zip(direction).for_each(|(sum, entry)| *sum += n * entry);
            }
            vector.extend(log_weight.zip(row.last()).map(|(log_weight, last)| float(last, log_weight)));
            vector
        };
        let Some(change) = lattice::float_reduction(rows.iter().map(embed).collect(), deep) else { return false };
        *rows = change.iter().map(|coefficients| lattice::combination(rows, coefficients)).collect();
        true
    }
}
