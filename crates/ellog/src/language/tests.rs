use rug::{Integer, Rational, ops::Pow};

use super::{expression::Node, read_equation as read, *};
use crate::algebra::Polynomial;

fn same(first: &str, second: &str) {
    let [a, b] = [first, second].map(|text| read(text).unwrap_or_else(|error| panic!("{text}: {error}")));
    assert!(a.polynomial == b.polynomial || a.polynomial == -b.polynomial, "{first} was read as {a}");
}

#[test]
fn spellings_agree() {
    for spelling in [
        "y**2 == x**3 - 2*x + 17",
        "y² = x³ − 2·x + 17",
        "y^2 - x^3 + 2x - 17",
        "[-2, 17]",
        "(0, 0, 0, -4/2, 2^4 + 1)",
        "$y^{2} = x^{3} - 2\\, x + 17$.",
        "\\[ \\frac{y^2}{2} = \\frac12 x^3 - x + {17 \\over 2}, \\]",
        "0.5y^2 = .5x^3 - x + 8.50",
        "Elliptic Curve defined by y^2 = x^3 - 2*x + 17 over Rational Field",
        "yy = (x - 1)(x)(x + 1) + -x + 17",
        "x_2^2 = x_1^3 - 2x_1 + 17",
        "x₂^2 = x_{1}^3 - 2 × x_1 + 17",
        "\\beta^2 = \\alpha^3 - 2\\alpha + 17",
        "total^2 = rows^3 - 2rows + 17",
        "y^2 = 3! \\binom x3 + 6{x \\choose 2} - x + 17",
        "E_1: y^2 = 6C(x, 3) + 6C(x, 2) - x + 17",
        "y^2 = C(C^2 - 2) + 17",
        "y^2 = sum(3i^2 - 3i - 1, i=1..x) + 17",
        "y^2 = \\sum_{i=1}^{x} \\left(3i^2 - 3i - 1\\right) + 17",
        "y^2 = Sum(3i^2 - 3i - 1, (i, 1, x)) + 17",
        "y^2 = sum(sum(6j, j=0..i-1) - 1, i, 1, x) + 17",
        "y^2 = x^3 - 2x + sum((-1)^i, i=0..100) + sum(i, i=-10^9..10^9) + 2^2^2",
    ] {
        same(spelling, "y^2 = x^3 - 2x + 17");
    }
    same("1/2x = -y^2", "x + 2y^2");
    same("2^-1 x = y", "x = 2y");
}

#[test]
fn the_equation_is_repeated_as_understood() {
    for (typed, understood) in [
        ("[1,0,-1,-118,584]", "y^2 + xy - y = x^3 - 118x + 584"),
        ("\\mu^2 = u^3", "μ^2 = u^3"),
        ("x_{1a}^2 = x_{12}^3", "x_{1a}^2 = x_12^3"),
        ("y**2==x**3+1/2*x", "y^2 = x^3 + (1/2)x"),
        ("r*(r+1)*(r+2)/6 - t²", "r(r + 1)(r + 2)/6 - t^2 = 0"),
        ("{n \\choose 2} = \\sum_{i=0}^m 3 \\cdot 2 i^2", "binomial(n, 2) = sum(3*2i^2, i=0..m)"),
    ] {
        assert_eq!(read(typed).unwrap().to_string(), understood);
    }
}

