// Resolves entries to files, and creates the initial row for each entry.
import type { Finder } from '../../checksums/finding/finder';
import { isOfLocalFile } from '../../checksums/embedded/presence';
import type { Entry } from '../../checksums/reading/entry';
import type { Row } from './row';

export type EntryLocator = Pick<Finder, 'base' | 'pathOf' | 'hasNameCollision' | 'find' | 'mayRefuse' | 'refusalOf'>;

/** Returns a locator that resolves every name to the file at `path`. */
export function fixedLocator(folder: string, path: string): EntryLocator {
  return withoutSearch({
    base: { folder, prefix: '' },
    pathOf: () => path,
    mayRefuse: () => false,
    refusalOf: () => Promise.resolve(undefined),
  });
}

/**
 * Returns a locator for rows that have their final paths. It enforces the same bounds, but searches for no other file.
 */
export function withoutSearch(locator: Omit<EntryLocator, 'hasNameCollision' | 'find'>): EntryLocator {
  return {
    base: locator.base,
    pathOf: (name) => locator.pathOf(name),
    hasNameCollision: () => false,
    find: () => Promise.resolve({ kind: 'doubtful' }),
    mayRefuse: (names) => locator.mayRefuse(names),
    refusalOf: (path) => locator.refusalOf(path),
  };
}

export function rowFor(locator: EntryLocator, entry: Entry): Row {
  const { name, algorithm, expected } = entry;
  const path = isOfLocalFile(entry) ? locator.pathOf(name) : locator.base.folder;
  return { entry, name, path, status: 'held', algorithm, expected, file: undefined, note: entry.extras?.note };
}
