//! The proof as text and as LaTeX, and the plot, on every route.

use std::{process::Command, time::Duration};

use ellog::{Answer, Method, Options};

fn solve(equation: &str, adjust: impl FnOnce(&mut Options)) -> Answer {
    let mut options = Options::default();
    adjust(&mut options);
    ellog::solve(equation, &options).unwrap()
}

fn partial(equation: &str) -> Answer {
    ellog::unproved(equation, &Options::default(), "a_b & {c} \\input $x$ [@y] 100% \u{e001}").unwrap()
}

/// An answer of each kind, with words that its proof must hold.
fn samples() -> Vec<(Answer, Vec<&'static str>)> {
    let plain = |equation| solve(equation, |_| {});
    let from_json = serde_json::from_str(&serde_json::to_string(&plain("y^2 + y = x^3 - x")).unwrap()).unwrap();
    vec![
        (
            plain("y^2 + y = x^3 - x"),
            vec!["exactly 10 solutions", "2-descent", "Hermite", "David", "new bound", "No unproved"],
        ),
        (plain("y^2 = x^3 - x"), vec!["rank is 0", "T₃"]),
        (
            solve("y^2 = x^3 - 172x + 505", |o| o.primes = vec![3, 5, 7]),
            vec!["primes 3, 5 and 7", "Hajdu", "levels at primes"],
        ),
        (solve("y^2 = x^3 + 17", |o| o.method = Method::Thue), vec!["Thue equations", "(5234, 378661)"]),
        (solve("[1,0,1,-118,584]", |o| o.method = Method::Thue), vec!["Selmer group of E has order 2", "507525709"]),
        (solve("y^2 = x^3 + 17", |o| o.primes = vec![2]), vec!["von Känel", "M = 1728"]),
        (
            plain("6u^3 - 6u = v^3 - v"),
            vec!["Nagell", "|v| ≤ 100000", "is a root of", "for the solutions with |v| > 100000", "W ="],
        ),
        (plain("3x^3 + 4y^3 + 7xy = 10"), vec!["3-covering", "no solution"]),
        (plain("x_1^3 + 2β^3 = 4"), vec!["no zero modulo 8"]),
        (plain("total_n^2 = 97 - rows^4"), vec!["negative", "(3, 4)"]),
        (plain("y^2 = x^4 + x^3 + x^2 + x + 1"), vec!["Runge"]),
        (plain("y^2 = (x - 7)^2 (2x^4 - 1)"), vec!["square factor", "found directly"]),
        (plain("y^2 = 97 * 100000000003^4 - x^4"), vec!["no point with", "up to that height"]),
        (solve("binomial(n,3) = binomial(m,6)", |o| o.positive = true), vec!["reflection", "positive integers"]),
        (solve("y^2 = x^3 - 2x + 5", |o| o.timeout = Some(Duration::ZERO)), vec!["may have more", "time ran out"]),
        (partial("y^2 = x^3 + 7"), vec!["nothing is proved", "a_b & {c} \\input $x$ [@y] 100%"]),
        (from_json, vec!["does not hold its proof"]),
    ]
}

#[test]
fn the_explanation_names_each_step() {
    for (answer, expected) in samples() {
        let text = answer.explain().split_whitespace().collect::<Vec<_>>().join(" ");
        for words in expected {
            assert!(text.contains(words), "{words:?} is not in {text}");
        }
        assert_eq!(text.starts_with("Theorem"), answer.certificate().is_some(), "{text}");
    }
}

#[test]
fn solutions_are_written_as_the_right_combinations() {
    let point_of = |answer: &Answer, solution: &str| {
        let text = answer.explain();
        let row = text.lines().rfind(|line| line.trim_start().starts_with(solution)).unwrap();
        row.trim_start()[solution.len()..].trim().to_owned()
    };
    // P = (0, 0) generates, and 6P = (6, 14).
    let answer = solve("y^2 + y = x^3 - x", |_| {});
    assert_eq!(answer.generators, Some(vec![["0".into(), "0".into()]]));
    assert_eq!([point_of(&answer, "(6, 14)"), point_of(&answer, "(6, -15)")], ["6P₁", "−6P₁"]);
    // A birational map takes distinct solutions to distinct points, also those of the direct search.
    for equation in ["6u^3 - 6u = v^3 - v", "u^2v = 6v^2 + u + 4", "(y + x^2)^2 = x^3 + 17x + 1"] {
        let answer = solve(equation, |_| {});
        let mut points: Vec<String> =
            answer.solutions.iter().map(|[a, b]| point_of(&answer, &format!("({a}, {b})"))).collect();
        points.sort();
        assert!(points.len() > 1 && points.windows(2).all(|pair| pair[0] != pair[1]), "{equation}: {points:?}");
    }
}

/// The number that follows some words.
fn number_after(text: &str, words: &str) -> f64 {
    let rest = text.split_once(words).unwrap_or_else(|| panic!("no {words:?} in {text}")).1;
    let digits = rest.split(|next: char| !next.is_ascii_digit() && !"-.e".contains(next)).next().unwrap();
    digits.trim_end_matches('.').parse().unwrap()
}

