import assert from 'node:assert/strict';
import { chmodSync, cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { requires } from '../support/abilities';
import { folderWith, noise, sha256 } from '../support/files';
import { inDist } from '../support/product';
import { outcomeOf, tool } from '../support/programs';
import { capped } from '../support/tampering';

describe('awkward files', () => {
  it('are never opened if they are pipes or devices that a list or a walk leads to', function () {
    requires(this, "Unix's shell and signals", 'permissions');
    const folder = folderWith({
      a: '',
      list: ['pipe', '/dev/zero', 'a'].map((name) => `${sha256('')}  ${name}\n`).join(''),
    });
    tool(folder, 'mkfifo', 'pipe');
    assert.match(
      capped(folder, ['check', 'list']).stdout,
      /^pipe: UNREADABLE \(This is a pipe.*\n\/dev\/zero: UNREADABLE.*\na: OK\n$/,
    );
    assert.match(capped(folder, ['hash', '.']).stderr, /pipe: This is a pipe/);
  });

  it('fail alone if permission is denied', function () {
    requires(this, 'permissions');
    // Root may read anything, so this runs as another user, from a copy that it can reach.
    const folder = mkdtempSync(path.join(tmpdir(), 'hashwright-denied-'));
    try {
      for (const file of ['cli.js', 'cli-hash.js', 'bin'])
        cpSync(inDist(file), path.join(folder, 'dist', file), { recursive: true });
      cpSync(process.execPath, path.join(folder, 'node'));
      cpSync(folderWith({ ok: '', locked: '', 'closed/x': '' }), path.join(folder, 'data'), { recursive: true });
      for (const [name, mode] of Object.entries({ '.': 0o755, data: 0o755, 'data/locked': 0, 'data/closed': 0 }))
        chmodSync(path.join(folder, name), mode);
      const { status, stdout, stderr } = outcomeOf('./node', ['dist/cli.js', 'hash', 'data'], {
        cwd: folder,
        ...(process.getuid() === 0 && { uid: 65534, gid: 65534 }),
      });
      assert.deepEqual(
        [status, stdout, stderr],
        [
          1,
          `${sha256('')}  data/ok\n`,
          'hashwright: data/locked: Permission denied.\nhashwright: data/closed: Permission denied.\n',
        ],
      );
    } finally {
      chmodSync(path.join(folder, 'data/closed'), 0o755);
      rmSync(folder, { recursive: true });
    }
  });

  it('are reached under 1,000 folders', function () {
    requires(this, 'Linux');
    const name = `${'d/'.repeat(1000)}f`;
    const folder = folderWith({ [name]: 'x' });
    try {
      assert.equal(capped(folder, ['hash', '.'], 'ulimit -n 256').stdout, `${sha256('x')}  ${name}\n`);
    } finally {
      // Node's own removal cannot go so deep.
      tool(folder, 'rm', '-r', 'd');
    }
  });

  it('are hashed and checked by the 100,000 with 256 descriptors @slow', function () {
    // Writing the files takes minutes on exFAT.
    this.timeout(900_000);
    requires(this, "Unix's shell and signals");
    const folder = folderWith(
      Object.fromEntries(
        Array.from({ length: 100_000 }, (_, index) => [
          `data/${index % 50}/${index}`,
          index % 500 === 0 ? noise(100_000) : '',
        ]),
      ),
    );
    const { status, stdout } = capped(folder, ['hash', '-a', 'md5', 'data'], 'ulimit -n 256', 256);
    assert.equal(status, 0);
    writeFileSync(path.join(folder, 'MD5SUMS'), stdout);
    assert.match(
      capped(folder, ['check', 'MD5SUMS'], 'ulimit -n 256', 256).stderr,
      /OK: 100,000 of 100,000 files match/,
    );
  });
});
