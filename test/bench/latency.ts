import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { nodeDisk } from '../../src/engine/disk/node-disk';
import { SidecarEngine } from '../../src/engine/sidecar/sidecar-engine';
import { locateDamage } from '../../src/integrity/locate';
import { createTree } from '../../src/integrity/tree-files';
import { backend, engine, SIDECAR } from '../support/product';
import { paths } from './data';
import { header, median, ms, race, row, timed } from './measure';

const spread = (times: number[]) => `${ms(median(times))} (worst ${ms(Math.max(...times))})`;

/** On a new sidecar: its peak resident memory, and the largest heap seen. */
async function memoryOf(work: (engine: SidecarEngine) => Promise<unknown>, io = {}) {
  const own = new SidecarEngine({ binary: SIDECAR, io: () => io });
  await own.start();
  const megabytes = (field: string) =>
    Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${own.pid}/status`, 'utf8'))[1]) / 1000;
  let heap = 0;
  const sampling = setInterval(() => (heap = Math.max(heap, megabytes('RssAnon'))), 20);
  await work(own).finally(() => clearInterval(sampling));
  const peak = megabytes('VmHWM');
  own.dispose();
  return `${peak.toFixed(0)} MB (heap ${heap.toFixed(0)} MB)`;
}

export async function latency() {
  const tiny = paths('tiny');
  const sparse = paths('sparse');
  const big = paths('big');
  header('what', 'measured', 'target');
  const starts = [];
  const overtakes = [];
  const cancels = [];
  for (let round = 0; round < 20; round++) {
    const fresh = new SidecarEngine({ binary: SIDECAR });
    starts.push(await timed(() => fresh.hashFiles(tiny, ['sha256'])));
    fresh.dispose();
    const controller = new AbortController();
    const long = engine
      .hashFiles(sparse, ['md5', 'sha1', 'sha256', 'sha512', 'blake3'], { signal: controller.signal })
      .catch(() => undefined);
    await sleep(150);
    overtakes.push(await timed(() => engine.hashFiles(tiny, ['sha256'])));
    cancels.push(await timed(() => (controller.abort(), long)));
  }
  row('sidecar start to first hash', spread(starts), '20 ms');
  row('a small file while a 10 GiB job runs', spread(overtakes), '20 ms');
  row('cancelling that job', spread(cancels), '100 ms');

  row(
    'resident memory, 1 GiB, SHA-256 and BLAKE3',
    await memoryOf((own) => own.hashFiles(big, ['sha256', 'blake3'])),
    '200 MB',
  );
  row('the same, 10 GiB', await memoryOf((own) => own.hashFiles(sparse, ['sha256', 'blake3'])), '200 MB');
  row(
    'the same, always mapped, with Dropbox',
    await memoryOf((own) => own.hashFiles(sparse, ['dropbox', 'blake3']), { map: true }),
    '200 MB',
  );
  const createAndLocate = async (own: SidecarEngine) =>
    locateDamage(
      { engine: own, disk: nodeDisk },
      sparse[0],
      await createTree({ engine: own, disk: nodeDisk }, sparse[0], 'obao4'),
    );
  row('the same, creating a tree and locating damage', await memoryOf(createAndLocate), '200 MB');

  const ticks = () =>
    readFileSync(`/proc/${engine.pid}/stat`, 'utf8')
      .split(' ')
      .slice(13, 15)
      .reduce((sum, count) => sum + Number(count), 0);
  const before = ticks();
  await sleep(5000);
  row('CPU time in five idle seconds', `${10 * (ticks() - before)} ms`, 'none');
}

export async function trees() {
  const [file] = paths('big');
  const trust = await createTree(backend, file, 'obao4');
  const [plain, ...others] = await race([
    async () => assert.equal((await engine.hashFiles([file], ['blake3']))[0].digests.blake3, trust.root),
    () => createTree(backend, file, 'obao4'),
    async () => assert.equal((await locateDamage(backend, file, trust)).verdict, 'intact'),
  ]);
  const content = readFileSync(file);
  const damaged = `${file}.damaged`;
  writeFileSync(damaged, content.fill(0, 5 << 20, 6 << 20));
  const [plainOfCopy, locating] = await race([
    () => engine.hashFiles([damaged], ['blake3']),
    async () => assert.equal((await locateDamage(backend, damaged, trust)).bad.length, 1),
  ]);
  header('1 GiB', 'time', 'against plain BLAKE3', 'target');
  for (const [work, time, base] of [
    ['create a 16 KiB tree', others[0], plain],
    ['locate damage, none there', others[1], plain],
    ['locate damage, 1 MiB bad', locating, plainOfCopy],
  ]) {
    row(work, ms(time), `${(time / base).toFixed(2)}x`, '1.5x');
  }
}
