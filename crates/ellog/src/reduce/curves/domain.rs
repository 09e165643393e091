//! Which points of the curves are wanted, and what the conditions of the problem do to them.

use std::{collections::BTreeSet, sync::Arc};

use rug::{Integer, Rational};

use super::{
    Piece,
    split::Split,
    variety::Variety,
    weights::{self, Weights},
};
use crate::{
    Error,
    algebra::{Polynomial, multivariate},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    language::{Comparison, Property},
    reduce::{
        Problem, Rule, Step, Values,
        conditions::{Condition, as_unknown},
        letters::Letters,
        posed::Posed,
        variables,
    },
};

#[derive(Clone)]
pub(crate) enum Domain {
    Rationals,
    Integers,
    /// Integers, in a homogeneous problem. The points of the pieces are rational, and stand for primitive solutions.
    Ratios(Weights),
}

/// What the problem asks of a point beyond its domain and its signs. The most doubtful comes last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Filters {
    None,
    /// Conditions at finitely many primes. They hold at all points that are p-adically close to one at which they do.
    Local,
    Unknown,
}

/// Conditions on the signs of polynomials in the unknowns. A point is allowed if it meets all those of one list.
#[derive(Clone)]
pub(crate) struct Signs(pub Vec<Vec<(Polynomial, Comparison)>>);

impl Signs {
    /// `sign` gives that of each polynomial.
    pub fn allow(&self, mut sign: impl FnMut(&Polynomial) -> std::cmp::Ordering) -> bool {
        self.0.iter().any(|list| list.iter().all(|(polynomial, comparison)| comparison.admits(sign(polynomial))))
    }

    pub fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        self.0.iter().flatten().map(|(polynomial, _)| polynomial)
    }

    /// The same conditions on other polynomials, which must have the same signs.
    pub fn map(&self, image: impl Fn(&Polynomial) -> Polynomial) -> Self {
        let mapped =
            |list: &Vec<_>| list.iter().map(|(polynomial, comparison)| (image(polynomial), *comparison)).collect();
        Self(self.0.iter().map(mapped).collect())
    }
}

/// A problem, as a question about the points of curves.
pub(crate) struct Question {
    posed: Arc<Posed>,
    pub domain: Domain,
    pub signs: Signs,
    /// In the domain of integers, further polynomials in the unknowns whose values must be integers.
    pub integers: Vec<Polynomial>,
    pub filters: Filters,
    /// Whether each solution also stands for its multiples.
    pub is_scalable: bool,
}

impl Problem {
    /// The ways of asking it, the most direct first. There are none if it has powers or primes.
    pub fn questions(&self) -> Result<Vec<Question>, Error> {
        let posed = self.posed()?;
        if !self.primes.is_empty() || !posed.cleared.exponents.is_empty() {
            return Ok(Vec::new());
        } else if self.rationals {
            return Ok(vec![Question::new(posed, Domain::Rationals)]);
        }
        let branches = posed.cleared.branches.iter();
        let polynomials: Vec<&Polynomial> =
            branches.flat_map(|own| own.equations.iter().chain(&own.divisors)).collect();
        // A root or a size need not scale as its square does.
        let weights = Weights::find(&polynomials, posed.unknowns.len(), posed.visible).filter(|_| is_exact(&posed));
        let by_ratios = weights.and_then(|weights| Question::of_ratios(posed.clone(), weights));
        Ok([Question::new(posed, Domain::Integers)].into_iter().chain(by_ratios).collect())
    }
}

/// Whether the polynomial equations say all that the equations of the problem do, apart from their denominators.
fn is_exact(posed: &Posed) -> bool {
    !posed.cleared.has_roots() && !posed.cleared.is_loose
}

