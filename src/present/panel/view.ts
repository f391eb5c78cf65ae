// The panel's view models: plain data that the webview renders without making any decisions.

export type Tone = 'good' | 'bad' | 'warning' | 'quiet';

/** How something is styled. `icon` is the name of a codicon. */
export interface DisplayStyle {
  readonly tone: Tone;
  readonly icon: string;
}

export interface Banner extends DisplayStyle {
  readonly text: string;
  readonly action?: PanelAction | undefined;
}

/** One file's verdict: a short heading in large type (`word`), and a sentence below it. */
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

export interface PanelAction {
  readonly id: ActionId;
  readonly label: string;
  /** The label for screen readers, if `label` alone is not clear enough. */
  readonly fullLabel?: string;
  /** The signer that the action applies to, as an index into the signature's signers. */
  readonly signer?: number;
}

export interface SignerView extends DisplayStyle {
  readonly text: string;
  readonly notes: readonly string[];
  readonly action: PanelAction | undefined;
}

export interface SignatureView extends DisplayStyle {
  /** How the signature affects a match. `discredited` means that the match cannot be trusted. */
  readonly effect: 'trusted' | 'unconfirmed' | 'unchecked' | 'discredited' | 'rejectedKey' | 'none';
  readonly headline: string;
  /** The headline in two or three words. */
  readonly brief: string;
  readonly advice?: string | undefined;
  readonly details: readonly string[];
  /** The individual signers. This is empty unless there is more than one. */
  readonly signers: readonly SignerView[];
  /** Whether the list of signers is initially expanded. */
  readonly showsSigners?: boolean;
  readonly action?: PanelAction | undefined;
  /** The name of the trusted key that made the signature. */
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
    { readonly fraction: number; readonly workSize: number | undefined; readonly cancel: PanelAction } | undefined;
  /** The icon buttons in the header. */
  readonly tools: readonly (PanelAction & { readonly icon: string })[];
  /** A short summary that stays visible while the item is collapsed. */
  readonly brief: Banner | undefined;
  readonly banner: Banner | undefined;
  readonly verdict: VerdictView | undefined;
  readonly signature: SignatureView | undefined;
  readonly notes: readonly string[];
  readonly body: Body;
  /** The suggested next steps. */
  readonly actions: readonly PanelAction[];
}

export type Body = HashesBody | CheckBody | TableBody | DamageBody;

export interface HashLine {
  readonly algorithm: string;
  readonly label: string;
  /** The hash as displayed, or `undefined` if there is none. `reason` then says why. */
  readonly text: string | undefined;
  readonly reason?: string | undefined;
  readonly mark?: Banner | undefined;
  /**
   * Whether this is the hash of a compressed file's content. Such a line has no copy button, because it is not the
   * file's own hash.
   */
  readonly isOfContent?: boolean;
}

/** The expected and the actual hash, formatted for display. */
export interface Difference {
  readonly expected: string;
  readonly actual: string;
}

export interface HashesBody {
  readonly kind: 'hashes';
  readonly lines: readonly HashLine[];
  readonly isOutOfDate: boolean;
  /** The expected hash as the user entered it. `comparison` and the lines' marks refer to this text. */
  readonly expected: string;
  readonly comparison: Banner | undefined;
  readonly difference: Difference | undefined;
}

export interface CheckBody {
  readonly kind: 'check';
  readonly isOutOfDate: boolean;
  readonly source:
    { readonly label: string; readonly link: PanelAction; readonly algorithm: string | undefined } | undefined;
  readonly difference: Difference | undefined;
  readonly advice: string | undefined;
}

export interface DamageBody {
  readonly kind: 'damage';
  /** The segments of the bar. `start` and `width` are percentages of the file's length. */
  readonly bar: readonly { readonly kind: SpanKind; readonly start: number; readonly width: number }[];
  readonly legend: readonly { readonly kind: SpanKind; readonly text: string }[];
  readonly ranges: readonly { readonly range: string; readonly note: string }[];
  /** The root hash that was saved with a new tree. */
  readonly root: HashLine | undefined;
}

