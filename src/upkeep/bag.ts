// Updates a BagIt bag in the order in which its files depend on each other.
import { t } from '@vscode/l10n';
import {
  BAG_DECLARATION,
  BAG_FETCH,
  BAG_INFO,
  decodeTagFile,
  manifestsAmong,
  measurePayload,
  namesToFetch,
  OXUM,
  oxumOf,
  versionOf,
} from '../checksums/embedded/bag-files';
import { Source } from '../checksums/embedded/source';
import { worstVerdict } from '../checksums/verifying/report';
import { nameStyleOf, readAtMost, type Disk } from '../engine/disk/disk';
import { modifiedAt } from '../engine/disk/stamp';
import type { Backend } from '../engine/engine';
import { rewritten } from './rewrite';
import type { Updated, UpdateRequest } from './update-types';

type UpdateList = (path: string, request: UpdateRequest) => Promise<Updated>;

export async function updateBag(
  { disk }: Backend,
  folder: string,
  request: UpdateRequest,
  updateList: UpdateList,
): Promise<Updated> {
  const names = await disk.list(folder);
  const manifests = manifestsAmong(names);
  if (!manifests.some((name) => name.startsWith('manifest'))) throw new Error(t('The bag has no payload manifest.'));
  // A bag lists all that it holds, so nothing may be left out, and its names lead nowhere else.
  const { dryRun, newOnly, acceptOlder, accept = [], signal, onProgress } = request;
  const own = { dryRun, acceptOlder, accept, signal, onProgress, base: folder, isLiteral: true, isUnfiltered: true };
  const textOf = async (name: string): Promise<string> =>
    names.includes(name)
      ? (await decodeTagFile(await readAtMost(disk.read(disk.path.join(folder, name)), Infinity))).text
      : '';
  const kept = new Set(namesToFetch(await textOf(BAG_FETCH)));
  // Before version 1.0, `%` stands for itself.
  const respell =
    (versionOf(await textOf(BAG_DECLARATION)) ?? 1) < 1 ? (text: string) => text.replaceAll('%25', '%') : undefined;
  const update = async (prefix: string, more: UpdateRequest): Promise<Map<string, Updated>> => {
    const [results, decayed] = [new Map<string, Updated>(), new Set(more.decayed)];
    for (const name of await newestFirst(
      disk,
      folder,
      manifests.filter((name) => name.startsWith(prefix)),
    )) {
      const result = await updateList(disk.path.join(folder, name), { ...own, kept, respell, ...more, decayed });
      for (const suspect of result.possibleDecay) decayed.add(suspect);
      const problems = result.problems.map(({ line, message }) => ({
        line: 1,
        message: `${name}:${line}: ${message}`,
      }));
      results.set(name, { ...result, problems });
    }
    return results;
  };

  // Once a tag file has been rewritten, nothing tells that it had decayed.
  const tags = merged([...(await update('tagmanifest', { dryRun: true })).values()]);
  if (tags.possibleDecay.length > 0) {
    const notes = [t('Nothing was changed, since the rest of the bag rests on those files.')];
    return { ...merged([]), verdict: 'failed', possibleDecay: tags.possibleDecay, notes };
  }
  // A file that one manifest lacks is not new if another can tell that it has decayed.
  const texts = await Promise.all(manifests.filter((name) => name.startsWith('manifest')).map(textOf));
  const trial = listAlike(texts) ? [] : (await update('manifest', { dryRun: true })).values();
  const ofPayload = await update('manifest', { newOnly, decayed: new Set(merged([...trial]).possibleDecay) });
  // A file that has decayed or is gone may be what the old Oxum still tells of.
  const isWhole = [...ofPayload.values()].every(({ verdict, missing }) => verdict === 'ok' && missing.length === 0);
  const added = newOnly ? merged([...ofPayload.values()]).added : undefined;
  const oxum = isWhole && names.includes(BAG_INFO) ? await updateOxum(disk, folder, request, added) : undefined;
  const written = [...ofPayload].flatMap(([name, { isWritten }]) => (isWritten ? name : []));
  // On a volume with coarse times, what has just been written may not look newer.
  const ofTags = await update('tagmanifest', {
    accept: [...accept, ...written, ...(oxum === undefined ? [] : [BAG_INFO])],
  });

  const result = merged([...ofPayload.values(), ...ofTags.values()]);
  const isFiltered = [request.exclude, request.include].some((globs) => globs?.length) || request.honourGitignore;
  return {
    ...result,
    isWritten: result.isWritten || (oxum !== undefined && !dryRun),
    notes: [
      ...result.notes,
      ...(isFiltered ? [t('A bag lists all that it holds, so nothing was left out.')] : []),
      ...(oxum === undefined ? [] : [t('The new Payload-Oxum is {0}.', oxum)]),
    ],
  };
}

/** A wrong "no" costs only another reading of the payload. */
function listAlike(manifests: readonly string[]): boolean {
  const namesIn = (text: string): string =>
    text
      .replace(/^\S+[ \t]+/gm, '')
      .split(/[\r\n]+/)
      .filter(Boolean)
      .sort()
      .join('\n');
  return manifests.length === 1 || new Set(manifests.map(namesIn)).size === 1;
}

/** The newest is the best witness of decay. */
async function newestFirst(disk: Disk, folder: string, names: readonly string[]): Promise<string[]> {
  const times = new Map<string, number>();
  for (const name of names) times.set(name, modifiedAt((await disk.stat(disk.path.join(folder, name))).stamp));
  return names.toSorted((a, b) => (times.get(b) ?? 0) - (times.get(a) ?? 0));
}

function merged(results: readonly Updated[]): Updated {
  const all = <T>(part: (result: Updated) => readonly T[]): T[] => [
    ...new Map(results.flatMap(part).map((item) => [JSON.stringify(item), item])).values(),
  ];
  return {
    verdict: worstVerdict(results.map(({ verdict }) => verdict)),
    isWritten: results.some(({ isWritten }) => isWritten),
    added: all(({ added }) => added),
    moved: all(({ moved }) => moved),
    removed: all(({ removed }) => removed),
    updated: all(({ updated }) => updated),
    restored: [],
    possibleDecay: all(({ possibleDecay }) => possibleDecay),
    missing: all(({ missing }) => missing),
    skipped: all(({ skipped }) => skipped),
    problems: all(({ problems }) => problems),
    leftOut: [],
    notes: all(({ notes }) => notes),
    resumed: results.reduce((sum, { resumed }) => sum + resumed, 0),
  };
}

/** Returns the new value, if it is another. Where only the `added` files were read, they must account for the difference. */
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
  const bytes = await readAtMost(disk.read(path), Infinity);
  const { text, encoding } = await decodeTagFile(bytes);
  const source = new Source(text);
  const stale = [...text.matchAll(OXUM)].filter(([stated]) => stated !== oxum && stated === (before ?? stated));
  const edits = stale.map(({ 0: stated, index }) => ({ span: source.span(index, index + stated.length), text: oxum }));
  if (edits.length === 0) return undefined;
  if (!dryRun)
    await disk.replace(path, [
      await rewritten(bytes, { encoding, lines: source.lines() }, edits, nameStyleOf(disk.path)),
    ]);
  return oxum;
}
