use ellog::{Options, Verdict, verify};

use crate::{check, compare, gcd, integers, nonzero, refusal, rounds, search, solutions, solved};

fn power(base: i128, exponent: i128) -> i128 {
    base.pow(exponent as u32)
}

#[test]
fn three_products_of_powers() {
    rounds(41, 8, |random| {
        let ([a, b], [i, j]) = (nonzero(random, 7), [(); 2].map(|()| random.i128(0..4)));
        let c = a * power(2, i) + b * power(6, j);
        let holds = |point: &[i128]| a * power(2, point[0]) + b * power(6, point[1]) == c * power(5, point[2]);
        c != 0 && check(&format!("{a}*2^a + {b}*6^b = {c}*5^c"), &[0..=30, 0..=15, 0..=15], holds)
    });
    assert!(refusal("2^a + 2^b = 2^c").contains("infinitely many"));
}

#[test]
fn two_products_and_a_fixed_power() {
    rounds(42, 6, |random| {
        let ([a, c, z], degree) = (nonzero(random, 4), random.i128(2..=4));
        let b = c * power(z, degree) - 4 * a;
        let holds = |point: &[i128]| a * power(2, point[0]) + b * power(3, point[1]) == c * power(point[2], degree);
        b != 0 && check(&format!("{a}*2^a + {b}*3^b = {c}*z^{degree}"), &[0..=16, 0..=10, -300..=300], holds)
    });
}

#[test]
fn a_square_a_constant_and_a_fixed_power() {
    rounds(43, 14, |random| {
        // Both signs of the constant give real and imaginary fields, and the planted pair may have a common factor.
        let ([a, b, y], x, degree) = (nonzero(random, 3), random.i128(1..20), [5, 7, 8, 9][random.usize(..4)]);
        let c = b * power(y, degree) - a * x * x;
        let holds = |point: &[i128]| a * point[0] * point[0] + c == b * power(point[1], degree);
        c != 0 && check(&format!("{a}*x^2 + {c} = {b}*y^{degree}"), &[-3000..=3000, -12..=12], holds)
    });
    // The algebra splits, and the class number of the root of -47 is 5.
    assert_eq!(
        solutions("x^2 - 9 = 5y^5 + 2"),
        search(&[-999..=999, -20..=20], |p| p[0] * p[0] - 11 == 5 * p[1].pow(5))
    );
    assert_eq!(solutions("x^2 - 49 = y^5"), [vec![-9, 2], vec![-7, 0], vec![7, 0], vec![9, 2]].into());
    assert!(solutions("x^2 + 47 = y^5").contains(&vec![14, 3]));
}

#[test]
fn a_square_powers_and_a_fixed_power_in_coprime_numbers() {
    rounds(44, 5, |random| {
        let ([a, y], x) = (nonzero(random, 3), random.i128(1..12));
        let c = power(y, 5) - a * x * x;
        let holds = |p: &[i128]| a * p[1] * p[1] + c * power(3, p[0]) == power(p[2], 5) && gcd(p[1], p[2]) == 1;
        let problem = format!("{a}*x^2 + {c}*3^a = y^5, gcd(x, y) = 1");
        c != 0 && gcd(x, y) == 1 && check(&problem, &[0..=9, -500..=500, -12..=12], holds)
    });
    let holds = |p: &[i128]| p[1] * p[1] + 7 == power(2, p[0]) * power(p[2], 3);
    assert!(check("x^2 + 7 = 2^m y^3", &[0..=16, -200..=200, 1..=40], holds));
}

#[test]
fn a_square_is_completed() {
    rounds(47, 10, |random| {
        let ([a, b, y], [middle, x]) = (nonzero(random, 3), nonzero(random, 9));
        let c = b * power(y, 5) - a * x * x - middle * x;
        let holds = |p: &[i128]| a * p[0] * p[0] + middle * p[0] + c == b * power(p[1], 5);
        check(&format!("{a}*x^2 + {middle}*x + {c} = {b}*y^5"), &[-2000..=2000, -12..=12], holds)
    });
    // Here the conditions make x and y coprime, but 2x + 1 and y share the factor 3.
    assert!(solutions("x^2 + x + 223 = y^5, gcd(x, y) = 1").contains(&vec![4, 3]));
}

