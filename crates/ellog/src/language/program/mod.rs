//! Programs pasted from Sage, GP, Magma, Oscar, Mathematica, Maple and SymPy, as the problem that they pose.
//!
//! ```text
//! program     = statement { ";" statement }
//! statement   = [ "time" | "print" ] [ targets ( "=" | ":=" ) ] value
//! value       = operand { "&&" operand }
//! operand     = primary { "." name arguments }
//! primary     = string | "#" operand | name arguments | list [ "/." value ] | name | clause | formula
//! arguments   = "(" [ argument { "," argument } ] [ ":" options ] ")"
//! ```
//!
//! Nothing is run. A name is assigned once, before its first use, so that it means the same in every language.

mod calls;

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::LazyLock,
};

use regex_lite::Regex;

use self::calls::Call;
pub(super) use self::calls::poses_problem;
use super::{
    Dialect, Span, breaks,
    expression::Expression,
    fault::Fault,
    limits,
    parser::Parser,
    scanner,
    statement::{Clause, Property, Statement},
    token::{Gap, Holds, Kind, Token},
};
use crate::{Error, algebra::Polynomial};

/// The nodes of a value, once the names in it have been replaced by theirs.
const SIZE_LIMIT: usize = 20_000;

#[derive(Clone)]
enum Value {
    Formula(Expression),
    Clauses(Vec<Clause>),
    List(Vec<Value>),
    Text(String),
    /// `name = value` among the arguments of a call.
    Option(String, Box<Value>),
    /// ℤ or ℚ, or polynomials over them.
    Ring,
    /// New unknowns, with their names and what is assumed of them.
    Unknowns(Vec<String>, Vec<Property>),
    Curve(Clause),
    /// The binary form of a Thue equation.
    Form(Polynomial),
    /// A result, which can only be shown or counted.
    Output,
}

struct Program<'a> {
    text: &'a str,
    parser: Parser<'a>,
    values: BTreeMap<&'a str, Value>,
    /// The names that have stood for themselves in a formula.
    unknowns: BTreeSet<String>,
    /// What was declared or assumed of them.
    assumptions: Vec<Clause>,
    curves: Vec<Statement>,
    questions: Vec<Statement>,
}

/// The places of the identifiers. The digits in front of one, as in 2k, are no part of it.
pub(super) fn identifiers(text: &str) -> impl Iterator<Item = Span> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let start = position + text[position..].find(char::is_alphabetic)?;
        position = text[start..]
            .find(|next: char| !next.is_alphanumeric() && next != '_')
            .map_or(text.len(), |length| start + length);
        Some(start..position)
    })
}

/// Whether the text calls a function that poses a problem.
pub(super) fn is_program(text: &str) -> bool {
    identifiers(text).any(|place| {
        let (name, rest) = (&text[place.clone()], text[place.end..].trim_start_matches(' '));
        let is_english = || name.eq_ignore_ascii_case("solve") && rest.starts_with('(') && goes_on_after_bracket(rest);
        name.len() > 3 && rest.starts_with(['(', '[']) && poses_problem(name) && !is_english()
    })
}

/// Whether a formula goes on after the bracket that it starts with, as in `Solve (x + 1)(y + 1) = 12`.
fn goes_on_after_bracket(text: &str) -> bool {
    let mut depth = 0;
    let closing = text.trim_start_matches(|next| {
        depth += i32::from("([{".contains(next)) - i32::from(")]}".contains(next));
        depth > 0
    });
    let after = closing.get(1..).unwrap_or_default().trim_start_matches(' ');
    after.starts_with(|next: char| next.is_alphanumeric() || "(^*/+-=".contains(next))
}

