//! The verifier's search for the solutions of a Thue–Mahler equation below a bound.
//!
//! It shares no code with the solver's. Its shells are those of max(|X|, |Y|), its steps are fixed, its regions are
//! ellipses, and all that discards a pair is in exact integers, or in balls at the roots of the form.

use std::collections::BTreeSet;

use ellog_arb::{Ball, ComplexBall, exact};
use rug::{Integer, ops::DivRounding};

use super::plain_factors::{Debts, Factors, bits_upper};
use crate::{
    algebra::{BinaryForm, Substitution, integers::power},
    base::{budget::Budget, error::Obstacle, parallel},
    routes::thue::{Pair, Remainder, outside},
};

/// The primitive vectors that are multiples of `point` modulo `modulus`, a power of a prime.
#[derive(Clone)]
struct Disc {
    point: Pair,
    modulus: Integer,
    /// For each factor, the bits of its power of the prime, if that is known to be constant here.
    constant_bits: Vec<Option<i64>>,
}

/// A prime that can divide the form.
struct Prime {
    value: u64,
    /// For each exponent from 1, the discs on which that power divides F. The last are empty, or smaller than any shell.
    discs: Vec<Vec<Disc>>,
    cap: Option<u32>,
    /// The most bits of it that two factors can share.
    common_bits: i64,
}

/// A lattice with a quadratic form au² + 2buv + cv² on its basis.
#[derive(Clone)]
struct Lattice {
    basis: [Pair; 2],
    gram: [Integer; 3],
}

/// The vectors at which the form of the lattice is at most `bound`. The solutions that count here have |F| ≥ `need`, and
/// factors as large as `debts` says.
struct Ellipse {
    lattice: Lattice,
    bound: Integer,
    need: Integer,
    debts: Debts,
}

/// The pairs with low ≤ max(|X|, |Y|) ≤ high, which are powers of 2.
struct Shell {
    /// For each prime, its powers up to the largest that can occur, and the product of the largest of the later primes.
    powers: Vec<(Vec<Integer>, Integer)>,
    step_bits: u32,
}

/// The half of the pairs with |X| ≤ |Y|, after an exchange of X and Y or not. There F = Yⁿ·f(X/Y).
struct Chart {
    is_exchanged: bool,
    leading: Ball,
    /// The roots of f, each with |f′| there.
    roots: Vec<(ComplexBall, Ball)>,
}

struct Search<'a> {
    remainder: &'a Remainder<'a>,
    primes: &'a [Prime],
    shell: &'a Shell,
    bound: &'a Integer,
    budget: &'a Budget,
    found: BTreeSet<Pair>,
}

