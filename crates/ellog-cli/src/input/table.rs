//! CSV and its relatives.

use super::{
    Outcome,
    cells::{Pattern, as_text, is_curve_label, is_number, numbers, pattern},
    fields::{Field, Row, Source},
    plain::WHICH_CELL,
    spill,
    totals::Totals,
};

/// What a header row says of the rows below it.
pub struct Table {
    separator: char,
    pub names: Vec<String>,
    fields: Vec<Option<Field>>,
    totals: Totals,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// Quotes show where a cell ends, so that nothing can have spilt from it or into it.
    pub is_quoted: bool,
}

impl Table {
    pub fn new(separator: char, names: Vec<String>) -> Self {
        let fields = names.iter().map(|name| Field::named(name)).collect();
        Self { separator, names, fields, totals: Totals::default() }
    }

    /// The table whose columns `line` names, whatever the names are.
    pub fn named_by(line: &str, separator: char) -> Option<Self> {
        let names = Self::new(separator, Vec::new()).cells(line).ok()?;
        Some(Self::new(separator, names.into_iter().map(|name| name.text).collect()))
    }

    /// The table that `line` heads, if it names an equation column, or a4 and a6.
    pub fn headed_by(line: &str) -> Option<Self> {
        // A row with the word "equation" in a note is still a row.
        if line.contains(['=', '^', '²', '³', '{', '[']) {
            return None;
        } else if Field::named(line).is_some_and(Field::is_equation) {
            return Some(Self::new(',', vec![line.into()]));
        }
        "\t;,| ".chars().filter_map(|separator| Self::named_by(line, separator)).find(Self::is_header)
    }

    fn is_header(&self) -> bool {
        let has_coefficients = self.has(Field::Coefficient(4)) && self.has(Field::Coefficient(6));
        if self.names.iter().any(|name| is_number(name) || is_curve_label(name) || name.contains(" is a")) {
            false
        } else if self.separator == ' ' {
            // "Curves by a4 and a6" is a title.
            has_coefficients && 2 * self.known_columns() > self.names.len()
        } else {
            has_coefficients || self.fields.iter().flatten().any(|field| field.is_equation())
        }
    }

    fn has(&self, field: Field) -> bool {
        self.fields.contains(&Some(field))
    }

    pub fn known_columns(&self) -> usize {
        self.fields.iter().flatten().count()
    }

    pub fn check_names(&self) -> Result<(), String> {
        Row::of_cells(self.names.iter().map(|name| (name.as_str(), String::new())), Source::Cell).map(drop)
    }

    pub fn lacks_a_coefficient(&self) -> bool {
        let named = (1..=3).filter(|&index| self.has(Field::Coefficient(index))).count();
        (1..3).contains(&named) && !self.has(Field::Equation)
    }

