//! The integer points of a curve of genus 0 whose unknowns are rational functions of a parameter.

use std::rc::Rc;

use rug::Integer;

use super::{
    Part, Tally,
    cycle::Cycle,
    lattices::Forms,
    pell,
    rows::Rows,
    walk::{Chart, Walk},
};
use crate::{
    Error,
    algebra::{BinaryForm, Fraction, Substitution, Univariate},
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
};

/// A finite list of more solutions than this is not written out.
const LIST_LIMIT: u32 = 1_000_000;

/// The pairs of a lattice at which a form has the value ±1. Up to sign, they are those that `step` makes of `start`.
pub(super) struct Class {
    /// Its denominator is 1 at each of them.
    pub chart: Rc<Chart>,
    pub norm: BinaryForm,
    pub value: i32,
    pub start: [Integer; 2],
    pub step: Substitution,
}

/// On its own lattice the values of the forms have no common factor, so the unknowns are integers exactly if the
/// denominator is ±1. That has infinitely many solutions only if the denominator is a power of a linear form, or of an
/// indefinite quadratic one (Siegel). Other curves are left to the reductions that list finitely many.
pub(super) fn list(unknowns: &[Fraction], tally: &mut Tally, budget: &Budget) -> Result<(), Failure> {
    let mut functions = unknowns.to_vec();
    for polynomial in &tally.question.integers {
        functions.extend(Fraction::from(polynomial.clone()).compose(unknowns, budget)?);
    }
    let forms = Forms::new(&functions);
    let Some(norm) = at_infinity(&forms).filter(|norm| norm.degree() == 1 || pell::is_indefinite(norm)) else {
        return Err(Error::new("a curve of genus 0 has finitely many integer points, beside one that may not").into());
    };
    let mut classes: Vec<Class> = Vec::new();
    for lattice in forms.lattices(budget)?.into_iter().filter(|lattice| lattice.denominator.content() == 1) {
        for class in Class::all(&lattice, tally.question.visible(), budget)? {
            // Lattices overlap where the parametrisation is not minimal.
            if !classes.iter().any(|known| known.contains(&class)) {
                classes.retain(|known| !class.contains(known));
                classes.push(class);
            }
        }
    }

    let (mut walk, first_part) = (Walk::default(), tally.parts.len());
    if norm.degree() == 1 {
        classes.iter().try_for_each(|class| add_progression(&class.chart, &mut walk, tally, budget))?;
    } else {
        pell::add_orbits(&classes, &mut walk, tally, budget)?;
    }
    if tally.parts.len() > first_part {
        tally.list(budget, |tally, budget| {
            while walk.step(tally, budget)? {}
            Ok(())
        })?;
    }
    Ok(())
}

/// The irreducible form that the denominator is a power of, if there is one.
fn at_infinity(forms: &Forms) -> Option<BinaryForm> {
    let [only] = forms.denominator.factors().try_into().ok()?;
    Some(only)
}

/// The coprime multiple whose last entry other than 0 is positive.
pub(super) fn normalised([s, t]: [Integer; 2]) -> [Integer; 2] {
    let sign = if t == 0 { s.cmp0() } else { t.cmp0() } as i32;
    let divisor = s.clone().gcd(&t) * sign;
    [s.div_exact(&divisor), t.div_exact(&divisor)]
}

impl Class {
    /// Those on which the denominator of the lattice is ±1. The first `visible` quotients are the user's unknowns.
    fn all(lattice: &Forms, visible: usize, budget: &Budget) -> Result<Vec<Self>, Obstacle> {
        let new = |forms: Forms, norm: BinaryForm, (value, start): (i32, [Integer; 2]), step: Substitution| {
            let unknowns = if forms.denominator.evaluate(&start) < 0 { forms.negated() } else { forms };
            let heights = Forms { numerators: unknowns.numerators[..visible].to_vec(), ..unknowns.clone() };
            Self { chart: Rc::new(Chart { unknowns, heights }), norm, value, start, step }
        };
        let norm = at_infinity(lattice).ok_or(Obstacle::fault("a substitution has split a form"))?;
        if let [a, b] = norm.coefficients() {
            // The linear form becomes t.
            let (_, s, t) = a.clone().extended_gcd(b.clone(), Integer::new());
            let forms = lattice.substituted(&Substitution([[b.clone(), s], [-a.clone(), t]]));
            let (start, step) = ([0.into(), 1.into()], Substitution::new([[1, 1], [0, 1]]));
            return Ok(vec![new(forms.substituted(&centring(&forms)), BinaryForm::new([0, 1]), (1, start), step)]);
        }
        let Some(Cycle { automorph, pairs }) = Cycle::new(&norm, budget)? else { return Ok(Vec::new()) };
        Ok(pairs.into_iter().map(|pair| new(lattice.clone(), norm.clone(), pair, automorph.clone())).collect())
    }

    /// The normalised pair of this lattice that gives the same point as a pair of another class.
    pub fn pair_for(&self, other: &Self, pair: &[Integer; 2]) -> [Integer; 2] {
        let [[a, b], [c, d]] = self.chart.unknowns.origin.0.clone();
        normalised(Substitution([[d, -b], [-c, a]]).then(&other.chart.unknowns.origin).apply(pair))
    }

    /// Whether a normalised pair is one of its own.
    pub fn holds(&self, pair: &[Integer; 2]) -> bool {
        self.norm.evaluate(pair) == self.value
    }

    /// All steps move the curve along itself and fix its points at infinity, so a step is known from one pair and its
    /// image. If both belong to this class, the other's step is a power of this one's.
    fn contains(&self, other: &Self) -> bool {
        [other.start.clone(), other.step.apply(&other.start)].iter().all(|pair| self.holds(&self.pair_for(other, pair)))
    }
}

/// The shift and the sign of s that make the first formula that depends on it simplest.
fn centring(forms: &Forms) -> Substitution {
    let mut formulas = forms.numerators.iter().map(|form| Univariate::new(form.ascending()));
    let Some(first) = formulas.find(|formula| formula.degree() > 0) else { return Substitution::identity() };
    let shift =
        (-first.coefficient(first.degree() - 1) / first.leading() / first.degree()).round().into_numer_denom().0;
    let sign = first.leading().cmp0() as i32 * forms.denominator.evaluate(&[0.into(), 1.into()]).cmp0() as i32;
    Substitution([[sign.into(), shift], [0.into(), 1.into()]])
}

/// Adds the pairs (s, 1) of a chart.
fn add_progression(chart: &Rc<Chart>, walk: &mut Walk, tally: &mut Tally, budget: &Budget) -> Result<(), Obstacle> {
    let segments = Rows::new(chart, &tally.question.signs, budget)?.segments(&1.into());
    let Some(length) = segments.iter().map(|segment| segment.length.clone()).sum::<Option<Integer>>() else {
        segments.into_iter().for_each(|segment| walk.add(chart, tally.parts.len(), segment.ray()));
        let formula = |form: &BinaryForm| Fraction::from(Univariate::new(form.ascending()).to_polynomial(0));
        let unknowns = chart.heights.numerators.iter().map(formula).collect();
        tally.parts.push(Part::Formula { unknowns, is_integral: true });
        return Ok(());
    };
    if length > LIST_LIMIT {
        let reason = format!("the bounds leave up to {length} solutions, and ellog lists at most {LIST_LIMIT}");
        return Err(Obstacle::Open(reason));
    }
    for (_, pair) in segments.into_iter().flat_map(|segment| segment.ray()) {
        budget.check()?;
        chart.point(&pair, tally).map(|point| tally.add_other(point, budget)).transpose()?;
    }
    Ok(())
}
