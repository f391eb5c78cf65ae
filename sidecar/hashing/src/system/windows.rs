use crate::stamp::Stamp;
use crate::{HashingError, lock};
use std::borrow::Cow;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::os::windows::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::os::windows::io::{AsRawHandle, FromRawHandle};
use std::path::{Component, Path, PathBuf, Prefix};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};
use windows_sys::Win32::Foundation::{
    ERROR_ACCESS_DENIED, ERROR_INVALID_FUNCTION, ERROR_LOCK_VIOLATION, ERROR_NOT_SUPPORTED, ERROR_SHARING_VIOLATION,
    GENERIC_READ, INVALID_HANDLE_VALUE,
};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_ATTRIBUTE_DIRECTORY, FILE_ATTRIBUTE_OFFLINE, FILE_ATTRIBUTE_RECALL_ON_DATA_ACCESS,
    FILE_ATTRIBUTE_RECALL_ON_OPEN, FILE_BASIC_INFO, FILE_FLAG_BACKUP_SEMANTICS, FILE_READ_ATTRIBUTES,
    FILE_SHARE_DELETE, FILE_SHARE_READ, FILE_SHARE_WRITE, FileBasicInfo, GetFileInformationByHandleEx, ReOpenFile,
};

/// How long to retry a rename while the file is in use. A virus scanner can keep a new file open for most of this time.
pub const RENAME_TIMEOUT: Duration = Duration::from_secs(60);

