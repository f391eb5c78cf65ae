// The npm package, installed into an empty folder.
import { execaSync } from 'execa';
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ABC, folderWith, sha256 } from '../support/files';
import { inProject } from '../support/product';
import { tool } from '../support/programs';

const PROGRAM = `
import { hashBytes, hashFiles, type FileResult } from 'hashwright';
const [file]: FileResult[] = await hashFiles(['a'], ['sha256']);
console.log(file.error ? file.error.code : file.digests.sha256, (await hashBytes('abc', ['blake3'])).digests.blake3);
`;

/** Other systems have another `script`, or none. */
const IS_ON_TERMINAL = process.platform === 'linux';

/** Returns what the installation showed. */
function installAndUse(source: string) {
  const folder = folderWith({
    'package.json': '{ "type": "module" }',
    a: 'abc',
    SHA256SUMS: `${sha256('abc')}  a\n`,
    'main.ts': PROGRAM,
  });
  // Without what npm set for this script, but with the crates that this checkout has compiled.
  const env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(?:registry|cache))/.test(name)),
    ),
    CARGO_TARGET_DIR: inProject('sidecar/target'),
  };
  const install = ['npm', 'install', '--loglevel=error', source];
  const [program, ...args] = IS_ON_TERMINAL
    ? ['script', '-qec', install.map((word) => `'${word}'`).join(' '), '/dev/null']
    : install;
  const { stdout: screen } = execaSync(program, args, { cwd: folder, env, extendEnv: false });
  assert.deepEqual(
    readdirSync(path.join(folder, 'node_modules')).filter((name) => !name.startsWith('.')),
    ['hashwright'],
  );

  const hashwright = path.join(folder, 'node_modules/.bin/hashwright');
  assert.equal(tool(folder, hashwright, 'hash', 'a'), `${sha256('abc')}  a\n`);
  assert.equal(tool(folder, hashwright, 'check', 'SHA256SUMS'), 'a: OK\n');
  tool(
    folder,
    process.execPath,
    inProject('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'main.ts',
  );
  assert.equal(tool(folder, process.execPath, 'main.js'), `${sha256('abc')} ${ABC.blake3}\n`);
  return screen;
}

describe('the npm package', function () {
  this.timeout(900_000);

  it('works from a tarball', () => {
    const folder = folderWith();
    tool(inProject(), 'npm', 'pack', '--pack-destination', folder);
    installAndUse(path.join(folder, readdirSync(folder)[0]));
  });

  it('works from the repository, and says what it is waiting for', () => {
    const screen = installAndUse(`git+${pathToFileURL(inProject())}`);
    if (IS_ON_TERMINAL) assert.match(screen, /compiling its sidecar/);
  });
});
