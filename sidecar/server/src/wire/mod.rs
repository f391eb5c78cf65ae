//! The types that are sent between the client and the sidecar. `src/engine/wire.ts` is generated from these types.

mod convert;
mod name;

pub use convert::{decode_hex, decode_root, hash_config, stamp};
pub use name::Name;

use crate::rpc::Id;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Incremented when a change would break a client that was written for the previous version.
pub const PROTOCOL_VERSION: u32 = 1;
pub const REVISION: u32 = 3;

/// Declares the types with their common attributes, and lists them for the generator.
macro_rules! wire_types {
    ($($(#[$attribute:meta])* pub $kind:ident $name:ident $body:tt)*) => {
        $(
            #[derive(Serialize, Deserialize)]
            #[cfg_attr(test, derive(ts_rs::TS))]
            #[serde(rename_all = "camelCase")]
            $(#[$attribute])*
            pub $kind $name $body
        )*

        #[cfg(test)]
        pub(super) fn declarations(config: &ts_rs::Config) -> Vec<String> {
            vec![$(<$name as ts_rs::TS>::decl(config)),*]
        }
    };
}

// This module is declared after the macro so that it can use the macro.
mod archives;
pub use archives::*;

wire_types! {
    pub struct Capabilities {
        pub protocol_version: u32,
        pub algorithms: Vec<String>,
        /// `hasChannel` and `hasInput` tell which of the `Descriptors` the sidecar has accepted.
        pub has_channel: bool,
        pub has_input: bool,
        /// Incremented when methods or fields are added. `stampFiles`, `plainFolders`, `findTextVariants` and the
        /// columns of sizes and stamps need 2 or more. The methods for compressed files and archives need 3 or more.
        pub revision: u32,
    }

    /// The `initializationOptions`: descriptors that the sidecar has inherited.
    #[derive(Default)]
    #[cfg_attr(test, ts(optional_fields))]
    pub struct Descriptors {
        /// Carries the bytes of streams, in frames.
        pub channel: Option<i32>,
        /// The descriptor that `hashInput` reads.
        pub input: Option<i32>,
    }

    #[derive(Default)]
    #[serde(deny_unknown_fields)]
    #[cfg_attr(test, ts(optional_fields))]
    pub struct Parameters {
        /// Hex-encoded.
        pub hmac_key: Option<Secret>,
        /// 32 bytes, hex-encoded.
        pub blake3_key: Option<Secret>,
        pub blake3_context: Option<String>,
        /// The length of a BLAKE3 digest, in bytes.
        pub output_length: Option<usize>,
        /// Decimal text, since a JSON number cannot carry 64 bits.
        pub seed: Option<String>,
        /// The XXH3 secret: 136 bytes or more, hex-encoded.
        pub secret: Option<Secret>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct ByteRange {
        pub start: u64,
        pub length: Option<u64>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct HashFilesParams {
        pub paths: Vec<Name>,
        pub algorithms: Vec<String>,
        pub parameters: Option<Parameters>,
        pub range: Option<ByteRange>,
        /// Whether large files are memory-mapped. If omitted, both methods are timed and the faster one is used.
        pub map: Option<bool>,
        /// Whether a single thread reads the files one after another. If omitted, that is done only on spinning disks.
        pub sequential: Option<bool>,
        /// Asks for each result's `stamp`.
        pub stamps: Option<bool>,
        /// Asks for `$/progress` notifications whose value is a `HashProgress`.
        pub progress_token: Option<Id>,
    }

    pub struct HashFilesResult {
        pub files: Vec<FileResult>,
    }

    #[derive(Clone)]
    #[serde(untagged)]
    pub enum FileResult {
        Hashed {
            path: Name,
            #[serde(flatten)]
            hashed: Hashed,
            /// The file's metadata when it was read: `size:inode:modified:changed`, with times in milliseconds since
            /// 1970. A part that the system does not provide is empty.
            #[serde(skip_serializing_if = "Option::is_none")]
            #[cfg_attr(test, ts(optional))]
            stamp: Option<String>,
        },
        Failed { path: Name, error: FileError },
    }

    #[derive(Clone)]
    #[cfg_attr(test, ts(optional_fields))]
    pub struct Hashed {
        pub size: u64,
        pub digests: BTreeMap<String, String>,
        /// The algorithms that define no digest for this input.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub no_value: Option<BTreeMap<String, NoValueReason>>,
    }

    #[derive(Clone)]
    pub enum NoValueReason {
        EmptyInput,
        UnknownLength,
    }

    #[derive(Clone, Debug)]
    pub struct FileError {
        pub code: FileErrorCode,
        pub message: String,
    }

    #[derive(Clone, Debug)]
    pub enum FileErrorCode {
        NotFound,
        PermissionDenied,
        IsDirectory,
        Special,
        Changed,
        OutOfRange,
        InvalidName,
        FolderLink,
        InvalidTree,
        NotArchive,
        DamagedArchive,
        UnsupportedArchive,
        OverBudget,
        Cancelled,
        Io,
    }

    pub struct HashProgress {
        /// Large files that are being hashed.
        pub active: Vec<ActiveFile>,
        /// Files done since the last notification. The response repeats them.
        pub finished: Vec<FinishedFile>,
    }

    #[derive(Clone)]
    pub struct ActiveFile {
        pub index: usize,
        pub bytes_done: u64,
        pub size: u64,
    }

    pub struct FinishedFile {
        pub index: usize,
        pub file: FileResult,
    }

    /// The parameters shared by the methods that return columns (parallel arrays). The fields have the same meaning as
    /// in `HashFilesParams`.
    #[cfg_attr(test, ts(optional_fields))]
    pub struct Batch {
        pub algorithms: Vec<String>,
        pub parameters: Option<Parameters>,
        pub range: Option<ByteRange>,
        pub map: Option<bool>,
        pub sequential: Option<bool>,
        pub stamps: Option<bool>,
        /// Asks for `$/progress` notifications whose value is a `BatchProgress`.
        pub progress_token: Option<Id>,
    }

    pub struct BatchProgress {
        pub files_done: usize,
        /// The total size of the finished files.
        pub bytes_done: u64,
        pub active: Vec<ActiveFile>,
        /// The files that have finished since the last notification. Sent only if `stamps` is set and the request has
        /// been running for a while.
        pub finished: Vec<FileResult>,
        /// For each element of `finished`, its index among the request's files.
        pub finished_indices: Vec<usize>,
    }

    /// Lines of a checksum file, sent as text so that the client does not have to split them into fields.
    pub struct Table {
        /// The lines, separated by LF.
        pub text: String,
        /// The start and end byte offsets of the hex digest in each line. A negative offset counts from the end of the
        /// line, and null means the end of the line.
        pub digest: (isize, Option<isize>),
        /// The offsets of the file name, in the same form. The name is absolute, or relative to the folder.
        pub name: (isize, Option<isize>),
    }

    pub struct CheckFilesParams {
        pub folder: Name,
        pub tables: Vec<Table>,
        #[serde(flatten)]
        pub batch: Batch,
    }

    pub struct CheckFilesResult {
        /// A character for each line: `=` if its digest is the expected one, `?` if there is no such file, else `!`.
        pub marks: String,
        /// The result for each line that is marked `!`.
        pub others: Vec<FinishedFile>,
        /// The file size for each line that is marked `=`, in order.
        pub sizes: Vec<u64>,
        /// If `stamps` was set: the stamp for each line that is marked `=`, in order.
        pub stamps: Vec<String>,
    }

    pub struct StampFilesParams {
        pub paths: Vec<Name>,
    }

    pub struct StampFilesResult {
        /// One stamp for each path. The stamp is empty unless the path refers to a regular file.
        pub stamps: Vec<String>,
    }

    pub struct PlainFoldersParams {
        pub base: Name,
        pub folders: Vec<Name>,
    }

    pub struct PlainFoldersResult {
        /// For each folder, whether its resolved path is inside the base and it contains no link, so that all its files
        /// are inside the base too.
        pub plain: Vec<bool>,
    }

    pub struct ExpectedFile {
        pub path: Name,
        /// The expected digest, in the form that `hashFiles` returns.
        pub expected: String,
    }

    pub struct FindTextVariantsParams {
        pub files: Vec<ExpectedFile>,
        pub algorithm: String,
    }

    /// Why a text file does not have the expected digest.
    pub enum TextVariant {
        /// The file would match with LF line endings.
        Lf,
        /// The file would match with CRLF line endings.
        Crlf,
        /// The file would match with its final newline added or removed.
        FinalNewline,
        /// The file would match with its byte order mark added or removed.
        Bom,
        LineEndingsAndFinalNewline,
        LineEndingsAndBom,
        /// The file is a Git LFS pointer to the expected content.
        LfsPointer,
        /// The file is a Git LFS pointer to other content.
        OtherLfsPointer,
    }

    pub struct FindTextVariantsResult {
        /// One for each file. It is null if no variant matches, or if the file is binary, unreadable or over 4 MiB.
        pub variants: Vec<Option<TextVariant>>,
    }

    /// Globs in `.gitignore` syntax. If a filter is given, even an empty one, `.hashwrightignore` files also apply.
    pub struct Filter {
        pub exclude: Vec<String>,
        /// If this is not empty, a file is excluded unless the file or one of its parent folders matches one of these
        /// globs.
        pub include: Vec<String>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct LimitThreadsParams {
        /// The maximum number of threads. If omitted, all cores are used.
        pub count: Option<usize>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct OpenWalkParams {
        /// Files and folders.
        pub paths: Vec<Name>,
        pub filter: Option<Filter>,
        pub skip_git: Option<bool>,
    }

    pub struct WalkHandle {
        pub walk: u32,
    }

    pub struct HashWalkParams {
        pub walk: u32,
        /// The maximum number of files in this part.
        pub count: usize,
        #[serde(flatten)]
        pub batch: Batch,
    }

    #[derive(Default)]
    pub struct WalkPart {
        /// The position of this part in the walk, from 0. It is needed because concurrent requests may get their parts
        /// in any order.
        pub number: u32,
        /// For each file, the index of the walk's path that is the file or contains it. There are fewer than `count`
        /// files once the walk has ended.
        pub roots: Vec<usize>,
        /// Each file's name relative to its root, with forward slashes. Empty for the root itself.
        pub names: Vec<Name>,
        pub sizes: Vec<u64>,
        /// A column for each algorithm.
        pub digests: Vec<Vec<String>>,
        /// The files that lack a digest or were skipped. Their elements in the columns are empty.
        pub others: Vec<FinishedFile>,
        /// Each file's stamp, if `stamps` was set.
        pub stamps: Vec<String>,
        /// The excluded paths, as in `ListFilesResult`. They do not count as files.
        pub left_out: Vec<Name>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct ListFilesParams {
        pub folder: Name,
        pub skip_git: Option<bool>,
        pub honour_gitignore: Option<bool>,
        pub filter: Option<Filter>,
        /// Does not call `stat` on regular files, and reports their size as 0.
        pub names_only: Option<bool>,
        /// Also lists names that are not valid Unicode. If omitted, such files are skipped.
        pub all_names: Option<bool>,
        /// On Windows, does not open any file. Sizes come from the directory entries, which may be out of date, and
        /// there is no `identity`.
        pub quick: Option<bool>,
        /// Asks for all but the last files to be sent before the response, as `$/progress` values that are lists of
        /// `ListedFile`.
        pub progress_token: Option<Id>,
    }

    pub struct ListFilesResult {
        pub files: Vec<ListedFile>,
        pub skipped: Vec<SkippedFile>,
        /// The paths that `filter` excluded. If there is a filter, this includes those that `skipGit` excluded. A
        /// folder's path ends in a separator, and the folder has not been walked.
        pub left_out: Vec<Name>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct ListedFile {
        pub path: Name,
        pub size: u64,
        /// Equal for all hard links to the same file.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub identity: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub is_link: Option<bool>,
    }

    pub struct PlaceholdersParams {
        pub paths: Vec<Name>,
    }

    pub struct PlaceholdersResult {
        /// The indices of the files that would be downloaded if they were read.
        pub indices: Vec<usize>,
    }

    pub struct SkippedFile {
        pub path: Name,
        pub error: FileError,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct OpenStreamParams {
        pub algorithms: Vec<String>,
        pub parameters: Option<Parameters>,
        /// The whole input's length, which `git-blob` and `fst-xxh64` need in advance.
        pub length: Option<u64>,
    }

    pub struct FinishChannelParams {
        pub stream: u32,
        /// How many bytes were sent.
        pub size: u64,
    }

    pub struct StreamHandle {
        pub stream: u32,
    }

    pub struct WriteStreamParams {
        pub stream: u32,
        pub base64: String,
    }

    pub struct Pbkdf2Params {
        pub algorithm: String,
        /// Hex-encoded.
        pub password: Secret,
        /// Hex-encoded.
        pub salt: String,
        pub iterations: u32,
        pub length: usize,
    }

    pub struct Pbkdf2Result {
        /// Hex-encoded.
        pub key: String,
    }

    pub enum TreeLayout {
        Standard,
        Iroh,
        PrefixedIroh,
    }

    pub struct Span {
        pub start: u64,
        /// The exclusive end.
        pub end: u64,
    }

    pub struct TreeProgress {
        pub bytes_done: u64,
        pub size: u64,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct CreateTreeParams {
        pub file: Name,
        pub output: Name,
        pub layout: TreeLayout,
        pub progress_token: Option<Id>,
    }

    pub struct CreatedTree {
        pub root: String,
        pub size: u64,
        pub tree_size: u64,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct CheckTreeParams {
        pub file: Name,
        pub tree: Name,
        pub root: String,
        /// If omitted, the whole file is checked.
        pub ranges: Option<Vec<Span>>,
        pub progress_token: Option<Id>,
    }

    pub struct TreeFindings {
        pub layout: TreeLayout,
        pub file_size: u64,
        /// The length of the original file. This is only an estimate unless `isLengthProven` is true.
        pub length: u64,
        pub is_length_proven: bool,
        pub good: Vec<Span>,
        /// Ranges that are corrupt or missing.
        pub bad: Vec<Span>,
        /// Ranges under a damaged part of the tree whose combined hash does not match, so the bad leaves cannot be
        /// located.
        pub unknown: Vec<Span>,
        /// Damaged ranges of the tree file itself.
        pub tree_damage: Vec<Span>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct CopyRangesParams {
        pub from: Name,
        pub to: Name,
        pub ranges: Vec<Span>,
        /// If given, `to` is truncated or extended to this length.
        pub length: Option<u64>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct SliceParams {
        /// The content if `outboard` is given, and a combined encoding otherwise.
        pub input: Name,
        pub outboard: Option<Name>,
        pub output: Name,
        pub range: ByteRange,
    }

    pub struct OpenDecoderParams {
        pub root: String,
        pub range: ByteRange,
    }
}

/// A hex-encoded secret. It deserializes from any JSON value, because serde's error for a value of the wrong type would
/// quote the secret.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "string"))]
pub struct Secret(serde_json::Value);

#[cfg(test)]
#[test]
fn typescript_is_up_to_date() {
    let config = ts_rs::Config::new().with_large_int("number");
    let mut text =
        String::from("// Generated from sidecar/server/src/wire/mod.rs. To update: UPDATE_WIRE=1 cargo test\n");
    text += &format!("\nexport const PROTOCOL_VERSION = {PROTOCOL_VERSION};\n");
    let by_hand = [<Secret as ts_rs::TS>::decl(&config), <Name as ts_rs::TS>::decl(&config)];
    let generated = [vec![<Id as ts_rs::TS>::decl(&config)], declarations(&config), archives::declarations(&config)];
    for declaration in generated.into_iter().flatten().chain(by_hand) {
        text += &format!("\nexport {}\n", declaration.replace(" \n", "\n"));
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../src/engine/wire.ts");
    if std::env::var_os("UPDATE_WIRE").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), text);
}
