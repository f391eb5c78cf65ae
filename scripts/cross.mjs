// npm run test:cross [-- NAME…]: the sidecar's tests and vectors on other platforms, emulated.
import { PLATFORMS, testEmulated } from './lib/emulation.mjs';
import { fail } from './lib/project.mjs';

const platforms = new Map(Object.entries(PLATFORMS));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : platforms.keys()) {
  console.log(`\n== ${name}`);
  testEmulated(platforms.get(name) ?? fail(`The platforms are ${Object.keys(PLATFORMS).join(', ')}.`));
}
