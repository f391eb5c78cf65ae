// The JSON form of a checksum file's outcome.
import { toPublicSignature, type PublicSignature } from '../signatures/public';
import { actualOf, byLine, type ChecksumFileOutcome, type Row, type VerdictWord } from '../verify';
import { summarize } from './summary';

/** The shape of `hashwright check --json` and of the API's result. Lines count from 1. */
export interface PublicReport {
  verdict: VerdictWord;
  summary: string;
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
  /** The manifest of a bag that `line` is in. */
  source?: string;
  name: string;
  note?: string;
  /** The line's other digests, where it has several. */
  also?: PublicDigest[];
}

interface PublicDigest {
  algorithm: string;
  expected: string;
  actual?: string;
  status: 'ok' | 'mismatch' | 'missing' | 'unreadable' | 'skipped';
}

export function toPublic({ verdict, evidence: { report } }: ChecksumFileOutcome, mostRows = Infinity): PublicReport {
  const entries = byLine(report.rows.slice(0, mostRows)).map(({ row, others }): PublicEntry => ({
    line: (row.entry.extras?.pin?.origin ?? row.entry.digestSpan).line + 1,
    ...(row.entry.extras?.pin?.origin && { source: row.entry.extras.pin.origin.name }),
    name: row.name,
    ...publicDigest(row),
    ...(row.note !== undefined && { note: row.note }),
    ...(others.length > 0 && { also: others.map(publicDigest) }),
  }));
  const problems = report.list.problems.map(({ line = 0, message }) => ({ line: line + 1, message }));
  const { notes, list, base, otherBase, signature } = report;
  return {
    verdict,
    summary: summarize(report),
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

function publicDigest(row: Row): PublicDigest {
  const { algorithm, expected, status } = row;
  const actual = status === 'mismatch' ? actualOf(row) : undefined;
  return {
    algorithm: algorithm.id,
    expected,
    ...(actual !== undefined && { actual }),
    status:
      status === 'ok' || status === 'mismatch' || status === 'missing' || status === 'unreadable' ? status : 'skipped',
  };
}
