//! The real place: boxes that cover the pairs of a shell, each with a lower bound for |F|.

use std::ops::Range;

use ellog_arb::{Ball, ComplexBall};
use rug::Integer;

use super::{BIT, ceiling, margin, shares::Share, units_lower, units_upper};
use crate::{
    algebra::{BinaryForm, Substitution},
    base::error::Obstacle,
    routes::thue::roots::{self, Roots},
};

/// A slope has this many bits more than its strip needs.
const GUARD_BITS: i64 = 4;

pub(super) struct Geometry {
    degree: i64,
    measure_lower: i64,
    measure_upper: i64,
    directions: Vec<Direction>,
    /// For each factor f of degree d, that degree and a c with log|f(v)| ≤ c + d·log‖v‖.
    factors: Vec<(i64, i64)>,
    /// The slopes are multiplied by 2 to this power.
    slope_bits: i64,
    /// The part of |F| that may give no index, where roots are close at a prime. It only steers.
    pub waste: i64,
}

/// A root θ, or 1/θ with X and Y exchanged if that is smaller.
struct Direction {
    is_exchanged: bool,
    /// Its real part, to within 1.
    slope: Integer,
    /// √(1 + |θ|²).
    norm_upper: i64,
    gaps_lower: Vec<i64>,
    distance_lower: Option<i64>,
    /// For each factor, a c with log|f(v)| ≥ c + d·log‖v‖ where this is the nearest root. Its own factor has none.
    factors_lower: Vec<Option<i64>>,
}

/// The pairs of a shape. Those at which log|F| is below `value_lower` are also in a later region.
pub(super) struct Region {
    shape: Shape,
    value_lower: i64,
    shares: Vec<Share>,
    margin: i64,
}

#[derive(Clone, Copy)]
enum Shape {
    /// |X| and |Y| are at most 2 to this power.
    Square(i64),
    /// |X − Y·Re θ| ≤ 2^`width` and |Y| ≤ 2^`length`.
    Strip { direction: usize, width: i64, length: i64 },
}

/// A region as a box: the images under `basis` of the (x, y) with |x| and |y| at most the `sides`.
pub(super) struct Frame {
    pub basis: Substitution,
    pub sides: [Integer; 2],
    pub value_lower: i64,
    pub shares: Vec<Share>,
    pub margin: i64,
    pub waste: i64,
}

impl Shape {
    fn area(self) -> i64 {
        match self {
            Self::Square(side) => 2 * side * BIT,
            Self::Strip { width, length, .. } => (width + length) * BIT + BIT / 2,
        }
    }
}

/// The c of `factors_lower`, unless f may be 0 at θ.
///
/// Each root of f is at least half as far from v as from θ. Its distances from θ, times the measure of f, multiply to
/// |f(θ, 1)|/√(1 + |θ|²)ᵈ.
fn factor_lower(factor: &BinaryForm, root: &ComplexBall) -> Option<i64> {
    let with_term = |sum: ComplexBall, coefficient: &Integer| {
        let product = &sum * root;
        ComplexBall { real: product.real + coefficient, imaginary: product.imaginary }
    };
    let value = factor.coefficients().iter().fold(ComplexBall::from_real(Ball::from_i64(0, 64)), with_term);
    let ratio = value.abs() / roots::norm(root).shifted(1).powi(factor.degree() as u32);
    units_lower(&ratio.with_precision(64).positive()?.ln()).ok()
}

