//! What the named cells of a row mean.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::{
    cells::{Pattern, is_number, pattern, split, unquote},
    numbering,
};
use crate::{generators, sweep::Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Equation,
    /// a₁, a₂, a₃, a₄ or a₆.
    Coefficient(u8),
    /// All of them, as a list.
    Coefficients,
    /// A name that people give to an equation, but also to a label or a related curve.
    Curve,
    Primes,
    Positive,
    Coprime,
    Generators,
    Assume,
    Label,
    /// It would narrow the question, so it cannot be ignored.
    Condition,
}

impl Field {
    pub fn named(name: &str) -> Option<Self> {
        let plain = |c: char| match c {
            '₁'..='₆' => char::from_digit(c as u32 - '₀' as u32, 10),
            '_' | '-' | '.' | ' ' | '\t' | '"' | '\'' => None,
            _ => Some(c.to_ascii_lowercase()),
        };
        Some(match name.chars().filter_map(plain).collect::<String>().as_bytes() {
            b"equation" | b"equations" => Self::Equation,
            &[b'a', digit @ (b'1'..=b'4' | b'6')] => Self::Coefficient(digit - b'0'),
            b"ainvs" | b"ainvariants" | b"weierstrasscoefficients" => Self::Coefficients,
            b"curve" | b"ellipticcurve" | b"weierstrassequation" | b"eq" | b"eqn" | b"problem" => Self::Curve,
            b"primes" | b"prime" | b"s" | b"sprimes" => Self::Primes,
            b"positive" => Self::Positive,
            b"coprime" => Self::Coprime,
            b"generators" => Self::Generators,
            b"assume" => Self::Assume,
            b"label" | b"name" | b"id" | b"lmfdblabel" | b"cremonalabel" | b"curvelabel" => Self::Label,
            b"condition" | b"conditions" | b"constraint" | b"constraints" | b"where" => Self::Condition,
            _ => return None,
        })
    }

    pub fn is_equation(self) -> bool {
        matches!(self, Self::Equation | Self::Coefficients | Self::Curve)
    }
}

/// Where the text of an equation stood, which decides whether a number beside it may be its label.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Source {
    #[default]
    Json,
    Cell,
    Line,
}

/// One equation of a file, with its options still as text.
#[derive(Default)]
pub struct Row {
    /// Each with the name of its column.
    fields: BTreeMap<Field, (String, String)>,
    /// The columns that mean nothing to `ellog`, as a message would name them.
    pub ignored: Vec<String>,
    source: Source,
}

impl Row {
    pub fn of_equation(label: Option<&str>, equation: &str, source: Source) -> Self {
        let cells = [(Field::Equation, equation), (Field::Label, label.unwrap_or_default())];
        let fields = cells.map(|(field, text)| (field, (String::new(), text.into()))).into();
        Self { fields, ignored: Vec::new(), source }
    }

