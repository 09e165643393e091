use rug::ops::Pow;

use super::{finite_place::FinitePlace, *};
use crate::elliptic::{
    curve::{adic::valuation, samples},
    mordell_weil::Span,
};

/// The integral points in the span of some points.
struct Case {
    curve: Curve,
    torsion: Torsion,
    span: Span,
    primes: Vec<u64>,
    target: Target,
}

impl Case {
    fn new(curve: Curve, points: &[Point], primes: &[u64]) -> Self {
        let torsion = Torsion::new(&curve, &Budget::default()).unwrap();
        let span = Span::default().with(points, &curve, &torsion, &Budget::default()).unwrap();
        Self {
            curve,
            torsion,
            span,
            primes: primes.to_vec(),
            target: Target::IntegralPoints { primes: primes.to_vec() },
        }
    }

    fn small(coefficients: [i64; 5], points: &[(i64, i64)], primes: &[u64]) -> Self {
        Self::new(
            samples::curve(coefficients),
            &points.iter().map(|&(x, y)| samples::point(x, y)).collect::<Vec<_>>(),
            primes,
        )
    }

    fn problem(&self) -> Problem<'_> {
        Problem {
            curve: &self.curve,
            torsion: &self.torsion,
            generators: &self.span.points,
            pairing: &self.span.pairing,
            target: &self.target,
            threads: 1,
        }
    }

    fn points_with(&self, coefficients: &[i64]) -> Vec<Point> {
        let sum = self.curve.combine(&self.span.points, coefficients);
        self.torsion.points.iter().map(|torsion| self.curve.add(&sum, torsion)).collect()
    }

    fn abscissas(&self, points: impl IntoIterator<Item = Point>) -> BTreeSet<rug::Rational> {
        points
            .into_iter()
            .filter_map(|p| Some(p.coordinates()?.0.clone()))
            .filter(|x| is_integral(x, &self.primes))
            .collect()
    }

    fn solve(&self) -> BTreeSet<rug::Rational> {
        self.abscissas(run(&self.problem(), &Budget::default()).unwrap().0.into_iter().map(|found| found.point))
    }
}

/// Good, multiplicative and additive reduction, large component groups, torsion, and models that are not minimal.
fn varied_cases(primes: &[u64]) -> Vec<Case> {
    let mut cases = vec![
        Case::small([0, 0, 0, -25, 0], &[(-4, 6)], primes),
        Case::small([1, 0, 0, -1, 0], &[(1, 0)], primes),
        Case::small([1, 1, 1, -125_615, 61_201_397], &[(7107, 594_946)], primes),
        Case::small([0, 0, 0, 0, 17 * 46656], &[(-72, 648), (72, 1080)], primes),
        Case::small([0, 0, 0, -468, 2592], &[(-14, 80), (-6, 72)], primes),
        Case::small([0, 0, 1, -7, 6], &[(0, 2), (1, 0), (2, 0)], primes),
    ];
    cases.extend(
        samples::curves_with_points(11, 25).into_iter().map(|(curve, points)| Case::new(curve, &points, primes)),
    );
    cases.retain(|case| case.span.rank() > 0);
    cases
}

fn big(coefficients: &[i64]) -> Vec<Integer> {
    coefficients.iter().map(|&n| n.into()).collect()
}

#[test]
fn the_answer_is_that_of_a_box_search() {
    for primes in [&[][..], &[2], &[2, 3, 5, 7], &[3, 11, 1_000_003]] {
        for case in varied_cases(primes) {
            let cube = samples::cube(case.span.points.len(), [0, 60, 9, 5][case.span.points.len()]);
            assert_eq!(case.solve(), case.abscissas(cube.iter().flat_map(|n| case.points_with(n))), "{:?}", case.curve);
        }
    }
}

