import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { nodeDisk } from '../../../src/engine/disk/node-disk';
import { History } from '../../../src/history/history';
import { folderWith, md5 } from '../../support/files';

describe('the history', () => {
  const record = (name: string) => ({ uri: `file:///${name}`, name, size: 1, time: 1, digests: { md5: md5(name) } });
  const open = (folder: string, onSetAside = assert.fail) =>
    new History(nodeDisk, path.join(folder, 'history.json'), onSetAside);

  it('opens format version 1', async () => {
    const stored =
      '{"version":1,"records":[{"uri":"file:///a","name":"a","size":1,"time":1,"digests":{"md5":"0cc175b9c0f1b6a831c399e269772661"}}]}';
    assert.deepEqual(await open(folderWith({ 'history.json': stored })).read(), [record('a')]);
  });

  it('keeps the newest 500, once each, from any window', async () => {
    const folder = folderWith();
    const one = open(folder);
    const other = open(folder);
    await one.add(Array.from({ length: 500 }, (_, index) => record(`f${index}`)));
    await other.add([record('new')]);
    await one.add([record('f3')]);
    const names = (await open(folder).read()).map(({ name }) => name);
    assert.deepEqual([names.length, ...names.slice(0, 6)], [500, 'f3', 'new', 'f0', 'f1', 'f2', 'f4']);
    await one.clear();
    assert.deepEqual(readdirSync(folder), []);
  });

  for (const stored of ['{"version":1,"rec', '{"version":2,"records":[]}', '{"version":1,"records":[null]}']) {
    it(`sets aside ${stored}`, async () => {
      let aside: string;
      const history = open(folderWith({ 'history.json': stored }), (path) => (aside = path));
      await history.add([record('a')]);
      assert.deepEqual([readFileSync(aside, 'utf8'), await history.read()], [stored, [record('a')]]);
    });
  }
});
