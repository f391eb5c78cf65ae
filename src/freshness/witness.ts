import { unique } from '../common/collections';
import { eachLimited } from '../common/pace';
import { overriding, type Backend } from '../engine/engine';
import type { FileState } from '../engine/results';
import { recorded } from './cache';
import type { Ledger } from './ledger';

/**
 * For work whose result is of many files at once. Its backend reads every file, and gathers in `states`, by path, the
 * state of each file that was read and each folder that was listed.
 */
export function witness(plain: Backend, ledger: Ledger): { backend: Backend; states: Map<string, FileState> } {
  const { engine, disk } = recorded(plain, ledger, { trustsCache: false });
  const states = new Map<string, FileState>();
  const observe = async (folder: string): Promise<void> => void states.set(folder, await ledger.observe(folder));
  const witnessing = overriding(engine, {
    async hashFiles(...request) {
      const results = await engine.hashFiles(...request);
      for (const result of results) if (!result.error && result.state) states.set(result.path, result.state);
      return results;
    },
    async listFiles(folder, options) {
      await observe(folder);
      const listing = await engine.listFiles(folder, options);
      const inside = unique(listing.files.map(({ path }) => disk.path.dirname(path)));
      await eachLimited(
        inside.filter((other) => !states.has(other)),
        32,
        observe,
      );
      return listing;
    },
  });
  return { backend: { engine: witnessing, disk }, states };
}
