//! Infinitely many solutions, as answers and certificates state them.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{
    algebra::{Fraction, Polynomial},
    elliptic::mordell_weil::write_point,
    language::{Clause, Notation, Property, polynomial_to_text},
    reduce::{Problem, curves::Domain},
    routes::families::{Described, Part, Place, Tally},
};

/// All the solutions of a problem that has infinitely many. It prints as text for people.
///
/// They are `others`, and those values of `parts` that are defined and meet the `conditions`.
/// A solution may be given more than once. Lists of values have an entry for each of `variables`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Family {
    /// The unknowns, sorted by name.
    pub variables: Vec<String>,
    /// Each gives infinitely many points.
    pub parts: Vec<FamilyPart>,
    /// The solutions that the parts need not give.
    pub others: Vec<Vec<String>>,
    /// What a value of a part must meet.
    pub conditions: Vec<String>,
    /// In a homogeneous problem, the weight w of each unknown. A value of a part then stands for the two
    /// solutions that it scales to with the least |t|, where scaling by t multiplies an unknown by tʷ.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weights: Option<Vec<u32>>,
    /// Solutions that are too long to write out, in words. They come after the listed ones, in no promised order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub described: Vec<String>,
}

/// One curve of solutions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a family has few parts")]
pub enum FamilyPart {
    /// Formulas in parameters.
    #[non_exhaustive]
    Formula {
        /// Their names.
        parameters: Vec<String>,
        /// `integers` or `rationals`.
        domain: String,
        /// An equation that the parameters must meet, where a recurrence would be too long to write.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        constraint: Option<String>,
        /// The formula of each unknown.
        values: Vec<String>,
    },
    /// A recurrence that runs both ways.
    #[non_exhaustive]
    Recurrence {
        /// The name of the index, which runs over all integers.
        index: String,
        /// The solutions at the indices 0, 1, …, as many as there are `coefficients`.
        first: Vec<Vec<String>>,
        /// Of the earlier terms, the earliest first. They are the same for all unknowns.
        coefficients: Vec<String>,
        /// What is added for each unknown.
        constants: Vec<String>,
    },
    /// The rational points of an elliptic curve.
    #[non_exhaustive]
    Curve {
        /// The names of its coordinates.
        coordinates: [String; 2],
        /// Its equation.
        equation: String,
        /// Its coefficients a₁, a₂, a₃, a₄, a₆.
        curve: [String; 5],
        /// A basis modulo torsion.
        generators: Vec<[String; 2]>,
        /// The affine points of finite order.
        torsion: Vec<[String; 2]>,
        /// Each unknown, in the coordinates.
        values: Vec<String>,
        /// The coordinates, in the unknowns.
        to_curve: [String; 2],
        /// The equations of further unknowns in `to_curve`, such as the root in "is a square".
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        definitions: Vec<String>,
    },
}

fn strings<T: ToString>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

/// A quotient of two polynomials with integer coefficients.
fn fraction_to_text(fraction: &Fraction, names: &[String]) -> String {
    let common = fraction.numerator.content().denom().clone().lcm(fraction.denominator.content().denom());
    let Fraction { numerator, denominator } = fraction.map(|part| part.scaled(&common));
    let [above, below] = [&numerator, &denominator].map(|part| polynomial_to_text(part, names));
    if denominator == Polynomial::constant(1) {
        return above;
    }
    let is_atom = denominator.degree() == 0
        || (denominator.terms().len() == 1 && denominator.degree() == 1 && denominator.content() == 1);
    let above = if numerator.terms().len() > 1 { format!("({above})") } else { above };
    if is_atom { format!("{above}/{below}") } else { format!("{above}/({below})") }
}

