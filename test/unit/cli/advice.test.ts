import assert from 'node:assert/strict';
import { cli } from '../../support/command-line';
import { backdate, folderWith, line, noise, writeFiles } from '../../support/files';

describe('the next step', () => {
  const said = async (folder: string, ...args: string[]) => (await cli(folder, args)).stderr;

  it('is named where one download of a release is here, and not where a backup lacks a file', async () => {
    const SHA256SUMS = ['a', 'b', 'c'].map((name) => line(name, name)).join('');
    assert.match(await said(folderWith({ SHA256SUMS, a: 'a' }), 'check', 'SHA256SUMS'), /--ignore-missing/);
    assert.doesNotMatch(
      await said(folderWith({ SHA256SUMS, a: 'a', b: 'b' }), 'check', 'SHA256SUMS'),
      /--ignore-missing/,
    );
  });

  it('is never a flag that was given', async () => {
    const page = '<script src="/js/a.js" integrity="sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU="></script>';
    const folder = folderWith({ 'index.html': page, 'empty/x': '', 'd/a': 'a' });
    assert.match(await said(folder, 'verify', 'd/a'), /use --root/);
    assert.doesNotMatch(await said(folder, 'verify', '--root', '.', 'd/a'), /--root/);
    assert.match(await said(folder, 'check', 'index.html'), /Use --base/);
    assert.doesNotMatch(await said(folder, 'check', '--base', 'empty', 'index.html'), /Use --base/);
  });

  it('names the format only if a line is invalid', async () => {
    const folder = folderWith({ a: 'damaged', CLEAN: line('a', 'a'), CUT: `${line('a', 'a')}5891b5b5\n` });
    assert.doesNotMatch(await said(folder, 'check', 'CLEAN'), /was read as/);
    assert.match(await said(folder, 'check', 'CUT'), /was read as GNU \(UTF-8\)/);
  });

  it('is named where the wrong file or the wrong command was given', async () => {
    const folder = folderWith({
      'a.iso': noise(9000),
      'd/SHA256SUMS': line('a', 'a'),
      'd/a': 'a',
      'd/SHA256SUMS.gpg': '',
      'd/sums/x': '',
    });
    assert.match(await said(folder, 'check', 'a.iso'), /hashwright verify/);
    assert.match(await said(folder, 'update', '--accept', 'd/a', 'd/SHA256SUMS'), /--accept d\/a had no effect/);
    assert.match(await said(folder, 'update', 'd'), /checksum file in it: d\/SHA256SUMS\n/);
    for (const name of ['d', 'd/SHA256SUMS', 'd/SHA256SUMS.gpg'])
      assert.match(await said(folder, 'verify', name), /hashwright check/);
    assert.match(await said(folder, 'tree', 'locate', 'a.iso'), /undamaged copy.*--tree/);
  });

  it('is the payload, where only the manifests of a bag were read', async () => {
    const manifest = line('a', 'data/a');
    const folder = folderWith({
      'manifest-sha256.txt': manifest,
      'tagmanifest-sha256.txt': line(manifest, 'manifest-sha256.txt'),
    });
    assert.match(await said(folder, 'verify', 'manifest-sha256.txt'), /The file matches.*hashwright check/s);
    assert.match(await said(folder, 'check', 'tagmanifest-sha256.txt'), /payload files were not checked/);
  });

  it('is the tree, for a damaged file that has one', async () => {
    const folder = folderWith({ 'a.img': noise(50_000) });
    await cli(folder, ['tree', 'create', 'a.img']);
    assert.doesNotMatch(await said(folder, 'verify', 'a.img'), /tree locate/);
    assert.match(
      await said(writeFiles(folder, { 'a.img': noise(50_000).fill(0, 9, 99) }), 'verify', 'a.img'),
      /tree locate/,
    );
  });

  it('starts from the one bad file of many, which is named again at the end', async () => {
    const names = Array.from({ length: 40 }, (_, index) => `f${index}`);
    const files = Object.fromEntries(names.map((name) => [name, name]));
    const folder = folderWith({ ...files, f3: 'bad', SHA256SUMS: names.map((name) => line(name, name)).join('') });
    assert.match(await said(backdate(folder, 1, 'SHA256SUMS'), 'check', 'SHA256SUMS'), /Failed: f3\n/);
  });
});
