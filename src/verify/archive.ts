// Evidence about an archive: what its own checks show, and what the checksum files inside it say about its members.
import { emptyArchive, openArchive, type Archive } from '../archives';
import { groupBy } from '../common/collections';
import { contentNameOf, isNamedAsArchive } from '../engine/compressed-names';
import { toFileError } from '../engine/disk/disk';
import { likeness } from '../engine/disk/same-file';
import { isSameState } from '../engine/disk/stamp';
import type { ArchiveChecks, FolderEvidence } from './evidence';
import { gatherForFolder } from './folder';
import type { ArchiveTarget, FolderSink, Host, Policy } from './request';

export async function gatherForArchive(
  host: Host,
  { path, filter }: ArchiveTarget,
  policy: Policy,
  sink: FolderSink,
): Promise<FolderEvidence> {
  const { signal, onProgress } = sink;
  const dependencies = host.observe ? [await host.observe(path)] : [];
  // Unpacking takes longer than hashing, so the likeliest algorithm costs little, and often saves a second pass.
  const archive = await openArchive(host, path, [policy.algorithm?.id ?? 'sha256'], { signal, onProgress }).catch(
    toFileError,
  );
  const isOpen = 'members' in archive;
  // A single compressed file has no other files for a checksum file to be about.
  const { engine, disk } = isOpen && archive.format !== 'single' ? archive : await emptyArchive(host, path);
  const target = { kind: 'folder', path, filter, honourGitignore: false } as const;
  const found = await gatherForFolder(
    { engine, disk },
    target,
    { ...policy, root: path },
    { ...sink, onProgress: undefined },
  );
  const isOutOfDate = isOpen && !isSameState(archive.stamp, (await host.disk.stat(path)).stamp);
  const checks = isOpen ? checksOf(archive) : { ...NOTHING, faults: [{ path, error: archive }] };
  return { ...found, archive: checks, dependencies, isOutOfDate };
}

const NOTHING: ArchiveChecks = { fileCount: 0, hasChecksums: false, nested: [], lookAlikes: [], faults: [] };

function checksOf({ format, members, hasChecksums, faults }: Archive): ArchiveChecks {
  const names = members.flatMap(({ kind, name }) => (kind === 'file' ? name : []));
  return {
    fileCount: names.length,
    hasChecksums,
    nested: names.filter((name) => format !== 'single' && isNamedAsArchive(contentNameOf(name) ?? name)),
    lookAlikes: [...groupBy(names, likeness).values()].filter(({ length }) => length > 1).flat(),
    faults,
  };
}
