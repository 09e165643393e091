//! What the Python package talks to: `solve` and `curve` many times over, a line of JSON each way.

use std::{ffi::OsString, io, thread};

use serde::Deserialize;
use serde_json::{Value, json};

use super::curve::describe;
use crate::{
    arguments::{self, Command},
    console,
    exit::{Exit, Failure},
    record::{Record, Status},
    text,
    worker::{self, Launcher, View, Worker},
};

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Request {
    /// A command line.
    Run(Vec<String>),
    View(View),
    /// A problem, to be set in LaTeX.
    Typeset(String),
}

pub fn run(launcher: &Launcher) -> Result<Exit, Failure> {
    thread::spawn(|| worker::exit_with_parent(|| ()));
    let mut worker = Worker::new(launcher);
    for line in io::stdin().lines().map_while(Result::ok) {
        let reply = match answer(&line, &mut worker) {
            Err(Failure::Input(reason)) => json!({"refusal": reason}),
            reply => reply?,
        };
        console::print(&reply.to_string())?;
    }
    Ok(Exit::Proved)
}

fn answer(line: &str, worker: &mut Worker) -> Result<Value, Failure> {
    let arguments = match serde_json::from_str(line).map_err(|error| Failure::Input(error.to_string()))? {
        Request::Run(arguments) => arguments.into_iter().map(OsString::from).collect(),
        Request::Typeset(problem) => return Ok(json!({"text": ellog::read(&problem)?.latex})),
        Request::View(view) => {
            return Ok(worker
                .view(view)?
                .map_or_else(|reason| json!({"absent": reason}), |text| json!({"text": text})));
        }
    };
    let first_line =
        |error: clap::Error| error.to_string().split("\n\n").next().unwrap_or_default().replacen("error: ", "", 1);
    match arguments::parse(arguments).map_err(|error| Failure::Input(first_line(error)))? {
        Command::Solve(solve) => {
            let options = solve.problem.options()?;
            let record = worker.solve_persistently(&solve.equation, &options, false)?.record;
            if record.status == Status::Error {
                return Err(Failure::Input(text::refusal(&record)));
            }
            Ok(json!({"text": text::answer(&record), "proved": record.exit(&options) == Exit::Proved, "json": record}))
        }
        Command::Curve(curve) => {
            match describe(worker, &curve.equation, curve.group.options(&curve.limits)?, &mut |_| ())? {
                Ok(summary) => {
                    Ok(json!({"text": summary.text, "proved": summary.exit == Exit::Proved, "json": summary.json}))
                }
                Err(refusal) => Err(Failure::Input(text::refusal(&Record::refused(&curve.equation, &[], refusal)))),
            }
        }
        _ => Err(Failure::Input("a session runs only solve and curve".into())),
    }
}
