import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { planReplacement } from '../../../src/integrity/replacing';
import { cli } from '../../support/command-line';
import { folderWith, line, noise, writeFiles } from '../../support/files';
import { backend } from '../../support/product';

const IMAGE = noise(100_000);
const DAMAGED = noise(100_000).fill(0, 9, 99);

async function folderWithTree() {
  const folder = folderWith({ 'a.img': IMAGE });
  await cli(folder, ['tree', 'create', 'a.img']);
  return folder;
}

describe('before a tree is replaced', () => {
  const CASES = [
    ['an intact file', {}, [], undefined],
    ['a damaged file', { 'a.img': DAMAGED }, [], 'a.img.b3'],
    ['a damaged file whose root is lost', { 'a.img': DAMAGED }, ['a.img.b3'], 'a.img.obao4'],
    ['a damaged file whose tree is lost', { 'a.img': DAMAGED }, ['a.img.obao4'], 'a.img.b3'],
    ['a file that is cut short, without its root', { 'a.img': IMAGE.subarray(0, 9) }, ['a.img.b3'], 'a.img.obao4'],
    ['an intact file whose root is lost', {}, ['a.img.b3'], undefined],
    ['an intact file whose tree is damaged', { 'a.img.obao4': 'no tree' }, [], undefined],
    ['a root under another name', { 'a.img.b3': `${'0'.repeat(64)}  old.img\n` }, [], 'a.img.b3'],
  ];
  for (const [name, written, removed, expected] of CASES) {
    it(`${name} is ${expected ? `found to contradict ${expected}` : 'found to be safe'}`, async () => {
      const folder = writeFiles(await folderWithTree(), written);
      for (const file of removed) rmSync(path.join(folder, file));
      const { contradictedBy } = await planReplacement(backend, path.join(folder, 'a.img'), 'obao4');
      assert.equal(contradictedBy && path.basename(contradictedBy), expected);
    });
  }
});

describe('before a first tree is made', () => {
  it('the file is compared with a checksum file that lists it', async () => {
    for (const [content, expected] of [
      [IMAGE, undefined],
      [DAMAGED, 'SHA256SUMS'],
    ]) {
      const folder = folderWith({ 'a.img': content, SHA256SUMS: line(IMAGE, 'a.img') });
      const { contradictedBy } = await planReplacement(backend, path.join(folder, 'a.img'), 'obao4');
      assert.equal(contradictedBy && path.basename(contradictedBy), expected);
    }
  });
});

describe('a tree that is kept apart from its file', () => {
  it('is compared with the file before a new one is made', async () => {
    const safe = await folderWithTree();
    const file = path.join(folderWith({ 'a.img': DAMAGED }), 'a.img');
    const { contradictedBy } = await planReplacement(backend, file, 'obao4', {
      knownTree: path.join(safe, 'a.img.obao4'),
    });
    assert.equal(contradictedBy, path.join(safe, 'a.img.b3'));
  });

  it('is checked against the .b3 beside it', async () => {
    const folder = await folderWithTree();
    mkdirSync(path.join(folder, 'safe'));
    for (const name of ['a.img.obao4', 'a.img.b3'])
      renameSync(path.join(folder, name), path.join(folder, 'safe', name));
    const { stdout } = await cli(folder, ['tree', 'locate', '--tree', 'safe/a.img.obao4', '--json', 'a.img']);
    assert.equal(JSON.parse(stdout).verdict, 'intact');
  });
});

describe('a repair', () => {
  it('can take the name of the deleted file', async () => {
    const folder = await folderWithTree();
    copyFileSync(path.join(folder, 'a.img'), path.join(folder, 'copy.img'));
    rmSync(path.join(folder, 'a.img'));
    await cli(folder, ['tree', 'repair', 'a.img', '--output', 'a.img', '--from', 'copy.img']);
    assert.ok(readFileSync(path.join(folder, 'a.img')).equals(IMAGE));
  });
});
