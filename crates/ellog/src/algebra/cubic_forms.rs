//! The binary cubic forms that belong to y² = x³ + k.
//!
//! The *invariant* of a form is D = (ad − bc)² − 4(b² − ac)(c² − bd), and its discriminant is −27D.

use std::{collections::BTreeSet, ops::ControlFlow, time::Duration};

use rug::Integer;

use crate::{
    algebra::{BinaryForm, point_sieve},
    base::{
        budget::{Budget, seconds},
        error::Obstacle,
        parallel,
        primes::factor,
    },
};

/// A shorter run of Hessians is tried one by one, which is quicker than setting up the sieve.
const RUN_WORTH_SIEVE: i64 = 12_000;
/// A Hessian that is tried on its own must first give a square modulo these.
const SCREENING_MODULI: [i64; 3] = [64, 63, 55];
/// Seconds for each unit of |k|^(3/4), and for each value of a.
const SECONDS_PER_PAIR: f64 = 2.5e-11;
const SECONDS_PER_ROW: f64 = 1e-4;
/// From this |D| on, the list takes long enough to share among threads.
const INVARIANT_WORTH_THREADS: u64 = 1 << 32;

/// F = aX³ + 3bX²Y + 3cXY² + dY³, as [a, b, c, d].
pub(crate) type Form = [i64; 4];

pub(crate) fn binary_form([a, b, c, d]: Form) -> BinaryForm {
    BinaryForm::new([a, 3 * b, 3 * c, d])
}

pub(crate) fn hessian(form: Form) -> BinaryForm {
    let [a, b, c, d] = form.map(i128::from);
    BinaryForm::new([b * b - a * c, b * c - a * d, c * c - b * d])
}

/// About how long `irreducible` takes.
pub(crate) fn listing_time(k: i64, threads: usize) -> Duration {
    let size = (k as f64).abs();
    let time = SECONDS_PER_PAIR * size.powf(0.75) + SECONDS_PER_ROW * size.powf(0.25);
    seconds(time / parallel::thread_count(threads) as f64)
}

fn is_square(value: i128) -> bool {
    value >= 0 && value.isqrt().pow(2) == value
}

/// Bit h is set if leading·h³ + constant is a square modulo this number, which is at most 64.
fn square_residues(leading: i128, constant: i128, modulus: i64) -> u64 {
    let [leading, constant] = [leading, constant].map(|number| number.rem_euclid(modulus.into()) as u32);
    let modulus = modulus as u32;
    let squares = (0..=modulus / 2).fold(0u64, |bits, root| bits | 1 << (root * root % modulus));
    (0..modulus).fold(0, |bits, h| bits | (squares >> ((leading * h * h * h + constant) % modulus) & 1) << h)
}

/// At least one form from each class with the invariant D ≠ 0, the reducible ones first. Each kind is in increasing order.
pub(crate) fn with_invariant(invariant: i64, threads: usize, budget: &Budget) -> Result<Vec<Form>, Obstacle> {
    // D is a square modulo 4.
    if invariant.rem_euclid(4) > 1 {
        return Ok(Vec::new());
    }
    Ok([reducible(invariant), irreducible_with_invariant(invariant, threads, budget)?].concat())
}

/// The reducible forms with the invariant D, up to GL₂(ℤ).
///
/// Move a rational root to infinity, so that a = 0 and D = b²(4bd − 3c²). Changing both signs makes
/// b > 0, and X ↦ ±X + tY brings c into [0, b] up to the sign of the whole form, which F(−X, −Y) undoes.
fn reducible(invariant: i64) -> Vec<Form> {
    let powers = |(prime, exponent): (u64, u32)| (0..=exponent / 2).map(move |e| prime.pow(e) as i64);
    let mut roots = factor(invariant.unsigned_abs()).into_iter().fold(vec![1], |roots: Vec<i64>, entry| {
        powers(entry).flat_map(|power| roots.iter().map(move |root| root * power)).collect()
    });
    roots.sort_unstable();
    let form = |b: i64, c: i64| {
        Some(invariant / (b * b) + 3 * c * c).filter(|top| top % (4 * b) == 0).map(|top| [0, b, c, top / (4 * b)])
    };
    roots.into_iter().flat_map(|b| (0..=b).filter_map(move |c| form(b, c))).collect()
}

