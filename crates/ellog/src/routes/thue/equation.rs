//! F = ±m times a product of primes, and the equations with m = 1 that it comes down to.

use rug::Integer;

use super::{Pair, discs::Discs};
use crate::{
    algebra::{
        BinaryForm, Substitution,
        integers::{power, prime_factors},
    },
    base::{budget::Budget, error::Obstacle},
};

/// Solving more equations than this would take hours.
const LATTICE_LIMIT: usize = 100_000;

/// F(X, Y) = ±m·Π pᵉ in coprime X and Y, with p running over S and each e ≥ 0.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// F, of degree at least 3 and with no repeated factor.
    pub form: BinaryForm,
    /// m ≠ 0. It may have primes of S.
    pub multiplier: Integer,
    /// S, as distinct primes in increasing order.
    pub primes: Vec<u64>,
    pub exclusions: Vec<Exclusion>,
}

/// Only the solutions at which a prime of S does not divide this form are wanted. For a factor of F, that spares the work at
/// its roots.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Exclusion {
    pub prime: u64,
    pub form: BinaryForm,
}

/// F(X, Y) is ± a product of primes of S, at coprime X and Y. The content of F does not count.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct UnitEquation {
    pub form: BinaryForm,
    pub exclusions: Vec<Exclusion>,
}

/// The size of a number without the given primes.
pub(crate) fn outside(primes: &[u64], value: Integer) -> Integer {
    primes.iter().fold(value.abs(), |rest, &prime| rest.remove_factor(&prime.into()).0)
}

impl Equation {
    pub fn new(form: BinaryForm, multiplier: Integer, primes: &[u64]) -> Self {
        Self { form, multiplier, primes: primes.to_vec(), exclusions: Vec::new() }
    }

    pub fn is_solution(&self, pair: &Pair) -> bool {
        let (quotient, remainder) = self.form.evaluate(pair).div_rem(self.multiplier.clone());
        let is_allowed = |exclusion: &Exclusion| !exclusion.form.evaluate(pair).is_divisible(&exclusion.prime.into());
        remainder == 0
            && outside(&self.primes, quotient) == 1
            && Integer::from(pair[0].gcd_ref(&pair[1])) == 1
            && self.exclusions.iter().all(is_allowed)
    }

    /// Lattices that hold all the solutions, each with its equation.
    ///
    /// A prime q outside S has a known exponent in F. So a solution lies in one of the discs whose content is that exponent. On
    /// the lattice of the disc, F is that power of q times a form that is a unit at q there.
    pub fn lattices(&self, budget: &Budget) -> Result<Vec<(Substitution, UnitEquation)>, Obstacle> {
        let [multiplier, content] = [self.multiplier.clone(), self.form.content()].map(|n| outside(&self.primes, n));
        if !multiplier.is_divisible(&content) {
            return Ok(Vec::new());
        }
        let whole = UnitEquation { form: self.form.divided(&self.form.content()), exclusions: self.exclusions.clone() };
        let (mut lattices, rest) = (vec![(Substitution::identity(), whole)], multiplier / content);
        let factors = if rest == 1 { Vec::new() } else { prime_factors(&rest, budget)? };
        for (prime, exponent) in factors {
            let mut inner = Vec::new();
            for (basis, equation) in &lattices {
                budget.check()?;
                let discs = Discs::new(&equation.form, &prime, &[]);
                for disc in discs.dividing(exponent) {
                    if discs.branches[disc.branch].content(disc.depth) == exponent {
                        let lattice = discs.lattice(disc);
                        let mut equation = equation.substituted(&lattice);
                        equation.form = equation.form.divided(&power(&prime, exponent));
                        inner.push((basis.then(&lattice), equation));
                    }
                }
                if inner.len() > LATTICE_LIMIT {
                    return Err(Obstacle::Open("the right side of a Thue equation has too many prime factors".into()));
                }
            }
            lattices = inner;
        }
        let on_short_basis = |(basis, equation): (Substitution, UnitEquation)| {
            let change = shortening(&basis);
            (basis.then(&change), equation.substituted(&change))
        };
        Ok(lattices.into_iter().map(on_short_basis).collect())
    }
}

/// The change that Gauss's reduction makes on the columns of a basis.
fn shortening(basis: &Substitution) -> Substitution {
    let mut change = Substitution::identity();
    loop {
        let [[a, b], [c, d]] = basis.then(&change).0;
        let (first, mixed, second) =
            (a.clone().square() + c.clone().square(), a * &b + c * &d, b.square() + d.square());
        let (multiple, rest) = mixed.clone().div_rem_round(first.clone());
        let is_shorter = second - (mixed + rest) * &multiple < first;
        change = change.then(&Substitution([[1.into(), -multiple], [0.into(), 1.into()]]));
        if !is_shorter {
            return change;
        }
        change = change.then(&Substitution::new([[0, 1], [1, 0]]));
    }
}

impl UnitEquation {
    pub fn new(form: BinaryForm) -> Self {
        Self { form, exclusions: Vec::new() }
    }

    pub(super) fn substituted(&self, change: &Substitution) -> Self {
        let moved = |Exclusion { prime, form }: &Exclusion| Exclusion { prime: *prime, form: form.substituted(change) };
        Self { form: self.form.substituted(change), exclusions: self.exclusions.iter().map(moved).collect() }
    }

    /// A change over ℤ that makes the form small, with no root at (1, 0).
    pub(super) fn reduction(&self) -> Substitution {
        let reduction = self.form.reduction();
        // The form has at most n roots.
        let shears = (0..=self.form.degree() as i64).map(|k| reduction.then(&Substitution::new([[1, 0], [k, 1]])));
        let has_no_root = |change: &Substitution| self.form.evaluate(&change.apply(&[1.into(), 0.into()])) != 0;
        shears.into_iter().find(has_no_root).unwrap_or_else(|| reduction.clone())
    }

    pub(super) fn primitive_form(&self) -> BinaryForm {
        self.form.divided(&self.form.content())
    }

    /// The discs of those primes of S that can divide the primitive form.
    pub(super) fn discs(&self, primes: &[u64]) -> Vec<(u64, Discs)> {
        let (form, mut all) = (self.primitive_form(), Vec::new());
        for &prime in primes {
            let excluded = self.exclusions.iter().filter(|exclusion| exclusion.prime == prime);
            let discs = Discs::new(&form, &prime.into(), &Vec::from_iter(excluded.map(|exclusion| &exclusion.form)));
            if !discs.branches.is_empty() {
                all.push((prime, discs));
            }
        }
        all
    }

    /// Whether the form is reducible and no prime can divide it, so that each factor is ±1.
    pub(super) fn yields_to_factors(&self, primes: &[u64]) -> bool {
        !self.form.is_irreducible() && self.discs(primes).is_empty()
    }

    /// Whether the solutions come from the bound that needs number fields.
    pub(super) fn needs_witnesses(&self, primes: &[u64]) -> bool {
        if self.yields_to_factors(primes) {
            return false;
        }
        let has_real_root = || {
            let is_odd = self.form.degree() % 2 == 1;
            let roots = || ellog_arb::ComplexBall::roots(&self.form.ascending(), 2).unwrap_or_default();
            is_odd || self.form.coefficients()[0] == 0 || roots().iter().any(|root| root.imaginary.surely_zero())
        };
        self.discs(primes).iter().any(|(_, discs)| discs.roots().count() > 0) || has_real_root()
    }
}
