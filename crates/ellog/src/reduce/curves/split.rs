//! Splitting a variety into points and curves: by factors, by elimination, and then in the plane.

use std::time::Duration;

use rug::Rational;

use super::{
    Piece, plane,
    variety::{Change, Variety},
};
use crate::{
    Error,
    algebra::{Fraction, Polynomial, multivariate, point_sieve::Fibres},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    reduce::limits,
};

/// The height up to which a point on two quadrics is looked for.
const QUADRICS_HEIGHT: i64 = 300;
const EFFORT_PER_VARIETY: Duration = Duration::from_micros(200);

/// What a variety has come to after one step.
#[derive(Default)]
pub(super) struct Split {
    pub varieties: Vec<Variety>,
    pub pieces: Vec<Piece>,
}

impl Split {
    pub fn of(varieties: impl IntoIterator<Item = Variety>) -> Self {
        Self { varieties: varieties.into_iter().collect(), pieces: Vec::new() }
    }

    pub fn piece(piece: Piece) -> Self {
        Self { varieties: Vec::new(), pieces: vec![piece] }
    }

    pub fn by_change(variety: &Variety, change: &Change, budget: &Budget) -> Result<Self, Obstacle> {
        let (changed, left_out) = variety.changed(change, budget)?;
        Ok(Self::of(left_out.into_iter().chain(changed)))
    }

    /// Goes on until only pieces are left.
    pub fn finish(mut self, budget: &Budget) -> Result<Vec<Piece>, Failure> {
        let budget = &budget.apart().limited(limits::EFFORT);
        while let Some(variety) = self.varieties.pop() {
            let split = match step(variety, budget) {
                Err(Failure::Stopped(Obstacle::EffortSpent)) => Err(limits::beyond_elimination().into()),
                split => split,
            }?;
            self.varieties.extend(split.varieties);
            self.pieces.extend(split.pieces);
        }
        Ok(self.pieces)
    }
}

/// The common rational zeros of polynomials in variables 0 and 1 that have no common factor.
pub(crate) fn common_zeros(polynomials: &[Polynomial], budget: &Budget) -> Result<Vec<[Rational; 2]>, Failure> {
    let pair = |piece| match piece {
        Piece::Point(point) => point.try_into().ok(),
        _ => None,
    };
    let pieces = Split::of([Variety::space(2).with(polynomials.to_vec())]).finish(budget)?;
    let pairs: Option<Vec<[Rational; 2]>> = pieces.into_iter().map(pair).collect();
    Ok(pairs.ok_or(Obstacle::fault("two curves that should meet in points share a part"))?)
}

fn step(variety: Variety, budget: &Budget) -> Result<Split, Failure> {
    let equations = &variety.equations;
    budget.spend(EFFORT_PER_VARIETY + equations.iter().map(limits::effort_for).sum::<Duration>())?;
    if equations.iter().any(|equation| equation.degree() == 0 || variety.nonzero.contains(equation)) {
        return Ok(Split::default());
    }
    for (place, equation) in equations.iter().enumerate() {
        let factors = multivariate::factors(equation, budget)?;
        if factors != std::slice::from_ref(equation) {
            return Ok(Split::of(factors.into_iter().map(|factor| variety.replacing(place, [factor]))));
        } else if equation.degree() > 1 && multivariate::variables_of(equation).len() == 1 {
            return Ok(Split::default());
        }
    }
    if equations.is_empty() {
        return without_equations(&variety);
    }

    let linear = simplest_linear(&variety);
    let has_constant_slope = linear.as_ref().is_some_and(|linear| linear.slope.degree() == 0);
    if !has_constant_slope && let Some(consequence) = univariate_consequence(&variety, budget)? {
        return Ok(Split::of([variety.with([consequence])]));
    } else if let Some((quadrics, slots)) = general_quadrics(&variety) {
        return two_quadrics(&variety, quadrics, slots, budget);
    } else if !has_constant_slope && let Some((conic, slots)) = equations.iter().find_map(as_conic) {
        // The conic becomes a line, which is simpler than what an elimination with a denominator leaves.
        return plane::step(&variety, conic, slots, budget);
    } else if let Some(Linear { place, variable, slope, rest }) = linear {
        let solved = variety.eliminating(variable, Fraction::new(-rest.clone(), slope.clone()), budget)?;
        return Ok(Split::of([variety.replacing(place, [slope, rest])].into_iter().chain(solved)));
    }
    let planar = equations.iter().filter_map(|equation| {
        let slots: [usize; 2] = multivariate::variables_of(equation).try_into().ok()?;
        Some((equation, slots))
    });
    match planar.min_by_key(|(equation, _)| equation.degree()) {
        Some((equation, slots)) => plane::step(&variety, equation, slots, budget),
        None if equations.len() + 1 < variety.open.len() => Err(surface().into()),
        None => Err(Error::new("ellog cannot bring the system down to one equation in two unknowns").into()),
    }
}

/// An equation of degree 2 in each of two variables and in all, with those variables.
fn as_conic(equation: &Polynomial) -> Option<(&Polynomial, [usize; 2])> {
    let slots: [usize; 2] = multivariate::variables_of(equation).try_into().ok()?;
    (equation.degree() == 2 && slots.iter().all(|&slot| equation.degree_in(slot) == 2)).then_some((equation, slots))
}

fn without_equations(variety: &Variety) -> Result<Split, Failure> {
    Ok(match variety.open[..] {
        [] => {
            let point: Option<Vec<Rational>> = variety.back.iter().map(|unknown| unknown.evaluate(&[])).collect();
            Split { varieties: Vec::new(), pieces: point.map(Piece::Point).into_iter().collect() }
        }
        [parameter] => {
            let renumbered = |unknown: &Fraction| unknown.map(|part| multivariate::renumbered(part, &[parameter]));
            Split::piece(Piece::Line(variety.back.iter().map(renumbered).collect()))
        }
        _ => return Err(surface().into()),
    })
}

