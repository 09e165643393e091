//! Tables of curves, against Cremona's.

use std::collections::BTreeSet;

use ellog::{Options, Status, Table, solve_problem};

fn models(conductor: u64) -> BTreeSet<String> {
    let options = Options::default();
    let table = Table::of_conductor(conductor, &options).unwrap();
    let mut models = BTreeSet::new();
    for index in 0..table.problem_count() {
        let outcome = solve_problem(&table.problem(index), &options).unwrap();
        assert_eq!(outcome.status(), Status::Complete, "{}", table.algebra(index));
        for curve in table.curves(index, &outcome.solutions()).unwrap() {
            assert_eq!(curve.conductor, conductor.to_string());
            assert!(models.insert(format!("[{}]", curve.coefficients.join(","))), "a curve is listed twice");
        }
    }
    models
}

#[test]
fn the_curves_of_a_conductor_are_cremonas() {
    // Every kind of reduction at 2, at 3 and at a larger prime.
    for conductor in (1..=40).chain([49, 50, 121, 162, 243, 256, 389, 1728, 1849, 5077]) {
        let listed =
            ellog_pari::call("N -> [curve[2] | curve <- ellsearch(N)]", &[conductor.into()], &|| false).unwrap();
        let expected: BTreeSet<String> = listed.items().unwrap().iter().map(ToString::to_string).collect();
        assert_eq!(models(conductor), expected, "{conductor}");
    }
}

#[test]
fn a_pair_that_solves_nothing_gives_no_curve() {
    let table = Table::good_outside(&[2], &Options::default()).unwrap();
    assert!(table.curves(0, &[["0", "1", "2"].map(String::from)]).is_err());
}
