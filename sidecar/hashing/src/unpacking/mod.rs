//! Reads the content of compressed files and the members of archives. Nothing is written to disk.
//!
//! `input` reads the file, and `compression` decodes it. `content` hashes what comes out. `archive` tells the formats
//! apart, and leaves their members to `tar` and `zip`. `errors` has the error messages for all of them.

mod archive;
mod compression;
mod content;
mod errors;
mod input;
mod member;
mod read_ahead;
mod tar;
mod zip;

pub use archive::{Archive, Format, MemberByteRange, read_members, scan};
pub use compression::Compression;
pub use content::{ContentJob, hash_contents};
pub use input::ReadProgress;
pub use member::{Member, MemberType};

/// The most memory that one xz or zstd decoder may ask for.
const MAX_DECODER_MEMORY: u32 = 256 << 20;
const MAX_MEMBERS: usize = 1_000_000;
/// For the names and link targets of all members together.
const MAX_NAME_BYTES: usize = 256 << 20;
