//! The witnesses of Thue equations, as PARI finds them and as a certificate holds them.
//!
//! An element of ℚ[t]/g is written [denominator, c₀, c₁, …], and a product as the list of its factors.

use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

use ellog_pari::Value;
use rug::Integer;
use serde::{Deserialize, Serialize};

use super::{UnitEquation, walk};
use crate::{
    algebra::{BinaryForm, Substitution},
    base::{budget::Budget, error::Obstacle, number::Big},
};

/// The multiples of the first precision at which PARI tries again, where its logarithms were too rough.
const HIGHER_PRECISIONS: [u32; 2] = [3, 9];

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FieldWitness {
    /// g, from the constant term up.
    pub polynomial: Vec<Big>,
    /// A basis of an order.
    pub order: Vec<Vec<Big>>,
    /// Independent units, as many as the rank.
    pub units: Vec<Vec<Vec<Big>>>,
    /// All the prime ideals above S.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub primes: Vec<PrimeWitness>,
    pub equations: Vec<EquationWitness>,
}

/// A prime ideal 𝔭 = (p, π).
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PrimeWitness {
    pub prime: Big,
    /// π.
    pub element: Vec<Big>,
    /// The exponent of 𝔭 in p.
    pub ramification: u32,
    /// h ≥ 1, and a product γ with γ·𝔭ʰ = (1).
    pub exponent: Big,
    pub generator: Vec<Vec<Big>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct EquationWitness {
    /// A reduced form F, or a factor of one, from the coefficient of Xⁿ down.
    pub form: Vec<Big>,
    /// The substitutions that turn it into the forms that it stands for.
    pub changes: Vec<[[Big; 2]; 2]>,
    /// θ, with F(θ, 1) = 0.
    pub root: Vec<Big>,
    /// m ≥ 1, and a product γ with γ·(1, θ)ᵐ = (1).
    pub exponent: Big,
    pub generator: Vec<Vec<Big>>,
}

impl EquationWitness {
    pub fn form(&self, degree: usize) -> Result<BinaryForm, Obstacle> {
        let form = (self.form.len() == degree + 1).then(|| BinaryForm::new(self.form.iter().map(|c| &c.0)));
        form.ok_or_else(|| Obstacle::fault("a form does not have the degree of its field"))
    }

    /// Each change with its inverse.
    pub fn changes(&self) -> Result<Vec<(Substitution, Substitution)>, Obstacle> {
        let changes = self.changes.iter().map(|rows| Substitution(rows.clone().map(|row| row.map(|entry| entry.0))));
        let changes: Option<Vec<_>> = changes.map(|change| change.inverse().map(|inverse| (change, inverse))).collect();
        changes
            .filter(|changes| !changes.is_empty())
            .ok_or_else(|| Obstacle::fault("a change of a form is not unimodular"))
    }
}

/// Equations whose forms are equivalent over ℚ, and so have the same fields.
pub(crate) struct Family<'a> {
    pub equations: &'a [UnitEquation],
    /// If it is known: one form, and for each equation the substitution that makes it a multiple of that of the equation.
    pub origin: Option<(&'a BinaryForm, &'a [Substitution])>,
}

/// Irreducible forms with the same field. Their origin spares PARI the search for their roots.
pub(super) struct Group<'a> {
    pub forms: Vec<BinaryForm>,
    pub origin: Option<(&'a BinaryForm, Vec<Substitution>)>,
}

/// Witnesses for all those equations that need one.
pub(crate) fn witnesses(families: &[Family], primes: &[u64], budget: &Budget) -> Result<Vec<FieldWitness>, Obstacle> {
    let (mut groups, mut seen) = (Vec::<Group>::new(), BTreeSet::new());
    let mut changes: BTreeMap<BinaryForm, Vec<Substitution>> = BTreeMap::new();
    for family in families {
        let mut group = Group { forms: Vec::new(), origin: family.origin.map(|(form, _)| (form, Vec::new())) };
        for (index, equation) in family.equations.iter().enumerate() {
            budget.check()?;
            if seen.contains(&equation.form) || !equation.needs_witnesses(primes) {
                continue;
            }
            seen.insert(&equation.form);
            let reduction = equation.reduction();
            let reduced = equation.form.substituted(&reduction);
            if reduced.is_irreducible() {
                if !changes.contains_key(&reduced) {
                    group.forms.push(reduced.clone());
                    if let (Some((_, bases)), Some((_, moved))) = (family.origin, &mut group.origin) {
                        moved.push(bases[index].then(&reduction));
                    }
                }
                changes.entry(reduced).or_default().extend(reduction.inverse());
                continue;
            }
            for factor in reduced.factors() {
                if let Entry::Vacant(entry) = changes.entry(factor.clone()) {
                    entry.insert(vec![Substitution::identity()]);
                    groups.push(Group { forms: vec![factor], origin: None });
                }
            }
        }
        groups.extend(Some(group).filter(|group| !group.forms.is_empty()));
    }
    let in_field = |(number, group): (usize, &Group)| {
        let quick = match &group.forms[..] {
            [form] if form.degree() == 1 => Some(of_rationals(form, primes)),
            [form] if primes.is_empty() => walk::witness(form),
            _ => None,
        };
        if let Some(mut field) = quick {
            field.equations[0].changes = written_changes(&changes[&group.forms[0]]);
            return budget.check().map(|()| field);
        }
        budget.report(|| format!("finding the units of field {} of {}", number + 1, groups.len()));
        by_class_group(group, primes, &changes, budget)
    };
    groups.iter().enumerate().map(in_field).collect()
}

