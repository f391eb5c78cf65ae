// Evidence about one file: what each checksum file beside it says, and the signature over its own bytes.
import { t } from '@vscode/l10n';
import { chunksOfList, loadChecksumBytes } from '../checksums/load';
import type { ChecksumList, Problem } from '../checksums/reading/list';
import { unique } from '../common/collections';
import { ANY_ETAG } from '../digests/etag';
import { hashWithAvailable } from '../engine/available';
import { DiskError } from '../engine/disk/disk';
import { readingOnce } from '../engine/read-once';
import { isHeldBack, type FileState, type HashedFile } from '../engine/results';
import { namedBy } from '../signatures/beside';
import { signatureOfFile } from '../signatures/of-file';
import { candidatesFor, unsigned, type SignatureRequest } from '../signatures/request';
import { UNSIGNED, type Signature } from '../signatures/signature';
import { headlineOfSignature } from '../signatures/words';
import { maySignItself } from './classify';
import { listInName } from './crc-in-name';
import { doneOf, type Checked, type FileEvidence, type Source } from './evidence';
import { absentNamesakes, algorithmsForContent, notesOnNearMisses, pairByContent, pairByName } from './pairing';
import { listedAsNote, noMatchNote, problemsConcerning, type Paired } from './pairing';
import { signatureRequest, type FileTarget, type Host, type Policy, type SignatureTarget, type Sink } from './request';
import { compareWithFile } from './rows/comparer';
import { ResultTable } from './rows/result-table';
import { actualOf, countFiles } from './rows/row';
import { siblingsOf, type SiblingChecksumFile } from './siblings';
import { SignedBytes } from './signed/signed-bytes';

export async function gatherForFile(
  given: Host,
  { path }: FileTarget,
  policy: Policy,
  sink: Sink,
): Promise<FileEvidence> {
  const host = { ...given, engine: readingOnce(given.engine, path) };
  const fileName = host.disk.path.basename(path);
  await host.disk.stat(path);
  const siblings = await siblingsOf(host, path, policy, sink);
  const notes = [...siblings.notes];

  let paired = await pairByName(siblings.read, fileName, policy.requiresSignature);
  const unpaired = siblings.read.filter((sibling) => !paired.some((own) => own.sibling === sibling));
  const { matching, conflicts } = await pairWithNamesakes(host, path, unpaired, policy, sink);
  paired.push(...matching);
  const inName = paired.length === 0 ? listInName(fileName) : undefined;
  const maySearchByContent = paired.length === 0 && !inName && !policy.isAutomatic;
  const algorithms = maySearchByContent ? algorithmsForContent(siblings.read) : [];
  if (algorithms.length > 0) {
    sink.onSearchByContent?.();
    const file = await hashWith(host, path, algorithms, sink);
    if (file) paired = pairByContent(siblings.read, file, fileName);
    if (paired.length === 0) notes.push(...notesOnNearMisses(siblings.read, fileName));
  }
  // One reading serves all the checksum files.
  if (paired.length > 1)
    await hashWith(
      host,
      path,
      unique(paired.flatMap(({ entries }) => entries.map(({ algorithm }) => algorithm.id))),
      sink,
    );

  const sources: Checked<Source>[] = siblings.unread.map((notDone) => ({ notDone }));
  for (const sibling of siblings.read) {
    const own = paired.find((each) => each.sibling === sibling);
    const source = own
      ? await sourceFrom(host, path, own, policy, sink)
      : await doubtsOf(sibling, fileName, conflicts.get(sibling));
    if (source) sources.push(source);
  }
  if (inName) {
    const folder = host.disk.path.dirname(path);
    const rows = await compareWithFile(host, path, [...inName.entries], { ...sink, folder, policy });
    sources.push({
      done: {
        ...sourceOf(path, folder, inName, UNSIGNED),
        rows: ResultTable.of(rows),
        counts: countFiles([rows]),
        pairing: 'crcInName',
      },
    });
  }

  // A named signature is the file's own, unless it is named after a checksum file that lists the file.
  const { signatureFile } = policy;
  const isOfList =
    signatureFile !== undefined &&
    paired.some(({ sibling }) => sibling.hasNamedSignature) &&
    !(await namedBy(host.disk, signatureFile, host.disk.path.dirname(path)))(path);
  const request = signatureRequest(host, isOfList ? { ...policy, signatureFile: undefined } : policy, sink);
  const own = await ownSignatureOf(host, path, request, () => signatureOfFile(host, path, request));

  const states = doneOf(sources).flatMap(({ rows, signature }) => [
    ...rows.detailed().flatMap(({ file }) => file?.state ?? []),
    ...(signature.basis ?? []),
  ]);
  const dependencies = unique([...siblings.dependencies, ...states, ...own.dependencies]);
  return { kind: 'file', path, sources, ownSignature: own.signature, notes, dependencies, isOutOfDate: false };
}

/** Tells what kind of check the file would get, by reading only the checksum files beside it. */
export async function lookBeside(
  host: Host,
  path: string,
  policy: Policy,
): Promise<{ isListed: boolean; mayBeListed: boolean }> {
  const fileName = host.disk.path.basename(path);
  const { read, unread } = await siblingsOf(host, path, policy);
  const isListed =
    (await pairByName(read, fileName, policy.requiresSignature)).length > 0 || listInName(fileName) !== undefined;
  return {
    isListed,
    mayBeListed: unread.length > 0 || read.some(({ list }) => list.entries.length + list.problems.length > 0),
  };
}

