//! What is said in words: "x is a square", "in positive integers", "Find all primes p such that".

use super::Parser;
use crate::{
    Error,
    language::{
        Span,
        expression::Expression,
        fault::{Fault, Readings},
        statement::{Clause, Comparison, Property},
        token::{Gap, Holds, Kind, Quality, Word},
    },
};

/// Qualities with the unknowns that have them, in either order.
#[derive(Default)]
struct Declaration {
    qualities: Vec<Quality>,
    names: Vec<Expression>,
    /// Whether it has "in" or "solutions", so that without names it speaks of all the unknowns.
    is_collective: bool,
}

impl Parser<'_> {
    /// The rest of "x and y are odd" or "x ∈ ℤ".
    pub fn predicate(&mut self, subjects: Vec<Expression>) -> Result<(), Error> {
        let start = self.position;
        let is_domain = matches!(self.peek(), Kind::Word(Word::In));
        if matches!(self.peek(), Kind::Word(Word::Verb | Word::Member | Word::In)) {
            self.position += 1;
        }
        let qualities = self.qualities()?;
        if qualities.is_empty() {
            let expected = "a kind of number that ellog knows, as in \"is odd\" or \"is a square\",";
            return Err(self.fault(if is_domain { Fault::Domain } else { Fault::Expected(expected) }));
        }
        self.state(&subjects, &qualities, &self.since(start))
    }

    /// "odd positive integers", "positive and odd".
    fn qualities(&mut self) -> Result<Vec<Quality>, Error> {
        let mut qualities = Vec::new();
        while let Kind::Word(Word::Quality(quality)) = self.peek() {
            self.position += 1;
            qualities.push(match (quality, self.peek()) {
                (Quality::PowerOf, Kind::Number(base)) if *base.denom() == 1 => {
                    self.position += 1;
                    Quality::Property(Property::PowerOf(base.numer().clone()))
                }
                (Quality::PowerOf, _) => {
                    return Err(self.fault(Fault::Usage("a power of 2, with a number as the base")));
                }
                _ => quality.clone(),
            });
            // In "x odd and even y" the second quality has an unknown of its own.
            let further =
                (1..).take_while(|&count| matches!(self.ahead(count).kind, Kind::Word(Word::Quality(_)))).count();
            if self.peek() == &Kind::Word(Word::And) && further > 0 && !self.ahead(further + 1).kind.is_name() {
                self.position += 1;
            }
        }
        Ok(qualities)
    }

    /// Adds that the subjects have the qualities, which stand at `span`.
    fn state(&mut self, subjects: &[Expression], qualities: &[Quality], span: &Span) -> Result<(), Error> {
        for subject in subjects {
            for quality in qualities {
                match quality {
                    Quality::Property(property) => self.add(Clause::stating(subject.clone(), property.clone()))?,
                    Quality::Natural => {
                        self.has_naturals = true;
                        self.add(Clause::stating(subject.clone(), Property::NON_NEGATIVE))?;
                        self.add(Clause::stating(subject.clone(), Property::Integer))?;
                    }
                    &Quality::Between([first, last]) => {
                        self.add(Clause::Compare(Comparison::AtMost, [Expression::number(first), subject.clone()]))?;
                        self.add(Clause::Compare(Comparison::AtMost, [subject.clone(), Expression::number(last)]))?;
                        self.add(Clause::stating(subject.clone(), Property::Integer))?;
                    }
                    _ => {}
                }
            }
        }
        let is_of_pairs =
            |quality: &&Quality| matches!(quality, Quality::Coprime | Quality::PairwiseCoprime | Quality::Distinct);
        for quality in qualities.iter().filter(is_of_pairs) {
            if subjects.len() < 2 {
                return Err(Fault::Usage("x and y are coprime, or x, y, z distinct").at(span));
            } else if *quality == Quality::Coprime && subjects.len() > 2 {
                return Err(Readings::Coprime.at(span));
            }
            for (place, first) in subjects.iter().enumerate() {
                for later in &subjects[place + 1..] {
                    let pair = [first.clone(), later.clone()];
                    self.add(match quality {
                        Quality::Distinct => Clause::Compare(Comparison::Unequal, pair),
                        _ => Clause::Coprime(pair.into()),
                    })?;
                }
            }
        }
        Ok(())
    }

    /// English that starts a clause. Before the equation it may be a whole request, and after it only a declaration.
    pub(super) fn phrase(&mut self) -> Result<(), Error> {
        let start = self.position;
        let follows_equation = self.statement.clauses.last().is_some_and(|last| last.as_equation().is_some());
        let mut declaration = Declaration::default();
        loop {
            let is_whole = !declaration.qualities.is_empty() && !declaration.names.is_empty();
            match self.peek() {
                Kind::Word(Word::Quality(_) | Word::In) if is_whole => break,
                Kind::Word(Word::Quality(_)) => declaration.qualities.extend(self.qualities()?),
                Kind::Word(Word::In | Word::Member) => {
                    self.position += 1;
                    declaration.is_collective = true;
                    if !matches!(self.peek(), Kind::Word(Word::Quality(_))) {
                        return Err(self.fault(Fault::Domain));
                    }
                }
                // Distinct solutions are not solutions in distinct numbers.
                Kind::Word(Word::Solutions)
                    if self.is_in_request && !declaration.qualities.contains(&Quality::Distinct) =>
                {
                    self.position += 1;
                    declaration.is_collective = true;
                }
                Kind::Word(Word::Filler | Word::Verb) if self.is_in_request => self.position += 1,
                Kind::Word(Word::Link) if self.position == start => self.position += 1,
                _ if !declaration.names.is_empty() => break,
                _ => {
                    declaration.names = self.names(&declaration)?;
                    if declaration.names.is_empty() {
                        break;
                    }
                }
            }
        }
        let Declaration { qualities, names, is_collective } = declaration;
        let span = self.since(start);
        // So is "y^2 = x^3 + 17, positive integers".
        let is_collective = is_collective || (follows_equation && qualities.iter().any(is_noun));
        if self.position == start {
            return Err(self.unexpected());
        } else if names.is_empty() && !is_collective && !qualities.is_empty() {
            return Err(Fault::Usage("x and y are odd, with the unknowns that it speaks of").at(&span));
        } else if names.is_empty() {
            self.domain.extend(qualities.into_iter().map(|quality| (quality, span.clone())));
            return Ok(());
        }
        self.state(&names, &qualities, &span)?;
        self.named.extend(names.iter().cloned());
        // As in "for integers x, y > 1".
        if matches!(self.peek(), Kind::Compare(_)) { self.shared_bound(names, self.token()) } else { Ok(()) }
    }

    /// The unknowns that a phrase names: "x", "x, y and z" or "(x, y)". A name that starts a formula is none of them.
    fn names(&mut self, declaration: &Declaration) -> Result<Vec<Expression>, Error> {
        let start = self.position;
        if matches!(self.peek(), Kind::Open(')', Holds::List)) {
            let entries = self.entries()?;
            if entries.iter().all(|entry| entry.as_name().is_some()) && self.peek() != &Kind::EQUALS {
                return Ok(entries);
            }
            self.position = start;
            return Ok(Vec::new());
        }
        let (mut names, mut end): (Vec<Expression>, _) = (Vec::new(), start);
        while let Kind::Name(name) = self.peek()
            && names.iter().all(|listed| listed.as_name() != Some(name))
        {
            let next = self.ahead(1);
            let starts_formula = match &next.kind {
                &Kind::EQUALS => true,
                Kind::Compare(_) if declaration.qualities.is_empty() => {
                    self.position = start;
                    return Ok(Vec::new());
                }
                Kind::Compare(_) if declaration.is_collective => return Err(Readings::Scope.at(&next.span)),
                Kind::Compare(_) | Kind::Colon | Kind::Close(_) | Kind::End => false,
                kind if kind.is_predicate() && !declaration.qualities.is_empty() && !names.is_empty() => {
                    return Err(Readings::Scope.at(&next.span));
                }
                Kind::Word(_) => false,
                kind if kind.parts_clauses() => false,
                kind if kind.starts_operand() && next.gap == Gap::Space && !names.is_empty() => {
                    return Err(Readings::Scope.at(&next.span));
                }
                _ => next.gap <= Gap::Run,
            };
            if starts_formula {
                break;
            }
            names.push(self.atom()?);
            end = self.position;
            let has_comma = self.eat(&Kind::Comma);
            if !self.eat(&Kind::Word(Word::And)) && !has_comma {
                break;
            }
        }
        self.position = end;
        Ok(names)
    }

    /// Adds what was said of all the unknowns, now that they are known.
    pub(super) fn apply_domain(&mut self) -> Result<(), Error> {
        let unknowns = self.statement.unknowns();
        for name in &self.named {
            if let Some(absent) = name.as_name().filter(|name| !unknowns.iter().any(|unknown| unknown == name)) {
                return Err(Fault::Absent(absent).at(&name.span));
            }
        }
        let (qualities, spans): (Vec<Quality>, Vec<Span>) = std::mem::take(&mut self.domain).into_iter().unzip();
        let subjects: Vec<Expression> = unknowns.iter().map(|name| Expression::name(name)).collect();
        spans.first().map_or(Ok(()), |span| self.state(&subjects, &qualities, span))
    }
}

fn is_noun(quality: &Quality) -> bool {
    matches!(quality, Quality::Natural | Quality::Property(Property::Integer | Property::Rational))
}
