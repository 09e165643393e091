use std::collections::BTreeSet;

use rug::{Integer, ops::Pow};

use super::{descent::Support, *};
use crate::{
    algebra::{BinaryForm, BinaryQuartic, Polynomial},
    base::budget::Budget,
    elliptic::curve::{Curve, Reductions, samples},
};

/// Minimal curves with no point of order 2, of both signs of the discriminant.
fn curves(count: usize) -> Vec<Curve> {
    let mut random = fastrand::Rng::with_seed(21);
    let drawn = std::iter::repeat_with(|| Curve::new([1, 1, 1, 900, 9000].map(|size| random.i64(-size..=size).into())));
    // The first has a Selmer group of dimension 2 and rank 0, the second has rank 4.
    let chosen = [[0, -1, 1, -929, -10595], [1, -1, 0, -79, 289]].map(samples::curve);
    let minimal = |curve: Curve| Reductions::new(&curve, &Budget::default()).unwrap().minimal.image;
    let curves = chosen.into_iter().chain(drawn.flatten()).map(minimal);
    curves.filter(|curve| Algebra::new(curve).rational_root_count() == 0).take(count).collect()
}

#[test]
fn the_listing_finds_every_selmer_class_and_refuses_a_smaller_group() {
    let (budget, mut classes) = (Budget::default(), 0);
    for curve in curves(150) {
        let (descent, algebra) = (Descent::new(&curve, 0, &[], &budget).unwrap().0, Algebra::new(&curve));
        let (coverings, subgroup) = descent.basis(&budget).unwrap();
        let class = |[a, h]: [i64; 2]| subgroup.combination(&Class::of_pair(&a.into(), &h.into()));
        let mut met: BTreeSet<u32> = seminvariants(&curve, 1, &budget).unwrap().into_iter().filter_map(class).collect();
        met.insert(0);
        assert_eq!(met.len(), 1 << descent.dimension, "{curve:?}");
        assert_eq!(listing::is_whole(&curve, &subgroup, 1, &budget), Ok(true), "{curve:?}");
        if let Some((_, rest)) = coverings.split_first() {
            let smaller = Subgroup::new(&algebra, rest.iter().map(|covering| covering.class(&algebra))).unwrap();
            assert_eq!(listing::is_whole(&curve, &smaller, 1, &budget), Ok(false), "{curve:?}");
        }
        classes += met.len() - 1;
    }
    assert!(classes > 200, "{classes}");
}

/// The bounds are nearly attained, so a region that is a few percent smaller fails here.
#[test]
fn every_real_quartic_has_a_vector_in_the_region() {
    let (mut random, mut checked) = (fastrand::Rng::with_seed(22), 0);
    for _ in 0..4000 {
        let quartic = BinaryQuartic([(); 5].map(|()| Integer::from(random.i64(-60..=60))));
        let [i, j] = quartic.invariants();
        // 36q has the invariants of y² = x³ − 27Ix − 27J.
        let Some(curve) = Curve::new([0.into(), 0.into(), 0.into(), i * -27, j * -27]) else { continue };
        let (form, numerator) = (quartic.form().scaled(&36.into()), quartic.hessian().scaled(&27.into()));
        let vectors =
            || (-12..=12).flat_map(|x| (0..=12).map(move |y| [x, y].map(Integer::from))).filter(|v| *v != [0, 0]);
        let polygons = region::polygons(&curve).unwrap();
        let is_inside = |vector: [Integer; 2]| {
            let [a, h] = [&form, &numerator].map(|form| form.evaluate(&vector).to_i64().unwrap());
            polygons.iter().any(|polygon| polygon.leading.contains(&a) && polygon.numerators(a).unwrap().contains(&h))
        };
        if vectors().any(|vector| form.evaluate(&vector) > 0) {
            assert!(vectors().any(is_inside), "{quartic:?}");
            checked += 1;
        }
    }
    assert!(checked > 3000);
}

#[test]
fn the_quartic_of_a_pair_covers_the_curve_in_the_class_of_the_pair() {
    for curve in curves(20) {
        let algebra = Algebra::new(&curve);
        for [a, h] in
            seminvariants(&curve, 1, &Budget::default()).unwrap().into_iter().map(|pair| pair.map(Integer::from))
        {
            let covering = Covering::new(listing::quartic(&curve, &a, &h), &curve).unwrap();
            assert!(algebra.is_square(&algebra.multiply(&covering.class(&algebra), &Class::of_pair(&a, &h))));
        }
    }
}

