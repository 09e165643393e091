//! Where a prime divides a form: a tree of discs on the projective line over ℚₚ.
//!
//! The disc of depth k around a point is the set of primitive vectors that are multiples of it modulo pᵏ. On it the form
//! is a polynomial in one p-adic integer, whose *content* is the exponent of p in all its coefficients. The exponent of
//! p in F is that content, except on the discs of depth k + 1 at the roots modulo p of what is left.

use ellog_arb::exact;
use rug::{Integer, ops::RemRounding};

use crate::algebra::{BinaryForm, Substitution, integers::power};

pub(super) struct Discs {
    pub prime: Integer,
    pub branches: Vec<Branch>,
}

/// A path down the tree. It ends, or it goes on for ever towards a root of the form in ℚₚ.
pub(super) struct Branch {
    /// The points are (1, z) and not (z, 1).
    is_infinite: bool,
    /// The z at the middle of the last disc.
    centre: Integer,
    /// The content at each depth from 0.
    contents: Vec<u32>,
    /// If the path goes on: the form on the last disc, without its content. It is linear modulo p, so the content rises
    /// by 1 at each further depth.
    towards_root: Option<BinaryForm>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub branch: usize,
    pub depth: u32,
}

impl Discs {
    /// The form must be primitive and have no repeated factor. Where p divides one of `excluded`, there is no disc.
    pub fn new(form: &BinaryForm, prime: &Integer, excluded: &[&BinaryForm]) -> Self {
        let is_allowed = |point: [Integer; 2]| !excluded.iter().any(|form| form.evaluate(&point).is_divisible(prime));
        let top = |is_infinite: bool| Branch { is_infinite, centre: 0.into(), contents: vec![0], towards_root: None };
        let mut pending = Vec::new();
        for root in roots_modulo(form, prime) {
            if is_allowed([root.clone(), 1.into()]) {
                pending.push(top(false).child(form, &root, prime));
            }
        }
        if form.coefficients()[0].is_divisible(prime) && is_allowed([1.into(), 0.into()]) {
            pending.push(top(true).child(&BinaryForm::new(form.ascending()), &Integer::new(), prime));
        }
        let mut branches = Vec::new();
        // This ends, since the roots are distinct.
        while let Some((branch, form)) = pending.pop() {
            let ascending = form.ascending();
            if !ascending[1].is_divisible(prime) && ascending[2..].iter().all(|entry| entry.is_divisible(prime)) {
                branches.push(Branch { towards_root: Some(form), ..branch });
                continue;
            }
            let roots = roots_modulo(&form, prime);
            pending.extend(roots.iter().map(|root| branch.child(&form, root, prime)));
            if roots.is_empty() {
                branches.push(branch);
            }
        }
        Self { prime: prime.clone(), branches }
    }

    /// The branches that lead to a root.
    pub fn roots(&self) -> impl Iterator<Item = &Branch> {
        self.branches.iter().filter(|branch| branch.towards_root.is_some())
    }

    /// The last disc of each of those.
    pub fn last_of_roots(&self) -> impl Iterator<Item = Disc> {
        let roots = self.branches.iter().enumerate().filter(|(_, branch)| branch.towards_root.is_some());
        roots.map(|(index, branch)| Disc { branch: index, depth: branch.depth() })
    }

    /// An exponent from which `dividing` has just one disc for each root, within the last of its branch.
    pub fn parted_exponent(&self) -> u32 {
        if self.are_simple() { 1 } else { self.settled_exponent() + 1 }
    }

    /// Whether each disc holds a root in ℚₚ and no other root at all. Then a pair is close to that one alone.
    pub fn are_simple(&self) -> bool {
        self.branches.iter().all(|branch| branch.towards_root.is_some() && branch.contents == [0, 1])
    }

    /// The largest exponent of p in F, but for the discs on the way to a root that are below its branch.
    pub fn settled_exponent(&self) -> u32 {
        self.branches.iter().map(|branch| branch.content(branch.depth())).max().unwrap_or(0)
    }

    /// The most by which the exponent of p in F exceeds that in the index of a disc. It is large if roots are close.
    pub fn largest_shift(&self) -> u32 {
        self.branches.iter().map(Branch::shift).max().unwrap_or(0)
    }

    /// Disjoint discs that make up the primitive vectors at which p to this positive power divides F.
    pub fn dividing(&self, exponent: u32) -> Vec<Disc> {
        let mut discs: Vec<Disc> = Vec::new();
        for (index, branch) in self.branches.iter().enumerate() {
            let depth = match branch.contents.iter().position(|&content| content >= exponent) {
                Some(depth) => depth as u32,
                None if branch.towards_root.is_some() => exponent - branch.shift(),
                None => continue,
            };
            let is_same = |disc: &Disc| {
                let other = &self.branches[disc.branch];
                depth <= branch.depth()
                    && (disc.depth, other.is_infinite) == (depth, branch.is_infinite)
                    && other.centre.is_congruent(&branch.centre, &power(&self.prime, depth))
            };
            if !discs.iter().any(is_same) {
                discs.push(Disc { branch: index, depth });
            }
        }
        discs
    }

