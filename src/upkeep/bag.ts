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
  versionOf,
} from '../checksums/embedded/bag-files';
import { Source } from '../checksums/embedded/source';
import { worstVerdict } from '../checksums/verifying/report';
import { unique } from '../common/collections';
import { nameStyleOf, readAtMost, type Disk } from '../engine/disk/disk';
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
  const own = { dryRun, newOnly, acceptOlder, signal, onProgress, base: folder, isLiteral: true, isUnfiltered: true };
  const textOf = async (name: string): Promise<string> =>
    names.includes(name)
      ? (await decodeTagFile(await readAtMost(disk.read(disk.path.join(folder, name)), Infinity))).text
      : '';
  const kept = new Set(namesToFetch(await textOf(BAG_FETCH)));
  // Before version 1.0, `%` stands for itself.
  const respell =
    (versionOf(await textOf(BAG_DECLARATION)) ?? 1) < 1 ? (text: string) => text.replaceAll('%25', '%') : undefined;
  const results: Updated[] = [];
  const update = async (prefix: string, written: readonly string[] = []): Promise<void> => {
    for (const name of manifests.filter((name) => name.startsWith(prefix))) {
      const result = await updateList(disk.path.join(folder, name), {
        ...own,
        // What this very update has written cannot have decayed.
        accept: [...accept, ...written],
        kept,
        respell,
        newOnly: newOnly && prefix === 'manifest',
      });
      const problems = result.problems.map(({ line, message }) => ({
        line: 1,
        message: `${name}:${line}: ${message}`,
      }));
      results.push({ ...result, problems });
    }
  };
  await update('manifest');
  const written = manifests.filter((_, index) => results[index]?.isWritten);
  // A file that has decayed or is gone may be what the old Oxum still tells of.
  const isWhole = results.every(({ verdict, missing }) => verdict === 'ok' && missing.length === 0);
  const oxum = isWhole && names.includes(BAG_INFO) ? await updateOxum(disk, folder, request) : undefined;
  await update('tagmanifest', oxum === undefined ? written : [...written, BAG_INFO]);

  const all = <T>(part: (result: Updated) => readonly T[]): T[] => [
    ...new Map(results.flatMap(part).map((item) => [JSON.stringify(item), item])).values(),
  ];
  return {
    verdict: worstVerdict(results.map(({ verdict }) => verdict)),
    isWritten: results.some(({ isWritten }) => isWritten) || (oxum !== undefined && !dryRun),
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
    notes: unique([
      ...all(({ notes }) => notes),
      ...(oxum === undefined ? [] : [t('The new Payload-Oxum is {0}.', oxum)]),
    ]),
    resumed: results.reduce((sum, { resumed }) => sum + resumed, 0),
  };
}

/** Returns the new value, if it is another. */
async function updateOxum(disk: Disk, folder: string, { dryRun, signal }: UpdateRequest): Promise<string | undefined> {
  const path = disk.path.join(folder, BAG_INFO);
  const { oxum } = await measurePayload(disk, folder, signal);
  const bytes = await readAtMost(disk.read(path), Infinity);
  const { text, encoding } = await decodeTagFile(bytes);
  const source = new Source(text);
  const stale = [...text.matchAll(OXUM)].filter(([stated]) => stated !== oxum);
  const edits = stale.map(({ 0: stated, index }) => ({ span: source.span(index, index + stated.length), text: oxum }));
  if (edits.length === 0) return undefined;
  if (!dryRun)
    await disk.replace(path, [
      await rewritten(bytes, { encoding, lines: source.lines() }, edits, nameStyleOf(disk.path)),
    ]);
  return oxum;
}