impl Family {
    pub(crate) fn new(problem: &Problem, tally: &Tally) -> Self {
        let is_implied = |clause: &&Clause| match clause {
            Clause::Is(subject, Property::Rational | Property::Integer) => subject.as_name().is_some(),
            _ => clause.as_equation().is_some(),
        };
        let stated = problem.statement.clauses.iter().filter(|clause| !is_implied(clause));
        let mut conditions: Vec<String> = stated.map(|clause| clause.print(Notation::Text)).collect();
        conditions.extend(problem.variables.iter().filter(|_| problem.positive).map(|name| format!("{name} > 0")));
        conditions.extend(problem.coprime.then(|| format!("gcd({}) = 1", problem.variables.join(", "))));
        conditions.extend(tally.question.divisors().into_iter().map(|divisor| divisor + " != 0"));
        let parts: Vec<FamilyPart> = tally.parts.iter().map(|part| FamilyPart::new(part, tally)).collect();
        Self {
            variables: problem.variables.clone(),
            others: tally.others.iter().map(strings).collect(),
            conditions,
            weights: match &tally.question.domain {
                Domain::Ratios(weights) => Some(weights.0[..problem.variables.len()].to_vec()),
                Domain::Rationals | Domain::Integers => None,
            },
            described: tally.described.iter().map(|described| in_words(described, &parts)).collect(),
            parts,
        }
    }
}

impl FamilyPart {
    fn new(part: &Part, tally: &Tally) -> Self {
        let (unknowns, visible) = (tally.question.unknowns(), tally.question.visible());
        let mut letters = tally.question.letters();
        let values = |values: &[Fraction], names: &[String]| -> Vec<String> {
            values[..visible].iter().map(|value| fraction_to_text(value, names)).collect()
        };
        match part {
            Part::Formula { unknowns, is_integral } => {
                let parameters = vec![letters.fresh("tsn")];
                let domain = if *is_integral { "integers" } else { "rationals" }.into();
                Self::Formula { values: values(unknowns, &parameters), parameters, domain, constraint: None }
            }
            Part::Unit { unknowns, norm, value } => {
                let parameters = vec![letters.fresh("su"), letters.fresh("tv")];
                let forms: Vec<Fraction> = unknowns.iter().map(|form| form.to_polynomial().into()).collect();
                let constraint = Some(format!("{} = {value}", polynomial_to_text(&norm.to_polynomial(), &parameters)));
                Self::Formula { values: values(&forms, &parameters), parameters, domain: "integers".into(), constraint }
            }
            Part::Recurrence { first, coefficients, constants } => Self::Recurrence {
                index: letters.fresh("nij"),
                first: first.iter().map(strings).collect(),
                coefficients: strings(coefficients),
                constants: strings(constants),
            },
            Part::Curve(piece, basis) => {
                let (x, y) = (letters.fresh("XU"), letters.fresh("YV"));
                let names = [y.clone(), x.clone()];
                let (equation, origin) = (piece.equation(), rug::Rational::new());
                let right = -equation.at(0, &origin);
                let sides = [&equation + &right, right].map(|side| polynomial_to_text(&side, &names));
                let mut torsion = basis.torsion.clone();
                torsion.sort();
                Self::Curve {
                    coordinates: [x, y],
                    equation: sides.join(" = "),
                    curve: piece.curve.coefficients().map(ToString::to_string),
                    generators: basis.span.points.iter().filter_map(write_point).collect(),
                    torsion: torsion.iter().filter_map(write_point).collect(),
                    values: values(&piece.back, &names),
                    to_curve: [1, 0].map(|place| fraction_to_text(&piece.forth[place], unknowns)),
                    definitions: tally.question.definitions(),
                }
            }
        }
    }
}

/// A sum such as `6x(n+1) - x(n) + 398`, from its coefficients and what they multiply.
fn signed_sum(terms: impl IntoIterator<Item = (String, String)>) -> String {
    let mut sum = String::new();
    for (coefficient, name) in terms.into_iter().filter(|(coefficient, _)| coefficient != "0") {
        let (is_negative, size) = coefficient.strip_prefix('-').map_or((false, &coefficient[..]), |size| (true, size));
        sum += match (sum.is_empty(), is_negative) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        sum += &format!("{}{name}", if size == "1" && !name.is_empty() { "" } else { size });
    }
    sum
}

