//! The cubic algebras that are unramified outside a set of primes.

use std::collections::BTreeSet;

use rug::Integer;

use super::Ramification;
use crate::{
    algebra::{BinaryForm, cubic_forms},
    base::{budget::Budget, error::Obstacle, parallel},
};

/// ℚ³, ℚ × K for a quadratic field K, or a cubic field, by the cubic form of its ring of integers.
#[derive(Clone, Debug)]
pub(crate) struct Algebra {
    pub discriminant: i64,
    pub form: BinaryForm,
    pub is_field: bool,
}

/// Each algebra whose discriminant is within `ramification`, once. Those that are no fields come first.
pub(super) fn list(ramification: &[Ramification], budget: &Budget) -> Result<Vec<Algebra>, Obstacle> {
    let discriminants = discriminants(ramification);
    let is_fundamental = |discriminant: i64| {
        let has_odd_square =
            |at: &Ramification| at.prime > 2 && i128::from(discriminant) % i128::from(at.prime).pow(2) == 0;
        let is_four_times_another = discriminant % 4 == 0 && (discriminant / 4).rem_euclid(4) < 2;
        !is_four_times_another && !ramification.iter().any(has_odd_square)
    };
    let mut algebras: Vec<Algebra> =
        discriminants.iter().copied().filter(|&d| is_fundamental(d)).map(product).collect();

    budget.report(|| format!("listing the cubic fields of {} discriminants", discriminants.len()));
    let orders = parallel::map(&discriminants, budget.threads, |&discriminant| orders(discriminant, budget))?.concat();
    // Of the orders of one field, the first has the least discriminant, and so is the ring of integers.
    let mut fields = BTreeSet::new();
    for order in orders {
        if fields.insert(canonical_polynomial(&order.form, budget)?) {
            algebras.push(order);
        }
    }
    Ok(algebras)
}

/// The products of allowed prime powers that are 0 or 1 modulo 4, as every discriminant is, in order of size.
fn discriminants(ramification: &[Ramification]) -> Vec<i64> {
    let mut products = vec![1i64, -1];
    for &Ramification { prime, exponent_upper } in ramification {
        let powers: Vec<i64> = (0..=exponent_upper).map(|exponent| (prime as i64).pow(exponent)).collect();
        products = products.iter().flat_map(|product| powers.iter().map(move |power| product * power)).collect();
    }
    products.retain(|product| product.rem_euclid(4) < 2);
    products.sort_by_key(|&product| (product.abs(), product));
    products
}

/// ℚ × ℚ(√D) for a fundamental discriminant D, with the form Y(X² + bXY + cY²). For D = 1 it is ℚ³.
fn product(discriminant: i64) -> Algebra {
    let middle = discriminant.rem_euclid(2);
    Algebra { discriminant, form: BinaryForm::new([0, 1, middle, (middle - discriminant) / 4]), is_field: false }
}

/// Every order of a cubic field with this discriminant, at least once.
///
/// Orders are classes of irreducible forms F of the same discriminant D (Delone and Faddeev). The middle coefficients
/// of sF are multiples of 3 if s is, and its discriminant is s⁴D. That is −108k for an integer k if s = 6, or if s = 3
/// and 4 divides D. So sF is among the forms that `cubic_forms` lists for k.
fn orders(discriminant: i64, budget: &Budget) -> Result<Vec<Algebra>, Obstacle> {
    let (scale, constant) = if discriminant % 4 == 0 { (3, -3 * discriminant / 4) } else { (6, -12 * discriminant) };
    let mut forms = Vec::new();
    for listed in cubic_forms::irreducible(constant, 1, budget)? {
        let form = cubic_forms::binary_form(listed);
        if form.content().is_divisible_u(scale) {
            forms.push(form.divided(&scale.into()));
        }
    }
    Ok(forms.into_iter().map(|form| Algebra { discriminant, form, is_field: true }).collect())
}

/// A polynomial that defines the field of the form, and is the same for isomorphic fields.
fn canonical_polynomial(form: &BinaryForm, budget: &Budget) -> Result<Vec<Integer>, Obstacle> {
    Ok(budget.pari("form -> Vec(polredabs(Pol(form)))", &[form.to_pari()])?.integers()?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliptic::table::Wanted;

    /// PARI lists the fields of a discriminant by class field theory.
    #[test]
    fn the_fields_are_those_of_class_field_theory() {
        let budget = Budget::default();
        let by_classes = "D -> #nflist(\"S3\", abs(D), (D < 0)) + if(D > 0, #nflist(\"C3\", D))";
        for primes in [vec![2, 3], vec![2, 3, 7], vec![2, 23], vec![2, 5, 11]] {
            let ramification = Wanted::GoodOutside(primes.clone()).ramification();
            let listed = list(&ramification, &budget).unwrap();
            // Higher powers too, so that a limit that is too low shows.
            let wider: Vec<Ramification> = primes
                .iter()
                .map(|&prime| Ramification { prime, exponent_upper: if prime < 5 { 6 } else { 3 } })
                .collect();
            for discriminant in discriminants(&wider) {
                let expected: usize = budget.pari(by_classes, &[discriminant.into()]).unwrap().small().unwrap();
                let count = listed.iter().filter(|algebra| algebra.is_field && algebra.discriminant == discriminant);
                assert_eq!(count.count(), expected, "{discriminant}");
            }
            assert_eq!(listed.iter().filter(|algebra| !algebra.is_field).count(), 2 << primes.len());
        }
    }
}
