//! Each operation on balls, at random precisions and on inexact balls, must enclose what PARI gives at far more digits.

use ellog_arb::{Ball, ComplexBall};
use ellog_pari::{Value, call};
use fastrand::Rng;
use rug::{Integer, Rational};

const TRIALS: usize = 120;
/// PARI works at 1400 bits, and its values are trusted to this many.
const TRUSTED_BITS: u32 = 1100;

/// A GP closure of the arguments a, b, c, … that gives the real and imaginary parts of `formula` as exact fractions.
macro_rules! pari {
    ($formula:literal) => {
        concat!(
            "(a, b, c, d, e, f) -> localbitprec(1400); my(value = ",
            $formula,
            "); [if(type(t) == \"t_REAL\", my(s = 1300 - exponent(t)); round(t << s) / 2^s, t)",
            " | t <- [real(value), imag(value)]]"
        )
    };
}

/// A ball, and a number in it: the centre, or one of the two ends.
struct Sample {
    ball: Ball,
    number: Rational,
}

fn exact_value(ball: &Ball) -> Rational {
    assert!(ball.radius().surely_zero());
    let shift = (ball.precision() as i64 + 4000 - ball.magnitude_bits().max(-100_000)).max(0);
    Rational::from(ball.shifted(shift).nearest_integer().unwrap()) >> shift as u32
}

/// The two ends, read without the operations that round.
fn ends(ball: &Ball) -> [Rational; 2] {
    let (centre, radius) = (exact_value(&ball.midpoint()), exact_value(&ball.radius()));
    [centre.clone() - &radius, centre + radius]
}

fn precision(random: &mut Rng) -> u32 {
    let limit = [8, 70, 1000][random.usize(..3)];
    random.u32(2..limit)
}

fn sample(random: &mut Rng, is_positive: bool) -> Sample {
    let sign = if is_positive || random.bool() { 1 } else { -1 };
    let centre = match random.usize(..4) {
        0 => Rational::from(random.i64(1..5)),
        1 => Rational::from((random.i64(1..1 << 40), random.i64(1 << 36..1 << 50))),
        _ => Rational::from((random.i64(1..300), random.i64(10..60))),
    } * sign;
    let mut ball = Ball::from_rational(&centre, precision(random));
    assert!(holds(&ball, &centre));
    if random.bool() {
        ball = ball.widened(&ball.shifted(-random.i64(3..200)));
    }
    let [low, high] = ends(&ball);
    let number = [centre.clone(), low, high].into_iter().nth(random.usize(..3)).unwrap();
    Sample { ball, number: if number.cmp0() == centre.cmp0() { number } else { centre } }
}

fn holds_within(ball: &Ball, number: &Rational, slack: &Rational) -> bool {
    let is_between = |[low, high]: [Rational; 2]| low - slack <= *number && *number <= high + slack;
    !ball.is_finite() || is_between(ends(ball))
}

fn holds(ball: &Ball, number: &Rational) -> bool {
    holds_within(ball, number, &Rational::new())
}

fn nearly_holds(ball: &Ball, number: &Rational) -> bool {
    holds_within(ball, number, &((number.clone().abs() + 1) >> TRUSTED_BITS))
}

/// `operation` gets `arity` balls. It must enclose the truth always, and be sharp in some of the trials.
#[track_caller]
fn compare(closure: &'static str, arity: usize, is_positive: bool, operation: impl Fn(&[Ball]) -> ComplexBall) {
    let (mut random, mut sharp) = (Rng::with_seed(closure.len() as u64), 0);
    for _ in 0..TRIALS {
        let samples: Vec<Sample> = (0..arity).map(|_| sample(&mut random, is_positive)).collect();
        let arguments: Vec<Value> = samples.iter().map(|sample| (&sample.number).into()).collect();
        let balls: Vec<Ball> = samples.into_iter().map(|sample| sample.ball).collect();
        let (result, expected) = (operation(&balls), call(closure, &arguments, &|| false).unwrap());
        for (ball, expected) in [&result.real, &result.imaginary].into_iter().zip(expected.items().unwrap()) {
            assert!(nearly_holds(ball, &expected.rational().unwrap()), "{closure} of {balls:?} is not in {result:?}");
        }
        sharp += usize::from(result.real.accuracy_bits() > 10);
    }
    assert!(sharp >= 3, "{closure}");
}

#[track_caller]
fn real(closure: &'static str, is_positive: bool, operation: impl Fn(&Ball, &Ball) -> Ball) {
    compare(closure, 2, is_positive, |balls| ComplexBall::from_real(operation(&balls[0], &balls[1])));
}

#[track_caller]
fn complex(closure: &'static str, operation: impl Fn(&ComplexBall, &ComplexBall) -> ComplexBall) {
    compare(closure, 4, false, |balls| operation(&pair(&balls[..2]), &pair(&balls[2..])));
}

