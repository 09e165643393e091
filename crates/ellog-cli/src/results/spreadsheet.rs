//! Records as rows of CSV or TSV, which a spreadsheet shows unchanged and which can be read back.

use ellog::Rank;
use serde_json::{Map, Value};

use crate::record::{self, FORMAT, FamilyField, Place, Record, Status};

/// Without it Excel takes UTF-8 for a local code page.
pub const BYTE_ORDER_MARK: &str = "\u{feff}";
/// A spreadsheet rounds numbers to 15 digits, and shows an exponent from 12.
const DIGITS_LIMIT: usize = 11;
/// These follow `index` and the parameters.
const COLUMNS: [&str; 19] = [
    "equation",
    "status",
    "assumes",
    "count",
    "variables",
    "solutions",
    "rank_lower",
    "rank_upper",
    "generators",
    "heights",
    "sha",
    "primes",
    "positive",
    "singular",
    "curve",
    "reason",
    "label",
    "family",
    "job",
];

/// These follow in turn, but not in a file that the first release began. `more` has all other fields, as JSON.
const ADDED_COLUMNS: [&str; 5] = ["understood", "rank_assumes", "coprime", "scalings", "more"];

/// The columns of a table of results.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    pub separator: u8,
    parameters: Vec<String>,
    added_columns: &'static [&'static str],
}

/// One line of CSV, with its line break. Cells that a spreadsheet would alter get an apostrophe.
pub fn row<Cell: AsRef<str>>(cells: impl IntoIterator<Item = Cell>) -> String {
    separated(cells, b',')
}

fn separated<Cell: AsRef<str>>(cells: impl IntoIterator<Item = Cell>, separator: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(separator).buffer_capacity(512).from_writer(Vec::new());
    writer.write_record(cells.into_iter().map(|cell| protect(cell.as_ref()))).expect("memory takes every write");
    String::from_utf8(writer.into_inner().expect("memory takes every write")).expect("the cells are text")
}

fn protect(cell: &str) -> String {
    let cell = cell.replace(char::is_control, " ");
    let text = cell.trim_start();
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_altered = if is_digits(whole) && is_digits(fraction) {
        whole.len() > DIGITS_LIMIT
    } else {
        // Formulas, and fractions or labels such as 1/4 and 11e1, which become dates and powers of ten.
        text.starts_with(['=', '+', '-', '@', '\''])
            || (!text.is_empty() && text.split(['/', '-', 'e', 'E']).all(is_digits))
    };
    if is_altered { format!("'{cell}") } else { cell }
}

fn cells(line: &str, separator: u8) -> Option<Vec<String>> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.has_headers(false).delimiter(separator).buffer_capacity(512).from_reader(line.as_bytes());
    let cells = reader.records().next()?.ok()?;
    Some(cells.iter().map(|cell| cell.strip_prefix('\'').unwrap_or(cell).to_owned()).collect())
}

impl Layout {
    pub fn new(separator: u8, parameters: Vec<String>) -> Self {
        Self { separator, parameters, added_columns: &ADDED_COLUMNS }
    }

    /// `None` if the line is not a header of ours.
    pub fn of_header(line: &str) -> Option<Self> {
        let separator = *line.strip_prefix("index")?.as_bytes().first().filter(|next| b",\t".contains(next))?;
        let cells = cells(line, separator)?;
        [&ADDED_COLUMNS[..], &[]].into_iter().find_map(|added_columns| {
            let (front, back) =
                cells[1..].split_at((cells.len() - 1).checked_sub(COLUMNS.len() + added_columns.len())?);
            let is_ours = back.iter().eq(COLUMNS.iter().chain(added_columns));
            is_ours.then(|| Self { separator, parameters: front.to_vec(), added_columns })
        })
    }

    pub fn header(&self) -> String {
        let front = ["index"].into_iter().chain(self.parameters.iter().map(String::as_str));
        let names = front.chain(COLUMNS).chain(self.added_columns.iter().copied());
        BYTE_ORDER_MARK.to_owned() + &separated(names, self.separator)
    }

    pub fn encode(&self, record: &Record) -> String {
        let mut cells = encode(record);
        cells.extend(encode_added(record).into_iter().take(self.added_columns.len()));
        separated(cells, self.separator)
    }

