// This file is published as the package's type declarations, so it must not import anything.

/**
 * The API that both the extension and the npm package export. Paths refer to the machine on which the files are stored.
 */
export interface Hashwright {
  algorithms: () => AlgorithmInfo[];
  /**
   * Hashes files. The results are in the same order as `paths`. If a file cannot be hashed, its result has an `error`
   * and the other files are still hashed.
   */
  hashFiles: (paths: readonly string[], algorithms: readonly string[], options?: FileOptions) => Promise<FileResult[]>;
  /** Hashes bytes or a string. A string is encoded as UTF-8. */
  hashBytes: (
    input: Uint8Array | string,
    algorithms: readonly string[],
    options?: KeyOptions & Work,
  ) => Promise<Digests>;
  createHasher: (algorithms: readonly string[], options?: StreamOptions) => Hasher;
  /** Creates a stream that hashes its input and passes it through unchanged. */
  createHashStream: (algorithms: readonly string[], options?: StreamOptions) => HashStream;
  /** Derives a key from a password with PBKDF2, and returns the key in hex. */
  pbkdf2: (request: Pbkdf2Request, options?: Cancellable) => Promise<string>;
  verifyChecksumFile: (path: string, options?: VerifyOptions) => Promise<Verification>;
  /**
   * Verifies the signatures over a file's own bytes. If it is a checksum file, the files that it lists are not read.
   * Only the status `trusted` proves who made the file.
   */
  verifySignature: (path: string, options?: SignatureOptions & Work) => Promise<Signature>;
  /**
   * Verifies one file against `digest`, which may be in any of the forms that people usually paste. Without `digest`,
   * it searches for the file's checksum files and signatures and uses those.
   */
  verifyFile: (path: string, digest?: string, options?: VerifyFileOptions) => Promise<FileVerification>;
  /**
   * Verifies a folder against every checksum file, BagIt bag and store in it. A store is a folder whose files are named
   * by their hashes. Each file is read only once.
   */
  verifyFolder: (folder: string, options?: VerifyFolderOptions) => Promise<FolderVerification>;
  /**
   * Verifies a zip, a tar or a compressed file against the checksum files inside it. If it has none, its own CRCs are
   * checked.
   */
  verifyArchive: (path: string, options?: VerifyArchiveOptions) => Promise<ArchiveVerification>;
  /**
   * Hashes each member of an archive, or the content of a single compressed file. Rejects if the archive as a whole
   * cannot be unpacked.
   */
  hashArchive: (
    path: string,
    algorithms: readonly string[],
    options?: KeyOptions & Filter & Work,
  ) => Promise<HashedArchive>;
  /** Compares two files, two folders, two archives, or an archive with a folder. */
  compare: (left: string, right: string, options?: CompareOptions) => Promise<Comparison>;
  /**
   * Creates a checksum file for a folder. Nothing is written if there are no files to list. If a call is aborted, the
   * next call for the same checksum file resumes its work.
   */
  createChecksumFile: (folder: string, options?: CreateOptions) => Promise<Created>;
  /**
   * Updates a checksum file to match its files. Rejects without changing anything if all the listed files are missing.
   * If a call is aborted, the next call for the same checksum file resumes its work.
   */
  updateChecksumFile: (path: string, options?: UpdateOptions) => Promise<Updated>;
  /** Computes a single BLAKE3 hash over the names and contents of all the files in a folder. */
  hashFolder: (
    folder: string,
    options?: Filter & Work,
  ) => Promise<{ digest: string; files: number; size: number; leftOut: string[] }>;
  tree: Trees;
  bao: Bao;
  sequence: Sequences;
}

export interface AlgorithmInfo {
  id: string;
  label: string;
  /** The length of the hash, in bytes. */
  length: number;
  strength: 'strong' | 'broken' | 'none';
}

export interface Cancellable {
  /** Cancels the call, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

export interface Work extends Cancellable {
  /** Called with the progress, from 0 to 1. */
  onProgress?: ((fraction: number) => void) | undefined;
}

