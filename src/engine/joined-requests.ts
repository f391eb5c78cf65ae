import { itemAt } from '../common/collections';
import { yieldToEventLoop } from '../common/pace';
import {
  MAX_BATCH_SIZE,
  MATCHES,
  type CheckedColumns,
  type CheckOptions,
  type CheckRequest,
  type DigestTable,
} from './batches';
import { fitsInTable } from './checking';
import type { Engine } from './engine';
import { overriding } from './overriding';

interface Divisible extends CheckedColumns {
  /** For each line, and for the end, how many lines before it match. */
  readonly matchesBefore: Uint32Array;
}

interface Batch {
  readonly tables: DigestTable[];
  count: number;
  readonly progress: ((share: number) => void)[];
  readonly checked: Promise<Divisible>;
}

/**
 * Returns an engine that combines simultaneous `checkFiles` requests into one, because a request costs as much as
 * dozens of small files. The requests must all have the same signal.
 */
export function joiningRequests(engine: Engine): Engine {
  /** By algorithm. */
  const waiting = new Map<string, Batch>();

  const begin = (request: CheckRequest, { signal, onProgress }: CheckOptions): Batch => {
    const report = (done: number): void => batch.progress.forEach((own) => own(done / batch.count));
    const checked = yieldToEventLoop().then(async () => {
      if (waiting.get(request.algorithm) === batch) waiting.delete(request.algorithm);
      const joined = { ...request, tables: batch.tables, pathOf: String };
      return divisible(await engine.checkFiles(joined, { signal, onProgress: onProgress && report }));
    });
    const batch: Batch = { tables: [], count: 0, progress: [], checked };
    waiting.set(request.algorithm, batch);
    return batch;
  };

  const checkFiles: Engine['checkFiles'] = async (request, options = {}) => {
    if (options.withStamps || !fitsInTable(request.folder)) return engine.checkFiles(request, options);
    const count = request.tables.reduce((sum, table) => sum + table.count, 0);
    const open = waiting.get(request.algorithm);
    const batch = open && open.count + count <= MAX_BATCH_SIZE ? open : begin(request, options);
    const start = batch.count;
    batch.count += count;
    batch.tables.push(...request.tables.map((table) => withPaths(table, request)));
    batch.progress.push((share) => options.onProgress?.(share * count));
    return partOf(await batch.checked, start, start + count);
  };
  return overriding(engine, { checkFiles });
}

/** The same table, with a path in place of each name. */
function withPaths(table: DigestTable, { pathOf }: CheckRequest): DigestTable {
  const [start, end] = table.name;
  const withPath = (line: string): string =>
    line.slice(0, start) + pathOf(line.slice(start, end)) + (end === undefined ? '' : line.slice(end));
  return { ...table, text: table.text.split('\n').map(withPath).join('\n') };
}

function divisible(checked: CheckedColumns): Divisible {
  const { marks } = checked;
  const matchesBefore = new Uint32Array(marks.length + 1);
  for (let line = 0; line < marks.length; line++)
    matchesBefore[line + 1] = itemAt(matchesBefore, line) + Number(marks[line] === MATCHES);
  return { ...checked, matchesBefore };
}

function partOf({ marks, others, sizes, matchesBefore }: Divisible, start: number, end: number): CheckedColumns {
  const ownOthers = [...others].flatMap(([index, result]) =>
    index >= start && index < end ? [[index - start, result] as const] : [],
  );
  return {
    marks: marks.slice(start, end),
    others: new Map(ownOthers),
    sizes: sizes.slice(matchesBefore[start], matchesBefore[end]),
    stamps: [],
  };
}
