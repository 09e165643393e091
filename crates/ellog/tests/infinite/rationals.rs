//! Rational points, and the primitive points of homogeneous problems.

use ellog::{
    FamilyPart,
    FamilyStatus::{Complete, Infinite, Partial},
    Options, describe, solve_problem,
};
use fastrand::Rng;

use crate::{Curve, answer, brief, compare, on_curves, options, random_signs, refusal, search};

const CONIC: [[u32; 2]; 5] = [[2, 0], [1, 1], [0, 2], [1, 0], [0, 1]];
const CUBIC: [[u32; 2]; 9] = [[3, 0], [2, 1], [1, 2], [0, 3], [2, 0], [1, 1], [0, 2], [1, 0], [0, 1]];
const QUARTIC: [[u32; 2]; 5] = [[0, 2], [4, 0], [3, 0], [2, 0], [1, 0]];

fn planted(seed: u64, monomials: &[[u32; 2]], size: i128, largest_denominator: i128, rounds: usize) {
    let (random, mut infinite) = (&mut Rng::with_seed(seed), 0);
    for _ in 0..rounds {
        let point = [random.i128(-3..=3), random.i128(-3..=3), random.i128(1..=largest_denominator)];
        let (curve, (signs, is_allowed)) =
            (Curve::planted(random, monomials, size, point), random_signs(random, point));
        let answer = on_curves(&(curve.text() + &signs), &options(true, 8)).unwrap();
        compare(&answer, 8, 40, search(2, 40, true, |point, z| curve.value(point, z) == 0 && is_allowed(point, z)));
        infinite += usize::from(answer.status == Infinite);
    }
    assert!(2 * infinite > rounds);
}

#[test]
fn conics_skip_no_point() {
    planted(1, &CONIC, 9, 4, 60);
}

#[test]
fn cubics_skip_no_point() {
    planted(2, &CUBIC, 3, 1, 25);
    // This one has a rational point at infinity.
    planted(3, &CUBIC[1..], 3, 2, 25);
}

#[test]
fn quartics_skip_no_point() {
    planted(4, &QUARTIC, 4, 2, 30);
}

#[test]
fn singular_cubics_skip_no_point() {
    let random = &mut Rng::with_seed(5);
    for _ in 0..30 {
        let curve = Curve::planted(random, &CUBIC[..7], 4, [0, 0, 1]);
        let answer = on_curves(&curve.text(), &options(true, 12)).unwrap();
        compare(&answer, 12, 40, search(2, 40, true, |point, z| curve.value(point, z) == 0));
    }
}

#[test]
fn two_quadrics_skip_no_point() {
    let random = &mut Rng::with_seed(6);
    for round in 0..16 {
        let point = [(); 3].map(|()| random.i128(1..=3));
        // Half of them are diagonal.
        let value =
            |[a, b, c, d]: [i128; 4], p: &[i128]| a * p[0] * p[0] + b * p[1] * p[1] + c * p[2] * p[2] + d * p[0] * p[2];
        let quadrics = [[1, 2, -3, 0], [random.i128(2..5), -1, random.i128(1..4), round % 2]];
        let equation = |quadric @ [a, b, c, d]: [i128; 4]| {
            format!("({a})*x^2 + ({b})*y^2 + ({c})*z^2 + ({d})*x*z = {}", value(quadric, &point))
        };
        let answer = on_curves(&quadrics.map(equation).join(", "), &options(true, 20)).unwrap();
        let holds =
            |p: &[i128], w: i128| quadrics.iter().all(|&quadric| value(quadric, p) == value(quadric, &point) * w * w);
        compare(&answer, 20, 12, search(3, 12, true, holds));
    }
}

fn gcd(first: i128, second: i128) -> i128 {
    if second == 0 { first.abs() } else { gcd(second, first % second) }
}

