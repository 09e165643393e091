//! Standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    path::Path,
    time::{Duration, Instant},
};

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

/// Writes a message. It may quote a user's file, so the terminal gets no control characters.
pub fn say(message: impl Display) {
    let text = format!("{message}\n").replace(|c: char| c.is_control() && c != '\n', " ");
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Tells of something that was guessed or left out.
pub fn note(message: impl Display) {
    say(format_args!("note: {message}"));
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
                let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").expect("a valid template");
                ProgressBar::new_spinner().with_style(style).with_elapsed(self.start.elapsed())
            });
            spinner.set_message(self.step.clone());
            spinner.tick();
        } else if self.is_worth_logging() {
            say(format_args!("{} s: {}", self.start.elapsed().as_secs(), self.step));
            self.logged = Some((Instant::now(), self.step.clone()));
        }
    }

    fn is_worth_logging(&self) -> bool {
        match &self.logged {
            Some((time, step)) => *step != self.step && time.elapsed() >= Self::LOG_INTERVAL,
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