/** Keys and other parameters for the algorithms. A key that is given as a string is encoded as UTF-8. */
export interface KeyOptions {
  hmacKey?: Uint8Array | string;
  blake3Key?: Uint8Array | string;
  blake3Context?: string;
  /** The length of BLAKE3's output, in bytes. */
  outputLength?: number;
  seed?: bigint | number;
  /** A custom secret for XXH3 and XXH128. */
  secret?: Uint8Array | string;
}

export interface ByteRange {
  start: number;
  /** The number of bytes. By default, the range runs to the end of the file. */
  length?: number;
}

export interface FileOptions extends KeyOptions, Work {
  range?: ByteRange;
}

export interface StreamOptions extends KeyOptions, Cancellable {
  /** The total length of the input, in bytes. `git-blob` and `fst-xxh64` need to know it in advance. */
  length?: number;
}

export interface Digests {
  size: number;
  /** The hashes by algorithm id, each in its standard text form. */
  digests: Record<string, string>;
  /** The algorithms that have no hash for this input, each with the reason. */
  noValue?: Record<string, 'emptyInput' | 'unknownLength'>;
}

export type FileResult =
  (Digests & { path: string; error?: undefined }) | { path: string; error: { code: string; message: string } };

export interface Hasher {
  /** Adds data to the hash. Calls are applied in order. Await each call to limit memory use. */
  update: (input: Uint8Array | string) => Promise<void>;
  /** Finishes hashing and returns the hashes. Rejects if any `update` failed. */
  digest: () => Promise<Digests>;
}

export interface HashStream extends TransformStream<Uint8Array, Uint8Array> {
  /** Resolves to the hashes when the stream ends, or rejects if the stream fails. */
  readonly result: Promise<Digests>;
}

export interface Pbkdf2Request {
  algorithm: string;
  password: Uint8Array | string;
  salt: Uint8Array | string;
  iterations: number;
  /** The length of the derived key, in bytes. */
  length: number;
}

/** Says which signatures to check and which signers to trust. No key is trusted unless it is specified here. */
export interface SignatureOptions {
  /** The paths of files that contain trusted public keys. */
  keys?: readonly string[];
  /** The full fingerprints of trusted keys. The keys themselves may be beside the file or inside the signature. */
  signers?: readonly string[];
  /** The path of a detached signature or a Sigstore bundle, to use instead of those beside the file. */
  signature?: string;
  /** Trusts the Sigstore signatures that were made for this repository: `OWNER/REPO` on GitHub, or a URL. */
  repo?: string;
  /** Trusts the Sigstore signer with exactly this identity. */
  certificateIdentity?: string;
  /** Like `certificateIdentity`, but a regular expression in Go's syntax. It must match the whole identity. */
  certificateIdentityRegexp?: string;
  /** The OIDC issuer of the Sigstore signer. It is optional with `repo`, or if the identity is that of a workflow. */
  certificateOidcIssuer?: string;
  /** The path of a Sigstore trusted root, to use instead of the built-in one. */
  trustedRoot?: string;
}

export type SignerStatus = 'trusted' | 'unconfirmed' | 'unknownKey' | 'bad' | 'revoked' | 'unsupported';

export interface Signature {
  status: SignerStatus | 'none';
  scheme: 'openpgp' | 'signify' | 'minisign' | 'ssh' | 'sigstore' | null;
  /** All the signers. The signer that determines `status` comes first. */
  signers: Signer[];
  /** The names of the files that hold the signatures. */
  files: string[];
  notes: string[];
}

export interface Signer {
  status: SignerStatus;
  /**
   * The fingerprint of the primary key. For `unknownKey`, it is the fingerprint that the signature names, which may
   * belong to a subkey.
   */
  fingerprint?: string;
  /** The key ID. It is too short to identify a key securely, so use it only as a hint. */
  keyId?: string;
  /** The name in the key. Whoever created the key could choose any name. */
  name?: string;
  /**
   * The signing time, in ISO 8601 format. Sigstore proves this time. With other schemes, it is only the signer's claim.
   */
  time?: string;
  /**
   * The signer's identity. `identity`, `issuer`, `repository` and `ref` come from a Sigstore certificate, and are
   * unverified claims unless `status` is `trusted` or `unconfirmed`.
   */
  identity?: string;
  issuer?: string;
  /** The URL of the repository that the signing workflow ran for. */
  repository?: string;
  /** The tag or branch in `repository`, such as `refs/tags/v1.2.3`. */
  ref?: string;
  /** For an attestation, the kind of claim that it makes about the file. */
  predicateType?: string;
  notes: string[];
}