#[test]
fn a_cell_holds_exactly_the_combinations_with_that_denominator() {
    let (budget, mut inside) = (Budget::default(), 0);
    for case in varied_cases(&[2, 3, 5, 7]) {
        let (problem, form) = (case.problem(), HeightForm::new(&case.span.pairing).unwrap());
        let cube = samples::cube(form.rank(), [0, 40, 6, 3][form.rank()]);
        let points: Vec<_> = cube.iter().map(|n| case.points_with(n)).collect();
        for local in LocalModel::at_each(&case.curve, &case.primes, &budget).unwrap() {
            let place = FinitePlace::new(&problem, &local, 64, &budget).unwrap();
            let bases: Vec<_> = (1..=4).map(|level| place.basis(&form, level, &budget).unwrap()).collect();
            for (n, points) in cube.iter().zip(&points).filter(|(n, _)| n.iter().any(|&entry| entry != 0)) {
                let depth = |point: &Point| valuation(point.coordinates().unwrap().0.denom(), &place.prime, 999) / 2;
                let depth = points.iter().map(depth).max().unwrap();
                assert_eq!(place.depth_upper(&big(n)), Some(depth), "{:?} {} {n:?}", case.curve, local.prime);
                for (level, basis) in (1..).zip(&bases) {
                    // Cramer's rule.
                    let replaced = |i: usize| [&basis[..i], &[big(n)], &basis[i + 1..]].concat();
                    let spanned = (0..basis.len())
                        .all(|i| lattice::covolume(&replaced(i)).is_divisible(&lattice::covolume(basis)));
                    assert_eq!(spanned, depth >= level);
                    inside += u32::from(spanned && level > 1);
                }
            }
        }
    }
    assert!(inside > 500);
}

#[test]
fn the_screen_discards_only_what_the_full_test_does_and_neither_a_solution() {
    let (budget, mut discarded) = (Budget::default(), 0);
    for case in varied_cases(&[]).into_iter().chain(varied_cases(&[2, 3, 5, 7, 13])) {
        let problem = case.problem();
        let setting = Setting::new(&problem, &budget).unwrap();
        let places = Places::new(&problem, &setting, 100, &budget).unwrap();
        let screen = Screen::new(&places).unwrap();
        for n in samples::cube(setting.form.rank(), [0, 20, 4, 2][setting.form.rank()]) {
            let is_solution = !case.abscissas(case.points_with(&n)).is_empty();
            let (quickly, fully) = (screen.discards(&n), places.examine(&big(&n)).unwrap().is_none());
            assert!((fully || !quickly) && !(fully && is_solution));
            discarded += u32::from(quickly);
        }
    }
    assert!(discarded > 2000);
}

/// The shell whose heights hold that of `planted` must list it, by then at the latest.
fn assert_listed_in_its_shell(case: &Case, planted: &Point) {
    let (problem, budget) = (case.problem(), Budget::default());
    let (setting, height) =
        (Setting::new(&problem, &budget).unwrap(), case.curve.height(planted, 20, &budget).unwrap());
    let found = budget.with_rising_precision(setting.first_precision(), |bits| {
        let places = Places::new(&problem, &setting, bits, &budget)?;
        let plan = plan::plan(&places, &setting.start, 1, f64::MIN, &budget)?;
        assert!(plan.core.ball().surely_less(&height));
        let early =
            plan.jobs.iter().filter(|job| job.shell.is_some_and(|s| height.surely_less(&plan.shells[s].upper.ball())));
        early
            .map(|job| Ok(list(job, &places, Screen::new(&places).as_ref(), &budget)?.1))
            .collect::<Result<Vec<_>, _>>()
    });
    let points = found.unwrap().concat().iter().flat_map(|n| case.points_with(n)).collect::<Vec<_>>();
    assert!(case.abscissas(points).contains(planted.coordinates().unwrap().0));
}