#[test]
fn local_solubility_agrees_with_a_search_of_residues() {
    let (mut random, mut insoluble) = (fastrand::Rng::with_seed(23), 0);
    for (prime, depth) in [(2u32, 11), (3, 7), (5, 4), (67, 2)].into_iter().cycle().take(600) {
        let prime = Integer::from(prime);
        let mut small = |degree| BinaryForm::new((0..=degree).map(|_| random.i64(-9..=9)));
        // Close to a multiple of a square, where points are rare.
        let form = &small(2).power(2) * &small(0) + &small(4).scaled(&prime);
        let [i, j] = BinaryQuartic(form.coefficients().to_vec().try_into().unwrap()).invariants();
        if i.pow(3u32) * 4 == j.square() {
            continue;
        }
        let is_square = |pair: [Integer; 2]| {
            let (unit, exponent) = form.evaluate(&pair).remove_factor(&prime);
            unit == 0 || exponent % 2 == 0 && if prime == 2 { unit.mod_u(8) == 1 } else { unit.legendre(&prime) == 1 }
        };
        let residues = 0..prime.to_u32().unwrap().pow(depth);
        let found = residues.flat_map(|x| [[x.into(), 1.into()], [1.into(), prime.clone() * x]]).any(is_square);
        assert_eq!(local::may_have_point(&form, &prime), found, "{form:?} at {prime}");
        insoluble += u32::from(!found);
    }
    assert!(insoluble > 60, "{insoluble}");
}

#[test]
fn the_class_of_a_point_is_a_homomorphism_that_kills_doubles() {
    let with_torsion = (samples::curve([0, 0, 0, -25, 0]), [samples::point(-4, 6), samples::point(5, 0)]);
    for (curve, [first, second]) in samples::curves_with_points(24, 30).into_iter().chain([with_torsion.clone()]) {
        let algebra = Algebra::new(&curve);
        let classes = [&first, &second, &curve.add(&first, &second)].map(|point| algebra.class_of(point));
        assert!(algebra.is_square(&algebra.multiply(&classes[0], &algebra.multiply(&classes[1], &classes[2]))));
        assert!(algebra.is_square(&algebra.class_of(&curve.multiply(&first, 2))));
    }
    let algebra = Algebra::new(&with_torsion.0);
    assert!(with_torsion.1.iter().all(|point| !algebra.is_square(&algebra.class_of(point))));
}

#[test]
fn an_unexpected_layout_is_never_taken_for_a_proof() {
    let support =
        |fields: &[[i64; 3]], roots| Support::new(&Vec::from_iter(fields.iter().map(|f| f.map(Integer::from))), roots);
    assert_eq!(support(&[[3, -31, 1]], 0), Support::ClassGroup((-31).into()));
    assert_eq!(support(&[[2, 5, 0], [1, 1, 0]], 1), Support::Proved);
    for (fields, roots) in
        [(&[][..], 0), (&[], 1), (&[[3, -31, 0]], 0), (&[[1, 1, 0], [2, 5, 0]], 0), (&[[1, 1, 0], [2, 5, 1]], 1)]
    {
        assert_eq!(support(fields, roots), Support::Unknown);
    }
}

#[test]
fn only_a_map_between_the_curves_passes_for_an_isogeny() {
    let x = Polynomial::variable(0);
    let map = || [x.power(2) - Polynomial::constant(25), x.clone()];
    let source = samples::curve([0, 0, 0, -25, 0]);
    assert!(descent::is_isogeny(&source, &samples::curve([0, 0, 0, 100, 0]), map()));
    assert!(!descent::is_isogeny(&source, &samples::curve([0, 0, 0, 101, 0]), map()));
    // A twist by −1, and a constant map.
    assert!(!descent::is_isogeny(&source, &source, [x.scaled(-1), Polynomial::constant(1)]));
    assert!(!descent::is_isogeny(&source, &source, [Polynomial::constant(5), Polynomial::constant(1)]));
}

#[test]
fn the_characters_tell_classes_apart_on_curves_with_a_point_of_order_2() {
    let budget = Budget::default();
    for n in [433, 543, 607, 777, 1217, 1732, 1_020_367] {
        let descent = Descent::new(&samples::curve([0, 0, 0, n, 0]), 0, &[], &budget).unwrap().0;
        assert_eq!(descent.basis(&budget).unwrap().1.basis().len() as u32, descent.dimension, "{n}");
    }
}

#[test]
fn a_known_point_betrays_a_missing_class() {
    let (budget, curve) = (Budget::default(), samples::curve([0, 0, 0, -25, 0]));
    let coverings = Descent::new(&curve, 0, &[], &budget).unwrap().0.all_coverings(&curve, &budget).unwrap();
    let generators = [samples::point(-4, 6), samples::point(5, 0), samples::point(0, 0)];
    assert!(has_classes_of(&generators, &coverings, &curve));
    assert!(!has_classes_of(&generators, &coverings[..3], &curve));
}

/// A conic of this curve has 92399² in its determinant, beside bad primes that PARI has been told of.
#[test]
fn the_square_of_a_prime_above_two_to_the_sixteenth_is_not_taken_for_a_prime() {
    let (budget, curve) = (Budget::default(), samples::curve([0, 0, 0, -36, -64_095_903_936]));
    Reductions::new(&curve, &budget).unwrap();
    let descent = Descent::new(&curve, 0, &[], &budget).unwrap().0;
    assert_eq!(descent.all_coverings(&curve, &budget).unwrap().len() + 1, 1 << descent.dimension);
}
