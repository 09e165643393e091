//! The initial bound from David's theorem on linear forms in elliptic logarithms.
//!
//! S. David, Mém. Soc. Math. France 62 (1995), Théorème 2.1.

use ellog_arb::Ball;
use rug::Integer;

use super::Basis;
use crate::{elliptic::curve::Curve, routes::logarithms::model::AlgebraicPoint};

/// What is known of a wanted point P with ĥ(P) ≥ `start`: |u(P) − u(Q₀)| ≤ `scale`·e^(−ĥ(P)/`slope`).
pub(super) struct Decay<'a> {
    pub start: Ball,
    pub scale: Ball,
    pub slope: u32,
    pub limit: Option<&'a AlgebraicPoint>,
}

fn ball(value: i64) -> Ball {
    Ball::from_i64(value, 64)
}

/// C_k·D^(2k+2)·Π log Vᵢ, with C_k = 2.9·10^(6k+6)·4^(2k²)·(k + 1)^(2k²+9k+12.3).
pub(super) fn constant(degree: u32, log_sizes: &[Ball]) -> Ball {
    let k = log_sizes.len() as u32;
    let power = ball(i64::from(k) + 1).pow(&(ball(i64::from(20 * k * k + 90 * k + 123)) / 10));
    let head = ball(10).powi(6 * k + 5) * 29 * ball(4).powi(2 * k * k) * power * ball(degree.into()).powi(2 * k + 2);
    log_sizes.iter().fold(head, |product, size| product * size)
}

/// h_E = max(1, h(1 : g₂ : g₃), h(j)), where g₂ = c₄/12 and g₃ = c₆/216.
fn curve_height(curve: &Curve) -> Ball {
    let common = Integer::from(216).gcd(&(curve.c4.clone() * 18)).gcd(&curve.c6);
    let j = curve.j_invariant();
    let projective = [Integer::from(216), curve.c4.clone() * 18, curve.c6.clone()].map(|entry| entry / &common);
    let largest = projective.iter().chain([j.numer(), j.denom()]).map(|entry| entry.clone().abs()).max();
    Ball::from_integer(&largest.unwrap_or_default(), 64).ln().max(&ball(1))
}

/// The numbers that go into David's theorem for one linear form.
///
/// Let t kill the torsion, and let m be the number of real components. Take logarithms uᵢ of mPᵢ and
/// u₀ of mQ₀ in [−ω/2, ω/2]. For P = Σ nᵢPᵢ + T of height H, the form L = mt(u(P) − u(Q₀)) is
/// Σ tnᵢuᵢ − tu₀ + n₀ω. Let c ≥ 0 be such that log|L| ≤ c − H/κ and log|L/ω| ≤ c − H/κ. Once
/// H ≥ κc, all coefficients are at most B = t(√(rH/λ) + 2). David's theorem, with his height 3ĥ/2
/// and |uᵢ| ≤ ω, gives L = 0 or
///
/// H/κ − c < C(log B + 1 + log D)(log log B + h_E + 1 + log D)^(k+1).
#[derive(Clone, Debug)]
pub(crate) struct David {
    /// D, the degree of the field of Q₀.
    pub degree: u32,
    /// h_E.
    pub curve_height: Ball,
    /// log Vᵢ for each of the k logarithms: those of the generators, of Q₀ unless it is the origin, and ω.
    pub log_sizes: Vec<Ball>,
    /// C.
    pub constant: Ball,
    /// c.
    pub offset: Ball,
    /// κ.
    pub slope: u32,
    /// λ.
    pub eigenvalue_lower: Ball,
    /// The theorem asks that log B be at least this.
    pub least_log: Ball,
    rank: i64,
    torsion_exponent: i64,
    /// The inequality says nothing of points up to this height.
    exempt_height: Ball,
}