/// At least one form from each irreducible class of discriminant −108k, in increasing order.
pub(crate) fn irreducible(k: i64, threads: usize, budget: &Budget) -> Result<Vec<Form>, Obstacle> {
    irreducible_with_invariant(4 * k, threads, budget)
}

/// The same for any invariant D.
///
/// With H = b² − ac and G = a²d − 3abc + 2b³, the invariant is D exactly when G² = 4H³ + Da².
/// Over ℂ write F = L³ + M³, with L, M real if D > 0 and conjugate if D < 0. Their determinant δ has
/// |δ|⁶ = |D|, and the Hessian is −δ²LM. The form Q = |L|² + |M|² is definite of determinant |δ|², so
/// some primitive vector has Q ≤ 2|δ|/√3 (Hermite). Move it to (1, 0). Then |H| ≤ |δ|²Q/2 gives
/// 3H² ≤ |D|. Also |a| ≤ Q^(3/2) gives 27a⁴ ≤ 64D if D > 0, and |a| ≤ 2(Q/2)^(3/2) gives 27a⁴ ≤ 16|D|
/// if D < 0. Signs and X ↦ X + tY make a > 0 and 0 ≤ b ≤ a/2.
fn irreducible_with_invariant(invariant: i64, threads: usize, budget: &Budget) -> Result<Vec<Form>, Obstacle> {
    let fourth_power_upper = i128::from(invariant) * if invariant > 0 { 64 } else { -16 } / 27;
    let leading: Vec<i64> = (1..=fourth_power_upper.isqrt().isqrt() as i64).collect();
    let threads = if invariant.unsigned_abs() < INVARIANT_WORTH_THREADS { 1 } else { threads };
    let budget = &budget.on_threads(threads);
    let forms = parallel::map(&leading, threads, |&a| {
        let hessians = hessians(invariant, a, budget)?.into_iter();
        Ok(hessians
            .flat_map(|hessian| with_leading_terms(invariant.into(), a.into(), hessian.into()))
            .collect::<Vec<_>>())
    })?;
    Ok(BTreeSet::from_iter(forms.concat()).into_iter().collect())
}

/// The H with 3H² ≤ |D| for which 4H³ + Da² is a square.
fn hessians(invariant: i64, a: i64, budget: &Budget) -> Result<Vec<i64>, Obstacle> {
    let (widest, constant) = ((invariant.abs() / 3).isqrt(), i128::from(invariant) * i128::from(a * a));
    let (leading, constant) = if constant % 4 == 0 { (1, constant / 4) } else { (4, constant) };
    // The cube root is rounded towards 0, so this is at most the least H with 4H³ + Da² ≥ 0.
    let first = Integer::from(-constant / leading).root(3).to_i64_wrapping().max(-widest);
    if widest - first < RUN_WORTH_SIEVE {
        budget.check()?;
        let passing = SCREENING_MODULI.map(|modulus| square_residues(leading, constant, modulus));
        let may_be_square = |h: &i64| {
            passing.iter().zip(SCREENING_MODULI).fold(1, |all, (bits, modulus)| all & bits >> h.rem_euclid(modulus))
                == 1
        };
        let is_square = |&h: &i64| is_square(leading * i128::from(h).pow(3) + constant);
        return Ok((first..=widest).filter(may_be_square).filter(is_square).collect());
    }
    let mut found = Vec::new();
    point_sieve::search(
        &[constant, 0, 0, leading].map(Integer::from),
        first..=widest,
        [1],
        budget,
        &mut |hessian, _| {
            found.push(hessian);
            ControlFlow::Continue(())
        },
    )?;
    Ok(found)
}

/// The irreducible forms with this a and this H, and with 0 ≤ b ≤ a/2.
fn with_leading_terms(invariant: i128, a: i128, hessian: i128) -> Vec<Form> {
    let (covariant, mut forms) = ((4 * hessian.pow(3) + invariant * a * a).isqrt(), Vec::new());
    for b in (0..=a / 2).filter(|b| (b * b - hessian) % a == 0) {
        let c = (b * b - hessian) / a;
        let tops = [covariant, -covariant].map(|g| g + 3 * a * b * c - 2 * b.pow(3));
        let whole = tops.into_iter().filter(|top| top % (a * a) == 0 && !has_integer_root(hessian, covariant));
        forms.extend(whole.map(|top| [a, b, c, top / (a * a)].map(|entry| entry as i64)));
    }
    forms
}

