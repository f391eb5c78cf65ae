// Names that differ in letter case or in Unicode form. Half of these need a volume that takes them for one.
import assert from 'node:assert/strict';
import { existsSync, linkSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { confinedDisk } from '../../../../src/engine/confine';
import { foldedPathKey, SameFiles } from '../../../../src/engine/disk/same-file';
import { recordingBackend } from '../../../../src/freshness/cache';
import { Ledger } from '../../../../src/freshness/ledger';
import { verifyAndMark } from '../../../../src/freshness/marking';
import { DEFAULT_POLICY } from '../../../../src/verify';
import { requires } from '../../../support/abilities';
import { cli } from '../../../support/command-line';
import { folderWith, line } from '../../../support/files';
import { backend } from '../../../support/product';
import { create, update } from '../../../support/updating';

async function verified(folder: string) {
  const ledger = new Ledger(backend.disk);
  const list = path.join(folder, 'list');
  const target = { kind: 'checksumFile', path: list, state: await ledger.observeList(list) } as const;
  await verifyAndMark(recordingBackend(backend, ledger, { trustsCache: false }), ledger, target, DEFAULT_POLICY);
  return {
    ledger,
    badgeOf: async (name: string) => ledger.marks.of((await ledger.marks.spellingOf(path.join(folder, name))) ?? ''),
  };
}

describe('two spellings', () => {
  it('are one file just where the volume opens one by the other', async () => {
    const pairs = [
      ['a.txt', 'A.TXT'],
      ['é', 'É'],
      ['\u00fc', 'u\u0308'],
      ['straße', 'STRASSE'],
      ['σ', 'Σ'],
      ['sub/x', 'SUB/X'],
    ];
    for (const [onDisk, other] of pairs) {
      const folder = folderWith({ [onDisk]: '' });
      const first = path.join(folder, onDisk);
      const second = path.join(folder, other);
      assert.equal(foldedPathKey(first), foldedPathKey(second));
      assert.equal(await new SameFiles(backend.disk).isSame(first, second), existsSync(second), other);
    }
  });

  it('are one file on a volume that ignores the form of letters, as on a Mac', async () => {
    const folder = folderWith({ 'u\u0308': '' });
    const disk = { ...backend.disk, statLink: (file: string) => backend.disk.statLink(file.normalize('NFD')) };
    assert.ok(await new SameFiles(disk).isSame(path.join(folder, '\u00fc'), path.join(folder, 'u\u0308')));
  });
});

describe('on a volume that takes names in either case', () => {
  before(function () {
    requires(this, 'names in either case');
  });

  it('a listed file is not unlisted', async () => {
    const folder = folderWith({ 'Docs/ReadMe.txt': 'a', Sums: line('a', 'docs/README.TXT') });
    const { status, stdout } = await cli(folder, ['check', '--audit', 'SUMS']);
    assert.deepEqual([status, /UNLISTED/.test(stdout)], [0, false]);
  });

  it('an update changes its entry, and adds no second one', async () => {
    const { text } = await update({ 'Docs/ReadMe.txt': 'new', list: line('old', 'docs/README.TXT') }, 'list');
    assert.equal(text, line('new', 'docs/README.TXT'));
  });

  it('a new list leaves out the old one that it replaces', async () => {
    assert.equal((await create(folderWith({ a: 'a', sha256sums: 'old' }), 'gnu', 'sha256')).text, line('a', 'a'));
  });

  it('a file has its badge, and loses it by an event, under either spelling', async () => {
    const folder = folderWith({ 'File.bin': 'a', list: line('a', 'FILE.BIN') });
    const { ledger, badgeOf } = await verified(folder);
    assert.equal(await badgeOf('File.bin'), 'matches');
    writeFileSync(path.join(folder, 'File.bin'), 'changed');
    ledger.touch(path.join(folder, 'File.bin'));
    assert.equal(await badgeOf('File.bin'), 'changed');
  });

  it('the workspace holds a path that spells it another way', async () => {
    const top = folderWith({ 'Work/a': 'abc' });
    assert.equal((await confinedDisk(backend.disk, [path.join(top, 'Work')]).stat(path.join(top, 'WORK/a'))).size, 3);
  });

  it('two entries that reach one file cannot both pass', async () => {
    const { status, stdout } = await cli(folderWith({ a: 'one', list: line('one', 'a') + line('two', 'A') }), [
      'check',
      'list',
    ]);
    assert.equal(status, 1);
    assert.doesNotMatch(stdout, /^A: OK/m);
  });

  it('a repair does not write over its source', async () => {
    const folder = folderWith({ f: 'abc' });
    await cli(folder, ['tree', 'create', 'f']);
    assert.equal((await cli(folder, ['tree', 'repair', 'f', '--output', 'F', '--force'])).status, 2);
    assert.deepEqual(readdirSync(folder).sort(), ['f', 'f.b3', 'f.obao4']);
  });
});

describe('on a volume that tells cases apart', () => {
  before(function () {
    requires(this, 'names that differ only in case');
  });

  it("a listed file's namesake is unlisted and has no badge, even as a link to it", async function () {
    requires(this, 'hard links');
    const folder = folderWith({ a: 'a', list: line('a', 'a') });
    linkSync(path.join(folder, 'a'), path.join(folder, 'A'));
    assert.equal((await cli(folder, ['check', '--audit', 'list'])).stdout, 'a: OK\nA: UNLISTED\n');
    const { badgeOf } = await verified(folder);
    assert.deepEqual([await badgeOf('a'), await badgeOf('A')], ['matches', undefined]);
  });

  it("the workspace's namesake is outside it", async () => {
    const top = folderWith({ 'Work/a': '', 'WORK/a': '' });
    await assert.rejects(confinedDisk(backend.disk, [path.join(top, 'Work')]).stat(path.join(top, 'WORK/a')), {
      code: 'outside',
    });
  });
});
