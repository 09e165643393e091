//! The logarithm of the formal group of Y² = X³ + A₁X² + A₂X + A₃ over ℤ_p, to many digits.
//!
//! A power series is cheap to sum at a number with few digits. So a point is split into a sum of points with short
//! parameters, each about seven times as deep as the last, and their logarithms are added. This is the bit-burst
//! method for the real exponential, on an elliptic curve. How the pieces are chosen decides only the speed.

use rug::{Integer, ops::Pow};

use super::valuation;
use crate::base::{budget::Budget, error::Obstacle};

/// Each makes the next piece deeper by twice the depth of this one, and this one's series dearer. It is set by trial.
const ITERATIONS: u32 = 2;

/// A point by τ = −X/Y and w = −1/Y, for which w = τ³ + A₁τ²w + A₂τw² + A₃w³. Its depth is ord τ.
struct FormalPoint {
    tau: Integer,
    w: Integer,
}

/// The points of at least a given depth.
pub(super) struct FormalGroup<'a> {
    prime: &'a Integer,
    coefficients: &'a [Integer; 3],
    /// The gₖ of `series`, times the common denominator `series[0]`.
    series: Vec<Integer>,
    /// The digits wanted of a logarithm, before it is multiplied by that denominator.
    wanted: u32,
    /// Precisions e with pᵉ, from 2 digits up to the working precision. Each is less than twice the last.
    ladder: Vec<(u32, Integer)>,
}

impl<'a> FormalGroup<'a> {
    /// `depth` is at least 1, and at least 2 if the prime is 2.
    pub fn new(prime: &'a Integer, coefficients: &'a [Integer; 3], depth: u32, wanted: u32) -> Self {
        assert!(depth > u32::from(*prime == 2), "the square roots need this depth");
        let series = series(coefficients, last_term(depth, wanted));
        let digits = (wanted + valuation(&series[0], prime, u32::MAX)).max(2);
        let precisions = std::iter::successors(Some(digits), |&digits| (digits > 2).then_some(digits / 2 + 1));
        let mut ladder: Vec<_> = precisions.map(|digits| (digits, prime.clone().pow(digits))).collect();
        ladder.reverse();
        Self { prime, coefficients, series, wanted, ladder }
    }

    /// What each logarithm is multiplied by, to make it an integer.
    pub fn denominator(&self) -> &Integer {
        &self.series[0]
    }

    /// The precision of the coordinates that `logarithm` takes, and of its result.
    pub fn digits(&self) -> u32 {
        self.ladder[self.ladder.len() - 1].0
    }

    fn modulus(&self) -> &Integer {
        &self.ladder[self.ladder.len() - 1].1
    }

    fn times(&self, first: &Integer, second: &Integer) -> Integer {
        Integer::from(first * second) % self.modulus()
    }

    /// `denominator` times the logarithm of (x/z², y/z³), where x and y are units and ord z is at least the depth.
    pub fn logarithm(&self, [x, y, z]: [&Integer; 3], budget: &Budget) -> Result<Integer, Obstacle> {
        let ratio = -self.times(z, &self.inverse(y)?);
        let mut rest = FormalPoint { tau: self.times(x, &ratio), w: self.times(&self.times(z, z), &ratio) };
        let mut sum = Integer::new();
        loop {
            budget.check()?;
            let depth = valuation(&rest.tau, self.prime, self.digits());
            let terms = last_term(depth, self.wanted) as usize + 1;
            if terms == 1 {
                // The logarithm is then τF(q), and F(q) − 1 has valuation at least 2·depth.
                return Ok((sum + rest.tau * self.denominator()) % self.modulus());
            }
            let (piece, q) = self.piece(&rest, depth)?;
            sum += self.times(&piece.tau, &self.cubic(&q)) * self.evaluate(&self.series[..terms], q);
            rest = self.add(&rest, &FormalPoint { tau: -piece.tau, w: -piece.w })?;
        }
    }

