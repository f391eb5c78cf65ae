import assert from 'node:assert/strict';
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { Ledger } from '../../../src/freshness/ledger';
import { ListingState } from '../../../src/freshness/listing';
import { trackListings } from '../../../src/freshness/tracking';
import { eventually, folderWith, writeFiles } from '../../support/files';
import { backend } from '../../support/product';

const CHANGES: [string, (folder: string) => unknown, boolean][] = [
  ['a file beside the others', (folder) => writeFiles(folder, { new: '' }), false],
  ['a file in a folder that held only folders', (folder) => writeFiles(folder, { 'sub/new': '' }), false],
  ['a file in a folder that was empty', (folder) => writeFiles(folder, { 'empty/new': '' }), false],
  ['a file that is removed', (folder) => rmSync(path.join(folder, 'sub/deep/b')), false],
  ['a file that is renamed', (folder) => renameSync(path.join(folder, 'a'), path.join(folder, 'c')), false],
  ['a file that grows', (folder) => writeFiles(folder, { a: 'longer' }), false],
  ['the removal of the folder', (folder) => rmSync(folder, { recursive: true }), false],
  ['a file that the filter leaves out', (folder) => writeFiles(folder, { 'sub/x.tmp': '' }), true],
];

describe("the state of a folder's listing", () => {
  for (const [name, change, survives] of CHANGES) {
    it(`${survives ? 'survives' : 'ends with'} ${name}, also across a reload`, async () => {
      const folder = folderWith({ a: 'a', 'sub/deep/b': 'b' });
      mkdirSync(path.join(folder, 'empty'));
      const { backend: tracking, listings } = trackListings(backend);
      await tracking.engine.listFiles(folder, { filter: { exclude: ['*.tmp'], include: [] } });
      const [state] = listings;
      await state.checkForChanges();
      assert.ok(state.isCurrent);

      change(folder);
      await state.checkForChanges();
      const restored = await ListingState.restore(backend.engine, folder, state.stamp);
      assert.deepEqual([state.isCurrent, restored.isCurrent], [survives, survives]);
    });
  }
});

describe('the state of a missing file', () => {
  it('ends when the file appears, or the folder that holds it', async () => {
    const folder = folderWith({ here: '' });
    const ledger = new Ledger(backend.disk);
    assert.equal(await ledger.observeAbsence(path.join(folder, 'here')), undefined);
    const state = await ledger.observeAbsence(path.join(folder, 'sub', 'gone'));
    assert.ok((await ledger.restore(state.path, state.stamp)).isCurrent);

    ledger.touch(path.join(folder, 'sub'));
    await eventually(() => assert.ok(state.isCurrent));
    writeFiles(folder, { 'sub/gone': '' });
    ledger.touch(path.join(folder, 'sub'));
    await state.checkForChanges();
    assert.deepEqual([state.isCurrent, (await ledger.restore(state.path, state.stamp)).isCurrent], [false, false]);
  });
});
