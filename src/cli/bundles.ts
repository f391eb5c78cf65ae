import { existsSync } from 'node:fs';
import path from 'node:path';

const SMALL_BUNDLES = new Map([
  ['hash', 'cli-hash.js'],
  ['check', 'cli-check.js'],
  ['-c', 'cli-check.js'],
  ['create', 'cli-create.js'],
]);

/** Returns the path of the smallest bundle of `programs/` that has the command. A VSIX has only the full bundle. */
export function bundleFor(distFolder: string, command: string): string {
  const small = SMALL_BUNDLES.get(command);
  const hasSmall = small !== undefined && existsSync(path.join(distFolder, small));
  return path.join(distFolder, hasSmall ? small : 'cli-all.js');
}
