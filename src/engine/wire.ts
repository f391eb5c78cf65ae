// Generated from sidecar/server/src/wire/mod.rs. To update: UPDATE_WIRE=1 cargo test

export const PROTOCOL_VERSION = 1;

export type Id = number | string;

export type Capabilities = { protocolVersion: number, algorithms: Array<string>,
/**
 * Which of the `Descriptors` it has taken.
 */
hasChannel: boolean, hasInput: boolean,
/**
 * Raised when methods or fields are added. `stampFiles`, `plainFolders`, `findTextVariants` and the columns of sizes
 * and stamps need 2 or more. The methods for compressed files and archives need 3 or more.
 */
revision: number, };

export type Descriptors = {
/**
 * Carries the bytes of streams, in frames.
 */
channel?: number,
/**
 * What `hashInput` reads.
 */
input?: number, };

export type Parameters = {
/**
 * Hex.
 */
hmacKey?: Secret,
/**
 * Hex, 32 bytes.
 */
blake3Key?: Secret, blake3Context?: string,
/**
 * In bytes; for BLAKE3.
 */
outputLength?: number,
/**
 * Decimal text, since a JSON number cannot carry 64 bits.
 */
seed?: string,
/**
 * Hex, 136 bytes or more; for XXH3.
 */
secret?: Secret, };

export type ByteRange = { start: number, length?: number, };

export type HashFilesParams = { paths: Array<Name>, algorithms: Array<string>, parameters?: Parameters, range?: ByteRange,
/**
 * Whether large files are mapped. Left out, it is measured.
 */
map?: boolean,
/**
 * Whether one reader goes through the files in turn. Left out, that is done on spinning disks.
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
 * The file as it was read: `size:inode:modified:changed`, with times in milliseconds since 1970. A part
 * that the system does not give is empty.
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
 * Large files that are under way.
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
 * Of those files.
 */
bytesDone: number, active: Array<ActiveFile>,
/**
 * With `stamps`, once the request has proved long: the files that are done since the last report.
 */
finished: Array<FileResult>,
/**
 * The index of each of those among the request's files.
 */
finishedIndices: Array<number>, };

export type Table = {
/**
 * With LF between them.
 */
text: string,
/**
 * The bytes of each line that are its digest, in hex. A negative number counts from the end; null is the end.
 */
digest: [number, number | null],
/**
 * Likewise its name, which is relative to the folder or absolute.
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
 * The result of each `!`.
 */
others: Array<FinishedFile>,
/**
 * The size of each `=`, in order.
 */
sizes: Array<number>,
/**
 * With `stamps`: the stamp of each `=`, in order.
 */
stamps: Array<string>, };

export type StampFilesParams = { paths: Array<Name>, };

export type StampFilesResult = {
/**
 * One for each path. It is empty unless the path leads to a regular file.
 */
stamps: Array<string>, };

export type PlainFoldersParams = { base: Name, folders: Array<Name>, };

export type PlainFoldersResult = {
/**
 * For each folder, whether it really is inside the base and holds no link, so that all its files are inside too.
 */
plain: Array<boolean>, };

export type ExpectedFile = { path: Name,
/**
 * The digest that it should have had, as `hashFiles` would give it.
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
 * If there are any, a file is left out unless it or a folder above it matches one.
 */
include: Array<string>, };

export type LimitThreadsParams = {
/**
 * Left out, all cores are used.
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
 * The most files to take.
 */
count: number, algorithms: Array<string>, parameters?: Parameters, range?: ByteRange, map?: boolean, sequential?: boolean, stamps?: boolean,
/**
 * Asks for `$/progress` notifications whose value is a `BatchProgress`.
 */
progressToken?: Id, };

export type WalkPart = {
/**
 * Counts from 0, since requests that overlap may take their files in any order.
 */
number: number,
/**
 * Which of the walk's paths each file is, or is under. There are fewer than `count` once the walk has ended.
 */
roots: Array<number>,
/**
 * Relative to that path, with forward slashes. Empty for the path itself.
 */
names: Array<Name>, sizes: Array<number>,
/**
 * A column for each algorithm.
 */
digests: Array<Array<string>>,
/**
 * What lacks a digest or was skipped. Their places in the columns are empty.
 */
others: Array<FinishedFile>,
/**
 * A column, if it was asked for.
 */
stamps: Array<string>,
/**
 * As in `ListFilesResult`. These do not count as files.
 */
leftOut: Array<Name>, };

