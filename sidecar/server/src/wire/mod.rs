//! Everything that crosses the connection. `src/engine/wire.ts` is generated from these types.

mod convert;
mod name;

pub use convert::{decode_hex, decode_root, hash_config, stamp};
pub use name::Name;

use crate::rpc::Id;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Raised when a client written for the last one would break.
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

// It follows the macro in order to use it.
mod archives;
pub use archives::*;

wire_types! {
    pub struct Capabilities {
        pub protocol_version: u32,
        pub algorithms: Vec<String>,
        /// Which of the `Descriptors` it has taken.
        pub has_channel: bool,
        pub has_input: bool,
        /// Raised when methods or fields are added. `stampFiles`, `plainFolders`, `findTextVariants` and the columns of sizes
        /// and stamps need 2 or more. The methods for compressed files and archives need 3 or more.
        pub revision: u32,
    }

    /// The `initializationOptions`: descriptors that the sidecar has inherited.
    #[derive(Default)]
    #[cfg_attr(test, ts(optional_fields))]
    pub struct Descriptors {
        /// Carries the bytes of streams, in frames.
        pub channel: Option<i32>,
        /// What `hashInput` reads.
        pub input: Option<i32>,
    }

    #[derive(Default)]
    #[serde(deny_unknown_fields)]
    #[cfg_attr(test, ts(optional_fields))]
    pub struct Parameters {
        /// Hex.
        pub hmac_key: Option<Secret>,
        /// Hex, 32 bytes.
        pub blake3_key: Option<Secret>,
        pub blake3_context: Option<String>,
        /// In bytes; for BLAKE3.
        pub output_length: Option<usize>,
        /// Decimal text, since a JSON number cannot carry 64 bits.
        pub seed: Option<String>,
        /// Hex, 136 bytes or more; for XXH3.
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
        /// Whether large files are mapped. Left out, it is measured.
        pub map: Option<bool>,
        /// Whether one reader goes through the files in turn. Left out, that is done on spinning disks.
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
            /// The file as it was read: `size:inode:modified:changed`, with times in milliseconds since 1970. A part
            /// that the system does not give is empty.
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
        /// Large files that are under way.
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

    /// What the methods that work in columns have in common. The fields are those of `HashFilesParams`.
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
        /// Of those files.
        pub bytes_done: u64,
        pub active: Vec<ActiveFile>,
        /// With `stamps`, once the request has proved long: the files that are done since the last report.
        pub finished: Vec<FileResult>,
        /// The index of each of those among the request's files.
        pub finished_indices: Vec<usize>,
    }

    /// Lines of a checksum file, which need not be taken apart to be sent.
    pub struct Table {
        /// With LF between them.
        pub text: String,
        /// The bytes of each line that are its digest, in hex. A negative number counts from the end; null is the end.
        pub digest: (isize, Option<isize>),
        /// Likewise its name, which is relative to the folder or absolute.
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
        /// The result of each `!`.
        pub others: Vec<FinishedFile>,
        /// The size of each `=`, in order.
        pub sizes: Vec<u64>,
        /// With `stamps`: the stamp of each `=`, in order.
        pub stamps: Vec<String>,
    }

    pub struct StampFilesParams {
        pub paths: Vec<Name>,
    }

    pub struct StampFilesResult {
        /// One for each path. It is empty unless the path leads to a regular file.
        pub stamps: Vec<String>,
    }

    pub struct PlainFoldersParams {
        pub base: Name,
        pub folders: Vec<Name>,
    }

    pub struct PlainFoldersResult {
        /// For each folder, whether it really is inside the base and holds no link, so that all its files are inside too.
        pub plain: Vec<bool>,
    }

    pub struct ExpectedFile {
        pub path: Name,
        /// The digest that it should have had, as `hashFiles` would give it.
        pub expected: String,
    }

    pub struct FindTextVariantsParams {
        pub files: Vec<ExpectedFile>,
        pub algorithm: String,
    }

    /// Why a text file does not have the expected digest.
    pub enum TextVariant {
        /// It would match with LF line endings.
        Lf,
        /// It would match with CRLF line endings.
        Crlf,
        /// It would match with its final newline added or removed.
        FinalNewline,
        /// It would match with its byte order mark added or removed.
        Bom,
        LineEndingsAndFinalNewline,
        LineEndingsAndBom,
        /// It is a Git LFS pointer to the expected content.
        LfsPointer,
        /// It is a Git LFS pointer to other content.
        OtherLfsPointer,
    }

    pub struct FindTextVariantsResult {
        /// One for each file. It is null if no variant matches, or if the file is binary, unreadable or over 4 MiB.
        pub variants: Vec<Option<TextVariant>>,
    }

    /// Globs in `.gitignore`'s syntax. Giving a filter, even an empty one, also makes `.hashwrightignore` files count.
    pub struct Filter {
        pub exclude: Vec<String>,
        /// If there are any, a file is left out unless it or a folder above it matches one.
        pub include: Vec<String>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct LimitThreadsParams {
        /// Left out, all cores are used.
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
        /// The most files to take.
        pub count: usize,
        #[serde(flatten)]
        pub batch: Batch,
    }

    #[derive(Default)]
    pub struct WalkPart {
        /// Counts from 0, since requests that overlap may take their files in any order.
        pub number: u32,
        /// Which of the walk's paths each file is, or is under. There are fewer than `count` once the walk has ended.
        pub roots: Vec<usize>,
        /// Relative to that path, with forward slashes. Empty for the path itself.
        pub names: Vec<Name>,
        pub sizes: Vec<u64>,
        /// A column for each algorithm.
        pub digests: Vec<Vec<String>>,
        /// What lacks a digest or was skipped. Their places in the columns are empty.
        pub others: Vec<FinishedFile>,
        /// A column, if it was asked for.
        pub stamps: Vec<String>,
        /// As in `ListFilesResult`. These do not count as files.
        pub left_out: Vec<Name>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct ListFilesParams {
        pub folder: Name,
        pub skip_git: Option<bool>,
        pub honour_gitignore: Option<bool>,
        pub filter: Option<Filter>,
        /// Looks at no regular file, and gives it the size 0.
        pub names_only: Option<bool>,
        /// Lists the names that are not Unicode too. Left out, they are skipped.
        pub all_names: Option<bool>,
        /// On Windows, opens no file: sizes are those that the folder last noted, and there are no identities.
        pub quick: Option<bool>,
        /// Asks for all but the last files to come ahead, as `$/progress` values that are lists of `ListedFile`.
        pub progress_token: Option<Id>,
    }

    pub struct ListFilesResult {
        pub files: Vec<ListedFile>,
        pub skipped: Vec<SkippedFile>,
        /// What `filter` left out, and with it `skipGit`. A folder ends in a separator, and has not been walked.
        pub left_out: Vec<Name>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct ListedFile {
        pub path: Name,
        pub size: u64,
        /// The same for hard links to one file.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub identity: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub is_link: Option<bool>,
    }

    pub struct PlaceholdersParams {
        pub paths: Vec<Name>,
    }

    pub struct PlaceholdersResult {
        /// Of the files that would be downloaded if they were read.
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
        /// Hex.
        pub password: Secret,
        /// Hex.
        pub salt: String,
        pub iterations: u32,
        pub length: usize,
    }

    pub struct Pbkdf2Result {
        /// Hex.
        pub key: String,
    }

    pub enum TreeLayout {
        Standard,
        Iroh,
        PrefixedIroh,
    }

    pub struct Span {
        pub start: u64,
        /// Not included.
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
        /// Left out, the whole file is checked.
        pub ranges: Option<Vec<Span>>,
        pub progress_token: Option<Id>,
    }

    pub struct TreeFindings {
        pub layout: TreeLayout,
        pub file_size: u64,
        /// The original's length; an estimate unless proven.
        pub length: u64,
        pub is_length_proven: bool,
        pub good: Vec<Span>,
        /// Wrong or absent.
        pub bad: Vec<Span>,
        /// Under a damaged part of the tree, and not right as a whole.
        pub unknown: Vec<Span>,
        /// Ranges of the tree's own file.
        pub tree_damage: Vec<Span>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct CopyRangesParams {
        pub from: Name,
        pub to: Name,
        pub ranges: Vec<Span>,
        /// The length to cut `to` to.
        pub length: Option<u64>,
    }

    #[cfg_attr(test, ts(optional_fields))]
    pub struct SliceParams {
        /// The content if there is an outboard, a combined encoding if not.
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

/// Hex text. It takes any JSON value, because serde's complaint about one of the wrong type would quote it.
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
