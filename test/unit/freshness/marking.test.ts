import assert from 'node:assert/strict';
import path from 'node:path';
import { recordingBackend } from '../../../src/freshness/cache';
import { Ledger } from '../../../src/freshness/ledger';
import { finalOutcome, verifyAndMark } from '../../../src/freshness/marking';
import { DEFAULT_POLICY, outcomeWithStaleness } from '../../../src/verify';
import { requires } from '../../support/abilities';
import { folderWith, line, writeFiles } from '../../support/files';
import { backend } from '../../support/product';

describe('the outcome that a command reports', () => {
  for (const [verdict, content] of Object.entries({ ok: 'good', failed: 'damaged' }))
    it(`stays ${verdict} after a late file event, but not after a change`, async function () {
      requires(this, 'times finer than a second');
      const folder = folderWith({ a: content, SHA256SUMS: line('good', 'a') });
      const list = path.join(folder, 'SHA256SUMS');
      const ledger = new Ledger(backend.disk);
      const target = { kind: 'checksumFile', path: list, state: await ledger.observeList(list) };
      const host = recordingBackend(backend, ledger, { trustsCache: false });
      const found = await verifyAndMark(host, ledger, target, DEFAULT_POLICY);

      ledger.touch(folder);
      assert.equal(outcomeWithStaleness(found, target.state).verdict, 'incomplete');
      assert.equal((await finalOutcome(found, target.state)).verdict, verdict);

      writeFiles(folder, { a: 'something else' });
      ledger.touch(folder);
      assert.equal((await finalOutcome(found, target.state)).verdict, 'incomplete');
    });
});
