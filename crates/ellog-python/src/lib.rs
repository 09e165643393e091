//! `ellog._native`: the command line as an extension module.
//!
//! Only processes that the package starts load it, never the user's own, where Sage may have
//! loaded another PARI and FLINT.

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    /// Runs a command line and returns its exit status. `program` starts another such process.
    #[pyfunction]
    fn run(python: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
        python.detach(|| ellog_cli::run(program, arguments))
    }
}