/// The one problem that a program poses.
pub(super) fn read(text: &str) -> Result<Statement, Error> {
    let mut tokens = scanner::scan(text, Dialect::Code)?.tokens;
    breaks::mark_brackets(&mut tokens);
    let mut program = Program {
        text,
        parser: Parser::new(&tokens, Dialect::Code),
        values: BTreeMap::new(),
        unknowns: BTreeSet::new(),
        assumptions: Vec::new(),
        curves: Vec::new(),
        questions: Vec::new(),
    };
    for count in 1.. {
        while program.parser.eat(&Kind::Stop) {}
        if program.parser.peek() == &Kind::End {
            break;
        }
        limits::check(count, limits::STATEMENTS, "the number of statements")?;
        program.statement()?;
    }
    // A curve that was only defined is the problem unless something is asked.
    let mut problems = if program.questions.is_empty() { program.curves } else { program.questions };
    problems.dedup_by_key(|problem| problem.canonical());
    match problems.len() {
        0 => Err(Error::new("the program poses no problem; give the equation itself")),
        1 => Ok(problems.remove(0)),
        _ => Err(Error::new("the program poses several problems; give one, or a `batch` of them")),
    }
}

impl<'a> Program<'a> {
    /// The refusal of the code from the token at `start` to the last one read.
    fn not_understood(&self, start: usize) -> Error {
        let mut span = self.parser.since(start);
        span.end = span.end.max(self.parser.tokens[start].span.end);
        Fault::Code(&self.text[span.clone()]).at(&span)
    }

    fn statement(&mut self) -> Result<(), Error> {
        let start = self.parser.position;
        if matches!(self.parser.peek().as_name(), Some("time" | "print")) && self.parser.ahead(1).gap > Gap::None {
            self.parser.advance();
        }
        let targets = self.targets();
        let value = self.value()?;
        let is_understood = match (value, &targets[..]) {
            _ if !matches!(self.parser.advance().kind, Kind::Stop | Kind::End) => false,
            (Value::Unknowns(names, properties), _) => {
                let names = if targets.is_empty() { names.iter().map(String::as_str).collect() } else { targets };
                for name in &names {
                    self.assumptions.extend(
                        properties.iter().map(|property| Clause::stating(Expression::name(name), property.clone())),
                    );
                }
                names.iter().all(|name| !self.values.contains_key(name))
            }
            // The other targets are the unknowns of the ring.
            (Value::Ring, [name, unknowns @ ..]) => {
                self.values.insert(name, Value::Ring);
                unknowns.iter().all(|name| !self.values.contains_key(name))
            }
            (Value::Output, _) => targets.iter().all(|name| self.assign(name, Value::Output)),
            (Value::Curve(_) | Value::Form(_), []) => true,
            (value, [name]) => self.assign(name, value),
            _ => false,
        };
        if is_understood { Ok(()) } else { Err(self.not_understood(start)) }
    }

    /// Whether the name was free to be assigned.
    fn assign(&mut self, name: &'a str, value: Value) -> bool {
        let is_output = matches!(value, Value::Output);
        let earlier = self.values.insert(name, value);
        !self.unknowns.contains(name) && earlier.is_none_or(|earlier| is_output && matches!(earlier, Value::Output))
    }

