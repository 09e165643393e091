//! Points over ℚ_p to a tracked precision, and their p-adic elliptic logarithms.

mod formal;

use rug::{Integer, Rational, ops::Pow};

use self::formal::FormalGroup;
use super::{Curve, Point};
use crate::base::{budget::Budget, error::Obstacle};

/// The first guess at the digits that multiplying a point loses. It doubles if it was too small.
const GUARD_DIGITS: u32 = 24;

/// The exponent of `prime` in `value`, or `cap` if that is smaller.
pub(crate) fn valuation(value: &Integer, prime: &Integer, cap: u32) -> u32 {
    match (value.is_divisible(prime), *value == 0) {
        (false, _) => 0,
        (true, true) => cap,
        (true, false) => value.clone().remove_factor(prime).1.min(cap),
    }
}

/// The model Y² = X³ + b₂X² + 8b₄X + 16b₆, where X = 4x and Y = 4(2y + a₁x + a₃), over ℚ_p.
pub(crate) struct AdicCurve<'a> {
    curve: &'a Curve,
    prime: Integer,
    coefficients: [Integer; 3],
}

/// The point (x/z², y/z³) of that model. The three are right modulo `modulus` = p^`digits`, and x or
/// z is a unit. The formulas are identities of polynomials, so only removing a factor costs digits.
#[derive(Clone)]
pub(crate) struct AdicPoint {
    x: Integer,
    y: Integer,
    z: Integer,
    digits: u32,
    modulus: Integer,
}

/// c·log(Pᵢ) modulo p^`digits`, for one constant c of valuation `shift`. The logarithm is for dX/2Y.
pub(crate) struct Logarithms {
    pub values: Vec<Integer>,
    pub shift: u32,
    pub digits: u32,
}

impl<'a> AdicCurve<'a> {
    pub fn new(curve: &'a Curve, prime: u64) -> Self {
        Self {
            curve,
            prime: prime.into(),
            coefficients: [curve.b2.clone(), curve.b4.clone() * 8, curve.b6.clone() * 16],
        }
    }

    pub fn embed(&self, point: &Point, digits: u32) -> Result<AdicPoint, Obstacle> {
        let modulus = self.prime.clone().pow(digits);
        let Some((x, y)) = point.coordinates() else {
            return Ok(AdicPoint { x: 1.into(), y: 1.into(), z: 0.into(), digits, modulus });
        };
        let (x, y) = (x.clone() * 4u32, self.curve.ordinate(x, y) * 4u32);
        let z = x.denom().clone().sqrt();
        let [x, y] = [x, y].map(|value| value.into_numer_denom().0 % &modulus);
        self.normalised(AdicPoint { x, y, z: z % &modulus, digits, modulus })
    }

    fn normalised(&self, mut point: AdicPoint) -> Result<AdicPoint, Obstacle> {
        let order = |value| valuation(value, &self.prime, point.digits);
        let excess = if point.x.is_divisible(&self.prime) { order(&point.z).min(order(&point.x) / 2) } else { 0 };
        // Four digits decide the reduction of the original model, also at 2.
        point.digits = point.digits.checked_sub(3 * excess).filter(|&left| left >= 4).ok_or(Obstacle::Precision)?;
        if excess > 0 {
            let factor = self.prime.clone().pow(excess);
            point.modulus /= factor.clone().pow(3);
            for (value, weight) in [(&mut point.x, 2), (&mut point.y, 3), (&mut point.z, 1)] {
                *value /= factor.clone().pow(weight);
            }
        }
        Ok(point)
    }

    /// The third point on the line of slope `rise`/`z` through (`x1`/z², `y1`/z³) and a point with
    /// abscissa `x2`/z², negated. It has the precision of `like`.
    fn along_line(&self, [rise, z, x1, y1, x2]: [Integer; 5], like: &AdicPoint) -> Result<AdicPoint, Obstacle> {
        let modulus = like.modulus.clone();
        let mut x = rise.clone().square() - &x1 - x2;
        if self.coefficients[0] != 0 {
            x -= z.clone().square() * &self.coefficients[0];
        }
        x %= &modulus;
        let y = (rise * (x1 - &x) - y1) % &modulus;
        self.normalised(AdicPoint { x, y, z, digits: like.digits, modulus })
    }

    fn double(&self, point: &AdicPoint) -> Result<AdicPoint, Obstacle> {
        let times = |a: &Integer, b: &Integer| Integer::from(a * b) % &point.modulus;
        let AdicPoint { x, y, z, .. } = point;
        let [quadratic, linear, _] = &self.coefficients;
        let (zz, yy) = (times(z, z), times(y, y));
        let mixed = x.clone() * quadratic * 2u32 + zz.clone() * linear;
        let rise = (x.clone().square() * 3u32 + mixed * zz) % &point.modulus;
        let x1 = times(x, &yy) * 4u32;
        self.along_line([rise, times(y, z) * 2u32, x1.clone(), yy.square() * 8u32, x1], point)
    }

    /// The sum of two affine points that are not equal.
    pub fn add(&self, first: &AdicPoint, second: &AdicPoint) -> Result<AdicPoint, Obstacle> {
        let like = if first.digits <= second.digits { first } else { second };
        let times = |a: &Integer, b: &Integer| Integer::from(a * b) % &like.modulus;
        let [(x1, y1), (x2, y2)] = [(first, second), (second, first)].map(|(point, other)| {
            let square = times(&other.z, &other.z);
            (times(&point.x, &square), times(&times(&point.y, &other.z), &square))
        });
        let run = x2.clone() - &x1;
        let square = times(&run, &run);
        let (z, cube) = (times(&times(&first.z, &second.z), &run), times(&square, &run));
        self.along_line([y2 - &y1, z, times(&x1, &square), cube * y1, x2 * square], like)
    }

