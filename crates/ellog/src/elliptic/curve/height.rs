//! The canonical height ĥ(P) = lim h(x(2ⁿP))/4ⁿ, as in PARI and Sage.

use ellog_arb::Ball;
use rug::{Integer, ops::Pow};

use super::{Curve, Point};
use crate::base::{budget::Budget, error::Obstacle};

impl Curve {
    /// log A, where A is the larger of the sums of the absolute values of the coefficients of f and g.
    ///
    /// For algebraic points h(x(2P)) ≤ 4h(x(P)) + log A, so ĥ ≤ h(x) + ⅓ log A.
    pub fn log_size(&self) -> Ball {
        let norm = |coefficients: &[Integer]| coefficients.iter().map(|c| c.clone().abs()).sum::<Integer>();
        Ball::from_integer(&norm(&self.cubic()).max(norm(&self.duplication_quartic())), 64).ln()
    }

    /// An upper bound for |ĥ(P) − h(x(P))| on E(ℚ): ⅓ log 8A⁷, as derived at `height`.
    pub fn height_defect_upper(&self) -> Ball {
        (self.log_size() * 7 + 3) / 3
    }

    /// ĥ(P), with an error below 2^−`accuracy`. Nothing is factored, and the model may be any.
    ///
    /// Write x = X/Z in lowest terms, and let G, F be the quartic forms with x(2P) = G/F. Their
    /// resultant is Δ², so Δ²X⁷ and Δ²Z⁷ are combinations of G and F by two cubic forms whose eight
    /// coefficients are minors, at most A⁷ by Hadamard. As gcd(G, F) divides Δ², this gives
    /// |h(2P) − 4h(P)| ≤ log 8A⁷, hence |ĥ(P) − h(2ᴺP)/4ᴺ| ≤ log 8A⁷/(3·4ᴺ). To get h(2ᴺP),
    /// iterate (G, F) in balls without cancelling, and take out each gcd afterwards.
    pub fn height(&self, point: &Point, accuracy: u32, budget: &Budget) -> Result<Ball, Obstacle> {
        let Some((x, _)) = point.coordinates() else { return Ok(Ball::from_i64(0, accuracy + 32)) };
        let defect = self.height_defect_upper();
        let steps = (accuracy + defect.magnitude_bits() as u32 + 3).div_ceil(2);
        let divisors = self.cancellations(x.numer(), x.denom(), steps);
        budget.with_rising_precision(64 + 5 * steps, |precision| {
            let [b2, b4, b6, b8] = [&self.b2, &self.b4, &self.b6, &self.b8].map(|b| Ball::from_integer(b, precision));
            let [mut x, mut z] =
                [x.numer(), x.denom()].map(|n| Ball::from_integer(n, precision).with_precision(precision));
            for _ in 0..steps {
                let (xx, xz, zz) = (x.square(), &x * &z, z.square());
                let (b4_xz, b6_zz) = (&b4 * &xz, &b6 * &zz);
                x = xx.square() - &xz * (&b4_xz + b6_zz.shifted(1)) - &b8 * zz.square();
                z = &xz * (xx.shifted(2) + &b2 * &xz) + zz * (b4_xz.shifted(1) + b6_zz);
            }
            let mut height = x.abs().max(&z.abs()).ln().shifted(-2 * i64::from(steps));
            for (step, divisor) in (1..).zip(&divisors) {
                height = height - Ball::from_integer(divisor, accuracy + 32).ln().shifted(-2 * step);
            }
            let height = height.widened(&defect.shifted(-2 * i64::from(steps)));
            let accurate = height.is_finite() && height.radius().magnitude_bits() <= -i64::from(accuracy);
            accurate.then_some(height).ok_or(Obstacle::Precision)
        })
    }

