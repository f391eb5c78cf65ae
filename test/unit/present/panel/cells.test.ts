import fc from 'fast-check';
import assert from 'node:assert/strict';
import { compareNames } from '../../../../src/present/panel/cells';

describe('the order of names', () => {
  it("is ICU's numeric order, for letters and digits", () => {
    const { compare } = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });
    const name = fc.string({ unit: fc.constantFrom(...'abAB0129'), maxLength: 8 });
    fc.assert(
      fc.property(name, name, (a, b) => {
        fc.pre(compare(a, b) !== 0);
        assert.equal(Math.sign(compareNames(a, b)), compare(a, b));
      }),
      { seed: 3, numRuns: 2000 },
    );
  });

  it("keeps a folder's files together, and tells any two names apart", () => {
    const names = ['a/f2', 'a/f10', 'a-b', 'F1', 'f01', 'f1', 'f2'];
    assert.deepEqual(names.toReversed().sort(compareNames), names);
  });
});
