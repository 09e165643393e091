use std::time::Duration;

use ellog::{Options, Outcome, solve_problem, substitute, unproved_problem};

use crate::{refusal, solutions};

fn understood(problem: &str) -> String {
    let mut options = Options::default();
    options.timeout = Some(Duration::ZERO);
    match unproved_problem(problem, &options, "").unwrap_or_else(|error| panic!("{problem}: {error}")) {
        Outcome::Equation(answer) => answer.understood,
        Outcome::Problem(answer) => answer.understood,
    }
}

fn all_read_as(expected: &str, spellings: &[&str]) {
    for spelling in spellings {
        assert_eq!(understood(spelling), expected, "{spelling}");
    }
}

#[test]
fn systems() {
    all_read_as(
        "x^2 - 2y^2 = 1, y^2 - 3z^2 = 1",
        &[
            "x^2-2y^2=1;y^2-3z^2=1;",
            "x^2-2y^2=1\ny^2-3z^2=1",
            "x^2 - 2y^2\n= 1, and y^2\n- 3z^2 = 1.",
            "x^2-2y^2=1 \\quad\\text{and}\\quad y^2-3z^2=1",
            "{x^2-2y^2 == 1 && y^2-3z^2 == 1}",
            "(x^2-2y^2=1) ∧ (y^2-3z^2=1)",
            "\\begin{cases} x^2 - 2y^2 &= 1, \\\\ y^2 - 3z^2 &= 1. \\end{cases}",
            "\\left\\{\\begin{array}{l} x^2-2y^2=1 \\\\ y^2-3z^2=1 \\end{array}\\right.",
            "\\begin{cases} x^2-2y^2=1 \\tag{1} \\\\[2mm] y^2-3z^2=1 \\label{eq:2} \\end{cases}",
            "Solve the system $$x^2-2y^2=1$$ $$y^2-3z^2=1$$",
            "Reduce[And[x^2 - 2 y^2 == 1, y^2 - 3 z^2 == 1], {x, y, z} \\[Element] Integers]",
            "sys := {x^2-2*y^2=1, y^2-3*z^2=1}: isolve(sys);",
            "Solve[{x^2 - 2 y^2 == 1, y^2 - 3 z^2 == 1}, {x, y, z}, Integers]",
            "isolve({x^2-2*y^2=1, y^2-3*z^2=1}):",
            "x, y, z = symbols('x y z', integer=True)\nsolve([Eq(x**2-2*y**2, 1), Eq(y**2-3*z**2, 1)], x, y, z)",
        ],
    );
    all_read_as("y^2 = x^3 + 17", &["y^2 = x^3 \\\\ + 17", "y^2 =\nx^3\n+ 17", "𝑦² = 𝑥³ + 1.7e1", "(y^2 = x^3 + 17)"]);
}

#[test]
fn a_set_of_consecutive_integers_is_a_pair_of_bounds() {
    all_read_as(
        "y^2 = x^3 + d, 1 <= d, d <= 4, d is an integer",
        &[
            "y^2 = x^3 + d, d ∈ {1, 2, 3, 4}",
            "y^2 = x^3 + d for d in {1, ..., 4}",
            "$y^2 = x^3 + d$, where $d \\in \\{1,2,\\ldots,4\\}$.",
        ],
    );
    for set in ["{1, 3, ..., 9}", "{1, 2, 4}", "{4, ..., 1}", "{..., 4}", "{1, 2, ...}", "[1, 4]", "Z[1/6]"] {
        assert!(refusal(&format!("y^2 = x^3 + d, d ∈ {set}")).contains("range over the integers"), "{set}");
    }
    assert!(refusal("y^2 = x^3 + 17 for primes in {2, 3}").contains("range over the integers"));
    assert!(refusal("y^2 = x^3 + 17, (x, y) != (2, 5)").contains("(x, y) = 1"));
}

