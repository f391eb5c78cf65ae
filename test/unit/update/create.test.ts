import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { cli } from '../../support/command-line';
import { folderWith, line, md5, sha256, writeFiles } from '../../support/files';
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

describe('create with several algorithms', () => {
  it('writes a checksum file for each, and none lists another', async () => {
    const folder = folderWith({ a: 'a', b: 'b' });
    for (const flags of [
      ['-a', 'sha256,md5'],
      ['-f', '-a', 'sha256', '-a', 'md5'],
    ]) {
      const { paths, files } = await json(folder, 'create', ...flags, '.');
      assert.deepEqual([paths.map((file) => path.basename(file)), files], [['SHA256SUMS', 'MD5SUMS'], 2]);
      assert.equal(textOf(folder), line('a', 'a') + line('b', 'b'));
      assert.equal(textOf(folder, 'MD5SUMS'), `${md5('a')}  a\n${md5('b')}  b\n`);
    }
  });

  it('writes none if one of them exists', async () => {
    const folder = folderWith({ a: 'a', MD5SUMS: 'old' });
    assert.equal((await cli(folder, ['create', '-a', 'sha256,md5', '.'])).status, 1);
    assert.deepEqual([readdirSync(folder).sort(), textOf(folder, 'MD5SUMS')], [['MD5SUMS', 'a'], 'old']);
  });

  it('tags each line if they share an output', async () => {
    const folder = folderWith({ a: 'a' });
    await cli(folder, ['create', '-a', 'sha256,md5', '-o', 'CHECKSUMS', '.']);
    assert.equal(textOf(folder, 'CHECKSUMS'), `SHA256 (a) = ${sha256('a')}\nMD5 (a) = ${md5('a')}\n`);
    assert.equal((await cli(folder, ['create', '-a', 'sha256,md5', '--format', 'gnu', '-o', '-', '.'])).status, 2);
  });
});

describe('create --per-file', () => {
  it('writes a checksum file beside each file, and none for a checksum file that it wrote', async () => {
    const folder = folderWith({ a: 'a', 'sub/b c': 'b' });
    for (let run = 0; run < 2; run++)
      assert.equal((await cli(folder, ['create', '--per-file', '-a', 'sha256,md5', 'a', 'sub'])).status, 0);
    assert.deepEqual(readdirSync(path.join(folder, 'sub')).sort(), ['b c', 'b c.md5', 'b c.sha256']);
    assert.deepEqual(
      [textOf(folder, 'a.md5'), textOf(folder, 'sub/b c.sha256')],
      [`${md5('a')}  a\n`, line('b', 'b c')],
    );
  });

  it('keeps the hash of a file that has changed, unless --force is given', async () => {
    const folder = folderWith({ a: 'damaged', 'a.sha256': line('a', 'a'), b: 'b' });
    const { status, stderr } = await cli(folder, ['create', '--per-file', '.']);
    assert.match(stderr, /a\.sha256: .* different content/);
    assert.deepEqual(
      [status, textOf(folder, 'a.sha256'), textOf(folder, 'b.sha256')],
      [1, line('a', 'a'), line('b', 'b')],
    );
    assert.equal((await cli(folder, ['create', '--per-file', '--force', '.'])).status, 0);
    assert.equal(textOf(folder, 'a.sha256'), line('damaged', 'a'));
  });

  it('fails for a file that does not exist, and refuses --output', async () => {
    const folder = folderWith({ a: 'a' });
    assert.equal((await cli(folder, ['create', '--per-file', 'a', 'absent'])).status, 1);
    assert.equal((await cli(folder, ['create', '--per-file', '-o', 'x', 'a'])).status, 2);
  });
});
