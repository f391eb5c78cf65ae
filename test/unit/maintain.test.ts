import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { summarizeAudit } from '../../src/checksums/verifying/audit';
import { whyNotEditable } from '../../src/checksums/writing/edit';
import type { LineFormat } from '../../src/checksums/writing/write';
import { has, requires } from '../support/abilities';
import { DIALECTS } from '../support/dialects';
import { ABC, folderWith, sha256, writeFiles, type Files } from '../support/files';
import { describeFile, LINKED, TOOLS, TYPED } from '../support/layouts';
import { verify } from '../support/product';
import { needs, tool } from '../support/programs';
import { audit, create, update } from '../support/upkeep';

describe('creating a checksum file', () => {
  it('sorts, uses forward slashes, and leaves out itself and .git', async () => {
    const folder = folderWith({ b: 'b', 'a/z': 'z', 'a.b': '', '.git/HEAD': '', SHA256SUMS: 'old' });
    assert.equal(
      (await create(folder, 'gnu', 'sha256')).text,
      `${sha256('')}  a.b\n${sha256('z')}  a/z\n${sha256('b')}  b\n`,
    );
  });

  it('honours .gitignore only if asked to', async () => {
    const folder = folderWith({ '.gitignore': '*.log\n', 'x.log': '' });
    assert.match((await create(folder, 'gnu', 'md5')).text, /x\.log/);
    assert.doesNotMatch((await create(folder, 'gnu', 'md5', { honourGitignore: true })).text, /x\.log/);
  });

  it('reports what it leaves out', async function () {
    requires(this, 'symbolic links', 'any character in a name');
    const folder = folderWith({ ok: '', 'two\nlines': '' });
    symlinkSync('nowhere', path.join(folder, 'dangling'));
    assert.deepEqual(
      (await create(folder, 'sfv', 'crc32')).omissions.map((omission) => path.basename(omission.path)),
      ['dangling', 'two\nlines'],
    );
  });

  it('can put one beside each file, and none beside those', async () => {
    const folder = folderWith({ 'sub/a.zip': 'abc' });
    for (let round = 0; round < 2; round++) {
      const { outputs } = await create(folder, 'gnu', 'blake3', { output: undefined });
      assert.deepEqual(outputs, [{ path: path.join(folder, 'sub/a.zip.b3'), pieces: [`${ABC.blake3}  a.zip\n`] }]);
    }
  });

  const unixOnly = (files: Files) => (has('any character in a name') ? files : {});
  const ODD = { ' lead': '3', '-': '5', ...unixOnly({ 'back\\slash': '1', 'new\nline': '2', '*star': '4' }) };
  const CHECKERS: [string, LineFormat, string, Files][] = [
    ['sha256sum -c --strict', 'gnu', 'sha256', { ...ODD, ...unixOnly({ 'carriage\rreturn': '6' }) }],
    ['sha256sum -c --strict', 'bsd', 'sha256', ODD],
    ['b2sum -c --strict', 'bsd', 'blake2b-256', ODD],
    ['b3sum -c', 'gnu', 'blake3', ODD],
    ['xxhsum -c --strict', 'gnu', 'xxh128', {}],
    ['xxhsum -c --strict', 'gnu', 'xxh3', {}],
    ['cksfv -f', 'sfv', 'crc32', { ';semi': '1', '#hash': '2' }],
    ['rhash -c', 'bsd', 'tiger', {}],
  ];
  for (const [command, format, id, odd] of CHECKERS) {
    it(`satisfies ${command} with ${format} ${id}`, async function () {
      const [program, ...args] = command.split(' ');
      needs(this, program);
      const files = { 'a b.txt': 'abc', 'sub/é.bin': 'x', ...odd };
      const folder = folderWith(files);
      const { output } = await create(folder, format, id);
      tool(folder, program, ...args, output);
      assert.equal((await verify(folder, path.basename(output))).counts.ok, Object.keys(files).length);
      for (const [name, content] of Object.entries(files)) {
        writeFiles(folder, { [name]: 'changed' });
        assert.throws(() => tool(folder, program, ...args, output), `${program} did not check ${name}`);
        writeFiles(folder, { [name]: content });
      }
    });
  }
});

describe('an audit', () => {
  it('lists changed, missing, moved and unlisted files', async () => {
    const list = ['same', 'changed', 'gone', 'old'].map((name) => `${sha256(name)}  ${name}\n`).join('');
    const found = await audit(folderWith({ same: 'same', changed: '?', 'sub/new': 'old', extra: '', list }), 'list');
    assert.deepEqual(
      found.moves.map(({ rows, to }) => [rows[0].name, to.name]),
      [['old', 'sub/new']],
    );
    assert.equal(summarizeAudit(found), '1 of 2 present files matches; 1 differs; 1 not here; 1 moved; 1 unlisted');
  });

  it('is not passed with a file unlisted, and in a bag looks at the payload only', async () => {
    const bag = { 'data/a': 'a', 'bagit.txt': '', 'manifest-sha256.txt': `${sha256('a')}  data/a\n` };
    assert.equal((await audit(folderWith(bag), 'manifest-sha256.txt')).verdict, 'ok');
    assert.equal((await audit(folderWith({ ...bag, 'data/b': '' }), 'manifest-sha256.txt')).verdict, 'incomplete');
  });
});

