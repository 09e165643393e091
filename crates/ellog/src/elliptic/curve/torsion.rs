//! The rational points of finite order.

use super::{Curve, Point};
use crate::base::{budget::Budget, error::Obstacle};

#[derive(Clone, Debug)]
pub(crate) struct Torsion {
    /// Generators of the cyclic factors, with their orders, the largest first.
    pub factors: Vec<(Point, u32)>,
    /// All the points, starting with the point at infinity.
    pub points: Vec<Point>,
}

impl Torsion {
    /// PARI's `elltors`, of which each point and its order is checked.
    pub fn new(curve: &Curve, budget: &Budget) -> Result<Self, Obstacle> {
        let generators = budget.pari("a -> elltors(ellinit(a))[3]", &[curve.to_pari()])?;
        let mut torsion = Self { factors: Vec::new(), points: vec![Point::Infinity] };
        for value in generators.items()? {
            let generator = curve.point_from_pari(value)?;
            // Mazur: no order exceeds 12.
            let order = (1..=12).find(|&n| curve.multiply(&generator, n) == Point::Infinity);
            let order = order.ok_or(Obstacle::fault("PARI returned a torsion point of infinite order"))?;
            let multiples = (0..order).map(|n| curve.multiply(&generator, n));
            let earlier = &torsion.points;
            torsion.points = multiples.flat_map(|m| earlier.iter().map(move |point| curve.add(point, &m))).collect();
            torsion.factors.push((generator, order as u32));
        }
        Ok(torsion)
    }

    /// A number that kills every torsion point.
    pub fn exponent(&self) -> u32 {
        self.factors
            .iter()
            .fold(1, |exponent, (_, order)| if exponent % order == 0 { exponent } else { exponent * order })
    }

    pub fn generators(&self) -> Vec<Point> {
        self.factors.iter().map(|(point, _)| point.clone()).collect()
    }
}
