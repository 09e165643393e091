//! What each function of another system asks for.

use super::{
    Pasted,
    code::{self, Call},
    not_understood,
};
use crate::{
    Error,
    algebra::Polynomial,
    language::{label::Label, polynomial_to_text, read_polynomial},
    parse_primes,
};

const CURVES: [&str; 2] = ["ellipticcurve", "ellinit"];
const QUESTIONS: [&str; 17] = [
    "integralpoints",
    "sintegralpoints",
    "integralquarticpoints",
    "sintegralquarticpoints",
    "sintegralljunggrenpoints",
    "sintegraldesbovespoints",
    "thue",
    "solve",
    "reduce",
    "findinstance",
    "solvevalues",
    "isolve",
    "diophantine",
    "solvediophantine",
    "ellratpoints",
    "hyperellratpoints",
    "rationalpoints",
];
const RATIONALS: [&str; 8] = ["QQ", "ZZ", "Q", "Rationals()", "RationalField()", "Integers()", "IntegerRing()", "1"];

pub(super) fn is_curve(function: &str) -> bool {
    CURVES.contains(&function)
}

pub(super) fn poses_problem(function: &str) -> bool {
    is_curve(function) || QUESTIONS.contains(&function)
}

pub(super) fn require_rationals(field: &str) -> Result<(), Error> {
    match RATIONALS.contains(&field) {
        true => Ok(()),
        false => Err(Error::new(format!("ellog works over the rationals, not over {field:.40}"))),
    }
}

/// The problem of a call whose function `poses_problem`.
pub(super) fn problem(call: &Call) -> Result<Pasted, Error> {
    // These options steer the other system's search, and leave the problem as it is.
    let steers = |argument: &&str| {
        let options = ["both_signs", "mw_base", "verbose", "proof", "solution_dict", "dict", "permute", "syms"];
        code::assignment(argument).is_some_and(|(name, _)| options.contains(&name))
    };
    let arguments: Vec<&str> = call.arguments.iter().copied().filter(|argument| !steers(argument)).collect();
    let plain = |text| Ok(Pasted { text, ..Pasted::default() });
    let with_primes = |text, set: &str| Ok(Pasted { text, primes: primes(set)?, ..Pasted::default() });
    let quartic = |list| filled("y^2 = @x^4 + @x^3 + @x^2 + @x + @", list);
    match (call.function.as_str(), &arguments[..]) {
        (function, _) if is_curve(function) => plain(curve(call)?),
        ("integralpoints", [argument]) => plain(curve_argument(argument)?),
        ("sintegralpoints", [argument, set]) => with_primes(curve_argument(argument)?, set),
        // The second argument is a point that Magma needs to start from.
        ("integralquarticpoints", [list] | [list, _]) => plain(quartic(list)?),
        ("sintegralquarticpoints", [list, set]) => with_primes(quartic(list)?, set),
        ("sintegralljunggrenpoints", [list, set]) => with_primes(filled("@y^2 = @x^4 + @x^2 + @", list)?, set),
        ("sintegraldesbovespoints", [list, set]) => with_primes(filled("@y^3 + @x^3 + @xy + @ = 0", list)?, set),
        ("thue", [form, value]) => plain(thue(form, value)?),
        ("isolve", [system] | [system, _]) => plain(equations(system)),
        ("diophantine", [system]) => plain(equations(system)),
        ("solve" | "reduce" | "findinstance" | "solvevalues" | "solvediophantine", [system, rest @ ..]) => {
            solve(system, rest)
        }
        ("ellratpoints" | "hyperellratpoints" | "rationalpoints", _) => Err(Error::new(
            "this call searches for rational points, and ellog finds the integral ones; give the curve alone for those",
        )),
        _ => Err(not_understood(&arguments.join(", "))),
    }
}

/// The entries of a list, without the universe that Magma may put in front of them.
fn entries(list: &str) -> Result<Vec<&str>, Error> {
    let inner = code::inside(list, &['[', '{', '(']).ok_or_else(|| not_understood(list))?;
    let (field, inner) = inner.split_once('|').unwrap_or(("QQ", inner));
    require_rationals(field.trim())?;
    Ok(code::split(inner, &[',']))
}

fn primes(set: &str) -> Result<Vec<u64>, Error> {
    let set = code::assignment(set).filter(|(name, _)| *name == "S").map_or(set, |(_, value)| value);
    let entries = entries(set)?.into_iter().map(|entry| code::inside(entry, &['(']).unwrap_or(entry));
    parse_primes(&entries.collect::<Vec<_>>().join(","))
}

/// The equation with the numbers of the list in the places of the @.
fn filled(template: &str, list: &str) -> Result<String, Error> {
    let (entries, count) = (entries(list)?, template.matches('@').count());
    if entries.len() != count {
        return Err(Error::new(format!("this call needs {count} coefficients, and has {}", entries.len())));
    }
    let mut equation = template.to_owned();
    for entry in entries {
        let value = read_polynomial(entry)?.1.as_constant().ok_or_else(|| {
            Error::new(format!("the coefficient {entry:.40} is not a number; to let it range, use `ellog family`"))
        })?;
        equation = equation.replacen('@', &format!("({value})"), 1);
    }
    let side = |side| read_polynomial(side).map(|(names, polynomial)| polynomial_to_text(&polynomial, &names));
    Ok(equation.split(" = ").map(side).collect::<Result<Vec<_>, _>>()?.join(" = "))
}

