//! Listing an ellipsoid in machine floats, inside a proved margin.

use std::time::Duration;

use ellog_arb::Ball;
use rug::Integer;

use super::{Decomposition, Ellipsoid};
use crate::base::{budget::Budget, error::Obstacle};

/// A pivot above this, relative to the bound, is lowered to it. That only enlarges the ellipsoid.
const PIVOT_CAP: f64 = (1u64 << 24) as f64;
/// How far a float may be from its ball, absolutely or relatively.
const ROUNDING: f64 = 1.0 / (1u64 << 48) as f64;
/// The effort of one node of the search, with the test of its point.
const NODE_TIME: Duration = Duration::from_nanos(100);
const NODES_PER_CHECK: u32 = 4096;

/// The ellipsoid Σᵢ dᵢ·(xᵢ + τᵢ + Σ_{j>i} μⱼᵢxⱼ)² ≤ 1, ready to be searched.
pub(crate) struct Listing {
    /// The x of the listing is the x of the ellipsoid minus this.
    pub origin: Vec<Integer>,
    pivots: Vec<f64>,
    /// Row i holds μⱼᵢ for j > i.
    multipliers: Vec<Vec<f64>>,
    shifts: Vec<f64>,
    symmetric: bool,
    /// 1, plus what covers all rounding.
    limit: f64,
}

/// The logarithm of the volume of the unit ball.
pub(crate) fn log_unit_ball(dimension: usize) -> f64 {
    match dimension {
        0 | 1 => dimension as f64 * 2f64.ln(),
        _ => log_unit_ball(dimension - 2) + (std::f64::consts::TAU / dimension as f64).ln(),
    }
}

impl Listing {
    /// `None` if floats cannot do it: the basis is far from reduced, or the ellipsoid is vast.
    pub fn new(ellipsoid: &Ellipsoid, budget: &Budget) -> Result<Option<Self>, Obstacle> {
        let size = ellipsoid.gram.len();
        let mut listing = budget.with_rising_precision(if size < 8 { 64 } else { 128 }, |precision| {
            let ball = |value: &Integer| Ball::from_integer(value, precision).with_precision(precision);
            let balls = |row: &Vec<Integer>| row.iter().map(ball).collect::<Vec<_>>();
            let gram: Vec<_> = ellipsoid.gram.iter().map(balls).collect();
            let squares = Decomposition::new(&gram).ok_or(Obstacle::Precision)?;
            let float = |ball: &Ball| {
                let close = ball.is_finite() && ball.radius().magnitude_bits() < ball.magnitude_bits().max(1) - 51;
                close.then(|| ball.to_f64()).ok_or(Obstacle::Precision)
            };
            let mut origin = vec![Integer::new(); size];
            let mut shifts = vec![0.0; size];
            if let Some(products) = &ellipsoid.offset {
                // Babai's nearest plane, so that the floats only see small numbers.
                for (i, start) in squares.project(&balls(products)).0.into_iter().enumerate().rev() {
                    let centre = (i + 1..size).fold(start, |sum, j| sum + &squares.multipliers[j][i] * &origin[j]);
                    origin[i] = -centre.nearest_integer().ok_or(Obstacle::Precision)?;
                    shifts[i] = float(&(centre + &origin[i]))?;
                }
            }
            let pivot = |pivot: &Ball| {
                let scaled = Some(pivot / &ellipsoid.bound).filter(|d| d.accuracy_bits() > 30);
                Ok(scaled.ok_or(Obstacle::Precision)?.lower().to_f64().next_down().min(PIVOT_CAP))
            };
            let column = |i: usize| (i + 1..size).map(|j| float(&squares.multipliers[j][i])).collect();
            Ok(Self {
                origin,
                pivots: squares.pivots.iter().map(pivot).collect::<Result<_, Obstacle>>()?,
                multipliers: (0..size).map(column).collect::<Result<_, _>>()?,
                shifts,
                symmetric: ellipsoid.offset.is_none(),
                limit: 0.0,
            })
        })?;
        Ok(listing.margin().map(|margin| {
            listing.limit = 1.0 + margin;
            listing
        }))
    }

