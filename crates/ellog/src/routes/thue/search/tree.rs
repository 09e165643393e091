//! The primes: a choice of a disc for one prime after another, until the lattice has few points in the box.

use std::{ops::RangeInclusive, time::Duration};

use ellog_arb::Ball;
use rug::{
    Integer,
    ops::{DivRounding, RemRounding},
};

use super::{
    BIT, Search,
    basis::{Basis, Coordinate, WORD_BITS, kernel, reduced},
    ceiling,
    regions::Frame,
    shares::{Owner, Share, Supply, total_need},
    units_upper,
};
use crate::{
    algebra::BinaryForm,
    base::{budget::Budget, error::Obstacle},
    routes::thue::{
        Pair,
        bound::Bound,
        discs::{Disc, Discs},
    },
};

/// The budget is told of the work after so many lattices or pairs, which take about this long.
const BATCH: u32 = 1024;
const BATCH_TIME: Duration = Duration::from_micros(400);
/// Words are tried if the sides of the box have at most so many bits.
const WORD_SIDE_BITS: u32 = 52;

/// The discs of one prime, as deep as any box needs them.
pub(super) struct Prime {
    pub value: Integer,
    pub log_upper: i64,
    pub root_count: usize,
    /// From this exponent on there is one disc for each root. If the form is reducible, each has its owner.
    pub parted: i64,
    pub owners: Vec<Owner>,
    /// Its largest exponent at all pairs, and at those that the lattices allow.
    bounded: Option<u32>,
    capped: Option<u32>,
    /// For each exponent from 1, the discs on which that power divides F.
    discs: Vec<Vec<Disc>>,
    /// For each depth from 0, the first exponent whose discs are all so deep.
    exponent_at_depth: Vec<i64>,
    /// A point of each branch.
    points: Vec<Pair>,
    /// The powers that fit a word, from 1.
    powers: Vec<u64>,
}

/// The linear form that is 0 at the point of a branch, in the coordinates of the box.
struct LinearForm {
    coefficients: [Integer; 2],
    /// Modulo the largest of the powers.
    words: [i64; 2],
}

struct Tree<'a, T> {
    search: &'a Search<'a>,
    frame: &'a Frame,
    budget: &'a Budget,
    caps: &'a [i64],
    /// For each prime, what those after it can add to log|F|, and how many of them have roots.
    later: Vec<(i64, i64)>,
    /// For each prime, what those after it can give to the factors.
    supplies: Vec<Supply>,
    /// Before each prime and after the last, the shares of the factors on the present path.
    shares: Vec<Vec<Share>>,
    forms: Vec<Vec<LinearForm>>,
    /// The basis of the frame, if it fits words.
    frame_words: Option<Basis<i64>>,
    sides: [T; 2],
    rough_sides: [(f64, i32); 2],
    work: u32,
}

enum Stop {
    /// A coordinate has left its word.
    Overflow,
    Obstacle(Obstacle),
}

impl Prime {
    pub fn new(prime: u64, discs: &Discs, factors: &[BinaryForm], bound: &Bound) -> Result<Self, Obstacle> {
        if prime >= 1 << WORD_BITS {
            return Err(Obstacle::Open(format!("a Thue–Mahler equation takes only primes below 2^{WORD_BITS}")));
        }
        let (value, root_count) = (Integer::from(prime), discs.roots().count());
        let log_upper = units_upper(&Ball::from_integer(&value, 64).ln())?;
        let capped = bound.caps.iter().find(|(capped, _)| *capped == prime).map(|(_, cap)| *cap);
        let deepest = ceiling((2 * i64::from(bound.size_bits) + 8) * BIT, log_upper) as u32;
        let (mut table, mut exponent_at_depth) = (Vec::new(), vec![0]);
        while exponent_at_depth.len() as u32 <= deepest {
            let exponent = table.len() as u32 + 1;
            let dividing = discs.dividing(exponent);
            let depth = dividing.iter().map(|disc| disc.depth).min().unwrap_or(deepest);
            exponent_at_depth.resize(depth as usize + 1, exponent.into());
            table.push(dividing);
        }
        let depth = table.iter().flatten().map(|disc| disc.depth).max().unwrap_or(0);
        let points = discs.branches.iter().map(|branch| branch.point(depth, &value)).collect();
        let next_power = |power: &u64| power.checked_mul(prime).filter(|next| *next < 1 << WORD_BITS);
        let powers = std::iter::successors(Some(1), next_power).collect();
        let bounded = (root_count == 0).then(|| discs.settled_exponent());
        let (parted, owners) = (discs.parted_exponent().into(), Owner::all(discs, factors));
        Ok(Self {
            value,
            log_upper,
            root_count,
            parted,
            owners,
            bounded,
            capped,
            discs: table,
            exponent_at_depth,
            points,
            powers,
        })
    }

