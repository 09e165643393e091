//! Writing an expression as text that reads back the same, or as LaTeX.

use super::{
    expression::{Expression, Node},
    names::{self, GREEK},
    sequence::Sequence,
};
use crate::algebra::Polynomial;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    Text,
    /// Text with a * in every product, so that each run of letters is one name.
    Canonical,
    Latex,
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Terms,
    Quotient,
    Product,
    Power,
    Atom,
}

/// A polynomial whose variables have these names, the highest degree first.
pub(crate) fn polynomial_to_text(polynomial: &Polynomial, names: impl IntoIterator<Item: AsRef<str>>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    Expression::from_polynomial(polynomial, &names.iter().map(AsRef::as_ref).collect::<Vec<_>>()).print(Notation::Text)
}

/// A name for math mode. Only ASCII letters and digits pass through, so it cannot hold a command.
pub(crate) fn name_to_latex(name: &str) -> String {
    let escape = |text: &str| -> String {
        let letter = |character: char| match GREEK.iter().find(|(_, greek)| *greek == character) {
            Some((command, _)) => format!("{{\\{command}}}"),
            None if character.is_ascii_alphanumeric() => character.to_string(),
            None => format!("{{\\mathtt{{[U{:04X}]}}}}", u32::from(character)),
        };
        text.chars().map(letter).collect()
    };
    let (letters, subscript) = names::split_subscript(name);
    let base = match letters.chars().count() {
        _ if names::greek_letter(letters).is_some() => format!("{{\\{letters}}}"),
        1 => escape(letters),
        _ => format!("\\mathit{{{}}}", escape(letters)),
    };
    match subscript.trim_matches(['_', '{', '}']) {
        "" => base,
        subscript => format!("{base}_{{{}}}", escape(subscript)),
    }
}

impl Expression {
    pub fn print(&self, notation: Notation) -> String {
        let latex = notation == Notation::Latex;
        match &self.node {
            Node::Number(value) if latex && *value.denom() != 1 => {
                format!("\\frac{{{}}}{{{}}}", value.numer(), value.denom())
            }
            Node::Number(value) => value.to_string(),
            Node::Name(name) if latex => name_to_latex(name),
            Node::Name(name) => name.clone(),
            Node::Terms(terms) => {
                let mut text = String::new();
                for (negative, term) in terms {
                    if let (false, false, Node::EitherSign(is_opposite, inner)) =
                        (negative, text.is_empty(), &term.node)
                    {
                        text += &format!(
                            " {} {}",
                            either_sign(*is_opposite, notation).trim_end(),
                            inner.within(Binding::Quotient, notation)
                        );
                        continue;
                    }
                    text += [[" + ", " - "], ["", "-"]][usize::from(text.is_empty())][usize::from(*negative)];
                    text += &term.within(Binding::Quotient, notation);
                }
                text
            }
            Node::Factors(factors) => print_factors(factors, notation),
            Node::Power(parts) if latex => {
                format!("{}^{{{}}}", parts[0].within(Binding::Atom, notation), parts[1].print(notation))
            }
            Node::Power(parts) => {
                let [base, exponent] = parts.each_ref().map(|part| part.within(Binding::Atom, notation));
                // In 2^n1 the digit would be a factor.
                let is_numbered = parts[1].as_name().is_some_and(|name| name.ends_with(|c: char| c.is_ascii_digit()));
                if is_numbered && !exponent.contains('_') {
                    format!("{base}^({exponent})")
                } else {
                    format!("{base}^{exponent}")
                }
            }
            Node::Factorial(inner) => inner.within(Binding::Atom, notation) + "!",
            Node::EitherSign(is_opposite, inner) => {
                either_sign(*is_opposite, notation).to_owned() + &inner.within(Binding::Quotient, notation)
            }
            Node::Root(inner) if latex => format!("\\sqrt{{{}}}", inner.print(notation)),
            Node::Root(inner) => format!("sqrt({})", inner.print(notation)),
            Node::Absolute(inner) if latex => format!("\\left|{}\\right|", inner.print(notation)),
            Node::Absolute(inner) => format!("abs({})", inner.print(notation)),
            Node::Term(Sequence::Defined(letter, _), index) if latex => {
                format!("{}({})", name_to_latex(&letter.to_string()), index.print(notation))
            }
            Node::Term(sequence, index) if latex => {
                format!("\\operatorname{{{}}}({})", sequence.name(), index.print(notation))
            }
            Node::Term(sequence, index) => format!("{}({})", sequence.name(), index.print(notation)),
            Node::Binomial(parts) => {
                let [top, bottom] = parts.each_ref().map(|part| part.print(notation));
                if latex { format!("\\binom{{{top}}}{{{bottom}}}") } else { format!("binomial({top}, {bottom})") }
            }
            Node::Sum(index, parts) => {
                let [first, last] = [&parts[1], &parts[2]].map(|limit| limit.print(notation));
                if latex {
                    let term = parts[0].within(Binding::Quotient, notation);
                    format!("\\sum_{{{}={first}}}^{{{last}}} {term}", name_to_latex(index))
                } else {
                    format!("sum({}, {index}={first}..{last})", parts[0].print(notation))
                }
            }
        }
    }

