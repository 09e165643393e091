//! The row that sums up a table of coefficients, and so looks like one more curve.

use rug::Rational;

use super::cells::{Pattern, is_number, pattern};

/// What the rows so far add up to.
#[derive(Default)]
pub struct Totals {
    rows: usize,
    sums: Vec<Rational>,
    /// Whether the first other cell of the last row is empty, and whether it is a number.
    label_kind: Option<[bool; 2]>,
}

impl Totals {
    /// Whether a row says that it is a total, or holds the sums and is labelled unlike the row above.
    pub fn is_total(&mut self, coefficients: &[&str], others: &[&str]) -> bool {
        static TOTAL: Pattern =
            pattern!(r"(?i)^((grand |sub-?)?totals?\b.*|sums?|summe|somme|gesamt|average|mean|median|Σ)\W*$");
        let values: Vec<Rational> = coefficients.iter().map(|cell| cell.parse().unwrap_or_default()).collect();
        let label_kind = others.first().map(|cell| [cell.is_empty(), is_number(cell)]);
        let is_sum = self.rows > 1 && values == self.sums && label_kind != self.label_kind;
        if is_sum || others.iter().any(|cell| TOTAL.is_match(cell)) {
            return true;
        }
        self.sums.resize(values.len(), Rational::new());
        self.sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        self.rows += 1;
        self.label_kind = label_kind;
        false
    }
}
