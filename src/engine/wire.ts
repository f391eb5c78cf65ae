// Generated from sidecar/server/src/wire/mod.rs. To update: UPDATE_WIRE=1 cargo test

export const PROTOCOL_VERSION = 1;

export type Id = number | string;

export type Capabilities = { protocolVersion: number, algorithms: Array<string>,
/**
 * `hasChannel` and `hasInput` tell which of the `Descriptors` the sidecar has accepted.
 */
hasChannel: boolean, hasInput: boolean,
/**
 * Incremented when methods or fields are added. `stampFiles`, `plainFolders`, `findTextVariants` and the
 * columns of sizes and stamps need 2 or more. The methods for compressed files and archives need 3 or more.
 */
revision: number, };

export type Descriptors = {
/**
 * Carries the bytes of streams, in frames.
 */
channel?: number,
/**
 * The descriptor that `hashInput` reads.
 */
input?: number, };

export type Parameters = {
/**
 * Hex-encoded.
 */
hmacKey?: Secret,
/**
 * 32 bytes, hex-encoded.
 */
blake3Key?: Secret, blake3Context?: string,
/**
 * The length of a BLAKE3 digest, in bytes.
 */
outputLength?: number,
/**
 * Decimal text, since a JSON number cannot carry 64 bits.
 */
seed?: string,
/**
 * The XXH3 secret: 136 bytes or more, hex-encoded.
 */
secret?: Secret, };

export type ByteRange = { start: number, length?: number, };

export type HashFilesParams = { paths: Array<Name>, algorithms: Array<string>, parameters?: Parameters, range?: ByteRange,
/**
 * Whether large files are memory-mapped. If omitted, both methods are timed and the faster one is used.
 */
map?: boolean,
/**
 * Whether a single thread reads the files one after another. If omitted, that is done only on spinning disks.
 */
sequential?: boolean,
/**
 * Asks for each result's `stamp`.
 */
stamps?: boolean,
/**
 * Asks for `$/progress` notifications whose value is a `HashProgress`.
 */
progressToken?: Id, };

export type HashFilesResult = { files: Array<FileResult>, };

export type FileResult = { path: Name,
/**
 * The file's metadata when it was read: `size:inode:modified:changed`, with times in milliseconds since
 * 1970. A part that the system does not provide is empty.
 */
stamp?: string, size: number, digests: { [key in string]: string },
/**
 * The algorithms that define no digest for this input.
 */
noValue?: { [key in string]: NoValueReason }, } | { path: Name, error: FileError, };

export type Hashed = { size: number, digests: { [key in string]: string },
/**
 * The algorithms that define no digest for this input.
 */
noValue?: { [key in string]: NoValueReason }, };

export type NoValueReason = "emptyInput" | "unknownLength";

export type FileError = { code: FileErrorCode, message: string, };

export type FileErrorCode = "notFound" | "permissionDenied" | "isDirectory" | "special" | "changed" | "outOfRange" | "invalidName" | "folderLink" | "invalidTree" | "notArchive" | "damagedArchive" | "unsupportedArchive" | "overBudget" | "cancelled" | "io";

export type HashProgress = {
/**
 * Large files that are being hashed.
 */
active: Array<ActiveFile>,
/**
 * Files done since the last notification. The response repeats them.
 */
finished: Array<FinishedFile>, };

export type ActiveFile = { index: number, bytesDone: number, size: number, };

export type FinishedFile = { index: number, file: FileResult, };

export type Batch = { algorithms: Array<string>, parameters?: Parameters, range?: ByteRange, map?: boolean, sequential?: boolean, stamps?: boolean,
/**
 * Asks for `$/progress` notifications whose value is a `BatchProgress`.
 */
progressToken?: Id, };

export type BatchProgress = { filesDone: number,
/**
 * The total size of the finished files.
 */
bytesDone: number, active: Array<ActiveFile>,
/**
 * The files that have finished since the last notification. Sent only if `stamps` is set and the request has
 * been running for a while.
 */
finished: Array<FileResult>,
/**
 * For each element of `finished`, its index among the request's files.
 */
finishedIndices: Array<number>, };

export type Table = {
/**
 * The lines, separated by LF.
 */
text: string,
/**
 * The start and end byte offsets of the hex digest in each line. A negative offset counts from the end of the
 * line, and null means the end of the line.
 */
digest: [number, number | null],
/**
 * The offsets of the file name, in the same form. The name is absolute, or relative to the folder.
 */
name: [number, number | null], };

export type CheckFilesParams = { folder: Name, tables: Array<Table>, algorithms: Array<string>, parameters?: Parameters, range?: ByteRange, map?: boolean, sequential?: boolean, stamps?: boolean,
/**
 * Asks for `$/progress` notifications whose value is a `BatchProgress`.
 */
progressToken?: Id, };