    /// A nonzero multiple of a point of infinite order.
    pub fn multiply(&self, point: &AdicPoint, multiplier: &Integer) -> Result<AdicPoint, Obstacle> {
        let (size, mut sum) = (multiplier.clone().abs(), point.clone());
        for bit in (0..size.significant_bits().saturating_sub(1)).rev() {
            sum = self.double(&sum)?;
            if size.get_bit(bit) {
                sum = self.add(&sum, point)?;
            }
        }
        if *multiplier < 0 {
            sum.y = -sum.y;
        }
        Ok(sum)
    }

    /// `None` if p divides the denominator of X. Otherwise a rational pair that has the same
    /// reduction as the point on the original model.
    pub fn approximate(&self, point: &AdicPoint) -> Option<Point> {
        (!point.z.is_divisible(&self.prime)).then(|| {
            let scale = point.z.clone().square() * 4u32;
            let ordinate = Rational::from((&point.y, scale.clone() * &point.z));
            self.curve.point_with_ordinate(Rational::from((&point.x, scale)), ordinate)
        })
    }

    /// The logarithms of points of infinite order, to `digits` places past the shift. Their multiples by `index`
    /// must have p in the denominator of X.
    pub fn logarithms(
        &self,
        points: &[Point],
        index: &Integer,
        digits: u32,
        budget: &Budget,
    ) -> Result<Logarithms, Obstacle> {
        let deepening = self.deepening(digits);
        let multiplier = self.prime.clone().pow(deepening) * index;
        let wanted = digits + valuation(&multiplier, &self.prime, u32::MAX);
        let group = FormalGroup::new(&self.prime, &self.coefficients, deepening + 1, wanted);
        let shift = valuation(&(multiplier.clone() * group.denominator()), &self.prime, u32::MAX);
        let digits = group.digits();
        let logarithm = |point: &Point| {
            // Each step that ends in the formal group loses a few times the depth in digits.
            let deep = budget.with_rising_precision(GUARD_DIGITS * (deepening + 1).pow(2), |guard| {
                let deep = self.multiply(&self.embed(point, digits + guard)?, &multiplier)?;
                (deep.digits >= digits).then_some(deep).ok_or(Obstacle::Precision)
            })?;
            if deep.x.is_divisible(&self.prime) || valuation(&deep.z, &self.prime, digits) <= deepening {
                return Err(Obstacle::Open("PARI's local data do not fit the points".into()));
            }
            group.logarithm([&deep.x, &deep.y, &deep.z], budget)
        };
        Ok(Logarithms { values: points.iter().map(logarithm).collect::<Result<_, Obstacle>>()?, shift, digits })
    }

    /// The power of p by which to multiply first. It costs a doubling for each bit, and shortens the series, whose
    /// terms grow by the bits of a root of the cubic.
    fn deepening(&self, digits: u32) -> u32 {
        let prime_bits = self.prime.to_f64().log2();
        let root_bits = (1..).zip(&self.coefficients).map(|(weight, a)| a.significant_bits() / weight).max();
        // The series has bits/2d terms of up to root_bits·bits/2d bits at a depth of d bits. The factor is by trial.
        let series_cost = f64::from(root_bits.unwrap_or(0) + 3) * (f64::from(digits) * prime_bits).sqrt();
        let depth_bits = 0.4 * series_cost.cbrt();
        ((depth_bits / prime_bits) as u32).max(u32::from(self.prime == 2))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::{LocalModel, Torsion, samples};

    #[test]
    fn the_logarithm_is_a_homomorphism_whose_valuation_is_that_of_the_denominator() {
        let (budget, mut deep_points) = (Budget::default(), 0);
        for (curve, points) in samples::curves_with_points(5, 40) {
            let torsion = Torsion::new(&curve, &budget).unwrap();
            let vectors = [[1, 0], [0, 1], [1, 1], [2, -3], [6, 0], [4, 4]];
            let sums = vectors.map(|n| curve.combine(&points, &n));
            if sums.iter().any(|sum| torsion.points.contains(sum)) {
                continue;
            }
            for local in LocalModel::at_each(&curve, &[2, 3, 5, 7, 1_000_003], &budget).unwrap() {
                let (prime, sums) = (Integer::from(local.prime), sums.clone().map(|sum| local.minimal.forward(&sum)));
                let adic = AdicCurve::new(&local.minimal.image, local.prime);
                let index = local.smooth_count.clone() * local.tamagawa * 2;
                let Logarithms { values, shift, digits } = adic.logarithms(&sums, &index, 150, &budget).unwrap();
                for ((n, sum), value) in vectors.iter().zip(&sums).zip(&values) {
                    let difference = values[0].clone() * n[0] + values[1].clone() * n[1] - value;
                    assert_eq!(valuation(&difference, &prime, digits), digits);
                    let depth = valuation((sum.coordinates().unwrap().0.clone() * 4u32).denom(), &prime, 999) / 2;
                    if depth > 0 {
                        deep_points += 1;
                        assert_eq!(valuation(value, &prime, digits), depth + shift);
                    }
                }
            }
        }
        assert!(deep_points > 50);
    }
}
