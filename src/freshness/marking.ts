// Records in the ledger what a verification found about each file, for the Explorer's badges.
import type { FileState } from '../engine/results';
import { signatureCandidates } from '../signatures/beside';
import { invalidatesMatches } from '../signatures/signature';
import {
  outcomeWithStaleness,
  signaturesOf,
  verify,
  worstOf,
  type ChecksumFileOutcome,
  type ChecksumFileTarget,
  type Evidence,
  type FileOutcome,
  type Outcome,
} from '../verify';
import type { FolderOutcome, FolderSink, FolderTarget, Host, Policy, ResultTable, Sink } from '../verify';
import { checkAllForChanges, type Ledger, type RunTracker } from './ledger';

/**
 * Only a few long checksum files in a folder are kept as runs, because every run is notified of every file in the
 * others.
 */
const MAX_RUNS = 32;
const MIN_ENTRIES_PER_RUN = 200;

/**
 * Verifies a checksum file on a `recorded` backend, and marks each file as it is done. At the end, it checks whether
 * any file that it read has changed.
 */
export async function verifyAndMark(
  host: Host,
  ledger: Ledger,
  target: ChecksumFileTarget & { readonly state: FileState },
  policy: Policy,
  sink: Sink = {},
): Promise<ChecksumFileOutcome> {
  // Also watch for missing signatures, because one that is added later could rule out every pass.
  const candidates = target.path === undefined ? [] : signatureCandidates(target.path);
  const absences = await Promise.all(candidates.map(({ path }) => ledger.observeAbsence(path)));
  const absentSignatures = absences.filter((state) => state !== undefined);
  if (target.path !== undefined)
    absentSignatures.push(await ledger.observeNames(host.disk.path.dirname(target.path), 'attestations'));
  let dependencies: readonly FileState[] = [];
  const outcome = await ledger.trackRuns({ engine: host.engine, isFresh: !policy.isAutomatic }, (track) => {
    const marking = markingSink(
      ledger,
      [target.state, ...absentSignatures],
      sink,
      track,
      (all) => (dependencies = all),
    );
    return verify(host, target, policy, marking);
  });
  const { evidence } = outcome;
  await checkAllForChanges([target.state, ...dependencies], sink.signal);
  await compareRows(evidence.report.rows, sink.signal);
  return { ...outcome, evidence: { ...evidence, dependencies: [...evidence.dependencies, ...absentSignatures] } };
}

/** Like `verifyAndMark`, for each checksum file in a folder. */
export async function verifyFolderAndMark(
  host: Host,
  ledger: Ledger,
  target: FolderTarget,
  policy: Policy,
  sink: FolderSink & Pick<Sink, 'onResults'>,
): Promise<FolderOutcome> {
  let runs = 0;
  const outcome = await ledger.trackRuns({ engine: host.engine, isFresh: true }, (track) => {
    const sinkFor = (states: readonly FileState[], entries: number): Sink =>
      markingSink(ledger, states, sink, entries >= MIN_ENTRIES_PER_RUN && runs++ < MAX_RUNS ? track : undefined);
    return verify(host, target, policy, { ...sink, sinkFor });
  });
  for (const { state, signature, ownStatus } of outcome.evidence.signedFiles) {
    if (!state || (ownStatus === undefined && !invalidatesMatches(signature))) continue;
    const isDecided = ownStatus === 'ok' || signature.status === 'bad';
    ledger.marks.set(
      state,
      isDecided ? ownStatus === 'ok' : undefined,
      [...(signature.dependencies ?? []), ledger.keysState],
      sink,
    );
  }
  await compareInputs(outcome.evidence, [], sink.signal);
  return outcome;
}

/**
 * Returns a sink that marks files. `states` are those of the checksum file. Without `track`, each listed file gets a
 * state of its own.
 */
function markingSink(
  ledger: Ledger,
  states: readonly FileState[],
  sink: Sink,
  track: RunTracker | undefined,
  onDependencies?: (dependencies: readonly FileState[]) => void,
): Sink {
  let dependencies = states;
  let isReliable = false;
  return {
    ...sink,
    wantsRows: !track,
    onLoaded(list, signature, rows) {
      const keys = signature.signers.length > 0 ? [ledger.keysState] : [];
      dependencies = [...states, ...(signature.dependencies ?? []), ...(list.embedding?.dependencies ?? []), ...keys];
      onDependencies?.(dependencies);
      isReliable = !invalidatesMatches(signature);
      rows.states = track?.(rows, { passed: isReliable || undefined, sources: dependencies, run: sink });
      sink.onLoaded?.(list, signature, rows);
    },
    onFile(rows) {
      const { file, status } = worstOf(rows) ?? {};
      const isDecided = status === 'mismatch' || (status === 'ok' && isReliable);
      if (file?.state) ledger.marks.set(file.state, isDecided ? status === 'ok' : undefined, dependencies, sink);
      // The file is too large to be read again automatically, but its last result is known to be out of date.
      for (const row of rows)
        if (row.status === 'held' && ledger.marks.of(row.path) === 'changed') row.status = 'changed';
      sink.onFile?.(rows);
    },
    onResults(start, end) {
      ledger.marks.onChange();
      sink.onResults?.(start, end);
    },
  };
}

/**
 * Returns the outcome for a command to report. A file event puts a result in doubt even if the file is unchanged, and
 * the event for a new download can arrive late. So if anything is in doubt, this compares the files' stamps first.
 */
export async function finalOutcome<Found extends Evidence>(
  found: Outcome<Found>,
  listState?: FileState,
): Promise<Outcome<Found>> {
  if (outcomeWithStaleness(found, listState) === found) return found;
  await compareInputs(found.evidence, [listState]);
  return outcomeWithStaleness(found, listState);
}

/** Compares every file that the evidence depends on, and the files of `others`, with the disk. */
async function compareInputs(
  evidence: Evidence,
  others: readonly (FileState | undefined)[],
  signal?: AbortSignal,
): Promise<void> {
  await checkAllForChanges([...others, ...evidence.dependencies], signal);
  if (evidence.kind === 'checksumFile') await compareRows(evidence.report.rows, signal);
  if (evidence.kind === 'folder') for (const { rows } of evidence.files.members) await compareRows(rows, signal);
}

async function compareRows(rows: ResultTable, signal: AbortSignal | undefined): Promise<void> {
  await checkAllForChanges(
    rows.storedRows().map(({ file }) => file?.state),
    signal,
  );
  await rows.states?.checkForChanges(signal);
}

export function markFile(ledger: Ledger, outcome: FileOutcome): void {
  const { verdict, reasons, evidence } = outcome;
  const own = evidence.dependencies.find(({ path }) => path === evidence.path);
  const others = evidence.dependencies.filter(({ path }) => path !== evidence.path);
  if (signaturesOf(evidence).some(({ signers }) => signers.length > 0)) others.push(ledger.keysState);
  // Only a mismatch, or a bad signature on the file itself, shows damage. A checksum file with a bad signature proves
  // nothing either way.
  const isDamaged = reasons.some(({ code, source }) => code === 'mismatch' || (code === 'badSignature' && !source));
  if (own) ledger.marks.set(own, verdict === 'ok' || isDamaged ? verdict === 'ok' : undefined, others, outcome);
}
