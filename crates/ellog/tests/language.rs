//! Equations as people type them, and refusals that say what an equation is.

mod plane_curves;

use ellog::{Options, Status};
use plane_curves::{check, solutions};

#[test]
fn answers_are_in_the_unknowns_of_the_user() {
    check("sum(i^2, i=1..n) = t^2", "-1,0 0,0 1,±1 24,±70");
    check("x^3 = 0.5y^2 + 0.5y", "0,-1 0,0 1,-2 1,1");
    check("n³ − 2 = a²", "±5,3");
    assert!(solutions("sum((7+i)^2, i=0..n-1) = t^2").contains(&[23, 92]));
    assert!(solutions("{n \\choose 2} = {m \\choose 3}").contains(&[36, 120]));
    let answer = ellog::solve("total**2 == rows**3 - 2", &Options::default()).unwrap();
    assert_eq!((answer.variables, &*answer.understood), (["rows".into(), "total".into()], "total^2 = rows^3 - 2"));
}

#[test]
fn refusals_say_what_the_equation_is() {
    for (equation, words, is_singular) in [
        ("y^2 = x^3", "singular", true),
        ("x^3 + y^3 = 3xy", "singular", true),
        ("x^3 + 2y^3 = 3xy", "singular", true),
        ("y^2 = (x^2 - 2)^2 (x + 1)", "singular", true),
        ("x^3 = 2y^3", "singular", true),
        ("2x + 3y = 1", "line", true),
        ("x^2 - 61y^2 = 1", "conic", true),
        ("xy = x^3 + 12", "y is a rational function of x", true),
        ("(x - y)(x^2 + y - 3) = 0", "(x - y)(x^2 + y - 3)", true),
        ("(x - 1)y^2 = (x - 1)(x^3 - 2)", "(x - 1)", true),
        ("(y^2 - x^3 + 2)^2 = 0", "(x^3 - y^2 - 2)^2", true),
        ("x^3 + y^3 + 1 = 3xy", "reducible", true),
        ("y^2 = x^5 + 1", "genus 2", false),
        ("x^5 - 2y^5 = 1", "Thue", false),
        ("y^3 + y = x^4 + x + 1", "genus at most 3", false),
        ("x^3 + y^3 + z^3 = 3", "3 unknowns", false),
        ("y2 = x3 + 17", "write a power with ^", false),
        ("x^3 = 8", "one unknown", false),
        ("2^n = x^2 + 7", "exponent", false),
    ] {
        let error = ellog::solve(equation, &Options::default()).unwrap_err();
        assert!(error.to_string().contains(words), "{equation}: {error}");
        assert_eq!(error.is_singular(), is_singular, "{equation}");
    }
}

#[test]
fn primes_are_for_what_scales_to_a_weierstrass_model() {
    let mut options = Options::default();
    options.primes = vec![2, 5];
    // (129/100, 383/1000) lies on y² = x³ − 2.
    for (equation, [x, y]) in
        [("4y^2 = 8x^3 - 2", ["129/200", "383/2000"]), ("(y + x)^2 = x^3 - 2", ["129/100", "-907/1000"])]
    {
        let answer = ellog::solve(equation, &options).unwrap();
        assert!(answer.status == Status::Complete && answer.solutions.contains(&[x.into(), y.into()]), "{equation}");
    }
    assert!(ellog::solve("y^2 = 2x^4 - 1", &options).unwrap_err().to_string().contains("`primes`"));
}
