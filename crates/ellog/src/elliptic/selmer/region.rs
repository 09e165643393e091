//! Where the leading terms of a reduced quartic lie.
//!
//! Let F be a real quartic with I = c₄ and J = 2c₆ that takes a positive value, and let N = (H − 4b₂F)/48, so that
//! x = N/F. For each root e of f, N − eF is the square of a quadratic form q_e over ℂ of discriminant f′(e). The
//! three are orthogonal for the discriminant. (These are identities of covariants, and hold for 4Y(X³ + AXY² + BY³),
//! where q_e = X² − 2eXY − (A + 2e²)Y².) By Hermite, a definite form of discriminant −D has a value of square at most
//! D/3 at some primitive integer vector. The region holds (a, h) = (F, N) at that vector.

use std::ops::RangeInclusive;

use ellog_arb::{Ball, ComplexBall};

use crate::{base::error::Obstacle, elliptic::curve::Curve};

/// Slopes and offsets are integers in units of 2 to the minus this.
const FRACTION_BITS: u32 = 40;
/// With |a| and the slopes below 2 to these powers, no product overflows. Larger regions are out of reach anyway.
const LEADING_BITS: u32 = 36;
const SLOPE_BITS: u32 = 40;
/// The parabola is replaced by this many tangents, less one.
const TANGENT_STEPS: i64 = 8;

/// The line h = `slope`·a + `offset`.
#[derive(Clone, Copy)]
struct Line {
    slope: i128,
    offset: i128,
}

/// The (a, h) above all of `floors` and below all of `ceilings`, with a in a range. Neither list is empty.
pub(super) struct Polygon {
    pub leading: RangeInclusive<i64>,
    floors: Vec<Line>,
    ceilings: Vec<Line>,
}

/// A slope and an offset.
type Side = [Ball; 2];

impl Polygon {
    /// A polygon that holds the true one. `None` if it is too large for machine integers.
    fn new([least, greatest]: [Ball; 2], floors: &[Side], ceilings: &[Side]) -> Option<Self> {
        let leading = least.floor_lower()?.to_i64()?..=greatest.ceil_upper()?.to_i64()?;
        let reach = leading.start().unsigned_abs().max(leading.end().unsigned_abs());
        // The offset takes up the rounding of the slope, at the largest |a|.
        let line = |[slope, offset]: &Side, direction: i64| {
            let scaled = slope.shifted(FRACTION_BITS.into());
            let rounded =
                scaled.nearest_integer().filter(|slope| slope.significant_bits() < SLOPE_BITS + FRACTION_BITS)?;
            let outward = offset.shifted(FRACTION_BITS.into()) * direction + (scaled - &rounded).abs() * reach as i64;
            let outward = outward.ceil_upper().filter(|offset| offset.significant_bits() < 62 + FRACTION_BITS)?;
            Some(Line { slope: rounded.to_i128()?, offset: outward.to_i128()? * i128::from(direction) })
        };
        // A side that is left out only enlarges the polygon.
        let floors: Vec<Line> = floors.iter().filter_map(|side| line(side, -1)).collect();
        let ceilings: Vec<Line> = ceilings.iter().filter_map(|side| line(side, 1)).collect();
        let polygon = Self { leading, floors, ceilings };
        (reach >> LEADING_BITS == 0 && !polygon.floors.is_empty() && !polygon.ceilings.is_empty()).then_some(polygon)
    }

    /// The h that go with this a. `None` if they are beyond machine integers.
    pub fn numerators(&self, leading: i64) -> Option<RangeInclusive<i64>> {
        let value = |line: &Line| (line.slope * i128::from(leading) + line.offset) >> FRACTION_BITS;
        let (first, last) = (self.floors.iter().map(value).max()?, self.ceilings.iter().map(value).min()?);
        Some(first.try_into().ok()?..=last.try_into().ok()?)
    }
}

/// Polygons that hold a pair (a, h) of every real quartic that takes a positive value, as the module says.
pub(super) fn polygons(curve: &Curve) -> Result<Vec<Polygon>, Obstacle> {
    // Enough to tell the closest roots apart, and to leave the fraction bits right.
    let precision = 128 + 2 * curve.c4.significant_bits().max(curve.c6.significant_bits());
    let roots = ComplexBall::roots(&curve.cubic(), precision).ok_or(Obstacle::Precision)?;
    let polygons = match curve.has_two_components() {
        true => triangles([0, 1, 2].map(|index| &roots[index].real)).into_iter().collect(),
        false => parabolic_segment(&roots[0].real, &roots[1]).map(|polygon| vec![polygon]),
    };
    polygons.ok_or(Obstacle::Open("the curve is too large for its quartics to be listed".into()))
}

