//! Integer points in genus 0.

use std::collections::BTreeSet;

use ellog::{
    FamilyAnswer, FamilyPart,
    FamilyStatus::{Complete, Infinite},
};
use fastrand::Rng;
use rug::Integer;

use crate::{Curve, Point, answer, brief, compare, on_curves, options, random_signs, refusal, search};

/// The others, and the terms of each recurrence for some steps both ways.
fn terms(answer: &FamilyAnswer) -> BTreeSet<Point> {
    let family = answer.family.as_ref().unwrap();
    let numbers = |texts: &Vec<String>| -> Vec<Integer> { texts.iter().map(|text| text.parse().unwrap()).collect() };
    let mut terms: Vec<Vec<Integer>> = family.others.iter().map(numbers).collect();
    for part in &family.parts {
        let FamilyPart::Recurrence { first, coefficients, constants, .. } = part else { panic!("{family}") };
        let (coefficients, constants) = (numbers(coefficients), numbers(constants));
        assert_eq!(coefficients.len(), 2);
        for mut last in [[&first[0], &first[1]], [&first[1], &first[0]]].map(|pair| pair.map(numbers)) {
            for _ in 0..12 {
                let next = |place: usize| {
                    last[0][place].clone() * &coefficients[0]
                        + last[1][place].clone() * &coefficients[1]
                        + &constants[place]
                };
                terms.push(last[0].clone());
                last = [last[1].clone(), (0..constants.len()).map(next).collect()];
            }
        }
    }
    terms.into_iter().map(|term| term.into_iter().map(Into::into).collect()).collect()
}

#[test]
fn hyperbolas_skip_no_point_and_their_recurrences_give_all() {
    let (random, mut infinite) = (&mut Rng::with_seed(1), 0);
    for _ in 0..150 {
        let point = [random.i128(-9..=9), random.i128(-9..=9), 1];
        let curve = Curve::planted(random, &[[2, 0], [1, 1], [0, 2], [1, 0], [0, 1]], 5, point);
        let (signs, is_allowed) = random_signs(random, point);
        let Some(answer) = on_curves(&(curve.text() + &signs), &options(false, 6)) else { continue };
        let found = search(2, 300, false, |point, z| curve.value(point, z) == 0 && is_allowed(point, z));
        if answer.family.as_ref().is_some_and(|family| matches!(family.parts[0], FamilyPart::Recurrence { .. })) {
            assert!(found.is_subset(&terms(&answer)), "{}", answer.equation);
            infinite += 1;
        }
        compare(&answer, 6, 300, found);
    }
    assert!(infinite > 40);
}

#[test]
fn lines_and_parabolas_skip_no_point() {
    let random = &mut Rng::with_seed(2);
    for round in 0..80 {
        let point @ [x, y, _] = [random.i128(-9..=9), random.i128(-9..=9), 1];
        let mut curve = Curve::planted(random, &[[1, 0], [0, 1]], 12, point);
        if round % 4 > 0 {
            let [a, b, k] = [random.i128(1..=3), random.i128(-3..=3), random.i128(1..=3)];
            curve.0.extend([(k * a * a, [2, 0]), (2 * k * a * b, [1, 1]), (k * b * b, [0, 2])]);
            curve.0.push((-k * (a * x + b * y).pow(2), [0, 0]));
        }
        let ((signs, is_allowed), modulus) = (random_signs(random, point), random.i128(1..=4));
        let problem = format!("{}{signs}, x + 2y ≡ {} (mod {modulus})", curve.text(), x + 2 * y);
        let holds =
            |p: &[i128], z| curve.value(p, z) == 0 && is_allowed(p, z) && (p[0] + 2 * p[1] - x - 2 * y) % modulus == 0;
        compare(&answer(&problem, 9), 9, 300, search(2, 300, false, holds));
    }
}

#[test]
fn problems_that_come_down_to_a_conic_are_answered() {
    assert_eq!(brief("n(n+1)/2 is a square, n > 0", 4), (Infinite, "1; 8; 49; 288".into()));
    assert_eq!(brief("1^5 + 2^5 + ... + n^5 is a square, n > 0", 3), (Infinite, "1; 13; 133".into()));
    assert_eq!(brief("n is triangular, n is pentagonal", 4), (Infinite, "0; 1; 210; 40755".into()));
    assert_eq!(brief("x^2 - 2y^2 = ±1, x > 0, y > 0", 3), (Infinite, "1, 1; 3, 2; 7, 5".into()));
    assert_eq!(brief("y^2 = x^3", 3), (Infinite, "0, 0; 1, -1; 1, 1".into()));
    assert!(refusal("y^2 = x^3").contains("give `count`"));
}

#[test]
fn a_power_that_has_lost_its_sign_is_no_unknown() {
    assert!(refusal("y2 = x3 + 17").contains("write x^3 or x_3") && refusal("y^2 = x3 + 17").contains("two readings"));
    assert_eq!(answer("x1 + 2x2 = 7", 1).status, Infinite);
}

#[test]
fn bounds_and_obstructions_give_complete_lists() {
    assert_eq!(brief("x^2 - 34y^2 = -1", 3), (Complete, String::new()));
    assert_eq!(answer("x^2 - 2y^2 = 1, 0 < y < x < 10^20", 3).solutions.len(), 26);
    assert_eq!(answer("3x + 5y = 100000, x > 0, y > 0", 3).solutions.len(), 6666);
}

#[test]
fn far_solutions_cost_no_search() {
    let far = "10^30";
    assert_eq!(brief(&format!("x + y = 2*{far}"), 1).1, format!("1{0}, 1{0}", "0".repeat(30)));
    assert_eq!(answer(&format!("y = x^2, x > {far}"), 1).solutions[0][0], format!("1{}1", "0".repeat(29)));
    assert_eq!(answer("x^2 - 1000099y^2 = 1, x > 0, y > 0", 1).solutions[0][0].len(), 1128);
}

#[test]
fn a_solution_beyond_the_limit_is_described() {
    let answer = answer("x^2 - 1000099y^2 = 1, x > 0, y > 0", 92);
    let described = answer.family.unwrap().described;
    assert_eq!((answer.status, answer.solutions.len(), described.len()), (Infinite, 88, 4));
    assert!(described[0].contains("index"));
}

#[test]
fn a_point_beside_the_family_must_be_integral() {
    assert_eq!(crate::brief("(x - y)((2x - 1)^2 + y^2) = 0", 3), (Infinite, "-1, -1; 0, 0; 1, 1".into()));
    assert!(crate::answer("(x - y)((2x - 1)^2 + y^2) = 0", 3).family.unwrap().others.is_empty());
}