#[test]
fn faults_have_a_place_and_a_reason() {
    for (text, place, reason) in [
        ("y^2 = (x^3 + 17", "(", "never closed"),
        ("y^2 = x^3) + 17", ")", "closes no"),
        ("2^n = x^2 + 7", "n", "exponent"),
        ("y^2 = (x+1)^1000000000", "(x+1)^1000000000", "degree"),
        ("y^2 = x^3 + 9^9^9", "9^9^9", "digits"),
        ("y^2 = x^3 + 1/(2-2)", "(2-2)", "zero"),
        ("y² = x³ + 1/x", "x", "multiply"),
        ("y = x^(1/2)", "(1/2)", "integer"),
        ("y = sqrt(x^3 + 1)", "sqrt(x^3 + 1)", "not a polynomial"),
        ("y = log(x^3 + 1)", "log", "not a polynomial"),
        ("y^2 = x^3 + 1 000", "000", "operator"),
        ("y^2 = x^3 + 1,000", ",", "separators"),
        ("y^2 = sum(i, i=1..x/2)", "x/2", "integer"),
        ("[1,2,3]", "[1,2,3]", "five"),
        ("[17]", "[17]", "five"),
    ] {
        let error = read(text).unwrap_err();
        assert_eq!(&text[error.span().unwrap()], place, "{text}");
        assert!(error.to_string().contains(reason), "{text}: {error}");
    }
    for (text, reason) in [
        ("xy^2 = z^3 + 1", "3 unknowns"),
        ("xyz = x^3 + 1", "3 unknowns"),
        ("x + y = y", "cancels"),
        ("", "empty"),
        ("y^2 <= x^3", "inequalities"),
    ] {
        assert!(read(text).unwrap_err().to_string().contains(reason), "{text}");
    }
}

#[test]
fn limits_hold() {
    let deep =
        ["(", "2^", "\\frac ", "\\sum_{i=1}^2", "sum(", "binomial("].map(|opening| opening.repeat(5000) + "x = y");
    let large = ["x+".repeat(60_000) + "y", "9".repeat(10_001) + "x = y"];
    let slow = ["x = y + sum(sum((-1)^(i+j), i=0..10^6), j=0..10^6)", "x = y + binomial(1/2, 10^30)", "x = y + 10000!"];
    for text in deep.into_iter().chain(large).chain(slow.map(String::from)) {
        assert!(read(&text).unwrap_err().to_string().contains("limit"), "{text:.40}");
    }
}

fn random_expression(random: &mut fastrand::Rng, names: &[&str], depth: u32) -> Expression {
    let number = |value: u32| Expression::from(Node::Number(value.into()));
    let choice = random.u32(..if depth == 0 { 3 } else { 10 });
    let mut inner = || random_expression(random, names, depth - 1);
    Expression::from(match choice {
        0 => Node::Number((random.u32(..20), random.u32(1..3)).into()),
        1 | 2 => Node::Name(names[random.usize(..names.len())].to_owned()),
        3 | 4 => Node::Terms([inner(), inner(), inner()].map(|term| (random.bool(), term)).to_vec()),
        5 => Node::Factors(vec![(false, inner()), (false, inner())]),
        6 => Node::Factors(vec![(false, inner()), (true, number(3)), (false, inner())]),
        7 => Node::Power(Box::new([inner(), number(2)])),
        8 => Node::Binomial(Box::new([inner(), number(2)])),
        _ => {
            let term = random_expression(random, &[names, &["j"]].concat(), depth - 1);
            Node::Sum("j".into(), Box::new([term, number(1), Node::Name(names[0].into()).into()]))
        }
    })
}

/// The value of a tree, with no polynomials.
fn value(expression: &Expression, bindings: &[(&str, Rational)]) -> Rational {
    let of = |part: &Expression| value(part, bindings);
    match &expression.node {
        Node::Number(number) => number.clone(),
        Node::Name(name) => bindings.iter().rfind(|(bound, _)| bound == name).unwrap().1.clone(),
        Node::Terms(terms) => terms.iter().map(|(negative, term)| if *negative { -of(term) } else { of(term) }).sum(),
        Node::Factors(factors) => {
            factors.iter().map(|(divides, f)| if *divides { of(f).recip() } else { of(f) }).product()
        }
        Node::Power(parts) => of(&parts[0]).pow(of(&parts[1]).numer().to_u32().unwrap()),
        Node::Factorial(inner) => Integer::from(Integer::factorial(of(inner).numer().to_u32().unwrap())).into(),
        Node::Binomial(parts) => {
            (0..).take_while(|&k| k < of(&parts[1])).map(|k: u32| (of(&parts[0]) - k) / (k + 1)).product()
        }
        Node::EitherSign(..) | Node::Root(_) | Node::Absolute(_) | Node::Term(..) => {
            unreachable!("no polynomial has these")
        }
        Node::Sum(index, parts) => {
            let [first, last] = [1, 2].map(|limit| of(&parts[limit]).numer().to_i32().unwrap());
            (first..=last).map(|i| value(&parts[0], &[bindings, &[(index, i.into())]].concat())).sum()
        }
    }
}

