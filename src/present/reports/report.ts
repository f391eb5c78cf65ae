// A record of one verification, for a colleague or for CI.
import type { VerdictWord } from '../../verify';
import { looksOf } from '../panel/table';
import type { Row, RowStatus } from '../panel/view';

/** Each format states it, so that a later one can be told apart, and so that no report is taken for a checksum file. */
export const REPORT_VERSION = 1;

export interface Report {
  /** The folders and checksum files that were checked. */
  readonly subjects: readonly string[];
  /** When the work ended, in milliseconds since 1970. */
  readonly time: number;
  readonly verdict: VerdictWord;
  readonly summary: string;
  readonly notes: readonly string[];
  readonly rows: readonly Row[];
  /** A missing file does not count against the verdict. */
  readonly ignoresMissing: boolean;
}

export interface ReportFormat {
  readonly extension: string;
  readonly label: () => string;
  /** Returns the text in pieces. */
  write(report: Report): Iterable<string>;
}

/** The rows that have one status. */
export interface Group {
  readonly status: RowStatus;
  readonly label: string;
  /** `allowed` is neither checked nor held against the verdict. */
  readonly kind: 'problem' | 'allowed' | 'match';
  readonly rows: readonly Row[];
}

/** The problems come first, with the worst at the top. */
export function groupsOf({ rows, ignoresMissing }: Report): Group[] {
  const groups = Object.entries(looksOf({})).map(([key, { label }]): Group => {
    const status = key as RowStatus;
    const isAllowed = status === 'noChecksum' || (status === 'missing' && ignoresMissing);
    const kind = isAllowed ? 'allowed' : 'problem';
    return {
      status,
      label,
      kind: status === 'ok' || status === 'undamaged' ? 'match' : kind,
      rows: rows.filter((row) => row.status === status),
    };
  });
  const order = ['problem', 'allowed', 'match'];
  return groups.filter((group) => group.rows.length > 0).sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}

export function hashesOf({ status, digests = {}, expected }: Row): {
  algorithm?: string | undefined;
  expected?: string | undefined;
  actual?: string | undefined;
} {
  const [algorithm, actual] = Object.entries(digests)[0] ?? [];
  return { algorithm, actual, expected: status === 'ok' ? actual : expected };
}

/** ISO 8601, in UTC and to the second. */
export function timeOf({ time }: Report): string {
  return new Date(time).toISOString().replace(/\.\d+Z$/, 'Z');
}
