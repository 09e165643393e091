//! A row that no header explains. Its equation is known by its content.

use super::{
    Outcome,
    cells::{Pattern, as_text, is_curve_label, is_mathematics, is_number, numbers, pattern, split, unquote},
    fields::{Row, Source},
    spill,
    table::Table,
};

pub const WHICH_CELL: &str = "it is not clear which cell to solve; add a header row that calls one column \"equation\"";

/// Reads a line. `heading` is the title just above the first row, which may name its columns.
pub fn read(line: &str, heading: &str) -> Outcome {
    static NUMBERED: Pattern = pattern!(r"^(#\d+)\s*[,;:|]\s*(.*)$");
    let text = without_comment(line);
    if let Some(row) = cremona(text).or_else(|| assigned_curve(text)) {
        Ok(row)
    } else if words(text).count() > 1 && words(text).all(is_number) {
        of_bare_numbers(text, heading)
    } else if let Some(mut table) = table_under(heading, text) {
        table.read(text)
    } else if let Some(cells) = columns(text) {
        of_cells(&cells.iter().map(String::as_str).collect::<Vec<_>>())
    } else if let Some(found) = NUMBERED.captures(text) {
        Ok(Row::of_equation(Some(&found[1]), &found[2], Source::Cell))
    } else {
        Ok(Row::of_equation(None, as_text(text), Source::Line))
    }
}

pub fn trimmed(line: &str) -> &str {
    line.trim().trim_end_matches([',', ';', ' ', '\t'])
}

/// The `#` of `7#` is a primorial. Magma's `//` and GP's `\\` count only after a semicolon, since Python and LaTeX use
/// them too. GP's number of a result, as in `%1 = `, goes as well.
fn without_comment(line: &str) -> &str {
    static COMMENT: Pattern = pattern!(r"[\s;]#|# ?[A-Za-z]{2}|;\s*(//|\\\\)");
    static RESULT: Pattern = pattern!(r"^%\d+ = ");
    let line = line.trim();
    let start = RESULT.find(line).map_or(0, |result| result.end());
    let end = COMMENT.find_at(line, start).map_or(line.len(), |comment| comment.start());
    trimmed(&line[start..end])
}

/// Refuses a row that the rows around it show to be numbered, or to go on in the next line.
pub fn check_neighbours([above, row, below]: [&str; 3], is_live: bool) -> Result<(), String> {
    static CONTINUATION: Pattern = pattern!(r"^\s*(\+|[-−]\s)[^=\[]*$");
    static DASHED: Pattern = pattern!(r"^\s*(\d{1,9})\s*[-–—]\s");
    let number_of = |line: &str| DASHED.captures(line)?[1].parse::<i64>().ok();
    if let Some(number) = number_of(row) {
        let counts_along = number_of(above) == Some(number - 1) || number_of(below) == Some(number + 1);
        if counts_along || (is_live && number == 1) {
            return Err(format!(
                "the {number} in front may be the row's number; write \"{number}:\", or \"{number}-\" for a term"
            ));
        }
    }
    if CONTINUATION.is_match(below) {
        return Err("the equation seems to go on in the next line; put it on one line".into());
    }
    Ok(())
}

/// `37 a 1 [0,0,1,-1,0] 1 1` or `37a1 [0,0,1,-1,0]`.
fn cremona(text: &str) -> Option<Row> {
    static ROW: Pattern = pattern!(r"^(\d+)\s*(\.?[A-Za-z]+)\s*(\d*)\s+(\[[^\]]*\])(\s.*|)$");
    let found = ROW.captures(text).filter(|found| is_reduced_model(&found[4]))?;
    let mut row = Row::of_equation(Some(&[&found[1], &found[2], &found[3]].concat()), &found[4], Source::Cell);
    row.ignored.extend((!found[5].is_empty()).then(|| "what follows the coefficients".into()));
    Some(row)
}

/// `E := EllipticCurve([0,0,1,-1,0])` or `E = ellinit([0,0,1,-1,0])`, with the name as its label.
fn assigned_curve(text: &str) -> Option<Row> {
    static CALL: Pattern = pattern!(r"^(?:([\w\[\]]+)\s*:?=\s*)?(?:EllipticCurve|ellinit)\(\s*(\[[^\]]*\])\s*\)$");
    let found = CALL.captures(text).filter(|found| numbers(&found[2]).is_some())?;
    Some(Row::of_equation(found.get(1).map(|name| name.as_str()), &found[2], Source::Cell))
}

/// Refuses a script's `S := [2, 5]` and `points = [[3, 5]]`, whose lists look like curves.
pub fn check_assignment(text: &str) -> Result<(), String> {
    static OTHER_LIST: Pattern =
        pattern!(r"(?i)^(s|p|\w*(?:prime|gen|point|pts|basis|sol|tors)\w*)\s*:?=\s*\[[-\d\s,/\[\]]*$");
    let Some(found) = OTHER_LIST.captures(without_comment(text)) else { return Ok(()) };
    let name = &found[1];
    Err(format!("{name} seems to be no list of curves, and no row is given it; use --primes or --generators"))
}

/// GP prints each row of a matrix in brackets, without commas.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let text = if text.contains([',', ';']) { text } else { text.trim_matches(['[', ']']) };
    text.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty()).map(unquote)
}

/// mwrank's `0 0 1 -1 0`.
fn of_bare_numbers(text: &str, heading: &str) -> Outcome {
    let numbers: Vec<&str> = words(text).collect();
    let has_other_names = words(heading).count() == numbers.len();
    if numbers.len() != 5 || has_other_names {
        let advice = "add a header row that names a1, a2, a3, a4 and a6, or a4 and a6";
        return Err(format!("it is not clear what these {} numbers are; {advice}", numbers.len()));
    }
    Ok(Row::of_equation(None, &format!("[{}]", numbers.join(",")), Source::Cell))
}

