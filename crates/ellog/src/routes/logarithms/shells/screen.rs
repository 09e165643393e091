//! The test of `Places::examine` in machine integers, for small coefficients. It discards less.

use std::sync::OnceLock;

use ellog_arb::Ball;
use rug::{Integer, ops::Pow};

use super::{
    finite_place::{FinitePlace, Kernel},
    form::UNIT_BITS,
    places::{Local, Places},
    real_place::RealPlace,
};

/// With Σ|nᵢ| below this, nothing here overflows.
pub(super) const COEFFICIENT_LIMIT: u64 = 1 << 24;
/// Stands for no bound at all. Sums of a few thousand still fit.
const UNBOUNDED: i128 = 1 << 112;

pub(super) struct Screen<'a> {
    gram: &'a [Vec<i64>],
    floor: i128,
    real: Vec<RealScreen<'a>>,
    finite: Vec<FiniteScreen>,
}

/// Fractions modulo 1 are in units of 2⁻⁶⁴, each within 2 units.
struct RealScreen<'a> {
    place: &'a RealPlace,
    fractions: Vec<i64>,
    limit: i64,
    heights: [OnceLock<i128>; 65],
}

struct FiniteScreen {
    /// Fractions c with c·n an integer on every cell, each within 2 units.
    first: Vec<Vec<i64>>,
    prime: i64,
    /// The logarithms modulo `modulus`, after division by their common power of p.
    logarithms: Vec<i64>,
    modulus: i64,
    /// ord d ≤ max(`least_depth`, the valuation of their combination − `offset`).
    offset: i64,
    least_depth: i64,
    height_per_level: i128,
}

fn units_upper(height: &Ball) -> i128 {
    let units = height.shifted(UNIT_BITS.into()).ceil_upper();
    units.and_then(|units| units.to_i64()).map_or(UNBOUNDED, i128::from)
}

fn wrapping_dot(coefficients: &[i64], fractions: &[i64]) -> i64 {
    coefficients.iter().zip(fractions).fold(0i64, |sum, (n, fraction)| sum.wrapping_add(n.wrapping_mul(*fraction)))
}

fn wide_dot(coefficients: &[i64], values: &[i64]) -> i128 {
    coefficients.iter().zip(values).map(|(&n, &value)| i128::from(n) * i128::from(value)).sum()
}

impl<'a> RealScreen<'a> {
    /// `None` if the logarithms are shorter than a word.
    fn new(place: &'a RealPlace) -> Option<Self> {
        let dropped = place.bits.checked_sub(64)?;
        let fraction = |value: &Integer| Integer::from(value >> dropped).to_i64_wrapping();
        Some(Self {
            place,
            fractions: place.logarithms.iter().map(fraction).collect(),
            limit: place.limit.as_ref().map_or(0, fraction),
            heights: std::array::from_fn(|_| OnceLock::new()),
        })
    }

    fn height_allowed_upper(&self, coefficients: &[i64], error: u64) -> i128 {
        let form = wrapping_dot(coefficients, &self.fractions);
        let distance = form.wrapping_sub(self.limit).unsigned_abs().min(form.wrapping_add(self.limit).unsigned_abs());
        let Some(level) = distance.saturating_sub(error).checked_ilog2().map(|bit| 64 - bit) else { return UNBOUNDED };
        *self.heights[level as usize].get_or_init(|| self.place.height_upper(level).map_or(0, |h| units_upper(&h)))
    }
}

impl FiniteScreen {
    fn new(place: &FinitePlace) -> Self {
        let Kernel { congruences, index, .. } = place.shallow.as_ref().unwrap_or(&place.kernel);
        let fraction = |&entry: &i64| ((i128::from(entry) << 64) / i128::from(*index)) as i64;
        let order = |value| crate::elliptic::curve::adic::valuation(value, &place.prime, place.digits);
        let common = place.logarithms.iter().map(order).min().unwrap_or(0);
        let modulus = place.prime.clone().pow((62 / place.prime.significant_bits()).min(place.digits - common));
        let divisor = place.prime.clone().pow(common);
        Self {
            first: congruences.iter().map(|congruence| congruence.iter().map(fraction).collect()).collect(),
            prime: place.prime.to_i64_wrapping(),
            logarithms: place.logarithms.iter().map(|l| (l.clone() / &divisor % &modulus).to_i64_wrapping()).collect(),
            modulus: modulus.to_i64_wrapping(),
            offset: place.offset - i64::from(common),
            least_depth: place.shallow.is_some().into(),
            height_per_level: units_upper(&place.height_per_level),
        }
    }

    fn height_allowed_upper(&self, coefficients: &[i64], error: u64) -> i128 {
        if self.first.iter().any(|fractions| wrapping_dot(coefficients, fractions).unsigned_abs() > error) {
            return 0;
        }
        let (mut rest, mut order) = ((wide_dot(coefficients, &self.logarithms) % i128::from(self.modulus)) as i64, 0);
        if rest == 0 {
            return UNBOUNDED;
        }
        while rest % self.prime == 0 {
            (rest, order) = (rest / self.prime, order + 1);
        }
        self.height_per_level * i128::from(self.least_depth.max(order - self.offset))
    }
}

impl<'a> Screen<'a> {
    pub fn new(places: &'a Places) -> Option<Self> {
        let floor = places.floor.map_or(0, units_upper);
        let mut screen = Self { gram: &places.form.gram, floor, real: Vec::new(), finite: Vec::new() };
        for local in places.locals.values() {
            match local {
                Local::Real(place) => screen.real.push(RealScreen::new(place)?),
                Local::Finite(place) => screen.finite.push(FiniteScreen::new(place)),
            }
        }
        Some(screen)
    }

    /// Whether the height of this combination surely exceeds what the height inequality allows it.
    pub fn discards(&self, coefficients: &[i64]) -> bool {
        let size = coefficients.iter().fold(0u64, |sum, n| sum.saturating_add(n.unsigned_abs()));
        if size >= COEFFICIENT_LIMIT {
            return false;
        }
        let error = 2 * size + 2;
        let real = self.real.iter().map(|place| place.height_allowed_upper(coefficients, error)).fold(0, i128::max);
        let finite: i128 = self.finite.iter().map(|place| place.height_allowed_upper(coefficients, error)).sum();
        let height: i128 =
            self.gram.iter().zip(coefficients).map(|(row, &n)| wide_dot(coefficients, row) * i128::from(n)).sum();
        height > self.floor.max(real + finite)
    }
}
