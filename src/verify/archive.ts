// Gathers evidence about an archive: the results of its built-in checks, and of the checksum files inside it.
import { t } from '@vscode/l10n';
import { emptyArchive, leadsOutside, openArchive, type Archive } from '../archives';
import { isNamedAsChecksumFile } from '../checksums/discovery/names';
import { groupBy } from '../common/collections';
import { contentNameOf, isNamedAsArchive } from '../engine/compressed-names';
import { toFileError } from '../engine/disk/disk';
import { foldedPathKey } from '../engine/disk/same-file';
import { isSameState } from '../engine/disk/stamp';
import type { FailedFile } from '../engine/results';
import type { ArchiveChecks, FolderEvidence } from './evidence';
import { gatherForFolder } from './folder';
import type { ArchiveTarget, FolderSink, Host, Policy } from './request';

/** Matches the signatures of a wheel's `RECORD`, which the `RECORD` cannot list. */
const RECORD_SIGNATURE = /^[^/]+\.dist-info\/RECORD\.(?:jws|p7s)$/;
const NO_CHECKS: ArchiveChecks = { fileCount: 0, hasChecksums: false, nested: [], collidingNames: [], faults: [] };

export async function gatherForArchive(
  host: Host,
  { path, filter }: ArchiveTarget,
  policy: Policy,
  sink: FolderSink,
): Promise<FolderEvidence> {
  const { signal, onProgress } = sink;
  const dependencies = host.observe ? [await host.observe(path)] : [];
  // Hash with the most likely algorithm while opening. That costs little next to unpacking, and often saves a second
  // pass.
  const opened = await openArchive(host, path, [policy.algorithm?.id ?? 'sha256'], { signal, onProgress }).catch(
    toFileError,
  );
  const archive = 'members' in opened ? opened : undefined;
  // A single compressed file is treated as an empty folder, because it has no other files that a checksum file could
  // list.
  const { engine, disk } = archive && archive.format !== 'single' ? archive : await emptyArchive(host, path);
  const exempt =
    archive?.members.flatMap(({ name }) => (RECORD_SIGNATURE.test(name) ? archive.pathOf(name) : [])) ?? [];
  const target = { kind: 'folder', path, filter, honourGitignore: false, exempt } as const;
  const found = await gatherForFolder(
    { engine, disk },
    target,
    { ...policy, root: path },
    { ...sink, onProgress: undefined },
  );
  const isOutOfDate = archive !== undefined && !isSameState(archive.stamp, (await host.disk.stat(path)).stamp);
  const checks = 'members' in opened ? checksOf(opened, found) : { ...NO_CHECKS, faults: [{ path, error: opened }] };
  return { ...found, archive: checks, dependencies, isOutOfDate };
}

function checksOf(archive: Archive, found: FolderEvidence): ArchiveChecks {
  const { format, members, hasChecksums, faults } = archive;
  const names = members.flatMap(({ kind, name }) => (kind === 'file' ? name : []));
  return {
    fileCount: names.length,
    hasChecksums,
    nested: names.filter((name) => format !== 'single' && isNamedAsArchive(contentNameOf(name) ?? name)),
    collidingNames: [...groupBy(names, foldedPathKey).values()].filter(({ length }) => length > 1).flat(),
    faults: [...faults, ...unsafeNameErrors(archive, found)],
  };
}

/**
 * Returns an error for each member whose name is absolute or contains `..`, if the archive has a checksum file.
 * Unpacking tools write a name such as `/bag/data/x` inside the target folder, where it could replace a listed file.
 */
function unsafeNameErrors({ members, disk, pathOf }: Archive, found: FolderEvidence): FailedFile[] {
  const paths = members.flatMap(({ kind, name }) =>
    kind !== 'folder' && leadsOutside(disk.path, name) ? pathOf(name) : [],
  );
  if (found.members.length === 0 && !paths.some((path) => isNamedAsChecksumFile(disk.path, path))) return [];
  const message = t('The path is absolute or contains "..", so no checksum file in the archive can cover it.');
  return paths.map((path) => ({ path, error: { code: 'refused', message } }));
}
