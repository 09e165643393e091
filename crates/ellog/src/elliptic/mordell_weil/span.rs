//! A reduced basis of the group that some points generate, modulo torsion.

use ellog_arb::Ball;
use rug::Integer;

use crate::{
    algebra::lattice::{self, Decomposition, Matrix},
    base::{budget::Budget, error::Obstacle, number::decimal},
    elliptic::curve::{Curve, Point, Torsion},
};

const ACCURACY: u32 = 36;

/// Points that are proved independent.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub points: Vec<Point>,
    pub pairing: Vec<Vec<Ball>>,
    pub regulator: Ball,
}

impl Default for Span {
    fn default() -> Self {
        Self { points: Vec::new(), pairing: Vec::new(), regulator: Ball::from_i64(1, 64) }
    }
}

impl Span {
    /// The points as they are, or `None` if their heights do not prove them independent.
    pub fn exactly(curve: &Curve, points: Vec<Point>, budget: &Budget) -> Result<Option<Self>, Obstacle> {
        let pairing = curve.height_pairing(&points, ACCURACY, budget)?;
        Ok(Decomposition::new(&pairing).map(|squares| Self { points, pairing, regulator: squares.determinant() }))
    }

    pub fn rank(&self) -> u32 {
        self.points.len() as u32
    }

    /// The heights of the points, as decimals.
    pub fn heights(&self) -> Vec<String> {
        self.pairing.iter().enumerate().map(|(i, row)| decimal(&row[i], 8)).collect()
    }

    /// The span of these points and `more`. Every step is unimodular, so nothing is lost.
    pub fn with(&self, more: &[Point], curve: &Curve, torsion: &Torsion, budget: &Budget) -> Result<Self, Obstacle> {
        let mut span = self.clone();
        // A long list is mostly dependent, and each point costs a row of heights.
        for chunk in more.chunks(if more.len() > 40 { 4 } else { 40 }) {
            let mut points = span.points.clone();
            for point in chunk.iter().map(|point| simplest(point, curve, torsion)) {
                if point != Point::Infinity && !points.contains(&point) {
                    points.push(point);
                }
            }
            if points.len() > span.points.len() {
                span = Self::reduced(points, curve, torsion, budget)?;
            }
        }
        Ok(span)
    }

    fn reduced(mut points: Vec<Point>, curve: &Curve, torsion: &Torsion, budget: &Budget) -> Result<Self, Obstacle> {
        budget.with_rising_precision(ACCURACY, |accuracy| {
            for _ in 0..64 {
                points = points.iter().map(|p| simplest(p, curve, torsion)).filter(|p| *p != Point::Infinity).collect();
                let pairing = curve.height_pairing(&points, accuracy, budget)?;
                let squares = Decomposition::new(&pairing);
                if squares.is_none() && shorten_pairs(&mut points, &pairing, curve) {
                    continue;
                }
                let change = reduction(&pairing, accuracy, budget)?;
                let unit = |row: &Vec<i64>| {
                    (row.iter().map(|n| n.abs()).sum::<i64>() == 1).then(|| row.iter().position(|&n| n != 0))?
                };
                let Some(order) = change.iter().map(unit).collect::<Option<Vec<usize>>>() else {
                    points = change.iter().map(|row| curve.combine(&points, row)).collect();
                    continue;
                };
                return Ok(Self {
                    regulator: squares.ok_or(Obstacle::Precision)?.determinant(),
                    points: order.iter().map(|&i| points[i].clone()).collect(),
                    pairing: order.iter().map(|&i| order.iter().map(|&j| pairing[i][j].clone()).collect()).collect(),
                });
            }
            Err(Obstacle::Precision)
        })
    }
}

/// The one of ±P + T that is shortest to write.
fn simplest(point: &Point, curve: &Curve, torsion: &Torsion) -> Point {
    let translates = torsion.points.iter().map(|other| curve.add(point, other));
    let size = |point: &Point| {
        point.coordinates().map(|(x, y)| (x.denom().clone(), x.numer().clone().abs(), x.clone(), -y.clone()))
    };
    translates.flat_map(|sum| [curve.negate(&sum), sum]).min_by_key(size).unwrap_or(Point::Infinity)
}

/// Euclid's algorithm on pairs. It finds the easy relations without ever making a large multiple.
fn shorten_pairs(points: &mut [Point], pairing: &[Vec<Ball>], curve: &Curve) -> bool {
    let mut changed = vec![false; points.len()];
    for (i, j) in (0..pairing.len()).flat_map(|i| (0..pairing.len()).map(move |j| (i, j))) {
        let ratio = pairing[i][j].to_f64() / pairing[j][j].to_f64();
        if i != j && !changed[i] && !changed[j] && ratio.abs() > 0.6 {
            points[i] = curve.add(&points[i], &curve.multiply(&points[j], -ratio.round() as i64));
            changed[i] = true;
        }
    }
    changed.contains(&true)
}

/// LLL on the pairing, made definite by a little on the diagonal. Relations come out as short vectors.
fn reduction(pairing: &[Vec<Ball>], accuracy: u32, budget: &Budget) -> Result<Vec<Vec<i64>>, Obstacle> {
    let size = pairing.len();
    let entry = |i: usize, j: usize| {
        Some(pairing[i][j].shifted(accuracy.into()).nearest_integer()? + if i == j { 4 * size } else { 0 })
    };
    let gram: Option<Matrix> = (0..size).map(|i| (0..=i).map(|j| entry(i, j)).collect()).collect();
    let change = if size < 2 {
        lattice::identity(size)
    } else {
        lattice::pari_reduction(&gram.ok_or(Obstacle::Precision)?, budget)?
    };
    let unimodular =
        change.len() == size && change.iter().all(|row| row.len() == size) && lattice::covolume(&change) == 1;
    let small = change.iter().map(|row| row.iter().map(Integer::to_i64).collect()).collect::<Option<_>>();
    small.filter(|_| unimodular).ok_or(Obstacle::fault("PARI's LLL changed the lattice"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples::{curve, point};

    #[test]
    fn dependent_points_give_the_group_that_they_generate() {
        let (curve, budget) = (curve([0, 0, 1, -7, 6]), Budget::default());
        let (basis, torsion) = ([point(0, 2), point(1, 0), point(2, 0)], Torsion::new(&curve, &budget).unwrap());
        let regulator = |vectors: &[[i64; 3]]| {
            let points: Vec<Point> = vectors.iter().map(|n| curve.combine(&basis, n)).collect();
            let span = Span::default().with(&points, &curve, &torsion, &budget).unwrap();
            (span.rank(), (span.regulator.to_f64() / 0.417_143_558_758_384 * 1e6).round() as i64)
        };
        assert_eq!(regulator(&[[101, 0, 0], [103, 0, 0], [5, 1, 0], [0, 0, 0], [7, -3, 1]]), (3, 1_000_000));
        assert_eq!(regulator(&[[2, 0, 0], [0, 2, 0], [0, 0, 2], [1, 1, 1], [3, 1, -1]]), (3, 16_000_000));
        assert_eq!(regulator(&[[1, 2, 3], [4, 5, 6], [7, 8, 9]]).0, 2);
    }
}
