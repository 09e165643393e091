//! S-integral points of cubics and quartics, for S = {2, 3}.

use std::collections::BTreeSet;

use ellog::{Options, solve_problem};
use rug::Rational;

use crate::{nonzero, rounds, search, solved};

/// The search covers the points whose coordinates are multiples of 1/12.
const SCALE: i128 = 12;

/// Plants a point with 2 in a denominator on a curve of these terms c·xⁱyʲ, by its constant, and compares with a search.
fn check(random: &mut fastrand::Rng, terms: &[(i128, u32, u32)]) -> bool {
    let value =
        |x: i128, y: i128| terms.iter().map(|&(c, i, j)| c * x.pow(i) * y.pow(j) * SCALE.pow(4 - i - j)).sum::<i128>();
    let [x, y] = nonzero(random, 3).map(|half| half * SCALE / 2);
    let sum: Vec<String> = terms.iter().map(|(c, i, j)| format!("{c}x^{i}y^{j}")).collect();
    let equation = format!("{} = {}", sum.join(" + "), Rational::from((value(x, y), SCALE.pow(4))));
    let mut options = Options::default();
    options.primes = vec![2, 3];
    if solve_problem(&equation, &options).is_err_and(|error| error.is_singular()) {
        return false;
    }
    let outcome = solved(&equation, &options);
    let in_box = |solution: &&[String]| -> Option<Vec<i128>> {
        let scaled = solution.iter().map(|value| value.parse::<Rational>().unwrap() * SCALE);
        scaled.map(|value| value.numer().to_i128().filter(|size| *value.denom() == 1 && size.abs() <= 200)).collect()
    };
    let listed: BTreeSet<Vec<i128>> = outcome.solutions().iter().filter_map(in_box).collect();
    let planted = value(x, y);
    assert_eq!(listed, search(&[-200..=200, -200..=200], |p| value(p[0], p[1]) == planted), "{equation}");
    true
}

#[test]
fn quartics_with_a_square_leading_coefficient() {
    rounds(1, 5, |random| {
        let ([b, c, d], k) = (nonzero(random, 2), random.i128(1..3));
        check(random, &[(-1, 0, 2), (k * k, 4, 0), (b, 3, 0), (c, 2, 0), (d, 1, 0)])
    });
}

#[test]
fn biquadratic_quartics() {
    rounds(2, 5, |random| {
        // In x + 1, so that it must be centred first.
        let ([c], a) = (nonzero(random, 3), [-1, 2, 3][random.usize(..3)]);
        check(random, &[(-1, 0, 2), (a, 4, 0), (4 * a, 3, 0), (6 * a + c, 2, 0), (4 * a + 2 * c, 1, 0)])
    });
}

#[test]
fn curves_with_a_rational_point_at_infinity() {
    rounds(3, 6, |random| {
        let [a, b, c] = nonzero(random, 2);
        match random.bool() {
            true => check(random, &[(1, 3, 0), (1, 0, 3), (a, 1, 0), (b, 0, 2)]),
            false => check(random, &[(1, 2, 2), (-1, 0, 2), (a, 2, 0), (c, 1, 1), (b, 1, 0)]),
        }
    });
}

#[test]
fn cubic_forms_and_desboves_curves() {
    rounds(4, 8, |random| {
        let [a, b, c] = nonzero(random, 2);
        match random.u32(..3) {
            0 => check(random, &[(1, 3, 0), (a, 2, 1), (b, 1, 2), (c, 0, 3)]),
            1 => check(random, &[(1, 3, 0), (2, 0, 3), (c, 1, 1)]),
            // (x + 1)³ + 2y³ + c(x + 1)y.
            _ => check(random, &[(1, 3, 0), (3, 2, 0), (3, 1, 0), (2, 0, 3), (c, 1, 1), (c, 0, 1)]),
        }
    });
}

#[test]
fn other_curves_are_refused() {
    let mut options = Options::default();
    options.primes = vec![2];
    for equation in ["y^2 = 2x^4 + x + 1", "x^3 + 2y^3 + xy + x = 7"] {
        assert!(solve_problem(equation, &options).unwrap_err().to_string().contains("`primes`"), "{equation}");
    }
    for equation in ["x^2 + y^2 = 25", "xy = 3", "x^3 + 2y^3 = 3xy"] {
        assert!(solve_problem(equation, &options).unwrap_err().is_singular(), "{equation}");
    }
}
