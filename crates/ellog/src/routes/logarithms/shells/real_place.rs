//! The real place: a large solution makes a linear form in elliptic logarithms small.
//!
//! Let t kill the torsion, and θ(P) = t·Re u(P)/ω. Modulo 1 this is a homomorphism that kills the
//! torsion too. The cell of level ℓ holds the n with Σ nᵢθ(Pᵢ) within 2^−ℓ of θ(Q₀), modulo 1.

use ellog_arb::Ball;
use rug::Integer;

use super::{
    Problem,
    form::{HeightForm, UNIT_BITS},
};
use crate::{
    algebra::lattice::{self, Ellipsoid, Matrix},
    base::{budget::Budget, error::Obstacle, number::HeightBound},
    elliptic::curve::RealLocus,
    routes::logarithms::{bound::HeightInequality, model::Branch},
};

/// How many bits of the linear form one round of LLL in floats takes in.
pub(super) const FEED_BITS: u32 = 32;

/// How the wanted points tend to a limit Q₀.
#[derive(Clone)]
pub(super) enum Approach {
    Integral(HeightInequality),
    Branch(Branch),
}

pub(super) struct RealPlace {
    approach: Approach,
    /// The logarithms are in units of 2^−`bits`.
    pub bits: u32,
    /// θ(Pᵢ), each within one unit, and then 1.
    pub logarithms: Vec<Integer>,
    /// θ(Q₀) within one unit, unless Q₀ is the point at infinity.
    pub limit: Option<Integer>,
    /// ω/t.
    period: Ball,
}

impl RealPlace {
    pub fn each(problem: &Problem, approaches: &[Approach], bits: u32, budget: &Budget) -> Result<Vec<Self>, Obstacle> {
        let exponent = i64::from(problem.torsion.exponent());
        budget.with_rising_precision(bits + 32, |precision| {
            let locus = RealLocus::new(problem.curve, precision)?;
            // The representative nearest 0, so that a certificate's bases stay reduced.
            let fixed = |fraction: Ball| {
                let fraction = fraction * exponent;
                let scaled = (&fraction - &fraction.nearest_integer().ok_or(Obstacle::Precision)?).shifted(bits.into());
                let close = |nearest: &Integer| (&scaled - nearest).abs().surely_at_most(&Ball::from_i64(1, 2));
                scaled.nearest_integer().filter(close).ok_or(Obstacle::Precision)
            };
            let logarithm = |point| budget.check().and_then(|()| fixed(locus.period_fraction(problem.curve, point)?));
            let mut logarithms: Vec<Integer> = problem.generators.iter().map(logarithm).collect::<Result<_, _>>()?;
            logarithms.push(Integer::from(1) << bits);
            let place = |approach: &Approach| {
                let limit = match approach {
                    Approach::Branch(Branch { limit: Some(limit), .. }) => {
                        let [x, ordinate] = (limit.enclose)(precision).ok_or(Obstacle::Precision)?;
                        Some(fixed(locus.period_fraction_at(&x, &ordinate)?)?)
                    }
                    _ => None,
                };
                let period = locus.period.with_precision(64) / exponent;
                Ok(Self { approach: approach.clone(), bits, logarithms: logarithms.clone(), limit, period })
            };
            approaches.iter().map(place).collect()
        })
    }

    /// An upper bound for ĥ(P) − 2 log d on the wanted points that are at least 2^−`level` from
    /// θ(Q₀), or `None` if there are none.
    ///
    /// Such a point has |u(P) − u(Q₀)| ≥ 2^−level·ω/t. On a branch that bounds |v|, and so ĥ.
    pub fn height_upper(&self, level: u32) -> Option<Ball> {
        let gap = self.period.shifted(-i64::from(level));
        match &self.approach {
            Approach::Integral(inequality) => Some(inequality.height_upper(&gap)),
            Approach::Branch(branch) => {
                let coordinate = &branch.logarithm_scale / gap;
                let searched = coordinate.surely_less(&(Ball::from_integer(&branch.threshold, 64) + 1));
                (!searched).then(|| coordinate.ln() * i64::from(branch.slope) + &branch.height_offset)
            }
        }
    }

    /// A level ℓ such that Σ nᵢθ(Pᵢ) is at least 2^−ℓ from θ(Q₀), if the precision shows one.
    pub fn level_upper(&self, coefficients: &[Integer]) -> Option<u32> {
        let mut form = lattice::dot(coefficients, &self.logarithms);
        form -= self.limit.as_ref().unwrap_or(&Integer::ZERO);
        let error = coefficients.iter().fold(Integer::from(1), |sum, n| sum + &*n.as_abs());
        let distance = form.keep_signed_bits(self.bits).abs() - error;
        (distance > 0).then(|| self.bits + 1 - distance.significant_bits())
    }

    /// A basis of ℤʳ⁺¹ that is about reduced for the ellipsoid of this cell.
    pub fn basis(
        &self,
        form: &HeightForm,
        level: u32,
        height: &HeightBound,
        budget: &Budget,
    ) -> Result<Matrix, Obstacle> {
        let rank = form.rank();
        let mut rows = lattice::identity(rank + 1);
        rows.iter_mut().zip(&self.logarithms).for_each(|(row, logarithm)| row.push(logarithm.clone()));
        let target = f64::from(level) + (height.ball() / rank as i64).ln().to_f64() / 4f64.ln();
        let mut weight = 0.0;
        loop {
            budget.check()?;
            let last = weight == target;
            weight = target.min(weight + f64::from(FEED_BITS));
            if !form.reduce(&mut rows, Some(weight - f64::from(self.bits)), last) || last {
                rows.iter_mut().for_each(|row| row.truncate(rank + 1));
                return Ok(rows);
            }
        }
    }

    /// An ellipsoid, in this basis of the (n, n₀), that holds the n of the cell with ĥ ≤ `height`.
    ///
    /// In units, L = Σ nᵢθᵢ + n₀ − θ(Q₀) is computed with an error of at most Σ|nᵢ| + 1. Let D be
    /// that plus 2^−level. Then |L| ≤ D and nᵀGn ≤ H give r·nᵀGn/H + (L/D)² ≤ r + 1.
    pub fn ellipsoid(
        &self,
        form: &HeightForm,
        level: u32,
        height: &HeightBound,
        basis: &[Vec<Integer>],
    ) -> Result<Ellipsoid, Obstacle> {
        let error = form.coefficient_sum_upper(height)? + 1u32;
        let room = self.bits.checked_sub(level).filter(|&room| room >= error.significant_bits() + 8);
        let reach = ((Integer::from(1) << room.ok_or(Obstacle::Precision)?) + error).square();
        let (height, weight) = (height.scaled_upper(UNIT_BITS), reach.clone() * form.rank());
        let forms: Vec<Integer> = basis.iter().map(|row| lattice::dot(row, &self.logarithms)).collect();
        let weighted: Vec<Integer> = forms.iter().map(|form| form.clone() * &height).collect();
        let mut gram = form.products(basis);
        for (line, weighted) in gram.iter_mut().zip(&weighted) {
            for (entry, other) in line.iter_mut().zip(&forms) {
                *entry *= &weight;
                *entry += weighted * other;
            }
        }
        let offset = self.limit.as_ref().map(|limit| weighted.into_iter().map(|form| -(form * limit)).collect());
        Ok(Ellipsoid { gram, offset, bound: (weight + reach) * height })
    }
}