export type ListFilesParams = { folder: Name, skipGit?: boolean, honourGitignore?: boolean, filter?: Filter,
/**
 * Looks at no regular file, and gives it the size 0.
 */
namesOnly?: boolean,
/**
 * Lists the names that are not Unicode too. Left out, they are skipped.
 */
allNames?: boolean,
/**
 * On Windows, opens no file: sizes are those that the folder last noted, and there are no identities.
 */
quick?: boolean,
/**
 * Asks for all but the last files to come ahead, as `$/progress` values that are lists of `ListedFile`.
 */
progressToken?: Id, };

export type ListFilesResult = { files: Array<ListedFile>, skipped: Array<SkippedFile>,
/**
 * What `filter` left out, and with it `skipGit`. A folder ends in a separator, and has not been walked.
 */
leftOut: Array<Name>, };

export type ListedFile = { path: Name, size: number,
/**
 * The same for hard links to one file.
 */
identity?: string, isLink?: boolean, };

export type PlaceholdersParams = { paths: Array<Name>, };

export type PlaceholdersResult = {
/**
 * Of the files that would be downloaded if they were read.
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
 * Hex.
 */
password: Secret,
/**
 * Hex.
 */
salt: string, iterations: number, length: number, };

export type Pbkdf2Result = {
/**
 * Hex.
 */
key: string, };

export type TreeLayout = "standard" | "iroh" | "prefixedIroh";

export type Span = { start: number,
/**
 * Not included.
 */
end: number, };

export type TreeProgress = { bytesDone: number, size: number, };

export type CreateTreeParams = { file: Name, output: Name, layout: TreeLayout, progressToken?: Id, };

export type CreatedTree = { root: string, size: number, treeSize: number, };

export type CheckTreeParams = { file: Name, tree: Name, root: string,
/**
 * Left out, the whole file is checked.
 */
ranges?: Array<Span>, progressToken?: Id, };

export type TreeFindings = { layout: TreeLayout, fileSize: number,
/**
 * The original's length; an estimate unless proven.
 */
length: number, isLengthProven: boolean, good: Array<Span>,
/**
 * Wrong or absent.
 */
bad: Array<Span>,
/**
 * Under a damaged part of the tree, and not right as a whole.
 */
unknown: Array<Span>,
/**
 * Ranges of the tree's own file.
 */
treeDamage: Array<Span>, };

export type CopyRangesParams = { from: Name, to: Name, ranges: Array<Span>,
/**
 * The length to cut `to` to.
 */
length?: number, };

export type SliceParams = {
/**
 * The content if there is an outboard, a combined encoding if not.
 */
input: Name, outboard?: Name, output: Name, range: ByteRange, };

export type OpenDecoderParams = { root: string, range: ByteRange, };

export type HashContentsParams = {
/**
 * Files that are compressed with gzip, xz, bzip2 or zstd.
 */
paths: Array<Name>, algorithms: Array<string>,
/**
 * Hex. These bytes are hashed before each file's content.
 */
before?: string,
/**
 * Likewise after it.
 */
after?: string,
/**
 * The most bytes to unpack, for all the files together. A file that would exceed it fails as `overBudget`.
 */
budget?: number,
/**
 * Asks for `$/progress` notifications whose value is a list of `ActiveFile`, in compressed bytes.
 */
progressToken?: Id, };

export type ScanArchiveParams = { path: Name,
/**
 * With none, the members of a zip are listed but not checked.
 */
algorithms: Array<string>, parameters?: Parameters,
/**
 * Asks for `$/progress` notifications whose value is a `ScanProgress`.
 */
progressToken?: Id, };

export type ScanProgress = {
/**
 * Of the archive's own bytes.
 */
bytesDone: number, size: number,
/**
 * At the end, all but the last members of a large archive come this way. The response does not repeat them.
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
 * With `/` between its parts, and without `.` or empty parts. A leading `/` and any `..` stay.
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
 * These four are only for comparing with those of another archive of the same format.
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
 * Among the archive's members.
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
