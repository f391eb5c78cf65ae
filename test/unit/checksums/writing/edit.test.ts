import assert from 'node:assert/strict';
import path from 'node:path';
import { whyNotEditable } from '../../../../src/checksums/writing/edit';
import { has } from '../../../support/abilities';
import { DIALECTS } from '../../../support/dialects';
import { ABC, sha256 } from '../../../support/files';
import { describeFile, LINKED, TOOLS, TYPED } from '../../../support/layouts';
import { update } from '../../../support/upkeep';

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
