use crate::{check, is_square, nonzero, refusal, rounds, solutions};

#[test]
fn simultaneous_pell_equations() {
    rounds(1, 12, |random| {
        let [a, b, s, x, y, z] = nonzero(random, 5);
        let (a, b) = (a.abs() + 1, b.abs() + 7);
        let (c, d) = (y * y - a * x * x - s * x, z * z + z - b * x * x);
        let problem = format!("y^2 = {a}x^2 + {s}x + {c}, z^2 + z = {b}x^2 + {d}");
        check(&problem, &[-20..=20, -60..=60, -80..=80], |p| {
            p[1] * p[1] == a * p[0] * p[0] + s * p[0] + c && p[2] * p[2] + p[2] == b * p[0] * p[0] + d
        })
    });
}

#[test]
fn pencils_of_diagonal_quadrics() {
    rounds(2, 12, |random| {
        let ([a, b, c, d, e, f], [x, y, z]) = (nonzero(random, 4), nonzero(random, 5));
        let forms = |x: i128, y: i128, z: i128| [a * x * x + b * y * y + c * z * z, d * x * x + e * y * y + f * z * z];
        let [first, second] = forms(x, y, z);
        let problem = format!("{a}x^2 + {b}y^2 + {c}z^2 = {first} and {d}x^2 + {e}y^2 + {f}z^2 = {second}");
        let are_proportional = a * e == b * d && a * f == c * d;
        !are_proportional
            && check(&problem, &[-25..=25, -25..=25, -25..=25], |p| forms(p[0], p[1], p[2]) == [first, second])
    });
}

#[test]
fn three_linear_forms_that_are_squares() {
    rounds(3, 10, |random| {
        let (n, roots) = (random.i128(-5..12), nonzero::<3>(random, 6));
        let slopes = [1, random.i128(2..5), random.i128(5..9)];
        let forms = [0, 1, 2].map(|i| (slopes[i], roots[i].pow(2) - slopes[i] * n));
        let problem = forms.map(|(slope, constant)| format!("{slope}n + {constant} is a square")).join("; ");
        check(&problem, &[-100..=100_000], |p| forms.iter().all(|(slope, constant)| is_square(slope * p[0] + constant)))
    });
}

#[test]
fn a_linear_unknown_is_eliminated() {
    rounds(4, 10, |random| {
        let ([a, b], [x, y, z]) = (nonzero(random, 2), nonzero(random, 4));
        let (sum, product) = (a * x + y + 2 * z, x * y * z + b * x);
        let problem = format!("{a}x + y + 2z = {sum}, xyz + {b}x = {product}");
        check(&problem, &[-30..=30, -30..=30, -30..=30], |p| {
            a * p[0] + p[1] + 2 * p[2] == sum && p[0] * p[1] * p[2] + b * p[0] == product
        })
    });
}

#[test]
fn an_unknown_with_a_coefficient_that_can_vanish_is_eliminated() {
    rounds(5, 20, |random| {
        let [x, y, z] = [(); 3].map(|()| random.i128(-3..4));
        let (first, second) = (x * y + z * z, x * z + y);
        check(&format!("xy + z^2 = {first}, xz + y = {second}"), &[-30..=30, -30..=30, -30..=30], |p| {
            p[0] * p[1] + p[2] * p[2] == first && p[0] * p[2] + p[1] == second
        })
    });
}

#[test]
fn as_many_equations_as_unknowns() {
    rounds(6, 20, |random| {
        let [a, b, x, y] = nonzero(random, 6);
        let values = |x: i128, y: i128| [x.pow(3) + a * x * y + y * y, x * x * y * y + b * y.pow(3) + x * x];
        let [first, second] = values(x, y);
        let problem = format!("x^3 + {a}xy + y^2 = {first} && x^2y^2 + {b}y^3 + x^2 = {second}");
        check(&problem, &[-50..=50, -50..=50], |p| values(p[0], p[1]) == [first, second])
    });
}

#[test]
fn classical_systems() {
    // Baker and Davenport; and the numbers that are triangular, square and pentagonal.
    assert_eq!(solutions("d + 1, 3d + 1 and 8d + 1 are squares"), [vec![0], vec![120]].into());
    assert_eq!(solutions("l(3l-1)/2 = m^2 = n(n+1)/2, l, m, n > 0"), [vec![1, 1, 1]].into());
    assert_eq!(solutions("x + y + z = 3, x^3 + y^3 + z^3 = 3").len(), 4);
}

#[test]
fn systems_that_may_have_infinitely_many_solutions_are_refused() {
    for problem in [
        "a(a+1)/2 = b(3b-1)/2 = c(2c-1)",
        "x^2 - 2y^2 = 1, z = x + y",
        "y^2 = x^3 + 17, z > 0",
        "y^2 = x^3 + 1, yz = 0",
        "x + y = 1, 2x + 2y = 2",
    ] {
        assert!(refusal(problem).contains("infinitely many"), "{problem}: {}", refusal(problem));
    }
    assert!(refusal("a+b+c+d+e+f+g+h = 1, i+j+k+l+m+n+p+q+r = 2").contains("limit of 16"));
}

#[test]
fn a_second_curve_is_refused_and_not_dropped() {
    assert!(refusal("y^2 = x^3 - 2, w^2 = z^3 + 17, w^2 - z^3 = x + 14").contains("second equation"));
}