#[test]
fn homogeneous_problems_skip_no_primitive_point() {
    let random = &mut Rng::with_seed(7);
    for round in 0..30 {
        let point = [random.i128(1..=3), random.i128(-3..=3), 1];
        let curve = Curve::planted(random, if round % 2 == 0 { &CONIC } else { &CUBIC }, 3, point);
        let terms = curve.0.iter().map(|(c, [i, j])| format!("({c})*x^{i}*y^{j}*z^{}", curve.degree() - i - j));
        let answer = answer(&(terms.collect::<Vec<_>>().join(" + ") + " = 0, gcd(x, y, z) = 1, x > 0"), 8);
        let holds = |p: &[i128], _| curve.value(p, p[2]) == 0 && p[0] > 0 && gcd(gcd(p[0], p[1]), p[2]) == 1;
        compare(&answer, 8, 25, search(3, 25, false, holds));
    }
}

#[test]
fn weights_and_hidden_unknowns_skip_no_point() {
    let is_primitive = |p: &[i128]| (2..=6).all(|t| p[0] % (t * t) != 0 || p[1] % (t * t) != 0 || p[2] % t != 0);
    let fourth = |p: &[i128], _| p[0] > 0 && p[0] * p[0] + p[1] * p[1] == p[2].pow(4) && is_primitive(p);
    compare(&answer("x^2 + y^2 = z^4, x > 0", 16), 16, 30, search(3, 30, false, fourth));
    let quartic = |p: &[i128], _| 2 * p[1].pow(4) - p[2].pow(4) == p[0] * p[0] && gcd(p[1], p[2]) == 1 && p[0] > 0;
    compare(&answer("k^2 = 2m^4 - n^4, gcd(m, n) = 1, k > 0", 8), 8, 20, search(3, 20, false, quartic));
    assert_eq!(
        brief("k^2 = 2m^4 - n^4, gcd(m, n) = 1, k > 0, m > 0, n > 0", 2),
        (Infinite, "1, 1, 1; 239, 13, 1".into())
    );
    let is_square = |number: i128| number >= 0 && number.isqrt().pow(2) == number;
    let squares = |p: &[i128], z: i128| is_square(z * (p[0].pow(3) + 17 * z.pow(3)));
    compare(&answer("x^3 + 17 is a square, x is rational", 8), 8, 300, search(1, 300, true, squares));
}

#[test]
fn curves_without_points_are_proved_empty_for_each_reason() {
    for (problem, verdict) in [
        ("x^2 + y^2 = -1", "no_real_point"),
        ("x^2 + y^2 = 3", "no_point_at"),
        ("y^2 = 2x^4 + 3", "no_point_at"),
        ("x^3 + 2y^3 = 4", "no_point_at"),
        ("y^2 = 2x^4 - 34", "no_lift"),
        ("3x^3 + 4y^3 = 5", "no_lift"),
        ("x^3 + 22y^3 = -3", "no_lift"),
    ] {
        let answer = on_curves(problem, &options(true, 1)).unwrap();
        assert!(answer.status == Complete && answer.solutions.is_empty(), "{problem}");
        assert!(answer.certificate().unwrap().contains(verdict), "{problem}");
    }
}

/// Its points are far beyond the searches, and come from the Jacobian.
#[test]
fn a_point_is_lifted_from_the_jacobian() {
    for problem in ["y^2 = 2(x - 5000)^4 - 1", "(x - 7001)^3 + 2(y + 9001)^3 = 3"] {
        assert_eq!(on_curves(problem, &options(true, 2)).unwrap().status, Infinite, "{problem}");
    }
}

#[test]
fn signs_decide_between_none_and_infinitely_many() {
    let fruit = |n: u32| answer(&format!("a/(b+c) + b/(a+c) + c/(a+b) = {n}, a > 0, b > 0, c > 0"), 1);
    assert_eq!(fruit(4).solutions[0].iter().map(String::len).max(), Some(81));
    assert!(fruit(19).status == Complete && fruit(19).solutions.is_empty() && fruit(19).scalings.is_empty());
    // Bremner and Macleod give 2945 as the least multiple.
    let far = fruit(178);
    assert!(far.status == Infinite && far.solutions.is_empty() && far.family.unwrap().described[0].contains("2945P1"));
    assert_eq!(brief("y^2 = x^3 - 36x, x <= 0, x >= 0 over Q", 5), (Complete, "0, 0".into()));
    assert_eq!(brief("x^2 + y^2 = 1, x >= 1 over Q", 5), (Complete, "1, 0".into()));
    assert_eq!(brief("x^2 + y^2 = 1, 1000x > 999, y > 0 over Q", 1), (Infinite, "1012/1013, 45/1013".into()));
}

