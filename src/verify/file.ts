// Gathers evidence about one file: the result from each checksum file that is found for it, and the file's own
// signature.
import { t } from '@vscode/l10n';
import type { Entry } from '../checksums/reading/entry';
import type { ChecksumList } from '../checksums/reading/list';
import { lastPart } from '../checksums/reading/heuristics';
import { memoized, unique } from '../common/collections';
import { ANY_ETAG } from '../digests/etag';
import { hashWithAvailable } from '../engine/available';
import { readingOnce } from '../engine/read-once';
import { type HashedFile } from '../engine/results';
import { scanFolder } from '../signatures/attestations';
import { namedBy } from '../signatures/beside';
import { signatureOfFile } from '../signatures/of-file';
import { isBadOrRevoked, UNSIGNED, type SignatureResult } from '../signatures/signature';
import { headlineOfSignature } from '../signatures/describe';
import { listInName } from './crc-in-name';
import { doneOf, type Checked, type FileEvidence, type Source } from './evidence';
import {
  algorithmsForContent,
  findSameNameEntries,
  notesOnNearMisses,
  pairAsOnlyFile,
  pairByContent,
  pairByName,
} from './pairing';
import { listedAsNote, noMatchNote, type PairedEntries } from './pairing';
import { signatureRequest, type FileTarget, type Host, type Policy, type Sink } from './request';
import { compareWithFile } from './rows/comparer';
import { ResultTable } from './rows/result-table';
import { actualDigestOf, countFiles, worstOf } from './rows/row';
import { checksumFilesFor, isExpectedToList, type FoundChecksumFile } from './discovery';
import { ownSignatureOf } from './own-signature';
import { problemsAffectingFile } from './damaged-lines';

export async function gatherForFile(
  given: Host,
  target: FileTarget,
  policy: Policy,
  sink: Sink,
): Promise<FileEvidence> {
  const { path } = target;
  // The searches for checksum files and for signatures share one listing of each folder.
  const disk = { ...given.disk, list: memoized((folder: string) => given.disk.list(folder)) };
  const scan = memoized((folder: string) => scanFolder(disk, folder));
  const host = { ...given, disk, engine: readingOnce(given.engine, path), scanFolder: scan };
  const fileName = host.disk.path.basename(path);
  await host.disk.stat(path);
  const siblings = await checksumFilesFor(host, target, policy, sink);
  const notes = [...siblings.notes];

  let paired = await pairByName(siblings.read, fileName, policy.requiresSignature);
  const unpaired = siblings.read.filter((sibling) => !paired.some((own) => own.sibling === sibling));
  const { matching, differing } = await pairWithSameNameEntries(host, path, unpaired, policy, sink);
  paired.push(...matching);
  // An entry with the same name in another folder did not match. If nothing else lists the file, that counts as a
  // mismatch, because an intact file would have passed by that entry.
  const conflicts = paired.length > 0 ? differing.filter(({ sibling }) => !sibling.isFoundByContent) : [];
  if (paired.length === 0) paired = differing;
  if (paired.length === 0)
    for (const sibling of siblings.read) paired.push(...(await pairAsOnlyFile(sibling, fileName)));
  const inName = paired.length === 0 && target.against === undefined ? listInName(fileName) : undefined;
  const maySearchByContent = paired.length === 0 && !inName && !policy.isAutomatic;
  const algorithms = maySearchByContent ? algorithmsForContent(siblings.read) : [];
  if (algorithms.length > 0) {
    sink.onSearchByContent?.();
    const file = await hashWith(host, path, algorithms, sink);
    if (file) paired = pairByContent(siblings.read, file, fileName);
    if (paired.length === 0) notes.push(...notesOnNearMisses(siblings.read, fileName));
  }
  // Read the file once, with the algorithms of all the checksum files.
  const ofOwnBytes = paired.filter(({ isUnpacked }) => !isUnpacked);
  if (ofOwnBytes.length > 1)
    await hashWith(
      host,
      path,
      unique(ofOwnBytes.flatMap(({ entries }) => entries.map(({ algorithm }) => algorithm.id))),
      sink,
    );

  const found: Checked<Source>[] = siblings.unread.map((notDone) => ({ notDone }));
  for (const sibling of siblings.read) {
    const own = paired.find((each) => each.sibling === sibling);
    const source = own
      ? await sourceFrom(host, path, own, policy, sink)
      : await evidenceWithoutEntry(sibling, fileName, conflicts.find((each) => each.sibling === sibling)?.entries[0]);
    if (source) found.push(source);
  }
  const sources = downgradeMentions(found, notes);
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

  // A signature that the user gave belongs to the file itself, unless it is named after a checksum file that lists the
  // file.
  const { signatureFile } = policy;
  const isOfList =
    signatureFile !== undefined &&
    paired.some(({ sibling }) => sibling.hasNamedSignature) &&
    !(await namedBy(host.disk, signatureFile, host.disk.path.dirname(path)))(path);
  const request = signatureRequest(host, isOfList ? { ...policy, signatureFile: undefined } : policy, sink);
  if (target.against !== undefined && sources.length === 0) {
    const error = { code: 'io', message: t('Your file is not listed in it.') } as const;
    sources.push({ notDone: { path: target.against, error } });
  }
  const own = await ownSignatureOf(host, path, request, () => signatureOfFile(host, path, request));

  const states = doneOf(sources).flatMap(({ rows, signature }) => [
    ...rows.storedRows().flatMap(({ file }) => file?.state ?? []),
    ...(signature.dependencies ?? []),
  ]);
  const dependencies = unique([...siblings.dependencies, ...states, ...own.dependencies]);
  return { kind: 'file', path, sources, ownSignature: own.signature, notes, dependencies, isOutOfDate: false };
}

