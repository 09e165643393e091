//! A row that no header explains. Its equation is known by its content.

use super::{
    cells::{Pattern, is_curve_label, is_mathematics, is_number, numbers, pattern, split, unquote},
    fields::{Field, Row},
    numbering,
};

const ADD_A_HEADER: &str = "add a header row that calls one column \"equation\"";

/// Reads a line. `heading` is the title just above the first row, which may name its columns.
pub fn read(line: &str, heading: Option<&str>) -> Result<Row, String> {
    let text = without_comment(line);
    if let Some(row) = cremona(text).or_else(|| assigned_curve(text)) {
        return Ok(row);
    } else if let Some(numbers) = bare_numbers(text) {
        return of_bare_numbers(&numbers, heading);
    } else if let Some((names, cells)) = heading.and_then(|heading| under_heading(heading, text)) {
        return of_named_cells(&names, &cells);
    } else if let Some(cells) = columns(text) {
        return of_cells(&cells.iter().map(String::as_str).collect::<Vec<_>>());
    }
    let marked = numbering::unmark(unquote(text))?;
    if marked.label.is_none() {
        numbering::check_bare_numbers(marked.equation)?;
    }
    check_assignment(marked.equation)?;
    let assigned = marked.label.and(assigned_curve(marked.equation));
    let equation = assigned.as_ref().and_then(|row| row.get(Field::Equation)).unwrap_or(unquote(marked.equation));
    Ok(Row::of_equation(marked.label, equation))
}

/// Whether the line is a row in one of the layouts that have no formula, or words around it.
pub fn is_listed_curve(line: &str) -> bool {
    let text = without_comment(line);
    let has_coefficients = |cells: Vec<String>| cells.iter().any(|cell| coefficients(cell, 5).is_some());
    is_curve_label(unquote(text))
        || cremona(text).or_else(|| assigned_curve(text)).is_some()
        || bare_numbers(text).is_some()
        || columns(text).is_some_and(has_coefficients)
}

/// Magma's `//` and GP's `\\` count only after a semicolon, since Python and LaTeX use them too.
fn without_comment(line: &str) -> &str {
    static COMMENT: Pattern = pattern!(r"#|;\s*(//|\\\\)");
    let text = COMMENT.find(line).map_or(line, |comment| &line[..comment.start()]);
    let text = if text.trim().is_empty() { line } else { text };
    text.trim().trim_end_matches([',', ';', ' ', '\t'])
}

/// `37 a 1 [0,0,1,-1,0] 1 1` or `37a1 [0,0,1,-1,0]`.
fn cremona(text: &str) -> Option<Row> {
    static ROW: Pattern = pattern!(r"^(\d+)\s*(\.?[A-Za-z]+)\s*(\d*)\s+(\[[^\]]*\])(\s.*|)$");
    let found = ROW.captures(text).filter(|found| coefficients(&found[4], 5).is_some_and(|list| is_reduced(&list)))?;
    let mut row = Row::of_equation(Some(&[&found[1], &found[2], &found[3]].concat()), &found[4]);
    row.ignored.extend((!found[5].is_empty()).then(|| "what follows the coefficients".into()));
    Some(row)
}

/// `E := EllipticCurve([0,0,1,-1,0])` or `E = ellinit([0,0,1,-1,0])`, with the name as its label.
fn assigned_curve(text: &str) -> Option<Row> {
    static CALL: Pattern = pattern!(r"^(?:([\w\[\]]+)\s*:?=\s*)?(?:EllipticCurve|ellinit)\(\s*(\[[^\]]*\])\s*\)$");
    let found = CALL.captures(text).filter(|found| numbers(&found[2]).is_some())?;
    Some(Row::of_equation(found.get(1).map(|name| name.as_str()), &found[2]))
}

/// Refuses a script's `S := [2, 5]` and `points = [[3, 5]]`, whose lists look like curves.
pub fn check_assignment(text: &str) -> Result<(), String> {
    static OTHER_LIST: Pattern =
        pattern!(r"(?i)^(s|p|\w*(?:prime|gen|point|pts|basis|sol|tors)\w*)\s*:?=\s*\[[-\d\s,/\[\]]*$");
    match OTHER_LIST.captures(text) {
        Some(found) => Err(format!(
            "{} seems to be no list of curves, and it is not applied to other rows; use --primes or --generators",
            &found[1]
        )),
        None => Ok(()),
    }
}

/// The numbers of a row that holds several, and nothing else.
fn bare_numbers(text: &str) -> Option<Vec<&str>> {
    let numbers: Vec<&str> = words(text).collect();
    (numbers.len() > 1 && numbers.iter().all(|number| is_number(number))).then_some(numbers)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty()).map(unquote)
}

/// mwrank's `0 0 1 -1 0`.
fn of_bare_numbers(numbers: &[&str], heading: Option<&str>) -> Result<Row, String> {
    let has_other_names = heading.is_some_and(|heading| words(heading).count() == numbers.len());
    if numbers.len() != 5 || has_other_names {
        return Err(format!(
            "it is not clear what these {} numbers are; add a header row that names a1, a2, a3, a4 and a6, or a4 and a6",
            numbers.len()
        ));
    }
    Ok(Row::of_equation(None, &format!("[{}]", numbers.join(","))))
}