/// Pairs at which the form is ± a product of the primes. Up to sign they include all those within the bound.
pub(super) fn search(remainder: &Remainder, budget: &Budget) -> Result<Vec<Pair>, Obstacle> {
    let (form, size_bits) = (remainder.form, remainder.bound.size_bits);
    let degree = form.degree() as u32;
    let (factors, mut primes) = (Factors::new(form), Vec::new());
    for &prime in remainder.primes {
        primes.push(Prime::new(remainder, &factors, prime, budget)?);
    }
    primes.retain(|prime| !prime.discs[0].is_empty());
    primes.sort_by_key(|prime| prime.discs.last().map(Vec::len));
    let sharing =
        primes.iter().filter(|prime| prime.discs.last().is_some_and(|discs| !discs.is_empty())).count() as u32;
    let precision = (degree + 1) * size_bits + 2 * form.length().significant_bits() + 128;
    let charts = [Chart::new(form, false, precision)?, Chart::new(form, true, precision)?];
    let roots = charts.iter().flat_map(|chart| &chart.roots).filter(|(root, _)| root.abs().to_f64() < 2.0);
    let slope_bits = roots.map(|(_, slope)| slope.magnitude_bits()).min().unwrap_or(0);
    let waste_bits = (primes.iter().map(Prime::waste_bits).sum::<i64>() - 8).max(0);
    let (mut found, mut low) = (Vec::new(), 0);
    loop {
        // These only steer. A step seldom loses all that it may, so each prime adds 2 bits of room.
        let gain_bits = i64::from((degree - 2) * low + 2 * sharing);
        let room_bits = (gain_bits + slope_bits - waste_bits - i64::from(degree) - 2).max(0) as u32;
        let high = size_bits.min(low + 1 + room_bits * 4 / (degree - 1) / (6 * sharing + 3));
        let slack_bits = room_bits.saturating_sub(high - low);
        let mut top = form.length() << (degree * high);
        let (mut powers, mut later) = (Vec::new(), Integer::from(1));
        for prime in primes.iter().rev() {
            let own = prime.powers(&top, low > remainder.bound.exception_bits);
            let with_own = later.clone() * &own[own.len() - 1];
            powers.insert(0, (own, std::mem::replace(&mut later, with_own)));
        }
        top = top.min(later);
        let shell = Shell { powers, step_bits: (slack_bits / sharing.max(1)).max(1) };
        let ellipses = ellipses(&charts, &factors, degree, [low, high], top, shell.step_bits, budget)?;
        let lists = parallel::map(&ellipses, if sharing == 0 { 1 } else { budget.threads }, |ellipse| {
            let (bound, found) = (&ellipse.bound, BTreeSet::new());
            let mut search = Search { remainder, primes: &primes, shell: &shell, bound, budget, found };
            search.descend(&ellipse.lattice, 0, &ellipse.need, &ellipse.debts)?;
            Ok(search.found)
        })?;
        found.extend(lists.into_iter().flatten());
        if high == size_bits {
            return Ok(found);
        }
        low = high;
    }
}

/// Ellipses that cover the pairs of a shell with |F| ≤ `top`.
fn ellipses(
    charts: &[Chart; 2],
    factors: &Factors,
    degree: u32,
    [low, high]: [u32; 2],
    top: Integer,
    step_bits: u32,
    budget: &Budget,
) -> Result<Vec<Ellipse>, Obstacle> {
    let (mut all, mut circle_need, mut value) = (Vec::new(), None, top);
    while value > 0 {
        budget.check()?;
        let need = Integer::from(&value >> step_bits);
        let strips = charts.iter().map(|chart| chart.strips(factors, degree, [low, high], &value, &need));
        match strips.collect::<Result<Option<Vec<_>>, _>>()? {
            None => circle_need = Some(need.clone()),
            Some(strips) => {
                let strips: Vec<Ellipse> = strips.into_iter().flatten().collect();
                // Such an ellipse is listed whatever it needs, so it covers all smaller values too.
                let is_done = strips.iter().all(|strip| strip.lattice.has_one_line(&strip.bound));
                all.extend(strips);
                if is_done {
                    break;
                }
            }
        }
        value = need;
    }
    let plane = Lattice { basis: [[1.into(), 0.into()], [0.into(), 1.into()]], gram: [1.into(), 0.into(), 1.into()] };
    let bound = Integer::from(2) << (2 * high);
    all.extend(circle_need.map(|need| Ellipse { lattice: plane, bound, debts: factors.in_square(high, &need), need }));
    Ok(all)
}

impl Chart {
    fn new(form: &BinaryForm, is_exchanged: bool, precision: u32) -> Result<Self, Obstacle> {
        let ascending = if is_exchanged { form.coefficients().to_vec() } else { form.ascending() };
        let values = ComplexBall::roots(&ascending, precision).ok_or_else(|| Obstacle::fault("a root is repeated"))?;
        let leading = Ball::from_integer(&ascending[values.len()], 64).abs();
        let mut roots = Vec::new();
        for (index, root) in values.iter().enumerate().filter(|(_, root)| !root.imaginary.surely_negative()) {
            let others = values[..index].iter().chain(&values[index + 1..]);
            let slope = others.fold(leading.clone(), |slope, other| slope * (root - other).abs().with_precision(64));
            roots.push((root.clone(), slope));
        }
        Ok(Self { is_exchanged, leading, roots })
    }

