// Detects the moves that an audit misses.
import { nameUnder } from '../checksums/finding/base';
import { literalPath } from '../checksums/finding/folders';
import { isSurelyRenamed, namesBeforeRenaming } from '../checksums/finding/renaming';
import { lastPart } from '../checksums/reading/heuristics';
import { groupBy } from '../common/collections';
import { relativeName, type PathRules } from '../engine/disk/disk';
import { foldedPathKey } from '../engine/disk/same-file';
import type { Audit, Move, Row, Source, UnlistedFile } from '../verify';

export interface SameNameGroup {
  /** The rows of the missing files that have the same file name. */
  readonly rows: readonly Row[];
  /** The old, unlisted files that have that name, or a name that a browser would change it to. */
  readonly files: readonly UnlistedFile[];
}

/**
 * Pairs missing files with old, unlisted files of the same name. A file that was both moved and corrupted looks like
 * one deleted file and one new file, so only its name reveals it.
 */
export async function findSameNameGroups(
  suspects: (files: readonly UnlistedFile[]) => Promise<UnlistedFile[]>,
  unlisted: Audit['unlisted'],
  missing: readonly Row[],
): Promise<SameNameGroup[]> {
  const rowsByName = groupBy(missing, ({ name }) => lastPart(name));
  const listedNameOf = ({ name }: UnlistedFile): string | undefined => {
    const own = lastPart(name);
    return [own, ...(isSurelyRenamed(own) ? namesBeforeRenaming(own) : [])].find((other) => rowsByName.has(other));
  };
  const withListedName = unlisted.filter((file) => !file.result?.error && listedNameOf(file) !== undefined);
  return Array.from(
    groupBy(await suspects(withListedName), (file) => listedNameOf(file) ?? ''),
    ([name, files]) => ({ rows: rowsByName.get(name) ?? [], files }),
  );
}

/** Returns the move, or an empty array if it is not clear which file is which. */
export function asMove({ rows, files: [to, ...others] }: SameNameGroup): Move[] {
  return to && others.length === 0 && rows.every(({ name }) => name === rows[0]?.name) ? [{ rows, to }] : [];
}

/**
 * Returns a move for each file that was found in another letter case or Unicode form, where other tools would not find
 * it.
 */
export function spellingChanges(rules: PathRules, { rows: all, base }: Source): Move[] {
  const nameOf = (path: string): string => relativeName(rules, base.folder, path);
  const pathOf = (name: string): string => literalPath(rules, base.folder, nameUnder(base, name));
  const found = all.filter(({ note, entry, path }) => note !== undefined && path !== pathOf(entry.name));
  return [...groupBy(found, ({ entry }) => entry.name)].flatMap(([name, rows]) => {
    const path = rows[0]?.path ?? '';
    const isRespelt =
      rows.every(({ status }) => status === 'ok') && foldedPathKey(path) === foldedPathKey(pathOf(name));
    return isRespelt ? { rows, to: { name: nameOf(path), path } } : [];
  });
}
