//! Binary recurrences: those that have a name, and those that a text defines.

use std::collections::BTreeMap;

use super::{
    expression::{Expression, Node},
    fault::Fault,
    statement::{Clause, Comparison, Property, Statement},
    token::{Function, Gap, Holds, Kind, Token},
};
use crate::{Error, algebra::Polynomial};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sequence {
    Fibonacci,
    Lucas,
    Pell,
    Defined(char, Recurrence),
}

/// u(n + 1) = p·u(n) + q·u(n − 1), from two terms on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Recurrence {
    /// The index of the first term.
    pub start: i64,
    pub first_terms: [i64; 2],
    /// p and q.
    pub coefficients: [i64; 2],
}

const USAGE: Fault = Fault::Usage(
    "a(0) = 0, a(1) = 1, a(n) = 2a(n-1) + a(n-2), with integer coefficients below 2^31; ellog knows no other functions",
);

impl Sequence {
    pub fn name(self) -> String {
        match self {
            Self::Fibonacci => "fibonacci".into(),
            Self::Lucas => "lucas".into(),
            Self::Pell => "pell".into(),
            Self::Defined(letter, _) => letter.into(),
        }
    }

    pub fn recurrence(self) -> Recurrence {
        let (first_terms, coefficients) = match self {
            Self::Fibonacci => ([0, 1], [1, 1]),
            Self::Lucas => ([2, 1], [1, 1]),
            Self::Pell => ([0, 1], [2, 1]),
            Self::Defined(_, recurrence) => return recurrence,
        };
        Recurrence { start: 0, first_terms, coefficients }
    }

    /// The clauses that define it, if a text must.
    pub(super) fn definition(self) -> Vec<Clause> {
        let Self::Defined(_, Recurrence { start, first_terms, coefficients }) = self else { return Vec::new() };
        let term = |index: Expression| Expression::from(Node::Term(self, Box::new(index)));
        let earlier = |steps: i64| term(Expression::from_terms([(1.into(), [1]), ((-steps).into(), [0])], &["n"]));
        let multiple = |(coefficient, steps): (i64, i64)| match coefficient.abs() {
            1 => (coefficient < 0, earlier(steps)),
            size => (
                coefficient < 0,
                Node::Factors(vec![(false, Expression::number(size)), (false, earlier(steps))]).into(),
            ),
        };
        let given = |place: i64| {
            Clause::equation(term(Expression::number(start + place)), Expression::number(first_terms[place as usize]))
        };
        let rule = Node::Terms(coefficients.into_iter().zip([1, 2]).map(multiple).collect());
        vec![given(0), given(1), Clause::equation(earlier(0), rule.into())]
    }
}

/// Makes a function of each letter that the text defines, as a(0) = 0 does. Its recurrence is not known yet.
pub(super) fn mark_defined(tokens: &mut [Token]) {
    let mut letters = Vec::new();
    for (place, window) in tokens.windows(5).enumerate() {
        let kinds = [0, 1, 2, 3, 4].map(|index| &window[index].kind);
        let starts_clause =
            place == 0 || !(tokens[place - 1].kind.is_operator() || tokens[place - 1].kind.ends_operand());
        if let [Kind::Name(name), Kind::Open(')' | ']', _), Kind::Number(_), Kind::Close(_), &Kind::EQUALS] = kinds
            && starts_clause
        {
            letters.extend(name.parse::<char>());
        }
    }
    for place in 1..tokens.len() {
        let letter = tokens[place - 1]
            .kind
            .as_name()
            .and_then(|name| name.parse().ok())
            .filter(|letter| letters.contains(letter));
        if let (Some(letter), Token { kind: Kind::Open(_, holds), gap: Gap::None | Gap::Space, .. }) =
            (letter, &mut tokens[place])
        {
            *holds = Holds::Arguments;
            tokens[place - 1].kind = Kind::Function(Function::Term(Sequence::Defined(letter, Recurrence::default())));
        }
    }
}

