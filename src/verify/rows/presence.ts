// Finds out which listed files exist, without reading them. This is for an update that only adds files.
import { t } from '@vscode/l10n';
import type { Finder } from '../../checksums/finding/finder';
import type { EntryTable } from '../../checksums/reading/entry-table';
import type { ChecksumList } from '../../checksums/reading/list';
import { itemAt, unique } from '../../common/collections';
import type { Algorithm } from '../../digests/catalogue';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend, ListedFile } from '../../engine/engine';
import type { Listing } from '../../engine/results';
import type { EntryResults } from '../evidence';
import { compareWithFile, type EntryCompareOptions } from './comparer';
import { rowFor } from './locator';
import { ResultTable } from './result-table';
import { countFiles, filesOf, type Row } from './row';

/** With more new files than this, their sizes are not looked up for the progress bar. */
const MAX_MEASURED_FILES = 2000;
/** To detect the algorithm, the sizes of this many files are looked up, and the smallest few are hashed. */
const MAX_SAMPLED_FILES = 64;
const MAX_PROBED_FILES = 3;
/** The largest file that is read to confirm an algorithm that the user gave. */
const MAX_CONFIRMATION_SIZE = 16 << 20;

/**
 * Checks which listed files exist. Here, the status `ok` means only that the file exists. Such a file gets no row,
 * unless it is in a bag, or has the last entry, which is the template for new entries. `listed` has each entry's path,
 * and `others` in the result is the listing without those paths.
 */
export async function checkPresence(
  backend: Backend,
  finder: Finder,
  { entries, embedding }: ChecksumList,
  listed: readonly string[],
  listing: Listing,
  options: EntryCompareOptions & { readonly algorithm?: Algorithm | undefined },
): Promise<{ results: EntryResults; others: Listing }> {
  const wasWalked = new Map(listed.map((path) => [path, false]));
  const newFiles: ListedFile[] = [];
  for (const file of listing.files)
    if (wasWalked.has(file.path)) wasWalked.set(file.path, true);
    else newFiles.push(file);
  const templatePath = listed.findLast((_, index) => {
    const { nameSpan, extras } = entries.entryAt(index);
    return nameSpan && !extras?.isUnique;
  });
  const rows: Row[] = [];
  let withoutRow = 0;
  for (let index = 0; index < listed.length; index++) {
    const path = itemAt(listed, index);
    if (wasWalked.get(path) && path !== templatePath && !embedding) withoutRow++;
    else rows.push(await rowByPresence(finder, rowFor(finder, entries.entryAt(index)), wasWalked.get(path) === true));
  }
  const counts = countFiles(filesOf(rows), { ok: withoutRow });

  const files: ListedFile[] = [];
  for (const { path } of newFiles) {
    const info = newFiles.length <= MAX_MEASURED_FILES ? await statIfPresent(backend.disk, path) : undefined;
    files.push({ path, size: info?.size ?? 0 });
  }
  if (counts.ok > 0 && files.some(({ path }) => path !== options.path))
    await detectAlgorithms(backend, finder, entries, rows, options);
  const skipped = listing.skipped.filter(({ path }) => !wasWalked.has(path));
  return {
    results: { rows: ResultTable.of(rows), counts, base: finder.base, notes: [] },
    others: { ...listing, files, skipped },
  };
}

/**
 * Returns the row with a status that says whether its file exists. A file that the walk did not find may still exist,
 * because it may have been excluded or be spelled differently.
 */
async function rowByPresence(finder: Finder, row: Row, wasWalked: boolean): Promise<Row> {
  if (wasWalked) return { ...row, status: 'ok' };
  const finding = await finder.find(row.entry);
  if (finding.kind === 'found') return { ...row, status: 'ok', path: finding.path, note: finding.note };
  if (finding.kind === 'compressed')
    return { ...row, status: 'ok', path: itemAt(finding.paths, 0), isUnpacked: true, compressedForms: finding.paths };
  if (finding.kind === 'renamed') return { ...row, status: 'missing' };
  const isMissing = finding.kind === 'absent' || finding.kind === 'doubtful';
  return { ...row, status: isMissing ? 'missing' : 'refused', note: finding.note };
}

/** Detects the rows' algorithm by hashing a few small files, where it is not stated or was only given by the user. */
async function detectAlgorithms(
  backend: Backend,
  finder: Finder,
  entries: EntryTable,
  rows: readonly Row[],
  options: EntryCompareOptions & { readonly algorithm?: Algorithm | undefined },
): Promise<void> {
  for (const guess of unique(rows.map(({ algorithm }) => algorithm))) {
    const isGiven = guess === options.algorithm;
    const unsure = rows.filter(({ entry }) => entry.algorithm === guess && (isGiven || !entry.isStated));
    if (unsure.length === 0) continue;
    const proof = await probe(backend, finder, entries, guess, isGiven ? MAX_CONFIRMATION_SIZE : Infinity, options);
    if (!proof && !isGiven)
      throw new Error(
        t(
          "The checksum file does not say which algorithm it uses, and none of the files that were tried matches. Look up the algorithm on the publisher's website, and specify it.",
        ),
      );
    for (const row of unsure)
      Object.assign(row, { algorithm: proof?.algorithm ?? guess, isProbed: proof !== undefined });
  }
}

/** Hashes a few small files whose algorithm seems to be `guess`, and returns the row of the first one that matches. */
async function probe(
  backend: Backend,
  finder: Finder,
  entries: EntryTable,
  guess: Algorithm,
  maxSize: number,
  { policy, signal }: EntryCompareOptions,
): Promise<Row | undefined> {
  const sample: { row: Row; size: number }[] = [];
  for (let index = 0; index < entries.length; index += Math.ceil(entries.length / MAX_SAMPLED_FILES)) {
    const row = rowFor(finder, { ...entries.entryAt(index), isStated: false });
    const isFit = row.algorithm === guess && (await finder.folders.isFile(row.path));
    const info = isFit ? await statIfPresent(backend.disk, row.path) : undefined;
    if (info && info.size <= maxSize) sample.push({ row, size: info.size });
  }
  for (const { row } of sample.sort((a, b) => a.size - b.size).slice(0, MAX_PROBED_FILES)) {
    const [result] = await compareWithFile(backend, row.path, [row.entry], {
      folder: finder.base.folder,
      policy,
      signal,
      wantsOnlyVerdict: true,
    });
    if (result?.status === 'ok') return result;
  }
  return undefined;
}