    /// A point close to `point`, of the same depth, and its q = 1/X, which has few digits.
    ///
    /// On the curve q = τ²F(q) and w = τq, where F is `cubic`. So iterating from τ² gains 2·depth digits of
    /// q each time. With q = a·p^(2·depth), the piece has τ = a·p^depth/√(aF(q)). A piece that takes off a
    /// third of all digits is the last.
    fn piece(&self, point: &FormalPoint, depth: u32) -> Result<(FormalPoint, Integer), Obstacle> {
        let for_last_piece = (self.wanted / 3 + 2).saturating_sub(depth);
        // Three digits of a show that it is a square, also at 2.
        let digits = ((2 * ITERATIONS + 2) * depth).min(for_last_piece).max(3);
        let (power, modulus) = (self.prime.clone().pow(depth), self.prime.clone().pow(digits));
        let unit = Integer::from(point.tau.div_exact_ref(&power)) % &modulus;
        let (unit_square, power_square) = (unit.clone().square() % &modulus, power.clone().square());
        let mut a = unit_square.clone();
        for _ in 0..ITERATIONS {
            a = self.cubic(&(a * &power_square % &modulus)) % &modulus * &unit_square % &modulus;
        }
        let q = power_square * &a;
        let start = unit.invert(&self.ladder[0].1).map_err(|_| Obstacle::Precision)?;
        // At 2 the root of a residue lacks its last digit, which the factor `power` makes up for.
        let tau = self.times(&self.inverse_root(&self.times(&self.cubic(&q), &a), start), &(power * a));
        Ok((FormalPoint { w: self.times(&tau, &q), tau }, q))
    }

    /// F(q) = 1 + A₁q + A₂q² + A₃q³.
    fn cubic(&self, q: &Integer) -> Integer {
        self.coefficients.iter().rev().fold(Integer::new(), |sum, a| (sum + a) * q % self.modulus()) + 1u32
    }

    /// The sum of two points, without loss of digits.
    ///
    /// Subtracting the equations of the two gives the slope λ of their line w = λτ + ν as a quotient whose
    /// denominator is a unit. On that line the equation is a cubic in τ, whose roots add up to
    /// −ν(A₁ + 2A₂λ + 3A₃λ²)/(1 + A₁λ + A₂λ² + A₃λ³). The sum is minus the third point.
    fn add(&self, first: &FormalPoint, second: &FormalPoint) -> Result<FormalPoint, Obstacle> {
        let [a1, a2, a3] = self.coefficients;
        let (tau_sum, w_sum) = (Integer::from(&first.tau + &second.tau), Integer::from(&first.w + &second.w));
        let (first_square, w_square) = (first.tau.clone().square(), second.w.clone().square());
        let rise = (second.w.clone() * a1 + &second.tau) * &tau_sum + &first_square + w_square.clone() * a2;
        let w_factor = first.tau.clone() * a2 + first.w.clone() * a3;
        let run = 1u32 - first_square * a1 - w_factor * w_sum - w_square * a3;
        let slope = self.times(&(rise % self.modulus()), &self.inverse(&run)?);
        let intercept = &first.w - self.times(&slope, &first.tau);

        let slope_square = self.times(&slope, &slope);
        let leading = (slope.clone() * a3 + a2) * &slope_square + slope.clone() * a1 + 1u32;
        let derivative = slope_square * a3 * 3u32 + slope.clone() * a2 * 2u32 + a1;
        let tau = tau_sum + self.times(&self.times(&intercept, &derivative), &self.inverse(&leading)?);
        Ok(FormalPoint { w: self.times(&slope, &tau) - intercept, tau })
    }

    /// Newton's step r ↦ r(2 − ar) doubles the digits.
    fn inverse(&self, unit: &Integer) -> Result<Integer, Obstacle> {
        let residues = self.residues(unit);
        let mut inverse = residues[0].clone().invert(&self.ladder[0].1).map_err(|_| Obstacle::Precision)?;
        for (residue, (_, modulus)) in residues.into_iter().zip(&self.ladder).skip(1) {
            let error = (1u32 - residue * &inverse) % modulus;
            inverse = (error * &inverse + inverse) % modulus;
        }
        Ok(inverse)
    }

    /// The root ρ of 1/`square`, a unit, of which `root` has the first two digits.
    ///
    /// Newton's step r ↦ r + r(1 − ar²)/2 takes ρ(1 + ε) to ρ(1 − 3ε²/2 − ε³/2), so e places to 2e − 1. At 2 the
    /// halving needs a place more of the error, so there nothing is reduced before it.
    fn inverse_root(&self, square: &Integer, mut root: Integer) -> Integer {
        for (residue, (_, modulus)) in self.residues(square).iter().zip(&self.ladder).skip(1) {
            let mut error = 1u32 - root.clone().square() * if modulus.is_even() { square } else { residue };
            if modulus.is_odd() {
                error %= modulus;
            }
            if error.is_odd() {
                error += modulus;
            }
            root = ((error >> 1u32) * &root + root) % modulus;
        }
        root
    }