/// The sequences that the text defines and these clauses use, each once.
pub(super) fn defined(clauses: &[Clause]) -> Vec<Sequence> {
    let mut sequences = Vec::new();
    for part in clauses.iter().flat_map(Clause::expressions).flat_map(Expression::parts) {
        if let Node::Term(sequence @ Sequence::Defined(..), _) = part.node
            && !sequences.contains(&sequence)
        {
            sequences.push(sequence);
        }
    }
    sequences
}

/// Takes the definitions out of the clauses of `text`, and puts each recurrence into its terms.
pub(super) fn resolve(text: &str, statement: &mut Statement) -> Result<(), Error> {
    for blank in defined(&statement.clauses) {
        let clauses = std::mem::take(&mut statement.clauses);
        let (mut given, mut rule, mut is_definition) = (BTreeMap::new(), None, Vec::new());
        for clause in &clauses {
            let sides = clause.as_equation();
            let term = sides.and_then(|[left, right]| given_term(blank, left, right));
            let term = term.filter(|(index, _)| !given.contains_key(index));
            let found = sides.and_then(|[left, right]| rule_of(blank, left, right)).filter(|_| rule.is_none());
            is_definition.push(term.is_some() || found.is_some());
            given.extend(term);
            rule = rule.or(found);
        }
        let given = Vec::from_iter(given);
        let (Some(rule), &[(start, first), (_, second), ..]) = (rule, &given[..]) else {
            return Err(USAGE.into());
        };
        if !follow_rule(&given, &rule) {
            return Err(Fault::Usage("two first terms, or further ones that follow from the rule").into());
        }
        let mut others = Vec::new();
        for (place, clause) in clauses.iter().enumerate().filter(|(place, _)| !is_definition[*place]) {
            let is_range =
                |place: usize| place < clauses.len() && is_range(place, &clauses, &is_definition, &rule.index);
            // "For integers n ≥ 2" says no more than "for n ≥ 2".
            if matches!(clause, Clause::Is(name, Property::Integer) if name.as_name() == Some(&rule.index))
                && is_range(place + 1)
            {
                continue;
            } else if !is_range(place) {
                others.push(clause.clone());
                continue;
            }
            // After a comma alone it may also be meant as a condition.
            let span = &clause.expressions()[0].span;
            let before = text[..span.start].rsplit([',', ';', '.']).next().unwrap_or_default();
            let follows_for = before.split(|next: char| !next.is_alphabetic()).any(|word| word == "for");
            if !follows_for || least_index(clause, &rule.index) != Some(start + 2 - rule.shift) {
                let usage = "\"for n >= 2\" if it is where the rule starts, or after the question if it is a condition";
                return Err(Fault::Usage(usage).at(span));
            }
        }
        let Sequence::Defined(letter, _) = blank else { continue };
        if start < 0 || Expression::unknowns(others.iter().flat_map(Clause::expressions)).contains(&letter.into()) {
            return Err(USAGE.into());
        }
        let sequence = Sequence::Defined(
            letter,
            Recurrence { start, first_terms: [first, second], coefficients: rule.coefficients },
        );
        others.iter_mut().flat_map(Clause::expressions_mut).for_each(|expression| replace(expression, blank, sequence));
        if !defined(&others).contains(&sequence) {
            return Err(Fault::Usage("a definition and then a question, such as a(n) is a square").into());
        }
        statement.clauses = others;
    }
    Ok(())
}

/// Whether the clause at `place` compares the rule's index with a number, and stands next to the definition.
fn is_range(place: usize, clauses: &[Clause], is_definition: &[bool], index: &str) -> bool {
    let is_about_index = |own: usize| {
        let is_plain = |side: &Expression| side.as_name() == Some(index) || Expression::unknowns([side]).is_empty();
        !is_definition[own] && clauses[own].as_equation().is_none() && clauses[own].expressions().iter().all(is_plain)
    };
    let before = (0..place).rev().find(|&own| !is_about_index(own));
    let after = (place..clauses.len()).find(|&own| !is_about_index(own));
    matches!(clauses[place], Clause::Compare(..))
        && is_about_index(place)
        && before.into_iter().chain(after).any(|neighbour| is_definition[neighbour])
}

