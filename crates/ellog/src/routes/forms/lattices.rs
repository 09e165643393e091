//! The lattices on which a 2-covering can give an integral point.
//!
//! Let x = N/q be an integer at a coprime pair (X, Y) where q is a square. At a prime p, divide N and q by their joint
//! content. If q is a unit at the pair, the power that was removed is even. If not, N is no unit either, so the pair
//! lies above a common zero modulo p: go on to that sublattice, and do the same. The resultant bounds how often.
//!
//! After this has been done at every prime of the resultant, q has become a form F whose value at the pair is a square
//! and a unit at every prime. So F = 1 there, and x = N. For S-integral points the primes of S are left out. Then F is
//! the square of a product of them, and x = N/F.

use ellog_arb::exact;
use rug::{Integer, ops::Pow};

use super::Form;
use crate::{
    algebra::Substitution,
    base::{budget::Budget, error::Obstacle},
};

/// Solving more Thue equations than this for one class would take hours.
const LATTICE_LIMIT: usize = 100_000;
/// Below this prime, a lattice on which q takes no square unit is dropped at once.
const TRIAL_LIMIT: u32 = 32;

/// The pair of forms on a sublattice, after division by `removed`.
#[derive(Clone)]
struct Node {
    pair: Form,
    basis: Substitution,
    removed: Integer,
}

/// The forms of a covering with the map x = `pair.abscissa`/`pair.equation`, each on the Hermite basis of its lattice.
///
/// `primes` must hold every prime outside S of the resultant of the pair, which must not be 0.
pub(super) fn forms(pair: &Form, primes: &[Integer], budget: &Budget) -> Result<Vec<Form>, Obstacle> {
    let mut nodes = vec![Node { pair: pair.clone(), basis: Substitution::identity(), removed: 1.into() }];
    for prime in primes {
        let mut leaves = Vec::new();
        for node in nodes {
            budget.check()?;
            node.descend(prime, true, &mut leaves);
            if leaves.len() > LATTICE_LIMIT {
                return Err(Obstacle::Open("a Selmer class has too many forms for Thue equations".into()));
            }
        }
        nodes = leaves;
    }
    let on_hermite_basis = |node: Node| {
        let Node { pair, .. } = Node { pair: pair.clone(), ..node.clone() }.on_sublattice(&hermite_basis(&node.basis));
        Form::new(pair.equation.divided(&node.removed), pair.abscissa.divided(&node.removed))
    };
    Ok(nodes.into_iter().map(on_hermite_basis).collect())
}

/// The one basis (a, 0), (b, d) of the span of the columns with a, d > 0 and 0 ≤ b < a.
fn hermite_basis(basis: &Substitution) -> Substitution {
    let [[a, b], [c, d]] = basis.0.clone();
    let rows = exact::hermite_form(&[vec![c, a], vec![d, b]]);
    Substitution([[rows[1][1].clone(), rows[0][1].clone()], [Integer::new(), rows[0][0].clone()]])
}

impl Node {
    fn on_sublattice(&self, basis: &Substitution) -> Self {
        let Form { equation, abscissa, .. } = &self.pair;
        let pair = Form::new(equation.substituted(basis), abscissa.substituted(basis));
        Self { pair, basis: self.basis.then(basis), removed: self.removed.clone() }
    }

    /// Adds the lattices at and below this one on which q can be a unit. Below the top, Y is a unit.
    fn descend(mut self, prime: &Integer, is_top: bool, leaves: &mut Vec<Self>) {
        let exponent = self.pair.equation.content().gcd(&self.pair.abscissa.content()).remove_factor(prime).1;
        let content = prime.clone().pow(exponent);
        self.pair = Form::new(self.pair.equation.divided(&content), self.pair.abscissa.divided(&content));
        self.removed *= content;
        let Form { equation, abscissa, .. } = &self.pair;
        let roots = [equation, abscissa].into_iter().find_map(|form| exact::roots_modulo(&form.ascending(), prime));
        let zeros = roots.into_iter().flatten().map(|root| Substitution([[prime.clone(), root], [0.into(), 1.into()]]));
        let at_infinity = is_top.then(|| Substitution([[0.into(), 1.into()], [prime.clone(), 0.into()]]));
        for basis in zeros.chain(at_infinity) {
            let zero = basis.apply(&[0.into(), 1.into()]);
            if [equation, abscissa].iter().all(|form| form.evaluate(&zero).is_divisible(prime)) {
                self.on_sublattice(&basis).descend(prime, false, leaves);
            }
        }
        if self.removed.clone().remove_factor(prime).1.is_multiple_of(2) && self.may_take_square_unit(prime) {
            leaves.push(self);
        }
    }

    /// The other primes have changed q only by squares, so its value must be a square at this one.
    fn may_take_square_unit(&self, prime: &Integer) -> bool {
        let form = &self.pair.equation;
        let Some(small) = prime.to_u32().filter(|&small| small < TRIAL_LIMIT) else {
            return !form.content().is_divisible(prime);
        };
        let modulus = if small == 2 { 8 } else { small };
        let mut pairs = (0..modulus).flat_map(|x| [[x, 1], [1, small * x]]).map(|pair| pair.map(Integer::from));
        pairs.any(|pair| {
            if small == 2 { form.evaluate(&pair).mod_u(8) == 1 } else { form.evaluate(&pair).legendre(prime) == 1 }
        })
    }
}
