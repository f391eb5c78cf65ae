import assert from 'node:assert/strict';
import path from 'node:path';
import { PathRestrictions } from '../../../../src/checksums/finding/path-restrictions';
import { requires } from '../../../support/abilities';
import { folderWith, line, writeFiles } from '../../../support/files';
import { backend } from '../../../support/product';
import { assertRun, bagIn, withLinks } from '../../../support/running';

describe('--base', () => {
  const apart = (backup: object) =>
    folderWith({ 'data/a': 'good', 'lists/list': line('good', '../data/a'), 'backup/other': '', ...backup });
  const CHECK = ['check', '--base', 'backup', 'lists/list'];

  it('does not read the original in place of an empty backup', () =>
    assertRun(apart({}), CHECK, 1, /^\.\.\/data\/a: SKIPPED \(Not read, because the file is outside the base folder/));

  for (const name of ['backup/a', 'backup/data/a'])
    it(`finds ${name} for a name that leads outside`, async () => {
      await assertRun(apart({ [name]: 'good' }), CHECK, 0, /are outside the base folder, so \.\.\/\S* at the start/);
      await assertRun(apart({ [name]: 'damaged' }), CHECK, 1, /a: FAILED/);
    });

  it('refuses if the names fit the folder in two ways', () =>
    assertRun(apart({ 'backup/a': 'damaged', 'backup/data/a': 'good' }), CHECK, 1, /has only one copy/));

  it('reads no absolute name outside it, also with -c and --json', async () => {
    const folder = apart({});
    writeFiles(folder, { 'lists/list': line('good', path.join(folder, 'data', 'a').replaceAll('\\', '/')) });
    for (const command of [['check'], ['-c'], ['check', '--json']])
      await assertRun(folder, [...command, ...CHECK.slice(1)], 1, /is outside the base folder/);
    await assertRun(folder, ['-c', 'lists/list'], 0);
  });

  it('follows no link out of it, but follows one within it', async function () {
    requires(this, 'symbolic links');
    const linked = (target: string) =>
      withLinks(apart({ 'lists/list': line('good', 'a'), 'backup/b': 'good' }), { 'backup/a': target });
    await assertRun(linked('../data/a'), CHECK, 1, /is outside the base folder/);
    await assertRun(linked('b'), CHECK, 0);
  });

  it('applies to a bag', async () => {
    const check = (content: string) =>
      [folderWith({ ...bagIn('bag'), ...bagIn('copy', content) }), ['check', '--base', 'copy', 'bag']] as const;
    await assertRun(...check('damaged'), 1, /data\/a: FAILED/);
    await assertRun(...check('good'), 0);
  });
});

describe('a name on a network host', () => {
  const isRefused = async (folder: string, file: string) => {
    const bounds = new PathRestrictions({ ...backend.disk, path: path.win32 }, { folder });
    return bounds.mayRefuse(file) && (await bounds.refusalOf(file)) !== undefined;
  };

  it('is refused, unless the checksum file is on that host', async () => {
    for (const file of [
      '\\\\host\\share\\a',
      '//host/share/a',
      '\\\\?\\UNC\\host\\share\\a',
      '\\??\\UNC\\host\\share\\a',
    ]) {
      assert.equal(await isRefused('C:\\Downloads', file), true, file);
      assert.equal(await isRefused('\\\\other\\share', file), true, file);
      assert.equal(await isRefused('\\\\HOST\\lists\\', file), false, file);
    }
    for (const file of ['D:\\a', '\\\\?\\D:\\a']) assert.equal(await isRefused('C:\\Downloads', file), false, file);
  });

  it('is not opened by the sidecar', async function () {
    requires(this, 'Windows');
    const folder = folderWith({ a: 'a', list: line('a', 'a') + line('b', '//host.invalid/share/b') });
    for (const flags of [[], ['--json']])
      await assertRun(folder, ['check', ...flags, 'list'], 1, /on the network computer host\.invalid/);
  });
});
