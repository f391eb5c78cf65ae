//! Hashes input that can be read only once and in order: a pipe, a socket, or a file that another process has opened.

use super::{Source, Stamp, pipeline};
use crate::{CancelToken, Digests, HashConfig, HashingError, system};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

/// Reads `reader` to its end, and returns the number of bytes and their digests. `length` is for the algorithms that
/// need the length in advance.
pub fn hash_reader(
    reader: &mut (dyn Read + Send),
    config: &HashConfig,
    length: Option<u64>,
    cancel_token: &CancelToken,
) -> Result<(u64, Digests), HashingError> {
    let mut multi_hasher = config.start(length);
    let size = pipeline::run_reader(reader, &mut multi_hasher.hashers, cancel_token)?;
    Ok((size, config.finish(multi_hasher)))
}

/// Hashes `file` from its current position to its end. Fails if it is a regular file and changes while it is read.
pub fn hash_open_file(
    file: &File,
    config: &HashConfig,
    length: Option<u64>,
    cancel_token: &CancelToken,
) -> Result<(u64, Digests), HashingError> {
    let source = system::stamp_of_open_file(file).ok().map(|stamp| stable_source(file, stamp)).transpose()?;
    #[cfg(target_os = "linux")]
    // SAFETY: The descriptor is open. A larger pipe buffer wakes the reader and the writer less often. If the file is
    // not a pipe, the call just fails.
    unsafe {
        libc::fcntl(std::os::fd::AsRawFd::as_raw_fd(file), libc::F_SETPIPE_SZ, 1 << 20);
    }
    let hashed = hash_reader(&mut BlockingReader { file, cancel_token }, config, length, cancel_token)?;
    source.map_or(Ok(()), |source| source.confirm_unchanged())?;
    Ok(hashed)
}

/// Creates a `Source` for `file`, and restores the file position. Waiting for a write in progress moves the position,
/// which all copies of the descriptor share.
fn stable_source(mut file: &File, stamp: Stamp) -> Result<Source, HashingError> {
    let position = file.stream_position()?;
    let source = Source::from_file(file.try_clone()?, stamp, None);
    file.seek(SeekFrom::Start(position))?;
    source
}

/// A reader that waits for input instead of failing with `WouldBlock`. Another process that shares the descriptor may
/// have made it non-blocking.
struct BlockingReader<'a> {
    file: &'a File,
    cancel_token: &'a CancelToken,
}

impl Read for BlockingReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.file.read(buffer) {
                Err(error) if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted) => {
                    self.cancel_token.check().map_err(|cancelled| io::Error::other(cancelled.message))?;
                    wait_for_input(self.file);
                }
                result => return result,
            }
        }
    }
}

#[cfg(unix)]
fn wait_for_input(file: &File) {
    let mut wanted = libc::pollfd { fd: std::os::fd::AsRawFd::as_raw_fd(file), events: libc::POLLIN, revents: 0 };
    // SAFETY: The pointer is to one live `pollfd`.
    unsafe { libc::poll(&mut wanted, 1, 50) };
}

#[cfg(not(unix))]
fn wait_for_input(_: &File) {
    std::thread::sleep(std::time::Duration::from_millis(1));
}
