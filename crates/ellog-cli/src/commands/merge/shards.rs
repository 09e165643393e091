//! Sorting result files into jobs, and reading the shards of one in order.

use std::{
    cmp::Reverse,
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use super::refuse;
use crate::{
    exit::Failure,
    record::Record,
    results::{self, Reader},
    sweep::{Identity, Origin, Shard},
};

/// A shard's file, as a first reading found it.
struct Part<'a> {
    path: &'a Path,
    identity: Identity,
    parameters: Vec<String>,
    /// Without placeholders.
    solved: u64,
    lines: u64,
}

/// One whole file for each shard of a job, but for those with nothing to do. There is at least one.
pub struct Shards<'a>(Vec<Part<'a>>);

impl Shards<'_> {
    pub fn name(&self) -> String {
        self.0[0].path.display().to_string()
    }

    pub fn parameters(&self) -> Vec<String> {
        self.0[0].parameters.clone()
    }

    /// That of the same job, had it not been split.
    pub fn identity(&self) -> Identity {
        Identity { shard: Shard::WHOLE, ..self.0[0].identity.clone() }
    }

    pub fn origin(&self) -> Result<Origin, Failure> {
        let mut origin = Origin::default();
        self.records()?.try_for_each(|record| record.map(|record| origin.add(&record)))?;
        Ok(origin)
    }

    pub fn records(&self) -> Result<impl Iterator<Item = Result<Record, Failure>>, Failure> {
        let mut readers: Vec<Reader> = self.0.iter().map(|part| Reader::open(part.path)).collect::<Result<_, _>>()?;
        let Identity { total, shard, .. } = self.0[0].identity;
        Ok((0..total.div_ceil(shard.count)).flat_map(move |block| {
            let mut records = BTreeMap::new();
            for (part, reader) in self.0.iter().zip(&mut readers).filter(|(part, _)| block < part.lines) {
                let line =
                    reader.next().unwrap_or_else(|| Err(Failure::reading(part.path, "it changed during the merge")));
                records.insert(part.identity.shard.index(block), line.map(|line| line.record));
            }
            records.into_values()
        }))
    }
}

/// The jobs that the files hold, at least one, or a failure that names all that is missing or doubled.
pub fn survey(paths: &[PathBuf]) -> Result<Vec<Shards<'_>>, Failure> {
    let (mut groups, mut problems) = (Vec::<Vec<Part>>::new(), Vec::new());
    for path in paths {
        match read_part(path) {
            Ok(None) => {}
            Ok(Some(part)) => match groups.iter_mut().find(|group| group[0].identity.is_same_job(&part.identity)) {
                Some(group) => group.push(part),
                None => groups.push(vec![part]),
            },
            Err(Failure::Input(problem)) => problems.push(problem),
            Err(failure) => return Err(failure),
        }
    }
    // The job that most files belong to is taken to be the one meant.
    groups.sort_by_key(|group| Reverse(group.len()));
    let Some(meant) = groups.first().map(|group| group[0].path) else {
        problems.push("none of the files holds results of a sweep".into());
        return Err(refuse(problems));
    };
    let mut jobs = Vec::new();
    for group in groups {
        let path = group[0].path;
        let (shards, own_problems) = assemble(group);
        if !jobs.is_empty() && !own_problems.is_empty() {
            problems.push(format!("{} is from another job than {}, and of that:", path.display(), meant.display()));
        }
        let indent = if jobs.is_empty() { "" } else { "  " };
        problems.extend(own_problems.iter().map(|problem| format!("{indent}{problem}")));
        jobs.push(shards);
    }
    if problems.is_empty() { Ok(jobs) } else { Err(refuse(problems)) }
}

/// The shards among the files of one job, and all that is amiss with them.
fn assemble(group: Vec<Part<'_>>) -> (Shards<'_>, Vec<String>) {
    let mut votes = BTreeMap::new();
    group.iter().for_each(|part| *votes.entry(part.identity.shard.count).or_insert(0) += 1);
    let model = group.iter().rev().max_by_key(|part| votes[&part.identity.shard.count]).expect("a group has a file");
    let (model_path, job) = (model.path, model.identity.clone());
    let (mut parts, mut problems) = (BTreeMap::new(), Vec::new());
    for part in group {
        match misfit(&part, model_path, &job, &parts) {
            Some(problem) => problems.push(problem),
            None => drop(parts.insert(part.identity.shard.number, part)),
        }
    }
    problems.extend(gaps(&job, &parts));
    (Shards(parts.into_values().collect()), problems)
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
                let parameters = record.parameters.keys().cloned().collect();
                found.insert(Part { path, identity, parameters, solved: 0, lines: 0 })
            }
        };
        part.identity.check(&record, part.lines).map_err(|problem| refuse(&problem))?;
        part.lines += 1;
        part.solved += u64::from(!results::is_placeholder(&record));
    }
    Ok(found)
}

fn misfit(part: &Part, model_path: &Path, job: &Identity, parts: &BTreeMap<u64, Part>) -> Option<String> {
    let (path, model_path, shard) = (part.path.display(), model_path.display(), part.identity.shard);
    if shard.count != job.shard.count {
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
            Some(Part { path, solved, .. }) => (*solved < size).then(|| {
                format!("shard {shard} is incomplete: {} has {solved} of {size} results; run it again", path.display())
            }),
        }
    })
}
