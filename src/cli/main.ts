// Starts the sidecar, and while it starts loads no more of the program than the command needs.
import { createRequire } from 'node:module';
import { isatty } from 'node:tty';
import { bundledSidecar, spawnSidecar, type SidecarProcess } from '../engine/sidecar/process';
import { withCommand } from './habits';
import type { Program } from './program';

const args = withCommand(process.argv.slice(2));
const PROGRAMS = new Map([
  ['hash', 'hash'],
  ['check', 'check'],
  ['-c', 'check'],
  ['create', 'create'],
  ['update', 'all'],
  ['verify', 'all'],
]);
const program = PROGRAMS.get(args[0] ?? '');

function spawnEarly(): SidecarProcess | undefined {
  try {
    // A Windows console gives its text only to Node's own reader.
    return spawnSidecar(bundledSidecar(__dirname), program === 'hash' && !isatty(0));
  } catch {
    // The first request tries again, and says what is wrong.
    return undefined;
  }
}

// Should the program ever end with its work unfinished, that must not look like success.
process.exitCode = 1;
const spawned = program === undefined ? undefined : spawnEarly();
const { run } = createRequire(__filename)(`./cli-${program ?? 'all'}.js`) as { run: Program };
void run(process.argv.slice(2), spawned).then((code) => (process.exitCode = code));
