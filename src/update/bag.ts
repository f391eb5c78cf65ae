// Updates a BagIt bag in the order in which its files depend on each other.
import { t } from '@vscode/l10n';
import { BAG_FETCH, BAG_INFO, decodeTagFile, isSameOxum, filterManifestNames } from '../checksums/embedded/bag-files';
import { measurePayload, namesToFetch, OXUM, oxumOf, versionOf } from '../checksums/embedded/bag-files';
import { SourceText } from '../checksums/embedded/source';
import { isBagItManifest } from '../checksums/reading/file-name';
import { UsageError } from '../common/errors';
import { nameStyleOf, readAtMost, statIfPresent, type Disk } from '../engine/disk/disk';
import { journalPathOf } from '../resume/journal';
import {
  decideUpdate,
  DEFAULT_POLICY,
  doneOf,
  requireRead,
  verify,
  type Host,
  type Policy,
  type Source,
  type EntryTest,
} from '../verify';
import { updateChecksumFile } from './checksum-file';
import { whyNotEditable } from './edits';
import { planUpdate, type UpdatePlan } from './plan';
import { refuseIfAllMissing } from './presence';
import type { UpdateReport, UpdateRequest } from './request';
import { applyEditsToBytes } from './rewrite';
import { asWritable, applyPlan, toUpdateReport } from './saving';
import { CorruptionGuard } from './corruption-guard';

/** Updates a bag. `declaration` is the path of its `bagit.txt`. */
export async function updateBag(host: Host, declaration: string, given: UpdateRequest): Promise<UpdateReport> {
  const { disk } = host;
  const folder = disk.path.dirname(declaration);
  if (given.base !== undefined && given.base !== folder)
    throw new UsageError(t('You cannot specify a base folder when you update a bag.'));
  if (given.algorithm)
    throw new UsageError(
      t(
        'You cannot choose an algorithm for a BagIt bag. Its checksum files, such as manifest-sha256.txt, already specify theirs.',
      ),
    );
  const names = await disk.list(folder);
  const manifests = filterManifestNames(names);
  if (!manifests.some((name) => name.startsWith('manifest'))) throw new Error(t('The bag has no payload manifest.'));
  const request = { ...given, document: undefined };
  const tagManifests = manifests.filter((name) => name.startsWith('tag') && isBagItManifest(name));
  const updateTags = async (more: UpdateRequest): Promise<UpdateReport[]> => {
    const results: UpdateReport[] = [];
    const policy = { ...policyFor(request, 'update'), base: folder, isLiteral: true };
    for (const name of tagManifests) {
      const own = { ...request, newOnly: false, base: folder, ...more };
      results.push(
        await updateChecksumFile({ ...host, journal: undefined }, disk.path.join(folder, name), own, policy),
      );
    }
    // Drop their problems, because the outcome for the whole bag already has them.
    return results.map((result) => ({ ...result, problems: [] }));
  };

  // Check the tag files first, with a dry run. Once a tag file has been rewritten, nothing shows that it was corrupted.
  const { possibleDecay, needsAccepting, skipped } = mergeResults(await updateTags({ dryRun: true }));
  if (needsAccepting.length > 0) {
    const notes = [t('Nothing was changed, because the rest of the bag depends on those files.')];
    return mergeResults([{ ...mergeResults([]), possibleDecay, needsAccepting, skipped, notes }]);
  }
  const { results, written, problems } = await updatePayload(host, declaration, names, request);
  const ofPayload = mergeResults(results);
  // Keep the old Payload-Oxum if a file is corrupt or missing, because the old value may still be the right one.
  const isWhole = ofPayload.verdict === 'ok' && ofPayload.missing.length === 0 && problems.length === 0;
  const added = request.newOnly ? ofPayload.added : undefined;
  const oxum = isWhole && names.includes(BAG_INFO) ? await updateOxum(disk, folder, request, added) : undefined;
  // Accept the files that were just written. On a volume with coarse timestamps, they may not look newer.
  const ofTags = await updateTags({
    accept: [...(request.accept ?? []), ...written, ...(oxum === undefined ? [] : [BAG_INFO])],
  });

  const notes: string[] = [];
  if ([request.exclude, request.include].some((globs) => globs?.length) || request.honourGitignore)
    notes.push(t('No file was excluded, because a bag must list all of its files.'));
  if (oxum !== undefined) notes.push(t('The new Payload-Oxum is {0}.', oxum));
  return mergeResults([
    ofPayload,
    ...ofTags,
    { ...mergeResults([]), isWritten: oxum !== undefined && !request.dryRun, problems, notes },
  ]);
}

