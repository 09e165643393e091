//! The parent's side: it times a worker, replaces it, and salvages an answer when it is lost.

use std::{
    fmt,
    os::unix::process::ExitStatusExt,
    process::ExitStatus,
    time::{Duration, Instant},
};

use ellog::Options;
use signal_hook::{consts::SIGKILL, low_level::signal_name};

use super::{
    Launcher,
    process::{Birth, Process},
    protocol::{HEARTBEAT, Outcome, PANICKED, Reply, Request, Summary, View},
};
use crate::{
    exit::Failure,
    record::{Record, Refusal, Status},
    signals,
};

/// How often the clock and the interrupt flag are looked at. A reply does not wait for it.
const TICK: Duration = Duration::from_millis(50);
/// What a worker gets to wind up after its time-out or an interrupt.
const GRACE: Duration = Duration::from_secs(2);
/// A worker that misses so many heartbeats is frozen.
const MISSED_BEATS_LIMIT: u32 = 20;
const SEARCH_TIMEOUT: Duration = Duration::from_secs(1);
/// PARI keeps a little memory from some calls, so a long sweep starts afresh now and then.
const EQUATIONS_PER_PROCESS: u64 = 4000;
/// A partial answer counts as so many equations: it may have interrupted PARI, which loses about 1 MB.
const WEIGHT_OF_PARTIAL: u64 = 400;

/// Told of each new step of the work, and with `None` that time is passing.
pub type Watcher<'a> = &'a mut dyn FnMut(Option<&str>);

/// How a worker was lost.
pub enum Loss {
    Died(Option<ExitStatus>),
    Frozen,
    Overdue,
    Interrupted,
}

impl Loss {
    pub fn is_fault(&self) -> bool {
        matches!(self, Self::Died(Some(status)) if status.code() == Some(PANICKED))
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let signal = if let Self::Died(Some(status)) = self { status.signal() } else { None };
        match (self, signal) {
            (Self::Interrupted, _) => write!(formatter, "the work was interrupted"),
            (Self::Frozen, _) => write!(formatter, "the worker process hung and was stopped; try again"),
            (Self::Overdue, _) => {
                write!(formatter, "the time ran out, and the worker process hung and was stopped; raise --timeout")
            }
            _ if self.is_fault() => write!(formatter, "the worker process crashed on a bug in ellog; please report it"),
            (_, Some(SIGKILL)) => {
                write!(formatter, "the worker process crashed or was killed (SIGKILL); it may have run out of memory")
            }
            (_, signal) => write!(
                formatter,
                "the worker process crashed ({}), in PARI or for lack of memory; --generators avoids most of PARI",
                signal.and_then(signal_name).unwrap_or("it exited")
            ),
        }
    }
}

/// A result, and whether a bug in ellog cut it short.
pub struct Solved {
    pub record: Record,
    pub fault: bool,
}

/// A worker process that is started when needed, and again after it is lost.
///
/// It must stay on one thread: Linux ends the process with the thread that started it.
pub struct Worker {
    launcher: Launcher,
    process: Option<Process>,
    swept: u64,
}

impl Worker {
    pub fn new(launcher: &Launcher) -> Self {
        Self { launcher: launcher.clone(), process: None, swept: 0 }
    }

    /// One that starts sooner, for a command that has not yet used its standard streams.
    pub fn at_once(launcher: &Launcher) -> Self {
        // If it cannot start, the first request tries again and says why.
        Self { process: launcher.start(Birth::Copy).ok(), ..Self::new(launcher) }
    }

    /// Solves an equation. If the worker is lost, a quick search gives a partial answer.
    pub fn solve(&mut self, equation: &str, options: &Options, watcher: Watcher) -> Result<Solved, Failure> {
        let request = Request::Solve {
            equation: equation.into(),
            options: options.clone(),
            watched: true,
            keeps_degenerate: false,
        };
        let outcome = self.ask(&request, watcher)?;
        self.conclude(equation, options, outcome)
    }

    /// The same, but a worker that died or was signalled is tried once more. So a `kill` from
    /// outside costs nothing, and only an equation that crashes each time is left partial.
    pub fn solve_persistently(
        &mut self,
        equation: &str,
        options: &Options,
        keeps_degenerate: bool,
    ) -> Result<Solved, Failure> {
        let request =
            Request::Solve { equation: equation.into(), options: options.clone(), watched: false, keeps_degenerate };
        if self.swept >= EQUATIONS_PER_PROCESS {
            (self.process, self.swept) = (None, 0);
        }
        let mut outcome = self.ask(&request, &mut |_| ())?;
        let is_accident =
            matches!(outcome, Err(Loss::Died(_) | Loss::Frozen) | Ok(Outcome::Answer { interrupted: true, .. }));
        if is_accident && !signals::interrupted() {
            outcome = self.ask(&request, &mut |_| ())?;
        }
        let solved = self.conclude(equation, options, outcome)?;
        self.swept += if solved.record.status == Status::Partial { WEIGHT_OF_PARTIAL } else { 1 };
        Ok(solved)
    }