describe('updating a checksum file', () => {
  it('updates, removes, renames and adds, and touches nothing else', async () => {
    const line = (content: string, name: string) => `${sha256(content).toUpperCase()} *./${name}`;
    const list = [
      '# Keep me',
      line('old', 'changed'),
      line('gone', 'gone'),
      line('moved', 'before'),
      line('same', 'same'),
    ].join('\n');
    const [moved, movedLine] = has('any character in a name')
      ? ['a\\b', `\\${line('moved', 'a\\\\b')}`]
      : ['a b', line('moved', 'a b')];
    const { text, counts } = await update(
      { changed: 'new', [moved]: 'moved', same: 'same', added: 'added', list },
      'list',
    );
    assert.equal(
      text,
      ['# Keep me', line('new', 'changed'), movedLine, line('same', 'same'), line('added', 'added'), ''].join('\n'),
    );
    assert.deepEqual(counts, { updated: 1, removed: 1, renamed: 1, added: 1 });
  });

  it('keeps an unlabelled list to the algorithm that it uses', async () => {
    const { after } = await update(
      { a: 'abc', b: 'changed', c: 'added', list: `${ABC.blake3}  a\n${ABC.blake3.replace('6', '7')}  b\n` },
      'list',
    );
    assert.deepEqual(
      after.report.rows.map(({ algorithm, status }) => `${algorithm.id} ${status}`),
      ['blake3 ok', 'blake3 ok', 'blake3 ok'],
    );
  });

  it('writes new names as the list does, whatever its base', async () => {
    const { text, after } = await update({ a: 'a', 'sub/new': 'new', list: `${sha256('a')}  dist/a\n` }, 'list');
    assert.deepEqual([text, after.verdict], [`${sha256('a')}  dist/a\n${sha256('new')}  dist/sub/new\n`, 'ok']);
  });

  it('adds no name that the encoding cannot hold, and leaves a mixed one alone', async () => {
    const list = Buffer.from(`${sha256('a')}  é\n`, 'latin1');
    const { text, omissions } = await update({ é: 'a', ü: 'b', я: 'c', list }, 'list');
    assert.deepEqual(
      [text, omissions.map((omission) => path.basename(omission.path))],
      [`${sha256('a')}  é\n${sha256('b')}  ü\n`, ['я']],
    );
    const mixed = Buffer.concat([list, Buffer.from(`${sha256('c')}  я\n`)]);
    assert.match(whyNotEditable((await update({ é: 'a', я: 'c', list: mixed }, 'list')).list), /mixes encodings/);
  });

  for (const [layout, [name, write]] of Object.entries({ ...TOOLS, ...TYPED, ...LINKED })) {
    it(`does all that it does not report as left out: ${layout}`, async () => {
      const text = write(['same.bin', 'gone.bin', 'edited.bin', 'last.bin'].map((name) => describeFile(name, name)));
      const files = { 'same.bin': 'same.bin', 'edited.bin': 'another text', 'last.bin': 'last.bin', 'new.bin': 'new' };
      const { after, omissions, text: updated } = await update({ ...files, [name]: text }, name);
      const left = [...after.report.rows.filter(({ status }) => status !== 'ok'), ...after.unlisted];
      assert.deepEqual(
        new Set(left.map(({ name }) => path.win32.basename(name))),
        new Set(omissions.map((omission) => path.basename(omission.path))),
        updated,
      );
      assert.deepEqual([after.report.list.problems, after.report.counts.mismatch], [[], 0], updated);
      assert.ok(after.report.counts.ok >= 3, updated);
      if (name.endsWith('.json')) JSON.parse(updated);
    });
  }

  for (const [dialect, [name, text, algorithms]] of Object.entries(DIALECTS)) {
    it(`keeps the dialect: ${dialect}`, async () => {
      const changed = await update({ 'a.txt': 'a longer text', 'new.txt': 'new', [name]: text }, name);
      if (/PGP|signify/.test(dialect)) return assert.match(whyNotEditable(changed.list), /signed/);
      const { report, unlisted } = changed.after;
      assert.equal(report.verdict, 'ok', changed.text);
      assert.deepEqual(
        new Set(report.rows.map((row) => row.algorithm.id)),
        new Set(algorithms.split(' ')),
        changed.text,
      );
      assert.equal(unlisted.length, changed.omissions.length, changed.text);

      const moved = await update({ 'b.txt': 'abc', [name]: text }, name);
      if (name.startsWith('a.txt.')) assert.equal(moved.omissions.length, 1);
      else assert.equal(moved.after.verdict, 'ok', moved.text);
    });
  }
});