/// The witness of a primitive aX + bY with a > 0, without its changes. The ideal (1, −b/a) is (1/a).
pub(super) fn of_rationals(form: &BinaryForm, primes: &[u64]) -> FieldWitness {
    let fraction = |above: Integer, below: Integer| written(vec![below, above]);
    let [a, b] = [0, 1].map(|place| form.coefficients()[place].clone());
    let above = |&prime: &u64| PrimeWitness {
        prime: Big(prime.into()),
        element: fraction(prime.into(), 1.into()),
        ramification: 1,
        exponent: Big(1.into()),
        generator: vec![fraction(1.into(), prime.into())],
    };
    FieldWitness {
        polynomial: written(vec![0.into(), 1.into()]),
        order: vec![fraction(1.into(), 1.into())],
        units: Vec::new(),
        primes: primes.iter().map(above).collect(),
        equations: vec![EquationWitness {
            form: written(form.coefficients().to_vec()),
            changes: Vec::new(),
            root: fraction(-b, a.clone()),
            exponent: Big(1.into()),
            generator: vec![fraction(a, 1.into())],
        }],
    }
}

/// The witnesses of forms that share their field, from PARI.
pub(super) fn by_class_group(
    Group { forms, origin }: &Group,
    primes: &[u64],
    changes: &BTreeMap<BinaryForm, Vec<Substitution>>,
    budget: &Budget,
) -> Result<FieldWitness, Obstacle> {
    let matrix = |change: &Substitution| Value::list(change.0.iter().map(Value::list));
    let origin = match origin {
        Some((form, changes)) => Value::list([form.to_pari(), Value::list(changes.iter().map(matrix))]),
        None => Value::List(Vec::new()),
    };
    let at_precision = |factor: u32| {
        let arguments = [
            Value::list(forms.iter().map(BinaryForm::to_pari)),
            origin.clone(),
            Value::list(primes.iter().copied()),
            factor.into(),
        ];
        let logarithms = budget.pari_object(include_str!("gp/logarithms.gp"), &arguments)?;
        budget.pari_on(&logarithms, include_str!("gp/witnesses.gp"), &[])
    };
    let mut result = at_precision(1);
    for factor in HIGHER_PRECISIONS {
        if matches!(result, Err(Obstacle::Pari(_))) {
            result = at_precision(factor);
        }
    }
    let result = result?;
    let [polynomial, order, units, generators, above] = result.tuple()?;
    let prime_ideal = |entry: &Value| {
        let [prime, element, ramification, exponent, generator] = entry.tuple()?;
        Ok(PrimeWitness {
            prime: Big(prime.integer()?),
            element: written(element.integers()?),
            ramification: ramification.small()?,
            exponent: Big(exponent.integer()?),
            generator: elements(generator)?,
        })
    };
    let equation = |(form, generator): (&BinaryForm, &Value)| {
        let [root, exponent, generator] = generator.tuple()?;
        Ok(EquationWitness {
            form: written(form.coefficients().to_vec()),
            changes: written_changes(&changes[form]),
            root: written(root.integers()?),
            exponent: Big(exponent.integer()?),
            generator: elements(generator)?,
        })
    };
    Ok(FieldWitness {
        polynomial: written(polynomial.integers()?),
        order: elements(order)?,
        units: units.items()?.iter().map(elements).collect::<Result<_, _>>()?,
        primes: above.items()?.iter().map(prime_ideal).collect::<Result<_, Obstacle>>()?,
        equations: forms.iter().zip(generators.items()?).map(equation).collect::<Result<_, Obstacle>>()?,
    })
}

pub(super) fn written_changes(changes: &[Substitution]) -> Vec<[[Big; 2]; 2]> {
    changes.iter().map(|change| change.0.clone().map(|row| row.map(Big))).collect()
}

fn written(integers: Vec<Integer>) -> Vec<Big> {
    integers.into_iter().map(Big).collect()
}

fn elements(list: &Value) -> Result<Vec<Vec<Big>>, Obstacle> {
    list.items()?.iter().map(|element| Ok(written(element.integers()?))).collect()
}
