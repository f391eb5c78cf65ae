import path from 'node:path';
import { has } from './abilities';
import { CLI } from './command-line';
import { folderWith } from './files';
import { outcomeOf } from './programs';

/** Windows has no `ulimit`, and gets the cap on the heap alone. */
export function capped(folder: string, args: string[], ulimit = ':', heapMiB = 128) {
  const command = [process.execPath, `--max-old-space-size=${heapMiB}`, CLI, ...args];
  // macOS cannot cap a program's data.
  const cap = process.platform === 'darwin' && ulimit.includes('-d') ? ':' : ulimit;
  const [program, ...rest] = has("Unix's shell and signals")
    ? ['sh', '-c', `${cap}; exec "$@"`, 'sh', ...command]
    : command;
  return outcomeOf(program, rest, { cwd: folder, timeout: 120_000 });
}

export function preloaded(folder: string, script: string, args: string[]) {
  const preload = path.join(folderWith({ 'preload.cjs': script }), 'preload.cjs');
  return outcomeOf(process.execPath, ['--require', preload, CLI, ...args], { cwd: folder });
}
