import { summarizeAudit, type Audit } from '../checksums/verifying/audit';
import { describeDecay } from '../checksums/verifying/decay';
import type { Told } from '../checksums/verifying/in-order';
import { byLine, toPublic, type PublicReport } from '../checksums/verifying/public-report';
import {
  describeFormat,
  summarize,
  type Report,
  type Status,
  type Summary,
  type Verdict,
} from '../checksums/verifying/report';
import { reportBySignature, summarizeBySignature, verdictBySignature } from '../checksums/verifying/signed-download';
import { unique } from '../common/collections';
import { isVisible, visible } from '../common/text';
import { describeLeftOut } from '../engine/filter';
import { toPublicSignature } from '../signatures/public';
import { UNSIGNED, type Signature } from '../signatures/signature';
import { printSignature, weakestOf } from './check-signature';
import { complain, print, printLines } from './terminal';

export interface Outcome {
  readonly input: string;
  readonly report: Report;
  readonly audit: Audit | undefined;
  /** What the audit could not look into. */
  readonly skipped: { name: string; message: string }[];
  readonly leftOut: string[];
  readonly possibleDecay: string[];
}

/** A download, checked by a signature over itself. */
export interface SignedOutcome {
  readonly input: string;
  readonly folder: string;
  readonly signature: Signature;
}

interface Volume {
  readonly quiet?: boolean;
  readonly status?: boolean;
}

export const VERDICT_WORDS = { ok: 'OK', failed: 'FAILED', incomplete: 'SKIPPED' };

const WORDS = {
  ok: 'OK',
  mismatch: 'FAILED',
  missing: 'MISSING',
  ignored: 'MISSING',
  unreadable: 'UNREADABLE',
  refused: 'SKIPPED',
  skipped: 'SKIPPED',
  held: 'SKIPPED',
  changed: 'SKIPPED',
};

export function isTold(status: Status, volume: Volume): boolean {
  return !volume.status && status !== 'ignored' && !(volume.quiet && status === 'ok');
}

export function printTold(told: readonly Told[]): Promise<void> {
  const text = ({ names, ...outcome }: Told): string => {
    const end = `${visible(endingFor(outcome))}\n`;
    // One look at all the names is quicker than one at each.
    return (isVisible(names.join('')) ? names : names.map(visible)).join(end) + end;
  };
  return print(told.map(text).join(''));
}

function endingFor({ status, note }: Pick<Told, 'status' | 'note'>): string {
  return `: ${WORDS[status]}${note === undefined ? '' : ` (${note})`}`;
}

export async function printOutcome(outcome: Outcome, volume: Volume): Promise<void> {
  const { input, report, audit, skipped, leftOut, possibleDecay } = outcome;
  const moved = new Set(audit?.moves.flatMap(({ rows }) => rows));
  await printLines([
    ...byLine(report.rows).flatMap(({ row }) =>
      moved.has(row) || !isTold(row.status, volume) ? [] : row.name + endingFor(row),
    ),
    ...(audit?.moves.map(({ rows, to }) => `${rows[0]?.name ?? ''}: MOVED to ${to.name}`) ?? []),
    ...(audit?.unlisted.map(({ name }) => `${name}: UNLISTED`) ?? []),
    ...skipped.map(({ name, message }) => `${name}: SKIPPED (${message})`),
  ]);
  const notes = [...report.notes, ...describeLeftOut(leftOut), ...describeDecay(possibleDecay)];
  printSummary(input, { ...report, notes }, audit, volume);
}

export function printSummary(input: string, report: Summary, audit: Audit | undefined, { quiet }: Volume): void {
  for (const { line, message } of report.list.problems)
    complain(`${input}${line === undefined ? '' : `:${line + 1}`}: ${message}`);
  // It may be the cause, and a pass stays as short as scripts know it.
  const format = report.verdict !== 'ok' ? describeFormat(report.list) : undefined;
  for (const note of [...report.notes, format ?? []].flat()) complain(`${input}: ${note}`);
  printSignature(input, report.list.signature, quiet);
  const { verdict } = audit ?? report;
  if (!quiet || verdict !== 'ok')
    complain(`${input}: ${verdict.toUpperCase()}: ${audit ? summarizeAudit(audit) : summarize(report)}`);
}

export async function printSigned({ input, signature }: SignedOutcome, { quiet }: Volume): Promise<void> {
  const verdict = verdictBySignature(signature);
  const isTold = !quiet || verdict !== 'ok';
  if (isTold) await printLines([`${input}: ${VERDICT_WORDS[verdict]}`]);
  printSignature(input, signature, quiet);
  if (isTold) complain(`${input}: ${verdict.toUpperCase()}: ${summarizeBySignature(signature)}`);
}

/** Several checksum files make one object too, whose entries and problems then say which file they are from. */
export function asJson(verdict: Verdict, outcomes: (Outcome | SignedOutcome)[]): object {
  const reports = outcomes.map((outcome) =>
    'report' in outcome
      ? { ...outcome, ...toPublic(outcome.report) }
      : {
          input: outcome.input,
          audit: undefined,
          skipped: [],
          leftOut: [],
          possibleDecay: [],
          ...reportBySignature(outcome.signature, outcome.folder),
        },
  );
  const signatures = outcomes.map(
    (outcome) => ('report' in outcome ? outcome.report.list : outcome).signature ?? UNSIGNED,
  );
  const gather = <T extends object>(part: (report: (typeof reports)[number]) => T[]): T[] =>
    reports.flatMap((report) =>
      reports.length > 1 ? part(report).map((item) => ({ file: report.input, ...item })) : part(report),
    );
  return {
    verdict,
    summary: reports.map(({ audit, summary }) => (audit ? summarizeAudit(audit) : summary)).join('\n'),
    entries: gather(({ entries }) => entries),
    problems: gather(({ problems }) => problems),
    notes: unique(reports.flatMap(({ notes }) => notes)),
    ...(reports.length > 1 ? { lists: gather((report) => [readingOf(report)]) } : reports.map(readingOf)[0]),
    possibleDecay: reports.flatMap(({ possibleDecay }) => possibleDecay),
    signature: toPublicSignature(weakestOf(signatures) ?? UNSIGNED),
    ...(reports.some(({ audit }) => audit) && {
      moved: gather(({ audit }) => audit?.moves.map(({ rows, to }) => ({ from: rows[0]?.name, to: to.name })) ?? []),
      unlisted: gather(({ audit }) => audit?.unlisted.map(({ name }) => ({ name })) ?? []),
      skipped: gather(({ skipped }) => skipped),
      leftOut: reports.flatMap(({ leftOut }) => leftOut),
    }),
  };
}

function readingOf({ format, encoding, base, otherBase, signature }: Partial<PublicReport>): object {
  return { format, encoding, base, otherBase, signature };
}
