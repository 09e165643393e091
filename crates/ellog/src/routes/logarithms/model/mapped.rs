//! The model of a cubic or a quartic: a map to an elliptic curve, its branches, and the way back.

use ellog_arb::Ball;
use rug::{Integer, Rational, ops::Pow};

use super::{
    Branch, Inequalities, MapNotes, Model, ModelKind, ModelRecord, Plane, Region, Solution, Target,
    branches::Asymptotics, map::Map, quartic,
};
use crate::{
    algebra::{Polynomial, Univariate, point_sieve::Fibres},
    base::{budget::Budget, error::Obstacle, number::decimal},
    elliptic::curve::{Curve, Point},
    language::polynomial_to_text,
};

/// A region wider than this is covered by a height bound instead of the sieve.
const SIEVE_RADIUS_LIMIT: i64 = 1 << 30;
/// Each known point costs a row of the height pairing, and the descent finds most of them anyway.
const KNOWN_POINT_LIMIT: usize = 8;

pub(crate) struct Mapped {
    kind: ModelKind,
    plane: Plane,
    fibres: Fibres,
    map: Map,
    /// A relation R(v, x) = 0 between v on the plane curve and x on the elliptic curve.
    relation: Fibres,
    asymptotics: Result<Asymptotics, Obstacle>,
    /// Whether the region within the threshold is sieved. If not, a height bound covers it.
    sieves_region: bool,
    base_point: Option<Solution>,
    known_points: Vec<Point>,
}

/// The norm of N − xD, as a polynomial in v and x, without the factors that are free of x.
///
/// Those divide the norm of D, so the points above their roots are among the exceptional ones.
fn relation(curve: &Polynomial, map: &Map) -> Polynomial {
    let difference = &map.numerator - &map.denominator * Polynomial::variable(2);
    let norm = if difference.degree_in(0) == 0 { difference } else { difference.norm(curve) };
    let coefficients: Vec<Univariate> = norm.coefficients_in(2).iter().map(|c| c.to_univariate(1)).collect();
    let common = coefficients.iter().fold(Univariate::default(), |common, next| next.gcd(&common));
    let reduced = coefficients.iter().rev().map(|coefficient| coefficient.divide(&common).0.to_polynomial(0));
    reduced.fold(Polynomial::default(), |sum, coefficient| sum * Polynomial::variable(1) + coefficient)
}

impl Mapped {
    pub fn new(
        kind: ModelKind,
        plane: Plane,
        map: Map,
        base_point: Option<Solution>,
        mut known_points: Vec<Point>,
    ) -> Self {
        known_points.sort_by_cached_key(|point| {
            point.coordinates().map(|(x, _)| (x.numer().clone().abs() + x.denom(), x.clone()))
        });
        known_points.dedup_by_key(|point| point.coordinates().map(|(x, _)| x.clone()));
        known_points.truncate(KNOWN_POINT_LIMIT);
        let (fibres, relation) = (Fibres::new(&plane.curve), Fibres::new(&relation(&plane.curve, &map)));
        let asymptotics = Asymptotics::new(&plane.curve, &map, None);
        let sieves_region = asymptotics.as_ref().is_ok_and(|asymptotics| asymptotics.threshold <= SIEVE_RADIUS_LIMIT);
        Self { kind, plane, fibres, map, relation, asymptotics, sieves_region, base_point, known_points }
    }

    /// This model with another threshold. If that is too low, asking for the target is a fault.
    pub fn with_threshold(self, threshold: Integer, sieves_region: bool) -> Self {
        Self { asymptotics: Asymptotics::new(&self.plane.curve, &self.map, Some(threshold)), sieves_region, ..self }
    }

    pub(super) fn asymptotics(&self) -> Result<&Asymptotics, Obstacle> {
        self.asymptotics.as_ref().map_err(Obstacle::clone)
    }

    #[cfg(test)]
    pub(super) fn parts(&self) -> (&Polynomial, &Map) {
        (&self.plane.curve, &self.map)
    }

    /// The integer points above the roots of a polynomial in v.
    fn above_roots(&self, polynomial: &Univariate) -> impl Iterator<Item = Solution> {
        polynomial.integer_roots().into_iter().flat_map(|v| self.fibres.integer_points_above(v))
    }
}

impl Model for Mapped {
    fn curve(&self) -> &Curve {
        &self.map.curve
    }

    /// Those with D = 0, which include all that map to the origin.
    fn exceptional_solutions(&self) -> Vec<Solution> {
        let norm = self.map.denominator.norm(&self.plane.curve).to_univariate(1);
        let mut solutions = self.plane.back(self.above_roots(&norm));
        solutions.extend_from_slice(&self.plane.exceptional);
        solutions
    }

    fn known_points(&self) -> Vec<Point> {
        self.known_points.clone()
    }

