use std::ops::RangeInclusive;

use crate::{check, nonzero, refusal, rounds, solutions};

const BOX: [RangeInclusive<i128>; 2] = [-150..=150, -150..=150];

/// Checks `formula` = its value at a random point.
fn planted(random: &mut fastrand::Rng, formula: &str, value: impl Fn(i128, i128) -> i128) -> bool {
    let [x, y] = nonzero(random, 6);
    check(&format!("{formula} = {}", value(x, y)), &BOX, |p| value(p[0], p[1]) == value(x, y))
}

#[test]
fn ellipses() {
    rounds(1, 40, |random| {
        let ([b, d, e], a, c) = (nonzero(random, 3), random.i128(2..5), random.i128(2..5));
        planted(random, &format!("{a}x^2 + {b}xy + {c}y^2 + {d}x + {e}y"), |x, y| {
            a * x * x + b * x * y + c * y * y + d * x + e * y
        })
    });
    // 4(e + 1) for 5ᵉ, by Jacobi's count.
    assert_eq!(solutions("x^2 + y^2 = 5^40").len(), 164);
}

#[test]
fn hyperbolas_with_rational_asymptotes() {
    rounds(2, 40, |random| {
        let [a, b, c, d, e] = nonzero(random, 5);
        planted(random, &format!("({a}x + {b}y)({c}x + {d}y) + {e}x"), |x, y| (a * x + b * y) * (c * x + d * y) + e * x)
    });
}

#[test]
fn curves_of_degree_one_in_an_unknown() {
    rounds(3, 40, |random| {
        let [a, b, c, d] = nonzero(random, 5);
        planted(random, &format!("y({a}x^2 + {b}x + {c}) + {d}x^3"), |x, y| y * (a * x * x + b * x + c) + d * x.pow(3))
    });
}

#[test]
fn singular_cubics() {
    rounds(4, 60, |random| {
        // The singular point is (s/k, t/k). The factor of the cubic part puts a second point on the curve.
        let ([a, b, c, d, e, f, g], [s, t, x, y], k) = (nonzero(random, 3), nonzero(random, 3), random.i128(1..3));
        let a = if random.bool() { a } else { 0 };
        let forms = |x: i128, y: i128| {
            let (u, v) = (k * x - s, k * y - t);
            [a * u.pow(3) + b * u * u * v + c * u * v * v + d * v.pow(3), e * u * u + f * u * v + g * v * v]
        };
        let [cubic, quadratic] = forms(x, y);
        let common = crate::gcd(cubic, quadratic).max(1);
        let [cubic, quadratic] = [cubic / common, quadratic / common];
        let (u, v) = (format!("({k}x - {s})"), format!("({k}y - {t})"));
        let problem = format!(
            "{quadratic}({a}{u}^3 + {b}{u}^2{v} + {c}{u}{v}^2 + {d}{v}^3) = {cubic}({e}{u}^2 + {f}{u}{v} + {g}{v}^2)"
        );
        cubic * quadratic != 0
            && check(&problem, &BOX, |p| quadratic * forms(p[0], p[1])[0] == cubic * forms(p[0], p[1])[1])
    });
}

#[test]
fn singular_quartics() {
    rounds(5, 40, |random| {
        let ([r, b, x, y], a) = (nonzero(random, 6), [-3, -1, 1, 4][random.usize(..4)]);
        let c = y * y - a * x * x - b * x;
        check(&format!("y^2 = (x - {r})^2({a}x^2 + {b}x + {c})"), &[-60..=60, -4000..=4000], |p| {
            p[1] * p[1] == (p[0] - r).pow(2) * (a * p[0] * p[0] + b * p[0] + c)
        })
    });
}

#[test]
fn a_parabola_with_a_pole() {
    rounds(6, 30, |random| {
        let [a, b, c] = nonzero(random, 4);
        planted(random, &format!("((x + {a})y + {b})^2 + {c}x"), |x, y| ((x + a) * y + b).pow(2) + c * x)
    });
}

