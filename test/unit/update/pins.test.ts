import assert from 'node:assert/strict';
import path from 'node:path';
import { recordingBackend } from '../../../src/freshness/cache';
import { Ledger } from '../../../src/freshness/ledger';
import { verifyAndMark } from '../../../src/freshness/marking';
import { needsFixing } from '../../../src/update/pins';
import { DEFAULT_POLICY, outcomeWithStaleness } from '../../../src/verify';
import { digest, folderWith, writeFiles } from '../../support/files';
import { backend } from '../../support/product';

describe("the fix for a page's hash", () => {
  it('is not offered from a result that is out of date', async () => {
    const script = `<script src="a.js" integrity="sha384-${digest('sha384', 'first', 'base64')}"></script>`;
    const folder = folderWith({ 'a.js': 'second', 'index.html': script });
    const page = path.join(folder, 'index.html');
    const ledger = new Ledger(backend.disk);
    const target = { kind: 'checksumFile', path: page, state: await ledger.observeList(page) };
    const host = recordingBackend(backend, ledger, { trustsCache: false });
    const outcome = await verifyAndMark(host, ledger, target, DEFAULT_POLICY);
    const offers = () =>
      outcomeWithStaleness(outcome).evidence.report.rows.map((row) => [row.status, needsFixing(row)]);
    assert.deepEqual(offers(), [['mismatch', true]]);

    writeFiles(folder, { 'a.js': 'third' });
    ledger.touch(path.join(folder, 'a.js'));
    assert.deepEqual(offers(), [['changed', false]]);
  });
});
