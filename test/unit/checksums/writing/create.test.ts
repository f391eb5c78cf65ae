import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import type { LineFormat } from '../../../../src/checksums/writing/write';
import { has, requires } from '../../../support/abilities';
import { ABC, folderWith, sha256, writeFiles, type Files } from '../../../support/files';
import { needs, tool } from '../../../support/programs';
import { create } from '../../../support/updating';
import { verify } from '../../../support/verifying';

describe('creating a checksum file', () => {
  it('sorts, uses forward slashes, and leaves out itself and .git', async () => {
    const folder = folderWith({ b: 'b', 'a/z': 'z', 'a.b': '', '.git/HEAD': '', SHA256SUMS: 'old' });
    assert.equal(
      (await create(folder, 'gnu', 'sha256')).text,
      `${sha256('')}  a.b\n${sha256('z')}  a/z\n${sha256('b')}  b\n`,
    );
  });

  it('honours .gitignore only if asked to', async () => {
    const folder = folderWith({ '.gitignore': '*.log\n', 'x.log': '' });
    assert.match((await create(folder, 'gnu', 'md5')).text, /x\.log/);
    assert.doesNotMatch((await create(folder, 'gnu', 'md5', { honourGitignore: true })).text, /x\.log/);
  });

  it('reports what it leaves out', async function () {
    requires(this, 'symbolic links', 'any character in a name');
    const folder = folderWith({ ok: '', 'two\nlines': '' });
    symlinkSync('nowhere', path.join(folder, 'dangling'));
    assert.deepEqual(
      (await create(folder, 'sfv', 'crc32')).omissions.map((omission) => path.basename(omission.path)),
      ['dangling', 'two\nlines'],
    );
  });

  it('can put one beside each file, and none beside those', async () => {
    const folder = folderWith({ 'sub/a.zip': 'abc' });
    for (let round = 0; round < 2; round++) {
      const { outputs } = await create(folder, 'gnu', 'blake3', { outputs: undefined });
      assert.deepEqual(outputs, [{ path: path.join(folder, 'sub/a.zip.b3'), pieces: [`${ABC.blake3}  a.zip\n`] }]);
    }
  });

  const unixOnly = (files: Files) => (has('any character in a name') ? files : {});
  const ODD = { ' lead': '3', '-': '5', ...unixOnly({ 'back\\slash': '1', 'new\nline': '2', '*star': '4' }) };
  const CHECKERS: [string, LineFormat, string, Files][] = [
    ['sha256sum -c --strict', 'gnu', 'sha256', { ...ODD, ...unixOnly({ 'carriage\rreturn': '6' }) }],
    ['sha256sum -c --strict', 'bsd', 'sha256', ODD],
    ['b2sum -c --strict', 'bsd', 'blake2b-256', ODD],
    ['b3sum -c', 'gnu', 'blake3', ODD],
    ['xxhsum -c --strict', 'gnu', 'xxh128', {}],
    ['xxhsum -c --strict', 'gnu', 'xxh3', {}],
    ['cksfv -f', 'sfv', 'crc32', { ';semi': '1', '#hash': '2' }],
    ['rhash -c', 'bsd', 'tiger', {}],
  ];
  for (const [command, format, id, odd] of CHECKERS) {
    it(`satisfies ${command} with ${format} ${id}`, async function () {
      const [program, ...args] = command.split(' ');
      needs(this, program);
      const files = { 'a b.txt': 'abc', 'sub/é.bin': 'x', ...odd };
      const folder = folderWith(files);
      const { output } = await create(folder, format, id);
      tool(folder, program, ...args, output);
      assert.equal((await verify(folder, path.basename(output))).counts.ok, Object.keys(files).length);
      for (const [name, content] of Object.entries(files)) {
        writeFiles(folder, { [name]: 'changed' });
        assert.throws(() => tool(folder, program, ...args, output), `${program} did not check ${name}`);
        writeFiles(folder, { [name]: content });
      }
    });
  }
});
