mod planted;

use std::collections::{BTreeMap, BTreeSet};

use ellog_pari::Value;
use rug::ops::Pow;

use super::{field::Field, *};
use crate::{
    algebra::{BinaryForm, Substitution},
    base::number::Big,
};

type Solutions = BTreeSet<Pair>;

/// A form with no repeated factor.
pub(super) fn random_form(random: &mut fastrand::Rng, degree: usize, size: i64) -> BinaryForm {
    loop {
        let form = BinaryForm::new((0..=degree).map(|_| random.i64(-size..=size)));
        if form.content() != 0 && exact_is_squarefree(&form) {
            return form;
        }
    }
}

fn witness(form: &BinaryForm, primes: &[u64]) -> Vec<FieldWitness> {
    witnesses(&[Family { equations: &[UnitEquation::new(form.clone())], origin: None }], primes, &Budget::default())
        .unwrap()
}

fn group<const N: usize>(forms: [BinaryForm; N]) -> witness::Group<'static> {
    witness::Group { forms: forms.to_vec(), origin: None }
}

/// The solutions with these witnesses, up to sign.
fn solve_system(form: &BinaryForm, primes: &[u64], fields: &[FieldWitness]) -> Result<Solved, Obstacle> {
    let system = System { equations: &[UnitEquation::new(form.clone())], primes, fields, hints: &[], searcher: None };
    Ok(system.solve(1, &Budget::default()).map_err(|(obstacle, _)| obstacle)?.remove(0))
}

/// The solutions of F = 1.
fn solve_with(form: &BinaryForm, fields: &[FieldWitness]) -> Result<Solutions, Obstacle> {
    let pairs = solve_system(form, &[], fields)?.solutions.into_iter().flat_map(both_signs);
    Ok(pairs.filter(|pair| form.evaluate(pair) == 1).collect())
}

fn proved(equation: &Equation) -> Solutions {
    let outcome = solve(equation, 1, &Budget::default());
    assert!(outcome.proof.is_ok(), "{equation:?}: {:?}", outcome.proof.err());
    outcome.solutions.into_iter().collect()
}

fn with_value_by_pari(form: &BinaryForm, value: &Integer) -> Solutions {
    let arguments: [Value; 2] = [form.to_pari(), value.into()];
    let pairs = Budget::default().pari("(f, m) -> thue(thueinit(Pol(f), 1), m)", &arguments).unwrap();
    pairs.items().unwrap().iter().map(|pair| pair.integers().unwrap().try_into().unwrap()).collect()
}

