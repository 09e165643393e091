//! A bound that is far too small still gives the right list on nearly every form. So forms are built around a solution that
//! is very close to their roots, and each step of the bound is tested on that.

use ellog_arb::{Ball, ComplexBall};

use super::{
    super::{
        bound::Problem,
        initial_bound,
        linear_forms::{self, Outcome, TinyForms},
        real_forms,
        relation::{Relation, combination},
        units::{Factor, Units, dot},
    },
    *,
};

/// The factors of a monic form, S, and the (x, y, e) of μ = Π(x − θy)ᵉ. The form must be a product of primes of S at each (x, y).
type Plan = (&'static [&'static [i64]], &'static [u64], &'static [[i64; 3]]);

const PLANS: [Plan; 12] = [
    // Close to a real root, in each signature and with a quadratic subfield.
    (&[&[1, 0, 0, -2]], &[], &[[1, 1, 90]]),
    (&[&[1, 0, -9, 1]], &[], &[[0, 1, 50], [3, 1, 1]]),
    (&[&[1, 0, 0, 0, -2]], &[], &[[1, 1, 70]]),
    (&[&[1, 0, 0, 0, -1, -1]], &[], &[[1, 1, 60]]),
    // Close at one prime: unramified, beside a ramified ideal, and with class numbers above 1.
    (&[&[1, 0, 0, -2]], &[5], &[[-2, 1, 0], [3, 1, 30]]),
    (&[&[1, 0, -1, -1]], &[23], &[[3, 1, 25]]),
    (&[&[1, 0, 0, -11]], &[2], &[[3, 1, 30]]),
    // Close at several places.
    (&[&[1, -23, 5, 24]], &[2, 3, 5, 7], &[[1, 1, 14], [-1, 1, 17], [2, 1, 9]]),
    (&[&[1, 0, 0, 0, -2]], &[2, 7, 79], &[[2, 1, 20], [3, 1, 9], [1, 1, 25]]),
    // Reducible, with roots of unity and with rational roots.
    (&[&[1, 0, 1], &[1, 0, -2]], &[2, 5, 7], &[[3, 1, 15], [1, 1, 50]]),
    (&[&[1, 1, 1], &[1, -1]], &[2, 3, 7], &[[2, 1, 25], [-1, 1, 40]]),
    (&[&[1, 0], &[1, -1], &[1, 1]], &[2, 3, 5], &[[4, 1, 40], [-3, 2, 3]]),
];

struct Planted {
    form: BinaryForm,
    primes: &'static [u64],
    fields: Vec<FieldWitness>,
    pair: Pair,
}

/// The norm of Uμ + V, which is a product of primes of S at (1, 0), after a change that moves that pair to 30 digits.
fn planted((factors, primes, powers): Plan) -> Planted {
    let closure = "(f, powers) -> my(g = Pol(f), mu = prod(i = 1, #powers, \
        Mod(powers[i][1] - 'x * powers[i][2], g)^powers[i][3])); Vecrev(charpoly(-mu))";
    let (budget, far) = (Budget::default(), Integer::from(10).pow(15));
    let shears = [[[1.into(), far.clone()], [0.into(), 1.into()]], [[1.into(), 0.into()], [far + 7, 1.into()]]];
    let change = Substitution(shears[1].clone()).then(&Substitution(shears[0].clone()));
    let (mut form, mut fields) = (BinaryForm::new([1]), Vec::new());
    for &factor in factors {
        let arguments = [Value::list(factor.iter().copied()), Value::list(powers.iter().map(|row| Value::list(*row)))];
        let norm = BinaryForm::new(budget.pari(closure, &arguments).unwrap().integers().unwrap()).substituted(&change);
        let norm = norm.factors().remove(0);
        let (base, unchanged) = (BinaryForm::new(factor.iter().copied()), vec![Substitution::identity()]);
        let changes = BTreeMap::from([(base.clone(), unchanged.clone()), (norm.clone(), unchanged.clone())]);
        let mut field = match norm.degree() {
            1 => witness::of_rationals(&norm, primes),
            _ => witness::by_class_group(&group([base, norm.clone()]), primes, &changes, &budget).unwrap(),
        };
        field.equations = field.equations.split_off(field.equations.len() - 1);
        field.equations[0].changes = witness::written_changes(&unchanged);
        fields.push(field);
        form = &form * &norm;
    }
    let pair = change.inverse().unwrap().apply(&[1.into(), 0.into()]);
    assert!(pair[0].significant_bits() > 99 && outside(primes, form.evaluate(&pair)) == 1, "{factors:?}");
    Planted { form, primes, fields, pair }
}

