//! Names for new unknowns.

use std::collections::BTreeSet;

/// The names that are in use.
#[derive(Clone, Default)]
pub(crate) struct Letters(BTreeSet<String>);

impl Letters {
    pub fn new(used: &[String]) -> Self {
        Self(used.iter().cloned().collect())
    }

    /// A letter that is not in use, one of `preferred` if that can be. It is in use from now on.
    pub fn fresh(&mut self, preferred: &str) -> String {
        let letters = preferred.chars().chain("uvwstzpqrUVWTZXYPQRABDGHJKMN".chars()).map(String::from);
        let mut names = letters.chain((1..).map(|number| format!("u_{number}")));
        let name = names.find(|name| !self.0.contains(name)).unwrap_or_default();
        self.0.insert(name.clone());
        name
    }
}
