//! `ellog batch`.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom},
    os::fd::AsFd,
    path::Path,
};

use ellog::Options;

use crate::{
    arguments::Batch,
    exit::{Exit, Failure},
    input::{Equations, Manner},
    sweep::{self, Fingerprint, Identity, Job, Shard},
    worker::Launcher,
};

pub fn run(arguments: &Batch, launcher: &Launcher) -> Result<Exit, Failure> {
    let options = arguments.sweep.problem.options()?;
    let shard = arguments.sweep.shard;
    let (path, file) = match &arguments.file {
        path if path == "-" => (Path::new("standard input"), io::stdin().as_fd().try_clone_to_owned().map(File::from)),
        path => (path.as_path(), File::open(path)),
    };
    let unreadable = |error| Failure::reading(path, error);
    let mut file = file.map_err(unreadable)?;

    // Resuming and merging need a hash of all the input, so a pipe is then read to its end first.
    let is_file = file.metadata().map_err(unreadable)?.is_file();
    let needs_identity = arguments.sweep.out.is_some() || shard != Shard::WHOLE;
    if !is_file && needs_identity {
        file = spool(&mut file).map_err(unreadable)?;
    }
    let identity =
        (is_file || needs_identity).then(|| identify(&mut file, &options, shard)).transpose().map_err(unreadable)?;

    let (name, total) = (path.to_owned(), identity.as_ref().map(|identity| identity.total));
    let mut equations = Equations::new(file, Manner { tells: true, is_live: total.is_none() }).map_err(unreadable)?;
    let tasks = (1..=total.unwrap_or(u64::MAX))
        .map_while(move |index| {
            let shortened = || total.map(|_| Err(io::Error::other("it changed during the run")));
            let task = equations.next().or_else(shortened)?;
            Some(task.map(|task| (index, task)).map_err(|error| Failure::reading(&name, error)))
        })
        .filter(move |task| task.as_ref().map_or(true, |(index, _)| shard.holds(*index)));
    sweep::run(Job { identity, parameters: Vec::new(), tasks: Box::new(tasks) }, &arguments.sweep, options, launcher)
}

fn spool(pipe: &mut File) -> io::Result<File> {
    let mut copy = tempfile::tempfile()?;
    io::copy(pipe, &mut copy)?;
    copy.rewind()?;
    Ok(copy)
}

fn identify(file: &mut File, options: &Options, shard: Shard) -> io::Result<Identity> {
    let start = file.stream_position()?;
    let (mut fingerprint, mut total) = (Fingerprint::new(options), 0);
    for task in Equations::new(file.try_clone()?, Manner { tells: false, is_live: false })? {
        let task = task?;
        fingerprint.add(&task.equation, task.primes.as_ref().unwrap_or(&options.primes));
        if task.positive.is_some_and(|positive| positive != options.positive) {
            fingerprint.add("the other sign condition", &[]);
        }
        total += 1;
    }
    file.seek(SeekFrom::Start(start))?;
    Ok(fingerprint.identity(total, shard))
}
