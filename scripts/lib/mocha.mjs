// Which tests a run takes, and Mocha's command line for them.
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { compileTestFiles } from './compile-tests.mjs';
import { fail, projectRoot } from './project.mjs';

/**
 * @typedef {object} Selection
 * @property {string[]} files Relative to the project. If there are none, a suite takes all of its own.
 * @property {string | undefined} grep Takes every test whose title matches, slow or not.
 * @property {boolean} isFull Takes the slow cases, and on other platforms the whole unit suite.
 * @property {string | undefined} binary A sidecar for Windows that is built already.
 */

/** A test with this in its title is a slow case. */
const SLOW = '@slow';

/**
 * The unit tests that are about text and arithmetic, or about the project itself. Only a full run repeats them on
 * other platforms. A new file runs everywhere until it is added here.
 */
const PLATFORM_INDEPENDENT = [
  'checksums.properties.test.ts',
  'checksums/embedded/formats/data.test.ts',
  'checksums/embedded/presence.test.ts',
  'checksums/embedded/read.test.ts',
  'checksums/embedded/xml.test.ts',
  'checksums/load.test.ts',
  'checksums/reading/truncated-lines.test.ts',
  'checksums/reading/folding.test.ts',
  'checksums/reading/formats.damage.test.ts',
  'checksums/reading/refusals.test.ts',
  'checksums/reading/known-formats.test.ts',
  'checksums/writing/write.test.ts',
  'cli/help.test.ts',
  'digests/',
  'editor/',
  'integrity/bao.vectors.test.ts',
  'present/',
  'project/agreement.test.ts',
  'project/manual.test.ts',
  'project/packaging.test.ts',
  'project/released.comparison.test.ts',
  'sharing.test.ts',
  'signatures.test.ts',
  'signatures/fingerprints.test.ts',
  'signatures/schemes.test.ts',
  'verify.agreement.test.ts',
  'verify/checksum-file.test.ts',
  'verify/decide.test.ts',
  'verify/discovery.cases.test.ts',
  'verify/rows/guessing.test.ts',
  'webview/',
];

/**
 * @param {string} suite A folder of `test/`.
 * @param {Selection} selection
 * @returns {string[]}
 */
export function filesOf(suite, selection) {
  const all = readdirSync(path.join(projectRoot, 'test', suite), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => `test/${suite}/${name.replaceAll(path.sep, '/')}`)
    .sort();
  if (selection.files.length === 0) return all;
  const named = all.filter((file) => selection.files.includes(file));
  return named.length > 0 ? named : fail(`None of the files that were named is in test/${suite}.`);
}

/**
 * @param {Selection} selection
 * @returns {string[]} The unit tests to run on another platform.
 */
export function filesForOtherPlatform(selection) {
  const files = filesOf('unit', selection);
  if (selection.isFull || selection.files.length > 0) return files;
  return files.filter((file) => !PLATFORM_INDEPENDENT.some((start) => file.startsWith(`test/unit/${start}`)));
}

/**
 * Compiles the files.
 * @param {string} name Of the folder in `out/` that they go to.
 * @param {string[]} files
 * @param {Selection} selection
 * @param {{ inParallel?: boolean }} [options]
 * @returns {Promise<string[]>} The arguments with which Node runs them.
 */
export async function mochaArguments(name, files, { grep, isFull }, { inParallel = false } = {}) {
  const flags = ['--timeout=180000', '--slow=10000', '--exit', '--require=./scripts/lib/mocha-setup.mjs'];
  if (grep) flags.push(`--grep=${grep}`);
  else if (!isFull) flags.push(`--fgrep=${SLOW}`, '--invert');
  // One job more than there are cores, because a test spends much of its time waiting for the disk or the sidecar. In a
  // parallel run --fail-zero fails each file that has no matching test, so a search by title runs in one process.
  if (inParallel && files.length > 1 && !grep) flags.push('--parallel', `--jobs=${availableParallelism() + 1}`);
  else flags.push('--fail-zero');
  return [
    '--enable-source-maps',
    'node_modules/mocha/bin/mocha.js',
    ...flags,
    ...(await compileTestFiles(name, files)),
  ];
}
