// Bytes that reach the sidecar without a file's name, and folders that are hashed as they are walked.
import { execa } from 'execa';
import assert from 'node:assert/strict';
import { appendFileSync, chmodSync, closeSync, openSync, readdirSync, readSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { hashBytes } from '../../src/engine/hashing';
import { SidecarEngine } from '../../src/engine/sidecar/sidecar-engine';
import { has, requires } from '../support/abilities';
import { digest, eventually, folderWith, md5, noise, seededRandom, sha256 } from '../support/files';
import { CLI, cli, engine, SIDECAR } from '../support/product';
import { needs, tool } from '../support/programs';
import { rawSidecar } from '../support/raw-sidecar';
import { sparseFile } from '../support/sparse';

const WINDOW = 256 << 10;
const AROUND_WINDOWS = [0, 1, WINDOW - 1, WINDOW, WINDOW + 1, 4 * WINDOW, 16 * WINDOW, 32 * WINDOW + 5];

describe('standard input', () => {
  it('gives the digests of other tools at every edge of a window', function () {
    needs(this, 'b3sum');
    for (const length of AROUND_WINDOWS) {
      const input = noise(length);
      const folder = folderWith({ f: input });
      const expected = `${digest('sha512', input)} ${tool(folder, 'b3sum', '--no-names', 'f').trim()} ${length} -\n`;
      assert.equal(cli(folder, ['hash', '-a', 'sha512,blake3', '--format', 'line'], { input }).stdout, expected);
    }
  });

  it('is read from where a file stands, and in its turn among the operands', () => {
    const folder = folderWith({ a: 'a', f: 'head-rest' });
    const file = openSync(path.join(folder, 'f'), 'r');
    readSync(file, Buffer.alloc(5));
    const { stdout } = cli(folder, ['hash', 'a', '-', 'f'], { stdio: [file, 'pipe', 'pipe'] });
    closeSync(file);
    assert.equal(stdout, `${sha256('a')}  a\n${sha256('rest')}  -\n${sha256('head-rest')}  f\n`);
  });

  it('waits for a slow writer, even on a pipe that does not block', function () {
    requires(this, "Unix's shell and signals");
    needs(this, 'python3');
    const script = `import os,subprocess,sys,time
r,w=os.pipe(); os.set_blocking(r,False); p=subprocess.Popen(sys.argv[1:],stdin=r)
for part in (b'a',b'bc'): time.sleep(.4); os.write(w,part)
os.close(w); sys.exit(p.wait())`;
    assert.equal(tool('.', 'python3', '-c', script, process.execPath, CLI, 'hash'), `${sha256('abc')}  -\n`);
  });

  it("is not what a user's /dev/fd/N leads to", function () {
    requires(this, "Unix's shell and signals");
    const folder = folderWith({ f: 'abc' });
    const file = openSync(path.join(folder, 'f'), 'r');
    const { status, stdout } = cli(folder, ['hash', '/dev/fd/3'], { stdio: [file, 'pipe', 'pipe'] });
    closeSync(file);
    assert.deepEqual([status, stdout], [1, '']);
  });

  it("does not wait on one of Node's own pipes, named by a descriptor that the user never opened", function () {
    requires(this, 'Linux');
    const names = Array.from({ length: 12 }, (_, at) => `/dev/fd/${at + 4}`);
    const { status, stdout, stderr } = cli(folderWith(), ['hash', ...names]);
    assert.deepEqual([status, stdout], [1, '']);
    for (const name of names) assert.ok(stderr.includes(`hashwright: ${name}: `), stderr);
  });

  it('gives no digest if it is a file that changes', async function () {
    requires(this, 'sparse files');
    const file = sparseFile(1 << 30);
    const input = openSync(file, 'r');
    const child = execa(process.execPath, [CLI, 'hash', '-a', 'md5'], { stdin: input, reject: false });
    const writer = setInterval(() => appendFileSync(file, 'x'), 5);
    const { exitCode, stdout, stderr } = await child.finally(() => clearInterval(writer));
    closeSync(input);
    assert.deepEqual([exitCode, stdout, stderr], [1, '', 'hashwright: -: The file changed while it was being read.']);
  });
});

describe('the channel for raw bytes', () => {
  it('keeps streams apart that take turns, and lets a buffer be used again after its write', async () => {
    const random = seededRandom(3);
    await Promise.all(
      AROUND_WINDOWS.map(async (length) => {
        const [content, buffer] = [noise(length, length), Buffer.alloc(3 << 20)];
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
    const frame = (stream: number, text: string) =>
      Buffer.concat([Buffer.from(Uint32Array.of(stream, text.length).buffer), Buffer.from(text)]);
    const outcomes = [];
    for (const [size, isEnded] of [
      [3, true],
      [4, true],
      [3, false],
    ] as const) {
      const { stream } = (await call('openChannelStream', { algorithms: ['md5'] })).result;
      child.stdio[3].write(Buffer.concat([frame(stream, 'a'), frame(77, 'stray'), frame(stream, 'bc')]));
      if (isEnded) child.stdio[3].write(frame(stream, ''));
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

describe('a folder that is hashed as it is walked', () => {
  it('comes in the order of a listing, over many parts, with what was skipped after it', async () => {
    const names = Array.from(
      { length: 3000 },
      (_, at) => `${['a', 'a.b', 'a-b/c', 'a0', 'é', '😀', 'ｚ'][at % 7]}/${at}`,
    );
    const folder = folderWith(Object.fromEntries([...names, 'a!', 'a~'].map((name) => [`top/${name}`, name])));
    const links = has('symbolic links')
      ? [
          ['top/0-loop', '..', 'folderLink'],
          ['top/a/dangling', 'nowhere', 'notFound'],
        ]
      : [];
    for (const [name, target] of links) symlinkSync(target, path.join(folder, name));
    const { files } = JSON.parse(cli(folder, ['hash', '--format', 'json', 'top/', 'top/a!', 'none']).stdout);
    const listed = (await engine.listFiles(path.join(folder, 'top'))).files.map((file) =>
      file.path.slice(folder.length + 5).replaceAll(path.sep, '/'),
    );
    assert.equal(listed.length, 3002);
    assert.deepEqual(
      files.map(({ path, digests, error }) => [path, digests?.sha256 ?? error.code]),
      [
        ...listed.map((name) => [`top/${name}`, sha256(name)]),
        ...links.map(([name, , code]) => [name, code]),
        ['top/a!', sha256('a!')],
        ['none', 'notFound'],
      ],
    );
  });
});

describe('checking in columns', () => {
  it('marks each line, and refuses a table that has not the columns', async () => {
    const folder = folderWith({ a: 'abc', b: 'abc', 'sub/c': '' });
    const batches = await engine.batches();
    const lines = [
      `${md5('abc').toUpperCase()} a`,
      `${md5('x')} b`,
      `${md5('')} gone/c`,
      `${md5('')} gone/d`,
      `${md5('')} sub`,
    ];
    const tables = [
      { text: lines.join('\n'), count: 5, digest: [0, 32], name: [33, undefined] },
      { text: `sub/c=${md5('')}\n${folder}/a=${md5('')}`, count: 2, digest: [-32, undefined], name: [0, -33] },
      { text: 'a', count: 1, digest: [0, 0], name: [0, undefined] },
    ];
    const { marks, others } = await batches.check(folder, tables, 'md5');
    assert.deepEqual([marks, [...others.keys()]], ['=!??!=!!', [1, 4, 6, 7]]);
    assert.deepEqual([others.get(1).digests.md5, others.get(4).error.code], [md5('abc'), 'isDirectory']);
    await assert.rejects(
      batches.check(folder, [{ ...tables[1], text: 'a' }], 'md5'),
      /does not have the table's columns/,
    );
  });
});
