//! Making the coefficients of a binary form small. It is trusted for nothing.

use rug::Integer;

use super::{BinaryForm, Substitution};

/// A round takes at least about one bit off a partial quotient, so this many for each bit of the size are ample.
const ROUNDS_PER_BIT: u64 = 4;

impl BinaryForm {
    /// The square of the norm that rotations keep, times n!.
    fn size(&self) -> Integer {
        let factorial = |n: usize| Integer::from(Integer::factorial(n as u32));
        let weighted = |(k, c): (usize, &Integer)| c.clone().square() * (factorial(k) * factorial(self.degree() - k));
        self.coefficients().iter().enumerate().map(weighted).sum()
    }

    /// A change that is invertible over ℤ and makes a form small.
    ///
    /// Equivalent forms nearly always end as the same one. The shears that centre the roots follow the continued
    /// fraction of a cluster of them, and small shears finish. There is no budget, so the rounds are limited.
    pub fn reduction(&self) -> Substitution {
        let (mut form, mut change) = (self.clone(), Substitution::identity());
        for _ in 0..ROUNDS_PER_BIT * u64::from(self.size().significant_bits()) {
            let best = form.shears().into_iter().map(|shear| (form.substituted(&shear), shear));
            let Some((mut image, mut shear)) = best.min_by_key(|(image, _)| image.size()) else { break };
            if image.size() >= form.size() {
                break;
            }
            // A shear that helps is doubled for as long as it does, or else a long way would go in steps of 1.
            while image.size() < form.size() {
                (form, change, shear) = (image, change.then(&shear), shear.then(&shear));
                image = form.substituted(&shear);
            }
        }
        let signs = [[1, 1], [1, -1], [-1, 1], [-1, -1]];
        let symmetries =
            signs.into_iter().flat_map(|[s, t]| [[[s, 0], [0, t]], [[0, s], [t, 0]]]).map(Substitution::new);
        // The smaller end comes first, which keeps the roots apart and the direct search for small Y short.
        let order = |symmetry: &Substitution| {
            let image = form.substituted(symmetry);
            (image.coefficients()[0].clone().abs(), std::cmp::Reverse(image))
        };
        change.then(&symmetries.min_by_key(order).unwrap_or_else(Substitution::identity))
    }

    fn shears(&self) -> Vec<Substitution> {
        let (coefficients, degree) = (self.coefficients(), self.degree());
        let steps = |leading: &Integer, next: &Integer| {
            let centre = (*leading != 0).then(|| (-next.clone()).div_rem_round(leading.clone() * degree as u32).0);
            centre.filter(|centre| *centre.as_abs() > 1).into_iter().chain([1.into(), (-1).into()])
        };
        let by_y = steps(&coefficients[0], &coefficients[1]).map(|k| [[1.into(), k], [0.into(), 1.into()]]);
        let by_x =
            steps(&coefficients[degree], &coefficients[degree - 1]).map(|k| [[1.into(), 0.into()], [k, 1.into()]]);
        by_y.chain(by_x).map(Substitution).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_disguised_form_becomes_small_again() {
        let mut random = fastrand::Rng::with_seed(33);
        for round in 0..200 {
            let form = BinaryForm::new((0..4 + round % 2).map(|_| random.i64(-50..=50)));
            let mut disguised = form.clone();
            for _ in 0..6 {
                disguised = disguised.substituted(&Substitution::new([[random.i64(-999..=999), 1], [1, 0]]));
            }
            let change = disguised.reduction();
            assert_eq!(change.determinant().abs(), 1);
            assert!(!form.is_irreducible() || disguised.substituted(&change).size() <= form.size() * 4, "{form:?}");
        }
    }

    #[test]
    fn a_long_way_is_gone_where_the_centre_of_the_roots_is_no_guide() {
        // Half of the roots are far away, so their mean is near none of them.
        let far = Integer::from(Integer::u_pow_u(10, 40));
        let near = BinaryForm::new([1, 1, 1]);
        for shift in [far.clone(), -far.clone() - 7, far.square() + 1] {
            let shear = Substitution([[1.into(), shift], [0.into(), 1.into()]]);
            let form = &near * &BinaryForm::new([1, 0, 2]).substituted(&shear);
            let disguised = form.substituted(&shear.then(&Substitution::new([[2, 1], [1, 1]])));
            assert!(disguised.substituted(&disguised.reduction()).size() <= form.size() * 4);
        }
    }
}
