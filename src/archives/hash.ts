// Hashes the members of an archive.
import { relativeName } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { namesLeftOut, type Filter } from '../engine/filter';
import type { HashResult } from '../engine/results';
import type { ScanOptions } from '../engine/unpacking';
import { openArchive, type Archive } from '.';

export interface ArchiveHashResult extends Pick<Archive, 'format' | 'compression'> {
  /** Each `path` is a member's name. A link to another member counts as a copy of it, as it does when it is unpacked. */
  readonly files: HashResult[];
  /** The names of the members that have no content: devices, pipes, and links to folders or to nothing in the archive. */
  readonly withoutContent: string[];
  readonly leftOut: string[];
}

export async function hashArchive(
  backend: Backend,
  path: string,
  algorithms: readonly string[],
  options: ScanOptions & { readonly filter?: Filter | undefined },
): Promise<ArchiveHashResult> {
  const { signal, parameters, filter } = options;
  const { engine, disk, format, compression, faults } = await openArchive(backend, path, algorithms, options);
  const { files, skipped, leftOut } = await engine.listFiles(path, { signal, filter });
  const paths = files.map((file) => file.path);
  const results = await engine.hashFiles(paths, algorithms, { signal, parameters });
  // Damaged members are reported even if they were not hashed: folders, links and excluded files.
  const listed = new Set(faults.length > 0 ? paths : []);
  const nameOf = (member: string): string => relativeName(disk.path, path, member);
  return {
    format,
    ...(compression !== undefined && { compression }),
    files: [...results, ...faults.filter((fault) => !listed.has(fault.path))].map((file) => ({
      ...file,
      path: nameOf(file.path),
    })),
    withoutContent: skipped.map((member) => nameOf(member.path)),
    leftOut: namesLeftOut(disk.path, path, leftOut),
  };
}
