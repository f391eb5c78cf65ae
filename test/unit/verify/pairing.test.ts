import assert from 'node:assert/strict';
import { ABC, folderWith, line, sha256, type Files } from '../../support/files';
import { verifyFile } from '../../support/verifying';

describe('a download', () => {
  async function check(name: string, files: Files) {
    const { verdict, source, notes } = await verifyFile(folderWith({ [name]: 'abc', ...files }), name);
    return source ? [verdict, notes.join(' ')] : [];
  }

  const RENAMED = {
    'setup (1).exe': 'setup.exe',
    'setup(12).exe': 'setup.exe',
    'setup-1.exe': 'setup.exe',
    'setup 2.exe': 'setup.exe',
    'setup.exe.1': 'setup.exe',
    'tool-1.2 (1).tar.gz': 'tool-1.2.tar.gz',
    'tool-1.2.tar (1).gz': 'tool-1.2.tar.gz',
    'tool-1.2-1.tar.gz': 'tool-1.2.tar.gz',
    'tool-linux (3)': 'tool-linux',
  };
  for (const [name, original] of Object.entries(RENAMED)) {
    it(`called ${name} is held against the entry for ${original}, whatever has that name now`, async () => {
      const [verdict, notes] = await check(name, { SHA256SUMS: line('abc', original), [original]: 'an older one' });
      assert.deepEqual([verdict, notes.includes(`the entry for ${original}`)], ['ok', true]);
      assert.equal((await check(name, { [`${original}.sha256`]: sha256('other'), [original]: 'other' }))[0], 'failed');
    });
  }

  it('keeps to its own entry if it has one', async () =>
    assert.equal(
      (await check('part-1.bin', { SHA256SUMS: line('abc', 'part.bin') + line('other', 'part-1.bin') }))[0],
      'failed',
    ));

  it('differs from the entry that it was renamed from, though it has the digest of another', async () => {
    const SHA256SUMS = line('abc', 'app-arm.zip') + line('x', 'app-x64.zip');
    for (const name of ['app-x64 (1).zip', 'app-x64-1.zip'])
      assert.match((await check(name, { SHA256SUMS })).join(), /^failed,.*listed for app-arm\.zip/);
  });

  it('is not taken for a renamed one where the list numbers its files so', async () => {
    const SHA256SUMS = line('x', 'tool.zip') + line('y', 'tool-2.zip');
    assert.deepEqual(await check('tool-1.zip', { SHA256SUMS }), []);
    assert.match((await check('tool (1).zip', { SHA256SUMS })).join(), /^failed,.*only has a similar name/);
  });

  it('is else known by its digest', async () => {
    const SHA256SUMS = line('x', 'a.iso') + line('abc', 'b.iso');
    assert.deepEqual(await check('download.bin', { SHA256SUMS }), [
      'ok',
      'This file name is not listed, but the file matches the entry for b.iso.',
    ]);
    assert.match((await check('a.iso', { SHA256SUMS })).join(), /^failed,.*listed for b\.iso/);
  });

  it('is not known by a digest that anyone can forge, nor by being empty', async () => {
    assert.deepEqual(await check('download.bin', { 'x.sfv': `b.iso ${ABC.crc32}\n` }), []);
    assert.deepEqual(await check('download.bin', { 'download.bin': '', SHA256SUMS: line('', 'b.iso') }), []);
  });
});
