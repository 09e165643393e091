//! A table, and how much of it is proved.

use super::sample::Member;
use crate::{
    console::count,
    results::{BYTE_ORDER_MARK, row},
};

pub struct Table {
    /// The name of its file, without `.csv`.
    pub name: String,
    pub title: String,
    pub note: String,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
    /// How many of the last rows sum up the others.
    pub totals: usize,
}

pub struct Row {
    pub cells: Vec<String>,
    /// How many of the members behind it are conditional or partial.
    pub unproved: usize,
}

impl Table {
    pub fn new(name: &str, title: &str, note: &str, columns: Vec<String>) -> Self {
        Self { name: name.into(), title: title.into(), note: note.into(), columns, rows: Vec::new(), totals: 0 }
    }

    /// Adds a row about one member: its key, `cells`, and its status.
    pub fn list(&mut self, member: &Member, cells: impl IntoIterator<Item = String>) {
        let cells = member.key.iter().cloned().chain(cells).chain([member.status.name().into()]).collect();
        self.rows.push(Row { cells, unproved: member.is_unproved().into() });
    }

    /// Adds a row that counts `members`: `heading`, `cells`, and how many are unproved.
    pub fn sum_up(&mut self, heading: impl ToString, members: &[&Member], cells: impl IntoIterator<Item = String>) {
        let unproved = members.iter().filter(|member| member.is_unproved()).count();
        let cells = [heading.to_string()].into_iter().chain(cells).chain([unproved.to_string()]).collect();
        self.rows.push(Row { cells, unproved });
    }

    /// A sentence for under the title, if some rows are unproved.
    pub fn standing(&self) -> Option<String> {
        let unproved = self.rows.iter().filter(|row| row.unproved > 0).count();
        let rows = count(self.rows.len(), "row");
        (unproved > 0).then(|| format!("{unproved} of {rows} unproved: they rest on a conditional or partial answer."))
    }

    /// How many columns the page shows. It leaves out a last one that says of every row that it is proved.
    pub fn shown_width(&self) -> usize {
        let is_proved = |row: &Row| match self.columns.last().map(String::as_str) {
            Some("unproved") => row.unproved == 0,
            Some("status") => row.cells.last().is_some_and(|status| status == "complete"),
            _ => false,
        };
        self.columns.len() - usize::from(self.rows.iter().all(is_proved))
    }

    pub fn csv(&self) -> String {
        let rows = self.rows.iter().map(|line| row(&line.cells));
        [BYTE_ORDER_MARK.to_owned(), row(&self.columns)].into_iter().chain(rows).collect()
    }
}

/// The headings `first`, one for each rank, and `last`.
pub fn rank_columns(first: &str, ranks: &[Option<u32>], last: &[&str]) -> Vec<String> {
    let ranks = ranks.iter().map(|rank| rank.map_or("rank not settled".into(), |rank| format!("rank {rank}")));
    [first.to_owned()].into_iter().chain(ranks).chain(last.iter().map(|&name| name.into())).collect()
}

/// `measure` of the members of each rank, and then of all.
pub fn by_rank(members: &[&Member], ranks: &[Option<u32>], measure: impl Fn(&[&Member]) -> String) -> Vec<String> {
    let of_rank =
        |rank: &Option<u32>| members.iter().copied().filter(|member| member.rank == *rank).collect::<Vec<_>>();
    ranks.iter().map(|rank| measure(&of_rank(rank))).chain([measure(members)]).collect()
}

pub fn number(members: &[&Member]) -> String {
    members.len().to_string()
}

pub fn ratio(numerator: usize, denominator: usize) -> String {
    if denominator == 0 { String::new() } else { format!("{:.3}", numerator as f64 / denominator as f64) }
}
