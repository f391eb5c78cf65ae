import assert from 'node:assert/strict';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../../support/abilities';
import { folderWith, sha256 } from '../../../support/files';
import { backend } from '../../../support/product';
import { check, verify } from '../../../support/verifying';

const A = sha256('abc');

describe('a name', () => {
  const CASES: [string, string, RegExp][] = [
    ['sub\\c.txt', 'sub/c.txt', /Backslashes/],
    ['cafe\u0301.txt', 'caf\u00e9.txt', /Unicode form/],
    ['SUB/C.TXT', 'sub/c.txt', /upper and lower case/],
    ['c\u200b.txt ', 'c.txt', /invisible/],
    ['c\u00a0d.txt', 'c d.txt', /Extra spaces/],
  ];
  for (const [listed, actual, note] of CASES) {
    it(`is found as ${JSON.stringify(listed)}, with a note unless the system opens it as it is`, async () => {
      const { verdict, entries, base } = await check(`${sha256('c')}  ${listed}\n`, { [actual]: 'c' });
      assert.equal(verdict, 'ok');
      assert.match(entries[0].note ?? '', existsSync(path.join(base, listed)) ? /^$/ : note);
    });
  }

  it('is taken as it stands where such a file exists', async function () {
    requires(this, 'any character in a name');
    const names = ['sub\\c.txt', ' c.txt ', '*c', 'c\u200d'];
    const { entries } = await check(names.map((name) => `${sha256(name)}  ${name}\n`).join(''), {
      ...Object.fromEntries(names.map((name) => [name, name])),
      'sub/c.txt': '',
      'c.txt': '',
    });
    assert.deepEqual(
      entries.map(({ status, note }) => [status, note]),
      names.map(() => ['ok', undefined]),
    );
  });

  it("is whole in Debian's fields, though it looks like a section and a priority", async () => {
    const names = ['01 - Intro.mp3', 'my - song.mp3'];
    const list = `SHA256:\n${names.map((name) => ` ${A} 3 ${name}\n`).join('')}`;
    const { entries } = await check(list, { 'Intro.mp3': 'abc', 'song.mp3': 'abc' });
    assert.deepEqual(
      entries.map(({ name, status }) => [name, status]),
      names.map((name) => [name, 'missing']),
    );
  });

  it('is ambiguous if two files fit, even if one matches', async function () {
    requires(this, 'names that differ only in case');
    const { verdict, entries } = await check(`${A}  a.txt\n${A}  readme\n`, { README: 'abc', ReadMe: 'x' }, 'list', {
      ignoreMissing: true,
    });
    assert.equal(verdict, 'incomplete');
    assert.match(entries[1].note, /ambiguous: it could be README, ReadMe/);
  });

  it('costs one listing of a folder for any number of missing files', async () => {
    const listed = [];
    const disk = { ...backend.disk, list: (folder: string) => (listed.push(folder), backend.disk.list(folder)) };
    const report = await verify(
      folderWith({ list: Array.from({ length: 3000 }, (_, index) => `${A}  gone-${index}\n`).join('') }),
      'list',
      {},
      { ...backend, disk },
    );
    assert.deepEqual([report.counts.missing, listed], [3000, [...new Set(listed)]]);
  });

  it('that is a link loop or a dangling link fails alone', async function () {
    requires(this, 'symbolic links');
    const folder = folderWith({ 'a.txt': 'abc', list: `${A}  loop\n${A}  dangling\n${A}  sub\n${A}  a.txt\n` });
    symlinkSync('loop', path.join(folder, 'loop'));
    symlinkSync('nowhere', path.join(folder, 'dangling'));
    mkdirSync(path.join(folder, 'sub'));
    assert.deepEqual(
      (await verify(folder, 'list')).rows.map(({ status }) => status),
      ['unreadable', 'missing', 'unreadable', 'ok'],
    );
  });
});
