//! What the shells leave in the proof.

use ellog_arb::Ball;
use serde::{Deserialize, Serialize};

use super::Place;
use crate::{
    algebra::lattice::Matrix,
    base::number::{Big, HeightBound},
    routes::logarithms::{
        bound::{David, HeightInequality, Theorem},
        model::Branch,
    },
};

/// The fields that are skipped are for people, and are not part of a certificate.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ShellsRecord {
    pub theorem: Theorem,
    /// No wanted point has a larger canonical height.
    pub initial_bound: HeightBound,
    pub shells: Vec<Shell>,
    /// All points up to this height were listed.
    pub core: HeightBound,
    #[serde(skip)]
    pub notes: ShellsNotes,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ShellsNotes {
    /// For S-integral points on a Weierstrass model.
    pub inequality: Option<HeightInequality>,
    /// The bound from each theorem that applies.
    pub bounds: Vec<(Theorem, HeightBound)>,
    pub david: Vec<David>,
    /// For a cubic or a quartic.
    pub branches: Vec<Branch>,
    /// The bounds N₀ and N₁ on the coefficients, of Pethő, Zimmer, Gebel and Herrmann, for comparison.
    pub paper_bounds: Option<(Ball, Option<Ball>)>,
    /// How many vectors the core held, up to sign.
    pub core_listed: u64,
    /// How many vectors of all the listed ones were computed exactly.
    pub tested: usize,
}

/// The wanted points with `lower` < ĥ ≤ `upper` lie in its cells, or in those of earlier shells.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Shell {
    pub upper: HeightBound,
    pub lower: HeightBound,
    pub cells: Vec<Cell>,
    /// How many vectors its cells held.
    #[serde(skip)]
    pub listed: u64,
}

/// The points that are close to the limit at one place: within 2^−`level` of a period at the real
/// place, and with p^`level` dividing d at a prime.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cell {
    pub place: Place,
    pub level: u32,
    /// A reduced basis of the cell's lattice.
    pub basis: Vec<Vec<Big>>,
}

impl Cell {
    pub(super) fn new(place: Place, level: u32, basis: &Matrix) -> Self {
        Self { place, level, basis: basis.iter().map(|row| row.iter().cloned().map(Big).collect()).collect() }
    }

    pub fn matrix(&self) -> Matrix {
        self.basis.iter().map(|row| row.iter().map(|entry| entry.0.clone()).collect()).collect()
    }
}
