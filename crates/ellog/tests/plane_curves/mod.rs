//! What the tests of cubics, quartics and the language share.
#![allow(dead_code)]

use ellog::{Options, Status};

pub type Pair = [i128; 2];

/// Terms c·xⁱyʲ, as (c, i, j).
pub type Terms = Vec<(i128, u32, u32)>;

/// The solutions, which must be proved complete.
pub fn solutions(equation: &str) -> Vec<Pair> {
    let answer = ellog::solve(equation, &Options::default()).unwrap_or_else(|error| panic!("{equation}: {error}"));
    assert_eq!(answer.status, Status::Complete, "{equation}: {:?}", answer.reason);
    answer.solutions.iter().map(|pair| pair.each_ref().map(|value| value.parse().unwrap())).collect()
}

/// Checks the solutions against a list such as `"-1,0 2,±6"`.
pub fn check(equation: &str, list: &str) {
    let values = |text: &str| match text.strip_prefix('±') {
        Some(size) => vec![size.parse().unwrap(), -size.parse::<i128>().unwrap()],
        None => vec![text.parse().unwrap()],
    };
    let mut expected: Vec<Pair> = Vec::new();
    for (first, second) in list.split_whitespace().map(|pair| pair.split_once(',').unwrap()) {
        expected.extend(values(first).into_iter().flat_map(|x| values(second).into_iter().map(move |y| [x, y])));
    }
    expected.sort();
    assert_eq!(solutions(equation), expected, "{equation}");
}

/// The equation with these expressions for x and y.
pub fn text(terms: &Terms, [x, y]: [&str; 2]) -> String {
    terms.iter().map(|(c, i, j)| format!("({c})({x})^{i}({y})^{j}")).collect::<Vec<_>>().join(" + ")
}

/// Checks the answer against a plain search of a box, and against the answer after a random unimodular
/// change. Gives the number of solutions, or `None` if the curve is degenerate.
pub fn check_against_search_and_change(terms: &Terms, random: &mut fastrand::Rng) -> Option<usize> {
    let equation = text(terms, ["x", "y"]);
    if ellog::solve(&equation, &Options::default()).is_err_and(|error| error.is_singular()) {
        return None;
    }
    let found = solutions(&equation);
    let holds = |&[x, y]: &Pair| terms.iter().map(|&(c, i, j)| c * x.pow(i) * y.pow(j)).sum::<i128>() == 0;
    let searched: Vec<Pair> = (-100..=100).flat_map(|x| (-100..=100).map(move |y| [x, y])).filter(holds).collect();
    let in_box: Vec<Pair> = found.iter().copied().filter(|pair| pair.iter().all(|value| value.abs() <= 100)).collect();
    assert_eq!(in_box, searched, "{equation}");
    assert!(found.iter().all(holds), "{equation}");

    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    for _ in 0..4 {
        let shear = random.i128(-30..=30);
        [a, b, c, d] = [c, d, a + shear * c, b + shear * d];
    }
    let [e, f] = [(); 2].map(|()| random.i128(-1_000_000_000_000..1_000_000_000_000));
    let changed = text(terms, [&format!("{a}u + {b}v + {e}"), &format!("{c}u + {d}v + {f}")]);
    let mut back: Vec<Pair> = solutions(&changed).iter().map(|[u, v]| [a * u + b * v + e, c * u + d * v + f]).collect();
    back.sort();
    assert_eq!(back, found, "{changed}");
    Some(found.len())
}
