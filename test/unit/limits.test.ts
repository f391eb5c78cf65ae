// Faults and limits, each through the command line with a cap on its memory and time.
import assert from 'node:assert/strict';
import {
  chmodSync,
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { nodeDisk } from '../../src/engine/disk/node-disk';
import { has, requires } from '../support/abilities';
import { FRAGMENTS } from '../support/arbitraries';
import { folderWith, noise, sha256 } from '../support/files';
import { CLI, cli, inDist, outcomeOf } from '../support/product';
import { tool } from '../support/programs';

/** Windows has no `ulimit`, and gets the cap on the heap alone. */
function capped(folder: string, args: string[], ulimit = ':', heapMiB = 128) {
  const command = [process.execPath, `--max-old-space-size=${heapMiB}`, CLI, ...args];
  // macOS cannot cap a program's data.
  const cap = process.platform === 'darwin' && ulimit.includes('-d') ? ':' : ulimit;
  const [program, ...rest] = has("Unix's shell and signals")
    ? ['sh', '-c', `${cap}; exec "$@"`, 'sh', ...command]
    : command;
  return outcomeOf(program, rest, { cwd: folder, timeout: 120_000 });
}

describe('a checksum file past the limits', () => {
  it('is refused for its size, a long line, or being binary', () => {
    const folder = folderWith({
      huge: '',
      long: `${sha256('')}  a\n${'a'.repeat(5 << 20)}`,
      binary: noise(1 << 20),
      zeros: '',
    });
    truncateSync(path.join(folder, 'huge'), 2 ** 29 + 1);
    truncateSync(path.join(folder, 'zeros'), 2 ** 29);
    for (const [name, message] of Object.entries({
      huge: /at most 512 MiB/,
      long: /Line 2 is longer than 1 MiB/,
      binary: /binary file/,
      zeros: /binary file/,
    })) {
      const { status, stderr } = capped(folder, ['check', name], 'ulimit -d 400000');
      assert.equal(status, 1);
      assert.match(stderr, message);
    }
  });

  it('costs no more than its length, whatever it repeats', () => {
    const heads = [
      '',
      'SHA256 (',
      '"Hash","Path"\n"',
      'Algorithm Hash Path\n-- --\nx',
      'CRC32 Size Name\n-- -- --\nx',
      'SHA256:\n 1 2 x\n ',
    ];
    const repeats = FRAGMENTS.filter((fragment) => !/[\n\r\0]/.test(fragment)).map((fragment) =>
      fragment.repeat(32_000 / fragment.length),
    );
    const files = Object.fromEntries(
      heads.map((head, index) => [
        index,
        `Title\n${repeats.map((line) => `${head}${line}x!\n${head}x${line}:\n`.repeat(4)).join('')}`,
      ]),
    );
    const manyLines = Object.fromEntries(
      FRAGMENTS.filter((fragment) => fragment !== '\0').map((fragment, index) => [
        index,
        `Title\n${`${fragment}\n`.repeat(30_000)}`,
      ]),
    );
    // Each cap is two to three times what linear work takes.
    for (const [group, seconds] of [
      [files, 30],
      [manyLines, 60],
    ] as const)
      assert.equal(
        capped(folderWith(group), ['check', '--status', ...Object.keys(group)], `ulimit -t ${seconds}`, 1500).status,
        1,
      );
  });
});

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
      /^pipe: UNREADABLE \(Not a regular file.*\n\/dev\/zero: UNREADABLE.*\na: OK\n$/,
    );
    assert.match(capped(folder, ['hash', '.']).stderr, /pipe: Not a regular file/);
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

  it('are hashed and checked by the 100,000 with 256 descriptors', function () {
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

  it('leaves no tree, encoding or repair that looks whole', function () {
    requires(this, "Unix's shell and signals");
    const folder = folderWith({ f: noise(4 << 20), old: 'old' });
    const root = cli(folder, ['tree', 'create', 'f']).stdout.slice(0, 64);
    cli(folder, ['bao', 'encode', 'f', 'encoded']);
    const [names, tree] = [readdirSync(folder), readFileSync(path.join(folder, 'f.obao4'))];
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
