//! The pairs (s, t) with one t > 0, cut into segments on which the signs are constant and the height is monotone.

use std::time::Duration;

use rug::{Integer, Rational};

use super::walk::{Chart, Ray};
use crate::{
    algebra::{Polynomial, Univariate},
    base::{budget::Budget, error::Obstacle},
    reduce::curves::Signs,
};

/// Values of s/t that are within about 2 to the minus this of a cut are taken one by one.
const CUT_BITS: u32 = 48;

/// The cells of s/t. The forms are homogeneous, so the same cells serve every row.
pub(super) struct Rows {
    /// In increasing order, and disjoint.
    cuts: Vec<Cut>,
    /// For the cell before each cut, and for the last: the direction in which the height rises, if the signs hold.
    directions: Vec<Option<i32>>,
    /// Where the signs hold, the height of (s, t) is at least this times tᵏ, for forms of degree k. It is positive, and
    /// `None` if they hold nowhere.
    pub height_lower: Option<Rational>,
}

/// A short closed interval in which something may change.
struct Cut {
    ends: [Rational; 2],
    may_be_allowed: bool,
}

/// The pairs (start + i·direction, t) for 0 ≤ i < length. No length means no end.
pub(super) struct Segment {
    start: [Integer; 2],
    direction: i32,
    pub length: Option<Integer>,
}

impl Segment {
    pub fn ray(self) -> Ray {
        let Self { start: [start, t], direction, length } = self;
        let offsets = (0u64..).take_while(move |offset| length.as_ref().is_none_or(|length| length > offset));
        let pairs = offsets.map(move |offset| [Integer::from(offset) * direction + &start, t.clone()]);
        Box::new(pairs.map(|pair| (pair[0].clone().into(), pair)))
    }
}

impl Rows {
    pub const EFFORT_PER_ROW: Duration = Duration::from_micros(50);

    /// Away from the roots of each form, of its derivative, and of the sum and the difference of any two, one form is the
    /// largest in size throughout, and that size is monotone. On a cell without end it cannot fall outwards.
    pub fn new(chart: &Chart, signs: &Signs, budget: &Budget) -> Result<Self, Obstacle> {
        let signs = signs.map(|polynomial| chart.unknowns.sign_of(polynomial).at(1, &1.into()));
        let allow = |x: &Rational| signs.allow(|polynomial| polynomial.evaluate(std::slice::from_ref(x)).cmp0());
        let forms: Vec<Polynomial> = chart.heights.all().map(|form| form.to_polynomial().at(1, &1.into())).collect();
        // The cut at 0 makes sure that no cell is the whole line.
        let mut turning = vec![Polynomial::variable(0)];
        for (place, form) in forms.iter().enumerate() {
            turning.extend([form.clone(), form.derivative(0)]);
            turning.extend(forms[..place].iter().flat_map(|other| [form + other, form - other]));
        }
        let forms: Vec<Univariate> = forms.iter().map(|form| form.to_univariate(0)).collect();
        let height = |x: &Rational| forms.iter().map(|form| form.evaluate(x).abs()).max();

        budget.with_rising_precision(CUT_BITS, |bits| {
            let roots = |polynomial: &Polynomial| polynomial.to_univariate(0).isolated_roots(bits);
            let of_signs = signs.polynomials().flat_map(roots).map(|ends| Cut { ends, may_be_allowed: true });
            let of_heights = turning.iter().flat_map(roots).map(|ends| Cut { may_be_allowed: allow(&ends[0]), ends });
            let cuts = merged(of_signs.chain(of_heights).collect());
            let mut lowers: Vec<Rational> =
                cuts.iter().filter(|cut| cut.may_be_allowed).filter_map(|cut| cut.height_lower(&forms)).collect();
            let mut directions = Vec::new();
            for place in 0..=cuts.len() {
                let left = place.checked_sub(1).map(|before| &cuts[before].ends[1]);
                let right = cuts.get(place).map(|cut| &cut.ends[0]);
                let is_rising = right.is_none_or(|right| left.is_some_and(|left| height(left) <= height(right)));
                let low_end = if is_rising { left } else { right }.filter(|low_end| allow(low_end));
                lowers.extend(low_end.and_then(height));
                directions.push(low_end.map(|_| if is_rising { 1 } else { -1 }));
            }
            // The forms have no common zero, so shorter cuts will do.
            match lowers.into_iter().min() {
                Some(lower) if lower <= 0 => Err(Obstacle::Precision),
                height_lower => Ok(Self { cuts, directions, height_lower }),
            }
        })
    }

    /// Segments that hold every pair of this row at which the signs hold.
    pub fn segments(&self, t: &Integer) -> Vec<Segment> {
        // For each cut, the first s within it and the first beyond it.
        let limits = |Cut { ends: [lower, upper], .. }: &Cut| {
            [(lower.clone() * t).ceil(), (upper.clone() * t).floor() + 1u32].map(|limit| limit.into_numer_denom().0)
        };
        let limits: Vec<[Integer; 2]> = self.cuts.iter().map(limits).collect();
        let mut segments = Vec::new();
        for ([first, beyond], _) in limits.iter().zip(&self.cuts).filter(|(_, cut)| cut.may_be_allowed) {
            let mut s = first.clone();
            while s < *beyond {
                segments.push(Segment { start: [s.clone(), t.clone()], direction: 1, length: Some(1.into()) });
                s += 1;
            }
        }
        for (place, direction) in self.directions.iter().enumerate() {
            let first = place.checked_sub(1).map(|before| limits[before][1].clone());
            let last = limits.get(place).map(|[next, _]| next.clone() - 1u32);
            let length = first.clone().zip(last.clone()).map(|(first, last)| last - first + 1u32);
            let Some(direction) = direction.filter(|_| length.as_ref().is_none_or(|length| *length > 0)) else {
                continue;
            };
            let start = if direction > 0 { first } else { last };
            segments.extend(start.map(|start| Segment { start: [start, t.clone()], direction, length }));
        }
        segments
    }
}

impl Cut {
    /// A form changes by at most the length of the cut times a bound for its derivative.
    fn height_lower(&self, forms: &[Univariate]) -> Option<Rational> {
        let [lower, upper] = &self.ends;
        let (length, radius) = (upper.clone() - lower, lower.clone().abs().max(upper.clone().abs()));
        forms
            .iter()
            .map(|form| form.evaluate(lower).abs() - form.derivative().absolute().evaluate(&radius) * &length)
            .max()
    }
}

/// The cuts in increasing order, with those that meet made one.
fn merged(mut cuts: Vec<Cut>) -> Vec<Cut> {
    cuts.sort_by(|first, second| first.ends.cmp(&second.ends));
    let mut merged: Vec<Cut> = Vec::new();
    for cut in cuts {
        match merged.last_mut() {
            Some(last) if cut.ends[0] <= last.ends[1] => {
                last.ends[1] = cut.ends[1].clone().max(last.ends[1].clone());
                last.may_be_allowed |= cut.may_be_allowed;
            }
            _ => merged.push(cut),
        }
    }
    merged
}
