// Presents the outcome for one file: which checksum file or signature decided it, and how to say that.
import { t } from '@vscode/l10n';
import { isChecksumFileName } from '../checksums/reading/file-name';
import { lastPart } from '../checksums/reading/heuristics';
import { unique } from '../common/collections';
import { labelOf } from '../digests/catalogue';
import { describeMatch } from '../digests/compare-pasted';
import { describeError } from '../engine/results';
import { subjectOfSignature } from '../signatures/beside';
import { toPublicSignature, type PublicSignature } from '../signatures/public';
import {
  pickDecidingSignature,
  isBadOrRevoked,
  isByRejectedKey,
  UNSIGNED,
  type SignatureResult,
} from '../signatures/signature';
import { signatureFailureReason } from '../signatures/describe';
import {
  actualDigestOf,
  doneOf,
  signaturesOf,
  worstOf,
  type FileOutcome,
  type GivenHashOutcome,
  type ReasonCode,
  type Row,
  type Source,
  type VerdictWord,
} from '../verify';
import { isDiscreditedMatch } from './summary';

const SIGNATURE_REASONS: readonly ReasonCode[] = ['badSignature', 'revokedKey', 'rejectedKey', 'signatureNotRead'];

export interface FileView {
  readonly verdict: VerdictWord;
  /** What decided the verdict. It is `nothing` if the file has neither a checksum file nor a signature. */
  readonly decidedBy: 'checksumFile' | 'crcInName' | 'store' | 'signature' | 'nothing';
  /** The path of the checksum file or signature file that decided the verdict. */
  readonly path: string | undefined;
  /** The name of whatever decided the verdict, for use in a sentence. */
  readonly sourceName: string;
  /** The signature that matters most: the checksum file's, or the file's own. */
  readonly signature: SignatureResult;
  readonly row: Row | undefined;
  readonly notes: readonly string[];
}

/** The shape of `hashwright verify --json` and of the API's result. */
export interface PublicFileResult {
  verdict: VerdictWord;
  summary: string;
  algorithm?: string | undefined;
  expected?: string | undefined;
  actual?: string | undefined;
  /** The checksum file or signature that decided the verdict. */
  source?: string | undefined;
  notes: string[];
  signature: PublicSignature;
}

export function viewOfFile(outcome: FileOutcome): FileView {
  const { verdict, reasons, evidence } = outcome;
  const sources = doneOf(evidence.sources);
  const [reason] = reasons;
  const signature = mostImportantSignature(outcome);
  const unread = reasons.flatMap(({ notDone }) =>
    notDone ? t('{0} could not be used: {1}', nameFrom(evidence.path, notDone.path), describeError(notDone.error)) : [],
  );
  const notes = [...unread, ...evidence.notes];
  const common = { verdict, signature, row: undefined, notes };

  if (reason?.code === 'sourceNotRead' && reason.notDone) {
    const { path } = reason.notDone;
    const matching = sources.find(({ counts, pairing }) => counts.ok > 0 && pairing !== 'crcInName')?.path;
    if (matching !== undefined)
      notes.push(
        t(
          'The file matches {0}, but it cannot pass while another checksum file for it cannot be used.',
          lastPart(matching),
        ),
      );
    return { ...common, decidedBy: 'checksumFile', path, sourceName: nameFrom(evidence.path, path) };
  }
  const own = 'done' in evidence.ownSignature ? evidence.ownSignature.done : undefined;
  const isByOwn = reason !== undefined && !reason.source && SIGNATURE_REASONS.includes(reason.code);
  const source = isByOwn ? undefined : (reason?.source ?? pickDecidingSignature(sources, ({ signature }) => signature));
  if (!source) {
    const sourceName = own?.files[0] ?? lastPart(evidence.path);
    const path = evidence.path.slice(0, -lastPart(evidence.path).length) + sourceName;
    if (own?.status === 'bad' && own.isNamed)
      notes.push(...adviceOnNamedSignature(sourceName, lastPart(evidence.path)));
    if (isByOwn || own?.scheme !== undefined) return { ...common, decidedBy: 'signature', path, sourceName };
    return { ...common, decidedBy: 'nothing', path: undefined, sourceName };
  }
  // A signature beside the file that may belong to another file has no status, so only its notes are shown.
  if (own?.status === 'none') notes.push(...own.notes.filter((note) => !signature.notes.includes(note)));
  const row = worstOf([...source.rows]);
  const problems = source.list.problems.map(({ message }) => message);
  return {
    ...common,
    ...describeSource(source, evidence.path),
    path: source.path,
    row,
    notes: unique([row?.note ?? [], source.notes, problems, notes].flat()),
  };
}

function describeSource(
  { pairing, list, path = '' }: Source,
  file: string,
): Pick<FileView, 'decidedBy' | 'sourceName'> {
  if (pairing === 'crcInName') return { decidedBy: 'crcInName', sourceName: t('the CRC-32 in its name') };
  if (list.embedding?.isStore)
    return { decidedBy: 'store', sourceName: t('its recorded hash ({0})', list.format ?? '') };
  return { decidedBy: 'checksumFile', sourceName: nameFrom(file, path) };
}

