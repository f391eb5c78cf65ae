// Runs before `npm install` has, so it may use Node's own modules only.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export const manifest = /** @type {{ version: string } & Record<string, unknown>} */ (
  readJson(path.join(projectRoot, 'package.json'))
);

/** Holds what is too large for a checkout: the editor and the benchmark's files. */
export const cacheFolder =
  process.env['HASHWRIGHT_CACHE'] ??
  path.join(process.env['XDG_CACHE_HOME'] ?? path.join(homedir(), '.cache'), 'hashwright');

/**
 * Runs a command on this terminal, and ends the script if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {Buffer | string | null} What it printed, if that was piped.
 */
export function run(command, args, options = {}) {
  // On Windows these two are batch files, which only a shell can start.
  const shell = process.platform === 'win32' && ['npm', 'code'].includes(command);
  const words = shell ? args.map((arg) => `"${arg}"`) : args;
  const result = spawnSync(command, words, { cwd: projectRoot, stdio: 'inherit', shell, ...options });
  if (result.error) fail(`Could not run ${command}: ${result.error.message}`);
  if (result.status !== 0) fail(`Failed: ${command} ${args.join(' ')}`);
  return result.stdout;
}

/**
 * Runs a script of the project or of one of its packages with this Node.
 * @param {string} script
 * @param {string[]} [args]
 * @param {Record<string, string>} [env]
 * @returns {void}
 */
export function runNode(script, args = [], env = {}) {
  run(process.execPath, [path.join(projectRoot, script), ...args], { env: { ...process.env, ...env } });
}

/**
 * Runs a command for what it prints.
 * @param {string} command
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {string}
 */
export function outputOf(command, args, cwd = projectRoot) {
  return String(run(command, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: 1 << 26 }));
}

/**
 * @param {string} file
 * @returns {unknown}
 */
export function readJson(file) {
  return JSON.parse(readFileSync(file, 'utf8'));
}

/**
 * @param {string} name
 * @returns {string | undefined}
 */
export function findOnPath(name) {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  for (const folder of (process.env['PATH'] ?? '').split(path.delimiter)) {
    for (const ending of endings) {
      const candidate = path.join(folder, name + ending);
      try {
        accessSync(candidate, constants.X_OK);
        return candidate;
      } catch {
        // Not in this folder.
      }
    }
  }
  return undefined;
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}
