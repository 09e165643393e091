//! The commands of LaTeX.

use super::{FUNCTIONS, Scanner, alternatives, not_polynomial};
use crate::{
    Error,
    language::{expression::Sequence, names, statement::Comparison, token::Kind},
};

const IGNORED_COMMANDS: [&str; 16] = [
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "bigg",
    "biggl",
    "biggr",
    "limits",
    "displaystyle",
    "textstyle",
    "nonumber",
    "notag",
];

const ENVIRONMENTS: [&str; 11] =
    ["equation", "cases", "dcases", "align", "aligned", "gather", "gathered", "eqnarray", "array", "split", "matrix"];

impl Scanner<'_> {
    /// Reads what follows a backslash at `start`. `None` if it carries no meaning.
    pub(super) fn command(&mut self, start: usize) -> Result<Option<Kind>, Error> {
        Ok(Some(match self.take_while(|c| c.is_ascii_alphabetic()) {
            // The brace of \left\{ … \right. has no partner.
            "left" if self.rest().contains("\\right.") && (self.eat("\\{") || self.eat("\\lbrace")) => return Ok(None),
            "right" if self.eat(".") => return Ok(None),
            "begin" | "end" => return self.environment(start).map(|()| None),
            "text" | "textrm" | "mbox" | "operatorname" if self.eat("{") => {
                self.end_of_words = self.rest().find('}').map(|length| self.position + length);
                let name = self.rest().split('}').next().unwrap_or_default();
                let sequence = [Sequence::Fibonacci, Sequence::Lucas].into_iter().find(|known| known.name() == name);
                self.position += sequence.map_or(0, |_| name.len());
                return Ok(sequence.map(Kind::Term));
            }
            "tag" | "label" if self.eat("{") => {
                self.take_while(|next| next != '}');
                self.eat("}");
                return Ok(None);
            }
            "mid" | "lvert" | "rvert" | "vert" => Kind::Bar,
            "pm" => Kind::EitherSign(false),
            "mp" => Kind::EitherSign(true),
            "dots" | "ldots" | "cdots" | "dotsb" | "dotsm" => Kind::Dots,
            "sqrt" if self.rest().starts_with('[') => {
                return Err(not_polynomial(start..self.position, "a higher root"));
            }
            "sqrt" => Kind::Root,
            "land" | "wedge" => Kind::And,
            "lor" | "vee" => return Err(alternatives(start..self.position)),
            "lt" => Kind::Compare(Comparison::Less),
            "gt" => Kind::Compare(Comparison::Greater),
            "le" | "leq" | "leqslant" => Kind::Compare(Comparison::AtMost),
            "ge" | "geq" | "geqslant" => Kind::Compare(Comparison::AtLeast),
            "ne" | "neq" => Kind::Compare(Comparison::Unequal),
            "in" => self.set(start)?,
            "gcd" => Kind::Call("gcd"),
            "" if self.eat("{") => Kind::Open('}'),
            "" if self.eat("}") => Kind::Close('}'),
            "cdot" | "times" | "ast" => Kind::Times,
            "div" => Kind::Divide,
            "frac" | "dfrac" | "tfrac" => Kind::LatexFraction,
            "binom" | "dbinom" | "tbinom" => Kind::LatexBinomial,
            "choose" => Kind::LatexChoose,
            "over" => Kind::LatexOver,
            "sum" => Kind::LatexSum,
            "mathrm" | "mathit" => return Ok(None),
            "ell" => Kind::Name(format!("l{}", self.subscript())),
            name if IGNORED_COMMANDS.contains(&name) => return Ok(None),
            name if names::is_greek(name) => {
                Kind::Name(names::greek_letter(name).into_iter().chain(self.subscript().chars()).collect())
            }
            name if FUNCTIONS.contains(&name) => return Err(not_polynomial(start..self.position, name)),
            name => {
                let reason = format!("the LaTeX command \\{name:.30} is not understood; write the equation without it");
                return Err(Error::at(start..self.position, reason));
            }
        }))
    }

    /// Passes over the {cases} of \begin{cases}, and over the columns of an array.
    fn environment(&mut self, start: usize) -> Result<(), Error> {
        let name = if self.eat("{") { self.take_while(|c| c.is_ascii_alphabetic()) } else { "" };
        self.eat("*");
        if !ENVIRONMENTS.contains(&name) || !self.eat("}") {
            return Err(Error::at(
                start..self.position,
                "this LaTeX environment is not understood; use cases or align",
            ));
        }
        if name == "array" && self.text[start..].starts_with("\\begin") && self.eat("{") {
            self.take_while(|c| "lcr| ".contains(c));
            self.eat("}");
        }
        Ok(())
    }

    /// Passes over the gap in brackets that may follow the end of a row, such as [2mm].
    pub(super) fn skip_gap(&mut self) {
        let Some((gap, _)) = self.rest().strip_prefix('[').and_then(|rest| rest.split_once(']')) else { return };
        let unit = gap.trim_start_matches(|c: char| c.is_ascii_digit() || "-. ".contains(c));
        if ["pt", "mm", "cm", "em", "ex"].contains(&unit) {
            self.position += gap.len() + "[]".len();
        }
    }
}
