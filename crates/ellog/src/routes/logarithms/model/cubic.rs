//! Plane cubics with no rational point at infinity. The others are of degree 2 in a suitable unknown.

use rug::Rational;

use super::{
    ModelKind, Solution,
    map::{Abscissa, Invariants, Map},
    mapped::Mapped,
};
use crate::{
    algebra::{Polynomial, point_sieve::Fibres},
    base::{budget::Budget, error::Obstacle},
    reduce::classify::{
        Plane,
        cubic::{covering, invariants, tangent, third_point},
        linear,
    },
};

/// How far to look for a rational point, and how many to keep.
const POINT_HEIGHT: i64 = 150;
const POINT_COUNT: usize = 40;

/// A nonsingular cubic whose terms of degree 3 are irreducible over ℚ.
pub(crate) struct Cubic {
    plane: Plane,
    pub(super) invariants: Invariants,
}

impl Cubic {
    pub(super) fn new(plane: Plane, [c4, c6]: [Rational; 2]) -> Self {
        Self { plane, invariants: Invariants { c4, c6 } }
    }

    /// Whether a curve is a nonsingular cubic whose terms of degree 3 are irreducible.
    pub fn is_one(curve: &Polynomial) -> bool {
        let leading = curve.homogeneous_part(3).to_univariate(0);
        let is_irreducible = curve.degree() == 3 && leading.degree() == 3 && leading.rational_roots().is_empty();
        is_irreducible && invariants(&curve.homogenised(2)).is_some()
    }

    pub fn model(self, budget: &Budget) -> Result<Mapped, Obstacle> {
        let mut points = Fibres::new(&self.plane.curve).rational_points(POINT_HEIGHT, budget)?;
        points.sort_by_key(|[u, v]| {
            [u, v].map(|c| c.numer().clone().abs() + c.denom()).into_iter().sum::<rug::Integer>()
        });
        points.truncate(POINT_COUNT);
        let (kind, abscissa) = match points.first() {
            Some(base) => (ModelKind::Cubic, self.nagell(base)),
            None => (ModelKind::CubicCovering, self.covering()),
        };
        let curve = self.invariants.minimal_curve(budget)?;
        let map = Map::new(&self.plane.curve, abscissa.on(&curve)?, curve)?;
        let base = points.first().cloned();
        points.extend(base.as_ref().map(|base| third_point(&self.plane.curve, &third_point(&self.plane.curve, base))));
        let known = points.iter().filter_map(|point| map.image(point)).collect();
        Ok(Mapped::new(kind, self.plane, map, base, known))
    }

    /// Nagell's map, which sends `base` to infinity (Stroeker and de Weger, §2).
    ///
    /// The tangent at `base`, of direction d, meets the curve again in R. Take another direction d′, and
    /// write a point as R + s(τd + d′). Then f = s(f₁ + f₂s + f₃s²) with fᵢ in ℚ[τ], so f₂² − 4f₁f₃ is a
    /// square on the curve. Its degree is 3, not 4, since the line at τ = ∞ is a tangent.
    fn nagell(&self, base: &Solution) -> Abscissa {
        let ([r0, r1], [d0, d1]) = (third_point(&self.plane.curve, base), tangent(&self.plane.curve, base));
        let [e0, e1] = if d0 == 0 { [1, 0] } else { [0, 1] };
        let centred = self.plane.curve.compose(&[linear(&d0, e0, &r0), linear(&d1, e1, &r1)]);
        let [f1, f2, f3] = [1, 2, 3].map(|degree| centred.homogeneous_part(degree));
        let discriminant = (f2.power(2) - (f1 * f3).scaled(4)).to_univariate(0);
        let [u, v] = [linear(1, 0, -r0), linear(0, 1, -r1)];
        Abscissa::from_cubic(u.scaled(e1) - v.scaled(e0), v.scaled(d0) - u.scaled(d1), &discriminant)
    }

    fn covering(&self) -> Abscissa {
        let [numerator, denominator] = covering(&self.plane.curve);
        Abscissa { numerator, denominator, invariants: self.invariants.clone() }
    }
}
