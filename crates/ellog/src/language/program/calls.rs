//! The signatures of the functions that a program may call.

use rug::Rational;

use super::{Program, Value, identifiers};
use crate::{
    Error,
    language::{
        Span,
        expression::Expression,
        fault::Fault,
        parser::weierstrass,
        statement::{Clause, Comparison, Property, Statement},
        tables,
    },
};

/// The names in these lists are in lower case and without underscores, so that Magma's IntegralPoints and Sage's
/// integral_points are one.
const CURVES: &str = "ellipticcurve ellinit";
const QUESTIONS: &str = "integralpoints sintegralpoints integralquarticpoints sintegralquarticpoints \
                         sintegralljunggrenpoints sintegraldesbovespoints thue solve reduce findinstance solvevalues \
                         isolve diophantine solvediophantine ellratpoints hyperellratpoints rationalpoints";
/// Functions that only show a value, or a fact about one.
const OUTPUTS: &str = "print println show len length rank gens generators ellrank torsionpoints conductor discriminant \
                       setclassgroupbounds setverbose setseed";
const OTHERS: &str = "thueinit solutions and element var symbols symbol assume polygen polygens polynomialring qq zz \
                      rationals rationalfield integers integerring cremonadatabase";
const WITH_UNDERSCORES: &str = "elliptic_curve integral_points s_integral_points rational_points torsion_points \
                                solve_diophantine polynomial_ring";
/// Options that steer the other system's search, and leave the problem as it is.
const STEERING: &str = "both_signs mw_base verbose proof solution_dict dict permute syms SafetyFactor FBasis Fast";
const DECLARING: &str = "S integer domain positive nonnegative nonzero";

fn lists(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

fn normalised(function: &str) -> String {
    let function = function.to_lowercase();
    if lists(WITH_UNDERSCORES, &function) { function.replace('_', "") } else { function }
}

pub(in crate::language) fn poses_problem(function: &str) -> bool {
    [CURVES, QUESTIONS].iter().any(|names| lists(names, &normalised(function)))
}

pub(super) fn is_known(function: &str) -> bool {
    poses_problem(function) || [OUTPUTS, OTHERS].iter().any(|names| lists(names, &normalised(function)))
}

pub(super) fn is_option(name: &str) -> bool {
    lists(STEERING, name) || lists(DECLARING, name)
}

pub(super) struct Call<'a> {
    pub function: &'a str,
    /// The receiver of a method comes first.
    pub arguments: Vec<Value>,
    pub span: Span,
}

/// What a call gives, or `None` if it matches no signature.
type Evaluated = Result<Option<Value>, Error>;

/// The clauses of equations and lists of them. A formula is to be zero.
pub(super) fn clauses(values: &[Value]) -> Option<Vec<Clause>> {
    let mut all = Vec::new();
    for value in values {
        match value {
            Value::Formula(formula) => all.push(Clause::equation(formula.clone(), Expression::number(0))),
            Value::Clauses(stated) => all.extend(stated.iter().cloned()),
            Value::List(entries) => all.extend(clauses(entries)?),
            _ => return None,
        }
    }
    Some(all)
}

/// The entries of a list, or a lone value as a list of one.
fn entries(value: &Value) -> &[Value] {
    if let Value::List(entries) = value { entries } else { std::slice::from_ref(value) }
}

fn formulas(value: &Value) -> Option<Vec<Expression>> {
    entries(value).iter().map(|entry| entry.as_formula().cloned()).collect()
}

/// What holds of the members of a set of integers that has this name.
fn domain(value: &Value) -> Option<Vec<Property>> {
    Some(match value.as_name()? {
        "Integers" | "ZZ" => vec![Property::Integer],
        "Rationals" | "QQ" => vec![Property::Rational],
        "PositiveIntegers" => vec![Property::POSITIVE, Property::Integer],
        "NonNegativeIntegers" => vec![Property::NON_NEGATIVE, Property::Integer],
        _ => return None,
    })
}

fn stating(subjects: &[Expression], properties: &[Property]) -> Vec<Clause> {
    let state = |subject: &Expression| {
        Vec::from_iter(properties.iter().map(|property| Clause::stating(subject.clone(), property.clone())))
    };
    subjects.iter().flat_map(state).collect()
}

