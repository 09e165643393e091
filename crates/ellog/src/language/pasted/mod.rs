//! Calls pasted from Sage, GP, Magma, Oscar, Mathematica, Maple and SymPy, turned into the problem that they pose.
//!
//! Nothing is run. Every statement must be understood, since one that was skipped could change the problem.

mod calls;
mod code;

use std::collections::BTreeMap;

use self::code::Call;
use super::limits;
use crate::Error;

/// The statements of a program.
const STATEMENT_LIMIT: usize = 100;

/// Functions that only print a fact or steer the other system.
const HARMLESS: [&str; 12] = [
    "rank",
    "gens",
    "generators",
    "ellrank",
    "torsionpoints",
    "conductor",
    "discriminant",
    "len",
    "length",
    "setclassgroupbounds",
    "setverbose",
    "setseed",
];

/// A problem in the language of equations.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Pasted {
    pub text: String,
    pub primes: Vec<u64>,
    /// The unknowns, if the call lists them.
    pub unknowns: Vec<String>,
    /// Whether the call names all the integers as their domain.
    pub is_over_integers: bool,
}

/// Whether the text calls a function that poses a problem.
pub(super) fn is_program(text: &str) -> bool {
    code::identifiers(text).any(|place| {
        let is_call = place.len() > 3 && text[place.end..].trim_start().starts_with(['(', '[']);
        is_call && calls::poses_problem(&code::normalised(&text[place]))
    })
}

/// The program with numbers in the place of these names. `None` if that is too long.
pub(super) fn with_values(text: &str, value: impl Fn(&str) -> Option<String>) -> Option<String> {
    code::replace(text, limits::LENGTH, value)
}

pub(super) fn has_name(text: &str, name: &str) -> bool {
    code::identifiers(text).any(|place| &text[place] == name)
}

/// The one problem that a program poses.
pub(super) fn read(text: &str) -> Result<Pasted, Error> {
    let text = code::without_remarks(text);
    let statements = code::statements(&text);
    if statements.len() > STATEMENT_LIMIT {
        return Err(Error::new(format!("the program has more statements than the limit of {STATEMENT_LIMIT}")));
    }
    let mut program = Program::default();
    for statement in statements {
        program.run(statement)?;
    }
    if let Some(statement) = program.derived.filter(|_| program.asked.is_empty()) {
        return Err(not_understood(&statement));
    }
    // A curve that was only defined is the problem unless something is asked.
    let mut problems = if program.asked.is_empty() { program.defined } else { program.asked };
    problems.dedup();
    match <[Pasted; 1]>::try_from(problems) {
        Ok([mut problem]) => {
            for (name, bound) in program.bounds {
                if has_name(&problem.text, &name) {
                    problem.text += &format!(", {name} {bound}");
                }
            }
            Ok(problem)
        }
        Err(problems) if problems.is_empty() => {
            Err(Error::new("the program poses no problem; give the equation itself"))
        }
        Err(_) => Err(Error::new("the program poses several problems; give one, or a file of them to `ellog batch`")),
    }
}

#[derive(Default)]
struct Program {
    /// The text that each assigned name stands for, with earlier names replaced.
    values: BTreeMap<String, String>,
    /// What was declared or assumed of an unknown, such as "> 0".
    bounds: Vec<(String, String)>,
    defined: Vec<Pasted>,
    asked: Vec<Pasted>,
    /// A statement that makes something of a curve, which may be another curve.
    derived: Option<String>,
}

