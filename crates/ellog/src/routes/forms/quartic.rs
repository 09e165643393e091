//! The quartic forms of any Weierstrass model, from its 2-Selmer group.

use rug::Integer;

use super::{Form, Forms, congruences, lattices};
use crate::{
    algebra::integers::prime_from_pari,
    base::{budget::Budget, error::Obstacle},
    elliptic::{curve::Torsion, selmer::Covering},
};

impl Forms {
    /// `coverings` must cover the very model whose points are wanted, and hold one of each Selmer class but the trivial one.
    pub fn quartic(
        coverings: &[Covering],
        torsion: &Torsion,
        primes: &[u64],
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        let (mut families, mut obstructed) = (Vec::new(), 0);
        for covering in coverings {
            let pair = Form::new(covering.denominator.clone(), covering.numerator.clone());
            let mut bad_primes = resultant_primes(&pair, budget)?;
            bad_primes.retain(|bad| !primes.iter().any(|prime| bad == prime));
            let mut forms = lattices::forms(&pair, &bad_primes, budget)?;
            if primes.is_empty() {
                let is_obstructed = |form: &mut Form| !congruences::may_take_one(&form.equation, &bad_primes, &[]);
                obstructed += forms.extract_if(.., is_obstructed).count();
            }
            families.push(forms);
        }
        let torsion = Some(torsion.points.clone());
        Ok(Self { families, obstructed, scale: 1.into(), shift: 0.into(), primes: primes.to_vec(), torsion })
    }
}

/// The primes modulo which the two forms have a common zero.
fn resultant_primes(pair: &Form, budget: &Budget) -> Result<Vec<Integer>, Obstacle> {
    // A zero of the quartic, such as (1, 0), would make its class trivial.
    let resultant = pair.equation.resultant(&pair.abscissa).abs();
    if pair.equation.coefficients()[0] == 0 || resultant == 0 {
        return Err(Obstacle::fault("a 2-covering is degenerate"));
    }
    let primes = budget.pari("n -> factor(n)[, 1]~", &[(&resultant).into()])?;
    let primes: Vec<Integer> = primes.items()?.iter().map(prime_from_pari).collect::<Result<_, _>>()?;
    let rest = primes.iter().fold(resultant, |rest, prime| rest.remove_factor(prime).0);
    if rest == 1 { Ok(primes) } else { Err(Obstacle::fault("PARI's factorisation lacks a prime")) }
}
