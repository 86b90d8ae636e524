//! Writes a folder so that it appears whole or not at all, and replaces nothing.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::error::{Error, Result};

/// Dropping it removes what was written.
pub struct NewFolder {
    destination: PathBuf,
    /// Lies beside the destination, since renaming is atomic only within a file system.
    staging: TempDir,
}

/// Fails unless there is nothing at the path, or an empty folder.
pub fn check_vacant(path: &Path) -> Result<()> {
    match fs::read_dir(path).map(|mut entries| entries.next().is_none()) {
        Ok(true) => Ok(()),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(()),
        Ok(false) => Err(Error::Query(format!(
            "{} is not empty; nothing is overwritten, so name a new folder",
            path.display()
        ))),
        Err(error) => Err(Error::io(path)(error)),
    }
}

impl NewFolder {
    /// Begins a folder at a place where there is nothing, or an empty folder.
    pub fn new(destination: &Path) -> Result<Self> {
        check_vacant(destination)?;
        let destination = fs::canonicalize(destination)
            .or_else(|_| std::path::absolute(destination))
            .map_err(Error::io(destination))?;
        let parent = destination.parent().unwrap_or(&destination);
        fs::create_dir_all(parent).map_err(Error::io(parent))?;
        let staging = tempfile::Builder::new()
            .prefix(".minlasso-partial-")
            .tempdir_in(parent)
            .map_err(Error::io(parent))?;
        let folder = Self { destination, staging };
        fs::create_dir(folder.path()).map_err(Error::io(folder.path()))?;
        Ok(folder)
    }

    /// Where the files are until [`Self::finish`].
    pub fn path(&self) -> PathBuf {
        self.staging.path().join("content")
    }

    /// Writes one file of the folder.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        fs::write(self.path().join(name), content).map_err(Error::io(self.destination.join(name)))
    }

    /// Moves the folder to its place.
    pub fn finish(self) -> Result<()> {
        // Only an empty folder can be removed this way, and only where there is none can one be renamed.
        _ = fs::remove_dir(&self.destination);
        fs::rename(self.path(), &self.destination).map_err(Error::io(&self.destination))
    }
}
