//! Replacing a file so that a failure leaves the old one whole.

use std::{
    fs::{self, File, Permissions},
    io::{self, Write},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use rustix::fs::{Access, access};
use tempfile::NamedTempFile;

use crate::exit::Failure;

/// A new version of a file, which is written beside it. Dropping it leaves no trace.
pub struct Draft {
    path: PathBuf,
    file: NamedTempFile,
}

impl Draft {
    pub fn new(path: &Path) -> Result<Self, Failure> {
        let create = || {
            // A link stays a link.
            let path = fs::canonicalize(path).unwrap_or(path.into());
            // The umask takes its share of these, as for any new file.
            let permissions = Permissions::from_mode(0o666);
            let file =
                tempfile::Builder::new().prefix(".ellog-").permissions(permissions).tempfile_in(folder(&path))?;
            if let Ok(old) = fs::metadata(&path) {
                // A rename would not mind that the file is read-only.
                access(&path, Access::WRITE_OK)?;
                // Not every file system has permissions.
                let _ = file.as_file().set_permissions(old.permissions());
            }
            Ok(Self { path, file })
        };
        create().map_err(|error: io::Error| Failure::writing(path, error.kind().into()))
    }

    /// A draft that is on the disk with all its content.
    pub fn holding(path: &Path, content: &[u8]) -> Result<Self, Failure> {
        let draft = Self::new(path)?;
        let written = draft.file().write_all(content).and_then(|()| draft.file().sync_data());
        written.map(|()| draft).map_err(|error| Failure::writing(path, error))
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    pub fn put_in_place(self) -> Result<(), Failure> {
        let failed = |error| Failure::writing(&self.path, error);
        self.file.as_file().sync_data().map_err(failed)?;
        self.file.persist(&self.path).map(drop).map_err(|refusal| failed(refusal.error))
    }
}

pub fn write(path: &Path, content: &[u8]) -> Result<(), Failure> {
    match is_regular(path) {
        true => Draft::holding(path, content)?.put_in_place(),
        false => fs::write(path, content).map_err(|error| Failure::writing(path, error)),
    }
}

/// Whether it is a plain file, or will be one. A pipe or a device can be neither replaced nor resumed.
pub fn is_regular(path: &Path) -> bool {
    // These are regular files when the shell redirects them.
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start));
    !is_descriptor && fs::metadata(path).map_or(true, |metadata| metadata.is_file())
}

pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// In lower case. The 3 of `shard.3` names no format, and is no extension.
pub fn extension(path: &Path) -> Option<String> {
    let extension = path.extension()?.to_str()?;
    extension.starts_with(char::is_alphabetic).then(|| extension.to_lowercase())
}
