//! Where one clause ends and the next begins, if only space shows it.
//!
//! Between two relations there is either one formula, the middle of a chain, or the end of one clause and the start of
//! another. A wide space says the second. One space says neither, and is refused where both readings are possible.

use std::collections::BTreeSet;

use super::{
    fault::Readings,
    token::{Gap, Holds, Kind, Token, Word},
};
use crate::Error;

/// How many tokens on either side of a doubtful space a message shows.
const CONTEXT: usize = 7;

/// Marks what each bracket holds. It gives the levels at which clauses stand: the whole text, and the inside of each
/// bracket that holds clauses. A level has the places of its tokens, without those inside further brackets.
pub(super) fn mark_brackets(tokens: &mut [Token]) -> Vec<Vec<usize>> {
    // For each open bracket its place, what it holds so far, and its level.
    let mut open: Vec<(usize, Holds, Vec<usize>)> = Vec::new();
    let (mut outermost, mut levels) = (Vec::with_capacity(tokens.len()), Vec::new());
    for place in 0..tokens.len() {
        let mut states = tokens[place].kind.is_relation();
        if matches!(tokens[place].kind, Kind::Close(_) | Kind::End)
            && let Some((opening, holds, level)) = open.pop()
        {
            if let Kind::Open(_, marked) = &mut tokens[opening].kind {
                *marked = holds;
            }
            states = holds == Holds::Clauses;
            levels.extend(states.then_some(level));
        }
        match open.last_mut() {
            None => outermost.push(place),
            Some((_, holds, level)) => {
                level.push(place);
                match holds {
                    Holds::Formula | Holds::List if states => *holds = Holds::Clauses,
                    Holds::Formula if tokens[place].kind == Kind::Comma => *holds = Holds::List,
                    _ => {}
                }
            }
        }
        if let Kind::Open(..) = tokens[place].kind {
            let takes_arguments =
                place > 0 && matches!(tokens[place - 1].kind, Kind::Function(_) | Kind::Test(_) | Kind::Underscore);
            open.push((place, if takes_arguments { Holds::Arguments } else { Holds::Formula }, Vec::new()));
        }
    }
    levels.push(outermost);
    levels
}

/// The tokens of `text`, with a separator at each break.
pub(super) fn separate(text: &str, mut tokens: Vec<Token>) -> Result<Vec<Token>, Error> {
    let mut breaks = BTreeSet::new();
    for level in mark_brackets(&mut tokens) {
        let relations: Vec<usize> = (0..level.len()).filter(|&index| tokens[level[index]].kind.is_relation()).collect();
        for pair in relations.windows(2) {
            let stretch = Stretch {
                text,
                tokens: &tokens,
                places: &level[pair[0] + 1..pair[1]],
                relation: &tokens[level[pair[1]]].kind,
            };
            breaks.extend(stretch.find_break()?);
        }
    }
    for &place in breaks.iter().rev() {
        let Token { span, gap, .. } = &tokens[place];
        tokens.insert(place, Token { kind: Kind::Separator, span: span.start..span.start, gap: *gap });
    }
    Ok(tokens)
}

/// The tokens of one level between two relations.
struct Stretch<'a> {
    text: &'a str,
    tokens: &'a [Token],
    places: &'a [usize],
    /// The second relation.
    relation: &'a Kind,
}

