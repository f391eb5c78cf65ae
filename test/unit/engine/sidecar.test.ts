// The sidecar's protocol, and what happens when it or its client misbehaves.
import { execa } from 'execa';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { chmodSync, copyFileSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ALGORITHMS } from '../../../src/digests/catalogue';
import { NoSidecarError } from '../../../src/engine/sidecar/process';
import { SidecarEngine } from '../../../src/engine/sidecar/sidecar-engine';
import { has, requires } from '../../support/abilities';
import { CLI, cli } from '../../support/command-line';
import { ABC, digest, eventually, folderWith, md5, noise, seededRandom, sha256 } from '../../support/files';
import { SIDECAR } from '../../support/product';
import { rawSidecar } from '../../support/raw-sidecar';
import { sparseFile } from '../../support/sparse';

const folder = folderWith({ a: 'abc' });
const small = path.join(folder, 'a');
const endless = has('sparse files') ? sparseFile() : undefined;

function script(body: string) {
  const file = path.join(folderWith({ sidecar: `#!/bin/sh\n${body}\n` }), 'sidecar');
  chmodSync(file, 0o755);
  return file;
}

describe("the sidecar's protocol", () => {
  it('follows the lifecycle, and reports the algorithms of the catalogue', async () => {
    const { child, ask, send } = rawSidecar();
    assert.equal((await ask({ id: 1, method: 'hashwright/hashFiles' })).error.code, -32002);
    const { algorithms } = (await ask({ id: 2, method: 'initialize', params: {} })).result.capabilities.experimental;
    assert.deepEqual(
      algorithms.sort(),
      ALGORITHMS.map(({ id }) => id)
        .filter((id) => !id.startsWith('blake2b-'))
        .sort(),
    );
    send({ method: 'initialized', params: {} });
    assert.deepEqual(
      await ask({
        id: 'x',
        method: 'hashwright/hashFiles',
        params: { paths: [small, `${small}b`], algorithms: ['sha256', 'blake3'] },
      }),
      {
        jsonrpc: '2.0',
        id: 'x',
        result: {
          files: [
            { path: small, size: 3, digests: { sha256: sha256('abc'), blake3: ABC.blake3 } },
            { path: `${small}b`, error: { code: 'notFound', message: 'No such file' } },
          ],
        },
      },
    );
    assert.equal((await ask({ id: 3, method: 'shutdown' })).result, null);
    send({ method: 'exit' });
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });

  it('answers bad messages and carries on', async () => {
    const { child, ask } = rawSidecar();
    await ask({ id: 1, method: 'initialize' });
    assert.equal((await ask('{"id": ')).error.code, -32700);
    assert.equal((await ask('[]')).error.code, -32600);
    assert.equal((await ask({ id: 2, method: 'hashwright/nothing' })).error.code, -32601);
    assert.equal((await ask({ id: 3, method: 'hashwright/hashFiles', params: { paths: 'a' } })).error.code, -32602);
    const misspelt = await ask({
      id: 4,
      method: 'hashwright/hashFiles',
      params: { paths: [], algorithms: ['md5'], parameters: { hmackey: '00' } },
    });
    assert.match(misspelt.error.message, /unknown field/);
    assert.doesNotMatch(
      JSON.stringify(
        await ask({
          id: 5,
          method: 'hashwright/hashFiles',
          params: { paths: [], algorithms: ['md5'], parameters: { hmacKey: 987654 } },
        }),
      ),
      /987654/,
    );
    assert.match((await ask(' '.repeat(2 ** 27 + 1))).error.message, /at most 134217728 bytes/);
    assert.equal(
      (await ask({ id: 6, method: 'hashwright/hashFiles', params: { paths: [small], algorithms: ['md5'] } })).result
        .files[0].digests.md5,
      md5('abc'),
    );
    child.kill();
  });

  it('lets a small request overtake large ones, cancels, and exits when its input closes', async function () {
    requires(this, 'sparse files');
    const { child, ask, send, next } = rawSidecar();
    await ask({ id: 0, method: 'initialize' });
    for (let id = 1; id <= 8; id++)
      send({ id, method: 'hashwright/hashFiles', params: { paths: [endless], algorithms: ['sha512'] } });
    assert.equal(
      (await ask({ id: 9, method: 'hashwright/hashFiles', params: { paths: [small], algorithms: ['md5'] } })).id,
      9,
    );
    for (const id of [1, 8]) {
      send({ method: '$/cancelRequest', params: { id } });
      assert.deepEqual(await next(), { jsonrpc: '2.0', id, error: { code: -32800, message: 'Cancelled' } });
    }
    child.stdin.end();
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });
});

