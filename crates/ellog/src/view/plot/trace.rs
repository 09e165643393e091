//! Following a real curve across the picture, column by column. Nothing here is part of a proof.

use ellog_arb::Ball;

use super::{axis::Axis, canvas::Pixel};
use crate::algebra::{Polynomial, Univariate};

/// Columns start this many pixels apart, and are halved where the curve is steep or turns.
const COLUMN_WIDTH: f64 = 3.0;
const HALVINGS: u32 = 16;
/// The longest step that is drawn as a straight line.
const STEP: f64 = 4.0;
/// How far beyond the frame the curve is followed.
const OVERSHOOT: f64 = 8.0;
/// A cap on the work for a curve that turns very often.
const COLUMN_LIMIT: usize = 20_000;

struct Column {
    position: f64,
    /// Where the curve crosses it, in increasing order.
    crossings: Vec<f64>,
}

struct Tracer<'a> {
    /// The coefficients of the powers of the vertical unknown.
    coefficients: Vec<Univariate>,
    axes: &'a [Axis; 2],
    precision: u32,
    columns: usize,
    paths: Vec<Vec<Pixel>>,
}

/// Polylines along f = 0, where f is in the offsets from the origins of the axes.
///
/// Extra columns go through the `marks`, where a narrow spike of the curve might else be stepped over.
pub(super) fn trace(curve: &Polynomial, axes: &[Axis; 2], marks: &[Pixel]) -> Vec<Vec<Pixel>> {
    let coefficients = curve.coefficients_in(1).iter().map(|coefficient| coefficient.to_univariate(0)).collect();
    let mut tracer = Tracer { coefficients, axes, precision: 64 * (curve.degree() + 1), columns: 0, paths: Vec::new() };
    let [left, right] = axes[0].pixels;
    // Columns stay a little off special values, such as the integers, where the roots may meet.
    let grid =
        (0..).map(|count| left - 0.618 + COLUMN_WIDTH * f64::from(count)).take_while(|&at| at < right + COLUMN_WIDTH);
    let mut positions: Vec<f64> = grid.chain(marks.iter().take(COLUMN_LIMIT / 20).map(|[at, _]| at + 1e-4)).collect();
    positions.sort_by(f64::total_cmp);
    positions.dedup();
    let columns: Vec<Column> = positions.into_iter().map(|position| tracer.column(position)).collect();
    columns.windows(2).for_each(|pair| tracer.join(&pair[0], &pair[1], HALVINGS));
    tracer.paths
}

impl Tracer<'_> {
    fn column(&mut self, position: f64) -> Column {
        self.columns += 1;
        let offset = self.axes[0].offset(position, self.precision);
        let fibre: Vec<Ball> = self.coefficients.iter().map(|coefficient| coefficient.enclose(&offset)).collect();
        Column { position, crossings: self.roots(&fibre) }
    }

    /// The positions of the roots in view. Between two roots of the derivative there is at most one.
    fn roots(&self, polynomial: &[Ball]) -> Vec<f64> {
        if polynomial.len() < 2 {
            return Vec::new();
        }
        let derivative: Vec<Ball> =
            polynomial.iter().zip(0..).skip(1).map(|(coefficient, power)| coefficient * power).collect();
        let [bottom, top] = self.axes[1].pixels;
        let fences = [vec![top - OVERSHOOT], self.roots(&derivative), vec![bottom + OVERSHOOT]].concat();
        let is_positive = |position: f64| {
            let offset = self.axes[1].offset(position, self.precision);
            polynomial.iter().rev().fold(Ball::from_i64(0, 2), |sum, next| sum * &offset + next).surely_positive()
        };
        let root_between = |fence: &[f64]| {
            let (mut low, mut high, sign) = (fence[0], fence[1], is_positive(fence[0]));
            (is_positive(high) != sign).then(|| {
                while high - low > 1e-9 {
                    let middle = (low + high) / 2.0;
                    if is_positive(middle) == sign { low = middle } else { high = middle }
                }
                low
            })
        };
        fences.windows(2).filter_map(root_between).collect()
    }

    fn join(&mut self, left: &Column, right: &Column, halvings: u32) {
        let pairs = || left.crossings.iter().zip(&right.crossings);
        if left.crossings.len() == right.crossings.len() && pairs().all(|(a, b)| (a - b).abs() < STEP) {
            pairs().for_each(|(&a, &b)| self.draw([left.position, a], [right.position, b]));
        } else if halvings > 0 && self.columns < COLUMN_LIMIT {
            let middle = self.column((left.position + right.position) / 2.0);
            self.join(left, &middle, halvings - 1);
            self.join(&middle, right, halvings - 1);
        } else {
            self.join_unmatched(left, right);
        }
    }

    /// Draws between two columns that are as good as one, where the curve is vertical, turns back, or leaves.
    ///
    /// The curve passes between them at just the heights where they lie on different sides of it, and those
    /// are the alternate gaps between all their crossings.
    fn join_unmatched(&mut self, left: &Column, right: &Column) {
        let [bottom, top] = self.axes[1].pixels;
        let sign_at_top = |column: &Column| {
            let [x, y] = [(0, column.position), (1, top - OVERSHOOT)]
                .map(|(axis, at)| self.axes[axis].offset(at, self.precision));
            self.coefficients
                .iter()
                .rev()
                .fold(Ball::from_i64(0, 2), |sum, next| sum * &y + next.enclose(&x))
                .surely_positive()
        };
        let mut ends: Vec<Pixel> =
            [left, right].iter().flat_map(|c| c.crossings.iter().map(|&at| [c.position, at])).collect();
        if sign_at_top(left) != sign_at_top(right) {
            ends.push([left.position, top - OVERSHOOT]);
        }
        ends.push([left.position, bottom + OVERSHOOT]);
        ends.sort_by(|first, second| first[1].total_cmp(&second[1]));
        for pair in ends.chunks_exact(2) {
            let is_forward = pair[0][0] <= pair[1][0];
            self.draw(pair[usize::from(!is_forward)], pair[usize::from(is_forward)]);
        }
    }

    fn draw(&mut self, from: Pixel, to: Pixel) {
        match self.paths.iter_mut().rev().find(|path| path.last() == Some(&from)) {
            Some(path) => path.push(to),
            None => self.paths.push(vec![from, to]),
        }
    }
}
