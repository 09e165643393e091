use rug::ops::Pow;

use super::*;
use crate::{
    algebra::{Substitution, integers::power},
    routes::thue::{UnitEquation, outside, tests::random_form, up_to_sign},
};

fn searched(form: &BinaryForm, primes: &[u64], bound: &Bound) -> BTreeSet<Pair> {
    let (discs, found, budget) = (UnitEquation::new(form.clone()).discs(primes), Found::default(), Budget::default());
    let roots = budget.with_rising_precision(128, |precision| Roots::new(form, precision)).unwrap();
    search(form, &roots, &discs, bound, &found, 1, &budget).unwrap();
    found.into_pairs()
}

fn up_to(size_bits: u32) -> Bound {
    Bound { size_bits, caps: Vec::new(), exception_bits: 0, rounds: Vec::new() }
}

fn random_integer(random: &mut fastrand::Rng, bits: u32) -> Integer {
    (0..bits).fold(Integer::from(1), |number, _| number * 2 + u32::from(random.bool()))
}

/// A form that has this value at this coprime pair, with about the least coefficients.
pub(crate) fn form_with_value(degree: usize, [x, y]: &Pair, value: &Integer, random: &mut fastrand::Rng) -> BinaryForm {
    // With L(x, y) = 1 and K(x, y) = 0, start from value·Lⁿ and take away multiples of K, from the end where x is.
    let (_, s, t) = x.clone().extended_gcd(y.clone(), Integer::new());
    let mut coefficients = BinaryForm::new([s, t]).power(degree).scaled(value).coefficients().to_vec();
    for place in (1..=degree).rev() {
        let multiple = coefficients[place].clone() / x + random.i32(-1..=1);
        coefficients[place] -= multiple.clone() * x;
        coefficients[place - 1] += multiple * y;
    }
    BinaryForm::new(coefficients)
}

#[test]
fn the_search_is_that_of_every_pair() {
    let (mut random, mut total) = (fastrand::Rng::with_seed(51), 0);
    for round in 0..60 {
        // A shear brings the roots together.
        let shear = Substitution::new([[1, 0], [random.i64(0..5) * (round as i64 % 2), 1]]);
        let form = random_form(&mut random, 3 + round % 3, 3).substituted(&shear);
        if form.coefficients()[0] == 0 || form.content() != 1 {
            continue;
        }
        let primes = &[2, 3, 5, 7, 11, 13, 17, 19][..round % 9];
        let pairs = (-64..=64).flat_map(|x| (0..=64).map(move |y| [x, y].map(Integer::from)));
        let is_within = |[x, y]: &Pair| x.clone().square() + y.clone().square() <= 64 * 64;
        let is_solution = |pair: &Pair| outside(primes, form.evaluate(pair)) == 1 && pair[0].clone().gcd(&pair[1]) == 1;
        let expected: BTreeSet<Pair> = pairs.filter(is_within).filter(is_solution).map(up_to_sign).collect();
        let mut found = searched(&form, primes, &up_to(6));
        found.retain(is_within);
        assert_eq!(found, expected, "{form:?} {primes:?}");
        total += found.len();
    }
    assert!(total > 500, "{total}");
}

/// The closeness goes to one place, or is shared at random. Some caps are the exponents themselves.
#[test]
fn a_planted_solution_is_found() {
    let mut random = fastrand::Rng::with_seed(52);
    for round in 0..900 {
        let (degree, primes) = (3 + round % 3, &[2u64, 3, 7][..round / 3 % 4]);
        let bits = if round % 5 == 0 { random.u32(100..200) } else { random.u32(8..50) };
        let x = random_integer(&mut random, bits);
        let y = (0..)
            .map(|_| random_integer(&mut random, bits) - x.clone() / 2u32.pow(round as u32 % 2))
            .find(|y| x.clone().gcd(y) == 1);
        let pair = [x, y.unwrap()];
        let mut shares: Vec<u32> = (0..=primes.len()).map(|_| random.u32(0..4).pow(3)).collect();
        shares[random.usize(0..=primes.len())] += 1;
        let whole = f64::from((degree as u32 + 1) * bits) / f64::from(shares.iter().sum::<u32>());
        let exponent =
            |(&prime, &share): (&u64, &u32)| (prime, (whole * f64::from(share) / (prime as f64).log2()) as u32);
        let caps: Vec<(u64, u32)> = primes.iter().zip(&shares).map(exponent).collect();
        let value: Integer = caps.iter().map(|&(prime, cap)| power(&prime.into(), cap)).product();
        let form = form_with_value(degree, &pair, &value, &mut random);
        assert_eq!(form.evaluate(&pair), value);
        let caps = caps.into_iter().map(|(prime, cap)| (prime, cap + random.u32(0..2) * random.u32(0..bits))).collect();
        let (form, caps) = (form.divided(&form.content()), if round % 7 > 0 { caps } else { Vec::new() });
        let found = searched(&form, primes, &Bound { caps, ..up_to(bits + 3) });
        assert!(found.contains(&up_to_sign(pair)), "{form:?} {primes:?}");
    }
}