export interface VerifyOptions extends SignatureOptions, Work {
  /**
   * Allows the verdict `ok` only if the signature is `trusted`. Specifying a key, a signer or a signature implies this
   * option.
   */
  requireSignature?: boolean;
  /** The algorithm to assume for hashes that have no tag or heading that names one. */
  algorithm?: string;
  ignoreMissing?: boolean;
  /** Lets a web page or a similar file pass even if it also has hashes of remote files. */
  ignoreRemote?: boolean;
  /**
   * The highest parent folder that may be used as the base folder, if none of the listed files is beside the checksum
   * file.
   */
  root?: string;
  /** The folder that the listed names are relative to, instead of the checksum file's own folder. */
  base?: string;
}

export interface VerifyFileOptions extends SignatureOptions, Work {
  /** The path of the only checksum file to use. */
  against?: string;
  /** The highest parent folder to search for checksum files. By default, no parent folder is searched. */
  root?: string;
}

export interface VerifyFolderOptions
  extends Filter, Omit<VerifyOptions, 'signature' | 'base' | 'ignoreRemote' | 'root'> {
  /** The highest parent folder to search for checksum files. By default, no parent folder is searched. */
  root?: string;
  /** Reports the files that no checksum file lists. If there are any, the verdict cannot be `ok`. */
  audit?: boolean;
}

/** The number of files with each status. A file with several results is counted under its worst status. */
export type Counts = Record<CheckedDigest['status'], number>;

export interface FolderVerification extends Pick<Verification, 'verdict' | 'summary' | 'notes' | 'base'> {
  counts: Counts & { unlisted: number };
  /**
   * One entry for each file. `file` is the checksum file that lists it, and `path` is its location if it is in a store.
   * All paths are relative to the folder.
   */
  entries: (Verification['entries'][number] & { file: string; path?: string })[];
  problems: { file: string; line: number; message: string }[];
  /** The result of each checksum file, bag or store. */
  lists: (Pick<Verification, 'verdict' | 'summary' | 'counts' | 'format' | 'base' | 'signature'> & { file: string })[];
  /** The weakest signature among the checksum files. */
  signature: Signature;
  /** The files that no checksum file lists. Set only with the `audit` option. */
  unlisted?: { name: string }[];
  moved?: { from: string; to: string }[];
  /** The files and folders that could not be examined. */
  skipped?: { name: string; message: string }[];
}

export type VerifyArchiveOptions = Omit<VerifyFolderOptions, 'root'>;

export interface ArchiveVerification extends FolderVerification {
  /**
   * Facts about the archive itself, set for every archive. If `lists` is empty, the verdict `ok` means only that the
   * archive is undamaged.
   */
  archive?: {
    files: number;
    /** Whether CRCs or other checksums cover the content of every member. A plain tar has none. */
    hasChecksums: boolean;
    /**
     * The problems found in the archive. `name` is empty if a problem affects the whole archive. `isDamage` is false
     * for problems such as encryption.
     */
    faults: { name: string; isDamage: boolean; message: string }[];
  };
}

export interface HashedArchive {
  format: 'zip' | 'tar' | 'single';
  /** The compression format: `gzip`, `xz`, `bzip2` or `zstd`. */
  compression?: string;
  /** One result for each member, whose name is in `path`. A zip member that cannot be unpacked has an `error`. */
  files: FileResult[];
  /**
   * The members that have no content to hash: devices, pipes, links to folders, and links whose target is not in the
   * archive.
   */
  withoutContent: string[];
  leftOut: string[];
}

