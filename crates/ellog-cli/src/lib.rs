//! The `ellog` command. This library exists for the binary and the Python package; programs that
//! solve equations use the crate `ellog`.
#![forbid(unsafe_code)]

mod advice;
mod arguments;
mod commands;
mod console;
mod conversion;
mod exit;
mod files;
mod generators;
mod input;
mod record;
mod report;
mod results;
mod signals;
mod sweep;
mod text;
mod worker;

use std::ffi::OsString;

use arguments::Command;
use exit::{Exit, Failure};
use worker::Launcher;

/// Runs a command line, without the program's name, and returns the exit status.
///
/// `program` is a command that calls this function again, which is how workers are started. The
/// process should end afterwards, since signal handlers and threads may be left behind.
pub fn run(program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    signals::survive_file_size_limit();
    let launcher = Launcher::new(program);
    let outcome = match &arguments[..] {
        [only] if only == "__worker" => worker::serve(),
        [only] if only == "__session" => commands::session::run(&launcher),
        _ => match arguments::parse(arguments) {
            Ok(command) => dispatch(command, &launcher),
            Err(usage) => {
                let _ = usage.print();
                Ok(if usage.use_stderr() { Exit::Refused } else { Exit::Proved })
            }
        },
    };
    outcome.unwrap_or_else(Failure::report).code()
}

fn dispatch(command: Command, launcher: &Launcher) -> Result<Exit, Failure> {
    match command {
        Command::Solve(arguments) => commands::solve::run(&arguments, launcher),
        Command::Curve(arguments) => commands::curve::run(&arguments, launcher),
        Command::Batch(arguments) => commands::batch::run(&arguments, launcher),
        Command::Family(arguments) => commands::family::run(&arguments, launcher),
        Command::Tabulate(arguments) => commands::tabulate::run(&arguments, launcher),
        Command::Merge(arguments) => commands::merge::run(&arguments),
        Command::Report(arguments) => commands::report::run(&arguments),
        Command::Verify(arguments) => commands::verify::run(&arguments, launcher),
        Command::Completions { shell } => commands::manual::completions(shell),
        Command::Man => commands::manual::page(),
    }
}
