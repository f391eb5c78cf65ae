import assert from 'node:assert/strict';
import { emptyList } from '../../../src/checksums/load';
import { UNSIGNED } from '../../../src/signatures/signature';
import { DEFAULT_POLICY } from '../../../src/verify';
import { decide, decideAll } from '../../../src/verify/decide';
import { countFiles } from '../../../src/verify/rows/row';

const signed = (status: string, more = {}) => ({ ...UNSIGNED, status, ...more });
const source = (counts = {}, more = {}) => ({
  done: { list: emptyList(), signature: UNSIGNED, covers: 'files', rows: [], counts: countFiles([], counts), ...more },
});
const MATCH = source({ ok: 1 });
const UNREAD = { notDone: { path: 'SHA256SUMS', error: { code: 'io', message: '' } } };
const REQUIRED = { requiresSignature: true };

describe('decide', () => {
  const CASES: [string, string, object[], object?, object?][] = [
    ['no evidence', 'incomplete noProof', []],
    ['a match', 'ok', [MATCH]],
    ['a match beside an unread checksum file', 'incomplete sourceNotRead', [MATCH, UNREAD]],
    [
      'a mismatch beside an unread checksum file',
      'failed mismatch sourceNotRead noProof',
      [UNREAD, source({ mismatch: 1 })],
    ],
    ['only ignored files', 'incomplete noProof', [source({ ignored: 2 })]],
    [
      "only a bag's tag files",
      'incomplete noProof',
      [source({ ok: 2 }, { covers: 'metadata' }), source({ ignored: 1 })],
    ],
    ['an empty payload', 'ok', [source({}, { covers: 'emptyPayload' })]],
    ['a bad signature', 'failed badSignature', [source({ ok: 1 }, { signature: signed('bad') })]],
    ['a revoked key', 'incomplete revokedKey', [source({ ok: 1 }, { signature: signed('revoked') })]],
    ['an unknown key', 'ok', [source({ ok: 1 }, { signature: signed('unknownKey') })]],
    [
      'an unread signature',
      'incomplete signatureNotRead',
      [source({ ok: 1 }, { signature: signed('unsupported', { hasUnreadFile: true }) })],
    ],
    [
      'a trusted signature over the proof',
      'ok',
      [MATCH, source({ ok: 1 }, { signature: signed('trusted') })],
      REQUIRED,
    ],
    [
      'a trusted signature over something else',
      'incomplete noTrustedSignature',
      [MATCH, source({}, { signature: signed('trusted') })],
      REQUIRED,
    ],
    [
      'another signature than the named one',
      'incomplete noTrustedSignature',
      [source({ ok: 1 }, { signature: signed('trusted') })],
      { ...REQUIRED, signatureFile: 'x.sig' },
    ],
    ["the file's own trusted signature", 'ok', [], {}, { ownSignature: { done: signed('trusted') } }],
    [
      "the file's own unconfirmed signature",
      'incomplete noProof',
      [],
      {},
      { ownSignature: { done: signed('unconfirmed') } },
    ],
    ["the file's own unchecked signature", 'incomplete signatureNotRead', [MATCH], {}, { ownSignature: UNREAD }],
    ['a changed dependency', 'incomplete outOfDate', [MATCH], {}, { isOutOfDate: true }],
  ];
  const outcomeOf = (sources, policy = {}, more = {}) =>
    decide(
      { kind: 'file', sources, ownSignature: { done: UNSIGNED }, isOutOfDate: false, ...more },
      { ...DEFAULT_POLICY, ...policy },
    );

  for (const [title, expected, ...input] of CASES)
    it(`gives ${expected.split(' ')[0]} for ${title}`, () => {
      const { verdict, reasons } = outcomeOf(...input);
      assert.equal([verdict, ...reasons.map(({ code }) => code)].join(' '), expected);
    });

  it('lets no status but ok and ignored stand beside a pass', () => {
    const harmless = Object.keys(countFiles([])).filter(
      (status) => outcomeOf([source({ ok: 1, [status]: 1 })]).verdict === 'ok',
    );
    assert.deepEqual(harmless, ['ignored', 'ok']);
  });

  it('passes several targets only if there are some, and each passes', () =>
    assert.deepEqual([[], ['ok'], ['ok', 'incomplete'], ['incomplete', 'failed']].map(decideAll), [
      'incomplete',
      'ok',
      'incomplete',
      'failed',
    ]));
});