/// Whether t³ − 3Ht + G has a root. It is a²F at Y = 1, with t = aX + b. A root has t² ≤ 3|H| + |G|/|t|.
fn has_integer_root(hessian: i128, constant: i128) -> bool {
    let is_small = |t: &i128| t.pow(3) <= 3 * hessian.abs() * t + constant;
    (0..).take_while(is_small).any(|t| (t.pow(3) - 3 * hessian * t).abs() == constant)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_small_form_is_equivalent_to_a_listed_one() {
        let (mut random, budget) = (fastrand::Rng::with_seed(10), Budget::default());
        for _ in 0..400 {
            let form @ [a, b, c, d] = [0; 4].map(|_| random.i64(-6..=6));
            let invariant = (a * d - b * c).pow(2) - 4 * (b * b - a * c) * (c * c - b * d);
            if invariant == 0 {
                continue;
            }
            // The least values of a form are an invariant of its class that shares no code with the list.
            let values = |form: Form| {
                let reduced = binary_form(form).substituted(&binary_form(form).reduction());
                let [a, b, c, d] = [0, 1, 2, 3].map(|place| reduced.coefficients()[place].to_i64().unwrap());
                let pairs = (-40..=40i64).flat_map(|x| (0..=40i64).map(move |y| (x, y)));
                let values = pairs.map(|(x, y)| (a * x.pow(3) + x * y * (b * x + c * y) + d * y.pow(3)).abs());
                values.filter(|value| *value <= 30).collect::<BTreeSet<_>>()
            };
            let mut listed = with_invariant(invariant, 1, &budget).unwrap().into_iter();
            let wanted = values(form);
            assert!(listed.any(|other| values(other).is_superset(&wanted)), "{form:?}");
        }
    }

    #[test]
    fn the_sieve_finds_the_hessians_of_a_plain_search() {
        let even = [(1_632_201_497, 1), (1_632_201_497, 12), (-999_999_999, 10), (2_000_000_000, 25)];
        let odd = [10_393_305i64, 10_391_305].map(|root| (root.pow(2) - 4 * 30_000i64.pow(3), 1));
        for (invariant, a) in even.map(|(k, a)| (4 * k, a)).into_iter().chain(odd) {
            let mut found = hessians(invariant, a, &Budget::default()).unwrap();
            found.sort_unstable();
            let widest = (invariant.abs() / 3).isqrt();
            let is_square = |&h: &i64| Integer::from(4 * h.pow(3) + invariant * a * a).is_perfect_square();
            assert_eq!(found, (-widest..=widest).filter(is_square).collect::<Vec<_>>());
            assert!(if invariant % 2 == 0 { a > 1 || found.len() > 5 } else { found.contains(&30_000) });
        }
    }

    #[test]
    fn the_list_is_every_irreducible_form_of_the_region() {
        let mut expected = std::collections::BTreeMap::<i64, BTreeSet<Form>>::new();
        let tails = crate::elliptic::curve::samples::cube(2, 45);
        for [a, b] in (1..=7).flat_map(|a| (0..=a / 2).map(move |b| [a, b])) {
            for [c, d] in tails.iter().map(|tail| [tail[0], tail[1]]) {
                let (hessian, form): (i64, Form) = (b * b - a * c, [a, b, c, d]);
                let invariant = (a * d - b * c).pow(2) - 4 * hessian * (c * c - b * d);
                let is_inside =
                    3 * hessian.pow(2) <= invariant.abs() && 27 * a.pow(4) <= (64 * invariant).max(-16 * invariant);
                if invariant.abs() <= 800 && is_inside && binary_form(form).is_irreducible() {
                    expected.entry(invariant).or_default().insert(form);
                }
            }
        }
        for invariant in (-800..=800).filter(|&invariant| invariant != 0) {
            let listed = irreducible_with_invariant(invariant, 1, &Budget::default()).unwrap().into_iter();
            let listed: BTreeSet<Form> = listed.filter(|form| form[3].abs() <= 45).collect();
            assert_eq!(listed, expected.remove(&invariant).unwrap_or_default(), "{invariant}");
        }
    }
}
