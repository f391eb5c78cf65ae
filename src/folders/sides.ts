// Lists one side of a comparison: a file, a folder, or the members of an archive.
import type { Archive } from '../archives';
import { eachLimited, Pacer } from '../common/pace';
import { relativeName } from '../engine/disk/disk';
import { globTest } from '../engine/disk/globs';
import type { Backend } from '../engine/engine';
import { namesLeftOut, type Filter } from '../engine/filter';
import type { FailedFile } from '../engine/results';
import type { ComparedItem } from './comparison';
import type { FolderWorkOptions } from './content';

const FOLDERS_AT_ONCE = 16;

export interface SideListing {
  readonly backend: Backend;
  /**
   * The path that the names are relative to. It is `undefined` for a single file, whose key in `entries` is then empty.
   */
  readonly root: string | undefined;
  readonly entries: ReadonlyMap<string, ComparedItem>;
  readonly skipped: readonly FailedFile[];
  readonly leftOut: readonly string[];
}

export interface SideOptions extends FolderWorkOptions {
  /** If true, modes and empty folders are compared too. */
  readonly metadata?: boolean | undefined;
}

export async function listFile(backend: Backend, path: string): Promise<SideListing> {
  const { size } = await backend.disk.stat(path);
  const entries = new Map([['', { path, size, name: backend.disk.path.basename(path) }]]);
  return { backend, root: undefined, entries, skipped: [], leftOut: [] };
}

export async function listFolder(
  backend: Backend,
  root: string,
  { signal, filter, metadata }: SideOptions,
): Promise<SideListing> {
  const { engine, disk } = backend;
  const listing = await engine.listFiles(root, { signal, filter, isExact: true });
  const nameOf = (path: string): string => relativeName(disk.path, root, path);
  const entries = new Map<string, ComparedItem>();
  const add = (side: ComparedItem): void => void entries.set(side.name, side);
  await new Pacer(signal).each(listing.files, (file) => add({ ...file, name: nameOf(file.path) }));
  const skipped: FailedFile[] = [];
  for (const failure of listing.skipped) {
    const { path, error } = failure;
    const isLink =
      ['folderLink', 'notFound'].includes(error.code) && (await disk.readLink(path).then(Boolean, () => false));
    if (isLink) add({ path, size: 0, name: nameOf(path), kind: 'link', isLink });
    else skipped.push(failure);
  }
  if (metadata) {
    const others = new Set([...listing.files, ...listing.skipped].map(({ path }) => path).concat(listing.leftOut));
    const folders = await foldersUnder(backend, root, others, signal);
    for (const path of folders) add({ path, size: 0, name: `${nameOf(path)}/`, kind: 'folder' });
  }
  return { backend, root, entries, skipped, leftOut: namesLeftOut(disk.path, root, listing.leftOut) };
}

/** Lists an archive's members. It applies no filter, because the top folder may still be removed from the names. */
export async function listArchive(archive: Archive, options: SideOptions): Promise<SideListing> {
  const listed = await listFolder(archive, archive.path, { ...options, filter: undefined });
  if (archive.format === 'single')
    return { ...listed, root: undefined, entries: new Map(Array.from(listed.entries.values(), (side) => ['', side])) };
  return { ...listed, skipped: [...listed.skipped, ...archive.faults] };
}

/**
 * Returns the folder that contains everything, with a trailing slash, or `undefined` if there is none. The `__MACOSX`
 * folder that macOS adds beside it is ignored.
 */
export function topFolderOf({ entries }: SideListing): string | undefined {
  const names = [...entries.keys()].filter((name) => !isMacMetadata(name));
  const top = /^(?!\.\.\/)[^/]+\//.exec(names[0] ?? '')?.[0];
  if (top === undefined || !names.every((name) => name.startsWith(top))) return undefined;
  // The top folder stays if removing it would give a member the same name as one in `__MACOSX`.
  return names.some((name) => entries.has(name.slice(top.length)) && isMacMetadata(name.slice(top.length)))
    ? undefined
    : top;
}

export function withoutTopFolder(listed: SideListing, top: string): SideListing {
  const { backend, root = '' } = listed;
  const sides = [...listed.entries.values()].filter(({ name }) => name !== top);
  const renamed = sides.map((side) =>
    side.name.startsWith(top) ? { ...side, name: side.name.slice(top.length) } : side,
  );
  return {
    ...listed,
    root: backend.disk.path.join(root, top.slice(0, -1)),
    entries: new Map(renamed.map((side) => [side.name, side])),
  };
}

/** Applies the filter's own globs, and also excludes the entries for which `isOther` is true. */
export function applyFilter(
  listed: SideListing,
  filter: Filter | undefined,
  isOther: (side: ComparedItem) => boolean = () => false,
): SideListing {
  if (listed.root === undefined) return listed;
  const isKept = globTest(filter);
  const entries = new Map([...listed.entries].filter(([name, side]) => isKept(name) && !isOther(side)));
  return { ...listed, entries, leftOut: [...listed.entries.keys()].filter((name) => !entries.has(name)) };
}

/**
 * Checks whether a member is under `__MACOSX`. The macOS Finder stores extended attributes there, and does not unpack
 * them as files.
 */
export function isMacMetadata(name: string): boolean {
  return name.startsWith('__MACOSX/');
}

/** Lists the folders under `root`, which a walk does not report. `others` has the paths that the walk did report. */
async function foldersUnder(
  { disk }: Backend,
  root: string,
  others: ReadonlySet<string>,
  signal: AbortSignal | undefined,
): Promise<string[]> {
  const all: string[] = [];
  for (let level = [root]; level.length > 0;) {
    const next: string[] = [];
    await eachLimited(level, FOLDERS_AT_ONCE, async (folder) => {
      signal?.throwIfAborted();
      // Ignore errors here, because the walk has already reported any folder that cannot be listed.
      for (const name of await disk.list(folder).catch(() => [])) {
        const path = disk.path.join(folder, name);
        if (!others.has(path) && !others.has(path + disk.path.sep) && (await disk.statLink(path)).kind === 'folder')
          next.push(path);
      }
    });
    for (const folder of next) all.push(folder);
    level = next;
  }
  return all;
}
