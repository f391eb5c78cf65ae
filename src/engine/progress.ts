import type { Backend, Engine, ListedFile } from './engine';
import { overriding } from './overriding';
import { expandFolders } from './expand';
import type { HashOptions, ListOptions } from './options';

/** The cost of opening a file, as the number of bytes that could be hashed in that time. */
const FILE_WEIGHT = 16 << 10;

function weightOf(bytes: number, files: number): number {
  return bytes + files * FILE_WEIGHT;
}

/** Converts an engine's progress on single files into the fraction of the whole job that is done. */
export function byteProgress(
  files: readonly { readonly size: number }[],
  report: ((fraction: number) => void) | undefined,
): Pick<HashOptions, 'onFile' | 'onProgress'> {
  if (!report) return {};
  const total = files.reduce((sum, { size }) => sum + weightOf(size, 1), 0);
  const counted = new Map<number, number>();
  let done = 0;
  const advance = (index: number, bytes: number): void => {
    done += bytes - (counted.get(index) ?? 0);
    report(Math.min(1, done / total));
  };
  return {
    onProgress(index, bytesDone) {
      advance(index, bytesDone);
      counted.set(index, bytesDone);
    },
    onFile(index) {
      advance(index, weightOf(files[index]?.size ?? 0, 1));
      counted.delete(index);
    },
  };
}

/**
 * Returns a backend that reports progress as these files are hashed, in any number of requests. Each file counts only
 * the first time.
 */
export function withProgressReports(
  backend: Backend,
  files: readonly ListedFile[],
  report: ((fraction: number) => void) | undefined,
): Backend {
  if (!report) return backend;
  const progress = byteProgress(files, report);
  const positions = new Map(files.map(({ path }, position) => [path, position]));
  const hashFiles: Engine['hashFiles'] = (paths, algorithms, options = {}) =>
    backend.engine.hashFiles(paths, algorithms, {
      ...options,
      onProgress(index, ...done) {
        const position = positions.get(paths[index] ?? '');
        if (position !== undefined) progress.onProgress?.(position, ...done);
        options.onProgress?.(index, ...done);
      },
      onFile(index, result) {
        const position = positions.get(result.path);
        if (position !== undefined && positions.delete(result.path)) progress.onFile?.(position, result);
        options.onFile?.(index, result);
      },
    });
  return { ...backend, engine: overriding(backend.engine, { hashFiles }) };
}

/**
 * Returns a progress callback for a walk. A fraction needs the total size, which needs a second walk, so that starts
 * only once it is cheap or the job has proved to be long.
 */
export function walkProgress(
  backend: Backend,
  roots: readonly string[],
  options: ListOptions,
  draw: ((fraction: number) => void) | undefined,
): ((bytesDone: number, filesDone: number) => void) | undefined {
  const started = performance.now();
  let total: number | 'measuring' | undefined;
  return (
    draw &&
    ((bytesDone, filesDone) => {
      if (typeof total === 'number') draw(Math.min(1, weightOf(bytesDone, filesDone) / total));
      if (total !== undefined || performance.now() - started < (filesDone < 1000 ? 200 : 2000)) return;
      total = 'measuring';
      expandFolders(backend, roots, options).then(
        ({ files }) => (total = files.reduce((sum, { size }) => sum + weightOf(size, 1), 0)),
        () => undefined,
      );
    })
  );
}
