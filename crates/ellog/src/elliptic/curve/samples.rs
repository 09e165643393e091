//! Curves and points for the tests.

use rug::{Integer, Rational};

use super::{Curve, Point};

pub fn curve(coefficients: [i64; 5]) -> Curve {
    Curve::new(coefficients.map(Integer::from)).unwrap()
}

pub fn point(x: i64, y: i64) -> Point {
    Point::Affine { x: Rational::from(x), y: Rational::from(y) }
}

/// Random curves of all sizes and shapes, each drawn through two random integral points.
pub fn curves_with_points(seed: u64, count: usize) -> Vec<(Curve, [Point; 2])> {
    let mut random = fastrand::Rng::with_seed(seed);
    let draw = move || {
        let size = [4, 12, 100, 3000][random.usize(..4)];
        let [a1, a2, a3] = [2, size, 2].map(|bound| random.i64(-bound..=bound));
        let [x, y, other_y] = [size, size * size / 2, size * size / 2].map(|bound| random.i64(-bound..=bound));
        let rest = |x: i64, y: i64| y * (y + a1 * x + a3) - x * x * (x + a2);
        let a4 = rest(x + 1, other_y) - rest(x, y);
        let curve = Curve::new([a1, a2, a3, a4, rest(x, y) - a4 * x].map(Integer::from))?;
        Some((curve, [point(x, y), point(x + 1, other_y)]))
    };
    std::iter::repeat_with(draw).flatten().take(count).collect()
}

/// The coefficient vectors with entries in `-bound..=bound`.
pub fn cube(rank: usize, bound: i64) -> Vec<Vec<i64>> {
    (0..rank).fold(vec![vec![]], |vectors, _| {
        vectors.iter().flat_map(|vector| (-bound..=bound).map(move |n| [&vector[..], &[n]].concat())).collect()
    })
}

/// The affine points among the small combinations of `points`.
pub fn combinations(curve: &Curve, points: &[Point], bound: i64) -> Vec<Point> {
    cube(points.len(), bound).iter().map(|n| curve.combine(points, n)).filter(|sum| *sum != Point::Infinity).collect()
}