export type CheckFilesResult = {
/**
 * A character for each line: `=` if its digest is the expected one, `?` if there is no such file, else `!`.
 */
marks: string,
/**
 * The result for each line that is marked `!`.
 */
others: Array<FinishedFile>,
/**
 * The file size for each line that is marked `=`, in order.
 */
sizes: Array<number>,
/**
 * If `stamps` was set: the stamp for each line that is marked `=`, in order.
 */
stamps: Array<string>, };

export type StampFilesParams = { paths: Array<Name>, };

export type StampFilesResult = {
/**
 * One stamp for each path. The stamp is empty unless the path refers to a regular file.
 */
stamps: Array<string>, };

export type PlainFoldersParams = { base: Name, folders: Array<Name>, };

export type PlainFoldersResult = {
/**
 * For each folder, whether its resolved path is inside the base and it contains no link, so that all its files
 * are inside the base too.
 */
plain: Array<boolean>, };

export type ExpectedFile = { path: Name,
/**
 * The expected digest, in the form that `hashFiles` returns.
 */
expected: string, };

export type FindTextVariantsParams = { files: Array<ExpectedFile>, algorithm: string, };

export type TextVariant = "lf" | "crlf" | "finalNewline" | "bom" | "lineEndingsAndFinalNewline" | "lineEndingsAndBom" | "lfsPointer" | "otherLfsPointer";

export type FindTextVariantsResult = {
/**
 * One for each file. It is null if no variant matches, or if the file is binary, unreadable or over 4 MiB.
 */
variants: Array<TextVariant | null>, };

export type Filter = { exclude: Array<string>,
/**
 * If this is not empty, a file is excluded unless the file or one of its parent folders matches one of these
 * globs.
 */
include: Array<string>, };

export type LimitThreadsParams = {
/**
 * The maximum number of threads. If omitted, all cores are used.
 */
count?: number, };

export type OpenWalkParams = {
/**
 * Files and folders.
 */
paths: Array<Name>, filter?: Filter, skipGit?: boolean, };

export type WalkHandle = { walk: number, };

export type HashWalkParams = { walk: number,
/**
 * The maximum number of files in this part.
 */
count: number, algorithms: Array<string>, parameters?: Parameters, range?: ByteRange, map?: boolean, sequential?: boolean, stamps?: boolean,
/**
 * Asks for `$/progress` notifications whose value is a `BatchProgress`.
 */
progressToken?: Id, };

export type WalkPart = {
/**
 * The position of this part in the walk, from 0. It is needed because concurrent requests may get their parts
 * in any order.
 */
number: number,
/**
 * For each file, the index of the walk's path that is the file or contains it. There are fewer than `count`
 * files once the walk has ended.
 */
roots: Array<number>,
/**
 * Each file's name relative to its root, with forward slashes. Empty for the root itself.
 */
names: Array<Name>, sizes: Array<number>,
/**
 * A column for each algorithm.
 */
digests: Array<Array<string>>,
/**
 * The files that lack a digest or were skipped. Their elements in the columns are empty.
 */
others: Array<FinishedFile>,
/**
 * Each file's stamp, if `stamps` was set.
 */
stamps: Array<string>,
/**
 * The excluded paths, as in `ListFilesResult`. They do not count as files.
 */
leftOut: Array<Name>, };

export type ListFilesParams = { folder: Name, skipGit?: boolean, honourGitignore?: boolean, filter?: Filter,
/**
 * Does not call `stat` on regular files, and reports their size as 0.
 */
namesOnly?: boolean,
/**
 * Also lists names that are not valid Unicode. If omitted, such files are skipped.
 */
allNames?: boolean,
/**
 * On Windows, does not open any file. Sizes come from the directory entries, which may be out of date, and
 * there is no `identity`.
 */
quick?: boolean,
/**
 * Asks for all but the last files to be sent before the response, as `$/progress` values that are lists of
 * `ListedFile`.
 */
progressToken?: Id, };

export type ListFilesResult = { files: Array<ListedFile>, skipped: Array<SkippedFile>,
/**
 * The paths that `filter` excluded. If there is a filter, this includes those that `skipGit` excluded. A
 * folder's path ends in a separator, and the folder has not been walked.
 */
leftOut: Array<Name>, };

export type ListedFile = { path: Name, size: number,
/**
 * Equal for all hard links to the same file.
 */
identity?: string, isLink?: boolean, };

export type PlaceholdersParams = { paths: Array<Name>, };

export type PlaceholdersResult = {
/**
 * The indices of the files that would be downloaded if they were read.
 */
indices: Array<number>, };

export type SkippedFile = { path: Name, error: FileError, };

export type OpenStreamParams = { algorithms: Array<string>, parameters?: Parameters,
/**
 * The whole input's length, which `git-blob` and `fst-xxh64` need in advance.
 */
length?: number, };

export type FinishChannelParams = { stream: number,
/**
 * How many bytes were sent.
 */
size: number, };

