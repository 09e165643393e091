//! Standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    path::Path,
    time::{Duration, Instant},
};

use anstream::{AutoStream, ColorChoice, stream::RawStream};
use anstyle::AnsiColor;
use indicatif::{ProgressBar, ProgressStyle};

use crate::exit::Failure;

/// Writes a result, as whole lines.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output
        .write_all(format!("{}\n", text.trim_end_matches('\n')).as_bytes())
        .and_then(|()| output.flush())
        .map_err(|error| Failure::writing(Path::new("standard output"), error))
}

/// Writes a message.
pub fn say(message: impl Display) {
    say_with_status(message, &[]);
}

/// The same, with each of `statuses` in its colour.
pub fn say_with_status(message: impl Display, statuses: &[&str]) {
    let text = statuses.iter().fold(harmless(message), |text, status| highlighted(&text, status, &io::stderr()));
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Tells of something that was guessed or left out.
pub fn note(message: impl Display) {
    say_as("note:", AnsiColor::Cyan, message);
}

pub fn warn(message: impl Display) {
    say_as("warning:", AnsiColor::Yellow, message);
}

pub fn error(message: impl Display) {
    say_as("error:", AnsiColor::Red, message);
}

fn say_as(kind: &str, colour: AnsiColor, message: impl Display) {
    let text = format!("{} {}", painted(kind, colour, &io::stderr()), harmless(message));
    let _ = io::stderr().write_all(text.as_bytes());
}

/// A message may quote a user's file, so the terminal gets none of its control characters.
fn harmless(message: impl Display) -> String {
    format!("{message}\n").replace(|c: char| c.is_control() && c != '\n', " ")
}

/// Colour is for terminals, and obeys `NO_COLOR` and `CLICOLOR_FORCE`.
fn painted(text: &str, colour: AnsiColor, stream: &impl RawStream) -> String {
    let style = colour.on_default().bold();
    match AutoStream::choice(stream) {
        ColorChoice::Never => text.into(),
        _ => format!("{style}{text}{style:#}"),
    }
}

/// `text` with the first mention of a status or a verdict in its colour.
pub fn highlighted(text: &str, status: &str, stream: &impl RawStream) -> String {
    let colour = match status {
        "complete" | "infinite" | "verified" => AnsiColor::Green,
        "conditional" | "partial" | "undecided" => AnsiColor::Yellow,
        _ => AnsiColor::Red,
    };
    let Some(start) = text.to_ascii_lowercase().find(status) else { return text.into() };
    let end = start + status.len();
    [&text[..start], &painted(&text[start..end], colour, stream), &text[end..]].concat()
}

/// "45 s", "3 min 20 s", "2 h 5 min".
pub fn duration(time: Duration) -> String {
    match time.as_secs() {
        seconds @ ..120 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds % 3600 / 60),
    }
}

/// How long a log may stay silent, after so much time: a tenth of it, but from 10 s to 10 min.
pub fn heartbeat(elapsed: Duration) -> Duration {
    (elapsed / 10).clamp(Duration::from_secs(10), Duration::from_secs(600))
}

/// "1 line", "2 lines".
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// Shows the current step of one long computation: a spinner on a terminal, and a line now and
/// then in a log. Quick work shows nothing.
pub struct Steps {
    start: Instant,
    step: String,
    spinner: Option<ProgressBar>,
    logged: Option<(Instant, String)>,
}

impl Steps {
    const QUIET: Duration = Duration::from_secs(1);
    const LOG_INTERVAL: Duration = Duration::from_secs(5);

    pub fn new() -> Self {
        Self { start: Instant::now(), step: "working".into(), spinner: None, logged: None }
    }

    /// Call it with each new step, and with `None` as time passes.
    pub fn update(&mut self, step: Option<&str>) {
        if let Some(step) = step {
            step.clone_into(&mut self.step);
        }
        if self.start.elapsed() < Self::QUIET {
            return;
        }
        if io::stderr().is_terminal() {
            let spinner = self.spinner.get_or_insert_with(|| {
                let style =
                    ProgressStyle::with_template("{spinner} {elapsed_precise} {wide_msg}").expect("a valid template");
                ProgressBar::new_spinner().with_style(style).with_elapsed(self.start.elapsed())
            });
            spinner.set_message(self.step.clone());
            spinner.tick();
        } else if self.is_worth_logging() {
            say(format_args!("{}: {}", duration(self.start.elapsed()), self.step));
            self.logged = Some((Instant::now(), self.step.clone()));
        }
    }

    fn is_worth_logging(&self) -> bool {
        match &self.logged {
            Some((time, step)) if *step == self.step => time.elapsed() >= heartbeat(self.start.elapsed()),
            Some((time, _)) => time.elapsed() >= Self::LOG_INTERVAL,
            None => self.start.elapsed() >= Self::LOG_INTERVAL,
        }
    }
}

impl Drop for Steps {
    fn drop(&mut self) {
        if let Some(spinner) = &self.spinner {
            spinner.finish_and_clear();
        }
    }
}
