//! Members of a family of equations.

use rug::Integer;

use super::{
    names, pasted,
    token::{Kind, Token},
    unicode::superscript,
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
    let is_program = pasted::is_program(template);
    let tokens = if is_program { Vec::new() } else { names::tokens(template, &parameters)? };
    let occurs = |name: &str| match is_program {
        true => pasted::has_name(template, name),
        false => tokens.iter().any(|token| matches!(&token.kind, Kind::Name(found) if found == name)),
    };
    let mut integers = Vec::new();
    for (position, (name, value)) in values.iter().enumerate() {
        if parameters[..position].contains(name) {
            return Err(Error::new(format!("the parameter {name} is given twice")));
        } else if !occurs(name) {
            return Err(Error::new(format!("the parameter {name} does not occur in the equation")));
        } else if names::indices(&tokens).any(|index| index == *name) {
            return Err(Error::new(format!("{name} is the index of a sum; give the parameter another name")));
        }
        let integer = value.trim().parse::<Integer>();
        integers.push(integer.map_err(|_| Error::new(format!("the value {value:?} of {name} is not an integer")))?);
    }
    if is_program {
        let value =
            |name: &str| parameters.iter().position(|&known| known == name).map(|at| format!("({})", integers[at]));
        return pasted::with_values(template, value).ok_or_else(|| Error::new("the member is longer than the limit"));
    }
    let (mut text, mut copied) = (String::new(), 0);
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
    }
    Ok(text + &template[copied..])
}

/// Where the replacement of one token starts, which may be at the sign before it, and its text.
fn replacement(template: &str, tokens: &[Token], position: usize, value: &Integer) -> (usize, String) {
    let before = |steps: usize| position.checked_sub(steps).map(|index| &tokens[index].kind);
    let ends_operand = |kind: Option<&Kind>| kind.is_some_and(Kind::ends_operand);
    let takes_two = |kind: Option<&Kind>| matches!(kind, Some(Kind::LatexFraction | Kind::LatexBinomial));
    let (start, next) = (tokens[position].span.start, &tokens[position + 1].kind);
    let next_text = &template[tokens[position].span.end..];
    let is_base = matches!(next, Kind::Caret | Kind::Superscript(_) | Kind::Factorial);
    let is_inside_braces = matches!(before(1), Some(Kind::Open(_)));
    let follows_operand = ends_operand(before(1));
    // After \frac{…} or \sum_{…}^…, a * would be out of place; a parenthesis never is.
    let latex_precedes =
        tokens[..position].iter().any(|token| takes_two(Some(&token.kind)) || token.kind == Kind::LatexSum);
    if takes_two(before(1)) || (takes_two(before(2)) && !is_inside_braces) {
        return (start, format!("{{{value}}}"));
    }
    // Written plainly, the number would run into what follows: k3^n, or ke1 as a power of ten.
    let runs_on = next_text.starts_with(|next: char| next.is_ascii_digit() || next == 'e' || next == 'E');
    match before(1) {
        _ if runs_on => (start, format!("({value})")),
        _ if follows_operand && (latex_precedes || *value < 0) => (start, format!("({value})")),
        _ if follows_operand => (tokens[position - 1].span.end, format!("*{value}")),
        _ if *value >= 0 => (start, value.to_string()),
        None | Some(Kind::Open(_) | Kind::Comma | Kind::Equals | Kind::Compare(_)) if !is_base => {
            (start, value.to_string())
        }
        Some(Kind::Dots) if !is_base && tokens.iter().any(|token| token.kind == Kind::Sum) => {
            (start, value.to_string())
        }
        Some(sign @ (Kind::Plus | Kind::Minus)) if !is_base && ends_operand(before(2)) => {
            let span = &tokens[position - 1].span;
            let flipped = if *sign == Kind::Plus { '-' } else { '+' };
            (span.start, format!("{flipped}{}{}", &template[span.end..start], value.as_abs()))
        }
        _ => (start, format!("({value})")),
    }
}
