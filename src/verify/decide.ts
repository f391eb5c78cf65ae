// The only code that makes a verdict. It is pure: it looks at the evidence and the policy, and at nothing else.
import { isByRejectedKey, type Signature } from '../signatures/signature';
import { doneOf, notDoneOf, type Audit, type Evidence } from './evidence';
import type { FolderEvidence, GivenHashEvidence, NotDone, Source } from './evidence';
import type { Policy } from './request';
import type { Status } from './rows/row';

export type VerdictWord = 'ok' | 'failed' | 'incomplete';

declare const decided: unique symbol;
/** A verdict word that came from this file. No literal has this type, and lint forbids a cast to it elsewhere. */
export type Verdict = VerdictWord & { readonly [decided]: true };

/** These contradict the target, and make the verdict `failed`. */
const FAILURES = ['mismatch', 'badSignature', 'damagedArchive'] as const;

/** These leave something unproven, and make the verdict `incomplete`. The most serious comes first. */
const GAPS = [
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

export type ReasonCode = (typeof FAILURES)[number] | (typeof GAPS)[number];

/** A new status must be given its place here. A file is `ignored` only if the policy lets it be absent. */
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

/** Why the verdict is not `ok`. */
export interface Reason {
  readonly code: ReasonCode;
  /** The checksum file that it comes from, if any. */
  readonly source?: Source | undefined;
  readonly notDone?: NotDone;
}

export interface Outcome<Found extends Evidence = Evidence> {
  readonly verdict: Verdict;
  /** The most serious comes first. It is empty exactly if the verdict is `ok`. */
  readonly reasons: readonly Reason[];
  readonly evidence: Found;
  readonly policy: Policy;
}

/** The verdict is `ok` only if something proves the target, and nothing contradicts it or was left unchecked. */
export function decide<Found extends Evidence>(evidence: Found, policy: Policy): Outcome<Found> {
  const reasons = evidence.kind === 'givenHash' ? objectionsToHash(evidence) : objections(evidence, policy);
  if (evidence.isOutOfDate) reasons.push({ code: 'outOfDate' });

  const proofs = proofsIn(evidence, policy);
  if (proofs.length === 0) reasons.push({ code: 'noProof' });
  const isSigned = proofs.includes('signed') && !(evidence.kind === 'folder' && evidence.untrustedNames.length > 0);
  if (policy.requiresSignature && !isSigned) reasons.push({ code: 'noTrustedSignature' });

  const order: readonly ReasonCode[] = [...FAILURES, ...GAPS];
  reasons.sort((a, b) => order.indexOf(a.code) - order.indexOf(b.code));
  const isFailed = reasons.some(({ code }) => order.indexOf(code) < FAILURES.length);
  return { verdict: verdictOf(isFailed, reasons.length === 0), reasons, evidence, policy };
}

/** The verdict on several targets together. No targets at all prove nothing. */
export function decideAll(verdicts: readonly Verdict[]): Verdict {
  const isFailed = verdicts.some((verdict) => verdict === 'failed');
  return verdictOf(isFailed, verdicts.length > 0 && verdicts.every((verdict) => verdict === 'ok'));
}

/** The verdict on an update: how many files may be corrupt, and how many files or lines it could not bring up to date. */
export function decideUpdate({ corrupt, leftOver }: { corrupt: number; leftOver: number }): Verdict {
  return verdictOf(corrupt > 0, leftOver === 0);
}

function verdictOf(isFailed: boolean, isProven: boolean): Verdict {
  if (isFailed) return 'failed' as Verdict;
  return (isProven ? 'ok' : 'incomplete') as Verdict;
}

/** A proof is `signed` if a trusted signature covers that very proof. */
function proofsIn(evidence: Evidence, policy: Policy): ('signed' | 'unsigned')[] {
  if (evidence.kind === 'givenHash') return evidence.judgement.outcome === 'match' ? ['unsigned'] : [];

  const proofs: ('signed' | 'unsigned')[] = [];
  for (const { covers, counts, signature } of doneOf(evidence.sources)) {
    const isProof = covers === 'emptyPayload' || (covers === 'files' && counts.ok > 0);
    if (isProof) proofs.push(isTrusted(signature, policy) ? 'signed' : 'unsigned');
  }
  // Anyone can sign a file, so its own signature is a proof only if the key is trusted.
  if (ownSignaturesIn(evidence).some((signature) => isTrusted(signature, policy))) proofs.push('signed');
  if (evidence.kind === 'folder' && restsOnOwnChecks(evidence)) {
    const { hasChecksums = false, fileCount = 0 } = evidence.archive ?? {};
    if (hasChecksums && fileCount > 0) proofs.push('unsigned');
  }
  return proofs;
}

/** True of an archive with no checksum file and no deciding signature inside. Only then can its CRCs be a proof. */
export function restsOnOwnChecks({ archive, members, hasEmptyChecksumFile, signedFiles }: FolderEvidence): boolean {
  if (!archive || members.length > 0 || hasEmptyChecksumFile) return false;
  return signedFiles.every(({ ownStatus }) => ownStatus === undefined);
}

/** The signatures over the bytes of the file, or of the folder's files. */
function ownSignaturesIn(evidence: Evidence): Signature[] {
  if (evidence.kind === 'folder') return evidence.signedFiles.map(({ signature }) => signature);
  return evidence.kind === 'file' ? doneOf([evidence.ownSignature]) : [];
}

/** If the user named a signature file, no other signature can stand in for it. */
function isTrusted({ status, isNamed }: Signature, policy: Policy): boolean {
  return status === 'trusted' && (policy.signatureFile === undefined || isNamed === true);
}

function objectionsToHash({ judgement }: GivenHashEvidence): Reason[] {
  // Only less likely algorithms of the same length are left untried.
  const isRuledOut = judgement.outcome === 'needs' && judgement.ruledOut !== undefined;
  return judgement.outcome === 'mismatch' || isRuledOut ? [{ code: 'mismatch' }] : [];
}

function objections(evidence: Exclude<Evidence, GivenHashEvidence>, policy: Policy): Reason[] {
  const reasons: Reason[] = [];
  for (const notDone of notDoneOf(evidence.sources)) reasons.push({ code: 'sourceNotRead', notDone });
  for (const source of doneOf(evidence.sources)) {
    const codes = [...objectionsToSource(source), ...objectionsToSignature(source.signature)];
    for (const code of codes) reasons.push({ code, source });
  }
  if (evidence.kind === 'file' && 'notDone' in evidence.ownSignature)
    reasons.push({ code: 'signatureNotRead', notDone: evidence.ownSignature.notDone });
  for (const code of ownSignaturesIn(evidence).flatMap(objectionsToSignature)) reasons.push({ code });
  if (evidence.kind === 'folder' && policy.audit && hasFindings(evidence.coverage))
    reasons.push({ code: 'fileUnlisted' });
  for (const notDone of (evidence.kind === 'folder' ? evidence.archive?.faults : undefined) ?? [])
    reasons.push({ code: notDone.error.code === 'damagedArchive' ? 'damagedArchive' : 'notUnpacked', notDone });
  if (policy.audit?.purpose === 'addNewFiles') reasons.push({ code: 'fileNotChecked' });
  return reasons;
}

function objectionsToSource({ counts, list, audit }: Source): ReasonCode[] {
  const codes: ReasonCode[] = [];
  for (const [status, code] of Object.entries(REASON_FOR_STATUS))
    if (code && counts[status as Status] > 0 && !codes.includes(code)) codes.push(code);
  if (list.problems.length > 0) codes.push('badLine');
  if (audit && hasFindings(audit)) codes.push('fileUnlisted');
  return codes;
}

function hasFindings({ unlisted, moves, skipped }: Audit): boolean {
  return unlisted.length + moves.length + skipped.length > 0;
}

function objectionsToSignature(signature: Signature): ReasonCode[] {
  const { status, hasUnreadFile } = signature;
  if (status === 'bad') return ['badSignature'];
  if (status === 'revoked') return ['revokedKey'];
  if (isByRejectedKey(signature)) return ['rejectedKey'];
  return hasUnreadFile ? ['signatureNotRead'] : [];
}