    pub fn decode(&self, line: &str) -> Option<Record> {
        let cells = cells(line, self.separator)?;
        let (first, added) = cells.split_at(cells.len().checked_sub(self.added_columns.len())?);
        let mut record = decode(first, &self.parameters)?;
        if let [understood, _, coprime, _, more] = added {
            record.understood = (!understood.is_empty()).then(|| understood.clone());
            record.coprime = !coprime.is_empty();
            if !more.is_empty() {
                let mut fields = fields(&record);
                fields.extend(serde_json::from_str::<Map<String, Value>>(more).ok()?);
                record = serde_json::from_value(fields.into()).ok()?;
            }
        }
        Some(record)
    }
}

fn fields(record: &Record) -> Map<String, Value> {
    match serde_json::to_value(record) {
        Ok(Value::Object(fields)) => fields,
        _ => unreachable!("a record is an object with strings as keys"),
    }
}

fn flag(set: bool) -> String {
    if set { "yes" } else { "" }.to_owned()
}

fn encode_added(record: &Record) -> [String; ADDED_COLUMNS.len()] {
    let is_shown = |name: &str| {
        COLUMNS.contains(&name) || ["format", "rank", "parameters", "understood", "coprime"].contains(&name)
    };
    let mut more = fields(record);
    // A cell shows a line break or a tab as a space, with which the text may state something else.
    let is_altered = |value: &Value| value.as_str().is_some_and(|text| text.contains(char::is_control));
    more.retain(|name, value| !is_shown(name) || is_altered(value) || (name == "family" && value.is_object()));
    [
        record.understood.clone().unwrap_or_default(),
        super::rank_hypotheses(record),
        flag(record.coprime),
        record.scalings.iter().map(|scaling| scaling.rule.as_str()).collect::<Vec<_>>().join("; "),
        if more.is_empty() { String::new() } else { Value::from(more).to_string() },
    ]
}

/// The index, the parameters and `COLUMNS`.
fn encode(record: &Record) -> Vec<String> {
    fn list<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
        items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
    }
    let count = match record.status {
        Status::Complete | Status::Conditional if !record.scalings.is_empty() && !record.solutions.is_empty() => {
            format!("{} unscaled", record.solutions.len())
        }
        Status::Complete | Status::Conditional => record.solutions.len().to_string(),
        Status::Infinite => "infinitely many".into(),
        Status::Partial => format!("at least {}", record.solutions.len()),
        Status::Error => String::new(),
    };
    let job = record.job.iter().map(|job| match &job.shard {
        Some(shard) => format!("{} of {} shard {shard}", job.id, job.total),
        None => format!("{} of {}", job.id, job.total),
    });
    let columns: [String; COLUMNS.len()] = [
        record.equation.clone(),
        record.status.name().into(),
        list(&record.assumes, ", "),
        count,
        record.variables.join(", "),
        list(record.solutions.iter().map(record::point), "; "),
        list(record.rank.map(|rank| rank.lower), ""),
        list(record.rank.map(|rank| rank.upper), ""),
        list(record.generators.iter().flatten().map(record::point), "; "),
        list(record.heights.iter().flatten(), "; "),
        list(record.sha, ""),
        list(&record.primes, ", "),
        flag(record.positive),
        flag(record.singular),
        list(record.curve.iter().map(|curve| format!("[{}]", curve.join(", "))), ""),
        list(&record.reason, ""),
        list(&record.label, ""),
        list(record.template(), ""),
        list(job, ""),
    ];
    let index = list(record.job.iter().map(|job| job.index), "");
    let values = record.parameters.values().map(|value| value.as_str().unwrap_or_default().into());
    [index].into_iter().chain(values).chain(columns).collect()
}

