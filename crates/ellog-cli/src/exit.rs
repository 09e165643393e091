//! The ways in which a command ends.

use std::{fmt::Display, io, path::Path};

use ellog::{Hypothesis, Options};
use serde::{Deserialize, Serialize};

use crate::console;

/// An exit status. Of several, the greatest is the one to report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Exit {
    #[default]
    Proved,
    Unproved,
    Refused,
    /// A fault of the program or the machine, or a certificate that is wrong.
    Fault,
    /// Whoever read standard output has left, as `head` does.
    OutputClosed,
}

impl Exit {
    pub fn code(self) -> u8 {
        match self {
            Self::Proved => 0,
            Self::Fault => 1,
            Self::Refused => 2,
            Self::Unproved => 3,
            // What a shell shows for a program that SIGPIPE has ended.
            Self::OutputClosed => 141,
        }
    }

    /// The status of a proof that rests on `assumes`.
    pub fn of_proof(assumes: &[Hypothesis], options: &Options) -> Self {
        if assumes.iter().all(|&hypothesis| options.allows(hypothesis)) { Self::Proved } else { Self::Unproved }
    }
}

/// What ends a command early.
#[derive(Debug)]
pub enum Failure {
    /// The user can mend it by changing the command or a file.
    Input(String),
    Fault(String),
    /// Whoever read standard output has left, as `head` does.
    OutputClosed,
}

impl Failure {
    pub fn reading(path: &Path, error: impl Display) -> Self {
        Self::Input(format!("cannot read {}: {error}", path.display()))
    }

    pub fn writing(path: &Path, error: io::Error) -> Self {
        use io::ErrorKind::{BrokenPipe, IsADirectory, NotADirectory, NotFound, PermissionDenied};
        let message = format!("cannot write {}: {error}", path.display());
        match error.kind() {
            BrokenPipe => Self::OutputClosed,
            NotFound | PermissionDenied | IsADirectory | NotADirectory => Self::Input(message),
            _ => Self::Fault(message),
        }
    }

    /// Tells the user.
    pub fn report(self) -> Exit {
        let (message, exit) = match self {
            Self::Input(message) => (message, Exit::Refused),
            Self::Fault(message) => (message, Exit::Fault),
            Self::OutputClosed => return Exit::OutputClosed,
        };
        console::error(message);
        exit
    }
}

impl From<ellog::Error> for Failure {
    fn from(error: ellog::Error) -> Self {
        Self::Input(error.to_string())
    }
}
