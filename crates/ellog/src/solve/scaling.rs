//! The rules by which some problems have infinitely many solutions, as answers and certificates state them.

use serde::{Deserialize, Serialize};

use crate::reduce::{self, Reduction};

/// A map from solutions to solutions, which may be applied any number of times.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Scaling {
    /// For people: `(a, x, y) -> (a + 6, 8x, 4y)`.
    pub rule: String,
    /// What each unknown is multiplied by.
    pub multiply: Vec<String>,
    /// What is then added to it.
    pub add: Vec<String>,
}

impl Scaling {
    pub(crate) fn all(reduction: &Reduction, variables: &[String]) -> Vec<Self> {
        reduction.scalings.iter().map(|scaling| Self::new(scaling, variables)).collect()
    }

    /// The rule of a homogeneous problem, where `factor` is the name of any positive integer.
    pub(crate) fn by_any_factor(variables: &[String], weights: &[u32], factor: &str) -> Self {
        let power = |&weight: &u32| if weight == 1 { factor.to_owned() } else { format!("{factor}^{weight}") };
        let multiply: Vec<String> = weights[..variables.len()].iter().map(power).collect();
        let images: Vec<String> =
            multiply.iter().zip(variables).map(|(power, name)| format!("{power}*{name}")).collect();
        let rule = format!("({}) -> ({}), for any integer {factor} > 0", variables.join(", "), images.join(", "));
        Self { rule, multiply, add: vec!["0".into(); variables.len()] }
    }

    fn new(scaling: &reduce::Scaling, variables: &[String]) -> Self {
        let count = variables.len();
        let (factors, shifts) = (&scaling.factors[..count], &scaling.shifts[..count]);
        let image = |index: usize| match (&variables[index], &factors[index], shifts[index]) {
            (name, factor, 0) if *factor == 1 => name.clone(),
            (name, factor, 0) => format!("{factor}{name}"),
            (name, _, shift) => format!("{name} + {shift}"),
        };
        Self {
            rule: format!("({}) -> ({})", variables.join(", "), (0..count).map(image).collect::<Vec<_>>().join(", ")),
            multiply: factors.iter().map(ToString::to_string).collect(),
            add: shifts.iter().map(ToString::to_string).collect(),
        }
    }
}
