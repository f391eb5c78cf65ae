import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isWithin } from '../../../src/engine/disk/disk';
import { overriding } from '../../../src/engine/overriding';
import { confine } from '../../../src/freshness/cache';
import { Ledger } from '../../../src/freshness/ledger';
import { verifyAndMark } from '../../../src/freshness/marking';
import { requires } from '../../support/abilities';
import { folderWith, sha256 } from '../../support/files';
import { backend } from '../../support/product';
import { policyOf, verify } from '../../support/verifying';

/** The real backend, with a record of every path that it is given. */
function watched() {
  const read = [];
  const touched = [];
  const disk = { ...backend.disk };
  for (const method of ['stat', 'statLink', 'readLink', 'list', 'read'])
    disk[method] = (file: string, ...rest: unknown[]) => (touched.push(file), backend.disk[method](file, ...rest));
  const engine = overriding(backend.engine, {
    hashFiles: (paths, ...rest) => (
      read.push(...paths),
      touched.push(...paths),
      backend.engine.hashFiles(paths, ...rest)
    ),
  });
  return { read, touched, backend: { engine, disk } };
}

describe('automatic checking', () => {
  it('touches nothing outside until the user asks', async function () {
    requires(this, 'symbolic links');
    const top = folderWith({ secret: 's', 'out/secret': 's', 'work/sub/a': 's' });
    const root = path.join(top, 'work');
    const links = {
      direct: path.join(top, 'secret'),
      relative: '../secret',
      folder: '../out',
      sneaky: 'folder/../secret',
      inner: 'sub/a',
      absolute: path.join(root, 'sub'),
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, path.join(root, name));
    const outside = [
      '../secret',
      'sub/../../secret',
      path.join(top, 'secret'),
      'direct',
      'relative',
      'folder/secret',
      'sneaky',
    ];
    writeFileSync(
      path.join(root, 'list'),
      [...outside, 'inner', 'absolute/a', '..\\secret', 'FOLDER/secret']
        .map((name) => `${sha256('s')}  ${name}\n`)
        .join(''),
    );

    const spy = watched();
    const report = await verify(
      root,
      'list',
      { root },
      confine(spy.backend, new Ledger(backend.disk), [root], Infinity),
    );
    assert.deepEqual(
      report.rows.map(({ status }) => status),
      [...outside.map(() => 'held'), 'ok', 'ok', 'missing', 'missing'],
    );
    assert.deepEqual(
      spy.touched.filter((file) => !isWithin(path, root, file) || file.includes('/folder/')),
      [],
    );
    assert.deepEqual(
      spy.read.map((file) => path.relative(root, file)),
      ['inner', 'absolute/a'],
    );
    const asked = await verify(root, 'list');
    assert.deepEqual(new Set(asked.rows.slice(0, -2).map(({ status }) => status)), new Set(['ok']));
  });

  it('keeps to its budget, and does not pass what it held back', async () => {
    const folder = folderWith({
      big: 'x'.repeat(100),
      small: 'x',
      list: `${sha256('x'.repeat(100))}  big\n${sha256('x')}  small\n`,
    });
    const report = await verify(folder, 'list', {}, confine(backend, new Ledger(backend.disk), [folder], 50));
    assert.deepEqual([report.verdict, ...report.rows.map(({ status }) => status)], ['incomplete', 'held', 'ok']);
  });

  it('reads one file again when one line is edited', async function () {
    requires(this, 'times finer than a second');
    const names = Array.from({ length: 300 }, (_, index) => `f${index}`);
    const folder = folderWith({ ...Object.fromEntries(names.map((name) => [name, name])), extra: 'f7' });
    const spy = watched();
    const cache = new Ledger(backend.disk);
    const run = async (names: string[]) => {
      const lines = names.map((name) => `${sha256(name.replace('extra', 'f7'))}  ${name}\n`);
      writeFileSync(path.join(folder, 'SHA256SUMS'), lines.join(''));
      const list = path.join(folder, 'SHA256SUMS');
      const target = { kind: 'checksumFile', path: list, state: await cache.observeList(list) };
      const host = confine(spy.backend, cache, [folder], Infinity);
      return (await verifyAndMark(host, cache, target, policyOf({ isAutomatic: true }))).verdict;
    };
    assert.equal(await run(names), 'ok');
    spy.read.length = 0;
    assert.equal(await run(names.with(7, 'extra')), 'ok');
    assert.deepEqual(spy.read, [path.join(folder, 'extra')]);
  });
});
