//! Problems as they are posed. Each reduction gets seeded problems with a planted solution, and a direct search.

mod certificates;
mod exponents;
mod forms;
mod notation;
mod primes;
mod recurrences;
mod shapes;
mod sums;
mod systems;
mod tables;

use std::{collections::BTreeSet, ops::RangeInclusive};

use ellog::{Options, Outcome, Status, solve_problem};

type Solutions = BTreeSet<Vec<i128>>;

fn solved(problem: &str, options: &Options) -> Outcome {
    let outcome = solve_problem(problem, options).unwrap_or_else(|error| panic!("{problem}: {error}"));
    assert_eq!(outcome.status(), Status::Complete, "{problem}: {}", outcome.explain());
    outcome
}

fn integers(outcome: &Outcome) -> Solutions {
    outcome.solutions().iter().map(|solution| solution.iter().map(|value| value.parse().unwrap()).collect()).collect()
}

fn solutions(problem: &str) -> Solutions {
    integers(&solved(problem, &Options::default()))
}

fn refusal(problem: &str) -> String {
    solve_problem(problem, &Options::default()).err().unwrap_or_else(|| panic!("{problem} was solved")).to_string()
}

fn coprime() -> Options {
    let mut options = Options::default();
    options.coprime = true;
    options
}

/// The points of a box at which `holds` does.
fn search(ranges: &[RangeInclusive<i128>], holds: impl Fn(&[i128]) -> bool) -> Solutions {
    let mut point: Vec<i128> = ranges.iter().map(|range| *range.start()).collect();
    let mut found = Solutions::new();
    loop {
        if holds(&point) {
            found.insert(point.clone());
        }
        let Some(place) = (0..point.len()).find(|&place| point[place] < *ranges[place].end()) else { return found };
        point[place] += 1;
        (0..place).for_each(|earlier| point[earlier] = *ranges[earlier].start());
    }
}

/// Asserts that all of `listed` hold, and that those in the box are what a search finds, which must be something.
fn compare(problem: &str, listed: &Solutions, ranges: &[RangeInclusive<i128>], holds: impl Fn(&[i128]) -> bool) {
    assert!(listed.iter().all(|solution| holds(solution)), "{problem}: {listed:?}");
    let is_inside = |solution: &&Vec<i128>| solution.iter().zip(ranges).all(|(value, range)| range.contains(value));
    let found = search(ranges, holds);
    assert!(!found.is_empty(), "{problem} has no planted solution");
    assert_eq!(listed.iter().filter(is_inside).cloned().collect::<Solutions>(), found, "{problem}");
}

/// The same for a problem that may be degenerate by chance. Says whether it was solved.
fn check(problem: &str, ranges: &[RangeInclusive<i128>], holds: impl Fn(&[i128]) -> bool) -> bool {
    if solve_problem(problem, &Options::default()).is_err_and(|error| error.is_singular()) {
        return false;
    }
    compare(problem, &solutions(problem), ranges, holds);
    true
}

/// Runs `round` with a seeded generator, and asserts that most rounds were not degenerate.
fn rounds(seed: u64, count: usize, mut round: impl FnMut(&mut fastrand::Rng) -> bool) {
    // ELLOG_ROUNDS=20 makes a sweep of these tests.
    let count = count * std::env::var("ELLOG_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    let solved = (0..count).filter(|_| round(&mut random)).count();
    assert!(2 * solved > count, "only {solved} of {count} problems were solved");
}

/// Numbers other than 0, of size up to `size`.
fn nonzero<const N: usize>(random: &mut fastrand::Rng, size: i128) -> [i128; N] {
    [(); N].map(|()| random.i128(1..=size) * if random.bool() { 1 } else { -1 })
}

fn is_square(value: i128) -> bool {
    value >= 0 && value.isqrt().pow(2) == value
}

fn gcd(first: i128, second: i128) -> i128 {
    if second == 0 { first.abs() } else { gcd(second, first % second) }
}