fn surface() -> Error {
    Error::new(
        "the solutions make a surface or more, and ellog solves curves; give some unknowns values, or let them range \
         in a `family`. A homogeneous problem is solved in integers, without `rationals`",
    )
}

/// The equation at `place` is slope·variable + rest = 0.
struct Linear {
    place: usize,
    variable: usize,
    slope: Polynomial,
    rest: Polynomial,
}

fn simplest_linear(variety: &Variety) -> Option<Linear> {
    let mut all = Vec::new();
    for (place, equation) in variety.equations.iter().enumerate() {
        // The last unknowns go first, so that the first is the parameter if it can be.
        for &variable in variety.open.iter().rev() {
            if let Ok([rest, slope]) = <[Polynomial; 2]>::try_from(equation.coefficients_in(variable)) {
                all.push(Linear { place, variable, slope, rest });
            }
        }
    }
    all.into_iter().min_by_key(|linear| {
        let leaves_the_plane = multivariate::variables_of(&variety.equations[linear.place]).len() > 2;
        (linear.slope.degree(), linear.slope.degree() > 0 && leaves_the_plane, linear.rest.degree())
    })
}

/// A polynomial in at most one variable that vanishes on the variety, if some of its equations are as many as their
/// variables and resultants give one.
fn univariate_consequence(variety: &Variety, budget: &Budget) -> Result<Option<Polynomial>, Obstacle> {
    let within = |variables: &[usize]| -> Vec<Polynomial> {
        let fits =
            |equation: &&Polynomial| multivariate::variables_of(equation).iter().all(|own| variables.contains(own));
        variety.equations.iter().filter(fits).cloned().collect()
    };
    let mut sets: Vec<Vec<usize>> = variety.equations.iter().map(multivariate::variables_of).collect();
    sets.push(variety.open.clone());
    sets.sort_by_key(Vec::len);
    let Some(variables) = sets.iter().find(|variables| within(variables).len() >= variables.len()) else {
        return Ok(None);
    };
    let mut equations = within(variables);
    for &variable in &variables[1..] {
        let (mut with, without): (Vec<_>, Vec<_>) =
            equations.into_iter().partition(|equation| equation.degree_in(variable) > 0);
        with.sort_by_key(|equation| equation.degree_in(variable));
        equations = without;
        for other in with.iter().skip(1) {
            equations.push(multivariate::resultant(&with[0], other, variable, budget)?);
        }
        equations.retain(|equation| !equation.is_zero());
    }
    Ok(equations.into_iter().min_by_key(Polynomial::degree))
}

/// Two quadrics that both have all three variables, and are not both linear in one. Eliminating a variable from such a pair
/// would give a quartic whose singular points need not be rational.
fn general_quadrics(variety: &Variety) -> Option<([&Polynomial; 2], [usize; 3])> {
    let ([first, second], &[x, y, z]) = (&variety.equations[..], &variety.open[..]) else { return None };
    let is_full = |quadric: &Polynomial| quadric.degree() == 2 && multivariate::variables_of(quadric).len() == 3;
    let has_square = |&variable: &usize| first.degree_in(variable).max(second.degree_in(variable)) == 2;
    (is_full(first) && is_full(second) && [x, y, z].iter().all(has_square)).then_some(([first, second], [x, y, z]))
}

fn two_quadrics(
    variety: &Variety,
    [first, second]: [&Polynomial; 2],
    slots: [usize; 3],
    budget: &Budget,
) -> Result<Split, Failure> {
    for variable in slots {
        let [of_first, of_second] = [first, second].map(|quadric| quadric.derivative(variable).derivative(variable));
        let combination = first * of_second - second * of_first;
        if combination.degree_in(variable) == 0 {
            return Ok(Split::of([variety.replacing(1, [combination])]));
        }
    }
    // Seen from one of its points, each quadric is linear in the distance.
    let shadow = multivariate::renumbered(&multivariate::resultant(first, second, slots[2], budget)?, &slots[..2]);
    for [x, y] in Fibres::new(&shadow).rational_points(QUADRICS_HEIGHT, budget)? {
        let [first, second] = [first, second].map(|quadric| quadric.at(slots[0], &x).at(slots[1], &y));
        let common = first.to_univariate(slots[2]).gcd(&second.to_univariate(slots[2]));
        if let Some(z) = common.rational_roots().pop() {
            return Ok(Split::by_change(variety, &projection(variety.count(), slots, [x, y, z]), budget)?);
        }
    }
    let reason = "a search finds no rational point on the two quadrics, and ellog cannot prove that they have none";
    Err(Obstacle::Open(reason.into()).into())
}

/// The last variable becomes its distance from the centre, and the others become slopes.
fn projection(count: usize, slots: [usize; 3], centre: [Rational; 3]) -> Change {
    let identity: Vec<Fraction> = (0..count).map(Fraction::variable).collect();
    let mut change = Change { forth: identity.clone(), back: identity };
    let variables = slots.map(Polynomial::variable);
    let centre = centre.map(Polynomial::constant);
    let distance = &variables[2] - &centre[2];
    for place in 0..2 {
        change.forth[slots[place]] = Fraction::new(&variables[place] - &centre[place], distance.clone());
        change.back[slots[place]] = (&variables[place] * &variables[2] + &centre[place]).into();
    }
    change.forth[slots[2]] = distance.into();
    change.back[slots[2]] = (&variables[2] + &centre[2]).into();
    change
}
