//! A problem as it is posed: equations and conditions that must all hold.

use std::cmp::Ordering;

use rug::Integer;

use super::{expression::Expression, phrases, print::Notation};

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub clauses: Vec<Clause>,
    /// The primes that a pasted call allows in denominators.
    pub primes: Vec<u64>,
    /// Whether a pasted call asks for all integers, negative ones too.
    pub is_over_integers: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Clause {
    Compare(Comparison, [Expression; 2]),
    Is(Expression, Property),
    Coprime([Expression; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Integer,
    Even,
    Odd,
    Prime,
    /// The value compares so with zero.
    Sign(Comparison),
    Figure(&'static Figure),
    PowerOf(Integer),
}

/// The numbers that a formula in k gives.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Figure {
    pub name: &'static str,
    pub formula: &'static str,
    /// Whether k runs over 0, 1, 2, …. Otherwise it runs over the same numbers as the unknowns.
    pub is_counted: bool,
}

pub(super) static FIGURES: [Figure; 12] = [
    Figure { name: "square", formula: "k^2", is_counted: false },
    Figure { name: "cube", formula: "k^3", is_counted: false },
    Figure { name: "fourth power", formula: "k^4", is_counted: false },
    Figure { name: "triangular number", formula: "k(k + 1)/2", is_counted: true },
    Figure { name: "pentagonal number", formula: "k(3k - 1)/2", is_counted: true },
    Figure { name: "hexagonal number", formula: "k(2k - 1)", is_counted: true },
    Figure { name: "heptagonal number", formula: "k(5k - 3)/2", is_counted: true },
    Figure { name: "octagonal number", formula: "k(3k - 2)", is_counted: true },
    Figure { name: "tetrahedral number", formula: "k(k + 1)(k + 2)/6", is_counted: true },
    Figure { name: "square pyramidal number", formula: "k(k + 1)(2k + 1)/6", is_counted: true },
    Figure { name: "Fibonacci number", formula: "fibonacci(k)", is_counted: true },
    Figure { name: "Lucas number", formula: "lucas(k)", is_counted: true },
];

impl Property {
    pub(super) const POSITIVE: Self = Self::Sign(Comparison::Greater);
    pub(super) const NON_NEGATIVE: Self = Self::Sign(Comparison::AtLeast);

    pub(super) fn figure(name: &str) -> Option<Self> {
        FIGURES.iter().find(|figure| figure.name == name).map(Self::Figure)
    }
}

impl Comparison {
    /// Whether it holds when the left side is ordered so against the right.
    pub fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    fn symbol(self, notation: Notation) -> &'static str {
        let [text, latex] = match self {
            Self::Equal => ["=", "="],
            Self::Unequal => ["!=", "\\ne"],
            Self::Less => ["<", "<"],
            Self::AtMost => ["<=", "\\le"],
            Self::Greater => [">", ">"],
            Self::AtLeast => [">=", "\\ge"],
        };
        if notation == Notation::Latex { latex } else { text }
    }
}

impl Clause {
    /// That `subject` has the property. A sign becomes a comparison with zero.
    pub fn stating(subject: Expression, property: Property) -> Self {
        match property {
            Property::Sign(comparison) => Self::Compare(comparison, [subject, Expression::number(0)]),
            _ => Self::Is(subject, property),
        }
    }

    pub fn expressions(&self) -> &[Expression] {
        match self {
            Self::Compare(_, sides) | Self::Coprime(sides) => sides,
            Self::Is(subject, _) => std::slice::from_ref(subject),
        }
    }

    pub fn expressions_mut(&mut self) -> &mut [Expression] {
        match self {
            Self::Compare(_, sides) | Self::Coprime(sides) => sides,
            Self::Is(subject, _) => std::slice::from_mut(subject),
        }
    }

    pub fn print(&self, notation: Notation) -> String {
        let latex = notation == Notation::Latex;
        let parts: Vec<String> = self.expressions().iter().map(|part| part.print(notation)).collect();
        let words = match self {
            Self::Compare(Comparison::Equal, _) if !latex => return phrases::equation_text(&parts[0], &parts[1]),
            Self::Compare(comparison, _) => return parts.join(&format!(" {} ", comparison.symbol(notation))),
            Self::Coprime(_) => return format!("{}gcd({}) = 1", if latex { "\\" } else { "" }, parts.join(", ")),
            Self::Is(_, Property::Sign(comparison)) => {
                return format!("{} {} 0", parts[0], comparison.symbol(notation));
            }
            Self::Is(_, Property::Integer) => "an integer".to_owned(),
            Self::Is(_, Property::Even) => "even".to_owned(),
            Self::Is(_, Property::Odd) => "odd".to_owned(),
            Self::Is(_, Property::Prime) => "prime".to_owned(),
            Self::Is(_, Property::Figure(figure)) if figure.name.starts_with('o') => format!("an {}", figure.name),
            Self::Is(_, Property::Figure(figure)) => format!("a {}", figure.name),
            Self::Is(_, Property::PowerOf(base)) => format!("a power of {base}"),
        };
        if latex { format!("{} \\text{{ is {words}}}", parts[0]) } else { format!("{} is {words}", parts[0]) }
    }
}

impl Statement {
    /// The names that no sum binds, sorted.
    pub fn unknowns(&self) -> Vec<String> {
        Expression::unknowns(self.clauses.iter().flat_map(Clause::expressions))
    }

    /// Whether it says in so many words that this unknown is an integer.
    pub fn calls_integer(&self, name: &str) -> bool {
        let says_so = |clause: &Clause| matches!(clause, Clause::Is(subject, Property::Integer) if subject.as_name() == Some(name));
        self.is_over_integers || self.clauses.iter().any(says_so)
    }

    /// The two sides, if this is one equation and nothing else.
    pub fn only_equation(&self) -> Option<&[Expression; 2]> {
        match &self.clauses[..] {
            [Clause::Compare(Comparison::Equal, sides)] if self.primes.is_empty() => Some(sides),
            _ => None,
        }
    }

    pub fn print(&self, notation: Notation) -> String {
        let separator = if notation == Notation::Latex { ", \\quad " } else { ", " };
        self.clauses.iter().map(|clause| clause.print(notation)).collect::<Vec<_>>().join(separator)
    }
}
