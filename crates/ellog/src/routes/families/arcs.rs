//! The arcs of E(ℝ) on which the conditions on signs hold, and those on which they fail.

use std::{cmp::Ordering, collections::BTreeMap};

use ellog_arb::Ball;
use rug::{Integer, Rational};

use crate::{
    algebra::{Fraction, Polynomial, Univariate},
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::{Curve, Point, RealLocus},
    reduce::curves::{Elliptic, Signs},
};

/// An arc ends within about 2 to the minus this of the x at which a sign may change.
const END_BITS: u32 = 64;
/// An angle is less than this many units off.
const ANGLE_ERROR: u64 = 2;

/// Where a real point is: Re u/ω modulo 1 in units of 2⁻⁶⁴, and its component. Both are homomorphisms.
#[derive(Clone, Copy)]
pub(super) struct Position {
    angle: u64,
    error: u64,
    pub is_on_egg: bool,
}

impl Position {
    /// That of the sum with a multiple of another point.
    pub fn plus(self, multiple: i64, other: Self) -> Self {
        Self {
            angle: self.angle.wrapping_add(other.angle.wrapping_mul(multiple as u64)),
            error: self.error.saturating_add(other.error.saturating_mul(multiple.unsigned_abs())),
            is_on_egg: self.is_on_egg ^ (other.is_on_egg && multiple % 2 != 0),
        }
    }
}

/// The points with x in an interval and with one sign of the ordinate. No condition changes on it.
struct Arc {
    is_allowed: bool,
    is_on_egg: bool,
    /// The angles of its ends, in increasing direction. `None` if they could not be told apart from the other way round.
    ends: Option<[u64; 2]>,
}

/// A + B·w, where w = 2y + a₁x + a₃ is a square root of the cubic f.
struct Function([Univariate; 2]);

impl Function {
    fn new(polynomial: &Polynomial, piece: &Elliptic) -> Self {
        let Curve { a1, a3, .. } = &piece.curve;
        let y =
            (Polynomial::variable(0) - Polynomial::variable(1).scaled(a1) - Polynomial::constant(a3)).scaled((1, 2));
        let parts = polynomial.remainder(&piece.equation()).compose(&[y]).coefficients_in(0);
        Self([0, 1].map(|power| parts.get(power).map(|part| part.to_univariate(1)).unwrap_or_default()))
    }

    /// A² − B²f. It is zero only if the function is, since f is no square.
    fn norm(&self, cubic: &Univariate) -> Univariate {
        let [a, b] = self.0.each_ref().map(|part| part.to_polynomial(0));
        (a.power(2) - b.power(2) * cubic.to_polynomial(0)).to_univariate(0)
    }

    /// Its sign at this x, where w² = `square` and w has the sign `side`. The larger of the two terms decides.
    fn sign(&self, x: &Rational, square: &Rational, side: i32) -> Ordering {
        let [a, b] = self.0.each_ref().map(|part| part.evaluate(x));
        (a.clone().abs() * a + b.clone().abs() * b * square * side).cmp0()
    }
}

pub(super) struct Arcs {
    arcs: Vec<Arc>,
    /// It vanishes at the x of every affine real point that lies inside no cell. Each arc lies in a cell of its own.
    critical: Univariate,
}

impl Arcs {
    /// The cells are the real points between two neighbouring roots of `critical`, with one sign of the ordinate.
    pub fn new(piece: &Elliptic, signs: &Signs, budget: &Budget) -> Result<Self, Obstacle> {
        let (curve, cubic) = (&piece.curve, Univariate::new(piece.curve.cubic()));
        let mut functions = BTreeMap::new();
        for polynomial in signs.polynomials() {
            let value = Fraction::from(polynomial.clone()).compose(&piece.back, budget)?;
            let value = value.ok_or(Obstacle::fault("a polynomial has no value on a curve"))?;
            functions.insert(polynomial, [&value.numerator, &value.denominator].map(|part| Function::new(part, piece)));
        }
        let denominators = piece.back.iter().map(|unknown| &unknown.denominator);
        let nonzero: Vec<Function> = denominators.chain(&piece.nonzero).map(|own| Function::new(own, piece)).collect();
        let mut critical = cubic.clone();
        for norm in functions.values().flatten().chain(&nonzero).map(|function| function.norm(&cubic)) {
            if !norm.is_zero() {
                critical = (critical.to_polynomial(0) * norm.radical().to_polynomial(0)).to_univariate(0).radical();
            }
        }
        let is_empty = nonzero.iter().any(|function| function.0.iter().all(Univariate::is_zero));

        // The cubic is negative to the left of all roots, and the last cell runs to infinity.
        let roots = critical.isolated_roots(END_BITS);
        let far = (critical.root_radius_upper() + 1u32) << END_BITS;
        let mut arcs = Vec::new();
        for (place, [_, start]) in roots.iter().enumerate() {
            let (end, square) = (roots.get(place + 1).map_or(&far, |[next, _]| next), cubic.evaluate(start));
            for side in [1, -1].into_iter().filter(|_| square > 0) {
                let sign = |polynomial: &Polynomial| {
                    let [above, below] =
                        functions[polynomial].each_ref().map(|part| part.sign(start, &square, side) as i32);
                    (above * below).cmp(&0)
                };
                let [first, last] = [angle(curve, start, side, budget)?, angle(curve, end, side, budget)?];
                let (is_allowed, is_on_egg) = (!is_empty && signs.allow(sign), is_on_egg(curve, start));
                arcs.push(Arc { is_allowed, is_on_egg, ends: in_order(first, last) });
            }
        }
        Ok(Self { arcs, critical })
    }