    /// The names in front of an assignment: `E`, `x, y`, `R<x>`, `R.<x, y>` or `R, (x, y)`.
    fn targets(&mut self) -> Vec<&'a str> {
        static TARGETS: LazyLock<Regex> = LazyLock::new(|| {
            let list = r"\w+(?: *, *\w+)*";
            let targets = format!(r"^(?:\w+\.?<{list}>|(?:\w+ *, *)?\({list}\)|{list}) *:?=");
            Regex::new(&targets).expect("the pattern is valid")
        });
        let (start, rest) = (self.parser.token().span.start, &self.parser.tokens[self.parser.position..]);
        let Some(found) = TARGETS.find(&self.text[start..]) else { return Vec::new() };
        let length = rest.iter().take_while(|token| token.span.end <= start + found.end()).count();
        // A comparison with == ends beyond the match, and a number is no target.
        let is_whole = length > 0 && rest[length - 1].span.end == start + found.end();
        if !is_whole || rest[..length].iter().any(|token| matches!(token.kind, Kind::Number(_))) {
            return Vec::new();
        }
        self.parser.position += length;
        rest[..length].iter().filter_map(|token| token.kind.as_name()).collect()
    }

    fn value(&mut self) -> Result<Value, Error> {
        self.parser.descend()?;
        let start = self.parser.position;
        let mut operands = vec![self.operand()?];
        while self.parser.eat(&Kind::Separator) {
            operands.push(self.operand()?);
        }
        self.parser.ascend();
        let value = match operands.len() {
            1 => operands.remove(0),
            _ => Value::Clauses(calls::clauses(&operands).ok_or_else(|| self.not_understood(start))?),
        };
        limits::check(value.size(), SIZE_LIMIT, "the size of a value")?;
        Ok(value)
    }

    fn operand(&mut self) -> Result<Value, Error> {
        let start = self.parser.position;
        let mut value = self.primary()?;
        while self.parser.eat(&Kind::Dot) {
            let method = self.parser.advance().kind.as_name().ok_or_else(|| self.not_understood(start))?;
            value = self.call(start, method, vec![value])?;
        }
        Ok(value)
    }

    fn primary(&mut self) -> Result<Value, Error> {
        let (start, next) = (self.parser.position, &self.parser.ahead(1).kind);
        match self.parser.peek() {
            Kind::Text(text) => {
                self.parser.advance();
                Ok(Value::Text(text.clone()))
            }
            Kind::Count => {
                self.parser.advance();
                self.value().map(|_| Value::Output)
            }
            Kind::Name(name) if matches!(next, Kind::Open(..)) && calls::is_known(name) => {
                self.parser.advance();
                self.call(start, name, Vec::new())
            }
            Kind::Open(closer, holds) if *closer != ')' || *holds != Holds::Formula => self.list(),
            Kind::Name(name)
                if self.values.get(name.as_str()).is_some_and(|value| !matches!(value, Value::Formula(_))) =>
            {
                self.parser.advance();
                let value = self.values[name.as_str()].clone();
                // A point of a curve, as E(2, 5) or E![2, 5].
                if matches!(value, Value::Curve(_))
                    && (self.parser.eat(&Kind::Factorial) || matches!(next, Kind::Open(..)))
                {
                    return self.arguments().map(|_| Value::Output);
                }
                Ok(value)
            }
            _ => self.clause_or_formula(),
        }
    }

    fn list(&mut self) -> Result<Value, Error> {
        let start = self.parser.position;
        let entries = self.arguments()?;
        let formulas: Option<Vec<Expression>> = entries.iter().map(|entry| entry.as_formula().cloned()).collect();
        match formulas {
            Some(formulas) if self.parser.peek().is_predicate() => {
                self.parser.predicate(formulas)?;
                Ok(Value::Clauses(std::mem::take(&mut self.parser.statement.clauses)))
            }
            // Mathematica's {x, y} /. Solve[…] turns rules into values.
            Some(formulas) if self.parser.eat(&Kind::Replace) => match self.value()? {
                Value::Output if formulas.iter().all(|formula| formula.as_name().is_some()) => Ok(Value::Output),
                _ => Err(self.not_understood(start)),
            },
            _ => Ok(Value::List(entries)),
        }
    }

    /// The entries of any pair of brackets, without the ring that Magma may put in front of them.
    fn arguments(&mut self) -> Result<Vec<Value>, Error> {
        let start = self.parser.position;
        let Kind::Open(closer, _) = self.parser.advance().kind else { return Err(self.not_understood(start)) };
        let mut entries = Vec::new();
        while !self.parser.eat(&Kind::Close(closer)) {
            let option = match [self.parser.peek(), &self.parser.ahead(1).kind] {
                [Kind::Name(name), Kind::Assign | &Kind::EQUALS]
                    if calls::is_option(name) && closer == ')' && self.is_at_option() =>
                {
                    Some(name)
                }
                _ => None,
            };
            self.parser.position += if option.is_some() { 2 } else { 0 };
            let value = self.value()?;
            if self.parser.peek() == &Kind::Bar && entries.is_empty() && value.is_ring() {
                self.parser.advance();
                continue;
            }
            entries.push(option.map_or(value.clone(), |name| Value::Option(name.clone(), Box::new(value))));
            match self.parser.peek() {
                Kind::Comma | Kind::Colon => self.parser.position += 1,
                Kind::Close(bracket) if *bracket == closer => {}
                Kind::End => return Err(Fault::Unclosed(closer).at(&self.parser.tokens[start].span)),
                _ => return Err(self.not_understood(self.parser.position)),
            }
        }
        Ok(entries)
    }

    /// Whether the name that comes next is followed by = or :=, and not by ==.
    fn is_at_option(&self) -> bool {
        &self.text[self.parser.ahead(1).span.clone()] != "=="
    }

    fn call(&mut self, start: usize, function: &str, mut arguments: Vec<Value>) -> Result<Value, Error> {
        arguments.extend(self.arguments()?);
        let call = Call { function, arguments, span: self.parser.since(start) };
        self.evaluate(call)?.ok_or_else(|| self.not_understood(start))
    }

    fn clause_or_formula(&mut self) -> Result<Value, Error> {
        let start = self.parser.position;
        let mut formula = None;
        if let &Kind::Test(test) = self.parser.peek() {
            self.parser.test(test)?;
        } else {
            self.check_applied_name(start)?;
            let left = self.parser.side()?;
            match self.parser.peek() {
                Kind::Compare(_) => self.parser.chain(left)?,
                next if next.is_predicate() => self.parser.predicate(vec![left])?,
                _ => formula = Some(left),
            }
        }
        (start..self.parser.position).try_for_each(|place| self.check_applied_name(place))?;
        let mut clauses = std::mem::take(&mut self.parser.statement.clauses);
        for expression in formula.iter_mut().chain(clauses.iter_mut().flat_map(Clause::expressions_mut)) {
            self.put_values_into(expression).ok_or_else(|| self.not_understood(start))?;
        }
        Ok(formula.map_or(Value::Clauses(clauses), Value::Formula))
    }

    /// A name before a bracket is a factor only if it is an unknown elsewhere. Otherwise this is a call.
    fn check_applied_name(&self, place: usize) -> Result<(), Error> {
        let tokens = self.parser.tokens;
        let is_applied = |place: usize| matches!(tokens[place + 1], Token { kind: Kind::Open(..), gap: Gap::None, .. });
        let Some(name) = tokens[place].kind.as_name().filter(|_| is_applied(place)) else { return Ok(()) };
        let is_unknown =
            (0..tokens.len() - 1).any(|other| tokens[other].kind == tokens[place].kind && !is_applied(other));
        if is_unknown && !self.values.contains_key(name) {
            return Ok(());
        }
        let end = tokens[place..]
            .iter()
            .find(|token| matches!(token.kind, Kind::Close(_) | Kind::End))
            .map_or(0, |token| token.span.end);
        let span = tokens[place].span.start..end;
        Err(Fault::Code(&self.text[span.clone()]).at(&span))
    }

    /// Replaces the assigned names by their formulas. `None` if one stands for something else, or the result is too large.
    fn put_values_into(&mut self, expression: &mut Expression) -> Option<()> {
        for name in Expression::unknowns([&*expression]) {
            let Some(value) = self.values.get(name.as_str()) else {
                self.unknowns.insert(name);
                continue;
            };
            let (parts, formula) = (expression.parts(), value.as_formula()?);
            let count = parts.iter().filter(|part| part.as_name() == Some(&name)).count();
            // A sum would capture an unknown of the value that has the name of its index.
            let is_captured = parts.iter().any(|part| part.binds_any(&Expression::unknowns([formula])));
            if is_captured
                || parts.len() + count * value.size() > SIZE_LIMIT
                || expression.depth() + formula.depth() > 4 * limits::NESTING
            {
                return None;
            }
            *expression = expression.with_name_replaced(&name, formula);
        }
        Some(())
    }
}

impl Value {
    fn as_formula(&self) -> Option<&Expression> {
        if let Self::Formula(formula) = self { Some(formula) } else { None }
    }

    fn as_name(&self) -> Option<&str> {
        self.as_formula()?.as_name()
    }

    fn is_ring(&self) -> bool {
        matches!(self, Self::Ring) || matches!(self.as_name(), Some("QQ" | "ZZ" | "Q"))
    }

    fn size(&self) -> usize {
        match self {
            Self::Formula(formula) => formula.parts().len(),
            Self::Clauses(clauses) => clauses.iter().flat_map(Clause::expressions).map(|part| part.parts().len()).sum(),
            Self::List(entries) => 1 + entries.iter().map(Self::size).sum::<usize>(),
            Self::Option(_, value) => value.size(),
            _ => 1,
        }
    }
}