/** Returns the manifest that a bag's journal is named after: the one that already has a journal, or else the first. */
export async function journalOwnerIn(disk: Disk, folder: string): Promise<string> {
  const paths = filterManifestNames(await disk.list(folder)).map((name) => disk.path.join(folder, name));
  for (const path of paths) if (await statIfPresent(disk, journalPathOf(disk.path, path))) return path;
  return paths[0] ?? folder;
}

/** Returns the policy for updating a bag. It has no filter, because a bag must list every file in it. */
function policyFor({ trust }: UpdateRequest, purpose: 'update' | 'addNewFiles'): Policy {
  return { ...DEFAULT_POLICY, trust, audit: { purpose, filter: undefined, honourGitignore: false } };
}

/**
 * Verifies the bag as a check does, reading each file once, and edits every payload manifest based on that one outcome.
 */
async function updatePayload(
  host: Host,
  declaration: string,
  names: readonly string[],
  request: UpdateRequest,
): Promise<{ results: UpdateReport[]; written: string[]; problems: UpdateReport['problems'] }> {
  const { disk } = host;
  const pathOf = (name: string): string => disk.path.join(disk.path.dirname(declaration), name);
  const textOf = async (path: string): Promise<string> =>
    (await decodeTagFile(await readAtMost(disk.read(path), Infinity))).text;
  const toFetch = new Set(names.includes(BAG_FETCH) ? namesToFetch(await textOf(pathOf(BAG_FETCH))) : []);
  const isBeforeVersion1 = (versionOf(await textOf(declaration)) ?? 1) < 1;
  const stamps = new Map<string | undefined, string | undefined>();
  for (const path of filterManifestNames(names).map(pathOf)) stamps.set(path, (await statIfPresent(disk, path))?.stamp);

  const { signal, onProgress, newOnly = false } = request;
  const policy = policyFor(request, newOnly ? 'addNewFiles' : 'update');
  const { evidence } = requireRead(
    await verify(host, { kind: 'checksumFile', path: declaration }, policy, { signal, onProgress }),
  );
  const sources = doneOf(evidence.sources)
    .filter(({ audit, list, path = '' }) => audit && !list.failure && isBagItManifest(disk.path.basename(path)))
    .map((source): Source => ({ ...source, list: asWritable(source.list) }));
  for (const source of sources) {
    const refusal = whyNotEditable(source.list);
    if (refusal !== undefined) throw new Error(`${disk.path.basename(source.path ?? '')}: ${refusal}`);
    if (source.rows.length > 0) refuseIfAllMissing(source);
  }
  const planAll = async (suspected: readonly string[]): Promise<Map<Source, UpdatePlan>> => {
    const plans = new Map<Source, UpdatePlan>();
    for (const source of sources) {
      const suspicion = new CorruptionGuard(disk, source.path ?? '', request, suspected);
      if (source.audit)
        plans.set(
          source,
          await planUpdate(disk, source, source.audit, suspicion, (name) => newOnly || toFetch.has(name)),
        );
    }
    return plans;
  };
  // If one manifest suspects that a file is corrupt, no other manifest may treat that file as edited or new.
  const first = await planAll([]);
  const suspected = [...first.values()].flatMap(({ possibleCorruption, explained }) => [
    ...possibleCorruption,
    ...explained,
  ]);
  if (newOnly) suspected.push(...(await suspectsAmongNew(host, declaration, sources, request)));

  const results: UpdateReport[] = [];
  const written: string[] = [];
  for (const [source, plan] of suspected.length > 0 ? await planAll(suspected) : first) {
    const { path = '', list } = source;
    const pieces = evidence.report.list.embedding?.parts?.find((part) => part.path === path)?.pieces ?? [];
    // Before BagIt 1.0, `%` is not escaped.
    const edits = plan.edits.map((edit) =>
      isBeforeVersion1 ? { ...edit, text: edit.text.replaceAll('%25', '%') } : edit,
    );
    const isWritten = await applyPlan(
      disk,
      { path, stamp: stamps.get(path) ?? '', pieces },
      list,
      { ...plan, edits },
      request,
    );
    if (isWritten) written.push(disk.path.basename(path));
    results.push(await toUpdateReport(disk, source, plan, isWritten));
  }
  const remainingProblems = evidence.report.list.problems.filter(({ isFixedByUpdate }) => !isFixedByUpdate);
  return { results, written, problems: remainingProblems.map(({ message }) => ({ line: 1, message })) };
}