fn by_pari(form: &BinaryForm) -> Solutions {
    with_value_by_pari(form, &1.into())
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
            let fields = witness(&form, &[]);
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
pub(super) fn raised(field: &Field, product: &[Vec<Big>], exponent: usize) -> Vec<Vec<Big>> {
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
        let mut fields = witness(&form, &[]);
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
    let field = witness::by_class_group(&group([image.clone()]), &[], &changes, &budget).unwrap();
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
            primes: Vec::new(),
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
fn a_wrong_witness_is_refused() {
    let form = BinaryForm::new([1, 1, -30, -1, 7]);
    let valid = witness(&form, &[]);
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
        Field::new(&FieldWitness {
            polynomial: list(polynomial),
            order,
            units: Vec::new(),
            primes: Vec::new(),
            equations: Vec::new(),
        })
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
fn any_right_side_gives_the_solutions_of_pari() {
    let (mut random, mut total) = (fastrand::Rng::with_seed(45), 0);
    for round in 0..60 {
        let form = random_form(&mut random, 3 + round % 3, [9, 4, 2][round % 3]);
        let value = form.evaluate(&[random.i64(-40..=40), random.i64(1..=40)].map(Integer::from));
        if form.coefficients()[0] == 0 || value == 0 {
            continue;
        }
        let signed = [value.clone(), -value.clone()].map(|value| with_value_by_pari(&form, &value));
        let expected: Solutions = signed.into_iter().flatten().filter(|[x, y]| x.clone().gcd(y) == 1).collect();
        total += expected.len();
        assert_eq!(proved(&Equation::new(form.clone(), value, &[])), expected, "{form:?}");
    }
    assert!(total > 60, "{total}");
}

#[test]
fn small_equations_agree_with_a_direct_search() {
    let (mut random, mut total, reach) = (fastrand::Rng::with_seed(46), 0, 60);
    for round in 0..48 {
        let degrees = [&[3][..], &[1, 2], &[1, 1, 1], &[4], &[2, 2], &[1, 3], &[5], &[1, 1, 2]][round % 8];
        let form =
            degrees.iter().fold(BinaryForm::new([1]), |form, &degree| &form * &random_form(&mut random, degree, 4));
        if !exact_is_squarefree(&form) {
            continue;
        }
        let primes: Vec<u64> = [2, 3, 5, 7].into_iter().filter(|_| random.bool()).collect();
        let mut equation = Equation::new(form, [1, 1, 2, 11, 15][round % 5].into(), &primes);
        if let (0, Some(&prime)) = (round % 3, primes.first()) {
            equation.exclusions.push(Exclusion { prime, form: equation.form.factors().remove(0) });
        }
        let pairs = (-reach..=reach).flat_map(|x| (-reach..=reach).map(move |y| [x, y].map(Integer::from)));
        let expected: Solutions = pairs.filter(|pair| equation.is_solution(pair)).collect();
        let mut found = proved(&equation);
        found.retain(|pair| pair.iter().all(|entry| *entry.as_abs() <= reach));
        assert_eq!(found, expected, "{equation:?}");
        total += found.len();
    }
    assert!(total > 200, "{total}");
}

#[test]
fn published_equations_have_their_counts() {
    let cases: [(&[i64], &[u64], usize); 5] = [
        // Tzanakis and de Weger, and two with the first six primes.
        (&[1, -23, 5, 24], &[2, 3, 5, 7], 72),
        (&[1, 0, 0, 2], &[2, 3, 5, 7, 11, 13], 20),
        (&[1, 0, 0, 3], &[2, 3, 5, 7, 11, 13], 31),
        // De Weger's 17 and 63 triples a + b = c. Each gives six pairs, but 1 + 1 = 2 gives three.
        (&[0, 1, 1, 0], &[2, 3, 5], 16 * 6 + 3),
        (&[0, 1, 1, 0], &[2, 3, 5, 7], 62 * 6 + 3),
    ];
    for (form, primes, count) in cases {
        let equation = Equation::new(BinaryForm::new(form.iter().copied()), 1.into(), primes);
        assert_eq!(proved(&equation).len(), 2 * count, "{form:?}");
    }
}

#[test]
fn an_equation_that_is_stopped_has_no_proof_but_keeps_what_was_found() {
    let equation = Equation::new(BinaryForm::new([1, -23, 5, 24]), 1.into(), &[2, 3, 5, 7]);
    let outcome = solve(&equation, 1, &Budget::default().limited(std::time::Duration::from_millis(20)));
    assert_eq!(outcome.proof.err(), Some(Obstacle::EffortSpent));
    assert!(outcome.solutions.len() > 100 && outcome.solutions.iter().all(|pair| equation.is_solution(pair)));
}

#[test]
fn equations_beyond_the_limits_are_refused() {
    let refusal = |form: Vec<i64>, primes: &[u64]| {
        solve(&Equation::new(BinaryForm::new(form), 1.into(), primes), 1, &Budget::default()).proof.unwrap_err()
    };
    let many: Vec<u64> = crate::base::primes::small_primes().take(cost::PRIME_LIMIT + 1).map(u64::from).collect();
    assert!(refusal(vec![1; cost::DEGREE_LIMIT + 2], &[]).to_string().contains("the limit is"));
    assert!(refusal(vec![1, 0, 0, 2], &many).to_string().contains("too many"));
    assert!(refusal(vec![1, 0, 0, 2], &[(1 << 61) - 1]).to_string().contains("too large"));
    assert!(refusal(vec![1, 2, 1, 0], &[]).is_fault() && refusal(vec![1, 0, 2], &[]).is_fault());
}

#[test]
fn wrong_prime_ideals_are_refused() {
    // Here 2 is totally ramified, 5 has ideals of degrees 1 and 2, and 31 splits.
    let (form, primes) = (BinaryForm::new([1, 0, 0, -2]), [2, 5, 31]);
    let valid = witness(&form, &primes);
    let whole_prime = |field: &mut FieldWitness| {
        let list = |values: [i64; 4]| values.map(|value| Big(value.into())).to_vec();
        field.primes.remove(1);
        field.primes[1].element = list([1, 5, 0, 0]);
        (field.primes[1].exponent, field.primes[1].generator) = (Big(1.into()), vec![list([5, 1, 0, 0])]);
    };
    let changes: [&dyn Fn(&mut FieldWitness); 8] = [
        &|field| drop(field.primes.pop()),
        &|field| field.primes[4] = field.primes[3].clone(),
        &|field| field.primes[0].ramification = 1,
        &|field| field.primes[1].exponent.0 = 0.into(),
        &|field| field.primes[3].generator = field.primes[4].generator.clone(),
        &|field| field.primes[1].element[0].0 *= 2,
        &|field| field.primes.push(witness::PrimeWitness { prime: Big(7.into()), ..field.primes[0].clone() }),
        &whole_prime,
    ];
    assert!(solve_system(&form, &primes, &valid).is_ok());
    for (number, change) in changes.into_iter().enumerate() {
        let mut altered = valid.clone();
        change(&mut altered[0]);
        assert!(solve_system(&form, &primes, &altered).unwrap_err().is_fault(), "{number}");
    }
}

/// X⁴ + Y⁴ has no root in ℝ or ℚ₃. On a sublattice it is 3⁵⁶ at a pair that no reduction makes small.
#[test]
fn a_form_with_no_root_can_have_a_large_solution() {
    let lattice = Substitution::new([[3i64.pow(14), 2_956_037], [0, 1]]);
    let equation = Equation::new(BinaryForm::new([1, 0, 0, 0, 1]).substituted(&lattice), 1.into(), &[3]);
    assert!(proved(&equation).contains(&[1.into(), 0.into()]));
}
