import assert from 'node:assert/strict';
import { mkdirSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { overriding } from '../../../src/engine/overriding';
import { confine } from '../../../src/freshness/cache';
import { Ledger } from '../../../src/freshness/ledger';
import { verifyAndMark } from '../../../src/freshness/marking';
import { requireRead } from '../../../src/verify';
import { requires } from '../../support/abilities';
import { folderWith, sha256 } from '../../support/files';
import { backend } from '../../support/product';
import { policyOf } from '../../support/verifying';

describe('automatic checking of a long list', () => {
  const NAMES = Array.from({ length: 300 }, (_, index) => `data/${index % 3}/${index}.txt`);

  /**
   * Every file holds `same`. The list has `extraNames` first, and `secret` is outside the workspace. The first
   * use of `slowCall` is delayed.
   */
  async function workspace(extraNames: string[] = [], slowCall?: 'stampFiles' | 'placeholders') {
    const top = folderWith({
      'outside/secret': 'same',
      ...Object.fromEntries(NAMES.map((name) => [`work/${name}`, 'same'])),
      'work/list': [...extraNames, ...NAMES].map((name) => `${sha256('same')}  ${name}\n`).join(''),
    });
    const root = path.join(top, 'work');
    const seen = { byDisk: [], byEngine: [], read: [] };
    const disk = {
      ...backend.disk,
      statLink: (file: string) => (seen.byDisk.push(file), backend.disk.statLink(file)),
    };
    const watched = overriding(backend.engine, {
      stampFiles: (paths, ...rest) => (seen.byEngine.push(...paths), backend.engine.stampFiles(paths, ...rest)),
      plainFolders: (base, folders) => (seen.byEngine.push(...folders), backend.engine.plainFolders(base, folders)),
      hashFiles: (paths, ...rest) => (seen.read.push(...paths), backend.engine.hashFiles(paths, ...rest)),
      placeholders: async (paths) => paths.filter((file) => file.endsWith('cloud')),
    });
    let calls = 0;
    const slowAtFirst = async (...args) => {
      if (calls++ === 0) await sleep(200);
      return watched[slowCall](...args);
    };
    const engine = slowCall ? overriding(watched, { [slowCall]: slowAtFirst }) : watched;
    const ledger = new Ledger(disk);
    /** Returns the status of each entry that does not match. */
    const check = async (budget = Infinity) => {
      // The stamp of a file that has only just been written is not relied on.
      await sleep(50);
      for (const paths of Object.values(seen)) paths.length = 0;
      const list = path.join(root, 'list');
      const target = { kind: 'checksumFile', path: list, state: await ledger.observeList(list) };
      const host = confine({ engine, disk }, ledger, [root], budget);
      const outcome = await verifyAndMark(host, ledger, target, policyOf({ root, isAutomatic: true }));
      const rows = [...requireRead(outcome).evidence.report.rows];
      return Object.fromEntries(rows.filter(({ status }) => status !== 'ok').map((row) => [row.name, row.status]));
    };
    return { root, seen, check };
  }

  beforeEach(function () {
    // On Windows the sidecar's stamps lack the file's identity, so they are not used.
    if (path.sep !== '/') this.skip();
    requires(this, 'times finer than a second');
  });

  it('has the sidecar look at the files, and then reads only those that have changed', async () => {
    const { root, seen, check } = await workspace();
    assert.deepEqual(await check(), {});
    // Choosing the base folder takes a look at the first file.
    assert.deepEqual(
      new Set(seen.byDisk.filter((file) => /\d\.txt$/.test(file))),
      new Set([path.join(root, NAMES[0])]),
    );

    const [rewritten, removed, replaced] = [NAMES[5], NAMES[150], NAMES[299]].map((name) => path.join(root, name));
    const { atime, mtime } = statSync(rewritten);
    writeFileSync(rewritten, 'else');
    utimesSync(rewritten, atime, mtime);
    rmSync(removed);
    rmSync(replaced);
    mkdirSync(replaced);
    assert.deepEqual(await check(), { [NAMES[5]]: 'mismatch', [NAMES[150]]: 'missing', [NAMES[299]]: 'unreadable' });
    assert.deepEqual(new Set(seen.read), new Set([rewritten, replaced]));
  });

  it('asks the sidecar about nothing that leads out of the workspace', async function () {
    requires(this, 'symbolic links');
    const leadingOut = ['data/0/link', 'linked/secret', '../outside/secret', 'linked/../outside/secret'];
    const { root, seen, check } = await workspace(['data/1/inner', ...leadingOut]);
    symlinkSync('../../../outside/secret', path.join(root, 'data/0/link'));
    symlinkSync('../outside', path.join(root, 'linked'));
    symlinkSync('1.txt', path.join(root, 'data/1/inner'));
    assert.deepEqual(await check(), Object.fromEntries(leadingOut.map((name) => [name, 'held'])));
    assert.ok(seen.byEngine.includes(path.join(root, NAMES[2])));
    assert.deepEqual(
      [...seen.byEngine, ...seen.read].filter((file) => /link|outside/.test(path.relative(root, file))),
      [],
    );
  });

  it('keeps to the budget, and downloads no cloud placeholder', async () => {
    const { root, seen, check } = await workspace(['data/0/cloud']);
    writeFileSync(path.join(root, 'data/0/cloud'), 'same');
    const held = await check(100 * 'same'.length);
    assert.equal(held['data/0/cloud'], 'held');
    assert.equal(seen.read.length, 100);
    assert.deepEqual(Object.values(held), Array(201).fill('held'));
  });

  for (const slowCall of ['stampFiles', 'placeholders'] as const) {
    it(`spends the budget on the first lines, even if their call of ${slowCall} is slow`, async () => {
      const { check } = await workspace([], slowCall);
      assert.deepEqual(Object.keys(await check(100 * 'same'.length)), NAMES.slice(100));
    });
  }
});