impl Planted {
    fn with_problem(&self, test: impl FnOnce(&Problem, &[(u64, discs::Discs)])) {
        let budget = Budget::default();
        let units: Vec<Units> =
            self.fields.iter().map(|field| Units::new(field, self.primes, &budget).unwrap()).collect();
        let factor = |(units, field): (_, &FieldWitness)| Factor::new(units, &field.equations[0], &budget).unwrap();
        let factors: Vec<Factor> = units.iter().zip(&self.fields).map(factor).collect();
        let discs = UnitEquation::new(self.form.clone()).discs(self.primes);
        test(&Problem::new(&self.form, factors.iter().collect(), &discs, &budget).unwrap(), &discs);
    }

    fn log_size(&self) -> Ball {
        let [x, y] = self.pair.clone();
        Ball::from_integer(&(x.square() + y.square()), 64).ln() / 2
    }

    fn total(&self, problem: &Problem) -> Ball {
        (self.log_size() * self.form.degree() as i64 + &problem.roots.log_measure).upper()
    }

    /// The box of the solution's own total and closeness must hold it, and must not make it smaller than it is.
    fn check_box(&self, problem: &Problem, relation: &Relation, tiny: &TinyForms) -> bool {
        let total = self.total(problem);
        match linear_forms::examine(relation, &total, tiny, 400, &Budget::default()).unwrap() {
            Outcome::Empty => panic!("{:?} is excluded", self.form),
            Outcome::TooWide => false,
            Outcome::Line(exponents) => {
                assert!(self.log_size().surely_less(&relation.log_size_upper(&exponents, &problem.roots.log_measure)));
                assert!(Ball::from_integer(&exponents[0], 64).abs().surely_at_most(&relation.index_upper));
                let sizes = combination(&relation.sizes, &exponents);
                let size_upper = &total * &relation.exponent * &exponents[0];
                assert!(dot(&sizes, &sizes).surely_less(&size_upper.square()));
                let largest = exponents.iter().map(|entry| entry.clone().abs()).max().unwrap();
                assert!(Ball::from_integer(&largest, 64).surely_less(&(relation.exponent_ratio_upper() * total)));
                true
            }
        }
    }

    /// How many of the lattices that the solution is close to have singled it out.
    fn check_lattices(&self) -> usize {
        let mut singled_out = 0;
        self.with_problem(|problem, discs| {
            let [x, y] = self.pair.each_ref().map(|entry| Ball::from_integer(entry, 4000));
            for (real_root, root, relation) in problem.real_roots().unwrap() {
                let exact = real_root.factor.images(4000).unwrap()[real_root.place].root.clone();
                let log_distance = roots::distance(&ComplexBall::from_real(&x / &y), &exact).ln();
                let is_close =
                    |level: &u32| log_distance.surely_less(&real_forms::log_distance(relation, root, *level));
                if let Some(level) = (0..2000).take_while(is_close).last() {
                    let tiny = real_forms::tiny_forms(relation, &real_root, level, 4000).unwrap();
                    singled_out += usize::from(self.check_box(problem, relation, &tiny));
                }
            }
            for (index, (_, discs)) in discs.iter().enumerate() {
                for (number, (branch, relation)) in problem.adic_roots(index).into_iter().enumerate() {
                    let [x, y] = branch.point(2000, &discs.prime);
                    let depth = (x * &self.pair[1] - y * &self.pair[0]).remove_factor(&discs.prime).1;
                    if depth > branch.shift() {
                        let exponent = self.form.evaluate(&self.pair).remove_factor(&discs.prime).1;
                        assert!(
                            exponent
                                <= branch.exponent_outside(depth - branch.shift() + 1).max(discs.settled_exponent())
                        );
                        let tiny = problem.adic_tiny_forms(index, number, depth - branch.shift(), &Budget::default());
                        singled_out += usize::from(self.check_box(problem, relation, &tiny.unwrap()));
                    }
                }
            }
        });
        singled_out
    }

    fn check_bound(&self) {
        self.with_problem(|problem, _| {
            let initial = problem.initial_total().unwrap();
            assert!(self.total(problem).surely_less(&initial));
            let bound = problem.bound(initial, &[], 1, &Budget::default()).unwrap();
            let bits = self.pair[0].significant_bits();
            assert!(bits <= bound.size_bits, "{:?}", self.form);
            for (prime, cap) in bound.caps {
                let exponent = self.form.evaluate(&self.pair).remove_factor(&prime.into()).1;
                assert!(exponent <= cap || bits <= bound.exception_bits, "{:?} at {prime}", self.form);
            }
        });
    }
}