fn pair(parts: &[Ball]) -> ComplexBall {
    ComplexBall { real: parts[0].clone(), imaginary: parts[1].clone() }
}

#[test]
fn arithmetic() {
    let large = (Integer::from(1) << 100u32) + 1;
    real(pari!("a + b"), false, |a, b| a + b);
    real(pari!("a - b"), false, |a, b| a - b);
    real(pari!("a * b"), false, |a, b| a * b);
    real(pari!("a / b"), false, |a, b| a / b);
    real(pari!("(a + 12345) * -777 / 1001 - 3"), false, |a, _| (a + 12345) * -777 / 1001 - 3);
    real(pari!("(a * (2^100 + 1) + 2^100 + 1) / (2^100 + 1) - 2^100 - 1"), false, |a, _| {
        (a * &large + &large) / &large - &large
    });
    real(pari!("-a"), false, |a, _| -a);
    real(pari!("abs(a - b)"), false, |a, b| (a - b).abs());
    real(pari!("1 / a"), false, |a, _| a.recip());
    real(pari!("a^2"), false, |a, _| a.square());
    real(pari!("a^13"), false, |a, _| a.powi(13));
    real(pari!("a / 2^70"), false, |a, _| a.shifted(-70));
    real(pari!("max(a, b)"), false, Ball::max);
    real(pari!("min(a, b)"), false, Ball::min);
    real(pari!("a"), false, |a, b| a.with_precision(b.precision()));
    real(pari!("a"), false, |a, _| a.clone());
}

#[test]
fn functions() {
    real(pari!("Pi"), true, |a, _| Ball::pi(a.precision()));
    real(pari!("Euler"), true, |a, _| Ball::euler(a.precision()));
    real(pari!("sqrt(a)"), true, |a, _| a.sqrt());
    real(pari!("1 / sqrt(a)"), true, |a, _| a.rsqrt());
    real(pari!("sqrtn(a, 5)"), true, |a, _| a.root(5));
    real(pari!("log(a)"), true, |a, _| a.ln());
    real(pari!("exp(a)"), false, |a, _| a.exp());
    real(pari!("exp(b * log(a))"), true, Ball::pow);
    real(pari!("gamma(a * 1.)"), true, |a, _| a.gamma());
    real(pari!("sin(Pi * a)"), false, |a, _| a.sin_pi());
    real(pari!("agm(a, b)"), true, Ball::agm);
    real(pari!("eint1(a)"), true, |a, _| a.exponential_integral());
}

#[test]
fn complex_operations() {
    complex(pari!("a + b*I + (c + d*I)"), |z, w| z + w);
    complex(pari!("a + b*I - (c + d*I)"), |z, w| z - w);
    complex(pari!("(a + b*I) * (c + d*I)"), |z, w| z * w);
    complex(pari!("(a + b*I) * c"), |z, w| z.scaled(&w.real));
    complex(pari!("1 / (a + b*I)"), |z, _| z.recip());
    complex(pari!("abs(a + b*I)"), |z, _| ComplexBall::from_real(z.abs()));
    compare(pari!("log(a + b*I)"), 2, true, |parts| pair(parts).ln_up_to_sign());
    compare(pari!("log(a - b*I)"), 2, true, |parts| pair(&[-&parts[0], parts[1].clone()]).ln_up_to_sign());
    // R_F(0, a, b) is a complete integral, and R_F(a, a + b, a + b) an arctangent.
    real(pari!("Pi / 2 / agm(sqrt(a), sqrt(b))"), true, |a, b| {
        let [zero, a, b] = [Ball::from_i64(0, 2), a.clone(), b.clone()].map(ComplexBall::from_real);
        ComplexBall::carlson_rf(&zero, &a, &b).real
    });
    real(pari!("atan(sqrt(b / a)) / sqrt(b)"), true, |a, b| {
        let [first, second] = [a.clone(), a + b].map(ComplexBall::from_real);
        ComplexBall::carlson_rf(&first, &second, &second).real
    });
}

