// npm run test:all: every test that this system can run, with the slow cases.
import { runNode } from './lib/run.mjs';

if (process.platform === 'linux') {
  runNode('scripts/test.mjs', ['--full', 'default', 'ui', 'install', 'windows', 'exfat']);
  runNode('scripts/test.mjs', ['--full', '--newest', 'editor', 'smoke', 'ui']);
  runNode('scripts/cross.mjs', ['x64-without-avx', 'arm64']);
} else {
  runNode('scripts/test.mjs', ['--full', 'default', 'install']);
  runNode('scripts/test.mjs', ['--full', '--newest', 'desktop']);
}