fn in_words(Described { part, place, digits }: &Described, parts: &[FamilyPart]) -> String {
    let of_part = if parts.len() > 1 { format!(" of part {}", part + 1) } else { String::new() };
    match (place, &parts[*part]) {
        (Place::Combination(multiples, torsion), _) => {
            let mut point =
                signed_sum((1..).zip(multiples).map(|(number, multiple)| (multiple.to_string(), format!("P{number}"))));
            point.extend(write_point(torsion).map(|[x, y]| format!(" + ({x}, {y})")));
            format!("the solution at the point {point}{of_part}, whose first coordinate has about {digits} digits")
        }
        (Place::Index(index), FamilyPart::Formula { constraint: Some(_), .. }) => format!(
            "the least solution{of_part}, times the power {index} of the fundamental unit of norm 1; about {digits} digits"
        ),
        (Place::Index(index), _) => format!("the solution at the index {index}{of_part}, of about {digits} digits"),
    }
}

impl FamilyPart {
    /// For a recurrence, its rule for each unknown.
    pub(crate) fn rules(&self, variables: &[String]) -> Vec<String> {
        let Self::Recurrence { index, coefficients, constants, .. } = self else { return Vec::new() };
        let rule = |(name, constant): (&String, &String)| {
            let term =
                |shift: usize| if shift == 0 { format!("{name}({index})") } else { format!("{name}({index}+{shift})") };
            let earlier =
                coefficients.iter().enumerate().rev().map(|(shift, coefficient)| (coefficient.clone(), term(shift)));
            format!("{} = {}", term(coefficients.len()), signed_sum(earlier.chain([(constant.clone(), String::new())])))
        };
        variables.iter().zip(constants).map(rule).collect()
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let tuple = |values: &[String]| format!("({})", values.join(", "));
        let equations = |names: &[String], values: &[String]| -> Vec<String> {
            names.iter().zip(values).map(|(name, value)| format!("  {name} = {value}")).collect()
        };
        let mut lines = Vec::new();
        for (part, number) in self.parts.iter().zip(1..) {
            let heading = if self.parts.len() > 1 { format!("Part {number}, for") } else { "For".into() };
            match part {
                FamilyPart::Formula { parameters, domain, constraint, values } => {
                    let constraint = constraint.as_ref().map_or(String::new(), |equation| format!(" with {equation}"));
                    lines.push(format!("{heading} all {domain} {}{constraint}:", parameters.join(", ")));
                    lines.extend(equations(&self.variables, values));
                }
                FamilyPart::Recurrence { index, first, .. } => {
                    lines.push(format!("{heading} all integers {index}, of either sign:"));
                    let start =
                        |(values, place): (&Vec<String>, u32)| format!("  {} at {index} = {place}", tuple(values));
                    lines.extend(first.iter().zip(0..).map(start));
                    lines.extend(part.rules(&self.variables).into_iter().map(|rule| format!("  {rule}")));
                }
                FamilyPart::Curve {
                    coordinates, equation, generators, torsion, values, to_curve, definitions, ..
                } => {
                    lines.push(format!("{heading} all rational points {} of {equation}:", tuple(coordinates)));
                    lines.extend(equations(&self.variables, values));
                    let with = if definitions.is_empty() {
                        String::new()
                    } else {
                        format!(", with {}", definitions.join(", "))
                    };
                    lines.push(format!("The way back{with}:"));
                    lines.extend(equations(coordinates, to_curve));
                    lines.push("The points are generated by:".into());
                    lines.extend(
                        generators.iter().zip(1..).map(|(point, number)| format!("  P{number} = {}", tuple(point))),
                    );
                    let torsion: Vec<String> = torsion.iter().map(|point| tuple(point)).collect();
                    lines.extend(
                        (!torsion.is_empty())
                            .then(|| format!("  and the points of finite order {}", torsion.join(", "))),
                    );
                }
            }
        }
        if self.weights.is_some() {
            lines.push(
                "Scale these values by the least factor, of either sign, that makes them an integer solution.".into(),
            );
        }
        if !self.conditions.is_empty() {
            lines.push(format!("Keep those with {}.", self.conditions.join(", ")));
        }
        if !self.others.is_empty() {
            lines.push(format!(
                "Add {}.",
                self.others.iter().map(|values| tuple(values)).collect::<Vec<_>>().join(", ")
            ));
        }
        formatter.write_str(&lines.join("\n"))
    }
}
