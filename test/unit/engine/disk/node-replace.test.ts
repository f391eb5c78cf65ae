import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { nodeDisk } from '../../../../src/engine/disk/node-disk';
import { requires } from '../../../support/abilities';
import { cli } from '../../../support/command-line';
import { folderWith, noise } from '../../../support/files';
import { capped, preloaded } from '../../../support/tampering';

describe('a write that fails', () => {
  it('leaves the old content whole, and nothing else', async () => {
    const folder = folderWith({ list: 'old' });
    const failing = async function* () {
      yield 'half';
      assert.equal(readFileSync(path.join(folder, 'list'), 'utf8'), 'old');
      throw Object.assign(new Error(), { code: 'ENOSPC' });
    };
    await assert.rejects(nodeDisk.replace(path.join(folder, 'list'), failing()), /The disk is full/);
    assert.deepEqual([readdirSync(folder), readFileSync(path.join(folder, 'list'), 'utf8')], [['list'], 'old']);
  });

  it('leaves no tree, encoding or repair that looks whole', async function () {
    requires(this, "Unix's shell and signals");
    const folder = folderWith({ f: noise(4 << 20), old: 'old' });
    const root = (await cli(folder, ['tree', 'create', 'f'])).stdout.slice(0, 64);
    await cli(folder, ['bao', 'encode', 'f', 'encoded']);
    const names = readdirSync(folder);
    const tree = readFileSync(path.join(folder, 'f.obao4'));
    // A limit on the size of files stands in for a full disk.
    for (const args of [
      ['tree', 'create', '-f', 'f'],
      ['bao', 'encode', '-f', 'f', 'old'],
      ['bao', 'decode', '-f', root, 'encoded', 'old'],
      ['tree', 'repair', 'f', '-f', '--output', 'old'],
    ]) {
      const { status, stderr } = capped(folder, args, 'ulimit -f 8');
      assert.equal(status, 1);
      assert.match(stderr, /too large/i);
      assert.deepEqual(
        [readFileSync(path.join(folder, 'old'), 'utf8'), readFileSync(path.join(folder, 'f.obao4'))],
        ['old', tree],
      );
    }
    assert.deepEqual(
      readdirSync(folder).filter((name) => !names.includes(name)),
      ['old.hashwright-partial'],
    );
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
