import assert from 'node:assert/strict';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { overriding } from '../../../src/engine/overriding';
import { confine, recordingBackend } from '../../../src/freshness/cache';
import { Ledger } from '../../../src/freshness/ledger';
import { folderWith, sha256, writeFiles } from '../../support/files';
import { backend, withFrozenStamps } from '../../support/product';

const MIB = 1 << 20;
const outcomes = (results) => results.map(({ error, size }) => error?.code ?? size);

describe('automatic work on compressed files', () => {
  it('has a budget in unpacked bytes, which goes to the first files', async () => {
    const packed = gzipSync(Buffer.alloc(2 * MIB));
    const folder = folderWith({ 'a.gz': packed, 'b.gz': packed, 'c.gz': packed });
    const { engine } = confine(backend, new Ledger(backend.disk), [folder], 3 * MIB);
    const paths = ['a.gz', 'b.gz', 'c.gz'].map((name) => path.join(folder, name));
    const results = await Promise.all(
      [paths.slice(0, 2), paths.slice(2)].map((own) => engine.hashContents(own, ['sha256'])),
    );
    assert.deepEqual(outcomes(results.flat()), [2 * MIB, 'overBudget', 'overBudget']);
  });

  it('does not unpack again what it knows, or knows to be too large', async () => {
    const folder = folderWith({ 'a.gz': gzipSync('one'), 'b.gz': gzipSync(Buffer.alloc(2 * MIB)) });
    const frozen = withFrozenStamps('4:1:1:1');
    let unpacked = 0;
    const hashContents = async (paths, ...rest) => {
      unpacked += paths.length;
      return (await backend.engine.hashContents(paths, ...rest)).map((file) => ({ ...file, stamp: '4:1:1:1' }));
    };
    const counting = { ...frozen, engine: overriding(frozen.engine, { hashContents }) };
    const ledger = new Ledger(frozen.disk);
    const paths = ['a.gz', 'b.gz'].map((name) => path.join(folder, name));
    const automatic = () => confine(counting, ledger, [folder], MIB).engine.hashContents(paths, ['sha256']);
    const [first] = await automatic();
    // With the first file known, the second gets the whole budget once.
    await automatic();
    unpacked = 0;
    assert.deepEqual([outcomes(await automatic()), unpacked], [[3, 'overBudget'], 0]);

    // A verification reads the file, and what it finds under the same stamp replaces what was known.
    writeFiles(folder, { 'a.gz': gzipSync('ONE') });
    await recordingBackend(counting, ledger, { trustsCache: false }).engine.hashContents(paths, ['sha256']);
    assert.equal(first.state.isCurrent, false);
    assert.deepEqual(
      (await automatic()).map(({ digests }) => digests.sha256),
      [sha256('ONE'), sha256(Buffer.alloc(2 * MIB))],
    );
  });

  it("stays in the workspace, and keeps the content's hash apart from the file's", async () => {
    const packed = gzipSync('one');
    const folder = folderWith({ 'in/a.gz': packed, 'a.gz': packed });
    const { engine } = confine(backend, new Ledger(backend.disk), [path.join(folder, 'in')], MIB);
    const inside = path.join(folder, 'in', 'a.gz');
    assert.deepEqual(outcomes(await engine.hashContents([inside, path.join(folder, 'a.gz')], ['sha256'])), [
      3,
      'outside',
    ]);
    assert.equal((await engine.hashFiles([inside], ['sha256']))[0].digests.sha256, sha256(packed));
  });
});
