//! The initial bounds that are stated for y² = x³ + ax + b, and need no generators.

use ellog_arb::Ball;
use rug::Integer;

use crate::elliptic::curve::Curve;

fn ball(value: i64) -> Ball {
    Ball::from_i64(value, 64)
}

/// A model y² = x³ + ax + b on which the S-integral points of `curve` stay S-integral.
///
/// If the curve is not one already, X = 36x + 3b₂ gives Y² = X³ − 27c₄X − 54c₆.
pub(crate) fn short_model(curve: &Curve) -> Curve {
    let scaled = [0.into(), 0.into(), 0.into(), curve.c4.clone() * -27, curve.c6.clone() * -54];
    let is_short = curve.a1 == 0 && curve.a2 == 0 && curve.a3 == 0;
    Curve::new(scaled).filter(|_| !is_short).unwrap_or_else(|| curve.clone())
}

/// An upper bound for h(x) over the S-integral points of a short model.
///
/// Hajdu and Herendi, J. Symbolic Comput. 25 (1998), Theorems 1 and 2, as quoted by Pethő, Zimmer,
/// Gebel and Herrmann in their §2. There s counts the infinite place too.
pub(super) fn hajdu_herendi(short: &Curve, primes: &[u64]) -> Ball {
    let discriminant = Ball::from_integer(&short.discriminant, 64).abs() / 16;
    let root = discriminant.sqrt();
    let field_size = &root * 32 / 3 * (discriminant.ln() / 2 + 8).powi(4);
    let coefficient_size = (Ball::from_integer(&short.a4, 64).square() * 16).max(&(root.powi(3) * 256)) * 10_000;
    let Some(&largest) = primes.iter().max() else {
        return ball(10).powi(64) * 5 * &field_size * field_size.ln() * (&field_size + coefficient_size.ln());
    };
    let (places, largest) = (primes.len() as u32 + 1, Ball::from_integer(&largest.into(), 64));
    let from_places = ball(10).powi(38 * places + 49) * 7 * ball(places.into()).powi(20 * places + 15);
    let from_primes = largest.powi(24) * largest.ln().max(&ball(1)).powi(4 * places - 2);
    let last = &field_size * i64::from(20 * places - 19) + coefficient_size.ln() + 1;
    from_places * from_primes * &field_size * field_size.ln().square() * last
}

/// An upper bound for h(x) over the S-integral points of y² = x³ + k.
///
/// Von Känel and Matschke (arXiv 1605.06079) prove h(x) ≤ ½ log|k| + N log N for
/// N = 1728·Π_{p∈S} p²·Π_{p∉S} p^min(2, ord_p k). The last product is at most |k|.
pub(super) fn von_kaenel_matschke(short: &Curve, primes: &[u64]) -> Option<Ball> {
    (short.a4 == 0).then(|| {
        let size = Ball::from_integer(&short.a6, 64).abs();
        let level = primes.iter().fold(&size * 1728, |level, &p| level * &Integer::from(p).square());
        size.ln() / 2 + &level * level.ln()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    #[test]
    fn the_bounds_have_the_values_of_their_formulas() {
        // The values are those of the printed formulas, evaluated in GP.
        let log10 = |bound: Ball| (bound.ln() / ball(10).ln()).to_f64();
        let wiman = samples::curve([0, 0, 0, -172, 505]);
        assert!((log10(hajdu_herendi(&wiman, &[])) - 84.8989528).abs() < 1e-6);
        assert!((log10(hajdu_herendi(&wiman, &[3, 5, 7])) - 306.6929824).abs() < 1e-6);
        let mordell = von_kaenel_matschke(&samples::curve([0, 0, 0, 0, 17]), &[2, 3]).unwrap();
        assert!((log10(mordell) - 7.1664171).abs() < 1e-6);
        assert!(von_kaenel_matschke(&wiman, &[]).is_none());
        let short = short_model(&samples::curve([0, 1, 1, -2, 0]));
        assert_eq!([short.a4, short.a6], [-3024, 46224]);
    }

    /// On small curves the minor terms show. The last has so small a discriminant that 16a² decides k₂.
    #[test]
    fn no_minor_term_is_lost() {
        for [a, b] in [[-1, 1], [2, 0], [-3 * 5234, 2 * 378_661]] {
            let curve = samples::curve([0, 0, 0, a, b]);
            let discriminant = (4 * a.pow(3) + 27 * b * b).abs() as f64;
            let first = 32.0 / 3.0 * discriminant.sqrt() * (8.0 + discriminant.ln() / 2.0).powi(4);
            let second = 1e4 * (16.0 * (a * a) as f64).max(256.0 * discriminant.powf(1.5));
            let integral = 5e64 * first * first.ln() * (first + second.ln());
            let with_two = 7e125 * 2f64.powi(55 + 24) * first * first.ln().powi(2) * (21.0 * first + 1.0 + second.ln());
            for (primes, expected) in [(&[][..], integral), (&[2], with_two)] {
                assert!((hajdu_herendi(&curve, primes).to_f64() / expected - 1.0).abs() < 1e-12, "{a} {b} {primes:?}");
            }
        }
        let (bound, level) = (von_kaenel_matschke(&samples::curve([0, 0, 0, 0, -2]), &[]).unwrap(), 3456f64);
        assert!((bound.to_f64() - 2f64.ln() / 2.0 - level * level.ln()).abs() < 1e-9);
    }

    #[test]
    fn each_of_the_first_three_coefficients_calls_for_another_model() {
        for coefficients in [[1, 0, 0, 2, 3], [0, 1, 0, 2, 3], [0, 0, 1, 2, 3]] {
            let short = short_model(&samples::curve(coefficients));
            assert!(short.a1 == 0 && short.a2 == 0 && short.a3 == 0, "{coefficients:?}");
        }
    }
}