impl Geometry {
    /// For the pairs with ‖(X, Y)‖ ≤ 2^`size_bits`. `factors` are all those of the form, or none.
    ///
    /// By Cauchy and Schwarz, |f(v)| is at most ‖v‖ᵈ times the length of the coefficients of f.
    pub fn new(roots: &Roots, factors: &[BinaryForm], size_bits: u32) -> Result<Self, Obstacle> {
        let (slope_bits, mut directions) = (2 * i64::from(size_bits) + 2 + GUARD_BITS, Vec::new());
        for root in &roots.all {
            let is_exchanged = root.value.real.to_f64().hypot(root.value.imaginary.to_f64()) > 1.0;
            let value = if is_exchanged { root.value.recip() } else { root.value.clone() };
            let scaled = value.real.shifted(slope_bits);
            let slope = scaled.nearest_integer().ok_or(Obstacle::Precision)?;
            if !(scaled - &slope).abs().surely_at_most(&Ball::from_i64(1, 2)) {
                return Err(Obstacle::Precision);
            }
            directions.push(Direction {
                is_exchanged,
                slope,
                norm_upper: units_upper(&roots::norm(&value).with_precision(64).ln())?,
                gaps_lower: root.log_gaps.iter().map(units_lower).collect::<Result<_, _>>()?,
                distance_lower: root.log_distance_lower.as_ref().map(units_lower).transpose()?,
                factors_lower: factors.iter().map(|factor| factor_lower(factor, &root.value)).collect(),
            });
        }
        let (measure_lower, measure_upper) = (units_lower(&roots.log_measure)?, units_upper(&roots.log_measure)?);
        let degree = roots.all[0].log_gaps.len() as i64 + 1;
        let upper = |factor: &BinaryForm| {
            let square: Integer = factor.coefficients().iter().map(|entry| entry.clone().square()).sum();
            Ok((factor.degree() as i64, units_upper(&(Ball::from_integer(&square, 64).ln() / 2))?))
        };
        let factors = factors.iter().map(upper).collect::<Result<_, Obstacle>>()?;
        Ok(Self { degree, measure_lower, measure_upper, directions, factors, slope_bits, waste: 0 })
    }

    /// |F| ≤ M·‖v‖ⁿ.
    pub fn value_upper(&self, high: u32) -> i64 {
        self.measure_upper + self.degree * i64::from(high) * BIT
    }

    /// About the logarithm of |F| over the area of its strips, in a thin shell. Roots that are close make it small.
    pub fn slack(&self, low: u32) -> i64 {
        let gaps = self.directions.iter().map(|direction| direction.gaps_lower.iter().sum()).min().unwrap_or(0);
        self.measure_lower + gaps - self.waste + ((self.degree - 2) * i64::from(low) - 2) * BIT
    }

    /// Regions that cover the pairs of a shell with 0 ≤ log|F| ≤ `value_upper`.
    ///
    /// Any falling sequence of values would do. This one leaves the primes as much of the slack as each step takes.
    pub fn regions(&self, shell: &Range<u32>, mut value_upper: i64, primes_with_roots: usize) -> Vec<Region> {
        let margin = margin(shell.end);
        let thickness = i64::from(shell.end - shell.start) * BIT;
        let slack = (self.slack(shell.start) - thickness - margin).max(0);
        let kept_slack = slack - slack / primes_with_roots.max(1) as i64;
        let mut regions = Vec::new();
        loop {
            let shapes = self.shapes(shell, value_upper);
            let Some(area) = shapes.iter().map(|shape| shape.area()).max() else { return regions };
            let is_last = area <= 2 * BIT || value_upper <= BIT;
            let value_lower =
                if is_last { 0 } else { (area + margin + self.waste + kept_slack).min(value_upper - BIT) };
            for shape in shapes {
                let of_root = |direction| self.shares(direction, shell, value_lower, value_upper);
                let either = |first: Vec<Share>, second: Vec<Share>| {
                    let wider = |(a, b): (Share, Share)| Share { need: a.need.min(b.need), room: a.room.max(b.room) };
                    first.into_iter().zip(second).map(wider).collect()
                };
                let shares = match shape {
                    Shape::Square(_) => (0..self.directions.len()).map(of_root).reduce(either).unwrap_or_default(),
                    Shape::Strip { direction, .. } => of_root(direction),
                };
                regions.push(Region { shape, value_lower, shares, margin });
            }
            if is_last {
                return regions;
            }
            value_upper = value_lower;
        }
    }

    /// The range of each log|f| at the pairs of a shell that have this nearest root, and log|F| between the two values.
    ///
    /// Each f is an integer and not 0, so log|f| ≥ 0. And log|f| is log|F| less those of the other factors.
    pub fn shares(&self, direction: usize, shell: &Range<u32>, value_lower: i64, value_upper: i64) -> Vec<Share> {
        let [low, high] = [shell.start, shell.end].map(|bits| i64::from(bits) * BIT);
        let alone = |(&(degree, upper), lower): (&(i64, i64), &Option<i64>)| Share {
            need: lower.map_or(0, |lower| (lower + degree * low).max(0)),
            room: upper + degree * high,
        };
        let shares: Vec<Share> =
            self.factors.iter().zip(&self.directions[direction].factors_lower).map(alone).collect();
        let (needs, rooms) = shares.iter().fold((0, 0), |sums, share| (sums.0 + share.need, sums.1 + share.room));
        let among_others = |Share { need, room }| Share {
            need: need.max(value_lower - (rooms - room)),
            room: room.min(value_upper - (needs - need)),
        };
        shares.into_iter().map(among_others).collect()
    }