export interface CompareOptions extends Filter, Work {
  /** When comparing two archives, compares only the names and contents of their members. */
  unpack?: boolean;
  /** Also compares file modes and empty folders. */
  metadata?: boolean;
}

export interface Comparison {
  isSame: boolean;
  files: {
    relation: 'same' | 'different' | 'moved' | 'onlyLeft' | 'onlyRight';
    left?: string | undefined;
    right?: string | undefined;
    note?: string;
  }[];
  /** The files and folders that could not be compared. */
  skipped: { path: string; error: { code: string; message: string } }[];
  leftOut: string[];
  notes: string[];
  /**
   * For two archives whose bytes differ: the comparison of their members, and the other ways in which the archives
   * differ.
   */
  contents?: Comparison & {
    differences: (
      'format' | 'times' | 'modes' | 'owners' | 'attributes' | 'links' | 'order' | 'folders' | 'compression' | 'headers'
    )[];
  };
}

export interface CheckedDigest {
  algorithm: string;
  expected: string;
  actual?: string;
  status: 'ok' | 'mismatch' | 'missing' | 'unreadable' | 'skipped';
}

export interface Verification {
  verdict: 'ok' | 'failed' | 'incomplete';
  summary: string;
  counts: Counts;
  /** The result of each entry. If a line has several hashes, `also` holds the results of the additional ones. */
  entries: (CheckedDigest & { line: number; source?: string; name: string; note?: string; also?: CheckedDigest[] })[];
  problems: { line: number; message: string }[];
  notes: string[];
  /**
   * The detected format of the checksum file, such as `GNU`, `GNU + BSD` or `text`. Not set if the file has no entries.
   */
  format?: string;
  encoding: string;
  /** The folder in which the names were looked up. */
  base: string;
  /** Another folder that contains files that are missing from `base`. */
  otherBase?: string;
  /**
   * The checksum file's signature. The status `bad` makes the verdict `failed`, and `revoked` prevents the verdict
   * `ok`.
   */
  signature: Signature;
}

export interface FileVerification {
  verdict: 'ok' | 'failed' | 'incomplete';
  summary: string;
  algorithm?: string | undefined;
  expected?: string | undefined;
  actual?: string | undefined;
  /** The checksum file or the signature that the verdict is based on. */
  source?: string | undefined;
  notes: string[];
  signature: Signature;
}

/**
 * Selects files with glob patterns in `.gitignore` syntax. `.hashwrightignore` files always apply, even if no patterns
 * are given.
 */
export interface Filter {
  exclude?: readonly string[];
  include?: readonly string[];
}

export interface CreateOptions extends Filter, Work, Writing {
  /**
   * One or more algorithms. The default is SHA-256, unless the name of `output` implies another. With several
   * algorithms, each file is still read only once. One checksum file is then written for each algorithm or, if `output`
   * is set, a single file in BSD format.
   */
  algorithm?: string | readonly string[];
  format?: 'gnu' | 'bsd' | 'sfv';
  /**
   * The checksum file to write. The default is a name such as `SHA256SUMS` in the folder. The listed names are relative
   * to this file's location.
   */
  output?: string;
  honourGitignore?: boolean;
}

export interface Upkeep {
  /** The files and folders that could not be read or listed. */
  skipped: { name: string; message: string }[];
  /** The names that the filter excluded. A folder's name ends with a slash. */
  leftOut: string[];
  /** The number of files that were not read again, because an interrupted run had already read them. */
  resumed: number;
}

export interface Created extends Upkeep {
  /** The first of `paths`. Likewise, `algorithm` is the first of `algorithms`. */
  path: string;
  algorithm: string;
  /** All the checksum files that were written. `algorithms` has all the algorithms that were used. */
  paths: string[];
  algorithms: string[];
  files: number;
}