#[test]
fn the_lattices_do_not_exclude_a_planted_solution() {
    let mut singled_out = Vec::new();
    for plan in PLANS {
        let planted = planted(plan);
        singled_out.push(planted.check_lattices());
        planted.check_bound();
    }
    assert!(singled_out.iter().filter(|&&count| count > 0).count() >= 10, "{singled_out:?}");
}

/// Two roots are close to ∞ at 2, and their forms have 2¹⁰⁰⁰ as the first coefficient. So each root is needed to 1000
/// digits more than its logarithm.
#[test]
fn a_root_with_a_large_denominator_does_not_exclude_it() {
    let (primes, budget) = (&[2, 3, 5], Budget::default());
    let power = |base: u32, exponent: u32| Integer::from(base).pow(exponent);
    let (x, y) = (power(3, 634) + power(2, 999), power(2, 1000));
    let factors = [[2.into(), (-1).into()], [y.clone(), y.clone() - &x], [y.clone(), power(5, 433) * 2 - &x]];
    let factors = factors.map(|coefficients: [Integer; 2]| BinaryForm::new(coefficients));
    let form = factors.iter().fold(BinaryForm::new([1]), |product, factor| &product * factor);
    let fields = factors.iter().map(|factor| {
        let mut field = witness::of_rationals(factor, primes);
        field.equations[0].changes = witness::written_changes(&[Substitution::identity()]);
        // γ is a power of 2. As one large factor it would raise the guard digits, which would hide a lack of others.
        let exponent = factor.coefficients()[0].significant_bits() - 1;
        let small_factor = |place: u32| vec![Big(1.into()), Big((1 + (exponent >> place & 1)).into())];
        field.equations[0].generator = (0..=exponent.ilog2()).rev().map(small_factor).collect();
        field
    });
    let planted = Planted { form, primes, fields: fields.collect(), pair: [x, y] };
    assert_eq!(planted.form.evaluate(&planted.pair), power(2, 3002) * power(3, 634) * power(5, 433));
    planted.with_problem(|problem, discs| {
        let (roots, prime) = (problem.adic_roots(0), &discs[0].1.prime);
        let level = |branch: &discs::Branch| {
            let [x, y] = branch.point(4000, prime);
            (x * &planted.pair[1] - y * &planted.pair[0]).remove_factor(prime).1.saturating_sub(branch.shift())
        };
        let number = roots.iter().position(|(branch, _)| level(branch) == 998).unwrap();
        let is_singled_out = |level: &u32| {
            let tiny = problem.adic_tiny_forms(0, number, *level, &budget).unwrap();
            planted.check_box(problem, roots[number].1, &tiny)
        };
        let singled_out: Vec<u32> = (1..=998).filter(is_singled_out).collect();
        assert_eq!(singled_out.last(), Some(&998));
    });
    planted.check_bound();
}

/// Here b₀ must be 97, so the box needs its side B.
#[test]
fn powers_of_the_generators_do_not_exclude_it_either() {
    for plan in [PLANS[0], PLANS[4], PLANS[6]] {
        let mut planted = planted(plan);
        let witness = &mut planted.fields[0];
        let field = Field::new(witness).unwrap();
        witness.units[0] = raised(&field, &witness.units[0], 97);
        assert!(planted.check_lattices() > 0);
    }
}

#[test]
fn the_index_is_bounded_by_the_regulator_the_class_exponents_and_the_ramification() {
    // ℚ(∛11) has the unit 89 + 40∛11 + 18∛121. The ideals above 2 have order 2, and 11 is totally ramified.
    let (form, primes) = (BinaryForm::new([1, 0, 0, -11]), &[2, 11]);
    let planted = Planted { fields: disguised_with(&form, primes), form, primes, pair: [1.into(), 0.into()] };
    planted.with_problem(|problem, _| {
        let regulator = (89.0 + 40.0 * 11f64.cbrt() + 18.0 * 121f64.cbrt()).ln();
        let relation = problem.real_roots().unwrap()[0].2;
        assert!((relation.index_upper.to_f64() / regulator - 5.0 * 2.0 * 3.0).abs() < 1e-9);
    });
}

fn disguised_with(form: &BinaryForm, primes: &[u64]) -> Vec<FieldWitness> {
    let changes = BTreeMap::from([(form.clone(), vec![Substitution::identity()])]);
    vec![witness::by_class_group(&group([form.clone()]), primes, &changes, &Budget::default()).unwrap()]
}

