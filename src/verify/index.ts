// The verifier. Every surface calls `verify` and only converts its outcome. Nothing outside imports a deeper file.
import { DiskError } from '../engine/disk/disk';
import { gatherForChecksumFile } from './checksum-file';
import { decide, type Outcome } from './decide';
import {
  notDoneOf,
  type ChecksumFileEvidence,
  type Evidence,
  type FileEvidence,
  type GivenHashEvidence,
} from './evidence';
import { gatherForFile, gatherForSignature } from './file';
import { gatherForGivenHash } from './given-hash';
import type { ChecksumFileTarget, GivenHashTarget, Host, Policy, Sink, Target } from './request';
import { sourcesOf } from './sources';

export { isDownload, maySignItself, signedBy } from './classify';
export { unmodifiedSince, mayBeCorrupt } from './corruption';
export { decideAll, decideUpdate, type Outcome, type ReasonCode, type Verdict, type VerdictWord } from './decide';
export { doneOf, notDoneOf, signaturesOf, type Audit, type Move, type Source, type Unlisted } from './evidence';
export { lookBeside } from './file';
export { mayBeEvidence, siblingsOf } from './siblings';
export { DEFAULT_POLICY, selectNothing, signaturePolicy } from './request';
export type { AuditPolicy, ChecksumFileTarget, EntryTest, Host, Policy, Sink } from './request';
export type { Explanations } from './rows/explain';
export { ResultPrinter, type Printer, type ResultBatch } from './rows/printing';
export type { ResultStates, ResultTable } from './rows/result-table';
export { digestsOfInline, hashSourceOf, unusedHashes } from './rows/inline';
export { actualOf, byLine, isAbsent, worstOf, type Row, type Status } from './rows/row';
export { asOfNow, rowsAsOfNow } from './staleness';

export type ChecksumFileOutcome = Outcome<ChecksumFileEvidence>;
export type FileOutcome = Outcome<FileEvidence>;
export type GivenHashOutcome = Outcome<GivenHashEvidence>;

type EvidenceFor<Asked> = Asked extends ChecksumFileTarget
  ? ChecksumFileEvidence
  : Asked extends GivenHashTarget
    ? GivenHashEvidence
    : FileEvidence;

export async function verify<Asked extends Target>(
  host: Host,
  target: Asked,
  policy: Policy,
  sink: Sink = {},
): Promise<Outcome<EvidenceFor<Asked>>> {
  return decide((await gather(host, target, policy, sink)) as EvidenceFor<Asked>, policy);
}

/** For a caller to which a checksum file that cannot be opened is an error, and not a result. */
export function requireRead(outcome: ChecksumFileOutcome): ChecksumFileOutcome {
  const [unread] = notDoneOf(outcome.evidence.sources);
  if (unread) throw new DiskError(unread.error.code, unread.error.message);
  return outcome;
}

/** The outcome that the same run would have had without its audit. */
export function withoutAudit(outcome: ChecksumFileOutcome): ChecksumFileOutcome {
  if (!outcome.evidence.report.audit) return outcome;
  const report = { ...outcome.evidence.report, audit: undefined };
  return decide({ ...outcome.evidence, report, sources: sourcesOf(report) }, { ...outcome.policy, audit: undefined });
}

function gather(host: Host, target: Target, policy: Policy, sink: Sink): Promise<Evidence> {
  switch (target.kind) {
    case 'checksumFile':
      return gatherForChecksumFile(host, target, policy, sink);
    case 'file':
      return gatherForFile(host, target, policy, sink);
    case 'signature':
      return gatherForSignature(host, target, policy, sink);
    case 'givenHash':
      return gatherForGivenHash(target);
  }
}