    /// A view of the last answer, or why there is none.
    pub fn view(&mut self, view: View) -> Result<Result<String, String>, Failure> {
        Ok(match self.ask(&Request::View(view), &mut |_| ())? {
            Ok(Outcome::View(text)) => Ok(text),
            Ok(Outcome::Refused(refusal)) => Err(refusal.reason),
            Ok(_) => return Err(confusion()),
            Err(loss) => Err(loss.to_string()),
        })
    }

    /// Runs a `Describe` or a `Verify`.
    pub fn summarise(
        &mut self,
        request: &Request,
        watcher: Watcher,
    ) -> Result<Result<Result<Summary, Refusal>, Loss>, Failure> {
        Ok(match self.ask(request, watcher)? {
            Ok(Outcome::Summary(summary)) => Ok(Ok(summary)),
            Ok(Outcome::Refused(refusal)) => Ok(Err(refusal)),
            Ok(_) => return Err(confusion()),
            Err(loss) => Err(loss),
        })
    }

    fn conclude(
        &mut self,
        equation: &str,
        options: &Options,
        outcome: Result<Outcome<Record>, Loss>,
    ) -> Result<Solved, Failure> {
        let fault = outcome.as_ref().is_err_and(Loss::is_fault);
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(loss) => self.salvage(equation, options, loss.to_string())?,
        };
        let record = match outcome {
            Outcome::Answer { answer, .. } => *answer,
            Outcome::Refused(refusal) => Record::refused(equation, &options.primes, refusal),
            Outcome::View(_) | Outcome::Summary(_) => return Err(confusion()),
        };
        let fault = fault || record.others.get("fault").is_some_and(|fault| *fault == true);
        Ok(Solved { record, fault })
    }

    fn salvage(&mut self, equation: &str, options: &Options, reason: String) -> Result<Outcome<Record>, Failure> {
        let mut options = options.clone();
        options.timeout = Some(SEARCH_TIMEOUT);
        let bare =
            Record { status: Status::Partial, ..Record::refused(equation, &options.primes, reason.clone().into()) };
        let outcome = self.ask(&Request::Search { equation: equation.into(), options, reason }, &mut |_| ())?;
        Ok(outcome.unwrap_or(Outcome::Answer { answer: Box::new(bare), interrupted: false }))
    }

    /// Sends a request and waits for its outcome. It fails only if no worker can be started.
    fn ask(&mut self, request: &Request, watcher: Watcher) -> Result<Result<Outcome<Record>, Loss>, Failure> {
        let cannot_start = |error| Failure::Fault(format!("cannot start a worker process: {error}"));
        let mut process =
            self.process.take().map_or_else(|| self.launcher.start(Birth::Run), Ok).map_err(cannot_start)?;
        let outcome = converse(&mut process, request, watcher);
        self.process = outcome.is_ok().then_some(process);
        Ok(outcome)
    }
}

fn confusion() -> Failure {
    Failure::Fault("a worker process answered another question than it was asked".into())
}

fn converse(process: &mut Process, request: &Request, watcher: Watcher) -> Result<Outcome<Record>, Loss> {
    process.send(&serde_json::to_vec(request).expect("a request has only strings as keys"));
    let deadline = request.timeout().and_then(|timeout| Instant::now().checked_add(timeout));
    let can_be_cancelled = !matches!(request, Request::Search { .. } | Request::View(_));
    // These count ticks and not clock time, which runs on while the whole job is suspended.
    let (mut silent, mut overdue, mut interrupted) = (Duration::ZERO, Duration::ZERO, Duration::ZERO);
    let mut last_tick = Instant::now();
    loop {
        match process.receive(TICK) {
            Ok(None) => watcher(None),
            Ok(Some(line)) => {
                silent = Duration::ZERO;
                match serde_json::from_slice(&line) {
                    Ok(Reply::Done(outcome)) => return Ok(outcome),
                    Ok(Reply::Step(step)) => watcher(Some(&step)),
                    Ok(Reply::Alive) => {}
                    // A C library has printed its last words.
                    Err(_) => return Err(Loss::Died(process.end().filter(|status| status.signal() != Some(SIGKILL)))),
                }
            }
            Err(_) if signals::interrupted() => return Err(Loss::Interrupted),
            Err(_) => return Err(Loss::Died(process.end())),
        }
        if last_tick.elapsed() < TICK {
            continue;
        }
        last_tick = Instant::now();
        silent += TICK;
        if deadline.is_some_and(|deadline| last_tick >= deadline) {
            overdue += TICK;
        }
        if signals::interrupted() {
            interrupted += TICK;
            if can_be_cancelled {
                process.interrupt();
            }
        }
        if interrupted >= GRACE {
            return Err(Loss::Interrupted);
        } else if overdue >= GRACE {
            return Err(Loss::Overdue);
        } else if silent >= HEARTBEAT * MISSED_BEATS_LIMIT {
            return Err(Loss::Frozen);
        }
    }
}
