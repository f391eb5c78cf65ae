use crate::HashingError;
#[cfg(target_os = "linux")]
use crate::files::mapping::Mapping;
use crate::files::source::Source;

/// A stretch of a file, in memory.
pub struct Window {
    backing: Backing,
    /// For each algorithm, what its splitter made of the bytes.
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
    /// Reads into `buffer` unless `map` is set and mapping works.
    pub fn load(source: &Source, offset: u64, len: usize, map: bool, buffer: Vec<u8>) -> Result<Self, HashingError> {
        #[cfg(target_os = "linux")]
        if map && let Some(mapping) = Mapping::new(&source.file, source.start + offset, len) {
            return Ok(Self { backing: Backing::Mapped(mapping), summaries: Vec::new() });
        }
        #[cfg(not(target_os = "linux"))]
        let _ = map;
        Self::filled(buffer, len, |bytes| source.read_at(offset, bytes))
    }

    /// `fill` is given `len` bytes, and returns how many it used.
    pub fn filled(
        mut buffer: Vec<u8>,
        len: usize,
        fill: impl FnOnce(&mut [u8]) -> Result<usize, HashingError>,
    ) -> Result<Self, HashingError> {
        // The kernel copies fastest between addresses that are aligned alike.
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

    /// Whether some of the bytes turned out not to be there.
    pub fn faulted(&self) -> bool {
        match &self.backing {
            Backing::Read { .. } => false,
            #[cfg(target_os = "linux")]
            Backing::Mapped(mapping) => mapping.faulted(),
        }
    }

    /// Gives up its buffer for another window, if it has one.
    pub fn into_buffer(self) -> Result<Vec<u8>, Self> {
        match self.backing {
            Backing::Read { buffer, .. } => Ok(buffer),
            #[cfg(target_os = "linux")]
            Backing::Mapped(_) => Err(self),
        }
    }
}
