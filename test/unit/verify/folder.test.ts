import assert from 'node:assert/strict';
import { rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { createApi } from '../../../src/api/api';
import { filesIn } from '../../../src/engine/checking';
import { overriding } from '../../../src/engine/overriding';
import { requires } from '../../support/abilities';
import { checkJson, cli, statusesOf } from '../../support/command-line';
import { digest, folderWith, line, md5, noise, sha256, writeFiles, type Files } from '../../support/files';
import { backend } from '../../support/product';
import { needsSigningTools, sshPublisher } from '../../support/signers';

const DATA_SET = {
  'a/1': 'one',
  'a/SHA256SUMS': line('one', '1'),
  'b/2': 'two',
  'b/2.md5': md5('two'),
  'bag/bagit.txt': 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n',
  'bag/data/3': 'three',
  'bag/manifest-sha256.txt': line('three', 'data/3'),
  'c/4.bin': 'four',
  'c/build.json': JSON.stringify({ 'c.map': null, files: [{ path: '4.bin', sha256: sha256('four') }] }),
};
const withDataSet = (files: Files = {}) => folderWith({ ...DATA_SET, ...files });

describe('a folder', () => {
  it('gives one result for all its checksum files and bags', async () => {
    const { status, stdout, stderr } = await cli(withDataSet({ 'b/2': 'TWO' }), ['check', '.']);
    assert.deepEqual(
      [status, stdout],
      [1, "a/1: OK\nb/2: FAILED (The file was chosen by the checksum file's name.)\nbag/data/3: OK\nc/4.bin: OK\n"],
    );
    assert.match(stderr, /\.: FAILED: 3 of 4 files match; 1 does not match\n$/);
  });

  it('has counts, and a verdict for each checksum file, in JSON and in the API', async () => {
    const folder = withDataSet({ 'b/2': 'TWO' });
    const json = await checkJson(folder, '.');
    assert.deepEqual(json.counts, { ok: 3, mismatch: 1, missing: 0, unreadable: 0, skipped: 0, unlisted: 0 });
    assert.deepEqual(
      json.lists.map(({ file, verdict }) => `${file} ${verdict}`),
      ['a/SHA256SUMS ok', 'b/2.md5 failed', 'bag/bagit.txt ok', 'c/build.json ok'],
    );
    assert.deepEqual(JSON.parse(JSON.stringify(await createApi(backend).verifyFolder(folder))), json);
  });

  it('reads a file once, however many checksum files name it, and gives it the worst result', async () => {
    const read: string[] = [];
    const engine = overriding(backend.engine, {
      hashFiles: (paths, ...rest) => (read.push(...paths), backend.engine.hashFiles(paths, ...rest)),
      checkFiles: (request, options) => (
        read.push(...filesIn(request).map(({ path }) => path)),
        backend.engine.checkFiles(request, options)
      ),
    });
    const folder = folderWith({
      'd/a': 'a',
      'd/b': 'b',
      'd/MD5SUMS': `${md5('a')}  a\n${md5('b')}  b\n`,
      'd/a.sha1': digest('sha1', 'a'),
      SHA256SUMS: line('a', 'd/a') + line('old', 'd\\b'),
    });
    const result = await createApi({ ...backend, engine }).verifyFolder(folder);
    assert.deepEqual(statusesOf(result), { 'd/a': 'ok', 'd/b': 'mismatch' });
    assert.equal(read.filter((file) => file === path.join(folder, 'd', 'a')).length, 1);
  });

  it('keeps each result with its file among very many short checksum files', async () => {
    const files: Files = {};
    const expected = {};
    for (let n = 0; n < 90; n++) {
      const status = ['ok', 'ok', 'mismatch', 'ok', 'missing'][n % 5];
      const names = [`x${n}`, `y${n}`, `z${n}`];
      const tagged = (name: string) => `SHA256 (${name}) = ${sha256(name)}\n`;
      files[`d${n}/SHA256SUMS`] = names.map((name) => (n % 2 ? line(name, name) : tagged(name))).join('');
      for (const name of names) {
        const own = name === names[n % 3] ? status : 'ok';
        if (own !== 'missing') files[`d${n}/${name}`] = own === 'ok' ? name : 'damaged';
        expected[`d${n}/${name}`] = own;
      }
    }
    assert.deepEqual(statusesOf(await checkJson(folderWith(files), '.')), expected);
  });

  it('counts the files that nothing lists, and with --audit names them and fails', async () => {
    const folder = withDataSet({ 'a/new': 'new', 'a/draft.tmp': '' });
    const plain = await cli(folder, ['check', '-q', '.']);
    assert.deepEqual([plain.status, plain.stdout], [0, '']);
    assert.match(plain.stderr, /OK: 4 of 4 files match; 2 files have no checksum/);
    rmSync(path.join(folder, 'a/1'));
    writeFiles(folder, { 'b/moved': 'one' });
    const audit = await cli(folder, ['check', '-q', '--audit', '--exclude', '*.tmp', '--exclude', '*.json', '.']);
    assert.deepEqual([audit.status, audit.stdout], [1, 'a/1: MOVED to b/moved\na/new: UNLISTED\nc/4.bin: UNLISTED\n']);
  });

  it('is not spoiled by what only looks like a checksum file', async () => {
    const remote = `<script src="https://example.org/x.js" integrity="sha256-${digest('sha256', 'x', 'base64')}"></script>`;
    const local = `<script src="a/1" integrity="sha256-${digest('sha256', 'one', 'base64')}"></script>`;
    const { verdict, notes, counts } = await checkJson(
      withDataSet({
        'remote.html': remote,
        'mixed.html': remote + local,
        'deps.json': JSON.stringify([{ url: 'https://example.org/x.zip', sha256: sha256('x') }]),
        'package-lock.json': JSON.stringify({ 'a/1': sha256('other') }),
        '.git/SHA256SUMS': line('gone', 'gone'),
        'empty/SHA256SUMS': '',
        'bin/sha256sum': noise(9000),
        'update-checksums': `#!/bin/sh\n${line('x', 'a/1')}`,
        'README.md': `# Vectors\n\nThe hash of abc is\n\n${sha256('abc')}\n\nSee a/1 for more.\n`,
      }),
      '.',
    );
    assert.deepEqual([verdict, counts.ok], ['ok', 4]);
    assert.match(
      notes.join('\n'),
      /Empty checksum files: empty\/SHA256SUMS[^]*deps\.json.*remote\.html[^]*were ignored in: mixed\.html/,
    );
  });

  describe('with a file that only a document lists', () => {
    const manifest = (name: string) => JSON.stringify({ files: [{ path: name, sha256: sha256('five') }] });
    const repomd = `<repomd><data><checksum type="sha256">${sha256('five')}</checksum><open-checksum type="sha256">${sha256('x')}</open-checksum><location href="d/5.bin"/></data></repomd>`;
    for (const [kind, files, folder = '.'] of [
      ['that is listed itself', { 'd/data.json': manifest('5.bin'), 'd/data.json.md5': md5(manifest('5.bin')) }],
      ['whose names begin with its own folder', { 'd/repomd.xml': repomd }],
      ['in a parent folder', { 'release.json': manifest('d/5.bin'), 'd/6': '6', 'd/6.md5': md5('6') }, 'd'],
    ] as [string, Files, string?][])
      it(`finds damage by a document ${kind}`, async () => {
        const root = withDataSet({ ...files, 'd/5.bin': 'five' });
        assert.equal((await checkJson(root, folder)).verdict, 'ok');
        assert.equal((await checkJson(writeFiles(root, { 'd/5.bin': 'FIVE' }), folder)).verdict, 'failed');
      });

    it('finds that damage from inside the folder too', async () => {
      const root = folderWith({ 'd/repomd.xml': repomd, 'd/5.bin': 'FIVE', 'd/6': '6', 'd/6.md5': md5('6') });
      assert.equal((await checkJson(path.join(root, 'd'), '.')).verdict, 'failed');
    });

    it('does not pass if that manifest was cut short', async () => {
      for (const lost of [30, 60]) {
        const files = { 'd/5.bin': 'five', 'd/manifest.json': manifest('5.bin').slice(0, -lost) };
        assert.equal((await checkJson(withDataSet(files), '.')).verdict, 'incomplete', `${lost}`);
      }
    });

    it('says why it ignored a value that may be no hash', async () => {
      const files = {
        'd/5.bin': 'five',
        'd/CHANGES.md': `Changes\n\n- 5.bin is smaller since ${digest('sha1', 'x')}\n`,
      };
      const { verdict, notes } = await checkJson(withDataSet(files), '.');
      assert.equal(verdict, 'ok');
      assert.match(notes.join(), /Ignored d\/CHANGES\.md: 5\.bin: /);
    });
  });

  it('has only a doubt if old release notes disagree with a checksum file', async () => {
    const notes = `# Release 1.0\n\nSHA-256 of tool.zip: ${sha256('old')}\n`;
    const folder = folderWith({ 'tool.zip': 'new', SHA256SUMS: line('new', 'tool.zip'), 'notes.md': notes });
    const { verdict, entries } = await checkJson(folder, '.');
    assert.equal(verdict, 'incomplete');
    assert.match(entries.map(({ note }) => note).join(), /notes\.md has a different hash/);
    assert.equal((await checkJson(writeFiles(folder, { 'tool.zip': 'NEW' }), '.')).verdict, 'failed');
  });

  it('ignores the other versions in release notes if the file is one of them', async () => {
    const notesFor = (...versions) =>
      versions.map((content) => `## ${content}\nt.zip SHA-256: ${sha256(content)}\n`).join('\n');
    for (const [notes, status] of [
      [notesFor('two', 'one'), 0],
      [notesFor('three', 'two'), 0],
      [notesFor('three', 'one'), 1],
    ] as const) {
      const folder = folderWith({ 't.zip': 'two', SHA256SUMS: line('two', 't.zip'), 'RELEASES.md': notes });
      assert.equal((await cli(folder, ['check', '.'])).status, status, notes);
      assert.equal((await cli(folder, ['verify', 't.zip'])).status, status, notes);
    }
  });

  it('names the lines of two versions only if they are different lines', async () => {
    const releases = ['two', 'one'].map((content) => JSON.stringify({ file: 't.zip', sha256: sha256(content) }));
    for (const [separator, note] of [
      [',\n', /on line 1, but not the one on line 2/],
      [',', /matches only one of them/],
    ] as const) {
      const folder = folderWith({ 't.zip': 'two', 'releases.json': `[${releases.join(separator)}]` });
      assert.match((await cli(folder, ['check', '.'])).stdout, note);
    }
  });

  it('misses the old downloads in release notes only if nothing else lists the new one', async () => {
    const notes = `t-2.zip SHA-256: ${sha256('two')}\n\nt-1.zip SHA-256: ${sha256('one')}\n`;
    const folder = folderWith({ 't-2.zip': 'two', 'RELEASES.md': notes });
    assert.deepEqual(statusesOf(await checkJson(folder, '.')), { 't-2.zip': 'ok', 't-1.zip': 'missing' });
    writeFiles(folder, { SHA256SUMS: line('two', 't-2.zip') });
    assert.equal((await checkJson(folder, '.')).verdict, 'ok');
  });

  it('does not call a manifest or a catalogue unlisted', async () => {
    const folder = folderWith({
      'a/z': 'z',
      'a/files.json': JSON.stringify({ files: [{ path: 'z', sha256: sha256('z') }] }),
      'b/y.rom': 'y',
      'b/games.dat': `<datafile><game name="y"><rom name="y.rom" size="1" md5="${md5('y')}"/></game></datafile>`,
    });
    const { status, stdout } = await cli(folder, ['check', '--audit', '.']);
    assert.deepEqual([status, stdout], [0, 'a/z: OK\nb/y.rom: OK\n']);
  });

  it('does not pass with a checksum file that is damaged, or whose files are gone', async () => {
    for (const files of [
      { 'x/SHA256SUMS': '<!DOCTYPE html>' },
      { 'x/SHA256SUMS': noise(9000) },
      { 'x/SHA256SUMS': '\0'.repeat(100) },
      { 'x/MD5SUMS': md5('a').slice(0, 20) },
      { 'x/SHA256SUMS': line('gone', 'gone') },
      { 'x/what-we-shipped.out': line('gone', 'gone.bin') },
      { 'x/manifest.json': JSON.stringify({ 'gone.bin': sha256('gone') }) },
    ])
      assert.equal(
        (await checkJson(withDataSet(files), '.')).verdict,
        'incomplete',
        JSON.stringify(files).slice(0, 60),
      );
  });

  it('proves nothing without a checksum file', async () => {
    for (const files of [{ a: 'a' }, { a: 'a', SHA256SUMS: '' }]) {
      const { status, stderr } = await cli(folderWith(files), ['check', '.']);
      assert.deepEqual([status, /INCOMPLETE: No checksum file was found/.test(stderr)], [1, true]);
    }
  });

  it('takes from a checksum file above it only the entries for its own files', async () => {
    const folder = folderWith({
      'x/a': 'damaged',
      'y/b': 'b',
      SHA256SUMS: line('a', 'x/a') + line('b', 'y/b') + line('c', 'c'),
    });
    assert.deepEqual(statusesOf(await checkJson(folder, 'x')), { a: 'mismatch' });
    assert.equal((await checkJson(folder, 'y')).verdict, 'ok');
  });

  it('uses a checksum file that an ignore file or --include leaves out, but not one that is excluded', async () => {
    const folder = withDataSet({ 'b/2': 'TWO', '.hashwrightignore': '*.md5\n' });
    assert.equal((await checkJson(folder, '--include', '*.bin', '.')).verdict, 'failed');
    assert.equal((await checkJson(folder, '--exclude', '*.md5', '.')).verdict, 'ok');
  });

  for (const [cause, files, flags] of [
    ['--include', {}, ['--include', '*.bin']],
    ['an ignore file', { '.hashwrightignore': 'NOTES.txt\nSHA256SUMS\n' }, []],
    ['.gitignore', { '.gitignore': 'NOTES.txt\nSHA256SUMS\n' }, ['--gitignore']],
  ] as const) {
    it(`finds damage by a checksum file and by a document that ${cause} leaves out`, async () => {
      const folder = folderWith({
        ...files,
        'a.bin': 'damaged',
        SHA256SUMS: line('a', 'a.bin'),
        'd/b.bin': 'damaged',
        'd/NOTES.txt': `b.bin SHA-256: ${sha256('b')}\n`,
      });
      assert.deepEqual(statusesOf(await checkJson(folder, '.', ...flags)), {
        'a.bin': 'mismatch',
        'd/b.bin': 'mismatch',
      });
    });
  }

  it('uses a folder of checksum files that .gitignore leaves out', async () => {
    const folder = folderWith({ '.gitignore': 'checksums/*\n', a: 'damaged', 'checksums/SHA256SUMS': line('a', 'a') });
    assert.deepEqual(statusesOf(await checkJson(folder, '.', '--gitignore')), { a: 'mismatch' });
  });

  it('names the folders that it did not enter', async function () {
    requires(this, 'symbolic links');
    const folder = withDataSet({ '.gitignore': '/b/\n' });
    symlinkSync('b', path.join(folder, 'latest'));
    symlinkSync('a', path.join(folder, 'walked'));
    const { stderr } = await cli(folder, ['check', '--gitignore', '.']);
    assert.match(stderr, /Links to folders were not searched for checksum files: latest\./);
    assert.match(stderr, /Excluded: b\/$/m);
  });

  it('does not pass with a checksum file that cannot be opened', async function () {
    requires(this, 'symbolic links');
    const folder = withDataSet();
    symlinkSync('MD5SUMS', path.join(folder, 'a/MD5SUMS'));
    assert.equal((await checkJson(folder, '.')).verdict, 'incomplete');
  });

  it('needs a trusted signature over every file, with --key', async function () {
    needsSigningTools(this);
    const publisher = sshPublisher();
    const list = line('a', 'a');
    const folder = folderWith({
      key: publisher.key,
      'd/a': 'a',
      'd/SHA256SUMS': list,
      'd/SHA256SUMS.sig': publisher.sign(list, 'SHA256SUMS'),
    });
    const verdictWith = async (files: Files) =>
      (await checkJson(writeFiles(folder, files), '--key', 'key', 'd')).verdict;
    assert.equal(await verdictWith({ 'd/MD5SUMS': `${md5('a')}  a\n` }), 'ok');
    assert.equal(await verdictWith({ 'd/planted': 'x', 'd/planted.md5': md5('x') }), 'incomplete');
    assert.equal(await verdictWith({ 'd/SHA256SUMS': `${list}\n` }), 'failed');
    assert.equal(await verdictWith({ 'd/SHA256SUMS': '' }), 'failed');
  });

  it('refuses the options that are for one checksum file', async () => {
    for (const flag of ['--base', '--signature'])
      assert.equal((await cli(withDataSet(), ['check', flag, 'a', '.'])).status, 2);
  });
});

describe('several checksum files on the command line', () => {
  const files = {
    a: 'a',
    b: 'damaged',
    SHA256SUMS: line('a', 'out/a') + line('b', 'out/b'),
    MD5SUMS: `${md5('a')}  out/a\n`,
  };

  it('give one total in which each file counts once, and no note twice under --quiet', async () => {
    const { stderr } = await cli(folderWith(files), ['check', '-q', 'MD5SUMS', 'SHA256SUMS']);
    assert.equal(stderr.match(/at the start of each path was ignored/g).length, 1);
    assert.match(stderr, /total: FAILED: 1 of 2 files matches; 1 does not match; 1 of 2 checks passed\n$/);
  });

  it('have counts, and a verdict for each, in JSON', async () => {
    const { counts, lists } = await checkJson(folderWith(files), 'MD5SUMS', 'SHA256SUMS');
    assert.deepEqual([counts.ok, counts.mismatch, ...lists.map(({ verdict }) => verdict)], [1, 1, 'ok', 'failed']);
  });
});
