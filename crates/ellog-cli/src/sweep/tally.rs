//! Progress, messages about single lines, and the closing count.

use std::{
    io::{self, IsTerminal},
    time::{Duration, Instant},
};

use ellog::Options;
use indicatif::{ProgressBar, ProgressStyle};

use crate::{
    console::{self, count},
    exit::Exit,
    record::{Record, Status},
};

const MESSAGE_LIMIT: u64 = 100;
const SLOW: Duration = Duration::from_secs(5);

/// What the tally needs to know of a line.
pub struct Mark {
    status: Status,
    singular: bool,
    pub exit: Exit,
    /// It is proved, but lacks the rank or the order of Sha that was asked for.
    lacking: bool,
    message: Option<String>,
}

impl Mark {
    pub fn new(record: &Record, options: &Options) -> Self {
        let (exit, singular) = (record.exit(options), record.is_singular_member());
        let lacks = (options.rank && record.settled_rank().is_none()) || (options.sha && record.sha.is_none());
        let message = (exit == Exit::Refused).then(|| {
            let place = record.line.map_or_else(|| record.name(), |line| format!("line {line}"));
            format!("{place}: {}", record.reason.as_deref().unwrap_or_default())
        });
        Self { status: record.status, singular, exit, lacking: lacks && exit == Exit::Proved && !singular, message }
    }

    /// Whether `--retry` takes it up.
    pub fn is_open(&self) -> bool {
        self.exit != Exit::Proved || self.lacking
    }
}

pub struct Tally {
    total: Option<u64>,
    by_status: [u64; Status::ALL.len()],
    singular: u64,
    lacking: u64,
    open: u64,
    messages: u64,
    exit: Exit,
    bar: ProgressBar,
    start: Instant,
    /// The lines that an earlier run had done, which say nothing of the speed.
    resumed: u64,
    logged: Instant,
    /// When the last line was counted.
    advanced: Instant,
}

impl Tally {
    pub fn new(total: Option<u64>) -> Self {
        let (start, bar) = (Instant::now(), ProgressBar::hidden());
        Self {
            total,
            by_status: [0; Status::ALL.len()],
            singular: 0,
            lacking: 0,
            open: 0,
            messages: 0,
            exit: Exit::Proved,
            bar,
            start,
            resumed: 0,
            logged: start,
            advanced: start,
        }
    }

    /// Shows a progress bar from now on, if there is a terminal.
    pub fn show(&mut self) {
        self.resumed = self.done();
        if io::stderr().is_terminal() {
            let (bar, template) = match self.total {
                Some(total) => (ProgressBar::new(total), "{wide_bar} {pos}/{len}{msg}, {elapsed}, {eta} left"),
                None => (ProgressBar::no_length(), "{spinner} {pos}{msg}, {elapsed}"),
            };
            self.bar = bar
                .with_style(ProgressStyle::with_template(template).expect("a valid template"))
                .with_position(self.done());
            self.bar.reset_eta();
        }
    }

    pub fn add(&mut self, mark: &Mark) {
        *if mark.singular { &mut self.singular } else { &mut self.by_status[mark.status as usize] } += 1;
        self.advanced = Instant::now();
        self.lacking += u64::from(mark.lacking);
        self.open += u64::from(mark.is_open());
        self.exit = self.exit.max(mark.exit);
        if let Some(message) = &mark.message {
            self.messages += 1;
            if self.messages <= MESSAGE_LIMIT {
                self.bar.suspend(|| console::say(message));
            } else if self.messages == MESSAGE_LIMIT + 1 {
                self.bar.suspend(|| console::say("Further errors are only in the results."));
            }
        }
    }

    /// `waiting` lines are solved, but not yet written.
    pub fn tick(&mut self, waiting: u64) {
        if !self.bar.is_hidden() {
            self.bar.set_position(self.done() + waiting);
            let open = if self.open > 0 { format!(", {} open", self.open) } else { String::new() };
            self.bar.set_message(open + &self.delay());
        } else if self.logged.elapsed() >= console::heartbeat(self.start.elapsed()) {
            self.logged = Instant::now();
            console::say(self.counts() + &self.delay() + &self.estimate(waiting).unwrap_or_default());
        }
    }

    /// The time left, if the lines to come are like those so far.
    fn estimate(&self, waiting: u64) -> Option<String> {
        let (solved, left) = (self.done() + waiting - self.resumed, self.total?.saturating_sub(self.done() + waiting));
        let seconds = self.start.elapsed().as_secs_f64() * left as f64 / solved as f64;
        let time = Duration::try_from_secs_f64(seconds).ok().filter(|time| time.as_secs() > 0)?;
        Some(format!(", about {} left", console::duration(time)))
    }

    /// Names the line that holds up the output, if one does. Without a total it may be the input.
    fn delay(&self) -> String {
        match self.advanced.elapsed() {
            time if time < SLOW || self.total.is_none() => String::new(),
            time => format!(", {} s at result {}", time.as_secs(), self.done() + 1),
        }
    }

    /// Runs `action` with the bar out of its way.
    pub fn aside<T>(&self, action: impl FnOnce() -> T) -> T {
        if io::stdout().is_terminal() { self.bar.suspend(action) } else { action() }
    }

    pub fn done(&self) -> u64 {
        self.by_status.iter().sum::<u64>() + self.singular
    }

    pub fn open(&self) -> u64 {
        self.open
    }

    /// Prints the closing count.
    pub fn close(self) -> Exit {
        self.bar.finish_and_clear();
        let occurring = Status::ALL.into_iter().filter(|&status| self.by_status[status as usize] > 0);
        console::say_with_status(self.counts(), &occurring.map(Status::name).collect::<Vec<_>>());
        if self.lacking > 0 {
            console::say(format_args!("The rank or Sha is still open on {}.", count(self.lacking, "proved line")));
        }
        self.exit
    }

    fn counts(&self) -> String {
        let done = match self.total {
            Some(total) if total != self.done() => format!("{} of {}", self.done(), count(total, "equation")),
            _ => count(self.done(), "equation"),
        };
        let shown =
            Status::ALL.into_iter().filter(|&status| status != Status::Infinite || self.by_status[status as usize] > 0);
        let statuses: Vec<String> =
            shown.map(|status| format!("{} {}", self.by_status[status as usize], status.name())).collect();
        let singular = if self.singular > 0 { format!(", {} singular", self.singular) } else { String::new() };
        format!("{done} in {:.1} s: {}{singular}", self.start.elapsed().as_secs_f64(), statuses.join(", "))
    }
}