    /// gcd(G, F) at each of the first `steps` doublings, up to the first that is 1.
    ///
    /// A prime divides it exactly when the point is singular modulo that prime, and the double of
    /// a nonsingular point is nonsingular. So all divide the part of Δ² made of the primes of the
    /// first, and it is enough to know X and Z modulo a multiple of that part.
    fn cancellations(&self, numerator: &Integer, denominator: &Integer, steps: u32) -> Vec<Integer> {
        let double = |x: &Integer, z: &Integer| {
            let (xx, xz, zz) = (x.clone().square(), x.clone() * z, z.clone().square());
            let (b4_xz, b6_zz) = (xz.clone() * &self.b4, zz.clone() * &self.b6);
            let g = xx.clone().square() - (b6_zz.clone() * 2u32 + &b4_xz) * &xz - zz.clone().square() * &self.b8;
            (g, (xx * 4u32 + xz.clone() * &self.b2) * xz + (b4_xz * 2u32 + b6_zz) * zz)
        };
        let resultant = self.discriminant.clone().square();
        let (g, f) = double(&(numerator.clone() % &resultant), &(denominator.clone() % &resultant));
        let first = resultant.clone().gcd(&g).gcd(&f);
        let mut part = first.clone();
        loop {
            let grown = part.clone().square().gcd(&resultant);
            if grown == part {
                break;
            }
            part = grown;
        }
        let mut start = first.pow(steps.min(8)) * &part;
        'attempt: loop {
            let (mut x, mut z, mut modulus) = (numerator.clone() % &start, denominator.clone() % &start, start.clone());
            let mut divisors = Vec::new();
            for _ in 0..steps {
                if !modulus.is_divisible(&part) {
                    start.square_mut();
                    continue 'attempt;
                }
                let (g, f) = double(&x, &z);
                let divisor = part.clone().gcd(&g).gcd(&f);
                if divisor == 1 {
                    break;
                }
                modulus.div_exact_mut(&divisor);
                (x, z) = (g.div_exact(&divisor) % &modulus, f.div_exact(&divisor) % &modulus);
                divisors.push(divisor);
            }
            return divisors;
        }
    }

    /// The matrix G with ĥ(Σ nᵢPᵢ) = nᵀGn.
    pub fn height_pairing(&self, points: &[Point], accuracy: u32, budget: &Budget) -> Result<Vec<Vec<Ball>>, Obstacle> {
        let heights: Vec<Ball> = points.iter().map(|p| self.height(p, accuracy, budget)).collect::<Result<_, _>>()?;
        let mut matrix = vec![heights.clone(); points.len()];
        for i in 0..points.len() {
            for j in 0..i {
                let sum = self.height(&self.add(&points[i], &points[j]), accuracy, budget)?;
                matrix[i][j] = (sum - &heights[i] - &heights[j]).shifted(-1);
                matrix[j][i] = matrix[i][j].clone();
            }
        }
        Ok(matrix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    #[test]
    fn the_defect_is_that_of_hadamards_bound() {
        // f = 4x³ + 68 and g = x⁴ − 136x, so A = 137.
        let defect = samples::curve([0, 0, 0, 0, 17]).height_defect_upper().to_f64();
        assert!((0.0..0.5).contains(&(defect - (8.0 * 137f64.powi(7)).ln() / 3.0)), "{defect}");
    }

    #[test]
    fn a_later_doubling_may_cancel_more_than_the_first() {
        // The Tamagawa numbers are 11, 2, 7, 5 and 3.
        let (budget, curve) = (Budget::default(), samples::curve([1, 1, 1, -125_615, 61_201_397]));
        let height = |n: i64| curve.height(&curve.multiply(&samples::point(7107, 594_946), n), 60, &budget).unwrap();
        assert!((2..12).all(|n| height(n).overlaps(&(height(1) * (n * n)))));
    }

    #[test]
    fn heights_agree_with_pari() {
        let budget = Budget::default();
        let scaled = (samples::curve([0, 0, 0, 0, 17 * 46656]), [samples::point(-72, 648), samples::point(72, 1080)]);
        for (curve, points) in samples::curves_with_points(2, 60).into_iter().chain([scaled]) {
            for point in samples::combinations(&curve, &points, 1) {
                let closure = "(a, P) -> localbitprec(400); round(2^150 * ellheight(ellinit(a), P))";
                let expected = budget.pari(closure, &[curve.to_pari(), point.to_pari()]).unwrap().integer().unwrap();
                let expected = Ball::from_integer(&expected, 200).widened(&Ball::from_i64(1, 2)).shifted(-150);
                for accuracy in [1, 40, 120] {
                    let height = curve.height(&point, accuracy, &budget).unwrap();
                    assert!(height.overlaps(&expected), "{curve:?} {point:?}");
                    assert!(height.radius().to_f64() <= 0.5f64.powi(accuracy as i32));
                }
            }
        }
    }
}