#[test]
fn exponents_and_conditions() {
    all_read_as("x^2 + 1 = 2^a*5^b", &["x^2+1=2^a5^b", "x²+1=2ᵃ5ᵇ", "x^{2}+1=2^{a} 5^{b}", "x**2+1==2**a*5**b"]);
    all_read_as(
        "y^2 = x^3 + 17, x > 0, y > 0",
        &["y^2=x^3+17 (x, y > 0)", "y^2=x^3+17 where x and y are positive", "y^2=x^3+17, x \\gt 0, y positive"],
    );
    all_read_as(
        "n^3 + 1 is a square",
        &["n^3+1 is a perfect square", "issquare(n^3+1)", "IsSquare(n^3+1);", "is_square(n**3+1)"],
    );
    assert_eq!(understood("m*u + t = 5, m^2 + u^2 = t"), "m*u + t = 5, m^2 + u^2 = t");
    assert_eq!(
        solutions("y^2 = x^3 + 17, 0 < x <= 8, x is even, y ∈ ℤ⁺"),
        [vec![2, 5], vec![4, 9], vec![8, 23]].into()
    );
    assert_eq!(solutions("y^2 = x^3 + 17 in positive integers, x prime"), [vec![2, 5], vec![43, 282]].into());
    // x(3x − 1)/2 is pentagonal only for x ≥ 0, and 2 comes from x = −1.
    assert_eq!(solutions("n is a pentagonal number, (n - 2)(n - 5) = 0"), [vec![5]].into());
    assert_eq!(solutions("x^2 + y^2 = 5 ± 20, x > y, y >= 0"), [vec![4, 3], vec![5, 0]].into());
    assert_eq!(solutions("x = 3 ± 1, y = 7 ∓ 2"), [vec![2, 9], vec![4, 5]].into());
}

#[test]
fn a_domain_holds_for_the_unknowns_that_it_names() {
    let positive = [vec![3, 4], vec![4, 3]];
    for problem in [
        "Find all positive integer solutions of x^2 + y^2 = 25.",
        "Determine all pairs $(x,y)$ of positive integers for which $x^2+y^2=25$?",
        "Solve in positive integers: x^2 + y^2 = 25",
        "x^2 + y^2 = 25 for positive integers x and y",
        "x^2 + y^2 = 25, (x, y) ∈ ℤ⁺ × ℤ⁺",
        "x^2 + y^2 = 25, x, y \\in \\mathbb{N}^*",
        "x^2 + y^2 = 25 over Z^+",
        "var('x y'); assume(x > 0, y >= 1); solve(x^2 + y^2 == 25, x, y)",
    ] {
        assert_eq!(solutions(problem), positive.clone().into(), "{problem}");
    }
    for problem in ["Find all positive integers x such that x^2 + y^2 = 2", "x^2 + y^2 = 2 in positive integers x"] {
        assert_eq!(solutions(problem), [vec![1, -1], vec![1, 1]].into(), "{problem}");
    }
    assert_eq!(solutions("x^2 + y^2 = 2 in positive integers x, y, x > y"), [].into());
    assert_eq!(solutions("x + y + z = 4, xyz = 2, x, y, z distinct"), [].into());
}

#[test]
fn the_shorthand_of_papers() {
    all_read_as("2^n - 7 is a square", &["2^n-7 = □", "2^n-7 = \\square", "2^n - 7 = a perfect square"]);
    assert_eq!(solutions("|x^3 - 2y^3| = 5^a, (x, y) = 1"), solutions("x^3 - 2y^3 = ±5^a, gcd(x, y) = 1"));
    all_read_as(
        "abs(x^3 - 2y^3) = 5^a, gcd(x, y) = 1",
        &["|x^3-2y^3| = 5^a, (x,y) = 1", "abs(x^3-2y^3) = 5^a, CoprimeQ[x,y]"],
    );
    assert_eq!(solutions("y^2 = x^3 + 17, |x| < 2, y > 0"), [vec![-1, 4]].into());
    // An equation may give an exponent its value.
    assert_eq!(solutions("x^2 + 2^a = y^n, n = 3, a = 1"), [vec![1, 3, -5, 3], vec![1, 3, 5, 3]].into());
    let scaled = solve_problem("x^2 + 2^a = y^n, n = 3, x > 0", &Options::default()).unwrap();
    assert_eq!(scaled.solutions(), [["1", "3", "5", "3"], ["2", "3", "2", "2"], ["2", "3", "11", "5"]]);
    assert_eq!(scaled.scalings()[0].rule, "(a, n, x, y) -> (a + 6, n, 8x, 4y)");
}

