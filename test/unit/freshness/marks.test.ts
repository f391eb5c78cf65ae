import assert from 'node:assert/strict';
import path from 'node:path';
import { recordingBackend } from '../../../src/freshness/cache';
import { checkAllForChanges, Ledger } from '../../../src/freshness/ledger';
import { verifyAndMark } from '../../../src/freshness/marking';
import { DEFAULT_POLICY } from '../../../src/verify';
import { requires } from '../../support/abilities';
import { folderWith, line, md5, writeFiles } from '../../support/files';
import { backend } from '../../support/product';

describe('the mark of a file that two checksum files disagree about', () => {
  it('is a failure in either order, until the checksum file that failed it changes', async function () {
    // With coarser times, no result about a file that was just written outlasts the next check.
    requires(this, 'times finer than a second');
    const folder = folderWith({ a: 'new', SHA256SUMS: line('new', 'a'), MD5SUMS: `${md5('old')}  a\n` });
    const file = path.join(folder, 'a');
    const ledger = new Ledger(backend.disk);
    const markAfter = async (name: string) => {
      const list = path.join(folder, name);
      const target = { kind: 'checksumFile', path: list, state: await ledger.observeList(list) } as const;
      await verifyAndMark(recordingBackend(backend, ledger, { trustsCache: false }), ledger, target, DEFAULT_POLICY);
      return ledger.marks.of(file);
    };
    assert.equal(await markAfter('SHA256SUMS'), 'matches');
    assert.equal(await markAfter('MD5SUMS'), 'differs');
    assert.equal(await markAfter('SHA256SUMS'), 'differs');

    writeFiles(folder, { MD5SUMS: '# No entries.\n' });
    await checkAllForChanges(ledger.marks.dependenciesOf(file));
    assert.equal(ledger.marks.of(file), undefined);
    assert.equal(await markAfter('SHA256SUMS'), 'matches');
  });
});
