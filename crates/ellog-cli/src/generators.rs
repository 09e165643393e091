//! Lists of points as users give them: JSON, or as PARI, Sage and Magma print them.

use std::{collections::HashMap, fs::File, io::Read, path::Path};

use encoding_rs_io::DecodeReaderBytesBuilder;
use rug::Rational;
use serde_json::value::RawValue;

use crate::exit::Failure;

const FILE_BYTES_LIMIT: u64 = 16 << 20;

/// Reads the argument of `--generators`: the list itself, or the name of a file.
pub fn load(argument: &str) -> Result<Vec<[String; 2]>, Failure> {
    let mut text = String::new();
    if argument.trim_start().starts_with(['[', '(', '{']) {
        text.push_str(argument);
    } else {
        let path = Path::new(argument);
        let decoded = |file| DecodeReaderBytesBuilder::new().strip_bom(true).build(file).take(FILE_BYTES_LIMIT);
        File::open(path)
            .and_then(|file| decoded(file).read_to_string(&mut text))
            .map_err(|error| Failure::reading(path, format!("{error}; --generators takes [[x,y],...] or a file")))?;
    }
    // The output of `ellog curve --json` will do too.
    let fields: HashMap<String, &RawValue> = serde_json::from_str(&text).unwrap_or_default();
    parse(fields.get("generators").map_or(&text, |list| list.get())).map_err(Failure::Input)
}

/// Reads `[["1","2"],["1/4","5/8"]]`, `[[1,2],[1/4,5/8]]`, `(1,2), (1/4,5/8)` or `[(1 : 2 : 1)]`.
///
/// It does not go through JSON's numbers, which would round long integers.
pub fn parse(text: &str) -> Result<Vec<[String; 2]>, String> {
    let malformed =
        || "cannot read the generators; write them as [[x1,y1],[x2,y2]], in integers or fractions".to_owned();
    let mut points = Vec::new();
    let (mut depth, mut innermost, mut after) = (0usize, None, 0);
    for (place, bracket) in text.match_indices(['[', '(', ']', ')']) {
        let between = &text[after..place];
        let opens = matches!(bracket, "[" | "(");
        match innermost {
            Some(start) if !opens && !between.trim().is_empty() => points.push(point(&text[start..place])?),
            _ if between.chars().all(|c| c.is_whitespace() || ",;".contains(c)) => {}
            _ => return Err(malformed()),
        }
        depth = if opens { depth + 1 } else { depth.checked_sub(1).ok_or_else(malformed)? };
        after = place + 1;
        innermost = opens.then_some(after);
    }
    if depth == 0 && after > 0 && text[after..].trim().is_empty() { Ok(points) } else { Err(malformed()) }
}

fn point(text: &str) -> Result<[String; 2], String> {
    let number = |word: &str| {
        let word = word.trim().trim_matches(['"', '\'']).replace('−', "-");
        // rug would join the digits on both sides of a space.
        let is_one_number = word.split('/').all(|part| !part.trim().contains(char::is_whitespace));
        let value = word.parse::<Rational>().ok().filter(|_| is_one_number);
        value.ok_or_else(|| format!("the generators hold {word:?}, which is not an integer or a fraction"))
    };
    match &text.split([',', ':']).map(number).collect::<Result<Vec<_>, _>>()?[..] {
        [x, y] => Ok([x.to_string(), y.to_string()]),
        [x, y, z] if text.contains(':') && *z != 0 => Ok([x, y].map(|value| Rational::from(value / z).to_string())),
        _ => Err(format!("the generator ({text}) is not a point (x, y)")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_points() {
        let expected = [["-2", "3"], ["1/4", "123456789012345678901234567/8"]];
        for text in [
            r#"[["-2","3"],["1/4","123456789012345678901234567/8"]]"#,
            "[[-2, 3],\n [1/4, 123456789012345678901234567/8]]\n",
            "(−2, 3); (2/8, 123456789012345678901234567/8)",
            "[(-2 : 3 : 1), (2 : 123456789012345678901234567 : 8)]",
        ] {
            assert_eq!(parse(text).unwrap(), expected, "{text}");
        }
        assert!(parse("[ ]").unwrap().is_empty());
    }

    #[test]
    fn anything_else_is_refused() {
        for text in ["", "null", "[[1,2]", "[1,2]]", "[[1,2],3]", "[1,[2,3]]", "[[1,2,3]]", "[[1.5,2]]", "[[1/0,2]]"] {
            assert!(parse(text).is_err(), "{text}");
        }
        assert!(parse("[(0:1:0)]").is_err() && parse("[[1 2,3]]").is_err());
    }
}
