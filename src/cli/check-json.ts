// Builds the output of `check --json`.
import path from 'node:path';
import { itemAt, unique } from '../common/collections';
import { viewOfFile } from '../present/file';
import { describeList, signaturesIn, toPublicFolder, type PublicFolderReport } from '../present/folder';
import { toPublicReport, toPublicCounts, type PublicReport } from '../present/json';
import { toPublicSignature } from '../signatures/public';
import { UNSIGNED, weakestSignature, type SignatureResult } from '../signatures/signature';
import { countFiles } from '../verify';
import { possiblyCorruptNames, excludedNamesOf, skippedIn } from './check-output';
import { statusFromVerdict, summaryOf, type OperandResult, type CheckTotal } from './check-result';

type Json = Omit<PublicReport, 'encoding'> &
  Pick<PublicFolderReport, 'possibleDecay' | 'moved' | 'unlisted' | 'skipped' | 'leftOut'> & {
    lists?: { file: string }[];
    signedFiles?: PublicFolderReport['signedFiles'];
    archive?: PublicFolderReport['archive'];
  };

/**
 * Returns the JSON result. Several operands are merged into one object, in which each entry and problem names its
 * checksum file.
 */
export function asJson(total: CheckTotal, results: readonly OperandResult[], notes: readonly string[]): object {
  const parts = results.map((result) => ({ ...result, json: jsonOf(result) }));
  const all = parts.map(({ json }) => json);
  const allNotes = unique([...all.flatMap((json) => json.notes), ...notes]);
  if (parts.length === 1) return { ...itemAt(all, 0), notes: allNotes };
  const gather = <T extends object>(itemsOf: (json: Json) => readonly T[] | undefined): T[] =>
    parts.flatMap(({ input, json }) =>
      (itemsOf(json) ?? []).map((item) => {
        const file = 'file' in item && typeof item.file === 'string' ? path.join(input, item.file) : input;
        return { ...item, file };
      }),
    );
  return {
    verdict: total.verdict,
    summary: all.map(({ summary }) => summary).join('\n'),
    counts: toPublicCounts(total.counts),
    entries: gather(({ entries }) => entries),
    problems: gather(({ problems }) => problems),
    notes: allNotes,
    lists: gather<object>((json) => json.lists ?? [describeList(json)]),
    possibleDecay: all.flatMap(({ possibleDecay }) => possibleDecay),
    ...(all.some(({ signedFiles }) => signedFiles) && { signedFiles: gather(({ signedFiles }) => signedFiles) }),
    ...(all.some(({ archive }) => archive) && { archives: gather(({ archive }) => archive && [archive]) }),
    signature: toPublicSignature(weakestSignature(results.flatMap(signaturesOf)) ?? UNSIGNED),
    ...(all.some(({ unlisted }) => unlisted) && {
      moved: gather(({ moved }) => moved),
      unlisted: gather(({ unlisted }) => unlisted),
      skipped: gather(({ skipped }) => skipped),
      leftOut: all.flatMap(({ leftOut = [] }) => leftOut),
    }),
  };
}

function jsonOf(result: OperandResult): Json {
  if (result.kind === 'folder') return toPublicFolder(path, result.outcome);
  if (result.kind === 'file') {
    const { verdict, evidence } = result.outcome;
    const counts = toPublicCounts(countFiles([], { [statusFromVerdict(verdict)]: 1 }));
    const signature = toPublicSignature(viewOfFile(result.outcome).signature);
    const nothing = { entries: [], problems: [], notes: [], possibleDecay: [] };
    return { verdict, summary: summaryOf(result), counts, ...nothing, base: path.dirname(evidence.path), signature };
  }
  const { report } = result.outcome.evidence;
  const json = toPublicReport(result.outcome);
  return {
    ...json,
    notes: unique([...json.notes, ...result.advice]),
    possibleDecay: possiblyCorruptNames(report),
    ...(report.audit && {
      moved: report.audit.moves.map(({ rows, to }) => ({ from: itemAt(rows, 0).name, to: to.name })),
      unlisted: report.audit.unlisted.map(({ name }) => ({ name })),
      skipped: skippedIn(report.audit, report.base.folder),
      leftOut: excludedNamesOf(report),
    }),
  };
}

function signaturesOf(result: OperandResult): SignatureResult[] {
  if (result.kind === 'folder') return signaturesIn(result.outcome);
  return [result.kind === 'file' ? viewOfFile(result.outcome).signature : result.outcome.evidence.report.signature];
}
