//! The nonsingular points of a curve modulo a prime below 2³².

use std::collections::HashMap;

use rug::{Integer, Rational};

use super::{Curve, Point};

/// An affine point, or `None` for the point at infinity.
pub(crate) type Residue = Option<(u64, u64)>;

pub(crate) struct FiniteCurve {
    pub prime: u64,
    coefficients: [u64; 5],
}

pub(crate) fn power_modulo(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = power * base % modulus;
        }
        (base, exponent) = (base * base % modulus, exponent / 2);
    }
    power
}

fn inverse_modulo(value: u64, prime: u64) -> u64 {
    let (mut remainders, mut factors) = ((prime as u32, (value % prime) as u32), (0i64, 1i64));
    while remainders.1 != 0 {
        factors = (factors.1, factors.0 - i64::from(remainders.0 / remainders.1) * factors.1);
        remainders = (remainders.1, remainders.0 % remainders.1);
    }
    factors.0.rem_euclid(prime as i64) as u64
}

impl FiniteCurve {
    pub fn new(curve: &Curve, prime: u32) -> Self {
        Self { prime: prime.into(), coefficients: curve.coefficients().map(|a| a.mod_u(prime).into()) }
    }

    pub fn reduce(&self, point: &Point) -> Residue {
        let residue = |value: &Rational| {
            let [numerator, denominator] =
                [value.numer(), value.denom()].map(|n: &Integer| u64::from(n.mod_u(self.prime as u32)));
            (denominator != 0).then(|| self.times(numerator, inverse_modulo(denominator, self.prime)))
        };
        let (x, y) = point.coordinates()?;
        Some((residue(x)?, residue(y)?))
    }

    fn times(&self, first: u64, second: u64) -> u64 {
        (first % self.prime) * (second % self.prime) % self.prime
    }

    /// The slope of the tangent, as a numerator and a denominator.
    fn tangent(&self, x: u64, y: u64) -> (u64, u64) {
        let ([a1, a2, a3, a4, _], p) = (self.coefficients, self.prime);
        ((self.times(3 * x + 2 * a2, x) + a4 + p - a1 * y % p) % p, (2 * y + a1 * x % p + a3) % p)
    }

    pub fn is_singular(&self, point: Residue) -> bool {
        point.is_some_and(|(x, y)| self.tangent(x, y) == (0, 0))
    }

    pub fn add(&self, first: Residue, second: Residue) -> Residue {
        let (Some((x1, y1)), Some((x2, y2))) = (first, second) else { return first.or(second) };
        let ([a1, a2, a3, ..], p) = (self.coefficients, self.prime);
        let (rise, run) = if x1 != x2 { (y2 + p - y1, x2 + p - x1) } else { self.tangent(x1, y1) };
        if x1 == x2 && (y1 != y2 || run == 0) {
            return None;
        }
        let slope = self.times(rise, inverse_modulo(run, p));
        let x = (self.times(slope + a1, slope) + 3 * p - a2 - x1 - x2) % p;
        Some((x, (self.times(x1 + p - x, slope) + 3 * p - y1 - a1 * x % p - a3) % p))
    }

    pub fn multiply(&self, point: Residue, multiplier: u64) -> Residue {
        (0..u64::BITS - multiplier.leading_zeros()).rev().fold(None, |sum, bit| {
            let double = self.add(sum, sum);
            if multiplier >> bit & 1 == 1 { self.add(double, point) } else { double }
        })
    }

    /// One point for each x that has any. The prime must be odd.
    pub fn points(&self) -> impl Iterator<Item = Residue> {
        let ([a1, a2, a3, a4, a6], p) = (self.coefficients, self.prime);
        (0..p).filter_map(move |x| {
            let (linear, cubic) = ((a1 * x + a3) % p, self.times(self.times(x + a2, x) + a4, x) + a6);
            let ordinate = square_root_modulo((linear * linear % p + 4 * cubic) % p, p)?;
            Some(Some((x, self.times(ordinate + p - linear, p.div_ceil(2)))))
        })
    }
}

/// Cipolla's square root modulo an odd prime.
fn square_root_modulo(value: u64, p: u64) -> Option<u64> {
    let is_square = |n: u64| power_modulo(n, p / 2, p) != p - 1;
    if value == 0 || !is_square(value) {
        return (value == 0).then_some(0);
    }
    let (start, gap) = (0..p).map(|t| (t, (t * t + p - value) % p)).find(|&(_, gap)| !is_square(gap))?;
    let times = |(a, b): (u64, u64), (c, d): (u64, u64)| ((a * c % p + b * d % p * gap) % p, (a * d % p + b * c) % p);
    let power = (0..32).rev().fold((1, 0), |power, bit| {
        let square = times(power, power);
        if p.div_ceil(2) >> bit & 1 == 1 { times(square, (start, 1)) } else { square }
    });
    Some(power.0)
}

/// A subgroup, listed in full. The position of a point, read in the mixed radix of the orders that
/// `extend` has returned, gives its coefficients.
pub(crate) struct Subgroup<'a> {
    curve: &'a FiniteCurve,
    points: Vec<Residue>,
    positions: HashMap<Residue, u64>,
}

impl<'a> Subgroup<'a> {
    pub fn new(curve: &'a FiniteCurve) -> Self {
        Self { curve, points: vec![None], positions: HashMap::from([(None, 0)]) }
    }

    pub fn size(&self) -> u64 {
        self.points.len() as u64
    }

    /// Adds a generator. Returns its order modulo the old span, and the position of that multiple.
    pub fn extend(&mut self, generator: Residue) -> (u64, u64) {
        let (old, mut order, mut multiple) = (self.points.len(), 1, generator);
        loop {
            if let Some(&position) = self.positions.get(&multiple) {
                return (order, position);
            }
            for index in 0..old {
                let sum = self.curve.add(self.points[index], multiple);
                self.positions.insert(sum, self.size());
                self.points.push(sum);
            }
            (order, multiple) = (order + 1, self.curve.add(multiple, generator));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    #[test]
    fn reduction_is_a_homomorphism() {
        for (curve, points) in samples::curves_with_points(4, 40) {
            for prime in [2, 3, 5, 101, 4_294_967_291].into_iter().filter(|&p| !curve.discriminant.is_divisible_u(p)) {
                let finite = FiniteCurve::new(&curve, prime);
                let [first, second] = [0, 1].map(|i| finite.reduce(&points[i]));
                let sum = finite.add(finite.multiply(first, 6), finite.multiply(second, 3));
                assert_eq!(sum, finite.reduce(&curve.combine(&points, &[6, 3])));
            }
        }
    }

    #[test]
    fn the_points_span_the_whole_group() {
        let curve = samples::curve([1, -1, 1, -10, -9]);
        for prime in [7u32, 17, 97, 101] {
            let p = i64::from(prime);
            let on_curve = |x: i64, y: i64| (y * (y + x + 1) - (x * x * (x - 1) - 10 * x - 9)) % p == 0;
            let count = 1 + (0..p * p).filter(|n| on_curve(n / p, n % p)).count() as u64;
            let finite = FiniteCurve::new(&curve, prime);
            let mut span = Subgroup::new(&finite);
            let orders: u64 = finite.points().map(|point| span.extend(point).0).product();
            assert_eq!((orders, span.size()), (count, count));
        }
    }
}
