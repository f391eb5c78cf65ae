import assert from 'node:assert/strict';
import path from 'node:path';
import { viewOfFile } from '../../../../src/present/file';
import { headlineOf } from '../../../../src/present/headline';
import { checkResultOf } from '../../../../src/present/panel/check';
import { CheckedRows } from '../../../../src/present/panel/checked-rows';
import { conclusionOfSelection, rowOfFile } from '../../../../src/present/panel/selection';
import { haveKeysChanged, keysUsedIn } from '../../../../src/present/signature';
import { viewOfStatusBar } from '../../../../src/present/status-bar';
import { topLineOf } from '../../../../src/present/top-line';
import { readKeys } from '../../../../src/signatures/schemes';
import { decideAll, DEFAULT_POLICY, verify } from '../../../../src/verify';
import { folderWith, line, sha256 } from '../../../support/files';
import { backend } from '../../../support/product';
import { gpgPublisher, needsSigningTools } from '../../../support/signers';
import { verify as verifyList } from '../../../support/verifying';
import { AGAIN, tableOf, tonesIn, viewOf } from '../../../support/views';

const LIST = line('abc', 'a.txt') + line('b', 'b.txt');
const FILES = { 'a.txt': 'abc', 'b.txt': 'b', SHA256SUMS: LIST };

function outcomeOf(folder: string, name: string, trust = {}) {
  const policy = { ...DEFAULT_POLICY, trust: async () => ({ keys: [], fingerprints: [], ...trust }) };
  return verify(backend, { kind: 'file', path: path.join(folder, name) }, policy);
}

/** It goes through JSON, as a stored result does. */
async function cardOf(files, trust = {}, freshness = {}) {
  const file = viewOfFile(await outcomeOf(folderWith(files), 'a.txt', trust));
  const result = { kind: 'check', again: AGAIN, result: checkResultOf(file), signature: file.signature };
  return viewOf(JSON.parse(JSON.stringify(result)), freshness);
}

describe("a download's card", () => {
  it('says whether it matches, and where it is listed', async () => {
    const { verdict, body } = await cardOf(FILES);
    assert.deepEqual([verdict.tone, verdict.word, body.source.link.label], ['good', 'Matches', 'SHA256SUMS, line 1']);
    const damaged = await cardOf({ ...FILES, 'a.txt': 'abd' });
    assert.deepEqual(
      [damaged.verdict.word, damaged.body.difference],
      ['Does not match', { expected: sha256('abc'), actual: sha256('abd') }],
    );
  });

  it('offers to paste a hash when it could not be checked', async () => {
    const { verdict, actions } = await cardOf({ ...FILES, SHA256SUMS: '<html>Not found</html>' });
    assert.deepEqual([verdict.word, actions[0].id], ['Not checked', 'verifyHash']);
  });
});