    /// Shapes that cover the pairs of a shell with log|F| ≤ `value_upper`. A strip holds those whose nearest root is its own.
    ///
    /// Let θ be the nearest root, at the distance δ. For any k of the other roots use that they are no nearer, and for
    /// the rest their gap. That bounds ‖v‖ⁿδᵏ⁺¹, and so ‖v‖·δ by its value at ‖v‖ = 2^low. And |X − Y·Re θ| ≤ ‖v‖·δ·√(1 + |θ|²).
    /// At a root that is not real δ has a lower bound, which bounds ‖v‖.
    fn shapes(&self, shell: &Range<u32>, value_upper: i64) -> Vec<Shape> {
        let (low, high) = (i64::from(shell.start), i64::from(shell.end));
        let (mut strips, mut square) = (Vec::new(), None);
        for (index, direction) in self.directions.iter().enumerate() {
            let mut power_upper = value_upper - self.measure_lower - self.degree * low * BIT;
            let mut distance_upper = ceiling(power_upper, self.degree);
            for (nearer, gap) in direction.gaps_lower.iter().enumerate().rev() {
                power_upper -= gap;
                distance_upper = distance_upper.min(ceiling(power_upper, nearer as i64 + 1));
            }
            let offset_upper = low * BIT + distance_upper;
            let length = match direction.distance_lower {
                Some(distance_lower) if distance_upper < distance_lower => continue,
                Some(distance_lower) => ceiling(offset_upper - distance_lower, BIT).min(high),
                None => high,
            };
            // A strip with an area below 1 need not be thinner.
            let width = ceiling(offset_upper + direction.norm_upper, BIT).max(-length - 2);
            if width + 1 >= length {
                square = square.max(Some(length));
            } else {
                strips.push((index, width, length));
            }
        }
        let outside = strips.into_iter().filter(|&(_, _, length)| Some(length) > square);
        let outside = outside.map(|(direction, width, length)| Shape::Strip { direction, width, length });
        square.map(Shape::Square).into_iter().chain(outside).collect()
    }

    pub fn frame(&self, region: &Region) -> Frame {
        let (basis, sides) = match region.shape {
            Shape::Square(side) => (Substitution::identity(), [(); 2].map(|()| Integer::from(1) << side as u32)),
            Shape::Strip { direction, width, length } => self.strip_as_box(&self.directions[direction], width, length),
        };
        Frame {
            basis,
            sides,
            value_lower: region.value_lower,
            shares: region.shares.clone(),
            margin: region.margin,
            waste: self.waste,
        }
    }

    /// With k = length − width + 4 and R within 2 of 2ᵏ·Re θ, a pair of the strip has u = 2ᵏX − RY at most 18·2^length in size.
    ///
    /// The basis is two successive convergents of R/2ᵏ, where |u| falls below 18·Y. Cramer's rule gives the sides.
    fn strip_as_box(&self, direction: &Direction, width: i64, length: i64) -> (Substitution, [Integer; 2]) {
        let (bits, stretch) = (length - width + GUARD_BITS, (1u32 << GUARD_BITS) + 2);
        let slope = Integer::from(&direction.slope >> (self.slope_bits - bits) as u32);
        // Each is [X, Y, u].
        let mut earlier = [Integer::from(1), Integer::new(), Integer::from(1) << bits as u32];
        let mut latest = [Integer::new(), Integer::from(1), -slope];
        let mut quotient = Integer::new();
        while latest[2].significant_bits() > latest[1].significant_bits() + GUARD_BITS as u32 {
            rug::Assign::assign(&mut quotient, &earlier[2] / &latest[2]);
            earlier.iter_mut().zip(&latest).for_each(|(entry, latest)| *entry -= &quotient * latest);
            std::mem::swap(&mut earlier, &mut latest);
        }
        let side =
            |[_, y, u]: &[Integer; 3]| ((y.clone().abs() * stretch + &*u.as_abs()) << length as u32) >> bits as u32;
        let sides = [side(&latest), side(&earlier)];
        let ([first_x, first_y, _], [second_x, second_y, _]) = (earlier, latest);
        let (of_x, of_y) = ([first_x, second_x], [first_y, second_y]);
        (Substitution(if direction.is_exchanged { [of_y, of_x] } else { [of_x, of_y] }), sides)
    }
}
