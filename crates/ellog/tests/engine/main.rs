//! The engine through its public interface, on Weierstrass equations.

mod certificates;
mod forgeries;
mod groups;
mod integral;
mod mordell;
mod s_integral;

use ellog::{Answer, Options, Status, solve};

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.threads = 1;
    change(&mut options);
    options
}

fn complete(equation: &str, change: impl FnOnce(&mut Options)) -> Answer {
    let answer = solve(equation, &options(change)).unwrap();
    assert_eq!(answer.status, Status::Complete, "{equation}: {:?}", answer.reason);
    answer
}

fn abscissas(answer: &Answer) -> Vec<&str> {
    let mut abscissas: Vec<&str> = answer.solutions.iter().map(|[x, _]| x.as_str()).collect();
    abscissas.dedup();
    abscissas
}

fn pairs(points: &[[&str; 2]]) -> Option<Vec<[String; 2]>> {
    Some(points.iter().map(|point| point.map(String::from)).collect())
}

/// Nonsingular curves with small coefficients.
fn random_curves(seed: u64, count: usize) -> Vec<[i128; 5]> {
    let mut random = fastrand::Rng::with_seed(seed);
    let curves = std::iter::repeat_with(|| [1, 3, 1, 60, 200].map(|bound| random.i128(-bound..=bound)));
    let quick = options(|options| options.timeout = Some(std::time::Duration::ZERO));
    curves.filter(|curve| solve(&format!("{curve:?}"), &quick).is_ok()).take(count).collect()
}
