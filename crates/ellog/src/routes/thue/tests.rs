use std::collections::BTreeSet;

use rug::ops::Pow;

use super::*;
use crate::{algebra::Substitution, base::number::Big};

type Solutions = BTreeSet<[Integer; 2]>;

fn huge() -> Ball {
    Ball::from_f64(1e100, 64)
}

fn witness(form: &BinaryForm) -> Vec<FieldWitness> {
    witnesses(&[vec![form.clone()]], &Budget::default()).unwrap()
}

fn solve_with(form: &BinaryForm, fields: &[FieldWitness]) -> Result<Solutions, Obstacle> {
    let solved = solve(&[Equation { form, log_size_upper: huge() }], fields, 1, &Budget::default())?;
    Ok(solved[0].solutions.iter().cloned().collect())
}

fn by_pari(form: &BinaryForm) -> Solutions {
    let pairs = Budget::default().pari("f -> thue(thueinit(Pol(f), 1), 1)", &[form.to_pari()]).unwrap();
    pairs.items().unwrap().iter().map(|pair| pair.integers().unwrap().try_into().unwrap()).collect()
}

/// Every signature, a quadratic subfield, exact relations, many solutions, and an ideal that is not principal.
fn chosen_forms() -> Vec<BinaryForm> {
    let cubics = [[1, 0, 0, -2], [1, 0, -1, 1], [1, 1, -2, -1], [2, 0, 0, -5], [1, 0, -4, 1], [3, 0, 0, 4]];
    let quartics = [
        [1, 0, 0, 0, -2],
        [1, 1, -3, -1, 1],
        [1, -1, -6, 1, 1],
        [1, 2, -77, -366, -207],
        [3, 0, 0, 0, -2],
        [1, 0, 0, 1, 1],
    ];
    cubics.into_iter().map(BinaryForm::new).chain(quartics.into_iter().map(BinaryForm::new)).collect()
}

#[test]
fn the_solutions_are_those_of_pari() {
    let (mut random, mut total, mut higher_exponents) = (fastrand::Rng::with_seed(41), 0, 0);
    let mut draw = |round: usize| {
        let size = [3, 9, 40][round % 3];
        let leading = [1, random.i64(1..=size)][round / 2 % 2];
        BinaryForm::new([leading].into_iter().chain((0..3 + round % 2).map(|_| random.i64(-size..=size))))
    };
    for form in chosen_forms().into_iter().chain((0..120).map(&mut draw)) {
        if exact_is_squarefree(&form) {
            let fields = witness(&form);
            let solutions = solve_with(&form, &fields).unwrap();
            assert_eq!(solutions, by_pari(&form), "{form:?}");
            total += solutions.len();
            higher_exponents += fields.iter().filter(|field| field.equations[0].exponent.0 > 1).count();
        }
    }
    assert!(total > 150 && higher_exponents > 0, "{total} {higher_exponents}");
}

#[test]
fn the_walk_seldom_gives_up_and_its_witnesses_give_the_solutions_that_those_of_pari_do() {
    let (mut random, mut walked, mut tried) = (fastrand::Rng::with_seed(42), [0; 2], 0);
    for size in [4, 20, 70].into_iter().cycle().take(240) {
        let form =
            BinaryForm::new([random.i64(1..=size / 2)].into_iter().chain((0..3).map(|_| random.i64(-size..=size))));
        if form.is_irreducible() && form.content() == 1 {
            let (form, by_pari) = disguised(&form, &form.reduction());
            tried += 1;
            if let Some(mut field) = walk::witness(&form) {
                field.equations[0].changes = by_pari[0].equations[0].changes.clone();
                walked[field.units.len() - 1] += 1;
                assert_eq!(solve_with(&form, &[field]).unwrap(), solve_with(&form, &by_pari).unwrap(), "{form:?}");
            }
        }
    }
    assert!(walked[1] > 20 && walked[0] + walked[1] > tried * 9 / 10, "{walked:?} of {tried}");
}

fn exact_is_squarefree(form: &BinaryForm) -> bool {
    form.factors().iter().map(BinaryForm::degree).sum::<usize>() == form.degree()
}

/// The product for the square or the cube of a product. The factors of a cube are the cubes of the factors.
fn raised(field: &Field, product: &[Vec<Big>], exponent: usize) -> Vec<Vec<Big>> {
    let power = |written: &Vec<Big>| {
        let factor = field.element(written).unwrap();
        let power = (1..exponent).fold(factor.clone(), |power, _| field.multiply(&power, &factor));
        [power.denominator].into_iter().chain(power.coefficients).map(Big).collect()
    };
    product.iter().map(power).collect()
}