#[test]
fn a_condition_on_one_unknown_can_rule_out_scaling() {
    for degree in [3, 4, 5] {
        let holds = |p: &[i128]| p[1] * p[1] + 7 * power(2, p[0]) == power(p[2], degree) && p[1] % 2 != 0;
        for condition in ["x is odd", "gcd(2, x) = 1", "x ≡ 1 (mod 2)"] {
            let problem = format!("x^2 + 7*2^a = y^{degree}, {condition}");
            assert!(check(&problem, &[0..=12, -400..=400, -60..=60], holds), "{problem}");
        }
    }
    // The common factor 3 is allowed, and 2 is not.
    assert!(solutions("x^2 + 81*2^a = y^5, x is odd").contains(&vec![1, 9, 3]));
    for condition in ["x is even", "gcd(x, 3) = 1", "x ≡ 2 (mod 4)", "x ≡ 1 (mod 3)", "gcd(x, 2, y + 1) = 1"] {
        assert!(refusal(&format!("x^2 + 2^a = y^3, {condition}")).contains("scaling"), "{condition}");
    }
}

#[test]
fn values_of_a_polynomial_of_any_degree() {
    rounds(45, 5, |random| {
        let [a, b, c] = nonzero(random, 5);
        let holds = |p: &[i128]| p[2].pow(4) + a * p[2] * p[2] + b * p[2] + c == c * power(2, p[0]) * power(3, p[1]);
        check(&format!("x^4 + {a}*x^2 + {b}*x + {c} = {c}*2^a*3^b"), &[0..=20, 0..=12, -100..=100], holds)
    });
    let is_smooth = |number: i128| {
        number != 0 && [2, 3, 5].iter().fold(number.abs(), |rest, &prime| rest / gcd(rest, power(prime, 30))) == 1
    };
    assert!(check("x(x + 1) is 5-smooth", &[-5000..=5000], |point| is_smooth(point[0] * (point[0] + 1))));
}

#[test]
fn the_s_unit_equation_has_de_wegers_counts() {
    // He counts 4 and 17 triples a + b = c. Each gives six solutions, but 1 + 1 = 2 gives three.
    for (primes, triples) in [("2, 3", 4), ("2, 3, 5", 17)] {
        let outcome = solved(&format!("x + y = 1, x and y are S-units, S = {{{primes}}}"), &Options::default());
        assert_eq!(outcome.solutions().len(), 6 * triples - 3);
    }
    assert!(refusal("x + y = 1, x and y are S-units").contains("`primes`"));
}

#[test]
fn bounded_unknowns_and_congruences() {
    rounds(46, 4, |random| {
        let ([a, b], modulus) = (nonzero(random, 3), random.i128(2..5));
        let holds = |p: &[i128]| {
            (p[0].pow(3) + a * p[0] * p[1] * p[1] + 5 * b * p[1].pow(3)).abs() <= 8 && (p[0] - 1) % modulus == 0
        };
        check(&format!("|x^3 + {a}*x*y^2 + {}*y^3| <= 8, x ≡ 1 (mod {modulus})", 5 * b), &[-80..=80, -80..=80], holds)
    });
    assert!(check("|x^4 - 5y^4| < 12", &[-40..=40, -40..=40], |p| (p[0].pow(4) - 5 * p[1].pow(4)).abs() < 12));
    assert!(check("|x^5 - y^5| <= 2, x != y", &[-9..=9, -9..=9], |p| (p[0].pow(5) - p[1].pow(5)).abs() <= 2
        && p[0] != p[1]));
    let problem = "y^2 = x^3 + k, -3 < k <= 5, k != 0";
    let holds = |p: &[i128]| p[2] * p[2] == p[1].pow(3) + p[0] && p[0] > -3 && p[0] <= 5 && p[0] != 0;
    compare(problem, &integers(&solved(problem, &Options::default())), &[-4..=6, -5..=30, -170..=170], holds);
    assert_eq!(solutions("x^2 - 2y^2 = 1, 0 < x < 100, y > 0"), [vec![3, 2], vec![17, 12], vec![99, 70]].into());
    for condition in ["x \\equiv 2 \\pmod{3}", "x = 2 mod 3", "x ≡ -1 (mod 3)"] {
        assert_eq!(solutions(&format!("y^2 = x^3 + 17, {condition}")).len(), 8, "{condition}");
    }
    assert!(refusal("y^2 = x^3 + 17 (mod 5)").contains("condition beside an equation"));
}

