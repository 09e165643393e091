//! CSV and its relatives.

use super::{
    cells::{Pattern, pattern, unquote},
    fields::{Field, Row},
    numbering, plain,
};

/// What a header row says of the rows below it.
#[derive(Clone)]
pub struct Table {
    /// `None` if there is one column, whose cells may then hold commas without quotes.
    delimiter: Option<u8>,
    names: Vec<String>,
    columns: Vec<Option<Field>>,
}

#[derive(PartialEq, Eq)]
pub enum Quoting {
    Clean,
    /// The text ends inside a quoted cell, which may go on in the next line.
    Open,
    /// A quote closes in the middle of a cell.
    Stray,
}

impl Table {
    /// The table that `line` heads, if it names an equation column, or a4 and a6.
    pub fn headed_by(line: &str) -> Option<Self> {
        if Field::named(line).is_some_and(Field::is_equation) {
            return Some(Self { delimiter: None, names: Vec::new(), columns: Vec::new() });
        }
        b"\t;,| ".iter().find_map(|&delimiter| {
            let names: Vec<String> = split(line, delimiter).iter().map(|name| name.trim().into()).collect();
            let has_number = names.iter().any(|name| name.parse::<i128>().is_ok());
            let columns: Vec<Option<Field>> = names.iter().map(|name| Field::named(name)).collect();
            let has = |field| columns.contains(&Some(field));
            // "Mordell equation" is a title.
            let has_equation = columns.iter().flatten().any(|field| field.is_equation()) && delimiter != b' ';
            let has_coefficients = has(Field::Coefficient(4)) && has(Field::Coefficient(6));
            let is_prose = delimiter == b' ' && columns.iter().flatten().count() * 2 <= columns.len();
            ((has_equation || has_coefficients) && !is_prose && !has_number).then_some(Self {
                delimiter: Some(delimiter),
                names,
                columns,
            })
        })
    }

    /// A column that is named twice.
    pub fn ambiguity(&self) -> Option<String> {
        let used = || self.columns.iter().enumerate().filter_map(|(place, field)| Some((place + 1, (*field)?)));
        used().filter(|&(_, field)| !field.may_repeat()).find_map(|(second, field)| {
            let (first, _) = used().find(|&(first, other)| first < second && other == field)?;
            Some(format!("columns {first} and {second} have the same meaning; rename one"))
        })
    }

    pub fn lacks_a_coefficient(&self) -> bool {
        let named = (1..=3).filter(|&index| self.columns.contains(&Some(Field::Coefficient(index)))).count();
        (1..3).contains(&named) && !self.columns.contains(&Some(Field::Equation))
    }

    pub fn quoting(&self, text: &str) -> Quoting {
        let (mut quoted, mut may_open, mut just_closed, mut is_clean) = (false, true, false, true);
        for byte in text.bytes() {
            if byte == b'"' && (quoted || may_open) {
                (quoted, may_open, just_closed) = (!quoted, true, quoted);
            } else if !quoted {
                may_open = Some(byte) == self.delimiter;
                is_clean &= may_open || !just_closed;
                just_closed = false;
            }
        }
        match (quoted, is_clean) {
            (true, _) => Quoting::Open,
            (false, true) => Quoting::Clean,
            (false, false) => Quoting::Stray,
        }
    }

    /// Whether the header is only the word "equation" or its like, which may as well be a title.
    pub fn has_one_column(&self) -> bool {
        self.delimiter.is_none()
    }

    pub fn read(&self, row: &str) -> Result<Row, String> {
        let Some(delimiter) = self.delimiter else { return plain::read(&as_text(row), None) };
        let mut cells = rejoin_brackets(split(row, delimiter), delimiter);
        if cells.iter().skip(self.columns.len()).any(|cell| !cell.trim().is_empty()) {
            let (found, named) = (cells.len(), self.columns.len());
            return Err(format!(
                "the row has {found} cells and the header {named}; quote a cell that holds a separator"
            ));
        }
        cells.resize(self.columns.len(), String::new());
        let mut row = Row::of_cells(self.names.iter().map(String::as_str).zip(cells.iter().map(|cell| as_text(cell))))?;
        if let Some(cell) = row.get(Field::Equation).map(str::to_owned) {
            if cell.contains('\t') {
                return Err("the cell of the equation holds a tab; use one separator in the whole file".into());
            }
            let marked = numbering::unmark(&cell)?;
            row.set(Field::Equation, marked.equation);
            if let Some(label) = marked.label.filter(|_| row.get(Field::Label).is_none()) {
                row.set(Field::Label, label);
            }
        }
        Ok(row)
    }
}

fn split(line: &str, delimiter: u8) -> Vec<String> {
    if delimiter == b' ' {
        return line.split_whitespace().map(str::to_owned).collect();
    }
    // The reader takes a quote for one only at the very start of a cell.
    let line = line.replace(&format!("{} \"", delimiter as char), &format!("{}\"", delimiter as char));
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.has_headers(false).delimiter(delimiter).buffer_capacity(512).from_reader(line.as_bytes());
    reader.records().flatten().next().iter().flatten().map(str::to_owned).collect()
}

/// Mends `[0,0,1,-1,0]` and `binomial(n,2)`, typed without quotes between commas.
fn rejoin_brackets(cells: Vec<String>, delimiter: u8) -> Vec<String> {
    let balance =
        |cell: &String| cell.matches(['[', '(', '{']).count() as i64 - cell.matches([']', ')', '}']).count() as i64;
    let (mut joined, mut depth) = (Vec::<String>::new(), 0);
    for cell in &cells {
        match joined.last_mut() {
            Some(last) if depth > 0 => last.extend([delimiter as char].into_iter().chain(cell.chars())),
            _ => joined.push(cell.clone()),
        }
        depth = (depth + balance(cell)).max(0);
    }
    if depth == 0 { joined } else { cells }
}

/// Undoes the two ways of telling a spreadsheet that a cell is text, `'1` and `="1"`, and the link that the
/// LMFDB puts around a label.
fn as_text(cell: &str) -> String {
    static LINK: Pattern = pattern!(r#"^=HYPERLINK\("[^"]*", *"([^"]*)"\)$"#);
    let cell = cell.trim();
    let cell = LINK.captures(cell).and_then(|link| link.get(1)).map_or(cell, |text| text.as_str());
    let cell = unquote(cell.strip_prefix('=').filter(|rest| rest.starts_with('"')).unwrap_or(cell));
    cell.strip_prefix('\'').unwrap_or(cell).replace('\n', " ")
}
