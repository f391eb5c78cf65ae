import { toPublicSignature, type PublicSignature } from '../../signatures/public';
import { UNSIGNED } from '../../signatures/signature';
import { actualOf, summarize, worstOf, type Report, type Row, type Verdict } from './report';

/** The shape of `hashwright check --json` and of the API's result. Lines count from 1. */
export interface PublicReport {
  verdict: Verdict;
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

export function toPublic(report: Report): PublicReport {
  const entries = byLine(report.rows).map(({ row, others }): PublicEntry => ({
    line: (row.entry.extras?.pin?.origin ?? row.entry.digestSpan).line + 1,
    ...(row.entry.extras?.pin?.origin && { source: row.entry.extras.pin.origin.name }),
    name: row.name,
    ...publicDigest(row),
    ...(row.note !== undefined && { note: row.note }),
    ...(others.length > 0 && { also: others.map(publicDigest) }),
  }));
  const problems = report.list.problems.map(({ line = 0, message }) => ({ line: line + 1, message }));
  const { verdict, notes, list, base, otherBase } = report;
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
    signature: toPublicSignature(list.signature ?? UNSIGNED),
  };
}

/** A file with several digests in one line is told by its worst or, among equals, its longest. */
export function byLine(rows: readonly Row[]): { row: Row; others: Row[] }[] {
  const lines: { row: Row; others: Row[] }[] = [];
  for (const row of rows) {
    const last = lines.at(-1);
    if (!last || !isOfOneLine(last.row, row)) {
      lines.push({ row, others: [] });
      continue;
    }
    const longerFirst = row.algorithm.length > last.row.algorithm.length ? [row, last.row] : [last.row, row];
    last.others.push(worstOf(longerFirst) === row ? last.row : row);
    last.row = worstOf(longerFirst) ?? row;
  }
  return lines;
}

export function isOfOneLine({ entry: first }: Row, { entry: second }: Row): boolean {
  return first.digestSpan.line === second.digestSpan.line && first.name === second.name;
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