#[test]
fn roots_enclose_those_of_pari() {
    const ROOTS: &str =
        "c -> localbitprec(1500); [round(2^1200 * [real(z), imag(z)]) / 2^1200 | z <- polroots(Polrev(c))]";
    let mut random = Rng::with_seed(1);
    for trial in 0..TRIALS {
        // Every other one has large coefficients, and some have the root 0.
        let scale = Integer::from(1) << (trial % 2 * 130) as u32;
        let drawn = (0..random.usize(2..7)).map(|_| scale.clone() * (random.i64(-99..99) | 1) + random.i64(0..2) * 2);
        let coefficients: Vec<Integer> =
            std::iter::repeat_n(Integer::new(), usize::from(trial % 5 == 0)).chain(drawn).collect();
        let Some(roots) = ComplexBall::roots(&coefficients, precision(&mut random)) else { continue };
        let expected = call(ROOTS, &[Value::list(&coefficients)], &|| false).unwrap();
        assert_eq!(roots.len(), expected.items().unwrap().len());
        let real_count = roots.iter().filter(|root| root.imaginary.surely_zero()).count();
        assert!(roots[..real_count].windows(2).all(|pair| pair[0].real.surely_less(&pair[1].real)));
        assert!(roots[real_count..].iter().all(|root| root.imaginary.surely_nonzero()));
        for root in expected.items().unwrap() {
            let [real, imaginary] = root.tuple().unwrap().each_ref().map(|part| part.rational().unwrap());
            let has_it =
                |ball: &&ComplexBall| nearly_holds(&ball.real, &real) && nearly_holds(&ball.imaginary, &imaginary);
            let holders: Vec<_> = roots.iter().filter(has_it).collect();
            assert!(holders.len() == 1 && holders[0].imaginary.surely_zero() == (imaginary == 0), "{coefficients:?}");
        }
    }
}

#[test]
fn roots_that_share_thousands_of_bits_are_parted() {
    let far = (Integer::from(1) << 2000u32) + 12345u32;
    let near = |offset: i32| Rational::from((far.clone() * 3 + offset, far.clone() + 1));
    let integer = |offset: i32| Rational::from(far.clone() + offset);
    for expected in [
        vec![integer(0), integer(1), integer(5)],
        vec![Rational::new(), 1.into(), integer(0)],
        vec![near(-7), near(0), near(1), near(2)],
        vec![(-1).into(), near(0), near(1), integer(0)],
    ] {
        let mut coefficients = vec![Integer::from(1)];
        for root in &expected {
            coefficients.push(Integer::new());
            for power in (0..coefficients.len()).rev() {
                let below = power.checked_sub(1).map_or(Integer::new(), |power| coefficients[power].clone());
                coefficients[power] = below * root.denom() - coefficients[power].clone() * root.numer();
            }
        }
        let roots = ComplexBall::roots(&coefficients, 64).unwrap();
        assert_eq!(roots.len(), expected.len());
        for (root, expected) in roots.iter().zip(&expected) {
            let enclosure = Ball::from_rational(expected, 100_000);
            assert!(root.imaginary.surely_zero() && root.real.overlaps(&enclosure) && root.real.accuracy_bits() >= 64);
        }
    }
}

#[test]
fn bounds_and_predicates_agree_with_the_exact_ends() {
    let mut random = Rng::with_seed(2);
    for _ in 0..20 * TRIALS {
        let [a, b, c] = [(); 3].map(|()| sample(&mut random, false).ball);
        // Differences may hold 0, and may overlap each other.
        let (first, second) = (&a - &c, &b - &c);
        let ([low, high], [other_low, other_high]) = (ends(&first), ends(&second));
        assert!(exact_value(&first.lower()) <= low && high <= exact_value(&first.upper()));
        assert!(first.floor_lower().unwrap() <= low && high <= first.ceil_upper().unwrap());
        assert!((exact_value(&first.midpoint()) - first.nearest_integer().unwrap()).abs() * 2 <= 1);
        assert!(exact_value(&first.midpoint()).abs() < Rational::from(1) << first.magnitude_bits().max(-9999) as i32);
        assert_eq!(first.surely_zero(), low == 0 && high == 0);
        assert_eq!((first.surely_positive(), first.clone().positive().is_some()), (low > 0, low > 0));
        assert_eq!((first.surely_negative(), first.surely_nonzero()), (high < 0, low > 0 || high < 0));
        assert_eq!((first.surely_less(&second), first.surely_at_most(&second)), (high < other_low, high <= other_low));
        assert_eq!(first.overlaps(&second), low <= other_high && other_low <= high);
        let (union, widened) = (first.union(&second), first.widened(&second));
        for end in [&low, &high] {
            let moved = [&other_low, &other_high].map(|error| [end.clone() + error, end.clone() - error]);
            assert!(holds(&union, end) && moved.iter().flatten().all(|number| holds(&widened, number)));
        }
        assert!(holds(&union, &other_low) && holds(&union, &other_high));
    }
}

#[test]
fn machine_numbers_and_integers_are_taken_exactly() {
    let mut random = Rng::with_seed(3);
    for _ in 0..TRIALS {
        let (word, float, bits) = (random.i64(..), random.f64() * 1e9 - 5e8, precision(&mut random));
        let large = Integer::from(word) * word * word;
        assert_eq!(exact_value(&Ball::from_i64(word, bits)), word);
        assert_eq!(exact_value(&Ball::from_integer(&large, bits)), large);
        assert_eq!(exact_value(&Ball::from_f64(float, bits)), Rational::from_f64(float).unwrap());
        assert_eq!(Ball::from_f64(float, bits).to_f64(), float);
    }
}