/// The names and the cells, if the heading has as many of one as the row has of the other.
fn under_heading<'a>(heading: &'a str, text: &'a str) -> Option<(Vec<&'a str>, Vec<&'a str>)> {
    ['\t', ';', ',', '|'].into_iter().find_map(|separator| {
        let (names, mut cells) = (split(heading, separator), split(text, separator));
        // A title may hold a comma too.
        let is_header = names.len() > 1 && (separator == '\t' || names.iter().any(|name| Field::named(name).is_some()));
        (is_header && (2..=names.len()).contains(&cells.len())).then(|| {
            cells.resize(names.len(), "");
            (names.into_iter().map(unquote).collect(), cells)
        })
    })
}

/// Cells whose columns have names, of which perhaps none is known to mean the equation.
pub fn of_named_cells(names: &[&str], cells: &[&str]) -> Result<Row, String> {
    static COEFFICIENTS: Pattern = pattern!("(?i)coeff|model|weierstra|curve|invariant");
    let mut names = names.to_vec();
    if !names.iter().any(|name| Field::named(name).is_some_and(Field::is_equation)) {
        let is_equation = |&place: &usize| {
            let is_curve = COEFFICIENTS.is_match(names[place]) && numbers(unquote(cells[place])).is_some();
            Field::named(names[place]).is_none() && (cells[place].contains('=') || is_curve)
        };
        let places: Vec<usize> = (0..cells.len()).filter(is_equation).collect();
        let [place] = places[..] else { return Err(format!("it is not clear which cell to solve; {ADD_A_HEADER}")) };
        names[place] = "equation";
    }
    if Field::named(names[0]).is_none() && !names.iter().any(|name| Field::named(name) == Some(Field::Label)) {
        names[0] = "label";
    }
    Row::of_cells(names.into_iter().zip(cells.iter().map(|cell| unquote(cell).to_owned())))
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
    [';', ',', '|', ' '].into_iter().find_map(|separator| {
        let cells = split(text, separator);
        let is_enclosed = |cell: &&str| numbers(cell).is_some() || unquote(cell) != *cell;
        let is_equation =
            |cell: &&str| is_mathematics(cell) || numbers(unquote(cell)).is_some_and(|list| list.len() > 1);
        // A word after the equation may be a condition on it.
        let is_datum =
            |cell: &&str| is_enclosed(cell) || cell.is_empty() || cell.parse::<f64>().is_ok() || is_curve_label(cell);
        let first = cells.iter().position(is_equation)?;
        let is_label = |cell: &&str| !cell.contains([' ', '[', '=', ':']) || is_enclosed(cell);
        let is_labelled =
            cells[..first].iter().all(is_label) && (separator != ' ' || first == 0 || is_datum(&cells[0]));
        let is_table = cells.len() > 1 && is_labelled && cells[first..].iter().all(is_datum);
        (is_table && (separator != ' ' || first <= 1)).then(|| cells.into_iter().map(str::to_owned).collect())
    })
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
pub fn of_cells(cells: &[&str]) -> Result<Row, String> {
    let cells: Vec<&str> = cells.iter().map(|cell| unquote(cell)).collect();
    let place = equation_place(&cells).ok_or_else(|| format!("it is not clear which cell to solve; {ADD_A_HEADER}"))?;
    let goes_on = cells.get(place + 1).is_some_and(|next| next.starts_with(['+', '-', '−']));
    if goes_on && cells[place].contains('=') {
        return Err(format!("{} may be a cell or a term of the equation; {ADD_A_HEADER}", cells[place + 1]));
    }
    let marked = numbering::unmark(cells[place])?;
    let label = (place > 0).then(|| cells[0].trim_matches(['(', ')', '.', ':']));
    let mut row = Row::of_equation(label.or(marked.label), marked.equation);
    let unused = (1..cells.len()).filter(|&other| other != place && !cells[other].is_empty());
    row.ignored.extend(unused.map(|other| format!("column {}", other + 1)));
    Ok(row)
}

/// The one cell that can be the equation.
///
/// Torsion, bad primes and points are lists of numbers too. So beside a curve's label only a reduced
/// model counts, and a pair counts only if nothing but a label is beside it.
fn equation_place(cells: &[&str]) -> Option<usize> {
    let is_labelled_curve = is_curve_label(cells[0]);
    let is_model = |cell: &str| coefficients(cell, 5).is_some_and(|list| !is_labelled_curve || is_reduced(&list));
    let is_pair = |cell: &str| cells.len() == 2 && !is_labelled_curve && coefficients(cell, 2).is_some();
    let is_call = |cell: &str| cell.contains("([") || cell.contains(" is ");
    let tests: [&dyn Fn(&str) -> bool; 5] = [&is_mathematics, &is_call, &is_model, &is_pair, &is_curve_label];
    let places = |test: &dyn Fn(&str) -> bool| (0..cells.len()).filter(|&place| test(cells[place])).collect::<Vec<_>>();
    match tests.into_iter().map(places).find(|places| !places.is_empty())?[..] {
        // Beside a list that is no reduced model, a label may name another curve than was meant.
        [place] if is_curve_label(cells[place]) && cells.iter().any(|cell| cell.starts_with('[')) => None,
        [place] => Some(place),
        _ => None,
    }
}

fn coefficients(text: &str, count: usize) -> Option<Vec<&str>> {
    numbers(text).filter(|list| list.len() == count)
}

/// Tables of curves give the model with a₁ and a₃ in {0, 1}, and a₂ in {−1, 0, 1}.
fn is_reduced(coefficients: &[&str]) -> bool {
    matches!(coefficients, ["0" | "1", "-1" | "0" | "1", "0" | "1", _, _])
}
