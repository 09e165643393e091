//! The proof and the solutions, for people.

use crate::{Answer, Error};

impl Answer {
    /// The proof as text.
    pub fn explain(&self) -> String {
        String::new()
    }

    /// The proof as a LaTeX document.
    pub fn latex(&self) -> String {
        String::new()
    }

    /// The real curve and the solutions as SVG.
    pub fn plot(&self) -> Result<String, Error> {
        Err(Error::new("plots are not built yet"))
    }
}
