// Converts between the columns of `checkFiles` and a path or a result for each file.
import { groupBy, itemAt } from '../common/collections';
import { isHex } from '../digests/encodings';
import {
  ABSENT,
  MATCHES,
  OTHER,
  type CheckedColumns,
  type CheckOptions,
  type CheckRequest,
  type DigestTable,
} from './batches';
import type { Engine } from './engine';
import { hasDigest, type HashResult } from './results';
import type { ExpectedFile } from './wire';

export function filesIn({ tables, pathOf }: CheckRequest): ExpectedFile[] {
  return tables.flatMap(({ text, name, digest }) =>
    text.split('\n').map((line) => {
      const written = line.slice(...digest);
      return { path: pathOf(line.slice(...name)), expected: isHex(written) ? written.toLowerCase() : written };
    }),
  );
}

/** Whether a path can be a line of a table. */
export function fitsInTable(path: string): boolean {
  return !path.includes('\n') && path.isWellFormed();
}

/** Keeps the order of the files. Each path must pass `fitsInTable`. */
export function tablesOf(files: readonly ExpectedFile[]): DigestTable[] {
  const isUniform = files.every(({ expected }) => expected.length === files[0]?.expected.length);
  return Array.from(groupBy(files, (file) => isUniform || file).values(), (own) => {
    const { length } = itemAt(own, 0).expected;
    const text = own.map(({ expected, path }) => expected + path).join('\n');
    return { text, count: own.length, digest: [0, length], name: [length, undefined] };
  });
}

export function toColumns(
  files: readonly ExpectedFile[],
  results: readonly HashResult[],
  algorithm: string,
): CheckedColumns {
  const others = new Map<number, HashResult>();
  const sizes: number[] = [];
  const stamps: string[] = [];
  const marks = files.map(({ expected }, index) => {
    const result = itemAt(results, index);
    if (result.error?.code === 'notFound') return ABSENT;
    if (result.error ?? !hasDigest(result, algorithm, expected)) {
      others.set(index, result);
      return OTHER;
    }
    sizes.push(result.size);
    if (result.stamp !== undefined) stamps.push(result.stamp);
    return MATCHES;
  });
  return { marks: marks.join(''), others, sizes, stamps };
}

export function toResults(files: readonly ExpectedFile[], checked: CheckedColumns, algorithm: string): HashResult[] {
  let matches = 0;
  return files.map(({ path, expected }, index): HashResult => {
    if (checked.marks[index] !== MATCHES) return { ...(checked.others.get(index) ?? notFound(path)), path };
    const stamp = checked.stamps[matches];
    const size = itemAt(checked.sizes, matches++);
    return { path, size, digests: { [algorithm]: expected }, ...(stamp !== undefined && { stamp }) };
  });
}

export function notFound(path: string): HashResult {
  return { path, error: { code: 'notFound', message: 'No such file' } };
}

/** Implements `checkFiles` for an engine that can only hash each file. */
export async function checkByHashing(
  hashFiles: Engine['hashFiles'],
  request: CheckRequest,
  { signal, withStamps = false, onProgress, onEarly }: CheckOptions = {},
): Promise<CheckedColumns> {
  const files = filesIn(request);
  const underWay = new Map<number, number>();
  let done = 0;
  const report = (): void => onProgress?.([...underWay.values()].reduce((sum, share) => sum + share, done));
  const paths = files.map(({ path }) => path);
  const results = await hashFiles(paths, [request.algorithm], {
    signal,
    withStamps,
    onProgress(index, bytesDone, size) {
      underWay.set(index, bytesDone / size);
      report();
    },
    onFile(index, result) {
      underWay.delete(index);
      done++;
      report();
      if (withStamps) onEarly?.(index, result);
    },
  });
  return toColumns(files, results, request.algorithm);
}
