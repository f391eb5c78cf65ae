use crate::HashingError;
#[cfg(target_os = "linux")]
use crate::files::mapping::Mapping;
use crate::files::source::Source;

/// A contiguous part of a file, in memory.
pub struct Window {
    backing: Backing,
    /// For each algorithm, the output of its `WindowSplitter` for these bytes.
    pub summaries: Vec<Option<Vec<u8>>>,
}

enum Backing {
    Read {
        buffer: Vec<u8>,
        range: std::ops::Range<usize>,
    },
    #[cfg(target_os = "linux")]
    Mapped(Mapping),
}

impl Window {
    /// Maps the range if `map` is set and mapping succeeds. Otherwise reads the range into `buffer`.
    pub fn load(source: &Source, offset: u64, len: usize, map: bool, buffer: Vec<u8>) -> Result<Self, HashingError> {
        #[cfg(target_os = "linux")]
        if map && let Some(mapping) = Mapping::new(&source.file, source.start + offset, len) {
            return Ok(Self { backing: Backing::Mapped(mapping), summaries: Vec::new() });
        }
        #[cfg(not(target_os = "linux"))]
        let _ = map;
        Self::filled(buffer, len, |bytes| source.read_at(offset, bytes))
    }

    /// Creates a window by calling `fill` with a buffer of `len` bytes. `fill` returns how many bytes it wrote.
    pub fn filled(
        mut buffer: Vec<u8>,
        len: usize,
        fill: impl FnOnce(&mut [u8]) -> Result<usize, HashingError>,
    ) -> Result<Self, HashingError> {
        // The operating system copies fastest between addresses that have the same alignment.
        const PAGE: usize = 4096;
        if buffer.len() < len + PAGE {
            buffer = vec![0; len + PAGE];
        }
        let start = buffer.as_ptr().align_offset(PAGE);
        let len = fill(&mut buffer[start..start + len])?;
        Ok(Self { backing: Backing::Read { buffer, range: start..start + len }, summaries: Vec::new() })
    }

    pub fn bytes(&self) -> &[u8] {
        match &self.backing {
            Backing::Read { buffer, range } => &buffer[range.clone()],
            #[cfg(target_os = "linux")]
            Backing::Mapped(mapping) => mapping.bytes(),
        }
    }

    /// Whether accessing the mapping raised SIGBUS, so that some of the bytes are not the file's.
    pub fn faulted(&self) -> bool {
        match &self.backing {
            Backing::Read { .. } => false,
            #[cfg(target_os = "linux")]
            Backing::Mapped(mapping) => mapping.faulted(),
        }
    }

    /// Returns the buffer, to be reused for another window. A mapped window has no buffer, and is returned as the
    /// `Err`.
    pub fn into_buffer(self) -> Result<Vec<u8>, Self> {
        match self.backing {
            Backing::Read { buffer, .. } => Ok(buffer),
            #[cfg(target_os = "linux")]
            Backing::Mapped(_) => Err(self),
        }
    }
}
