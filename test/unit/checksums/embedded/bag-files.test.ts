import assert from 'node:assert/strict';
import { mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { overriding } from '../../../../src/engine/overriding';
import { update } from '../../../../src/update/update';
import { folderWith, line, md5, writeFiles } from '../../../support/files';
import { backend } from '../../../support/product';
import { assertRun, bagIn } from '../../../support/running';
import { textOf } from '../../../support/updating';

describe('a bag', () => {
  const BAG = bagIn('.');
  const DECLARATION = BAG['./bagit.txt'];

  it('does not pass on its tag files alone', async () => {
    const tags = line(DECLARATION, 'bagit.txt') + line(BAG['./manifest-sha256.txt'], 'manifest-sha256.txt');
    const folder = folderWith({ ...BAG, 'tagmanifest-sha256.txt': tags });
    rmSync(path.join(folder, 'data/a'));
    await assertRun(folder, ['check', '--ignore-missing', '.'], 1, /INCOMPLETE/);
  });

  it('may have an empty payload, but not lack its data folder, and an update fills it', async () => {
    const folder = folderWith({
      'bagit.txt': DECLARATION,
      'manifest-sha256.txt': '',
      'bag-info.txt': 'Payload-Oxum: 0.0\n',
    });
    await assertRun(folder, ['check', '.'], 1);
    mkdirSync(path.join(folder, 'data'));
    await assertRun(folder, ['check', '.'], 0, /OK: The payload is empty/);
    await assertRun(writeFiles(folder, { 'data/a': 'a' }), ['check', '.'], 1, /does not list data\/a/);
    await assertRun(folder, ['update', '.'], 0);
    assert.deepEqual(
      [textOf(folder, 'manifest-sha256.txt'), textOf(folder, 'bag-info.txt')],
      [line('a', 'data/a'), 'Payload-Oxum: 1.1\n'],
    );
  });

  it('has its Payload-Oxum compared as two numbers', async () => {
    await assertRun(folderWith({ ...BAG, 'bag-info.txt': 'Payload-Oxum: 004.01\n' }), ['check', '.'], 0);
    await assertRun(folderWith({ ...BAG, 'bag-info.txt': 'Payload-Oxum: 4.10\n' }), ['check', '.'], 1);
  });

  it('must have no byte order mark in bagit.txt', () =>
    assertRun(folderWith({ ...BAG, './bagit.txt': `\ufeff${DECLARATION}` }), ['check', '.'], 1, /byte order mark/));

  for (const [fault, files] of Object.entries({
    'a name outside the payload': { './manifest-sha256.txt': line('good', 'data/a') + line(DECLARATION, 'bagit.txt') },
    'a name that is listed twice': { './manifest-sha256.txt': line('good', 'data/a').repeat(2) },
    'no version': { './bagit.txt': '' },
  }))
    it(`with ${fault} fails an update as it fails a check`, async () => {
      for (const command of ['update', 'check']) await assertRun(folderWith({ ...BAG, ...files }), [command, '.'], 1);
    });

  it('is read once by an update, however many manifests it has', async () => {
    const folder = folderWith({ ...BAG, 'manifest-md5.txt': `${md5('good')}  data/a\n` });
    const read = [];
    const hashFiles = (paths, ...rest) => (read.push(...paths), backend.engine.hashFiles(paths, ...rest));
    assert.equal(
      (await update({ ...backend, engine: overriding(backend.engine, { hashFiles }) }, folder, {})).verdict,
      'ok',
    );
    assert.deepEqual(read, [path.join(folder, 'data', 'a')]);
  });
});
