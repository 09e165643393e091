//! The two inner loops of the search for generators: a_p beside PARI, and the lattices of a 4-covering.
//!
//!     cargo bench -p ellog --features internals --bench kernels

use std::time::Instant;

use ellog::internals::{sum_of_traces, time_lattices};
use ellog_pari::{Value, call};

/// A name, the coefficients, and the order of the torsion group.
const CURVES: [(&str, [i64; 5], u32); 2] = [
    ("y² + y = x³ − 7x + 6", [0, 0, 1, -7, 6], 1),
    ("Consecutive squares, k = 461", [0, 0, 0, -36, -864 * 461 * 460 * 921], 2),
];
/// `ellan` makes every aₙ from the first on, so far out PARI's `ellap` is the peer.
const BY_ELLAN: &str = "(a, first, end) -> my(v = ellan(ellinit(a), end), s); forprime(p = first, end, s += v[p]); s";
const BY_ELLAP: &str = "(a, first, end) -> my(E = ellinit(a), s); forprime(p = first, end, s += ellap(E, p)); s";
const RANGES: [(u32, u32, &str, &str); 2] =
    [(0, 10_000_000, "ellan", BY_ELLAN), (300_000_000, 302_000_000, "ellap", BY_ELLAP)];
/// This curve has rank 0 and Sha of order 16. So its 4-coverings have no point, and a search runs to its end.
const WITHOUT_POINTS: [i64; 5] = [0, 0, 0, 0, -1221];

fn timed(run: impl FnOnce() -> i64) -> (f64, i64) {
    let start = Instant::now();
    let result = run();
    (start.elapsed().as_secs_f64(), result)
}

fn main() {
    println!("| Curve | Primes | ellog | PARI | Ratio |\n|---|---|---|---|---|");
    for (name, coefficients, torsion) in CURVES {
        for (first, end, peer, closure) in RANGES {
            let (ours, sum) = timed(|| sum_of_traces(coefficients, torsion, first..end));
            let arguments = [Value::list(coefficients), first.into(), end.into()];
            let (theirs, their_sum) =
                timed(|| call(closure, &arguments, &|| false).and_then(|sum| sum.small()).expect("PARI counts"));
            assert_eq!(sum, their_sum, "the two disagree on {coefficients:?}");
            println!("| {name} | {first} to {end} | {ours:.2} s | {theirs:.2} s, `{peer}` | {:.1} |", theirs / ours);
        }
    }
    // Modulo p a curve of genus 1 has about p points, and each has one lattice.
    println!("\n| Prime | Time of one lattice |\n|---|---|");
    for prime in [10_000, 100_000, 1_000_000] {
        let time = time_lattices(WITHOUT_POINTS, prime).expect("there is no point");
        println!("| {prime:e} | {:.2} µs |", time.as_secs_f64() * 1e6 / prime as f64);
    }
}
