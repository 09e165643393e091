//! Descent by the 3-isogeny between y² = x³ + k and y² = x³ − 27k.
//!
//! The map α(x, y) = y + √k into K*/K*³, for the algebra K = ℚ(√k), has the image of the dual
//! isogeny as its kernel. With α′ the same map on the other curve, |im α|·|im α′| = 3^(r + δ), where
//! δ is 1 if k or −3k is a square, and else 0 (Cohen, *Number theory* I, §8.4).

use std::time::Duration;

use ellog_pari::Value;
use rug::{Integer, Rational};

use crate::{
    algebra::{class_group, cubic_forms, integers::prime_from_pari},
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::{Curve, MordellModel, Point, adic::valuation, finite::power_modulo},
};

/// About how long it takes when k is small. The coverings are searched if listing them takes less.
const TIME: Duration = Duration::from_millis(30);
/// A covering is taken to be soluble at primes beyond this, which can only weaken the bound.
const PRIME_LIMIT: u32 = 1 << 16;
const DIMENSION_LIMIT: usize = 10;
const SEARCH_HEIGHT: i64 = 100;

/// About how long `descend` takes. It certifies two quadratic fields, of discriminants up to 4k and 12k.
pub(super) fn time(curve: &Curve) -> Duration {
    let with_fields = |model: MordellModel| TIME + class_group::certification_time(&(Integer::from(model.k) * 30));
    MordellModel::new(curve).map_or(Duration::MAX, with_fields)
}

/// An upper bound for the rank, and points from the coverings. `None` unless it is a Mordell curve.
pub(super) fn descend(curve: &Curve, budget: &Budget) -> Result<Option<(u32, Vec<Point>)>, Obstacle> {
    let Some(model) = MordellModel::new(curve) else { return Ok(None) };
    budget.report(|| "descent by 3-isogeny".into());
    let (k, other) = (model.k, -27 * model.k);
    let excess = u32::from(Integer::from(k).is_perfect_square() || Integer::from(other).is_perfect_square());
    let upper = (selmer_dimension(k, budget)? + selmer_dimension(other, budget)?).checked_sub(excess);
    let mut abscissas = Vec::new();
    if cubic_forms::listing_time(other, 1) < TIME {
        let dual = |x: Rational| (x.clone().square() * &x + 4 * other) / (x.square() * 9u32);
        abscissas = search(k, budget)?;
        abscissas.extend(search(other, budget)?.into_iter().filter(|x| *x != 0).map(dual));
    }
    Ok(upper.map(|upper| (upper, abscissas.into_iter().filter_map(|x| model.point(curve, x)).collect())))
}

/// An upper bound for the dimension of im α.
///
/// If y + √k = v·(X + Y√k)³/Z³ with v = s + t√k, then Z³ = tX³ + 3sX²Y + 3ktXY² + ksY³. So the
/// image lies among the v for which this has a point over each ℚ_p.
fn selmer_dimension(k: i64, budget: &Budget) -> Result<u32, Obstacle> {
    let result = budget.pari(include_str!("gp/cube_classes.gp"), &[k.into()])?;
    let [primes, basis] = result.tuple()?;
    let primes: Vec<Integer> = primes.items()?.iter().map(prime_from_pari).collect::<Result<_, _>>()?;
    let primes: Vec<u32> = primes.iter().filter_map(Integer::to_u32).filter(|&p| p < PRIME_LIMIT).collect();
    if basis.items()?.len() > DIMENSION_LIMIT {
        return Ok(basis.items()?.len() as u32);
    }
    let mut classes = vec![[Integer::from(1), Integer::new()]];
    for generator in basis.items()?.iter().map(Value::tuple::<2>) {
        let [s, t] = [generator.clone()?[0].integer()?, generator?[1].integer()?];
        let times = |[a, b]: &[Integer; 2]| [a.clone() * &s + b.clone() * &t * k, a.clone() * &t + b.clone() * &s];
        classes = classes.into_iter().flat_map(|class| [times(&times(&class)), times(&class), class]).collect();
    }
    let mut soluble = 0u32;
    for [s, t] in classes {
        budget.check()?;
        let cubic = [s.clone() * k, t.clone() * (3 * k), s * 3, t];
        let reversed = [3, 2, 1, 0].map(|i| cubic[i].clone());
        soluble += u32::from(primes.iter().all(|&p| takes_cube_value(&cubic, p) || takes_cube_value(&reversed, p)));
    }
    Ok(soluble.max(1).ilog(3))
}

