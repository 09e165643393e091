//! Where a quartic is provably negative, and so has no points.

use std::ops::RangeInclusive;

use rug::{Integer, Rational};

use crate::algebra::Univariate;

/// The ends of intervals are multiples of 2 to the minus this.
const FRACTION_BITS: u32 = 10;

/// Disjoint closed intervals in increasing order, in units of 2^−`FRACTION_BITS`.
pub(super) struct Region(Vec<[i128; 2]>);

impl Region {
    pub fn everything() -> Self {
        Self(vec![[i128::MIN, i128::MAX]])
    }

    /// A region that holds each a/b with a in `numerators`, b ≥ 1 and f(a/b) ≥ 0.
    ///
    /// On an interval, f is a convex combination of its Bernstein coefficients: it is negative
    /// there if they all are. De Casteljau's rule gives the coefficients on each half.
    pub fn where_not_negative(form: &[Integer; 5], numerators: &RangeInclusive<i64>) -> Self {
        let bits = u64::BITS - numerators.start().unsigned_abs().max(numerators.end().unsigned_abs()).leading_zeros();
        // Expand f(−2^bits + 2^(bits+1)·t), for t from 0 to 1. Its k-th coefficient counts
        // binomial(j, k)/binomial(4, k) times in the j-th Bernstein coefficient.
        let shifted = Univariate::new(form).translated(&(Rational::from(-1) << bits));
        let weights = [[12, 0, 0, 0, 0], [12, 3, 0, 0, 0], [12, 6, 2, 0, 0], [12, 9, 6, 3, 0], [12; 5]];
        let coefficients = weights.map(|row| {
            (0..5).map(|k| (shifted.coefficient(k).into_numer_denom().0 << (k as u32 * (bits + 1))) * row[k]).sum()
        });
        let mut region = Self(Vec::new());
        region.subdivide(coefficients, [-1, 1].map(|sign| sign << (bits + FRACTION_BITS)));
        region
    }

    fn subdivide(&mut self, mut right: [Integer; 5], [low, high]: [i128; 2]) {
        let negative = right.iter().filter(|coefficient| **coefficient < 0).count();
        if negative == right.len() {
            return;
        }
        if negative == 0 || high - low == 1 {
            match self.0.last_mut() {
                Some([_, end]) if *end == low => *end = high,
                _ => self.0.push([low, high]),
            }
            return;
        }
        // Sums stand for averages, so all ten results are scaled by 16.
        let mut left: [Integer; 5] = Default::default();
        for (level, coefficient) in left.iter_mut().enumerate() {
            *coefficient = Integer::from(&right[0] << (4 - level));
            for index in 0..4 - level {
                let (lower, upper) = right.split_at_mut(index + 1);
                lower[index] += &upper[0];
            }
            right[4 - level] <<= 4 - level;
        }
        let middle = (low + high) / 2;
        self.subdivide(left, [low, middle]);
        self.subdivide(right, [middle, high]);
    }

    /// The numerators among `all` whose fraction lies in the region.
    pub fn numerators(&self, all: &RangeInclusive<i64>, denominator: i64) -> impl Iterator<Item = RangeInclusive<i64>> {
        let (first, last) = (i128::from(*all.start()), i128::from(*all.end()));
        self.0.iter().filter_map(move |interval| {
            // A product that saturates is far outside the numerators either way.
            let [low, high] = interval.map(|end| end.saturating_mul(denominator.into()));
            let low = (low.saturating_add((1 << FRACTION_BITS) - 1) >> FRACTION_BITS).max(first);
            let high = (high >> FRACTION_BITS).min(last);
            (low <= high).then_some(low as i64..=high as i64)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_negative_values_are_left_out_and_most_of_them() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..300 {
            let form = [(); 5].map(|()| Integer::from(random.i64(-40..=40)));
            let (region, f) = (Region::where_not_negative(&form, &(-100..=100)), Univariate::new(&form));
            let denominator = random.i64(1..40);
            let kept: Vec<i64> = region.numerators(&(-100..=100), denominator).flatten().collect();
            let needed: Vec<i64> =
                (-100..=100).filter(|&a| f.evaluate(&Rational::from((a, denominator))) >= 0).collect();
            assert!(kept.is_sorted_by(|a, b| a < b) && needed.iter().all(|a| kept.contains(a)), "{form:?}");
            assert!(kept.len() <= needed.len() + 4);
        }
    }
}
