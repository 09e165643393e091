//! `ellog merge`.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use ellog::Options;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use crate::{
    arguments::Merge,
    exit::{Exit, Failure},
    results::{Format, Output, Reader},
    sweep::{Identity, Mark, Shard, Tally},
};

const PROBLEM_LIMIT: usize = 50;

/// A shard's file, as a first reading found it.
struct Part<'a> {
    path: &'a Path,
    identity: Identity,
    parameters: Vec<String>,
    lines: u64,
}

pub fn run(arguments: &Merge) -> Result<Exit, Failure> {
    let out = arguments.out.as_deref();
    if let Some(out) = out.filter(|out| is_among(out, &arguments.files)) {
        return Err(Failure::Input(format!("{} is both a shard and --out; choose another --out", out.display())));
    }
    let parts = survey(&arguments.files)?;
    let whole = Identity { shard: Shard::WHOLE, ..parts[0].identity.clone() };
    let mut output = Output::open(out, Format::for_path(out, parts[0].parameters.clone()), Some(&whole))?;
    // An earlier merge may have been improved by --retry since.
    let mut earlier = output.existing()?;
    output.start_again()?;

    // All shards are open at once. If the limit stays, opening one will say so.
    let limit = getrlimit(Resource::Nofile);
    let _ = setrlimit(Resource::Nofile, Rlimit { current: limit.maximum, ..limit });
    let mut readers: Vec<Reader> = parts.iter().map(|part| Reader::open(part.path)).collect::<Result<_, _>>()?;
    let mut tally = Tally::new(Some(whole.total));
    for block in 0..whole.total.div_ceil(parts[0].identity.shard.count) {
        let mut records = BTreeMap::new();
        for (part, reader) in parts.iter().zip(&mut readers).filter(|(part, _)| block < part.lines) {
            let changed = || Failure::reading(part.path, "it changed during the merge");
            records.insert(part.identity.shard.index(block), reader.next().ok_or_else(changed)??.record);
        }
        for (index, mut record) in records {
            record.job = Some(whole.place(index));
            let earlier = earlier.next().transpose()?.map(|line| line.record);
            let record = earlier.filter(|earlier| earlier.worth() > record.worth()).unwrap_or(record);
            output.write(&output.format().encode(&record), 1)?;
            tally.add(&Mark::new(&record, &Options::default()));
        }
    }
    output.settle()?;
    tally.close();
    Ok(Exit::Proved)
}

fn is_among(path: &Path, paths: &[PathBuf]) -> bool {
    fs::canonicalize(path)
        .is_ok_and(|path| paths.iter().any(|other| fs::canonicalize(other).is_ok_and(|other| other == path)))
}

/// One whole file for each shard of one job, or a failure that names all that is amiss.
fn survey(paths: &[PathBuf]) -> Result<Vec<Part<'_>>, Failure> {
    let (mut found, mut problems) = (Vec::new(), Vec::new());
    for path in paths {
        match read_part(path) {
            Ok(part) => found.extend(part),
            Err(Failure::Input(problem)) => problems.push(problem),
            Err(failure) => return Err(failure),
        }
    }
    // The job that most files belong to is taken to be the one meant.
    let key = |part: &Part| (part.identity.id.clone(), part.identity.total, part.identity.shard.count);
    let mut votes = BTreeMap::new();
    found.iter().for_each(|part| *votes.entry(key(part)).or_insert(0) += 1);
    let model = found.iter().rev().max_by_key(|part| votes[&key(part)]).map(|part| (part.path, part.identity.clone()));

    let mut parts = BTreeMap::<u64, Part>::new();
    match model {
        None => problems.push("none of the files holds results of a sweep".into()),
        Some((model_path, job)) => {
            for part in found {
                match misfit(&part, model_path, &job, &parts) {
                    Some(problem) => problems.push(problem),
                    None => drop(parts.insert(part.identity.shard.number, part)),
                }
            }
            problems.extend(gaps(&job, &parts));
        }
    }
    if problems.len() > PROBLEM_LIMIT {
        let more = problems.split_off(PROBLEM_LIMIT).len();
        problems.push(format!("and {more} more"));
    }
    match problems.is_empty() {
        true => Ok(parts.into_values().collect()),
        false => Err(Failure::Input(format!("nothing was merged:\n  {}", problems.join("\n  ")))),
    }
}

/// `None` for a file without results, which a shard with nothing to do leaves.
fn read_part(path: &Path) -> Result<Option<Part<'_>>, Failure> {
    let mut found: Option<Part> = None;
    for line in Reader::open(path)? {
        let record = line?.record;
        let refuse = |problem: &str| Failure::Input(format!("{} {problem}", path.display()));
        let part = match &mut found {
            Some(part) => part,
            None => {
                let identity = Identity::of(&record).ok_or_else(|| refuse("is not a shard of a sweep"))?;
                found.insert(Part { path, identity, parameters: record.parameters.keys().cloned().collect(), lines: 0 })
            }
        };
        part.identity.check(&record, part.lines).map_err(|problem| refuse(&problem))?;
        part.lines += 1;
    }
    Ok(found)
}

fn misfit(part: &Part, model_path: &Path, job: &Identity, parts: &BTreeMap<u64, Part>) -> Option<String> {
    let (path, model_path, shard) = (part.path.display(), model_path.display(), part.identity.shard);
    if !part.identity.is_same_job(job) {
        Some(format!("{path} is from another job than {model_path}"))
    } else if shard.count != job.shard.count {
        Some(format!("{path} is shard {shard}, from another split than {model_path}, which is shard {}", job.shard))
    } else {
        let first = parts.get(&shard.number)?.path.display();
        Some(format!("shard {shard} is doubled: it is given twice, as {first} and {path}"))
    }
}

fn gaps(job: &Identity, parts: &BTreeMap<u64, Part>) -> impl Iterator<Item = String> {
    (1..=job.shard.count).filter_map(|number| {
        let shard = Shard { number, ..job.shard };
        let size = shard.size(job.total);
        match parts.get(&number) {
            None => (size > 0).then(|| format!("shard {shard} is missing")),
            Some(Part { path, lines, .. }) => (*lines < size).then(|| {
                format!("shard {shard} is incomplete: {} has {lines} of {size} results; run it again", path.display())
            }),
        }
    })
}
