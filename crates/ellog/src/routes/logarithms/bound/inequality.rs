//! The canonical height against the size of x and of its denominator.

use ellog_arb::Ball;
use rug::Integer;

use crate::{
    base::error::Obstacle,
    elliptic::curve::{Change, Curve, RealLocus},
};

/// Every rational point with x = a/d² has ĥ(P) ≤ log max(|x − `centre`|, R) + 2 log d + μ.
///
/// Move the centre to 0, and let Φ(x) = max(|g|, R|f|)/max(|x|, R)⁴ and N(P) = max(|a|, Rd²). Since
/// x(2P) = g/f, and cancelling only lowers N, log N(2P) ≤ 4 log N(P) + log Φ(x). Also log N differs
/// from h(x) by a bounded amount. So ĥ ≤ log N + Σ 4⁻ⁿ⁻¹ log sup Φ, and μ = ⅓ log sup Φ over E(ℝ).
#[derive(Clone, Debug)]
pub(crate) struct HeightInequality {
    /// An integer near the mean of the roots of f.
    pub centre: Integer,
    /// R, exact and at least the distance from the centre to every root.
    pub radius: Ball,
    /// An upper bound for μ.
    pub excess: Ball,
}

/// An interval of s = x/R in [−1, 1], or of s = R/x in [0, 1], on which Φ ≤ `upper`.
struct Piece {
    chart: usize,
    middle: f64,
    half_width: f64,
    upper: Ball,
    /// Φ at the middle, if that is on the curve.
    sample: f64,
}

impl HeightInequality {
    /// More `bisections` give a smaller μ.
    pub fn new(curve: &Curve, locus: &RealLocus, bisections: usize) -> Result<Self, Obstacle> {
        let centre = -(curve.b2.clone() / 12u32);
        let moved =
            Change::new(curve, [1.into(), centre.clone(), 0.into(), 0.into()]).ok_or(Obstacle::Precision)?.image;
        // A short R is the same on every machine.
        let radius = locus.root_radius_upper(&-centre.clone()).with_precision(12).upper().with_precision(64);
        let scaled = |coefficients: &[Integer]| {
            let weights = (0..coefficients.len() as u32).rev();
            let mut scaled: Vec<Ball> =
                coefficients.iter().zip(weights).map(|(c, k)| Ball::from_integer(c, 64) / radius.powi(k)).collect();
            scaled.resize(5, Ball::from_i64(0, 64));
            scaled
        };
        let near = [scaled(&moved.duplication_quartic()), scaled(&moved.cubic())];
        let charts = [near.clone(), near.map(|polynomial| polynomial.into_iter().rev().collect())];
        let piece = |chart: usize, middle: f64, half_width: f64| {
            let [(g, g_spread), (f, f_spread)] = charts[chart].each_ref().map(|p| around(p, middle, half_width));
            (!(&f + &f_spread).surely_negative()).then(|| Piece {
                chart,
                middle,
                half_width,
                sample: if f.to_f64() < 0.0 { 0.0 } else { g.to_f64().abs().max(f.to_f64()) },
                upper: (g.abs() + g_spread).max(&(f + f_spread)).upper(),
            })
        };
        // No real point has x < −R.
        let mut pieces: Vec<Piece> =
            [(0, -0.5), (0, 0.5), (1, 0.5)].iter().flat_map(|&(c, m)| piece(c, m, 0.5)).collect();
        for _ in 0..bisections {
            pieces.sort_by(|a, b| a.upper.to_f64().total_cmp(&b.upper.to_f64()));
            let attained = pieces.iter().map(|piece| piece.sample).fold(1.0, f64::max);
            let Some(worst) = pieces.pop_if(|worst| worst.upper.to_f64() > 1.01 * attained && worst.half_width > 1e-9)
            else {
                break;
            };
            let quarter = worst.half_width / 2.0;
            pieces.extend([-quarter, quarter].iter().flat_map(|step| piece(worst.chart, worst.middle + step, quarter)));
        }
        let supremum = pieces.iter().fold(Ball::from_i64(1, 64), |supremum, piece| supremum.max(&piece.upper));
        Ok(Self { centre, radius, excess: (supremum.ln() / 3).upper().finite().ok_or(Obstacle::Precision)? })
    }

