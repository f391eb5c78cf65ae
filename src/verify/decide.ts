// Decides the verdict. No other file can create a verdict.
// The functions here are pure: they use only the evidence and the policy.
import { isByRejectedKey, type SignatureResult } from '../signatures/signature';
import { doneOf, notDoneOf, type Audit, type Evidence } from './evidence';
import type { FolderEvidence, GivenHashEvidence, NotDone, Source } from './evidence';
import type { Policy } from './request';
import type { Status } from './rows/row';

export type VerdictWord = 'ok' | 'failed' | 'incomplete';

declare const decided: unique symbol;
/**
 * A verdict that was decided in this file. A string literal does not have this type, and a lint rule forbids casting to
 * it in other files.
 */
export type Verdict = VerdictWord & { readonly [decided]: true };

/** The reasons that show that something is wrong. Any one of them makes the verdict `failed`. */
const FAILED_REASONS = ['mismatch', 'badSignature', 'damagedArchive'] as const;

/**
 * The reasons that show that something is not proven. Any one of them makes the verdict `incomplete`, unless it is
 * already `failed`. They are sorted with the most serious first.
 */
const INCOMPLETE_REASONS = [
  'revokedKey',
  'rejectedKey',
  'outOfDate',
  'sourceNotRead',
  'signatureNotRead',
  'notUnpacked',
  'fileUnreadable',
  'fileNotChecked',
  'badLine',
  'fileMissing',
  'fileUnlisted',
  'noProof',
  'noTrustedSignature',
] as const;

export type ReasonCode = (typeof FAILED_REASONS)[number] | (typeof INCOMPLETE_REASONS)[number];

/**
 * The reason that each file status adds to the outcome. Every new status must be added here. `ok` and `ignored` add no
 * reason. A file is `ignored` only if the policy allows it to be missing.
 */
const REASON_FOR_STATUS: Record<Status, ReasonCode | undefined> = {
  ok: undefined,
  ignored: undefined,
  mismatch: 'mismatch',
  changed: 'outOfDate',
  unreadable: 'fileUnreadable',
  refused: 'fileNotChecked',
  skipped: 'fileNotChecked',
  held: 'fileNotChecked',
  missing: 'fileMissing',
};

/** One reason why the verdict is not `ok`. */
export interface Reason {
  readonly code: ReasonCode;
  /** The checksum file that caused this reason, if there is one. */
  readonly source?: Source | undefined;
  readonly notDone?: NotDone;
}

export interface Outcome<Found extends Evidence = Evidence> {
  readonly verdict: Verdict;
  /** Why the verdict is not `ok`, with the most serious reason first. It is empty only when the verdict is `ok`. */
  readonly reasons: readonly Reason[];
  readonly evidence: Found;
  readonly policy: Policy;
}

/**
 * Decides the verdict for one target.
 *
 * - `failed`: at least one check failed.
 * - `ok`: at least one check passed, no check failed, and nothing was left unchecked.
 * - `incomplete`: every other case.
 */
export function decide<Found extends Evidence>(evidence: Found, policy: Policy): Outcome<Found> {
  const reasons =
    evidence.kind === 'givenHash' ? reasonsFromGivenHash(evidence) : reasonsFromEvidence(evidence, policy);
  if (evidence.isOutOfDate) reasons.push({ code: 'outOfDate' });

  const proofs = proofsIn(evidence, policy);
  if (proofs.length === 0) reasons.push({ code: 'noProof' });
  const isSigned = proofs.includes('signed') && !(evidence.kind === 'folder' && evidence.untrustedNames.length > 0);
  if (policy.requiresSignature && !isSigned) reasons.push({ code: 'noTrustedSignature' });

  const order: readonly ReasonCode[] = [...FAILED_REASONS, ...INCOMPLETE_REASONS];
  reasons.sort((a, b) => order.indexOf(a.code) - order.indexOf(b.code));
  const isFailed = reasons.some(({ code }) => order.indexOf(code) < FAILED_REASONS.length);
  return { verdict: verdictOf(isFailed, reasons.length === 0), reasons, evidence, policy };
}

/**
 * Combines the verdicts of several targets. The result is `failed` if any verdict is `failed`, and `ok` if all of them
 * are `ok`. Otherwise it is `incomplete`. An empty array gives `incomplete`, because nothing was checked.
 */
export function decideAll(verdicts: readonly Verdict[]): Verdict {
  const isFailed = verdicts.some((verdict) => verdict === 'failed');
  return verdictOf(isFailed, verdicts.length > 0 && verdicts.every((verdict) => verdict === 'ok'));
}

/**
 * Decides the verdict for an update. It is `failed` if any file may be corrupt (`corrupt`). Otherwise it is
 * `incomplete` if any file or line could not be updated (`leftOver`). Otherwise it is `ok`.
 */
export function decideUpdate({ corrupt, leftOver }: { corrupt: number; leftOver: number }): Verdict {
  return verdictOf(corrupt > 0, leftOver === 0);
}

function verdictOf(isFailed: boolean, isProven: boolean): Verdict {
  if (isFailed) return 'failed' as Verdict;
  return (isProven ? 'ok' : 'incomplete') as Verdict;
}