export type SpanKind = 'good' | 'unknown' | 'bad';

/** The status of a table row. Exports use the same values. */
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

export interface PanelRow {
  readonly status: RowStatus;
  readonly name: string;
  readonly size?: number | undefined;
  /** The size of the file at `otherPath`. */
  readonly otherSize?: number | undefined;
  readonly digests?: Readonly<Record<string, string>> | undefined;
  readonly expected?: string | undefined;
  readonly note?: string | undefined;
  /** The row's group. The rows of a group stay together and have the same shading. */
  readonly group?: number | undefined;
  /** The file to open for this row. If `otherPath` is also set, a diff of the two files opens. */
  readonly path?: string | undefined;
  readonly otherPath?: string | undefined;
  readonly line?: number | undefined;
  /** In a folder's table: the checksum file that the row comes from, relative to the folder. */
  readonly listedIn?: string | undefined;
  /** The stamp that the file at `path` had when it was checked. */
  readonly stamp?: string | undefined;
}

export interface StatusStyle extends DisplayStyle {
  readonly label: string;
}

export interface RowFilter extends StatusStyle {
  readonly id: RowStatus | 'problems';
  readonly statuses: readonly RowStatus[];
}

export type Column = 'status' | 'name' | 'size' | 'hash';

/** The user's search text, filter and sort order for a table. */
export interface RowQuery {
  readonly text: string;
  readonly filter: RowFilter['id'] | undefined;
  readonly column: Column;
  readonly isDescending: boolean;
}

export const DEFAULT_QUERY: RowQuery = { text: '', filter: undefined, column: 'status', isDescending: false };

/**
 * How a click or key changes the selection. `only` (no modifier) selects just the row, and `extend` (Shift) extends the
 * selection. With Ctrl, `toggle` toggles the row and `move` moves only the cursor.
 */
export type Gesture = 'only' | 'extend' | 'toggle' | 'move';

/**
 * A change to the selection. A click gives the index of a `row`, and a key gives a number of `steps` from the cursor.
 */
export type SelectionChange =
  | { readonly row: number; readonly gesture: Gesture }
  | { readonly steps: number; readonly gesture: Gesture }
  | 'all'
  | 'none';

export interface IndexedRow {
  /** Identifies the row in messages. It does not depend on the sort order or the filter. */
  readonly index: number;
  readonly row: PanelRow;
}

/**
 * The visible rows, plus some before and after them. A position is an index into the filtered rows, in display order.
 */
export interface RowPage {
  /** The number of rows that pass the filter. */
  readonly total: number;
  /** The position of `rows[0]`. */
  readonly first: number;
  readonly rows: readonly (IndexedRow & { readonly isSelected: boolean })[];
  /** The row at the cursor, or `undefined` if there is no cursor or the filter hides that row. */
  readonly cursor: { readonly index: number; readonly position: number } | undefined;
  /** The row whose details are shown. */
  readonly detailed: IndexedRow | undefined;
}

/** Describes a table. The rows themselves are sent separately, as a `RowPage`. */
export interface TableBody {
  readonly kind: 'table';
  readonly looks: Readonly<Record<RowStatus, StatusStyle>>;
  /** The order of the rows when they are sorted by status. */
  readonly statusOrder: readonly RowStatus[];
  readonly filters: readonly RowFilter[];
  /**
   * The hash column, if there is one. `algorithm` is `undefined` if the rows use different algorithms, with one hash
   * for each row.
   */
  readonly hashColumn: { readonly algorithm: string | undefined; readonly label: string } | undefined;
  /** The algorithms that the hash column can be switched to. */
  readonly algorithms: readonly { readonly id: string; readonly label: string }[];
  /** For a comparison: the names of its two sides. */
  readonly sides: readonly [string, string] | undefined;
  /** Whether the first row's details are shown while no row is selected. */
  readonly opensFirstRow: boolean;
  readonly openLabel: string;
}
