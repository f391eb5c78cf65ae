//! Opens regular files, and notices when one changes under the reader.

use super::ByteRange;
use crate::{ErrorKind, FileError};
use std::fs::{File, Metadata};
use std::io;
use std::ops::Range;
use std::path::Path;
use std::time::{Duration, SystemTime};

/// Two writes closer together than the system's clock tick may leave the same timestamp.
const CLOCK_TICK: Duration = Duration::from_millis(20);
/// How long after a file's last change the write that made it could still be copying.
const LONGEST_WRITE: Duration = Duration::from_secs(60);

/// What any change to a file alters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub size: u64,
    pub device: u64,
    inode: u64,
    links: u64,
    modified: Option<SystemTime>,
    /// Unlike the modification time, no program can set this back.
    changed: Option<SystemTime>,
}

impl Stamp {
    /// Looks without opening, because merely opening a pipe or a device can block or act.
    pub fn of_regular_file(path: &Path) -> Result<Self, FileError> {
        let metadata = std::fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(FileError::new(ErrorKind::IsDirectory, "Is a folder"));
        }
        if metadata.is_file() { Ok(Self::from(&metadata)) } else { Err(FileError::special()) }
    }

    /// Nothing unless it is a regular file.
    pub fn of_open_file(file: &File) -> Option<Self> {
        // Windows calls a pipe a file too, and its size is what waits in it.
        #[cfg(windows)]
        winapi_util::file::typ(file).ok().filter(winapi_util::file::Type::is_disk)?;
        file.metadata().ok().filter(Metadata::is_file).as_ref().map(Self::from)
    }

    /// The same for all names of a file that has several.
    pub fn hard_link_identity(&self) -> Option<(u64, u64)> {
        (self.links > 1).then_some((self.device, self.inode))
    }

    /// The same, on Windows too. Some file systems there give two files one number, so no digest may rest on this.
    pub fn likely_link_identity(&self, path: &Path) -> Option<(u64, u64)> {
        self.hard_link_identity().or_else(|| link_identity_by_handle(path))
    }

    pub fn modified(&self) -> Option<SystemTime> {
        self.modified
    }

    /// The inode and the change time, which only Unix gives without a handle.
    pub fn inode_and_change(&self) -> Option<(u64, SystemTime)> {
        self.changed.filter(|_| cfg!(unix)).map(|changed| (self.inode, changed))
    }

    fn is_younger_than(&self, limit: Duration) -> bool {
        self.changed.and_then(|time| time.elapsed().ok()).is_some_and(|age| age < limit)
    }
}

impl From<&Metadata> for Stamp {
    #[cfg(unix)]
    fn from(metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self {
            size: metadata.len(),
            device: metadata.dev(),
            inode: metadata.ino(),
            links: metadata.nlink(),
            modified: unix_time(metadata.mtime(), metadata.mtime_nsec() as u32),
            changed: unix_time(metadata.ctime(), metadata.ctime_nsec() as u32),
        }
    }

    #[cfg(not(unix))]
    fn from(metadata: &Metadata) -> Self {
        let modified = metadata.modified().ok();
        Self { size: metadata.len(), device: 0, inode: 0, links: 1, modified, changed: modified }
    }
}

#[cfg(unix)]
// The fields' widths vary with the system.
#[allow(clippy::unnecessary_cast)]
impl From<&rustix::fs::Stat> for Stamp {
    fn from(stat: &rustix::fs::Stat) -> Self {
        Self {
            size: stat.st_size as u64,
            device: stat.st_dev as u64,
            inode: stat.st_ino as u64,
            links: stat.st_nlink as u64,
            modified: unix_time(stat.st_mtime as i64, stat.st_mtime_nsec as u32),
            changed: unix_time(stat.st_ctime as i64, stat.st_ctime_nsec as u32),
        }
    }
}

#[cfg(unix)]
fn unix_time(seconds: i64, nanoseconds: u32) -> Option<SystemTime> {
    let (epoch, whole) = (SystemTime::UNIX_EPOCH, Duration::from_secs(seconds.unsigned_abs()));
    let second = if seconds < 0 { epoch.checked_sub(whole) } else { epoch.checked_add(whole) };
    second?.checked_add(Duration::from_nanos(nanoseconds.into()))
}

#[cfg(windows)]
fn link_identity_by_handle(path: &Path) -> Option<(u64, u64)> {
    // A handle that asks for no access is in no other program's way.
    let file = std::os::windows::fs::OpenOptionsExt::access_mode(&mut File::options(), 0).open(path).ok()?;
    let facts = winapi_util::file::information(&file).ok()?;
    (facts.number_of_links() > 1).then(|| (facts.volume_serial_number(), facts.file_index()))
}

#[cfg(not(windows))]
fn link_identity_by_handle(_: &Path) -> Option<(u64, u64)> {
    None
}

pub fn has_other_names(path: &Path, metadata: &Metadata) -> bool {
    Stamp::from(metadata).likely_link_identity(path).is_some()
}

