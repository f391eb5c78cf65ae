import { t } from '@vscode/l10n';
import path from 'node:path';
import * as vscode from 'vscode';
import { messageOf } from '../../common/errors';
import {
  DiskError,
  diskError,
  readAtMost,
  refuseIfUnexpected,
  statIfPresent,
  type Disk,
  type FileInfo,
} from '../../engine/disk/disk';
import { piecesOf } from '../../engine/hashing';
import type { ReadErrorCode } from '../../engine/results';

/** The size limit for a virtual file. The editor can read such a file only as a whole. */
const MAX_FILE_BYTES = 1 << 30;

/**
 * Returns a `Disk` for one of the editor's file systems. It covers the URIs that differ from `base` only in their path.
 */
export function virtualDisk(base: vscode.Uri): Disk {
  const { fs } = vscode.workspace;
  const at = async <T>(file: string, work: (uri: vscode.Uri) => Thenable<T>): Promise<T> => {
    // In a URI with a query, as in `git:`, the query selects the file, so any other path would return the same file
    // again.
    if (base.query !== '' && file !== base.path) throw diskError('notFound');
    return work(base.with({ path: file })).then(undefined, rethrow);
  };
  const stat = async (file: string): Promise<FileInfo> => describe(await at(file, (uri) => fs.stat(uri)), false);
  return {
    path: path.posix,
    stat,
    statLink: async (file) => describe(await at(file, (uri) => fs.stat(uri)), true),
    // The editor does not reveal a link's target, so assume that it may be anywhere.
    readLink: () => Promise.reject(new DiskError('outside', t('Not checked automatically, because it is a link.'))),
    list: async (folder) => (await at(folder, (uri) => fs.readDirectory(uri))).map(([name]) => name),
    async *read(file, start = 0) {
      const { kind, size } = await stat(file);
      if (kind !== 'file') throw diskError(kind === 'folder' ? 'isDirectory' : 'special');
      if (size > MAX_FILE_BYTES)
        throw new DiskError(
          'io',
          t('This file is not on a local disk, and is larger than the limit of 1 GiB for such files.'),
        );
      yield* piecesOf((await at(file, (uri) => fs.readFile(uri))).subarray(start));
    },
    async replace(file, content, expected) {
      const encoded = async function* (): AsyncGenerator<Uint8Array> {
        for await (const piece of content) yield typeof piece === 'string' ? new TextEncoder().encode(piece) : piece;
      };
      const bytes = await readAtMost(encoded(), Infinity);
      const draft = path.posix.join(path.posix.dirname(file), `.hashwright-${crypto.randomUUID()}.tmp`);
      try {
        await at(draft, (uri) => fs.writeFile(uri, bytes));
        if (expected) refuseIfUnexpected(file, (await statIfPresent(this, file))?.stamp, expected);
        await this.rename(draft, file);
      } catch (error) {
        await this.remove(draft);
        throw error;
      }
    },
    rename: (from, to) => at(from, (uri) => fs.rename(uri, base.with({ path: to }), { overwrite: true })),
    remove: (file) =>
      at(file, (uri) => fs.delete(uri)).catch((error: unknown) => {
        if ((error as DiskError).code !== 'notFound') throw error;
      }),
  };
}

function describe({ type, size, mtime, ctime }: vscode.FileStat, showsLinks: boolean): FileInfo {
  const is = (kind: vscode.FileType): boolean => (type & kind) !== 0;
  let kind: FileInfo['kind'] = 'special';
  if (showsLinks && is(vscode.FileType.SymbolicLink)) kind = 'link';
  else if (is(vscode.FileType.File)) kind = 'file';
  else if (is(vscode.FileType.Directory)) kind = 'folder';
  return { kind, size, stamp: `${size}:${mtime}:${ctime}`, isSettled: Math.abs(Date.now() - mtime) > 20 };
}

function rethrow(error: unknown): never {
  const codes: Partial<Record<string, ReadErrorCode>> = {
    FileNotFound: 'notFound',
    FileNotADirectory: 'notFound',
    FileIsADirectory: 'isDirectory',
    NoPermissions: 'permissionDenied',
  };
  throw diskError(codes[String((error as { code?: unknown }).code)] ?? 'io', messageOf(error));
}
