import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { requires, skip } from '../support/abilities';
import { CLI, cli } from '../support/command-line';
import { folderWith, noise, sha256 } from '../support/files';
import { needs, outcomeOf } from '../support/programs';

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

  it('refuses to flush, as a share may, and the files are written all the same', async () => {
    const folder = folderWith({ f: noise(100_000) });
    const { status } = injected(folder, ['-e', 'inject=fsync,fdatasync:error=EOPNOTSUPP'], ['tree', 'create', 'f']);
    assert.deepEqual([status, readdirSync(folder).sort()], [0, ['f', 'f.b3', 'f.obao4']]);
    assert.equal((await cli(folder, ['check', 'f.b3'])).status, 0);
  });

  it('fails to flush, and no file is written', () => {
    const folder = folderWith({ f: noise(100_000) });
    const { status } = injected(folder, ['-e', 'inject=fsync,fdatasync:error=EIO'], ['tree', 'create', 'f']);
    assert.deepEqual([status, readdirSync(folder)], [1, ['f']]);
  });
});
