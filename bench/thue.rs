//! Thue–Mahler equations from the literature, and Thue equations beside PARI's `thue`. All on one thread, in CPU time.
//!
//!     cargo bench -p ellog --features internals --bench thue [-- NAME…]
//!
//! A name is that of an equation, `pari`, or a form with its primes as `1,0,0,2:2,3,5`.

use std::time::Duration;

use ellog::internals::{solve_thue, solve_thue_by_pari};
use rug::Integer;

/// A name, the form, the primes, and the number of solutions up to sign.
const EQUATIONS: [(&str, &[i64], &[u64], usize); 9] = [
    ("tzanakis-de-weger", &[1, -23, 5, 24], &[2, 3, 5, 7], 72),
    ("six-primes-1", &[1, 0, 0, 2], &[2, 3, 5, 7, 11, 13], 20),
    ("gherga-siksek-2", &[7, 1, 29, -25], &[2, 3, 17, 37, 53], 7),
    ("soydan-tzanakis", &[3, 65, -290, -2110, 975, 3149], &[2, 3, 5, 7, 11, 13, 17], 10),
    ("gherga-siksek-4", &[5, 1, 4, 1, 6, 1, 6, 0, 6, 0, 4, -2], &[2, 3, 5, 7, 11], 5),
    ("gherga-siksek-3", &[1, 0, 0, 0, -2], &[2, 7, 23, 31, 47, 71, 73, 79, 89], 96),
    ("s-units-4", &[0, 1, 1, 0], &[2, 3, 5, 7], 375),
    ("s-units-6", &[0, 1, 1, 0], &[2, 3, 5, 7, 11, 13], 3267),
    ("three-factors", &[0, 5, 0, 0, 0, -3, 0], &[2, 3, 5, 7], 4),
];
const FORMS_PER_DEGREE: usize = 20;
/// PARI is stopped after this long, and that much is counted.
const PARI_LIMIT: Duration = Duration::from_secs(20);

/// The CPU time of all threads of this process, from Linux's scheduler.
fn cpu_seconds() -> f64 {
    let of_thread = |thread: std::fs::DirEntry| {
        let text = std::fs::read_to_string(thread.path().join("schedstat")).ok()?;
        text.split(' ').next()?.parse::<f64>().ok()
    };
    std::fs::read_dir("/proc/self/task").expect("this is Linux").flatten().filter_map(of_thread).sum::<f64>() / 1e9
}

fn timed<T>(run: impl FnOnce() -> T) -> (f64, T) {
    let start = cpu_seconds();
    let result = run();
    (cpu_seconds() - start, result)
}

/// Prints a row, and returns the number of solutions.
fn row(name: &str, form: &[i64], primes: &[u64]) -> usize {
    let (seconds, (count, predicted, size_bits)) = timed(|| solve_thue(form, "1", primes));
    let count = count.expect("the equation is solved");
    println!("| {name} | {count} | {size_bits} | {seconds:.2} s | {:.2} s |", predicted.as_secs_f64());
    count
}

/// Coefficients up to 10, and the value at a coprime pair up to 1000.
fn beside_pari() {
    println!("\n| Degree | ellog | PARI | Ratio | PARI stopped |\n|---|---|---|---|---|");
    let (mut random, mut totals) = (fastrand::Rng::with_seed(1), [0.0; 2]);
    for degree in 3..=7 {
        let (mut times, mut done, mut stopped) = ([0.0; 2], 0, 0);
        while done < FORMS_PER_DEGREE {
            let form: Vec<i64> = (0..=degree).map(|_| random.i64(-10..=10)).collect();
            let [x, y] = [random.i64(-1000..=1000), random.i64(1..=1000)].map(Integer::from);
            let is_irreducible =
                ellog_pari::call("f -> polisirreducible(Pol(f))", &[ellog_pari::Value::list(form.clone())], &|| false);
            if form[0] == 0 || x.clone().gcd(&y) != 1 || is_irreducible.and_then(|flag| flag.small()) != Ok(1) {
                continue;
            }
            let with_term = |(sum, power): (Integer, Integer), &c: &i64| (sum * &x + power.clone() * c, power * &y);
            let value = form.iter().fold((Integer::new(), Integer::from(1)), with_term).0.to_string();
            let (ours, (count, ..)) = timed(|| solve_thue(&form, &value, &[]));
            let (theirs, their_count) = timed(|| solve_thue_by_pari(&form, &value, PARI_LIMIT));
            let count = count.expect("the equation is solved");
            // PARI solves F = m alone. In an odd degree that is one sign of each pair, and else both signs of some.
            let agrees =
                |theirs: usize| if degree % 2 == 1 { theirs == count } else { (2..=2 * count).contains(&theirs) };
            assert!(count > 0 && their_count.is_none_or(agrees), "the two disagree on {form:?} = {value}");
            (times, done, stopped) =
                ([times[0] + ours, times[1] + theirs], done + 1, stopped + u32::from(their_count.is_none()));
        }
        println!("| {degree} | {:.2} s | {:.2} s | {:.1} | {stopped} |", times[0], times[1], times[1] / times[0]);
        totals = [totals[0] + times[0], totals[1] + times[1]];
    }
    println!("| All | {:.2} s | {:.2} s | {:.1} | |", totals[0], totals[1], totals[1] / totals[0]);
}

fn list<T: std::str::FromStr>(text: &str) -> Vec<T> {
    text.split(',').filter_map(|entry| entry.parse().ok()).collect()
}

fn main() {
    let names: Vec<String> = std::env::args().skip(1).filter(|name| name != "--bench").collect();
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    println!("| Equation | Solutions | Bits of the bound | Time | Predicted |\n|---|---|---|---|---|");
    for (name, form, primes, count) in EQUATIONS {
        if is_wanted(name) {
            assert_eq!(row(name, form, primes), count, "{name} has another number of solutions");
        }
    }
    for name in &names {
        if let Some((form, primes)) = name.split_once(':') {
            row(name, &list(form), &list(primes));
        }
    }
    if is_wanted("pari") {
        beside_pari();
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    println!(
        "\nPeak memory: {}",
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim()
    );
}