    /// A basis of the lattice whose primitive vectors are the disc.
    pub fn lattice(&self, disc: Disc) -> Substitution {
        let (branch, index) = (&self.branches[disc.branch], power(&self.prime, disc.depth));
        let [x, y] = branch.point(disc.depth, &self.prime);
        match branch.is_infinite {
            true => Substitution([[0.into(), x], [index, y]]),
            false => Substitution([[index, x], [0.into(), y]]),
        }
    }
}

impl Branch {
    fn depth(&self) -> u32 {
        self.contents.len() as u32 - 1
    }

    /// The content at a depth that the path reaches.
    pub fn content(&self, depth: u32) -> u32 {
        self.contents.get(depth as usize).copied().unwrap_or_else(|| depth + self.shift())
    }

    /// The content less the depth, on the way to a root. It is the sum of the depths at which the other roots part from it.
    pub fn shift(&self) -> u32 {
        self.contents[self.depth() as usize] - self.depth()
    }

    /// The largest exponent of p in F on the way to the root, outside the disc whose depth is `level` plus the shift.
    pub fn exponent_outside(&self, level: u32) -> u32 {
        level + 2 * self.shift() - 1
    }

    /// The path to the disc at a root modulo p of the form on the last disc, and the form on that.
    fn child(&self, form: &BinaryForm, root: &Integer, prime: &Integer) -> (Self, BinaryForm) {
        let image = form.substituted(&Substitution([[prime.clone(), root.clone()], [0.into(), 1.into()]]));
        let exponent = image.content().remove_factor(prime).1;
        let centre = power(prime, self.depth()) * root + &self.centre;
        let contents = [&self.contents[..], &[self.content(self.depth()) + exponent]].concat();
        let branch = Self { is_infinite: self.is_infinite, centre, contents, towards_root: None };
        (branch, image.divided(&power(prime, exponent)))
    }

    /// A point that is in the discs of this path down to the given depth, by Newton's method.
    pub fn point(&self, depth: u32, prime: &Integer) -> [Integer; 2] {
        let mut z = self.centre.clone();
        if let Some(form) = self.towards_root.as_ref().filter(|_| depth > self.depth()) {
            let (digits, mut root, mut known) = (depth - self.depth(), Integer::new(), 0);
            // The form is linear modulo p, so the first step is right to one digit from any start.
            while known < digits {
                known = (2 * known).clamp(1, digits);
                let modulus = power(prime, known);
                let (mut value, mut slope) = (Integer::new(), Integer::new());
                for coefficient in form.coefficients() {
                    slope = (slope * &root + &value) % &modulus;
                    value = (value * &root + coefficient) % &modulus;
                }
                let inverse = slope.invert(&modulus).expect("the slope is a unit everywhere");
                root = (root - value * inverse).rem_euc(&modulus);
            }
            z += power(prime, self.depth()) * root;
        }
        if self.is_infinite { [1.into(), z] } else { [z, 1.into()] }
    }

    /// Whether a factor of the form has the root of this branch. The last disc holds no other root in ℚₚ.
    pub fn leads_to(&self, linear: &BinaryForm, prime: &Integer) -> bool {
        linear.evaluate(&self.point(self.depth(), prime)).is_divisible(&power(prime, self.depth()))
    }
}

fn roots_modulo(form: &BinaryForm, prime: &Integer) -> Vec<Integer> {
    exact::roots_modulo(&form.ascending(), prime).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::thue::tests::random_form;

    #[test]
    fn the_discs_hold_each_vector_at_which_a_power_divides_the_form_once() {
        let (mut random, mut deep) = (fastrand::Rng::with_seed(50), 0);
        for round in 0..120 {
            let prime = Integer::from([2, 3, 5][round % 3]);
            let stretch = Substitution::new([[[1, 4, 27][round / 3 % 3], 1], [0, 1]]);
            let form = random_form(&mut random, 3 + round % 4, 9).substituted(&stretch);
            let form = form.divided(&form.content());
            let discs = Discs::new(&form, &prime, &[]);
            for _ in 0..60 {
                let near = discs.branches.get(random.usize(0..3)).map(|branch| branch.point(random.u32(1..12), &prime));
                let pair = near.unwrap_or_else(|| [1, random.i64(-99..99)].map(Integer::from));
                let value = form.evaluate(&pair);
                for exponent in 1..14 {
                    let holds = |disc: &&Disc| {
                        let [x, y] = discs.branches[disc.branch].point(disc.depth, &prime);
                        (x * &pair[1] - y * &pair[0]).is_divisible(&power(&prime, disc.depth))
                    };
                    let divides = value.is_divisible(&power(&prime, exponent));
                    assert_eq!(discs.dividing(exponent).iter().filter(holds).count(), usize::from(divides), "{form:?}");
                    assert!(!divides || discs.roots().count() > 0 || exponent <= discs.settled_exponent());
                    deep += u32::from(divides && exponent > 8);
                }
            }
        }
        assert!(deep > 1000, "{deep}");
    }
}
