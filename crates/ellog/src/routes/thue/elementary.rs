//! Thue equations that need no units.

use rug::Integer;

use super::{Method, Solved, roots};
use crate::{
    algebra::BinaryForm,
    base::{budget::Budget, error::Obstacle},
};

/// The solutions of F = 1, for a form that is reducible or has no real zero.
///
/// Two distinct primitive factors A and B are both ±1 at a solution. So it is a zero of A^(2 deg B) − B^(2 deg A),
/// which is not the zero form.
pub(super) fn solve(form: &BinaryForm, budget: &Budget) -> Result<Solved, Obstacle> {
    if let [first, second, ..] = &form.factors()[..] {
        let difference = first.power(2 * second.degree()) + &second.power(2 * first.degree()).scaled(&(-1).into());
        return Ok(Solved {
            solutions: roots::with_value_one(form, difference.rational_zeros()),
            method: Method::Factors,
        });
    }
    let change = form.reduction();
    let reduced = roots::solutions_up_to(&form.substituted(&change), &Integer::new(), budget)?;
    Ok(Solved { solutions: reduced.iter().map(|pair| change.apply(pair)).collect(), method: Method::NoRealRoot })
}
