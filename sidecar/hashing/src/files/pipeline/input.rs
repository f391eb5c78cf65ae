use super::window::Window;
use crate::files::source::Source;
use crate::{ErrorKind, HashingError, lock};
use std::io::{BufRead, BufReader, Read};
use std::sync::Mutex;

/// Where a pipeline's windows come from.
pub enum WindowSource<'a> {
    File {
        source: &'a Source,
        map: bool,
    },
    /// A reader of unknown length, such as a pipe. One byte is read ahead, to detect the last window.
    Sequential(Mutex<BufReader<&'a mut (dyn Read + Send)>>),
}

impl WindowSource<'_> {
    /// Loads the window at `offset`, and also returns whether it is the last one. A `Sequential` source must be asked
    /// for its windows in order.
    pub fn load(&self, offset: u64, window_len: usize, buffer: Vec<u8>) -> Result<(Window, bool), HashingError> {
        match self {
            Self::File { source, map } => {
                let left = source.length.unwrap_or(0) - offset;
                let len = left.min(window_len as u64) as usize;
                Ok((Window::load(source, offset, len, *map, buffer)?, left == len as u64))
            }
            Self::Sequential(reader) => {
                let mut reader = lock(reader);
                let mut is_last = false;
                let window = Window::filled(buffer, window_len, |bytes| {
                    let mut filled = 0;
                    while filled < bytes.len() && !is_last {
                        let count = reader.read(&mut bytes[filled..])?;
                        filled += count;
                        is_last = count == 0;
                    }
                    Ok(filled)
                })?;
                Ok((window, is_last || reader.fill_buf()?.is_empty()))
            }
        }
    }

    pub fn mapping_error(&self) -> HashingError {
        const MESSAGE: &str = "The memory-mapped file could not be read";
        match self {
            Self::File { source, .. } => source.short_read_error(MESSAGE),
            Self::Sequential(_) => HashingError::new(ErrorKind::Io, MESSAGE),
        }
    }
}
