//! `ellog merge`.

mod ranges;
mod shards;

use std::{
    fs,
    path::{Path, PathBuf},
};

use ellog::Options;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use self::ranges::Union;
use crate::{
    arguments::Merge,
    exit::{Exit, Failure},
    record::Record,
    results::{self, Format, Output},
    sweep::{Identity, Mark, Tally},
};

const PROBLEM_LIMIT: usize = 50;

pub fn run(arguments: &Merge) -> Result<Exit, Failure> {
    let out = arguments.out.as_deref();
    if let Some(out) = out.filter(|out| is_among(out, &arguments.files)) {
        return Err(Failure::Input(format!("{} is both a shard and --out; choose another --out", out.display())));
    }
    // All shards are open at once. If the limit stays, opening one will say so.
    let limit = getrlimit(Resource::Nofile);
    let _ = setrlimit(Resource::Nofile, Rlimit { current: limit.maximum, ..limit });

    let jobs = shards::survey(&arguments.files)?;
    let format = Format::for_path(out, jobs[0].parameters());
    if let [job] = &jobs[..] {
        return write(job.records()?, &job.identity(), format, out);
    }
    let union = Union::new(&jobs)?;
    if let Some(out) = out {
        union.take_over(out, &format)?;
    }
    write(union.records()?, &union.identity(), format, out)
}

fn write(
    records: impl Iterator<Item = Result<Record, Failure>>,
    whole: &Identity,
    format: Format,
    out: Option<&Path>,
) -> Result<Exit, Failure> {
    let mut output = Output::open(out, format, Some(whole))?;
    // An earlier merge may have been improved by --retry since.
    let mut earlier = output.existing()?;
    output.start_again()?;
    let mut tally = Tally::new(Some(whole.total));
    for (index, record) in (1..).zip(records) {
        let record = Record { job: Some(whole.place(index)), ..record? };
        let is_better = |earlier: &Record| results::outlasts(earlier, &record, true);
        let record = earlier.next().transpose()?.map(|line| line.record).filter(is_better).unwrap_or(record);
        output.write(&output.format().encode(&record), 1)?;
        tally.add(&Mark::new(&record, &Options::default()));
    }
    output.settle()?;
    tally.close();
    Ok(Exit::Proved)
}

fn is_among(path: &Path, paths: &[PathBuf]) -> bool {
    fs::canonicalize(path)
        .is_ok_and(|path| paths.iter().any(|other| fs::canonicalize(other).is_ok_and(|other| other == path)))
}

fn refuse(mut problems: Vec<String>) -> Failure {
    if problems.len() > PROBLEM_LIMIT {
        let more = problems.split_off(PROBLEM_LIMIT).len();
        problems.push(format!("and {more} more"));
    }
    Failure::Input(format!("nothing was merged:\n  {}", problems.join("\n  ")))
}
