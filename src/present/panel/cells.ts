// Formats hashes and table cells as text. The webview calls these functions for the visible rows.
import { t } from '@vscode/l10n';
import { formatCount, formatSize } from '../../common/text';
import { labelOf } from '../../digests/catalogue';
import { displayDigest } from '../../digests/encodings';
import type { Difference, HashLine, PanelRow, TableBody } from './view';

/** The most characters of a hash to display. A longer BLAKE3 output is truncated on screen, but copied in full. */
const MAX_SHOWN_HASH_LENGTH = 1024;

export function shownHash(algorithm: string, digest: string, isUpperCase: boolean): string {
  const text = displayDigest(algorithm, digest, isUpperCase);
  return text.length > MAX_SHOWN_HASH_LENGTH ? `${text.slice(0, MAX_SHOWN_HASH_LENGTH)}…` : text;
}

export function differenceOf(algorithm: string, expected: string, actual: string, isUpperCase: boolean): Difference {
  return { expected: shownHash(algorithm, expected, isUpperCase), actual: shownHash(algorithm, actual, isUpperCase) };
}

/**
 * Returns the row's hash for the column's algorithm, or `undefined` if the row has no such hash. If the column mixes
 * algorithms (`columnAlgorithm` is `undefined`), returns the row's first hash.
 */
export function hashInColumn(
  { digests = {} }: PanelRow,
  columnAlgorithm: string | undefined,
): { algorithm: string; digest: string } | undefined {
  const algorithm = columnAlgorithm ?? Object.keys(digests)[0];
  const digest = algorithm === undefined ? undefined : digests[algorithm];
  return algorithm === undefined || digest === undefined ? undefined : { algorithm, digest };
}

export function cellsOfRow(
  row: PanelRow,
  { hashColumn }: TableBody,
  isUpperCase: boolean,
): { size: string; hash: (HashLine & { readonly text: string }) | undefined } {
  const hash = hashInColumn(row, hashColumn?.algorithm);
  return { size: sizeInColumn(row), hash: hash && hashLine(hash.algorithm, hash.digest, isUpperCase) };
}

function hashLine(algorithm: string, digest: string, isUpperCase: boolean): HashLine & { readonly text: string } {
  return { algorithm, label: labelOf(algorithm), text: shownHash(algorithm, digest, isUpperCase) };
}

/**
 * Formats the size column. For a pair of files it shows both sizes, in bytes if rounding would make different sizes
 * look equal.
 */
export function sizeInColumn({ size, otherSize }: PanelRow): string {
  if (size === undefined) return '';
  if (otherSize === undefined) return formatSize(size);
  if (size !== otherSize && formatSize(size) === formatSize(otherSize))
    return t('{0} bytes', `${formatCount(size)} ↔ ${formatCount(otherSize)}`);
  return `${formatSize(size)} ↔ ${formatSize(otherSize)}`;
}

export interface RowDetails {
  readonly notes: readonly string[];
  readonly lines: readonly HashLine[];
  readonly difference: Difference | undefined;
  /** The label of the button that opens the row, or `undefined` if there is nothing to open. */
  readonly openLabel: string | undefined;
}

/** Returns the details that are shown below the table for the row at the cursor. */
export function detailsOfRow(
  row: PanelRow,
  { algorithms, sides, openLabel }: TableBody,
  isUpperCase: boolean,
): RowDetails {
  const indexOfAlgorithm = (algorithm: string): number => algorithms.findIndex(({ id }) => id === algorithm);
  const lines = Object.entries(row.digests ?? {})
    .sort(([a], [b]) => indexOfAlgorithm(a) - indexOfAlgorithm(b))
    .map(([algorithm, digest]) => hashLine(algorithm, digest, isUpperCase));
  const notes = row.note === undefined ? [] : [row.note];
  if (sides && row.size !== undefined && row.otherSize !== undefined) {
    const inBytes = (side: string, size: number): string => `${side}: ${t('{0} bytes', formatCount(size))}`;
    notes.push(inBytes(sides[0], row.size), inBytes(sides[1], row.otherSize));
  }
  const hash = row.status === 'mismatch' ? hashInColumn(row, undefined) : undefined;
  const difference =
    hash && row.expected !== undefined
      ? differenceOf(hash.algorithm, row.expected, hash.digest, isUpperCase)
      : undefined;
  return { notes, lines, difference, openLabel: openLabelOf(row, openLabel) };
}

function openLabelOf({ status, path, otherPath, line }: PanelRow, defaultLabel: string): string | undefined {
  if (status === 'missing') return line === undefined ? undefined : t('Go to its line');
  if (otherPath !== undefined) return t('Show the differences');
  return path === undefined ? undefined : defaultLabel;
}

/**
 * Compares names in natural order: `f2` comes before `f10`, and case only breaks ties. `Intl.Collator` is too slow for
 * a million rows.
 */
export function compareNames(a: string, b: string): number {
  let left = 0;
  let right = 0;
  while (left < a.length && right < b.length) {
    const first = a.charCodeAt(left);
    const second = b.charCodeAt(right);
    if (isDigit(first) && isDigit(second)) {
      while (a[left] === '0') left++;
      while (b[right] === '0') right++;
      // The number with more digits is greater. If both have the same length, the first digit that differs decides.
      let order = 0;
      while (isDigit(a.charCodeAt(left)) && isDigit(b.charCodeAt(right))) {
        order ||= a.charCodeAt(left) - b.charCodeAt(right);
        left++;
        right++;
      }
      if (isDigit(a.charCodeAt(left))) return 1;
      if (isDigit(b.charCodeAt(right))) return -1;
      if (order !== 0) return order;
    } else {
      if (first !== second && sortKeyOf(first) !== sortKeyOf(second)) return sortKeyOf(first) - sortKeyOf(second);
      left++;
      right++;
    }
  }
  return a.length - left - (b.length - right) || Number(a > b) - Number(a < b);
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Returns a character's sort key, ignoring ASCII case. A slash sorts first, so that a folder's files stay together. */
function sortKeyOf(code: number): number {
  if (code === 47) return -1;
  return code >= 65 && code <= 90 ? code + 32 : code;
}