impl Program<'_> {
    pub(super) fn evaluate(&mut self, Call { function, mut arguments, span }: Call) -> Evaluated {
        use Value::{Curve, Form, Formula, Ring};
        arguments.retain(|argument| !matches!(argument, Value::Option(name, _) if lists(STEERING, name)));
        // Each is the equation of a list of coefficients, by the exponents of x and y in its terms. The first is on the left.
        const QUARTIC: &[[u16; 2]] = &[[4, 0], [3, 0], [2, 0], [1, 0], [0, 0]];
        let y_squared = |coefficient: Rational| Expression::from_terms([(coefficient, [0, 2])], &["x", "y"]);
        let function = normalised(function);
        let (equation, primes) = match (function.as_str(), &arguments[..]) {
            ("integralpoints", [Curve(equation)]) => (Some(equation.clone()), None),
            ("sintegralpoints", [Curve(equation), set]) => (Some(equation.clone()), Some(set)),
            // The second argument is a point that Magma needs to start from.
            ("integralquarticpoints", [list] | [list, Value::List(_)]) => {
                (polynomial(entries(list), QUARTIC)?.map(|right| Clause::equation(y_squared(1.into()), right)), None)
            }
            ("sintegralquarticpoints", [list, set]) => (
                polynomial(entries(list), QUARTIC)?.map(|right| Clause::equation(y_squared(1.into()), right)),
                Some(set),
            ),
            ("sintegralljunggrenpoints", [Value::List(list), set]) if !list.is_empty() => {
                let sides = polynomial(&list[..1], &[[0, 2]])?.zip(polynomial(&list[1..], &[[4, 0], [2, 0], [0, 0]])?);
                (sides.map(|(left, right)| Clause::equation(left, right)), Some(set))
            }
            ("sintegraldesbovespoints", [list, set]) => {
                let left = polynomial(entries(list), &[[0, 3], [3, 0], [1, 1], [0, 0]])?;
                (left.map(|left| Clause::equation(left, Expression::number(0))), Some(set))
            }
            ("thue" | "solutions", [Form(form), Formula(value)]) if value.is_constant() => {
                (Some(Clause::equation(Expression::from_polynomial(form, &["x", "y"]), value.clone())), None)
            }
            ("thue", [Formula(_), Formula(_)]) => {
                let Some(form) = binary_form(&arguments[0])? else { return Ok(None) };
                return self.evaluate(Call { function: "thue", arguments: vec![form, arguments[1].clone()], span });
            }
            ("thue" | "thueinit", [form]) | ("thueinit", [form, Formula(_)]) => return binary_form(form),
            ("ellipticcurve" | "ellinit", _) => {
                let equation = curve(&function, &arguments, &span)?;
                self.curves
                    .extend(equation.clone().map(|equation| Statement { clauses: vec![equation], primes: Vec::new() }));
                return Ok(equation.map(Curve));
            }
            ("solve" | "reduce" | "findinstance" | "solvevalues", [system, rest @ ..]) => {
                return self.solve(system, rest, false);
            }
            ("solvediophantine", [system, rest @ ..]) => return self.solve(system, rest, true),
            // The second argument names the parameters of an infinite answer.
            ("isolve" | "diophantine", [system, rest @ ..])
                if rest.iter().flat_map(entries).all(|name| name.as_name().is_some()) =>
            {
                return self.solve(system, &[], true);
            }
            ("ellratpoints" | "hyperellratpoints" | "rationalpoints", _) => {
                let reason = "this call searches up to a bound, and ellog finds all the points; give the curve alone, with `rationals` for the rational ones";
                return Err(Error::at(span, reason));
            }
            ("and", _) => return Ok(clauses(&arguments).map(Value::Clauses)),
            ("element", [members, set]) => {
                return Ok(formulas(members)
                    .zip(domain(set))
                    .map(|(members, set)| Value::Clauses(stating(&members, &set))));
            }
            ("var" | "symbols" | "symbol", _) => return Ok(unknowns(&arguments)),
            ("polygen" | "polygens", [ring, ..]) if ring.is_ring() => {
                return Ok(Some(Value::Unknowns(Vec::new(), Vec::new())));
            }
            ("polynomialring", [ring, ..]) if ring.is_ring() => return Ok(Some(Ring)),
            ("qq" | "zz", names) if names.iter().all(|name| matches!(name, Value::Text(_))) => return Ok(Some(Ring)),
            ("rationals" | "rationalfield" | "integers" | "integerring" | "cremonadatabase", []) => {
                return Ok(Some(Ring));
            }
            ("assume", _) => return Ok(self.assume(&arguments)),
            (function, _) => return Ok(lists(OUTPUTS, function).then_some(Value::Output)),
        };
        let primes = match primes {
            None => Some(Vec::new()),
            Some(Value::Option(name, set)) if name == "S" => formulas(set),
            Some(set) => formulas(set),
        };
        let (Some(mut equation), Some(primes)) = (equation, primes) else { return Ok(None) };
        equation.expressions_mut().iter_mut().for_each(|side| side.place_at(&span));
        self.parser.add_primes(&primes)?;
        self.ask(vec![equation])
    }

    /// Poses these clauses, with the primes that the parser holds.
    fn ask(&mut self, clauses: Vec<Clause>) -> Evaluated {
        clauses.into_iter().try_for_each(|clause| self.parser.add(clause))?;
        self.questions.push(std::mem::take(&mut self.parser.statement));
        Ok(Some(Value::Output))
    }

    /// A general solver, whose other arguments are the unknowns and their domain.
    fn solve(&mut self, system: &Value, rest: &[Value], is_diophantine: bool) -> Evaluated {
        let Some(mut stated) = clauses(std::slice::from_ref(system)) else { return Ok(None) };
        let unknowns = Expression::unknowns(stated.iter().flat_map(Clause::expressions));
        let (mut listed, mut properties, mut has_domain) =
            (Vec::new(), Vec::from_iter(is_diophantine.then_some(Property::Integer)), false);
        let mut declared = self.assumptions.clone();
        for argument in rest {
            if let Some(of_domain) = domain(argument) {
                (properties, has_domain) = (of_domain, true);
            } else if let Some(field @ ("Reals" | "Complexes" | "Algebraics" | "Primes")) = argument.as_name() {
                return Err(Error::new(format!("ellog solves over the integers or the rationals, not over {field}")));
            } else if let Value::Clauses(memberships) = argument
                && memberships
                    .iter()
                    .any(|clause| matches!(clause, Clause::Is(_, Property::Integer | Property::Rational)))
            {
                listed.extend(Expression::unknowns(memberships.iter().flat_map(Clause::expressions)));
                declared.extend(memberships.iter().cloned());
            } else if has_domain && argument.as_formula().is_some_and(Expression::is_constant) {
                // How many instances Mathematica is to find.
            } else if let Some(names) = entries(argument).iter().map(Value::as_name).collect::<Option<Vec<_>>>() {
                listed.extend(names.into_iter().map(String::from));
            } else {
                return Ok(None);
            }
        }
        if let Some(name) = unknowns.iter().find(|name| !listed.is_empty() && !listed.contains(name)) {
            let reason =
                format!("the call does not list {name:.40} among its unknowns; list it, or let it range in a `family`");
            return Err(Error::new(reason));
        } else if let Some(name) = listed.iter().find(|name| !unknowns.contains(name)) {
            return Err(Fault::Absent(name).into());
        }
        declared.extend(stating(&Vec::from_iter(unknowns.iter().map(|name| Expression::name(name))), &properties));
        // Every unknown is an integer anyway. Only of an exponent does that say more, since it may then be negative.
        let exponents: Vec<String> =
            stated.iter().flat_map(Clause::expressions).flat_map(Expression::exponents).collect();
        stated.extend(declared.into_iter().filter(|clause| {
            let names = Expression::unknowns(clause.expressions());
            let among = if matches!(clause, Clause::Is(_, Property::Integer)) { &exponents } else { &unknowns };
            names.iter().any(|name| among.contains(name))
        }));
        self.ask(stated)
    }

    /// Sage's `assume(x > 0, y, 'integer')`.
    fn assume(&mut self, arguments: &[Value]) -> Option<Value> {
        let mut names = Vec::new();
        for argument in arguments {
            match argument {
                Value::Clauses(clauses) if clauses.iter().all(|clause| clause.as_equation().is_none()) => {
                    self.assumptions.extend(clauses.iter().cloned());
                }
                Value::Text(kind) if kind == "integer" => {
                    self.assumptions.extend(stating(&std::mem::take(&mut names), &[Property::Integer]))
                }
                _ => names.push(Expression::name(argument.as_name()?)),
            }
        }
        names.is_empty().then_some(Value::Output)
    }
}