    /// Ellipses that cover the pairs of the chart in a shell with |F| ≤ `value`. `None` if one would be as wide as the shell.
    ///
    /// Let f have the degree d, and let θ be its root nearest to z = X/Y. Each other root is at least as far from z, and at least
    /// half as far as from θ. So |f(z)| ≤ ε gives |z − θ| ≤ (ε/|a|)^(1/d) and |z − θ| ≤ 2ᵈ⁻¹ε/|f′(θ)|. With ε = `value`/Yⁿ, both
    /// bounds on |X − θY| are largest at the least Y.
    fn strips(
        &self,
        factors: &Factors,
        degree: u32,
        [low, high]: [u32; 2],
        value: &Integer,
        need: &Integer,
    ) -> Result<Option<Vec<Ellipse>>, Obstacle> {
        let count = self.roots.iter().map(|(root, _)| if root.imaginary.surely_zero() { 1 } else { 2 }).sum::<u32>();
        let small = Ball::from_integer(value, 64).with_precision(64).shifted(-i64::from(degree * low));
        let (any_root, mut strips) = ((&small / &self.leading).root(count), Vec::new());
        for (root, slope) in &self.roots {
            let radius = any_root.min(&(small.shifted(i64::from(count) - 1) / slope)).upper();
            if radius.surely_less(&root.imaginary.abs()) || (&radius + 1).surely_less(&root.real.abs()) {
                continue;
            }
            let width_bits = (radius.clone().finite().ok_or(Obstacle::Precision)?.magnitude_bits() + i64::from(low))
                .max(-4 - i64::from(high));
            if width_bits >= i64::from(high) {
                return Ok(None);
            }
            // With u = 2ᵏX − RY, |u| ≤ 2ᵏ·width + high = 9·high, and so u² + (9Y)² ≤ 2·(9·high)².
            let bits = i64::from(high) - width_bits + 3;
            let scaled = root.real.shifted(bits);
            let slope = scaled.nearest_integer().ok_or(Obstacle::Precision)?;
            if !(scaled - &slope).abs().surely_at_most(&Ball::from_i64(1, 2)) {
                return Err(Obstacle::Precision);
            }
            let unit = Integer::from(1) << bits as u32;
            let gram = [unit.clone().square(), -(unit * &slope), slope.square() + 81];
            let mut basis = [[1.into(), 0.into()], [0.into(), 1.into()]];
            if self.is_exchanged {
                basis.swap(0, 1);
            }
            let (lattice, bound) = (Lattice { basis, gram }.reduced(), Integer::from(2 * 81) << (2 * high));
            let debts = factors.in_strip(&root.real.widened(&radius), self.is_exchanged, [low, high], need);
            strips.push(Ellipse { lattice, bound, need: need.clone(), debts: debts.ok_or(Obstacle::Precision)? });
        }
        Ok(Some(strips))
    }
}

impl Prime {
    /// A disc on which F lacks the wanted power gives way to those at the roots modulo p of what is left of F.
    fn new(remainder: &Remainder, factors: &Factors, value: u64, budget: &Budget) -> Result<Self, Obstacle> {
        let (prime, form) = (Integer::from(value), remainder.form);
        let on = |basis: Substitution| (form.substituted(&basis).content().remove_factor(&prime).1, basis);
        let below = |basis: &Substitution| {
            let image = form.substituted(basis);
            let roots = exact::roots_modulo(&image.divided(&image.content()).ascending(), &prime).unwrap_or_default();
            let inner = |root: Integer| basis.then(&Substitution([[prime.clone(), root], [0.into(), 1.into()]]));
            roots.into_iter().map(inner).map(on).collect::<Vec<_>>()
        };
        let point = |basis: &Substitution| basis.apply(&[0.into(), 1.into()]);
        let is_wanted = |basis: &Substitution| {
            let mut exclusions = remainder.exclusions.iter().filter(|exclusion| exclusion.prime == value);
            !exclusions.any(|exclusion| exclusion.form.evaluate(&point(basis)).is_divisible(&prime))
        };
        let mut open = below(&Substitution::identity());
        open.push(on(Substitution([[0.into(), 1.into()], [prime.clone(), 0.into()]])));
        open.retain(|(exponent, basis)| *exponent > 0 && is_wanted(basis));
        let mut discs = Vec::new();
        loop {
            budget.check()?;
            let disc = |(_, basis): &(u32, Substitution)| Disc {
                point: point(basis),
                modulus: basis.determinant().abs(),
                constant_bits: factors.constant_bits(basis, &prime),
            };
            let level: Vec<Disc> = open.iter().map(disc).collect();
            let is_last = level.iter().all(|disc| disc.modulus.significant_bits() > 2 * remainder.bound.size_bits + 8);
            discs.push(level);
            if is_last {
                let cap = remainder.bound.caps.iter().find(|(prime, _)| *prime == value).map(|(_, cap)| *cap);
                return Ok(Self { value, discs, cap, common_bits: factors.common_bits(&prime) });
            }
            let (lacking, enough): (Vec<_>, Vec<_>) =
                open.into_iter().partition(|(exponent, _)| *exponent as usize == discs.len());
            open = enough.into_iter().chain(lacking.iter().flat_map(|(_, basis)| below(basis))).collect();
        }
    }

