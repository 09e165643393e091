//! The quartic forms of any Weierstrass model, from its 2-Selmer group.

use rug::Integer;

use super::{Form, Forms, congruences, lattices};
use crate::{
    base::{budget::Budget, error::Obstacle},
    elliptic::{
        curve::{Curve, Torsion},
        selmer::Covering,
    },
    routes::logarithms::bound,
};

impl Forms {
    /// `coverings` must cover this very model, and hold one of each Selmer class but the trivial one.
    pub fn quartic(
        curve: &Curve,
        coverings: &[Covering],
        torsion: &Torsion,
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        let (mut families, mut obstructed) = (Vec::new(), 0);
        for covering in coverings {
            let pair = Form { equation: covering.denominator.clone(), abscissa: covering.numerator.clone() };
            let primes = resultant_primes(&pair, budget)?;
            let mut forms = lattices::forms(&pair, &primes, budget)?;
            obstructed += forms.extract_if(.., |form| !congruences::may_take_one(&form.equation, &primes)).count();
            families.push(forms);
        }
        let (theorem, log_abscissa_upper) = bound::log_abscissa_upper(curve)?;
        let torsion = Some(torsion.points.clone());
        Ok(Self { families, obstructed, scale: 1.into(), shift: 0.into(), log_abscissa_upper, theorem, torsion })
    }
}

/// The primes modulo which the two forms have a common zero.
fn resultant_primes(pair: &Form, budget: &Budget) -> Result<Vec<Integer>, Obstacle> {
    // A zero of the quartic, such as (1, 0), would make its class trivial.
    let resultant = pair.equation.resultant(&pair.abscissa).abs();
    if pair.equation.coefficients()[0] == 0 || resultant == 0 {
        return Err(Obstacle::fault("a 2-covering is degenerate"));
    }
    let primes = budget.pari("n -> factor(n)[, 1]~", &[(&resultant).into()])?.integers()?;
    let rest = primes.iter().fold(resultant, |rest, prime| rest.remove_factor(prime).0);
    if rest == 1 { Ok(primes) } else { Err(Obstacle::fault("PARI's factorisation lacks a prime")) }
}
