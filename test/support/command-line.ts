// The built command line, run in this process or as a process of its own.
import type { SyncOptions } from 'execa';
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Readable, Writable } from 'node:stream';
import { bundleFor } from '../../src/cli/bundles';
import { withImpliedCommand } from '../../src/cli/implied-command';
import { inDist } from './product';
import { outcomeOf } from './programs';

export const CLI = inDist('cli.js');

interface Options {
  input?: string | Uint8Array;
  env?: Record<string, string>;
}

let isRunning = false;

/**
 * Runs the bundle that `dist/cli.js` would load, with a real sidecar, but starts no new Node. The working folder,
 * the environment and the standard streams belong to the whole process, so only one call can run at a time.
 */
export async function cli(cwd: string, args: string[], { input = '', env = {} }: Options = {}) {
  assert.ok(!isRunning, 'The last command line is still running. Await each call.');
  const stdout = collector();
  const stderr = collector();
  const previousFolder = process.cwd();
  process.chdir(cwd);
  const { run } = createRequire(import.meta.url)(bundleFor(inDist('.'), withImpliedCommand(args)[0] ?? ''));
  const restore = replaceInProcess({
    env: { ...process.env, ...env },
    stdin: Readable.from([Buffer.from(input)]),
    stdout: stdout.stream,
    stderr: stderr.stream,
  });
  isRunning = true;
  try {
    const status: number = await run(args);
    return { status, bytes: stdout.bytes(), stdout: String(stdout.bytes()), stderr: String(stderr.bytes()) };
  } finally {
    isRunning = false;
    restore();
    process.chdir(previousFolder);
  }
}

/** For what only a real process has: its start, its descriptors and pipes, its signals and its limits. */
export function spawnCli(cwd: string, args: string[], options: SyncOptions = {}) {
  return outcomeOf(process.execPath, [CLI, ...args], { cwd, ...options });
}

export async function verdictOn(folder: string, ...args: string[]) {
  return JSON.parse((await cli(folder, ['verify', '--json', ...args])).stdout);
}

export async function checkJson(folder: string, ...args: string[]) {
  return JSON.parse((await cli(folder, ['check', '--json', ...args])).stdout);
}

/** The status of each entry of a result, by its name. */
export function statusesOf({ entries }) {
  return Object.fromEntries(entries.map(({ name, status }) => [name, status]));
}

/** As `map`, but each call ends before the next begins. */
export async function mapInTurn<Item, Result>(items: Item[], work: (item: Item) => Promise<Result>) {
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}

function collector() {
  const chunks: Buffer[] = [];
  const stream = new Writable({
    write(chunk, _, done) {
      // The writer may use its buffer again.
      chunks.push(Buffer.from(chunk));
      done();
    },
  });
  return { stream, bytes: () => Buffer.concat(chunks) };
}

/** Returns a function that undoes it. */
function replaceInProcess(replacements: object) {
  const originals = {};
  for (const [name, value] of Object.entries(replacements)) {
    originals[name] = Object.getOwnPropertyDescriptor(process, name);
    Object.defineProperty(process, name, { value, configurable: true });
  }
  return () => Object.defineProperties(process, originals);
}
