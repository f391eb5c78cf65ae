// This file is published as the package's type declarations, so it imports nothing.

/** What the extension exports, and what the npm package does. Paths are those of the machine that has the files. */
export interface Hashwright {
  algorithms: () => AlgorithmInfo[];
  /** Results keep the order of `paths`. A file that cannot be hashed has an `error`; the others go on. */
  hashFiles: (paths: readonly string[], algorithms: readonly string[], options?: FileOptions) => Promise<FileResult[]>;
  /** Text is hashed as UTF-8. */
  hashBytes: (
    input: Uint8Array | string,
    algorithms: readonly string[],
    options?: KeyOptions & Work,
  ) => Promise<Digests>;
  createHasher: (algorithms: readonly string[], options?: StreamOptions) => Hasher;
  /** Passes its input through unchanged. */
  createHashStream: (algorithms: readonly string[], options?: StreamOptions) => HashStream;
  /** Returns hex. */
  pbkdf2: (request: Pbkdf2Request, options?: Cancellable) => Promise<string>;
  verifyChecksumFile: (path: string, options?: VerifyOptions) => Promise<Verification>;
  /** Checks the signatures over a file's own bytes, and reads no file that it lists. Only the status `trusted` says who made the file. */
  verifySignature: (path: string, options?: SignatureOptions & Work) => Promise<Signature>;
  /** `digest` is read as people paste it. Without one, the file's checksum files and signatures are looked for. */
  verifyFile: (path: string, digest?: string, options?: VerifyFileOptions) => Promise<FileVerification>;
  /** Uses every checksum file, bag and store under the folder, and reads each file once. */
  verifyFolder: (folder: string, options?: VerifyFolderOptions) => Promise<FolderVerification>;
  /** Checks a zip, a tar or a compressed file against the checksum files inside it or, with none, by its own CRCs. */
  verifyArchive: (path: string, options?: VerifyArchiveOptions) => Promise<ArchiveVerification>;
  /** Hashes each member, or the content of a single compressed file. Rejects if the archive as a whole cannot be unpacked. */
  hashArchive: (
    path: string,
    algorithms: readonly string[],
    options?: KeyOptions & Filter & Work,
  ) => Promise<HashedArchive>;
  /** Compares two files, two folders, two archives, or an archive with a folder. */
  compare: (left: string, right: string, options?: CompareOptions) => Promise<Comparison>;
  /** Writes nothing if there is no file to list. A call that was aborted is taken up by the next for the same list. */
  createChecksumFile: (folder: string, options?: CreateOptions) => Promise<Created>;
  /** Rejects, and changes nothing, if none of the listed files is there. It is taken up again likewise. */
  updateChecksumFile: (path: string, options?: UpdateOptions) => Promise<Updated>;
  /** One BLAKE3 hash for all the names and contents in a folder. */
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
  /** In bytes. */
  length: number;
  strength: 'strong' | 'broken' | 'none';
}

export interface Cancellable {
  /** Aborting it rejects the call with its reason. */
  signal?: AbortSignal | undefined;
}

export interface Work extends Cancellable {
  /** From 0 to 1. */
  onProgress?: ((fraction: number) => void) | undefined;
}

/** Keys given as text are taken as UTF-8. */
export interface KeyOptions {
  hmacKey?: Uint8Array | string;
  blake3Key?: Uint8Array | string;
  blake3Context?: string;
  /** In bytes; for BLAKE3. */
  outputLength?: number;
  seed?: bigint | number;
  /** For XXH3 and XXH128. */
  secret?: Uint8Array | string;
}

export interface ByteRange {
  start: number;
  /** Left out, the range runs to the end. */
  length?: number;
}

export interface FileOptions extends KeyOptions, Work {
  range?: ByteRange;
}

export interface StreamOptions extends KeyOptions, Cancellable {
  /** The whole input's length, which `git-blob` and `fst-xxh64` need in advance. */
  length?: number;
}

export interface Digests {
  size: number;
  /** By algorithm id, each in its standard text form. */
  digests: Record<string, string>;
  /** The algorithms that define no digest for this input. */
  noValue?: Record<string, 'emptyInput' | 'unknownLength'>;
}

export type FileResult =
  (Digests & { path: string; error?: undefined }) | { path: string; error: { code: string; message: string } };

export interface Hasher {
  /** Calls take effect in order. Await them to keep memory bounded. */
  update: (input: Uint8Array | string) => Promise<void>;
  /** Ends the hasher. Rejects if any update failed. */
  digest: () => Promise<Digests>;
}

export interface HashStream extends TransformStream<Uint8Array, Uint8Array> {
  /** Settles when the stream has ended or failed. */
  readonly result: Promise<Digests>;
}

export interface Pbkdf2Request {
  algorithm: string;
  password: Uint8Array | string;
  salt: Uint8Array | string;
  iterations: number;
  /** In bytes. */
  length: number;
}