fn decode(cells: &[String], parameters: &[String]) -> Option<Record> {
    fn items(cell: &str, separator: char) -> impl Iterator<Item = String> {
        cell.split(separator).map(|item| item.trim().to_owned()).filter(|item| !item.is_empty())
    }
    fn tuple<const N: usize>(cell: &str) -> Option<[String; N]> {
        items(cell.trim_matches(['(', ')', '[', ']']), ',').collect::<Vec<_>>().try_into().ok()
    }
    fn optional<T>(cell: &str, read: impl FnOnce(&str) -> Option<T>) -> Option<Option<T>> {
        if cell.is_empty() { Some(None) } else { read(cell).map(Some) }
    }
    let points = |cell: &str| items(cell, ';').map(|point| tuple(&point)).collect::<Option<Vec<_>>>();
    let text = |cell: &String| (!cell.is_empty()).then(|| cell.clone());

    let (front, back) = cells.split_last_chunk::<{ COLUMNS.len() }>()?;
    let (index, values) = front.split_first().filter(|(_, values)| values.len() == parameters.len())?;
    let [equation, status, assumes, _count, variables, solutions, lower, upper, generators, rest @ ..] = back;
    let [heights, sha, primes, positive, singular, curve, reason, label, family, job] = rest;
    let rank = optional(lower, |lower| Some(Rank { lower: lower.parse().ok()?, upper: upper.parse().ok()? }))?;
    let job = optional(job, |job| {
        let (job, shard) = job.split_once(" shard ").map_or((job, None), |(job, shard)| (job, Some(shard.into())));
        let (id, total) = job.split_once(" of ")?;
        Some(Place { id: id.into(), index: index.parse().ok()?, total: total.parse().ok()?, shard })
    })?;
    Some(Record {
        format: FORMAT,
        equation: equation.clone(),
        variables: items(variables, ',').collect(),
        primes: items(primes, ',').map(|prime| prime.parse().ok()).collect::<Option<_>>()?,
        status: Status::ALL.into_iter().find(|known| known.name() == status)?,
        assumes: items(assumes, ',').map(|name| name.parse().ok()).collect::<Option<_>>()?,
        solutions: items(solutions, ';').map(|point| items(point.trim_matches(['(', ')']), ',').collect()).collect(),
        generators: optional(generators, points)?.or(rank.filter(|rank| rank.upper == 0).map(|_| Vec::new())),
        rank,
        reason: text(reason),
        curve: optional(curve, tuple)?,
        heights: optional(heights, |cell| Some(items(cell, ';').collect()))?,
        sha: optional(sha, |cell| cell.parse().ok())?,
        positive: !positive.is_empty(),
        singular: !singular.is_empty(),
        label: text(label),
        family: text(family).map(FamilyField::Template),
        parameters: parameters.iter().cloned().zip(values.iter().map(|value| value.as_str().into())).collect(),
        job,
        ..Record::default()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_spreadsheet_would_alter_is_protected() {
        for cell in
            ["-x^3 + y^2 = 1", "=1+1", "+y", "@SUM(1)", " =1", "123456789012345678", "-1234567890123", "1/4", "11e1"]
        {
            assert_eq!(protect(cell), format!("'{cell}"));
        }
        for cell in ["", "-17", "0.25", "y^2 = x^3 - 2", "(-1, 2)", "37a1"] {
            assert_eq!(protect(cell), cell);
        }
    }

    #[test]
    fn a_record_is_read_back() {
        let json = r#"{"format":1,"equation":"-y^2 = \"x\", 'k'","variables":["x","y"],"primes":[2,3],"status":"partial",
            "assumes":["GRH","BSD"],"solutions":[["-1/4","5/8"],["3","5"]],"rank":{"lower":1,"upper":2},
            "generators":[["3","5"]],"reason":"'late'","curve":["0","0","0","0","-2"],"heights":["1.35"],"sha":4,
            "understood":"y = x","coprime":true,"scalings":[{"rule":"x -> 2x","multiply":["2"],"add":["0"]}],"new":[1],
            "positive":true,"label":"=a","family":"-k","parameters":{"k":"-12345678901234567890","count":"2"},
            "job":{"id":"1234e567","index":3,"total":9,"shard":"1/2"}}"#;
        let record: Record = serde_json::from_str(json).unwrap();
        for separator in *b",\t" {
            let header = Layout::new(separator, vec!["k".into(), "count".into()]).header();
            let layout = Layout::of_header(crate::results::trimmed(&header)).unwrap();
            assert_eq!(layout.decode(&layout.encode(&record)).as_ref(), Some(&record));
        }
    }
}
