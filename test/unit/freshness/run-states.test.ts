// Runs that are long enough for the ledger to keep their states in columns.
import assert from 'node:assert/strict';
import { renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { overriding } from '../../../src/engine/overriding';
import { recordingBackend } from '../../../src/freshness/cache';
import { Ledger } from '../../../src/freshness/ledger';
import { verifyAndMark } from '../../../src/freshness/marking';
import { outcomeWithStaleness } from '../../../src/verify';
import { requires } from '../../support/abilities';
import { eventually, folderWith, line, md5, sha256, writeFiles } from '../../support/files';
import { backend, withFrozenStamps } from '../../support/product';
import { policyOf } from '../../support/verifying';

const NAMES = Array.from({ length: 1050 }, (_, at) => `${at < 50 ? 'few' : 'many'}/f${at}`);

function world(using = backend) {
  const folder = folderWith({
    ...Object.fromEntries(NAMES.map((name) => [name, name])),
    SHA256SUMS: [...NAMES, 'later/gone'].map((name) => line(name, name)).join(''),
    MD5SUMS: NAMES.map((name) => `${md5(name)}  ${name}\n`).join(''),
  });
  const at = (name: string) => path.join(folder, name);
  const ledger = new Ledger(using.disk);
  const run = async (isAutomatic = false, list = 'SHA256SUMS', own = using) => {
    const target = { kind: 'checksumFile', path: at(list), state: await ledger.observeList(at(list)) };
    const host = recordingBackend(own, ledger, { trustsCache: isAutomatic });
    return verifyAndMark(host, ledger, target, policyOf({ isAutomatic, ignoreMissing: true }));
  };
  const digestOf = async (name: string, trustsCache: boolean) =>
    (await recordingBackend(using, ledger, { trustsCache }).engine.hashFiles([at(name)], ['sha256']))[0].digests.sha256;
  return { folder, at, ledger, run, digestOf };
}

const changedIn = (outcome) =>
  outcomeWithStaleness(outcome)
    .evidence.report.rows.filter(({ status }) => status === 'changed')
    .map(({ name }) => name);

describe('the states of a long run', () => {
  it('are current after a comparison during which an event came, if the file is as it was', async function () {
    requires(this, 'times finer than a second');
    let isEventDue = false;
    const sendEvent = () => {
      if (isEventDue) ledger.touch(at('many/f700'));
      isEventDue = false;
    };
    const { at, ledger, run } = world({
      disk: { ...backend.disk, stat: (file) => backend.disk.stat(file).finally(sendEvent) },
      engine: overriding(backend.engine, {
        stampFiles: (...request) => backend.engine.stampFiles(...request).finally(sendEvent),
      }),
    });
    const outcome = await run();
    isEventDue = true;
    await outcome.evidence.report.rows.states.checkForChanges();
    assert.deepEqual([isEventDue, outcomeWithStaleness(outcome).verdict], [false, 'ok']);
  });

  it('go out of date at an event, and come back if the file is as it was', async function () {
    requires(this, 'times finer than a second');
    const { at, ledger, run } = world();
    const outcome = await run();
    assert.deepEqual([outcomeWithStaleness(outcome).verdict, ledger.marks.of(at('many/f700'))], ['ok', 'matches']);

    writeFileSync(at('many/f700'), 'other');
    for (const name of ['many/f700', 'MANY/F701']) ledger.touch(at(name));
    assert.deepEqual(
      [outcomeWithStaleness(outcome).verdict, changedIn(outcome)],
      ['incomplete', ['many/f700', 'many/f701']],
    );
    await eventually(() => assert.deepEqual(changedIn(outcome), ['many/f700']));
    assert.deepEqual(
      ['many/f700', 'many/f701'].map((name) => ledger.marks.of(at(name))),
      ['changed', 'matches'],
    );

    renameSync(at('few'), at('moved'));
    ledger.touch(at('few'));
    assert.equal(changedIn(outcome).length, 51);

    const { states } = outcome.evidence.report.rows;
    writeFiles(at('later'), { gone: '' });
    assert.ok(states.isCurrent(NAMES.length));
    ledger.touch(at('later'));
    assert.ok(!states.isCurrent(NAMES.length));

    writeFileSync(at('many/f900'), 'no event');
    await states.checkForChanges();
    assert.equal(changedIn(outcome).length, 52);
  });

  it('answer automatic work without reading, also after another checksum file has been checked', async function () {
    requires(this, 'times finer than a second');
    const { at, run } = world();
    const read = [];
    const hashFiles = (paths, ...rest) => (read.push(...paths), backend.engine.hashFiles(paths, ...rest));
    const watched = { ...backend, engine: overriding(backend.engine, { hashFiles }) };
    await run();
    await run(true, 'MD5SUMS');
    writeFileSync(at('many/f600'), 'other');
    for (const expected of [[at('many/f600')], []]) {
      const { counts } = (await run(true, 'SHA256SUMS', watched)).evidence.report;
      assert.deepEqual([read.splice(0), counts.ok, counts.mismatch], [expected, 1049, 1]);
    }
  });

  it('end when any other reading finds corruption under the same stamp', async () => {
    const frozen = withFrozenStamps('9:1:1:1');
    const stat = (file: string) => (/[\\/]f\d+$/.test(file) ? frozen : backend).disk.stat(file);
    const { at, ledger, run, digestOf } = world({ ...frozen, disk: { ...frozen.disk, stat } });
    const first = await run();
    writeFileSync(at('many/f500'), 'many/fXXX');
    assert.equal(await digestOf('many/f500', true), sha256('many/f500'));
    assert.equal(await digestOf('many/f500', false), sha256('many/fXXX'));
    assert.deepEqual([changedIn(first), ledger.marks.of(at('many/f500'))], [['many/f500'], 'changed']);

    writeFileSync(at('many/f501'), 'many/fYYY');
    assert.equal((await run(false, 'MD5SUMS')).evidence.report.counts.mismatch, 2);
    assert.equal(ledger.marks.of(at('many/f501')), 'differs');
    assert.equal(await digestOf('many/f501', true), sha256('many/fYYY'));
    assert.deepEqual(changedIn(first), ['many/f500', 'many/f501']);
  });
});
