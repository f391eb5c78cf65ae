// An audit that reads no listed file, and makes no object for one that is simply there.
import { t } from '@vscode/l10n';
import type { Finder } from '../checksums/finding/finder';
import type { FoldedList } from '../checksums/reading/folding';
import { auditFolder, type Audit, type AuditOptions } from '../checksums/verifying/audit';
import { reportOn, type Row } from '../checksums/verifying/report';
import { rowFor } from '../checksums/verifying/verification';
import { itemAt } from '../common/collections';
import { statIfPresent } from '../engine/disk/disk';
import type { Backend, ListedFile, Listing } from '../engine/engine';

/** Beyond this many new files, their sizes are not worth a look for the sake of the progress. */
const MOST_MEASURED = 2000;

export function refuseIfNoneIsHere(isAnyHere: boolean): void {
  if (!isAnyHere) throw new Error(t('None of the listed files is here, so nothing was changed. Is the drive mounted?'));
}

/** `listed` has each entry's path. The status `ok` means here only that the file is there. */
export async function auditUnread(
  reader: (files: readonly ListedFile[]) => Backend,
  finder: Finder,
  list: FoldedList,
  listed: readonly string[],
  listing: Listing,
  options: AuditOptions,
): Promise<Audit> {
  const [{ entries }, { disk }] = [list, finder.folders];
  const isMet = new Map(listed.map((path) => [path, false]));
  const others = listing.files.filter(({ path }) => !(isMet.has(path) && isMet.set(path, true)));
  // New entries take the form of the last file's.
  const model = listed.findLast((_, place) => {
    const { nameSpan, extras } = entries.entryAt(place);
    return nameSpan && !extras?.isUnique;
  });
  const rows: Row[] = [];
  let isAnyHere = false;
  for (let place = 0; place < listed.length; place++) {
    const path = itemAt(listed, place);
    let isHere = isMet.get(path) === true;
    if (!isHere || path === model) {
      const row = rowFor(finder, entries.entryAt(place));
      // It may be left out of the walk, or be spelt another way.
      const finding = isHere ? undefined : await finder.find(row.entry);
      if (finding?.kind === 'found') row.path = finding.path;
      isHere = !finding || finding.kind === 'found';
      row.status = isHere ? 'ok' : finding?.kind === 'absent' || finding?.kind === 'doubtful' ? 'missing' : 'refused';
      rows.push(Object.assign(row, { note: finding?.note }));
    }
    isAnyHere ||= isHere && path !== options.path;
  }
  refuseIfNoneIsHere(isAnyHere);

  const skipped = listing.skipped.filter(({ path }) => !isMet.has(path));
  const files: ListedFile[] = [];
  for (const { path } of others)
    files.push({ path, size: (others.length <= MOST_MEASURED ? (await statIfPresent(disk, path))?.size : 0) ?? 0 });
  const surroundings = { base: finder.base, otherBase: undefined, notes: [] };
  const report = reportOn({ ...list, entries: rows.map(({ entry }) => entry) }, rows, [], surroundings);
  return auditFolder(reader(files), report, options, { ...listing, files, skipped });
}
