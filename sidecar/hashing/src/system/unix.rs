use crate::HashingError;
use crate::stamp::Stamp;
use rustix::fs::{FileType, Stat};
use std::borrow::Cow;
use std::fs::File;
use std::io;
use std::os::unix::fs::{FileExt, OpenOptionsExt};
use std::path::Path;
use std::time::{Duration, SystemTime};

/// Flags that keep `open` from blocking if the file was replaced by a pipe after its type was checked.
pub const NON_BLOCKING_FLAGS: i32 = libc::O_NONBLOCK | libc::O_NOCTTY;
/// How long to retry a rename while the file is in use, which can happen on an SMB share.
pub const RENAME_TIMEOUT: Duration = Duration::from_secs(2);

/// Returns the path in a form that the system interprets literally. On Unix, that is the path itself.
pub fn literal_path(path: &Path) -> Cow<'_, Path> {
    path.into()
}

/// Returns a regular file's stamp without opening it, because just opening a pipe or a device can block or have side
/// effects.
pub fn stamp_of_path(path: &Path) -> Result<Stamp, HashingError> {
    stamp_of(&rustix::fs::stat(path).map_err(io::Error::from)?)
}

pub fn stamp_of_open_file(file: &File) -> Result<Stamp, HashingError> {
    stamp_of(&rustix::fs::fstat(file).map_err(io::Error::from)?)
}

pub fn open_regular(path: &Path) -> Result<(File, Stamp), HashingError> {
    let stamp = stamp_of_path(path)?;
    Ok((open_to_read(path)?, stamp))
}

pub fn open_to_read(path: &Path) -> io::Result<File> {
    File::options().read(true).custom_flags(NON_BLOCKING_FLAGS).open(path)
}

// The integer types of these fields differ between systems.
#[allow(clippy::unnecessary_cast)]
pub fn stamp_of(stat: &Stat) -> Result<Stamp, HashingError> {
    match FileType::from_raw_mode(stat.st_mode) {
        FileType::RegularFile => Ok(Stamp {
            size: stat.st_size as u64,
            device: stat.st_dev as u64,
            inode: stat.st_ino as u64,
            links: stat.st_nlink as u64,
            modified: time(stat.st_mtime as i64, stat.st_mtime_nsec as u32),
            changed: time(stat.st_ctime as i64, stat.st_ctime_nsec as u32),
        }),
        FileType::Directory => Err(HashingError::folder()),
        _ => Err(HashingError::special()),
    }
}

fn time(seconds: i64, nanoseconds: u32) -> Option<SystemTime> {
    let epoch = SystemTime::UNIX_EPOCH;
    let whole = Duration::from_secs(seconds.unsigned_abs());
    let second = if seconds < 0 { epoch.checked_sub(whole) } else { epoch.checked_add(whole) };
    second?.checked_add(Duration::from_nanos(nanoseconds.into()))
}

/// Lets several threads read one file at once.
#[derive(Default)]
pub struct ConcurrentReader(());

impl ConcurrentReader {
    pub fn read_at(&self, file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        file.read_at(buffer, offset)
    }
}

/// Whether a program may be writing to the file without updating its timestamps. Always false on Unix, where every
/// write updates them.
pub fn has_open_writer(_: &File) -> bool {
    false
}

/// Waits for a write that is in progress. A write updates the timestamps when it begins, so a write that began before
/// the stamp was taken would not be detected. A write holds the inode's lock until it ends, and `SEEK_DATA` takes the
/// same lock.
#[cfg(target_os = "linux")]
pub fn wait_for_running_write(file: &File) {
    /// ext4, XFS, btrfs, tmpfs, F2FS, overlayfs, bcachefs. On ZFS the seek waits seconds for the pool to be synced.
    const FAST_SEEK_FILE_SYSTEMS: [u32; 7] =
        [0xef53, 0x58465342, 0x9123683e, 0x01021994, 0xf2f52010, 0x794c7630, 0xca451a4e];
    if file_system(file).is_some_and(|kind| FAST_SEEK_FILE_SYSTEMS.contains(&kind)) {
        let _ = rustix::fs::seek(file, rustix::fs::SeekFrom::Data(0));
    }
}

#[cfg(not(target_os = "linux"))]
pub fn wait_for_running_write(_: &File) {}

/// Returns the magic number of the file system that the file is on.
#[cfg(target_os = "linux")]
pub fn file_system(file: &File) -> Option<u32> {
    rustix::fs::fstatfs(file).ok().map(|info| info.f_type as u32)
}

/// Whether reading the file would first download it from cloud storage.
#[cfg(target_os = "macos")]
pub fn is_placeholder(path: &Path) -> bool {
    const SF_DATALESS: u32 = 0x4000_0000;
    rustix::fs::stat(path).is_ok_and(|stat| stat.st_flags & SF_DATALESS != 0)
}

#[cfg(not(target_os = "macos"))]
pub fn is_placeholder(_: &Path) -> bool {
    false
}

/// Flushes the file to disk, as far as its file system supports that. On macOS, SMB rejects the full flush, so a plain
/// `fsync` is tried next.
pub fn flush(file: &File) -> io::Result<()> {
    let is_refusal = |error: &io::Error| {
        let refusals = [libc::ENOTSUP, libc::EOPNOTSUPP, libc::EINVAL, libc::ENOTTY, libc::ENOSYS];
        error.raw_os_error().is_some_and(|code| refusals.contains(&code))
    };
    file.sync_all()
        .or_else(|error| if is_refusal(&error) { Ok(rustix::fs::fsync(file)?) } else { Err(error) })
        .or_else(|error| if is_refusal(&error) { Ok(()) } else { Err(error) })
}

/// Whether a rename failed because another program is using one of the two files.
pub fn is_in_use(error: &io::Error, _target: &Path) -> bool {
    error.kind() == io::ErrorKind::ResourceBusy
}
