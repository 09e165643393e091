//! Answers on curves. Seeded problems with a planted point are compared with a direct search by height.

mod certificates;
mod integers;
mod rationals;

use std::collections::BTreeSet;

use ellog::{AnyOutcome, FamilyAnswer, FamilyStatus, Options, solve_any};
use rug::{Integer, Rational};

type Point = Vec<Rational>;

fn options(rationals: bool, count: u32) -> Options {
    let mut options = Options::default();
    (options.rationals, options.count) = (rationals, Some(count));
    options
}

/// `None` if the problem has a finite reduction.
fn on_curves(problem: &str, options: &Options) -> Option<FamilyAnswer> {
    match solve_any(problem, options).unwrap_or_else(|error| panic!("{problem}: {error}")) {
        AnyOutcome::OnCurves(answer) => Some(answer),
        _ => None,
    }
}

fn answer(problem: &str, count: u32) -> FamilyAnswer {
    on_curves(problem, &options(false, count)).unwrap_or_else(|| panic!("{problem} was reduced to cases"))
}

fn refusal(problem: &str) -> String {
    solve_any(problem, &Options::default()).err().unwrap_or_else(|| panic!("{problem} was solved")).to_string()
}

/// The status, and the solutions as `1, 2; 3, 4`.
fn brief(problem: &str, count: u32) -> (FamilyStatus, String) {
    let answer = answer(problem, count);
    (answer.status, answer.solutions.iter().map(|values| values.join(", ")).collect::<Vec<_>>().join("; "))
}

fn height(point: &Point) -> Integer {
    let common = point.iter().fold(Integer::from(1), |common, value| common.lcm(value.denom()));
    point.iter().map(|value| (value.clone() * &common).abs().into_numer_denom().0).fold(common.clone(), Integer::max)
}

/// The numerators over one denominator, of all points up to this height. `zero` is homogeneous in them and it.
fn search(unknowns: usize, bound: i64, rationals: bool, zero: impl Fn(&[i128], i128) -> bool) -> BTreeSet<Point> {
    let (mut found, bound) = (BTreeSet::new(), i128::from(bound));
    for denominator in 1..=if rationals { bound } else { 1 } {
        let mut numerators = vec![-bound; unknowns];
        loop {
            if zero(&numerators, denominator) {
                found.insert(numerators.iter().map(|&numerator| (numerator, denominator).into()).collect());
            }
            let Some(place) = numerators.iter().position(|&numerator| numerator < bound) else { break };
            numerators[place] += 1;
            numerators[..place].fill(-bound);
        }
    }
    found
}

/// Asserts that a proved list begins, in order of height, with the points of a search up to `bound`, which finds some.
fn compare(answer: &FamilyAnswer, count: usize, bound: i64, searched: BTreeSet<Point>) {
    let problem = &answer.equation;
    assert!(answer.status != FamilyStatus::Partial && !searched.is_empty(), "{problem}: {:?}", answer.reason);
    let by_height = |mut points: Vec<Point>| {
        points.sort_by_cached_key(|point| (height(point), point.clone()));
        points
    };
    let listed = answer.solutions.iter().map(|values| values.iter().map(|value| value.parse().unwrap()).collect());
    let (mut listed, mut expected) = (by_height(listed.collect()), by_height(searched.into_iter().collect()));
    if answer.status == FamilyStatus::Infinite {
        assert_eq!(listed.len(), count, "{problem}");
        expected.truncate(count);
    }
    listed.retain(|point| height(point) <= bound);
    assert_eq!(listed, expected, "{problem}");
}

/// A plane curve with integer coefficients, by its terms c·xⁱyʲ.
struct Curve(Vec<(i128, [u32; 2])>);

impl Curve {
    /// Random coefficients for these monomials, and the constant that puts the point (x, y)/z on the curve.
    fn planted(random: &mut fastrand::Rng, monomials: &[[u32; 2]], size: i128, [x, y, z]: [i128; 3]) -> Self {
        let mut coefficient = || random.i128(1..=size) * [-1, 1][random.usize(..2)];
        let mut curve = Self(monomials.iter().map(|&monomial| (coefficient(), monomial)).collect());
        let (value, scale) = (curve.value(&[x, y], z), z.pow(curve.degree()));
        curve.0.iter_mut().for_each(|(coefficient, _)| *coefficient *= scale);
        curve.0.push((-value, [0, 0]));
        curve
    }

    fn degree(&self) -> u32 {
        self.0.iter().map(|(_, [i, j])| i + j).max().unwrap()
    }

    fn value(&self, point: &[i128], z: i128) -> i128 {
        let degree = self.degree();
        self.0.iter().map(|(c, [i, j])| c * point[0].pow(*i) * point[1].pow(*j) * z.pow(degree - i - j)).sum()
    }

    fn text(&self) -> String {
        self.0.iter().map(|(c, [i, j])| format!("({c})*x^{i}*y^{j}")).collect::<Vec<_>>().join(" + ") + " = 0"
    }
}

/// A condition on signs that holds at the point (x, y)/z, as text and as a test.
fn random_signs(random: &mut fastrand::Rng, [x, y, z]: [i128; 3]) -> (String, impl Fn(&[i128], i128) -> bool + use<>) {
    let [a, b] = [(); 2].map(|()| random.i128(-2..=2));
    let (c, is_used) = ((a * x + b * y).div_euclid(z) - random.i128(0..3), random.bool() && [a, b] != [0, 0]);
    let text = if is_used { format!(", ({a})*x + ({b})*y >= {c}") } else { String::new() };
    (text, move |point: &[i128], z: i128| !is_used || a * point[0] + b * point[1] >= c * z)
}
