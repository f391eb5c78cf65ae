import { cannotWriteArchives } from '../engine/compressed-names';
import { DiskError, diskError, type Disk, type FileInfo } from '../engine/disk/disk';
import type { MemberReader } from './member-reader';
import type { MemberNode, MemberTree } from './member-tree';

/** Returns a read-only disk that contains an archive's members, and nothing outside the archive. */
export function archiveDisk(tree: MemberTree, reader: MemberReader): Disk {
  const at = <T>(path: string, followsLast: boolean, look: (node: MemberNode) => T): Promise<T> =>
    new Promise((resolve) => {
      const node = tree.find(path, followsLast);
      if (!node) throw diskError('notFound');
      resolve(look(node));
    });
  const refuse = (): Promise<never> => Promise.reject(new DiskError('io', cannotWriteArchives()));
  return {
    path: tree.rules,
    stat: (path) => at(path, true, toFileInfo),
    statLink: (path) => at(path, false, toFileInfo),
    readLink: (path) =>
      at(path, false, ({ member }) => {
        if (member?.target === undefined) throw diskError('notFound');
        return member.target;
      }),
    realPath: (path) => at(path, true, (node) => node.path),
    list: (folder) =>
      at(folder, true, (node) => {
        if (node.kind !== 'folder') throw diskError('notFound');
        return tree.namesIn(node);
      }),
    async *read(path, start = 0) {
      const content = reader.contentAt(path);
      if (!content) throw noContentError(tree.find(path, true));
      yield* reader.read(content, start);
    },
    expectReads: (paths) => reader.expect(paths),
    replace: refuse,
    rename: refuse,
    remove: refuse,
  };
}

export function noContentError(node: MemberNode | undefined): DiskError {
  const error = node?.member?.error;
  if (error) return new DiskError(error.code, error.message);
  if (!node) return diskError('notFound');
  return diskError(node.kind === 'folder' ? 'isDirectory' : 'special');
}

/**
 * Returns a member's `FileInfo`. The stamp has no times, because the times in an archive do not show when its files
 * were last changed.
 */
function toFileInfo({ kind, index, member }: MemberNode): FileInfo {
  const size = member?.size ?? 0;
  return { kind, size, stamp: `${size}:${index ?? ''}::`, isSettled: true, mode: member?.mode };
}
