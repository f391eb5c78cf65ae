// The result of each panel item, as it is saved. A separate `Freshness` says whether a result is still current.
import type { KnownContent, KnownDigests } from '../../digests/compare-pasted';
import type { ByteRange } from '../../engine/engine';
import type { Span } from '../../engine/trees';
import type { SignatureResult } from '../../signatures/signature';
import type { VerdictWord } from '../../verify';
import type { SignatureView, Tone } from './view';

export type Phase = 'running' | 'done' | 'failed' | 'cancelled';

/** Values that a command would otherwise prompt the user for. */
export interface CommandOptions {
  readonly tree?: string | undefined;
  readonly root?: string | undefined;
  readonly range?: ByteRange | undefined;
  readonly output?: string | undefined;
  readonly hash?: string | undefined;
  /** The URI of the checksum file. */
  readonly checksumFile?: string | undefined;
}

/** The command and arguments that run an item's work again. */
export interface RerunCommand {
  readonly command: string;
  readonly uris: readonly string[];
  readonly options?: CommandOptions | undefined;
}

/** The trust status that a signer's key had when the result was made. */
export interface KeyUse {
  readonly fingerprint: string;
  readonly status: 'trusted' | 'rejected' | 'unconfirmed';
  /** See `SignerResult.trustedRootId`. */
  readonly trustedRootId?: string | undefined;
}

export interface CommonResult {
  readonly id: string;
  readonly title: string;
  readonly subtitle: string;
  readonly phase: Phase;
  /** The progress of the work, from 0 to 1. */
  readonly fraction: number;
  /** The number of bytes that the running work has to read, if that is known. */
  readonly workSize?: number | undefined;
  /** The overall finding of the finished work. It is shown only while the result is current. */
  readonly conclusion?: { readonly tone: Tone; readonly text: string } | undefined;
  /** The error, if the phase is `failed`. */
  readonly failure?: string | undefined;
  readonly signature?: SignatureResult | undefined;
  /**
   * The signature's view in a migrated result. Version 2 of the saved state kept only the displayed text, not the
   * `SignatureResult`.
   */
  readonly signatureInWords?: SignatureView | undefined;
  readonly keysUsed?: readonly KeyUse[] | undefined;
  readonly notes: readonly string[];
  readonly isCollapsed: boolean;
  readonly again?: RerunCommand | undefined;
  /** When the work ended, in milliseconds since 1970. */
  readonly time?: number | undefined;
}

export interface Card extends CommonResult {
  readonly kind: 'card';
  readonly source: 'file' | 'text' | 'folder';
  readonly size?: number | undefined;
  /**
   * The algorithms to show, one line each. `digests` may hold more, which were computed to identify an expected hash.
   */
  readonly algorithms: readonly string[];
  /**
   * The computed hashes. The value is `null` if the algorithm defines no hash for the input or the engine does not
   * support it, and `reasons` then says why.
   */
  readonly digests: KnownDigests;
  readonly reasons: Readonly<Partial<Record<string, string>>>;
  /**
   * The unpacked content of a compressed file. It is hashed only if the expected hash does not match the file itself.
   */
  readonly content?: KnownContent | undefined;
  readonly expected: string;
  /** Whether the card was created to verify the file. If so, the verdict is shown first. */
  readonly isVerification?: boolean | undefined;
  /**
   * A template for the label of each line, such as `HMAC-{0}`, where `{0}` is the algorithm. If it is set, no other
   * algorithm can be added.
   */
  readonly fixedLabel?: string | undefined;
  /** Set if only a part of the file is hashed. */
  readonly range?: ByteRange | undefined;
  /** Whether the hashes were computed with a key. Such a card is never written to a file. */
  readonly isSecret?: boolean | undefined;
}

export interface TableResult extends CommonResult {
  readonly kind: 'table';
  /**
   * What the table shows. A `verification` covers one checksum file or one folder. A `selection` covers several files
   * that were verified separately.
   */
  readonly purpose: 'hashes' | 'verification' | 'selection' | 'comparison' | 'duplicates' | 'search';
  /** For `hashes`: the algorithms that were computed. */
  readonly algorithms: readonly string[];
  /** The algorithm that the user chose for the hash column. */
  readonly chosenAlgorithm?: string | undefined;
  readonly sides?: readonly [string, string] | undefined;
  /** The final verdict of a `verification` or a `selection`. */
  readonly verdict?: VerdictWord | undefined;
  /** Whether to offer an audit, which could find the missing files under other names. */
  readonly canAudit?: boolean | undefined;
  /** Whether the rows are the members of an archive. */
  readonly isOfArchive?: boolean | undefined;
}

export interface DamageMap extends CommonResult {
  readonly kind: 'damage';
  readonly length: number;
  readonly good: readonly Span[];
  readonly bad: readonly Span[];
  readonly unknown: readonly Span[];
  readonly canRepair: boolean;
  /** The root hash that was saved with a new tree. It is never recomputed. */
  readonly savedRoot?: string | undefined;
}

/** The verification of one file. If `result` is not set, the item shows only a signature. */
export interface Check extends CommonResult {
  readonly kind: 'check';
  readonly size?: number | undefined;
  /** Whether the file does not match and has an integrity tree beside it that can locate the damage. */
  readonly hasTree?: boolean | undefined;
  readonly result?: FileCheckResult | undefined;
}

export interface FileCheckResult {
  readonly verdict: VerdictWord;
  readonly listName: string;
  /** The path of the checksum file. It is empty if no checksum file lists the file. */
  readonly listPath: string;
  /** Whether the verdict comes from a signature over the file. `listName` is then the name of the signature file. */
  readonly isBySignature?: boolean | undefined;
  /** Whether the verdict comes from a CRC in the file's name. */
  readonly isInName?: boolean | undefined;
  /** Whether the verdict comes from the file's hash in a store, such as a model cache. */
  readonly isInStore?: boolean | undefined;
  /** Whether the entry's hash is that of the file's unpacked content. */
  readonly isUnpacked?: boolean | undefined;
  /** Whether the file matches, but cannot pass because of the checksum file's signature. */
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

export type PanelResult = Card | Check | TableResult | DamageMap;

export interface Freshness {
  /** A file that the whole result depends on has changed. */
  readonly isOutOfDate: boolean;
  /** The names of the first few files that changed. */
  readonly changedNames: readonly string[];
  /** The scanned folder has changed. The rows may still be current, but the conclusion is out of date. */
  readonly hasFolderChanged: boolean;
  /** A signer's key has been trusted, removed or rejected since the result was made. */
  readonly haveKeysChanged: boolean;
  /** The result was restored from before the window was reloaded. */
  readonly isRestored: boolean;
  /** The result was saved without the stamps of its files, so it is unknown whether it is still current. */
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

/** The user's display preferences. */
export interface DisplayOptions {
  readonly isUpperCase: boolean;
  readonly locale: string;
}
