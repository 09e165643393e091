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
