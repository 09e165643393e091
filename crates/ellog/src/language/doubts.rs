//! Spellings that the grammar reads one way, and that their writer may well have meant another way.
//!
//! One equation of genus 1 keeps the reading of the grammar. Any other problem is refused for them.

use std::{collections::BTreeSet, ops::Range};

use super::{
    expression::{Expression, Node},
    names,
    phrases::CONJUNCTIONS,
    statement::{Clause, Comparison, Statement},
    token::{Kind, Token},
};
use crate::Error;

/// Short words that would otherwise be read as products of their letters.
const SHORT_WORDS: [&str; 17] =
    ["all", "an", "and", "any", "are", "as", "be", "by", "for", "if", "in", "is", "it", "not", "of", "or", "to"];

/// The dashes that may lead from an equation to its label.
const MOST_DASHES: usize = 80;

/// Refuses the tokens of `text` if they have a second reading, whether or not they have a first.
pub(super) fn check_tokens(text: &str, tokens: &[Token]) -> Result<(), Error> {
    check_no_prose(text, tokens)?;
    check_slashes(tokens)?;
    let bases = bases(tokens);
    for place in 0..tokens.len() {
        let (before, rest) = (place.checked_sub(1).map(|earlier| &tokens[earlier]), &tokens[place..]);
        check_double_sign(rest)?;
        check_exponent(rest, &bases)?;
        check_label(before, rest)?;
    }
    Ok(())
}

/// Refuses the statement that `tokens` were read as, if they have a second reading.
pub(super) fn check_statement(statement: &Statement, tokens: &[Token]) -> Result<(), Error> {
    check_divisors(statement, tokens)?;
    check_no_conjunction(tokens)?;
    check_unequal_chains(statement)
}

/// Refuses an unknown such as the `and` of `x =and= y`.
fn check_no_conjunction(tokens: &[Token]) -> Result<(), Error> {
    let is_conjunction = |token: &&Token| matches!(&token.kind, Kind::Name(name) if CONJUNCTIONS.contains(&name.to_lowercase().as_str()));
    let refusal =
        |token: &Token| two_readings(token.span.clone(), "a word of English, or an unknown; rename the unknown");
    tokens.iter().find(is_conjunction).map(refusal).map_or(Ok(()), Err)
}

fn touch(first: &Token, next: &Token) -> bool {
    first.span.end == next.span.start
}

fn two_readings(span: Range<usize>, readings: &str) -> Error {
    Error::at(span, format!("this has two readings: {readings}"))
}

/// A word that only a space parts from a formula is more likely English than a factor.
fn check_no_prose(text: &str, tokens: &[Token]) -> Result<(), Error> {
    let is_name = |token: &Token| matches!(token.kind, Kind::Name(_));
    let starts_operand = |token: &Token| matches!(token.kind, Kind::Name(_) | Kind::Number(_) | Kind::Open(_));
    let mut next_place = 0;
    for run in tokens.chunk_by(|first, next| is_name(first) && is_name(next) && touch(first, next)) {
        let before = tokens[..next_place].last();
        next_place += run.len();
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let span = first.span.start..last.span.end;
        let Some(word) = text.get(span.clone()).filter(|_| is_name(first)) else { continue };
        let is_long_name = run.len() == 1 && word.len() > 2 && word.bytes().all(|byte| byte.is_ascii_alphabetic());
        let follows_operand = before.is_some_and(|before| before.kind.ends_operand() && !touch(before, first));
        let precedes_operand = tokens.get(next_place).is_some_and(|next| starts_operand(next) && !touch(last, next));
        let is_prose = if SHORT_WORDS.contains(&word) {
            follows_operand && precedes_operand
        } else {
            is_long_name && !names::is_greek(word) && (follows_operand || precedes_operand)
        };
        if is_prose {
            let advice = if ["divides", "is"].contains(&word) && text.contains("divi") {
                "write \"a divides b\" as b/a is an integer"
            } else {
                "give only the equations and conditions, as in x^2 + 7 = 2^n, x > 0"
            };
            let readings = format!(
                "the word \"{word:.40}\", which ellog does not understand here, so {advice}; \
                 or a factor, and then write * beside it"
            );
            return Err(two_readings(span, &readings));
        }
    }
    Ok(())
}

/// The / of x + y = 7 / xy = 12, which stands apart in the middle of a chain.
fn check_slashes(tokens: &[Token]) -> Result<(), Error> {
    for clause in tokens.split(|token| matches!(token.kind, Kind::Comma | Kind::And)) {
        let sides: Vec<&[Token]> = clause.split(|token| token.kind == Kind::Equals).collect();
        let [_, middle @ .., _] = &sides[..] else { continue };
        for window in middle.iter().flat_map(|side| side.windows(4)) {
            let [before, slash, next, after] = window else { continue };
            let stands_apart = slash.kind == Kind::Divide && !touch(before, slash) && !touch(slash, next);
            let divides_by_number = matches!(next.kind, Kind::Number(_)) && !touch(next, after);
            if stands_apart && !divides_by_number {
                let readings = "a division, and then leave out the spaces; or the start of another equation, \
                                and then write a comma";
                return Err(two_readings(slash.span.clone(), readings));
            }
        }
    }
    Ok(())
}

/// The +- of x^2 +- 7.
fn check_double_sign(tokens: &[Token]) -> Result<(), Error> {
    match tokens {
        [plus @ Token { kind: Kind::Plus, .. }, minus @ Token { kind: Kind::Minus, .. }, ..] if touch(plus, minus) => {
            Err(two_readings(
                plus.span.start..minus.span.end,
                "either sign, which is written +/- or ±; or a minus sign",
            ))
        }
        _ => Ok(()),
    }
}

