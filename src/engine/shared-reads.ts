import { groupBy, itemAt, unique } from '../common/collections';
import { checkByHashing, filesIn } from './checking';
import type { Engine } from './engine';
import { overriding } from './overriding';
import type { HashOptions } from './options';
import type { HashResult } from './results';

/**
 * Returns an engine that reads each of some files only once, however many requests name it. `shared` maps each such
 * path to all the algorithms that will be requested.
 */
export function sharingReads(engine: Engine, shared: ReadonlyMap<string, readonly string[]>): Engine {
  if (shared.size === 0) return engine;
  /** Maps a path to the request that reads the file, and to the file's index in that request. */
  const reads = new Map<string, { readonly results: Promise<HashResult[]>; readonly index: number }>();

  const hashFiles: Engine['hashFiles'] = async (paths, algorithms, options = {}) => {
    const results = new Array<HashResult>(paths.length);
    const finish = (index: number, result: HashResult): void => {
      results[index] = result;
      options.onFile?.(index, result);
    };
    const sharedFor = (index: number): readonly string[] | undefined => {
      const all = shared.get(itemAt(paths, index));
      return algorithms.every((id) => all?.includes(id)) ? all : undefined;
    };
    const groups = groupBy(paths.keys(), (index) => {
      const all = sharedFor(index);
      return all && (reads.get(itemAt(paths, index))?.results ?? all);
    });
    await Promise.all(
      Array.from(groups, async ([source, indexes]) => {
        if (source instanceof Promise) {
          const known = await source;
          for (const index of indexes) finish(index, itemAt(known, reads.get(itemAt(paths, index))?.index ?? -1));
          return;
        }
        const own = indexes.map((index) => itemAt(paths, index));
        const ownOptions: HashOptions = {
          ...options,
          onFile: (at, result) => finish(itemAt(indexes, at), result),
          onProgress:
            options.onProgress && ((at, ...progress) => options.onProgress?.(itemAt(indexes, at), ...progress)),
        };
        const reading = engine.hashFiles(own, unique(source ?? algorithms), ownOptions);
        if (source) own.forEach((path, index) => reads.set(path, { results: reading, index }));
        await reading;
      }),
    );
    return results;
  };
  const checkFiles: Engine['checkFiles'] = (request, options) =>
    filesIn(request).some(({ path }) => shared.has(path))
      ? checkByHashing(hashFiles, request, options)
      : engine.checkFiles(request, options);
  return overriding(engine, { hashFiles, checkFiles });
}
