//! Cutting program text at its brackets, without knowing its language.

use std::ops::Range;

const PROMPTS: [&str; 9] = ["sage:", "....:", ">>>", "julia>", "gp >", "gp>", "magma>", "?", ">"];
const COMMENTS: [&str; 3] = ["#", "//", "\\\\"];

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn is_identifier(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(is_name_part)
}

/// The places of the identifiers. The digits in front of one, as in 2k, are no part of it.
pub(super) fn identifiers(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let start = position + text[position..].find(char::is_alphabetic)?;
        position = text[start..].find(|next| !is_name_part(next)).map_or(text.len(), |length| start + length);
        Some(start..position)
    })
}

/// The text with each identifier replaced by what `value` gives for it, if anything. `None` past `limit` bytes.
pub(super) fn replace(text: &str, limit: usize, value: impl Fn(&str) -> Option<String>) -> Option<String> {
    let (mut replaced, mut copied) = (String::new(), 0);
    for place in identifiers(text) {
        if let Some(value) = value(&text[place.clone()]) {
            replaced += &text[copied..place.start];
            replaced += &value;
            copied = place.end;
        }
        if replaced.len() > limit {
            return None;
        }
    }
    Some(replaced + &text[copied..])
}

/// The characters outside all brackets and quotes, with their places. The outermost brackets are among them.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut quote) = (0usize, None);
    text.char_indices().filter(move |&(_, character)| {
        match (quote, character) {
            (Some(opening), _) => quote = Some(opening).filter(|_| character != opening),
            (None, '"' | '\'') => quote = Some(character),
            (None, '(' | '[' | '{') => {
                depth += 1;
                return depth == 1;
            }
            (None, ')' | ']' | '}') => {
                depth = depth.saturating_sub(1);
                return depth == 0;
            }
            _ => return depth == 0,
        }
        false
    })
}

/// The parts between the outermost `separators`, trimmed, without the empty ones.
pub(super) fn split<'a>(text: &'a str, separators: &[char]) -> Vec<&'a str> {
    let cuts = outermost(text).filter(|(_, character)| separators.contains(character)).map(|(place, _)| place);
    let mut start = 0;
    let parts = cuts.chain([text.len()]).map(|cut| text[std::mem::replace(&mut start, cut + 1)..cut].trim());
    parts.filter(|part| !part.is_empty()).collect()
}

/// The statements of a program, without the marks that end them.
pub(super) fn statements(text: &str) -> Vec<&str> {
    let mut statements = Vec::new();
    for line in split(text, &[';', '\n']) {
        let mut start = 0;
        // Maple ends a quiet statement with a colon.
        for (place, character) in outermost(line) {
            if character == ':' && !line[place..].starts_with(":=") {
                statements.push(&line[start..place]);
                start = place + 1;
            }
        }
        statements.push(&line[start..]);
    }
    statements
        .into_iter()
        .map(|statement| statement.trim_end_matches('$').trim())
        .filter(|statement| !statement.is_empty())
        .collect()
}

/// The program without its prompts and comments.
pub(super) fn without_remarks(text: &str) -> String {
    let clean = |line: &str| {
        let line = line.trim();
        let line = if line.starts_with("In[") { line.split_once(":=").map_or(line, |(_, rest)| rest) } else { line };
        let line = PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt)).unwrap_or(line);
        // In Python and Julia // also divides, so it opens a comment only where a statement could start.
        let opens_comment = |&(place, mark): &(usize, &str)| {
            mark != "//" || line[..place].trim_end().chars().next_back().is_none_or(|last| last == ';')
        };
        let comments = COMMENTS.iter().flat_map(|mark| line.match_indices(mark)).filter(opens_comment);
        line[..comments.map(|(place, _)| place).min().unwrap_or(line.len())].to_owned()
    };
    text.lines().map(clean).collect::<Vec<_>>().join("\n")
}

/// The two sides of `name = value` or `name := value`.
pub(super) fn assignment(statement: &str) -> Option<(&str, &str)> {
    let (place, _) = outermost(statement).find(|(_, character)| *character == '=')?;
    let (target, value) = (&statement[..place], &statement[place + 1..]);
    let target = target.strip_suffix(':').unwrap_or(target).trim();
    let declares = target.contains('<') && target.ends_with('>');
    let is_comparison = value.starts_with('=') || (target.ends_with(['<', '>', '!']) && !declares);
    (!is_comparison).then_some((target, value.trim()))
}

/// What is inside, if the whole text is one pair of brackets that starts with one of `openers`.
pub(super) fn inside<'a>(text: &'a str, openers: &[char]) -> Option<&'a str> {
    let inner = text.strip_prefix(openers)?.strip_suffix([')', ']', '}'])?;
    let mut brackets = outermost(text).map(|(place, _)| place);
    (brackets.next() == Some(0) && brackets.next() == Some(text.len() - 1)).then_some(inner.trim())
}

/// `function(arguments)`, `function[arguments]` or `receiver.function(arguments)`.
pub(super) struct Call<'a> {
    /// In lower case, without underscores: Magma's IntegralPoints and Sage's integral_points are one.
    pub function: String,
    /// The receiver, if there is one, comes first.
    pub arguments: Vec<&'a str>,
}

pub(super) fn normalised(function: &str) -> String {
    function.to_lowercase().replace('_', "")
}

impl<'a> Call<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        let (opening, _) = outermost(text).filter(|(_, character)| ['(', '['].contains(character)).last()?;
        let inner = inside(&text[opening..], &['(', '['])?;
        let head = text[..opening].trim_end();
        let (receiver, function) = head.rsplit_once('.').unwrap_or(("", head));
        let receiver = Some(receiver.trim()).filter(|receiver| !["", "sympy", "sp", "Oscar"].contains(receiver));
        // Magma's options, after a colon, only steer its search.
        let inner =
            inner.split_once(':').filter(|(_, options)| options.contains(":=")).map_or(inner, |(first, _)| first);
        let arguments = receiver.into_iter().chain(split(inner, &[','])).collect();
        is_identifier(function).then(|| Self { function: normalised(function), arguments })
    }
}