export async function gatherForSignature(
  host: Host,
  { path, isChecksumFile }: SignatureTarget,
  policy: Policy,
  sink: Sink,
): Promise<FileEvidence> {
  const request = signatureRequest(host, policy, sink);
  const check = isChecksumFile ? signatureOfChecksumFile : signatureOfFile;
  const { signature, dependencies } = await ownSignatureOf(host, path, request, () => check(host, path, request));
  return { kind: 'file', path, sources: [], ownSignature: signature, notes: [], dependencies, isOutOfDate: false };
}

/** A download does not keep its folder, so `dist/app.zip` may be this `app.zip`. Failing to match it is a conflict. */
async function pairWithNamesakes(
  host: Host,
  path: string,
  siblings: readonly SiblingChecksumFile[],
  policy: Policy,
  sink: Sink,
): Promise<{ matching: Paired[]; conflicts: Map<SiblingChecksumFile, Problem> }> {
  const options = { ...sink, folder: host.disk.path.dirname(path), policy };
  const matching: Paired[] = [];
  const conflicts = new Map<SiblingChecksumFile, Problem>();
  for (const sibling of siblings) {
    const namesakes = await absentNamesakes(sibling, host.disk.path.basename(path));
    const first = namesakes[0]?.[0];
    if (!first) continue;
    const rows = await compareWithFile(host, path, namesakes.flat(), { ...options, wantsOnlyVerdict: true });
    const { name } = rows.find(({ status }) => status === 'ok')?.entry ?? {};
    const entries = namesakes.find(([entry]) => entry?.name === name);
    if (name !== undefined && entries)
      matching.push({ sibling, pairing: 'content', entries, notes: [listedAsNote(name)] });
    else conflicts.set(sibling, { line: first.digestSpan.line, message: noMatchNote(sibling, first.name) });
  }
  return { matching, conflicts };
}

async function sourceFrom(
  host: Host,
  path: string,
  paired: Paired,
  policy: Policy,
  sink: Sink,
): Promise<Checked<Source>> {
  const { sibling, pairing, entries } = paired;
  const folder = sibling.finder.base.folder;
  const list = { ...sibling.list, problems: await problemsConcerning(sibling, entries, host.disk.path.basename(path)) };
  const rows = await compareWithFile(host, path, entries, { ...sink, folder, path: sibling.path, policy });
  const notes = [...paired.notes];
  const differing = rows.find(({ status }) => status === 'mismatch');
  if (differing) {
    const actual = differing.file?.size === 0 ? undefined : actualOf(differing);
    const owner = list.entries.find(({ expected, name }) => expected === actual && name !== differing.entry.name);
    if (owner) notes.push(t('The file has the digest that is listed for {0}.', owner.name));
    else if (pairing !== 'name') notes.push(t('If this is no copy of that file, it is simply not listed.'));
  }
  const source = sourceOf(sibling.path, folder, list, await sibling.signature());
  return {
    done: {
      ...source,
      rows: ResultTable.of(rows),
      counts: countFiles([rows]),
      notes: [...notes, ...list.notes],
      pairing,
    },
  };
}

/** A checksum file with no entry for the file still counts if that entry may have been damaged or removed. */
async function doubtsOf(
  sibling: SiblingChecksumFile,
  fileName: string,
  conflict: Problem | undefined,
): Promise<Checked<Source> | undefined> {
  const problems = [...(await problemsConcerning(sibling, [], fileName)), ...(conflict ? [conflict] : [])];
  if (problems.length === 0 && sibling.isForOtherFile) return undefined;
  const signature = await sibling.signature();
  if (problems.length > 0)
    return { done: sourceOf(sibling.path, sibling.finder.base.folder, { ...sibling.list, problems }, signature) };
  if (signature.status !== 'bad' && !signature.hasUnreadFile) return undefined;
  const message = t('It does not list this file, but it may have been changed. {0}.', headlineOfSignature(signature));
  return { notDone: { path: sibling.path, error: { code: 'io', message } } };
}

function sourceOf(path: string, folder: string, list: ChecksumList, signature: Signature): Source {
  return {
    path,
    list,
    signature,
    covers: 'files',
    rows: ResultTable.of([]),
    counts: countFiles([]),
    base: { folder, prefix: '' },
    notes: [],
  };
}

function hashWith({ engine }: Host, path: string, wanted: string[], sink: Sink): Promise<HashedFile | undefined> {
  const onProgress = (_: number, done: number, size: number): void => sink.onProgress?.(done / size);
  return hashWithAvailable(
    engine,
    path,
    wanted.filter((id) => id !== ANY_ETAG.id),
    { signal: sink.signal, onProgress },
  );
}

/** A file that automatic work may not read leaves its signature unchecked. Any other failure to read it is an error. */
async function ownSignatureOf(
  { disk, observe }: Host,
  path: string,
  request: SignatureRequest,
  check: () => Promise<Signature>,
): Promise<{ signature: Checked<Signature>; dependencies: FileState[] }> {
  const isSigned = observe !== undefined && (await candidatesFor(disk, path, request)).length > 0;
  const state = isSigned ? [await observe(path)] : [];
  try {
    const signature = await check();
    return { signature: { done: signature }, dependencies: [...state, ...(signature.basis ?? [])] };
  } catch (error) {
    if (!(error instanceof DiskError) || !isHeldBack(error)) throw error;
    return { signature: { notDone: { path, error } }, dependencies: state };
  }
}

/** An unsigned checksum file is not read. */
async function signatureOfChecksumFile(host: Host, path: string, request: SignatureRequest): Promise<Signature> {
  const { disk } = host;
  if (!(await maySignItself(disk, path)) && (await candidatesFor(disk, path, request)).length === 0)
    return unsigned(request);
  const where = { path, folder: disk.path.dirname(path), signal: request.signal, observe: request.observe };
  const bytes = new SignedBytes(disk, where, request);
  return bytes.signatureOf(host, await loadChecksumBytes(disk, bytes.keep(chunksOfList(disk, path)), where));
}
