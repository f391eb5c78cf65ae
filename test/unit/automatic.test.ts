// What work that nobody asked for may touch, and what the cache may answer.
import assert from 'node:assert/strict';
import { statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Finder } from '../../src/checksums/finding/finder';
import { Folders, literalPath } from '../../src/checksums/finding/folders';
import { verifyChecksums } from '../../src/checksums/verifying/verify';
import { confinedDisk } from '../../src/engine/confine';
import { commonFolder, isNetworkPath, isWithin, relativeName } from '../../src/engine/disk/disk';
import { overriding } from '../../src/engine/engine';
import { confine, recorded } from '../../src/freshness/cache';
import { Ledger } from '../../src/freshness/ledger';
import { requires } from '../support/abilities';
import { folderWith, sha256 } from '../support/files';
import { backend, read, verify, withFrozenStamps } from '../support/product';

/** The real backend, with a record of every path that it is given. */
function watched() {
  const [read, touched] = [[], []];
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
    const [spy, cache] = [watched(), new Ledger(backend.disk)];
    const run = async (names: string[]) => {
      const list = await read(
        names.map((name) => `${sha256(name.replace('extra', 'f7'))}  ${name}\n`).join(''),
        'SHA256SUMS',
      );
      return (await verifyChecksums(confine(spy.backend, cache, [folder], Infinity), list, { folder })).verdict;
    };
    assert.equal(await run(names), 'ok');
    spy.read.length = 0;
    assert.equal(await run(names.with(7, 'extra')), 'ok');
    assert.deepEqual(spy.read, [path.join(folder, 'extra')]);
  });
});

describe('the cache', () => {
  it('is not fooled by a rewrite with the same size and time, however quick', async function () {
    // FAT and exFAT keep no change time.
    requires(this, 'times finer than a second');
    const file = path.join(folderWith({ f: '000' }), 'f');
    const { engine } = recorded(backend, new Ledger(backend.disk), { trustsCache: true });
    const { atime, mtime } = statSync(file);
    for (let round = 100; round < 140; round++) {
      writeFileSync(file, String(round));
      utimesSync(file, atime, mtime);
      assert.equal((await engine.hashFiles([file], ['sha256']))[0].digests.sha256, sha256(String(round)));
    }
  });

  it('learns of decay from a verification', async () => {
    const file = path.join(folderWith({ f: 'good' }), 'f');
    const frozen = withFrozenStamps('4:1:1:1');
    const ledger = new Ledger(frozen.disk);
    const digest = async (trustsCache: boolean, id = 'sha256') =>
      (await recorded(frozen, ledger, { trustsCache }).engine.hashFiles([file], [id]))[0].digests[id];
    await digest(true);
    writeFileSync(file, 'goof');
    assert.equal(await digest(true), sha256('good'));
    await digest(false, 'md5');
    assert.equal(await digest(true), sha256('goof'));
  });

  it('never holds or answers a keyed result', async () => {
    const file = path.join(folderWith({ f: 'abc' }), 'f');
    const { engine } = recorded(backend, new Ledger(backend.disk), { trustsCache: true });
    for (const parameters of [{ hmacKey: '00' }, undefined, { hmacKey: '00' }]) {
      assert.equal(
        (await engine.hashFiles([file], ['sha256'], { parameters }))[0].digests.sha256 === sha256('abc'),
        !parameters,
      );
    }
  });
});

describe('Windows paths', () => {
  const rules = path.win32;
  const FOLDERS = { 'C:\\work': ['Sub', 'a.txt'], 'C:\\work\\Sub': ['b.txt'] };
  const looked = [];
  const disk = {
    path: rules,
    list: async (folder: string) => (looked.push(folder), FOLDERS[folder] ?? []),
    stat: () => Promise.reject(new Error()),
    statLink: async (file: string) => (looked.push(file), { kind: file.endsWith('link') ? 'link' : 'file' }),
    readLink: async () => '\\\\host\\share\\x',
  };

  it('are joined, related and compared as Windows does', () => {
    assert.deepEqual(
      ['sub/b.txt', '.\\a.txt', 'D:\\x', '\\\\host\\share\\x'].map((name) => literalPath(rules, 'C:\\work', name)),
      ['C:\\work\\sub\\b.txt', 'C:\\work\\a.txt', 'D:\\x', '\\\\host\\share\\x'],
    );
    assert.equal(relativeName(rules, 'C:\\work', 'C:\\work\\sub\\b.txt'), 'sub/b.txt');
    assert.equal(relativeName(rules, 'C:\\', 'c:\\a\\b'), 'a/b');
    assert.deepEqual(
      ['c:\\WORK\\a', 'C:\\work', 'C:\\work\\..a', 'C:\\workshop', 'D:\\work\\a', 'C:\\work\\..\\a'].map((file) =>
        isWithin(rules, 'C:\\work', file),
      ),
      [true, true, true, false, false, false],
    );
    assert.equal(commonFolder(rules, ['C:\\a\\b\\c', 'C:\\a\\d']), 'C:\\a');
    assert.deepEqual(
      ['\\\\host\\share', '//host/share', '\\\\?\\UNC\\host\\x', '\\\\.\\pipe\\x', 'C:\\x'].map((file) =>
        isNetworkPath(rules, file),
      ),
      [true, true, true, true, false],
    );
  });

  it('are found with either separator, and from another drive', async () => {
    const found = async (name: string) => {
      const { entries } = await read(`${sha256('')}  ${name}\n`, 'list');
      const finder = await Finder.open(new Folders(disk), { entries }, { folder: 'C:\\work' });
      return (await finder.find(entries[0])).path;
    };
    assert.equal(await found('sub/B.txt '), 'C:\\work\\Sub\\b.txt');
    assert.equal(await found('/home/builder/a.txt'), 'C:\\work\\a.txt');
    assert.equal(await found('D:\\out\\Sub\\b.txt'), 'C:\\work\\Sub\\b.txt');
  });

  it('on a network share are never looked at unasked, unless the workspace is there', async () => {
    looked.length = 0;
    const confined = confinedDisk(disk, ['C:\\work', '\\\\wsl.localhost\\Debian\\work']);
    for (const file of ['\\\\wsl.localhost\\Debian\\x', '\\\\other\\share\\x', 'C:\\work\\link', 'D:\\x'])
      await assert.rejects(confined.stat(file), { code: 'outside' });
    await confined.stat('\\\\WSL.localhost\\Debian\\work\\a');
    assert.deepEqual(looked, ['C:\\work\\link', '\\\\wsl.localhost\\Debian\\work\\a']);
  });
});