    /// A point of height H on a 3-covering has ĥ about 6 log H, against 4 log H on the 2-coverings of the descent.
    fn far_points(&self, height: i64, budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        if self.kind != ModelKind::CubicCovering {
            return Ok(Vec::new());
        }
        budget.report(|| format!("looking for a rational point on the cubic, to height {height}"));
        Ok(self.fibres.rational_points(height, budget)?.iter().filter_map(|point| self.map.image(point)).collect())
    }

    fn target(&self) -> Result<Target, Obstacle> {
        let asymptotics = self.asymptotics()?;
        let mut branches = asymptotics.branches();
        let is_free_of_u = self.map.fraction().iter().all(|part| part.degree_in(0) == 0);
        if self.kind == ModelKind::QuarticCovering && is_free_of_u {
            // x does not depend on the sign of u, so the two limits are Q₀ and −Q₀.
            branches.truncate(1);
        }
        branches.dedup_by(|first, second| first.limit.is_none() && second.limit.is_none());
        Ok(Target::Branches {
            branches,
            floor: (!self.sieves_region).then(|| asymptotics.height_within_threshold_upper()),
        })
    }

    fn search(&self, budget: &Budget) -> Result<Vec<Solution>, Obstacle> {
        if !self.sieves_region {
            return Ok(Vec::new());
        }
        let radius = self.asymptotics()?.threshold.to_i64().ok_or(Obstacle::fault("a region is too wide to search"))?;
        budget.report(|| format!("searching |{}| ≤ {radius}", self.plane.names[1]));
        Ok(self.plane.back(match &self.plane.curve.coefficients_in(0)[..] {
            [free, _, sign] => quartic::integer_points(&(-(free * sign)).to_univariate(1), radius, budget)?,
            _ => self.fibres.integer_points(radius, budget)?,
        }))
    }

    fn pull_back(&self, point: &Point) -> Result<Vec<Solution>, Obstacle> {
        let Some((x, _)) = point.coordinates() else { return Ok(Vec::new()) };
        let relation = self.relation.above(x);
        Ok(self.plane.back(self.above_roots(&relation).filter(|above| self.map.image(above).as_ref() == Some(point))))
    }

    fn image(&self, solution: &Solution) -> Option<Point> {
        let point = self.plane.forward(solution)?;
        let is_origin = self.base_point.as_ref() == Some(&point) || self.map.numerator.evaluate(&point) != 0;
        self.map.image(&point).or(is_origin.then_some(Point::Infinity))
    }

    fn record(&self, target: Option<&Target>) -> ModelRecord {
        let mut names = self.plane.clone();
        let coordinates = ["X x", "Y y"].map(|preferred| names.fresh_name(preferred));
        let limit_polynomial = self.asymptotics().ok().and_then(|asymptotics| asymptotics.limit_polynomial.as_ref());
        let notes = MapNotes {
            ordinate: self.plane.text(&self.map.ordinate),
            limit_polynomial: limit_polynomial
                .map(|polynomial| polynomial_to_text(&polynomial.to_polynomial(0), [&coordinates[0]])),
        };
        let mut record = ModelRecord {
            coordinates: Some(coordinates),
            notes: Some(notes),
            map: Some(self.map.fraction().map(|part| self.plane.text(part))),
            base_point: self
                .base_point
                .as_ref()
                .map(|point| [0, 1].map(|i| format!("{} = {}", names.names[i], point[i]))),
            ..ModelRecord::new(self.kind, &self.plane.steps)
        };
        if let (Some(Target::Branches { branches, floor }), Ok(asymptotics)) = (target, self.asymptotics()) {
            record.region = Some(Region {
                unknown: self.plane.names[1].clone(),
                radius: asymptotics.threshold.to_string(),
                height_upper: floor.as_ref().map(rounded_up),
            });
            record.inequalities = Some(Inequalities {
                slope: asymptotics.slope,
                height_offset: rounded_up(&asymptotics.height_offset),
                logarithm_scale: rounded_up(&asymptotics.logarithm_scale),
                limits: branches.iter().map(limit_text).collect(),
            });
        }
        record
    }
}

fn limit_text(branch: &Branch) -> Option<String> {
    let enclose = &branch.limit.as_ref()?.enclose;
    let mut balls = (7..20).filter_map(|bits| enclose(1 << bits));
    Some(balls.find(|[x, _]| x.radius().magnitude_bits() < -60).map_or("?".into(), |[x, _]| decimal(&x, 4)))
}

/// A decimal above the ball, with two places or, if it is small, about three digits.
///
/// It is the next one strictly above with a margin, so that an exact constant does not round two ways.
fn rounded_up(ball: &Ball) -> String {
    let places = (-(ball.magnitude_bits().clamp(-4000, 0) as f64) * std::f64::consts::LOG10_2) as u32
        + if ball.magnitude_bits() > 0 { 2 } else { 3 };
    let unit = Integer::from(10).pow(places);
    let digits = (ball * &unit + Ball::from_f64(1e-6, 64)).ceil_upper().unwrap_or_default();
    decimal(&Ball::from_rational(&Rational::from((digits, unit)), ball.magnitude_bits().max(0) as u32 + 64), places)
}
