//! Reads the content of compressed files and the members of archives. Does not write anything to disk.
//!
//! `input` reads the file, `compression` decompresses it, and `content` hashes the result. `archive` detects the
//! format, and uses `tar` or `zip` to read the members. `errors` has the error messages for all of these modules.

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

/// The maximum memory that one xz or zstd decoder may use.
const MAX_DECODER_MEMORY: u32 = 256 << 20;
const MAX_MEMBERS: usize = 1_000_000;
/// The limit on the total size of the names and link targets of all members.
const MAX_NAME_BYTES: usize = 256 << 20;
