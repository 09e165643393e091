use ellog::Options;

use crate::{Solutions, check, compare, coprime, gcd, integers, nonzero, refusal, rounds, solutions, solved};

fn raise(base: i128, exponent: i128) -> i128 {
    base.pow(exponent as u32)
}

#[test]
fn a_quadratic_or_a_cubic_equal_to_powers() {
    rounds(1, 12, |random| {
        let ([a, b, x], c) = (nonzero(random, 3), random.i128(1..3));
        let (degree, [p, q]) = (random.u32(2..4), [[2, 3], [4, 3], [2, 6], [2, 5]][random.usize(..4)]);
        let k = c * raise(p, random.i128(0..3)) * raise(q, random.i128(0..2)) - a * x.pow(degree) - b * x;
        let problem = format!("{a}x^{degree} + {b}x + {k} = {c}*{p}^m*{q}^n");
        let has_double_root = degree == 2 && b * b == 4 * a * k;
        !has_double_root
            && check(&problem, &[0..=12, 0..=8, -500..=500], |s| {
                a * s[2].pow(degree) + b * s[2] + k == c * raise(p, s[0]) * raise(q, s[1])
            })
    });
}

/// All solutions with the first unknown up to `largest`, from the unscaled ones and the rules.
fn unfolded(problem: &str, largest: i128) -> Solutions {
    let outcome = solved(problem, &Options::default());
    let numbers = |texts: &[String]| texts.iter().map(|text| text.parse().unwrap()).collect::<Vec<i128>>();
    let (listed, mut all) = (integers(&outcome), Solutions::new());
    let mut pending: Vec<Vec<i128>> = listed.iter().cloned().collect();
    while let Some(solution) = pending.pop() {
        for scaling in outcome.scalings() {
            let (multiply, add) = (numbers(&scaling.multiply), numbers(&scaling.add));
            let scaled: Vec<i128> = (0..solution.len()).map(|i| solution[i] * multiply[i] + add[i]).collect();
            assert!(!listed.contains(&scaled), "{problem} lists the scaled {scaled:?}");
            pending.extend(
                scaled.iter().zip(&add).all(|(value, shift)| *shift == 0 || *value <= largest).then_some(scaled),
            );
        }
        all.insert(solution);
    }
    all
}

#[test]
fn a_square_and_a_power_make_a_cube_or_a_fourth_power() {
    rounds(2, 10, |random| {
        let ([a, b], [x, y]) = (nonzero(random, 2), nonzero(random, 3));
        let (degree, p, least) = (random.u32(3..5), [2, 3, 4][random.usize(..3)], random.i128(0..3));
        let c = b * y.pow(degree) - a * x * x;
        if c == 0 {
            return false;
        }
        let holds = |s: &[i128]| a * s[1] * s[1] + c * raise(p, s[0]) == b * s[2].pow(degree);
        let (problem, ranges) = (format!("{a}x^2 + {c}*{p}^n = {b}y^{degree}"), [0..=9, -600..=600, -60..=60]);
        compare(&problem, &unfolded(&problem, 9), &ranges, holds);
        let bounded = format!("{problem}, n >= {least}, x != 0");
        let wide = [0..=9, -2000..=2000, -50..=50];
        compare(&bounded, &unfolded(&bounded, 9), &wide, |s| holds(s) && s[0] >= least && s[1] != 0);
        if gcd(x, y) == 1 {
            compare(&problem, &integers(&solved(&problem, &coprime())), &ranges, |s| holds(s) && gcd(s[1], s[2]) == 1);
        }
        true
    });
}

#[test]
fn thue_mahler_equations() {
    rounds(3, 6, |random| {
        let ([b, c, d], [p, q]) = (nonzero(random, 2), [[2, 3], [2, 6], [2, 5]][random.usize(..3)]);
        if b * b * c * c - 4 * c.pow(3) - 4 * b.pow(3) * d - 27 * d * d + 18 * b * c * d == 0 {
            return false;
        }
        let problem = format!("x^3 + {b}x^2y + {c}xy^2 + {d}y^3 = {p}^m {q}^n");
        let holds = |s: &[i128]| {
            s[2].pow(3) + b * s[2] * s[2] * s[3] + c * s[2] * s[3] * s[3] + d * s[3].pow(3)
                == raise(p, s[0]) * raise(q, s[1])
        };
        let ranges = [0..=8, 0..=8, -50..=50, -50..=50];
        compare(&problem, &unfolded(&problem, 8), &ranges, holds);
        compare(&problem, &integers(&solved(&problem, &coprime())), &ranges, |s| holds(s) && gcd(s[2], s[3]) == 1);
        true
    });
}

