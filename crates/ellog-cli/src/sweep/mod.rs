//! Many equations in one run: what `batch` and `family` have in common.

mod family;
mod pool;
mod shard;
mod tally;
mod task;

use std::thread;

use ellog::Options;
pub use family::Family;
use sha2::{Digest, Sha256};
pub use shard::{Identity, Shard};
pub use tally::{Mark, Tally};
pub use task::Task;

use self::pool::Finished;
use crate::{
    arguments::Sweep,
    console,
    exit::{Exit, Failure},
    record::Place,
    results::{Format, Line, Output},
    signals,
    worker::{Launcher, Worker},
};

const TOTAL_LIMIT: u64 = 1_000_000_000_000;

/// A shard's tasks in order, each with its index in the whole sweep.
pub type Tasks = Box<dyn Iterator<Item = Result<(u64, Task), Failure>> + Send>;

pub struct Job {
    /// `None` for a pipe that is solved as it comes.
    pub identity: Option<Identity>,
    pub parameters: Vec<String>,
    pub tasks: Tasks,
}

/// A hash of what a sweep asks. How it may be proved (the time-out, the method, hypotheses and
/// generators) is left out, so that a second run can change that. Result files rest on this rule.
pub struct Fingerprint(Sha256);

impl Fingerprint {
    pub fn new(options: &Options) -> Self {
        let mut fingerprint = Self(Sha256::new());
        fingerprint.add(&format!("ranks {} sha {} positive {}", options.rank, options.sha, options.positive), &[]);
        fingerprint
    }

    pub fn add(&mut self, equation: &str, primes: &[u64]) {
        self.0.update(serde_json::to_vec(&(equation, primes)).expect("a string and numbers"));
    }

    pub fn identity(self, total: u64, shard: Shard) -> Identity {
        Identity { id: self.0.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect(), total, shard }
    }
}

pub fn run(job: Job, arguments: &Sweep, mut options: Options, launcher: &Launcher) -> Result<Exit, Failure> {
    let threads = match std::mem::replace(&mut options.threads, 1) {
        0 => thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    let Job { identity, parameters, mut tasks } = job;
    let size = identity.as_ref().map(Identity::size);
    let format = Format::for_path(arguments.out.as_deref(), parameters);
    let mut output = Output::open(arguments.out.as_deref(), format.clone(), identity.as_ref())?;

    let mut tally = Tally::new(size);
    let mut earlier = None;
    if arguments.retry {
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
    let work = move |item: Result<_, Failure>, worker: &mut Worker| {
        let ((index, task), earlier) = item?;
        let stamp = identity.as_ref().map(|identity| identity.place(index));
        finish(&task, stamp, earlier, &task.options(&options), &format, worker)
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

/// Solves a task, unless an earlier run has left nothing to do. The better answer is kept.
fn finish(
    task: &Task,
    place: Option<Place>,
    earlier: Option<Line>,
    options: &Options,
    format: &Format,
    worker: &mut Worker,
) -> Result<Finished, Failure> {
    let kept = |line: Line| Finished { mark: Mark::new(&line.record, options), text: line.text };
    let earlier = match earlier {
        Some(line) if !Mark::new(&line.record, options).is_open() => return Ok(kept(line)),
        earlier => earlier,
    };
    let mut solved = task.solve(worker, options)?;
    solved.record.job = place;
    let mut finished = match earlier {
        Some(line) if line.record.worth() > solved.record.worth() => kept(line),
        _ => Finished { mark: Mark::new(&solved.record, options), text: format.encode(&solved.record) },
    };
    if solved.fault {
        finished.mark.exit = Exit::Fault;
    }
    Ok(finished)
}

fn conclude(outcome: Result<(), Failure>, tally: Tally, output: &Output, arguments: &Sweep) -> Result<Exit, Failure> {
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
    if output.is_resumable() && is_cut_short {
        console::say("What was written is kept, and the same command goes on from there.");
    } else if output.is_resumable() && is_open && exit != Exit::Refused && !arguments.retry {
        console::say("To try the open lines again, add --retry, with a longer --timeout or with --assume.");
    }
    Ok(exit)
}
