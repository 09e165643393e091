//! What the caller may choose.

use std::{
    fmt,
    str::FromStr,
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use serde::{Deserialize, Serialize};

use crate::Error;

/// Told, in a few words, of each step that may take long.
pub type Progress = Arc<dyn Fn(&str) + Send + Sync>;

/// Options of a computation. Start from `Options::default()` and set fields.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The primes allowed in denominators, in any order.
    pub primes: Vec<u64>,
    /// Points (x, y), as integers or fractions, that generate E(ℚ) modulo torsion. Giving them
    /// allows [`Hypothesis::Generators`], which is used only if they cannot be proved to.
    pub generators: Option<Vec<[String; 2]>>,
    /// Hypotheses that the proof may use.
    pub assume: Vec<Hypothesis>,
    /// A cap on all the work. Without one, steps that might never end get a minute.
    pub timeout: Option<Duration>,
    /// How many threads to use. 0 means one for each core.
    pub threads: usize,
    /// Which proof to use where there are two.
    pub method: Method,
    /// Settle the rank even if the proof does not need it.
    pub rank: bool,
    /// Also compute the analytic order of Sha.
    pub sha: bool,
    /// List only the solutions in which all unknowns are positive.
    pub positive: bool,
    /// List only the solutions in which the two unknowns that are not exponents are coprime.
    /// It makes an equation a problem, which [`solve`](crate::solve) refuses.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub coprime: bool,
    /// The unknowns are rational. Only [`solve_any`](crate::solve_any) takes this.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub rationals: bool,
    /// How many solutions [`solve_any`](crate::solve_any) lists if there are infinitely many. The default is 10.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u32>,
    /// Set it from another thread to stop the work with a partial answer.
    #[serde(skip)]
    pub cancel: Option<Arc<AtomicBool>>,
    /// Where to report progress.
    #[serde(skip)]
    pub progress: Option<Progress>,
}

impl Options {
    /// Whether the caller has allowed a proof to rest on `hypothesis`.
    pub fn allows(&self, hypothesis: Hypothesis) -> bool {
        self.assume.contains(&hypothesis) || (hypothesis == Hypothesis::Generators && self.generators.is_some())
    }
}

/// The route to a proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The cheapest that applies.
    #[default]
    Auto,
    /// Elliptic logarithms, which need generators of the Mordell–Weil group.
    Logarithms,
    /// Binary forms and Thue equations, which need no generators. Only for Weierstrass models.
    Thue,
}

/// An unproved statement that an answer may rest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Hypothesis {
    /// The generalised Riemann hypothesis, for a class group.
    #[serde(rename = "GRH")]
    Grh,
    /// The conjecture of Birch and Swinnerton-Dyer.
    #[serde(rename = "BSD")]
    Bsd,
    /// That the given points generate E(ℚ) modulo torsion.
    #[serde(rename = "generators")]
    Generators,
}

impl Hypothesis {
    /// What follows "we assume".
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Grh => "GRH",
            Self::Bsd => "BSD",
            Self::Generators => "that the given points generate",
        }
    }
}

impl fmt::Display for Hypothesis {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Grh => "GRH",
            Self::Bsd => "BSD",
            Self::Generators => "generators",
        })
    }
}

impl FromStr for Hypothesis {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        [Self::Grh, Self::Bsd, Self::Generators]
            .into_iter()
            .find(|hypothesis| hypothesis.to_string().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| Error::new(format!("unknown hypothesis {name:?}; use GRH, BSD or generators")))
    }
}
