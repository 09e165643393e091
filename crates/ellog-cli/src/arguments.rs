//! The command line.

use std::{ffi::OsString, path::PathBuf, sync::LazyLock, time::Duration};

use clap::{
    ArgGroup, Args, CommandFactory, Parser, Subcommand, ValueEnum,
    error::{ContextKind, ContextValue, ErrorKind},
};
use clap_complete::Shell;
use ellog::{Hypothesis, Method, Options};

use crate::{exit::Failure, generators, sweep::Shard};

const EXAMPLES: &str = "\
Examples:
  ellog 'y^2 = x^3 + 17'                  the same as: ellog solve 'y^2 = x^3 + 17'
  ellog 'binomial(n,2) = binomial(m,3)' --positive --explain
  ellog '[0,0,0,-172,505]' --primes 3,5,7
  ellog 'x^3 + y^3 = 9' --rationals --positive --count 4
  ellog family 'y^2 = x^3 + k' k=-100..100 --out mordell.jsonl

Exit status: 0 proved, 3 not proved, 2 bad input, 1 a fault or a rejected certificate.";

const TABULATE_HELP: &str = "\
Each line of the output has a conductor, a tab and a minimal model. The curves come from one Thue–Mahler equation for
each cubic algebra, and --out keeps the results of those equations.";

/// A proof also rests on the libraries.
static VERSIONS: LazyLock<String> = LazyLock::new(|| {
    let ellog::Versions { ellog, pari, flint, .. } = ellog::versions();
    format!("{ellog}\nPARI {pari}\nFLINT {flint}")
});

/// All solutions of a Diophantine problem, with a proof
#[derive(Parser)]
#[command(name = "ellog", version, long_version = VERSIONS.as_str(), after_help = EXAMPLES, no_binary_name = true, bin_name = "ellog")]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find all solutions of an equation (the default command)
    Solve(Solve),
    /// Show the invariants, rank, generators and BSD data of a curve
    Curve(Curve),
    /// Solve each equation of a file
    Batch(Batch),
    /// Solve an equation for each value of its parameters
    Family(Family),
    /// List all elliptic curves over Q with good reduction outside some primes, or of one conductor
    Tabulate(Tabulate),
    /// Join the shards of a sweep, or disjoint ranges of a family
    Merge(Merge),
    /// Make a web page of tables and graphs, or a theorem in LaTeX, from the results of a sweep
    Report(Report),
    /// Check a certificate of solve, or the folder of certificates of a sweep
    Verify(Verify),
    /// Print a script that completes commands and options in a shell
    Completions {
        /// For example: ellog completions bash > ~/.local/share/bash-completion/completions/ellog
        shell: Shell,
    },
    /// Print the manual page, to read with: ellog man | man -l -
    Man,
}

#[derive(Args)]
pub struct Solve {
    /// An equation in two unknowns, or [a1,a2,a3,a4,a6], or [a4,a6]
    #[arg(allow_hyphen_values = true)]
    pub equation: String,
    #[command(flatten)]
    pub problem: Problem,
    /// Print one JSON object instead of text
    #[arg(long)]
    pub json: bool,
    /// Also print the proof, step by step
    #[arg(long)]
    pub explain: bool,
    /// Write the theorem and its proof as a LaTeX document (.tex, or .pdf by pdflatex)
    #[arg(long, value_name = "FILE")]
    pub latex: Option<PathBuf>,
    /// With --explain or --latex, give the proof of every case, and not a table of them
    #[arg(long)]
    pub full: bool,
    /// Write a certificate for ellog verify
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Draw the real curve and the solutions (.svg, or .png and .pdf by rsvg-convert)
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
}

