//! The `ellog` binary.

use std::{env, process::ExitCode};

fn main() -> ExitCode {
    let program = env::current_exe().map_or_else(|_| "ellog".into(), Into::into);
    ExitCode::from(ellog_cli::run(vec![program], env::args_os().skip(1).collect()))
}
