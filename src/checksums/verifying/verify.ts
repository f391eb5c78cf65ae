import { itemAt } from '../../common/collections';
import { eachLimited, Pacer } from '../../common/pace';
import { batchSize } from '../../engine/batches';
import type { Backend } from '../../engine/engine';
import { Finder } from '../finding/finder';
import { Folders } from '../finding/folders';
import type { ChecksumList } from '../reading/list';
import { noteSwappedDigests } from './explain';
import { isAbsent, reportOn, type Report, type Row } from './report';
import { FileProgress, rowFor, Verification, type File, type VerifyOptions } from './verification';

export type { VerifyOptions };

/** One batch is hashed while the last is judged. */
const BATCHES_AT_ONCE = 2;

export async function verifyChecksums(backend: Backend, list: ChecksumList, options: VerifyOptions): Promise<Report> {
  const { signal, startLine = 0, only, onProgress } = options;
  const finder = await Finder.open(new Folders(backend.disk), list, options);
  const pacer = new Pacer(signal);
  const [rows, files] = [[] as Row[], [] as File[]];
  const repeatable = new Set(finder.shared.values());
  const byName = new Map<string, File>();
  await pacer.each(only ?? list.entries, (entry) => {
    const row = rowFor(finder, entry);
    rows.push(row);
    const file = byName.get(entry.name) ?? [];
    if (file.push(row) === 1) files.push(file);
    if (only ?? repeatable.has(entry)) byName.set(entry.name, file);
  });
  const verification = new Verification(backend, finder, options, new FileProgress(files.length, onProgress));
  const first = Math.max(
    0,
    files.findIndex((file) => itemAt(file, 0).entry.lastLine >= startLine),
  );
  await eachLimited(batchesOf(files, first), BATCHES_AT_ONCE, (batch) => verification.verifyBatch(batch));
  await noteSwappedDigests(rows, signal);
  const missing: string[] = [];
  await pacer.each(only ? [] : files, ([row]) => row && isAbsent(row.status) && missing.push(row.entry.name));
  return reportOn(list, rows, files, await verification.surroundings(list, missing));
}

/** From `first` round to just before it. */
function* batchesOf(files: File[], first: number): Generator<File[]> {
  let number = 0;
  for (const [from, to] of [
    [first, files.length],
    [0, first],
  ] as const) {
    for (let start = from; start < to;) yield files.slice(start, (start = Math.min(start + batchSize(number++), to)));
  }
}