    /// About the most bits by which a power of the prime exceeds the modulus of one of its discs.
    fn waste_bits(&self) -> i64 {
        let mut largest = 0;
        for (exponent, discs) in (1..).zip(&self.discs) {
            let bits = i64::from(power(&self.value.into(), exponent).significant_bits());
            largest =
                discs.iter().map(|disc| bits - i64::from(disc.modulus.significant_bits())).fold(largest, i64::max);
        }
        largest
    }

    /// The powers from 1 that can divide a value of at most `top`.
    fn powers(&self, top: &Integer, has_cap: bool) -> Vec<Integer> {
        let ends = self.discs.last().is_some_and(Vec::is_empty).then(|| self.discs.len() as u32 - 1);
        let last = ends.or(self.cap.filter(|_| has_cap)).unwrap_or(u32::MAX);
        (0..=last).map(|exponent| power(&self.value.into(), exponent)).take_while(|power| power <= top).collect()
    }
}

impl Disc {
    /// The two must be of the same prime.
    fn holds(&self, other: &Self) -> bool {
        let ([x, y], [u, v]) = (&self.point, &other.point);
        self.modulus <= other.modulus && (x.clone() * v - y * u).is_divisible(&self.modulus)
    }
}

impl Lattice {
    /// Gauss's reduction.
    fn reduced(self) -> Self {
        let Self { basis: [mut first, mut second], gram: [mut a, mut b, mut c] } = self;
        loop {
            let (multiple, rest) = b.clone().div_rem_round(a.clone());
            c -= (b + &rest) * &multiple;
            b = rest;
            second.iter_mut().zip(&first).for_each(|(entry, other)| *entry -= &multiple * other);
            if c >= a {
                return Self { basis: [first, second], gram: [a, b, c] };
            }
            (a, c, first, second) = (c, a, second, first);
        }
    }

    fn determinant(&self) -> Integer {
        let [a, b, c] = &self.gram;
        a.clone() * c - b.clone().square()
    }

    /// a·Q(u, v) = (au + bv)² + Dv², so Q ≤ `bound` needs v = 0 if D > a·`bound`.
    fn has_one_line(&self, bound: &Integer) -> bool {
        self.determinant() > self.gram[0].clone() * bound
    }

    /// The index must be prime to the modulus, so that one of the two vectors is outside the disc of depth 1.
    fn within(&self, disc: &Disc) -> Result<Self, Obstacle> {
        let Disc { point, modulus, .. } = disc;
        let value = |[x, y]: &Pair| (x.clone() * &point[1] - y.clone() * &point[0]) % modulus;
        for (outer, other) in [(0, 1), (1, 0)] {
            let Ok(inverse) = value(&self.basis[outer]).invert(modulus) else { continue };
            let multiple = -(inverse * value(&self.basis[other])) % modulus;
            let (first, second) = (&self.basis[outer], &self.basis[other]);
            let (a, b, c) = (&self.gram[2 * outer], &self.gram[1], &self.gram[2 * other]);
            let mixed = a.clone() * &multiple + b;
            let gram = [(mixed.clone() + b) * &multiple + c, mixed * modulus, modulus.clone().square() * a];
            let moved = [0, 1].map(|axis| first[axis].clone() * &multiple + &second[axis]);
            return Ok(Self { basis: [moved, first.clone().map(|entry| entry * modulus)], gram }.reduced());
        }
        Err(Obstacle::fault("a lattice lies in a disc of another prime"))
    }
}

