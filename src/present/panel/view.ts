// The panel's view models: plain data that the webview draws without judging it.

export type Tone = 'good' | 'bad' | 'warning' | 'quiet';

/** An icon is the name of a codicon. */
export interface Look {
  readonly tone: Tone;
  readonly icon: string;
}

export interface Banner extends Look {
  readonly text: string;
  readonly action?: Action | undefined;
}

/** One file's verdict: a few large words, and a sentence below them. */
export interface VerdictView extends Banner {
  readonly word: string;
}

export type ActionId =
  | 'cancel'
  | 'remove'
  | 'rerun'
  | 'export'
  | 'openSource'
  | 'verifyHash'
  | 'verifyAgainst'
  | 'audit'
  | 'locateDamage'
  | 'repair'
  | 'confirmKey'
  | 'addKey';

export interface Action {
  readonly id: ActionId;
  readonly label: string;
  /** The label for a screen reader, where the short one is not enough. */
  readonly fullLabel?: string;
  /** The signer that it is about, as an index into the signature's signers. */
  readonly signer?: number;
}

export interface SignerView extends Look {
  readonly text: string;
  readonly notes: readonly string[];
  readonly action: Action | undefined;
}

export interface SignatureView extends Look {
  /** What the signature does to a match. `discredited` makes it worthless. */
  readonly effect: 'trusted' | 'unconfirmed' | 'unchecked' | 'discredited' | 'rejectedKey' | 'none';
  readonly headline: string;
  /** The headline in two or three words. */
  readonly brief: string;
  readonly advice?: string | undefined;
  readonly details: readonly string[];
  /** It is empty unless there are several. */
  readonly signers: readonly SignerView[];
  /** Whether the list of signers starts unfolded. */
  readonly showsSigners?: boolean;
  readonly action?: Action | undefined;
  /** The name of the trusted key that made it. */
  readonly trustedName?: string | undefined;
}

export interface ItemView {
  readonly id: string;
  readonly icon: string;
  readonly title: string;
  readonly subtitle: string;
  readonly size: number | undefined;
  readonly isCollapsed: boolean;
  /** Set while work is running. `workSize` is the number of bytes that it has to read. */
  readonly progress:
    { readonly fraction: number; readonly workSize: number | undefined; readonly cancel: Action } | undefined;
  /** The icon buttons in the header. */
  readonly tools: readonly (Action & { readonly icon: string })[];
  /** Stays in view while the item is collapsed. */
  readonly brief: Banner | undefined;
  readonly banner: Banner | undefined;
  readonly verdict: VerdictView | undefined;
  readonly signature: SignatureView | undefined;
  readonly notes: readonly string[];
  readonly body: Body;
  /** The next steps. */
  readonly actions: readonly Action[];
}

export type Body = HashesBody | CheckBody | TableBody | DamageBody;

export interface HashLine {
  readonly algorithm: string;
  readonly label: string;
  /** It is `undefined` while there is no hash, and `reason` then says why. */
  readonly text: string | undefined;
  readonly reason?: string | undefined;
  readonly mark?: Banner | undefined;
  /** It is of a compressed file's content. It has no copy button, since it is not a hash of the file. */
  readonly isOfContent?: boolean;
}

/** Two hashes, as they are displayed. */
export interface Difference {
  readonly expected: string;
  readonly actual: string;
}

export interface HashesBody {
  readonly kind: 'hashes';
  readonly lines: readonly HashLine[];
  readonly isOutOfDate: boolean;
  /** The text that `comparison` and the marks are about. */
  readonly expected: string;
  readonly comparison: Banner | undefined;
  readonly difference: Difference | undefined;
}

export interface CheckBody {
  readonly kind: 'check';
  readonly isOutOfDate: boolean;
  readonly source:
    { readonly label: string; readonly link: Action; readonly algorithm: string | undefined } | undefined;
  readonly difference: Difference | undefined;
  readonly advice: string | undefined;
}

export interface DamageBody {
  readonly kind: 'damage';
  /** Each part's `start` and `width` are percentages of the file. */
  readonly bar: readonly { readonly kind: SpanKind; readonly start: number; readonly width: number }[];
  readonly legend: readonly { readonly kind: SpanKind; readonly text: string }[];
  readonly ranges: readonly { readonly range: string; readonly note: string }[];
  /** The hash that was saved with a new tree. */
  readonly root: HashLine | undefined;
}