export type StreamHandle = { stream: number, };

export type WriteStreamParams = { stream: number, base64: string, };

export type Pbkdf2Params = { algorithm: string,
/**
 * Hex-encoded.
 */
password: Secret,
/**
 * Hex-encoded.
 */
salt: string, iterations: number, length: number, };

export type Pbkdf2Result = {
/**
 * Hex-encoded.
 */
key: string, };

export type TreeLayout = "standard" | "iroh" | "prefixedIroh";

export type Span = { start: number,
/**
 * The exclusive end.
 */
end: number, };

export type TreeProgress = { bytesDone: number, size: number, };

export type CreateTreeParams = { file: Name, output: Name, layout: TreeLayout, progressToken?: Id, };

export type CreatedTree = { root: string, size: number, treeSize: number, };

export type CheckTreeParams = { file: Name, tree: Name, root: string,
/**
 * If omitted, the whole file is checked.
 */
ranges?: Array<Span>, progressToken?: Id, };

export type TreeFindings = { layout: TreeLayout, fileSize: number,
/**
 * The length of the original file. This is only an estimate unless `isLengthProven` is true.
 */
length: number, isLengthProven: boolean, good: Array<Span>,
/**
 * Ranges that are corrupt or missing.
 */
bad: Array<Span>,
/**
 * Ranges under a damaged part of the tree whose combined hash does not match, so the bad leaves cannot be
 * located.
 */
unknown: Array<Span>,
/**
 * Damaged ranges of the tree file itself.
 */
treeDamage: Array<Span>, };

export type CopyRangesParams = { from: Name, to: Name, ranges: Array<Span>,
/**
 * If given, `to` is truncated or extended to this length.
 */
length?: number, };

export type SliceParams = {
/**
 * The content if `outboard` is given, and a combined encoding otherwise.
 */
input: Name, outboard?: Name, output: Name, range: ByteRange, };

export type OpenDecoderParams = { root: string, range: ByteRange, };

export type HashContentsParams = {
/**
 * Files that are compressed with gzip, xz, bzip2 or zstd.
 */
paths: Array<Name>, algorithms: Array<string>,
/**
 * Hex-encoded bytes that are hashed before each file's content.
 */
before?: string,
/**
 * Hex-encoded bytes that are hashed after each file's content.
 */
after?: string,
/**
 * The maximum number of bytes to unpack, for all the files together. A file that would exceed it fails with
 * `overBudget`.
 */
budget?: number,
/**
 * Asks for `$/progress` notifications whose value is a list of `ActiveFile`, in compressed bytes.
 */
progressToken?: Id, };

export type ScanArchiveParams = { path: Name,
/**
 * If this is empty, the members of a zip are listed but not checked.
 */
algorithms: Array<string>, parameters?: Parameters,
/**
 * Asks for `$/progress` notifications whose value is a `ScanProgress`.
 */
progressToken?: Id, };

export type ScanProgress = {
/**
 * The number of bytes read from the archive file, before decompression.
 */
bytesDone: number, size: number,
/**
 * For a large archive, all but the last members are sent here, after the scan. The response does not repeat
 * them.
 */
members: Array<ArchiveMember>, };

export type ScannedArchive = { format: ArchiveFormat,
/**
 * `gzip`, `xz`, `bzip2` or `zstd`, for a tar or a single file.
 */
compression?: string,
/**
 * The time in a gzip header.
 */
compressedAt?: number,
/**
 * Whether checksums cover the content of all members.
 */
hasChecksums: boolean, stamp: string,
/**
 * In the archive's order.
 */
members: Array<ArchiveMember>, };

export type ArchiveFormat = "zip" | "tar" | "single";

export type ArchiveMember = {
/**
 * The normalized path: parts are separated by `/`, and `.` and empty parts are removed. A leading `/` and any
 * `..` are kept.
 */
name: Name, kind: MemberKind,
/**
 * Where a symbolic link points.
 */
target?: Name,
/**
 * For a hard link: the index of the member that holds the content.
 */
contentIn?: number, mode?: number,
/**
 * `modified`, `owner`, `packing` and `attributes` are only for comparison with a member of another archive of
 * the same format.
 */
modified: string, owner: string, packing: string, attributes: string,
/**
 * Why this member of a zip cannot be unpacked.
 */
error?: FileError, size: number, digests: { [key in string]: string },
/**
 * The algorithms that define no digest for this input.
 */
noValue?: { [key in string]: NoValueReason }, };

export type MemberKind = "file" | "folder" | "link" | "special";

export type MemberRange = {
/**
 * The index of the member in the archive.
 */
index: number, start: number, length?: number, };

export type OpenMembersParams = { path: Name,
/**
 * At most one for each member.
 */
ranges: Array<MemberRange>, };

export type MembersHandle = { reader: number, };

export type MemberPiece = { index: number, base64: string, };

export type Secret = string;

export type Name = string;
