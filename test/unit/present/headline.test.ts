import assert from 'node:assert/strict';
import { headlineOf } from '../../../src/present/headline';
import { folderWith, line } from '../../support/files';
import { verify } from '../../support/verifying';

describe('the headline', () => {
  const names = (count: number) => Array.from({ length: count }, (_, index) => `f${index}.bin`);
  const CASES: [number, Record<number, string>, string, string, number?][] = [
    [1, { 0: 'x' }, 'matches', 'OK: f0.bin matches', 0],
    [3, { 0: 'x', 1: 'x', 2: 'x' }, 'matches', 'OK: All 3 files match', 0],
    [300, { 211: 'x' }, 'matches', 'f211.bin matches · 299 others are missing', 211],
    [
      300,
      { 5: 'x', 211: 'bad' },
      'differs',
      'Failed: f211.bin does not match · f5.bin matches · 298 others are missing',
      211,
    ],
    [300, {}, 'open', 'Incomplete: All 300 listed files are missing', 0],
    [2, { 1: 'x' }, 'open', 'Incomplete: f1.bin matches · f0.bin is missing', 1],
    [5, { 0: 'x', 1: 'x', 2: 'x', 4: 'x' }, 'unsure', 'Incomplete: f3.bin is missing · 4 files match', 3],
    [4, { 0: 'x', 1: 'bad', 2: 'bad', 3: 'bad' }, 'differs', 'Failed: 3 files do not match · f0.bin matches', 1],
  ];
  for (const [count, present, gist, text, lead] of CASES) {
    it(`can be: ${text}`, async () => {
      const files = Object.fromEntries(Object.entries(present).map(([index, content]) => [`f${index}.bin`, content]));
      const headline = headlineOf(
        await verify(
          folderWith({
            ...files,
            list: names(count)
              .map((name) => line('x', name))
              .join(''),
          }),
          'list',
        ),
      );
      assert.deepEqual([headline.gist, headline.text, headline.parts[0].line], [gist, text, lead]);
    });
  }
});
