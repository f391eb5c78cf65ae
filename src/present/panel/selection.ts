// Builds the rows and the conclusion of a table for several selected files that were verified separately.
import { t } from '@vscode/l10n';
import { formatCount, joinNotes } from '../../common/text';
import { invalidatesMatches, UNSIGNED, type SignatureResult } from '../../signatures/signature';
import {
  actualDigestOf,
  type ChecksumFileOutcome,
  type FileOutcome,
  type FolderOutcome,
  type VerdictWord,
} from '../../verify';
import { summarizeFile, viewOfFile } from '../file';
import { headlineOfFolder, signaturesIn } from '../folder';
import { headlineOf, wordOfVerdict } from '../headline';
import { viewOfSignature } from '../signature';
import type { CommonResult } from './result';
import { attachFileState } from './table-rows';
import type { PanelRow, RowStatus } from './view';

export function rowOfFile(name: string, outcome: FileOutcome): PanelRow {
  const view = viewOfFile(outcome);
  const { row, signature } = view;
  const { path, dependencies } = outcome.evidence;
  const actual = row && actualDigestOf(row);
  const isMismatch = row?.status === 'mismatch' || (view.verdict === 'failed' && view.decidedBy === 'signature');
  const sentence = summarizeFile(view, name).replace(/(?<![.。)])$/, '.');
  const shown: PanelRow = {
    status: statusOf(view.verdict, isMismatch, signature),
    name,
    path,
    size: row?.file?.size,
    digests: row && actual !== undefined ? { [row.algorithm.id]: actual } : undefined,
    expected: isMismatch ? row?.expected : undefined,
    note: joinNotes(sentence, signatureNote(signature), ...view.notes),
  };
  return attachFileState(
    shown,
    dependencies.find((state) => state.path === path),
  );
}

export function rowOfChecksumFile(name: string, path: string, outcome: ChecksumFileOutcome): PanelRow {
  const { signature, counts } = outcome.evidence.report;
  const status = statusOf(outcome.verdict, counts.mismatch > 0, signature);
  return { status, name, path, note: joinNotes(`${headlineOf(outcome).text}.`, signatureNote(signature)) };
}

export function rowOfFolder(name: string, outcome: FolderOutcome): PanelRow {
  const { path, counts } = outcome.evidence;
  const signature = signaturesIn(outcome).find(invalidatesMatches) ?? UNSIGNED;
  const status = statusOf(outcome.verdict, counts.mismatch > 0, signature);
  return { status, name, path, note: `${headlineOfFolder(outcome).text}.` };
}

/** Returns the conclusion for the whole selection. It is green only if every signature is trusted. */
export function conclusionOfSelection(
  verdict: VerdictWord,
  rows: readonly PanelRow[],
  signatures: readonly SignatureResult[],
): CommonResult['conclusion'] {
  const part = (status: RowStatus, ofOne: string, ofMany: (count: string) => string): string[] => {
    const count = rows.filter((row) => row.status === status).length;
    if (count === 0) return [];
    return [count === 1 ? ofOne : ofMany(formatCount(count))];
  };
  const signatureWarning = signatures.map(viewOfSignature).find((view) => view?.tone === 'warning');
  const parts = [
    ...part('mismatch', t('1 does not match'), (count) => t('{0} do not match', count)),
    ...part('untrusted', t('{0} not trusted', 1), (count) => t('{0} not trusted', count)),
    ...part('unchecked', t('{0} not checked', 1), (count) => t('{0} not checked', count)),
    ...part('ok', t('{0} matches', 1), (count) => t('{0} match', count)),
    ...(signatureWarning ? [signatureWarning.brief] : []),
  ];
  const tones = { ok: signatureWarning ? 'warning' : 'good', failed: 'bad', incomplete: 'warning' } as const;
  return { tone: tones[verdict], text: `${wordOfVerdict(verdict)}: ${parts.join(' · ')}` };
}

function statusOf(verdict: VerdictWord, isMismatch: boolean, signature: SignatureResult): RowStatus {
  if (verdict === 'ok') return 'ok';
  if (isMismatch) return 'mismatch';
  return invalidatesMatches(signature) ? 'untrusted' : 'unchecked';
}

function signatureNote(signature: SignatureResult): string | undefined {
  const view = viewOfSignature(signature);
  return view && view.effect !== 'none' ? `${view.headline}.` : undefined;
}
