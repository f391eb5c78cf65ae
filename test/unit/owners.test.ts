// Formats with rules of their own, on files that their owners' tools made and judge.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { findCompanions } from '../../src/checksums/verifying/companion';
import { requires } from '../support/abilities';
import { outline, textOf, update } from '../support/embedded';
import { backdate, digest, folderWith, md5, sha256, writeFiles, type Files } from '../support/files';
import { backend, cli } from '../support/product';
import { needs, tool } from '../support/programs';

function accepts(cwd: string, program: string, ...args: string[]) {
  try {
    tool(cwd, program, ...args);
    return true;
  } catch {
    return false;
  }
}

describe('a vendored crate', () => {
  const LIST = 'vendor/dep/.cargo-checksum.json';
  const manifest = (name: string) => `[package]\nname = "${name}"\nversion = "1.0.0"\nedition = "2021"\n`;

  it('passes, fails and is mended as Cargo has it', async function () {
    needs(this, 'cargo', 'git');
    requires(this, 'symbolic links');
    const dep = folderWith({ 'Cargo.toml': manifest('dep'), 'src/lib.rs': '// one\n', 'é "x".md': '' });
    for (const args of [
      ['init', '-q'],
      ['add', '.'],
      ['commit', '-qm', 'One'],
    ])
      tool(
        dep,
        'git',
        '-c',
        'user.name=Test',
        '-c',
        'user.email=test@example.invalid',
        '-c',
        'commit.gpgsign=false',
        ...args,
      );
    const folder = folderWith({
      'Cargo.toml': `${manifest('app')}[dependencies]\ndep = { git = "file://${dep}" }\n`,
      'src/lib.rs': '',
    });
    const cargo = ['env', `CARGO_HOME=${folderWith()}`, 'cargo'] as const;
    writeFiles(folder, { '.cargo/config.toml': tool(folder, ...cargo, 'vendor') });
    const both = async () => {
      rmSync(path.join(folder, 'target'), { recursive: true, force: true });
      return [(await outline(folder, LIST))[0], accepts(folder, ...cargo, 'check', '--offline')];
    };
    const original = textOf(folder, LIST);
    writeFiles(folder, { 'vendor/dep/unlisted': '' });
    assert.deepEqual(await both(), ['ok', true]);

    writeFiles(folder, { [LIST]: original.replace(sha256('// one\n'), (hex) => hex.toUpperCase()) });
    assert.deepEqual(await both(), ['failed', false]);
    writeFiles(folder, { 'vendor/dep/src/lib.rs': '// two\n' });
    assert.match((await update(folder, LIST)).notes.join(), /\[patch\]/);
    assert.deepEqual(await both(), ['ok', true]);
    assert.equal(textOf(folder, LIST), original.replace(sha256('// one\n'), sha256('// two\n')));
  });

  it('forgives neither a parent folder nor letter case', async function () {
    requires(this, 'names that differ only in case');
    const list = JSON.stringify({ files: { 'a.rs': sha256('a'), 'B.rs': sha256('b') }, package: sha256('c') });
    const folder = folderWith({ [LIST]: list, 'vendor/a.rs': 'a', 'vendor/dep/b.rs': 'b' });
    assert.deepEqual(await outline(folder, LIST), ['incomplete', 'a.rs missing', 'B.rs missing']);
  });
});

