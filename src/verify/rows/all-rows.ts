// Compares a checksum file's entries with their files, and keeps a row for each.
import type { Finder } from '../../checksums/finding/finder';
import type { ChecksumList } from '../../checksums/reading/list';
import { itemAt } from '../../common/collections';
import { eachLimited, Pacer } from '../../common/pace';
import { batchSize } from '../../engine/batches';
import type { Backend } from '../../engine/engine';
import type { Results } from '../evidence';
import { Comparer, FileProgress, rowFor, type CompareOptions } from './comparer';
import { noteSwappedDigests } from './explain';
import { findingsAbout } from './notes';
import { countFiles, isAbsent, type FileRows, type Row } from './row';

/** One batch is hashed while the last is judged. */
const BATCHES_AT_ONCE = 2;

export async function compareAllRows(
  backend: Backend,
  finder: Finder,
  list: ChecksumList,
  options: CompareOptions,
): Promise<Results> {
  const { signal, startLine = 0, only, onProgress } = options;
  const pacer = new Pacer(signal);
  const rows: Row[] = [];
  const files: FileRows[] = [];
  const repeatable = new Set(finder.shared.values());
  const byName = new Map<string, FileRows>();
  await pacer.each(only ?? list.entries, (entry) => {
    const row = rowFor(finder, entry);
    rows.push(row);
    const file = byName.get(entry.name) ?? [];
    if (file.push(row) === 1) files.push(file);
    if (only ?? repeatable.has(entry)) byName.set(entry.name, file);
  });
  const comparer = new Comparer(backend, finder, options, new FileProgress(files.length, onProgress));
  const first = Math.max(
    0,
    files.findIndex((file) => itemAt(file, 0).entry.lastLine >= startLine),
  );
  await eachLimited(batchesOf(files, first), BATCHES_AT_ONCE, (batch) => comparer.compareBatch(batch));
  await noteSwappedDigests(rows, signal);
  const missing: string[] = [];
  await pacer.each(only ? [] : files, ([row]) => row && isAbsent(row.status) && missing.push(row.entry.name));
  const read = (): string[] => rows.filter(({ file }) => file).map(({ entry }) => entry.name);
  return {
    rows,
    counts: countFiles(files),
    ...(await findingsAbout(list, finder, comparer, { missing, read }, options)),
  };
}

/** From `first` round to just before it. */
function* batchesOf(files: FileRows[], first: number): Generator<FileRows[]> {
  let number = 0;
  for (const [from, to] of [
    [first, files.length],
    [0, first],
  ] as const) {
    for (let start = from; start < to;) yield files.slice(start, (start = Math.min(start + batchSize(number++), to)));
  }
}
