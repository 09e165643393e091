//! The commands of LaTeX.

use super::{Bracket, Scanner};
use crate::{
    Error,
    language::{
        fault::Fault,
        names,
        statement::Comparison,
        token::{Function, Gap, Holds, Kind, Test},
    },
};

/// Commands that only change how a formula looks.
const DECORATION: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr limits displaystyle \
                          textstyle nonumber notag rm it";
const ENVIRONMENTS: &str = "equation displaymath math cases dcases align aligned gather gathered eqnarray array split \
                            multline matrix";
/// Commands whose argument is read as if they were not there, with the space that they stand for.
const FONTS: [(&str, Gap); 11] = [
    ("text", Gap::Space),
    ("textrm", Gap::Space),
    ("textit", Gap::Space),
    ("textbf", Gap::Space),
    ("textnormal", Gap::Space),
    ("mbox", Gap::Space),
    ("hbox", Gap::Space),
    ("mathrm", Gap::None),
    ("mathit", Gap::None),
    ("operatorname", Gap::None),
    ("boxed", Gap::None),
];

pub(super) fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

impl Scanner<'_> {
    /// Reads the end of a row, the end of a font, a mark of alignment or a tie, and gives its width.
    pub(super) fn latex_space(&mut self, character: char) -> Option<Gap> {
        let after = &self.rest()[character.len_utf8()..];
        let gap = match (character, self.brackets.last().copied()) {
            ('\\', _) if self.eat("\\\\") => {
                self.skip_length('[', ']');
                return Some(Gap::Line);
            }
            ('}', Some(Bracket::Font(gap))) => {
                self.brackets.pop();
                gap
            }
            ('&', _) if !after.starts_with('&') => Gap::Quad,
            // Outside LaTeX a tilde may say "not" or "about".
            ('~', _) if after.starts_with('~') || (after.starts_with('=') && !after.starts_with("=~")) => return None,
            ('~', _) if self.text.contains(['\\', '$']) => Gap::Space,
            _ => return None,
        };
        self.position += 1;
        Some(gap)
    }

    /// Passes over a length in these brackets, such as [2mm], and says whether there was one.
    fn skip_length(&mut self, opener: char, closer: char) -> bool {
        let Some(inside) = self.rest().strip_prefix(opener) else { return false };
        let unit = inside.trim_start_matches(|c: char| c.is_ascii_digit() || "-. ".contains(c));
        let after = ["pt", "mm", "cm", "em", "ex", "in"].iter().find_map(|name| unit.strip_prefix(name));
        let Some(after) = after.and_then(|after| after.strip_prefix(closer)) else { return false };
        self.position = self.text.len() - after.len();
        true
    }

    /// Whether one digit or letter is a whole argument here, as in `\frac12` and `\binom n2`.
    pub(super) fn is_at_latex_argument(&self) -> bool {
        let takes_two = |kind: &Kind| matches!(kind, Kind::Fraction | Kind::Binomial);
        match &self.tokens[..] {
            [.., last] if takes_two(&last.kind) => true,
            [.., command, last] => takes_two(&command.kind) && !matches!(last.kind, Kind::Open(..)),
            _ => false,
        }
    }

    /// Reads what follows the backslash at `start`.
    pub(super) fn command(&mut self, start: usize) -> Result<(), Error> {
        let name = self.take_while(|c| c.is_ascii_alphabetic());
        if let Some(gap) = self.layout(name, start)? {
            self.widen(gap);
            return Ok(());
        }
        let kind = match name {
            "in" => return self.membership(start),
            "lvert" | "rvert" | "vert" => Kind::Bar,
            "pm" => Kind::EitherSign(false),
            "mp" => Kind::EitherSign(true),
            "dots" | "ldots" | "cdots" | "dotsb" | "dotsm" => Kind::Dots,
            "sqrt" if self.rest().starts_with('[') => {
                return Err(Fault::Operation("a higher root").at(&self.since(start)));
            }
            "sqrt" => Kind::Function(Function::Root),
            "land" | "wedge" => Kind::Separator,
            "colon" => Kind::Colon,
            "lt" => Kind::Compare(Comparison::Less),
            "gt" => Kind::Compare(Comparison::Greater),
            "le" | "leq" | "leqslant" | "leqq" => Kind::Compare(Comparison::AtMost),
            "ge" | "geq" | "geqslant" | "geqq" => Kind::Compare(Comparison::AtLeast),
            "ne" | "neq" => Kind::Compare(Comparison::Unequal),
            "not" if self.eat("=") => Kind::Compare(Comparison::Unequal),
            "equiv" => Kind::Congruent,
            "gcd" => Kind::Test(Test::Divisor),
            "square" | "Box" => Self::square(),
            "" if self.eat("{") => Kind::Open('}', Holds::Formula),
            "" if self.eat("}") => Kind::Close('}'),
            "cdot" | "times" | "ast" => Kind::Times,
            "div" => Kind::Divide,
            "frac" | "dfrac" | "tfrac" | "cfrac" => Kind::Fraction,
            "binom" | "dbinom" | "tbinom" => Kind::Binomial,
            "choose" => Kind::Choose,
            "over" => Kind::Over,
            "sum" => Kind::Sigma,
            "lor" | "vee" => return Err(Fault::Alternatives.at(&self.since(start))),
            "mid" => return Err(Fault::Divisibility.at(&self.since(start))),
            "ell" => Kind::Name(format!("l{}", self.subscript())),
            _ => match names::greek_letter(name.strip_prefix("var").unwrap_or(name)) {
                Some(letter) => Kind::Name(format!("{letter}{}", self.subscript())),
                None if lists(super::words::OPERATIONS, name) => {
                    return Err(Fault::Operation(name).at(&self.since(start)));
                }
                None => return Err(Fault::Command(name).at(&self.since(start))),
            },
        };
        self.push(kind, start);
        Ok(())
    }

    /// Reads the rest of a command that gives no token, and gives the space that it stands for.
    fn layout(&mut self, name: &str, start: usize) -> Result<Option<Gap>, Error> {
        if let Some(&(_, gap)) = FONTS.iter().find(|(font, _)| *font == name)
            && (self.eat("{") || self.eat(" {"))
        {
            self.brackets.push(Bracket::Font(gap));
            return Ok(Some(gap));
        }
        Ok(Some(match name {
            "quad" | "qquad" => Gap::Quad,
            "hspace" if self.skip_length('{', '}') => Gap::Quad,
            "newline" | "cr" => Gap::Line,
            "begin" | "end" => self.environment(start)?,
            // The brace of \left\{ … \right. has no partner.
            "left" if self.rest().contains("\\right.") && (self.eat("\\{") || self.eat("\\lbrace")) => Gap::None,
            "right" if self.eat(".") => Gap::None,
            _ if lists(DECORATION, name) => Gap::None,
            _ => return Ok(None),
        }))
    }

    /// Passes over the {cases} of `\begin{cases}`, and over the columns of an array.
    fn environment(&mut self, start: usize) -> Result<Gap, Error> {
        let name = if self.eat("{") { self.take_while(|c| c.is_ascii_alphabetic()) } else { "" };
        self.eat("*");
        if !lists(ENVIRONMENTS, name) || !self.eat("}") {
            return Err(Fault::Environment.at(&self.since(start)));
        }
        if name == "array" && self.text[start..].starts_with("\\begin") && self.eat("{") {
            self.take_while(|c| "lcr| ".contains(c));
            self.eat("}");
        }
        Ok(Gap::Line)
    }
}