impl Program {
    fn run(&mut self, statement: &str) -> Result<(), Error> {
        if ["from ", "import ", "using ", "with("].iter().any(|start| statement.starts_with(start))
            || statement == "restart"
        {
            return Ok(());
        }
        let statement = statement.strip_prefix("time ").or(statement.strip_prefix("print ")).unwrap_or(statement);
        let statement = without_replacement(statement);
        let (target, value) =
            code::assignment(statement).map_or((None, statement), |(name, value)| (Some(name), value));
        if self.declare(target, value)? {
            return Ok(());
        }
        let too_long = || Error::new(format!("the program stands for more than the limit of {} bytes", limits::LENGTH));
        let value = code::replace(value, limits::LENGTH, |name| self.values.get(name).cloned()).ok_or_else(too_long)?;
        let mut value = value.as_str();
        if let Some(Call { function, arguments }) = Call::read(value) {
            match (function.as_str(), &arguments[..]) {
                ("print" | "show" | "println", [argument]) => value = argument,
                (function, _) if target.is_none() && HARMLESS.contains(&function) => return Ok(()),
                _ => {}
            }
        }
        match Call::read(value).filter(|call| calls::poses_problem(&call.function)) {
            Some(call) if calls::is_curve(&call.function) => self.defined.push(calls::problem(&call)?),
            Some(call) => self.asked.push(calls::problem(&call)?),
            None if target.is_none() => return Err(not_understood(statement)),
            None if is_program(value) => self.derived = Some(statement.into()),
            None => {}
        }
        // Magma's functions may return several values, of which the first is the list.
        let returns_list = Call::read(value).is_some_and(|call| calls::poses_problem(&call.function));
        if let Some(target) = target.and_then(|names| if returns_list { names.split(',').next() } else { Some(names) })
        {
            if !code::is_identifier(target) {
                return Err(not_understood(statement));
            }
            let is_closed = Call::read(value).is_some() || code::inside(value, &['(', '[', '{']).is_some();
            let is_label = value.starts_with(['"', '\'']);
            self.values.insert(target.into(), if is_closed || is_label { value.into() } else { format!("({value})") });
        }
        Ok(())
    }

    /// Takes in a declaration of unknowns, and says whether the statement is one.
    fn declare(&mut self, target: Option<&str>, value: &str) -> Result<bool, Error> {
        let Some(Call { function, arguments }) = Call::read(value) else { return Ok(false) };
        let names = |text: &str| code::identifiers(text).map(|place| text[place].to_owned()).collect::<Vec<_>>();
        match (function.as_str(), &arguments[..]) {
            ("var" | "symbols" | "symbol", arguments) => {
                let (options, quoted): (Vec<&str>, Vec<&str>) = arguments.iter().partition(|text| text.contains('='));
                let declared = target.map_or_else(|| names(&quoted.join(" ")), names);
                for option in options {
                    let bound = match option.replace([' ', '"', '\''], "").as_str() {
                        "integer=True" | "domain=ZZ" | "domain=integer" => continue,
                        "positive=True" | "domain=positive" => "> 0",
                        "nonnegative=True" => ">= 0",
                        "nonzero=True" => "!= 0",
                        _ => return Err(not_understood(option)),
                    };
                    self.bounds.extend(declared.iter().map(|name| (name.clone(), bound.to_owned())));
                }
            }
            ("assume", [.., "'integer'" | "\"integer\""]) | ("qq" | "zz", _) => {}
            ("assume", assumptions) => {
                for assumption in assumptions {
                    self.bounds.push(numerical_bound(assumption).ok_or_else(|| not_understood(assumption))?);
                }
            }
            ("polynomialring" | "polygen" | "polygens", [field, ..]) => calls::require_rationals(field)?,
            _ => return Ok(false),
        }
        for name in names(target.unwrap_or_default()) {
            self.values.remove(&name);
        }
        Ok(true)
    }
}

/// The statement without the `{x, y} /.` by which Mathematica turns rules into values.
fn without_replacement(statement: &str) -> &str {
    let is_list_of_names = |text: &str| {
        code::inside(text.trim(), &['{'])
            .is_some_and(|inner| code::split(inner, &[',']).into_iter().all(code::is_identifier))
    };
    match statement.split_once("/.") {
        Some((names, rules)) if is_list_of_names(names) => rules.trim(),
        _ => statement,
    }
}

/// The name and the rest of a comparison such as x >= 1.
fn numerical_bound(assumption: &str) -> Option<(String, String)> {
    let (name, bound) = assumption.split_at(assumption.find(['<', '>', '!'])?);
    let is_numerical = bound.chars().all(|next| next.is_ascii_digit() || "<>!=- ".contains(next));
    (is_numerical && code::is_identifier(name.trim())).then(|| (name.trim().into(), bound.into()))
}

fn not_understood(code: &str) -> Error {
    Error::new(format!(
        "`{code:.60}` is not understood in a pasted program, and might change the problem; \
         leave it out, or give the equation itself"
    ))
}