#[test]
fn each_reduction_is_explained_and_verified() {
    for problem in [
        "2^a + 3^b = 5^c",
        "2^a + 3^b = x^2",
        "x^2 + 2 = y^5",
        "x^2 - 2 = y^5",
        "x^2 + x + 1 = y^5",
        "|x^4 - 2y^4| <= 1",
        "a(0) = 0, a(1) = 1, a(n) = a(n-1) + 2a(n-2), a(n) is a square",
        "x^2 + 1 is 5-smooth",
        "x + y = 1, x and y are S-units, S = {2, 3}",
        "|x^3 - 2y^3| <= 2, x ≡ 1 (mod 2)",
        "a(1) = 1, a(2) = 4, a(n) = 4a(n-1) - a(n-2), a(n) is a square",
    ] {
        let outcome = solved(problem, &Options::default());
        assert!(outcome.latex().is_ascii() && outcome.explain().contains("The reduction"), "{problem}");
        let mut certificate: serde_json::Value = serde_json::from_str(&outcome.certificate().unwrap()).unwrap();
        // The statement alone must do.
        certificate["problem"] = "".into();
        let verification = verify(&certificate.to_string(), &Options::default()).unwrap();
        assert_eq!(verification.verdict, Verdict::Verified, "{problem}: {verification}");
    }
}

#[test]
fn a_bounded_formula_must_be_an_integer() {
    for problem in ["0 < 3^b - 2^(a-1) < 2", "0 < 2^(n-2) < 3", "|x^3 - 2^-1 y^3| <= 1", "0 < sqrt(x^2 + y^2) < 2"] {
        refusal(problem);
    }
    let close = solutions("0 < |2^a - 3^b| <= 5");
    let distance = |point: &[i128]| (2i128.pow(point[0] as u32) - 3i128.pow(point[1] as u32)).abs();
    compare("0 < |2^a - 3^b| <= 5", &close, &[0..=40, 0..=30], |point| (1..=5).contains(&distance(point)));
    assert_eq!(solutions("5 >= |2^a - 3^b|").len(), close.len() + 1);
}

#[test]
fn two_terms_give_their_exponents() {
    assert_eq!(solutions("6^a = 27*2^b"), [vec![3, 3]].into());
    assert_eq!(solutions("9*2^a = 8*3^b"), [vec![3, 2]].into());
    assert!(solutions("5*2^a = 3^b").is_empty());
    assert!(refusal("2^a = 4^b").contains("infinitely many"));
}

#[test]
fn a_congruence_is_between_integers() {
    assert!(refusal("y^2 = x^3 + 17, x ≡ 1/2 (mod 3)").contains("denominators"));
    assert_eq!(
        solutions("y^2 = x^3 + 17, x(x+1)/2 ≡ 1 (mod 3), y > 0"),
        [vec![-2, 3], vec![4, 9], vec![43, 282], vec![52, 375]].into()
    );
}

#[test]
fn a_condition_can_rule_out_the_solution_that_leaves_an_exponent_free() {
    assert!(refusal("x^2 - 1 = 2^m y^3").contains("infinitely many"));
    assert!(solutions("x^2 - 1 = 2^m y^3, y odd").contains(&vec![3, 3, 1]));
}