describe("electron-builder's update information", () => {
  /** As app-builder-lib 26.18.1 wrote it for GitHub. */
  const LATEST = `version: 1.2.0
files:
  - url: Orbit-Setup-1.2.0.exe
    sha512: t3/i2G+8W9EW1qBz60R+dqdK3T+g0LgB+XU1ljJBvjzc4dvK7WA7ePAg0IRbLUv8iSzrKn0cjx2Yq8SBLvWvIQ==
    size: 9
  - url: Orbit-Setup-1.2.0-arm64.exe
    sha512: dnOvBxyEs6N8fNNoS+S6xLlTiGmxU2aJZTzDShxXMJGApAheYy4CZcxWRZhR2PQO7m+K/dA7j1IQ6PF2cn/kjQ==
    size: 7
path: Orbit-Setup-1.2.0.exe
sha512: t3/i2G+8W9EW1qBz60R+dqdK3T+g0LgB+XU1ljJBvjzc4dvK7WA7ePAg0IRbLUv8iSzrKn0cjx2Yq8SBLvWvIQ==
sha2: 9c0d294c05fc1d88d698034609bb81c0c69196327594e4c69d2915c80fd9850c
releaseDate: '2026-12-24T17:42:14.045Z'
`;
  const SETUP = 'Orbit Setup 1.2.0.exe';
  const release = (files: Files = {}) =>
    folderWith({ [SETUP]: 'installer', 'Orbit Setup 1.2.0 arm64.exe': 'for arm', 'latest.yml': LATEST, ...files });

  it("is checked beside its installers, from a provider's folder, and from an installer", () => {
    const folder = release({ 's3/latest.yml': LATEST, 'copy/latest.yml': LATEST });
    const statuses = [
      ['check', 'latest.yml'],
      ['check', 's3/latest.yml'],
      ['verify', SETUP],
      ['check', 'copy/latest.yml'],
    ];
    assert.deepEqual(
      statuses.map((args) => cli(folder, args).status),
      [0, 0, 0, 1],
    );
  });

  it('is left unread beside an installer when only lists are wanted', async () => {
    const file = path.join(release(), SETUP);
    const count = async (onlyLists: boolean) =>
      (await findCompanions(backend, file, { largestList: 1 << 20, onlyLists })).length;
    assert.deepEqual([await count(false), await count(true)], [1, 0]);
  });

  it('follows an installer that was signed, in each repeat and in its size', async () => {
    const signed = 'installer, signed';
    const folder = release({ [SETUP]: signed });
    assert.deepEqual((await update(folder, 'latest.yml')).updated, [SETUP]);
    const expected = LATEST.replaceAll(digest('sha512', 'installer', 'base64'), digest('sha512', signed, 'base64'))
      .replace(sha256('installer'), sha256(signed))
      .replace('size: 9', 'size: 17');
    assert.equal(textOf(folder, 'latest.yml'), expected);
  });

  it('fails if only the repeat for older clients is stale', async () => {
    const stale = LATEST.replace(/^sha512: .*/m, `sha512: ${digest('sha512', 'x', 'base64')}`);
    assert.equal((await outline(release({ 'latest.yml': stale }), 'latest.yml'))[0], 'failed');
  });

  it('is not mended under a signature', async () => {
    const folder = release({ [SETUP]: 'other', 'nightly.yml': `${LATEST}signature: abcd\n` });
    await assert.rejects(update(folder, 'nightly.yml'), /is signed/);
  });

  it('passes over no other digest, and takes no one file for two addresses', async () => {
    assert.equal(
      (
        await outline(release({ 'latest.yml': `${LATEST}extra: { a.txt: ${md5('x')} }\n`, 'a.txt': '' }), 'latest.yml')
      )[0],
      'failed',
    );
    const file = (arch: string) =>
      `  - url: https://example.invalid/${arch}/a.exe\n    sha512: ${digest('sha512', arch, 'base64')}\n`;
    const folder = folderWith({ 'latest.yml': `files:\n${file('x64')}${file('arm64')}`, 'a.exe': 'x64' });
    assert.equal((await update(folder, 'latest.yml')).isWritten, false);
  });
});