#[test]
fn a_planted_integral_point_is_listed_by_its_shell() {
    for digits in [3, 6, 20, 150] {
        // On y² = x³ + 2x + n², three times (0, n) has x = 4n⁶ + 4n².
        let n = Integer::from(10).pow(digits) + 7u32;
        let curve = Curve::new([0.into(), 0.into(), 0.into(), 2.into(), n.clone().square()]).unwrap();
        let planted = curve.lift(&((n.clone().pow(6) + n.square()) * 4u32).into()).unwrap();
        assert_listed_in_its_shell(&Case::new(curve.clone(), &[curve.lift(&0.into()).unwrap()], &[]), &planted);
        // On y² = x³ − x + n² it has x = 64n⁶ − 8n², and (1, n) is a second generator.
        let n = Integer::from(10).pow(digits) + 9u32;
        let curve = Curve::new([0.into(), 0.into(), 0.into(), (-1).into(), n.clone().square()]).unwrap();
        let planted = curve.lift(&(n.clone().pow(6) * 64u32 - n.square() * 8u32).into()).unwrap();
        let generators = [0, 1].map(|x| curve.lift(&x.into()).unwrap());
        assert_listed_in_its_shell(&Case::new(curve, &generators, &[]), &planted);
    }
}

#[test]
fn a_planted_denominator_is_listed_by_its_shell() {
    for (prime, exponent) in [(2, 40), (3, 200), (100_003, 9)] {
        // On y² = x³ − x + n², twice (0, n) has x = 1/4n².
        let n = Integer::from(prime).pow(exponent);
        let curve = Curve::new([0.into(), 0.into(), 0.into(), (-1).into(), n.square()]).unwrap();
        let generators = [0, 1].map(|x| curve.lift(&x.into()).unwrap());
        let planted = curve.multiply(&generators[0], 2);
        assert_listed_in_its_shell(
            &Case::new(curve, &generators, &BTreeSet::from([2, prime]).into_iter().collect::<Vec<_>>()),
            &planted,
        );
    }
}

#[test]
fn too_little_precision_asks_for_more_and_never_shortens_the_list() {
    let budget = Budget::default();
    for primes in [&[][..], &[2, 3]] {
        let case = Case::small([0, 0, 0, 0, 17], &[(-2, 3), (2, 5)], primes);
        let (problem, mut refused) = (case.problem(), 0);
        let setting = Setting::new(&problem, &budget).unwrap();
        for bits in (0..30).chain([64, 500]) {
            match sift(&problem, &setting, bits, &budget) {
                Ok((_, found, _)) => {
                    assert_eq!(case.abscissas(found.iter().flat_map(|n| case.points_with(n))), case.solve())
                }
                Err(obstacle) => refused += u32::from(obstacle == Obstacle::Precision),
            }
        }
        assert!((15..32).contains(&refused), "{refused}");
    }
}

/// Tables 1 and 2 of Pethő, Zimmer, Gebel and Herrmann.
#[test]
fn the_bounds_on_the_coefficients_are_near_the_printed_ones() {
    let table: [([i64; 2], &[i64], f64, f64); 5] = [
        ([0, 108], &[6], 2.8e26, 1.8e41),
        ([0, 225], &[-6, -5], 1.3e41, 4.5e41),
        ([0, 1025], &[-10, -5, -4, -1, 4], 5.5e60, 3.1e42),
        ([0, 2089], &[-12, -10, -4, 3, 8], 1.1e84, 7.7e42),
        ([-36, 0], &[-3], 8.9e23, 1.3e41),
    ];
    for ([a, b], abscissas, by_david, by_hajdu_herendi) in table {
        let curve = samples::curve([0, 0, 0, a, b]);
        let points: Vec<Point> = abscissas.iter().map(|&x| curve.lift(&x.into()).unwrap()).collect();
        let (general, david) =
            Setting::new(&Case::new(curve, &points, &[]).problem(), &Budget::default()).unwrap().paper_bounds.unwrap();
        assert!((0.8..2.6).contains(&(general.to_f64() / by_hajdu_herendi)), "{a} {b}");
        // The printed N₁ are below what the paper's own formula gives, by up to a fifth of their digits.
        assert!((1.0..1.2).contains(&(david.unwrap().to_f64().ln() / f64::ln(by_david))), "{a} {b}");
    }
}

