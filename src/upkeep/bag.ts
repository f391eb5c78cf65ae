// Updates a BagIt bag in the order in which its files depend on each other.
import { t } from '@vscode/l10n';
import { BAG_INFO, manifestsAmong, measurePayload, OXUM } from '../checksums/embedded/bag-files';
import { unique } from '../common/collections';
import { readAtMost, type Disk } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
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
  const { dryRun, newOnly, acceptOlder, signal, onProgress } = request;
  const own = { dryRun, newOnly, acceptOlder, signal, onProgress, base: folder, isLiteral: true, isUnfiltered: true };
  const results: Updated[] = [];
  const update = async (prefix: string, rewritten: readonly string[] = []): Promise<void> => {
    for (const name of manifests.filter((name) => name.startsWith(prefix))) {
      const result = await updateList(disk.path.join(folder, name), {
        ...own,
        rewritten,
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
  const rewritten = manifests.filter((_, index) => results[index]?.isWritten);
  // A file that has decayed or is gone may be what the old Oxum still tells of.
  const isWhole = results.every(({ verdict, missing }) => verdict === 'ok' && missing.length === 0);
  const oxum = isWhole && names.includes(BAG_INFO) ? await updateOxum(disk, folder, request) : undefined;
  await update('tagmanifest', oxum === undefined ? rewritten : [...rewritten, BAG_INFO]);

  const all = <T>(part: (result: Updated) => readonly T[]): T[] => [
    ...new Map(results.flatMap(part).map((item) => [JSON.stringify(item), item])).values(),
  ];
  return {
    verdict: (['failed', 'incomplete'] as const).find((bad) => results.some(({ verdict }) => verdict === bad)) ?? 'ok',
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

/** Returns the new value, if it is another. The file is edited as bytes, so that its encoding does not matter. */
async function updateOxum(disk: Disk, folder: string, { dryRun, signal }: UpdateRequest): Promise<string | undefined> {
  const path = disk.path.join(folder, BAG_INFO);
  const { oxum } = await measurePayload(disk, folder, signal);
  const bytes = await readAtMost(disk.read(path), Infinity);
  const old = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  const text = old.replace(OXUM, oxum);
  if (text === old) return undefined;
  if (!dryRun) await disk.replace(path, [Uint8Array.from(text, (byte) => byte.charCodeAt(0))]);
  return oxum;
}