#[test]
fn a_pair_that_is_large_for_its_form_is_found() {
    // X³ + nXY² + Y³ is 1 at (1, −n), and XY(X + Y) is a product of 2, 3, 5 and 7 at (1, 4374).
    for digits in [5, 30] {
        let n = Integer::from(10).pow(digits) + 7u32;
        let form = BinaryForm::new([1.into(), 0.into(), n.clone(), 1.into()]);
        assert!(searched(&form, &[2, 3], &up_to(n.significant_bits())).contains(&[1.into(), -n]));
    }
    let form = BinaryForm::new([0, 1, 1, 0]).substituted(&Substitution::new([[1, 0], [1, 1]]));
    assert!(searched(&form, &[2, 3, 5, 7], &up_to(13)).contains(&[1.into(), 4373.into()]));
    // The caps do not hold for the exceptions.
    let bound = Bound { caps: vec![(2, 1), (3, 1), (5, 1), (7, 1)], exception_bits: 13, ..up_to(20) };
    assert!(searched(&form, &[2, 3, 5, 7], &bound).contains(&[1.into(), 4373.into()]));
}

#[test]
fn logarithms_are_rounded_outwards() {
    for (number, bits) in [(2, 1.0), (3, 3f64.log2()), (1_000_003, 1_000_003f64.log2())] {
        let logarithm = Ball::from_i64(number, 64).ln();
        let (lower, upper) = (units_lower(&logarithm).unwrap(), units_upper(&logarithm).unwrap());
        assert!(lower as f64 <= bits * BIT as f64 && bits * BIT as f64 <= upper as f64 && upper - lower <= 2);
    }
}

fn random_product(random: &mut fastrand::Rng, degrees: &[usize], size: i64) -> Option<BinaryForm> {
    let form = degrees.iter().fold(BinaryForm::new([1]), |form, &degree| &form * &random_form(random, degree, size));
    let is_squarefree = form.factors().iter().map(BinaryForm::degree).sum::<usize>() == form.degree();
    (is_squarefree && form.coefficients()[0] != 0).then(|| form.divided(&form.content()))
}

const SPLITTINGS: [&[usize]; 5] = [&[1, 1, 1], &[1, 2], &[1, 1, 2], &[2, 2], &[1, 3]];

#[test]
fn the_search_of_a_reducible_form_is_that_of_every_pair() {
    let (mut random, mut total) = (fastrand::Rng::with_seed(54), 0);
    for round in 0..60 {
        let Some(form) = random_product(&mut random, SPLITTINGS[round % 5], [2, 6][round % 2]) else { continue };
        let primes = &[2, 3, 5, 7, 11, 13, 17][..1 + round % 7];
        let is_within = |[x, y]: &Pair| x.clone().square() + y.clone().square() <= 64 * 64;
        let pairs = (-64..=64).flat_map(|x| (0..=64).map(move |y| [x, y].map(Integer::from)));
        let is_solution = |pair: &Pair| outside(primes, form.evaluate(pair)) == 1 && pair[0].clone().gcd(&pair[1]) == 1;
        let expected: BTreeSet<Pair> = pairs.filter(is_within).filter(is_solution).map(up_to_sign).collect();
        let mut found = searched(&form, primes, &up_to(6));
        found.retain(is_within);
        assert_eq!(found, expected, "{form:?} {primes:?}");
        total += found.len();
    }
    assert!(total > 1000, "{total}");
}

