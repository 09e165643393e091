//! The worker's side.

use std::{
    fmt::Display,
    io::{self, Write},
    panic, process,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread,
};

use ellog::{AnyOutcome as Answer, Options, Status, Verdict};
use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    process::getppid,
};
use serde::Serialize;

use super::protocol::{HEARTBEAT, Outcome, PANICKED, Reply, Request, Summary, View};
use crate::{
    advice,
    exit::{Exit, Failure},
    record::Refusal,
    signals,
};

/// Answers requests until standard input ends.
pub fn serve() -> Result<Exit, Failure> {
    let mut state = State { cancel: signals::catch(), last: None };
    die_first();
    let describe_panic = panic::take_hook();
    panic::set_hook(Box::new(move |information| {
        describe_panic(information);
        process::exit(PANICKED);
    }));
    thread::spawn(|| exit_with_parent(|| send(&Reply::Alive)));
    for line in io::stdin().lines() {
        let request = line.and_then(|line| Ok(serde_json::from_str(&line)?));
        let request = request.map_err(|error| Failure::Fault(format!("a worker cannot read its request: {error}")))?;
        state.cancel.store(false, Ordering::Relaxed);
        send(&Reply::Done(state.answer(request).unwrap_or_else(Outcome::Refused)));
    }
    Ok(Exit::Proved)
}

/// Asks the kernel to end this process with its parent, and before it when memory runs out.
/// Both are a help only: `exit_with_parent` works on every system.
fn die_first() {
    #[cfg(target_os = "linux")]
    {
        let _ = rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL));
        let _ = std::fs::write("/proc/self/oom_score_adj", "1000");
    }
}

/// Beats until the parent's end of standard input closes, which even `kill -9` brings about.
pub fn exit_with_parent(beat: impl Fn()) {
    let input = io::stdin();
    let interval = Timespec::try_from(HEARTBEAT).expect("a short time");
    let parent = getppid();
    // Only a hang-up ends the wait early. Linux reports one unasked, and macOS only when asked. A process whose parent has
    // ended gets another, so that is seen on any system within a beat.
    while getppid() == parent && !matches!(poll(&mut [PollFd::new(&input, PollFlags::HUP)], Some(&interval)), Ok(1..)) {
        beat();
    }
    process::exit(0);
}

fn send(reply: &Reply<Answer>) {
    let mut line = serde_json::to_vec(reply).expect("a reply has only strings as keys");
    line.push(b'\n');
    if io::stdout().write_all(&line).is_err() {
        process::exit(0);
    }
}

struct State {
    cancel: Arc<AtomicBool>,
    last: Option<Answer>,
}

impl State {
    fn answer(&mut self, request: Request) -> Result<Outcome<Answer>, Refusal> {
        if !matches!(request, Request::View(_)) {
            self.last = None;
        }
        Ok(match request {
            Request::Solve { equation, options, watched, keeps_degenerate } => {
                let mut options = self.attach(options);
                options.progress.take_if(|_| !watched);
                self.keep(match keeps_degenerate.then(|| ellog::solve_problem(&equation, &options)) {
                    Some(Ok(outcome)) => Answer::ByCases(outcome),
                    Some(Err(error)) if error.is_singular() => return Err(error.into()),
                    Some(Err(_)) | None => ellog::solve_any(&equation, &options)?,
                })
            }
            Request::Search { equation, options, reason } => {
                self.keep(ellog::unproved_any(&equation, &options, &reason)?)
            }
            Request::View(view) => Outcome::View(self.view(view)?),
            Request::Describe { equation, options } => {
                let options = self.attach(options);
                let mut description = ellog::describe(&equation, &options)?;
                advice::add_flags(&mut description.reason);
                let exit = match description.status {
                    _ if description.fault => Exit::Fault,
                    Status::Partial => Exit::Unproved,
                    Status::Complete | Status::Conditional => Exit::of_proof(&description.assumes, &options),
                };
                summary(&description, exit)
            }
            Request::Verify { certificate, options } => {
                let mut verification = ellog::verify(&certificate, &self.attach(options))?;
                advice::add_flags(&mut verification.reason);
                let exit = match verification.verdict {
                    _ if verification.fault => Exit::Fault,
                    Verdict::Verified => Exit::Proved,
                    Verdict::Rejected => Exit::Fault,
                    Verdict::Undecided => Exit::Unproved,
                };
                summary(&verification, exit)
            }
        })
    }

    fn attach(&self, mut options: Options) -> Options {
        options.cancel = Some(self.cancel.clone());
        options.progress = Some(Arc::new(|step| send(&Reply::Step(step.into()))));
        options
    }

    fn keep(&mut self, mut answer: Answer) -> Outcome<Answer> {
        match &mut answer {
            Answer::ByCases(ellog::Outcome::Equation(answer)) => advice::add_flags(&mut answer.reason),
            Answer::ByCases(ellog::Outcome::Problem(answer)) => advice::add_flags(&mut answer.reason),
            Answer::OnCurves(answer) => advice::add_flags(&mut answer.reason),
            _ => {}
        }
        self.last = Some(answer.clone());
        Outcome::Answer { answer: Box::new(answer), interrupted: self.cancel.load(Ordering::Relaxed) }
    }

    fn view(&self, view: View) -> Result<String, Refusal> {
        let answer = self.last.as_ref().ok_or_else(|| "the proof was lost with its worker".to_owned())?;
        Ok(match view {
            View::Explain => advice::with_flags(&answer.brief_explain()),
            View::Latex => answer.brief_latex(),
            View::FullExplain => advice::with_flags(&answer.explain()),
            View::FullLatex => answer.latex(),
            View::Plot => answer.plot()?,
            View::Certificate => {
                answer.certificate().ok_or_else(|| "a partial answer has no certificate".to_owned())?
            }
        })
    }
}

fn summary(result: &(impl Serialize + Display), exit: Exit) -> Outcome<Answer> {
    let json = serde_json::to_value(result).expect("a result has only strings as keys");
    Outcome::Summary(Summary { json, text: result.to_string(), exit })
}