/// The grammar alone would solve each of these, as a problem that its writer may not have meant.
#[test]
fn a_doubtful_spelling_is_refused_and_its_plain_twin_is_solved() {
    for (doubtful, plain) in [
        ("1/x + 1/y + 1/xy = 1", "1/x + 1/y + 1/x*y = 1"),
        ("1/x + 1/2y = 1/3", "1/2n(n + 1) = 2^k - 1"),
        ("x^2 + 1 = 3^2n", "y^2 = x^3 - 5^2x, y > 0"),
        ("x^2 + 7 = 2^n*3^2(m + 1), m = 0", "2^3(x^2 + 1) = 2^n"),
        ("x^2 +- 7 = 2^n", "x^2 + -7 = 2^n"),
        ("x^2 + 7 = 2^n (a)", "x^2 + 7 = 2^n(2)"),
        ("x^2 + 7 = 2^-n", "x^2 + 7 = 64*2^-n, n >= 0"),
        ("y^2 = x^3 +- 2", "y^2 = x^3+-2"),
        ("y^2 = x^3 + 17 x, y > 0", "y^2 = x^3 + 17x, y > 0"),
        ("- x + y = 7\n- xy = 12", "-x + y = 7\n-xy = 12"),
        ("F_n^2 = m^3 - 2", "F_1^2 = m^3 - 2"),
        ("x^2 = 2^n - 6 -(1)", "x^2 = 2^n - (7)"),
        ("(1)x^2 - 2y^2 = 1; (2)y^2 - 3z^2 = 1", "(1)x^2 - 2y^2 = 1; (2)*y^2 - 3z^2 = 1"),
        ("x + y = 7 / xy = 12", "x + y = 14 / 2 = xy - 5"),
        ("x + y = 7 [1] xy = 12 [2]", "x + y = 7, xy = 12"),
        ("x + y + z = 4, xyz = 2, x != y != z", "x + y + z = 4, xyz = 2, x != 0 != z"),
        ("(n^3 + 100)/(n + 10) in Z", "(n^3 + 100)/(n + 10) is an integer"),
        ("eq = y^2 - x^3 == 17", "y^2 - x^3 = a = b, b = 17"),
        ("1 + 2 + ... + n - 1 = m^3", "(1 + 2 + ... + n) - 1 = m^3"),
        ("issquare((x^3 + 17)/4)", "issquare(x(x + 1)(x + 2)/6)"),
        ("issquare((n + 7)/(n - 1))", "(n + 7)/(n - 1) is a square"),
        ("y^2 = x^3 + 1, x, y ∈ Z_0", "y^2 = x^3 + 1, x, y ∈ Z^+_0"),
        ("Find all integers x, n such that x^2 + 7 = 16*2^n", "Find all integers x, n such that x^2 + 7 = 2^n"),
        ("Reduce[x^2 + 1 == 5*2^(n + 1), {x, n}, Integers]", "Reduce[x^2 + 1 == 2^a 5^b, {x, a, b}, Integers]"),
        ("x^2 + 1 = 2^a 10^b in integers", "x^2 + 7 = 16*2^n in non-negative integers"),
        ("fibonacci(n) = m^2 - 2, n in Z", "fibonacci(n) = m^2 - 2, n >= 0, m in Z"),
        ("x^2 + y^2 = 25 (i), i = 1", "rows^2 + cols^2 = 25"),
    ] {
        assert!(refusal(doubtful).contains("two readings"), "{doubtful}: {}", refusal(doubtful));
        solutions(plain);
    }
    // In a family it stays what it was.
    assert!(solve_problem("y^2 = x^3 +-3x + 2", &Options::default()).unwrap_err().is_singular());
}

