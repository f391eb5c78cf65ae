// A signed line must mean the same whichever files are beside it. Ordinarily the files that exist decide whether
// `HASH  tool.zip (12 MB)` names `tool.zip`, so an unsigned decoy with the longer name could hide a damaged `tool.zip`.
import { t } from '@vscode/l10n';
import type { ListLocation } from '../../checksums/finding/bounds';
import { Finder } from '../../checksums/finding/finder';
import { asFolded, isFolded, type FoldedList } from '../../checksums/reading/folding';
import type { ChecksumList, Problem } from '../../checksums/reading/list';
import { Pacer } from '../../common/pace';
import { relativeName, type Disk } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { compareWithFile } from '../rows/comparer';
import type { SignedBytes } from './signed-bytes';

const POLICY = {
  ignoresMissing: false,
  ignoresRemote: false,
  requiresSignature: false,
  workingFolder: undefined,
  audit: undefined,
};

/** Reads the checksum file again as if the files that it names were absent. Any file that it then names must match too. */
export async function problemsOfOtherReadings(
  backend: Backend,
  list: ChecksumList | FoldedList,
  finder: Finder,
  bytes: SignedBytes,
  where: ListLocation,
): Promise<Problem[]> {
  if (list.embedding?.needsAll) return [];
  const { entries } = isFolded(list) ? list : asFolded(list);
  const named = new Set(entries.namesBetween(0, entries.length).map((name) => finder.pathOf(name)));
  const disk = hiding(backend.disk, named);
  const other = await bytes.reread(disk);
  if (!other) return [];

  const otherFinder = await Finder.open(disk, other, where, finder.base);
  const problems: Problem[] = [];
  const pacer = new Pacer(where.signal);
  for (let index = 0; index < other.entries.length; index++) {
    if (pacer.isDue()) await pacer.rest();
    if (otherFinder.absence.isSure(other.entries.nameAt(index))) continue;
    const entry = other.entries.entryAt(index);
    const finding = entry.extras?.pin?.skip ? undefined : await otherFinder.find(entry);
    if (finding?.kind !== 'found' || named.has(finding.path) || (await finder.refusalOf(finding.path))) continue;
    // The first reading may have found the same file by a leniency, and then checks it itself.
    const first = named.has(finder.pathOf(entry.name)) ? await finder.find(entry) : undefined;
    if (first?.kind === 'found' && first.path === finding.path) continue;

    const [row] = await compareWithFile(backend, finding.path, [entry], { ...where, policy: POLICY });
    if (row?.status === 'ok') continue;
    const name = relativeName(disk.path, finder.base.folder, finding.path);
    const message = t('This signed line could also mean {0}, which does not match it.', name);
    problems.push({ line: entry.digestSpan.line, message });
  }
  return problems;
}

/** A disk whose folder listings leave out these paths. Names are looked up in listings, so they are not found. */
function hiding(disk: Disk, paths: ReadonlySet<string>): Disk {
  const list = async (folder: string): Promise<string[]> =>
    (await disk.list(folder)).filter((name) => !paths.has(disk.path.join(folder, name)));
  return { ...disk, list };
}