    /// An m such that, for every x of the true ellipsoid, each partial sum in floats is at most 1 + m.
    ///
    /// The pivots were rounded down. With Sᵢ = 1 + |τᵢ| + Σⱼ (1 + |μⱼᵢ|)Xⱼ, let Xᵢ bound |xᵢ|: from
    /// the last coordinate down, |xᵢ| ≤ dᵢ^(−½) + |τᵢ| + Σⱼ |μⱼᵢ|Xⱼ + 2⁻⁴⁸Sᵢ, and it is an integer.
    /// Each of τᵢ and μⱼᵢ is within 2⁻⁴⁸(1 + its size) of the truth, and the at most 2n + 1 operations
    /// on them each err by 2⁻⁵³(Sᵢ + Xᵢ) at most. So the i-th bracket errs by at most
    /// ηᵢ = (n + 1)·2⁻⁴⁸(Sᵢ + Xᵢ), and by the triangle inequality the root of the sum is at most
    /// 1 + e, where e² = Σ dᵢηᵢ². Squaring and adding err by (n + 2)·2⁻⁵³ relatively. This function
    /// adds only positive floats, so its own error is far inside the factors 1.001 and 3.
    fn margin(&self) -> Option<f64> {
        let size = self.pivots.len();
        let (mut reach, mut error) = (vec![0.0; size], 0.0);
        for i in (0..size).rev() {
            let later = self.multipliers[i].iter().zip(&reach[i + 1..]);
            let centre = later.fold(self.shifts[i].abs(), |sum, (mu, x): (&f64, &f64)| sum + mu.abs() * x);
            let scale = 1.0 + centre + reach[i + 1..].iter().sum::<f64>();
            reach[i] = (1.001 * (self.pivots[i].sqrt().recip() + centre + ROUNDING * scale)).floor();
            error += self.pivots[i] * ((size + 1) as f64 * ROUNDING * (scale + reach[i])).powi(2);
        }
        let margin = 3.0 * error.sqrt() + (size + 2) as f64 * ROUNDING;
        (margin < 0.01 && reach.iter().all(|x| *x < 1e12)).then_some(margin)
    }

    /// Whether the pivots fall no faster than LLL allows.
    pub fn is_reduced(&self) -> bool {
        self.pivots.windows(2).all(|pair| pair[1] > 0.5 * pair[0])
    }

    /// The logarithm of about how many points there are, counting those of a dense sublattice.
    pub fn log_point_count(&self) -> f64 {
        let radii = self.pivots.iter().scan(0.0, |sum, pivot| {
            *sum -= pivot.ln() / 2.0;
            Some(*sum)
        });
        (1..).zip(radii).map(|(dimension, radii)| log_unit_ball(dimension) + radii).fold(0.0, f64::max)
    }

    /// Visits every point of the ellipsoid, and perhaps a few just outside.
    pub fn run(&self, budget: &Budget, visit: &mut dyn FnMut(&[i64]) -> Result<(), Obstacle>) -> Result<(), Obstacle> {
        let size = self.pivots.len();
        let mut search =
            Search { listing: self, budget, visit, point: vec![0; size], floats: vec![0.0; size], nodes: 0 };
        search.descend(size, 0.0, self.symmetric)
    }
}

struct Search<'a> {
    listing: &'a Listing,
    budget: &'a Budget,
    visit: &'a mut dyn FnMut(&[i64]) -> Result<(), Obstacle>,
    point: Vec<i64>,
    floats: Vec<f64>,
    nodes: u64,
}

impl Search<'_> {
    /// Chooses the first `free` coordinates. While `leading`, all the others are 0.
    fn descend(&mut self, free: usize, used: f64, leading: bool) -> Result<(), Obstacle> {
        self.nodes += 1;
        if self.nodes.is_multiple_of(NODES_PER_CHECK.into()) {
            self.budget.spend(NODE_TIME * NODES_PER_CHECK)?;
        }
        let Some(i) = free.checked_sub(1) else { return (self.visit)(&self.point) };
        let Listing { pivots, multipliers, shifts, limit, .. } = self.listing;
        let centre = multipliers[i].iter().zip(&self.floats[free..]).fold(shifts[i], |sum, (mu, x)| sum + mu * x);
        // From here the bracket grows in size both ways, also as rounded, so the first miss ends a run.
        let start = (-centre).ceil();
        for (mut x, step) in [(start, 1.0), (start - 1.0, -1.0)].into_iter().take(if leading { 1 } else { 2 }) {
            loop {
                let total = used + pivots[i] * (x + centre) * (x + centre);
                if total > *limit {
                    break;
                }
                (self.floats[i], self.point[i]) = (x, x as i64);
                self.descend(i, total, leading && x == 0.0)?;
                x += step;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_margin_has_each_term_of_its_derivation() {
        let listing = |pivots: [f64; 2], multiplier: f64| Listing {
            origin: Vec::new(),
            pivots: pivots.to_vec(),
            multipliers: vec![vec![multiplier], Vec::new()],
            shifts: vec![-0.5, -0.25],
            symmetric: false,
            limit: 0.0,
        };
        // X₁ = ⌊1.001·(1000 + ¼)⌋ and S₁ = 1 + ¼. The centre of the other bracket is at most ½ + 3X₁.
        let (last, centre) = (1001.0, 3003.5f64);
        let (first, scale) = ((1.001 * (2.0 + centre)).floor(), 1.0 + centre + last);
        let error = 3.0 * ROUNDING * f64::hypot(0.5 * (scale + first), 1e-3 * (1.25 + last));
        let margin = listing([0.25, 1e-6], -3.0).margin().unwrap();
        assert!((margin / (3.0 * error + 4.0 * ROUNDING) - 1.0).abs() < 1e-9, "{margin}");
        // One has too wide a margin, and the other a coordinate that a double would not count through.
        assert_eq!(listing([1e6, 1e-6], 1e6).margin(), None);
        assert_eq!(listing([1e-26, 1.0], 0.0).margin(), None);
    }
}