#[test]
fn wide_space_parts_clauses_and_labels_are_passed_over() {
    all_read_as(
        "y^2 = x^3 + 17, x is an integer, y is an integer",
        &["y^2 = x^3 + 17 \\; x, y \\in \\mathbb{Z}", "y^2 = x^3 + 17\nx, y in Z", "y^2 = x^3 + 17  (x, y) ∈ ℤ²"],
    );
    all_read_as(
        "y^2 = x^3 + 17",
        &["y^2 = x^3 + 17 (2)", "(2) y^2 = x^3 + 17", "y^2 = x^3 + 17 .....(2)", "E_1: y^2 = x^3 + 17 \\tag 1"],
    );
    all_read_as(
        "x + y = 7, xy = 12",
        &[
            "(I) x + y = 7, (II) xy = 12",
            "x + y = 7 [1], xy = 12 [2]",
            "1. x + y = 7\n2. xy = 12",
            "\\(x+y=7\\) \\(x y=12\\)",
        ],
    );
    assert_eq!(understood("y^2 = x^3 + 17 (2), x > 0"), "y^2 = x^3 + 17, x > 0");
}

#[test]
fn each_absolute_value_has_a_sign_of_its_own() {
    assert_eq!(solutions("Solve[Abs[x] == 2 && Abs[y] == 2, {x, y}, Integers]").len(), 4);
    assert_eq!(solutions("|x| = 3, y = 1 ∓ x").len(), 4);
    assert_eq!(solutions("|x| + |y| = 7, xy = 12").len(), 4);
    assert_eq!(
        solutions("y^2 = x^3 + 17, |y| > 300"),
        [vec![52, -375], vec![52, 375], vec![5234, -378661], vec![5234, 378661]].into()
    );
}

#[test]
fn the_natural_numbers_include_zero_and_the_answer_says_so() {
    for problem in ["x^2 + y^2 = 25, x, y ∈ ℕ", "Solve x^2 + y^2 = 25 in natural numbers"] {
        let Ok(Outcome::Problem(answer)) = solve_problem(problem, &Options::default()) else { panic!("{problem}") };
        assert!(answer.solutions.len() == 4 && answer.reason.unwrap().contains("include 0"), "{problem}");
    }
}

#[test]
fn code_is_read_as_code() {
    let statement = |text: &str| ellog::read(text).unwrap().statement;
    assert_eq!(statement("E = EllipticCurve([0,-2]); len(E.S_integral_points([2,5]))"), "y^2 = x^3 - 2, S = {2, 5}");
    assert_eq!(statement("E := EllipticCurve([0,-2]); #SIntegralPoints(E, [5,2]);"), "y^2 = x^3 - 2, S = {2, 5}");
    assert_eq!(statement("mu, u = symbols('mu u'); diophantine(mu**2 - u*u - 17)"), "mu^2 - u*u - 17 = 0");
    assert_eq!(statement("t = n(n+1); Solve[t^2 == m^2 + 11, {m, n}]"), "(n*(n + 1))^2 = m^2 + 11");
    assert_eq!(statement("R<z> := PolynomialRing(Integers());\nSolutions(Thue(4*z^3 - 1), 3);"), "4*x^3 - y^3 = 3");
}

#[test]
fn options_survive_a_condition() {
    let mut options = Options::default();
    options.sha = true;
    let Ok(Outcome::Problem(answer)) = solve_problem("y^2 = x^3 + 17, x > 0", &options) else { panic!() };
    assert_eq!((answer.rank.unwrap().upper, answer.sha), (2, Some(1)));
    assert_eq!(answer.plot().unwrap().matches("<circle").count(), 12);
    assert_eq!(ellog::describe("y^2 = x^3 + 17, x > 0", &Options::default()).unwrap().generators.len(), 2);
    assert!(ellog::solve("y^2 = x^3 + 17", &crate::coprime()).unwrap_err().to_string().contains("`coprime`"));
    assert!(!refusal("x^2 + 2^a = y^8 + y^2").contains("primes"));
    assert_eq!(solutions("x = 6, y = 10, (z - 15)(z - 4) = 0, gcd(x, y, z) = 1"), [vec![6, 10, 15]].into());
}

