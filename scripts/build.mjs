import { constants, openSync, writeSync } from 'node:fs';

// npm hides the output of a dependency's build, which would leave minutes of silence.
if (process.env['npm_lifecycle_event'] === 'prepare' && !process.stderr.isTTY) {
  try {
    const terminal = openSync(process.platform === 'win32' ? '\\\\.\\CONOUT$' : '/dev/tty', constants.O_WRONLY);
    writeSync(terminal, '\rHashwright is compiling its sidecar. The first time takes a few minutes.\n');
  } catch {
    // Nobody is watching.
  }
}
await (await import('./lib/build.mjs')).buildAll();