impl David {
    /// L = 0 means that P − Q₀ is torsion, and then ĥ(P) = ĥ(Q₀) ≤ h(x(Q₀)) + ⅓ log A.
    pub(super) fn new(basis: &Basis, decay: &Decay) -> Self {
        let Basis { curve, locus, pairing, eigenvalue_lower, torsion_exponent } = basis;
        let (components, torsion_exponent) = (1 + i64::from(curve.has_two_components()), i64::from(*torsion_exponent));
        let degree = decay.limit.map_or(1, |limit| limit.degree_upper.max(1));
        let limit_height = decay.limit.map(|limit| &limit.height_upper + curve.log_size() / 3);
        let curve_height = curve_height(curve);
        let least_size = curve_height.max(&(Ball::pi(64) * 3 * locus.period.square() / &locus.area));
        let heights = (0..pairing.len()).map(|i| pairing[i][i].clone()).chain(limit_height.clone()).chain([ball(0)]);
        let log_sizes: Vec<Ball> = heights.map(|h| (h * (3 * components * components) / 2).max(&least_size)).collect();
        let least_log = (ball(1).exp() * &curve_height).max(&ball(log_sizes.len() as i64 + 2));
        let log_scale = (&decay.scale * (components * torsion_exponent)).ln();
        Self {
            degree,
            constant: constant(degree, &log_sizes),
            least_log: log_sizes.iter().fold(least_log, |least, size| least.max(size)),
            curve_height,
            log_sizes,
            offset: (log_scale + locus.period.ln().abs()).max(&ball(0)),
            slope: decay.slope,
            eigenvalue_lower: eigenvalue_lower.clone(),
            rank: pairing.len() as i64,
            torsion_exponent,
            exempt_height: decay.start.max(&limit_height.unwrap_or(ball(0))),
        }
    }

    /// κ times the sum of c and the right side of the inequality, at this H.
    fn allowed(&self, height: &Ball) -> Ball {
        let coefficients = ((height * self.rank / &self.eigenvalue_lower).sqrt() + 2) * self.torsion_exponent;
        let (log, log_degree) = (coefficients.ln().max(&self.least_log), ball(self.degree.into()).ln() + 1);
        let power = (log.ln() + &self.curve_height + &log_degree).powi(self.log_sizes.len() as u32 + 1);
        (&self.constant * (log + log_degree) * power + &self.offset) * i64::from(self.slope)
    }