/** Finds out whether the file is listed, or may be listed, in a checksum file. Only checksum files are read. */
export async function findListingStatus(
  host: Host,
  path: string,
  policy: Policy,
): Promise<{ isListed: boolean; isListedBeside: boolean; mayBeListed: boolean }> {
  const fileName = host.disk.path.basename(path);
  const { read, unread } = await checksumFilesFor(host, { path }, policy);
  const paired = await pairByName(read, fileName, policy.requiresSignature);
  const hasCrc = listInName(fileName) !== undefined;
  const nearby = read.filter(({ location }) => location === 'beside');
  const mayList = ({ list, isFoundByContent }: FoundChecksumFile): boolean =>
    !isFoundByContent && list.entries.length + list.problems.length > 0;
  return {
    isListed: hasCrc || paired.length > 0,
    isListedBeside: hasCrc || paired.some(({ sibling }) => sibling.location === 'beside' && !sibling.isFoundByContent),
    mayBeListed: unread.length > 0 || nearby.some(mayList) || algorithmsForContent(nearby).length > 0,
  };
}

/**
 * Pairs the file with entries that have its name in another folder. A download does not keep its folder, so the entry
 * for `dist/app.zip` may be for this `app.zip`.
 */
async function pairWithSameNameEntries(
  host: Host,
  path: string,
  siblings: readonly FoundChecksumFile[],
  policy: Policy,
  sink: Sink,
): Promise<{ matching: PairedEntries[]; differing: PairedEntries[] }> {
  const options = { ...sink, folder: host.disk.path.dirname(path), policy, wantsOnlyVerdict: true };
  const matching: PairedEntries[] = [];
  const differing: PairedEntries[] = [];
  for (const sibling of siblings) {
    const sameNameEntries = await findSameNameEntries(sibling, path);
    const [first] = sameNameEntries;
    if (!first?.[0]) continue;
    const rows = await compareWithFile(host, path, sameNameEntries.flat(), options);
    const { name = first[0].name } = rows.find(({ status }) => status === 'ok')?.entry ?? {};
    const entries = sameNameEntries.find(([entry]) => entry?.name === name) ?? first;
    const isOwnName = sibling.location === 'chosen' && name === host.disk.path.basename(path);
    if (rows.some(({ status }) => status === 'ok') || isOwnName) {
      const pairing = isOwnName ? 'name' : 'content';
      matching.push({ sibling, pairing, entries, notes: isOwnName ? [] : [listedAsNote(name)] });
    } else differing.push({ sibling, pairing: 'similarName', entries, notes: [noMatchNote(sibling, name)] });
  }
  return { matching, differing };
}

