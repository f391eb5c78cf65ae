// Runs before `npm install` has, so it may use Node's own modules only.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export const manifest = /** @type {{ version: string } & Record<string, unknown>} */ (
  readJson(path.join(projectRoot, 'package.json'))
);

/** Holds what is too large for a checkout: the editor, other platforms' tools and the benchmark's files. */
export const cacheFolder =
  process.env['HASHWRIGHT_CACHE'] ??
  path.join(process.env['XDG_CACHE_HOME'] ?? path.join(homedir(), '.cache'), 'hashwright');

/**
 * @param {string} file
 * @returns {unknown}
 */
export function readJson(file) {
  return JSON.parse(readFileSync(file, 'utf8'));
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}
