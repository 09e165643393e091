//! `ellog solve`.

use std::{io, path::Path};

use super::{refuse, refuse_options};
use crate::{
    arguments::Solve,
    console::{self, Steps},
    conversion,
    exit::{Exit, Failure},
    files::{self, Draft},
    record::Status,
    signals, text,
    worker::{Launcher, Solved, View, Worker},
};

pub fn run(arguments: &Solve, launcher: &Launcher) -> Result<Exit, Failure> {
    let [explain, latex] =
        if arguments.full { [View::FullExplain, View::FullLatex] } else { [View::Explain, View::Latex] };
    let files = [(latex, &arguments.latex), (View::Certificate, &arguments.certificate), (View::Plot, &arguments.plot)];
    let files: Vec<(View, &Path)> = files.iter().filter_map(|(view, path)| Some((*view, path.as_deref()?))).collect();
    let options = match check_destinations(&files).and_then(|()| arguments.problem.options()) {
        Ok(options) => options,
        Err(failure) => return refuse_options(&arguments.equation, failure, arguments.json),
    };

    signals::catch();
    let mut worker = Worker::at_once(launcher);
    let mut steps = Steps::new();
    let Solved { mut record, fault } = worker.solve(&arguments.equation, &options, &mut |step| steps.update(step))?;
    drop(steps);
    if record.status == Status::Error {
        return refuse(&record, arguments.json);
    }

    // Whatever fails from here on, the answer is still printed and the other files written.
    let mut exit = if fault { Exit::Fault } else { record.exit(&options) };
    let explanation = match arguments.explain.then(|| worker.view(explain)).transpose()? {
        Some(Err(reason)) => {
            exit = exit.max(Failure::Fault(format!("cannot explain the proof: {reason}")).report());
            None
        }
        explanation => explanation.and_then(Result::ok),
    };
    let printed = if arguments.json {
        record.others.extend(explanation.map(|text| ("explanation".into(), text.into())));
        console::print(&record.json())
    } else {
        let answer = console::highlighted(&text::answer(&record), record.status.name(), &io::stdout());
        console::print(&[answer].into_iter().chain(explanation).collect::<Vec<_>>().join("\n\n"))
    };
    for (view, path) in files {
        let written = match worker.view(view)? {
            Ok(text) => files::write(path, &conversion::as_named(view, text.trim_end().to_owned() + "\n", path)),
            Err(reason) if record.status == Status::Partial => {
                console::say(format_args!("{} was not written: {reason}", path.display()));
                Ok(())
            }
            Err(reason) => Err(Failure::Fault(format!("{} was not written: {reason}", path.display()))),
        };
        exit = exit.max(written.map_or_else(Failure::report, |()| Exit::Proved));
    }
    printed.map(|()| exit)
}

/// Finds a misspelt folder now, and not after an hour's work.
fn check_destinations(files: &[(View, &Path)]) -> Result<(), Failure> {
    for (place, &(_, path)) in files.iter().enumerate() {
        if path.is_dir() {
            return Err(Failure::writing(path, io::ErrorKind::IsADirectory.into()));
        } else if !files::folder(path).is_dir() {
            return Err(Failure::Input(format!("cannot write {}: its folder does not exist", path.display())));
        } else if files[..place].iter().any(|&(_, other)| other == path) {
            return Err(Failure::Input(format!("{} is named twice; give each output its own file", path.display())));
        } else if files::is_regular(path) {
            Draft::new(path)?;
        }
    }
    Ok(())
}
