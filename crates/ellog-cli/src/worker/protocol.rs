//! What a worker and its parent say to each other. Both are the same release, so it may change.

use std::time::Duration;

use ellog::Options;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{exit::Exit, record::Refusal};

/// How often a worker says that it is alive.
pub const HEARTBEAT: Duration = Duration::from_secs(1);
/// The exit status of a worker that panicked.
pub const PANICKED: i32 = 101;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Request {
    Solve {
        equation: String,
        options: Options,
        /// Whether anyone reads the steps. Each one wakes the parent, which slows a sweep.
        watched: bool,
        /// Whether a degenerate problem stays refused, as a member of a family does.
        keeps_degenerate: bool,
    },
    /// A quick search, in place of a proof that was lost for `reason`.
    Search {
        equation: String,
        options: Options,
        reason: String,
    },
    /// A view of the last answer, whose proof record only the worker has.
    View(View),
    Describe {
        equation: String,
        options: Options,
    },
    Verify {
        certificate: String,
        options: Options,
    },
}

impl Request {
    pub fn timeout(&self) -> Option<Duration> {
        match self {
            Self::Solve { options, .. }
            | Self::Search { options, .. }
            | Self::Describe { options, .. }
            | Self::Verify { options, .. } => options.timeout,
            Self::View(_) => None,
        }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum View {
    Explain,
    Latex,
    /// The same two, with the proof of every case.
    FullExplain,
    FullLatex,
    Plot,
    Certificate,
}

/// The worker writes the library's `Answer`, and the parent reads it as a `Record`.
#[derive(Serialize, Deserialize)]
pub enum Reply<Answer> {
    Alive,
    Step(String),
    Done(Outcome<Answer>),
}

#[derive(Serialize, Deserialize)]
pub enum Outcome<Answer> {
    Answer { answer: Box<Answer>, interrupted: bool },
    View(String),
    Summary(Summary),
    Refused(Refusal),
}

/// The result of `curve` or `verify`, ready to print.
#[derive(Serialize, Deserialize)]
pub struct Summary {
    pub json: Value,
    pub text: String,
    pub exit: Exit,
}
