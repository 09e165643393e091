//! The curve u² = q(v), with q of degree 4.

use std::ops::ControlFlow;

use rug::{Integer, Rational};

use super::{
    ModelKind, ModelRecord, Reduction, Region, Solution,
    map::{Abscissa, Invariants, Map},
    mapped::Mapped,
};
use crate::{
    algebra::{BinaryQuartic, Polynomial, Univariate, point_sieve, square_root},
    base::{budget::Budget, error::Obstacle},
    reduce::classify::{DoubleCover, Plane, linear},
};

/// How far to look for a rational point, and how many to keep.
const POINT_HEIGHT: i64 = 1000;
const POINT_COUNT: usize = 40;
/// The widest searches that settle a curve, in bits. A bounded curve this wide has huge coefficients,
/// so its Mordell–Weil group would cost more than the search; Runge's bound is large much sooner.
const BOUNDED_BITS: u32 = 38;
const RUNGE_BITS: u32 = 33;

pub(crate) struct Quartic {
    plane: Plane,
    right_side: Univariate,
}

/// The integer points of u² = q(v) with |v| ≤ `radius`.
pub(super) fn integer_points(right_side: &Univariate, radius: i64, budget: &Budget) -> Result<Vec<Solution>, Obstacle> {
    let mut points = Vec::new();
    point_sieve::search(&right_side.numerators(), -radius..=radius, [1], budget, &mut |v, _| {
        points.extend(points_above(right_side, v.into()));
        ControlFlow::Continue(())
    })?;
    Ok(points)
}

fn points_above(right_side: &Univariate, v: Rational) -> impl Iterator<Item = Solution> + use<> {
    square_root(&right_side.evaluate(&v)).into_iter().flat_map(move |u| [[u.clone(), v.clone()], [-u, v.clone()]])
}

impl Quartic {
    pub(super) fn new(DoubleCover { plane, right_side }: DoubleCover) -> Self {
        Self { plane, right_side }
    }

    /// `None` unless the curve is u² = q(v) as it stands, with q of degree 4 and free of repeated roots.
    pub fn as_it_stands(plane: Plane) -> Option<Self> {
        let [free, linear, square] = <[Polynomial; 3]>::try_from(plane.curve.coefficients_in(0)).ok()?;
        let sign = square.as_constant().filter(|sign| *sign.as_abs() == 1 && linear.is_zero())?;
        let quartic = Self { right_side: free.scaled(-sign).to_univariate(1), plane };
        (quartic.right_side.degree() == 4 && !quartic.invariants().is_singular()).then_some(quartic)
    }

    /// a, b, c, d, e with q = av⁴ + bv³ + cv² + dv + e.
    fn letters(quartic: &Univariate) -> [Rational; 5] {
        [4, 3, 2, 1, 0].map(|exponent| quartic.coefficient(exponent))
    }

    /// c₄ = I and c₆ = J/2, for the classical invariants I and J.
    pub(super) fn invariants(&self) -> Invariants {
        let quartic = BinaryQuartic(Self::letters(&self.right_side).map(|letter| letter.into_numer_denom().0));
        let [i, j] = quartic.invariants();
        Invariants { c4: i.into(), c6: (j, 2).into() }
    }

    /// An upper bound for |v| at the integer points, if an elementary argument gives one, and which.
    ///
    /// If a < 0, q is negative beyond its roots.
    pub fn elementary_bound(&self) -> Option<(ModelKind, Integer)> {
        let leading = self.right_side.leading();
        let (kind, (radius, others)) = match leading < 0 {
            true => (ModelKind::Bounded, (self.right_side.root_radius_upper(), Vec::new())),
            false => (ModelKind::Runge, self.runge_bound(&square_root(&leading)?)),
        };
        Some((kind, others.into_iter().map(Integer::abs).fold(radius.floor().into_numer_denom().0, Integer::max)))
    }

    /// The solutions with |v| ≤ `radius`, and the exceptional ones.
    pub fn search(&self, radius: i64, budget: &Budget) -> Result<Vec<Solution>, Obstacle> {
        budget.report(|| format!("searching |{}| ≤ {radius}", self.plane.names[1]));
        let mut solutions = self.plane.back(integer_points(&self.right_side, radius, budget)?);
        solutions.extend_from_slice(&self.plane.exceptional);
        Ok(solutions)
    }

    /// All the solutions, if an elementary bound puts them within reach of the sieve.
    pub fn settle(&self, budget: &Budget) -> Result<Option<Reduction>, Obstacle> {
        let Some((kind, radius)) = self.elementary_bound() else { return Ok(None) };
        let bits = if kind == ModelKind::Bounded { BOUNDED_BITS } else { RUNGE_BITS };
        let Some(radius) = radius.to_i64().filter(|radius| radius >> bits == 0) else { return Ok(None) };
        let region = Region { unknown: self.plane.names[1].clone(), radius: radius.to_string(), height_upper: None };
        let record = ModelRecord { region: Some(region), ..ModelRecord::new(kind, &self.plane.steps) };
        Ok(Some(Reduction::Settled { solutions: self.search(radius, budget)?, record }))
    }