    /// An upper bound for ĥ(P) − 2 log d, if no logarithm of P is smaller than `gap`.
    ///
    /// For x > R the cubic f is at least 4(x − R)³ from there on, and integrating gives a logarithm
    /// with |u| ≤ (x − R)^(−½). So x ≤ R + gap⁻², and x ≥ −R on all of E(ℝ).
    pub fn height_upper(&self, gap: &Ball) -> Ball {
        (gap.square().recip() + &self.radius).ln() + &self.excess
    }
}

/// The value of a polynomial at `middle`, and a bound for its change within `half_width` of there.
fn around(polynomial: &[Ball], middle: f64, half_width: f64) -> (Ball, Ball) {
    let [middle, half_width] = [middle, half_width].map(|value| Ball::from_f64(value, 64));
    let mut taylor = polynomial.to_vec();
    for done in 0..taylor.len() {
        (done..taylor.len() - 1).rev().for_each(|k| taylor[k] = &taylor[k] + &taylor[k + 1] * &middle);
    }
    let spread = taylor[1..].iter().rev().fold(Ball::from_i64(0, 64), |sum, term| (sum + term.abs()) * &half_width);
    (taylor.swap_remove(0), spread)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{base::budget::Budget, elliptic::curve::samples};

    #[test]
    fn both_inequalities_hold_on_rational_points_and_are_nearly_attained() {
        let (budget, mut least_slack) = (Budget::default(), [f64::MAX; 2]);
        for (index, (curve, points)) in samples::curves_with_points(8, 120).into_iter().enumerate() {
            let locus = RealLocus::new(&curve, 300).unwrap();
            let inequality = HeightInequality::new(&curve, &locus, [0, 100][index % 2]).unwrap();
            for point in samples::combinations(&curve, &points, 3) {
                let x = point.coordinates().unwrap().0;
                let rest = curve.height(&point, 30, &budget).unwrap() - Ball::from_integer(x.denom(), 64).ln();
                let size = (Ball::from_rational(x, 64) - &inequality.centre).abs().max(&inequality.radius).ln();
                let fraction = locus.period_fraction(&curve, &point).unwrap();
                let gap = (&fraction - &fraction.nearest_integer().unwrap()).abs() * &locus.period;
                let bounds = [Some(size + &inequality.excess), gap.positive().map(|gap| inequality.height_upper(&gap))];
                for (least, bound) in least_slack.iter_mut().zip(bounds) {
                    *least = bound.map_or(*least, |bound| least.min((bound - &rest).to_f64()));
                }
            }
        }
        assert!(least_slack.iter().all(|slack| (0.0..0.25).contains(slack)), "{least_slack:?}");
    }

    #[test]
    fn the_excess_covers_the_whole_real_curve_after_any_number_of_bisections() {
        for (index, (curve, _)) in samples::curves_with_points(12, 200).into_iter().enumerate() {
            let locus = RealLocus::new(&curve, 300).unwrap();
            let HeightInequality { centre, radius, excess } =
                HeightInequality::new(&curve, &locus, [0, 3, 20, 200][index % 4]).unwrap();
            assert!(locus.root_radius_upper(&-centre.clone()).surely_at_most(&radius));
            let moved = Change::new(&curve, [1.into(), centre, 0.into(), 0.into()]).unwrap().image;
            let at = |polynomial: &[Integer], x: f64| polynomial.iter().rev().fold(0.0, |sum, c| sum * x + c.to_f64());
            let (radius, cubic, quartic) = (radius.to_f64(), moved.cubic(), moved.duplication_quartic());
            let near = (-500..=500).map(|step| radius * f64::from(step) / 500.0);
            for x in near.chain((1..500).map(|step| radius * 500.0 / f64::from(step))).filter(|&x| at(&cubic, x) >= 0.0)
            {
                let ratio = at(&quartic, x).abs().max(radius * at(&cubic, x)) / x.abs().max(radius).powi(4);
                assert!(ratio.ln() / 3.0 <= excess.to_f64() + 1e-12, "{curve:?} at {x}");
            }
        }
    }

    #[test]
    fn the_spread_is_that_of_the_taylor_series() {
        // At 2 + t, the polynomial 5 − 9x + x³ is −5 + 3t + 6t² + t³.
        let (value, spread) = around(&[5, -9, 0, 1].map(|c| Ball::from_i64(c, 64)), 2.0, 0.5);
        assert_eq!((value.to_f64(), spread.to_f64()), (-5.0, 1.5 + 1.5 + 0.125));
    }
}