/**
 * Returns one item for each proof that the target is correct, such as a checksum file with a matching entry. An item is
 * `signed` only if a trusted signature covers that same proof.
 */
function proofsIn(evidence: Evidence, policy: Policy): ('signed' | 'unsigned')[] {
  if (evidence.kind === 'givenHash') return evidence.judgement.outcome === 'match' ? ['unsigned'] : [];

  const proofs: ('signed' | 'unsigned')[] = [];
  for (const { covers, counts, signature } of doneOf(evidence.sources)) {
    const isProof = covers === 'emptyPayload' || (covers === 'files' && counts.ok > 0);
    if (isProof) proofs.push(isTrusted(signature, policy) ? 'signed' : 'unsigned');
  }
  // A signature on the file itself is a proof only if its key is trusted, because anyone can sign a file.
  if (ownSignaturesIn(evidence).some((signature) => isTrusted(signature, policy))) proofs.push('signed');
  if (evidence.kind === 'folder' && reliesOnArchiveChecksums(evidence)) {
    const { hasChecksums = false, fileCount = 0 } = evidence.archive ?? {};
    if (hasChecksums && fileCount > 0) proofs.push('unsigned');
  }
  return proofs;
}

/**
 * Checks whether an archive can be verified only by its built-in checksums (CRCs). That is true if it contains no
 * checksum file, and no signature that decides a file's status. In any other case, the CRCs do not count as a proof.
 */
export function reliesOnArchiveChecksums({
  archive,
  members,
  hasEmptyChecksumFile,
  signedFiles,
}: FolderEvidence): boolean {
  if (!archive || members.length > 0 || hasEmptyChecksumFile) return false;
  return signedFiles.every(({ ownStatus }) => ownStatus === undefined);
}

/**
 * Returns the signatures on the target file itself, or on the files in the target folder. The signatures of checksum
 * files are not included.
 */
function ownSignaturesIn(evidence: Evidence): SignatureResult[] {
  if (evidence.kind === 'folder') return evidence.signedFiles.map(({ signature }) => signature);
  return evidence.kind === 'file' ? doneOf([evidence.ownSignature]) : [];
}

/** Checks whether a signature is trusted. If the user gave a signature file, only that signature counts. */
function isTrusted({ status, isNamed }: SignatureResult, policy: Policy): boolean {
  return status === 'trusted' && (policy.signatureFile === undefined || isNamed === true);
}

function reasonsFromGivenHash({ judgement }: GivenHashEvidence): Reason[] {
  // If the most likely algorithm did not match, that is a mismatch, even if less likely algorithms were not tried.
  const isRuledOut = judgement.outcome === 'needs' && judgement.ruledOut !== undefined;
  return judgement.outcome === 'mismatch' || isRuledOut ? [{ code: 'mismatch' }] : [];
}

function reasonsFromEvidence(evidence: Exclude<Evidence, GivenHashEvidence>, policy: Policy): Reason[] {
  const reasons: Reason[] = [];
  for (const notDone of notDoneOf(evidence.sources)) reasons.push({ code: 'sourceNotRead', notDone });
  for (const source of doneOf(evidence.sources)) {
    const codes = [...reasonsFromSource(source), ...reasonsFromSignature(source.signature)];
    for (const code of codes) reasons.push({ code, source });
  }
  if (evidence.kind === 'file' && 'notDone' in evidence.ownSignature)
    reasons.push({ code: 'signatureNotRead', notDone: evidence.ownSignature.notDone });
  for (const code of ownSignaturesIn(evidence).flatMap(reasonsFromSignature)) reasons.push({ code });
  if (evidence.kind === 'folder' && policy.audit && hasAuditFindings(evidence.coverage))
    reasons.push({ code: 'fileUnlisted' });
  for (const notDone of (evidence.kind === 'folder' ? evidence.archive?.faults : undefined) ?? [])
    reasons.push({ code: notDone.error.code === 'damagedArchive' ? 'damagedArchive' : 'notUnpacked', notDone });
  if (policy.audit?.purpose === 'addNewFiles') reasons.push({ code: 'fileNotChecked' });
  return reasons;
}

function reasonsFromSource({ counts, list, audit }: Source): ReasonCode[] {
  const codes: ReasonCode[] = [];
  for (const [status, code] of Object.entries(REASON_FOR_STATUS))
    if (code && counts[status as Status] > 0 && !codes.includes(code)) codes.push(code);
  if (list.problems.length > 0) codes.push('badLine');
  if (audit && hasAuditFindings(audit)) codes.push('fileUnlisted');
  return codes;
}

function hasAuditFindings({ unlisted, moves, skipped }: Audit): boolean {
  return unlisted.length + moves.length + skipped.length > 0;
}

function reasonsFromSignature(signature: SignatureResult): ReasonCode[] {
  const { status, hasUnreadFile } = signature;
  if (status === 'bad') return ['badSignature'];
  if (status === 'revoked') return ['revokedKey'];
  if (isByRejectedKey(signature)) return ['rejectedKey'];
  return hasUnreadFile ? ['signatureNotRead'] : [];
}