    /// Whether the conditions hold on a cell of this component.
    pub fn allow_some(&self, is_on_egg: bool) -> bool {
        self.arcs.iter().any(|arc| arc.is_allowed && arc.is_on_egg == is_on_egg)
    }

    /// The affine rational points that lie inside no cell.
    pub fn critical_points(&self, curve: &Curve) -> Vec<Point> {
        let points = self.critical.rational_roots().into_iter().filter_map(|x| curve.lift(&x));
        points.flat_map(|point| [curve.negate(&point), point]).collect()
    }

    /// Whether the conditions hold at a point, if its position shows that.
    pub fn allow(&self, position: Position) -> Option<bool> {
        let margin = position.error.saturating_add(ANGLE_ERROR);
        let holds = |arc: &&Arc| {
            let Some([start, end]) = arc.ends else { return false };
            let (offset, length) = (position.angle.wrapping_sub(start), end.wrapping_sub(start));
            arc.is_on_egg == position.is_on_egg && margin <= offset && offset.saturating_add(margin) <= length
        };
        self.arcs.iter().find(holds).map(|arc| arc.is_allowed)
    }
}

/// With one sign of the ordinate, the angle is monotone in x and stays within a half of the circle. So the arc is the
/// shorter way between its ends.
fn in_order(first: u64, last: u64) -> Option<[u64; 2]> {
    let is_short = |length: u64| length < (1 << 63) - 4 * ANGLE_ERROR;
    [[first, last], [last, first]].into_iter().find(|[start, end]| is_short(end.wrapping_sub(*start)))
}

/// For an x with f(x) ≥ 0. Beyond the largest root both f′ and f″ are positive, and on the egg never both.
fn is_on_egg(curve: &Curve, x: &Rational) -> bool {
    let slope = Univariate::new(curve.cubic()).derivative();
    curve.has_two_components() && !(slope.evaluate(x) > 0 && slope.derivative().evaluate(x) > 0)
}

/// The angle of the real point with this x, whose ordinate has the sign `side`.
fn angle(curve: &Curve, x: &Rational, side: i32, budget: &Budget) -> Result<u64, Obstacle> {
    let square = Univariate::new(curve.cubic()).evaluate(x);
    budget.with_rising_precision(4 * END_BITS, |precision| {
        let size =
            if square == 0 { Ball::from_i64(0, precision) } else { Ball::from_rational(&square, precision).sqrt() };
        let locus = RealLocus::new(curve, precision)?;
        let units =
            locus.period_fraction_at(&Ball::from_rational(x, precision), &(size * i64::from(side)))?.shifted(64);
        let (lower, upper) = units.floor_lower().zip(units.ceil_upper()).ok_or(Obstacle::Precision)?;
        let is_sharp = Integer::from(&upper - &lower) <= ANGLE_ERROR;
        is_sharp.then(|| lower.to_u64_wrapping()).ok_or(Obstacle::Precision)
    })
}

pub(super) fn position(curve: &Curve, point: &Point, budget: &Budget) -> Result<Position, Obstacle> {
    let Some((x, y)) = point.coordinates() else { return Ok(Position { angle: 0, error: 0, is_on_egg: false }) };
    let angle = angle(curve, x, curve.ordinate(x, y).cmp0() as i32, budget)?;
    Ok(Position { angle, error: ANGLE_ERROR, is_on_egg: is_on_egg(curve, x) })
}
