//! Writing results so that nothing is lost.
//!
//! A result file only grows, by whole lines in order, and has one writer. To change earlier lines,
//! the writer fills `FILE.rewrite`, adds whatever lines of `FILE` it has not reached, and renames
//! it. After a crash the next writer does those last two steps.

use std::{
    fs::{self, File, OpenOptions, TryLockError},
    io::{self, BufWriter, Write},
    os::{
        fd::AsFd,
        unix::fs::{FileExt, MetadataExt},
    },
    path::{Path, PathBuf},
};

use super::{Format, Reader, is_placeholder};
use crate::{console, exit::Failure, files, record::Record, sweep::Identity};

/// Where the lines of one sweep go.
pub struct Output {
    format: Format,
    /// What is being written.
    target: Target,
    /// The file that `target` will replace.
    original: Option<Target>,
    /// `None` for a pipe or a device, which cannot be resumed.
    identity: Option<Identity>,
}

struct Target {
    path: PathBuf,
    file: File,
    lines: u64,
    has_placeholders: bool,
}

impl Output {
    /// Opens standard output, or a file that is new or holds the start of the same sweep.
    pub fn open(path: Option<&Path>, format: Format, identity: Option<&Identity>) -> Result<Self, Failure> {
        let (path, identity) = match (path.filter(|&path| path != "-"), identity) {
            (Some(path), Some(identity)) if files::is_regular(path) => (path, identity),
            (path, _) => return Self::stream(path, format),
        };
        let target = Target::lock(path)?.resume(&format, identity)?;
        let mut output = Self { format, target, original: None, identity: Some(identity.clone()) };
        if rewrite_path(path).exists() {
            output.open_rewrite()?;
            output.settle()?;
        }
        Ok(output)
    }

    fn stream(path: Option<&Path>, format: Format) -> Result<Self, Failure> {
        let file = match path {
            Some(path) => OpenOptions::new().append(true).open(path),
            None => io::stdout().as_fd().try_clone_to_owned().map(File::from),
        };
        let path = path.unwrap_or(Path::new("standard output"));
        let file = file.map_err(|error| Failure::writing(path, error))?;
        let mut target = Target { file, path: path.into(), lines: 0, has_placeholders: false };
        target.write(&format.header(), 0)?;
        Ok(Self { format, target, original: None, identity: None })
    }

    pub fn format(&self) -> &Format {
        &self.format
    }

    pub fn is_resumable(&self) -> bool {
        self.identity.is_some()
    }

    /// Whether some of the lines that were there may be placeholders.
    pub fn has_placeholders(&self) -> bool {
        self.target.has_placeholders
    }

    /// The lines that are there already.
    pub fn existing(&self) -> Result<Reader, Failure> {
        let path = &self.original.as_ref().unwrap_or(&self.target).path;
        if self.is_resumable() { Reader::open(path) } else { Ok(Reader::new(path, io::empty())) }
    }

    /// From now on lines replace those of `existing`, from the first.
    pub fn start_again(&mut self) -> Result<(), Failure> {
        if self.is_resumable() { self.open_rewrite() } else { Ok(()) }
    }

    /// Hands whole lines to the system, where they outlive this process.
    pub fn write(&mut self, text: &str, lines: u64) -> Result<(), Failure> {
        self.target.write(text, lines)
    }

    /// Puts everything in its place on the disk.
    pub fn settle(&mut self) -> Result<(), Failure> {
        let path = self.target.path.clone();
        let failed = |error| Failure::writing(&path, error);
        if self.original.is_some() {
            let mut writer = BufWriter::new(&self.target.file);
            let mut count = 0;
            for line in self.existing()? {
                let text = line?.text;
                count += 1;
                if count > self.target.lines {
                    writer.write_all(text.as_bytes()).map_err(failed)?;
                }
            }
            writer.flush().map_err(failed)?;
            self.target.lines = self.target.lines.max(count);
        }
        if self.is_resumable() {
            self.target.file.sync_data().map_err(failed)?;
        }
        if let Some(original) = self.original.take() {
            let permissions = original.file.metadata().map_err(failed)?.permissions();
            // Not every file system has permissions.
            let _ = self.target.file.set_permissions(permissions);
            fs::canonicalize(&original.path).and_then(|real| fs::rename(&path, real)).map_err(failed)?;
            self.target.path = original.path;
            self.target.has_placeholders = original.has_placeholders;
        }
        Ok(())
    }

