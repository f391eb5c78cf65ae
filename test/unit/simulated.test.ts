// What other systems do to the product, injected: by strace into its system calls, or into Node before it starts.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { loadChecksumFile } from '../../src/checksums/load';
import { overriding } from '../../src/engine/engine';
import { confine, recorded } from '../../src/freshness/cache';
import { Ledger } from '../../src/freshness/ledger';
import { requires, skip } from '../support/abilities';
import { folderWith, noise, sha256 } from '../support/files';
import { backend, CLI, cli, outcomeOf, verify } from '../support/product';
import { needs } from '../support/programs';

function injected(folder: string, tampering: string[], args: string[]) {
  const log = path.join(folderWith(), 'log');
  const outcome = outcomeOf('strace', ['-f', '-o', log, ...tampering, process.execPath, CLI, ...args], { cwd: folder });
  assert.match(readFileSync(log, 'utf8'), /INJECTED/, outcome.stderr);
  return outcome;
}

/** In hex, from 32-bit fields by their offsets. */
function struct(length: number, fields: Record<number, number>) {
  const bytes = Buffer.alloc(length);
  for (const [offset, value] of Object.entries(fields)) bytes.writeUInt32LE(value, Number(offset));
  return bytes.toString('hex');
}

function preloaded(folder: string, script: string, args: string[]) {
  const preload = path.join(folderWith({ 'preload.cjs': script }), 'preload.cjs');
  return outcomeOf(process.execPath, ['--require', preload, CLI, ...args], { cwd: folder });
}

describe('a system that is tampered with', () => {
  before(function () {
    requires(this, 'Linux');
    needs(this, 'strace');
  });

  it('gives two files one inode number, and the damaged one still fails', function () {
    if (process.arch !== 'x64') skip(this, "needs x86-64's struct stat");
    for (const size of [10, 3 << 20]) {
      const good = noise(size);
      const folder = folderWith({ good, bad: noise(size, 2), list: `${sha256(good)}  good\n${sha256(good)}  bad\n` });
      // Each struct up to the end of its times, which are 0: a plain file with two links, and inode 7.
      const statx = struct(128, { 0: 0x7ff, 4: 4096, 16: 2, 28: 0o100644, 32: 7, 40: size, 48: size });
      const stat = struct(120, { 8: 7, 16: 2, 24: 0o100644, 48: size, 56: 4096, 64: size });
      const tampering = [
        ...['good', 'bad'].flatMap((name) => ['-P', name]),
        `--inject=statx:poke_exit=@arg5=${statx}`,
        `--inject=newfstatat:poke_exit=@arg3=${stat}`,
        `--inject=fstat:poke_exit=@arg2=${stat}`,
      ];
      for (const flags of [[], ['--json']]) {
        const { status, stdout } = injected(folder, tampering, ['check', ...flags, 'list']);
        assert.equal(status, 1);
        assert.match(stdout, /^good: OK\nbad: FAILED|"ok"[^]*"mismatch"/);
      }
    }
  });

  it('refuses to flush, as a share may, and the files are written all the same', () => {
    const folder = folderWith({ f: noise(100_000) });
    const { status } = injected(folder, ['-e', 'inject=fsync,fdatasync:error=EOPNOTSUPP'], ['tree', 'create', 'f']);
    assert.deepEqual([status, readdirSync(folder).sort()], [0, ['f', 'f.b3', 'f.obao4']]);
    assert.equal(cli(folder, ['check', 'f.b3']).status, 0);
  });

  it('fails to flush, and no file is written', () => {
    const folder = folderWith({ f: noise(100_000) });
    const { status } = injected(folder, ['-e', 'inject=fsync,fdatasync:error=EIO'], ['tree', 'create', 'f']);
    assert.deepEqual([status, readdirSync(folder)], [1, ['f']]);
  });
});

describe('a virus scanner that holds a new file', () => {
  const scanner = (code: string, times: number) => `
    const { promises } = require('fs'), { rename } = promises;
    let left = ${times};
    promises.rename = (...paths) => left-- > 0 ? Promise.reject(Object.assign(new Error('held'), { code: '${code}' })) : rename(...paths);
    process.on('exit', () => console.error('refusals left:', Math.max(left, 0)));`;

  it('is waited for', () => {
    for (const code of process.platform === 'win32' ? ['EPERM', 'EACCES', 'EBUSY'] : ['EBUSY']) {
      const folder = folderWith({ f: 'abc' });
      const { status, stderr } = preloaded(folder, scanner(code, 5), ['tree', 'create', 'f']);
      assert.deepEqual([status, readdirSync(folder).sort()], [0, ['f', 'f.b3', 'f.obao4']]);
      assert.match(stderr, /refusals left: 0/);
    }
  });

  it('is not imagined behind another error', () => {
    const { status, stderr } = preloaded(folderWith({ f: 'abc' }), scanner('EIO', 5), ['tree', 'create', 'f']);
    assert.equal(status, 1);
    assert.match(stderr, /refusals left: 4/);
  });
});

