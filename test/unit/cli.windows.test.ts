// What only Windows does.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { confine } from '../../src/freshness/cache';
import { Ledger } from '../../src/freshness/ledger';
import { requires, skip } from '../support/abilities';
import { cli } from '../support/command-line';
import { folderWith, noise, sha256 } from '../support/files';
import { backend } from '../support/product';
import { verify } from '../support/verifying';

const line = (name: string) => `${sha256('')}  ${name}\n`;

describe('on Windows', () => {
  let folder: string;
  const hash = async (...operands: string[]) => (await cli(folder, ['hash', ...operands])).stdout;

  before(function () {
    requires(this, 'Windows');
    folder = folderWith({ 'a.txt': '', 'B.TXT': '', 'c[1].bin': '', 'sub/b.txt': '', 'my files/c': '', plain: '' });
  });

  it('a folder gives names that can be read back, however it is typed', async () => {
    for (const typed of [
      'sub',
      'sub\\',
      'sub/',
      '.\\sub\\',
      'sub\\\\',
      'sub\\b.txt',
      `${folder}\\sub\\`,
      'my files"',
    ]) {
      const list = await hash(typed);
      assert.match(list, /^\w{64} {2}[^\\]*(?:sub\/b\.txt|my files\/c)\n$/, typed);
      assert.equal((await cli(folder, ['check', '-'], { input: list })).status, 0, typed);
    }
  });

  it('wildcards are expanded, in either case', async () => {
    assert.equal(await hash('*.txt'), line('B.TXT') + line('a.txt'));
    assert.equal(await hash('s?b\\*.*', 'c[1].*'), line('sub/b.txt') + line('c[1].bin'));
    const { status, stderr } = await cli(folder, ['hash', '*.iso']);
    assert.deepEqual([status, stderr], [1, 'hashwright: *.iso: No file matches this pattern.\n']);
  });

  it('files are written under a path of more than 260 characters', async () => {
    const deep = Array(6).fill('d'.repeat(50)).join('/');
    const top = folderWith({ [`${deep}/f`]: noise(100_000) });
    for (const flags of [[], ['--force']])
      assert.equal((await cli(top, ['tree', 'create', ...flags, `${deep}/f`])).stderr.includes('hashwright:'), false);
    assert.deepEqual(readdirSync(path.join(top, deep)).sort(), ['f', 'f.b3', 'f.obao4']);
  });

  it('a workspace on a share is checked without asking', async function () {
    const local = folderWith({ a: '' });
    const share = `\\\\localhost\\${local[0].toLowerCase()}$${local.slice(2)}`;
    if (!existsSync(share)) skip(this, 'needs the drive to be shared');
    writeFileSync(path.join(local, 'list'), line('a'));
    const confined = confine(backend, new Ledger(backend.disk), [share], Infinity);
    assert.equal((await verify(share, 'list', { root: share }, confined)).verdict, 'ok');
  });
});
