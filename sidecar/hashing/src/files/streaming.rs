//! Bytes that can be read only once and in order: a pipe, a socket, or a file that another process has opened.

use super::{Source, Stamp, pipeline};
use crate::{CancelToken, Digests, HashConfig, HashingError, system};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

/// Returns the number of bytes and their digests. `length` is for the algorithms that need it in advance.
pub fn hash_flow(
    reader: &mut (dyn Read + Send),
    recipe: &HashConfig,
    length: Option<u64>,
    control: &CancelToken,
) -> Result<(u64, Digests), HashingError> {
    let mut stream = recipe.start(length);
    let size = pipeline::run_flow(reader, &mut stream.hashers, control)?;
    Ok((size, recipe.finish(stream)))
}

/// Reads from where `file` stands to its end. If it is a regular file, it must not change meanwhile.
pub fn hash_open_file(
    file: &File,
    recipe: &HashConfig,
    length: Option<u64>,
    control: &CancelToken,
) -> Result<(u64, Digests), HashingError> {
    let source = system::look_through(file).ok().map(|stamp| settled(file, stamp)).transpose()?;
    #[cfg(target_os = "linux")]
    // SAFETY: The descriptor is open. A wider pipe wakes its two ends less often; anything else refuses.
    unsafe {
        libc::fcntl(std::os::fd::AsRawFd::as_raw_fd(file), libc::F_SETPIPE_SZ, 1 << 20);
    }
    let hashed = hash_flow(&mut BlockingReader { file, control }, recipe, length, control)?;
    source.map_or(Ok(()), |source| source.confirm_unchanged())?;
    Ok(hashed)
}

/// Waiting for a write that is under way moves the position, which every copy of the descriptor shares.
fn settled(mut file: &File, stamp: Stamp) -> Result<Source, HashingError> {
    let position = file.stream_position()?;
    let source = Source::over(file.try_clone()?, stamp, None);
    file.seek(SeekFrom::Start(position))?;
    source
}

/// Whoever shares the descriptor may have set it not to block.
struct BlockingReader<'a> {
    file: &'a File,
    control: &'a CancelToken,
}

impl Read for BlockingReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.file.read(buffer) {
                Err(error) if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted) => {
                    self.control.check().map_err(|cancelled| io::Error::other(cancelled.message))?;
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