    /// The largest exponent in a shell where log|F| ≤ `value_upper`.
    pub fn cap(&self, has_caps: bool, value_upper: i64) -> i64 {
        let known = if has_caps { self.bounded.or(self.capped) } else { self.bounded };
        (value_upper / self.log_lower()).min(known.map_or(i64::MAX, i64::from))
    }

    /// `log_upper` is less than 2 above the truth.
    fn log_lower(&self) -> i64 {
        self.log_upper - 2
    }

    pub fn word(&self) -> u64 {
        self.powers[1]
    }

    fn word_depth(&self) -> u32 {
        self.powers.len() as u32 - 1
    }
}

/// Tests all the pairs of the frame at which F is a product of the primes within their caps, with log|F| ≥ `value_lower`.
pub(super) fn run(search: &Search, frame: &Frame, caps: &[i64], budget: &Budget) -> Result<(), Obstacle> {
    budget.check()?;
    let fits_words = frame.sides.iter().all(|side| side.significant_bits() <= WORD_SIDE_BITS);
    let mut outcome = if fits_words { Tree::<i64>::run(search, frame, caps, budget) } else { Err(Stop::Overflow) };
    if matches!(outcome, Err(Stop::Overflow)) {
        outcome = Tree::<Integer>::run(search, frame, caps, budget);
    }
    outcome.map_err(|stop| match stop {
        Stop::Obstacle(obstacle) => obstacle,
        Stop::Overflow => Obstacle::fault("a large integer has overflowed"),
    })
}

impl<'a, T: Coordinate> Tree<'a, T> {
    fn run(search: &'a Search<'a>, frame: &'a Frame, caps: &'a [i64], budget: &'a Budget) -> Result<(), Stop> {
        let coordinate = |value: &Integer| T::from_integer(value).ok_or(Stop::Overflow);
        let (mut later, mut supplies, mut forms) = (Vec::new(), Vec::new(), Vec::new());
        for (index, prime) in search.primes.iter().enumerate() {
            let rest = search.primes.iter().zip(caps).skip(index + 1);
            let with_roots = rest.clone().filter(|(prime, _)| prime.root_count > 0).count();
            later.push((rest.map(|(prime, cap)| prime.log_upper * cap).sum(), with_roots as i64));
            supplies.push(Supply::new(&search.primes[index + 1..], &caps[index + 1..], frame.shares.len()));
            forms.push(prime.points.iter().map(|point| LinearForm::new(point, frame, prime)).collect());
        }
        let rough_sides =
            frame.sides.each_ref().map(|side| side.approximation()).map(|(side, bits)| (side.max(0.5), bits));
        let log_area: f64 = rough_sides.iter().map(|&(side, bits)| side.log2() + f64::from(bits)).sum();
        let sides = [coordinate(&frame.sides[0])?, coordinate(&frame.sides[1])?];
        let shares = vec![frame.shares.clone(); caps.len() + 1];
        let column = |axis: usize| Some([frame.basis.0[0][axis].to_word()?, frame.basis.0[1][axis].to_word()?]);
        let frame_words = column(0).zip(column(1)).map(|columns| Basis(columns.into()));
        let mut tree = Self {
            search,
            frame,
            budget,
            caps,
            later,
            supplies,
            shares,
            forms,
            frame_words,
            sides,
            rough_sides,
            work: 0,
        };
        let (one, zero) = (coordinate(&1.into())?, coordinate(&0.into())?);
        let whole = Basis([[one.clone(), zero.clone()], [zero, one]]);
        let whole = whole.after(reduced([[1, 0], [0, 1]], &whole.shape(&rough_sides))).ok_or(Stop::Overflow)?;
        let missing = if whole.is_on_one_line(&tree.sides) { 0 } else { (log_area * BIT as f64) as i64 + frame.margin };
        tree.descend(&whole, 0, frame.value_lower.max(total_need(&frame.shares)), missing)
    }