#[derive(Args)]
pub struct Curve {
    /// An equation in two unknowns, or [a1,a2,a3,a4,a6], or [a4,a6]
    #[arg(allow_hyphen_values = true)]
    pub equation: String,
    #[command(flatten)]
    pub group: Group,
    #[command(flatten)]
    pub limits: Limits,
    /// Print one JSON object instead of text
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Batch {
    /// An equation a line, JSON, CSV, TSV, or a list from the LMFDB, GP, Magma, mwrank or Cremona; - is standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub sweep: Sweep,
}

#[derive(Args)]
pub struct Family {
    /// An equation in two unknowns and the parameters
    #[arg(allow_hyphen_values = true)]
    pub equation: String,
    /// The values of a parameter, both ends included: k=-100..100, k=2,3,10..10^3 or 'p=primes(3..100)'
    #[arg(required = true, value_name = "NAME=A..B")]
    pub ranges: Vec<String>,
    #[command(flatten)]
    pub sweep: Sweep,
}

#[derive(Args)]
#[command(group = ArgGroup::new("curves").required(true), after_help = TABULATE_HELP)]
pub struct Tabulate {
    /// The primes at which the reduction may be bad: 2,3,5, or ..7 for all up to 7
    #[arg(long, value_name = "LIST", group = "curves")]
    pub good_outside: Vec<String>,
    /// The conductor
    #[arg(long, value_name = "N", group = "curves", allow_negative_numbers = true)]
    pub conductor: Option<u64>,
    #[command(flatten)]
    pub results: Results,
    #[command(flatten)]
    pub limits: Limits,
}

/// The options that `batch` and `family` share.
#[derive(Args)]
pub struct Sweep {
    #[command(flatten)]
    pub results: Results,
    #[command(flatten)]
    pub problem: Problem,
    /// Accepted for the sake of scripts that also call solve
    #[arg(long, hide = true)]
    json: bool,
}

/// Which results of a sweep to make, and where they go.
#[derive(Args)]
pub struct Results {
    /// Write to this file (.jsonl, .csv or .tsv), and resume from or extend what it holds
    #[arg(long, short, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Solve the unproved lines of the --out file again
    #[arg(long, requires = "out")]
    pub retry: bool,
    /// Do only part I of N, counted from 1
    #[arg(long, value_name = "I/N", default_value_t = Shard::WHOLE, hide_default_value = true)]
    pub shard: Shard,
    /// Write the certificate of each proved line into this folder, for ellog verify
    #[arg(long, value_name = "DIR")]
    pub certificates: Option<PathBuf>,
}

#[derive(Args)]
pub struct Merge {
    /// The result files of the shards or ranges, in any order
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    /// Write to this file (.jsonl, .csv or .tsv)
    #[arg(long, short, value_name = "FILE")]
    pub out: Option<PathBuf>,
}

#[derive(Args)]
pub struct Report {
    /// A result file of batch, family or merge; - is standard input
    pub results: PathBuf,
    /// The folder for index.html, the CSV tables and the SVG graphs
    #[arg(long, short, value_name = "DIR", required_unless_present = "latex")]
    pub out: Option<PathBuf>,
    /// Write the theorem and its table as a LaTeX document (.tex, or .pdf by pdflatex)
    #[arg(long, value_name = "FILE")]
    pub latex: Option<PathBuf>,
}

#[derive(Args)]
pub struct Verify {
    /// The certificate, or the folder of a sweep's; - is standard input
    pub certificate: PathBuf,
    #[command(flatten)]
    pub limits: Limits,
    /// Print one JSON object instead of text
    #[arg(long)]
    pub json: bool,
}

/// The options that `solve`, `batch` and `family` share.
#[derive(Args)]
pub struct Problem {
    /// Allow these primes in denominators: 2,3,5, or ..100 for all up to 100
    #[arg(long, value_name = "LIST")]
    primes: Vec<String>,
    /// List only the solutions in which all unknowns are positive
    #[arg(long)]
    positive: bool,
    /// List only the solutions in which the two unknowns that are not exponents are coprime
    #[arg(long)]
    coprime: bool,
    /// The unknowns are rational
    #[arg(long, alias = "rational")]
    rationals: bool,
    /// Of infinitely many solutions, list so many by height [default: 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    count: Option<u32>,
    /// Also settle the rank, where the proof does not need it
    #[arg(long, alias = "rank")]
    ranks: bool,
    /// Also give the analytic order of Sha
    #[arg(long)]
    sha: bool,
    /// The route to the proof
    #[arg(long, value_enum, default_value = "auto")]
    method: Route,
    #[command(flatten)]
    group: Group,
    #[command(flatten)]
    limits: Limits,
}

/// What may be taken for granted about the Mordell–Weil group.
#[derive(Args)]
pub struct Group {
    /// Generators of E(Q) modulo torsion, as [[x,y],...] or a file that holds this
    #[arg(long, value_name = "JSON|FILE")]
    generators: Option<String>,
    /// Let the proof rest on GRH, BSD or both
    #[arg(long, value_name = "HYPOTHESIS", value_delimiter = ',')]
    assume: Vec<Hypothesis>,
}

#[derive(Args)]
pub struct Limits {
    /// Stop after this time for each equation, with what is known by then
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
    /// How many cores to use [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(0..=4096))]
    threads: Option<u16>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Route {
    /// The cheapest that applies
    Auto,
    /// Elliptic logarithms, which need generators
    Logarithms,
    /// Thue equations, for integral and S-integral points on Weierstrass models
    Thue,
}

impl Problem {
    pub fn options(&self) -> Result<Options, Failure> {
        let mut options = self.group.options(&self.limits)?;
        options.primes = ellog::parse_primes(&self.primes.join(","))?;
        options.positive = self.positive;
        options.coprime = self.coprime;
        options.rationals = self.rationals;
        options.count = self.count;
        options.rank = self.ranks || self.sha;
        options.sha = self.sha;
        options.method = match self.method {
            Route::Auto => Method::Auto,
            Route::Logarithms => Method::Logarithms,
            Route::Thue => Method::Thue,
        };
        Ok(options)
    }
}

impl Group {
    pub fn options(&self, limits: &Limits) -> Result<Options, Failure> {
        let mut options = limits.options();
        options.generators = self.generators.as_deref().map(generators::load).transpose()?;
        options.assume.clone_from(&self.assume);
        Ok(options)
    }
}

impl Limits {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = self.timeout;
        options.threads = self.threads.map_or(0, usize::from);
        options
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    const CENTURY: f64 = 3.2e9;
    match text.trim().parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::from_secs_f64(seconds.min(CENTURY))),
        _ => Err("give a number of seconds, such as 60 or 0.5".into()),
    }
}

