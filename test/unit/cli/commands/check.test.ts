import assert from 'node:assert/strict';
import path from 'node:path';
import { cli } from '../../../support/command-line';
import { ABC, folderWith, sha256 } from '../../../support/files';

const A = sha256('abc');

describe('hashwright check', () => {
  const folder = folderWith({
    a: 'abc',
    b: 'b',
    good: `${A}  a\n`,
    bad: `${A}  a\n${A}  b\n${A}  gone\x1b[2J\nnonsense\n`,
    b3: `${ABC.blake3}  a\n${ABC.blake3}  gone\n`,
  });

  it('has the JSON of the contract', async () => {
    const { status, stdout } = await cli(folder, ['check', '--json', 'bad']);
    const { verdict, entries, problems } = JSON.parse(stdout);
    assert.deepEqual(
      [status, verdict, problems],
      [1, 'failed', [{ line: 4, message: 'This line is not a checksum entry.' }]],
    );
    assert.deepEqual(entries[0], { line: 1, name: 'a', algorithm: 'sha256', expected: A, status: 'ok' });
    assert.deepEqual(
      entries.map(({ status }) => status),
      ['ok', 'mismatch', 'missing'],
    );
  });

  it("takes sha256sum's flags, and standard input", async () => {
    assert.equal((await cli(folder, ['check', '--strict', 'good'])).stdout, 'a: OK\n');
    assert.match((await cli(folder, ['check', '--quiet', 'bad'])).stdout, /^b: FAILED.*\ngone\\u001b\[2J: MISSING\n$/);
    const { status, stdout, stderr } = await cli(folder, ['check', '--status', 'bad']);
    assert.deepEqual([status, stdout, stderr], [1, '', '']);
    assert.equal((await cli(folder, ['check', '-'], { input: `${A}  a\n` })).status, 0);
    assert.equal((await cli(folder, ['check', '--ignore-missing', '-a', 'blake3', 'b3'])).status, 0);
    assert.equal((await cli(folder, ['check', '--ignore-missing', '-a', 'sha256', 'b3'])).status, 1);
  });

  it('takes names as relative to the checksum file', async () =>
    assert.equal((await cli(folderWith(), ['check', path.join(folder, 'good')])).status, 0));

  it('fails if any one checksum file does, or cannot be read', async () => {
    const { status, stdout } = await cli(folder, ['check', '--json', 'good', 'gone']);
    assert.deepEqual(
      [status, JSON.parse(stdout).verdict, JSON.parse(stdout).problems],
      [1, 'incomplete', [{ file: 'gone', line: 1, message: 'No such file.' }]],
    );
  });

  it('audits', async () => {
    const { status, stdout } = await cli(folderWith({ moved: 'abc', extra: '', list: `${A}  a\n` }), [
      'check',
      '--audit',
      'list',
    ]);
    assert.deepEqual([status, stdout], [1, 'a: MOVED to moved\nextra: UNLISTED\n']);
  });
});