/// The polynomial in x and y whose terms have these coefficients and exponents, the highest degree first.
fn polynomial(coefficients: &[Value], exponents: &[[u16; 2]]) -> Result<Option<Expression>, Error> {
    let mut terms = Vec::new();
    for (coefficient, exponents) in coefficients.iter().zip(exponents) {
        let Some(coefficient) = coefficient.as_formula() else { return Ok(None) };
        terms.push((coefficient.to_coefficient()?, *exponents));
    }
    terms.sort_by_key(|(_, [x, y])| std::cmp::Reverse((x + y, *x)));
    Ok((coefficients.len() == exponents.len()).then(|| Expression::from_terms(terms, &["x", "y"])))
}

/// yⁿf(x/y), for a polynomial f in one unknown.
fn binary_form(value: &Value) -> Evaluated {
    let Some(formula) = value.as_formula() else { return Ok(None) };
    let (unknowns, polynomial) = formula.to_polynomial()?;
    Ok((unknowns.len() == 1).then(|| Value::Form(polynomial.homogenised(1))))
}

/// The equation of `EllipticCurve(…)` or `ellinit(…)`.
fn curve(function: &str, arguments: &[Value], span: &Span) -> Result<Option<Clause>, Error> {
    let is_one = |value: &Value| {
        value.as_formula().is_some_and(|number| number.to_coefficient().is_ok_and(|number| number == 1))
    };
    let is_gp = function == "ellinit";
    let argument = match arguments {
        [argument] => argument,
        [ring, argument] if ring.is_ring() => argument,
        [argument, field] if is_gp && is_one(field) => argument,
        [Value::Formula(a4), Value::Formula(a6)] if !is_gp => {
            return weierstrass(&[a4.clone(), a6.clone()], span).map(Some);
        }
        _ => return Ok(None),
    };
    Ok(match argument {
        Value::List(_) => formulas(argument).map(|entries| weierstrass(&entries, span)).transpose()?,
        Value::Text(label) => match tables::look_up(label) {
            Some(coefficients) => Some(weierstrass(&coefficients?.each_ref().map(Expression::number), span)?),
            None => None,
        },
        Value::Clauses(clauses) if !is_gp && matches!(clauses[..], [Clause::Compare(Comparison::Equal, _)]) => {
            Some(clauses[0].clone())
        }
        Value::Formula(formula) if !is_gp => match formula.to_polynomial()? {
            // Magma reads a polynomial in one unknown as the right side of y² = f(x).
            (unknowns, cubic) if unknowns.len() == 1 && cubic.degree() == 3 => Some(Clause::equation(
                Expression::name("y").raised(Expression::number(2)),
                Expression::from_polynomial(&cubic, &["x"]),
            )),
            (unknowns, _) => (unknowns.len() == 2).then(|| Clause::equation(formula.clone(), Expression::number(0))),
        },
        _ => None,
    })
}

/// `symbols('x y', integer=True, positive=True)` and Sage's `var`.
fn unknowns(arguments: &[Value]) -> Option<Value> {
    let (mut names, mut properties) = (Vec::new(), Vec::new());
    for argument in arguments {
        match argument {
            Value::Text(text) => names.extend(identifiers(text).map(|place| text[place].to_owned())),
            Value::Option(name, value) => {
                let value = if let Value::Text(text) = &**value { text } else { value.as_name()? };
                properties.push(match (name.as_str(), value) {
                    ("integer", "True") | ("domain", "ZZ" | "integer") => Property::Integer,
                    ("positive", "True") | ("domain", "positive") => Property::POSITIVE,
                    ("nonnegative", "True") => Property::NON_NEGATIVE,
                    ("nonzero", "True") => Property::NONZERO,
                    _ => return None,
                });
            }
            _ => return None,
        }
    }
    Some(Value::Unknowns(names, properties))
}