fn curve_argument(argument: &str) -> Result<String, Error> {
    curve(&Call::read(argument).filter(|call| is_curve(&call.function)).ok_or_else(|| not_understood(argument))?)
}

fn curve(call: &Call) -> Result<String, Error> {
    let is_number = |text: &str| read_polynomial(text).is_ok_and(|(names, _)| names.is_empty());
    let argument = match call.arguments[..] {
        [argument] | ["CremonaDatabase()", argument] => argument,
        [a4, a6] if is_number(a4) && is_number(a6) => return Ok(format!("[{a4}, {a6}]")),
        [list, field] if call.function == "ellinit" => require_rationals(field).map(|()| list)?,
        [field, list] if list.starts_with('[') && code::inside(field, &['[', '(']).is_none() => {
            require_rationals(field).map(|()| list)?
        }
        _ => return Err(not_understood(&call.arguments.join(", "))),
    };
    if let Some(label) = Label::read(argument) {
        return label.coefficients();
    } else if code::inside(argument, &['[']).is_some() {
        return Ok(format!("[{}]", entries(argument)?.join(", ")));
    }
    match read_polynomial(argument) {
        // Magma reads a polynomial in one unknown as the right side of y² = f(x).
        Ok((names, polynomial)) if names.len() == 1 && polynomial.degree() == 3 => {
            Ok(format!("y^2 = {}", polynomial_to_text(&polynomial, ["x"])))
        }
        _ if call.function == "ellinit" || code::assignment(argument).is_some_and(|(name, _)| name == "j") => {
            Err(not_understood(argument))
        }
        _ => Ok(argument.into()),
    }
}

/// GP's thue(thueinit(f), value), which asks for yⁿf(x/y) = value.
fn thue(form: &str, value: &str) -> Result<String, Error> {
    let prepared = Call::read(form).filter(|call| call.function == "thueinit");
    let form = prepared.and_then(|call| call.arguments.first().copied()).unwrap_or(form);
    let (names, polynomial): (_, Polynomial) = read_polynomial(form)?;
    if names.len() != 1 || !read_polynomial(value)?.0.is_empty() {
        return Err(Error::new("thue takes a polynomial in one unknown and a number"));
    }
    Ok(format!("{} = {value}", polynomial_to_text(&polynomial.homogenised(1), ["x", "y"])))
}

/// An equation or a list of them as clauses. An expression is to be zero.
fn equations(system: &str) -> String {
    let list = match Call::read(system) {
        Some(call) if call.function == "and" => call.arguments,
        _ => code::inside(system, &['[', '{', '(']).map_or(vec![system], |inner| code::split(inner, &[','])),
    };
    list.into_iter().flat_map(|item| code::split(item, &['&'])).map(clause).collect::<Vec<_>>().join(", ")
}

fn clause(text: &str) -> String {
    let membership = match Call::read(text) {
        Some(Call { function, arguments }) if function == "element" && arguments.len() == 2 => {
            Some((arguments[0], arguments[1]))
        }
        _ => text.split_once('∈').or(text.split_once("\\[Element]")),
    };
    if let Some((members, set)) = membership {
        let members = code::inside(members.trim(), &['{', '(']).unwrap_or(members);
        return format!("{} ∈ {set}", members.replace('|', ","));
    }
    let is_test = text.contains("Eq(") || ["IntegerQ", "CoprimeQ", "PrimeQ"].iter().any(|test| text.starts_with(test));
    let states = is_test || text.contains(['=', '<', '>', '≤', '≥', '≠']);
    if states { text.to_owned() } else { format!("{text} = 0") }
}

/// A general solver, whose other arguments are the unknowns and their domain.
fn solve(system: &str, rest: &[&str]) -> Result<Pasted, Error> {
    let mut problem = Pasted { text: equations(system), ..Pasted::default() };
    let mut has_domain = false;
    // Mathematica's {x, y} ∈ Integers is the unknowns and then their domain.
    let parts = rest.iter().flat_map(|argument| argument.split("\\[Element]")).flat_map(|part| part.split('∈'));
    for argument in parts.map(str::trim) {
        match argument {
            "Integers" | "ZZ" => (problem.is_over_integers, has_domain) = (true, true),
            "PositiveIntegers" => (problem.text, has_domain) = (problem.text + " in positive integers", true),
            "NonNegativeIntegers" => (problem.text, has_domain) = (problem.text + " in non-negative integers", true),
            "Reals" | "Rationals" | "Complexes" | "Algebraics" | "Primes" => {
                return Err(Error::new(format!("ellog solves over the integers, not over {argument}")));
            }
            // How many instances Mathematica is to find.
            _ if has_domain && argument.bytes().all(|byte| byte.is_ascii_digit()) => {}
            _ => {
                let names =
                    code::inside(argument, &['[', '{', '(']).map_or(vec![argument], |inner| code::split(inner, &[',']));
                if !names.iter().all(|name| code::is_identifier(name)) {
                    return Err(not_understood(argument));
                }
                problem.unknowns.extend(names.into_iter().map(String::from));
            }
        }
    }
    Ok(problem)
}
