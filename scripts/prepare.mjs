// node scripts/prepare.mjs editor|windows: does a suite's set-up ahead of it, so that CI can do other work meanwhile.
import { installCodeServer } from './lib/code-server.mjs';
import { buildForWine } from './lib/emulation.mjs';
import { fail } from './lib/project.mjs';
import { installWindowsNode } from './lib/wine.mjs';

const [, , what] = process.argv;
if (what === 'editor') {
  installCodeServer();
} else if (what === 'windows') {
  installWindowsNode();
  buildForWine();
} else {
  fail('Name what to prepare: editor or windows.');
}