pub fn grammar() -> clap::Command {
    CommandLine::command()
}

/// Reads the arguments. A line that names no command is one for `solve`.
pub fn parse(mut arguments: Vec<OsString>) -> Result<Command, clap::Error> {
    let mut grammar = grammar();
    let is_command = |word: &OsString| {
        grammar.find_subcommand(word).is_some()
            || ["help", "-h", "--help", "-V", "--version"].iter().any(|own| word == own)
    };
    if let Some(word) = arguments.first().filter(|word| !is_command(word)) {
        // No equation is a single word.
        let word = word.to_str().filter(|word| word.bytes().all(|byte| byte.is_ascii_alphabetic())).unwrap_or_default();
        if let Some(meant) = closest(word, grammar.get_subcommands().map(clap::Command::get_name).chain(["help"])) {
            return Err(usage_error(format!("unknown command {word}; did you mean {meant}?")));
        }
        arguments.insert(0, "solve".into());
    }
    // An equation may begin with a minus sign, so clap would take a misspelt option for one.
    if let Some(command) = arguments.first().and_then(|name| grammar.find_subcommand_mut(name))
        && let Some(word) = arguments.iter().filter_map(|word| word.to_str()).find(|word| is_unknown(word, command))
    {
        let name = word.trim_start_matches('-').split('=').next().unwrap_or_default();
        let advice = match closest(name, command.get_arguments().filter_map(clap::Arg::get_long).chain(["help"])) {
            Some(meant) => format!("did you mean --{meant}?"),
            None => format!("see `ellog {} --help`", command.get_name()),
        };
        return Err(usage_error(format!("unknown option {word}; {advice}")));
    }
    CommandLine::try_parse_from(arguments).map(|line| line.command).map_err(|mut error| {
        if error.kind() == ErrorKind::UnknownArgument {
            let tip = "put an equation or a list of primes in quotes: ellog 'y^2 = x^3 + 17' --primes '2 3'";
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        }
        error
    })
}

fn usage_error(message: String) -> clap::Error {
    clap::Error::raw(ErrorKind::UnknownArgument, message + "\n").with_cmd(&grammar())
}

/// The name that `word` most likely misspells.
fn closest<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    /// The Jaro similarity from which clap makes its own suggestions.
    const SIMILAR: f64 = 0.7;
    let scored = names.map(|name| (strsim::jaro(&word.to_lowercase(), name), name));
    scored.filter(|(score, _)| *score > SIMILAR).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

fn is_unknown(word: &str, command: &clap::Command) -> bool {
    let Some(name) = word.strip_prefix("--").and_then(|rest| rest.split('=').next()) else { return false };
    let is_known = |option: &clap::Arg| {
        option.get_long() == Some(name) || option.get_all_aliases().is_some_and(|aliases| aliases.contains(&name))
    };
    name.len() > 1
        && name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-')
        && name != "help"
        && !command.get_arguments().any(is_known)
}
