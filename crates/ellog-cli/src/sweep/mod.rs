//! Many equations in one run: what `batch`, `family` and `tabulate` have in common.

mod archive;
mod family;
mod fingerprint;
mod growth;
mod origin;
mod pool;
mod range;
mod shard;
pub mod statement;
mod tally;
mod task;

use std::{path::Path, thread};

pub use archive::{Archive, Member};
use ellog::{Method, Options};
pub use family::Family;
pub use fingerprint::{EXTRAS, Fingerprint};
pub use growth::{Heir, take_over};
pub use origin::Origin;
pub use shard::{Identity, Shard};
pub use tally::{Mark, Tally};
pub use task::Task;

use self::pool::Finished;
use crate::{
    arguments::Results,
    console,
    exit::{Exit, Failure},
    record::{Place, Record},
    results::{self, Format, Line, Output, Reader},
    signals,
    worker::{Launcher, View, Worker},
};

const TOTAL_LIMIT: u64 = 1_000_000_000_000;

/// A shard's tasks in order, each with its index in the whole sweep.
pub type Tasks = Box<dyn Iterator<Item = Result<(u64, Task), Failure>> + Send>;

pub struct Job<'a> {
    /// The fingerprint and the number of lines of all shards. `None` for a pipe that is solved as it comes.
    pub whole: Option<(Fingerprint, u64)>,
    pub parameters: Vec<String>,
    /// For people.
    pub title: String,
    /// The tasks of a shard from the start. It is told whether they will be solved, which is so only on the last call.
    pub tasks: &'a dyn Fn(Shard, bool) -> Result<Tasks, Failure>,
    /// Where the results go without `--out`, if not to standard output.
    pub scratch: Option<&'a Path>,
}