/// The worst case for the ellipsoid: the height and the linear form are both as large as the cell allows.
#[test]
fn the_ellipsoid_holds_the_corners_of_its_cell() {
    let (budget, mut fullest) = (Budget::default(), 0f64);
    for case in varied_cases(&[]) {
        let (problem, form) = (case.problem(), HeightForm::new(&case.span.pairing).unwrap());
        let locus = RealLocus::new(&case.curve, 64).unwrap();
        let approach = real_place::Approach::Integral(HeightInequality::new(&case.curve, &locus, 0).unwrap());
        let mut place = real_place::RealPlace::each(&problem, &[approach], 80, &budget).unwrap().remove(0);
        let (rank, modulus) = (form.rank(), Integer::from(1) << 80u32);
        for (index, n) in samples::cube(rank, [0, 12, 3, 2][rank]).into_iter().enumerate() {
            let height = case.curve.height(&case.points_with(&n)[0], 20, &budget).unwrap();
            let Some(height) = height.positive().and_then(|height| HeightBound::above(&height).ok()) else { continue };
            // Put Q₀ at the very edge of the cell, on either side, and let the rounding do its worst. That counts most
            // at the highest level that the precision allows.
            let identity = lattice::identity(rank + 1);
            let highest = (0..80).rfind(|&level| place.ellipsoid(&form, level, &height, &identity).is_ok()).unwrap();
            let level = if index % 3 == 0 { highest } else { 3 + index as u32 % 30 };
            let rounding = 1 + n.iter().map(|entry| entry.abs()).sum::<i64>();
            let edge = ((modulus.clone() >> level) + rounding) * if index % 2 == 0 { 1 } else { -1 };
            let vector = big(&[&n[..], &[-1]].concat());
            place.limit = Some(lattice::dot(&vector, &place.logarithms) - edge);
            let ellipsoid = place.ellipsoid(&form, level, &height, &identity).unwrap();
            let entry = |i: usize, j: usize| ellipsoid.gram[i.max(j)][i.min(j)].clone() * &vector[i] * &vector[j];
            let quadratic: Integer = (0..=rank).flat_map(|i| (0..=rank).map(move |j| entry(i, j))).sum();
            let linear = lattice::dot(&vector, ellipsoid.offset.as_ref().unwrap()) * 2;
            let constant = place.limit.clone().unwrap().square() * height.scaled_upper(form::UNIT_BITS);
            let value = quadratic + linear + constant;
            assert!(value <= ellipsoid.bound, "{:?} {n:?}", case.curve);
            fullest = fullest.max(rug::Rational::from((value, ellipsoid.bound)).to_f64());
        }
    }
    assert!(fullest > 0.99, "{fullest}");
}

#[test]
fn a_level_allows_for_the_rounding_of_the_logarithms() {
    let (case, budget) = (Case::small([0, 0, 1, -7, 6], &[(0, 2), (1, 0), (2, 0)], &[]), Budget::default());
    let (problem, mut decided) = (case.problem(), 0);
    let approaches = Setting::new(&problem, &budget).unwrap().approaches;
    let place = |bits| real_place::RealPlace::each(&problem, &approaches, bits, &budget).unwrap().remove(0);
    let (sharp, rough) = (place(200), [8, 9, 10, 11].map(place));
    for n in samples::cube(3, 6).iter().map(|n| big(n)) {
        let distance = lattice::dot(&n, &sharp.logarithms).keep_signed_bits(200).abs();
        for level in rough.iter().filter_map(|place| place.level_upper(&n)) {
            assert!(distance >= Integer::from(1) << (200 - level), "{n:?}");
            decided += 1;
        }
    }
    assert!(decided > 5000);
}

