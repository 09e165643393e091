//! S-integral points on curves with j = 0, by cubic forms.

use ellog::{Answer, Method, Options, Verdict, verify};
use rug::{Integer, Rational, ops::Pow};

use crate::{abscissas, complete};

const SETS: [&[u64]; 9] = [&[2], &[3], &[5], &[2, 3], &[5, 7], &[2, 7], &[3, 5], &[2, 3, 5], &[3, 13]];

fn by_cubic_forms(equation: &str, primes: &[u64]) -> Answer {
    let answer = complete(equation, |options| (options.method, options.primes) = (Method::Thue, primes.to_vec()));
    assert!(answer.explain().contains("Cubic forms"), "{equation} {primes:?}");
    answer
}

/// How many of the solutions have a denominator.
fn compare_with_logarithms(equation: &str, primes: &[u64]) -> usize {
    let expected =
        complete(equation, |options| (options.method, options.primes) = (Method::Logarithms, primes.to_vec()));
    assert_eq!(by_cubic_forms(equation, primes).solutions, expected.solutions, "{equation} {primes:?}");
    expected.solutions.iter().filter(|[x, _]| x.contains('/')).count()
}

#[test]
fn each_exponent_of_a_prime_in_k_gives_the_points_that_the_logarithms_do() {
    let (mut random, mut fractions) = (fastrand::Rng::with_seed(60), 0);
    for (prime, exponent) in [2u64, 3, 5].into_iter().flat_map(|prime| (0..14).map(move |exponent| (prime, exponent))) {
        let cofactors = std::iter::repeat_with(|| random.i64(-40..=40)).filter(|other| other % prime as i64 != 0);
        for cofactor in cofactors.take(8) {
            let k = cofactor * prime.pow(exponent) as i64;
            fractions += compare_with_logarithms(&format!("y^2 = x^3 + ({k})"), &[prime]);
        }
    }
    assert!(fractions > 20, "{fractions}");
}

#[test]
fn any_model_with_any_primes_gives_the_points_that_the_logarithms_do() {
    let (mut random, mut fractions) = (fastrand::Rng::with_seed(61), 0);
    for primes in SETS.into_iter().cycle().take(45) {
        // This is y² + a₃y = x³ + a₆, after x ↦ x + r and y ↦ y + sx.
        let [r, s, a3, a6] = [3, 2, 3, 60].map(|size| random.i64(-size..=size));
        let a6 = a6 * [1, 4, 9, 25, 36][random.usize(0..5)];
        if a3 * a3 + 4 * a6 != 0 {
            let model = [2 * s, 3 * r - s * s, a3, 3 * r * r - s * a3, a6 + r.pow(3)];
            fractions += compare_with_logarithms(&format!("{model:?}"), primes);
        }
    }
    for (equation, primes) in
        [("2y^2 = x^3 + 5", &[2, 3][..]), ("y^2 = 3x^3 + 1", &[2, 5]), ("y^2 = x^3 - 432", &[2, 3, 7])]
    {
        fractions += compare_with_logarithms(equation, primes);
    }
    assert!(fractions > 20, "{fractions}");
}

/// With r = w² and s = w³ + t⁶, the point (r/t², s/t³) has the integer k = (s² − r³)/t⁶.
#[test]
fn a_planted_point_with_a_denominator_is_found() {
    let mut random = fastrand::Rng::with_seed(62);
    for (t, primes) in
        [(8, &[2][..]), (9, &[3]), (16, &[2, 7]), (10, &[2, 5]), (15, &[3, 5]), (7, &[7]), (30, &[2, 3, 5])]
    {
        let (modulus, w) = (Integer::from(t).pow(6), Integer::from(random.u32(1..9) * t + 1));
        let (r, s) = (w.clone().square(), w.pow(3) + &modulus);
        let k = (s.square() - r.clone().pow(3)) / modulus;
        let answer = by_cubic_forms(&format!("y^2 = x^3 + ({k})"), primes);
        assert!(abscissas(&answer).contains(&Rational::from((r, t * t)).to_string().as_str()), "{k} {primes:?}");
    }
}

/// Twice (x, y) has the denominator 4y², so a smooth y plants a large one on a small curve.
#[test]
fn a_double_with_a_large_denominator_is_found() {
    for (x, y, primes) in [(1i64, 1i64 << 14, &[2][..]), (-5, 3i64.pow(9), &[2, 3]), (7, 2 * 5i64.pow(6), &[2, 5])] {
        let answer = by_cubic_forms(&format!("y^2 = x^3 + ({})", y * y - x.pow(3)), primes);
        let double = Rational::from((9 * x.pow(4), 4 * y * y)) - Rational::from(2 * x);
        assert!(abscissas(&answer).contains(&double.to_string().as_str()), "{x} {y}");
    }
}

#[test]
fn a_large_constant_with_primes_needs_no_hypothesis_and_verifies() {
    let answer = complete("y^2 = x^3 + 36 * 271828183", |options| options.primes = vec![2, 3, 5]);
    assert!(answer.explain().contains("Cubic forms") && answer.latex().is_ascii());
    let certificate = answer.certificate().unwrap();
    assert_eq!(verify(&certificate, &Options::default()).unwrap().verdict, Verdict::Verified);
}