#[test]
fn a_curve_of_higher_genus_is_complete_on_a_quotient_of_rank_zero() {
    assert_eq!(brief("x^4 + y^4 = 1 over Q", 5), (Complete, "-1, 0; 0, -1; 0, 1; 1, 0".into()));
    assert_eq!(brief("y^2 = (x-1)^6 + 1 over Q", 5), (Complete, "1, -1; 1, 1".into()));
    assert_eq!(
        brief("a^2 + c^2 = 2b^2, b^2 + d^2 = 2c^2, gcd(a, b, c, d) = 1, a > 0, b > 0, c > 0, d > 0", 5).1,
        "1, 1, 1, 1"
    );
    assert!(refusal("x^4 + y^4 = 17 over Q").contains("finitely many rational points"));
}

#[test]
fn other_conditions_never_give_infinite_without_a_witness() {
    assert_eq!(
        brief("x^2 + y^2 = z^2, gcd(x, y) = 1, x even, x > 0, y > 0, z > 0", 2),
        (Infinite, "4, 3, 5; 12, 5, 13".into())
    );
    let mut quick = options(false, 2);
    quick.timeout = Some(std::time::Duration::from_secs(1));
    for problem in ["x^2 + y^2 = z^2, gcd(x, y) = 1, z even", "x^2 - 2y^2 = 1, x is prime", "y = sqrt(x^2 + 1) over Q"]
    {
        let answer = on_curves(problem, &quick).unwrap();
        assert!(answer.status == Partial && answer.family.is_none() && answer.certificate().is_none(), "{problem}");
    }
}

#[test]
fn the_maps_of_a_family_are_inverse_at_its_generator() {
    let family = answer("x^3 + y^3 = 6 in rationals", 2).family.unwrap();
    let [FamilyPart::Curve { generators, values, to_curve, .. }] = &family.parts[..] else { panic!("{family}") };
    let ([big_x, big_y], [x, y], [to_x, to_y]) = (&generators[0], [&values[0], &values[1]], to_curve);
    let problem = format!("X = {big_x}, Y = {big_y}, x = {x}, y = {y}, X = {to_x}, Y = {to_y}, x^3 + y^3 = 6 over Q");
    assert_eq!(answer(&problem, 1).solutions.len(), 1, "{problem}");
}

#[test]
fn the_domain_is_never_guessed() {
    for text in
        ["rational points on x^2 + y^2 = 2", "x^2 + y^2 = 2, x, y ∈ ℚ", r"x^2 + y^2 = 2, (x, y) \in \mathbb{Q}^2"]
    {
        assert!(answer(text, 1).rationals, "{text}");
        assert!(solve_problem(text, &Options::default()).is_err());
    }
    assert!(answer("Solve[x^2 + y^2 == 2, {x, y}, Rationals]", 1).rationals);
    assert!(on_curves("integer points on y^2 = x^3 + 17 over Q", &Options::default()).is_none());
    assert!(ellog::solve("y^2 = x^3 + 17", &options(true, 1)).is_err());
    assert!(refusal("x^2 + y^2 = 2, x is rational").contains("one domain"));
    assert!(refusal("x^2 + y^2 = 2, x odd, over Q").contains("condition for integers"));
    assert!(refusal("x^2 + 7 = 2^n over Q").contains("exponent"));
    // For rationals, x ≥ 1 does not say x > 0.
    assert_eq!(brief("x^2 + y^2 = 1, x >= 1, y >= 1 over Q", 1), (Complete, String::new()));
}

#[test]
fn a_description_says_whether_the_typed_curve_has_a_point() {
    let typed = |text| describe(text, &Options::default()).unwrap().typed_curve;
    assert_eq!(typed("y^2 = 2x^4 - 34").unwrap().has_point, Some(false));
    assert_eq!(typed("x^3 + y^3 = 6").unwrap().point.unwrap(), ["17/21", "37/21"]);
    assert!(typed("y^2 = x^3 + 17").is_none());
}

