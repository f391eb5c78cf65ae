//! The types of the methods for compressed files and archives.

use super::{FileError, Hashed, Name, Parameters};
use crate::rpc::Id;
use serde::{Deserialize, Serialize};

wire_types! {
    #[cfg_attr(test, ts(optional_fields))]
    pub struct HashContentsParams {
        /// Files that are compressed with gzip, xz, bzip2 or zstd.
        pub paths: Vec<Name>,
        pub algorithms: Vec<String>,
        /// Hex-encoded bytes that are hashed before each file's content.
        pub before: Option<String>,
        /// Hex-encoded bytes that are hashed after each file's content.
        pub after: Option<String>,
        /// The maximum number of bytes to unpack, for all the files together. A file that would exceed it fails with
        /// `overBudget`.
        pub budget: Option<u64>,
        /// Asks for `$/progress` notifications whose value is a list of `ActiveFile`, in compressed bytes.
        pub progress_token: Option<Id>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct ScanArchiveParams {
        pub path: Name,
        /// If this is empty, the members of a zip are listed but not checked.
        pub algorithms: Vec<String>,
        pub parameters: Option<Parameters>,
        /// Asks for `$/progress` notifications whose value is a `ScanProgress`.
        pub progress_token: Option<Id>,
    }

    pub struct ScanProgress {
        /// The number of bytes read from the archive file, before decompression.
        pub bytes_done: u64,
        pub size: u64,
        /// For a large archive, all but the last members are sent here, after the scan. The response does not repeat
        /// them.
        pub members: Vec<ArchiveMember>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct ScannedArchive {
        pub format: ArchiveFormat,
        /// `gzip`, `xz`, `bzip2` or `zstd`, for a tar or a single file.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub compression: Option<String>,
        /// The time in a gzip header.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub compressed_at: Option<u32>,
        /// Whether checksums cover the content of all members.
        pub has_checksums: bool,
        pub stamp: String,
        /// In the archive's order.
        pub members: Vec<ArchiveMember>,
    }

    pub enum ArchiveFormat {
        Zip,
        Tar,
        /// One compressed file. Its content is the only member, and has no name.
        Single,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct ArchiveMember {
        /// The normalized path: parts are separated by `/`, and `.` and empty parts are removed. A leading `/` and any
        /// `..` are kept.
        pub name: Name,
        pub kind: MemberKind,
        /// The size and digests. There are no digests unless the member is a file that could be unpacked.
        #[serde(flatten)]
        pub hashed: Hashed,
        /// Where a symbolic link points.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub target: Option<Name>,
        /// For a hard link: the index of the member that holds the content.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub content_in: Option<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub mode: Option<u32>,
        /// `modified`, `owner`, `packing` and `attributes` are only for comparison with a member of another archive of
        /// the same format.
        pub modified: String,
        pub owner: String,
        pub packing: String,
        pub attributes: String,
        /// Why this member of a zip cannot be unpacked.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub error: Option<FileError>,
    }

    pub enum MemberKind {
        File,
        Folder,
        Link,
        Special,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct MemberRange {
        /// The index of the member in the archive.
        pub index: usize,
        pub start: u64,
        pub length: Option<u64>,
    }

    pub struct OpenMembersParams {
        pub path: Name,
        /// At most one for each member.
        pub ranges: Vec<MemberRange>,
    }

    pub struct MembersHandle {
        pub reader: u32,
    }

    pub struct MemberPiece {
        pub index: usize,
        pub base64: String,
    }
}