    /// Covers the pairs of the lattice at which the primes from this number on make up at least `need` of log|F|.
    ///
    /// The exponent of the prime is cut into ranges. The pairs of a range lie in the discs of its first exponent, and leave the
    /// later primes all but its last. `missing` only steers: it is what the index lacks for the lattice to be listed.
    ///
    /// For a reducible form the pairs also keep to the shares. Then each root has ranges of its own, once the discs have parted.
    fn descend(&mut self, basis: &Basis<T>, number: usize, need: i64, missing: i64) -> Result<(), Stop> {
        self.count()?;
        let Some(prime) = self.search.primes.get(number).filter(|_| missing > 0) else { return self.list(basis) };
        let (cap, (later_value, later_roots), log) = (self.caps[number], self.later[number], prime.log_upper);
        let least = ceiling(need - later_value, log).max(0);
        if least > cap {
            return Ok(());
        }
        let pinning = prime.exponent_at_depth.get(ceiling(missing, log) as usize);
        let mut last = pinning.copied().unwrap_or(prime.discs.len() as i64).min(cap);
        if number + 1 == self.search.primes.len() {
            last = last.min(least);
        }
        let step = 1 + (need - missing - self.frame.waste).max(0) / (later_roots.max(1) * log);
        let (shape, mut first) = (basis.shape(&self.rough_sides), least.min(last));
        while first < prime.parted || prime.owners.is_empty() {
            let next = if first == last { cap + 1 } else { last.min(first + step) };
            // Any factor may get all of the exponent, or none.
            let (shares, later_shares) = self.shares_at(number);
            for (later, share) in later_shares.iter_mut().zip(shares) {
                *later = Share { need: share.need - (next - 1) * log, room: share.room };
            }
            let left = (need - (next - 1) * log).max(total_need(later_shares));
            if self.supplies[number].meets(&self.shares[number + 1]) {
                if first == 0 {
                    self.descend(basis, number + 1, left, missing)?;
                } else {
                    for &disc in &prime.discs[first as usize - 1] {
                        self.descend_in(basis, &shape, number, disc, left, missing)?;
                    }
                }
            }
            if first == last {
                return Ok(());
            }
            first = next;
        }
        for (root, owner) in prime.owners.iter().enumerate() {
            let Some(exponents) = self.exponents_at_root(number, owner) else { continue };
            let (own, others) = (self.shares[number][owner.factor], owner.exponents.iter().sum::<i64>());
            let (cap, mut first) = (cap.min(*exponents.end()), first.max(*exponents.start()));
            while first <= cap {
                let disc = prime.discs[first.min(prime.discs.len() as i64) as usize - 1][root];
                let mut left_at = |end: i64| {
                    let shares = &mut self.shares[number + 1];
                    shares[owner.factor] = Share {
                        need: own.need - (end - others) * log,
                        room: own.room - (first - others) * prime.log_lower(),
                    };
                    (need - end * log).max(total_need(shares))
                };
                // Once the owner has its share, the other factors keep their needs however long the range is.
                let short_end = cap.min(first + step - 1).min(last - 1);
                let is_last = first >= last || left_at(cap) >= need - (first + step - 1) * log;
                let end = if is_last { cap } else { short_end };
                let left = left_at(end);
                self.descend_in(basis, &shape, number, disc, left, missing)?;
                first = end + 1;
            }
        }
        Ok(())
    }

    /// The same for the later primes, within a disc of this one.
    fn descend_in(
        &mut self,
        basis: &Basis<T>,
        shape: &[[f64; 2]; 2],
        number: usize,
        disc: Disc,
        need: i64,
        missing: i64,
    ) -> Result<(), Stop> {
        let inner = self.intersection(basis, shape, number, disc).ok_or(Stop::Overflow)?;
        self.descend(&inner, number + 1, need, missing - i64::from(disc.depth) * self.search.primes[number].log_upper)
    }

    /// The shares before the prime with this number, and after it.
    fn shares_at(&mut self, number: usize) -> (&[Share], &mut [Share]) {
        let (earlier, later) = self.shares.split_at_mut(number + 1);
        (&earlier[number], &mut later[0])
    }

    /// The exponents in F that the shares allow in the discs of a root. It sets the later shares of all factors but the owner.
    ///
    /// The owner has what the fixed exponents of the others leave. That is within its room, and makes up as much of its need as
    /// the later primes cannot.
    fn exponents_at_root(&mut self, number: usize, owner: &Owner) -> Option<RangeInclusive<i64>> {
        let prime = &self.search.primes[number];
        let (shares, later_shares) = self.shares_at(number);
        for ((later, share), exponent) in later_shares.iter_mut().zip(shares).zip(&owner.exponents) {
            *later = Share {
                need: share.need - exponent * prime.log_upper,
                room: share.room - exponent * prime.log_lower(),
            };
        }
        let (own, others) = (shares[owner.factor], owner.exponents.iter().sum::<i64>());
        let later = self.supplies[number].left_for(owner.factor, &self.shares[number + 1])?;
        Some(others + ceiling(own.need - later, prime.log_upper)..=others + own.room.div_euclid(prime.log_lower()))
    }

