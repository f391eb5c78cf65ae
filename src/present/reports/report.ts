// The data of a verification report, which is written for a person or for CI.
import type { VerdictWord } from '../../verify';
import { statusStylesOf } from '../panel/table';
import type { PanelRow, RowStatus } from '../panel/view';

/**
 * The version of the report formats. Every report states it, so that later versions can be recognized and a report is
 * never mistaken for a checksum file.
 */
export const REPORT_VERSION = 1;

export interface Report {
  /** The folders and checksum files that were checked. */
  readonly subjects: readonly string[];
  /** When the work ended, in milliseconds since 1970. */
  readonly time: number;
  readonly verdict: VerdictWord;
  readonly summary: string;
  readonly notes: readonly string[];
  readonly rows: readonly PanelRow[];
  /** Whether missing files are ignored in the verdict. */
  readonly ignoresMissing: boolean;
}

export interface ReportFormat {
  readonly extension: string;
  readonly label: () => string;
  /** Returns the report's text in chunks. */
  write(report: Report): Iterable<string>;
}

/** All the rows with the same status. */
export interface ReportGroup {
  readonly status: RowStatus;
  readonly label: string;
  /** `allowed` rows were not checked, but do not count against the verdict. */
  readonly kind: 'problem' | 'allowed' | 'match';
  readonly rows: readonly PanelRow[];
}

/** Groups the rows by status. Problems come first, with the worst at the top. */
export function groupsOf({ rows, ignoresMissing }: Report): ReportGroup[] {
  const groups = Object.entries(statusStylesOf({})).map(([key, { label }]): ReportGroup => {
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

export function hashesOf({ status, digests = {}, expected }: PanelRow): {
  algorithm?: string | undefined;
  expected?: string | undefined;
  actual?: string | undefined;
} {
  const [algorithm, actual] = Object.entries(digests)[0] ?? [];
  return { algorithm, actual, expected: status === 'ok' ? actual : expected };
}

/** Formats the report's time as ISO 8601, in UTC and without fractions of a second. */
export function timeOf({ time }: Report): string {
  return new Date(time).toISOString().replace(/\.\d+Z$/, 'Z');
}