/**
 * Returns `path` relative to the folder of `file`, such as `../SHA256SUMS`. If `path` is not nearby, returns only its
 * file name.
 */
function nameFrom(file: string, path: string): string {
  const folders = file.split(/[\\/]/).slice(0, -1);
  const parts = path.split(/[\\/]/);
  let shared = 0;
  while (shared < folders.length && folders[shared] === parts[shared]) shared++;
  const rest = parts.slice(shared);
  return rest.length > 2 || rest.length === 0 ? lastPart(path) : '../'.repeat(folders.length - shared) + rest.join('/');
}

/**
 * Returns the most important signature: one that rules out a pass, or else the one that the user gave, or else the one
 * that the verdict depends on.
 */
function mostImportantSignature({ evidence, reasons, policy }: FileOutcome): SignatureResult {
  const all = signaturesOf(evidence);
  const ofReason = reasons[0]?.source?.signature;
  const candidates = [
    all.filter(isBadOrRevoked),
    all.filter(isByRejectedKey),
    all.filter(({ hasUnreadFile }) => hasUnreadFile),
    all.filter(({ isNamed }) => isNamed),
    ofReason ? [ofReason] : all,
  ].find(({ length }) => length > 0);
  return {
    ...(pickDecidingSignature(candidates ?? [], (each) => each) ?? UNSIGNED),
    isRequired: policy.requiresSignature,
  };
}

function adviceOnNamedSignature(name: string, fileName: string): string[] {
  const subject = subjectOfSignature(name) ?? '';
  if (subject === fileName || !isChecksumFileName(subject)) return [];
  return [
    t(
      'If {0} is the signature of the checksum file {1}, save {1} in the same folder. It must list this file.',
      name,
      subject,
    ),
  ];
}

/**
 * Returns whether the file matches the checksum file, and a sentence that says so. The checksum file's signature does
 * not affect this.
 */
export function findingOf(view: FileView): { status: 'ok' | 'mismatch' | 'refused'; sentence: string } {
  const { verdict, row, signature, sourceName } = view;
  if (row?.status === 'mismatch')
    return { status: 'mismatch', sentence: t('The file does not match {0}.', sourceName) };
  return verdict === 'ok' || isDiscreditedMatch(row, signature)
    ? { status: 'ok', sentence: t('The file matches {0}.', sourceName) }
    : { status: 'refused', sentence: t('The file could not be checked against {0}.', sourceName) };
}

export function summarizeBySignature(verdict: VerdictWord): string {
  return {
    ok: t('This is the file that was signed'),
    failed: t('This is not the file that was signed'),
    incomplete: t('The file has no trusted signature'),
  }[verdict];
}

export function toPublicFileResult(outcome: FileOutcome): PublicFileResult {
  const view = viewOfFile(outcome);
  const { verdict, row, path, notes, signature } = view;
  return {
    verdict,
    summary: summarizeFile(view, lastPart(outcome.evidence.path)),
    algorithm: row?.algorithm.id,
    expected: row?.expected,
    actual: row && actualDigestOf(row),
    source: path,
    notes: [...notes],
    signature: toPublicSignature(signature),
  };
}

export function summarizeFile(view: FileView, fileName: string): string {
  if (view.decidedBy === 'nothing') return t('No checksum file was found that lists {0}', fileName);
  if (view.decidedBy === 'signature') return summarizeBySignature(view.verdict);
  const fault = signatureFailureReason(view.signature);
  const { status, sentence } = findingOf(view);
  if (fault === undefined) return sentence;
  return status === 'ok'
    ? t('The file matches {0}, but cannot be trusted: {1}.', view.sourceName, fault)
    : `${sentence} (${fault})`;
}

export function toPublicHashResult({ verdict, evidence: { judgement, digests } }: GivenHashOutcome): PublicFileResult {
  const common = { verdict, notes: [], signature: toPublicSignature(UNSIGNED) };
  switch (judgement.outcome) {
    case 'needs':
      return { ...common, summary: t('Not checked: the file was not read.') };
    case 'inconclusive':
      return { ...common, summary: judgement.note, expected: judgement.expected };
    case 'match': {
      const { algorithm } = judgement;
      const actual = digests[algorithm] ?? undefined;
      return {
        ...common,
        summary: describeMatch(labelOf(algorithm), judgement.isOfContent),
        algorithm,
        actual,
        expected: actual,
      };
    }
    case 'mismatch': {
      const { algorithm, expected, note } = judgement;
      const summary = t('The {0} hash does not match.', labelOf(algorithm));
      return {
        ...common,
        summary,
        algorithm,
        actual: digests[algorithm] ?? undefined,
        expected,
        notes: [note ?? []].flat(),
      };
    }
  }
}