impl Question {
    fn new(posed: Arc<Posed>, domain: Domain) -> Self {
        let (mut signs, mut integers) = (Vec::new(), Vec::new());
        let mut filters = if is_exact(&posed) { Filters::None } else { Filters::Unknown };
        for condition in &posed.conditions {
            match condition {
                Condition::Sign(polynomial, comparison) => signs.push((polynomial.clone(), *comparison)),
                Condition::Is(polynomial, Property::Integer) => integers.push(polynomial.clone()),
                Condition::Is(polynomial, Property::Even) => integers.push(polynomial.scaled((1, 2))),
                Condition::Is(polynomial, Property::Odd) => {
                    integers.push((polynomial - Polynomial::constant(1)).scaled((1, 2)));
                }
                _ => filters = Filters::Unknown,
            }
        }
        Self { posed, domain, signs: Signs(vec![signs]), integers, filters, is_scalable: false }
    }

    /// `None` if a multiple of a solution may be one though the solution is none, or the other way round.
    fn of_ratios(posed: Arc<Posed>, weights: Weights) -> Option<Self> {
        let count = posed.unknowns.len();
        let has_weight = |polynomial: &Polynomial| weights.of(polynomial).is_some_and(|weight| weight > 0);
        let is_whole = |polynomial: &Polynomial| *polynomial.content().denom() == 1;
        let (mut signs, mut filters, mut is_primitive) = (Vec::new(), Filters::None, false);
        for condition in &posed.conditions {
            let filter = match condition {
                Condition::Sign(polynomial, comparison) if weights.of(polynomial).is_some() => {
                    signs.push((polynomial.clone(), *comparison));
                    Filters::None
                }
                Condition::Is(polynomial, Property::Integer) if is_whole(polynomial) => Filters::None,
                Condition::Is(polynomial, Property::Even | Property::Odd) if is_whole(polynomial) => Filters::Local,
                // At a multiple by t of an integer point, t divides each of these numbers.
                Condition::Coprime(numbers) if numbers.iter().all(|number| has_weight(number) && is_whole(number)) => {
                    is_primitive = true;
                    let named = numbers.iter().filter_map(as_unknown);
                    let units: Vec<usize> = named.filter(|&unknown| weights.0[unknown] == 1).collect();
                    let branches = &posed.cleared.branches;
                    if (0..count).all(|unknown| units.contains(&unknown)) {
                        Filters::None
                    } else if branches.iter().all(|branch| weights::force_origin(&branch.equations, &units, count)) {
                        // A prime that divides these divides all of a primitive point, unless it is one of a few.
                        Filters::Local
                    } else {
                        Filters::Unknown
                    }
                }
                _ => Filters::Unknown,
            };
            filters = filters.max(filter);
        }
        if !is_primitive && filters != Filters::None {
            return None;
        }
        let reflected = signs.iter().map(|(polynomial, comparison)| (weights.reflected(polynomial), *comparison));
        let signs = Signs(vec![reflected.collect(), signs]);
        Some(Self {
            posed,
            domain: Domain::Ratios(weights),
            signs,
            integers: Vec::new(),
            filters,
            is_scalable: !is_primitive,
        })
    }

    /// The user's unknowns are the first so many.
    pub fn visible(&self) -> usize {
        self.posed.visible
    }

    /// The user's unknowns, and then one for each clause such as "is a square".
    pub fn unknowns(&self) -> &[String] {
        &self.posed.unknowns
    }

    /// The names that are in use.
    pub fn letters(&self) -> Letters {
        Letters::new(&self.posed.unknowns)
    }

    /// The equations that define the unknowns that are not the user's.
    pub fn definitions(&self) -> Vec<String> {
        let defines = |step: &&Step| matches!(step.rule, Rule::Witness | Rule::Naming);
        self.posed.cleared.steps.iter().filter(defines).filter_map(|step| step.formulas.last().cloned()).collect()
    }

    /// What the problem divides by, as text.
    pub fn divisors(&self) -> Vec<String> {
        let divisors = self.posed.cleared.branches.iter().flat_map(|branch| &branch.divisors);
        let distinct: BTreeSet<Polynomial> = divisors.cloned().map(multivariate::normalised).collect();
        distinct.iter().map(|divisor| variables::print(divisor, &self.posed.cleared.variables)).collect()
    }