/**
 * Gives less weight to hashes in free-form text if the file matches a real checksum file, because release notes may be
 * about another version. A text with a different hash then makes the result incomplete, not failed. A text that proves
 * nothing either way only adds to `notes`.
 */
function downgradeMentions(sources: readonly Checked<Source>[], notes: string[]): Checked<Source>[] {
  const isProven = doneOf(sources).some(({ pairing, counts }) => pairing !== 'mention' && counts.ok > 0);
  return sources.flatMap((source): Checked<Source>[] => {
    if (!isProven || !('done' in source) || source.done.pairing !== 'mention') return [source];
    const { path = '', counts, rows, signature } = source.done;
    if (counts.ok > 0 || isBadOrRevoked(signature)) return [source];
    if (counts.mismatch > 0) {
      const message = t('It has a different hash for this file name, possibly for another version.');
      return [{ notDone: { path, error: { code: 'io', message } } }];
    }
    notes.push(t('Ignored {0}: {1}', lastPart(path), worstOf([...rows])?.note ?? ''));
    return [];
  });
}

async function sourceFrom(
  host: Host,
  path: string,
  paired: PairedEntries,
  policy: Policy,
  sink: Sink,
): Promise<Checked<Source>> {
  const { sibling, pairing, entries, isUnpacked } = paired;
  const folder = sibling.finder.base.folder;
  const list = {
    ...sibling.list,
    problems: await problemsAffectingFile(sibling, entries, host.disk.path.basename(path)),
  };
  const rows = await compareWithFile(host, path, entries, {
    ...sink,
    folder,
    path: sibling.path,
    isDocument: list.isDocument,
    isUnpacked,
    policy,
  });
  const notes = [...paired.notes];
  const differing = rows.find(({ status }) => status === 'mismatch');
  if (differing) {
    const actual = differing.file?.size === 0 ? undefined : actualDigestOf(differing);
    const owner = list.entries.find(({ expected, name }) => expected === actual && name !== differing.entry.name);
    if (owner)
      notes.push(t('This file has the content that is listed for {0}, so it may have the wrong name.', owner.name));
    else if (pairing !== 'name' && pairing !== 'mention' && sibling.location !== 'chosen')
      notes.push(
        t('The listed file only has a similar name to yours. Make sure that this checksum file is for your download.'),
      );
  }
  const source = sourceOf(sibling.path, folder, list, await sibling.signature());
  return {
    done: {
      ...source,
      rows: ResultTable.of(rows),
      counts: countFiles([rows]),
      notes: [...notes, ...(list.embedding && !list.embedding.isStore ? [] : list.notes)],
      pairing,
    },
  };
}

/**
 * Returns evidence from a checksum file that has no entry for the file, if that entry may have been damaged or removed.
 * Otherwise returns `undefined`.
 */
async function evidenceWithoutEntry(
  sibling: FoundChecksumFile,
  fileName: string,
  conflict: Entry | undefined,
): Promise<Checked<Source> | undefined> {
  const problems = await problemsAffectingFile(sibling, [], fileName);
  if (conflict) problems.push({ line: conflict.digestSpan.line, message: noMatchNote(sibling, conflict.name) });
  if (problems.length === 0 && !isExpectedToList(sibling)) return undefined;
  const signature = await sibling.signature();
  if (problems.length > 0)
    return { done: sourceOf(sibling.path, sibling.finder.base.folder, { ...sibling.list, problems }, signature) };
  if (signature.status !== 'bad' && !signature.hasUnreadFile) return undefined;
  const {
    failure,
    problems: [reason],
  } = sibling.list;
  const message =
    failure === 'compressed' && reason
      ? reason.message
      : t(
          'Your file is not listed in it. The checksum file may have been altered, so download it again. {0}.',
          headlineOfSignature(signature),
        );
  return { notDone: { path: sibling.path, error: { code: 'io', message } } };
}

function sourceOf(path: string, folder: string, list: ChecksumList, signature: SignatureResult): Source {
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
