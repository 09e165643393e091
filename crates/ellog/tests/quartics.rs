//! Equations of degree 2 in one unknown, and those that fold onto a curve of genus 1.

mod plane_curves;

use plane_curves::{Terms, check, check_against_search_and_change, solutions};

#[test]
fn every_kind_of_leading_coefficient() {
    check("y^2 = 2x^4 - 1", "±1,±1 ±13,±239");
    check("3x^4 - 2y^2 = 1", "±1,±1 ±3,±11");
    check("y^2 = x^4 + x^3 + x^2 + x + 1", "-1,±1 0,±1 3,±11");
    check("y^2 = 97 - x^4", "±2,±9 ±3,±4");
    check("y^2 = -1 - x^4 - x", "");
    check("y^2 = 5x^4 - 5x", "0,0 1,0");
}

#[test]
fn a_quartic_with_points_everywhere_locally_but_no_rational_one() {
    check("2y^2 = x^4 - 17", "");
}

#[test]
fn the_roots_of_a_square_factor_are_not_lost() {
    // 5 is no x of y² = x³ − 2, and 2·7⁴ − 1 is no square.
    check("y^2 = (x - 5)^2 (x^3 - 2)", "3,±10 5,0");
    check("y^2 = (x - 7)^2 (2x^4 - 1)", "-13,±4780 -1,±8 1,±6 7,0 13,±1434");
    // The leading coefficient in y vanishes at x = 1.
    assert!(solutions("(x - 1)y^2 + y = x^3 + 4").contains(&[1, 5]));
}

#[test]
fn solutions_of_twelve_digits_are_found() {
    let n: i128 = 100_000_000_003;
    assert!(solutions(&format!("y^2 = 2x^4 - {n}^4")).contains(&[13 * n, 239 * n * n]));
    // Bounded, or with a square leading coefficient, but too wide to search.
    assert!(solutions(&format!("y^2 = 97 * {n}^4 - x^4")).contains(&[3 * n, 4 * n * n]));
    assert!(solutions(&format!("y^2 = x^4 + 9 * {n}^4")).contains(&[2 * n, 5 * n * n]));
}

#[test]
fn folds() {
    let beyond_the_trivial =
        |equation| solutions(equation).into_iter().filter(|[m, n]| *m > 7 && *n > 7).collect::<Vec<_>>();
    assert_eq!(beyond_the_trivial("binomial(n,3) = binomial(m,6)"), [[9, 9]]);
    assert_eq!(beyond_the_trivial("binomial(n,4) = binomial(m,6)"), [[10, 10]]);
    assert_eq!(beyond_the_trivial("binomial(n,2) = binomial(m,8)"), [[10, 10], [14, 78], [17, 221]]);
    let krawtchouk = solutions("sum((-1)^j binomial(n-x,6-j) binomial(x,j), j=0..6) = 0");
    assert!(krawtchouk.len() == 37 && krawtchouk.contains(&[345, 155]) && krawtchouk.contains(&[67, 31]));
    check("y^2 = x^6 + 17", "±2,±9");
    check("(y + 3x)^2 = x^6 + 17", "2,3 2,-15 -2,-3 -2,15");
    check("(2x + 7y)^3 + 1 = 2(x + 3y)^6", "3,-1 4,-1 -10,3");
    check("x^4 + y^4 = 17", "±1,±2 ±2,±1");
    check("(x + y)^3 = (x - y)^4 + 8", "1,1");
}

#[test]
fn random_quartics_agree_with_a_search_and_with_their_transforms() {
    let mut random = fastrand::Rng::with_seed(12);
    let mut total = 0;
    for round in 0..40 {
        let exponents: Vec<(u32, u32)> = match round % 2 {
            0 => (0..=4).map(|i| (i, 0)).chain([(0, 2)]).collect(),
            _ => (0..=2).flat_map(|i| (0..=2).map(move |j| (i, j))).collect(),
        };
        let terms: Terms = exponents.into_iter().map(|(i, j)| (random.i128(-3..=3), i, j)).collect();
        total += check_against_search_and_change(&terms, &mut random).unwrap_or(0);
    }
    assert!(total > 40);
}