    /// An upper bound for ĥ(P).
    ///
    /// With log B ≥ k + 2, the logarithm of the right side grows at most half as fast as log H, while
    /// the left side over H increases. So if the inequality fails at one H, it fails at all larger.
    pub(super) fn height_upper(&self) -> Option<Ball> {
        let mut height = self.constant.clone();
        for _ in 0..100 {
            let next = self.allowed(&height);
            if next.surely_less(&height) {
                return Some(height.max(&self.exempt_height));
            }
            height = (next * 101 / 100).upper();
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    /// Stroeker and de Weger, Math. Comp. 68 (1999).
    #[test]
    fn the_constant_is_the_published_one() {
        let table: [(u32, &[f64], f64); 4] = [
            (1, &[11.6136; 2], 4.8146e43),
            (1, &[42.6087, 11.6136, 11.6136], 3.6054e73),
            (2, &[21.3085; 5], 2.0709e160),
            (3, &[15.1250; 6], 2.7903e216),
        ];
        for (degree, sizes, published) in table {
            let sizes: Vec<Ball> = sizes.iter().map(|&size| Ball::from_f64(size, 64)).collect();
            assert!((constant(degree, &sizes).to_f64() / published - 1.0).abs() < 1e-4);
        }
    }

    #[test]
    fn the_bound_is_where_the_two_estimates_cross() {
        // y² + y = x³ − x has two components, h_E = log 110592 and a generator of height 0.0511.
        let curve = samples::curve([0, 0, 1, -1, 0]);
        let locus = crate::elliptic::curve::RealLocus::new(&curve, 64).unwrap();
        let (height, curve_height) = (0.0511, 110_592f64.ln());
        let pairing = [vec![Ball::from_f64(height, 64)]];
        let eigenvalue_lower = pairing[0][0].clone();
        let basis = Basis { curve: &curve, locus: &locus, pairing: &pairing, eigenvalue_lower, torsion_exponent: 1 };
        let decay = Decay { start: ball(0), scale: ball(2), slope: 2, limit: None };
        let bound = David::new(&basis, &decay).height_upper().unwrap().to_f64();
        let log = (bound / height).ln() / 2.0;
        let crossing = 2.0 * 4.8146e43 * (log + 1.0) * (log.ln() + curve_height + 1.0).powi(3);
        assert!((1.0..1.02).contains(&(bound / crossing)), "{bound} {crossing}");
    }

    #[test]
    fn a_limit_point_brings_its_degree_its_logarithm_and_its_height() {
        let curve = samples::curve([0, 0, 1, -1, 0]);
        let locus = crate::elliptic::curve::RealLocus::new(&curve, 64).unwrap();
        let (pairing, curve_height) = ([vec![ball(9)]], 110_592f64.ln());
        let basis =
            Basis { curve: &curve, locus: &locus, pairing: &pairing, eigenvalue_lower: ball(9), torsion_exponent: 5 };
        let limit = AlgebraicPoint { degree_upper: 3, height_upper: ball(20), enclose: std::sync::Arc::new(|_| None) };
        let decay = Decay { start: ball(0), scale: ball(1000), slope: 4, limit: Some(&limit) };
        let david = David::new(&basis, &decay);
        assert!((david.offset.to_f64() - (2.0 * 5.0 * 1000.0 * 2.993_458_6f64).ln()).abs() < 1e-6);
        // There are two components, so each point is doubled, and its height in David's sense is 6ĥ. A is 9.
        let sizes = 6.0 * 9.0 * 6.0 * (20.0 + 9f64.ln() / 3.0) * curve_height;
        let constant = 2.9e24 * 4f64.powi(18) * 4f64.powf(57.3) * 3f64.powi(8) * sizes;
        let bound = david.height_upper().unwrap().to_f64();
        let (log, log_degree) =
            ((5.0 * (bound / 9.0).sqrt()).ln().max(6.0 * (20.0 + 9f64.ln() / 3.0)), 1.0 + 3f64.ln());
        let crossing = 4.0 * constant * (log + log_degree) * (log.ln() + curve_height + log_degree).powi(4);
        assert!((1.0..1.02).contains(&(bound / crossing)), "{bound} {crossing}");
    }

    #[test]
    fn the_height_of_a_curve_takes_the_larger_part() {
        // j = 110592/37 on the first. On the second j = 0, g₂ = 0 and g₃ = −68.
        for (coefficients, largest) in [([0, 0, 1, -1, 0], 110_592), ([0, 0, 0, 0, 17], 68)] {
            assert!(curve_height(&samples::curve(coefficients)).overlaps(&ball(largest).ln()));
        }
    }

    /// The curves are chosen so that each entry of each maximum is the largest somewhere.
    #[test]
    fn every_input_is_as_the_theorem_asks() {
        let is_near = |ball: &Ball, value: f64| (ball.to_f64() - value).abs() <= 1e-9 * value.abs();
        for (coefficients, largest, rank, height) in [
            ([0, 0, 1, 0, 0], 1.0, 40, 0.5),
            ([0, 0, 0, -1_000_003, 0], 4_000_012.0, 2, 90.0),
            ([0, 0, 0, 0, 10i64.pow(12)], 4e12, 1, 0.5),
            ([0, 999, 0, -1000, 0], 256.0 * 1_001_001f64.powi(3) / 64.0, 3, 0.5),
        ] {
            let curve = samples::curve(coefficients);
            let locus = crate::elliptic::curve::RealLocus::new(&curve, 128).unwrap();
            let pairing = vec![vec![Ball::from_f64(height, 64); rank]; rank];
            let basis = Basis {
                curve: &curve,
                locus: &locus,
                pairing: &pairing,
                eigenvalue_lower: ball(3),
                torsion_exponent: 6,
            };
            let david = David::new(&basis, &Decay { start: ball(77), scale: ball(5), slope: 2, limit: None });
            let (period, components) = (locus.period.to_f64(), 1.0 + f64::from(curve.has_two_components()));
            let curve_height = f64::ln(largest).max(1.0);
            let least_size = curve_height.max(3.0 * std::f64::consts::PI * period.powi(2) / locus.area.to_f64());
            let size = least_size.max(1.5 * components * components * height);
            let least_log = size.max(std::f64::consts::E * curve_height).max(rank as f64 + 3.0);
            let offset = (5.0 * components * 6.0).ln() + period.ln().abs();
            assert!(is_near(&david.curve_height, curve_height), "{coefficients:?}");
            assert!(is_near(&david.log_sizes[0], size) && is_near(&david.log_sizes[rank], least_size));
            assert!(is_near(&david.least_log, least_log) && is_near(&david.offset, offset), "{coefficients:?}");

            // Without the vast constant, the small terms show.
            let bare = David { constant: ball(1).shifted(-1000), least_log: ball(1), ..david.clone() };
            assert!(is_near(&bare.height_upper().unwrap(), 77.0));
            let log = (6.0 * ((rank as f64 * 1000.0 / 3.0).sqrt() + 2.0)).ln();
            let allowed = 2.0 * ((log + 1.0) * (log.ln() + curve_height + 1.0).powi(rank as i32 + 2) + offset);
            assert!(is_near(&David { constant: ball(1), ..bare }.allowed(&ball(1000)), allowed), "{coefficients:?}");
        }
    }
}
