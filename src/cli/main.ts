// Starts the sidecar, and while it starts loads no more of the program than the command needs.
import { isatty } from 'node:tty';
import { bundledSidecar, spawnSidecar, type SidecarProcess } from '../engine/sidecar/process';
import { bundleFor } from './bundles';
import { loadBundle } from './code-cache';
import { withCommand } from './habits';
import { SHORT_RUN_MS } from './heap';
import type { Program } from './program';

const [command = ''] = withCommand(process.argv.slice(2));
const COMMANDS_THAT_HASH_AT_ONCE = ['hash', 'check', '-c', 'create', 'update', 'verify'];

function spawnEarly(): SidecarProcess | undefined {
  try {
    // A Windows console gives its text only to Node's own reader.
    return spawnSidecar(bundledSidecar(__dirname), command === 'hash' && !isatty(0));
  } catch {
    // The first request tries again, and says what is wrong.
    return undefined;
  }
}

// Should the program ever end with its work unfinished, that must not look like success.
process.exitCode = 1;
const spawned = COMMANDS_THAT_HASH_AT_ONCE.includes(command) ? spawnEarly() : undefined;
const { exports, saveCache } = loadBundle(bundleFor(__dirname, command));
// The cache is best made by a run that does real work, and V8 rejects one that was made after `heap.ts` has set a flag.
const isTypical = spawned !== undefined && !process.argv.includes('--help');
if (isTypical) setTimeout(saveCache, SHORT_RUN_MS / 2).unref();
void (exports as { run: Program }).run(process.argv.slice(2), spawned).then((code) => {
  process.exitCode = code;
  if (isTypical && code === 0) saveCache();
});
