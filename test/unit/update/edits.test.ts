import assert from 'node:assert/strict';
import path from 'node:path';
import { whyNotEditable } from '../../../src/update/edits';
import { withoutAudit } from '../../../src/verify';
import { has } from '../../support/abilities';
import { DIALECTS } from '../../support/dialects';
import { ABC, sha256 } from '../../support/files';
import { describeFile, LINKED, TOOLS, TYPED } from '../../support/layouts';
import { update } from '../../support/updating';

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
      after.rows.map(({ algorithm, status }) => `${algorithm.id} ${status}`),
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
    assert.match(whyNotEditable((await update({ é: 'a', я: 'c', list: mixed }, 'list')).list), /mixes text encodings/);
  });

  // An update adds nothing to JSON or YAML, which have tests of their own.
  const layouts = Object.entries({ ...TOOLS, ...TYPED, ...LINKED }).filter(([layout]) => !/JSON|YAML/.test(layout));
  for (const [layout, [name, write]] of layouts) {
    it(`does all that it does not report as left out: ${layout}`, async () => {
      const text = write(['same.bin', 'gone.bin', 'edited.bin', 'last.bin'].map((name) => describeFile(name, name)));
      const files = { 'same.bin': 'same.bin', 'edited.bin': 'another text', 'last.bin': 'last.bin', 'new.bin': 'new' };
      const { after, omissions, text: updated } = await update({ ...files, [name]: text }, name);
      const left = [...after.rows.filter(({ status }) => status !== 'ok'), ...after.unlisted];
      assert.deepEqual(
        new Set(left.map(({ name }) => path.win32.basename(name))),
        new Set(omissions.map((omission) => path.basename(omission.path))),
        updated,
      );
      assert.deepEqual([after.list.problems, after.counts.mismatch], [[], 0], updated);
      assert.ok(after.counts.ok >= 3, updated);
      if (name.endsWith('.json')) JSON.parse(updated);
    });
  }

  for (const [dialect, [name, text, algorithms]] of Object.entries(DIALECTS)) {
    it(`keeps the dialect: ${dialect}`, async () => {
      const changed = await update({ 'a.txt': 'a longer text', 'new.txt': 'new', [name]: text }, name);
      if (/PGP|signify/.test(dialect)) return assert.match(whyNotEditable(changed.list), /signed/);
      const report = changed.after;
      const { unlisted } = report;
      assert.equal(withoutAudit(report).verdict, 'ok', changed.text);
      assert.deepEqual(
        new Set(report.rows.map((row) => row.algorithm.id)),
        new Set(algorithms.split(' ')),
        changed.text,
      );
      // One that is named after its only file gains no others.
      assert.equal(changed.omissions.length, name.startsWith('a.txt.') ? 0 : unlisted.length, changed.text);

      if (name.startsWith('a.txt.')) return;
      const moved = await update({ 'b.txt': 'abc', [name]: text }, name);
      assert.equal(moved.after.verdict, 'ok', moved.text);
    });
  }
});
