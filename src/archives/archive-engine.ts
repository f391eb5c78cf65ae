import { t } from '@vscode/l10n';
import { UsageError } from '../common/errors';
import { Pacer } from '../common/pace';
import { compareUtf8 } from '../common/text';
import { isWithin, relativeName, toFileError, type Disk } from '../engine/disk/disk';
import { diskEngine } from '../engine/disk/disk-engine';
import { globTest } from '../engine/disk/globs';
import type { ByteEngine, Engine, Hashed, ListedFile } from '../engine/engine';
import type { HashOptions, ListOptions } from '../engine/options';
import { overriding } from '../engine/overriding';
import type { FailedFile, HashResult, Listing } from '../engine/results';
import type { ArchiveMember } from '../engine/unpacking';
import { noContentError } from './archive-disk';
import type { MemberTree } from './member-tree';

/** Returns one array of all the members for each algorithm. Each array has the hashes for that algorithm. */
export type MemberScanner = (
  algorithms: readonly string[],
  options: HashOptions,
) => Promise<(readonly ArchiveMember[])[]>;

/**
 * Returns an engine for an archive's members. One scan hashes all of them, and requests are answered from its results.
 */
export function archiveEngine(bytes: ByteEngine, disk: Disk, tree: MemberTree, scans: MemberScanner): Engine {
  const engine = diskEngine(bytes, disk, cannotOpenNested());
  return overriding(engine, {
    async hashFiles(paths, algorithms, options = {}) {
      if (options.range) throw new UsageError(t('A byte range cannot be hashed inside an archive.'));
      const scanned = await scans(algorithms, options);
      const results: HashResult[] = [];
      await new Pacer(options.signal).each(paths, (path) => {
        const node = tree.find(path, true);
        const { index, member } = node ?? {};
        const result =
          index === undefined || member?.kind !== 'file' || member.error
            ? { path, error: toFileError(noContentError(node)) }
            : { path, ...hashesOf(index, algorithms, scanned) };
        options.onFile?.(results.length, result);
        results.push(result);
      });
      return results;
    },
    findTextVariants(files, ...rest) {
      disk.expectReads?.(files.map(({ path }) => path));
      return engine.findTextVariants(files, ...rest);
    },
    listFiles: (folder, options = {}) => listMembers(tree, folder, options),
  });
}

export function cannotOpenNested(): string {
  return t('Archives and compressed files inside an archive are not opened. Unpack the outer archive first.');
}

function hashesOf(index: number, algorithms: readonly string[], scanned: (readonly ArchiveMember[])[]): Hashed {
  const hashed: Hashed = { size: 0, digests: {} };
  algorithms.forEach((id, at) => {
    const { size = 0, digests, noValue } = scanned[at]?.[index] ?? {};
    const digest = digests?.[id];
    const reason = noValue?.[id];
    hashed.size = size;
    if (digest !== undefined) hashed.digests[id] = digest;
    if (reason !== undefined) hashed.noValue = { ...hashed.noValue, [id]: reason };
  });
  return hashed;
}

/**
 * Lists the members under `folder`. Ignore files do not apply and `.git` is not skipped, because the archive's author
 * could use either to hide members.
 */
async function listMembers(tree: MemberTree, folder: string, { filter, signal }: ListOptions): Promise<Listing> {
  const { rules } = tree;
  const isKept = globTest(filter);
  const files: ListedFile[] = [];
  const skipped: FailedFile[] = [];
  const leftOut: string[] = [];
  await new Pacer(signal).each(tree.all(), ({ path, kind }) => {
    if (kind === 'folder' || (folder !== tree.root && !isWithin(rules, folder, path))) return;
    const name = relativeName(rules, folder, path);
    if (!isKept(name)) return void leftOut.push(path);
    const target = tree.find(path, true);
    if (target?.kind === 'file')
      files.push({ path, size: target.member?.size ?? 0, ...(kind === 'link' && { isLink: true }) });
    else if (!target)
      skipped.push({ path, error: { code: 'notFound', message: 'The link is broken: its target does not exist' } });
    else skipped.push({ path, error: { code: target.kind === 'folder' ? 'folderLink' : 'special', message: '' } });
  });
  const byPath = (a: { path: string }, b: { path: string }): number => compareUtf8(a.path, b.path);
  return { files: files.sort(byPath), skipped: skipped.sort(byPath), leftOut: leftOut.sort(compareUtf8) };
}