#[test]
fn squares_and_cubes_of_units_lose_no_solution() {
    for form in chosen_forms() {
        let mut fields = witness(&form);
        let Some(field) = fields.first_mut() else { continue };
        let checked = Field::new(field).unwrap();
        for (index, unit) in field.units.iter_mut().enumerate() {
            *unit = raised(&checked, unit, [6, 3, 2][index]);
        }
        assert_eq!(solve_with(&form, &fields).unwrap(), by_pari(&form), "{form:?}");
    }
}

/// The witness of a form after a change, with no reduction.
pub(super) fn disguised(form: &BinaryForm, change: &Substitution) -> (BinaryForm, Vec<FieldWitness>) {
    let (image, budget) = (form.substituted(change), Budget::default());
    let changes = BTreeMap::from([(image.clone(), vec![Substitution::identity()])]);
    let field = witness::by_class_group(std::slice::from_ref(&image), &changes, &budget).unwrap();
    (image, vec![field])
}

/// At the precision that PARI takes by itself, the logarithms of this field are far rougher than their length says.
#[test]
fn a_field_whose_relations_lose_many_bits_has_a_witness() {
    let form = BinaryForm::new([61, 10_492, 847_312, 34_069_416, -3_739_408]);
    let (_, fields) = disguised(&form, &Substitution::identity());
    assert_eq!(solve_with(&form, &fields).unwrap(), Solutions::new());
}

#[test]
fn a_planted_solution_of_thirty_digits_is_found() {
    let n = Integer::from(10).pow(10) + 19u32;
    // X³ + nXY² + Y³ is 1 at (1, −n). Its units are n and less, so the class group is out of reach at 30 digits:
    // the solution is moved there by a change that keeps the field, and the solver is given the form as it is.
    let change = Substitution([[1.into(), n.pow(3u32)], [0.into(), 1.into()]]);
    for form in [BinaryForm::new([1, 0, -1, 1]), BinaryForm::new([1, 2, -77, -366, -207])] {
        let (image, fields) = disguised(&form, &change);
        let expected: Solutions = by_pari(&form).iter().map(|pair| change.inverse().unwrap().apply(pair)).collect();
        assert!(expected.iter().any(|[x, _]| x.significant_bits() > 99));
        assert_eq!(solve_with(&image, &fields).unwrap(), expected);
    }
}

/// X³ + nXY² + Y³ has the unit θ, and is 1 at (1, −n). The witness is written down, so n can have any size.
#[test]
fn a_large_solution_of_a_reduced_form_is_found_from_a_known_unit() {
    for digits in [3, 30, 200] {
        let n = Integer::from(10).pow(digits) + 7u32;
        let list = |values: &[i64]| values.iter().map(|&value| Big(value.into())).collect::<Vec<_>>();
        let field = FieldWitness {
            polynomial: vec![Big(1.into()), Big(n.clone()), Big(0.into()), Big(1.into())],
            order: vec![list(&[1, 1, 0, 0]), list(&[1, 0, 1, 0]), list(&[1, 0, 0, 1])],
            units: vec![vec![list(&[1, 0, 1, 0])]],
            equations: vec![witness::EquationWitness {
                form: vec![Big(1.into()), Big(0.into()), Big(n.clone()), Big(1.into())],
                changes: vec![[[1, 0], [0, 1]].map(|row| row.map(|entry| Big(entry.into())))],
                root: list(&[1, 0, 1, 0]),
                exponent: Big(1.into()),
                generator: vec![list(&[1, 1, 0, 0])],
            }],
        };
        let form = BinaryForm::new([1.into(), 0.into(), n.clone(), 1.into()]);
        let expected = Solutions::from([[1.into(), 0.into()], [0.into(), 1.into()], [1.into(), -n]]);
        assert_eq!(solve_with(&form, &[field]).unwrap(), expected);
    }
}

