//! Writes the output files of Bao operations.

use crate::files::Source;
use crate::{CancelToken, HashingError, system};
use std::fs::{self, File};
use std::io::{Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// A temporary file that is renamed to its target path only when it is complete.
pub struct AtomicFile {
    file: tempfile::NamedTempFile,
    target: PathBuf,
}

impl AtomicFile {
    pub fn new(target: &Path) -> Result<Self, HashingError> {
        let target = &*system::literal_path(target);
        // If the target is a symbolic link, replace the file that it points to and keep the link.
        let target = if target.is_symlink() { fs::canonicalize(target)? } else { target.into() };
        if fs::metadata(&target).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(HashingError::special());
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        let create = |path: &Path| File::create_new(path);
        Ok(Self {
            file: tempfile::Builder::new().prefix(".hashwright-").suffix(".tmp").make_in(folder, create)?,
            target,
        })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Flushes the file and renames it to the target path. Retries while another program is using either file, as a
    /// virus scanner does with every new file.
    pub fn commit(self, cancel_token: &CancelToken) -> Result<(), HashingError> {
        system::flush(self.file())?;
        let mut path = self.file.into_temp_path();
        let started = Instant::now();
        while let Err(error) = fs::rename(&path, &self.target) {
            if !system::is_in_use(&error, &self.target) || started.elapsed() > system::RENAME_TIMEOUT {
                return Err(error.into());
            }
            cancel_token.check()?;
            std::thread::sleep(Duration::from_millis(50));
        }
        path.disable_cleanup(true);
        Ok(())
    }
}

pub fn write_at(mut file: &File, offset: u64, bytes: &[u8]) -> Result<(), HashingError> {
    file.seek(SeekFrom::Start(offset))?;
    Ok(file.write_all(bytes)?)
}

/// Copies ranges of `from` to the same offsets in `to`. Creates `to` if needed, and sets its length to `length` if that
/// is given.
///
/// This function does not verify the data. A repair verifies the source copy before, and the result after.
pub fn copy_ranges(
    from: &Path,
    to: &Path,
    ranges: &[Range<u64>],
    length: Option<u64>,
    cancel_token: &CancelToken,
) -> Result<(), HashingError> {
    let source = Source::open_whole(from)?;
    let to = &*system::literal_path(to);
    // If `to` were a link, the writes could modify one of the copies that the repair reads from.
    let is_plain_file =
        |metadata: fs::Metadata| metadata.is_file() && system::stamp_of_path(to).is_ok_and(|to| to.links <= 1);
    if !fs::symlink_metadata(to).map_or(true, is_plain_file) {
        return Err(HashingError::new(
            crate::ErrorKind::Special,
            "The partial output file is a link or is not a regular file",
        ));
    }
    let target = File::options().write(true).create(true).truncate(false).open(to)?;
    let mut buffer = vec![0; 1 << 20];
    for range in ranges {
        let part = source.part(range.clone())?;
        for offset in (0..range.end - range.start).step_by(buffer.len()) {
            cancel_token.check()?;
            let count = part.read_at(offset, &mut buffer)?;
            write_at(&target, range.start + offset, &buffer[..count])?;
        }
    }
    if let Some(length) = length {
        target.set_len(length)?;
    }
    Ok(system::flush(&target)?)
}