export type SpanKind = 'good' | 'unknown' | 'bad';

/** These are also the statuses in an export. */
export type RowStatus =
  | 'mismatch'
  | 'damaged'
  | 'different'
  | 'untrusted'
  | 'changed'
  | 'unreadable'
  | 'badLine'
  | 'problem'
  | 'skipped'
  | 'unchecked'
  | 'moved'
  | 'unlisted'
  | 'noChecksum'
  | 'onlyLeft'
  | 'onlyRight'
  | 'missing'
  | 'duplicate'
  | 'unique'
  | 'ok'
  | 'undamaged'
  | 'earlier'
  | 'same'
  | 'hashed';

export interface Row {
  readonly status: RowStatus;
  readonly name: string;
  readonly size?: number | undefined;
  /** The size of the file at `otherPath`. */
  readonly otherSize?: number | undefined;
  readonly digests?: Readonly<Record<string, string>> | undefined;
  readonly expected?: string | undefined;
  readonly note?: string | undefined;
  /** The rows of one group stay together, and are shaded alike. */
  readonly group?: number | undefined;
  /** What opening the row opens. With `otherPath`, that is a diff. */
  readonly path?: string | undefined;
  readonly otherPath?: string | undefined;
  readonly line?: number | undefined;
  /** In a folder's table: the checksum file that the row comes from, relative to the folder. */
  readonly listedIn?: string | undefined;
  /** The stamp that the file at `path` had when it was checked. */
  readonly stamp?: string | undefined;
}

export interface StatusLook extends Look {
  readonly label: string;
}

export interface RowFilter extends StatusLook {
  readonly id: RowStatus | 'problems';
  readonly statuses: readonly RowStatus[];
}

export type Column = 'status' | 'name' | 'size' | 'hash';

/** How the user is looking at a table's rows. */
export interface RowQuery {
  readonly text: string;
  readonly filter: RowFilter['id'] | undefined;
  readonly column: Column;
  readonly isDescending: boolean;
}

export const DEFAULT_QUERY: RowQuery = { text: '', filter: undefined, column: 'status', isDescending: false };

/** A plain click or key selects `only` the row. Shift extends the selection, and Ctrl toggles the row or only moves to it. */
export type Gesture = 'only' | 'extend' | 'toggle' | 'move';

/** A click names a row by its index. A key gives the number of `steps` from the cursor. */
export type SelectionChange =
  | { readonly row: number; readonly gesture: Gesture }
  | { readonly steps: number; readonly gesture: Gesture }
  | 'all'
  | 'none';

export interface IndexedRow {
  /** It names the row in messages, whatever the order and the filter are. */
  readonly index: number;
  readonly row: Row;
}

/** The rows in view, and some on either side. A position counts the rows that pass the filter, in their order on screen. */
export interface RowPage {
  /** The number of rows that pass the filter. */
  readonly total: number;
  /** The position of the first of `rows`. */
  readonly first: number;
  readonly rows: readonly (IndexedRow & { readonly isSelected: boolean })[];
  /** It is `undefined` if there is no cursor, or if the filter hides its row. */
  readonly cursor: { readonly index: number; readonly position: number } | undefined;
  /** The row whose details are shown. */
  readonly detailed: IndexedRow | undefined;
}

/** The rows themselves are sent separately, as a `RowPage`. */
export interface TableBody {
  readonly kind: 'table';
  readonly looks: Readonly<Record<RowStatus, StatusLook>>;
  /** The order of the rows when they are sorted by status. */
  readonly statusOrder: readonly RowStatus[];
  readonly filters: readonly RowFilter[];
  /** Without an `algorithm`, the rows have hashes of different algorithms, one each. */
  readonly hashColumn: { readonly algorithm: string | undefined; readonly label: string } | undefined;
  /** The algorithms that the hash column can be switched to. */
  readonly algorithms: readonly { readonly id: string; readonly label: string }[];
  /** For a comparison: the names of its two sides. */
  readonly sides: readonly [string, string] | undefined;
  /** Whether the first row's details are shown while no row is selected. */
  readonly opensFirstRow: boolean;
  readonly openLabel: string;
}