/** No key is trusted unless it is named here. */
export interface SignatureOptions {
  /** Files of public keys. */
  keys?: readonly string[];
  /** Whole fingerprints, whose keys may lie beside the file or inside the signature. */
  signers?: readonly string[];
  /** A detached signature or a Sigstore bundle, in place of those beside the file. */
  signature?: string;
  /** Trusts the Sigstore signatures that were made for this repository: `OWNER/REPO` on GitHub, or an address. */
  repo?: string;
  /** Trusts this Sigstore signer. It is compared whole. */
  certificateIdentity?: string;
  /** As `certificateIdentity`, by a pattern in Go's syntax that must match the whole identity. */
  certificateIdentityRegexp?: string;
  /** The signer's issuer. It may be left out with `repo`, or with the identity of a workflow. */
  certificateOidcIssuer?: string;
  /** A file with a Sigstore trusted root, in place of the built-in one. */
  trustedRoot?: string;
}

export type SignerStatus = 'trusted' | 'unconfirmed' | 'unknownKey' | 'bad' | 'revoked' | 'unsupported';

export interface Signature {
  status: SignerStatus | 'none';
  scheme: 'openpgp' | 'signify' | 'minisign' | 'ssh' | 'sigstore' | null;
  /** The one that decides the status comes first. */
  signers: Signer[];
  /** The names of the files that hold the signatures. */
  files: string[];
  notes: string[];
}

export interface Signer {
  status: SignerStatus;
  /** The primary key's. For `unknownKey`, what the signature asks for, which may be a subkey's. */
  fingerprint?: string;
  /** Short, and so only a hint. */
  keyId?: string;
  /** Whatever the key's maker wrote. */
  name?: string;
  /** ISO 8601. It is the signer's word, except that Sigstore proves it. */
  time?: string;
  /** From a Sigstore certificate, as are the next three. They are only claims unless it is `trusted` or `unconfirmed`. */
  identity?: string;
  issuer?: string;
  /** The address of the repository that a workflow ran for. */
  repository?: string;
  /** That repository's tag or branch, such as `refs/tags/v1.2.3`. */
  ref?: string;
  /** For an attestation, the kind of claim that it makes about the file. */
  predicateType?: string;
  notes: string[];
}

export interface VerifyOptions extends SignatureOptions, Work {
  /** The verdict is `ok` only if the signature is `trusted`. Naming a key, a signer or a signature implies it. */
  requireSignature?: boolean;
  /** For digests that no tag or heading labels. */
  algorithm?: string;
  ignoreMissing?: boolean;
  /** Lets a page or the like pass although it also has digests of remote files. */
  ignoreRemote?: boolean;
  /** How far up a parent folder may be the base, if no listed file is beside the checksum file. */
  root?: string;
  /** The folder that the names are relative to, in place of the checksum file's own. */
  base?: string;
}

export interface VerifyFileOptions extends SignatureOptions, Work {
  /** The only checksum file to use. */
  against?: string;
  /** How far up checksum files are looked for. Left out, no parent folder is searched. */
  root?: string;
}

export interface VerifyFolderOptions
  extends Filter, Omit<VerifyOptions, 'signature' | 'base' | 'ignoreRemote' | 'root'> {
  /** How far up checksum files are looked for. Left out, no parent folder is searched. */
  root?: string;
  /** Names the files that no checksum file lists, and lets them rule out `ok`. */
  audit?: boolean;
}

/** Of files, by their worst status. */
export type Counts = Record<CheckedDigest['status'], number>;

export interface FolderVerification extends Pick<Verification, 'verdict' | 'summary' | 'notes' | 'base'> {
  counts: Counts & { unlisted: number };
  /** One for each file. `file` is its checksum file, and `path` is where a store keeps it. All are relative to the folder. */
  entries: (Verification['entries'][number] & { file: string; path?: string })[];
  problems: { file: string; line: number; message: string }[];
  /** Each checksum file, bag or store. */
  lists: (Pick<Verification, 'verdict' | 'summary' | 'counts' | 'format' | 'base' | 'signature'> & { file: string })[];
  /** That of the checksum file that is least well signed. */
  signature: Signature;
  /** With `audit`. */
  unlisted?: { name: string }[];
  moved?: { from: string; to: string }[];
  /** What could not be looked into. */
  skipped?: { name: string; message: string }[];
}

export type VerifyArchiveOptions = Omit<VerifyFolderOptions, 'root'>;

export interface ArchiveVerification extends FolderVerification {
  /** Set for every archive. Without `lists`, the verdict `ok` shows only that the archive is undamaged. */
  archive?: {
    files: number;
    /** Whether CRCs or other checksums cover the content of every member. A plain tar has none. */
    hasChecksums: boolean;
    /** A fault of the whole archive has an empty name. One that is not damage is, for example, encryption. */
    faults: { name: string; isDamage: boolean; message: string }[];
  };
}

