// Records which files and folders an operation has read, for results that depend on many files.
import type { Backend } from '../engine/engine';
import { overriding } from '../engine/overriding';
import type { FileState } from '../engine/results';
import { ListingState } from './listing';

/** Returns a backend that adds the state of each folder that it lists to `listings`. */
export function trackListings({ engine, disk }: Backend): { backend: Backend; listings: FileState[] } {
  const listings: FileState[] = [];
  const tracking = overriding(engine, {
    async listFiles(folder, options = {}) {
      const listing = await engine.listFiles(folder, options);
      listings.push(await ListingState.of(engine, folder, options, listing));
      return listing;
    },
  });
  return { backend: { engine: tracking, disk }, listings };
}

/**
 * Like `trackListings`, but also adds the state of each file that is read to `files`, by path. The results of
 * `recording` must have states.
 */
export function trackReads(recording: Backend): {
  backend: Backend;
  listings: FileState[];
  files: Map<string, FileState>;
} {
  const { backend, listings } = trackListings(recording);
  const files = new Map<string, FileState>();
  const tracking = overriding(backend.engine, {
    async hashFiles(...request) {
      const results = await backend.engine.hashFiles(...request);
      for (const result of results) if (!result.error && result.state) files.set(result.path, result.state);
      return results;
    },
  });
  return { backend: { ...backend, engine: tracking }, listings, files };
}