export interface UpdateOptions extends Filter, Work, Pick<VerifyOptions, 'algorithm' | 'root' | 'base'> {
  dryRun?: boolean;
  /** Reads only the files that are not listed yet, and does not remove any entry. */
  newOnly?: boolean;
  /** Also updates the hashes of the files that would otherwise be reported in `possibleDecay`. */
  acceptOlder?: boolean;
  /** Like `acceptOlder`, but only for these files. Use the names as they appear in `possibleDecay`. */
  accept?: readonly string[];
  /**
   * What to do with a file that differs only in its line endings, if its hash is embedded in a web page or a similar
   * file. `restore` changes the line endings back, and `accept` updates the hash. By default, the file is skipped.
   */
  lineEndings?: 'restore' | 'accept';
  honourGitignore?: boolean;
}

export interface Updated extends Upkeep {
  /** `failed` if possible corruption was found, and `incomplete` if anything was skipped or a line is malformed. */
  verdict: 'ok' | 'failed' | 'incomplete';
  isWritten: boolean;
  added: string[];
  moved: { from: string; to: string }[];
  removed: string[];
  updated: string[];
  /**
   * The files with possible corruption: they do not match, but were not modified after the checksum file was written.
   * Their old hashes are kept.
   */
  possibleDecay: string[];
  /**
   * The files that are updated only if they are named in `accept`: those in `possibleDecay`, and older files that
   * differ for a known reason, such as line endings.
   */
  needsAccepting: string[];
  /** The files whose line endings were restored. */
  restored: string[];
  /** With `newOnly`: the files that are missing but are still listed. */
  missing: string[];
  problems: { line: number; message: string }[];
  notes: string[];
}

/** A range of bytes from `start` up to, but not including, `end`. */
export interface Span {
  start: number;
  end: number;
}

/**
 * The integrity tree and the trusted root hash to check a file against. By default, `tree` is `FILE.obao4` or
 * `FILE.obao`, and `root` is read from a checksum file beside the file.
 */
export interface TrustOptions extends Work {
  tree?: string;
  root?: string;
}

export interface Damage {
  verdict: 'intact' | 'treeDamaged' | 'damaged' | 'unknown';
  fileSize: number;
  length: number;
  isLengthProven: boolean;
  good: Span[];
  bad: Span[];
  unknown: Span[];
  treeDamage: Span[];
  findings: string[];
}

/** Options for calls that write files. An existing file is replaced only if `overwrite` is set. */
export interface Writing {
  overwrite?: boolean;
}

export interface Trees {
  create: (
    file: string,
    options?: Work & Writing & { format?: 'obao4' | 'obao' },
  ) => Promise<{ root: string; tree: string; size: number }>;
  locate: (file: string, options?: TrustOptions) => Promise<Damage>;
  verifyRange: (file: string, range: ByteRange, options?: TrustOptions) => Promise<Damage>;
  repair: (
    file: string,
    copies: readonly string[],
    output: string,
    options?: TrustOptions & Writing,
  ) => Promise<{ isComplete: boolean; path: string; lacking: Span[] }>;
}

export interface Bao {
  /** `encode` writes the combined Bao encoding, and `outboard` writes only the tree. Both return the root hash. */
  encode: (file: string, output: string, options?: Cancellable & Writing) => Promise<string>;
  outboard: (file: string, output: string, options?: Cancellable & Writing) => Promise<string>;
  /**
   * Writes the slice that is needed to verify `range`. `input` is a combined encoding or, if `outboard` is given, the
   * plain content.
   */
  slice: (
    input: string,
    output: string,
    range: ByteRange,
    options?: Cancellable & Writing & { outboard?: string },
  ) => Promise<void>;
  /**
   * Decodes an encoding, and yields only content that has been verified against `root`. For a slice, pass the range
   * that it was created for.
   */
  decode: (
    encoding: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    root: string,
    range?: ByteRange,
  ) => AsyncIterable<Uint8Array>;
}

export interface Sequences {
  build: (hashes: readonly string[], layout?: 'iroh' | 'counted') => Uint8Array;
  read: (bytes: Uint8Array) => { layout: 'iroh' | 'counted'; hashes: string[] };
  hash: (hashes: readonly string[], layout?: 'iroh' | 'counted') => Promise<string>;
}