/// Whether these terms are consecutive, and those after the second follow from the rule.
fn follow_rule(terms: &[(i64, i64)], Rule { coefficients: [p, q], .. }: &Rule) -> bool {
    terms.windows(2).all(|pair| pair[1].0 == pair[0].0 + 1)
        && terms
            .windows(3)
            .all(|three| i128::from(three[2].1) == i128::from(p * three[1].1) + i128::from(q * three[0].1))
}

fn replace(expression: &mut Expression, blank: Sequence, sequence: Sequence) {
    if let Node::Term(own, _) = &mut expression.node
        && *own == blank
    {
        *own = sequence;
    }
    expression.children_mut().into_iter().for_each(|child| replace(child, blank, sequence));
}

fn small_integer(expression: &Expression) -> Option<i64> {
    let (numerator, denominator) = expression.to_coefficient().ok()?.into_numer_denom();
    numerator.to_i32().filter(|_| denominator == 1).map(i64::from)
}

/// The index and the value of a(0) = 1.
fn given_term(blank: Sequence, left: &Expression, right: &Expression) -> Option<(i64, i64)> {
    let Node::Term(sequence, index) = &left.node else { return None };
    small_integer(index).zip(small_integer(right)).filter(|_| *sequence == blank)
}

/// The least index that n ≥ 2, n > 1 or 2 ≤ n allows.
fn least_index(clause: &Clause, index: &str) -> Option<i64> {
    match clause {
        Clause::Compare(Comparison::AtLeast, [name, bound]) if name.as_name() == Some(index) => small_integer(bound),
        Clause::Compare(Comparison::Greater, [name, bound]) if name.as_name() == Some(index) => {
            Some(small_integer(bound)? + 1)
        }
        Clause::Compare(Comparison::AtMost, [bound, name]) if name.as_name() == Some(index) => small_integer(bound),
        Clause::Compare(Comparison::Less, [bound, name]) if name.as_name() == Some(index) => {
            Some(small_integer(bound)? + 1)
        }
        _ => None,
    }
}

/// a(n + shift) = p·a(n + shift − 1) + q·a(n + shift − 2).
struct Rule {
    index: String,
    shift: i64,
    coefficients: [i64; 2],
}

fn rule_of(blank: Sequence, left: &Expression, right: &Expression) -> Option<Rule> {
    let (index, shift) = shifted_index(blank, left)?;
    let mut right = right.clone();
    name_earlier_terms(&mut right, blank, &index, shift);
    let (names, sum) = right.to_polynomial().ok()?;
    let coefficient = |first, second| sum.coefficient(first, second).numer().to_i32().map(i64::from);
    let [p, q] = [coefficient(1, 0)?, coefficient(0, 1)?];
    let is_linear = sum == Polynomial::variable(0).scaled(p) + Polynomial::variable(1).scaled(q);
    (names == ["#1", "#2"] && is_linear).then_some(Rule { index, shift, coefficients: [p, q] })
}

/// The n and the k of a(n + k).
fn shifted_index(blank: Sequence, term: &Expression) -> Option<(String, i64)> {
    let Node::Term(sequence, index) = &term.node else { return None };
    let (mut names, polynomial) =
        index.to_polynomial().ok().filter(|(names, _)| names.len() == 1 && *sequence == blank)?;
    let (shift, denominator) = (polynomial - Polynomial::variable(0)).as_constant()?.into_numer_denom();
    Some((names.remove(0), shift.to_i32().filter(|_| denominator == 1)?.into()))
}

/// Replaces the term that is k places before a(index + shift) by the name #k, which no unknown has.
fn name_earlier_terms(expression: &mut Expression, blank: Sequence, index: &str, shift: i64) {
    match shifted_index(blank, expression) {
        Some((own, own_shift)) if own == index => expression.node = Node::Name(format!("#{}", shift - own_shift)),
        _ => expression.children_mut().into_iter().for_each(|child| name_earlier_terms(child, blank, index, shift)),
    }
}
