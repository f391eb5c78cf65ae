// The command line's entry point. It spawns the sidecar and, while that starts, loads only the code that the command
// needs.
import { isatty } from 'node:tty';
import { bundledSidecar, spawnSidecar, type SidecarProcess } from '../engine/sidecar/process';
import { bundleFor } from './bundles';
import { loadBundle } from './code-cache';
import { withImpliedCommand } from './implied-command';
import { SHORT_RUN_MS } from './heap';
import type { Program } from './program';

const [command = ''] = withImpliedCommand(process.argv.slice(2));
const COMMANDS_THAT_HASH_AT_ONCE = ['hash', 'check', '-c', 'create', 'update', 'verify'];

function spawnEarly(): SidecarProcess | undefined {
  try {
    // Pass standard input to the sidecar only if it is not a terminal. A Windows console can be read only by Node's own
    // reader.
    return spawnSidecar(bundledSidecar(__dirname), command === 'hash' && !isatty(0));
  } catch {
    // The first request tries again and reports the error.
    return undefined;
  }
}

// Default to failure, so that an exit before the work has finished never looks like success.
process.exitCode = 1;
const spawned = COMMANDS_THAT_HASH_AT_ONCE.includes(command) ? spawnEarly() : undefined;
const { exports, saveCache } = loadBundle(bundleFor(__dirname, command));
// Save the code cache only from a run that does real work, and save it early: V8 rejects a cache that was made after
// `heap.ts` has set a flag.
const isTypical = spawned !== undefined && !process.argv.includes('--help');
if (isTypical) setTimeout(saveCache, SHORT_RUN_MS / 2).unref();
void (exports as { run: Program }).run(process.argv.slice(2), spawned).then((code) => {
  process.exitCode = code;
  if (isTypical && code === 0) saveCache();
});