/// No solution comes near the initial bound, so it is compared with the same formula in floats, for X³ − 2Y³ and S = {5}.
#[test]
fn the_initial_bound_has_each_term_of_the_proposition() {
    let (form, primes) = (BinaryForm::new([1, 0, 0, -2]), &[5]);
    let planted = Planted { fields: disguised_with(&form, primes), form, primes, pair: [1.into(), 0.into()] };
    planted.with_problem(|problem, _| {
        let (relation, log_measure) = (problem.real_roots().unwrap()[0].2, 1.5 * (1.0 + 4f64.cbrt()).ln());
        assert!((problem.roots.log_measure.to_f64() - log_measure).abs() < 1e-9);
        let heights = initial_bound::heights_upper(relation, &problem.roots.log_measure).unwrap();
        let heights: Vec<f64> = heights.iter().map(Ball::to_f64).collect();
        // γ is 1, the unit is ∛2 − 1, and the last generator has the norm 5 or 25.
        assert!((heights[0] - 4.0 * log_measure - 2.0).abs() < 1e-9);
        assert!((heights[1] + 2.0 * (2f64.cbrt() - 1.0).ln()).abs() < 1e-9 && heights[2] > 2.0 * 5f64.ln() / 3.0);
        let leading = 12.0 * (16.0 * 6.0 * std::f64::consts::E).powi(11) * 6f64.ln().powi(2);
        let factor = leading * (2.0 + 25.0) / 2f64.ln() * heights.iter().product::<f64>();
        let expected = 2.0 * factor * (12.0 * relation.exponent_ratio_upper().to_f64() * factor).ln();
        assert!((problem.initial_total().unwrap().to_f64() / expected - 1.0).abs() < 1e-9);
    });
}

#[test]
fn a_vector_in_the_corner_of_the_box_is_allowed_for() {
    let (form, ball) = (BinaryForm::new([1, 0, 0, -2]), |value: f64| Ball::from_f64(value, 256));
    let planted = Planted { fields: disguised_with(&form, &[]), form, primes: &[], pair: [1.into(), 0.into()] };
    planted.with_problem(|problem, _| {
        let factors = problem.real_roots().unwrap()[0].2.factors.clone();
        // The box is |b₀| ≤ 1, a size of at most 2·50, and one tiny form of at most 1.
        let outcome = |first: [f64; 2], second: [f64; 2]| {
            let mut relation = Relation::new(factors.clone(), &[], 256).unwrap();
            (relation.index_upper, relation.exponent) = (ball(1.0), 2.into());
            relation.sizes = vec![vec![ball(first[0])], vec![ball(second[0])]];
            let tiny = TinyForms { rows: vec![vec![ball(first[1])], vec![ball(second[1])]], square_upper: 1 };
            linear_forms::examine(&relation, &ball(50.0), &tiny, 20, &Budget::default()).unwrap()
        };
        assert_eq!(outcome([100.0, 1.0], [9000.0, 0.0]), Outcome::Line(vec![1.into(), 0.into()]));
        assert_eq!(outcome([101.0, 1.0], [9000.0, 0.0]), Outcome::Empty);
        assert_eq!(outcome([0.0, 1.0], [100.0, 0.0]), Outcome::TooWide);
        assert_eq!(outcome([0.0, 90.0], [50.0, 0.0]), Outcome::Empty);
    });
}

#[test]
fn the_nearest_root_bounds_the_closeness_to_all() {
    let (mut random, mut sharp) = (fastrand::Rng::with_seed(47), 0);
    for round in 0..300 {
        let (form, pair) = (random_form(&mut random, 3 + round % 3, 9), [random.i64(-30..=30), random.i64(1..=30)]);
        let value = form.evaluate(&pair.map(Integer::from)).abs();
        if form.coefficients()[0] == 0 || value == 0 {
            continue;
        }
        let (roots, point) =
            (Roots::new(&form, 128).unwrap(), ComplexBall::from_real(Ball::from_i64(pair[0], 128) / pair[1]));
        let log_distance = |root: &roots::Root| roots::distance(&point, &root.value).ln();
        let nearest =
            roots.all.iter().min_by(|a, b| log_distance(a).to_f64().total_cmp(&log_distance(b).to_f64())).unwrap();
        let log_size = Ball::from_i64(pair[0].pow(2) + pair[1].pow(2), 64).ln() / 2;
        let closeness = log_size * form.degree() as i64 + &roots.log_measure - Ball::from_integer(&value, 64).ln();
        let upper = nearest.closeness_upper(&log_distance(nearest));
        assert!(closeness.surely_less(&upper), "{form:?} {pair:?}");
        assert!(nearest.log_distance_lower.as_ref().is_none_or(|lower| !log_distance(nearest).surely_less(lower)));
        sharp += u32::from(upper.to_f64() < 2.0 * closeness.to_f64());
    }
    assert!(sharp > 20, "{sharp}");
}
