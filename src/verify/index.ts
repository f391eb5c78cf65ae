// The verifier. The editor, the command line and the API all call `verify`, and only convert its outcome. Other folders
// import only this file.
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

export { filesSignedBy, isDownload, isSignatureFile, mayHaveEmbeddedSignature } from './classify';
export { unmodifiedSince, mayBeCorrupt } from './corruption';
export {
  decideAll,
  decideUpdate,
  reliesOnArchiveChecksums,
  type Outcome,
  type ReasonCode,
  type Verdict,
  type VerdictWord,
} from './decide';
export {
  type Evidence,
  doneOf,
  notDoneOf,
  signaturesOf,
  type ArchiveChecks,
  type Audit,
  type Move,
  type Source,
  type UnlistedFile,
} from './evidence';
export { findListingStatus } from './file';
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
export { ResultPrinter, type BatchPrinter, type ResultBatch } from './rows/printing';
export type { ResultStates, ResultTable } from './rows/result-table';
export { digestsOfInline, hashSourceOf, unusedHashes } from './rows/inline';
export {
  actualDigestOf,
  groupByLine,
  countFiles,
  isMissingStatus,
  isSubstitute,
  isWorse,
  worstOf,
  type StatusCounts,
  type Row,
  type Status,
} from './rows/row';
export { outcomeWithStaleness, rowsWithStaleness } from './staleness';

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

/**
 * Returns the outcome, or throws if the checksum file could not be read. For callers that treat that as an error, not a
 * result.
 */
export function requireRead(outcome: ChecksumFileOutcome): ChecksumFileOutcome {
  const [unread] = notDoneOf(outcome.evidence.sources);
  if (unread) throw new DiskError(unread.error.code, unread.error.message);
  return outcome;
}

/** Returns the outcome that the same run would have had without its audit. */
export function withoutAudit(outcome: ChecksumFileOutcome): ChecksumFileOutcome {
  if (!outcome.evidence.report.audit) return outcome;
  const report = { ...outcome.evidence.report, audit: undefined };
  return decide({ ...outcome.evidence, report, sources: sourcesOf(report) }, { ...outcome.policy, audit: undefined });
}

/** Returns a separate outcome for each checksum file, bag and store in a folder. */
export function outcomesOfMembers({
  evidence,
  policy,
}: FolderOutcome): { name: string; outcome: ChecksumFileOutcome }[] {
  const own = { ...policy, audit: undefined };
  return evidence.members.map(({ name, evidence }) => ({ name, outcome: decide(evidence, own) }));
}

/** Returns the policy to use for the target. A wheel is always audited, because its `RECORD` must list every member. */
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
