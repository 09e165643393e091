//! The named fields of a table row or a JSON line.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::{generators, sweep::Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Equation,
    /// a₁, a₂, a₃, a₄ or a₆.
    Coefficient(u8),
    Primes,
    Generators,
    Assume,
    Label,
}

impl Field {
    pub fn named(name: &str) -> Option<Self> {
        let plain = |c: char| match c {
            '₁'..='₆' => char::from_digit(c as u32 - '₀' as u32, 10),
            '_' | '-' | ' ' | '\t' | '"' | '\'' => None,
            _ => Some(c.to_ascii_lowercase()),
        };
        Some(match name.chars().filter_map(plain).collect::<String>().as_bytes() {
            b"equation" | b"equations" | b"ainvs" => Self::Equation,
            &[b'a', digit @ (b'1'..=b'4' | b'6')] => Self::Coefficient(digit - b'0'),
            b"primes" => Self::Primes,
            b"generators" => Self::Generators,
            b"assume" => Self::Assume,
            b"label" | b"name" | b"id" => Self::Label,
            _ => return None,
        })
    }
}

pub type Fields = BTreeMap<Field, String>;

/// The fields of a JSON object, with lists as they were written so that long integers stay whole.
pub fn of_json(line: &str) -> Result<Fields, String> {
    let object: BTreeMap<String, &RawValue> =
        serde_json::from_str(line.trim_end_matches([',', ' '])).map_err(|error| {
            let message = error.to_string();
            let problem = message.split(" at line ").next().unwrap_or_default();
            format!("not valid JSON: {problem} at column {}; put each object on one line", error.column())
        })?;
    let value = |raw: &RawValue| serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().replace('"', ""));
    let given = object.iter().filter(|(_, raw)| raw.get() != "null");
    // A line of results has generators that nobody vouched for, and perhaps too few.
    let is_result = object.contains_key("status") && object.contains_key("format");
    let fields = given.filter_map(|(name, raw)| Some((Field::named(name)?, value(raw))));
    Ok(fields.filter(|(field, _)| !(is_result && *field == Field::Generators)).collect())
}

/// Fills in `task` as far as the fields can be read.
pub fn read(fields: &Fields, task: &mut Task) -> Result<(), String> {
    let get = |field| fields.get(&field).map(|text| text.trim()).filter(|text| !text.is_empty());
    task.label = get(Field::Label).map(str::to_owned);
    task.equation = match get(Field::Equation) {
        Some(equation) => equation.into(),
        None if fields.keys().any(|field| matches!(field, Field::Coefficient(_))) => {
            let coefficients: Result<Vec<_>, _> =
                [1, 2, 3, 4, 6].map(|index| coefficient(fields, index)).into_iter().collect();
            format!("[{}]", coefficients?.join(","))
        }
        None => return Err("there is no \"equation\" on this line".into()),
    };
    task.primes = get(Field::Primes).map(ellog::parse_primes).transpose().map_err(|error| error.to_string())?;
    task.generators = get(Field::Generators).map(generators::parse).transpose()?;
    let names = get(Field::Assume).unwrap_or_default().split([',', ';', ' ', '[', ']']).filter(|name| !name.is_empty());
    task.assume = names.map(str::parse).collect::<Result<_, ellog::Error>>().map_err(|error| error.to_string())?;
    Ok(())
}

/// An integer or a fraction. What a spreadsheet may have rounded or grouped is not guessed at.
fn coefficient(fields: &Fields, index: u8) -> Result<String, String> {
    const EXACT_DIGITS: usize = 15;
    let Some(cell) = fields.get(&Field::Coefficient(index)) else {
        return if index <= 3 { Ok("0".into()) } else { Err(format!("a{index} is missing")) };
    };
    let cell = cell.trim();
    let text = cell.strip_prefix('+').unwrap_or(cell).replace(['−', '–'], "-");
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros));
    let number = whole.filter(|whole| whole.len() <= EXACT_DIGITS).unwrap_or(&text);
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if number.strip_prefix('-').unwrap_or(number).splitn(2, '/').all(is_digits) {
        Ok(number.into())
    } else if cell.is_empty() {
        Err(format!("a{index} is empty; write 0 if it is zero"))
    } else {
        Err(format!("a{index} is {cell:?}; write all its digits, with no exponent, decimals or separators"))
    }
}
