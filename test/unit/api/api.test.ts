import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { createRequire } from 'node:module';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { folderWith, md5, noise, sha256 } from '../../support/files';
import { inDist } from '../../support/product';
import { sparseFile } from '../../support/sparse';

const api = createRequire(import.meta.url)(inDist('api.js'));

describe('the API', () => {
  it('hashes files and bytes, and verifies', async () => {
    const folder = folderWith({ a: 'abc', SHA256SUMS: `${sha256('abc')}  a\n` });
    assert.equal((await api.hashFiles([path.join(folder, 'a')], ['SHA-256']))[0].digests.sha256, sha256('abc'));
    assert.equal(
      (await api.hashBytes('é', ['md5'], { hmacKey: 'k' })).digests.md5,
      createHmac('md5', 'k').update('é').digest('hex'),
    );
    assert.equal((await api.hashBytes('php.watch', ['xxh3'], { seed: 42n })).digests.xxh3, 'de9956536d1e9543');
    await assert.rejects(api.hashBytes('', ['xxh3'], { seed: 2 ** 60 }), /bigint/);
    assert.equal((await api.verifyChecksumFile(path.join(folder, 'SHA256SUMS'))).verdict, 'ok');
  });

  it('hashes the bytes of any buffer or view, and takes nothing else for empty input', async () => {
    const { buffer } = new TextEncoder().encode('..abcd..');
    for (const input of [new Uint16Array(buffer, 2, 2), new DataView(buffer, 2, 4), buffer.slice(2, 6)]) {
      const hasher = api.createHasher(['md5']);
      await hasher.update(input);
      for (const hashed of [await api.hashBytes(input, ['md5']), await hasher.digest()])
        assert.deepEqual(hashed, { size: 4, digests: { md5: md5('abcd') } });
    }
    for (const input of [new Blob(['abcd']), {}, 4, ['abcd']]) {
      await assert.rejects(api.hashBytes(input, ['md5']), /must be a string/);
      await assert.rejects(api.hashBytes('', ['md5'], { hmacKey: input }), /must be a string/);
      const hasher = api.createHasher(['md5']);
      void hasher.update(input);
      await assert.rejects(hasher.digest(), /must be a string/);
    }
  });

  it('reports progress, and is cancelled by a signal', async function () {
    requires(this, 'sparse files');
    const file = sparseFile();
    const controller = new AbortController();
    const onProgress = (fraction: number) => fraction > 0 && fraction < 1 && controller.abort();
    await assert.rejects(api.hashFiles([file], ['md5'], { signal: controller.signal, onProgress }), {
      name: 'AbortError',
    });
  });

  it('has a hasher whose updates need not be awaited, even with a reused buffer', async () => {
    const hasher = api.createHasher(['md5']);
    const buffer = Buffer.alloc(1);
    for (const letter of 'abc') void hasher.update(buffer.fill(letter));
    assert.deepEqual(await hasher.digest(), { size: 3, digests: { md5: md5('abc') } });
    await assert.rejects(hasher.update('d'), /already/);
    await assert.rejects(api.createHasher(['crc32'], { hmacKey: 'k' }).digest(), /cannot be used with a key/);
  });

  it('has a stream that passes its input through', async () => {
    const content = noise(3_000_000);
    const stream = api.createHashStream(['sha256']);
    assert.ok(stream instanceof TransformStream);
    assert.ok(
      content.equals(Buffer.from(await new Response(new Blob([content]).stream().pipeThrough(stream)).arrayBuffer())),
    );
    assert.equal((await stream.result).digests.sha256, sha256(content));
  });

  it('gives no digest of a stream that failed', async () => {
    const stream = api.createHashStream(['sha256']);
    const source = new ReadableStream({
      start: (controller) => controller.enqueue(Buffer.from('half')),
      pull: (controller) => controller.error(new Error('lost')),
    });
    await assert.rejects(source.pipeThrough(stream).pipeTo(new WritableStream()), /lost/);
    await assert.rejects(stream.result, /lost/);
  });
});