/// Should a pipe have taken a file's place since it was looked at, opening it must not block.
#[cfg(unix)]
pub const NEVER_BLOCKING: i32 = libc::O_NONBLOCK | libc::O_NOCTTY;

pub fn open_to_read(path: &Path) -> Result<File, FileError> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, NEVER_BLOCKING);
    Ok(options.read(true).open(path)?)
}

/// An open file, or a range of it. Offsets count from the range's start.
pub struct Source {
    pub file: File,
    pub stamp: Stamp,
    pub start: u64,
    /// Unknown for a file that claims to be empty: those under /proc do so and are not.
    pub length: Option<u64>,
}

impl Source {
    /// A stamp that is out of date makes `confirm_unchanged` fail.
    pub fn open(path: &Path, stamp: Stamp, range: Option<ByteRange>) -> Result<Self, FileError> {
        Self::over(open_to_read(path)?, stamp, range)
    }

    /// The stamp must be from before the file was opened.
    pub fn over(file: File, mut stamp: Stamp, range: Option<ByteRange>) -> Result<Self, FileError> {
        if stamp.is_younger_than(LONGEST_WRITE) {
            stamp = settle(&file, stamp)?;
        }

        let Some(ByteRange { start, length }) = range else {
            return Ok(Self { file, stamp, start: 0, length: (stamp.size > 0).then_some(stamp.size) });
        };
        match stamp.size.checked_sub(start).filter(|left| length.is_none_or(|length| length <= *left)) {
            Some(left) => Ok(Self { file, stamp, start, length: Some(length.unwrap_or(left)) }),
            None => {
                let message = format!("The range goes past the end of the file, which is {} bytes long", stamp.size);
                Err(FileError::new(ErrorKind::OutOfRange, message))
            }
        }
    }

    pub fn open_whole(path: &Path) -> Result<Self, FileError> {
        Self::open(path, Stamp::of_regular_file(path)?, Some(ByteRange { start: 0, length: None }))
    }

    pub fn size(&self) -> u64 {
        self.stamp.size
    }

    /// Another view of the same open file.
    pub fn part(&self, bytes: Range<u64>) -> Result<Self, FileError> {
        Ok(Self {
            file: self.file.try_clone()?,
            stamp: self.stamp,
            start: bytes.start,
            length: Some(bytes.end - bytes.start),
        })
    }

    pub fn read_range(&self, bytes: Range<u64>) -> Result<Vec<u8>, FileError> {
        let mut buffer = vec![0; (bytes.end - bytes.start) as usize];
        self.read_at(bytes.start, &mut buffer)?;
        Ok(buffer)
    }

    /// Fills `buffer`, or as much of it as there is left to read.
    pub fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<usize, FileError> {
        let wanted = self.length.map_or(buffer.len(), |length| (length - offset).min(buffer.len() as u64) as usize);
        let mut filled = 0;
        while filled < wanted {
            match read_at(&self.file, &mut buffer[filled..wanted], self.start + offset + filled as u64) {
                Ok(0) if self.length.is_none() => break,
                Ok(0) => return Err(self.explain("The file is shorter than the size it reports")),
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(filled)
    }

    /// No digest may leave without this.
    pub fn confirm_unchanged(&self) -> Result<(), FileError> {
        if Stamp::from(&self.file.metadata()?) == self.stamp { Ok(()) } else { Err(FileError::changed()) }
    }

    /// The error for bytes that should have been there and were not.
    pub fn explain(&self, if_unchanged: &str) -> FileError {
        self.confirm_unchanged().err().unwrap_or_else(|| FileError::new(ErrorKind::Io, if_unchanged))
    }
}

/// Waits until any further write is sure to alter the stamp.
fn settle(file: &File, mut stamp: Stamp) -> Result<Stamp, FileError> {
    for _ in 0..5 {
        if !stamp.is_younger_than(CLOCK_TICK) {
            wait_for_running_write(file);
            return Ok(stamp);
        }
        std::thread::sleep(CLOCK_TICK);
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Err(FileError::special());
        }
        stamp = Stamp::from(&metadata);
    }
    Err(FileError::changed())
}

/// A write stamps the file when it begins, so one that began before we looked would go unnoticed. It holds the inode's
/// lock throughout, and seeking for data takes that lock.
fn wait_for_running_write(file: &File) {
    #[cfg(target_os = "linux")]
    // SAFETY: The descriptor is open.
    unsafe {
        libc::lseek(std::os::fd::AsRawFd::as_raw_fd(file), 0, libc::SEEK_DATA);
    }
    #[cfg(not(target_os = "linux"))]
    let _ = file;
}

fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    #[cfg(unix)]
    return std::os::unix::fs::FileExt::read_at(file, buffer, offset);
    #[cfg(windows)]
    return std::os::windows::fs::FileExt::seek_read(file, buffer, offset);
}
