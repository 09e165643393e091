//! Members of a family of equations.

use rug::Integer;

use super::{
    Dialect, breaks, limits, names, program,
    scanner::{self, superscript},
    token::{Function, Gap, Holds, Kind, Token},
};
use crate::Error;

/// Puts integers in the place of a family's parameters.
///
/// ```
/// let member = ellog::substitute("y^2 = x^3 + kx + k^2", &[("k", "-2")]).unwrap();
/// assert_eq!(member, "y^2 = x^3 - 2x + (-2)^2");
/// ```
///
/// # Errors
///
/// If a value is not an integer, a parameter does not occur or is the index of a sum, or the
/// template holds a character that no equation may.
pub fn substitute(template: &str, values: &[(&str, &str)]) -> Result<String, Error> {
    let parameters: Vec<&str> = values.iter().map(|(name, _)| *name).collect();
    limits::check(template.len(), limits::LENGTH, "the length of the text in bytes")?;
    let is_program = program::is_program(template);
    let tokens = match is_program {
        true => Vec::new(),
        false => {
            names::resolve(&breaks::separate(template, scanner::scan(template, Dialect::Typed)?.tokens)?, &parameters)?
        }
    };
    let occurs = |name: &str| match is_program {
        true => program::identifiers(template).any(|place| &template[place] == name),
        false => tokens.iter().any(|token| token.kind.as_name() == Some(name)),
    };
    let mut integers = Vec::new();
    for (position, (name, value)) in values.iter().enumerate() {
        if parameters[..position].contains(name) {
            return Err(Error::new(format!("the parameter {name} is given twice")));
        } else if !occurs(name) {
            return Err(Error::new(format!("the parameter {name} does not occur in the equation")));
        } else if is_index(&tokens, name) {
            return Err(Error::new(format!("{name} is the index of a sum; give the parameter another name")));
        }
        let integer = value.trim().parse::<Integer>();
        integers.push(integer.map_err(|_| Error::new(format!("the value {value:?} of {name} is not an integer")))?);
    }
    let (mut text, mut copied) = (String::new(), 0);
    for place in program::identifiers(if is_program { template } else { "" }) {
        if let Some(parameter) = parameters.iter().position(|&parameter| parameter == &template[place.clone()]) {
            text += &format!("{}({})", &template[copied..place.start], integers[parameter]);
            copied = place.end;
            limits::check(text.len(), limits::LENGTH, "the length of the member in bytes")?;
        }
    }
    for (position, token) in tokens.iter().enumerate() {
        let Kind::Name(name) = &token.kind else { continue };
        let Some(parameter) = parameters.iter().position(|parameter| parameter == name) else { continue };
        if template[token.span.clone()].starts_with(|first| superscript(first).is_some()) {
            return Err(Error::at(token.span.clone(), format!("write the parameter {name} in an exponent as ^{name}")));
        }
        let (start, replacement) = replacement(template, &tokens, position, &integers[parameter]);
        text += &template[copied..start];
        text += &replacement;
        copied = token.span.end;
        limits::check(text.len(), limits::LENGTH, "the length of the member in bytes")?;
    }
    Ok(text + &template[copied..])
}

/// Whether the name is the index of a sum: `, i =`, `, i ,`, `, (i ,` or `_{i =`.
fn is_index(tokens: &[Token], name: &str) -> bool {
    let has_sum = tokens.iter().any(|token| matches!(token.kind, Kind::Function(Function::Sum) | Kind::Sigma));
    let binds = |window: &[Token]| match [0, 1, 2, 3].map(|index| &window[index].kind) {
        [_, Kind::Comma | Kind::Open(_, Holds::Arguments), Kind::Name(index), &Kind::EQUALS]
        | [_, Kind::Comma, Kind::Name(index), Kind::Comma]
        | [Kind::Comma, Kind::Open(..), Kind::Name(index), Kind::Comma] => index == name,
        _ => false,
    };
    has_sum && tokens.windows(4).any(binds)
}

/// Where the replacement of one token starts, which may be at the sign before it, and its text.
fn replacement(template: &str, tokens: &[Token], position: usize, value: &Integer) -> (usize, String) {
    let before = |steps: usize| position.checked_sub(steps).map(|index| &tokens[index].kind);
    let ends_operand = |kind: Option<&Kind>| kind.is_some_and(Kind::ends_operand);
    let takes_two = |kind: Option<&Kind>| matches!(kind, Some(Kind::Fraction | Kind::Binomial));
    let (start, next) = (tokens[position].span.start, &tokens[position + 1]);
    if takes_two(before(1)) || (takes_two(before(2)) && !matches!(before(1), Some(Kind::Open(..)))) {
        return (start, format!("{{{value}}}"));
    }
    let is_base = matches!(next.kind, Kind::Caret | Kind::Raised | Kind::Factorial);
    // After \frac{…} or \sum_{…}^…, a * would be out of place. A parenthesis never is.
    let latex_precedes =
        tokens[..position].iter().any(|token| takes_two(Some(&token.kind)) || token.kind == Kind::Sigma);
    // Without a *, the number would run into what follows: k3^n, ke1 as a power of ten, or 2^kn as one exponent.
    let touches = next.gap == Gap::None && next.kind.starts_operand();
    let runs_on = matches!(next.kind, Kind::Number(_))
        || (touches && (before(1) == Some(&Kind::Caret) || template[next.span.clone()].starts_with(['e', 'E'])));
    let times = if runs_on { "*" } else { "" };
    // Without its sign, a number that stands alone in brackets may be a label.
    let is_bracketed = matches!((before(1), &next.kind), (Some(Kind::Open(_, Holds::Formula)), Kind::Close(_)));
    let (start, number) = match before(1) {
        _ if ends_operand(before(1)) && (latex_precedes || *value < 0) => {
            (tokens[position - 1].span.end, format!("({value})"))
        }
        _ if ends_operand(before(1)) => (tokens[position - 1].span.end, format!("*{value}")),
        _ if *value >= 0 && is_bracketed && !before(2).is_some_and(Kind::is_operator) => (start, format!("+{value}")),
        _ if *value >= 0 => (start, value.to_string()),
        None | Some(Kind::Open(..) | Kind::Comma | Kind::Compare(_)) if !is_base => (start, value.to_string()),
        Some(Kind::Dots) if !is_base && tokens.iter().any(|token| token.kind == Kind::Function(Function::Sum)) => {
            (start, value.to_string())
        }
        Some(sign @ (Kind::Plus | Kind::Minus)) if !is_base && ends_operand(before(2)) => {
            let span = &tokens[position - 1].span;
            let flipped = if *sign == Kind::Plus { '-' } else { '+' };
            (span.start, format!("{flipped}{}{}", &template[span.end..start], value.as_abs()))
        }
        _ => (start, format!("({value})")),
    };
    (start, number + times)
}
