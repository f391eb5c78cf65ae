import assert from 'node:assert/strict';
import { md5, sha256 } from '../../../support/files';
import { tonesIn, viewOf } from '../../../support/views';

const CARD = {
  kind: 'card',
  source: 'file',
  size: 3,
  algorithms: ['md5', 'sha256'],
  digests: { md5: md5('abc'), sha256: sha256('abc') },
  reasons: {},
  expected: '',
};

describe('a card of hashes', () => {
  it('marks the hash that was expected, and leads with the verdict only for a verification', () => {
    const card = { ...CARD, expected: md5('abc') };
    assert.deepEqual(
      viewOf(card).body.lines.map(({ label, text, mark }) => [label, text, mark?.tone]),
      [
        ['MD5', md5('abc'), 'good'],
        ['SHA-256', sha256('abc'), undefined],
      ],
    );
    assert.deepEqual(
      [viewOf(card).verdict, viewOf({ ...card, isVerification: true }).verdict.word],
      [undefined, 'Matches'],
    );
  });

  it('shows both hashes of a mismatch', () => {
    const { verdict, body } = viewOf({ ...CARD, expected: `sha256:${sha256('abd')}`, isVerification: true });
    assert.deepEqual(
      [verdict.word, body.difference],
      ['Does not match', { expected: sha256('abd'), actual: sha256('abc') }],
    );
  });

  it('has nothing green once its file has changed', () => {
    const view = viewOf(
      { ...CARD, expected: md5('abc'), isVerification: true },
      { isOutOfDate: true, changedNames: ['a.txt'] },
    );
    assert.deepEqual(
      [view.banner.text, view.banner.action.id],
      ['This result is out of date. Changed, added or removed since the check: a.txt', 'rerun'],
    );
    assert.ok(!tonesIn(view).has('good'));
  });

  it('has a labelled Cancel while it runs, and a way to start again afterwards', () => {
    const unread = { ...CARD, digests: {}, expected: md5('abc') };
    assert.equal(viewOf({ ...unread, phase: 'running' }).progress.cancel.label, 'Cancel');
    const { banner, body, tools } = viewOf({ ...unread, phase: 'cancelled' });
    assert.deepEqual(
      [banner.action.label, body.comparison.text],
      ['Start again', 'Not checked: the file was not read.'],
    );
    assert.ok(!tools.some(({ id }) => id === 'export'));
  });

  it('offers no export of a keyed result', () => {
    const toolsOf = (isSecret: boolean) => viewOf({ ...CARD, isSecret }).tools.map(({ id }) => id);
    assert.deepEqual(
      [toolsOf(false), toolsOf(true)],
      [
        ['export', 'rerun', 'remove'],
        ['rerun', 'remove'],
      ],
    );
  });
});
