import type { Engine } from './engine';
import { overriding } from './overriding';
import type { HashedFile } from './results';

/**
 * Returns an engine that reuses its last result for the file at `path`, if that result has all the requested
 * algorithms.
 */
export function readingOnce(engine: Engine, path: string): Engine {
  let last: HashedFile | undefined;
  return overriding(engine, {
    async hashFiles(paths, algorithms, options) {
      const isOwn = paths.length === 1 && paths[0] === path && !options?.parameters && !options?.range;
      const known = last;
      if (isOwn && known && algorithms.every((id) => known.digests[id] !== undefined)) {
        options?.onFile?.(0, known);
        return [known];
      }
      const results = await engine.hashFiles(paths, algorithms, options);
      if (isOwn) last = results[0]?.error ? undefined : results[0];
      return results;
    },
  });
}
