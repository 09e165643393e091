use crate::{check, is_square, nonzero, refusal, rounds, solutions};

fn term(first_terms: [i128; 2], [p, q]: [i128; 2], index: i128) -> i128 {
    (0..index).fold(first_terms, |[term, next], _| [next, p * next + q * term])[0]
}

#[test]
fn a_term_is_a_square_or_a_product_of_powers() {
    rounds(51, 8, |random| {
        let ([second], p, q) = (nonzero(random, 6), random.i128(3..6), if random.bool() { 1 } else { -1 });
        let at = |index| term([1, second], [p, q], index);
        let definition = format!("a(0) = 1, a(1) = {second}, a(n) = {p}*a(n-1) + {q}*a(n-2)");
        let is_product = |point: &[i128]| at(point[2]) == 2i128.pow(point[0] as u32) * 3i128.pow(point[1] as u32);
        check(&format!("{definition}, a(n) is a square"), &[0..=40], |point| is_square(at(point[0])))
            && check(&format!("{definition}, a(n) = 2^b 3^c"), &[0..=20, 0..=12, 0..=30], is_product)
    });
}

#[test]
fn a_recurrence_whose_roots_are_no_units() {
    let holds = |point: &[i128]| term([0, 1], [1, 2], point[1]) == 3i128.pow(point[0] as u32);
    assert!(check("a(0) = 0, a(1) = 1, a(n) = a(n-1) + 2a(n-2), a(n) = 3^b", &[0..=30, 0..=60], holds));
}

#[test]
fn a_recurrence_with_integer_roots_is_a_sum_of_two_powers() {
    rounds(52, 10, |random| {
        let [first, second] = [[2, 1], [2, -1], [3, 1], [3, 2], [-3, 2], [5, -1]][random.usize(..6)];
        let (p, q, [next], start) = (first + second, -first * second, nonzero(random, 9), random.i128(0..3));
        let definition = format!("a({start}) = 4, a({}) = {next}, a(n) = {p}*a(n-1) + {q}*a(n-2)", start + 1);
        let holds = |point: &[i128]| point[0] >= start && is_square(term([4, next], [p, q], point[0] - start));
        ![first, second].contains(&(next / 4)) && check(&format!("{definition}, a(n) is a square"), &[0..=40], holds)
    });
    // The formula 2^n + 1 is a power of 3 at n = 1, where this sequence has not begun.
    assert_eq!(solutions("a(2) = 5, a(3) = 9, a(n) = 3a(n-1) - 2a(n-2), a(n) = 3^b"), [vec![2, 3]].into());
}

#[test]
fn definitions_are_read_as_people_write_them() {
    for problem in [
        "pell(n) is a square",
        "a(0) = 0, a(1) = 1, a(n) = 2*a(n-1) + a(n-2) for n >= 2, a(n) is a square",
        "P(n+2) = 2P(n+1) + P(n), P(0) = 0, P(1) = 1, P(n) is a square",
    ] {
        assert_eq!(solutions(problem), [vec![0], vec![1], vec![7]].into(), "{problem}");
    }
    assert_eq!(solutions("a(1) = 1, a(2) = 2, a(n) = 2a(n-1) + a(n-2), a(n) is a square"), [vec![1], vec![7]].into());
    assert_eq!(solutions("a(0) = 0, a(1) = 1, a(n) = 2a(n-1) + a(n-2), a(n) is a square, n >= 2"), [vec![7]].into());
    for (problem, cause) in [
        ("a(0) = 0, a(1) = 1, a(n) = 2a(n-1) + a(n-2), n >= 2, a(n) is a square", "where the rule starts"),
        ("a(0) = 0, a(1) = 1, a(n) = 2a(n-1) + a(n-2)", "question"),
        ("a(0) = 0, a(1) = 1, a(n) = 2a(n-1) + a(n-2) + 1, a(n) is a square", "no other functions"),
        ("a(0) = 0, a(1) = 1, a(n) = a(n-1) - 2a(n-2), a(n) is a square", "real roots"),
    ] {
        assert!(refusal(problem).contains(cause), "{problem}: {}", refusal(problem));
    }
}

#[test]
fn the_range_of_a_rule_is_no_condition_wherever_it_stands() {
    for problem in [
        "a(0)=0, a(1)=1; for n>1, a(n)=2a(n-1)+a(n-2); a(n) is a square",
        "a(n)=2a(n-1)+a(n-2) with a(0)=0, a(1)=1 for n>=2; a(n) is a square",
        "a(0)=0, a(1)=1, a(n)=2a(n-1)+a(n-2) for integers n>=2, a(n) is a square",
        "a(0)=0, a(1)=1, a(2)=2, a(n)=2a(n-1)+a(n-2) for 2<=n, a(n) is a square",
    ] {
        assert_eq!(solutions(problem), [vec![0], vec![1], vec![7]].into(), "{problem}");
    }
    assert_eq!(solutions("a(0)=0, a(1)=1, a(n)=2a(n-1)+a(n-2), a(n) is a square, n > 1"), [vec![7]].into());
    assert!(refusal("a(0)=0, a(1)=1, n > 1, a(n)=2a(n-1)+a(n-2), a(n) is a square").contains("where the rule starts"));
    assert!(refusal("a(0)=1, a(1)=1, a(2)=4, a(n)=a(n-1)+a(n-2), a(n) is a square").contains("follow from the rule"));
}
