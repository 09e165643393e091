//! The binary cubic forms that belong to y² = x³ + k.

use std::collections::BTreeSet;

use rug::Integer;

use crate::{budget::Budget, curve::finite::power_modulo, error::Obstacle, primes::factor};

/// F = aX³ + 3bX²Y + 3cXY² + dY³, as [a, b, c, d].
pub(crate) type Form = [i64; 4];

/// The Hessian of the form at (X, Y).
pub(crate) fn hessian(form: Form, x: &Integer, y: &Integer) -> Integer {
    let [a, b, c, d] = form.map(i128::from);
    (x.clone() * (b * b - a * c) + y.clone() * (b * c - a * d)) * x + y.clone().square() * (c * c - b * d)
}

fn square_root(value: i128) -> Option<i128> {
    // Bit n is set if n is a square modulo 64.
    (value >= 0 && 0x0202_0212_0203_0213_u64 >> (value & 63) & 1 == 1)
        .then(|| value.isqrt())
        .filter(|root| root * root == value)
}

/// The reducible forms of discriminant −108k, up to GL₂(ℤ).
///
/// Move a rational root to infinity, so that a = 0 and 4k = b²(4bd − 3c²). Changing both signs makes
/// b > 0, and X ↦ ±X + tY brings c into [0, b] up to the sign of the whole form, which F(−X, −Y) undoes.
pub(super) fn reducible(k: i64) -> Vec<Form> {
    let powers = |(prime, exponent): (u64, u32)| (0..=exponent / 2).map(move |e| prime.pow(e) as i64);
    let roots = factor(4 * k.unsigned_abs()).into_iter().fold(vec![1], |roots: Vec<i64>, entry| {
        powers(entry).flat_map(|power| roots.iter().map(move |root| root * power)).collect()
    });
    let form = |b: i64, c: i64| {
        Some(4 * k / (b * b) + 3 * c * c).filter(|top| top % (4 * b) == 0).map(|top| [0, b, c, top / (4 * b)])
    };
    roots.into_iter().flat_map(|b| (0..=b).filter_map(move |c| form(b, c))).collect()
}

/// At least one form from each irreducible class of discriminant −108k.
///
/// With H = b² − ac and G = a²d − 3abc + 2b³, the discriminant is −108k exactly when G² = 4H³ + 4ka².
/// Over ℂ write F = L³ + M³, with L, M real if k > 0 and conjugate if k < 0. Their determinant δ has
/// |δ|⁶ = 4|k|, and the Hessian is −δ²LM. The form Q = |L|² + |M|² is definite of determinant |δ|², so
/// some primitive vector has Q ≤ 2|δ|/√3 (Hermite). Move it to (1, 0). Then |H| ≤ |δ|²Q/2 gives
/// 3H² ≤ 4|k|. Also |a| ≤ Q^(3/2) gives 27a⁴ ≤ 256k if k > 0, and |a| ≤ 2(Q/2)^(3/2) gives 27a⁴ ≤ 64|k|
/// if k < 0. Signs and X ↦ X + tY make a > 0 and 0 ≤ b ≤ a/2.
pub(crate) fn irreducible(k: i64, budget: &Budget) -> Result<BTreeSet<Form>, Obstacle> {
    let k = i128::from(k);
    let (widest, mut forms) = ((4 * k.abs() / 3).isqrt(), BTreeSet::new());
    for a in 1..=(if k > 0 { 256 * k } else { -64 * k } / 27).isqrt().isqrt() {
        budget.check()?;
        for hessian in -widest..=widest {
            let Some(half) = square_root(hessian.pow(3) + k * a * a) else { continue };
            for b in (0..=a / 2).filter(|b| (b * b - hessian) % a == 0) {
                let c = (b * b - hessian) / a;
                for top in [2 * half, -2 * half].map(|g| g + 3 * a * b * c - 2 * b.pow(3)) {
                    if top % (a * a) == 0 && !has_integer_root(hessian, 2 * half) {
                        forms.insert(shortest([a, b, c, top / (a * a)].map(|entry| entry as i64)));
                    }
                }
            }
        }
    }
    Ok(forms)
}