#[test]
fn nothing_before_a_bracket_is_dropped() {
    for problem in ["2(y^2 = x^3 + 17)", "x + y - 3 (x^2 + y^2 = 5)", "y^2 - x^3 - 17 (x > 0)"] {
        assert!(refusal(problem).contains("before this bracket"), "{problem}");
    }
}

#[test]
fn a_range_or_a_label_is_no_product() {
    for problem in ["y^2 = x^3 + k, k = 1..3", "x^2 + 7 = 2^n for n = 1…5", "x + y = 1 ... 2, xy = -6"] {
        assert!(solve_problem(problem, &Options::default()).is_err(), "{problem}");
    }
    assert!(refusal("y^2 = x^3 + k, k = 1..3").contains("`family`"));
}

#[test]
fn roots_of_fractions_keep_their_own_signs() {
    let pairs = |pairs: &[[i128; 2]]| pairs.iter().map(|pair| pair.to_vec()).collect();
    assert_eq!(solutions("sqrt(xy) + sqrt(x/y) = 6"), pairs(&[[9, 1], [8, 2], [5, 5], [-9, -1], [-8, -2], [-5, -5]]));
    assert_eq!(solutions("sqrt(x/y) + sqrt(y/x) = 5/2, x + y = -10"), pairs(&[[-8, -2], [-2, -8]]));
    assert_eq!(solutions("sqrt(-x) + 2sqrt(-1/x) = 3"), [vec![-4], vec![-1]].into());
    assert!(solutions("sqrt((x + 1)/(x - 2)) + sqrt((x + 1)(x - 2)) = 5/2").contains(&vec![-2]));
}

#[test]
fn an_exponent_may_be_given_a_value_or_be_used_again() {
    assert_eq!(solutions("x^2 + 7 = 16*2^n, n = -1"), [vec![-1, -1], vec![-1, 1]].into());
    assert!(refusal("x^2 + 7 = 16*2^n, n + 1 = 0").contains("negative values"));
    assert_eq!(solutions("x^2 + 7 = 2^n, n is a square"), [vec![4, -3], vec![4, 3]].into());
    assert_eq!(solutions("x^2 + 7 = 2^n, m = n - 4").len(), 10);
}

#[test]
fn phrases_of_the_oeis_and_of_forums() {
    assert_eq!(solutions("Numbers k such that k^3 + 17 is a square.").len(), 8);
    assert_eq!(solutions("n^3 + 17 = k^2 for some integer k").len(), 16);
    assert_eq!(solutions("x^2 + 7 is a power of two").len(), 10);
    assert_eq!(solutions("Reduce[y^2 == x^3 + 17 && PrimeQ[x], {x, y}, Integers]").len(), 4);
    assert!(refusal("sqrt(x) + sqrt(y) = 10").contains("does not use bounds"));
}

#[test]
fn dots() {
    for (typed, expected) in [
        ("1^2 + 2^2 + ... + n^2", "sum(i^2, i=1..n)"),
        ("1 + 4 + 9 + \\cdots + n^2", "sum(i^2, i=1..n)"),
        ("1^2 + 2^2 + … + 25^2 + n^3", "sum(i^2, i=1..25) + n^3"),
        ("1 + 3 + 6 + … + n(n+1)/2", "sum(i(i + 1)/2, i=1..n)"),
        ("1*2 + 2*3 + … + n(n+1)", "sum((i + 1)(i + 2), i=0..n - 1)"),
        ("1^2 + 3^2 + … + (2n-1)^2", "sum((2i + 1)^2, i=0..n - 1)"),
        ("n^3 + … + (n+4)^3", "sum(i^3, i=n..n + 4)"),
        ("7 - 1^2 - 2^2 - … - n^2", "7 - sum(i^2, i=1..n)"),
        ("1 + n + n^2 + … + n^4", "sum(n^i, i=0..4)"),
        ("2n(n+2)\\cdots(n+6)", "2n(n + 2)(n + 4)(n + 6)"),
    ] {
        assert_eq!(understood(&format!("{typed} = m^2")), format!("{expected} = m^2"));
    }
    for sum in [
        "2 + … + 2n",
        "(2n + 1)^2 + … + (2n + 7)^2",
        "1 + 2 + 4 + … + 64 + n^3",
        "1 + 4 + … + 100 + n^3",
        "1 - 2 + 3 - … + n",
        "1*2*…*n",
        "1 + 3 + … + n",
    ] {
        assert!(refusal(&format!("{sum} = m^2")).contains("not clear"), "{sum}");
    }
}

