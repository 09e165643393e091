//! One module for each command.

pub mod batch;
pub mod curve;
pub mod family;
pub mod merge;
pub mod report;
pub mod session;
pub mod solve;
pub mod verify;

use crate::{
    console,
    exit::{Exit, Failure},
    record::Record,
    text,
    worker::Summary,
};

/// Shows an `error` record: as JSON if that was asked for, and always as a message.
fn refuse(record: &Record, json: bool) -> Result<Exit, Failure> {
    if json {
        console::print(&record.json())?;
    }
    Err(Failure::Input(text::refusal(record)))
}

/// Gives a script that asked for JSON an object for bad options too.
fn refuse_options(equation: &str, failure: Failure, json: bool) -> Result<Exit, Failure> {
    match failure {
        Failure::Input(reason) => refuse(&Record::refused(equation, &[], reason.into()), json),
        failure => Err(failure),
    }
}

fn show(summary: &Summary, json: bool) -> Result<Exit, Failure> {
    console::print(&if json { summary.json.to_string() } else { summary.text.clone() })?;
    Ok(summary.exit)
}
