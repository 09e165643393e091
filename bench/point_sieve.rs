//! The point sieve beside ratpoints, on the same curves and bounds. Both must find the same number of points.
//!
//!     cargo bench -p ellog --features internals --bench point_sieve

use std::{
    process::Command,
    time::{Duration, Instant},
};

use ellog::internals::count_points;

const RUNS: usize = 3;

/// A name, f from the constant term up, the bound on numerators and the bound on denominators.
const CASES: [(&str, &[i64], i64, i64); 10] = [
    ("quartic, few points", &[-7, 11, 5, -3, 13], 10_000, 10_000),
    ("quartic, few points", &[-7, 11, 5, -3, 13], 100_000, 100_000),
    ("quartic, rank 5", &[11025, -630, 945, -350, 35], 100_000, 100_000),
    ("quartic, square leading term", &[4, 9, -17, 6, 1], 100_000, 100_000),
    ("quartic, bounded", &[-282_104_388_225, 0, 1_396_354, 0, -1], 300_000, 300_000),
    ("quartic, integers only", &[-1, 0, 0, 0, 2], 10_000_000_000, 1),
    ("cubic, not monic", &[40401, -54648, 2484, 57132], 100_000, 100_000),
    ("y² = x³ + 17", &[17, 0, 0, 1], 10_000_000, 10_000_000),
    ("y² = x³ + 7823", &[7823, 0, 0, 1], 10_000_000, 10_000_000),
    ("Weierstrass, rank 6", &[628_747_920, -1_642_032, 0, 1], 10_000_000, 10_000_000),
];

/// The least time of a few runs, and the result.
fn best(mut run: impl FnMut() -> usize) -> (Duration, usize) {
    let timed = |_| {
        let start = Instant::now();
        let count = run();
        (start.elapsed(), count)
    };
    (0..RUNS).map(timed).min().expect("there is a run")
}

fn ratpoints(coefficients: &[i64], height: i64, last_denominator: i64) -> usize {
    let polynomial: Vec<String> = coefficients.iter().map(i64::to_string).collect();
    let output = Command::new("ratpoints")
        .args([&polynomial.join(" "), &height.to_string(), "-du", &last_denominator.to_string(), "-q", "-y", "-i"])
        .output()
        .expect("ratpoints is not installed; on Debian, apt-get install ratpoints");
    String::from_utf8_lossy(&output.stdout).lines().filter(|line| line.contains(':')).count()
}

fn main() {
    let (start_up, _) = best(|| ratpoints(&[3, 0, 0, 0, 2], 1, 1));
    println!(
        "| Curve | Numerators | Denominators | Points | ellog | ratpoints | Ratio |\n|---|---|---|---|---|---|---|"
    );
    for (name, coefficients, height, last) in CASES {
        let (ours, count) = best(|| count_points(coefficients, height, last));
        let (theirs, their_count) = best(|| ratpoints(coefficients, height, last));
        assert_eq!(count, their_count, "the two disagree on {coefficients:?}");
        let [ours, theirs] = [ours, theirs.saturating_sub(start_up)].map(|time| time.as_secs_f64() * 1e3);
        println!("| {name} | {height:e} | {last:e} | {count} | {ours:.1} ms | {theirs:.1} ms | {:.1} |", theirs / ours);
    }
    println!("\nThe {start_up:.1?} that ratpoints takes to start is not counted.");
    for (height, last) in [(1000, 1), (100, 100), (100_000, 1), (1000, 1000)] {
        let (time, _) = best(|| (0..100).map(|k| count_points(&[k, 11, 5, -3, 13], height, last)).sum());
        println!("A small search, to {height} over {last}: {:.0?}", time / 100);
    }
}