/// For three real roots e₁ < e₂ < e₃, one triangle for each component of the curve.
///
/// If x = N/F lies on the identity component where F > 0, all q_e are real, so h ≥ e₁a and h ≥ e₃a. At e₂ the
/// discriminant is negative, so h − e₂a ≤ |f′(e₂)|/3. On the other component F > 0 and e₁a ≤ h ≤ e₂a. There i·q_e is
/// real and definite at e₃, so e₃a − h ≤ f′(e₃)/3.
fn triangles([low, middle, high]: [&Ball; 3]) -> [Option<Polygon>; 2] {
    let zero = || Ball::from_i64(0, 2);
    let through_origin = |root: &Ball| [root.clone(), zero()];
    let (left, right, whole) = ((middle - low) * 4 / 3, (high - middle) * 4 / 3, (high - low) * 4 / 3);
    let identity_cap = [middle.clone(), &left * (high - middle)];
    let other_cap = [high.clone(), -&whole * (high - middle)];
    [
        Polygon::new([-right, left], &[through_origin(low), through_origin(high)], &[identity_cap]),
        Polygon::new([zero(), whole], &[through_origin(low), other_cap], &[through_origin(middle)]),
    ]
}

/// For one real root e and a complex root e′, tangents to a segment of a parabola.
///
/// q_e is real, so h ≥ ea. Write q_e′/√f′(e′) = (p + ir)/√2 with p and r real. It has discriminant 1 and is
/// orthogonal to its conjugate, so r has discriminant −1, and r² ≤ 1/3. For its square ζ = (h − e′a)/f′(e′) this says
/// |ζ| − Re ζ ≤ 1/3. So Re((ω − 1)ζ) ≤ 1/3 whenever |ω| = 1. As q_e² ≥ 0 makes p² ≤ r², also |ζ| ≤ 1/3.
fn parabolic_segment(real: &Ball, complex: &ComplexBall) -> Option<Polygon> {
    let gap = complex - &ComplexBall::from_real(real.clone());
    let to_conjugate = ComplexBall { real: Ball::from_i64(0, 2), imaginary: complex.imaginary.shifted(1) };
    let slope_at_root = (&gap * &to_conjugate).scaled(&Ball::from_i64(4, 2));
    let mut floors = vec![[real.clone(), Ball::from_i64(0, 2)]];
    let mut ceilings = vec![[complex.real.clone(), slope_at_root.abs() / 3]];
    for step in 0..=TANGENT_STEPS {
        // ω runs over the left half of the unit circle, which holds the normals of the segment.
        let angle = Ball::from_i64(step, real.precision()) / TANGENT_STEPS;
        let less_one = ComplexBall { real: -angle.sin_pi() - 1, imaginary: (angle + Ball::from_f64(0.5, 2)).sin_pi() };
        let factor = &less_one * &slope_at_root.recip();
        let side = [(&factor * complex).real / &factor.real, (&factor.real * 3).recip()];
        if factor.real.surely_positive() {
            ceilings.push(side);
        } else if factor.real.surely_negative() {
            floors.push(side);
        }
    }
    // The imaginary part of f′(e′)ζ is −a·Im e′.
    let reach = gap.abs() * 8 / 3;
    Polygon::new([-&reach, reach], &floors, &ceilings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::curve::samples;

    #[test]
    fn rounding_loses_no_point_of_a_side() {
        let ball = |above: i64, below: i64| Ball::from_i64(above, 200) / below;
        for [least, greatest] in [[-21, 21 << 30], [-21 << 30, 21]] {
            for (above, below) in [(1, 3), (2, 3), (-1, 7), (-4, 7)] {
                let (side, range) =
                    ([[ball(above, below), ball(5, 1)]], [ball(3 * least - 1, 3), ball(3 * greatest + 1, 3)]);
                let polygon = Polygon::new(range, &side, &side).unwrap();
                assert!(*polygon.leading.start() < least && greatest < *polygon.leading.end());
                for leading in [least, 0, greatest] {
                    assert!(polygon.numerators(leading).unwrap().contains(&(leading / below * above + 5)), "{leading}");
                }
            }
        }
    }

    #[test]
    fn the_tangents_hold_the_whole_segment_of_the_parabola() {
        let mut inside = 0;
        for (curve, _) in samples::curves_with_points(13, 60).iter().filter(|(curve, _)| !curve.has_two_components()) {
            let roots = ComplexBall::roots(&curve.cubic(), 100).unwrap();
            let [e, re, im] = [&roots[0].real, &roots[1].real, &roots[1].imaginary].map(Ball::to_f64);
            // f′(e′) = 4(e′ − e)·2i·Im e′.
            let (slope_re, slope_im) = (-8.0 * im * im, 8.0 * im * (re - e));
            let polygon = polygons(curve).unwrap().remove(0);
            for [along, across] in samples::cube(2, 40).iter().map(|steps| [0, 1].map(|i| steps[i] as f64 / 120.0)) {
                // The pair nearest to this ζ, and its own ζ.
                let a = (-(slope_re * across + slope_im * along) / im).round();
                let h = (slope_re * along - slope_im * across + re * a).round();
                let norm = slope_re.powi(2) + slope_im.powi(2);
                let real = ((h - re * a) * slope_re - im * a * slope_im) / norm;
                let size = ((h - re * a).hypot(im * a)) / norm.sqrt();
                if h >= e * a && size - real <= 1.0 / 3.0 && size <= 1.0 / 3.0 {
                    let (a, h) = (a as i64, h as i64);
                    assert!(polygon.leading.contains(&a) && polygon.numerators(a).unwrap().contains(&h), "{curve:?}");
                    inside += 1;
                }
            }
        }
        assert!(inside > 10_000, "{inside}");
    }
}