/// The numbers of the table that has these last headings.
fn cells_after(text: &str, headings: &str) -> Vec<f64> {
    let cells = text.split_once(headings).unwrap().1.split([' ', ',']).filter(|cell| !cell.is_empty());
    cells.map_while(|cell| cell.parse().ok()).collect()
}

/// The proof by logarithms, on one line.
fn proof_of(equation: &str) -> String {
    solve(equation, |o| o.method = Method::Logarithms).explain().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_printed_numbers_give_davids_bound() {
    let text = proof_of("y^2 + y = x^3 - x");
    let number = |words| number_after(&text, words);
    let [k, degree, slope, _, ref sizes @ .., constant] = cells_after(&text, "log Vᵢ C")[..] else {
        panic!("{text}")
    };
    let exponent = 2.0 * k * k * 4f64.ln() + (2.0 * k * k + 9.0 * k + 12.3) * (k + 1.0).ln();
    let formula = 29.0 * 10f64.powf(6.0 * k + 5.0) * exponent.exp() * sizes.iter().product::<f64>();
    assert!(degree == 1.0 && (formula / constant - 1.0).abs() < 1e-3);
    let (bound, height) = (number("that we seek has ĥ(P) ≤ "), number("height h = "));
    let log = ((bound / number("at least λ = ")).sqrt() + 2.0).ln();
    let crossing = slope * constant * (log + 1.0) * (log.ln() + height + 1.0).powf(k + 1.0);
    assert!((1.0..1.03).contains(&(bound / crossing)), "{bound} {crossing}");
}

#[test]
fn the_printed_numbers_give_the_index_bound_and_each_shell() {
    let text = proof_of("y^2 = x^3 - 172x + 505");
    let number = |words| number_after(&text, words);
    let index = number("their product I = ") * (number("G = ") * number("γʳ ≤ ") / number("ĥ ≥ λ = ").powi(4)).sqrt();
    assert_eq!(index.ceil(), number("λʳ) ≤ "));
    for shell in cells_after(&text, "vectors listed").chunks_exact(4) {
        let next = (number("R ≈ ") + (shell[2].exp2() / number("ω ≈ ")).powi(2)).ln() + number("μ ≤ ");
        assert!(shell[2] > 500.0 || (next - shell[1]).abs() < 0.03, "{shell:?}: {next}");
    }
}

#[test]
fn latex_pairs_opposite_solutions_and_sets_long_lists_in_columns() {
    let latex = solve("y^2 = x^3 - 172x + 505", |o| o.primes = vec![3, 5, 7]).latex();
    assert_eq!(latex.matches("\\pm (").count(), 72);
    assert!(solve("v^2 = 2u^4 - 1", |_| {}).latex().contains("(13,\\allowbreak \\pm 239)"));
    let latex = solve("[0,0,1,-7,6]", |_| {}).latex();
    assert!(latex.contains("& point & $("), "{latex}");
}

#[test]
fn latex_is_escaped_and_compiles() {
    let has_pdflatex = Command::new("pdflatex").arg("--version").output().is_ok();
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    for (answer, _) in samples() {
        let latex = answer.latex();
        assert!(latex.is_ascii() && !latex.contains("\\input"), "{latex}");
        let bare = latex.replace("\\{", "").replace("\\}", "").replace("\\$", "");
        assert!(bare.matches('{').count() == bare.matches('}').count() && bare.matches('$').count() % 2 == 0);
        if has_pdflatex {
            std::fs::write(folder.join("view.tex"), &latex).unwrap();
            let run =
                Command::new("pdflatex").args(["-halt-on-error", "view.tex"]).current_dir(folder).output().unwrap();
            let log = String::from_utf8_lossy(&run.stdout);
            assert!(run.status.success() && !log.contains("undefined"), "{log}");
        }
    }
}

/// The numbers that follow each occurrence of `prefix`, up to a quote.
fn numbers_after(svg: &str, prefix: &str) -> Vec<f64> {
    let values = svg.split(prefix).skip(1).map(|rest| rest.split('"').next().unwrap());
    values.flat_map(|value| value.split(['M', 'L', ' ']).filter_map(|number| number.parse().ok())).collect()
}

#[test]
fn every_solution_is_drawn_on_the_curve() {
    let far = ["y^2 = (x - 10^15)^3 + 17", "y^2 = x^3 + 10^800 + 1", "xy(x + y) = 30"].map(partial);
    for answer in samples().into_iter().map(|(answer, _)| answer).chain(far) {
        let svg = answer.plot().unwrap();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{}", answer.equation);
        let [xs, ys, curve] =
            [" cx=\"", " cy=\"", "stroke-linejoin=\"round\" d=\""].map(|prefix| numbers_after(&svg, prefix));
        assert!(xs.len() == answer.solutions.len() && curve.len() > 100, "{}", answer.equation);
        for (x, y) in xs.into_iter().zip(ys) {
            let is_near = curve.chunks(2).any(|corner| (corner[0] - x).hypot(corner[1] - y) < 5.0);
            assert!(
                is_near && (84.0..736.0).contains(&x) && (68.0..524.0).contains(&y),
                "{}: {x}, {y}",
                answer.equation
            );
        }
    }
}
