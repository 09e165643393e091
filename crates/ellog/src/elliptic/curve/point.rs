//! Rational points and the exact group law.

use ellog_pari::Value;
use rug::{Integer, Rational};

use super::Curve;
use crate::base::error::Obstacle;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Point {
    Infinity,
    Affine { x: Rational, y: Rational },
}

impl Point {
    pub fn coordinates(&self) -> Option<(&Rational, &Rational)> {
        match self {
            Self::Infinity => None,
            Self::Affine { x, y } => Some((x, y)),
        }
    }

    pub fn to_pari(&self) -> Value {
        self.coordinates().map_or(Value::list([0i64]), |(x, y)| Value::list([x, y]))
    }
}

impl Curve {
    pub fn contains(&self, point: &Point) -> bool {
        point.coordinates().is_none_or(|(x, y)| {
            (x.clone() * &self.a1 + y + &self.a3) * y == ((x.clone() + &self.a2) * x + &self.a4) * x + &self.a6
        })
    }

    /// Reads a point that PARI returned, and checks that it is one.
    pub fn point_from_pari(&self, value: &Value) -> Result<Point, Obstacle> {
        let point = match value.items()? {
            [x, y] => Point::Affine { x: x.rational()?, y: y.rational()? },
            [_] => Point::Infinity,
            _ => return Err(ellog_pari::Error::Shape.into()),
        };
        match self.contains(&point) {
            true => Ok(point),
            false => Err(Obstacle::fault("PARI returned a point that is not on the curve")),
        }
    }

    /// The same for a list of points.
    pub fn points_from_pari(&self, list: &Value) -> Result<Vec<Point>, Obstacle> {
        list.items()?.iter().map(|point| self.point_from_pari(point)).collect()
    }

    /// 2y + a₁x + a₃, the square root of f(x) that belongs to the point.
    pub fn ordinate(&self, x: &Rational, y: &Rational) -> Rational {
        (y.clone() << 1u32) + x.clone() * &self.a1 + &self.a3
    }

    /// The point with this x and this value of 2y + a₁x + a₃.
    pub fn point_with_ordinate(&self, x: Rational, ordinate: Rational) -> Point {
        let y = (ordinate - x.clone() * &self.a1 - &self.a3) >> 1u32;
        Point::Affine { x, y }
    }

    /// One of the points with this x, if they are rational.
    pub fn lift(&self, x: &Rational) -> Option<Point> {
        let square = self.cubic().iter().rev().fold(Rational::new(), |sum, coefficient| sum * x + coefficient);
        let (numerator, denominator) = square.into_numer_denom();
        (numerator.is_perfect_square() && denominator.is_perfect_square())
            .then(|| self.point_with_ordinate(x.clone(), Rational::from((numerator.sqrt(), denominator.sqrt()))))
    }

    pub fn negate(&self, point: &Point) -> Point {
        point
            .coordinates()
            .map_or(Point::Infinity, |(x, y)| Point::Affine { x: x.clone(), y: -(x.clone() * &self.a1 + y + &self.a3) })
    }

    pub fn add(&self, first: &Point, second: &Point) -> Point {
        let Some((x1, y1)) = first.coordinates() else { return second.clone() };
        let Some((x2, y2)) = second.coordinates() else { return first.clone() };
        let slope = if x1 != x2 {
            (y2.clone() - y1) / (x2.clone() - x1)
        } else {
            let ordinate = self.ordinate(x1, y1);
            if y1 != y2 || ordinate == 0 {
                return Point::Infinity;
            }
            ((x1.clone() * 3u32 + self.a2.clone() * 2u32) * x1 + &self.a4 - y1.clone() * &self.a1) / ordinate
        };
        let x = (slope.clone() + &self.a1) * &slope - &self.a2 - x1 - x2;
        let y = (x1.clone() - &x) * slope - y1 - x.clone() * &self.a1 - &self.a3;
        Point::Affine { x, y }
    }

    pub fn multiply(&self, point: &Point, multiplier: i64) -> Point {
        let size = Integer::from(multiplier.unsigned_abs());
        let mut sum = Point::Infinity;
        for bit in (0..size.significant_bits()).rev() {
            sum = self.add(&sum, &sum);
            if size.get_bit(bit) {
                sum = self.add(&sum, point);
            }
        }
        if multiplier < 0 { self.negate(&sum) } else { sum }
    }

    /// Σ nᵢPᵢ.
    pub fn combine(&self, points: &[Point], coefficients: &[i64]) -> Point {
        points
            .iter()
            .zip(coefficients)
            .fold(Point::Infinity, |sum, (point, &n)| self.add(&sum, &self.multiply(point, n)))
    }
}
