//! Opens files relative to a cached handle of their folder. A small file's path is resolved twice, and in a deep folder
//! that costs more than reading the file.

use super::Stamp;
use crate::{HashingError, system};
use std::fs::File;
use std::path::Path;

/// Keeps the most recent folder open. On Windows, where getting a stamp requires opening the file, it keeps the most
/// recent file open instead.
#[derive(Default)]
pub struct DirHandleCache<'a> {
    #[cfg(unix)]
    folder: Option<(&'a [u8], rustix::io::Result<std::os::fd::OwnedFd>)>,
    #[cfg(windows)]
    file: Option<(&'a Path, File)>,
}

#[cfg(windows)]
impl<'a> DirHandleCache<'a> {
    pub fn stamp(&mut self, path: &'a Path, _next: Option<&Path>) -> Result<Stamp, HashingError> {
        let (file, stamp) = system::open_regular(path)?;
        self.file = Some((path, file));
        Ok(stamp)
    }

    pub fn open(&mut self, path: &Path) -> Result<File, HashingError> {
        match self.file.take() {
            Some((cached_path, file)) if cached_path == path => Ok(file),
            _ => Ok(system::open_regular(path)?.0),
        }
    }
}

#[cfg(unix)]
impl<'a> DirHandleCache<'a> {
    /// Returns the file's stamp, like `system::stamp_of_path`. Opens the file's folder only if the `next` path is in
    /// the same folder.
    pub fn stamp(&mut self, path: &'a Path, next: Option<&Path>) -> Result<Stamp, HashingError> {
        use rustix::fs::{AtFlags, Mode, OFlags};
        let (folder, _) = split(path);
        if !folder.is_empty() && self.opened(folder).is_none() && next.is_some_and(|next| split(next).0 == folder) {
            let opened = rustix::fs::open(folder, OFlags::DIRECTORY | OFlags::CLOEXEC, Mode::empty());
            self.folder = Some((folder, opened));
        }
        if let Some(Err(error @ rustix::io::Errno::NOENT)) = self.opened(folder) {
            return Err(std::io::Error::from(*error).into());
        }
        match self.within_folder(path).map(|(folder, name)| rustix::fs::statat(folder, name, AtFlags::empty())) {
            Some(Ok(stat)) => system::stamp_of(&stat),
            Some(Err(error)) => Err(std::io::Error::from(error).into()),
            None => system::stamp_of_path(path),
        }
    }

    pub fn open(&self, path: &Path) -> Result<File, HashingError> {
        use rustix::fs::{Mode, OFlags};
        let Some((folder, name)) = self.within_folder(path) else { return Ok(system::open_to_read(path)?) };
        let flags = OFlags::from_bits_retain(system::NON_BLOCKING_FLAGS as _) | OFlags::CLOEXEC;
        Ok(rustix::fs::openat(folder, name, flags, Mode::empty()).map_err(std::io::Error::from)?.into())
    }

    fn within_folder<'p>(&self, path: &'p Path) -> Option<(&std::os::fd::OwnedFd, &'p [u8])> {
        let (folder, name) = split(path);
        Some((self.opened(folder)?.as_ref().ok()?, name)).filter(|_| !name.is_empty())
    }

    fn opened(&self, folder: &[u8]) -> Option<&rustix::io::Result<std::os::fd::OwnedFd>> {
        self.folder.as_ref().filter(|(cached, _)| *cached == folder).map(|(_, opened)| opened)
    }
}

/// Splits a path into its folder and its file name, after the last slash.
#[cfg(unix)]
fn split(path: &Path) -> (&[u8], &[u8]) {
    let bytes = path.as_os_str().as_encoded_bytes();
    bytes.split_at(bytes.iter().rposition(|byte| *byte == b'/').map_or(0, |slash| slash + 1))
}
