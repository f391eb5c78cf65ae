import type { Engine } from './engine';
import { overriding } from './overriding';

/** Returns an engine that hashes the unpacked content of each file, in place of its bytes. */
export function unpacking(engine: Engine): Engine {
  return overriding(engine, {
    async hashFiles(paths, algorithms, { signal, onProgress, onFile } = {}) {
      const results = await engine.hashContents(paths, algorithms, { signal, onProgress });
      results.forEach((result, index) => onFile?.(index, result));
      return results;
    },
    findTextVariants: (files) => Promise.resolve(files.map(() => null)),
  });
}
