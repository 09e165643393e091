use ellog_arb::Ball;
use rug::{Integer, Rational};

use super::*;
use crate::{
    algebra::{Polynomial, point_sieve::Fibres, square_root},
    elliptic::curve::RealLocus,
    language::{Equation, polynomial_to_text, read_equation as read},
};

fn case(equation: Equation) -> Option<CurveCase> {
    CurveCase::new(equation, &[], false, &Budget::default()).ok()
}

fn random_curve(random: &mut fastrand::Rng, is_cubic: bool, size: i64) -> Polynomial {
    let [u, v] = [0, 1].map(Polynomial::variable);
    let mut term = |i, j| (u.power(i) * v.power(j)).scaled(random.i64(-size..=size));
    match is_cubic {
        true => (0..=3)
            .flat_map(|i| (0..=3 - i).map(move |j| (i, j)))
            .fold(Polynomial::default(), |f, (i, j)| f + term(i, j)),
        false => (0..=4).fold(u.power(2), |f, j| f + term(0, j)),
    }
}

/// The model of a curve that is already a cubic or a quartic in (u, v).
fn mapped(curve: &Polynomial) -> Option<Mapped> {
    let equation = read(&polynomial_to_text(curve, ["u", "v"])).ok()?;
    let model = match case(equation)?.shape {
        Shape::Quartic(cover) => Quartic::new(cover).model(&Budget::default()).unwrap(),
        Shape::Cubic(plane, invariants) => Cubic::new(plane, invariants).model(&Budget::default()).unwrap(),
        Shape::Weierstrass(_) => return None,
    };
    (model.record(None).steps.is_empty() && curve.coefficients_in(0).last()?.degree() == 0).then_some(model)
}

#[test]
fn rational_points_map_to_the_curve_and_integer_points_come_back() {
    let mut random = fastrand::Rng::with_seed(6);
    let (mut mapped_count, mut returned) = (0, 0);
    for round in 0..300 {
        let curve = random_curve(&mut random, round % 2 == 0, 6);
        let Some(model) = mapped(&curve) else { continue };
        for point in Fibres::new(&curve).rational_points(40, &Budget::default()).unwrap() {
            let is_integral = point.iter().all(|coordinate| *coordinate.denom() == 1);
            let back = match model.image(&point).filter(|image| *image != Point::Infinity) {
                Some(image) => {
                    assert!(model.curve().contains(&image));
                    model.pull_back(&image).unwrap()
                }
                None => model.exceptional_solutions(),
            };
            assert!(!is_integral || back.contains(&point), "{curve:?} {point:?}");
            mapped_count += 1;
            returned += usize::from(is_integral);
        }
    }
    assert!(mapped_count > 500 && returned > 150, "{mapped_count} {returned}");
}

/// A curve through an integer point with v about 10⁶, whose coefficients mostly keep the threshold below
/// that. If it also goes through a point with v = 0, its map is birational.
fn curve_with_far_point(
    random: &mut fastrand::Rng,
    is_cubic: bool,
    is_birational: bool,
) -> Option<(Polynomial, Solution)> {
    let [u, v, one] = [Polynomial::variable(0), Polynomial::variable(1), Polynomial::constant(1)];
    let start = random_curve(random, is_cubic, 6);
    let start = &start - one.scaled(start.coefficient(0, 0));
    let far = Integer::from(random.i64(150_000..3_000_000) * if random.bool() { 1 } else { -1 });
    let roots =
        Some(Fibres::new(&start).above(&(&far).into())).filter(|fibre| fibre.degree() > 0)?.radical().real_roots();
    let mut near = random.choice(&roots)?.enclose(128)?.nearest_integer()?;
    if is_birational && !is_cubic {
        near = near / &far * &far;
    }
    let point = [&near, &far].map(Rational::from);
    let lower = if is_cubic { [v.power(2), v.clone(), v.clone()] } else { [v.power(3), v.power(2), v.clone()] };
    let curve =
        lower.iter().fold(start, |f, term| &f - term.scaled((f.evaluate(&point) / term.evaluate(&point)).round()));
    let error = curve.evaluate(&point).into_numer_denom().0;
    let (divisor, by_u, _) = near.clone().extended_gcd(far.clone(), Integer::new());
    let by_u = by_u * &error % &far;
    let by_v = (error.clone() - near * &by_u) / far;
    let correction = if is_birational && divisor == 1 { u.scaled(by_u) + v.scaled(by_v) } else { one.scaled(error) };
    Some((curve - correction, point))
}

