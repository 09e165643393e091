//! Dress never changes a problem, and every other character does. A refusal is always allowed, but must be rare.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::harness::{Folder, records};

/// Problems in the unknowns `X` and `Y`, with the numbers `A` and `B`.
const EQUATIONS: [&[&str]; 10] = [
    &["Y^2 = X^3 + A"],
    &["Y^2 = X^3 - A*X + B"],
    &["Y^2 + Y = X^3 - A*X"],
    &["Y^2 - A = X*(X + 1)*(X + B)"],
    &["A = X^2 + B*Y^2"],
    &["X*Y + A*X = B"],
    &["-X^2 + Y^2 = A"],
    &["X^2 + A = 2^Y"],
    &["X + Y = A", "X*Y = B"],
    &["X^2 + Y^2 = A", "-X + Y = B"],
];
const NAMES: [[&str; 2]; 5] = [["x", "y"], ["m", "n"], ["a", "b"], ["u", "v"], ["s", "t"]];

/// A condition as it is written plainly, and other spellings of it. The first of them is Mathematica's.
const CONDITIONS: [(&str, &[&str]); 9] = [
    ("X > 0", &["X>0", "X is positive", "X positive", "(X > 0)", r"X \gt 0"]),
    ("Y >= 0", &["Y >= 0", "Y ≥ 0", r"Y \ge 0", r"Y\geqslant 0", "Y is nonnegative", "Y non-negative"]),
    ("X != Y", &["X != Y", "X ≠ Y", r"X \ne Y", r"X\neq Y", "X, Y distinct", "X <> Y", "X ~= Y", r"X \not= Y"]),
    ("-2 < X, X <= 9", &["-2 < X <= 9", "−2 < X ≤ 9", r"-2 < X \leq 9"]),
    ("X > 1, Y > 1", &["X > 1 && Y > 1", "X, Y > 1", "X,Y>1", "X > 1 and Y > 1"]),
    ("X is odd", &["OddQ[X]", "X odd", "X is odd", r"X \text{ odd}"]),
    ("gcd(X, Y) = 1", &["GCD[X, Y] == 1", r"\gcd(X,Y)=1", "(X, Y) = 1", "X, Y coprime", "X and Y are coprime"]),
    ("X is an integer", &["Element[X, Integers]", "X ∈ ℤ", r"X \in \mathbb{Z}", "X in Z", "X integer"]),
    (
        "X > 0, X is an integer, Y > 0, Y is an integer",
        &["Element[{X, Y}, PositiveIntegers]", "X, Y ∈ ℤ⁺", r"X, Y \in \mathbb{Z}_{>0}", "X, Y are positive integers"],
    ),
];
const SEPARATORS: [&str; 14] =
    [", ", ",", "; ", " and ", " && ", " ∧ ", "\n", ",\n", "\r\n", "\t", "    ", r" \quad ", r", \qquad ", r" \\ "];
/// These part a condition from what stands before it. The last four may also be read as a product.
const LINKS: [&str; 9] =
    [" with ", ", where ", " for ", " such that ", r" \text{ with } ", r" \; ", " ~~ ", r" \, ", " "];
/// `@` is the problem.
const LABELS: [&str; 10] =
    ["E: @", "E_1 : @", "(2) @", "3. @", "(ii) @", "@ (2)", "@    (1.4)", r"@ \tag{3}", r"\label{eq:2} @", "@."];
const FRAMES: [&str; 9] = [
    "$@$",
    "$$ @ $$",
    r"\[@\]",
    r"\( @ \)",
    "\\begin{equation}\n@\n\\end{equation}",
    "Solve @",
    "Solve $@$.",
    "Find all solutions of @",
    "  @\n",
];

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn statement(text: &str) -> Option<String> {
    ellog::read(text).ok().map(|reading| reading.statement.to_string())
}