describe("Python's RECORD", () => {
  const RECORD = 'orbit-1.0.dist-info/RECORD';

  it('passes, fails and is mended as wheel has it', async function () {
    needs(this, 'wheel', 'python3');
    const source = folderWith({
      'orbit/__init__.py': 'one\n',
      'orbit/a, b.txt': 'data',
      'orbit-1.0.dist-info/METADATA': 'Metadata-Version: 2.1\nName: orbit\nVersion: 1.0\n',
      'orbit-1.0.dist-info/WHEEL': 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    });
    const [wheels, name] = [folderWith(), 'orbit-1.0-py3-none-any.whl'];
    tool(wheels, 'wheel', 'pack', source);
    tool(wheels, 'wheel', 'unpack', name);
    const folder = path.join(wheels, 'orbit-1.0');
    const both = async () => {
      const zipped = path.join(folderWith(), name);
      tool(
        folder,
        'python3',
        '-c',
        'import sys, zipfile; zipfile.main(sys.argv[1:])',
        '-c',
        zipped,
        ...readdirSync(folder),
      );
      return [(await outline(folder, RECORD))[0], accepts(folderWith(), 'wheel', 'unpack', zipped)];
    };
    assert.deepEqual(await both(), ['ok', true]);
    writeFiles(folder, { 'orbit/__init__.py': 'more than one\n', 'orbit/a, b.txt': 'other data' });
    assert.deepEqual(await both(), ['failed', false]);
    await update(folder, RECORD);
    assert.deepEqual(await both(), ['ok', true]);
  });

  it('reaches above its folder, lets files go without a digest, and takes no hex', async () => {
    const encoded = Buffer.from(sha256('a'), 'hex').toString('base64url');
    const record = (digest: string) => `../bin/tool,sha256=${digest},1\r\nx.pyc,,\r\n${RECORD},,\r\n`;
    const folder = folderWith({ 'bin/tool': 'a', [`lib/${RECORD}`]: record(sha256('a')) });
    assert.deepEqual(await outline(folder, `lib/${RECORD}`), ['failed', '../bin/tool mismatch']);
    await update(folder, `lib/${RECORD}`);
    assert.equal(textOf(folder, `lib/${RECORD}`), record(encoded));
    assert.deepEqual(await outline(folder, `lib/${RECORD}`), ['ok', '../bin/tool ok']);
  });
});