describe('a signed download', () => {
  let publisher, signed, keys;
  before(async function () {
    needsSigningTools(this);
    publisher = gpgPublisher();
    signed = { ...FILES, 'SHA256SUMS.sig': publisher.sign(LIST), 'key.asc': publisher.key };
    keys = await readKeys(publisher.key);
  });

  it('looks different for a trusted, an unconfirmed, a missing and a rejected key', async () => {
    const views = [
      await cardOf(signed, { keys }),
      await cardOf(signed),
      await cardOf({ ...signed, 'key.asc': '' }),
      await cardOf(signed, { rejected: [publisher.fingerprint] }),
    ];
    assert.deepEqual(
      views.map(({ verdict, signature }) => [verdict.tone, verdict.word, signature.action?.id]),
      [
        ['good', 'Matches, trusted signer', undefined],
        ['warning', 'Matches, signer not confirmed', 'confirmKey'],
        ['warning', 'Matches, signature not checked', 'addKey'],
        ['bad', "Not the publisher's key", 'confirmKey'],
      ],
    );
  });

  it('keeps its buttons after a reload', async () => {
    const { signature, tools } = await cardOf(signed, {}, { isRestored: true });
    assert.deepEqual([signature.action.id, tools[0].id], ['confirmKey', 'rerun']);
  });

  it('passes on no surface once its key has been rejected, until that key is trusted', async () => {
    const rejected = [publisher.fingerprint];
    const own = {
      'a.txt': 'abc',
      'a.txt.sha256': sha256('abc'),
      'a.txt.sig': publisher.sign('abc'),
      'key.asc': publisher.key,
    };
    for (const files of [signed, own]) {
      const outcome = await outcomeOf(folderWith(files), 'a.txt', { rejected });
      assert.deepEqual([outcome.verdict, outcome.reasons[0].code], ['incomplete', 'rejectedKey']);
      const state = { kind: 'done', digest: sha256('abc'), dependencies: [], check: viewOfFile(outcome) };
      assert.match(viewOfStatusBar(state, 'SHA-256', false).text, /not the publisher's key/);
      assert.ok(!tonesIn(await cardOf(files, { rejected })).has('good'));
      assert.equal((await outcomeOf(folderWith(files), 'a.txt', { rejected, keys })).verdict, 'ok');
    }
    const outcome = await verifyList(folderWith(signed), 'SHA256SUMS', {
      trust: async () => ({ keys: [], fingerprints: [], rejected }),
    });
    assert.match(topLineOf({ outcome, signature: outcome.signature })[0].text, /^❌ Not trusted/);
  });

  it('has no green row under a bad signature', async () => {
    const outcome = await verifyList(
      folderWith({ ...signed, 'SHA256SUMS.sig': publisher.sign('other') }),
      'SHA256SUMS',
    );
    const source = new CheckedRows(outcome.evidence.report.rows, () => undefined);
    const { view, rows } = tableOf({ signature: outcome.signature, conclusion: headlineOf(outcome) }, [], {}, source);
    assert.deepEqual(
      rows.rowsAt(new Array(rows.length).keys()).map(({ status }) => status),
      ['untrusted', 'untrusted'],
    );
    assert.ok(!tonesIn(view).has('good'));
  });

  it('lets each of several signers be confirmed, also when another is trusted', async () => {
    const second = gpgPublisher('Second Builder <second@example.org>');
    const files = {
      ...signed,
      'SHA256SUMS.sig': Buffer.concat([publisher.sign(LIST), second.sign(LIST)]),
      'second-key.asc': second.key,
    };
    const { signature } = await cardOf(files, { keys });
    assert.deepEqual(
      signature.signers.map(({ tone, action }) => [tone, action?.id, action?.signer]),
      [
        ['good', undefined, undefined],
        ['warning', 'confirmKey', 1],
      ],
    );
  });

  it("is out of date when the user's view of its key changes", async () => {
    const used = async (trust) =>
      keysUsedIn([viewOfFile(await outcomeOf(folderWith(signed), 'a.txt', trust)).signature]);
    const trusts = [{ keys }, { keys: [] }, { keys: [], rejected: [publisher.fingerprint] }];
    for (const before of trusts)
      for (const after of trusts) assert.equal(haveKeysChanged(await used(before), after), before !== after);
    const view = await cardOf(signed, { keys }, { haveKeysChanged: true });
    assert.deepEqual([view.verdict.word, tonesIn(view).has('good')], ['Out of date', false]);
  });
});

describe('several verified files', () => {
  const CASES = [
    [{}, 'good', 'OK: 2 match'],
    [{ 'b.txt': 'damaged' }, 'bad', 'Failed: 1 does not match · 1 matches'],
    [{ SHA256SUMS: line('abc', 'a.txt') }, 'warning', 'Incomplete: 1 not checked · 1 matches'],
  ];
  for (const [change, tone, text] of CASES) {
    it(`can be: ${text}`, async () => {
      const folder = folderWith({ ...FILES, ...change });
      const outcomes = [await outcomeOf(folder, 'a.txt'), await outcomeOf(folder, 'b.txt')];
      const rows = outcomes.map((outcome) => rowOfFile(path.basename(outcome.evidence.path), outcome));
      assert.deepEqual(conclusionOfSelection(decideAll(outcomes.map(({ verdict }) => verdict)), rows, []), {
        tone,
        text,
      });
    });
  }
});