/// Asserts both inequalities for an integer point beyond the threshold.
fn check_inequalities(model: &Mapped, point: &Solution) {
    let budget = Budget::default();
    let Ok(Target::Branches { branches, .. }) = model.target() else { panic!("no branches") };
    let (curve, image) = (model.curve(), model.image(point).unwrap());
    let size = Ball::from_rational(&point[1], 64).abs();
    let locus = RealLocus::new(curve, 1024).unwrap();
    let fraction = locus.period_fraction(curve, &image).unwrap();
    let height = curve.height(&image, 20, &budget).unwrap();
    let holds = |branch: &Branch| {
        let limit = branch.limit.as_ref().map(|limit| (limit.enclose)(1024).unwrap());
        let limit =
            limit.map_or(Ball::from_i64(0, 64), |[x, ordinate]| locus.period_fraction_at(&x, &ordinate).unwrap());
        let close = |gap: Ball| {
            let distance = (&gap - &gap.nearest_integer().unwrap()).abs() * &locus.period;
            distance.surely_at_most(&(&branch.logarithm_scale / &size))
        };
        height.surely_at_most(&(size.ln() * i64::from(branch.slope) + &branch.height_offset))
            && (close(&fraction - &limit) || close(&fraction + &limit))
    };
    assert!(branches.iter().any(holds), "{point:?} on {:?}", model.record(None));
}

#[test]
fn both_inequalities_hold_beyond_the_threshold() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut kinds = Vec::new();
    for round in 0..240 {
        let Some((curve, point)) = curve_with_far_point(&mut random, round % 2 == 0, round % 4 < 2) else { continue };
        let Some(model) = mapped(&curve) else { continue };
        if *point[1].as_abs() > model.asymptotics().unwrap().threshold {
            check_inequalities(&model, &point);
            assert!(model.pull_back(&model.image(&point).unwrap()).unwrap().contains(&point));
            kinds.push(model.record(None).kind);
        }
    }
    for kind in [ModelKind::Cubic, ModelKind::CubicCovering, ModelKind::Quartic, ModelKind::QuarticCovering] {
        assert!(kinds.iter().filter(|&&found| found == kind).count() >= 10, "{kind:?} in {kinds:?}");
    }
}

#[test]
fn an_obstruction_is_a_modulus_without_solutions() {
    let mut random = fastrand::Rng::with_seed(8);
    let mut moduli = Vec::new();
    for round in 0..600 {
        let curve = random_curve(&mut random, round % 2 == 0, 9).primitive();
        let Some(modulus) = local::obstruction(&curve, &[]).and_then(|m| m.to_i32()).filter(|&m| m <= 128) else {
            continue;
        };
        let mut points = (0..modulus).flat_map(|u| (0..modulus).map(move |v| [u, v].map(Rational::from)));
        assert!(points.all(|point| !curve.evaluate(&point).numer().is_divisible(&Integer::from(modulus))), "{curve:?}");
        assert_eq!(local::obstruction(&curve, &(2..100).collect::<Vec<_>>()), None);
        moduli.push(modulus);
    }
    assert!([2, 3, 4, 8, 9].iter().all(|modulus| moduli.contains(modulus)), "{moduli:?}");
}

