import assert from 'node:assert/strict';
import { statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { recordingBackend } from '../../../src/freshness/cache';
import { Ledger } from '../../../src/freshness/ledger';
import { requires } from '../../support/abilities';
import { folderWith, sha256 } from '../../support/files';
import { backend, withFrozenStamps } from '../../support/product';

describe('the cache', () => {
  it('is not fooled by a rewrite with the same size and time, however quick', async function () {
    // FAT and exFAT keep no change time.
    requires(this, 'times finer than a second');
    const file = path.join(folderWith({ f: '000' }), 'f');
    const { engine } = recordingBackend(backend, new Ledger(backend.disk), { trustsCache: true });
    const { atime, mtime } = statSync(file);
    for (let round = 100; round < 140; round++) {
      writeFileSync(file, String(round));
      utimesSync(file, atime, mtime);
      assert.equal((await engine.hashFiles([file], ['sha256']))[0].digests.sha256, sha256(String(round)));
    }
  });

  it('learns of decay from a verification', async () => {
    const file = path.join(folderWith({ f: 'good' }), 'f');
    const frozen = withFrozenStamps('4:1:1:1');
    const ledger = new Ledger(frozen.disk);
    const digest = async (trustsCache: boolean, id = 'sha256') =>
      (await recordingBackend(frozen, ledger, { trustsCache }).engine.hashFiles([file], [id]))[0].digests[id];
    await digest(true);
    writeFileSync(file, 'goof');
    assert.equal(await digest(true), sha256('good'));
    await digest(false, 'md5');
    assert.equal(await digest(true), sha256('goof'));
  });

  it('never holds or answers a keyed result', async () => {
    const file = path.join(folderWith({ f: 'abc' }), 'f');
    const { engine } = recordingBackend(backend, new Ledger(backend.disk), { trustsCache: true });
    for (const parameters of [{ hmacKey: '00' }, undefined, { hmacKey: '00' }]) {
      assert.equal(
        (await engine.hashFiles([file], ['sha256'], { parameters }))[0].digests.sha256 === sha256('abc'),
        !parameters,
      );
    }
  });
});
