//! `ellog batch`.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom},
    os::fd::AsFd,
    path::{Path, PathBuf},
};

use ellog::Options;

use crate::{
    arguments::Batch,
    exit::{Exit, Failure},
    input::{Equations, Manner},
    sweep::{self, Fingerprint, Job, Shard, Tasks, statement},
    worker::Launcher,
};

pub fn run(arguments: &Batch, launcher: &Launcher) -> Result<Exit, Failure> {
    let options = arguments.sweep.problem.options()?;
    let results = &arguments.sweep.results;
    let (path, file) = match &arguments.file {
        path if path == "-" => (Path::new("standard input"), io::stdin().as_fd().try_clone_to_owned().map(File::from)),
        path => (path.as_path(), File::open(path)),
    };
    let unreadable = |error| Failure::reading(path, error);
    let mut file = file.map_err(unreadable)?;

    // Resuming and merging need a hash of all the input, so a pipe is then read to its end first.
    let is_file = file.metadata().map_err(unreadable)?.is_file();
    let needs_identity = results.out.is_some() || results.certificates.is_some() || results.shard != Shard::WHOLE;
    if !is_file && needs_identity {
        file = spool(&mut file).map_err(unreadable)?;
    }
    let start = (is_file || needs_identity).then(|| file.stream_position()).transpose().map_err(unreadable)?;
    let equations = |tells| {
        let mut file = file.try_clone()?;
        start.map(|start| file.seek(SeekFrom::Start(start))).transpose()?;
        Equations::new(file, Manner { tells, is_live: start.is_none() })
    };
    let whole = start.map(|_| identify(equations(false)?, &options)).transpose().map_err(unreadable)?;
    let total = whole.as_ref().map(|(_, total)| *total);
    let tasks = &|shard, tells| Ok(numbered(equations(tells).map_err(unreadable)?, path.to_owned(), total, shard));
    sweep::run(
        Job { whole, parameters: Vec::new(), title: format!("the lines of {}", path.display()), tasks, scratch: None },
        results,
        options,
        launcher,
    )
}

fn numbered(mut equations: Equations, path: PathBuf, total: Option<u64>, shard: Shard) -> Tasks {
    let tasks = (1..=total.unwrap_or(u64::MAX)).map_while(move |index| {
        let shortened = || total.map(|_| Err(io::Error::other("it changed during the run")));
        let task = equations.next().or_else(shortened)?;
        Some(task.map(|task| (index, task)).map_err(|error| Failure::reading(&path, error)))
    });
    Box::new(tasks.filter(move |task| task.as_ref().map_or(true, |(index, _)| shard.holds(*index))))
}

fn spool(pipe: &mut File) -> io::Result<File> {
    let mut copy = tempfile::tempfile()?;
    io::copy(pipe, &mut copy)?;
    copy.rewind()?;
    Ok(copy)
}

/// The fingerprint, and the number of rows.
fn identify(equations: Equations, common: &Options) -> io::Result<(Fingerprint, u64)> {
    let (mut fingerprint, mut total) = (Fingerprint::new(common), 0);
    for task in equations {
        let task = task?;
        let Options { primes, positive, coprime, .. } = task.options(common);
        fingerprint.add(&statement::of_text(&task.equation), &task.equation, &primes);
        if (positive, coprime) != (common.positive, common.coprime) {
            fingerprint.add_remark(&format!("positive {positive} coprime {coprime}"));
        }
        // An earlier reading of the same text may have solved a row that is refused now.
        if task.problem.is_some() {
            fingerprint.add_remark("refused");
        }
        total += 1;
    }
    Ok((fingerprint, total))
}