impl Stretch<'_> {
    /// The place of the token that starts a new clause, if space shows that one does.
    fn find_break(&self) -> Result<Option<usize>, Error> {
        let starts_clause = |place: &usize| match &self.tokens[*place].kind {
            Kind::Open(_, Holds::List | Holds::Clauses) | Kind::Word(_) | Kind::Colon => true,
            kind => kind.parts_clauses(),
        };
        match self.relation {
            Kind::Test(_) => Ok(None),
            Kind::Word(Word::In) => self.before_names(),
            _ if self.places.iter().any(starts_clause) => self.before_names(),
            _ => self.within_formula(),
        }
    }

    /// Whether a space stands between an operand and the token at `place`.
    fn is_set_off(&self, place: usize) -> bool {
        self.tokens[place].gap > Gap::None && self.tokens[place - 1].kind.ends_operand()
    }

    /// Whether the token at `place` is a minus sign with a space after it, as the bullet of a list is.
    fn is_dash(&self, place: usize) -> bool {
        self.tokens[place].kind == Kind::Minus && self.tokens[place + 1].gap > Gap::None
    }

    fn within_formula(&self) -> Result<Option<usize>, Error> {
        let (mut before_operands, mut before_signs) = (Vec::new(), Vec::new());
        for &place in self.places.iter().filter(|&&place| self.is_set_off(place)) {
            let (token, next) = (&self.tokens[place], &self.tokens[place + 1]);
            let is_opening_bar = token.kind == Kind::Bar && token.gap > next.gap;
            let divides_by_number =
                matches!(next.kind, Kind::Number(_)) && !self.tokens[place + 2].kind.starts_operand();
            if token.kind.starts_operand() || is_opening_bar {
                before_operands.push(place);
            } else if token.kind.is_sign() && token.gap > next.gap {
                before_signs.push(place);
            } else if token.kind == Kind::Divide && next.gap > Gap::None && !divides_by_number {
                return Err(Readings::Slash.at(&token.span));
            }
        }
        // An operand after a wide space starts a clause. A sign there may also go on with a formula, so it comes second.
        let widest = |places: &[usize]| places.iter().map(|&place| self.tokens[place].gap).max().unwrap_or(Gap::None);
        let prefers_operands = widest(&before_operands) > Gap::Space || widest(&before_signs) <= Gap::Space;
        let mut places = if prefers_operands && !before_operands.is_empty() { before_operands } else { before_signs };
        let gap = widest(&places);
        places.retain(|&place| self.tokens[place].gap == gap);
        match places[..] {
            [] => Ok(None),
            [place, ..] if gap == Gap::Space => Err(self.doubtful_space(place)),
            [place] if self.is_dash(place) && self.is_dash(0) => Err(Readings::Bullet.at(&self.tokens[place].span)),
            [place] if self.tokens[place].kind != Kind::Plus => Ok(Some(place)),
            [.., place] => Err(Readings::Break.at(&self.tokens[place].span)),
        }
    }

    /// The break before a list of names that the relation speaks of, as in `y^2 = x^3 + 17 \; x, y \in Z`.
    fn before_names(&self) -> Result<Option<usize>, Error> {
        let mut names = BTreeSet::new();
        for entry in self.places.rchunks(2) {
            let place = entry[entry.len() - 1];
            let Some(name) = self.tokens[place].kind.as_name().filter(|name| names.insert(*name)) else { break };
            if self.is_set_off(place) && *self.relation != Kind::EQUALS {
                let is_unknown = || {
                    self.tokens[..place]
                        .iter()
                        .any(|token| token.kind.as_name().is_some_and(|word| word.contains(name)))
                };
                return match self.tokens[place].gap {
                    Gap::Space if is_unknown() => Err(self.doubtful_space(place)),
                    Gap::Space => Ok(None),
                    _ => Ok(Some(place)),
                };
            } else if !self.tokens[entry[0]].kind.parts_entries() {
                break;
            }
        }
        // A predicate may also speak of a list of formulas, which a wide space may or may not start.
        let is_wide = |place: &&usize| self.is_set_off(**place) && self.tokens[**place].gap > Gap::Space;
        let first_formula = self.places.iter().take_while(|&&place| !self.tokens[place].kind.parts_clauses());
        match first_formula.filter(is_wide).find(|&&place| self.tokens[place].kind.starts_operand()) {
            Some(&place) if matches!(self.relation, Kind::Word(Word::Verb | Word::Member)) => {
                Err(self.doubtful_space(place))
            }
            _ => Ok(None),
        }
    }

    fn doubtful_space(&self, place: usize) -> Error {
        let (first, last) = (
            place.saturating_sub(CONTEXT).max(self.places[0]).min(place - 1),
            (place + CONTEXT).min(self.tokens.len()) - 1,
        );
        let space = self.tokens[place - 1].span.end..self.tokens[place].span.start;
        let [before, after] = [self.tokens[first].span.start..space.start, space.end..self.tokens[last].span.end];
        Readings::Space(&self.text[before], &self.text[after]).at(&space)
    }
}
