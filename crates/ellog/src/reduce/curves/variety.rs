//! A system of equations on the way to its curves, and the changes of variables that take it there.

use rug::Rational;

use crate::{
    algebra::{Fraction, Polynomial, multivariate},
    base::{budget::Budget, error::Obstacle},
};

/// The rational zeros of some equations, with maps to and from the unknowns of the problem.
///
/// A solution P of the problem *belongs* to it if `forth` is defined at P, the equations hold and no polynomial of
/// `nonzero` vanishes at the image, and `back` takes the image to P again. Every step hands each solution that belongs
/// to a variety on to one of the varieties that it makes.
#[derive(Clone)]
pub(super) struct Variety {
    /// Normalised, distinct and not zero.
    pub equations: Vec<Polynomial>,
    /// Irreducible and normalised.
    pub nonzero: Vec<Polynomial>,
    /// The variables that are left.
    pub open: Vec<usize>,
    /// Each unknown, in the open variables.
    pub back: Vec<Fraction>,
    /// Each open variable, in the unknowns.
    pub forth: Vec<Fraction>,
    /// Points that were met on the way. They only help to find others.
    pub known: Vec<Vec<Rational>>,
}

/// A birational change of some variables, which keep their numbers.
pub(super) struct Change {
    /// The new variables in the old ones.
    pub forth: Vec<Fraction>,
    /// The old variables in the new ones.
    pub back: Vec<Fraction>,
}

impl Change {
    /// The change of a plane, as one of `count` variables of which `slots` are its two.
    pub fn of_plane(forth: [Fraction; 2], back: [Fraction; 2], slots: [usize; 2], count: usize) -> Self {
        let embedded = |images: [Fraction; 2]| {
            let mut all: Vec<Fraction> = (0..count).map(Fraction::variable).collect();
            for (slot, image) in slots.into_iter().zip(images) {
                all[slot] = image.map(|part| part.compose(&slots.map(Polynomial::variable)));
            }
            all
        };
        Self { forth: embedded(forth), back: embedded(back) }
    }
}

impl Variety {
    /// All of the space of `count` variables.
    pub fn space(count: usize) -> Self {
        let identity: Vec<Fraction> = (0..count).map(Fraction::variable).collect();
        Self {
            equations: Vec::new(),
            nonzero: Vec::new(),
            open: (0..count).collect(),
            back: identity.clone(),
            forth: identity,
            known: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.back.len()
    }

    /// The part on which these equations hold too.
    pub fn with(mut self, equations: impl IntoIterator<Item = Polynomial>) -> Self {
        for equation in equations.into_iter().filter(|equation| !equation.is_zero()).map(multivariate::normalised) {
            if !self.equations.contains(&equation) {
                self.equations.push(equation);
            }
        }
        self
    }

    /// The variety that has other equations in place of the one at `place`.
    pub fn replacing(&self, place: usize, others: impl IntoIterator<Item = Polynomial>) -> Self {
        let mut variety = self.clone();
        variety.equations.remove(place);
        variety.with(others)
    }

    /// The part on which none of these vanishes. `None` if one of them is zero.
    pub fn avoiding(
        mut self,
        polynomials: impl IntoIterator<Item = Polynomial>,
        budget: &Budget,
    ) -> Result<Option<Self>, Obstacle> {
        for polynomial in polynomials {
            if polynomial.is_zero() {
                return Ok(None);
            } else if polynomial.degree() > 0 {
                self.nonzero.extend(multivariate::factors(&polynomial, budget)?);
            }
        }
        self.nonzero.sort();
        self.nonzero.dedup();
        Ok(Some(self))
    }

    /// The part on which `variable` is this function of the others, which is defined there. `None` if it is empty.
    pub fn eliminating(&self, variable: usize, value: Fraction, budget: &Budget) -> Result<Option<Self>, Obstacle> {
        let mut images: Vec<Fraction> = (0..self.count()).map(Fraction::variable).collect();
        images[variable] = value;
        let mut variety = self.clone();
        variety.open.retain(|&other| other != variable);
        variety.pulled_back(&images, budget)
    }

    /// The same solutions in the variables that `images` are written in.
    fn pulled_back(&self, images: &[Fraction], budget: &Budget) -> Result<Option<Self>, Obstacle> {
        let mut variety = Self { equations: Vec::new(), nonzero: Vec::new(), ..self.clone() };
        for unknown in &mut variety.back {
            let Some(composed) = unknown.compose(images, budget)? else { return Ok(None) };
            *unknown = composed;
        }
        let denominators = images.iter().map(|image| image.denominator.clone());
        let nonzero = self.nonzero.iter().map(|polynomial| polynomial.numerator_at(images)).chain(denominators);
        variety.with(self.equations.iter().map(|equation| equation.numerator_at(images))).avoiding(nonzero, budget)
    }

    /// The variety in the new variables, and the parts of this one on which the change or its inverse is not defined.
    ///
    /// That the two maps are inverse is checked here, so no formula for a change is trusted.
    pub fn changed(&self, change: &Change, budget: &Budget) -> Result<(Option<Self>, Vec<Self>), Obstacle> {
        let broken = || Obstacle::fault("a change of variables has no inverse");
        let mut guards = Vec::new();
        for (variable, (new, old)) in change.forth.iter().zip(&change.back).enumerate() {
            if old.compose(&change.forth, budget)? != Some(Fraction::variable(variable)) {
                return Err(broken());
            }
            guards.extend([new.denominator.clone(), old.denominator.numerator_at(&change.forth)]);
        }
        let guards = Self::space(0).avoiding(guards, budget)?.ok_or_else(broken)?.nonzero;
        let left_out = guards.iter().map(|guard| self.clone().with([guard.clone()])).collect();

        let mut rest = self.clone();
        rest.nonzero.extend(guards);
        for &variable in &self.open {
            rest.forth[variable] = change.forth[variable].compose(&self.forth, budget)?.ok_or_else(broken)?;
        }
        let image = |point: &Vec<Rational>| change.forth.iter().map(|new| new.evaluate(point)).collect();
        rest.known = self.known.iter().filter_map(image).collect();
        Ok((rest.pulled_back(&change.back, budget)?, left_out))
    }
}
