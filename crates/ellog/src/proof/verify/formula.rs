//! Reading the formulas of a certificate, such as `(x + 1)z = (1/2)y^2 - 3`.
//!
//! This is apart from the language of equations, which grows, so that a certificate keeps its meaning.

use rug::Rational;

use crate::{algebra::Polynomial, base::number::parse_rational};

/// Twice the highest degree of an equation, which is what completing a square can give.
pub(super) const DEGREE_LIMIT: u32 = 64;
/// No formula has more unknowns: two old ones and two new.
const NAME_LIMIT: usize = 4;
/// A product of two sums with more pairs of terms is no formula of ours.
const PRODUCT_LIMIT: usize = 10_000;

/// The polynomial, or the left side less the right. The unknown at each place of `names` is that variable.
///
/// A letter that starts none of the names is a new unknown, and is added to them.
pub(super) fn read(text: &str, names: &mut Vec<String>) -> Option<Polynomial> {
    let mut reader = Reader { rest: text, names };
    let left = reader.sum(false)?;
    let right = if reader.skip("=") { reader.sum(false)? } else { Polynomial::default() };
    reader.rest.is_empty().then(|| left - right)
}

/// The same for a formula that has only these unknowns.
pub(super) fn read_in(text: &str, names: &[String]) -> Option<Polynomial> {
    let mut all = names.to_vec();
    read(text, &mut all).filter(|_| all.len() == names.len())
}

struct Reader<'a> {
    rest: &'a str,
    names: &'a mut Vec<String>,
}

impl Reader<'_> {
    fn skip(&mut self, sign: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self, is_nested: bool) -> Option<Polynomial> {
        let (mut terms, mut is_negative) = (Vec::new(), self.skip("-"));
        loop {
            let term = self.product(is_nested)?.scaled(if is_negative { -1 } else { 1 });
            terms.extend(term.terms().map(|(monomial, coefficient)| (*monomial, coefficient.clone())));
            is_negative = self.skip("-");
            if !is_negative && !self.skip("+") {
                return Some(terms.into_iter().collect());
            }
        }
    }

    fn product(&mut self, is_nested: bool) -> Option<Polynomial> {
        let mut product = self.factor(is_nested)?;
        while self.skip("*") || !(self.rest.is_empty() || self.rest.starts_with(['+', '-', '=', ')'])) {
            let factor = self.factor(is_nested)?;
            let is_small = product.degree() + factor.degree() <= DEGREE_LIMIT;
            product = (is_small && product.terms().len() * factor.terms().len() <= PRODUCT_LIMIT)
                .then(|| product * factor)?;
        }
        Some(product)
    }

    fn factor(&mut self, is_nested: bool) -> Option<Polynomial> {
        if self.skip("(") {
            // Within a bracket, another holds only a fraction.
            let inner = if is_nested { Polynomial::constant(self.number()?) } else { self.sum(true)? };
            return self.skip(")").then_some(inner);
        } else if self.rest.starts_with(|first: char| first.is_ascii_digit()) {
            return self.number().map(Polynomial::constant);
        }
        let unknown = Polynomial::variable(self.name()?);
        let exponent = if self.skip("^") { self.number()?.to_string().parse().ok()? } else { 1 };
        (exponent <= DEGREE_LIMIT).then(|| unknown.power(exponent))
    }

    fn number(&mut self) -> Option<Rational> {
        let length = self.rest.find(|next: char| !next.is_ascii_digit() && next != '/').unwrap_or(self.rest.len());
        let digits;
        (digits, self.rest) = self.rest.split_at(length);
        parse_rational(digits)
    }

    fn name(&mut self) -> Option<usize> {
        let known = self.names.iter().enumerate().filter(|(_, name)| self.rest.starts_with(name.as_str()));
        let index = match known.max_by_key(|(_, name)| name.len()) {
            Some((index, _)) => index,
            None => {
                let letter = self.rest.chars().next().filter(char::is_ascii_alphabetic);
                self.names.push(letter.filter(|_| self.names.len() < NAME_LIMIT)?.into());
                self.names.len() - 1
            }
        };
        self.rest = &self.rest[self.names[index].len()..];
        Some(index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::polynomial_to_text;

    #[test]
    fn what_is_printed_reads_back() {
        let mut random = fastrand::Rng::with_seed(61);
        for names in [["x", "y"], ["x", "x_1"], ["height", "width"], ["θ", "e"], ["a", "ab"], ["x1", "x"]] {
            for _ in 0..50 {
                let term = |_| {
                    let [u, v] = [0, 1].map(|index| Polynomial::variable(index).power(random.u32(0..3)));
                    (u * v).scaled((random.i32(-3..=3), random.i32(1..=2)))
                };
                let polynomial = (0..5).map(term).fold(Polynomial::default(), |sum, term| sum + term);
                let text = polynomial_to_text(&polynomial, names);
                assert_eq!(read_in(&text, &names.map(String::from)), Some(polynomial), "{text}");
            }
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for text in ["", "x +", "x^65", "x^40 y^40", "(x + 1)^2", "((x))", "1/0", "x = y = 1", "z", "x ? y", "(x"] {
            assert_eq!(read_in(text, &["x".into(), "y".into()]), None, "{text}");
        }
    }
}
