//! The real points: periods and elliptic logarithms for dx/(2y + a₁x + a₃).

use ellog_arb::{Ball, ComplexBall};

use super::{Curve, Point};
use crate::base::error::Obstacle;

/// E(ℝ), at one precision.
pub(crate) struct RealLocus {
    /// The roots e₁, e₂, e₃ of f. The first is the largest real one; if all are real they decrease.
    roots: [ComplexBall; 3],
    two_components: bool,
    precision: u32,
    /// ω, the least real period.
    pub period: Ball,
    /// The area of the period lattice.
    pub area: Ball,
}

impl RealLocus {
    /// The periods come from the arithmetic-geometric mean (Cohen, *A course in computational
    /// algebraic number theory*, Algorithm 7.4.7).
    pub fn new(curve: &Curve, precision: u32) -> Result<Self, Obstacle> {
        let two_components = curve.has_two_components();
        let mut roots = ComplexBall::roots(&curve.cubic(), precision).ok_or(Obstacle::Precision)?;
        if two_components {
            roots.reverse();
        }
        let roots: [ComplexBall; 3] = roots.try_into().map_err(|_| Obstacle::Precision)?;
        let [first, second, third] = &roots;
        let pi = Ball::pi(precision);
        let (period, imaginary_period) = if two_components {
            let whole = (first - third).real.sqrt();
            (&pi / whole.agm(&(first - second).real.sqrt()), &pi / whole.agm(&(second - third).real.sqrt()))
        } else {
            let (distance, along) = ((first - second).abs(), (first - second).real);
            let mean = |side: Ball| distance.sqrt().agm(&side.shifted(-1).sqrt());
            (&pi / mean(&distance + &along), (&pi / mean(&distance - &along)).shifted(-1))
        };
        let area = (&period * imaginary_period).positive().ok_or(Obstacle::Precision)?;
        Ok(Self { roots, two_components, precision, period, area })
    }

    /// The same with periods that are right to 50 bits.
    pub fn accurate(curve: &Curve, budget: &crate::base::budget::Budget) -> Result<Self, Obstacle> {
        budget.with_rising_precision(64, |precision| {
            Some(Self::new(curve, precision)?)
                .filter(|locus| locus.area.accuracy_bits() >= 50)
                .ok_or(Obstacle::Precision)
        })
    }

    /// An upper bound for |e + `shift`| over the roots e of f.
    pub fn root_radius_upper(&self, shift: &rug::Integer) -> Ball {
        let shift = ComplexBall::from_real(Ball::from_integer(shift, self.precision));
        self.roots.iter().fold(Ball::from_i64(0, 2), |radius, root| radius.max(&(root + &shift).abs())).upper()
    }

    /// Re u(P)/ω for the real point with this x and this 2y + a₁x + a₃. Modulo 1 it is a homomorphism.
    ///
    /// For x ≥ e₁, |u| = R_F(x − e₁, x − e₂, x − e₃), with the sign opposite to the ordinate's. That
    /// loses half the digits near a point of order 2, and does not reach the other component. So
    /// it is applied to P + T, for the T = (e, 0) on the same component that is nearest. With the
    /// other roots e′, e″ and K = (e − e′)(e − e″), x(P + T) − e = K/(x − e) and
    /// x(P + T) − e′ = (e − e′)(x − e″)/(x − e). R_F is homogeneous of degree −½, which takes out
    /// √|x − e| = |ordinate|/(2√|(x − e′)(x − e″)|). Re u(T) is ω/2 at e₁ and e₂, and 0 at e₃.
    pub fn period_fraction_at(&self, x: &Ball, ordinate: &Ball) -> Result<Ball, Obstacle> {
        let [first, second, third] = &self.roots;
        let nearest = if !self.two_components || second.real.surely_less(x) {
            0
        } else if !x.surely_less(&first.real) {
            return Err(Obstacle::Precision);
        } else if (x.shifted(1) - &second.real - &third.real).surely_positive() {
            1
        } else {
            2
        };
        let [root, one, other] = [0, 1, 2].map(|step| &self.roots[(nearest + step) % 3]);
        let x = ComplexBall::from_real(x.clone());
        // K and x − e are both negative at e₂, and both positive at the others.
        let sign = if nearest == 1 { -1 } else { 1 };
        let signed = |z: ComplexBall| ComplexBall { real: z.real * sign, imaginary: z.imaginary * sign };
        let product = ComplexBall::from_real((&(root - one) * &(root - other)).real * sign);
        let integral = ComplexBall::carlson_rf(
            &product,
            &signed(&(root - one) * &(&x - other)),
            &signed(&(root - other) * &(&x - one)),
        );
        let factor = ordinate * (&(&x - one) * &(&x - other)).real.abs().rsqrt().shifted(-1) * sign;
        let half_period = Ball::from_i64(i64::from(nearest < 2), 2).shifted(-1);
        (factor * integral.real / &self.period + half_period).finite().ok_or(Obstacle::Precision)
    }

    /// Re u(P)/ω for a rational point.
    pub fn period_fraction(&self, curve: &Curve, point: &Point) -> Result<Ball, Obstacle> {
        let Some((x, y)) = point.coordinates() else { return Ok(Ball::from_i64(0, self.precision)) };
        let [x, ordinate] = [x, &curve.ordinate(x, y)].map(|value| Ball::from_rational(value, self.precision));
        self.period_fraction_at(&x, &ordinate)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{base::budget::Budget, elliptic::curve::samples};

    #[test]
    fn periods_and_logarithms_agree_with_pari() {
        let closure = "(a, P) -> localbitprec(600); my(E = ellinit(a), w = E.omega[1]);
            round(2^150 * [w, E.area, real(ellpointtoz(E, P)) / w])";
        let with_torsion = (samples::curve([0, 0, 0, -25, 0]), [samples::point(-5, 0), samples::point(5, 0)]);
        for (curve, points) in samples::curves_with_points(3, 60).into_iter().chain([with_torsion]) {
            let locus = RealLocus::new(&curve, 300).unwrap();
            for point in samples::combinations(&curve, &points, 1) {
                let values = Budget::default().pari(closure, &[curve.to_pari(), point.to_pari()]).unwrap();
                let [period, area, fraction] = [0, 1, 2].map(|i| {
                    Ball::from_integer(&values.integers().unwrap()[i], 300).widened(&Ball::from_i64(1, 2)).shifted(-150)
                });
                assert!(locus.period.overlaps(&period) && locus.area.overlaps(&area), "{curve:?}");
                let difference = locus.period_fraction(&curve, &point).unwrap() - fraction;
                assert!((&difference - &difference.nearest_integer().unwrap()).abs().upper().to_f64() < 1e-40);
            }
        }
    }
}