impl Search<'_> {
    /// Covers the vectors of the lattice at which the primes from this number on make up at least `need` of |F|, and pay
    /// the debts of its factors.
    fn descend(&mut self, lattice: &Lattice, number: usize, need: &Integer, debts: &Debts) -> Result<(), Obstacle> {
        self.budget.check()?;
        if number == self.primes.len() || lattice.has_one_line(self.bound) {
            return self.list(lattice);
        }
        let (prime, (powers, later)) = (&self.primes[number], &self.shell.powers[number]);
        let least = need.clone().div_ceil(later);
        let step = 1 + (f64::from(self.shell.step_bits) / (prime.value as f64).log2()) as usize;
        let mut exponent = powers.partition_point(|power| *power < least);
        let rest = &self.primes[number + 1..];
        let common_bits = rest.iter().map(|prime| prime.common_bits).sum();
        // The discs whose lattices have been listed whole, whatever the exponents there.
        let mut listed: Vec<&Disc> = Vec::new();
        while exponent < powers.len() {
            let is_last = number + 1 == self.primes.len() || exponent >= prime.discs.len();
            let next = if is_last { powers.len() } else { powers.len().min(exponent + step) };
            let left = need.clone().div_ceil(&powers[next - 1]);
            let bits = bits_upper(&powers[next - 1]);
            let payable = |constant_bits| {
                Some(debts.after(bits, constant_bits)).filter(|debts| debts.may_be_paid(rest.len(), common_bits))
            };
            if exponent == 0 {
                if let Some(debts) = payable(&[]) {
                    self.descend(lattice, number + 1, &left, &debts)?;
                }
            } else {
                let discs = &prime.discs[exponent.min(prime.discs.len()) - 1];
                let is_among = |listed: &[&Disc], disc: &Disc| listed.iter().any(|other| other.holds(disc));
                for disc in discs {
                    let Some(debts) = payable(&disc.constant_bits).filter(|_| !is_among(&listed, disc)) else {
                        continue;
                    };
                    let inner = lattice.within(disc)?;
                    listed.extend(inner.has_one_line(self.bound).then_some(disc));
                    self.descend(&inner, number + 1, &left, &debts)?;
                }
                // These discs hold those of all larger exponents.
                if discs.iter().all(|disc| is_among(&listed, disc)) {
                    break;
                }
            }
            exponent = next;
        }
        Ok(())
    }

    fn list(&mut self, lattice: &Lattice) -> Result<(), Obstacle> {
        let ([first, second], [a, b, _]) = (&lattice.basis, &lattice.gram);
        if a <= self.bound {
            self.test(first.clone());
        }
        let (determinant, mut row) = (lattice.determinant(), Integer::from(1));
        loop {
            let room = a.clone() * self.bound - row.clone().square() * &determinant;
            if room < 0 {
                return Ok(());
            }
            let (centre, reach) = (-(b.clone() * &row), room.sqrt());
            let (mut column, last) = ((centre.clone() - &reach).div_ceil(a), (centre + reach).div_floor(a));
            while column <= last {
                self.budget.check()?;
                self.test([0, 1].map(|axis| first[axis].clone() * &column + second[axis].clone() * &row));
                column += 1;
            }
            row += 1;
        }
    }

    fn test(&mut self, pair: Pair) {
        let is_coprime = pair[0].clone().gcd(&pair[1]) == 1;
        if is_coprime && outside(self.remainder.primes, self.remainder.form.evaluate(&pair)) == 1 {
            self.found.insert(pair);
        }
    }
}
