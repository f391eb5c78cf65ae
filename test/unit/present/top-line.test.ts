import assert from 'node:assert/strict';
import { scrollMarksOf } from '../../../src/present/lines';
import { topLineOf } from '../../../src/present/top-line';
import { folderWith, line } from '../../support/files';
import { verify } from '../../support/verifying';

/** A letter for each line: `.` matches, `x` differs, and `m` is missing. */
function outcomeOf(lines: string, prefix = 'f') {
  const letters = [...lines];
  const present = letters.flatMap((letter, index) => (letter === 'm' ? [] : [[`${prefix}${index}`, letter]]));
  const list = letters.map((_, index) => line('.', `${prefix}${index}`)).join('');
  return verify(folderWith({ ...Object.fromEntries(present), list }), 'list');
}

describe('the top line', () => {
  it('begins with the verdict, and each part leads to its own first line', async () => {
    const segments = topLineOf({ outcome: await outcomeOf('..m.xm..') });
    assert.deepEqual(
      segments.map(({ text, command, argument }) => [text, command, argument]),
      [
        ['❌ Failed: f4 does not match', 'revealLine', 4],
        ['2 files are missing', 'revealLine', 2],
        ['5 files match', 'revealLine', 0],
        ['Find renamed files', 'auditChecksumFile', undefined],
        ['Check again', 'verifyInline', undefined],
      ],
    );
  });

  it('stays short when the names are long', async () => {
    const segments = topLineOf({ outcome: await outcomeOf('xxm.', 'a-rather-long-name-for-a-file-in-a-data-set-') });
    assert.deepEqual(
      segments.slice(0, 3).map(({ text }) => text),
      ['❌ Failed: 2 files do not match', '1 file is missing', '1 file matches'],
    );
  });

  it("offers no audit for a release's other downloads, and says when the text is not saved", async () => {
    const segments = topLineOf({ outcome: await outcomeOf(`${'m'.repeat(20)}.`), isUnsaved: true });
    assert.deepEqual(
      segments.map(({ text }) => text),
      ['✅ f20 matches', '20 others are missing', 'Not saved', 'Check again'],
    );
  });
});

describe('the scroll bar', () => {
  const marksOf = async (lines: string) => Object.fromEntries(scrollMarksOf((await outcomeOf(lines)).evidence.report));

  it('marks each run of problems', async () => {
    assert.deepEqual(await marksOf('..mm.x..m'), {
      warning: [
        { first: 2, last: 3 },
        { first: 8, last: 8 },
      ],
      differ: [{ first: 5, last: 5 }],
    });
  });

  it('marks the one download of a release, and not the others', async () => {
    assert.deepEqual(await marksOf('mmm.mmm'), { match: [{ first: 3, last: 3 }] });
  });
});
