//! One module for each command.

pub mod batch;
pub mod curve;
pub mod family;
pub mod manual;
pub mod merge;
pub mod report;
pub mod session;
pub mod solve;
pub mod tabulate;
pub mod verify;

use std::io;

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
    let status = ["verdict", "status"].iter().find_map(|field| summary.json[field].as_str()).unwrap_or("error");
    let text = console::highlighted(&summary.text, status, &io::stdout());
    console::print(&if json { summary.json.to_string() } else { text })?;
    Ok(summary.exit)
}
