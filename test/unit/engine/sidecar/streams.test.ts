import assert from 'node:assert/strict';
import { chmodSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { hashBytes } from '../../../../src/engine/hashing';
import { SidecarEngine } from '../../../../src/engine/sidecar/sidecar-engine';
import { requires } from '../../../support/abilities';
import { eventually, folderWith, md5, noise, seededRandom, sha256 } from '../../../support/files';
import { engine, SIDECAR } from '../../../support/product';
import { channelFrame, rawSidecar } from '../../../support/raw-sidecar';

const WINDOW = 256 << 10;
const AROUND_WINDOWS = [0, 1, WINDOW - 1, WINDOW, WINDOW + 1, 4 * WINDOW, 16 * WINDOW, 32 * WINDOW + 5];

describe('the channel for raw bytes', () => {
  it('keeps streams apart that take turns, and lets a buffer be used again after its write', async () => {
    const random = seededRandom(3);
    await Promise.all(
      AROUND_WINDOWS.map(async (length) => {
        const content = noise(length, length);
        const buffer = Buffer.alloc(3 << 20);
        const stream = await engine.openStream(['md5', 'sha256']);
        for (let at = 0, count; at < length; at += count) {
          count = content.copy(buffer, 0, at, at + random(random(2) ? 100 : buffer.length));
          await stream.write(buffer.subarray(0, count));
          buffer.fill(0, 0, count);
        }
        assert.deepEqual(await stream.finish(), {
          size: length,
          digests: { md5: md5(content), sha256: sha256(content) },
        });
      }),
    );
  });

  it('gives no digest of a stream that lacks a frame, or whose channel closes', async () => {
    const { child, ask } = rawSidecar(1);
    const { result } = await ask({
      id: 0,
      method: 'initialize',
      params: { initializationOptions: { channel: 3, input: 9 } },
    });
    assert.deepEqual(
      [result.capabilities.experimental.hasChannel, result.capabilities.experimental.hasInput],
      [true, false],
    );
    const call = (method: string, params: object) => ask({ id: 1, method: `hashwright/${method}`, params });
    const outcomes = [];
    for (const [size, isEnded] of [
      [3, true],
      [4, true],
      [3, false],
    ] as const) {
      const { stream } = (await call('openChannelStream', { algorithms: ['md5'] })).result;
      child.stdio[3].write(
        Buffer.concat([channelFrame(stream, 'a'), channelFrame(77, 'stray'), channelFrame(stream, 'bc')]),
      );
      if (isEnded) child.stdio[3].write(channelFrame(stream, ''));
      else child.stdio[3].end();
      const { result, error } = await call('finishChannelStream', { stream, size });
      outcomes.push(result?.digests.md5 ?? error.code);
    }
    child.kill();
    assert.deepEqual(outcomes.slice(0, 2), [md5('abc'), -32803]);
    assert.ok(outcomes[2] < 0);
  });

  it('is done without by a sidecar that has none', async function () {
    requires(this, "Unix's shell and signals");
    const binary = path.join(folderWith({ sidecar: `#!/bin/sh\nexec '${SIDECAR}' 3<&-\n` }), 'sidecar');
    chmodSync(binary, 0o755);
    const own = new SidecarEngine({ binary });
    assert.equal((await own.start()).capabilities.hasChannel, false);
    assert.equal((await hashBytes(own, noise(3 << 20), ['md5'])).digests.md5, md5(noise(3 << 20)));
    own.dispose();
  });

  it('holds no threads for streams that are finished or cancelled, nor one for each of many', async function () {
    requires(this, 'Linux');
    const own = new SidecarEngine({ binary: SIDECAR });
    await own.start();
    const threads = () => readdirSync(`/proc/${own.pid}/task`).length;
    const before = threads();
    for (let round = 0; round < 20; round++) {
      const stop = new AbortController();
      const onProgress = () => round % 2 && stop.abort();
      await hashBytes(own, noise(2 << 20), ['md5'], { signal: stop.signal, onProgress }).catch((error) =>
        assert.equal(error.name, 'AbortError'),
      );
    }
    await eventually(() => assert.equal(threads(), before));

    const streams = await Promise.all(Array.from({ length: 100 }, () => own.openStream(['md5'])));
    for (const [index, stream] of streams.entries()) await stream.write(Buffer.from(String(index)));
    await eventually(() => assert.ok(threads() < before + 100));
    for (const [index, stream] of streams.entries())
      assert.equal((await stream.finish()).digests.md5, md5(String(index)));
    own.dispose();
  });
});
