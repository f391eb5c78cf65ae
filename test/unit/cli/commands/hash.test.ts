import assert from 'node:assert/strict';
import { createHmac, pbkdf2Sync } from 'node:crypto';
import path from 'node:path';
import { has, requires } from '../../../support/abilities';
import { CLI, cli, spawnCli } from '../../../support/command-line';
import { ABC, digest, folderWith, md5, sha256 } from '../../../support/files';
import { needs, outcomeOf, tool } from '../../../support/programs';
import { sparseFile } from '../../../support/sparse';

const A = sha256('abc');

describe('hashwright hash', () => {
  const odd = has('any character in a name') ? 'odd\\\nname' : 'odd name';
  const folder = folderWith({ a: 'abc', 'sub/b': 'b', [odd]: 'x', empty: '', key: 'k' });
  const out = async (...args: string[]) => (await cli(folder, ['hash', ...args])).stdout;

  it('prints what sha256sum does', async function () {
    needs(this, 'sha256sum');
    const names = ['a', './sub/b', odd];
    assert.equal(await out(...names), tool(folder, 'sha256sum', '--text', ...names));
    assert.equal(await out('--format', 'bsd', ...names), tool(folder, 'sha256sum', '--tag', ...names));
  });

  it('reads standard input and folders', () => {
    const piped = (...args: string[]) => spawnCli(folder, ['hash', ...args], { input: 'abc' }).stdout;
    assert.equal(piped(), `${A}  -\n`);
    assert.equal(piped('sub/', '-', 'a'), `${sha256('b')}  sub/b\n${A}  -\n${A}  a\n`);
  });

  it('has the other formats', async () => {
    assert.equal(await out('-a', 'sha256,MD5', '--format', 'line', 'a'), `${A} ${md5('abc')} 3 a\n`);
    assert.equal(await out('-a', 'md5', '-a', 'blake3', 'a'), `MD5 (a) = ${md5('abc')}\nBLAKE3 (a) = ${ABC.blake3}\n`);
    assert.equal(await out('--format', 'sfv', 'a'), 'a 352441C2\n');
    assert.equal(
      await out('-a', 'cidv1,aich', '--hex', '--digest-only', 'a'),
      `01551220${A} ${digest('sha1', 'abc')}\n`,
    );
    assert.equal(
      await out('--encoding', 'sri', '--digest-only', '--range', '1+1', 'a'),
      `sha256-${digest('sha256', 'b', 'base64')}\n`,
    );
    assert.deepEqual(JSON.parse(await out('--format', 'json', 'a', 'gone')), {
      files: [
        { path: 'a', size: 3, digests: { sha256: A } },
        { path: 'gone', error: { code: 'notFound', message: 'No such file' } },
      ],
    });
  });

  it("has the shape of rclone's listing", async function () {
    needs(this, 'rclone');
    const [theirs] = JSON.parse(
      tool(folder, 'rclone', '--config=', 'lsjson', '--no-mimetype', '--hash-type=md5', '--hash-type=dropbox', 'sub'),
    );
    const [ours] = JSON.parse(await out('-a', 'md5,dropbox', '--format', 'rclone', 'sub'));
    assert.ok(Math.abs(Date.parse(ours.ModTime) - Date.parse(theirs.ModTime)) <= 1);
    assert.deepEqual({ ...ours, ModTime: 0 }, { ...theirs, ModTime: 0 });
  });

  it('takes keys from a file or the environment', async () => {
    const mac = createHmac('sha256', 'k').update('abc').digest('hex');
    assert.equal(await out('--key-file', 'key', '--format', 'bsd', 'a'), `HMAC-SHA256 (a) = ${mac}\n`);
    assert.equal(
      spawnCli(folder, ['hash', '--key-env', 'KEY', '--key-encoding', 'hex', '--digest-only'], {
        input: 'abc',
        env: { KEY: '6b' },
      }).stdout,
      `${mac}\n`,
    );
    assert.equal(
      (await cli(folder, ['pbkdf2', '--key-file', 'key', '--salt', 's', '--iterations', '5'])).stdout,
      `${pbkdf2Sync('k', 's', 5, 32, 'sha256').toString('hex')}\n`,
    );
  });

  it('exits with 1 for an input that gives no digest, and goes on', async () => {
    assert.deepEqual(
      { ...(await cli(folder, ['hash', 'gone', 'a'])), bytes: 0 },
      { status: 1, stdout: `${A}  a\n`, stderr: 'hashwright: gone: No such file.\n', bytes: 0 },
    );
    const { status, stderr } = await cli(folder, ['hash', '-a', 'btv2', 'empty']);
    assert.deepEqual(
      [status, stderr],
      [1, 'hashwright: empty: btv2: No hash: this algorithm has no value for an empty file.\n'],
    );
  });

  it('exits with 2 for wrong usage', async () => {
    const CASES = [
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
    for (const args of CASES) assert.equal((await cli(folder, args)).status, 2, args.join(' '));
    assert.equal(spawnCli(folder, ['hash', '--nonsense']).status, 2);
  });

  it('has help, a version and a list of algorithms', async () => {
    assert.match((await cli(folder, ['--help'])).stdout, /hash +Hash files/);
    assert.match((await cli(folder, ['tree', 'repair', '--help'])).stdout, /--output NEW/);
    assert.match((await cli(folder, ['--version'])).stdout, /^hashwright \d+\.\d+\.\d+\n$/);
    assert.match((await cli(folder, ['algorithms'])).stdout, /^md5 +MD5 .*\[broken\]$/m);
  });

  it('ends quietly on a closed pipe', function () {
    requires(this, "Unix's shell and signals");
    // Far more lines than a pipe holds.
    const args = ['-c', '"$0" "$@" | head -n 1', process.execPath, CLI, 'hash', ...Array(5000).fill('.')];
    const { stdout, stderr } = outcomeOf('sh', args, { cwd: folderWith({ 0: '' }) });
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
