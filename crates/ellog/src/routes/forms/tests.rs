use super::*;
use crate::{
    algebra::BinaryQuartic,
    base::budget::Budget,
    elliptic::{
        curve::Torsion,
        selmer::{self, Covering, Descent},
    },
};

/// The x at the solutions with |X| and |Y| up to 60, once the form is reduced.
fn small_abscissas(forms: &[Form]) -> Vec<Rational> {
    let on_form = |form: &Form| {
        let change = form.equation.reduction();
        let (equation, abscissa) = (form.equation.substituted(&change), form.abscissa.substituted(&change));
        let pairs = (-60..=60).flat_map(|x| (0..=60).map(move |y| [x, y].map(Integer::from)));
        pairs
            .filter(|pair| equation.evaluate(pair) == 1)
            .map(|pair| abscissa.evaluate(&pair).into())
            .collect::<Vec<_>>()
    };
    forms.iter().flat_map(on_form).collect()
}

/// Mordell's forms, with the invariants of this very model, from the listing and with no descent.
fn listed_forms(curve: &Curve) -> Vec<Form> {
    let mut forms = Vec::new();
    for [a, h] in selmer::seminvariants(curve, 1, &Budget::default()).unwrap() {
        let [a, h, b2, c4] = [a, h, curve.b2.to_i64().unwrap(), curve.c4.to_i64().unwrap()].map(i128::from);
        let root =
            BinaryForm::new(curve.cubic().into_iter().rev()).evaluate(&[h.into(), a.into()]).sqrt().to_i128().unwrap();
        let whole = |above: i128, below: i128| (above % below == 0).then_some(above / below);
        let quartic = |(b, w): (i128, i128)| {
            let c = whole(3 * b * b - 48 * h - 4 * b2 * a, 8 * a)?;
            let d = whole(32 * w - b.pow(3) + 4 * a * b * c, 8 * a * a)?;
            Some(BinaryQuartic([a, b, c, d, whole(c4 + 3 * b * d - c * c, 12 * a)?].map(Integer::from)))
        };
        for quartic in (0..=2 * a.abs()).flat_map(|b| [(b, root), (b, -root)]).filter_map(quartic) {
            let numerator = quartic.hessian() + &quartic.form().scaled(&(-4 * b2).into());
            if numerator.content().is_divisible_u(48) {
                forms.push(Form::new(quartic.form(), numerator.divided(&48.into())));
            }
        }
    }
    forms
}

#[test]
fn the_selmer_group_and_the_listing_give_the_same_points() {
    let (budget, mut random, mut total) = (Budget::default(), fastrand::Rng::with_seed(32), 0);
    for round in 0..70 {
        // Every fourth model is not minimal at 2.
        let (scale, [a1, a2, a3, a4, a6]) =
            (if round % 4 == 0 { 2i64 } else { 1 }, [1, 2, 1, 30, 60].map(|size| random.i64(-size..=size)));
        let coefficients =
            [(a1, 1), (a2, 2), (a3, 3), (a4, 4), (a6, 6)].map(|(a, weight)| Integer::from(a * scale.pow(weight)));
        let Some(curve) = Curve::new(coefficients) else { continue };
        let (descent, torsion) =
            (Descent::new(&curve, 0, &[], &budget).unwrap().0, Torsion::new(&curve, &budget).unwrap());
        let coverings: Vec<Covering> = descent.all_coverings(&curve, &budget).unwrap();
        let forms = Forms::quartic(&coverings, &torsion, &[], &budget).unwrap();
        let abscissas = |list: &[Form]| -> BTreeSet<Rational> {
            let points = forms.points(&curve, small_abscissas(list).into_iter()).unwrap();
            points.into_iter().map(|point| point.coordinates().unwrap().0.clone()).collect()
        };
        let from_selmer = abscissas(&forms.families.concat());
        assert_eq!(from_selmer, abscissas(&listed_forms(&curve)), "{curve:?}");
        let searched = (-200..2000).map(Rational::from).filter(|x| curve.lift(x).is_some());
        assert!(searched.into_iter().all(|x| from_selmer.contains(&x)), "{curve:?}");
        total += from_selmer.len();
    }
    assert!(total > 80, "{total}");
}
