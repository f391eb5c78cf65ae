// Opens a zip, a tar or a compressed file as a read-only folder, for any code that works with a `Backend`.
import { itemAt } from '../common/collections';
import { contentNameOf } from '../engine/compressed-names';
import { DiskError, diskError, statIfPresent, type Disk, type PathRules } from '../engine/disk/disk';
import { isSameState } from '../engine/disk/stamp';
import type { Backend } from '../engine/engine';
import type { FailedFile } from '../engine/results';
import type { ArchiveMember, MemberChunk, MemberRange, ScannedArchive, ScanOptions } from '../engine/unpacking';
import { archiveDisk } from './archive-disk';
import { archiveEngine, cannotOpenNested, type MemberScanner } from './archive-engine';
import { MemberReader } from './member-reader';
import { MemberTree } from './member-tree';

export { leadsOutside } from './member-tree';

/** An open archive. Its members have paths under `path`, as if the archive were a folder. */
export interface Archive extends Backend, Omit<ScannedArchive, 'members'> {
  readonly path: string;
  /** The members, in the archive's order. */
  readonly members: readonly ArchiveMember[];
  /** The members of a zip that cannot be unpacked. */
  readonly faults: readonly FailedFile[];
  readonly pathOf: (name: string) => string;
}

/**
 * Opens an archive. If `algorithms` is not empty, this unpacks and checks every member, and hashing them with those
 * algorithms later is free. Rejects with a `DiskError` if the archive as a whole is damaged or not supported.
 */
export async function openArchive(
  backend: Backend,
  path: string,
  algorithms: readonly string[],
  options: ScanOptions = {},
): Promise<Archive> {
  const { engine, disk } = backend;
  if (!(await statIfPresent(disk, path)) && (await findContainingArchive(disk, path)) !== undefined)
    throw new DiskError('unsupportedArchive', cannotOpenNested());
  const archives = await engine.archives();
  const first = await archives.scan(path, algorithms, options);
  const confirmUnchanged = (stamp: string): void => {
    if (!isSameState(stamp, first.stamp)) throw diskError('changed');
  };

  const known = new Map<string, Promise<readonly ArchiveMember[]>>();
  const keyOf = (id: string, { parameters }: ScanOptions): string => JSON.stringify([id, parameters]);
  for (const id of algorithms) known.set(keyOf(id, options), Promise.resolve(first.members));
  const scans: MemberScanner = (wanted, { parameters, signal }) => {
    const missingAlgorithms = wanted.filter((id) => !known.has(keyOf(id, { parameters })));
    if (missingAlgorithms.length > 0) {
      const members = archives
        .scan(path, missingAlgorithms, { ...options, parameters, signal })
        .then(({ stamp, members }) => {
          confirmUnchanged(stamp);
          return members;
        });
      for (const id of missingAlgorithms) known.set(keyOf(id, { parameters }), members);
    }
    return Promise.all(wanted.map((id) => known.get(keyOf(id, { parameters })) ?? Promise.resolve([])));
  };
  const readRanges = async function* (ranges: readonly MemberRange[]): AsyncGenerator<MemberChunk> {
    yield* archives.read(path, ranges, options);
    confirmUnchanged((await disk.stat(path)).stamp);
  };

  const name = disk.path.basename(path);
  const members =
    first.format === 'single' ? [{ ...itemAt(first.members, 0), name: contentNameOf(name) ?? name }] : first.members;
  const tree = await MemberTree.of(lexicalPathRules(disk.path), path, members, options.signal);
  const pathOf = (member: string): string => tree.pathOf(member);
  const faults = members.flatMap(({ name, error }) => (error ? { path: pathOf(name), error } : []));
  return { ...first, path, members, faults, pathOf, ...backendOf(backend, tree, scans, readRanges) };
}

/** Returns an empty folder, to use in place of an archive that could not be opened. */
export async function emptyArchive(backend: Backend, path: string): Promise<Backend> {
  const tree = await MemberTree.of(lexicalPathRules(backend.disk.path), path, []);
  return backendOf(
    backend,
    tree,
    () => Promise.resolve([]),
    () => {
      throw diskError('notFound');
    },
  );
}

/**
 * Returns the path of the archive that contains a member, such as `/a.zip` for `/a.zip/b`. Returns `undefined` if no
 * parent of `path` is a file.
 */
export async function findContainingArchive(disk: Disk, path: string): Promise<string | undefined> {
  const { sep } = disk.path;
  for (let end = path.indexOf(sep, 1); end > 0; end = path.indexOf(sep, end + 1))
    if ((await statIfPresent(disk, path.slice(0, end)))?.kind === 'file') return path.slice(0, end);
  return undefined;
}

function backendOf(
  { engine }: Backend,
  tree: MemberTree,
  scans: MemberScanner,
  readRanges: (ranges: readonly MemberRange[]) => AsyncIterable<MemberChunk>,
): Backend {
  const disk = archiveDisk(tree, new MemberReader(tree, readRanges));
  return { disk, engine: archiveEngine(engine, disk, tree, scans) };
}

/**
 * Returns path rules that resolve `..` by text alone. The local disk's `resolve` asks the file system where `..` leads,
 * which is not possible inside an archive.
 */
function lexicalPathRules(rules: PathRules): PathRules {
  const resolve = (...paths: string[]): string => {
    const start = Math.max(
      0,
      paths.findLastIndex((path) => rules.isAbsolute(path)),
    );
    return rules.resolve(rules.join(...paths.slice(start)));
  };
  return { ...rules, resolve };
}
