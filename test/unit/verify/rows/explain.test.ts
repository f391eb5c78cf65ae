import assert from 'node:assert/strict';
import { summarize } from '../../../../src/present/summary';
import { folderWith, sha256 } from '../../../support/files';
import { check, verify } from '../../../support/verifying';

const A = sha256('abc');
const B = sha256('b');
const WRONG = sha256('other');

describe('a failure', () => {
  const CASES: [string, string, RegExp][] = [
    ['a\nb\n', 'a\r\nb\r\n', /has CRLF \(Windows\), but LF \(Unix\) is expected/],
    ['a\r\nb\r\n', 'a\nb\n', /has LF \(Unix\), but CRLF \(Windows\) is expected/],
    ['a\n', 'a', /line break at the end/],
    ['a', '\ufeffa', /byte order mark/],
    ['a\nb\n', '\ufeffa\r\nb\r\n', /line endings and the byte order mark/],
    [
      'big',
      `version https://git-lfs.github.com/spec/v1\noid sha256:${sha256('big')}\nsize 3\n`,
      /Git LFS pointer to the right file/,
    ],
  ];
  for (const [original, present, note] of CASES) {
    it(`is explained, and remains one: ${note.source}`, async () => {
      const { verdict, entries } = await check(`${sha256(original)}  x\n`, { x: present }, 'SHA256SUMS');
      assert.equal(verdict, 'failed');
      assert.match(entries[0].note, note);
    });
  }

  it('says whose digest it is, and that a list cannot hold its own', async () => {
    const { entries } = await check(`${B}  a.txt\n${A}  b.txt\n${WRONG}  list\n`);
    assert.deepEqual(
      entries.map(({ note }) => note),
      [
        'b.txt has the content that is listed for this file, so they may have the wrong names.',
        'a.txt has the content that is listed for this file, so they may have the wrong names.',
        'The checksum file lists itself, so this entry can never match. Remove the entry.',
      ],
    );
  });

  it('is not made of files that are merely not here', async () => {
    const absent = Array.from({ length: 31 }, (_, index) => `${B}  other-${index}.iso\n`).join('');
    assert.equal(
      summarize(await verify(folderWith({ 'a.txt': 'abc', list: `${absent}${A}  a.txt\n` }), 'list')),
      '1 file matches; 31 missing',
    );
  });
});
