// The JSON form of a checksum file's outcome.
import { toPublicSignature, type PublicSignature } from '../signatures/public';
import {
  actualDigestOf,
  groupByLine,
  type ChecksumFileOutcome,
  type StatusCounts,
  type Row,
  type VerdictWord,
} from '../verify';
import { summarize, withoutMoves } from './summary';

/** The shape of `hashwright check --json` and of the API's result. Lines count from 1. */
export interface PublicReport {
  verdict: VerdictWord;
  summary: string;
  counts: PublicCounts;
  entries: PublicEntry[];
  problems: { line: number; message: string }[];
  notes: string[];
  format?: string;
  encoding: string;
  base: string;
  otherBase?: string;
  signature: PublicSignature;
}

export interface PublicEntry extends PublicDigest {
  line: number;
  /** For a bag, the manifest that `line` is in. */
  source?: string;
  name: string;
  note?: string;
  /** The line's other hashes, if it has several. */
  also?: PublicDigest[];
}

/** The number of files with each status. A file counts under its worst status. */
export type PublicCounts = Record<PublicDigest['status'], number>;

interface PublicDigest {
  algorithm: string;
  expected: string;
  actual?: string;
  status: 'ok' | 'mismatch' | 'missing' | 'unreadable' | 'skipped';
}

export function toPublicReport(
  { verdict, evidence: { report } }: ChecksumFileOutcome,
  maxRows = Infinity,
): PublicReport {
  const entries: PublicEntry[] = [];
  for (const { row, others } of groupByLine(report.rows)) {
    if (entries.length === maxRows) break;
    entries.push(publicEntry(row, others));
  }
  const problems = report.list.problems.map(({ line = 0, message }) => ({ line: line + 1, message }));
  const { notes, list, base, otherBase, signature } = report;
  return {
    verdict,
    summary: summarize(report),
    counts: toPublicCounts(withoutMoves(report).counts),
    entries,
    problems,
    notes: [...notes],
    ...(list.format !== undefined && { format: list.format }),
    encoding: list.encoding.label,
    base: base.folder,
    ...(otherBase !== undefined && { otherBase }),
    signature: toPublicSignature(signature),
  };
}

/** Converts the counts for JSON. A file that the policy allows to be missing counts as `skipped`, like its entry. */
export function toPublicCounts({ ok, mismatch, missing, unreadable, ...others }: StatusCounts): PublicCounts {
  return { ok, mismatch, missing, unreadable, skipped: Object.values(others).reduce((sum, count) => sum + count) };
}

export function publicEntry(row: Row, others: readonly Row[]): PublicEntry {
  const origin = row.entry.extras?.pin?.origin;
  const line = (origin ?? row.entry.digestSpan).line + 1;
  const { name, note, status } = row;
  // This is a fast path for nearly all entries. A plain literal is several times as fast to build as the object below.
  if (status === 'ok' && !origin && note === undefined && others.length === 0)
    return { line, name, algorithm: row.algorithm.id, expected: row.expected, status };
  return {
    line,
    ...(origin && { source: origin.name }),
    name,
    ...publicDigest(row),
    ...(note !== undefined && { note }),
    ...(others.length > 0 && { also: others.map(publicDigest) }),
  };
}

function publicDigest(row: Row): PublicDigest {
  const { algorithm, expected, status } = row;
  const actual = status === 'mismatch' ? actualDigestOf(row) : undefined;
  return {
    algorithm: algorithm.id,
    expected,
    ...(actual !== undefined && { actual }),
    status:
      status === 'ok' || status === 'mismatch' || status === 'missing' || status === 'unreadable' ? status : 'skipped',
  };
}
