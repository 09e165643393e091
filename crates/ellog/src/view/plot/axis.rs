//! One axis of a plot: linear, or logarithmic on both sides of 0.

use std::f64::consts::LN_10;

use ellog_arb::Ball;
use rug::{Integer, Rational};

const PRECISION: u32 = 64;
/// The share of the span that is left free at each end.
const MARGIN: f64 = 0.12;

/// A value v is drawn at a position proportional to t = (v − `origin`)/10^`unit`, or to asinh t.
pub(super) struct Axis {
    pub origin: Integer,
    unit: i32,
    pub is_logarithmic: bool,
    /// The ends, in t or asinh t.
    range: [f64; 2],
    /// The positions of the two ends.
    pub pixels: [f64; 2],
}

fn power_of_ten(exponent: i32) -> Ball {
    let power = Ball::from_i64(10, PRECISION).powi(exponent.unsigned_abs());
    if exponent < 0 { power.recip() } else { power }
}

/// log₁₀ of the size, for numbers that may be beyond the range of floats. Sizes below 1 count as 1.
fn digits(value: &Ball) -> f64 {
    value.abs().max(&Ball::from_i64(1, PRECISION)).ln().to_f64() / LN_10
}

impl Axis {
    /// A point from which to measure `values`: 0, unless they huddle far from it.
    pub fn origin(values: &[Rational]) -> Integer {
        let mut sorted: Vec<&Rational> = values.iter().collect();
        sorted.sort();
        let [least, .., most] = sorted[..] else { return Integer::new() };
        let is_far = (Rational::from(most - least) + 10u32) * 1000u32 < *least.as_abs();
        if is_far { sorted[sorted.len() / 2].clone().round().into_numer_denom().0 } else { Integer::new() }
    }

    /// Whether a linear axis would crowd most of these offsets from the origin together.
    pub fn crowds(offsets: &[Ball]) -> bool {
        let mut sizes: Vec<f64> = offsets.iter().map(digits).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.last().is_some_and(|&largest| largest > 1.7 && largest > sizes[sizes.len() / 2] + 1.1)
    }

    /// An axis that shows 0 and all the `offsets` from `origin`.
    pub fn new(origin: Integer, offsets: &[Ball], is_logarithmic: bool, pixels: [f64; 2]) -> Self {
        let mut sizes: Vec<f64> = offsets.iter().filter(|offset| offset.surely_nonzero()).map(digits).collect();
        sizes.sort_by(f64::total_cmp);
        let typical = if is_logarithmic { sizes.get(sizes.len() / 8) } else { sizes.last() };
        let unit = typical.map_or(0, |&size| size as i32);
        let mut axis = Self { origin, unit, is_logarithmic, range: [0.0; 2], pixels };
        let widen = |[low, high]: [f64; 2], t: f64| [low.min(t), high.max(t)];
        let [low, high] = offsets.iter().map(|offset| axis.warp(offset)).fold([0.0; 2], widen);
        let margin = (MARGIN * (high - low)).max(if unit == 0 { 1.5 } else { 0.0 });
        axis.range = [low - margin, high + margin];
        axis
    }

    /// An axis from one end to the other, with a share `margin` of its length to spare at each.
    pub fn spanning(ends: [f64; 2], margin: f64, is_logarithmic: bool, pixels: [f64; 2]) -> Self {
        let ends = ends.map(|end| Ball::from_f64(end, PRECISION));
        let unit = if is_logarithmic { 0 } else { digits(&ends[0]).max(digits(&ends[1])) as i32 };
        let mut axis = Self { origin: Integer::new(), unit, is_logarithmic, range: [0.0; 2], pixels };
        let [low, high] = ends.map(|end| axis.warp(&end));
        axis.range = [low - margin * (high - low), high + margin * (high - low)];
        axis
    }

    pub fn position_of_float(&self, offset: f64) -> f64 {
        self.position(&Ball::from_f64(offset, PRECISION))
    }

    fn warp(&self, offset: &Ball) -> f64 {
        let scaled = offset / power_of_ten(self.unit);
        match scaled.to_f64() {
            t if !self.is_logarithmic => t,
            t if t.abs() < 1e100 => t.asinh(),
            t => scaled.abs().shifted(1).ln().to_f64().copysign(t),
        }
    }

    pub fn position(&self, offset: &Ball) -> f64 {
        let share = (self.warp(offset) - self.range[0]) / (self.range[1] - self.range[0]);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// The offset that is drawn at a position, as an exact number to compute with at `precision`.
    pub fn offset(&self, position: f64, precision: u32) -> Ball {
        let share = (position - self.pixels[0]) / (self.pixels[1] - self.pixels[0]);
        let t = self.range[0] + share * (self.range[1] - self.range[0]);
        let ball = |value| Ball::from_f64(value, PRECISION);
        let scaled = match t {
            _ if !self.is_logarithmic => ball(t),
            _ if t.abs() < 200.0 => ball(t.sinh()),
            _ => ball(t.abs()).exp() * ball(0.5f64.copysign(t)),
        };
        let offset = if self.unit == 0 { scaled } else { scaled * power_of_ten(self.unit) };
        offset.midpoint().with_precision(precision)
    }

    /// Positions and labels, at least `spacing` apart.
    pub fn ticks(&self, spacing: f64) -> Vec<(f64, String)> {
        let least = spacing * (self.range[1] - self.range[0]) / (self.pixels[1] - self.pixels[0]).abs();
        // Each tick is a small integer times a power of ten.
        let marks: Vec<(i64, i32)> = if self.is_logarithmic {
            let step = (least / LN_10).ceil().max(1.0) as i32;
            let first =
                (least.sinh().log10().ceil().max(0.0).min(f64::from(step)) as i32 + self.unit + step - 1) / step * step;
            let last = (self.range[1].max(-self.range[0]) / LN_10) as i32 + self.unit + 1;
            (first..=last).step_by(step as usize).flat_map(|power| [(1, power), (-1, power)]).chain([(0, 0)]).collect()
        } else {
            let power = (least.log10().floor() as i32).max(-self.unit);
            let step = [1, 2, 5].into_iter().find(|&step| step as f64 * 10f64.powi(power) >= least).unwrap_or(10);
            let [low, high] = self.range.map(|end| (end / 10f64.powi(power)) as i64 / step);
            (low..=high).map(|count| (count * step, power + self.unit)).collect()
        };
        // Where labels are evenly spaced, 150000 reads better than 15·10⁴.
        let plain_below = if self.is_logarithmic || self.unit > 6 { 4 } else { 7 };
        let tick =
            |(factor, power)| (self.position(&(power_of_ten(power) * factor)), label(factor, power, plain_below));
        let is_inside = |position: f64| (position - self.pixels[0]) * (position - self.pixels[1]) < 0.0;
        marks.into_iter().map(tick).filter(|(position, _)| is_inside(*position)).collect()
    }
}

pub(super) fn raised(digits: &str) -> String {
    digits.chars().filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize)).collect()
}

/// `factor`·10^`power`, written out if the power is below `plain_below`.
fn label(mut factor: i64, mut power: i32, plain_below: i32) -> String {
    while factor != 0 && factor % 10 == 0 {
        (factor, power) = (factor / 10, power + 1);
    }
    let raised = raised(&power.to_string());
    let size = match factor.abs() {
        0 => "0".to_owned(),
        size if power < plain_below => format!("{size}{}", "0".repeat(power.max(0) as usize)),
        1 => format!("10{raised}"),
        size => format!("{size}·10{raised}"),
    };
    if factor < 0 { format!("−{size}") } else { size }
}
