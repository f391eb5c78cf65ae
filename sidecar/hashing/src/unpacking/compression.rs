//! Decompresses gzip, xz, bzip2 and zstd. A file may consist of several concatenated streams, and must not contain
//! anything else.

use super::input::PackedReader;
use super::{MAX_DECODER_MEMORY, errors};
use crate::{CancelToken, HashingError};
use std::io::{self, Read};

/// The number of bytes at the start of a stream that show its format and whether it has a checksum.
pub const HEADER_LEN: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Gzip,
    Xz,
    Bzip2,
    Zstd,
}

impl Compression {
    pub fn of_header(header: &[u8]) -> Option<Self> {
        match header {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            // The second pattern is a skippable frame, which pzstd writes at the start of its files.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
        }
    }

    /// Whether the stream has no checksum. In xz and zstd, the checksum is optional.
    fn lacks_checksum(self, header: &[u8]) -> bool {
        match (self, header) {
            (Self::Xz, [_, _, _, _, _, _, _, check_type]) => *check_type == 0,
            (Self::Zstd, [0x28, _, _, _, flags, ..]) => flags & 4 == 0,
            _ => false,
        }
    }
}

/// A reader of the decompressed bytes. It reports the end of the data only after every stream has passed its checks.
pub struct Decompressor<'a> {
    compression: Compression,
    cancel_token: &'a CancelToken,
    /// The current stream's decoder, or `None` after the last stream.
    stream: Option<StreamDecoder<'a>>,
    /// Whether every stream so far has a checksum of its content.
    pub has_checksum: bool,
}

impl<'a> Decompressor<'a> {
    pub fn new(compression: Compression, input: PackedReader<'a>) -> Result<Self, HashingError> {
        let mut decoder = Self { compression, cancel_token: input.file.cancel_token, stream: None, has_checksum: true };
        decoder.begin_stream(input)?;
        Ok(decoder)
    }

    fn begin_stream(&mut self, input: PackedReader<'a>) -> Result<(), HashingError> {
        self.has_checksum &= !self.compression.lacks_checksum(&input.peek(HEADER_LEN)?);
        self.stream = Some(StreamDecoder::new(self.compression, input)?);
        Ok(())
    }

    fn end_stream(&mut self, mut input: PackedReader<'a>) -> Result<(), HashingError> {
        // xz allows zero padding after any stream, in multiples of four bytes.
        let is_aligned = self.compression != Compression::Xz || input.skip_zeros()?.is_multiple_of(4);
        if is_aligned && Compression::of_header(&input.peek(HEADER_LEN)?) == Some(self.compression) {
            self.begin_stream(input)
        } else if is_aligned && input.skip_padding()? {
            Ok(())
        } else {
            Err(errors::trailing_data(self.compression.name()))
        }
    }
}

impl Read for Decompressor<'_> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        while let Some(stream) = &mut self.stream {
            // A few bytes of input can expand to gigabytes, so checking for cancellation only when input is read is not
            // enough.
            self.cancel_token.check()?;
            let count = stream.reader().read(output);
            let count = count.map_err(|error| errors::from_decoder_error(self.compression.name(), error))?;
            if count > 0 || output.is_empty() {
                return Ok(count);
            }
            if let Some(stream) = self.stream.take() {
                self.end_stream(stream.into_input())?;
            }
        }
        Ok(0)
    }
}

/// The decoder for one stream. Each decoder stops reading at the last byte of its stream.
enum StreamDecoder<'a> {
    Gzip(Box<flate2::bufread::GzDecoder<PackedReader<'a>>>),
    Xz(Box<lzma_rust2::XzReader<PackedReader<'a>>>),
    Bzip2(bzip2::bufread::BzDecoder<PackedReader<'a>>),
    Zstd(zstd::Decoder<'static, PackedReader<'a>>),
}

impl<'a> StreamDecoder<'a> {
    fn new(compression: Compression, input: PackedReader<'a>) -> io::Result<Self> {
        Ok(match compression {
            Compression::Gzip => Self::Gzip(Box::new(flate2::bufread::GzDecoder::new(input))),
            Compression::Xz => {
                // The decoder needs memory for its tables in addition to its dictionary.
                let limit_in_kib = (MAX_DECODER_MEMORY >> 10) + 1024;
                Self::Xz(Box::new(lzma_rust2::XzReader::new_mem_limit(input, false, limit_in_kib)))
            }
            Compression::Bzip2 => Self::Bzip2(bzip2::bufread::BzDecoder::new(input)),
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(input)?.single_frame();
                decoder.window_log_max(MAX_DECODER_MEMORY.ilog2())?;
                Self::Zstd(decoder)
            }
        })
    }

    fn reader(&mut self) -> &mut dyn Read {
        match self {
            Self::Gzip(decoder) => decoder,
            Self::Xz(decoder) => decoder,
            Self::Bzip2(decoder) => decoder,
            Self::Zstd(decoder) => decoder,
        }
    }

    fn into_input(self) -> PackedReader<'a> {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Bzip2(decoder) => decoder.into_inner(),
            Self::Zstd(decoder) => decoder.finish(),
        }
    }
}
