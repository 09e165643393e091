//! The pairs (s, t) with one t > 0, cut into segments on which the signs are constant and the height is monotone.

use std::time::Duration;

use rug::{Integer, Rational};

use super::walk::{Chart, Ray};
use crate::{
    algebra::{Polynomial, Univariate},
    reduce::curves::Signs,
};

/// Values of s/t that are within about 2 to the minus this of a cut are taken one by one.
const CUT_BITS: u32 = 48;

/// The cells of s/t. The forms are homogeneous, so the same cells serve every row.
pub(super) struct Rows {
    /// Disjoint closed intervals in increasing order, which hold every cut.
    cuts: Vec<[Rational; 2]>,
    /// For the cell before each of those, and for the last: the direction in which the height rises, if the signs hold.
    directions: Vec<Option<i32>>,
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
    pub fn new(chart: &Chart, signs: &Signs) -> Self {
        let signs = signs.map(|polynomial| chart.unknowns.sign_of(polynomial).at(1, &1.into()));
        let forms: Vec<Polynomial> = chart.heights.all().map(|form| form.to_polynomial().at(1, &1.into())).collect();
        let mut polynomials: Vec<Polynomial> = signs.polynomials().cloned().collect();
        for (place, form) in forms.iter().enumerate() {
            polynomials.extend([form.clone(), form.derivative(0)]);
            polynomials.extend(forms[..place].iter().flat_map(|other| [form + other, form - other]));
        }
        // The cut at 0 makes sure that no cell is the whole line.
        polynomials.push(Polynomial::variable(0));
        let mut intervals: Vec<[Rational; 2]> =
            polynomials.iter().flat_map(|polynomial| polynomial.to_univariate(0).isolated_roots(CUT_BITS)).collect();
        intervals.sort();
        let mut cuts: Vec<[Rational; 2]> = Vec::new();
        for [lower, upper] in intervals {
            match cuts.last_mut() {
                Some([_, end]) if lower <= *end => *end = upper.max(end.clone()),
                _ => cuts.push([lower, upper]),
            }
        }

        let sizes: Vec<Univariate> = forms.iter().map(|form| form.to_univariate(0)).collect();
        let height = |x: &Rational| sizes.iter().map(|form| form.evaluate(x).abs()).max();
        let direction = |place: usize| {
            let (left, right) =
                (place.checked_sub(1).map(|before| &cuts[before][1]), cuts.get(place).map(|cut| &cut[0]));
            let sample = left.or(right)?;
            let is_rising = right.is_none_or(|right| left.is_some_and(|left| height(left) <= height(right)));
            let is_allowed = signs.allow(|polynomial| polynomial.evaluate(std::slice::from_ref(sample)).cmp0());
            is_allowed.then_some(if is_rising { 1 } else { -1 })
        };
        Self { directions: (0..=cuts.len()).map(direction).collect(), cuts }
    }

    /// Segments that hold every pair of this row at which the signs hold.
    pub fn segments(&self, t: &Integer) -> Vec<Segment> {
        // For each cut, the first s within it and the first beyond it.
        let limits = |[lower, upper]: &[Rational; 2]| {
            [(lower.clone() * t).ceil(), (upper.clone() * t).floor() + 1u32].map(|limit| limit.into_numer_denom().0)
        };
        let limits: Vec<[Integer; 2]> = self.cuts.iter().map(limits).collect();
        let mut segments = Vec::new();
        for [first, beyond] in &limits {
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
