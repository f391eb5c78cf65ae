// An audit that reads no listed file unless it must, and makes no object for one that is simply there.
import { t } from '@vscode/l10n';
import type { Finder } from '../checksums/finding/finder';
import type { FoldedList } from '../checksums/reading/folding';
import { auditFolder, type Audit, type AuditOptions } from '../checksums/verifying/audit';
import { reportOn, type Row } from '../checksums/verifying/report';
import { FileProgress, rowFor, Verification } from '../checksums/verifying/verification';
import { itemAt, unique } from '../common/collections';
import type { Algorithm } from '../digests/catalogue';
import { statIfPresent } from '../engine/disk/disk';
import type { Backend, ListedFile } from '../engine/engine';
import type { Listing } from '../engine/results';
import { refuseIfBaseIsDoubtful, refuseIfNoneIsHere } from './presence';

/** Beyond this many new files, their sizes are not worth a look for the sake of the progress. */
const MOST_MEASURED = 2000;
/** To learn an algorithm that is not stated: the files whose sizes are looked at, and the smallest that may be read. */
const [MOST_SAMPLED, MOST_PROBED] = [64, 3];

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
  const others: ListedFile[] = [];
  for (const file of listing.files)
    if (isMet.has(file.path)) isMet.set(file.path, true);
    else others.push(file);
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
  const absent = rows.filter(({ status }) => status !== 'ok').length;
  refuseIfBaseIsDoubtful(disk.path, finder.base, options, listed, listed.length - absent);

  const skipped = listing.skipped.filter(({ path }) => !isMet.has(path));
  const files: ListedFile[] = [];
  for (const { path } of others)
    files.push({ path, size: (others.length <= MOST_MEASURED ? (await statIfPresent(disk, path))?.size : 0) ?? 0 });
  for (const algorithm of files.some(({ path }) => path !== options.path)
    ? unique(rows.map(({ algorithm }) => algorithm))
    : []) {
    const guessed = rows.filter(({ entry }) => !entry.isStated && entry.algorithm === algorithm);
    if (guessed.length === 0) continue;
    const proof = await probe(reader([]), finder, entries, algorithm, options);
    if (!proof)
      throw new Error(t('It does not state its algorithm, and no file that was tried shows it. Give the algorithm.'));
    for (const row of guessed) row.algorithm = proof.algorithm;
  }
  const surroundings = { base: finder.base, otherBase: undefined, notes: [] };
  const report = reportOn({ ...list, entries: rows.map(({ entry }) => entry) }, rows, [], surroundings);
  return auditFolder(reader(files), report, options, { ...listing, files, skipped });
}

/** The row of a small file that matches, among those whose algorithm is only likely to be `guess`. */
async function probe(
  backend: Backend,
  finder: Finder,
  entries: FoldedList['entries'],
  guess: Algorithm,
  { signal }: AuditOptions,
): Promise<Row | undefined> {
  const sample: { row: Row; size: number }[] = [];
  for (let place = 0; place < entries.length; place += Math.ceil(entries.length / MOST_SAMPLED)) {
    const row = rowFor(finder, entries.entryAt(place));
    const info =
      row.algorithm === guess && !row.entry.isStated ? await statIfPresent(backend.disk, row.path) : undefined;
    if (info?.kind === 'file') sample.push({ row, size: info.size });
  }
  const options = { folder: finder.base.folder, signal };
  const verification = new Verification(backend, finder, options, new FileProgress(1, undefined));
  for (const { row } of sample.sort((a, b) => a.size - b.size).slice(0, MOST_PROBED)) {
    await verification.verifyBatch([[row]]);
    if (row.status === 'ok') return row;
  }
  return undefined;
}
