//! Changes of Weierstrass coordinates.

use ellog_pari::Value;
use rug::{Integer, Rational};

use super::{Curve, Point};
use crate::base::error::Obstacle;

/// The isomorphism x = u²x′ + r, y = u³y′ + su²x′ + t from one integer model to another.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub scale: Integer,
    r: Integer,
    s: Integer,
    t: Integer,
    /// The model in x′ and y′.
    pub image: Curve,
}

impl Change {
    /// `None` unless the new model has integer coefficients.
    pub fn new(curve: &Curve, [u, r, s, t]: [Integer; 4]) -> Option<Self> {
        let [a1, a2, a3, a4, a6] = curve.coefficients().map(Integer::clone);
        let first = s.clone() * 2 + &a1;
        let second = r.clone() * 3 + &a2 - (s.clone() + &a1) * &s;
        let third: Integer = r.clone() * &a1 + &a3 + t.clone() * 2;
        let fourth = (r.clone() * 3 + a2.clone() * 2) * &r + &a4 - t.clone() * &a1 - third.clone() * &s;
        let sixth = ((a2 + &r) * &r + a4) * &r + a6 - (a1 * &r + a3 + &t) * &t;
        let [a1, a2, a3, a4, a6] =
            [(first, 1), (second, 2), (third, 3), (fourth, 4), (sixth, 6)].map(|(value, weight): (Integer, u32)| {
                let power = rug::ops::Pow::pow(u.clone(), weight);
                (u != 0 && value.is_divisible(&power)).then(|| value.div_exact(&power))
            });
        Some(Self { image: Curve::new([a1?, a2?, a3?, a4?, a6?])?, scale: u, r, s, t })
    }

    /// Reads PARI's `[u, r, s, t]`.
    pub fn from_pari(curve: &Curve, value: &Value) -> Result<Self, Obstacle> {
        let change = value.integers()?.try_into().ok().and_then(|entries| Self::new(curve, entries));
        change.ok_or(ellog_pari::Error::Shape.into())
    }

    pub fn forward(&self, point: &Point) -> Point {
        let Some((x, y)) = point.coordinates() else { return Point::Infinity };
        let (moved, square) = (Rational::from(x - &self.r), self.scale.clone().square());
        Point::Affine { y: (y - moved.clone() * &self.s - &self.t) / &square / &self.scale, x: moved / square }
    }

    pub fn backward(&self, point: &Point) -> Point {
        let Some((x, y)) = point.coordinates() else { return Point::Infinity };
        let square = self.scale.clone().square();
        let moved = Rational::from(x * &square);
        Point::Affine { y: y.clone() * square * &self.scale + moved.clone() * &self.s + &self.t, x: moved + &self.r }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    #[test]
    fn a_change_carries_points_there_and_back() {
        for (curve, points) in samples::curves_with_points(1, 20) {
            let change = Change::new(&curve, [-1, 5, -3, 7].map(Integer::from)).unwrap();
            for point in &points {
                assert!(change.image.contains(&change.forward(point)));
                assert_eq!(change.backward(&change.forward(point)), *point);
            }
        }
        assert!(Change::new(&samples::curve([0, 0, 0, 0, 17]), [2, 0, 0, 0].map(Integer::from)).is_none());
    }
}