export interface HashedArchive {
  format: 'zip' | 'tar' | 'single';
  /** `gzip`, `xz`, `bzip2` or `zstd`. */
  compression?: string;
  /** Each `path` is a member's name. A member of a zip that cannot be unpacked has an `error`. */
  files: FileResult[];
  /** Devices, pipes, and links to folders or to nothing in the archive. */
  withoutContent: string[];
  leftOut: string[];
}

export interface CompareOptions extends Filter, Work {
  /** For two archives: only the names and contents of their members count. */
  unpack?: boolean;
  /** Compares modes and empty folders too. */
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
  /** What could not be compared. */
  skipped: { path: string; error: { code: string; message: string } }[];
  leftOut: string[];
  notes: string[];
  /** For two archives whose bytes differ: the comparison of their members, and what else differs. */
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
  /** `also` has a line's other digests, where it has several. */
  entries: (CheckedDigest & { line: number; source?: string; name: string; note?: string; also?: CheckedDigest[] })[];
  problems: { line: number; message: string }[];
  notes: string[];
  /** What the file was read as, such as `GNU`, `GNU + BSD` or `text`. Absent if it has no entry. */
  format?: string;
  encoding: string;
  /** The folder in which the names were looked up. */
  base: string;
  /** A folder that holds files which are missing under `base`. */
  otherBase?: string;
  /** Of the checksum file. `bad` makes the verdict `failed`, and `revoked` rules out `ok`. */
  signature: Signature;
}

export interface FileVerification {
  verdict: 'ok' | 'failed' | 'incomplete';
  summary: string;
  algorithm?: string | undefined;
  expected?: string | undefined;
  actual?: string | undefined;
  /** The checksum file or the signature that decided it. */
  source?: string | undefined;
  notes: string[];
  signature: Signature;
}

/** Globs in `.gitignore`'s syntax. `.hashwrightignore` files count with or without them. */
export interface Filter {
  exclude?: readonly string[];
  include?: readonly string[];
}

export interface CreateOptions extends Filter, Work, Writing {
  /**
   * The default is SHA-256, unless the output's name states another. With several, each file is read once, and there is
   * one checksum file for each algorithm, or one in the BSD format if `output` is set.
   */
  algorithm?: string | readonly string[];
  format?: 'gnu' | 'bsd' | 'sfv';
  /** Left out, `SHA256SUMS` or the like in the folder. The names are relative to where it is. */
  output?: string;
  honourGitignore?: boolean;
}

export interface Upkeep {
  /** What could not be read or listed. */
  skipped: { name: string; message: string }[];
  /** By the filter. A folder ends in a slash. */
  leftOut: string[];
  /** How many files an interrupted run had read already. */
  resumed: number;
}

export interface Created extends Upkeep {
  /** The first checksum file, and the first algorithm. */
  path: string;
  algorithm: string;
  /** Every checksum file that was written, and every algorithm. */
  paths: string[];
  algorithms: string[];
  files: number;
}

export interface UpdateOptions extends Filter, Work, Pick<VerifyOptions, 'algorithm' | 'root' | 'base'> {
  dryRun?: boolean;
  /** Reads only the files that are not listed, and removes no entry. */
  newOnly?: boolean;
  /** Takes the digests of the files that would be `possibleDecay` too. */
  acceptOlder?: boolean;
  /** The same for these files alone, by the names that `possibleDecay` gives. */
  accept?: readonly string[];
  /** For a file that differs only in those, and whose digest is in a page or the like. Without it, the file is skipped. */
  lineEndings?: 'restore' | 'accept';
  honourGitignore?: boolean;
}

export interface Updated extends Upkeep {
  /** `failed` for possible decay, and `incomplete` if anything was skipped or a line is bad. */
  verdict: 'ok' | 'failed' | 'incomplete';
  isWritten: boolean;
  added: string[];
  moved: { from: string; to: string }[];
  removed: string[];
  updated: string[];
  /** They differ, but were not modified after the list was written. Their digests are kept. */
  possibleDecay: string[];
  /** What `accept` would take: `possibleDecay`, and older files that differ for a known reason, such as line endings. */
  needsAccepting: string[];
  /** The files that got their line endings back. */
  restored: string[];
  /** With `newOnly`: gone, and still listed. */
  missing: string[];
  problems: { line: number; message: string }[];
  notes: string[];
}

/** `end` is not included. */
export interface Span {
  start: number;
  end: number;
}

/** Left out, the tree is `FILE.obao4` or `FILE.obao`, and the root comes from a checksum file beside the file. */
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

/** Nothing that exists is replaced unless `overwrite` is set. */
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
  /** Each returns the root. */
  encode: (file: string, output: string, options?: Cancellable & Writing) => Promise<string>;
  outboard: (file: string, output: string, options?: Cancellable & Writing) => Promise<string>;
  /** `input` is a combined encoding or, with `outboard`, the content. */
  slice: (
    input: string,
    output: string,
    range: ByteRange,
    options?: Cancellable & Writing & { outboard?: string },
  ) => Promise<void>;
  /** Yields verified content only. For a slice, give the range that it was cut for. */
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