#[test]
fn runge_and_bounded_quartics_agree_with_a_wider_search() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut total = 0;
    for _ in 0..300 {
        let mut coefficients: Vec<i64> = (0..4).map(|_| random.i64(-30..=30)).collect();
        coefficients.push([1, 4, 9, -1, -3][random.usize(..5)]);
        let quartic = crate::algebra::Univariate::new(coefficients);
        let equation = read(&format!("u^2 = {}", polynomial_to_text(&quartic.to_polynomial(1), ["u", "v"]))).unwrap();
        let Some(case) = case(equation.clone()) else { continue };
        let Ok(Reduction::Settled { mut solutions, .. }) = reduce(&case, &Budget::default()) else {
            continue;
        };
        solutions.sort();
        solutions.dedup();
        let wider = quartic::integer_points(&quartic, 2_000_000, &Budget::default()).unwrap();
        assert!(
            wider.iter().all(|point| solutions.contains(point) && square_root(&quartic.evaluate(&point[1])).is_some())
        );
        total += wider.len();
    }
    assert!(total > 200);
}

#[test]
fn weierstrass_equations_keep_their_coefficients_or_scale_least() {
    for (text, coefficients) in [
        ("a^3 - 118a + 584 = b^2 + ab + b", [1, 0, 1, -118, 584]),
        ("n^3 + 64 * 17 = a^2", [0, 0, 0, 0, 1088]),
        ("y^2 = 4x^3 + 4", [0, 0, 0, 0, 1]),
        ("y^2 = 17 - x^3", [0, 0, 0, 0, 17]),
        ("3y^2 = 2x^3 + 5", [0, 0, 0, 0, 540]),
        ("u^2v = 6v^2 + u", [0, 0, 0, 0, 9]),
    ] {
        let curve = jacobian(&case(read(text).unwrap()).unwrap().shape, &Budget::default()).unwrap();
        assert_eq!(curve.c6, Curve::new(coefficients.map(Integer::from)).unwrap().c6, "{text}");
    }
}

/// At the least threshold that will do, the lower terms count. The points are real, not rational.
#[test]
fn the_estimates_behind_both_inequalities_hold_at_any_threshold() {
    let (mut random, mut closest) = (fastrand::Rng::with_seed(10), [0f64; 2]);
    let float = |polynomial: &Polynomial, [u, v]: [f64; 2]| {
        let terms =
            polynomial.terms().map(|(powers, c)| c.to_f64() * u.powi(powers[0].into()) * v.powi(powers[1].into()));
        terms.sum::<f64>().abs()
    };
    for round in 0..160 {
        let curve = random_curve(&mut random, round % 2 == 0, 6);
        let Some(model) = mapped(&curve) else { continue };
        let (curve, map) = model.parts();
        let mut thresholds = (1..12).map(|step| Some(Integer::from(3u32.pow(step) / 2)));
        let Some(found) = thresholds.find_map(|threshold| branches::Asymptotics::new(curve, map, threshold).ok())
        else {
            continue;
        };
        let size_upper = (&found.height_offset - map.curve.log_size() / 3).exp().to_f64();
        for v in [-1i32, 1, -7, 1000].map(|factor| found.threshold.clone() * factor) {
            for u in Fibres::new(curve).above(&(&v).into()).real_roots() {
                let point @ [_, v] = [u.enclose(80).unwrap().to_f64(), v.to_f64()];
                let size = float(&map.numerator, point).max(float(&map.denominator, point));
                let slope = map.differential_scale.to_f64() / float(&curve.derivative(0), point);
                let shares = [
                    size / size_upper / v.abs().powi(found.slope as i32),
                    slope * v * v / found.logarithm_scale.to_f64(),
                ];
                closest = [0, 1].map(|place| closest[place].max(shares[place]));
            }
        }
        let within = f64::from(found.slope) * found.threshold.to_f64().ln() + found.height_offset.to_f64();
        assert!((found.height_within_threshold_upper().to_f64() - within).abs() < 1e-9);
        for [x, ordinate] in found.branches().iter().filter_map(|branch| (branch.limit.as_ref()?.enclose)(200)) {
            let cubic = map.curve.cubic().iter().rev().fold(Ball::from_i64(0, 200), |sum, c| sum * &x + c);
            assert!(cubic.overlaps(&ordinate.square()), "{curve:?}");
        }
    }
    assert!(closest.iter().all(|share| (0.9..1.0 + 1e-9).contains(share)), "{closest:?}");
}
