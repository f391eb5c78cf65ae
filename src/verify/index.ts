// The verifier. Every surface calls `verify` and only converts its outcome. Nothing outside imports a deeper file.
import { DiskError } from '../engine/disk/disk';
import { gatherForChecksumFile } from './checksum-file';
import { decide, type Outcome } from './decide';
import {
  notDoneOf,
  type ChecksumFileEvidence,
  type Evidence,
  type FileEvidence,
  type FolderEvidence,
  type GivenHashEvidence,
} from './evidence';
import { gatherForFile } from './file';
import { gatherForGivenHash } from './given-hash';
import { gatherForSignature } from './own-signature';
import type { FolderSink, Host, Policy, Sink, Target } from './request';
import { sourcesOf } from './sources';

export { filesSignedBy, isDownload, isSignatureFile, maySignItself } from './classify';
export { unmodifiedSince, mayBeCorrupt } from './corruption';
export {
  decideAll,
  decideUpdate,
  restsOnOwnChecks,
  type Outcome,
  type ReasonCode,
  type Verdict,
  type VerdictWord,
} from './decide';
export {
  doneOf,
  notDoneOf,
  signaturesOf,
  type ArchiveChecks,
  type Audit,
  type Move,
  type Source,
  type Unlisted,
} from './evidence';
export { lookAround } from './file';
export { contentReaderFor } from './given-hash';
export { mayBeEvidence, checksumFilesFor } from './discovery';
export { DEFAULT_POLICY, selectNothing, signaturePolicy } from './request';
export type {
  AuditPolicy,
  ChecksumFileTarget,
  ContentReader,
  EntryTest,
  FolderSink,
  FolderTarget,
  Host,
  Policy,
  Sink,
} from './request';
export type { FolderFiles } from './folder/files';
export type { Member } from './folder/member';
export type { Explanations } from './rows/explain';
export { ResultPrinter, type Printer, type ResultBatch } from './rows/printing';
export type { ResultStates, ResultTable } from './rows/result-table';
export { digestsOfInline, hashSourceOf, unusedHashes } from './rows/inline';
export {
  actualOf,
  byLine,
  countFiles,
  isAbsent,
  isStandIn,
  isWorse,
  worstOf,
  type Counts,
  type Row,
  type Status,
} from './rows/row';
export { asOfNow, rowsAsOfNow } from './staleness';

export type ChecksumFileOutcome = Outcome<ChecksumFileEvidence>;
export type FileOutcome = Outcome<FileEvidence>;
export type FolderOutcome = Outcome<FolderEvidence>;
export type GivenHashOutcome = Outcome<GivenHashEvidence>;

interface EvidenceByKind {
  checksumFile: ChecksumFileEvidence;
  file: FileEvidence;
  signature: FileEvidence;
  folder: FolderEvidence;
  archive: FolderEvidence;
  givenHash: GivenHashEvidence;
}

type EvidenceFor<Asked extends Target> = EvidenceByKind[Asked['kind']];

export async function verify<Asked extends Target>(
  host: Host,
  target: Asked,
  policy: Policy,
  sink: Sink & FolderSink = {},
): Promise<Outcome<EvidenceFor<Asked>>> {
  const own = policyFor(target, policy);
  return decide((await gather(host, target, own, sink)) as EvidenceFor<Asked>, own);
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

/** The outcome that each checksum file, bag and store of a folder has by itself. */
export function outcomesOfMembers({
  evidence,
  policy,
}: FolderOutcome): { name: string; outcome: ChecksumFileOutcome }[] {
  const own = { ...policy, audit: undefined };
  return evidence.members.map(({ name, evidence }) => ({ name, outcome: decide(evidence, own) }));
}

/** A wheel's `RECORD` has to list every member, so a wheel is always audited. */
function policyFor(target: Target, policy: Policy): Policy {
  if (target.kind !== 'archive' || policy.audit || !/\.whl$/i.test(target.path)) return policy;
  return { ...policy, audit: { purpose: 'report', filter: target.filter, honourGitignore: false } };
}

async function gather(host: Host, target: Target, policy: Policy, sink: Sink & FolderSink): Promise<Evidence> {
  switch (target.kind) {
    case 'checksumFile':
      return gatherForChecksumFile(host, target, policy, sink);
    case 'file':
      return gatherForFile(host, target, policy, sink);
    case 'folder':
      return (await import('./folder')).gatherForFolder(host, target, policy, sink);
    case 'archive':
      return (await import('./archive')).gatherForArchive(host, target, policy, sink);
    case 'signature':
      return gatherForSignature(host, target, policy, sink);
    case 'givenHash':
      return gatherForGivenHash(target, sink);
  }
}
