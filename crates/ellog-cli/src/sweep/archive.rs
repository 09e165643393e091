//! The folder of a sweep's certificates.
//!
//! A certificate is named by a hash of its question. So it is found again after the sweep has resumed or grown, and shards
//! can share a folder or be copied into one. The file `members.jsonl` lists all questions of the whole sweep.

use std::{
    collections::HashSet,
    fs::{self, File},
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
};

use ellog::Options;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Task, Tasks, statement};
use crate::{exit::Failure, files::Draft};

const LIST: &str = "members.jsonl";
const FORMAT: u32 = 1;
const MEMBER_LIMIT: usize = 2_000_000;

/// The first line of the list.
#[derive(Serialize, Deserialize)]
pub struct Head {
    pub format: u32,
    /// For people.
    pub sweep: String,
    pub members: usize,
}

/// One question of a sweep.
#[derive(Serialize, Deserialize)]
pub struct Member {
    pub problem: String,
    pub primes: Vec<u64>,
    pub positive: bool,
    pub coprime: bool,
    pub rationals: bool,
    pub count: Option<u32>,
    /// Whether it is a member of a family, which may be degenerate.
    pub may_be_degenerate: bool,
    pub file: String,
}

impl Member {
    /// `options` are the task's own.
    pub fn new(task: &Task, options: &Options) -> Self {
        let problem = task.substituted().unwrap_or_else(|_| task.equation.clone());
        let Options { primes, positive, coprime, rationals, count, .. } = options.clone();
        let question = (statement::of_text(&problem), &primes, positive, coprime, rationals, count);
        let hash = Sha256::digest(serde_json::to_vec(&question).expect("strings and numbers"));
        let file = hash[..12].iter().map(|byte| format!("{byte:02x}")).collect::<String>() + ".json";
        Self {
            problem,
            primes,
            positive,
            coprime,
            rationals,
            count,
            may_be_degenerate: !task.parameters.is_empty(),
            file,
        }
    }
}

#[derive(Clone)]
pub struct Archive(PathBuf);

impl Archive {
    /// Makes the folder, and lists these tasks in it. A folder of another sweep is taken over only if this one asks all
    /// that it did.
    pub fn create(folder: &Path, sweep: String, tasks: Tasks, options: &Options) -> Result<Self, Failure> {
        let mut members = Vec::new();
        for task in tasks {
            let (_, task) = task?;
            if members.len() == MEMBER_LIMIT {
                return Err(Failure::Input(format!("--certificates is for sweeps of at most {MEMBER_LIMIT} lines")));
            }
            members.push(Member::new(&task, &task.options(options)));
        }
        fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, error))?;
        let archive = Self(folder.into());
        if folder.join(LIST).exists() {
            let files: HashSet<&String> = members.iter().map(|member| &member.file).collect();
            let is_lost = |earlier: &Member| !files.contains(&earlier.file) && archive.has(earlier);
            if let Some(lost) = Self::open(folder)?.2.into_iter().find(is_lost) {
                return Err(Failure::Input(format!(
                    "{} holds the certificates of another sweep, with `{:.100}`; choose another folder",
                    folder.display(),
                    lost.problem
                )));
            }
        }
        let head = serde_json::to_string(&Head { format: FORMAT, sweep, members: members.len() });
        let lines = [head].into_iter().chain(members.iter().map(serde_json::to_string));
        let text: String = lines.map(|line| line.expect("strings and numbers") + "\n").collect();
        Draft::holding(&folder.join(LIST), text.as_bytes())?.put_in_place()?;
        Ok(archive)
    }

    pub fn open(folder: &Path) -> Result<(Self, Head, Vec<Member>), Failure> {
        let path = folder.join(LIST);
        let file = File::open(&path).map_err(|error| {
            Failure::reading(&path, format!("{error}; a folder of certificates comes from a sweep with --certificates"))
        })?;
        let lines: Vec<String> =
            BufReader::new(file).lines().collect::<Result<_, _>>().map_err(|error| Failure::reading(&path, error))?;
        let damaged = || Failure::reading(&path, "it is damaged; delete it, and run the sweep again");
        let head: Head = lines.first().and_then(|line| serde_json::from_str(line).ok()).ok_or_else(damaged)?;
        if head.format > FORMAT {
            return Err(Failure::reading(&path, "it is from a later ellog; use that one"));
        }
        let members: Option<Vec<Member>> = lines[1..].iter().map(|line| serde_json::from_str(line).ok()).collect();
        let is_plain = |member: &Member| member.file.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
        let members = members.filter(|members| members.len() == head.members && members.iter().all(is_plain));
        Ok((Self(folder.into()), head, members.ok_or_else(damaged)?))
    }

    pub fn path(&self, member: &Member) -> PathBuf {
        self.0.join(&member.file)
    }

    pub fn has(&self, member: &Member) -> bool {
        self.path(member).exists()
    }

    pub fn keep(&self, member: &Member, certificate: &str) -> Result<(), Failure> {
        Draft::holding(&self.path(member), certificate.as_bytes())?.put_in_place()
    }
}
