// What the panel knows of each piece of work. This is what is stored. Whether it still holds is a separate `Freshness`.
import type { KnownContent, KnownDigests } from '../../digests/judge';
import type { ByteRange } from '../../engine/engine';
import type { Span } from '../../engine/trees';
import type { Signature } from '../../signatures/signature';
import type { VerdictWord } from '../../verify';
import type { SignatureView, Tone } from './view';

export type Phase = 'running' | 'done' | 'failed' | 'cancelled';

/** The answers that a command would otherwise ask the user for. */
export interface CommandOptions {
  readonly tree?: string | undefined;
  readonly root?: string | undefined;
  readonly range?: ByteRange | undefined;
  readonly output?: string | undefined;
  readonly hash?: string | undefined;
  /** A URI. */
  readonly checksumFile?: string | undefined;
}

/** The command that does an item's work again. */
export interface Again {
  readonly command: string;
  readonly uris: readonly string[];
  readonly options?: CommandOptions | undefined;
}

/** How the user's keys regarded a signer at the time of the result. */
export interface KeyUse {
  readonly fingerprint: string;
  readonly status: 'trusted' | 'rejected' | 'unconfirmed';
  /** As in `Signer`. */
  readonly trustedRootId?: string | undefined;
}

export interface CommonResult {
  readonly id: string;
  readonly title: string;
  readonly subtitle: string;
  readonly phase: Phase;
  /** From 0 to 1. */
  readonly fraction: number;
  /** The number of bytes that the running work has to read, if that is known. */
  readonly workSize?: number | undefined;
  /** What the finished work found. It is shown only while it still holds. */
  readonly conclusion?: { readonly tone: Tone; readonly text: string } | undefined;
  /** The error, if the phase is `failed`. */
  readonly failure?: string | undefined;
  readonly signature?: Signature | undefined;
  /** Version 2 of the stored panel kept only the words about a signature. */
  readonly signatureInWords?: SignatureView | undefined;
  readonly keysUsed?: readonly KeyUse[] | undefined;
  readonly notes: readonly string[];
  readonly isCollapsed: boolean;
  readonly again?: Again | undefined;
  /** When the work ended, in milliseconds since 1970. */
  readonly time?: number | undefined;
}

export interface Card extends CommonResult {
  readonly kind: 'card';
  readonly source: 'file' | 'text' | 'folder';
  readonly size?: number | undefined;
  /** The rows to show. `digests` may hold more, which were computed to identify an expected hash. */
  readonly algorithms: readonly string[];
  /** An algorithm that has no hash for the input, or that the engine lacks, is `null` and has a reason. */
  readonly digests: KnownDigests;
  readonly reasons: Readonly<Partial<Record<string, string>>>;
  /** Set for a compressed file. Its content is hashed only if the expected hash does not match the file. */
  readonly content?: KnownContent | undefined;
  readonly expected: string;
  /** It was made to answer whether the file matches, so that answer comes first. */
  readonly isVerification?: boolean | undefined;
  /** Set if no other algorithm can be added. `{0}` stands for the algorithm, as in `HMAC-{0}`. */
  readonly fixedLabel?: string | undefined;
  /** Set if only a part of the file is hashed. */
  readonly range?: ByteRange | undefined;
  /** It was computed with a key, so it is never written to a file. */
  readonly isSecret?: boolean | undefined;
}

export interface Table extends CommonResult {
  readonly kind: 'table';
  /** A `verification` is of one checksum file or one folder, and a `selection` is of several files that were each verified. */
  readonly purpose: 'hashes' | 'verification' | 'selection' | 'comparison' | 'duplicates' | 'search';
  /** For `hashes`: the algorithms that were computed. */
  readonly algorithms: readonly string[];
  /** The algorithm that the user chose for the hash column. */
  readonly chosenAlgorithm?: string | undefined;
  readonly sides?: readonly [string, string] | undefined;
  /** Of a `verification` or a `selection`, when it ended. */
  readonly verdict?: VerdictWord | undefined;
  /** An audit could find the missing files under other names. */
  readonly canAudit?: boolean | undefined;
  /** The rows are the members of an archive. */
  readonly isOfArchive?: boolean | undefined;
}

export interface DamageMap extends CommonResult {
  readonly kind: 'damage';
  readonly length: number;
  readonly good: readonly Span[];
  readonly bad: readonly Span[];
  readonly unknown: readonly Span[];
  readonly canRepair: boolean;
  /** The hash that was saved with a new tree. It is never computed again. */
  readonly savedRoot?: string | undefined;
}

/** One file's verification. Without a `result`, it shows only a signature. */
export interface Check extends CommonResult {
  readonly kind: 'check';
  readonly size?: number | undefined;
  /** It differs, and an integrity tree beside it can tell where. */
  readonly hasTree?: boolean | undefined;
  readonly result?: CheckResult | undefined;
}

export interface CheckResult {
  readonly verdict: VerdictWord;
  readonly listName: string;
  /** It is empty if nothing lists the file. */
  readonly listPath: string;
  /** A signature over the file decided it, and `listName` is the name of that signature. */
  readonly isBySignature?: boolean | undefined;
  /** A CRC in the file's name decided it. */
  readonly isInName?: boolean | undefined;
  /** The hash that a store, such as a model cache, has for it decided it. */
  readonly isInStore?: boolean | undefined;
  /** The entry is about the file's unpacked content. */
  readonly isUnpacked?: boolean | undefined;
  /** The file matches the checksum file, whose signature rules out a pass. */
  readonly isListVoid?: boolean | undefined;
  readonly entry?:
    | {
        readonly line: number;
        readonly algorithm: string;
        readonly expected: string;
        readonly actual?: string | undefined;
      }
    | undefined;
}

export type Result = Card | Check | Table | DamageMap;

export interface Freshness {
  /** A file that the whole result depends on has changed. */
  readonly isOutOfDate: boolean;
  /** The names of the first few such files. */
  readonly changedNames: readonly string[];
  /** The folder that was gone through has changed. The rows may still hold, but the conclusion does not. */
  readonly hasFolderChanged: boolean;
  /** A signer's key has been trusted, removed or rejected since. */
  readonly haveKeysChanged: boolean;
  /** It is from before the window was reloaded. */
  readonly isRestored: boolean;
  /** It was stored without the stamps of its files, so nothing says whether it still holds. */
  readonly isUnproven: boolean;
}

export const CURRENT: Freshness = {
  isOutOfDate: false,
  changedNames: [],
  hasFolderChanged: false,
  haveKeysChanged: false,
  isRestored: false,
  isUnproven: false,
};

/** The user's preferences. */
export interface Display {
  readonly isUpperCase: boolean;
  readonly locale: string;
}
