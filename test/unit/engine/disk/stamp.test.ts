import assert from 'node:assert/strict';
import { utimesSync } from 'node:fs';
import path from 'node:path';
import { diskEngine } from '../../../../src/engine/disk/disk-engine';
import { infoFrom, isSameState } from '../../../../src/engine/disk/stamp';
import { folderWith } from '../../../support/files';
import { backend } from '../../../support/product';

describe('a stamp', () => {
  it('is the same however its numbers were printed', () =>
    assert.ok(isSameState('3:7:1797000000000.0312:1797000000000.0312', '3::1797000000000.0313:')));

  it('is relied on only after two seconds if its times could come from a coarse clock', () => {
    const time = 1_798_908_611_830;
    const isSettledAfter = (stamp: string) => [10, 100, 2100].map((delay) => infoFrom(stamp, time + delay).isSettled);
    assert.deepEqual(isSettledAfter(`3:7:${time}:${time}`), [false, false, true]);
    assert.deepEqual(isSettledAfter(`3:7:${time + 1}:${time}`), [false, true, true]);
  });

  for (const [kind, engine] of Object.entries({
    'the sidecar': backend.engine,
    'the engine for other disks': diskEngine(backend.engine, backend.disk),
  })) {
    it(`from ${kind} is the one that a later look gives`, async () => {
      const files = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [index, 'x'.repeat(index * 400)]));
      const folder = folderWith(files);
      for (const result of await engine.hashFiles(
        Object.keys(files).map((name) => path.join(folder, name)),
        ['md5'],
        { withStamps: true },
      )) {
        assert.match(result.stamp, /^\d+:\d*:[\d.]+:/);
        assert.ok(isSameState(result.stamp, (await backend.disk.stat(result.path)).stamp), result.stamp);
        utimesSync(result.path, 0, 1);
        assert.ok(!isSameState(result.stamp, (await backend.disk.stat(result.path)).stamp));
      }
    });
  }
});