/// Whether a separable cubic, from the constant term up, is a cube at some t in ℤ_p.
///
/// Write it pᵛg with g primitive. Where g is a unit, it is a cube if 3 | v and g is one modulo p (modulo
/// 9 at 3). A simple root of g modulo p lifts to a zero. At a multiple root r, look at t = r + pt′.
fn takes_cube_value(cubic: &[Integer; 4], prime: u32) -> bool {
    let (big, p) = (Integer::from(prime), u64::from(prime));
    let order = cubic.iter().map(|c| valuation(c, &big, u32::MAX)).min().unwrap_or(0);
    let content = Integer::from(Integer::u_pow_u(prime, order));
    let modulus = if p == 3 { 9 } else { p };
    let g = cubic.each_ref().map(|c| u64::from(Integer::from(c / &content).mod_u(modulus as u32)));
    (0..modulus).any(|r| {
        let value = g.iter().rev().fold(0, |sum, c| (sum * r + c) % modulus);
        if !value.is_multiple_of(p) {
            let is_cube =
                if p == 3 { value == 1 || value == 8 } else { p % 3 == 2 || power_modulo(value, p / 3, p) == 1 };
            return order % 3 == 0 && is_cube;
        }
        !((3 * g[3] * r + 2 * g[2]) * r + g[1]).is_multiple_of(p)
            || (r < p && takes_cube_value(&zoomed(cubic, r, p), prime))
    })
}

/// The cubic at r + pt.
fn zoomed(cubic: &[Integer; 4], r: u64, p: u64) -> [Integer; 4] {
    let [d, c, b, a] = cubic.clone();
    let constant = ((a.clone() * r + &b) * r + &c) * r + d;
    let linear = (a.clone() * (3 * r) + b.clone() * 2u32) * r + c;
    [constant, linear * p, (a.clone() * (3 * r) + b) * (p * p), a * p.pow(3)]
}

/// The x of small points on the covering cubics Z³ = F(X, Y), for the forms F of discriminant −108k.
///
/// The syzygy G² = 4H³ + 4kF² gives x = H/Z².
fn search(k: i64, budget: &Budget) -> Result<Vec<Rational>, Obstacle> {
    let on_form = |form: cubic_forms::Form| {
        let [a, b, c, d] = form.map(i128::from);
        let pairs = (0..=SEARCH_HEIGHT)
            .flat_map(|y| (-SEARCH_HEIGHT..=SEARCH_HEIGHT).map(move |x| (i128::from(x), i128::from(y))));
        pairs.into_iter().find_map(|(x, y)| {
            let value = a * x.pow(3) + 3 * x * y * (b * x + c * y) + d * y.pow(3);
            let root = (value as f64).cbrt().round() as i128;
            (root != 0 && root.pow(3) == value)
                .then(|| Rational::from((cubic_forms::hessian(form).evaluate(&[x.into(), y.into()]), root * root)))
        })
    };
    Ok(cubic_forms::irreducible(k, 1, budget)?.into_iter().filter_map(on_form).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::{
        curve::{Torsion, samples},
        mordell_weil::Span,
        selmer::Descent,
    };

    #[test]
    fn the_bound_is_the_rank_where_sha_has_no_three_torsion() {
        let (budget, mut spanned) = (Budget::default(), 0);
        let large = [1025, 2089, -432, -432 * 49, 17 * 64, -28_279, 1_632_201_497];
        for k in (-150..=150).filter(|&k| k != 0).chain(large) {
            let curve = samples::curve([0, 0, 0, 0, k]);
            let (upper, points) = descend(&curve, &budget).unwrap().unwrap();
            let rank = Descent::new(&curve, 0, &[], &budget).unwrap().0.upper;
            assert!(upper >= rank && (upper - rank).is_multiple_of(2), "{k}: {upper} {rank}");
            assert!(upper == rank || (k.abs() <= 150 && has_three_torsion_in_sha(k)), "{k}: {upper} {rank}");
            let span = Span::default().with(&points, &curve, &Torsion::new(&curve, &budget).unwrap(), &budget).unwrap();
            spanned += u32::from(rank > 0 && span.rank() == rank);
        }
        assert!(spanned > 50, "{spanned}");
    }

    /// By the BSD formula in PARI, on either curve.
    fn has_three_torsion_in_sha(k: i64) -> bool {
        let closure = "k -> vecprod(apply(a -> my(E = ellinit([0, a]), P = ellsaturation(E, ellrank(E, 3)[4], 50));
            round(ellL1(E, #P) / (#P)! / ellbsd(E) / matdet(ellheightmatrix(E, P))), [k, -27 * k]))";
        let product = Budget::default().pari(closure, &[k.into()]).unwrap().integer().unwrap();
        product != 0 && product.is_divisible_u(9)
    }
}