/**
 * Returns the names of seemingly new files that may be corrupt. A file that is missing from one manifest is not new if
 * another manifest lists it, so it is checked against that entry.
 */
async function suspectsAmongNew(
  host: Host,
  declaration: string,
  manifests: readonly Source[],
  request: UpdateRequest,
): Promise<string[]> {
  const unlisted = new Set(manifests.flatMap(({ audit }) => audit?.unlisted.map(({ name }) => name) ?? []));
  const select = (): EntryTest => (entry) => unlisted.has(entry.name);
  const { evidence } = await verify(host, { kind: 'checksumFile', path: declaration, select }, DEFAULT_POLICY, {
    signal: request.signal,
  });
  const names: string[] = [];
  for (const { path = '', rows } of doneOf(evidence.sources)) {
    const differing = rows.filter(({ status }) => status === 'mismatch');
    for (const { name } of await new CorruptionGuard(host.disk, path, request).findSuspects(differing))
      names.push(name);
  }
  return names;
}

function mergeResults(results: readonly UpdateReport[]): UpdateReport {
  const all = <T>(part: (result: UpdateReport) => readonly T[]): T[] => [
    ...new Map(results.flatMap(part).map((item) => [JSON.stringify(item), item])).values(),
  ];
  const possibleDecay = all(({ possibleDecay }) => possibleDecay);
  const skipped = all(({ skipped }) => skipped);
  const problems = all(({ problems }) => problems);
  return {
    verdict: decideUpdate({ corrupt: possibleDecay.length, leftOver: skipped.length + problems.length }),
    isWritten: results.some(({ isWritten }) => isWritten),
    added: all(({ added }) => added),
    moved: all(({ moved }) => moved),
    removed: all(({ removed }) => removed),
    updated: all(({ updated }) => updated),
    restored: [],
    possibleDecay,
    needsAccepting: all(({ needsAccepting }) => needsAccepting),
    missing: all(({ missing }) => missing),
    skipped,
    problems,
    leftOut: [],
    notes: all(({ notes }) => notes),
    resumed: 0,
  };
}

/**
 * Updates the Payload-Oxum, and returns the new value if it changed. If only the `added` files were read, it changes
 * only if they account for the difference.
 */
async function updateOxum(
  disk: Disk,
  folder: string,
  { dryRun, signal }: UpdateRequest,
  added: readonly string[] | undefined,
): Promise<string | undefined> {
  const path = disk.path.join(folder, BAG_INFO);
  const { oxum, payload } = await measurePayload(disk, folder, signal);
  const isNew = new Set(added);
  const before = added && oxumOf([...payload].flatMap(([name, size]) => (isNew.has(name) ? [] : size)));
  const { stamp } = await disk.stat(path);
  const bytes = await readAtMost(disk.read(path), Infinity);
  const { text, encoding } = await decodeTagFile(bytes);
  const source = new SourceText(text);
  const stale = [...text.matchAll(OXUM)].filter(
    ([stated]) => !isSameOxum(stated, oxum) && (before === undefined || isSameOxum(stated, before)),
  );
  const edits = stale.map(({ 0: stated, index }) => ({ span: source.span(index, index + stated.length), text: oxum }));
  if (edits.length === 0) return undefined;
  if (!dryRun)
    await disk.replace(
      path,
      [await applyEditsToBytes(bytes, { encoding, lines: source.lines() }, edits, nameStyleOf(disk.path))],
      { stamp },
    );
  return oxum;
}
