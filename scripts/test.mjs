// npm test [-- SUITE… FILE… --grep TEXT --full --newest --binary FILE]
import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { fail, projectRoot } from './lib/project.mjs';

const { values, positionals } = parseArgs({
  options: {
    grep: { type: 'string' },
    full: { type: 'boolean' },
    newest: { type: 'boolean' },
    binary: { type: 'string' },
  },
  allowPositionals: true,
});
if (values.newest) process.env['HASHWRIGHT_EDITOR'] = 'newest';
if (values.grep) process.env['HASHWRIGHT_GREP'] = values.grep;
// Not imported above, because the choice of editor is read as these load.
const { buildBundles, buildSidecar } = await import('./lib/build.mjs');
const { DEFAULT_SUITES, SUITES } = await import('./lib/suites.mjs');

const files = positionals.filter((name) => name.endsWith('.ts')).map(toTestFile);
const names = chooseSuites(positionals.filter((name) => !name.endsWith('.ts')));
const selection = { files, grep: values.grep, isFull: values.full ?? false, binary: values.binary };

/** @type {string[]} */
const times = [];
process.on('exit', () => console.log(`\n${times.join('\n')}`));
await timed('build', async () => {
  await buildBundles();
  buildSidecar();
});
for (const name of names) await timed(name, () => SUITES[name]?.(selection));

/**
 * @param {string} given Relative to the folder in which npm was started.
 * @returns {string} Relative to the project, with forward slashes.
 */
function toTestFile(given) {
  const file = path.resolve(process.env['INIT_CWD'] ?? '.', given);
  const name = path.relative(projectRoot, file).replaceAll(path.sep, '/');
  if (!existsSync(file)) fail(`There is no file ${name}.`);
  if (!/^test\/(?:.+\.test|editor\/host\/[^/]+)\.ts$/.test(name)) fail(`${name} is not a file of tests.`);
  return name;
}

/**
 * @param {string[]} named
 * @returns {string[]} If none is named, the suites of the files that are, or else the default ones.
 */
function chooseSuites(named) {
  const ofFiles = files.map((file) => file.split('/')[1] ?? '');
  const asked = named.length > 0 ? named : ofFiles;
  if (asked.length === 0 && values.grep) fail('--grep needs a suite or a file, as in: npm test -- unit --grep TEXT');
  const chosen =
    asked.length > 0 ? asked.flatMap((name) => (name === 'default' ? DEFAULT_SUITES : name)) : DEFAULT_SUITES;
  const unknown = chosen.find((name) => !Object.hasOwn(SUITES, name));
  if (unknown !== undefined)
    fail(`There is no suite ${unknown}. There are: default, ${Object.keys(SUITES).join(', ')}.`);
  return [...new Set(chosen)];
}

/**
 * @param {string} name
 * @param {() => void | Promise<void>} work Ends the script if it fails.
 * @returns {Promise<void>}
 */
async function timed(name, work) {
  console.log(`\n== ${name}`);
  const started = performance.now();
  const index = times.push(`${name.padEnd(14)} failed`) - 1;
  await work();
  times[index] = `${name.padEnd(14)} ${((performance.now() - started) / 1000).toFixed(0).padStart(4)} s`;
}
