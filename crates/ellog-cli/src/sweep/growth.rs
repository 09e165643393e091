//! Taking over the result file of a smaller sweep.
//!
//! If a file holds another job, but this one asks each question that it answers, it is rewritten as the
//! start of this job. A line that comes before a known one and is not solved yet gets a placeholder, so
//! that at every moment the file is whole, in order, and claims nothing.

use std::{
    collections::HashMap,
    fs::File,
    io::{BufWriter, Write},
    ops::Range,
    os::unix::fs::FileExt,
    path::Path,
};

use ellog::Options;
use sha2::{Digest, Sha256};

use super::{EXTRAS, Fingerprint, Identity, Origin, Task, Tasks, fingerprint::extras, statement};
use crate::{
    console::{self, count},
    exit::Failure,
    files::{self, Draft},
    record::Record,
    results::{self, Format, Output, Reader},
};

/// About 400 MB of them.
const PLACEHOLDER_LIMIT: u64 = 2_000_000;

/// A hash of the statement, the parameters, the primes and the conditions.
type Question = [u8; 32];

/// The sweep that takes a file over.
pub struct Heir<'a> {
    pub identity: &'a Identity,
    pub fingerprint: &'a Fingerprint,
    pub options: &'a Options,
    pub tasks: &'a dyn Fn() -> Result<Tasks, Failure>,
}

/// Where in the file each question is answered. `None` if it was misread, and must be solved again.
type Answers = HashMap<Question, Option<Range<u64>>>;

/// Does nothing unless `path` holds results of another job.
pub fn take_over(path: &Path, format: &Format, heir: &Heir) -> Result<(), Failure> {
    let Some(former) = identity_of(path).filter(|former| !former.is_same_job(heir.identity)) else { return Ok(()) };
    if results::rewrite_path(path).exists() {
        Output::open(Some(path), format.clone(), Some(&former))?;
    }
    let old = results::lock(path)?;
    let refuse = |problem: &str| results::left_alone(format!("{} {problem}", path.display()));
    let (answers, origin) = survey(path, &former)?;
    let made_with = heir.fingerprint.extras_of(&former.id).or_else(|| origin.extras(&former.id));
    if let Some(other) = made_with.filter(|&other| other != extras(heir.options)) {
        return Err(refuse(&format!("holds a different job, which was run {}", EXTRAS[other].2)));
    } else if former.shard != heir.identity.shard {
        return Err(refuse(&format!("holds a different job, and shard {} of it", former.shard)));
    }
    let lines = lines_to_last_answer(&answers, heir)?.map_err(refuse)?;

    let draft = Draft::new(path)?;
    let failed = |error| Failure::writing(path, error);
    let mut writer = BufWriter::new(draft.file());
    writer.write_all(format.header().as_bytes()).map_err(failed)?;
    for task in (heir.tasks)()?.take(lines) {
        let (index, task) = task?;
        let options = task.options(heir.options);
        let mut record = match answers.get(&asked(&task, &options)) {
            Some(Some(bytes)) => reread(&old, bytes, format).ok_or_else(|| refuse("changed while it was read"))?,
            _ => results::placeholder(&task.equation, &options.primes),
        };
        record.equation = task.substituted().unwrap_or(record.equation);
        record.job = Some(heir.identity.place(index));
        task.sign(&mut record);
        writer.write_all(format.encode(&record).as_bytes()).map_err(failed)?;
    }
    writer.flush().map_err(failed)?;
    drop(writer);
    draft.put_in_place()?;
    let kept = count(answers.values().flatten().count(), "answer");
    console::say(format_args!("Extending {}, which keeps its {kept}.", path.display()));
    Ok(())
}

pub fn identity_of(path: &Path) -> Option<Identity> {
    let mut reader = files::is_regular(path).then(|| Reader::open(path))?.ok()?;
    Identity::of(&reader.next()?.ok()?.record)
}

fn survey(path: &Path, identity: &Identity) -> Result<(Answers, Origin), Failure> {
    let (mut answers, mut origin, mut before) = (Answers::new(), Origin::default(), 0);
    let mut reader = Reader::open(path)?;
    while let Some(line) = reader.next() {
        let record = line?.record;
        let refuse = |problem| results::left_alone(format!("{} {problem}", path.display()));
        identity.check(&record, before).map_err(refuse)?;
        before += 1;
        origin.add(&record);
        // A line that was refused or not reached holds no work, and is done again.
        if !record.variables.is_empty() {
            let is_sound = !statement::is_misread(&record, &record.equation);
            answers.insert(answered(&record), is_sound.then(|| reader.last_line()));
        }
    }
    Ok((answers, origin))
}

/// How many of the heir's lines it takes to hold all the answers, or what completes "FILE …".
fn lines_to_last_answer(answers: &Answers, heir: &Heir) -> Result<Result<usize, &'static str>, Failure> {
    if answers.is_empty() {
        return Ok(Ok(0));
    }
    let (mut unplaced, mut placeholders) = (answers.clone(), 0);
    for (lines, task) in (1..).zip((heir.tasks)()?) {
        let (_, task) = task?;
        match unplaced.remove(&asked(&task, &task.options(heir.options))) {
            Some(_) if unplaced.is_empty() => return Ok(Ok(lines)),
            Some(_) => {}
            None if placeholders < PLACEHOLDER_LIMIT => placeholders += 1,
            None => {
                return Ok(Err("holds a different job, or one that starts too far into this one; \
                     ranges of one family can be run apart and joined with merge"));
            }
        }
    }
    Ok(Err("holds a different job, with results that this one does not ask for: \
         other equations, ranges, --primes, --positive, --coprime, --rationals or --count"))
}

fn reread(file: &File, bytes: &Range<u64>, format: &Format) -> Option<Record> {
    let mut line = vec![0; usize::try_from(bytes.end - bytes.start).ok()?];
    file.read_exact_at(&mut line, bytes.start).ok()?;
    format.decode(&String::from_utf8_lossy(&line))
}

/// A row that cannot be read asks nothing that a file could answer.
fn asked(task: &Task, options: &Options) -> Question {
    let Ok(equation) = task.substituted() else { return Question::default() };
    let parameters = task.parameters.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
    question(
        &equation,
        parameters,
        &options.primes,
        [options.positive, options.coprime, options.rationals],
        options.count,
    )
}

fn answered(record: &Record) -> Question {
    let parameters = record.parameters.iter().map(|(name, value)| (name.as_str(), value.as_str().unwrap_or_default()));
    question(
        &record.equation,
        parameters.collect(),
        &record.primes,
        [record.positive, record.coprime, record.rationals],
        record.count_asked,
    )
}

fn question(
    equation: &str,
    parameters: Vec<(&str, &str)>,
    primes: &[u64],
    [positive, coprime, rationals]: [bool; 3],
    count: Option<u32>,
) -> Question {
    let statement = statement::of_text(equation);
    let conditions = [positive, coprime, rationals && !statement::names_rationals(&statement)];
    let parts = (statement, parameters, primes, conditions, count);
    Sha256::digest(serde_json::to_vec(&parts).expect("strings and numbers")).into()
}