    /// `value` modulo each rung of the ladder.
    fn residues(&self, value: &Integer) -> Vec<Integer> {
        let mut residues: Vec<Integer> = Vec::new();
        for (_, modulus) in self.ladder.iter().rev() {
            residues.push(Integer::from(residues.last().unwrap_or(value) % modulus));
        }
        residues.reverse();
        residues
    }

    /// Σ cₖqᵏ, by joining neighbours, so that the factors of each product have about the same size.
    fn evaluate(&self, coefficients: &[Integer], mut q: Integer) -> Integer {
        let join = |level: &[Integer], q: &Integer| -> Vec<Integer> {
            let pair = |pair: &[Integer]| match pair {
                [low, high] => Integer::from(low + high * q) % self.modulus(),
                single => single[0].clone(),
            };
            level.chunks(2).map(pair).collect()
        };
        let mut level = join(coefficients, &q);
        while level.len() > 1 {
            q = self.times(&q, &q);
            level = join(&level, &q);
        }
        level.swap_remove(0)
    }
}

/// The last k whose term can matter modulo p^`digits`, at a point of this depth.
///
/// Term k has valuation at least (2k + 1)·depth − log₂(2k + 1), which grows with k.
fn last_term(depth: u32, digits: u32) -> u32 {
    let vanishes = |k: u32| u64::from(2 * k + 1) * u64::from(depth) >= u64::from(digits + (2 * k + 1).ilog2());
    (0..).find(|k| vanishes(k + 1)).expect("the depth is positive")
}

/// g₀, …, g_last, times a common denominator.
///
/// The logarithm is u = ∫ dX/2Y = −(Y/X²)·Σ gₖX⁻ᵏ = τF(q)·Σ gₖqᵏ. Differentiating gives g₀ = 1 and
/// (2k + 1)gₖ = −Σ Aⱼ(2k + 1 − j)gₖ₋ⱼ. With t² = q, the sum is the integral of an integral power series in t,
/// divided by t and by another such series, so lcm(1, 3, …, 2k + 1) clears the denominator of gₖ (at 2, the
/// recurrence shows it). So ord gₖ ≥ −log_p(2k + 1), and ord u = ord τ.
fn series(coefficients: &[Integer; 3], last: u32) -> Vec<Integer> {
    let mut series = vec![(1..=last).fold(Integer::from(1), |common, k| common.lcm_u(2 * k + 1))];
    for k in 1..=last {
        let mut sum = Integer::new();
        for ((j, a), g) in (1..).zip(coefficients).zip(series.iter().rev()) {
            sum -= g * &(a.clone() * (2 * k + 1 - j));
        }
        series.push(sum.div_exact_u(2 * k + 1));
    }
    series
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;

    /// −(Y/X²)·Σ gₖX⁻ᵏ in rational numbers, with far more terms than are needed.
    fn plain_logarithm(coefficients: &[Integer; 3], [x, y, z]: &[Integer; 3], terms: u32) -> Rational {
        let variable = Rational::from((z.clone().square(), x));
        let series = series(coefficients, terms);
        let sum = series.iter().rev().fold(Rational::new(), |sum, g| sum * &variable + g) / &series[0];
        -sum * y * z / x.clone().square()
    }

    #[test]
    fn the_logarithm_is_the_sum_of_its_series() {
        let mut random = fastrand::Rng::with_seed(16);
        for trial in 0..600 {
            let prime = Integer::from([2, 3, 5, 7, 101][trial % 5]);
            let (depth, wanted) = (random.u32(1..4) + u32::from(prime == 2), random.u32(4..150));
            let coefficients = [(); 3].map(|()| Integer::from(random.i32(-50..50)));
            let group = FormalGroup::new(&prime, &coefficients, depth, wanted);

            // A point (1/z², y/z³), whose ordinate is checked to more digits than are used.
            let z = prime.clone().pow(depth) * random.u64(1..);
            let finer = FormalGroup::new(&prime, &coefficients, depth, group.digits() + 8);
            let square = finer.cubic(&z.clone().square());
            let y: Integer = finer.inverse_root(&square, 1.into()) * &square * if random.bool() { 1 } else { -1 };
            assert!((y.clone().square() - square).is_divisible(&prime.clone().pow(group.digits() + 4)));

            let point = [Integer::from(1), y, z];
            let found = group.logarithm(point.each_ref(), &Budget::default()).unwrap();
            let difference = plain_logarithm(&coefficients, &point, wanted) * group.denominator() - found;
            assert!(difference.numer().is_divisible(group.modulus()), "trial {trial}");
        }
    }
}
