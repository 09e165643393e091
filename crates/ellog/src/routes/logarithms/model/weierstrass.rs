//! Equations that are Weierstrass equations up to scaling.

use rug::{Integer, Rational, ops::Pow};

use super::{Model, ModelKind, ModelRecord, Plane, Solution, StepKind, Target};
use crate::{
    algebra::Polynomial,
    base::{budget::Budget, error::Obstacle, primes::small_primes},
    elliptic::curve::{Curve, Point},
    reduce::classify::has_weierstrass_shape,
};

/// A scaling is reduced at the primes below this. A larger one is left in, and only costs time.
const LARGEST_PRIME_REMOVED: u32 = 2000;

/// A plane curve that is a Weierstrass equation, with u for y and v for x.
pub(crate) struct Weierstrass {
    plane: Plane,
    curve: Curve,
    primes: Vec<u64>,
}

impl Weierstrass {
    /// The model of a curve that `has_weierstrass_shape`, or `None` if it is singular.
    ///
    /// With x = mv and y = nu for m = Ac₃/k², n = A²c₃/k³, the coefficients are those below, each aᵢ
    /// divided by kⁱ. k is taken as large as keeps them and m integers, so x is S-integral if v is.
    pub fn new(plane: Plane) -> Option<Self> {
        let sign = plane.curve.coefficient(2, 0).cmp0() as i32;
        let at = |u, v| plane.curve.coefficient(u, v).into_numer_denom().0 * sign;
        let (leading, mut m) = (at(2, 0), -at(0, 3) * at(2, 0));
        let mut coefficients =
            [at(1, 1), -at(0, 2) * &leading, at(1, 0) * &m, -at(0, 1) * &m * &leading, -at(0, 0) * &m * &m * &leading];
        if m == 1 {
            return Some(Self { curve: Curve::new(coefficients)?, plane, primes: Vec::new() });
        }
        let mut n = Rational::from(leading * &m);
        for prime in small_primes().take_while(|&prime| prime < LARGEST_PRIME_REMOVED) {
            if *m.as_abs() < prime * prime {
                break;
            }
            let powers = || [1, 2, 3, 4, 6].map(|weight| Integer::from(prime).pow(weight));
            while m.is_divisible_u(prime * prime) && coefficients.iter().zip(&powers()).all(|(a, p)| a.is_divisible(p))
            {
                coefficients.iter_mut().zip(powers()).for_each(|(a, power)| *a /= power);
                m /= prime * prime;
                n /= u64::from(prime).pow(3);
            }
        }
        let curve = Curve::new(coefficients)?;
        let old = [Polynomial::variable(0).scaled(n.recip()), Polynomial::variable(1).scaled((1, m))];
        Some(Self { plane: plane.substituted(StepKind::Scaling, old, ["Y y", "X x"]), curve, primes: Vec::new() })
    }

    /// The model of a curve that needs no scaling.
    pub fn unscaled(plane: Plane) -> Option<Self> {
        let steps = plane.steps.len();
        has_weierstrass_shape(&plane.curve).then(|| Self::new(plane))?.filter(|model| model.plane.steps.len() == steps)
    }

    /// This model, for the solutions with these primes in their denominators.
    pub fn with_primes(self, primes: &[u64]) -> Self {
        Self { primes: primes.to_vec(), ..self }
    }

    pub fn plane(&self) -> &Plane {
        &self.plane
    }
}

impl Model for Weierstrass {
    fn curve(&self) -> &Curve {
        &self.curve
    }

    fn exceptional_solutions(&self) -> Vec<Solution> {
        self.plane.exceptional.clone()
    }

    fn known_points(&self) -> Vec<Point> {
        Vec::new()
    }

    fn target(&self) -> Result<Target, Obstacle> {
        Ok(Target::IntegralPoints { primes: self.primes.clone() })
    }

    fn search(&self, _: &Budget) -> Result<Vec<Solution>, Obstacle> {
        Ok(Vec::new())
    }

    fn pull_back(&self, point: &Point) -> Result<Vec<Solution>, Obstacle> {
        Ok(self.plane.back(point.coordinates().map(|(x, y)| [y.clone(), x.clone()])))
    }

    fn image(&self, solution: &Solution) -> Option<Point> {
        self.plane.forward(solution).map(|[y, x]| Point::Affine { x, y })
    }

    fn record(&self, _: Option<&Target>) -> ModelRecord {
        let [y, x] = self.plane.names.clone();
        ModelRecord { coordinates: Some([x, y]), ..ModelRecord::new(ModelKind::Weierstrass, &self.plane.steps) }
    }
}
