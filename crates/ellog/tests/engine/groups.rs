use std::time::Duration;

use ellog::{Description, Hypothesis, Method, Options, Rank, Status, describe, solve};

use crate::{complete, options, pairs};

fn settled(equation: &str) -> Description {
    let description = describe(equation, &Options::default()).unwrap();
    assert_eq!((description.status, &description.reason), (Status::Complete, &None), "{equation}");
    description
}

#[test]
fn a_curve_is_described() {
    let curve = settled("[0, -4, 8, -160, -1280]");
    assert_eq!(curve.minimal_model.clone().unwrap(), ["0", "-1", "1", "-10", "-20"]);
    let bad = &curve.bad_primes[0];
    assert_eq!((bad.prime.as_str(), bad.kodaira.as_str(), bad.tamagawa), ("11", "I5", 5));
    assert_eq!(
        (curve.torsion.as_deref(), curve.sha, curve.period.as_deref()),
        (Some(&[5][..]), Some(1), Some("1.26920930"))
    );
    assert!(curve.leading_coefficient.as_ref().unwrap().starts_with("0.25384"));
    assert!(curve.to_string().contains("conjectural"));
    assert_eq!(settled("[0,1,1,-2,0]").regulator.unwrap(), "0.15246018");
    let symbols: Vec<String> = settled("y^2 = x^3 - 25x").bad_primes.into_iter().map(|bad| bad.kodaira).collect();
    assert_eq!(symbols, ["III", "I0*"]);
}

/// Gebel, Pethő and Zimmer, Tables IV and VI.
#[test]
fn large_generators_and_large_orders_of_sha_are_found() {
    assert_eq!(settled("y^2 = x^3 - 9353").heights, ["140.98084193"]);
    assert_eq!(
        settled("y^2 = x^3 + 7823").generators[0][0],
        "2263582143321421502100209233517777/143560497706190989485475151904721"
    );
    assert_eq!(settled("y^2 = x^3 - 3881").heights, ["89.66920194"]);
    for (k, order) in [(-1221, 16), (-3930, 25), (-2957, 36)] {
        assert_eq!(settled(&format!("[0,{k}]")).sha, Some(order));
    }
}

#[test]
fn the_l_series_closes_a_gap_that_descent_leaves() {
    let curve = settled("y^2 = x^3 - 113^2 x");
    assert_eq!(curve.rank, Some(Rank { lower: 0, upper: 0 }));
    let curve = settled("y^2 = x^3 - 1221");
    assert!(curve.rank_upper_proof.unwrap().contains("L(E,1)"));
    // The consecutive-squares curve k = 68.
    assert_eq!(complete("y^2 = x^3 - 36x - 864*68*67*135", |_| ()).rank, Some(Rank { lower: 2, upper: 2 }));
}

#[test]
fn generators_come_from_coverings_isogenies_and_heegner_points() {
    for (equation, rank) in
        [("[0,0,0,-36,-714484800]", 2), ("y^2 = x^3 - 157^2 x", 1), ("[1,0,1,-977842,-372252745]", 1)]
    {
        assert_eq!(
            complete(equation, |options| options.method = Method::Logarithms).generators.unwrap().len(),
            rank,
            "{equation}"
        );
    }
}

#[test]
fn an_open_group_says_what_is_missing() {
    // The generator has a height of several hundred.
    let equation = "y^2 = x^3 + 2^2*3^2*5^2*7^5*11^5*13^4";
    let answer = solve(
        equation,
        &options(|options| {
            (options.primes, options.timeout) = (vec![2], Some(Duration::from_secs(20)));
            options.method = Method::Logarithms;
        }),
    )
    .unwrap();
    assert_eq!((answer.status, answer.rank), (Status::Partial, Some(Rank { lower: 1, upper: 1 })));
    let reason = answer.reason.unwrap();
    assert!(
        reason.contains("height about") && reason.contains("beyond") && reason.contains("`generators`"),
        "{reason}"
    );
    // Thue–Mahler equations need no generator, and nor does the rank.
    assert!(complete(equation, |options| options.primes = vec![2]).explain().contains("Thue–Mahler"));
    assert_eq!(complete("y^2 = x^3 + 7823", |options| options.rank = true).rank, Some(Rank { lower: 1, upper: 1 }));
}

#[test]
fn given_points_are_completed_to_a_basis_where_that_is_in_reach() {
    let expected = complete("[0,0,1,-7,6]", |_| ()).solutions;
    let lists: [&[[&str; 2]]; 3] =
        [&[], &[["49/25", "-32/125"]], &[["0", "2"], ["0", "-3"], ["1", "0"], ["2", "0"], ["3", "3"]]];
    for list in lists {
        assert_eq!(complete("[0,0,1,-7,6]", |options| options.generators = pairs(list)).solutions, expected);
    }
    for bad in [["1", "1"], ["x", "0"], ["1/0", "0"]] {
        assert!(solve("[0,0,1,-7,6]", &options(|options| options.generators = pairs(&[bad]))).is_err());
    }
}

#[test]
fn hypotheses_are_named_and_a_refuted_one_is_not_assumed() {
    // The class group of this curve is far too large to certify.
    let equation = "y^2 = x^3 + 2x + 1000000007^2";
    let answer = solve(equation, &options(|options| options.generators = pairs(&[["0", "1000000007"]]))).unwrap();
    assert_eq!((answer.status, answer.assumes), (Status::Conditional, vec![Hypothesis::Generators]));
    let triple = answer.solutions.last().unwrap().clone();
    assert_eq!(triple[0].len(), 55);
    let answer = solve(equation, &options(|options| options.generators = Some(vec![triple]))).unwrap();
    assert_eq!(answer.status, Status::Partial);
    assert!(answer.reason.unwrap().contains("do not generate"));
}

#[test]
fn allowing_grh_does_not_weaken_an_answer() {
    let allow = |options: &mut Options| options.assume = vec![Hypothesis::Grh];
    assert_eq!(complete("[0,0,1,-7,6]", allow).assumes, []);
    // This one is costly to certify.
    let answer = solve("y^2 = x^3 - 20000003x + 10000000019", &options(allow)).unwrap();
    assert_eq!((answer.status, answer.assumes), (Status::Conditional, vec![Hypothesis::Grh]));
    // The cubic forms need no hypothesis, so only the rank has one.
    let answer =
        complete("y^2 = x^3 + 100000000006", |options| (options.assume, options.rank) = (vec![Hypothesis::Grh], true));
    assert!(
        answer.assumes.is_empty() && answer.rank.is_some() && answer.rank_assumes == [Hypothesis::Grh],
        "{answer:?}"
    );
}
