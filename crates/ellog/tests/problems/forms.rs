use ellog::{Method, Options, Outcome, Status, Verdict, solve_problem, verify};
use serde_json::{Value, json};

use crate::{check, compare, coprime, gcd, integers, nonzero, refusal, rounds, solutions, solved};

/// The text of a form with these coefficients, from that of the highest power of x down.
fn text(coefficients: &[i128]) -> String {
    let degree = coefficients.len() - 1;
    let term = |(place, c): (usize, &i128)| format!("({c})*x^{}*y^{place}", degree - place);
    coefficients.iter().enumerate().map(term).collect::<Vec<_>>().join(" + ")
}

fn value(coefficients: &[i128], x: i128, y: i128) -> i128 {
    (0..).zip(coefficients).fold(0, |sum, (place, c)| sum * x + c * y.pow(place))
}

#[test]
fn thue_equations_agree_with_a_search() {
    rounds(31, 12, |random| {
        let form = &nonzero::<6>(random, 4)[..random.usize(4..=6)];
        // A common factor of the planted pair makes a power divide the right side.
        let [x, y] = nonzero(random, 5).map(|coordinate| coordinate * 2);
        let right = value(form, x, y);
        let holds = |point: &[i128]| value(form, point[0], point[1]) == right;
        right != 0 && check(&format!("{} = {right}", text(form)), &[-60..=60, -60..=60], holds)
    });
}

#[test]
fn repeated_factors_share_the_right_side() {
    let form = |x: i128, y: i128| (x + y).pow(2) * (x * x + 2 * y * y) * (x - 3 * y).pow(3);
    for [x, y] in [[5, 1], [2, -4], [7, 2]] {
        let problem = format!("(x + y)^2 (x^2 + 2y^2)(x - 3y)^3 = {}", form(x, y));
        assert!(check(&problem, &[-40..=40, -40..=40], |point| form(point[0], point[1]) == form(x, y)));
    }
}

#[test]
fn thue_mahler_equations_agree_with_a_search() {
    rounds(32, 6, |random| {
        let form = &nonzero::<5>(random, 3)[..random.usize(4..=5)];
        // The bases share a prime, and (1, 0) is a solution.
        let problem = format!("{} = {}*2^a*6^b*5^c", text(form), form[0]);
        let right = |point: &[i128]| {
            form[0] * 2i128.pow(point[0] as u32) * 6i128.pow(point[1] as u32) * 5i128.pow(point[2] as u32)
        };
        let holds = |point: &[i128]| value(form, point[3], point[4]) == right(point);
        let ranges = [0..=6, 0..=3, 0..=2, -25..=25, -25..=25];
        if solve_problem(&problem, &coprime()).is_err() {
            return false;
        }
        compare(&problem, &integers(&solved(&problem, &coprime())), &ranges, |point| {
            holds(point) && gcd(point[3], point[4]) == 1
        });
        let degree = form.len() as i128 - 1;
        let outcome = solved(&problem, &Options::default());
        let is_scaled = |point: &[i128]| {
            outcome.scalings().iter().any(|rule| {
                let (factor, add): (i128, Vec<i128>) =
                    (rule.multiply[3].parse().unwrap(), rule.add.iter().map(|add| add.parse().unwrap()).collect());
                assert!(add.iter().sum::<i128>() == degree);
                (0..3).all(|place| point[place] >= add[place]) && point[3] % factor == 0 && point[4] % factor == 0
            })
        };
        compare(&problem, &integers(&outcome), &ranges, |point| holds(point) && !is_scaled(point));
        true
    });
}

#[test]
fn forms_and_curves_give_the_same_s_integral_points() {
    let mut options = Options::default();
    options.primes = vec![2, 3];
    let by_forms = solved("x^3 + 7y^3 = 1", &options);
    options.method = Method::Logarithms;
    assert!(by_forms.solutions().len() > 2 && by_forms.solutions() == solved("x^3 + 7y^3 = 1", &options).solutions());
}

#[test]
fn a_cubic_form_is_still_answered_as_an_equation() {
    let outcome = solved("x^3 - 2y^3 = 1000000007", &Options::default());
    assert!(matches!(outcome, Outcome::Equation(_)) && outcome.explain().contains("The Thue equation"));
    assert_eq!(verify(&outcome.certificate().unwrap(), &Options::default()).unwrap().verdict, Verdict::Verified);
    assert_eq!(solutions("x^5 - 2y^5 = 3"), [vec![1, -1]].into());
}

#[test]
fn a_form_has_a_certificate_of_its_own() {
    let outcome = solved("x^4 - 2y^4 = ±2^a 7^b", &coprime());
    assert!(outcome.latex().is_ascii() && outcome.latex().contains("Thue--Mahler"));
    let original: Value = serde_json::from_str(&outcome.certificate().unwrap()).unwrap();
    let verdict = |change: &dyn Fn(&mut Value)| {
        let mut changed = original.clone();
        change(&mut changed["cases"][0]);
        verify(&changed.to_string(), &Options::default()).unwrap().verdict
    };
    assert_eq!(verdict(&|_| {}), Verdict::Verified);
    assert_eq!(verdict(&|case| drop(case["solutions"].as_array_mut().unwrap().pop())), Verdict::Rejected);
    assert_eq!(verdict(&|case| case["thue"]["fields"] = json!([])), Verdict::Rejected);
    assert_eq!(verdict(&|case| case["statement"] = json!("U^4 - 2*V^4 = ±1, gcd(U, V) = 1")), Verdict::Rejected);
}

#[test]
fn a_form_beyond_the_limits_is_refused_and_a_slow_one_is_not_started() {
    assert!(refusal("x^25 - 2y^25 = 1").contains("the limit is 24"));
    let slow =
        "x y (x + y)(x + 2y)(x - y)(x + 3y)(x - 2y)(x + 5y) = 2^a 3^b 5^c 7^d 11^f 13^g 17^h 19^i 23^j 29^k 31^l 37^m";
    let mut options = coprime();
    options.timeout = Some(std::time::Duration::from_secs(2));
    let Ok(Outcome::Problem(answer)) = solve_problem(slow, &options) else { panic!() };
    assert!(answer.status == Status::Partial && answer.reason.unwrap().contains("would take"));
}

#[test]
fn a_definite_form_may_have_a_root_at_its_only_prime() {
    assert!(crate::solutions("x^4 + 2465y^4 = 3^a, gcd(x, y) = 1").contains(&vec![8, 8, 1]));
}
