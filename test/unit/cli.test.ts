import assert from 'node:assert/strict';
import { createHmac, pbkdf2Sync } from 'node:crypto';
import { linkSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { has, requires } from '../support/abilities';
import { ABC, digest, folderWith, md5, noise, sha256 } from '../support/files';
import { CLI, cli, outcomeOf } from '../support/product';
import { needs, tool } from '../support/programs';
import { sparseFile } from '../support/sparse';

const A = sha256('abc');

describe('hashwright hash', () => {
  const odd = has('any character in a name') ? 'odd\\\nname' : 'odd name';
  const folder = folderWith({ a: 'abc', 'sub/b': 'b', [odd]: 'x', empty: '', key: 'k' });
  const out = (...args: string[]) => cli(folder, ['hash', ...args], { input: 'abc', env: { KEY: '6b' } }).stdout;

  it('prints what sha256sum does', function () {
    needs(this, 'sha256sum');
    const names = ['a', './sub/b', odd];
    assert.equal(out(...names), tool(folder, 'sha256sum', '--text', ...names));
    assert.equal(out('--format', 'bsd', ...names), tool(folder, 'sha256sum', '--tag', ...names));
  });

  it('reads standard input and folders', () => {
    assert.equal(out(), `${A}  -\n`);
    assert.equal(out('sub/', '-', 'a'), `${sha256('b')}  sub/b\n${A}  -\n${A}  a\n`);
  });

  it('has the other formats', () => {
    assert.equal(out('-a', 'sha256,MD5', '--format', 'line', 'a'), `${A} ${md5('abc')} 3 a\n`);
    assert.equal(out('-a', 'md5', '-a', 'blake3', 'a'), `MD5 (a) = ${md5('abc')}\nBLAKE3 (a) = ${ABC.blake3}\n`);
    assert.equal(out('--format', 'sfv', 'a'), 'a 352441C2\n');
    assert.equal(out('-a', 'cidv1,aich', '--hex', '--digest-only', 'a'), `01551220${A} ${digest('sha1', 'abc')}\n`);
    assert.equal(
      out('--encoding', 'sri', '--digest-only', '--range', '1+1', 'a'),
      `sha256-${digest('sha256', 'b', 'base64')}\n`,
    );
    assert.deepEqual(JSON.parse(out('--format', 'json', 'a', 'gone')), {
      files: [
        { path: 'a', size: 3, digests: { sha256: A } },
        { path: 'gone', error: { code: 'notFound', message: 'No such file' } },
      ],
    });
  });

  it("has the shape of rclone's listing", function () {
    needs(this, 'rclone');
    const [theirs] = JSON.parse(
      tool(folder, 'rclone', '--config=', 'lsjson', '--no-mimetype', '--hash-type=md5', '--hash-type=dropbox', 'sub'),
    );
    const [ours] = JSON.parse(out('-a', 'md5,dropbox', '--format', 'rclone', 'sub'));
    assert.ok(Math.abs(Date.parse(ours.ModTime) - Date.parse(theirs.ModTime)) <= 1);
    assert.deepEqual({ ...ours, ModTime: 0 }, { ...theirs, ModTime: 0 });
  });

  it('takes keys from a file or the environment', () => {
    const mac = createHmac('sha256', 'k').update('abc').digest('hex');
    assert.equal(out('--key-file', 'key', '--format', 'bsd', 'a'), `HMAC-SHA256 (a) = ${mac}\n`);
    assert.equal(out('--key-env', 'KEY', '--key-encoding', 'hex', '--digest-only'), `${mac}\n`);
    assert.equal(
      cli(folder, ['pbkdf2', '--key-file', 'key', '--salt', 's', '--iterations', '5']).stdout,
      `${pbkdf2Sync('k', 's', 5, 32, 'sha256').toString('hex')}\n`,
    );
  });

  it('exits with 1 for an input that gives no digest, and goes on', () => {
    assert.deepEqual(
      { ...cli(folder, ['hash', 'gone', 'a']), bytes: 0 },
      { status: 1, stdout: `${A}  a\n`, stderr: 'hashwright: gone: No such file.\n', bytes: 0 },
    );
    const { status, stderr } = cli(folder, ['hash', '-a', 'btv2', 'empty']);
    assert.deepEqual([status, stderr], [1, 'hashwright: empty: btv2: No value for an empty file.\n']);
  });

  it('exits with 2 for wrong usage', () => {
    const CASES = [
      [],
      ['nonsense'],
      ['tree'],
      ['check'],
      ['hash', '--nonsense'],
      ['hash', '-a', 'sha257', 'a'],
      ['hash', '--format', 'xml', 'a'],
      ['hash', '--key', 'k', 'a'],
      ['hash', '-a', 'crc32', '--key-file', 'key', 'a'],
      ['hash', '-a', 'blake3', '--key-file', 'key', 'a'],
      ['hash', '--seed', '1', 'a'],
      ['check', '-a', 'sha257', 'a'],
    ];
    for (const args of CASES) assert.equal(cli(folder, args).status, 2, args.join(' '));
  });

  it('has help, a version and a list of algorithms', () => {
    assert.match(cli(folder, ['--help']).stdout, /hash +Hash files/);
    assert.match(cli(folder, ['tree', 'repair', '--help']).stdout, /--output NEW/);
    assert.match(cli(folder, ['--version']).stdout, /^hashwright \d+\.\d+\.\d+\n$/);
    assert.match(cli(folder, ['algorithms']).stdout, /^md5 +MD5 .*\[broken\]$/m);
  });

  it('ends quietly on a closed pipe', function () {
    requires(this, "Unix's shell and signals");
    const many = folderWith(Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [index, ''])));
    const { stdout, stderr } = outcomeOf('sh', ['-c', '"$0" "$1" hash . | head -n 1', process.execPath, CLI], {
      cwd: many,
    });
    assert.deepEqual([stdout, stderr], [`${sha256('')}  0\n`, '']);
  });

  it('shows a bar on a terminal, and lets no name drive it', function () {
    requires(this, 'Linux', 'any character in a name');
    needs(this, 'script');
    const folder = path.dirname(sparseFile(1 << 30, '\x1b[2Jbig'));
    const screen = tool(folder, 'script', '-qec', `"${process.execPath}" "${CLI}" hash -a md5 .`, '/dev/null');
    assert.match(screen, /\] \d+%, \d+ s left/);
    assert.ok(screen.includes('  \\u001b[2Jbig') && !screen.includes('\x1b[2J'));
  });
});