#[test]
fn printing_then_reading_keeps_the_value() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut checked = 0;
    for round in 0..1500 {
        let names = [["x", "y"], ["X", "x_1"], ["a1", "a2"], ["alpha", "n"], ["m", "β"]][round % 5];
        let sides = [(); 2].map(|()| random_expression(&mut random, &names, 3));
        let variables = names.map(String::from);
        if Expression::unknowns(&sides).len() < 2 {
            continue;
        }
        let mut expander = Expander::new(&variables);
        let difference: Polynomial = expander.expand(&sides[0]).unwrap() - expander.expand(&sides[1]).unwrap();
        let point = [random.i32(0..5), random.i32(-9..9)].map(Rational::from);
        let [left, right] = sides.each_ref().map(|side| value(side, &[0, 1].map(|i| (names[i], point[i].clone()))));
        let original = Statement { clauses: vec![Clause::Compare(Comparison::Equal, sides)], primes: Vec::new() };
        assert_eq!(difference.evaluate(&point), left - right, "{}", original.understood());
        let canonical = read_canonical(&original.canonical()).unwrap();
        let mut readings = vec![(original.canonical(), Equation::new(canonical.only_equation().unwrap().clone()))];
        let latex = (round % 5 < 3).then(|| original.print(Notation::Latex));
        readings.extend([original.understood()].into_iter().chain(latex).map(|text| (text.clone(), read(&text))));
        for (text, reading) in readings {
            match reading {
                Ok(again) => assert_eq!(again.polynomial, difference.clone().primitive(), "{text}"),
                Err(error) => assert!(error.is_singular(), "{text}: {error}"),
            }
            checked += 1;
        }
    }
    assert!(checked > 1500);
}

#[test]
fn parameters_are_substituted() {
    for (template, value, member) in [
        ("y^2 = x^3 + k", "-2", "y^2 = x^3 - 2"),
        ("y^2 = x^3 - k x", "-2", "y^2 = x^3 + 2 x"),
        ("[0,k]", "-2", "[0,-2]"),
        ("y^2 = x^3 + 2kx + xk - k^2", "5", "y^2 = x^3 + 2*5x + x*5 - 5^2"),
        ("-k y^2 = x^3 + 2kx - k²", "-5", "-(-5) y^2 = x^3 + 2(-5)x - (-5)²"),
        ("sum((k+i)^2, i=0..n-1) = t^2", "-7", "sum((-7+i)^2, i=0..n-1) = t^2"),
        ("\\frac k2 y^2 = x^3 + \\frac{1}k", "12", "\\frac {12}2 y^2 = x^3 + \\frac{1}(12)"),
        ("y^2 = k_1^3 + k", "3", "y^2 = k_1^3 + 3"),
    ] {
        assert_eq!(substitute(template, &[("k", value)]).unwrap(), member);
        read(member).unwrap();
    }
    assert_eq!(substitute("y^2 = x^3 + ab - b", &[("a", "-1"), ("b", "-2")]).unwrap(), "y^2 = x^3 - 1(-2) + 2");
    for (template, value) in [("y^2 = x^3 + 1", "1"), ("y^2 = x^3 + k", "x"), ("y^2 = sum(k, k=1..x)", "1")] {
        assert!(substitute(template, &[("k", value)]).is_err());
    }
}

#[test]
fn small_solutions_are_found_along_either_unknown() {
    let solutions = read("y^2 = x^3 + 17").unwrap().small_solutions(100);
    assert_eq!(solutions.len(), 14);
    assert!(solutions.contains(&[52, -375].map(Rational::from)));
}