#[test]
fn fibonacci_and_lucas_numbers_equal_to_a_quadratic() {
    rounds(4, 8, |random| {
        let (name, start) = [("fibonacci", [0, 1]), ("lucas", [2, 1])][random.usize(..2)];
        let term = |index: i128| (0..index).fold(start, |[this, next]: [i128; 2], _| [next, this + next])[0];
        let (a, b, m) = (random.i128(1..3), random.i128(0..2), random.i128(0..3));
        let c = term(random.i128(0..6)) - a * m * m - b * m;
        check(&format!("{name}(n) = {a}m^2 + {b}m + {c}"), &[-2000..=2000, 0..=35], |s| {
            term(s[1]) == a * s[0] * s[0] + b * s[0] + c
        })
    });
}

#[test]
fn classical_exponential_equations() {
    let list = |values: &[i128]| values.iter().map(|&value| vec![value]).collect::<Solutions>();
    // Ramanujan and Nagell; Cohn; Luo; Størmer.
    assert_eq!(solutions("2^n - 7 is a square"), list(&[3, 4, 5, 7, 15]));
    assert_eq!(solutions("fibonacci(n) is a square"), list(&[0, 1, 2, 12]));
    assert_eq!(solutions("fibonacci(n) is a triangular number"), list(&[0, 1, 2, 4, 8, 10]));
    let smooth: Solutions = solutions("x(x + 1) = 2^a 3^b 5^c, x > 0").into_iter().map(|s| vec![s[3]]).collect();
    assert_eq!(smooth, list(&[1, 2, 3, 4, 5, 8, 9, 15, 24, 80]));
    assert_eq!(solutions("n^2 + 7 = 2^n"), list(&[5]));
    assert_eq!(solutions("x^2 + 7 = (-2)^n"), [vec![4, -3], vec![4, 3]].into());
    assert_eq!(solutions("x^2 + 7 = 2^(2n + 1), x > 0"), [vec![1, 1], vec![2, 5], vec![3, 11], vec![7, 181]].into());
    assert_eq!(solutions("fibonacci(n - 2) = m^2, m >= 0").len(), 5);
}

#[test]
fn other_exponential_equations_are_refused_with_their_cause() {
    for (problem, cause) in [
        ("x^2 + 7 = y^n", "fixed integer"),
        ("n*2^n + 1 = x^2", "both in an exponent"),
        ("3^a - 2^b + 5^c = 1", "exponential"),
        ("x^2 + y^2 = 2^n", "exponential"),
        ("x^2 + 1 = 2^(n^2)", "linear"),
        ("x^2 + 2^a = y^3, x < 100", "scaling"),
        ("lucas(n) = m^2 + 2", "infinitely many"),
        ("x^2 + 2^a 3^b 5^c 7^d 11^e = y^3", "limit is 1296"),
        ("x^2 + 1 = 2^a 3^b 5^c 7^d 11^f 13^g 17^h 19^j 23^k 29^l 31^m 37^n 41^p 43^q 47^r", "limit of 14"),
    ] {
        assert!(refusal(problem).contains(cause), "{problem}: {}", refusal(problem));
    }
}

#[test]
fn an_integer_exponent_is_refused_where_a_negative_one_could_do() {
    for problem in [
        "x^2 * 2^n = 4, n is an integer",
        "x^2 + 7 = 2^n*6^m, n is an integer, m >= 0",
        "x^2 + 7 = 2^n, n is an integer, S = {2}",
    ] {
        assert!(refusal(problem).contains("called an integer"), "{problem}");
    }
}

#[test]
fn a_denominator_that_scaling_changes_is_refused() {
    assert!(refusal("(x^2 + 2^a - y^3)/(x - 1) = 0").contains("scaling"));
}

#[test]
fn a_condition_on_an_exponent_is_none_on_its_power() {
    assert_eq!(solutions("x^2 = 2^a + 3, a != 1"), [vec![0, -2], vec![0, 2]].into());
    assert_eq!(solutions("2^a + 2^b + 1 = x^2, a <= 3").len(), 8);
    assert!(refusal("n + 1 = 0, x = 4*2^n").contains("negative values"));
    assert!(refusal("x^2 + 2^a = 2^m y^5, gcd(x, y) = 1").contains("exponential equation"));
}