describe('the sidecar client', () => {
  it('fails pending work when the sidecar dies, and restarts it for the next', async function () {
    requires(this, 'sparse files');
    const engine = new SidecarEngine({ binary: SIDECAR });
    const stream = await engine.openStream(['md5']);
    await assert.rejects(
      engine.hashFiles([endless], ['md5'], { onProgress: () => engine.pid && process.kill(engine.pid, 'SIGKILL') }),
      /stopped unexpectedly \((?:SIGKILL|exit code 1)\)/,
    );
    assert.equal((await engine.hashFiles([small], ['md5']))[0].digests.md5, md5('abc'));
    await engine.openStream(['md5']);
    await assert.rejects(stream.finish(), /has stopped/);
    engine.dispose();
  });

  it('replaces a sidecar that hangs', async function () {
    requires(this, "Unix's shell and signals");
    const engine = new SidecarEngine({ binary: SIDECAR, pulseMs: 100 });
    await engine.start();
    process.kill(engine.pid, 'SIGSTOP');
    await assert.rejects(engine.hashFiles([small], ['md5']), /stopped responding/);
    assert.equal((await engine.hashFiles([small], ['md5']))[0].digests.md5, md5('abc'));
    engine.dispose();
  });

  it('gives up on a sidecar that crashes at every start, and says why', async function () {
    requires(this, "Unix's shell and signals");
    const binary = script('echo x >> "$0.starts"; echo "GLIBC_9 not found" >&2; exit 3');
    await assert.rejects(
      new SidecarEngine({ binary }).start(),
      (error: Error) => error instanceof NoSidecarError && /exit code 3: GLIBC_9 not found/.test(error.message),
    );
    assert.equal(readFileSync(`${binary}.starts`, 'utf8'), 'x\nx\nx\n');
  });

  it('refuses another protocol version, and a binary that is not there', async function () {
    requires(this, "Unix's shell and signals");
    const answer = JSON.stringify({
      jsonrpc: '2.0',
      id: 0,
      result: { capabilities: { experimental: { protocolVersion: 99 } } },
    });
    await assert.rejects(
      new SidecarEngine({
        binary: script(
          `read line; printf 'Content-Length: ${answer.length}\\r\\n\\r\\n%s' '${answer}'; exec cat >/dev/null`,
        ),
      }).start(),
      /protocol version 99, but version 1/,
    );
    await assert.rejects(
      new SidecarEngine({ binary: path.join(folder, 'none') }).start(),
      /The native engine was not found at/,
    );
  });

  it('restores a lost executable bit', async function () {
    requires(this, 'permissions');
    const binary = path.join(folderWith(), 'sidecar');
    copyFileSync(SIDECAR, binary);
    chmodSync(binary, 0o644);
    const engine = new SidecarEngine({ binary });
    assert.equal((await engine.hashFiles([small], ['md5']))[0].size, 3);
    engine.dispose();
  });

  it('gives the same digests with each kernel, and each way of reading, forced', async () => {
    const contents = Array.from({ length: 40 }, (_, index) => noise(1 + index ** 4, index));
    const folder = folderWith(
      Object.fromEntries(contents.map((content, index) => [String(index).padStart(2, '0'), content])),
    );
    const expected = contents
      .map((content) => `${md5(content)} ${sha256(content)} ${digest('sha512', content)}\n`)
      .join('');
    for (const env of [
      ...['single', 'avx2', 'avx2-x2', 'avx512', 'avx512-x2', 'avx2-schedule', 'avx512-schedule', 'sha-ni-x2'].map(
        (name) => ({ HASHWRIGHT_KERNEL: name }),
      ),
      { HASHWRIGHT_MAPPING: 'always', HASHWRIGHT_READERS: 'sequential' },
    ]) {
      const { stdout, stderr } = await cli(folder, ['hash', '-a', 'md5,sha256,sha512', '--digest-only', '.'], { env });
      assert.deepEqual([stdout, stderr], [expected, '']);
    }
  });

  it('holds no more threads or descriptors after 1,000 requests with random cancellations', async function () {
    requires(this, 'Linux', 'sparse files');
    const engine = new SidecarEngine({ binary: SIDECAR });
    const medium = path.join(folderWith({ f: noise(3 << 20) }), 'f');
    await engine.start();
    const held = () => ['fd', 'task'].map((what) => readdirSync(`/proc/${engine.pid}/${what}`).length);
    const before = held();
    const random = seededRandom(5);
    const expected = md5(noise(3 << 20));
    const request = async () => {
      const paths = [small, medium, endless].slice(0, 1 + random(3));
      const isCancelled = random(2) === 0;
      const signal = isCancelled || paths.length === 3 ? AbortSignal.timeout(random(30)) : undefined;
      const results = await engine
        .hashFiles(paths, ['md5'], { signal })
        .catch((error) => assert.equal(error.name, 'TimeoutError'));
      if (results)
        assert.deepEqual(
          results.map(({ digests }) => digests.md5),
          [md5('abc'), expected].slice(0, paths.length),
        );
    };
    for (let round = 0; round < 10; round++) await Promise.all(Array.from({ length: 100 }, request));
    await eventually(() => assert.deepEqual(held(), before));
    engine.dispose();
  });

  it('leaves no orphan when its program is killed', async function () {
    requires(this, 'Linux', 'sparse files');
    const parent = execa(process.execPath, [CLI, 'hash', endless], { reject: false });
    const children = () =>
      readdirSync('/proc').filter((pid) => /^\d+$/.test(pid) && status(pid).includes(`PPid:\t${parent.pid}\n`));
    const status = (pid: string) => {
      try {
        return readFileSync(`/proc/${pid}/status`, 'utf8');
      } catch {
        return 'State:\tZ';
      }
    };
    const sidecar = await eventually(
      () => children().find((pid) => !/Threads:\t[12]\n/.test(status(pid))) ?? assert.fail('not hashing yet'),
    );
    parent.kill('SIGKILL');
    await eventually(() => assert.match(status(sidecar), /State:\tZ/));
  });
});