#[test]
fn pasted_calls_and_labels() {
    all_read_as(
        "y^2 + y = x^3 - x",
        &[
            "37a1",
            "37.a1",
            "sage: E = EllipticCurve('37a1')  # rank 1\nsage: E.integral_points(both_signs=True)",
            "? a = -1; E = ellinit([0, 0, 1, a, 0]);",
            "E := EllipticCurve([Rationals() | 0, 0, 1, -1, 0]); Q, reps := IntegralPoints(E : SafetyFactor := 2); Q;",
            "using Oscar\nE = elliptic_curve(QQ, [0, 0, 1, -1, 0]); integral_points(E)",
            "R.<x,y> = QQ[]; EllipticCurve(y^2 + y == x^3 - x)",
            "LMFDB 37.a1",
            "SetClassGroupBounds(\"GRH\"); IntegralPoints(EllipticCurve([0, 0, 1, -1, 0]));",
            "{x, y} /. Solve[y^2 + y == x^3 - x, {x, y}, Integers]",
            "eq := y^2 + y = x^3 - x; isolve(eq);",
        ],
    );
    // Cremona's 11a1 is the LMFDB's 11.a2, and Cremona's class 26a is the LMFDB's 26.a.
    assert_eq!([understood("11a1"), understood("26a1")], [understood("11.a2"), understood("26.a2")]);
    assert_eq!(understood("IntegralQuarticPoints([18, 0, -1, 0, 49])"), "y^2 = 18x^4 - x^2 + 49");
    assert_eq!(understood("SIntegralLjunggrenPoints([3, 2, 0, 1], [2])"), "3y^2 = 2x^4 + 1");
    assert_eq!(understood("thue(thueinit(t^3 - 2, 1), 6)"), "x^3 - 2y^3 = 6");
    assert_eq!(understood("diophantine(y**2 - x**3 - Rational(34, 2))"), "y^2 - x^3 - 34/2 = 0");
    assert_eq!(solutions("Reduce[y^2 == x^3 - 2 && y > 0 && {x, y} ∈ Integers, {x, y}]"), [vec![3, 5]].into());
    let with_primes = solve_problem("EllipticCurve([0, -2]).S_integral_points([2, 5])", &Options::default()).unwrap();
    assert_eq!(with_primes.solutions().len(), 4);
    assert!(ellog::solve("SIntegralPoints(EllipticCurve([0, -2]), [2, 5])", &Options::default()).is_err());
}

#[test]
fn what_was_solved_keeps_its_meaning() {
    for (typed, expected) in [
        ("y^2 = 2e1^3 + 1", "y^2 = 2*e1^3 + 1"),
        ("y^2 = e^3 + 1e+3", "y^2 = e^3 + 1e + 3"),
        ("solve ^2 = x^3 + 1", "solve^2 = x^3 + 1"),
        ("cube^3 + y^2 = cube", "cube^3 + y^2 = cube"),
        ("y^2 = x^3+-2", "y^2 = x^3 - 2"),
        ("s^3 + is + i^2 = 6", "s^3 + is + i^2 = 6"),
    ] {
        assert!(
            matches!(solve_problem(typed, &Options::default()), Ok(Outcome::Equation(answer)) if answer.understood == expected),
            "{typed}"
        );
    }
}

