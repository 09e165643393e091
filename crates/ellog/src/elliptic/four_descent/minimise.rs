//! Removing the excess from the discriminant of a pair of quadrics.
//!
//! The discriminant is λ¹² times the minimal one. A *move* at p goes to a lattice between ℤ⁴ and pℤ⁴, which multiplies
//! λ by the index of the lattice and divides it by the index by which the pencil grows. The moves below are fewer than
//! those that Cremona, Fisher and Stoll prove to suffice. A model that stays too large is only slower to search.

use std::collections::{BTreeSet, VecDeque};

use ellog_arb::exact;
use rug::Integer;

use super::{
    FourCovering,
    matrix::{kernel_modulo, pencil_member},
};
use crate::{
    algebra::{
        self, Polynomial,
        lattice::{self, Matrix},
    },
    base::{budget::Budget, error::Obstacle},
    elliptic::curve::Curve,
};

/// How many models of the same λ are tried before giving up. Three have always been enough.
const MODEL_LIMIT: usize = 30;

/// `primes` must hold those of λ.
pub(super) fn minimised(
    mut covering: FourCovering,
    minimal: &Curve,
    primes: &[Integer],
    budget: &Budget,
) -> Result<FourCovering, Obstacle> {
    for prime in primes {
        while (covering.discriminant() / &minimal.discriminant).is_divisible(prime) {
            budget.check()?;
            let Some(lower) = lowered(&covering, prime) else { break };
            covering = lower.with_short_quadrics();
        }
    }
    Ok(covering)
}

/// A model with a smaller λ, by a breadth-first search through the moves that keep it.
fn lowered(covering: &FourCovering, prime: &Integer) -> Option<FourCovering> {
    let mut seen = BTreeSet::from([lattice::identity(4)]);
    let mut waiting = VecDeque::from([(covering.clone(), lattice::identity(4))]);
    for _ in 0..MODEL_LIMIT {
        let (model, so_far) = waiting.pop_front()?;
        for basis in moves(&model, prime) {
            let (moved, gained) = model.on_basis(&basis);
            let lost: Integer = (0..4).map(|index| &basis[index][index]).product();
            if gained > lost {
                return Some(moved);
            } else if gained == lost {
                let whole: Matrix = basis.iter().map(|row| lattice::combination(&so_far, row)).collect();
                waiting.extend(seen.insert(up_to_scale(&whole)).then_some((moved, whole)));
            }
        }
    }
    None
}

fn up_to_scale(basis: &Matrix) -> Matrix {
    let content = basis.iter().flatten().fold(Integer::new(), |common, entry| common.gcd(entry));
    exact::hermite_form(&Matrix::from_iter(
        basis.iter().map(|row| row.iter().map(|entry| entry.clone() / &content).collect()),
    ))
}

/// The Hermite bases of the lattices W + pℤ⁴ that are worth trying.
fn moves(covering: &FourCovering, prime: &Integer) -> Vec<Matrix> {
    static AT_TWO: std::sync::OnceLock<Vec<Matrix>> = std::sync::OnceLock::new();
    match *prime == 2 {
        true => AT_TWO.get_or_init(|| lattices(all_subspaces(), prime)).clone(),
        false => lattices(singular_subspaces(covering, prime), prime),
    }
}

fn lattices(subspaces: Vec<Matrix>, prime: &Integer) -> Vec<Matrix> {
    let multiples: Matrix =
        lattice::identity(4).into_iter().map(|row| row.into_iter().map(|entry| entry * prime).collect()).collect();
    let bases = subspaces.into_iter().map(|vectors| exact::hermite_form(&[vectors, multiples.clone()].concat()));
    let is_proper = |basis: &Matrix| *basis != multiples && *basis != lattice::identity(4);
    bases.filter(is_proper).collect::<BTreeSet<_>>().into_iter().collect()
}

/// Generators of every subspace modulo 2 of dimension up to 3.
fn all_subspaces() -> Vec<Matrix> {
    let vector = |bits: u32| (0..4).map(|place| Integer::from(bits >> place & 1)).collect();
    let triples = (1..16).flat_map(|a| (1..=a).flat_map(move |b| (1..=b).map(move |c| [a, b, c])));
    triples.map(|triple| triple.map(vector).to_vec()).collect()
}

/// The kernels of the most singular quadrics of the pencil modulo an odd prime, and the common one.
fn singular_subspaces(covering: &FourCovering, prime: &Integer) -> Vec<Matrix> {
    let [first, second] = &covering.quadrics;
    let kernel_at = |x: &Integer| kernel_modulo(&pencil_member(x, first, second), prime);
    let mut subspaces =
        vec![kernel_modulo(&[first.clone(), second.clone()].concat(), prime), kernel_modulo(first, prime)];
    let special = exact::roots_modulo(&covering.quartic().form().ascending(), prime).unwrap_or_else(|| {
        // Every quadric is singular. The kernels of the general ones sweep out a subspace.
        let kernels: Vec<Matrix> = (0..5).map(|x| kernel_at(&x.into())).chain([subspaces[1].clone()]).collect();
        let nullity = kernels.iter().map(Vec::len).min().unwrap_or(0);
        subspaces.push(kernels.into_iter().filter(|kernel| kernel.len() == nullity).flatten().collect());
        roots_of_a_minor(covering, 4 - nullity, prime)
    });
    subspaces.extend(special.iter().map(kernel_at));
    subspaces
}

/// The roots of a minor of xA + B of this order that is not 0 modulo the prime. The rank can fall only at those.
fn roots_of_a_minor(covering: &FourCovering, order: usize, prime: &Integer) -> Vec<Integer> {
    let [first, second] = &covering.quadrics;
    let entry = |i: usize, j: usize| Polynomial::variable(0).scaled(&first[i][j]) + Polynomial::constant(&second[i][j]);
    // A symmetric matrix has a principal minor of the order of its rank that is not 0.
    let subsets = (0..16u32).filter(|bits| bits.count_ones() as usize == order);
    let minors = subsets.map(|bits| {
        let chosen = || (0..4).filter(move |index| bits >> index & 1 == 1);
        algebra::determinant(&Vec::from_iter(chosen().map(|i| chosen().map(|j| entry(i, j)).collect())))
    });
    minors
        .into_iter()
        .find_map(|minor| exact::roots_modulo(&minor.to_univariate(0).numerators(), prime))
        .unwrap_or_default()
}