/// The 2n of 3^2n. An unknown that is among `bases` can be no exponent, so x^3 - 5^2x is beyond doubt.
fn check_exponent(tokens: &[Token], bases: &BTreeSet<&str>) -> Result<(), Error> {
    let [base, caret, exponent, factor, next, ..] = tokens else { return Ok(()) };
    let is_numerical_power =
        matches!([&base.kind, &caret.kind, &exponent.kind], [Kind::Number(_), Kind::Caret, Kind::Number(_)]);
    let may_join_exponent = match (&factor.kind, &next.kind) {
        (Kind::Name(name), _) | (Kind::Open(')'), Kind::Name(name)) => !bases.contains(name.as_str()),
        _ => false,
    };
    if is_numerical_power && may_join_exponent && touch(exponent, factor) {
        let readings = "one exponent, as in 3^(2n); or a power and a factor, as in 3^2*n";
        return Err(two_readings(exponent.span.start..factor.span.end, readings));
    }
    Ok(())
}

/// The names that are raised to a power.
fn bases(tokens: &[Token]) -> BTreeSet<&str> {
    let bases = tokens.windows(2).filter_map(|pair| match [&pair[0].kind, &pair[1].kind] {
        [Kind::Name(name), Kind::Caret | Kind::Superscript(_)] => Some(name.as_str()),
        _ => None,
    });
    bases.collect()
}

/// A label that stands apart at either end of a clause, as the (2) of x^2 + 7 = 2^n (2) or of x^2 + 7 = 2^n ---(2).
fn check_label(before: Option<&Token>, tokens: &[Token]) -> Result<(), Error> {
    let dashes = tokens.iter().take(MOST_DASHES).take_while(|token| token.kind == Kind::Minus).count();
    let Some(length) = label_length(&tokens[dashes..]) else { return Ok(()) };
    let (first, close, after) = (&tokens[0], &tokens[dashes + length - 1], &tokens[dashes + length]);
    let is_subtracted = dashes == 1 && !touch(first, &tokens[1]);
    let follows_formula = before.is_some_and(|before| before.kind.ends_operand() && !touch(before, first));
    let closes_clause = matches!(after.kind, Kind::Comma | Kind::And | Kind::End | Kind::Close('}'));
    let opens_clause = before.is_none_or(|before| matches!(before.kind, Kind::Comma | Kind::And | Kind::Open('}')));
    let precedes_formula = !touch(close, after)
        && !after.kind.is_relation()
        && !matches!(after.kind, Kind::Times | Kind::Divide | Kind::Plus);
    let is_last = follows_formula && !is_subtracted && (closes_clause || after.kind.is_domain());
    let is_first = opens_clause && dashes == 0 && precedes_formula;
    if is_first || is_last {
        let readings =
            "the label of an equation, which you should leave out; or a part of it, and then drop the brackets";
        return Err(two_readings(first.span.start..close.span.end, readings));
    }
    Ok(())
}

/// How many tokens a label such as (2), [1.3], (b) or (ii) has, if they start with one.
fn label_length(tokens: &[Token]) -> Option<usize> {
    let [Token { kind: Kind::Open(closer @ (')' | ']')), .. }, rest @ ..] = tokens else { return None };
    let inside = match &rest.first()?.kind {
        Kind::Number(_) => 1,
        Kind::Name(name) if ["a", "b", "c"].contains(&name.as_str()) => 1,
        _ => rest.iter().take_while(|token| matches!(&token.kind, Kind::Name(name) if name == "i")).count(),
    };
    (inside > 0 && rest.get(inside)?.kind == Kind::Close(*closer)).then_some(inside + 2)
}

/// An unwritten product after a divisor, as in 1/xy. The 1/2x of a problem that divides by no unknown is x/2.
fn check_divisors(statement: &Statement, tokens: &[Token]) -> Result<(), Error> {
    let parts = statement.clauses.iter().flat_map(Clause::expressions).flat_map(Expression::parts);
    let products: Vec<&[(bool, Expression)]> = parts
        .filter_map(|part| if let Node::Factors(factors) = &part.node { Some(&factors[..]) } else { None })
        .collect();
    let divides_by_unknown =
        products.iter().copied().flatten().any(|(divides, factor)| *divides && !factor.is_constant());
    let is_unwritten = |factor: &Expression| {
        let place = tokens.partition_point(|token| token.span.start < factor.span.start);
        tokens[..place].last().is_some_and(|before| before.kind.ends_operand())
    };
    for factors in products {
        let mut is_numerical = !divides_by_unknown && factors[0].1.is_constant();
        for pair in factors.windows(2) {
            let [(divides, divisor), (next_divides, next)] = pair else { continue };
            if *divides && !next_divides && !is_numerical && is_unwritten(next) {
                let readings = "one denominator, as in 1/(xy); or a quotient and a factor, as in (1/x)*y";
                return Err(two_readings(divisor.span.start..next.span.end, readings));
            }
            is_numerical = is_numerical && next.is_constant();
        }
    }
    Ok(())
}

/// x ≠ y ≠ z may or may not say that x ≠ z.
pub(super) fn check_unequal_chains(statement: &Statement) -> Result<(), Error> {
    for pair in statement.clauses.windows(2) {
        if let [Clause::Compare(Comparison::Unequal, [_, middle]), Clause::Compare(Comparison::Unequal, [same, _])] =
            pair
            && middle.span == same.span
            && !middle.is_constant()
        {
            let readings = "all differ, as in x, y, z distinct; or only neighbours do, as in x != y, y != z";
            return Err(two_readings(middle.span.clone(), readings));
        }
    }
    Ok(())
}