    /// Whether a line that begins with `#` is a row with a label such as `#1` or `#a`, and no comment.
    pub fn begins_with_label(&self, line: &str) -> bool {
        static NUMBER: Pattern = pattern!(r"^#\s*\d+\s*$");
        static NAME: Pattern = pattern!(r"^#\S");
        static DATA: Pattern = pattern!(r#"[\d="(]| is a"#);
        let Some((label, rest)) = line.split_once(self.separator) else { return false };
        let label = label.trim_matches('"');
        let is_row = NUMBER.is_match(label) || (NAME.is_match(label) && DATA.is_match(rest));
        matches!(self.fields[0], None | Some(Field::Label)) && is_row
    }

    pub fn cells(&self, row: &str) -> Result<Vec<Cell>, String> {
        let row = if self.separator == ' ' { &row.trim().replace('\t', " ") } else { row };
        let (mut cells, mut rest) = (Vec::new(), row);
        loop {
            rest = rest.trim_start_matches(' ');
            let end = cell_end(rest, self.separator);
            cells.push(Cell::new(rest[..end].trim())?);
            match rest[end..].strip_prefix(self.separator) {
                Some(next) => rest = next,
                None => return Ok(cells),
            }
        }
    }

    pub fn read(&mut self, row: &str) -> Outcome {
        let mut cells = self.cells(row)?;
        if cells.iter().skip(self.names.len()).any(|cell| !cell.text.is_empty()) {
            let counts = format!("{} cells and the header {}", cells.len(), self.names.len());
            return Err(format!("the row has {counts}; quote a cell that holds a separator"));
        }
        cells.resize(self.names.len(), Cell::default());
        self.read_cells(cells)
    }

    /// `cells` has one for each column.
    pub fn read_cells(&mut self, cells: Vec<Cell>) -> Outcome {
        if !self.is_header() {
            self.find_equation(&cells)?;
        }
        let (mut coefficients, mut others) = (Vec::new(), Vec::new());
        for (place, cell) in cells.iter().enumerate() {
            match self.fields[place] {
                Some(Field::Coefficient(_)) => coefficients.push(cell.text.as_str()),
                None | Some(Field::Label) => others.push(cell.text.as_str()),
                Some(field) if field.is_equation() && !cell.is_quoted && cell.text.contains('\t') => {
                    return Err("the cell of the equation holds a tab; use one separator in the whole file".into());
                }
                Some(_) => {}
            }
            self.check_spill(&cells, place)?;
        }
        if !coefficients.is_empty() && self.totals.is_total(&coefficients, &others) {
            return Err("this row seems to sum up the others; remove it, or change its label".into());
        }
        Row::of_cells(self.names.iter().map(String::as_str).zip(cells.into_iter().map(|cell| cell.text)), Source::Cell)
    }

    /// Where no name is known to mean the equation, its column is known by its content, and the first is the label.
    fn find_equation(&mut self, cells: &[Cell]) -> Result<(), String> {
        static MODEL: Pattern = pattern!("(?i)coeff|model|weierstra|curve|invariant");
        let holds_equation = |&place: &usize| {
            let text = &cells[place].text;
            let is_model = MODEL.is_match(&self.names[place]) && numbers(text).is_some();
            self.fields[place].is_none() && (text.contains('=') || is_model)
        };
        let places: Vec<usize> = (0..cells.len()).filter(holds_equation).collect();
        let [place] = places[..] else { return Err(WHICH_CELL.into()) };
        self.names[place] = "equation".into();
        if place > 0 && self.fields[0].is_none() && !self.has(Field::Label) {
            self.names[0] = "label".into();
        }
        *self = Self::new(self.separator, std::mem::take(&mut self.names));
        Ok(())
    }

    /// Refuses a row if a comma or a semicolon in the cell at `place` may have cut a piece off it.
    fn check_spill(&self, cells: &[Cell], place: usize) -> Result<(), String> {
        let (Some(field), cell) = (self.fields[place], &cells[place]) else { return Ok(()) };
        if field == Field::Label || cell.is_quoted || cell.text.is_empty() || !",;".contains(self.separator) {
            return Ok(());
        }
        let is_loose =
            |other: &usize| matches!(self.fields[*other], None | Some(Field::Label)) && !cells[*other].is_quoted;
        // In "x, y > 0" only the second piece shows what it is.
        let mut spilt = String::new();
        for next in (place + 1..cells.len()).take_while(is_loose).take(3) {
            spilt += if spilt.is_empty() { "" } else { ", " };
            spilt += &cells[next].text;
            if spill::continues(field, &cell.text, &self.names[next], &spilt) {
                return Err(spill::refusal(&spilt, &cell.text));
            }
        }
        let Some(before) = place.checked_sub(1).filter(is_loose) else { return Ok(()) };
        if field.is_equation() && spill::precedes(&cells[before].text, &cell.text) {
            return Err(spill::refusal(&cells[before].text, &cell.text));
        }
        Ok(())
    }
}

impl Cell {
    fn new(raw: &str) -> Result<Self, String> {
        let Some(opened) = raw.strip_prefix('"') else {
            return Ok(Self { text: as_text(raw).into(), is_quoted: false });
        };
        match opened.strip_suffix('"') {
            Some(inside) if !inside.replace("\"\"", "").contains('"') => {
                Ok(Self { text: as_text(inside.replace("\"\"", "\"").trim()).into(), is_quoted: true })
            }
            _ => Err("a quote is not closed at the end of its cell".into()),
        }
    }
}

/// Where the first cell ends. Like quotes, brackets hold a cell together, as in `[0,0,1,-1,0]` and `binomial(n,2)`.
fn cell_end(text: &str, separator: char) -> usize {
    let is_quoted = text.starts_with('"');
    let mut depth = 0u32;
    for (place, character) in text.char_indices() {
        match character {
            '"' if is_quoted => depth ^= 1,
            '[' | '(' | '{' if !is_quoted => depth += 1,
            ']' | ')' | '}' if !is_quoted => depth = depth.saturating_sub(1),
            _ if character == separator && depth == 0 => return place,
            _ => {}
        }
    }
    let has_lone_bracket = depth > 0 && !is_quoted;
    if has_lone_bracket { text.find(separator).unwrap_or(text.len()) } else { text.len() }
}