    fn open_rewrite(&mut self) -> Result<(), Failure> {
        let identity = self.identity.as_ref().expect("only a file is rewritten");
        let rewrite = Target::lock(&rewrite_path(&self.target.path))?.resume(&self.format, identity)?;
        self.original = Some(std::mem::replace(&mut self.target, rewrite));
        Ok(())
    }
}

pub fn rewrite_path(path: &Path) -> PathBuf {
    let mut path = fs::canonicalize(path).unwrap_or(path.into()).into_os_string();
    path.push(".rewrite");
    path.into()
}

/// The refusal of a file that is not the start of this sweep.
pub fn left_alone(problem: String) -> Failure {
    Failure::Input(format!("{problem}. It was left as it is; choose another --out"))
}

/// Opens or creates a file, as its only writer for as long as it stays open.
pub fn lock(path: &Path) -> Result<File, Failure> {
    let failed = |error| Failure::writing(path, error);
    loop {
        let file = OpenOptions::new().read(true).append(true).create(true).open(path).map_err(failed)?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                let path = path.display();
                return Err(Failure::Input(format!("another ellog is writing {path}; wait for it, or change --out")));
            }
            // Some cluster file systems have no locks.
            Err(TryLockError::Error(error)) => console::warn(format_args!(
                "cannot lock {} ({error}); make sure that nothing else writes it",
                path.display()
            )),
        }
        // The last writer may have renamed another file to this name in the meantime.
        if file.metadata().map_err(failed)?.ino() == fs::metadata(path).map_err(failed)?.ino() {
            return Ok(file);
        }
    }
}

impl Target {
    fn lock(path: &Path) -> Result<Self, Failure> {
        Ok(Self { path: path.into(), file: lock(path)?, lines: 0, has_placeholders: false })
    }

    /// Checks that the file is the start of this sweep, and only then cuts off a torn line.
    fn resume(mut self, format: &Format, identity: &Identity) -> Result<Self, Failure> {
        let path = self.path.clone();
        let mut reader = Reader::open(&path)?;
        for line in reader.by_ref() {
            let record: Record = match line {
                Err(Failure::Input(problem)) if self.lines == 0 => return Err(left_alone(problem)),
                line => line?.record,
            };
            identity
                .check(&record, self.lines)
                .map_err(|problem| left_alone(format!("{} {problem}", path.display())))?;
            self.lines += 1;
            self.has_placeholders |= is_placeholder(&record);
        }
        let is_in_format = reader.format() == Some(format);
        if self.lines > 0 && !is_in_format {
            return Err(left_alone(format!("{} changed its format while it was opened", path.display())));
        }
        let failed = |error| Failure::writing(&path, error);
        let length = if is_in_format { reader.whole_bytes() } else { 0 };
        if length < self.file.metadata().map_err(failed)?.len() {
            self.file.set_len(length).map_err(failed)?;
        }
        let mut last = [b'\n'];
        match length {
            0 => self.write(&format.header(), 0)?,
            _ => self.file.read_exact_at(&mut last, length - 1).map_err(failed)?,
        }
        self.write(if last == *b"\n" { "" } else { "\n" }, 0)?;
        Ok(self)
    }

    fn write(&mut self, text: &str, lines: u64) -> Result<(), Failure> {
        self.file.write_all(text.as_bytes()).map_err(|error| Failure::writing(&self.path, error))?;
        self.lines += lines;
        Ok(())
    }
}