describe('an .asar file', () => {
  const ARCHIVES_AS_FOLDERS = `
    const fs = require('fs'), Module = require('module');
    const original = { ...fs, promises: { ...fs.promises } };
    for (const owner of [fs, fs.promises])
      for (const name of ['stat', 'lstat', 'statSync', 'lstatSync', 'open', 'openSync', 'readFile', 'readFileSync']) {
        const real = owner[name];
        if (real) owner[name] = (file, ...rest) => real(String(file).endsWith('.asar') ? __dirname : file, ...rest);
      }
    const load = Module._load;
    Module._load = (name, ...rest) => (name === 'original-fs' ? original : load(name, ...rest));`;

  it("is the file that it is, though Electron's fs takes it for a folder", () => {
    const folder = folderWith({ 'app.asar': 'abc', 'b.asar': 'abd' });
    const run = (script: string) => preloaded(folder, script, ['compare', 'app.asar', 'b.asar']);
    const inElectron = `${ARCHIVES_AS_FOLDERS}; process.versions.electron = '34.5.1';`;
    assert.equal(preloaded(folder, inElectron, ['hash', 'app.asar']).stdout, `${sha256('abc')}  app.asar\n`);
    assert.deepEqual(run(inElectron), run(''));
    assert.notDeepEqual(run(ARCHIVES_AS_FOLDERS), run(''));
  });
});

describe('a cloud placeholder', () => {
  /** A file named `cloud…` is one. `sparse` only looks like one, until the system is asked. */
  function inCloud() {
    const downloads = [];
    const isPlaceholder = (file: string) => path.basename(file).startsWith('cloud');
    const marking = (stat: typeof backend.disk.stat) => async (file: string) => ({
      ...(await stat(file)),
      mayBePlaceholder: /cloud|sparse/.test(path.basename(file)),
    });
    const disk = {
      ...backend.disk,
      stat: marking(backend.disk.stat),
      statLink: marking(backend.disk.statLink),
      read: (file: string, start: number) => (
        downloads.push(...[file].filter(isPlaceholder)),
        backend.disk.read(file, start)
      ),
    };
    const engine = overriding(backend.engine, {
      placeholders: async (paths) => paths.filter(isPlaceholder),
      hashFiles: (paths, ...rest) => (
        downloads.push(...paths.filter(isPlaceholder)),
        backend.engine.hashFiles(paths, ...rest)
      ),
    });
    const names = ['cloud.iso', 'sparse', 'local'];
    const list = names.map((name) => `${sha256(name)}  ${name}\n`).join('');
    const folder = folderWith({ ...Object.fromEntries(names.map((name) => [name, name])), list, 'cloud.sha256': list });
    return { downloads, folder, cloudy: { disk, engine }, ledger: new Ledger(disk) };
  }

  it('is left alone by automatic checking, which then does not pass', async () => {
    const { downloads, folder, cloudy, ledger } = inCloud();
    const confined = confine(cloudy, ledger, [folder], Infinity);
    const { verdict, rows } = await verify(folder, 'list', {}, confined);
    assert.deepEqual([verdict, ...rows.map(({ status }) => status)], ['incomplete', 'held', 'ok', 'ok']);
    await assert.rejects(
      loadChecksumFile(confined.disk, { folder, path: path.join(folder, 'cloud.sha256') }),
      /Stored in the cloud/,
    );
    assert.deepEqual(downloads, []);
  });

  it('is left alone under the policy of the status bar, and read when the user asks', async () => {
    const { downloads, folder, cloudy, ledger } = inCloud();
    const paths = [path.join(folder, 'cloud.iso')];
    const hash = async (admit?: () => void) =>
      (await recorded(cloudy, ledger, { trustsCache: true, admit }).engine.hashFiles(paths, ['sha256']))[0];
    assert.deepEqual([(await hash(() => undefined)).error.code, downloads], ['placeholder', []]);
    assert.equal((await hash()).digests.sha256, sha256('cloud.iso'));
  });

  it('is not what the sidecar takes an ordinary file for', async () =>
    assert.deepEqual(await backend.engine.placeholders([path.join(folderWith({ a: 'a' }), 'a')]), []));
});
