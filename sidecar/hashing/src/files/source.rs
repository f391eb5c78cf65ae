//! Opens regular files, and detects when a file changes while it is being read.

use super::{FileRange, Stamp};
use crate::{ErrorKind, HashingError, system};
use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

/// Two writes closer together than the system's clock tick may leave the same timestamp.
const CLOCK_TICK: Duration = Duration::from_millis(20);
/// How long a write may still be in progress after it has set the file's change time.
const MAX_WRITE_DURATION: Duration = Duration::from_secs(60);

/// An open file, or a range of it. Offsets are relative to the start of the range.
pub struct Source {
    pub file: File,
    pub stamp: Stamp,
    pub start: u64,
    /// `None` for a file that reports a size of 0, because files under /proc report that and still have content.
    pub length: Option<u64>,
    readers: system::ConcurrentReader,
    /// Whether to fail if another program has the file open for writing. False for a file that is read in a single
    /// call, because no write can split that read.
    checks_for_writers: bool,
}

impl Source {
    pub fn open(path: &Path, range: Option<FileRange>) -> Result<Self, HashingError> {
        let (file, stamp) = system::open_regular(path)?;
        let source = Self { checks_for_writers: true, ..Self::from_file(file, stamp, range)? };
        source.check_no_open_writer()?;
        Ok(source)
    }

    /// Wraps an open file. `stamp` must have been taken before the first read. If it is out of date,
    /// `confirm_unchanged` fails.
    pub fn from_file(file: File, mut stamp: Stamp, range: Option<FileRange>) -> Result<Self, HashingError> {
        if stamp.is_younger_than(MAX_WRITE_DURATION) {
            stamp = wait_until_stable(&file, stamp)?;
        }

        let Some(FileRange { start, length }) = range else {
            return Ok(Self::new(file, stamp, 0, (stamp.size > 0).then_some(stamp.size)));
        };
        match stamp.size.checked_sub(start).filter(|left| length.is_none_or(|length| length <= *left)) {
            Some(left) => Ok(Self::new(file, stamp, start, Some(length.unwrap_or(left)))),
            None => {
                let message = format!("The range goes past the end of the file, which is {} bytes long", stamp.size);
                Err(HashingError::new(ErrorKind::OutOfRange, message))
            }
        }
    }

    fn new(file: File, stamp: Stamp, start: u64, length: Option<u64>) -> Self {
        Self { file, stamp, start, length, readers: system::ConcurrentReader::default(), checks_for_writers: false }
    }

    pub fn open_whole(path: &Path) -> Result<Self, HashingError> {
        Self::open(path, Some(FileRange { start: 0, length: None }))
    }

    pub fn size(&self) -> u64 {
        self.stamp.size
    }

    /// Returns a `Source` for a range of the same open file.
    pub fn part(&self, bytes: Range<u64>) -> Result<Self, HashingError> {
        Ok(Self::new(self.file.try_clone()?, self.stamp, bytes.start, Some(bytes.end - bytes.start)))
    }

    pub fn read_range(&self, bytes: Range<u64>) -> Result<Vec<u8>, HashingError> {
        let mut buffer = vec![0; (bytes.end - bytes.start) as usize];
        self.read_at(bytes.start, &mut buffer)?;
        Ok(buffer)
    }

    /// Fills `buffer`, or as much of it as there is left to read.
    pub fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<usize, HashingError> {
        let wanted = self.length.map_or(buffer.len(), |length| (length - offset).min(buffer.len() as u64) as usize);
        let mut filled = 0;
        while filled < wanted {
            match self.readers.read_at(&self.file, &mut buffer[filled..wanted], self.start + offset + filled as u64) {
                Ok(0) if self.length.is_none() => break,
                Ok(0) => return Err(self.short_read_error("The file is shorter than the size it reports")),
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(filled)
    }

    /// Fails if the file has changed since its stamp was taken. This must be called before any digest is returned.
    pub fn confirm_unchanged(&self) -> Result<(), HashingError> {
        self.check_no_open_writer()?;
        match system::stamp_of_open_file(&self.file) {
            Ok(now) if now == self.stamp => Ok(()),
            Ok(now) if Stamp { changed: self.stamp.changed, ..now } == self.stamp => Err(HashingError::ctime_changed()),
            Err(error) if error.kind == ErrorKind::Io => Err(error),
            _ => Err(HashingError::changed()),
        }
    }

    fn check_no_open_writer(&self) -> Result<(), HashingError> {
        match self.checks_for_writers && system::has_open_writer(&self.file) {
            true => Err(HashingError::new(ErrorKind::Io, "Another program has the file open for writing")),
            false => Ok(()),
        }
    }

    /// Returns the error for a read that found fewer bytes than expected. If the file has not changed, the error has
    /// the message `if_unchanged`.
    pub fn short_read_error(&self, if_unchanged: &str) -> HashingError {
        self.confirm_unchanged().err().unwrap_or_else(|| HashingError::new(ErrorKind::Io, if_unchanged))
    }
}

/// Waits until any further write is certain to change the stamp, and returns the current stamp.
fn wait_until_stable(file: &File, mut stamp: Stamp) -> Result<Stamp, HashingError> {
    for _ in 0..5 {
        if !stamp.is_younger_than(CLOCK_TICK) {
            system::wait_for_running_write(file);
            return Ok(stamp);
        }
        std::thread::sleep(CLOCK_TICK);
        stamp = system::stamp_of_open_file(file)?;
    }
    Err(HashingError::changed())
}