#[test]
fn refusals_name_the_cause() {
    for (problem, cause) in [
        ("F_n = m^2 - 3", "fibonacci(n)"),
        ("phi(n) = m^2", "function"),
        ("foo(x^2 + 2) = x^3 + 31", "function"),
        ("x + y = 3 x^3 + y^3 = 9", "two readings"),
        ("y^2 = x^3 ± x ± 1", "two readings"),
        ("y^2 = x^3 + 1,000", "two readings"),
        ("y^2 = x^3 + 17, 0 < x, y < 10", "two readings"),
        ("n + 10 divides n^3 + 100", "b/a is an integer"),
        ("y^2 - x^3 =and= b, b = 17", "the word"),
        ("y^2 = x^3 + 17, x ~= 2", "no meaning"),
        ("y^2 = x^3 + sqrt(2)", "number field"),
        ("a(0) = 0, a(1) = 1, a(n) = na(n-1), a(n) is a square", "no other functions"),
        ("k = 2; eq := y^2 == x^3 + k; k = 17; Solve[eq, {x, y}]", "not understood"),
        ("y^2 = x^3 + 2^2 + 3^2 + 5^2 + ... + 11^2", "pattern"),
        ("y = √x^3 + 17", "two readings"),
        ("n!=m^2", "two readings"),
        ("y^2 = x^3 + 0,5", "comma"),
        ("y^2 = x^3 + 17 or y^2 = x^3 + 1", "alternatives"),
        ("x^2 + y^2 < 10", "inequalities"),
        ("EllipticCurve(GF(7), [0, 1])", "GF(7)"),
        ("E = EllipticCurve([0, 64]); E = E.minimal_model()", "not understood"),
        ("E = ellinit([0, 1]); F = ellinit([0, 2])", "several problems"),
        ("Solve[y^2 == x^3 + k, {x, y}]", "does not list k"),
        ("Solve[y^2 == x^3 + 1, {x, y}, Rationals]", "rational solutions come only from `solve_any`"),
        ("x^2 + 7 = 2^(n + 5), n >= -5", "negative values"),
        ("x^2 + 7 = 2^(n + 5), n < 0", "negative values"),
        ("x^2 + 1 = 2.5^n", "3*2^n"),
        ("n + 10 | n^3 + 100", "b/a is an integer"),
        ("|x^2 - 7| = y", "infinitely many"),
        ("n^3 + 1 is a square, problem", "no equation or condition"),
        ("11a", "isogeny class"),
        ("11a4", "no curve"),
        ("x^3 + y^3 + z^3 = 3", "3 unknowns"),
    ] {
        assert!(refusal(problem).contains(cause), "{problem}: {}", refusal(problem));
    }
}

#[test]
fn families_of_problems() {
    for (template, expected) in [
        ("x^2 + k = 2^n, x > k", "x^2 - 7 = 2^n, x > -7"),
        ("x^2 + 1 = k^n", "x^2 + 1 = (-7)^n"),
        ("x^2 + 1 = 2^n k 3^m", "x^2 + 1 = 2^n*(-7)*3^m"),
        ("ellinit([0, 2*k]);", "y^2 = x^3 - 14"),
    ] {
        assert_eq!(understood(&substitute(template, &[("k", "-7")]).unwrap()), expected);
    }
}

#[test]
fn coefficients_in_brackets_may_be_spaced_as_programs_print_them() {
    let statement = |text: &str| ellog::read(text).map(|reading| reading.statement).ok();
    for (spaced, plain) in [
        ("(26) x^3 y^0 + (93) y^3 = 119", "26*x^3*y^0 + 93*y^3 = 119"),
        ("(2) x^3 + (-5) y^3 + (1) x = 7", "2*x^3 + (-5)*y^3 + 1*x = 7"),
        ("y^2 = (3) x^3 + (4) x + 17", "y^2 = 3*x^3 + 4*x + 17"),
    ] {
        assert!(statement(spaced).is_some() && statement(spaced) == statement(plain), "{spaced}");
    }
    assert_eq!(statement("(2) y^2 = (3) x^3 + 17"), None);
}
