//! Witnesses for a small cubic form without a class group, by walking through reduced ideals (after Shanks).
//!
//! Dividing an ideal by a short element, again and again, stays among the finitely many reduced ideals of its class.
//! Coming back to one gives a unit, and meeting a principal one gives a generator. Only their logarithms are kept, and
//! the product is built from those. This takes a twentieth of PARI's time, and is trusted for as little.

use std::{array::from_fn, collections::HashMap};

use super::{
    cubic_ring::{Ideal, Ring, Sizes},
    witness::{EquationWitness, FieldWitness},
};
use crate::{algebra::BinaryForm, base::number::Big};

/// The directions of the walks. A longer step would lose too many digits of a double.
const STEPS: [Sizes; 2] = [[10.0, -5.0, -5.0], [0.0, 8.0, -8.0]];
/// After this many steps PARI would have been quicker.
const STEP_LIMIT: usize = 6000;
/// With one unit, a walk through the principal class meets an earlier one within this many steps, all but always.
const PROBES_IN_RANK_ONE: usize = 24;
/// Two positions are told apart by this much. Every regulator is larger, and every rounding error smaller.
const TOLERANCE: f64 = 0.01;

/// A reduced ideal, and the sizes of what the first ideal of the walk was divided by to reach it.
#[derive(Clone, Copy)]
struct Position {
    ideal: Ideal,
    sizes: Sizes,
}

struct Walker<'a> {
    ring: &'a Ring,
    /// The principal ideals that have been met, by their index.
    principal: HashMap<i128, Vec<Position>>,
    steps_left: usize,
}

const START: Position = Position { ideal: Ideal::RING, sizes: [0.0; 3] };

/// The witness of a reduced irreducible form, without its changes. `None` if it is no small cubic, or the walk is too long.
pub(super) fn witness(form: &BinaryForm) -> Option<FieldWitness> {
    let ring = Ring::new(form)?;
    let mut walker = Walker { ring: &ring, principal: HashMap::from([(1, vec![START])]), steps_left: STEP_LIMIT };
    let mut units = vec![walker.unit(&STEPS[0], |unit| unit[0].abs())?];
    if ring.is_totally_real {
        let first = units[0];
        units.push(walker.unit(&STEPS[1], |unit| (first[0] * unit[1] - first[1] * unit[0]).abs())?);
    }
    let (exponent, generator) = walker.generator()?;
    let equation = EquationWitness {
        form: form.coefficients().iter().cloned().map(Big).collect(),
        changes: Vec::new(),
        root: ring.written_root(),
        exponent: Big(exponent.into()),
        generator: product(&ring, exponent, &generator)?,
    };
    Some(FieldWitness {
        polynomial: ring.polynomial(),
        order: [[1, 0, 0], [0, 1, 0], [0, 0, 1]].iter().map(|element| ring.written(element, 1)).collect(),
        units: units.iter().map(|unit| product(&ring, 0, unit)).collect::<Option<_>>()?,
        primes: Vec::new(),
        equations: vec![equation],
    })
}

impl Walker<'_> {
    fn step(&mut self, from: &Position, direction: &Sizes) -> Option<Position> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let division = self.ring.divide(&from.ideal, direction)?;
        Some(Position { ideal: division.quotient, sizes: from_fn(|place| from.sizes[place] + division.sizes[place]) })
    }

    /// The sizes of a generator of the first ideal of a walk, if it has reached a principal ideal that is known.
    fn meeting(&self, position: &Position) -> Option<Sizes> {
        let known =
            self.principal.get(&position.ideal.index)?.iter().find(|known| known.ideal.is_same(&position.ideal))?;
        Some(from_fn(|place| position.sizes[place] - known.sizes[place]))
    }

    /// The sizes of a unit on which `measure` is not 0.
    fn unit(&mut self, direction: &Sizes, measure: impl Fn(&Sizes) -> f64) -> Option<Sizes> {
        let mut position = START;
        loop {
            position = self.step(&position, direction)?;
            match self.meeting(&position) {
                Some(unit) if measure(&unit) > TOLERANCE => return Some(unit),
                Some(_) => {}
                None => self.principal.entry(position.ideal.index).or_default().push(position),
            }
        }
    }

    /// An m for which (1, θ)ᵐ is principal, and the sizes of its generator.
    fn generator(&mut self) -> Option<(u32, Sizes)> {
        let known = STEP_LIMIT - self.steps_left;
        let probes = if self.ring.is_totally_real { known + 1 } else { PROBES_IN_RANK_ONE.min(known + 1) };
        let mut power = START;
        for exponent in 1.. {
            power.ideal = self.ring.product(&power.ideal, &self.ring.root_ideal());
            power = self.step(&power, &[0.0; 3])?;
            let mut probe = power;
            for _ in 0..probes {
                if let Some(generator) = self.meeting(&probe) {
                    return Some((exponent, generator));
                }
                probe = self.step(&probe, &STEPS[0])?;
            }
        }
        None
    }
}

/// The factors of 1/α, for the generator α of (1, θ)ᵐ with these sizes (Thiel's compact representation).
///
/// Each step squares the ideal, and divides it by an element that keeps the product near a root of α. In the last step
/// the ideal has a generator of exactly the wanted sizes, and that is its shortest element.
fn product(ring: &Ring, exponent: u32, target: &Sizes) -> Option<Vec<Vec<Big>>> {
    let largest = target.iter().fold(0.0, |largest, size| size.abs().max(largest));
    let levels = exponent.max(largest as u32 / 4).max(1).ilog2() + 1;
    let (mut ideal, mut reached, mut factors) = (Ideal::RING, [0.0; 3], Vec::new());
    for level in (0..levels).rev() {
        ideal = ring.product(&ideal, &ideal);
        if exponent >> level & 1 == 1 {
            ideal = ring.product(&ideal, &ring.root_ideal());
        }
        let division =
            ring.divide(&ideal, &from_fn(|place| target[place] / f64::from(1 << level) - 2.0 * reached[place]))?;
        (ideal, reached) = (division.quotient, from_fn(|place| 2.0 * reached[place] + division.sizes[place]));
        factors.push(ring.written(&division.adjugate, division.below));
    }
    (ideal.index == 1 && (0..3).all(|place| (reached[place] - target[place]).abs() < TOLERANCE)).then_some(factors)
}
