//! A bound that is far too small still gives the right list on nearly every form, so each step is tested alone.

use super::*;
use crate::{
    algebra::Substitution,
    elliptic::curve::samples,
    routes::thue::{roots::solutions_up_to, tests::disguised},
};

fn ball(value: f64) -> Ball {
    Ball::from_f64(value, 256)
}

fn with_problem(form: &BinaryForm, test: impl FnOnce(Problem)) {
    let (witness, budget) = (disguised(form, &Substitution::identity()).1.remove(0), Budget::default());
    let field = Field::new(&witness).unwrap();
    let units = Units::new(&field, &witness.units, &budget).unwrap();
    test(Problem::new(&field, &units, form, &witness.equations[0], &ball(99.0), &budget).unwrap());
}

#[test]
fn the_box_and_what_lies_outside_it_have_their_sizes() {
    // The fundamental unit of ℚ(∛11) is 89 + 40∛11 + 18∛121.
    with_problem(&BinaryForm::new([1, 0, 0, -11]), |problem| {
        let regulator = (89.0 + 40.0 * 11f64.cbrt() + 18.0 * 121f64.cbrt()).ln();
        assert!((problem.units.index_upper.to_f64() / regulator - 5.0).abs() < 1e-9);
    });
    // Here the ideal (1, θ) is not principal.
    with_problem(&BinaryForm::new([2, 0, 0, -5]), |problem| {
        let (exponent, index) = (problem.exponent.to_f64(), problem.units.index_upper.to_f64());
        assert!(exponent > 1.0 && (problem.size_upper.to_f64() / (exponent * index) - 100.0).abs() < 1e-9);
        // This lattice has no vector in the box. With a = 2 and the distances 3 and 5, c is 4/30.
        let rows = [[1e9, 0.0, 0.0], [0.0, 1e9, 0.0], [0.0, 0.0, 1.0]].map(|row| row.map(ball).to_vec());
        let cube = 4.0 * exponent * index * (4.0 / 30.0) / 3.0 * (problem.first_thinness() as f64).exp2();
        let bound = problem.bound_near(&[ball(5.0), ball(3.0)], &rows).unwrap();
        assert!((bound.to_f64().powi(3) / cube - 1.0).abs() < 1e-9);
    });
}

#[test]
fn every_vector_in_the_box_is_allowed_for() {
    with_problem(&BinaryForm::new([1, 0, 0, -2]), |problem| {
        let cache = Mutex::new(problem.units.cache.lock().unwrap().clone());
        let (units, exponent) = (Units { products: Vec::new(), index_upper: ball(4.0), cache }, Integer::from(2));
        let problem = Problem { units: &units, exponent: &exponent, size_upper: ball(100.0), ..problem };
        // The logarithm of the bound, for the box |b₀| ≤ 4, |Re w| ≤ 100, δ = 1/8. `None` if δ is too wide.
        let log_bound = |first: [f64; 3], second: [f64; 3], log_outside: f64| {
            let rows = [first, second, [0.0, 0.0, 9.0]].map(|row| row.map(ball).to_vec());
            match problem.within_box(&rows, 3, &ball(log_outside).exp()).unwrap() {
                Outcome::Bound(bound) => Some((bound.to_f64().ln() * 1e6).round() / 1e6),
                Outcome::TooWide => None,
            }
        };
        let (far, none) = ([0.0, 9000.0, 0.0], Some(f64::NEG_INFINITY));
        // The first row is the unknown b₀, so −Re w/mb₀ + 1 is log Y.
        assert_eq!(log_bound([1.0, -60.0, 0.0], far, 20.0), Some(31.0));
        assert_eq!(log_bound([1.0, -60.0, 0.0], far, 10.0), None);
        assert_eq!(log_bound([1.0, 2980.0, 0.0], far, 20.0), Some(11.0));
        // A corner of the box, and a vector just beyond the ball around it.
        assert_eq!(log_bound([4.0, -100.0, 0.125], far, 30.0), Some(51.0));
        assert_eq!(log_bound([4.0, -101.0, 0.125], far, 30.0), none);
        // Two independent vectors, and one with b₀ = 0.
        assert_eq!(log_bound([1.0, -20.0, 0.0], [0.0, 100.0, 0.0], 30.0), None);
        assert_eq!(log_bound([400.0, 0.0, 0.0], [0.0, 50.0, 0.0], 30.0), none);
    });
}

/// The forms have each signature, and are moved so that γ is not 1.
#[test]
fn a_real_solution_gives_a_vector_whose_forms_are_tiny() {
    let forms = [&[1, 0, 9, 1][..], &[1, 0, -9, 1], &[1, 0, 0, 9, 1], &[1, 2, -77, -366, -207]];
    for form in forms.map(|coefficients| BinaryForm::new(coefficients.iter().copied())) {
        let form = form.substituted(&Substitution::new([[1, 0], [2, 1]]));
        let solutions = solutions_up_to(&form, &1000.into(), &Budget::default()).unwrap();
        let size = solutions.iter().map(|[_, y]| y.to_f64().abs()).fold(0.0, f64::max);
        with_problem(&form, |problem| {
            let exponent = problem.exponent.to_f64();
            let has_vector = |RealRoot { distances, rows }: RealRoot| {
                let least = distances.iter().map(Ball::to_f64).fold(f64::MAX, f64::min);
                let closeness = closeness(&form.coefficients()[0], &distances).to_f64();
                let tiny = 4.0 * exponent * closeness / least / size.powi(form.degree() as i32);
                let rows: Vec<Vec<f64>> = rows.iter().map(|row| row.iter().map(Ball::to_f64).collect()).collect();
                // PARI's units are fundamental, so b₀ is 1.
                let is_tiny = |rest: &Vec<i64>| {
                    let entry = |j: usize| {
                        rest.iter().zip(&rows[1..]).fold(rows[0][j], |sum, (&n, row)| sum + n as f64 * row[j])
                    };
                    (entry(1) + exponent * size.ln()).abs() <= tiny && (2..rows.len()).all(|j| entry(j).abs() <= tiny)
                };
                tiny < 0.05 && rows[0][0] == 1.0 && samples::cube(rows.len() - 1, 12).iter().any(is_tiny)
            };
            assert!(problem.real_roots(256).unwrap().into_iter().any(has_vector), "{form:?}");
        });
    }
}
