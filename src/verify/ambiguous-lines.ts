// Checks ambiguous lines. If a line could mean either of two existing files, the file that was not chosen must match
// too.
import { t } from '@vscode/l10n';
import { Finder } from '../checksums/finding/finder';
import type { LookupResult } from '../checksums/finding/missing-files';
import type { EntryTable } from '../checksums/reading/entry-table';
import type { Entry } from '../checksums/reading/entry';
import type { ChecksumList, Problem } from '../checksums/reading/list';
import { Pacer } from '../common/pace';
import { relativeName, type Disk } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { compareWithFile, type EntryCompareOptions } from './rows/comparer';
import type { SignedBytes } from './signed/signed-bytes';

/**
 * Parses a signed checksum file again as if the files that it lists were missing, and checks the files that its lines
 * then lead to. Normally, the files that exist decide whether `HASH tool.zip (12 MB)` names `tool.zip`, so an unsigned
 * decoy with the longer name could hide a damaged `tool.zip`.
 */
export async function problemsBehindDecoys(
  backend: Backend,
  { entries, embedding }: ChecksumList,
  finder: Finder,
  bytes: SignedBytes,
  options: EntryCompareOptions,
): Promise<Problem[]> {
  if (embedding?.requiresAllFiles) return [];
  const named = new Set(entries.names().map((name) => finder.pathOf(name)));
  const disk = diskWithoutPaths(backend.disk, named);
  const other = await bytes.reread(disk);
  if (!other) return [];
  const otherFinder = await Finder.open(disk, other, options, finder.base);
  return problemsAmong(backend, other.entries, otherFinder, options, async (entry, finding) => {
    if (finding.kind !== 'found' || named.has(finding.path)) return [];
    // Skip the file if the first parse found it too, by lenient matching, because it is then checked anyway.
    const first = named.has(finder.pathOf(entry.name)) ? await finder.find(entry) : undefined;
    return first?.kind === 'found' && first.path === finding.path ? [] : [finding.path];
  });
}

/**
 * Checks renamed downloads beside the checksum file, if its names were looked up in a parent folder. An entry may still
 * mean such a download.
 */
export async function problemsWithRenamedDownloads(
  backend: Backend,
  list: ChecksumList,
  finder: Finder,
  options: EntryCompareOptions,
): Promise<Problem[]> {
  if (finder.isExact || finder.base.folder === (options.base ?? options.folder)) return [];
  const ownFinder = await Finder.open(backend.disk, list, options, { folder: options.folder, prefix: '' });
  return problemsAmong(backend, list.entries, ownFinder, options, (_, finding) =>
    Promise.resolve(finding.kind === 'renamed' ? finding.paths : []),
  );
}

/** Returns a problem for each additional file that does not match its entry. `filesOf` picks those files. */
async function problemsAmong(
  backend: Backend,
  entries: EntryTable,
  finder: Finder,
  { folder, policy, signal }: EntryCompareOptions,
  filesOf: (entry: Entry, finding: LookupResult) => Promise<readonly string[]>,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  const pacer = new Pacer(signal);
  for (let index = 0; index < entries.length; index++) {
    if (pacer.isDue()) await pacer.pause();
    if (finder.missingFiles.isCertainlyMissing(entries.nameAt(index))) continue;
    const entry = entries.entryAt(index);
    if (entry.extras?.pin?.skip) continue;
    for (const path of await filesOf(entry, await finder.find(entry))) {
      if (await finder.refusalOf(path)) continue;
      const [row] = await compareWithFile(backend, path, [entry], { folder, policy, signal, wantsOnlyVerdict: true });
      if (row?.status === 'ok') continue;
      const name = relativeName(backend.disk.path, finder.base.folder, path);
      problems.push({
        line: entry.digestSpan.line,
        message: t('This line could also refer to {0}, which does not match its hash.', name),
      });
    }
  }
  return problems;
}

/** Returns a disk whose folder listings omit `paths`. Names are looked up in listings, so those paths are not found. */
function diskWithoutPaths(disk: Disk, paths: ReadonlySet<string>): Disk {
  const list = async (folder: string): Promise<string[]> =>
    (await disk.list(folder)).filter((name) => !paths.has(disk.path.join(folder, name)));
  return { ...disk, list };
}