#[test]
fn conjugate_lines_keep_their_common_point() {
    assert_eq!(brief("x^3 = 2(2y - 1)^3 over Q", 1), (Complete, "0, 1/2".into()));
    assert_eq!(brief("(x - 1000)^4 = 2(y - 2000)^4 over Q", 1), (Complete, "1000, 2000".into()));
    assert_eq!(brief("(2x - z)^3 = 2(3y - z)^3, z > 0", 1), (Complete, "3, 2, 6".into()));
    assert_eq!(brief("x^3 + 2y^3 + 4 = 6xy over Q", 1), (Complete, String::new()));
}

#[test]
fn quadrics_that_are_linear_in_an_unknown_skip_no_point() {
    let mixed = |p: &[i128], w: i128| {
        p[0] * p[1] + p[1] * p[2] + p[2] * p[0] == 11 * w * w
            && p[0] * p[0] + 2 * p[1] * p[1] + 3 * p[2] * p[2] == 36 * w * w
    };
    compare(&answer("xy + yz + zx = 11, x^2 + 2y^2 + 3z^2 = 36 over Q", 8), 8, 15, search(3, 15, true, mixed));
    assert!(brief("xy = z^2 + 1, x^2 + y^2 + z^2 = 6 over Q", 8).1.contains("2, 1, 1"));
}

#[test]
fn far_and_narrow_bounds_cost_no_search() {
    assert_eq!(brief("x + y = 1, x > 10^9 over Q", 1), (Infinite, "1000000001, -1000000000".into()));
    assert_eq!(brief("x + y = 1, 113x > 355, 106x < 334 over Q", 1).0, Infinite);
    assert_eq!(answer("1/x + 1/y = 1 over Q", 1).family.unwrap().conditions, ["y != 0", "x != 0"]);
}

#[test]
fn infinity_is_not_claimed_where_a_condition_may_undo_it() {
    // In the first, y and z are always even.
    for problem in ["y^2 + z^2 = 8x^2, gcd(y, z) = 1", "xy = z^2, gcd(y, z) = 1", "|x| = y*2"] {
        assert_eq!(answer(problem, 2).status, Partial, "{problem}");
    }
    // The first condition does not rule out multiples, and the second problem has a line on which x is 0.
    for problem in ["x^2 + y^2 = z^2, gcd(x + 1, y) = 1", "x^2 = y - z"] {
        assert!(refusal(problem).contains("3 unknowns"), "{problem}");
    }
}

#[test]
fn a_homogeneous_problem_has_its_maps_and_its_primitive_solutions_in_all_unknowns() {
    let family = serde_json::to_value(answer("x^3 + y^3 = 9z^3", 3).family).unwrap();
    assert_eq!(family["parts"][0]["to_curve"][0], "3z/(x + y)");
    assert!(brief("x^4 + 3y^4 = 4z^2", 13).1.contains("2, 0, 2"));
}

#[test]
fn a_condition_may_hold_at_one_abscissa_alone() {
    assert_eq!(brief("y^2 = x^3 - 2, (x - 3)^2 <= 0 over Q", 5), (Complete, "3, -5; 3, 5".into()));
    assert_eq!(brief("x + y = 1, (x - 2)^2 <= 0 over Q", 5), (Complete, "2, -1".into()));
}

#[test]
fn the_hypothesis_of_a_group_is_one_of_the_answer() {
    let mut options = options(true, 1);
    options.assume = vec![ellog::Hypothesis::Grh];
    assert_eq!(on_curves("y^2 = x^3 - 20000003x + 10000000019", &options).unwrap().assumes, options.assume);
}

#[test]
fn a_point_beyond_the_search_is_found_above_the_torsion() {
    let (status, solutions) = brief("y^2 = 2(100003x - 700)^4 + 2 over Q", 9);
    assert_eq!((status, solutions.matches("/100003").count()), (Complete, 4));
}