    /// The vectors of the lattice at which the form of the disc is 0 modulo p to its depth. The index of the lattice is prime
    /// to p, so the form is primitive on it. A deep disc is reached in steps of one word.
    fn intersection(&self, basis: &Basis<T>, shape: &[[f64; 2]; 2], number: usize, disc: Disc) -> Option<Basis<T>> {
        let (prime, form) = (&self.search.primes[number], &self.forms[number][disc.branch]);
        if let Some(&modulus) = prime.powers.get(disc.depth as usize) {
            let residue = |[x, y]: &[T; 2]| {
                let value = form.words[0].product(&x.shortened(modulus)) + form.words[1].product(&y.shortened(modulus));
                value.rem_euclid(modulus.into()) as u64
            };
            return basis.after(kernel(basis.0.each_ref().map(residue), prime.word(), modulus, shape));
        }
        let value = |[x, y]: &[T; 2]| x.to_integer() * &form.coefficients[0] + y.to_integer() * &form.coefficients[1];
        let (mut values, mut basis, mut depth_left) = (basis.0.each_ref().map(value), basis.clone(), disc.depth);
        while depth_left > 0 {
            let depth = depth_left.min(prime.word_depth());
            let modulus = prime.powers[depth as usize];
            let residues = values.each_ref().map(|value| value.shortened(modulus).rem_euclid(modulus as i64) as u64);
            let step = kernel(residues, prime.word(), modulus, &basis.shape(&self.rough_sides));
            (basis, depth_left) = (basis.after(step)?, depth_left - depth);
            if depth_left > 0 {
                let value = |row| Some(Integer::combination(row, &values[0], &values[1])? / modulus);
                values = [value(step[0])?, value(step[1])?];
            }
        }
        Some(basis)
    }

    /// Tests the vectors of the box that are primitive in the lattice, up to sign.
    fn list(&mut self, basis: &Basis<T>) -> Result<(), Stop> {
        let [x, y] = &basis.0[0];
        if !x.exceeds(&self.sides[0]) && !y.exceeds(&self.sides[1]) && self.may_solve(x, y) != Some(false) {
            self.search.test(self.frame.basis.apply(&[x.to_integer(), y.to_integer()]));
        }
        if basis.is_on_one_line(&self.sides) {
            return Ok(());
        }
        let [first, second] = basis.0.each_ref().map(|vector| vector.each_ref().map(T::to_integer));
        let (sides, index) = (&self.frame.sides, first[0].product(&second[1]) - first[1].product(&second[0]));
        let rows = (sides[0].product(&first[1]).abs() + sides[1].product(&first[0]).abs()) / index.abs();
        let mut row = Integer::from(1);
        while row <= rows {
            self.count()?;
            let start = second.each_ref().map(|entry| entry.product(&row));
            if let Some((mut multiple, end)) = multiples_in_box(&start, &first, sides) {
                while multiple <= end {
                    self.count()?;
                    if row == 1 || Integer::from(multiple.gcd_ref(&row)) == 1 {
                        let vector = [0, 1].map(|axis| first[axis].product(&multiple) + &start[axis]);
                        self.search.test(self.frame.basis.apply(&vector));
                    }
                    multiple += 1;
                }
            }
            row += 1;
        }
        Ok(())
    }

    fn may_solve(&self, x: &T, y: &T) -> Option<bool> {
        let (Basis([first, second]), multipliers) = (self.frame_words.as_ref()?, [x.to_word()?, y.to_word()?]);
        let coordinate = |axis: usize| i64::combination(multipliers, &first[axis], &second[axis]);
        self.search.may_solve([coordinate(0)?, coordinate(1)?])
    }

    fn count(&mut self) -> Result<(), Stop> {
        self.work += 1;
        if self.work == BATCH {
            self.work = 0;
            self.budget.spend(BATCH_TIME).map_err(Stop::Obstacle)?;
        }
        Ok(())
    }
}

impl LinearForm {
    fn new([x, y]: &Pair, frame: &Frame, prime: &Prime) -> Self {
        let [of_x, of_y] = &frame.basis.0;
        let coefficients = [0, 1].map(|axis| of_x[axis].product(y) - of_y[axis].product(x));
        let modulus = prime.powers[prime.word_depth() as usize];
        let words = coefficients.each_ref().map(|coefficient| coefficient.clone().rem_euc(modulus).to_i64_wrapping());
        Self { coefficients, words }
    }
}

/// The first and the last k for which `start` + k·`step` is in the box. The step must not be 0.
fn multiples_in_box(start: &Pair, step: &Pair, sides: &Pair) -> Option<(Integer, Integer)> {
    let mut range: Option<(Integer, Integer)> = None;
    for ((start, step), side) in start.iter().zip(step).zip(sides) {
        if *step == 0 {
            if start.exceeds(side) {
                return None;
            }
            continue;
        }
        let (centre, size) = (if *step > 0 { -start.clone() } else { start.clone() }, step.as_abs());
        let (low, high) = (Integer::from(&centre - side).div_ceil(&*size), (centre + side).div_floor(&*size));
        range = Some(match range {
            Some((earlier_low, earlier_high)) => (low.max(earlier_low), high.min(earlier_high)),
            None => (low, high),
        });
    }
    range
}
