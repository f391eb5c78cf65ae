// A checksum file in a folder may also list files outside that folder. Those files do not count: if the folder is a
// copy, they may be the originals of files that the copy has lost.
import { t } from '@vscode/l10n';
import { isOfLocalFile } from '../../checksums/embedded/presence';
import type { Entry } from '../../checksums/reading/entry';
import type { Problem } from '../../checksums/reading/list';
import { Pacer } from '../../common/pace';
import { firstFew } from '../../common/text';
import { isWithin } from '../../engine/disk/disk';
import type { OpenChecksumFile } from '../checksum-file';
import { namesLeadingOutside } from '../discovery/copies';
import type { Locator } from './locator';

export interface OutsideEntries {
  /** Checks whether an entry should still be verified. */
  readonly isKept: (entry: Entry) => boolean;
  /** A problem that names the excluded files, and rules out a pass. */
  readonly problem: Problem;
}

/**
 * Finds the entries for files outside `folder`, or returns `undefined` if there are none. A web page, or a format such
 * as `RECORD`, says exactly where its files are, so it is allowed to lead outside.
 */
export async function outsideEntriesOf(
  { list, finder, where }: OpenChecksumFile,
  folder: string,
  locator: Locator,
): Promise<OutsideEntries | undefined> {
  const { entries } = list;
  if (finder.isExact) return undefined;
  const isBaseInside = isWithin(finder.folders.disk.path, folder, finder.base.folder);
  if (isBaseInside && namesLeadingOutside(entries).length === 0) return undefined;

  const isInside = await locator.testForInside(finder, entries);
  const names = new Set<string>();
  let line: number | undefined;
  const pacer = new Pacer(where.signal);
  for (const entry of entries) {
    if (pacer.isDue()) await pacer.pause();
    if (!isOfLocalFile(entry) || isInside(entry)) continue;
    // A missing file is reported as missing, even if its path is outside the folder.
    if (finder.missingFiles.isCertainlyMissing(entry.name) || (await finder.find(entry)).kind === 'absent') continue;
    names.add(entry.name);
    line ??= entry.digestSpan.line;
  }
  if (line === undefined) return undefined;
  const message = t(
    'It lists files outside this folder, which were not checked: {0}. To check them, verify the checksum file itself.',
    firstFew([...names], 3),
  );
  return {
    isKept: (entry) => isOfLocalFile(entry) && !names.has(entry.name),
    problem: { line, message, isWellFormed: true },
  };
}