/// Each place goes to one factor, and now and then a prime divides the others too. Some caps are the exponents themselves.
#[test]
fn a_planted_solution_of_a_reducible_form_is_found() {
    let (mut random, mut planted) = (fastrand::Rng::with_seed(55), 0);
    for round in 0..1500 {
        let (degrees, primes) = (SPLITTINGS[round % 5], &[2u64, 3, 5, 7][..1 + round / 5 % 4]);
        let bits = if round % 31 == 0 { random.u32(60..90) } else { random.u32(6..30) };
        let pair = [random_integer(&mut random, bits), random_integer(&mut random, bits)];
        let owners: Vec<usize> = primes.iter().map(|_| random.usize(..degrees.len())).collect();
        let mut form = BinaryForm::new([1]);
        for (factor, &degree) in degrees.iter().enumerate() {
            let own_count = owners.iter().filter(|&&owner| owner == factor).count() as u32;
            let mut value = Integer::from(1);
            for (&prime, &owner) in primes.iter().zip(&owners) {
                let own_bits = if owner == factor { random.u32(..=2 * degree as u32 * bits / own_count) } else { 0 };
                let shared = if round % 3 == 0 { random.u32(0..4) } else { 0 };
                value *= power(&prime.into(), (f64::from(own_bits) / (prime as f64).log2()) as u32 + shared);
            }
            form = &form * &form_with_value(degree, &pair, &value, &mut random);
        }
        let is_squarefree = form.factors().iter().map(BinaryForm::degree).sum::<usize>() == form.degree();
        if pair[0].clone().gcd(&pair[1]) != 1 || form.coefficients()[0] == 0 || !is_squarefree {
            continue;
        }
        let form = form.divided(&form.content());
        let exponent = |prime: u64| form.evaluate(&pair).remove_factor(&prime.into()).1;
        let caps =
            primes.iter().map(|&prime| (prime, exponent(prime) + random.u32(0..2) * random.u32(0..bits))).collect();
        let found = searched(&form, primes, &Bound { caps, ..up_to(bits + 2) });
        assert!(found.contains(&up_to_sign(pair)), "{form:?} {primes:?}");
        planted += 1;
    }
    assert!(planted > 700, "{planted}");
}

#[test]
fn the_size_of_each_factor_is_within_its_share() {
    let (mut random, mut sharp) = (fastrand::Rng::with_seed(56), [0; 2]);
    for round in 0..400 {
        let Some(form) = random_product(&mut random, SPLITTINGS[round % 5], 5) else { continue };
        let (factors, roots) = (form.factors(), Roots::new(&form, 128).unwrap());
        let geometry = Geometry::new(&roots, &factors, 12).unwrap();
        for _ in 0..20 {
            let [x, y] = [random.i64(-300..=300), random.i64(1..=300)];
            let (pair, low) = ([x, y].map(Integer::from), (x * x + y * y).ilog2() / 2);
            if form.evaluate(&pair) == 0 {
                continue;
            }
            let point = ellog_arb::ComplexBall::from_real(Ball::from_i64(x, 128) / y);
            let distance =
                |root: &usize| crate::routes::thue::roots::distance(&point, &roots.all[*root].value).to_f64();
            let nearest = (0..roots.all.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
            let size = |form: &BinaryForm| form.evaluate(&pair).to_f64().abs().log2() * BIT as f64;
            let shares = geometry.shares(nearest, &(low..low + 1), size(&form) as i64, size(&form) as i64 + 1);
            for (share, size) in shares.iter().zip(factors.iter().map(size)) {
                assert!(share.need as f64 <= size && size <= share.room as f64, "{form:?} {pair:?}");
                sharp[0] += u32::from(size < (share.need + BIT / 2) as f64);
                sharp[1] += u32::from(size > (share.room - BIT / 2) as f64);
            }
        }
    }
    assert!(sharp.iter().all(|&count| count > 100), "{sharp:?}");
}

#[test]
fn near_a_root_the_other_factors_have_fixed_exponents() {
    let (mut random, mut shared) = (fastrand::Rng::with_seed(57), 0);
    for round in 0..200 {
        let Some(form) = random_product(&mut random, SPLITTINGS[round % 5], 9) else { continue };
        let (factors, prime) = (form.factors(), Integer::from([2, 3, 5][round % 3]));
        let discs = Discs::new(&form, &prime, &[]);
        let (parted, owners) = (discs.dividing(discs.parted_exponent()), shares::Owner::all(&discs, &factors));
        assert_eq!(parted.len(), owners.len(), "{form:?}");
        for (disc, owner) in parted.into_iter().zip(owners) {
            let pair = discs.lattice(disc).apply(&[random.i64(-99..99).into(), 1.into()]);
            let exponent = |factor: &BinaryForm| i64::from(factor.evaluate(&pair).remove_factor(&prime).1);
            let mut exponents: Vec<i64> = factors.iter().map(exponent).collect();
            exponents[owner.factor] = 0;
            assert_eq!(exponents, owner.exponents, "{form:?} {pair:?}");
            shared += u32::from(exponents.iter().any(|&exponent| exponent > 0));
        }
    }
    assert!(shared > 50, "{shared}");
}
