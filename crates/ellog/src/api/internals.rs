//! Entry points for this project's benchmarks and fuzzer. They are no part of the public interface.

use std::{
    ops::{ControlFlow, Range},
    time::{Duration, Instant},
};

use rug::Integer;

use crate::{
    Error, Options,
    algebra::{BinaryForm, point_sieve},
    base::{budget::Budget, error::Failure},
    elliptic::{curve::Curve, four_descent, selmer::Descent},
    language::{self, Notation},
    reduce::{Case, Problem, Repertoire},
    routes::thue,
};

/// How many x = a/b with |a| ≤ `height` and b ≤ `last_denominator` make f(x) a square.
pub fn count_points(coefficients: &[i64], height: i64, last_denominator: i64) -> usize {
    let coefficients: Vec<Integer> = coefficients.iter().map(|&coefficient| coefficient.into()).collect();
    // On a monic cubic the denominator of x is a square.
    let exponent = if coefficients.len() == 4 && coefficients[3] == 1 { 2 } else { 1 };
    let last = if exponent == 2 { last_denominator.isqrt() } else { last_denominator };
    let mut count = 0;
    let mut found = |_, _| {
        count += 1;
        ControlFlow::Continue(())
    };
    let denominators = (1..=last).map(|root| root.pow(exponent));
    point_sieve::search(&coefficients, -height..=height, denominators, &Budget::default(), &mut found)
        .expect("the default budget never ends");
    count
}

/// Σ a_p over the primes of a range, on a curve with this many rational points of finite order.
pub fn sum_of_traces(coefficients: [i64; 5], torsion: u32, primes: Range<u32>) -> i64 {
    let traces = curve(coefficients).traces_with_torsion(primes, torsion, &Budget::default());
    traces.expect("PARI counts the rest").into_iter().map(|(_, trace)| trace).sum()
}

/// How long one thread takes to search the first 4-covering of a minimal curve with about this many lattices. `None` if
/// it has a point, since the search then stops early.
pub fn time_lattices(coefficients: [i64; 5], count: u64) -> Option<Duration> {
    let (curve, budget) = (curve(coefficients), Budget::default());
    let (descent, _) = Descent::new(&curve, 0, &[], &budget).expect("the descent ends");
    let classes = descent.all_coverings(&curve, &budget).expect("the descent ends");
    let above = |class| four_descent::coverings(class, &curve, &budget).expect("the 4-descent ends");
    let covering = classes.iter().flat_map(above).next().expect("the curve has a 4-covering");
    let start = Instant::now();
    let found = four_descent::search(&[&covering], count, 1, &budget).expect("the default budget never ends");
    found.is_none().then(|| start.elapsed())
}

/// What one thread makes of F = ±m times a product of the primes: the number of coprime solutions up to sign, or the
/// obstacle. With it the predicted time, and the bits of the largest bound.
pub fn solve_thue(form: &[i64], multiplier: &str, primes: &[u64]) -> (Result<usize, String>, Duration, u32) {
    let multiplier = multiplier.parse().expect("the multiplier is an integer");
    let equation = thue::Equation::new(BinaryForm::new(form.iter().copied()), multiplier, primes);
    let thue::Outcome { solutions, proof } = thue::solve(&equation, 1, &Budget::default());
    let bounds = proof.iter().flat_map(|record| &record.notes).filter_map(|solved| solved.method.bound());
    let size_bits = bounds.map(|bound| bound.size_bits).max().unwrap_or(0);
    (
        proof.map(|_| solutions.len() / 2).map_err(|obstacle| obstacle.to_string()),
        thue::cost::time(&equation, 1),
        size_bits,
    )
}

/// The same number by PARI's `thue`, without GRH and with no primes. `None` if that takes more than the limit.
pub fn solve_thue_by_pari(form: &[i64], multiplier: &str, limit: Duration) -> Option<usize> {
    let closure = "(f, m) -> my(T = thueinit(Pol(f), 1)); #[v | v <- thue(T, m), content(v) == 1]";
    let multiplier: Integer = multiplier.parse().expect("the multiplier is an integer");
    let arguments = [ellog_pari::Value::list(form.iter().copied()), multiplier.into()];
    Budget::default().limited(limit).pari(closure, &arguments).ok()?.small().ok()
}

fn curve(coefficients: [i64; 5]) -> Curve {
    Curve::new(coefficients.map(Integer::from)).expect("the curve is not singular")
}

/// Reads any text, and panics if the result breaks a promise of the language.
pub fn check_reading(text: &str) {
    let check_place = |error: &Error| assert!(error.span().is_none_or(|span| text.get(span).is_some()), "{error:?}");
    if let Ok(member) = language::substitute(text, &[("k", "-12")]) {
        drop(language::read(&member));
    }
    crate::split_label(text);
    let statement = match language::read(text) {
        Ok(reading) => reading.statement,
        Err(error) => return check_place(&error),
    };
    assert!(statement.print(Notation::Latex).is_ascii());
    // Printing adds parentheses, and writes out products with dots.
    let canonical = statement.canonical();
    match language::read_canonical(&canonical) {
        Ok(again) => assert_eq!(again.unknowns(), statement.unknowns(), "{canonical}"),
        Err(error) => assert!(error.to_string().contains("limit"), "{canonical}: {error}"),
    }
    let options = Options { timeout: Some(Duration::from_millis(50)), ..Options::default() };
    let reduce = |statement| {
        let reduction = Problem::new(statement, &options)?.reduce(Repertoire::All, &Budget::new(&options))?;
        Ok::<_, Failure>((reduction.known_solutions()?, Vec::from_iter(reduction.cases.iter().map(Case::text))))
    };
    match (reduce(statement), language::read_canonical(&canonical).map(reduce)) {
        (Ok(first), Ok(Ok(second))) => assert_eq!(first, second, "{canonical}"),
        (Err(Failure::Refused(error)), _) => check_place(&error),
        (Err(Failure::Stopped(obstacle)), _) => assert!(!obstacle.is_fault(), "{obstacle}"),
        _ => {}
    }
}
