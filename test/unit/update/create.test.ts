import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { cli } from '../../support/command-line';
import { folderWith, line, md5, writeFiles } from '../../support/files';
import { needs, tool } from '../../support/programs';
import { json, textOf } from '../../support/updating';

describe('create', () => {
  const FILES = { 'b c': 'b', 'sub/é': 'e', '-': 'dash', a: 'a' };

  it('writes a list that sha256sum reads, and never lists itself', async function () {
    needs(this, 'sha256sum');
    const folder = folderWith({ ...FILES, '.git/HEAD': '', SHA256SUMS: 'old', 'SHA256SUMS.asc': '' });
    assert.deepEqual([(await cli(folder, ['create', '.'])).status, textOf(folder)], [1, 'old']);
    assert.deepEqual(
      [(await json(folder, 'create', '-f', '.')).leftOut, textOf(folder)],
      [['.git/'], line('dash', './-') + line('a', 'a') + line('b', 'b c') + line('e', 'sub/é')],
    );
    assert.equal(tool(folder, 'sha256sum', '-c', '--strict', 'SHA256SUMS').match(/: OK/g).length, 4);
  });

  it('writes what its flags say, where they say', async () => {
    const folder = folderWith({ 'data/a': 'a', 'lists/x': '' });
    await cli(folder, ['create', 'data', '-a', 'md5', '--format', 'bsd']);
    assert.equal(textOf(folder, 'data/MD5SUMS'), `MD5 (a) = ${md5('a')}\n`);
    rmSync(path.join(folder, 'data/MD5SUMS'));
    assert.equal((await cli(folder, ['create', 'data', '-o', '-'])).stdout, line('a', 'a'));
    await cli(folder, ['create', 'data', '--output', 'lists/data.md5']);
    writeFiles(folder, { 'data/b': 'b' });
    await cli(folder, ['update', 'lists/data.md5']);
    assert.equal(textOf(folder, 'lists/data.md5'), `${md5('a')}  ../data/a\n${md5('b')}  ../data/b\n`);
  });
});
