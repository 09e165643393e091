//! What the parts of the proof are written with.

use ellog_arb::Ball;

use super::{
    document::{Block, Document, Section, verbatim},
    latex,
};
use crate::{
    base::number::{decimal, scientific},
    language::{Notation, formula_to_latex, name_to_latex},
    solve::CurveAnswer,
};

pub(super) struct Writer<'a, A = CurveAnswer> {
    pub answer: &'a A,
    /// The names of its unknowns.
    variables: Vec<&'a str>,
    pub notation: Notation,
    pub document: Document,
}

impl<'a, A> Writer<'a, A> {
    pub fn new(answer: &'a A, variables: impl Into<Vec<&'a str>>, notation: Notation) -> Self {
        Self { answer, variables: variables.into(), notation, document: Document::default() }
    }

    pub fn step(&mut self, title: &'static str) {
        self.document.steps.push(Section { title, blocks: Vec::new() });
    }

    pub fn remark(&mut self, title: &'static str) {
        self.document.remarks.push(Section { title, blocks: Vec::new() });
    }

    /// Adds to the last remark, or else the last step, or else the statement.
    pub fn add(&mut self, block: Block) {
        let Document { statement, steps, remarks, .. } = &mut self.document;
        remarks.last_mut().or(steps.last_mut()).map_or(statement, |section| &mut section.blocks).push(block);
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.add(Block::Paragraph(text.into()));
    }

    pub fn display(&mut self, mathematics: impl Into<String>) {
        self.add(Block::Display(mathematics.into()));
    }

    pub fn table(&mut self, headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        let headings = headings.iter().map(|heading| (*heading).to_owned()).collect();
        self.add(Block::Table([headings].into_iter().chain(rows).collect()));
    }

    /// Any text, within prose.
    pub fn words(&self, text: &str) -> String {
        verbatim(&match self.notation {
            Notation::Text | Notation::Canonical => text.replace(char::is_control, " "),
            Notation::Latex => latex::escape(text),
        })
    }

    /// The name of an unknown, within mathematics.
    pub fn name(&self, name: &str) -> String {
        match self.notation {
            Notation::Text | Notation::Canonical => self.words(name),
            Notation::Latex => verbatim(&name_to_latex(name)),
        }
    }

    /// A polynomial or an equation in the language of equations, within mathematics.
    pub fn formula(&self, text: &str) -> String {
        match self.notation {
            Notation::Text | Notation::Canonical => self.words(text),
            // A formula past the limits of the language is still shown.
            Notation::Latex => {
                verbatim(&latex::breakable(&formula_to_latex(text, &self.variables).unwrap_or_else(|| {
                    text.replace(|c: char| !c.is_ascii_alphanumeric() && !" +-=/^()".contains(c), "")
                })))
            }
        }
    }

    /// A number such as `-12`, `3/4`, `1.25` or `4.52e85`, within mathematics.
    pub fn number(&self, text: impl ToString) -> String {
        let text = text.to_string().replace(|c: char| !c.is_ascii_digit() && !"-./e".contains(c), "");
        match (self.notation, text.split_once('e')) {
            (Notation::Text | Notation::Canonical, _) => verbatim(&text),
            (Notation::Latex, Some((digits, exponent))) => verbatim(&format!("{digits} \\cdot 10^{{{exponent}}}")),
            (Notation::Latex, None) => verbatim(&latex::breakable(&text)),
        }
    }

    pub fn pair(&self, [first, second]: &[impl ToString; 2]) -> String {
        format!("({}, {})", self.number(first.to_string()), self.number(second.to_string()))
    }

    /// The midpoint, within mathematics: with no more decimals than the ball supports, or to two digits if it is large.
    pub fn about(&self, ball: &Ball, places: u32) -> String {
        let supported = (-ball.radius().magnitude_bits() * 3 / 10).clamp(1, places.into()) as u32;
        self.number(if ball.magnitude_bits() > 30 && ball.surely_positive() {
            scientific(ball)
        } else {
            decimal(ball, supported)
        })
    }

    /// The first of these names for the parts N, D and W of a map that no unknown has.
    pub fn fraction_letters(&self) -> [&'static str; 3] {
        let is_free = |letters: &[&str; 3]| self.variables.iter().all(|name| !letters.contains(name));
        [["N", "D", "W"], ["A", "B", "C"]].into_iter().find(is_free).unwrap_or(["F", "G", "K"])
    }

    /// A decimal that is at least all of the ball, within mathematics.
    pub fn upper(&self, ball: &Ball, places: u32) -> String {
        let half_unit = Ball::from_i64(10, 64).powi(places).recip().shifted(-1);
        self.number(decimal(&(ball.upper() + half_unit), places))
    }

    /// A positive number that is at least all of the ball, to five digits, within mathematics.
    pub fn large_upper(&self, ball: &Ball) -> String {
        let exponent = (ball.ln() / Ball::from_i64(10, 64).ln()).to_f64().floor().max(0.0) as u32;
        let digits = (ball * 10_000 / Ball::from_i64(10, 64).powi(exponent)).ceil_upper().unwrap_or_default();
        self.number(format!("{}e{exponent}", decimal(&(Ball::from_integer(&digits, 64) / 10_000), 4)))
    }

    /// A decimal that is at most all of the ball, within mathematics.
    pub fn lower(&self, ball: &Ball, places: u32) -> String {
        let half_unit = Ball::from_i64(10, 64).powi(places).recip().shifted(-1);
        self.number(decimal(&(ball.lower() - half_unit), places))
    }
}

/// A letter with a number below it, such as P₁₂.
pub(super) fn indexed(letter: char, index: usize) -> String {
    let lower = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    [letter].into_iter().chain(index.to_string().chars().filter_map(lower)).collect()
}

/// " + 3" or " − 3" for a number given as text, and nothing for 0.
pub(super) fn signed(writer: &Writer, number: &str) -> String {
    match number.strip_prefix('-') {
        _ if number == "0" => String::new(),
        Some(size) => format!(" − {}", writer.number(size)),
        None => format!(" + {}", writer.number(number)),
    }
}