describe('hashwright check', () => {
  const folder = folderWith({
    a: 'abc',
    b: 'b',
    good: `${A}  a\n`,
    bad: `${A}  a\n${A}  b\n${A}  gone\x1b[2J\nnonsense\n`,
    b3: `${ABC.blake3}  a\n${ABC.blake3}  gone\n`,
  });

  it('has the JSON of the contract', () => {
    const { status, stdout } = cli(folder, ['check', '--json', 'bad']);
    const { verdict, entries, problems } = JSON.parse(stdout);
    assert.deepEqual(
      [status, verdict, problems],
      [1, 'failed', [{ line: 4, message: 'This line is not a checksum entry.' }]],
    );
    assert.deepEqual(entries[0], { line: 1, name: 'a', algorithm: 'sha256', expected: A, status: 'ok' });
    assert.deepEqual(
      entries.map(({ status }) => status),
      ['ok', 'mismatch', 'missing'],
    );
  });

  it("takes sha256sum's flags, and standard input", () => {
    assert.equal(cli(folder, ['check', '--strict', 'good']).stdout, 'a: OK\n');
    assert.match(cli(folder, ['check', '--quiet', 'bad']).stdout, /^b: FAILED.*\ngone\\u001b\[2J: MISSING\n$/);
    const { status, stdout, stderr } = cli(folder, ['check', '--status', 'bad']);
    assert.deepEqual([status, stdout, stderr], [1, '', '']);
    assert.equal(cli(folder, ['check', '-'], { input: `${A}  a\n` }).status, 0);
    assert.equal(cli(folder, ['check', '--ignore-missing', '-a', 'blake3', 'b3']).status, 0);
    assert.equal(cli(folder, ['check', '--ignore-missing', '-a', 'sha256', 'b3']).status, 1);
  });

  it('takes names as relative to the checksum file', () =>
    assert.equal(cli(folderWith(), ['check', path.join(folder, 'good')]).status, 0));

  it('fails if any one checksum file does, or cannot be read', () => {
    const { status, stdout } = cli(folder, ['check', '--json', 'good', 'gone']);
    assert.deepEqual(
      [status, JSON.parse(stdout).verdict, JSON.parse(stdout).problems],
      [1, 'incomplete', [{ file: 'gone', line: 1, message: 'No such file.' }]],
    );
  });

  it('audits', () => {
    const { status, stdout } = cli(folderWith({ moved: 'abc', extra: '', list: `${A}  a\n` }), [
      'check',
      '--audit',
      'list',
    ]);
    assert.deepEqual([status, stdout], [1, 'a: MOVED to moved\nextra: UNLISTED\n']);
  });
});

describe('hashwright compare', () => {
  it('tells same, different, moved and one-sided files', () => {
    const folder = folderWith({
      'l/same': '1',
      'r/same': '1',
      'l/edit': '2',
      'r/edit': '3',
      'l/grown': '',
      'r/grown': 'x',
      'l/old': 'm',
      'r/sub/new': 'm',
      'l/left': 'l',
      'r/right': 'r',
    });
    const { status, stdout } = cli(folder, ['compare', 'l', 'r']);
    assert.equal(status, 1);
    assert.equal(
      stdout,
      'different: edit\ndifferent: grown\nonly in l: left\nmoved: old -> sub/new\nonly in r: right\n2 different; 1 moved; 1 only in the first; 1 only in the second; 1 the same\n',
    );
    assert.deepEqual(
      [
        ['l/same', 'r/same'],
        ['l/edit', 'r/edit'],
        ['l', 'l'],
        ['l', 'r/same'],
        ['l', 'gone'],
      ].map((pair) => cli(folder, ['compare', ...pair]).status),
      [0, 1, 0, 2, 1],
    );
  });

  it('does not call folders the same if it skipped something', function () {
    requires(this, 'symbolic links');
    const folder = folderWith({ 'l/a': '', 'r/a': '' });
    symlinkSync('..', path.join(folder, 'l/loop'));
    const { status, stderr } = cli(folder, ['compare', 'l', 'r']);
    assert.equal(status, 1);
    assert.match(stderr, /skipped .*loop: A link to a folder is not followed/);
  });
});

describe('hashwright duplicates', () => {
  it('sorts by wasted space, counts hard links once, and is not fooled by a shared start', () => {
    const big = noise(100_000);
    const folder = folderWith({
      big1: big,
      'sub/big2': big,
      near: Buffer.concat([big.subarray(0, -1), Buffer.of(big.at(-1) ^ 1)]),
      s1: 'abc',
      s2: 'abc',
      s3: 'abc',
      alone: 'xyz',
      e1: '',
      e2: '',
    });
    for (const name of has('hard links') ? ['big1', 'alone'] : [])
      linkSync(path.join(folder, name), path.join(folder, `${name}-link`));
    if (has('symbolic links')) symlinkSync('alone', path.join(folder, 'alone-symlink'));
    const { groups } = JSON.parse(cli(folder, ['duplicates', '--json', '.']).stdout);
    assert.deepEqual(
      groups.map(({ paths, wasted }) => [paths, wasted]),
      [
        [['big1', 'sub/big2'], 100_000],
        [['s1', 's2', 's3'], 6],
      ],
    );
    assert.equal(groups[1].digest, ABC.blake3);
  });
});