#[test]
fn too_little_precision_asks_for_more_and_never_lowers_the_bound() {
    let (form, budget) = (BinaryForm::new([1, 2, -77, -366, -207]), Budget::default());
    let witness = disguised(&form, &Substitution::identity()).1.remove(0);
    let field = Field::new(&witness).unwrap();
    let units = Units::new(&field, &witness.units, &budget).unwrap();
    let problem = linear_forms::Problem::new(&field, &units, &form, &witness.equations[0], &huge(), &budget).unwrap();
    let outcomes: Vec<_> = (2..1200).step_by(37).map(|precision| problem.bound(precision)).collect();
    assert!(
        outcomes.iter().all(|outcome| outcome.as_ref().map_or_else(|o| *o == Obstacle::Precision, |bound| *bound > 6))
    );
    assert!(outcomes[..10].iter().all(Result::is_err) && outcomes.last().unwrap().is_ok());
}

#[test]
fn a_wrong_witness_is_refused() {
    let form = BinaryForm::new([1, 1, -30, -1, 7]);
    let valid = witness(&form);
    let changes: [&dyn Fn(&mut FieldWitness); 9] = [
        &|field| field.units[0][0][0].0 *= 2,
        &|field| field.units[1] = field.units[0].clone(),
        &|field| drop(field.units.pop()),
        &|field| field.order[3][0].0 *= 2,
        &|field| field.equations[0].generator[0][1].0 += 1,
        &|field| field.equations[0].exponent.0 = 0.into(),
        &|field| field.equations[0].root[1].0 += 1,
        &|field| field.equations[0].changes[0][0][0].0 += 2,
        &|field| field.equations.clear(),
    ];
    assert!(solve_with(&form, &valid).is_ok());
    for (number, change) in changes.into_iter().enumerate() {
        let mut altered = valid.clone();
        change(&mut altered[0]);
        assert!(solve_with(&form, &altered).unwrap_err().is_fault(), "{number}");
    }
}

#[test]
fn a_field_takes_only_what_is_well_formed() {
    let list = |values: &[i64]| values.iter().map(|&value| Big(value.into())).collect::<Vec<_>>();
    let field = |polynomial: &[i64], last_denominator| {
        let order = vec![list(&[1, 1, 0, 0]), list(&[1, 0, 1, 0]), list(&[last_denominator, 0, 0, 1])];
        Field::new(&FieldWitness { polynomial: list(polynomial), order, units: Vec::new(), equations: Vec::new() })
    };
    // Not monic, reducible, and no ring.
    for (polynomial, denominator) in [([-3, 0, 0, 2], 1), ([-8, 0, 0, 1], 1), ([-2, 0, 0, 1], 3)] {
        assert!(field(&polynomial, denominator).is_err(), "{polynomial:?}");
    }
    let field = field(&[-2, 0, 0, 1], 1).unwrap();
    for element in [&[0, 1, 0, 0][..], &[-1, 1, 0, 0], &[1, 0, 0, 0], &[1, 1, 0]] {
        assert!(field.element(&list(element)).is_err(), "{element:?}");
    }
    let half_root = field.element(&list(&[2, 0, 1, 0])).unwrap();
    assert!(field.is_root(&BinaryForm::new([4, 0, 0, -1]), &half_root));
    assert!(!field.is_root(&BinaryForm::new([4, 0, 0, 1]), &half_root));
    let image = half_root.at(&field.places(64).unwrap()[1]);
    assert!((image.abs().to_f64() - 2f64.cbrt() / 2.0).abs() < 1e-12);
}

#[test]
fn the_small_solutions_are_those_of_a_search() {
    let mut random = fastrand::Rng::with_seed(43);
    for round in 0..150 {
        // A shear brings the roots together, and then solutions that are no convergents are common.
        let form = BinaryForm::new([1].into_iter().chain((0..3 + round % 2).map(|_| random.i64(-3..=3))));
        let form = form.substituted(&Substitution::new([[1, 0], [random.i64(0..9), 1]]));
        if form.is_irreducible() {
            let small: Vec<i64> = form.coefficients().iter().map(|c| c.to_i64().unwrap()).collect();
            let value = |[x, y]: [i64; 2]| (0..).zip(&small).fold(0, |sum, (power, c)| sum * x + c * y.pow(power));
            let pairs = (-150..=150).flat_map(|x| (-30..=30).map(move |y| [x, y]));
            let listed = roots::solutions_up_to(&form, &30.into(), &Budget::default()).unwrap();
            for pair in pairs.filter(|&pair| value(pair) == 1) {
                assert!(listed.contains(&pair.map(Integer::from)), "{form:?} {pair:?}");
            }
        }
    }
}
