//! Runs of letters: phrases, functions and names.

use super::{FUNCTIONS, Scanner, alternatives, not_polynomial};
use crate::{
    Error,
    language::{
        expression::Sequence,
        limits, phrases,
        token::Kind,
        unicode::{is_letter, subscript},
    },
};

/// Functions that state a clause, in lower case and without underscores.
const TESTS: [&str; 10] =
    ["issquare", "ispower", "ispolygonal", "isprime", "primeq", "integerq", "coprimeq", "gcd", "eq", "abs"];

/// The comma of C(n, 3) is looked for in this many characters.
const BINOMIAL_REACH: usize = 200;

impl Scanner<'_> {
    pub(super) fn word(&mut self) -> Result<Kind, Error> {
        let start = self.position;
        let follows_clause = self.last().is_some_and(Kind::may_end_clause);
        let follows_space = self.tokens.last().is_some_and(|last| last.span.end < start);
        let stands_apart = follows_clause && follows_space;
        let follows_name = matches!(self.last(), Some(Kind::Word(_) | Kind::Name(_)));
        if stands_apart && let Some((kind, length)) = phrases::phrase(self.rest(), follows_name) {
            self.position += length;
            return kind.map_err(|reason| Error::at(start..self.position, reason));
        }
        for (spelling, test) in [("is_square", "issquare"), ("is_prime", "isprime")] {
            if self.rest().strip_prefix(spelling).is_some_and(|rest| rest.starts_with('(')) {
                self.position += spelling.len();
                return Ok(Kind::Call(test));
            }
        }
        let letters = self.take_while(is_letter);
        let lowered = letters.to_ascii_lowercase();
        let is_call = self.rest().trim_start().starts_with(['(', '[']);
        if is_call && let Some(function) = self.function(letters) {
            Ok(function)
        } else if lowered == "choose" && follows_clause {
            Ok(Kind::LatexChoose)
        } else if lowered == "mod" || (is_call && FUNCTIONS.contains(&lowered.as_str())) {
            Err(not_polynomial(start..self.position, letters))
        } else if letters == "or" && stands_apart && self.relation_follows() {
            Err(alternatives(start..self.position))
        } else if self.last() == Some(&Kind::Caret) && self.base_follows() {
            Ok(Kind::Word(letters.into()))
        } else {
            Ok(Kind::Word(format!("{letters}{}", self.subscript())))
        }
    }

    /// The function of this name, whose bracket comes next.
    fn function(&self, name: &str) -> Option<Kind> {
        Some(match name.to_ascii_lowercase().as_str() {
            "binomial" | "binom" | "choose" | "comb" => Kind::Binomial,
            "c" if name == "C" && self.pair_follows(BINOMIAL_REACH) => Kind::Binomial,
            "sum" => Kind::Sum,
            "rational" if name == "Rational" => Kind::Ratio,
            "sqrt" => Kind::Root,
            "fibonacci" | "fib" => Kind::Term(Sequence::Fibonacci),
            "lucas" | "lucasl" => Kind::Term(Sequence::Lucas),
            // Eq(a, b) is SymPy's equation, and eq(e + q) a product.
            "eq" if name != "Eq" || !self.pair_follows(limits::LENGTH) => return None,
            other => Kind::Call(TESTS.into_iter().find(|&test| test == other)?),
        })
    }

    fn relation_follows(&self) -> bool {
        self.rest().starts_with(' ') && self.rest().contains(['=', '<', '>'])
    }

    /// Whether the digits that come next are the base of a power, as the 3 of 2^a3^b is, and no subscript.
    fn base_follows(&self) -> bool {
        let rest = self.rest().trim_start_matches(|c: char| c.is_ascii_digit());
        rest.len() < self.rest().len() && rest.starts_with('^')
    }

    /// Whether the bracket that comes next has a comma of its own within `reach` characters,
    /// as in C(n, 3) and unlike C(n + 1).
    fn pair_follows(&self, reach: usize) -> bool {
        let mut depth = 0;
        let ends = |character: &char| {
            depth += i32::from("([{".contains(*character)) - i32::from(")]}".contains(*character));
            depth <= 0 || (depth == 1 && *character == ',')
        };
        self.rest().trim_start().chars().take(reach).find(ends) == Some(',')
    }

    /// The rest of a name such as x1, x_1, x_{12}, x₁ or n_max.
    pub(super) fn subscript(&mut self) -> String {
        let start = self.position;
        if self.eat("_{") {
            let inner = self.take_while(|c| c.is_ascii_alphanumeric());
            if !inner.is_empty() && self.eat("}") {
                // Without its braces, x_{1a} would read back as x_1 times a.
                let is_mixed = !inner.bytes().all(|b| b.is_ascii_digit()) && inner.bytes().any(|b| b.is_ascii_digit());
                return if is_mixed { format!("_{{{inner}}}") } else { format!("_{inner}") };
            }
        } else if self.eat("_") {
            let digits = self.take_while(|c| c.is_ascii_digit());
            let inner = if digits.is_empty() { self.take_while(|c| c.is_ascii_alphabetic()) } else { digits };
            if !inner.is_empty() {
                return format!("_{inner}");
            }
        }
        self.position = start;
        match self.take_while(|c| subscript(c).is_some()) {
            "" => self.take_while(|c| c.is_ascii_digit()).to_owned(),
            lowered => std::iter::once('_').chain(lowered.chars().filter_map(subscript)).collect(),
        }
    }
}