pub fn run(job: Job, arguments: &Results, mut options: Options, launcher: &Launcher) -> Result<Exit, Failure> {
    let threads = match std::mem::replace(&mut options.threads, 1) {
        0 => thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    let out = arguments.out.as_deref().or(job.scratch);
    let format = Format::for_path(out, job.parameters);
    let tasks = |are_solved| (job.tasks)(arguments.shard, are_solved);
    let mut identity = None;
    if let Some((fingerprint, total)) = &job.whole {
        let identity = identity.insert(fingerprint.identity(&options, *total, arguments.shard));
        if let Some(path) = out {
            keep_former_id(identity, path, fingerprint.former_id(&options));
            take_over(path, &format, &Heir { identity, fingerprint, options: &options, tasks: &|| tasks(false) })?;
        }
    }
    let mut output = Output::open(out, format.clone(), identity.as_ref())?;
    let create = |folder| Archive::create(folder, job.title.clone(), (job.tasks)(Shard::WHOLE, false)?, &options);
    let archive = arguments.certificates.as_deref().map(create).transpose()?;
    let (mut misread, mut uncertified) = (0, 0);
    if let Some(path) = out.filter(|_| output.is_resumable()) {
        misread = misread_count(path, tasks(false)?)?;
        for (line, task) in Reader::open(path)?.zip(tasks(false)?).take_while(|_| archive.is_some()) {
            let (_, task) = task?;
            uncertified +=
                u64::from(lacks_certificate(archive.as_ref(), &line?.record, &task, &task.options(&options)));
        }
    }
    if uncertified > 0 {
        console::say(format_args!("Solving {} again, for the certificates.", console::count(uncertified, "line")));
    }
    if misread > 0 {
        let lines = console::count(misread, "line");
        console::say(format_args!("Solving {lines} again, which an earlier ellog read as another problem."));
    }
    let mut tasks = tasks(true)?;

    let mut tally = Tally::new(identity.as_ref().map(Identity::size));
    let (mut earlier, retries) = (None, arguments.retry);
    if retries || misread > 0 || uncertified > 0 || output.has_placeholders() {
        earlier = Some(output.existing()?);
        output.start_again()?;
    } else {
        for (line, task) in output.existing()?.zip(tasks.by_ref()) {
            tally.add(&Mark::new(&line?.record, &task?.1.options(&options)));
        }
        if tally.done() > 0 {
            console::say(format_args!("Resuming after {}.", console::count(tally.done(), "result")));
        }
    }

    signals::catch();
    tally.show();
    let items = tasks.map(move |task| Ok((task?, earlier.as_mut().and_then(Iterator::next).transpose()?)));
    let work = move |item: Result<((u64, Task), Option<Line>), Failure>, worker: &mut Worker| {
        let ((index, task), earlier) = item?;
        let stamp = identity.as_ref().map(|identity| identity.place(index));
        let options = task.options(&options);
        let is_void = |record: &Record| results::is_placeholder(record) || (misread > 0 && task.is_misread_by(record));
        let is_due = |record: &Record| {
            (retries && Mark::new(record, &options).is_open())
                || lacks_certificate(archive.as_ref(), record, &task, &options)
        };
        match earlier.filter(|line| !is_void(&line.record)) {
            Some(line) if !is_due(&line.record) => Ok(kept(line, &options)),
            earlier => finish(&task, stamp, earlier, &options, &format, archive.as_ref(), worker),
        }
    };
    let outcome = pool::run(items, threads, launcher, work, |ready, waiting| {
        if !ready.is_empty() {
            let text: String = ready.iter().map(|line| line.text.as_str()).collect();
            tally.aside(|| output.write(&text, ready.len() as u64))?;
        }
        ready.iter().for_each(|line| tally.add(&line.mark));
        tally.tick(waiting);
        Ok(())
    });
    conclude(outcome.and_then(|()| output.settle()), tally, &output, arguments)
}

/// A file that an earlier release began for this job keeps its id, so that it still merges with its other shards.
fn keep_former_id(identity: &mut Identity, path: &Path, former_id: String) {
    if growth::identity_of(path).is_some_and(|found| found.id == former_id && found.total == identity.total) {
        identity.id = former_id;
    }
}

fn misread_count(path: &Path, tasks: Tasks) -> Result<u64, Failure> {
    let mut count = 0;
    for (line, task) in Reader::open(path)?.zip(tasks) {
        let (record, (_, task)) = (line?.record, task?);
        if !task.is_misread_by(&record) {
            continue;
        }
        // An earlier release gave one id to families that differ by a space.
        if !statement::are_alike(&record.equation, &task.substituted().unwrap_or_default()) {
            let path = path.display();
            return Err(results::left_alone(format!("{path} holds a different job, with `{}`", record.equation)));
        }
        count += 1;
    }
    Ok(count)
}

fn lacks_certificate(archive: Option<&Archive>, record: &Record, task: &Task, options: &Options) -> bool {
    record.is_proved() && archive.is_some_and(|archive| !archive.has(&Member::new(task, options)))
}

fn kept(line: Line, options: &Options) -> Finished {
    Finished { mark: Mark::new(&line.record, options), text: line.text }
}

/// Solves a task. If an earlier run has a better answer, that is kept.
fn finish(
    task: &Task,
    place: Option<Place>,
    earlier: Option<Line>,
    options: &Options,
    format: &Format,
    archive: Option<&Archive>,
    worker: &mut Worker,
) -> Result<Finished, Failure> {
    let mut solved = task.solve(worker, options)?;
    solved.record.job = place;
    // A refusal of the method or of the generators says nothing about the problem.
    let has_own_way = options.method != Method::default() || options.generators.is_some();
    let trusts_refusal = !solved.fault && !has_own_way;
    let better = earlier.filter(|line| results::outlasts(&line.record, &solved.record, trusts_refusal));
    // The certificate is written first, so that no line is without one.
    if let Some(archive) = archive.filter(|_| solved.record.is_proved()) {
        let member = Member::new(task, options);
        if better.is_none() || !archive.has(&member) {
            let certificate = worker.view(View::Certificate)?;
            let lost = |reason| Failure::Fault(format!("{} has no certificate: {reason}", solved.record.name()));
            archive.keep(&member, &certificate.map_err(lost)?)?;
        }
    }
    let mut finished = match better {
        Some(line) => kept(line, options),
        None => Finished { mark: Mark::new(&solved.record, options), text: format.encode(&solved.record) },
    };
    if solved.fault {
        finished.mark.exit = Exit::Fault;
    }
    Ok(finished)
}

fn conclude(outcome: Result<(), Failure>, tally: Tally, output: &Output, arguments: &Results) -> Result<Exit, Failure> {
    if matches!(outcome, Err(Failure::OutputClosed)) {
        return Err(Failure::OutputClosed);
    }
    let is_open = tally.open() > 0;
    let mut exit = tally.close();
    let is_cut_short = outcome.is_err() || signals::interrupted();
    if let Err(failure) = outcome {
        exit = failure.report();
    } else if signals::interrupted() {
        console::say("Interrupted.");
        exit = exit.max(Exit::Unproved);
    }
    let is_kept = output.is_resumable() && arguments.out.is_some();
    if is_kept && is_cut_short {
        console::say("What was written is kept, and the same command goes on from there.");
    } else if is_kept && is_open && exit != Exit::Refused && !arguments.retry {
        console::say("To try the open lines again, add --retry, with a longer --timeout or with --assume.");
    }
    Ok(exit)
}
