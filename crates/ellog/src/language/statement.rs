//! A problem as it is posed: equations and conditions that must all hold.

use std::cmp::Ordering;

use rug::Integer;

use super::{
    expression::{Expression, Node},
    print::Notation,
    sequence::{self, Sequence},
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Statement {
    pub clauses: Vec<Clause>,
    /// The primes that the text itself allows in denominators, in increasing order.
    pub primes: Vec<u64>,
}

#[derive(Clone, Debug)]
pub(crate) enum Clause {
    Compare(Comparison, [Expression; 2]),
    Is(Expression, Property),
    /// These have no common factor.
    Coprime(Vec<Expression>),
    /// The two sides differ by a multiple of this positive number.
    Congruent([Expression; 2], Integer),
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
    Rational,
    Even,
    Odd,
    Prime,
    /// The value compares so with zero.
    Sign(Comparison),
    Figure(&'static Figure),
    PowerOf(Integer),
    /// It is not zero, and has no prime factor above this.
    Smooth(u32),
    /// It is ± a product of powers of the primes that are allowed in denominators.
    Unit,
}

/// The numbers that a formula in k gives.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Figure {
    pub name: &'static str,
    formula: Formula,
}

#[derive(Debug, PartialEq, Eq)]
enum Formula {
    Power(u32),
    /// k times each ak + b, over a divisor.
    Product(&'static [[i32; 2]], u32),
    Term(Sequence),
}

pub(super) static FIGURES: [Figure; 14] = [
    Figure { name: "square", formula: Formula::Power(2) },
    Figure { name: "cube", formula: Formula::Power(3) },
    Figure { name: "fourth power", formula: Formula::Power(4) },
    Figure { name: "fifth power", formula: Formula::Power(5) },
    Figure { name: "triangular number", formula: Formula::Product(&[[1, 1]], 2) },
    Figure { name: "pentagonal number", formula: Formula::Product(&[[3, -1]], 2) },
    Figure { name: "hexagonal number", formula: Formula::Product(&[[2, -1]], 1) },
    Figure { name: "heptagonal number", formula: Formula::Product(&[[5, -3]], 2) },
    Figure { name: "octagonal number", formula: Formula::Product(&[[3, -2]], 1) },
    Figure { name: "tetrahedral number", formula: Formula::Product(&[[1, 1], [1, 2]], 6) },
    Figure { name: "square pyramidal number", formula: Formula::Product(&[[1, 1], [2, 1]], 6) },
    Figure { name: "Fibonacci number", formula: Formula::Term(Sequence::Fibonacci) },
    Figure { name: "Lucas number", formula: Formula::Term(Sequence::Lucas) },
    Figure { name: "Pell number", formula: Formula::Term(Sequence::Pell) },
];

impl Figure {
    /// Whether k runs over 0, 1, 2, …. Otherwise it runs over the same numbers as the unknowns.
    pub fn is_counted(&self) -> bool {
        !matches!(self.formula, Formula::Power(_))
    }

    /// Its formula, with this name for k.
    pub fn formula(&self, name: &str) -> Expression {
        let k = Expression::name(name);
        match self.formula {
            Formula::Power(exponent) => k.raised(Expression::number(exponent)),
            Formula::Term(sequence) => Node::Term(sequence, Box::new(k)).into(),
            Formula::Product(linear_factors, divisor) => {
                let mut factors = vec![(false, k)];
                for &[slope, offset] in linear_factors {
                    factors.push((false, Expression::from_terms([(slope.into(), [1]), (offset.into(), [0])], &[name])));
                }
                if divisor > 1 {
                    factors.push((true, Expression::number(divisor)));
                }
                Node::Factors(factors).into()
            }
        }
    }
}

impl Property {
    pub(super) const POSITIVE: Self = Self::Sign(Comparison::Greater);
    pub(super) const NON_NEGATIVE: Self = Self::Sign(Comparison::AtLeast);
    pub(super) const NONZERO: Self = Self::Sign(Comparison::Unequal);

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
    pub fn equation(left: Expression, right: Expression) -> Self {
        Self::Compare(Comparison::Equal, [left, right])
    }

    /// That `subject` has the property. A sign becomes a comparison with zero.
    pub fn stating(subject: Expression, property: Property) -> Self {
        match property {
            Property::Sign(comparison) => Self::Compare(comparison, [subject, Expression::number(0)]),
            _ => Self::Is(subject, property),
        }
    }

    pub fn as_equation(&self) -> Option<&[Expression; 2]> {
        if let Self::Compare(Comparison::Equal, sides) = self { Some(sides) } else { None }
    }

    pub fn expressions(&self) -> &[Expression] {
        match self {
            Self::Compare(_, sides) | Self::Congruent(sides, _) => sides,
            Self::Is(subject, _) => std::slice::from_ref(subject),
            Self::Coprime(numbers) => numbers,
        }
    }

    pub fn expressions_mut(&mut self) -> &mut [Expression] {
        match self {
            Self::Compare(_, sides) | Self::Congruent(sides, _) => sides,
            Self::Is(subject, _) => std::slice::from_mut(subject),
            Self::Coprime(numbers) => numbers,
        }
    }

    pub fn print(&self, notation: Notation) -> String {
        let latex = notation == Notation::Latex;
        let parts: Vec<String> = self.expressions().iter().map(|part| part.print(notation)).collect();
        let words = match self {
            Self::Compare(comparison, _) => return parts.join(&format!(" {} ", comparison.symbol(notation))),
            Self::Coprime(_) => return format!("{}gcd({}) = 1", if latex { "\\" } else { "" }, parts.join(", ")),
            Self::Is(_, Property::Sign(comparison)) => {
                return format!("{} {} 0", parts[0], comparison.symbol(notation));
            }
            Self::Congruent(_, modulus) if latex => return format!("{} \\pmod{{{modulus}}}", parts.join(" \\equiv ")),
            Self::Congruent(_, modulus) => return format!("{} (mod {modulus})", parts.join(" ≡ ")),
            Self::Is(_, Property::Smooth(bound)) => format!("{bound}-smooth"),
            Self::Is(_, Property::Unit) => "an S-unit".to_owned(),
            Self::Is(_, Property::Integer) => "an integer".to_owned(),
            Self::Is(_, Property::Rational) => "rational".to_owned(),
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

    /// Whether it says in so many words that this unknown has the property.
    pub fn calls(&self, name: &str, property: &Property) -> bool {
        let says_so = |clause: &Clause| match clause {
            Clause::Is(subject, stated) if stated == property => subject.as_name() == Some(name),
            _ => false,
        };
        self.clauses.iter().any(says_so)
    }

    /// The two sides, if this is one equation and nothing else.
    pub fn only_equation(&self) -> Option<&[Expression; 2]> {
        match &self.clauses[..] {
            [clause] if self.primes.is_empty() => clause.as_equation(),
            _ => None,
        }
    }

    /// Its clauses, after the definitions of its sequences, and without its primes.
    pub fn print(&self, notation: Notation) -> String {
        let separator = if notation == Notation::Latex { ", \\quad " } else { ", " };
        let definitions: Vec<Clause> =
            sequence::defined(&self.clauses).into_iter().flat_map(Sequence::definition).collect();
        definitions.iter().chain(&self.clauses).map(|clause| clause.print(notation)).collect::<Vec<_>>().join(separator)
    }

    /// Its clauses for people. Beside a name of several letters, every product is written out.
    pub fn understood(&self) -> String {
        let is_word = |name: &String| name.chars().take_while(|next| next.is_alphabetic()).count() > 1;
        self.print(if self.unknowns().iter().any(is_word) { Notation::Canonical } else { Notation::Text })
    }

    /// The one form in which certificates hold it, and by which sweeps know it. `read_canonical` reads that.
    pub fn canonical(&self) -> String {
        let clauses = self.print(Notation::Canonical);
        let primes: Vec<String> = self.primes.iter().map(u64::to_string).collect();
        if primes.is_empty() { clauses } else { format!("{clauses}, S = {{{}}}", primes.join(", ")) }
    }
}
