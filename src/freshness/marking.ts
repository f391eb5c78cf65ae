// Records in the ledger what a verification found about each file, for the Explorer's badges.
import type { FileState } from '../engine/results';
import { signatureCandidates } from '../signatures/beside';
import { discreditsMatches } from '../signatures/signature';
import {
  signaturesOf,
  verify,
  worstOf,
  type ChecksumFileOutcome,
  type ChecksumFileTarget,
  type FileOutcome,
} from '../verify';
import type { Host, Policy, Row, Sink } from '../verify';
import { compareAll, type Ledger } from './ledger';

/** Verifies on a `recorded` backend, marks each file as it is done, and at the end looks again at all that it read. */
export async function verifyAndMark(
  host: Host,
  ledger: Ledger,
  target: ChecksumFileTarget & { readonly state: FileState },
  policy: Policy,
  sink: Sink = {},
): Promise<ChecksumFileOutcome> {
  // A signature that appears later could rule out every pass.
  const candidates = target.path === undefined ? [] : signatureCandidates(target.path);
  const absences = await Promise.all(candidates.map(({ path }) => ledger.observeAbsence(path)));
  const absentSignatures = absences.filter((state) => state !== undefined);
  let dependencies: FileState[] = [target.state];
  let isReliable = false;
  const onFile = (rows: readonly Row[]): void => {
    const { file, status } = worstOf(rows) ?? {};
    const isDecided = status === 'mismatch' || (status === 'ok' && isReliable);
    if (file?.state) ledger.marks.set(file.state, isDecided ? status === 'ok' : undefined, dependencies, sink);
    // It is too large to be read again automatically, but its last result is known to be out of date.
    for (const row of rows)
      if (row.status === 'held' && ledger.marks.of(row.path) === 'changed') row.status = 'changed';
    sink.onFile?.(rows);
  };
  const onResults: Sink['onResults'] = (start, end) => {
    ledger.marks.onChange();
    sink.onResults?.(start, end);
  };
  const outcome = await ledger.running({ engine: host.engine, isFresh: !policy.isAutomatic }, (track) => {
    const onLoaded: Sink['onLoaded'] = (list, signature, rows) => {
      dependencies = [target.state, ...absentSignatures, ...(signature.basis ?? []), ...(list.embedding?.basis ?? [])];
      if (signature.signers.length > 0) dependencies.push(ledger.keysState);
      isReliable = !discreditsMatches(signature);
      rows.states = track(rows, { passed: isReliable || undefined, sources: dependencies, run: sink });
      sink.onLoaded?.(list, signature, rows);
    };
    return verify(host, target, policy, { ...sink, onLoaded, onFile, onResults });
  });
  const { evidence } = outcome;
  const { rows } = evidence.report;
  await compareAll([...dependencies, ...rows.detailed().map(({ file }) => file?.state)], sink.signal);
  await rows.states?.compare(sink.signal);
  return { ...outcome, evidence: { ...evidence, dependencies: [...evidence.dependencies, ...absentSignatures] } };
}

export function markFile(ledger: Ledger, outcome: FileOutcome): void {
  const { verdict, reasons, evidence } = outcome;
  const own = evidence.dependencies.find(({ path }) => path === evidence.path);
  const others = evidence.dependencies.filter(({ path }) => path !== evidence.path);
  if (signaturesOf(evidence).some(({ signers }) => signers.length > 0)) others.push(ledger.keysState);
  // A checksum file with a bad signature says nothing about the file, either way.
  const isDamaged = reasons.some(({ code, source }) => code === 'mismatch' || (code === 'badSignature' && !source));
  if (own) ledger.marks.set(own, verdict === 'ok' || isDamaged ? verdict === 'ok' : undefined, others, outcome);
}
