// Gathers evidence about a checksum file or a bag: its entries compared with their files, its signature, and an audit.
import { resolveBagDeclaration } from '../checksums/embedded/bag-files';
import type { ListLocation } from '../checksums/finding/path-restrictions';
import { Finder } from '../checksums/finding/finder';
import { chunksOfList, listWithProblem, loadChecksumBytes, loadChecksumText } from '../checksums/load';
import type { LoadOptions } from '../checksums/load';
import type { ChecksumList } from '../checksums/reading/list';
import { unique } from '../common/collections';
import { yieldToEventLoop } from '../common/pace';
import { toFileError } from '../engine/disk/disk';
import { describeError, type ReadError } from '../engine/results';
import { isGood, type SignatureResult } from '../signatures/signature';
import { unsigned } from '../signatures/request';
import { compareAndAudit } from './audit';
import { possibleCorruption } from './corruption';
import { baseOfDiscovered } from './discovery/copies';
import type { Checked, ChecksumFileEvidence, Source } from './evidence';
import { problemsBehindDecoys, problemsWithRenamedDownloads } from './ambiguous-lines';
import { signatureRequest, type ChecksumFileTarget, type Host, type Policy, type Sink } from './request';
import { compareEntries, tableFor, type PassOptions } from './rows/pass';
import { ResultTable } from './rows/result-table';
import { countFiles, isSubstitute } from './rows/row';
import { SignedBytes } from './signed/signed-bytes';
import { sourcesOf } from './sources';

/** A checksum file that has been read. The files that it lists have not been read yet. */
export interface OpenChecksumFile {
  readonly where: LoadOptions & ListLocation;
  readonly list: ChecksumList;
  readonly signature: SignatureResult;
  readonly finder: Finder;
}

export async function gatherForChecksumFile(
  host: Host,
  target: ChecksumFileTarget,
  policy: Policy,
  sink: Sink,
): Promise<ChecksumFileEvidence> {
  const open = await openChecksumFile(host, target, policy, sink);
  if ('kind' in open) return open;
  const rows = tableFor(open.list, open.finder, policy.ignoresMissing, await target.select?.(open.list));
  return compareChecksumFile(host, open, rows, policy, sink);
}

/**
 * Reads a checksum file and checks its signature. If it cannot be read, this returns the final evidence, which has the
 * error.
 */
export async function openChecksumFile(
  host: Host,
  target: ChecksumFileTarget,
  policy: Policy,
  sink: Sink,
): Promise<OpenChecksumFile | ChecksumFileEvidence> {
  const where = await locate(host, target, policy, sink);
  const request = signatureRequest(host, policy, sink);
  const bytes = new SignedBytes(host.disk, where, request);
  const loaded = await load(host, target, where, bytes).catch(toFileError);
  if ('code' in loaded) return unreadableEvidence(where, loaded, unsigned(request));

  const signature = await bytes.signatureOf(host, loaded);
  const base = target.isDiscovered ? await baseOfDiscovered(host.disk, loaded, where) : undefined;
  const finder = await Finder.open(host.disk, loaded, where, base);
  const options = { policy, ...where };
  const ambiguityProblems = await problemsWithRenamedDownloads(host, loaded, finder, options);
  if (isGood(signature)) ambiguityProblems.push(...(await problemsBehindDecoys(host, loaded, finder, bytes, options)));
  const problems = [...loaded.problems, ...ambiguityProblems].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  return { where, list: { ...loaded, problems }, signature, finder };
}

export function unreadableEvidence(
  { path, folder }: ListLocation,
  error: ReadError,
  signature: SignatureResult,
): ChecksumFileEvidence {
  const list = listWithProblem(describeError(error));
  const nothing = { rows: ResultTable.of([]), counts: countFiles([]), base: { folder, prefix: '' }, notes: [] };
  const report: Source = { ...nothing, path, list, signature, covers: 'files' };
  const sources = [{ notDone: { path: path ?? '-', error } }];
  return { kind: 'checksumFile', sources, report, dependencies: [], isOutOfDate: false };
}

/** Compares the entries with their files, stores the results in `rows`, and returns the evidence. */
export async function compareChecksumFile(
  host: Host,
  { where, list, signature, finder }: OpenChecksumFile,
  rows: ResultTable,
  policy: Policy,
  sink: Sink,
): Promise<ChecksumFileEvidence> {
  const { path } = where;
  sink.onLoaded?.(list, signature, rows);
  // The spreads come last. In Node 20, adding a field after a spread is slow, and a folder may need this thousands of times.
  const options: PassOptions = { policy, explanations: host.explanations, ...sink, ...where };
  const covers = list.embedding?.hasEmptyPayload ? 'emptyPayload' : 'files';
  let report: Source;
  let sources: Checked<Source>[] | undefined;
  if (policy.audit) {
    const auditing = { ...options, policy: { ...policy, audit: policy.audit } };
    ({ report, sources } = await compareAndAudit(host, finder, { path, list, signature, covers }, rows, auditing));
  } else report = { path, list, signature, covers, ...(await compareEntries(host, finder, list, rows, options)) };
  if (!policy.isAutomatic && !sink.wantsOnlyVerdict)
    report = { possibleCorruption: await possibleCorruption(host.disk, report), ...report };

  const dependencies = [...(signature.dependencies ?? []), ...(list.embedding?.dependencies ?? [])];
  // The result also depends on the folder of a renamed or compressed file, because that file is used for its entry only
  // while no file has the listed name.
  const standIns = host.observe && report.rows.storedRows().filter(isSubstitute);
  const folders = standIns?.flatMap((row) =>
    [row.path, finder.pathOf(row.entry.name)].map((own) => host.disk.path.dirname(own)),
  );
  for (const folder of unique(folders ?? []))
    if (host.observe && (await finder.folders.isFolder(folder))) dependencies.push(await host.observe(folder));
  return { kind: 'checksumFile', sources: sources ?? sourcesOf(report), report, dependencies, isOutOfDate: false };
}

async function locate(
  { disk, engine, observe }: Host,
  target: ChecksumFileTarget,
  policy: Policy,
  { signal }: Sink,
): Promise<LoadOptions & ListLocation> {
  const { base, root, workingFolder, algorithm, isLiteral, isStrict } = policy;
  const path =
    target.path === undefined || isLiteral || target.isDiscovered
      ? target.path
      : await resolveBagDeclaration(disk, target.path);
  return {
    path,
    folder: path === undefined ? (workingFolder ?? disk.path.resolve()) : disk.path.dirname(path),
    base: base ?? (isLiteral ? workingFolder : undefined),
    isConfined: base !== undefined,
    // Automatic work gets no engine here, because the engine would follow links that automatic work must not follow.
    engine: policy.isAutomatic ? undefined : engine,
    root,
    algorithm,
    isLiteral,
    isStrict,
    isEmbeddedOnly: target.isEmbeddedOnly,
    observe,
    signal,
  };
}

async function load(
  { disk }: Host,
  { content }: ChecksumFileTarget,
  where: LoadOptions,
  bytes: SignedBytes,
): Promise<ChecksumList> {
  if (content && 'text' in content) {
    await bytes.keepText(content.text);
    await yieldToEventLoop();
    return loadChecksumText(disk, content.text, where, content.encoding);
  }
  return loadChecksumBytes(disk, bytes.keep(content?.chunks ?? chunksOfList(disk, where.path ?? '')), where);
}