describe('a bag', () => {
  const CHANGES: Record<string, (folder: string) => unknown> = {
    'a changed file': (folder) => writeFiles(folder, { 'data/a.txt': 'A' }),
    'a new file': (folder) => writeFiles(folder, { 'data/.git/50% new': '' }),
    'a file that is gone': (folder) => rmSync(path.join(folder, 'data/a.txt')),
    'a moved file': (folder) => renameSync(path.join(folder, 'data/a.txt'), path.join(folder, 'data/c.txt')),
    'a wrong Oxum': (folder) =>
      writeFiles(folder, { 'bag-info.txt': textOf(folder, 'bag-info.txt').replace('3.2', '4.2') }),
    'an edited tag file': (folder) =>
      writeFiles(folder, { 'bag-info.txt': `${textOf(folder, 'bag-info.txt')}Title: x\n` }),
  };
  for (const [title, change] of Object.entries(CHANGES)) {
    it(`fails with ${title} and is mended, as bagit-python has it`, function () {
      needs(this, 'bagit.py');
      const folder = folderWith({ 'a.txt': 'a', 'sub/100% é.txt': 'bb' });
      tool(folder, 'bagit.py', '--md5', '--sha256', '.');
      backdate(folder, 1, ...readdirSync(folder).filter((name) => name.includes('manifest')));
      const both = () => [cli(folder, ['check', '.']).status, accepts(folder, 'bagit.py', '--validate', '.')];
      assert.deepEqual(both(), [0, true]);
      change(folder);
      assert.deepEqual(both(), [1, false]);
      assert.equal(cli(folder, ['update', 'bagit.txt']).status, 0);
      assert.deepEqual(both(), [0, true]);
    });
  }

  const bag = (version: string, files: Files) =>
    folderWith({
      'bagit.txt': `BagIt-Version: ${version}\r\nTag-File-Character-Encoding: UTF-8\r\n`,
      'data/a': 'a',
      'data/b': 'b',
      'manifest-md5.txt': `${md5('a')} data/a\n${md5('b')} data/b\n`,
      ...files,
    });
  const FAULTS: [Files, RegExp][] = [
    [{ 'manifest-sha256.txt': `${sha256('a')} data/a\n` }, /manifest-sha256\.txt does not list data\/b/],
    [{ 'manifest-sha256.txt': `${sha256('a')} data/a\n${sha256('x')} data/b\n` }, /^failed/],
    [{ 'manifest-sha256.txt': `MD5 (data/a) = ${md5('a')}\nMD5 (data/b) = ${md5('b')}\n` }, /another algorithm/],
    [{ 'manifest-made-up.txt': '' }, /states no algorithm/],
    [{ 'manifest-md5.txt': `${md5('a')} data/a\n${md5('a')} data/a\n${md5('b')} data/b\n` }, /listed twice/],
    [
      { 'manifest-md5.txt': `${md5('a')} data/a\n${md5('b')} data/b\n${md5('a')} data/../../x\n` },
      /leads out of the bag/,
    ],
    [{ 'tagmanifest-md5.txt': `${md5('a')} data/a\n` }, /tag manifest must not list.*does not list manifest-md5/],
    [{ 'bag-info.txt': 'Payload-Oxum: 2.3\n' }, /Payload-Oxum 2\.3, but the payload has 2\.2/],
    [{ 'fetch.txt': 'https://example.invalid/c 1 data/c\n' }, /does not list data\/c/],
    [{ 'bagit.txt': 'BagIt-Version: 1.0\n' }, /must state/],
  ];
  it('names each fault against RFC 8493', async () => {
    assert.deepEqual(await outline(bag('1.0', {}), 'bagit.txt'), ['ok', 'data/a ok', 'data/b ok']);
    for (const [files, expected] of FAULTS) {
      const text = (await outline(bag('1.0', files), 'bagit.txt')).join();
      assert.match(text, expected);
      assert.doesNotMatch(text, /^ok/);
    }
  });

  it('may be covered by its manifests together before version 1.0', async () => {
    assert.equal((await outline(bag('0.97', FAULTS[0][0]), 'bagit.txt'))[0], 'ok');
  });

  it('keeps the entry of a file that is yet to be fetched, and the Oxum', async () => {
    const folder = bag('1.0', {
      'fetch.txt': 'https://example.invalid/b 1 data/b\n',
      'bag-info.txt': 'Payload-Oxum: 2.2\n',
    });
    rmSync(path.join(folder, 'data/b'));
    const { isWritten, missing } = await update(folder, 'bagit.txt');
    assert.deepEqual([isWritten, missing], [false, ['data/b']]);
  });

  it('gets its Oxum in the encoding that bag-info.txt has', async () => {
    for (const encoding of ['utf16le', 'latin1', 'utf8'] as const) {
      const info = (oxum: string) =>
        Buffer.from(`${encoding === 'latin1' ? '' : '\ufeff'}Payload-Oxum: ${oxum}\r\nTitle: é\n`, encoding);
      const folder = bag('1.0', { 'bag-info.txt': info('9.9') });
      await update(folder, 'bagit.txt');
      assert.deepEqual(readFileSync(path.join(folder, 'bag-info.txt')), info('2.2'));
    }
  });

  it('keeps the digest of a file that may have decayed, and the Oxum', () => {
    const folder = backdate(bag('1.0', { 'data/a': '', 'bag-info.txt': 'Payload-Oxum: 2.2\n' }), 1, 'data/a');
    assert.match(cli(folder, ['update', '.']).stdout, /data\/a: POSSIBLE DECAY/);
    assert.equal(textOf(folder, 'bag-info.txt'), 'Payload-Oxum: 2.2\n');
    const [{ source, line, status }] = JSON.parse(cli(folder, ['check', '--json', '.']).stdout).entries;
    assert.deepEqual([source, line, status], ['manifest-md5.txt', 1, 'mismatch']);
  });
});