#[test]
fn a_level_on_a_branch_bounds_the_coordinate_and_so_the_height() {
    let (case, budget) = (Case::small([0, 0, 0, -25, 0], &[(-4, 6)], &[]), Budget::default());
    let period = RealLocus::new(&case.curve, 64).unwrap().period.to_f64() / f64::from(case.torsion.exponent());
    let coordinate = 7.0 * 2f64.powi(20) / period;
    let height_upper = |threshold: f64| {
        let [height_offset, logarithm_scale] = [5, 7].map(|value| Ball::from_i64(value, 64));
        let threshold = Integer::from_f64(threshold).unwrap();
        let branch = crate::routes::logarithms::model::Branch {
            threshold,
            slope: 3,
            height_offset,
            logarithm_scale,
            limit: None,
        };
        let places = real_place::RealPlace::each(&case.problem(), &[Approach::Branch(branch)], 64, &budget);
        places.unwrap()[0].height_upper(20).map(|height| height.to_f64())
    };
    assert!((height_upper(coordinate - 1.0).unwrap() - 3.0 * coordinate.ln() - 5.0).abs() < 1e-9);
    assert_eq!(height_upper(coordinate), None);
}

#[test]
fn a_point_is_kept_if_it_or_its_negative_is_near_the_limit() {
    let (case, budget) = (Case::small([0, 0, 0, 0, 17], &[(-2, 3), (2, 5)], &[]), Budget::default());
    let problem = case.problem();
    let setting = Setting::new(&problem, &budget).unwrap();
    let mut places = Places::new(&problem, &setting, 100, &budget).unwrap();
    let (near, negative) = ([5, 4], [-5, -4]);
    assert_eq!(places.examine(&big(&near)), Ok(None));
    let Some(places::Local::Real(place)) = places.locals.get_mut(&Place::Real(0)) else { panic!() };
    place.limit = Some(lattice::dot(&big(&near), &place.logarithms) + (Integer::from(1) << (place.bits - 40)));
    for n in [near, negative] {
        assert_eq!(places.examine(&big(&n)), Ok(Some(near.to_vec())));
        assert!(!Screen::new(&places).unwrap().discards(&n));
    }
    // A basis of the wrong shape is no basis.
    for basis in [vec![big(&[1, 0])], vec![big(&[1, 0]), big(&[0, 1, 0])]] {
        assert!(places.ellipsoid(None, &setting.start, &basis).unwrap().is_none());
    }
}

#[test]
fn the_exact_form_lies_below_the_pairing_and_bounds_the_coefficients() {
    // Each entry is rounded up by nearly half a unit.
    let entry = |units: i64| Ball::from_f64(units as f64 - 0.49, 64).shifted(-i64::from(form::UNIT_BITS));
    for across in [1 << 20, -(1 << 20)] {
        let pairing = [[3 << 20, across, 0], [across, 3 << 20, 0], [0, 0, 2 << 20]].map(|row| row.map(entry).to_vec());
        let form = HeightForm::new(&pairing).unwrap();
        for n in samples::cube(3, 3).into_iter().filter(|n| *n != [0, 0, 0]) {
            let products = (0..9).map(|place| &pairing[place / 3][place % 3] * (n[place / 3] * n[place % 3]));
            let height = products.fold(Ball::from_i64(0, 64), |sum, product| sum + product);
            let exact = Ball::from_integer(&lattice::dot(&form.image(&big(&n)), &big(&n)), 64);
            assert!(exact.surely_at_most(&height.shifted(form::UNIT_BITS.into())), "{n:?}");
            // The bound is for heights that are not tiny, so the vector is stretched.
            let stretched = HeightBound::above(&(height * 1_000_000)).unwrap();
            let sum: i64 = n.iter().map(|entry| 1000 * entry.abs()).sum();
            assert!(form.coefficient_sum_upper(&stretched).unwrap() >= sum, "{n:?}");
        }
    }
}