    /// For a = `root`², a radius that holds every integer point but those above the listed v (Runge).
    ///
    /// Write q = S² + L with S quadratic and L linear over ℚ; L ≠ 0 as q is no square. If m is the
    /// denominator of S, the integers mu and mS(v) have squares that differ by m²L(v). Distinct squares
    /// differ by at least the root of either, so L(v) = 0 or |S(v)| ≤ m|L(v)|. The latter fails beyond
    /// Cauchy's radius for the polynomial with coefficients |S_k| + m|L_k|.
    fn runge_bound(&self, root: &Rational) -> (Rational, Vec<Integer>) {
        let [_, b, c, ..] = Self::letters(&self.right_side);
        let middle = b / root / 2u32;
        let near_root = Univariate::new([(c - middle.clone().square()) / root / 2u32, middle, root.clone()]);
        let rest = (self.right_side.to_polynomial(0) - near_root.to_polynomial(0).power(2)).to_univariate(0);
        let denominator = near_root.content().into_numer_denom().1;
        let majorant = near_root.absolute().to_polynomial(0) + rest.absolute().to_polynomial(0).scaled(denominator);
        (majorant.to_univariate(0).root_radius_upper(), rest.integer_roots())
    }

    pub fn model(self, budget: &Budget) -> Result<Mapped, Obstacle> {
        let points = self.rational_points(budget)?;
        let curve = self.invariants().minimal_curve(budget)?;
        let covering = self.covering();
        let (kind, abscissa) = match points.first() {
            Some(base) => (ModelKind::Quartic, self.birational(base)),
            None => (ModelKind::QuarticCovering, self.covering()),
        };
        let map = Map::new(&self.plane.curve, abscissa.on(&curve)?, curve)?;
        let mut known: Vec<_> = points.iter().filter_map(|point| map.image(point)).collect();
        // The birational map is undefined at the mirror image of its base, which the covering sends to the same x.
        let [numerator, denominator] = covering.on(&map.curve)?;
        let mirror = points.first().filter(|[u, _]| *u != 0);
        known.extend(mirror.and_then(|base| map.curve.lift(&(numerator.evaluate(base) / denominator.evaluate(base)))));
        Ok(Mapped::new(kind, self.plane, map, points.first().cloned(), known))
    }

    /// Some rational points, the simplest first.
    fn rational_points(&self, budget: &Budget) -> Result<Vec<Solution>, Obstacle> {
        let mut found = Vec::new();
        point_sieve::search(
            &self.right_side.numerators(),
            -POINT_HEIGHT..=POINT_HEIGHT,
            1..=POINT_HEIGHT,
            budget,
            &mut |a, b| {
                found.push((a, b));
                if found.len() < POINT_COUNT { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        )?;
        found.sort_by_key(|&(a, b)| a.abs() + b);
        Ok(found.into_iter().flat_map(|v| points_above(&self.right_side, v.into())).collect())
    }

    /// The classical map that sends (u₀, v₀) to infinity (Connell, Elliptic Curve Handbook, §1.2).
    ///
    /// With q(v₀ + t) = at⁴ + bt³ + ct² + dt + e, the function τ = (2u₀(u + u₀) + dt)/t² makes
    /// τ³ + cτ² + (bd − 4ae)τ + ad² + eb² − 4ace a square.
    fn birational(&self, [u0, v0]: &Solution) -> Abscissa {
        let [a, b, c, d, e] = Self::letters(&self.right_side.translated(v0));
        let t = linear(0, 1, -v0.clone());
        let (numerator, denominator) = match *u0 == 0 {
            true => (Polynomial::constant(&d), t),
            false => (linear(1, 0, u0).scaled(u0.clone() * 2u32) + t.scaled(&d), t.power(2)),
        };
        let four_ae = a.clone() * &e * 4u32;
        let constant = a * &d * &d + e * &b * &b - four_ae.clone() * &c;
        Abscissa::from_cubic(numerator, denominator, &Univariate::new([constant, b * d - four_ae, c, 1.into()]))
    }

    /// The 2-covering map X = 3g/4q, where g = 3q′² − 4qq″ is the Hessian covariant.
    fn covering(&self) -> Abscissa {
        let quartic = self.right_side.to_polynomial(1);
        let slope = quartic.derivative(1);
        let hessian = slope.power(2).scaled(3) - (&quartic * slope.derivative(1)).scaled(4);
        Abscissa { numerator: hessian.scaled(3), denominator: quartic.scaled(4), invariants: self.invariants() }
    }
}