    fn binding(&self, notation: Notation) -> Binding {
        let latex = notation == Notation::Latex;
        match &self.node {
            Node::Terms(_) | Node::EitherSign(..) => Binding::Terms,
            Node::Sum(..) if latex => Binding::Quotient,
            Node::Number(value) if *value.denom() != 1 => {
                if latex {
                    Binding::Product
                } else {
                    Binding::Quotient
                }
            }
            Node::Factors(factors) if !latex && factors.iter().any(|(divides, _)| *divides) => Binding::Quotient,
            Node::Factors(factors) if latex && factors.iter().any(|(_, f)| matches!(f.node, Node::Sum(..))) => {
                Binding::Quotient
            }
            Node::Factors(_) => Binding::Product,
            Node::Power(_) | Node::Factorial(_) => Binding::Power,
            _ => Binding::Atom,
        }
    }

    /// The expression, in parentheses if it binds less tightly than its place needs.
    fn within(&self, needed: Binding, notation: Notation) -> String {
        let text = self.print(notation);
        if self.binding(notation) >= needed { text } else { parenthesised(&text, notation) }
    }
}

fn either_sign(is_opposite: bool, notation: Notation) -> &'static str {
    [["±", "∓"], ["\\pm ", "\\mp "]][usize::from(notation == Notation::Latex)][usize::from(is_opposite)]
}

fn parenthesised(text: &str, notation: Notation) -> String {
    let is_tall = notation == Notation::Latex && ["\\frac", "\\binom", "\\sum"].iter().any(|tall| text.contains(tall));
    if is_tall { format!("\\left({text}\\right)") } else { format!("({text})") }
}

fn print_factors(factors: &[(bool, Expression)], notation: Notation) -> String {
    let latex = notation == Notation::Latex;
    let mut text = String::new();
    for (position, (divides, factor)) in factors.iter().enumerate() {
        if *divides && latex {
            let numerator = if position == 1 { factors[0].1.print(notation) } else { text };
            text = format!("\\frac{{{numerator}}}{{{}}}", factor.print(notation));
        } else if *divides {
            text = format!("{text}/{}", factor.within(Binding::Power, notation));
        } else {
            let next = factor.within(Binding::Product, notation);
            if position > 0 && factors[position - 1].0 && !latex {
                // Nobody need wonder whether 1/2x is x/2.
                text = parenthesised(&text, notation);
            }
            // Nor whether 6^2y is 6^(2y).
            let follows_power = !latex && position > 0 && ends_in_numerical_power(&factors[position - 1].1);
            text += if follows_power { "*" } else { separator(&text, &next, notation) };
            text += &next;
        }
    }
    text
}

fn ends_in_numerical_power(expression: &Expression) -> bool {
    match &expression.node {
        Node::Factors(factors) => factors.last().is_some_and(|(_, last)| ends_in_numerical_power(last)),
        Node::Power(_) => expression.is_constant(),
        _ => false,
    }
}

/// What keeps two factors apart: nothing, where they cannot be misread.
fn separator(left: &str, right: &str, notation: Notation) -> &'static str {
    let starts_number = right.starts_with(|c: char| c.is_ascii_digit());
    if left.is_empty() {
        return "";
    } else if notation == Notation::Canonical {
        return "*";
    } else if notation == Notation::Latex {
        return if starts_number || right.starts_with("\\frac") { " \\cdot " } else { " " };
    }
    let is_name_part = |c: char| c.is_alphanumeric() || c == '_';
    let last_word =
        left.rsplit(|c| !is_name_part(c)).next().unwrap_or("").trim_start_matches(|c: char| c.is_ascii_digit());
    let next_letters = right.chars().take_while(|c| c.is_alphabetic()).count();
    // Nobody need wonder whether 2^ab is 2^(ab), or 2e1 a power of ten.
    let follows_exponent = !last_word.is_empty() && left[..left.len() - last_word.len()].ends_with('^');
    let looks_scientific = last_word.is_empty()
        && right.strip_prefix(['e', 'E']).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    // Beside other unknowns, x and i together would read back as one, called xi.
    let spells_greek = last_word.len() == 1 && names::greek_letter(&format!("{last_word}{:.1}", right)).is_some();
    // A name before one term in brackets, as in a(1/2), would read back as a function.
    let bracket = right.strip_prefix('(').and_then(|inside| inside.split(')').next());
    let looks_applied = !last_word.is_empty() && bracket.is_some_and(|inside| !inside.contains(['+', '-']));
    if follows_exponent || looks_scientific || spells_greek || looks_applied {
        return "*";
    }
    let joins = match last_word.chars().count() {
        0 => next_letters <= 1,
        // Two letters side by side are always a product.
        1 => right.starts_with('(') || (next_letters == 1 && right.chars().nth(1).is_none_or(|c| !is_name_part(c))),
        2 => right.starts_with('(') && !last_word.eq_ignore_ascii_case("ln"),
        _ => false,
    };
    if joins && !starts_number { "" } else { "*" }
}