    /// The row that has these cells, each after the name of its column.
    pub fn of_cells<'a>(cells: impl IntoIterator<Item = (&'a str, String)>, source: Source) -> Result<Self, String> {
        let mut row = Self { source, ..Self::default() };
        for (place, (name, text)) in (1..).zip(cells) {
            match Field::named(name).map(|field| (field, row.fields.get(&field))) {
                Some((field, None)) => drop(row.fields.insert(field, (name.into(), text))),
                Some((field, Some((first, _)))) if !matches!(field, Field::Label | Field::Curve) => {
                    return Err(format!("{first:?} and {name:?} have the same meaning; remove one"));
                }
                _ if !name.is_empty() => row.ignored.push(format!("{name:?}")),
                _ => row.ignored.extend((!text.is_empty()).then(|| format!("column {place}"))),
            }
        }
        row.choose_equation();
        Ok(row)
    }

    /// A JSON object. Lists stay as they were written, so that long integers stay whole.
    pub fn of_json(text: &str) -> Result<Self, String> {
        let text = text.trim().trim_end_matches([',', ' ']);
        let object: BTreeMap<String, &RawValue> = serde_json::from_str(text).map_err(|error| {
            let message = error.to_string();
            let problem = message.split(" at line ").next().unwrap_or_default();
            format!("not valid JSON: {problem} at column {}", error.column())
        })?;
        if split(&text[1..text.len() - 1], ',').len() > object.len().max(1) {
            return Err("the object has a field twice; remove one".into());
        }
        let value = |raw: &RawValue| serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().replace('"', ""));
        let given = object.iter().filter(|(_, raw)| raw.get() != "null");
        let mut row = Self::of_cells(given.map(|(name, raw)| (name.as_str(), value(raw))), Source::Json)?;
        // A line of results has generators that nobody vouched for, and perhaps too few.
        if object.contains_key("status") && object.contains_key("format") {
            row.ignore(Field::Generators);
        }
        Ok(row)
    }

    /// Of the columns that could give the equation, keeps the one with the plainest name.
    fn choose_equation(&mut self) {
        let coefficients = [1, 2, 3, 4, 6].map(Field::Coefficient);
        let has_coefficients = self.has_coefficient_columns();
        let candidates: &[Field] =
            if has_coefficients { &[Field::Equation] } else { &[Field::Equation, Field::Coefficients, Field::Curve] };
        let chosen = candidates.iter().find(|&&field| self.get(field).is_some());
        if let Some(equation) = chosen.and_then(|field| self.fields.remove(field)) {
            self.fields.insert(Field::Equation, equation);
            coefficients.into_iter().for_each(|field| self.ignore(field));
        }
        self.ignore(Field::Coefficients);
        self.ignore(Field::Curve);
    }

    fn ignore(&mut self, field: Field) {
        self.ignored.extend(self.fields.remove(&field).map(|(name, _)| format!("{name:?}")));
    }

    fn has_coefficient_columns(&self) -> bool {
        self.fields.keys().any(|field| matches!(field, Field::Coefficient(_)))
    }

    fn get(&self, field: Field) -> Option<&str> {
        self.fields.get(&field).map(|(_, text)| text.trim()).filter(|text| !text.is_empty())
    }

    /// The label and the equation, without the mark that numbers the row.
    fn unmarked<'a>(&'a self, text: &'a str) -> Result<(Option<String>, &'a str), String> {
        if self.source == Source::Json {
            return Ok((None, text));
        }
        let (label, problem) = ellog::split_label(text);
        if label.is_some() || problem.len() < text.len() {
            return Ok((label, unquote(problem)));
        }
        let (number, problem) = numbering::split_number(text)?;
        if self.source == Source::Line && number.is_none() {
            numbering::check_bare_numbers(problem)?;
        }
        Ok((number.map(str::to_owned), unquote(problem)))
    }

    /// Fills in `task` as far as the fields can be read.
    pub fn fill(&self, task: &mut Task) -> Result<(), String> {
        static ROUNDED: Pattern = pattern!(r"[\d.]*\d(\.\d+ ?[eE]|[eE]\+)\d\d+");
        task.label = self.get(Field::Label).map(|label| label.replace('\n', " "));
        if let Some(text) = self.get(Field::Equation) {
            let (mark, equation) = self.unmarked(text)?;
            task.label = task.label.take().or(mark);
            task.equation = equation.into();
        } else if self.has_coefficient_columns() {
            let [a1, a2, a3, a4, a6] = [1, 2, 3, 4, 6].map(|index| self.coefficient(index));
            task.equation = format!("[{}]", [a1?, a2?, a3?, a4?, a6?].join(","));
        } else {
            return Err("there is no \"equation\" on this line".into());
        }
        if let Some(number) = ROUNDED.find(&task.equation) {
            return Err(format!("{} seems to be rounded; write all its digits", number.as_str()));
        } else if let Some(condition) = self.get(Field::Condition) {
            return Err(format!("a column of conditions is not read; put {condition:?} behind the equation"));
        }
        // Data frames write a column of integers as 2.0 if it has a gap.
        static POINT_ZERO: Pattern = pattern!(r"(\d)\.0\b");
        let primes = self.get(Field::Primes).map(|list| ellog::parse_primes(&POINT_ZERO.replace_all(list, "$1")));
        task.primes = primes.transpose().map_err(|error| error.to_string())?;
        task.positive = self.flag(Field::Positive)?;
        task.coprime = self.flag(Field::Coprime)?;
        task.generators = self.get(Field::Generators).map(generators::parse).transpose()?;
        let names = self.get(Field::Assume).unwrap_or_default().split([',', ';', ' ', '[', ']']);
        let hypotheses = names.filter(|name| !name.is_empty()).map(str::parse);
        task.assume = hypotheses.collect::<Result<_, ellog::Error>>().map_err(|error| error.to_string())?;
        Ok(())
    }

    fn flag(&self, field: Field) -> Result<Option<bool>, String> {
        let Some(text) = self.get(field) else { return Ok(None) };
        match text.to_lowercase().as_str() {
            "true" | "yes" | "y" | "1" => Ok(Some(true)),
            "false" | "no" | "n" | "0" => Ok(Some(false)),
            _ => Err(format!("{} is {text:?}; write true or false", self.fields[&field].0)),
        }
    }

    /// An integer or a fraction. What a spreadsheet may have rounded or grouped is not guessed at.
    fn coefficient(&self, index: u8) -> Result<String, String> {
        const EXACT_DIGITS: usize = 15;
        let Some((_, cell)) = self.fields.get(&Field::Coefficient(index)) else {
            return if index <= 3 { Ok("0".into()) } else { Err(format!("a{index} is missing")) };
        };
        let cell = cell.trim();
        let text = cell.strip_prefix('+').unwrap_or(cell).replace(['−', '–'], "-");
        let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros));
        let number = whole.filter(|whole| whole.len() <= EXACT_DIGITS).unwrap_or(&text);
        // A spreadsheet keeps 15 digits, and writes zeros for the rest.
        static CUT_OFF: Pattern = pattern!(r"^-?\d{13}(\d[1-9]|[1-9]0)000+$");
        if CUT_OFF.is_match(number) {
            Err(format!("a{index} seems to be rounded to 15 digits; write all of them, or {number}/1 if it is exact"))
        } else if is_number(number) {
            Ok(number.into())
        } else if cell.is_empty() {
            Err(format!("a{index} is empty; write 0 if it is zero"))
        } else {
            Err(format!("a{index} is {cell:?}; write all its digits, with no exponent, decimals or separators"))
        }
    }
}