/// Returns the path in the `\\?\` form, which Windows interprets literally. Node does the same. Otherwise `a.` opens
/// `a`, `aux.c` opens a device, and a path of 260 characters cannot be opened.
pub fn literal_path(path: &Path) -> Cow<'_, Path> {
    let mut components = path.components();
    let mut start = OsString::from(r"\\?\");
    match components.next() {
        Some(Component::Prefix(prefix)) if path.has_root() => match prefix.kind() {
            Prefix::Disk(_) => start.push(prefix.as_os_str()),
            Prefix::UNC(server, share) => start.extend([r"UNC\".as_ref(), server, r"\".as_ref(), share]),
            _ => return path.into(),
        },
        Some(Component::Normal(_) | Component::CurDir | Component::ParentDir) => {
            return std::env::current_dir()
                .map_or(path.into(), |here| literal_path(&here.join(path)).into_owned().into());
        }
        _ => return path.into(),
    }
    start.push(r"\");
    // Pushing onto a `\\?\` path resolves `.` and `..`.
    let mut literal = PathBuf::from(start);
    literal.extend(components.filter(|component| *component != Component::RootDir));
    literal.into()
}

/// Returns a regular file's stamp, using an attributes-only handle that does not block any other program.
pub fn stamp_of_path(path: &Path) -> Result<Stamp, HashingError> {
    stamp_of_open_file(&open(path, FILE_READ_ATTRIBUTES)?)
}

pub fn open_regular(path: &Path) -> Result<(File, Stamp), HashingError> {
    let file = open(path, GENERIC_READ)?;
    let stamp = stamp_of_open_file(&file)?;
    Ok((file, stamp))
}

fn open(path: &Path, access: u32) -> io::Result<File> {
    // This flag allows opening a folder, so that a folder can be distinguished from a file that we may not read.
    File::options().access_mode(access).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(literal_path(path))
}

pub fn stamp_of_open_file(file: &File) -> Result<Stamp, HashingError> {
    // Windows also reports a pipe as a file, whose size is the number of bytes waiting in the pipe.
    if !winapi_util::file::typ(file)?.is_disk() {
        return Err(HashingError::special());
    }
    let info = winapi_util::file::information(file)?;
    if info.file_attributes() & u64::from(FILE_ATTRIBUTE_DIRECTORY) != 0 {
        return Err(HashingError::folder());
    }
    let modified = info.last_write_time().and_then(time);
    Ok(Stamp {
        size: info.file_size(),
        device: info.volume_serial_number(),
        inode: info.file_index(),
        links: info.number_of_links(),
        modified,
        // FAT has no change time.
        changed: change_time(file).or(modified),
    })
}

fn change_time(file: &File) -> Option<SystemTime> {
    let mut info = FILE_BASIC_INFO::default();
    // SAFETY: The handle is open, and the buffer has the type and size that `FileBasicInfo` requires.
    let is_known = unsafe {
        let buffer = (&raw mut info).cast();
        GetFileInformationByHandleEx(file.as_raw_handle(), FileBasicInfo, buffer, size_of_val(&info) as u32) != 0
    };
    (is_known && info.ChangeTime > 0).then(|| time(info.ChangeTime as u64)).flatten()
}

/// Converts a Windows file time, which counts 100-nanosecond ticks since 1601.
fn time(ticks: u64) -> Option<SystemTime> {
    let start = SystemTime::UNIX_EPOCH.checked_sub(Duration::from_secs(11_644_473_600))?;
    start.checked_add(Duration::new(ticks / 10_000_000, (ticks % 10_000_000) as u32 * 100))
}

/// Opens another handle to the same file, even if the file has been renamed or replaced.
fn reopen(file: &File, sharing: u32) -> io::Result<File> {
    // SAFETY: The handle is open, and nothing else owns the new one.
    unsafe {
        match ReOpenFile(file.as_raw_handle(), GENERIC_READ, sharing, 0) {
            INVALID_HANDLE_VALUE => Err(io::Error::last_os_error()),
            handle => Ok(File::from_raw_handle(handle)),
        }
    }
}

/// Lets several threads read one file at once. Windows serializes the reads on one handle, so a thread that would have
/// to wait gets its own handle.
#[derive(Default)]
pub struct ConcurrentReader {
    handle_lock: Mutex<()>,
    spare: Mutex<Vec<File>>,
}

impl ConcurrentReader {
    pub fn read_at(&self, file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        if let Ok(_guard) = self.handle_lock.try_lock() {
            return file.seek_read(buffer, offset);
        }
        let spare = lock(&self.spare).pop();
        let own = spare.or_else(|| reopen(file, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE).ok());
        let count = own.as_ref().unwrap_or(file).seek_read(buffer, offset);
        lock(&self.spare).extend(own);
        count
    }
}

/// Whether a program may be writing to the file without updating its timestamps. Windows can delay the update until the
/// program closes the file.
pub fn has_open_writer(file: &File) -> bool {
    reopen(file, FILE_SHARE_READ | FILE_SHARE_DELETE).is_err_and(|error| is_one_of(&error, &[ERROR_SHARING_VIOLATION]))
}

pub fn wait_for_running_write(_: &File) {}

/// Whether reading the file would first download it from cloud storage or offline storage.
pub fn is_placeholder(path: &Path) -> bool {
    const PLACEHOLDER_ATTRIBUTES: u32 =
        FILE_ATTRIBUTE_RECALL_ON_DATA_ACCESS | FILE_ATTRIBUTE_RECALL_ON_OPEN | FILE_ATTRIBUTE_OFFLINE;
    fs::metadata(literal_path(path)).is_ok_and(|metadata| metadata.file_attributes() & PLACEHOLDER_ATTRIBUTES != 0)
}

/// Flushes the file to disk, as far as its file system supports that.
pub fn flush(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_one_of(&error, &[ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED]) => Ok(()),
        result => result,
    }
}

/// Whether a rename failed because another program is using one of the two files. A read-only target gives the same
/// error, but is excluded because waiting would not help.
pub fn is_in_use(error: &io::Error, target: &Path) -> bool {
    is_one_of(error, &[ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION, ERROR_LOCK_VIOLATION])
        && !fs::metadata(target).is_ok_and(|metadata| metadata.permissions().readonly())
}

fn is_one_of(error: &io::Error, codes: &[u32]) -> bool {
    error.raw_os_error().is_some_and(|code| codes.contains(&(code as u32)))
}

#[cfg(test)]
#[test]
fn paths_are_made_literal() {
    for (given, expected) in [
        (r"C:\a/b.\.\c\..\aux.c", r"\\?\C:\a\b.\aux.c"),
        (r"c:\", r"\\?\c:\"),
        (r"//server/share/a ", r"\\?\UNC\server\share\a "),
        (r"\\?\C:\a", r"\\?\C:\a"),
        (r"\\.\NUL", r"\\.\NUL"),
    ] {
        assert_eq!(literal_path(Path::new(given)).as_os_str(), expected);
    }
}