/// Whether t³ − 3Ht + G has a root. It is a²F at Y = 1, with t = aX + b. A root has t² ≤ 3|H| + |G|/|t|.
fn has_integer_root(hessian: i128, constant: i128) -> bool {
    let is_small = |t: &i128| t.pow(3) <= 3 * hessian.abs() * t + constant;
    (0..).take_while(is_small).any(|t| (t.pow(3) - 3 * hessian * t).abs() == constant)
}

/// An equivalent form with small coefficients. Equivalent forms nearly always give the same one.
fn shortest(mut form: Form) -> Form {
    let size =
        |[a, b, c, d]: Form| [a, b, b, b, c, c, c, d].iter().map(|&entry| i128::from(entry).pow(2)).sum::<i128>();
    loop {
        let [a, b, c, d] = form;
        let turned = [[a, b, c, d], [a, -b, c, -d], [d, c, b, a], [d, -c, b, -a]];
        let sheared = turned.map(|[a, b, c, d]| [a, a + b, a + 2 * b + c, a + 3 * (b + c) + d]);
        let signed =
            turned.into_iter().chain(sheared).map(|form| if form[0] < 0 { form.map(|entry| -entry) } else { form });
        match signed.min_by_key(|&form| (size(form), form)) {
            Some(best) if best != form => form = best,
            _ => return form,
        }
    }
}

/// False only if F = 1 has no solution to some modulus.
///
/// Modulo a prime p that is enough: F(tX, tY) = t³F, so some value on the projective line must be a
/// nonzero cube. Modulo 27, F depends only on X and Y modulo 9.
pub(super) fn may_represent_one(form: Form, k: i64) -> bool {
    let value = |x: u64, y: u64, modulus: u64| {
        let [a, b, c, d] = form.map(|entry| entry.rem_euclid(modulus as i64) as u64);
        (((a * x + 3 * b * y) % modulus * x + 3 * c * y * y) % modulus * x + d * y * y * y) % modulus
    };
    let has_cube = |p: u64| {
        let values = (0..p).map(|x| value(x, 1, p)).chain([value(1, 0, p)]);
        values.filter(|&value| value != 0).any(|value| p % 3 != 1 || power_modulo(value, p / 3, p) == 1)
    };
    let mut primes = factor(k.unsigned_abs()).into_iter().map(|(prime, _)| prime).chain([2, 7, 13]);
    (0..81).any(|n| value(n / 9, n % 9, 27) == 1) && primes.all(|prime| prime > 1 << 20 || has_cube(prime))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_small_form_is_equivalent_to_a_listed_one() {
        let (mut random, budget) = (fastrand::Rng::with_seed(10), Budget::default());
        for _ in 0..400 {
            let form @ [a, b, c, d] = [0; 4].map(|_| random.i64(-6..=6));
            let fourfold = (a * d - b * c).pow(2) - 4 * (b * b - a * c) * (c * c - b * d);
            if fourfold == 0 || fourfold % 4 != 0 {
                continue;
            }
            // The least values of a form are an invariant of its class that shares no code with the list.
            let values = |[a, b, c, d]: Form| {
                let pairs = (-40..=40i64).flat_map(|x| (0..=40i64).map(move |y| (x, y)));
                let values = pairs.map(|(x, y)| (a * x.pow(3) + 3 * x * y * (b * x + c * y) + d * y.pow(3)).abs());
                values.filter(|value| *value <= 30).collect::<BTreeSet<_>>()
            };
            let mut listed = irreducible(fourfold / 4, &budget).unwrap().into_iter().chain(reducible(fourfold / 4));
            let wanted = values(form);
            assert!(listed.any(|other| values(other).is_superset(&wanted)), "{form:?}");
            assert!(!wanted.contains(&1) || may_represent_one(form, fourfold / 4));
        }
    }
}