#[test]
fn products() {
    rounds(7, 8, |random| {
        let [x, y, u, v] = nonzero(random, 4);
        let (k, n) = (y * y - x.pow(3), u * u + 2 * v * v);
        check(&format!("(y^2 - x^3 - {k})^2(x^2 + 2y^2 - {n})(2x - 1) = 0"), &BOX, |p| {
            p[1] * p[1] - p[0].pow(3) == k || p[0] * p[0] + 2 * p[1] * p[1] == n
        })
    });
    assert_eq!(solutions("x^3 + y^3 = (x + y)^2, x > 0, y > 0"), [vec![1, 2], vec![2, 1], vec![2, 2]].into());
    assert_eq!(solutions("(x - y)(y^2 - x^3 + 2) = 0, x != y"), [vec![3, -5], vec![3, 5]].into());
}

#[test]
fn substitutions_are_undone() {
    rounds(8, 8, |random| {
        let ([a, b], [x, y]) = (nonzero(random, 2), nonzero(random, 2));
        let value = |x: i128, y: i128| (x * x + a * y).pow(3) + b * y;
        check(&format!("(x^2 + {a}y)^3 + {b}y = {}", value(x, y)), &[-40..=40, -1600..=1600], |p| {
            value(p[0], p[1]) == value(x, y)
        })
    });
}

#[test]
fn denominators_and_roots() {
    rounds(9, 20, |random| {
        let [a, b, x, y] = nonzero(random, 4);
        let c = y * y * (x + a) - x * x - b * x;
        x + a != 0
            && check(&format!("(x^2 + {b}x + {c})/(x + {a}) = y^2"), &BOX, |p| {
                p[0] + a != 0 && p[0] * p[0] + b * p[0] + c == p[1] * p[1] * (p[0] + a)
            })
    });
    rounds(10, 10, |random| {
        let [a, x, root] = nonzero(random, 4);
        let k = root * root - x.pow(3);
        check(&format!("y + {a}x = -sqrt(x^3 + {k})"), &BOX, |p| {
            p[1] + a * p[0] <= 0 && (p[1] + a * p[0]).pow(2) == p[0].pow(3) + k
        })
    });
    // The roots need not be rational: √8 + √2 = √18.
    assert_eq!(solutions("sqrt(x) + sqrt(y) = sqrt(18), x + y = 10"), [vec![2, 8], vec![8, 2]].into());
    assert_eq!(solutions("1/x + 1/y = 1/6").len(), 17);
}

#[test]
fn curves_that_may_have_infinitely_many_points_are_refused() {
    for equation in [
        "y^2 = x^3",
        "y^2 = x^3 + x^2",
        "x^2 - 61y^2 = 1",
        "y = x^2",
        "(x - y)(x^2 + y^2 - 5) = 0",
        "y^2 = x^2(2x^2 + 1)",
    ] {
        assert_eq!(refusal(equation), ellog::solve(equation, &Default::default()).unwrap_err().to_string());
    }
    assert!(solutions("x^2 - 3y^2 = 2").is_empty());
}

#[test]
fn a_conic_may_owe_its_points_to_one_divisor() {
    // This prime is inert, and the circle is too large for a search.
    assert_eq!(solutions("x^2 + y^2 = 1000003^2").len(), 4);
    assert_eq!(solutions("x^2 + x = y^2"), [vec![-1, 0], vec![0, 0]].into());
}

#[test]
fn roots_and_sizes_are_refused_where_they_cannot_be_cleared() {
    assert!(refusal("abs(sqrt(x)) = y, x + y = 6").contains("inside an absolute value"));
    assert!(refusal("sqrt(sqrt(x)) = y, x + y = 2").contains("inside another"));
    assert!(refusal("y^2 = x^3 + 17, |1/x| < 5").contains("dividing by an unknown"));
}

#[test]
fn a_fold_may_have_an_invariant_that_is_odd_only_where_the_other_unknown_is_even() {
    assert!(check("(x^2 + xy)^2 = y^3 + 1", &BOX, |p| (p[0] * p[0] + p[0] * p[1]).pow(2) == p[1].pow(3) + 1));
}