/// An equation in one of the usual notations.
fn respelled(random: &mut Rng, equation: &str) -> String {
    let notations: [&[(&str, &str)]; 7] = [
        &[],
        &[("*", "")],
        &[("*", ""), (" ", "")],
        &[("^", "**"), ("=", "==")],
        &[("^2", "²"), ("^3", "³"), ("-", "−"), ("*", "·")],
        &[("^2", "^{2}"), ("^3", "^{3}"), ("*", r" \cdot "), ("(", r"\left("), (")", r"\right)")],
        &[("*", " ")],
    ];
    pick(random, &notations).iter().fold(equation.into(), |text, (plain, other)| text.replace(plain, other))
}

struct Problem {
    names: [&'static str; 2],
    equations: Vec<String>,
    conditions: Vec<(&'static str, &'static [&'static str])>,
}

/// A text, and the plain one that it stands for.
struct Dressed {
    text: String,
    plain: String,
}

impl Problem {
    fn random(random: &mut Rng) -> Self {
        let [first, second] = [random.u32(3..30), random.u32(3..12)].map(|number| number.to_string());
        let shapes = pick(random, &EQUATIONS);
        let equations = shapes.iter().map(|shape| shape.replace('A', &first).replace('B', &second)).collect();
        let mut conditions = CONDITIONS.to_vec();
        random.shuffle(&mut conditions);
        conditions.truncate(pick(random, &[0, 1, 1, 2]));
        Self { names: pick(random, &NAMES), equations, conditions }
    }

    fn named(&self, text: &str) -> String {
        text.replace('X', self.names[0]).replace('Y', self.names[1])
    }

    fn dressed(&self, text: &str) -> Dressed {
        let conditions = self.conditions.iter().map(|&(plain, _)| plain);
        let clauses: Vec<_> = self.equations.iter().map(String::as_str).chain(conditions).collect();
        Dressed { text: self.named(text), plain: self.named(&clauses.join(", ")) }
    }

    fn clauses(&self, random: &mut Rng) -> Vec<String> {
        let mut clauses: Vec<_> = self.equations.iter().map(|equation| respelled(random, equation)).collect();
        clauses.extend(self.conditions.iter().map(|(_, spellings)| pick(random, spellings).to_string()));
        clauses
    }

    fn as_prose(&self, random: &mut Rng) -> Dressed {
        let mut text = String::new();
        for (index, clause) in self.clauses(random).iter().enumerate() {
            if index >= self.equations.len() && random.bool() {
                text += pick(random, &LINKS);
            } else if index > 0 {
                text += pick(random, &SEPARATORS);
            }
            text += clause;
        }
        for wrappers in [&LABELS[..], &FRAMES[..]] {
            if random.u8(..3) == 0 {
                text = pick(random, wrappers).replace('@', &text);
            }
        }
        self.dressed(&text)
    }

    fn as_block(&self, random: &mut Rng) -> Dressed {
        let clauses = self.clauses(random);
        let aligned: Vec<_> = clauses.iter().map(|clause| clause.replacen(" = ", " &= ", 1)).collect();
        self.dressed(&match random.u8(..5) {
            0 => format!(r"\begin{{cases}} {} \end{{cases}}", clauses.join(r" \\ ")),
            1 => format!("\\begin{{align*}}\n{}\n\\end{{align*}}", aligned.join(" \\\\\n")),
            2 => format!(r"\left\{{\begin{{array}}{{l}} {} \end{{array}}\right.", clauses.join(r", \\ ")),
            3 => format!("${}$", clauses.join(pick(random, &["$, $", "$ and $", "$ $", "$\n$"]))),
            _ => format!("{{{}}}", clauses.join(", ")),
        })
    }

    fn as_call(&self, random: &mut Rng) -> Dressed {
        let mut clauses: Vec<_> = self.equations.iter().map(|equation| equation.replace('=', "==")).collect();
        let listed = clauses.join(", ");
        let python: Vec<_> =
            self.equations.iter().map(|each| format!("Eq({})", each.replace(" =", ",").replace('^', "**"))).collect();
        clauses.extend(self.conditions.iter().map(|(_, spellings)| spellings[0].to_string()));
        let systems = if self.conditions.is_empty() { 6 } else { 2 };
        let system = random.u8(..systems);
        let mut dressed = self.dressed(&match system {
            0 => format!("Solve[{}, {{X, Y}}, Integers]", clauses.join(" && ")),
            1 => format!("Reduce[{{{}}}, {{X, Y}}, Integers]", clauses.join(", ").replace('*', " ")),
            2 => format!("isolve({{{}}});", self.equations.join(", ")),
            3 => format!("var('X Y')\nsolve([{listed}], X, Y)"),
            4 => format!("X, Y = symbols('X Y')\nsolve([{}], [X, Y])", python.join(", ")),
            _ => format!("solve([{listed}], X, Y)"),
        });
        // These calls ask for all integers, where an exponent alone ranges over 0, 1, 2, …
        if system <= 2 && listed.contains("^Y") {
            dressed.plain += &self.named(", Y is an integer");
        }
        dressed
    }
}

/// A curve by its coefficients, as each system takes it.
fn curve_call(random: &mut Rng) -> Dressed {
    let calls = [
        ("EllipticCurve(@).integral_points()", ""),
        ("sage: E = EllipticCurve(QQ, @)\nsage: E.integral_points()", ""),
        ("E := EllipticCurve(@);\nIntegralPoints(E);", ""),
        ("ellinit(@)", ""),
        ("elliptic_curve(QQ, @)", ""),
        ("EllipticCurve(@).S_integral_points([3, 5])", ", S = {3, 5}"),
        ("len(EllipticCurve(@).S_integral_points([3]))", ", S = {3}"),
        ("SIntegralPoints(EllipticCurve(@), [5, 7]);", ", S = {5, 7}"),
    ];
    let (call, primes) = pick(random, &calls);
    let (linear, constant) = (random.u32(3..20), random.u32(3..40));
    let list = format!("[{}-{linear}, {constant}]", pick(random, &["", "0, 0, 0, "]));
    Dressed { text: call.replace('@', &list), plain: format!("y^2 = x^3 - {linear}*x + {constant}{primes}") }
}

fn random_text(random: &mut Rng) -> Dressed {
    let problem = Problem::random(random);
    match random.u8(..10) {
        0 => curve_call(random),
        1 | 2 => problem.as_call(random),
        3 | 4 => problem.as_block(random),
        _ => problem.as_prose(random),
    }
}

/// Holds each text to its plain one. `None` is a refusal.
#[track_caller]
fn assert_none_is_misread(texts: &[Dressed], readings: &[Option<String>]) {
    assert_eq!(readings.len(), texts.len());
    let mut misread = Vec::new();
    for (Dressed { text, plain }, reading) in texts.iter().zip(readings) {
        let wanted = statement(plain).unwrap_or_else(|| panic!("{plain:?} is refused"));
        if reading.as_ref().is_some_and(|reading| *reading != wanted) {
            misread.push(format!("{text:?} is read as {reading:?}, not as {wanted:?}"));
        }
    }
    assert!(misread.is_empty(), "{} are misread:\n{}", misread.len(), misread.join("\n"));
    let read = readings.iter().flatten().count();
    assert!(3 * read > 2 * texts.len(), "only {read} of {} are read", texts.len());
}

#[test]
fn dress_does_not_change_a_statement() {
    let random = &mut Rng::with_seed(1);
    let texts: Vec<_> = (0..10_000).map(|_| random_text(random)).collect();
    let readings: Vec<_> = texts.iter().map(|dressed| statement(&dressed.text)).collect();
    assert_none_is_misread(&texts, &readings);
}

/// The statement that a line of results is about. `understood` leaves the primes to their own field.
fn answered(record: &Value) -> Option<String> {
    if record["status"] == "error" {
        return None;
    }
    let mut text = record["understood"].as_str().unwrap().to_string();
    let primes: Vec<_> = record["primes"].as_array().unwrap().iter().map(Value::to_string).collect();
    if !primes.is_empty() {
        text += &format!(", S = {{{}}}", primes.join(", "));
    }
    Some(statement(&text).unwrap_or_else(|| panic!("{text:?} cannot be read again")))
}

#[test]
fn a_file_does_not_change_a_statement() {
    let random = &mut Rng::with_seed(2);
    for layout in ["lines", "csv", "json"] {
        let fits = |dressed: &Dressed| layout != "lines" || !dressed.text.contains('\n');
        let texts: Vec<_> = std::iter::repeat_with(|| random_text(random)).filter(fits).take(200).collect();
        // A plain first row, since the lines above the first equation may be titles.
        let mut file = String::from(if layout == "csv" { "equation\n" } else { "" });
        for text in ["x^2 + y^2 = 1"].into_iter().chain(texts.iter().map(|dressed| dressed.text.as_str())) {
            file += &match layout {
                "lines" => format!("{text}\n"),
                "csv" => format!("\"{text}\"\n"),
                _ => format!("{}\n", json!({ "equation": text })),
            };
        }
        let folder = Folder::new();
        folder.write("list", file);
        let results = records(&folder.run(&["batch", "list", "--timeout", "0.002"]).out);
        let readings: Vec<_> = results.iter().skip(1).map(answered).collect();
        assert_none_is_misread(&texts, &readings);
    }
}

/// Whether `before`, `character`, `after` is the same mathematics without that character.
fn is_decoration(before: &str, character: char, after: &str, is_tex: bool) -> bool {
    const PUNCTUATION: &str = ".,;:?";
    let is_digit = |c: char| c.is_ascii_digit();
    let (left, right) = (before.trim_end().chars().next_back(), after.trim_start().chars().next());
    let parts_number = before.ends_with(is_digit) && after.starts_with(is_digit);
    let follows_word = |words: &[&str]| words.iter().any(|word| before.trim_end().ends_with(word));
    let follows_operator = follows_word(&["and", r"\gt", r"\ge", r"\geqslant", r"\leq", r"\ne", r"\neq", r"\cdot"]);
    let ends_factor = !follows_operator && left.is_some_and(|c| c.is_alphanumeric() || ")]}".contains(c));
    let is_in_set = before.contains('∈') || before.contains(r"\in");
    let starts_factor = right.is_some_and(|c| c.is_alphanumeric() || "([{".contains(c));
    let is_in_number = before.ends_with(|c: char| c.is_alphanumeric() || c == '.');
    let rest_of_line = after.lines().next().unwrap_or_default().trim_start();
    match character {
        // Space, and the marks that TeX prints as space or not at all.
        ' ' | '\n' | '$' | '&' => !parts_number,
        '~' => is_tex && !parts_number && !after.starts_with('='),
        '\\' => after.is_empty() || after.starts_with([' ', '\n', ',', ';', '{', '}']),
        // Braces around words or the name of a set group no formula, and a pair lies in the set's square.
        '{' | '}' => is_in_set || before.contains(r"\text"),
        '²' => is_in_set && before.contains(','),
        // The sign of a product that may be left unwritten.
        '*' | '·' => ends_factor && starts_factor && !parts_number,
        // A plus that is a sign, or stands before one.
        '+' => !ends_factor || right.is_some_and(|c| "+-−".contains(c)),
        // One of a doubled sign of equality.
        '=' => left == Some('=') || right == Some('='),
        // An assignment may be written `:=`, as Magma does.
        ':' if after.starts_with('=') && before.ends_with("E ") => true,
        // A zero in front of a number.
        '0' if !is_in_number => after.starts_with(is_digit) || right == Some('-'),
        // A decimal point in front of digits changes them.
        '.' if after.starts_with(is_digit) => false,
        // Punctuation that ends a clause, a list or a line, or that follows such an end.
        _ if PUNCTUATION.contains(character) => {
            let is_last = rest_of_line.chars().next().is_none_or(|c| PUNCTUATION.contains(c) || ")]}".contains(c));
            let touches_and = follows_word(&["and"]) || rest_of_line.starts_with("and ");
            is_last || touches_and || left.is_none_or(|c| PUNCTUATION.contains(c))
        }
        // A comment that hides no number, or Magma's count of what a call returns.
        '#' => left.is_none() || follows_word(&["len("]) || !rest_of_line.contains(is_digit),
        _ => false,
    }
}

/// Whether the character belongs to a zero, which stays zero with a sign, a point, a power or one more zero.
fn keeps_zero(before: &str, character: char, after: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let follows_zero = before.strip_suffix('0').is_some_and(|rest| !rest.ends_with(is_digit));
    let precedes_zero = after.trim_start().strip_prefix('0').is_some_and(|rest| !rest.starts_with(is_digit));
    (follows_zero && "0²".contains(character)) || (precedes_zero && "-−.".contains(character))
}

/// Every text that differs from this one by one character that is no decoration.
fn neighbours(text: &str, is_tex: bool) -> BTreeSet<String> {
    const INSERTED: &str = "012xyke+-−*/^=<>!~|&%#@'\"_.,;:?()[]{}\\$²±√ \n";
    let counts = |before: &str, character: char, after: &str| {
        // A word may have several spellings, such as `\le` and `\leq`, and those are dress.
        let is_letter = |c: char| c.is_ascii_alphabetic() || "\\_".contains(c);
        let letters_before = before.chars().rev().take_while(|&c| is_letter(c)).count();
        let letters_after = after.chars().take_while(|&c| is_letter(c)).count();
        let is_in_word = letters_before + letters_after + usize::from(character.is_ascii_uppercase()) > 1
            && (character.is_ascii_alphabetic() || character == '\\' || letters_before.min(letters_after) > 0);
        !is_in_word && !is_decoration(before, character, after, is_tex) && !keeps_zero(before, character, after)
    };
    let mut neighbours = BTreeSet::new();
    for place in (0..=text.len()).filter(|&place| text.is_char_boundary(place)) {
        let (before, after) = text.split_at(place);
        for character in INSERTED.chars().filter(|&character| counts(before, character, after)) {
            neighbours.insert(format!("{before}{character}{after}"));
        }
        let mut rest = after.chars();
        if rest.next().is_some_and(|character| counts(before, character, rest.as_str())) {
            neighbours.insert(format!("{before}{}", rest.as_str()));
        }
    }
    neighbours
}

#[test]
fn every_other_character_counts() {
    let random = &mut Rng::with_seed(3);
    let (mut ignored, mut changed) = (Vec::new(), 0);
    for _ in 0..100 {
        // Labels, frames and separators are decoration as a whole, so the change is within a clause or a call.
        let problem = Problem::random(random);
        let clauses = match random.u8(..6) {
            0 => vec![curve_call(random).text],
            1 => vec![problem.as_call(random).text],
            _ => problem.clauses(random).iter().map(|clause| problem.named(clause)).collect(),
        };
        let text = clauses.join(", ");
        let Some(original) = statement(&text) else { continue };
        for (index, clause) in clauses.iter().enumerate() {
            for neighbour in neighbours(clause, text.contains('\\')) {
                let other = [&clauses[..index], &[neighbour], &clauses[index + 1..]].concat().join(", ");
                match statement(&other) {
                    Some(reading) if reading == original => ignored.push(format!("{other:?} is read as {text:?}")),
                    Some(_) => changed += 1,
                    None => {}
                }
            }
        }
    }
    assert!(ignored.is_empty(), "{} changes are ignored:\n{}", ignored.len(), ignored.join("\n"));
    assert!(changed > 3000, "only {changed} changed texts are read");
}
