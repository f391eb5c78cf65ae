// npm run record-release: writes what the current build offers and answers into test/released/VERSION.
import { execaSync } from 'execa';
import { writeFileSync } from 'node:fs';
import { fail, manifest } from '../../scripts/lib/project.mjs';
import { cli } from '../support/command-line';
import { api, inProject } from '../support/product';
import { inReleased, released, RELEASES } from '../support/released';
import { apiFunctions, commandIds, commandNames, flagsOf, settings } from '../support/surface';
import { replay, type Scenario } from '../support/transcripts';

const { version } = manifest;
if (!RELEASES.includes(version)) fail(`Copy the last release's JSON files to test/released/${version} first.`);
if (execaSync('git', ['ls-tree', 'HEAD', `test/released/${version}/transcript.json`], { cwd: inProject() }).stdout)
  fail(`${version} is recorded already, and what a release recorded never changes.`);

const write = (name: string, value: unknown) =>
  writeFileSync(inReleased(version, `${name}.json`), `${JSON.stringify(value, undefined, 2)}\n`);

const flags = {};
for (const command of await commandNames()) flags[command] = await flagsOf(command);
// A build does not list its internal commands or its sidecar's methods, so those two are kept as they were written.
const { unlistedCommands, methods } = released(version, 'surface');
write('surface', {
  commands: commandIds(),
  unlistedCommands,
  settings: settings(),
  algorithms: api()
    .algorithms()
    .map(({ id }) => id),
  algorithmDetails: JSON.parse((await cli('.', ['algorithms', '--json'])).stdout),
  api: apiFunctions(),
  flags,
  methods,
});

const scenarios: Scenario[] = released(version, 'transcript');
for (const scenario of scenarios) {
  const steps = [];
  for await (const step of replay(scenario, { alwaysSpawn: true })) steps.push(step);
  scenario.steps = steps;
}
write('transcript', scenarios);