    pub fn pieces(&self, budget: &Budget) -> Result<Vec<Piece>, Failure> {
        let (count, mut split) = (self.posed.unknowns.len(), Split::default());
        for branch in &self.posed.cleared.branches {
            let stated = self.posed.conditions.iter().filter_map(Condition::nonzero);
            let nonzero: Vec<Polynomial> = branch.divisors.iter().chain(stated).cloned().collect();
            if nonzero.iter().flat_map(multivariate::variables_of).any(|variable| variable >= count) {
                return Err(Error::new("a root stands in a denominator; give it a name, as in y^2 = x").into());
            }
            let variety = Variety::space(count).with(branch.equations.clone());
            let Domain::Ratios(weights) = &self.domain else {
                split.varieties.extend(variety.avoiding(nonzero, budget)?);
                continue;
            };
            // Only a homogeneous polynomial is 0 on a chart exactly if it is at the solution.
            let mut rest = variety.avoiding(nonzero.into_iter().filter(|own| weights.of(own).is_some()), budget)?;
            for unit in weights.units(self.visible()) {
                let Some(variety) = rest.take() else { break };
                split.varieties.extend(weights.chart(&variety, unit, budget)?);
                rest = variety.eliminating(unit, Polynomial::default().into(), budget)?;
            }
            // What is left is homogeneous too, so if it is finite it is at most the origin.
            let last = Split::of(rest).finish(budget)?;
            if !last.iter().all(|piece| matches!(piece, Piece::Point(_))) {
                return Err(Error::new("the unknowns of weight 1 may all be 0 while others are not").into());
            }
            split.pieces.extend(last);
        }
        split.finish(budget)
    }

    /// The solutions that a point of a piece stands for. Each is tested in the problem as it was posed.
    pub fn solutions_at(&self, point: Vec<Rational>, budget: &Budget) -> Result<Vec<Values>, Obstacle> {
        let candidates = match &self.domain {
            Domain::Ratios(weights) => weights.primitive(&point, budget)?.into(),
            Domain::Rationals | Domain::Integers => vec![point],
        };
        self.posed.solutions_among(candidates, &[])
    }

    /// For each unknown k that is not the user's, (j, e, C) such that H(k)ʲ ≤ C·Hᵉ at a solution of height H.
    ///
    /// Its equation is D·kʲ = N, with D not 0. Both are integer polynomials of degree at most e in the user's unknowns,
    /// and C is the larger sum of the sizes of their coefficients. There is a triple for each branch.
    pub fn hidden_heights(&self) -> Result<Vec<(u32, u32, Integer)>, Error> {
        let mut bounds = Vec::new();
        for branch in &self.posed.cleared.branches {
            for hidden in self.visible()..self.unknowns().len() {
                let bound = |equation: &Polynomial| {
                    let parts = equation.clone().primitive().coefficients_in(hidden);
                    let [first, middle @ .., last] = &parts[..] else { return None };
                    let is_visible = |part| multivariate::variables_of(part).iter().all(|&own| own < self.visible());
                    let is_pure = middle.iter().all(Polynomial::is_zero) && is_visible(first) && is_visible(last);
                    let length = first.length().max(last.length()).into_numer_denom().0;
                    is_pure.then(|| (parts.len() as u32 - 1, first.degree().max(last.degree()), length))
                };
                let found = branch.equations.iter().find_map(bound);
                bounds
                    .push(found.ok_or_else(|| Error::new("give a name to each number that is a square or the like"))?);
            }
        }
        Ok(bounds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, language};

    #[test]
    fn each_hidden_unknown_has_a_bound_on_its_height() {
        let statement = language::read("x^2 + 5 is a square, x^3 - 7 is a cube, x is rational").unwrap().statement;
        let questions = Problem::new(statement, &Options::default()).unwrap().questions().unwrap();
        assert_eq!(questions[0].hidden_heights().unwrap(), [(2, 2, 6.into()), (3, 3, 8.into())]);
    }
}