/// The table that the last title heads, if `row` has several cells in it.
fn table_under(heading: &str, row: &str) -> Option<Table> {
    let separators = ['\t', ';', ',', '|'].into_iter().filter(|&separator| heading.contains(separator));
    for separator in separators.filter(|&separator| split(row, separator).len() > 1) {
        let table = Table::named_by(heading, separator)?;
        // A title may hold a comma too.
        if separator == '\t' || table.known_columns() > 0 {
            return Some(table);
        }
    }
    None
}

/// The cells, if the row has several.
///
/// A tab always ends a cell, unless an operator spans it. Commas, semicolons and spaces also occur in
/// equations, so they do only around an equation in quotes or a list of coefficients.
fn columns(text: &str) -> Option<Vec<String>> {
    let cells = match text.strip_prefix('|').and_then(|rest| rest.strip_suffix('|')) {
        Some(markdown) => split(markdown, '|'),
        None => split(text, '\t'),
    };
    let cells = join_at_operators(cells);
    if cells.len() > 1 {
        return Some(cells);
    }
    let separator = [';', ',', '|', ' '].into_iter().find(|&separator| parts_columns(text, separator))?;
    Some(split(text, separator).into_iter().map(str::to_owned).collect())
}

/// Whether the pieces are labels, then an equation in quotes or brackets, and then only data.
fn parts_columns(text: &str, separator: char) -> bool {
    let is_enclosed = |cell: &str| numbers(cell).is_some() || unquote(cell) != cell;
    let is_equation = |cell: &str| is_mathematics(cell) || numbers(unquote(cell)).is_some_and(|list| list.len() > 1);
    // A word after the equation may be a condition on it.
    let is_datum =
        |cell: &str| is_enclosed(cell) || cell.is_empty() || cell.parse::<f64>().is_ok() || is_curve_label(cell);
    let is_label = |cell: &str| is_enclosed(cell) || !cell.contains([' ', '[', '=', ':']);
    let cells = split(text, separator);
    let Some(place) = cells.iter().position(|cell| is_equation(cell)) else { return false };
    let (labels, data) = cells.split_at(place);
    let are_labels = match separator {
        ' ' => labels.len() <= 1 && labels.iter().all(|cell| is_datum(cell)),
        _ => labels.iter().all(|cell| is_label(cell)),
    };
    cells.len() > 1 && are_labels && data.iter().all(|cell| is_datum(cell))
}

/// Mends `y^2 <tab> = x^3 + <tab> 17`, where tabs only align.
fn join_at_operators(cells: Vec<&str>) -> Vec<String> {
    static BEGINS: Pattern = pattern!(r"^([=*/^]|[-+−]\s)");
    let mut joined: Vec<String> = Vec::new();
    for cell in cells.into_iter().filter(|cell| !cell.is_empty()) {
        match joined.last_mut() {
            Some(last) if last.ends_with(['=', '+', '-', '−', '*', '/', '^']) => last.extend([" ", cell]),
            Some(last) if BEGINS.is_match(cell) && !is_number(last) => last.extend([" ", cell]),
            _ => joined.push(cell.into()),
        }
    }
    joined
}

/// Cells without names. The first is the label, unless it is the equation.
pub fn of_cells(cells: &[&str]) -> Outcome {
    let cells: Vec<&str> = cells.iter().map(|cell| unquote(cell)).collect();
    let place = equation_place(&cells).ok_or(WHICH_CELL)?;
    let is_term = |cell: &&&str| cell.starts_with(['+', '-', '−']) && cells[place].contains('=');
    let clause = cells[place + 1..].iter().find(|cell| spill::is_clause(cells[place], cell));
    if let Some(piece) = cells.get(place + 1).filter(is_term).or(clause) {
        return Err(format!("{piece} may be a cell or a term of the equation; add a header row, or join the two"));
    }
    let label = (place > 0).then(|| cells[0].trim_matches(['(', ')', '.', ':']));
    let mut row = Row::of_equation(label, cells[place], Source::Cell);
    let unused = (1..cells.len()).filter(|&other| other != place && !cells[other].is_empty());
    row.ignored.extend(unused.map(|other| format!("column {}", other + 1)));
    Ok(row)
}

/// The one cell that is most like an equation.
///
/// Torsion, bad primes and points are lists of numbers too. So beside a curve's label only a reduced
/// model counts, and a pair counts only if nothing but a label is beside it.
fn equation_place(cells: &[&str]) -> Option<usize> {
    let is_labelled_curve = is_curve_label(cells[0]);
    let has_list = cells.iter().any(|cell| cell.starts_with('['));
    let likeness = |cell: &str| match numbers(cell).map(|list| list.len()) {
        _ if is_mathematics(cell) => 5,
        _ if cell.contains("([") || cell.contains(" is ") => 4,
        Some(5) if !is_labelled_curve || is_reduced_model(cell) => 3,
        Some(2) if !is_labelled_curve && cells.len() == 2 => 2,
        // Beside a list that is no reduced model, a label may name another curve than was meant.
        _ if is_curve_label(cell) && !has_list => 1,
        _ => 0,
    };
    let best = cells.iter().map(|cell| likeness(cell)).max().filter(|&best| best > 0)?;
    let places: Vec<usize> = (0..cells.len()).filter(|&place| likeness(cells[place]) == best).collect();
    (places.len() == 1).then_some(places[0])
}

/// Tables of curves give the model with a₁ and a₃ in {0, 1}, and a₂ in {−1, 0, 1}.
fn is_reduced_model(text: &str) -> bool {
    matches!(numbers(text).as_deref(), Some(["0" | "1", "-1" | "0" | "1", "0" | "1", _, _]))
}
