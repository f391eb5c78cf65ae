// What the panel and the extension say to each other. The extension owns the state; the panel draws it.

export type Tone = 'good' | 'bad' | 'warning' | 'quiet';
export type Phase = 'running' | 'done' | 'failed' | 'cancelled';

export interface Banner {
  readonly tone: Tone;
  readonly text: string;
}

export interface SignatureView {
  readonly tone: Tone;
  readonly icon: string;
  readonly headline: string;
  readonly advice?: string | undefined;
  readonly details: readonly string[];
  readonly action?: { readonly command: 'confirmKey' | 'addKey'; readonly title: string } | undefined;
  /** Set if a trusted key made it. */
  readonly trusted?: { readonly name: string; readonly fingerprint: string } | undefined;
}

interface Common {
  readonly id: string;
  readonly title: string;
  readonly subtitle: string;
  readonly phase: Phase;
  /** From 0 to 1. */
  readonly fraction: number;
  /** The bytes that the whole of the running work has to read, if known. */
  readonly workSize?: number | undefined;
  readonly banner?: Banner | undefined;
  readonly signature?: SignatureView | undefined;
  readonly notes: readonly string[];
  readonly isCollapsed: boolean;
  readonly canRerun: boolean;
  /** A command that does the work again from nothing, which is all that a restored item has. */
  readonly again?: { readonly command: string; readonly uri: string } | undefined;
  /** When the work ended, in milliseconds since 1970. */
  readonly time?: number | undefined;
  readonly isRestored?: boolean | undefined;
  /** A file that the result rests on has changed since. */
  readonly isStale: boolean;
  /** It was stored without the stamps of its files, so nothing says whether it still holds. */
  readonly isUnproven?: boolean | undefined;
}

/** An algorithm that defines no digest for the input, or that the engine lacks, is `null` and has a reason. */
export type Digests = Readonly<Partial<Record<string, string | null>>>;

export interface Card extends Common {
  readonly kind: 'card';
  readonly source: 'file' | 'text' | 'folder';
  readonly size?: number | undefined;
  /** The rows to show. `digests` may hold more, computed to identify an expected hash. */
  readonly algorithms: readonly string[];
  readonly digests: Digests;
  readonly reasons: Readonly<Partial<Record<string, string>>>;
  readonly expected: string;
  /** It was made to answer whether the file matches, so that comes first. */
  readonly isVerification?: boolean | undefined;
  /** Set if no other algorithm can be added. `{0}` stands for the algorithm, as in `HMAC-{0}`. */
  readonly fixedLabel?: string | undefined;
}

export type RowStatus =
  | 'mismatch'
  | 'different'
  | 'changed'
  | 'unreadable'
  | 'badLine'
  | 'problem'
  | 'skipped'
  | 'unchecked'
  | 'moved'
  | 'unlisted'
  | 'onlyLeft'
  | 'onlyRight'
  | 'missing'
  | 'duplicate'
  | 'ok'
  | 'earlier'
  | 'same'
  | 'hashed';

export interface Row {
  /** Where it goes among rows of its status. */
  readonly order: number;
  readonly status: RowStatus;
  readonly name: string;
  readonly size?: number | undefined;
  readonly digests?: Readonly<Record<string, string>> | undefined;
  readonly expected?: string | undefined;
  readonly note?: string | undefined;
  /** Rows of one group are shaded alike. */
  readonly group?: number | undefined;
  /** What opening the row opens. With `otherPath`, a diff. */
  readonly path?: string | undefined;
  readonly otherPath?: string | undefined;
  readonly line?: number | undefined;
  /** Of the file at `path`, when it was read. */
  readonly stamp?: string | undefined;
}

export interface Table extends Common {
  readonly kind: 'table';
  readonly purpose: 'hashes' | 'verification' | 'comparison' | 'duplicates' | 'search';
  /** For `hashes`, those that every row has. */
  readonly algorithms: readonly string[];
}

export interface ByteSpan {
  readonly start: number;
  readonly end: number;
}

export interface DamageMap extends Common {
  readonly kind: 'damage';
  readonly length: number;
  readonly good: readonly ByteSpan[];
  readonly bad: readonly ByteSpan[];
  readonly unknown: readonly ByteSpan[];
  readonly canRepair: boolean;
}

export interface Check extends Common {
  readonly kind: 'check';
  readonly size?: number | undefined;
  /** It differs, and an integrity tree beside it can tell where. */
  readonly hasTree?: boolean | undefined;
  /** The names of the files that have changed since. */
  readonly changed?: readonly string[] | undefined;
  readonly result?: {
    readonly verdict: 'ok' | 'failed' | 'incomplete';
    readonly listName: string;
    readonly listPath: string;
    /** No checksum file decided it, but a signature over the file, which is then what `listName` is of. */
    readonly isBySignature?: boolean | undefined;
    readonly isInName?: boolean | undefined;
    /** The file is what the list says, and only the list's signature stands in the way. */
    readonly isListVoid?: boolean | undefined;
    readonly entry?:
      | {
          readonly line: number;
          readonly algorithm: string;
          readonly expected: string;
          readonly actual?: string | undefined;
        }
      | undefined;
  };
}

export type Item = Card | Check | Table | DamageMap;

export interface PanelSettings {
  readonly algorithms: readonly string[];
  readonly isUpperCase: boolean;
}

export type ToPanel =
  | { readonly type: 'reset'; readonly items: readonly Item[]; readonly settings: PanelSettings }
  | { readonly type: 'settings'; readonly settings: PanelSettings }
  | { readonly type: 'put'; readonly item: Item; readonly reveal?: true }
  | { readonly type: 'remove'; readonly id: string }
  /** Replaces the table's rows from index `from` on. */
  | { readonly type: 'rows'; readonly id: string; readonly from: number; readonly rows: readonly Row[] }
  | { readonly type: 'notice'; readonly text: string; readonly copied?: string }
  | {
      readonly type: 'readDropped';
      readonly request: number;
      readonly key: string;
      readonly start: number;
      readonly length: number;
    };

export interface DigestAddress {
  readonly id: string;
  readonly algorithm: string;
  /** For a table. */
  readonly row?: number | undefined;
}

export type FromPanel =
  | { readonly type: 'ready' | 'pickFiles' | 'pickAlgorithms' | 'toggleCase' | 'cancelAll' | 'clearAll' }
  | { readonly type: 'toggleAlgorithm'; readonly algorithm: string }
  | {
      readonly type: 'cancel' | 'remove' | 'rerun' | 'locateDamage' | 'repair' | 'confirmKey' | 'addKey';
      readonly id: string;
    }
  /** Without an id: all items, or for an export all cards. */
  | { readonly type: 'collapse'; readonly id?: string; readonly isCollapsed: boolean }
  | { readonly type: 'export'; readonly id?: string }
  | { readonly type: 'expect'; readonly id: string; readonly text: string }
  | ({ readonly type: 'copy' | 'copyAs' } & DigestAddress)
  | { readonly type: 'open'; readonly id: string; readonly row: number }
  | { readonly type: 'dropUris'; readonly uriList: string }
  | { readonly type: 'dropFiles'; readonly files: readonly { key: string; name: string; size: number }[] }
  | { readonly type: 'droppedBytes'; readonly request: number; readonly bytes?: Uint8Array };

export function addressKey({ id, algorithm, row }: DigestAddress): string {
  return `${id} ${algorithm} ${row ?? ''}`;
}
