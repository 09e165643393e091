//! The cubic forms of a Mordell curve.
//!
//! A solution of y² = x³ + k gives the form X³ − 3xXY² + 2yY³, of discriminant −108k, which takes the value 1 where
//! its Hessian takes the value x. So every x is a value of the Hessian of a listed form F at a solution of F = 1.

use rug::Integer;

use super::{Form, Forms, congruences};
use crate::{
    algebra::cubic_forms,
    base::{budget::Budget, error::Obstacle, primes::factor},
    elliptic::curve::MordellModel,
};

impl Forms {
    pub fn cubic(model: &MordellModel, threads: usize, budget: &Budget) -> Result<Self, Obstacle> {
        let bad_primes: Vec<Integer> =
            factor(model.k.unsigned_abs()).into_iter().map(|(prime, _)| prime.into()).collect();
        let mut listed = cubic_forms::reducible(model.k);
        listed.extend(cubic_forms::irreducible(model.k, threads, budget)?);
        let forms = listed
            .iter()
            .map(|&form| Form { equation: cubic_forms::binary_form(form), abscissa: cubic_forms::hessian(form) });
        let kept = forms.filter(|form| congruences::may_take_one(&form.equation, &bad_primes));
        let families: Vec<Vec<Form>> = kept.map(|form| vec![form]).collect();
        Ok(Self {
            obstructed: listed.len() - families.len(),
            families,
            scale: model.scale.into(),
            shift: model.shift.clone(),
            primes: Vec::new(),
            torsion: None,
        })
    }
}
