use ellog::{Hypothesis, Method, Status, parse_primes, solve};

use crate::{abscissas, complete, options, random_curves};

/// Pethő, Zimmer, Gebel and Herrmann, §6 and §7.
#[test]
fn the_examples_of_the_paper_are_reproduced() {
    let count =
        |equation, primes: &[u64]| complete(equation, |options| options.primes = primes.to_vec()).solutions.len();
    assert_eq!(count("y^2 = x^3 - 172x + 505", &[]), 58);
    assert_eq!(count("y^2 = x^3 - 172x + 505", &[7, 3, 5, 3]), 144);
    assert_eq!(count("y^2 + y = x^3 + x^2 - 2x", &[3, 5]), 34);
}

/// The count is von Känel and Matschke's.
#[test]
fn fifty_primes_are_handled() {
    assert_eq!(
        complete("y^2 = x^3 + 2089", |options| options.primes = parse_primes("..229").unwrap()).solutions.len(),
        488
    );
}

#[test]
fn a_smaller_set_gives_the_part_with_its_denominators() {
    for curve in random_curves(3, 30) {
        let answer =
            |primes: &[u64]| complete(&format!("{curve:?}"), |options| options.primes = primes.to_vec()).solutions;
        let whole = answer(&[2, 3, 5, 11]);
        for subset in [&[][..], &[2], &[3, 11], &[2, 5]] {
            let fits = |[x, _]: &&[String; 2]| {
                let denominator: rug::Integer =
                    x.split_once('/').map_or("1", |(_, denominator)| denominator).parse().unwrap();
                subset.iter().fold(denominator, |rest, &prime| rest.remove_factor(&prime.into()).0) == 1
            };
            assert_eq!(whole.iter().filter(fits).cloned().collect::<Vec<_>>(), answer(subset), "{curve:?} {subset:?}");
        }
    }
}

#[test]
fn a_torsion_point_with_a_denominator_counts_at_rank_zero() {
    let answer = |primes: &[u64]| complete("[1,1,1,-10,-10]", |options| options.primes = primes.to_vec());
    assert_eq!(abscissas(&answer(&[2])), ["-13/4", "-2", "-1", "3", "8"]);
    assert_eq!(abscissas(&answer(&[3])), ["-2", "-1", "3", "8"]);
}

#[test]
fn a_prime_at_which_the_model_is_not_minimal_is_allowed() {
    for (scaled, minimal) in
        [("y^2 = x^3 - 9x^2 + 729", "[0,-1,0,0,1]"), ("y^2 = x^3 - 1728x + 74304", "[-1728/81,74304/729]")]
    {
        let count = |equation| complete(equation, |options| options.primes = vec![3]).solutions.len();
        assert_eq!(count(scaled), count(minimal));
    }
}

#[test]
fn a_prime_of_any_size_is_allowed_and_a_composite_is_not() {
    // Twice (0, p) has x = 1/4p².
    let primes = vec![2, 131_101, 18_446_744_073_709_551_557];
    let answer =
        solve("y^2 = x^3 - x + 131101^2", &options(|o| (o.primes, o.assume) = (primes, vec![Hypothesis::Grh])))
            .unwrap();
    assert_eq!(answer.status, Status::Conditional);
    assert!(abscissas(&answer).contains(&"1/68749888804"));
    assert!(
        solve("y^2 = x^3 + 17", &options(|options| options.primes = vec![91]))
            .unwrap_err()
            .to_string()
            .contains("7 * 13")
    );
}

#[test]
fn thue_mahler_equations_give_the_points_that_the_logarithms_do() {
    let chosen = ["y^2 = x^3 + 17", "y^2 = x^3 - 25x", "[1,1,1,-10,-10]", "[0,0,27,-81,0]", "2y^2 = x^3 - 9x + 2"];
    let random = random_curves(5, 10).into_iter().map(|curve| format!("{curve:?}"));
    let (sets, mut fractions): ([&[u64]; 4], _) = ([&[2, 3], &[2], &[5], &[3, 7]], 0);
    for (equation, primes) in chosen.map(String::from).into_iter().chain(random).zip(sets.into_iter().cycle()) {
        let [by_forms, by_logarithms] = [Method::Thue, Method::Logarithms]
            .map(|method| complete(&equation, |options| (options.method, options.primes) = (method, primes.to_vec())));
        assert_eq!(by_forms.solutions, by_logarithms.solutions, "{equation} {primes:?}");
        assert!(by_forms.explain().contains("Thue–Mahler equations") && by_forms.latex().is_ascii());
        fractions += by_forms.solutions.iter().filter(|[x, _]| x.contains('/')).count();
    }
    assert!(fractions > 20, "{fractions}");
}
