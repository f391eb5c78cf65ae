// What the transcripts cannot hold: streams, callbacks and signals, and for 0.1.0 anything but commands.
import { execa } from 'execa';
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { CLI, spawnCli } from '../../support/command-line';
import { assertIncludes, assertSameValue } from '../../support/compatibility';
import { ABC, eventually, folderWith, md5, sha256, writeFiles } from '../../support/files';
import { api } from '../../support/product';
import { rawSidecar } from '../../support/raw-sidecar';
import { sparseFile } from '../../support/sparse';

describe('a program written for 0.1.0', () => {
  it('verifies and hashes through the API', async () => {
    const folder = folderWith({ a: 'abc', 'sums/list': `${md5('abc')}  a\n${md5('')}  gone\n` });
    const options = { algorithm: 'md5', ignoreMissing: true, root: folder };
    assertSameValue(await api().verifyChecksumFile(path.join(folder, 'sums/list'), options), {
      verdict: 'ok',
      summary: '1 of 1 present files matches; 1 not here',
      entries: [
        { line: 1, name: 'a', algorithm: 'md5', expected: md5('abc'), status: 'ok' },
        { line: 2, name: 'gone', algorithm: 'md5', expected: md5(''), status: 'skipped' },
      ],
      problems: [],
    });
    assertIncludes(await api().hashFiles([path.join(folder, 'a'), folder], ['sha256']), [
      { path: path.join(folder, 'a'), size: 3, digests: { sha256: sha256('abc') } },
      { path: folder, error: { code: 'isDirectory' } },
    ]);
  });

  it('streams bytes through the API, and cancels', async () => {
    const hashed = { size: 3, digests: { md5: md5('abc') } };
    const hasher = api().createHasher(['md5']);
    await hasher.update('a');
    await hasher.update(Buffer.from('bc'));
    assertIncludes(await hasher.digest(), hashed);

    const stream = api().createHashStream(['md5']);
    assert.equal(await new Response(new Blob(['abc']).stream().pipeThrough(stream)).text(), 'abc');
    assertIncludes(await stream.result, hashed);

    const decoded = [];
    const encoding = Buffer.from('\x03\0\0\0\0\0\0\0abc');
    for await (const chunk of api().bao.decode([encoding], ABC.blake3)) decoded.push(chunk);
    assert.equal(String(Buffer.concat(decoded)), 'abc');
    assertIncludes(api().sequence.read(Buffer.from(ABC.blake3, 'hex')), { layout: 'iroh', hashes: [ABC.blake3] });

    const file = path.join(folderWith({ a: 'abc' }), 'a');
    await assert.rejects(api().hashFiles([file], ['md5'], { signal: AbortSignal.abort() }), { name: 'AbortError' });
  });

  it('lists and hashes through the sidecar', async () => {
    const { child, ask } = rawSidecar();
    await ask({ id: 0, method: 'initialize', params: {} });
    const call = async (method: string, params: object) =>
      (await ask({ id: method, method: `hashwright/${method}`, params })).result;
    const folder = folderWith({ a: 'abc' });
    const file = path.join(folder, 'a');
    const hashed = { size: 3, digests: { md5: md5('abc') } };
    assertIncludes(await call('listFiles', { folder }), { files: [{ path: file, size: 3 }], skipped: [] });
    assertIncludes(await call('hashFiles', { paths: [file], algorithms: ['md5'] }), {
      files: [{ path: file, ...hashed }],
    });
    const { stream } = await call('openStream', { algorithms: ['md5'] });
    await call('writeStream', { stream, base64: btoa('abc') });
    assertIncludes(await call('finishStream', { stream }), hashed);
    child.stdin.end();
  });
});

describe('a program written for 0.2.0', () => {
  it('reads the version', () => assert.match(spawnCli('.', ['--version']).stdout, /^hashwright \d+\.\d+\.\d+\n$/));

  it('gets exit status 130 for an interrupted run, and 141 for a closed output', async function () {
    requires(this, 'sparse files', "Unix's shell and signals");
    const folder = writeFiles(path.dirname(sparseFile()), { a: 'a' });
    const creating = execa(process.execPath, [CLI, 'create', '.'], { cwd: folder, reject: false });
    const hasBegun = () => assert.ok(existsSync(path.join(folder, '.hashwright-resume-SHA256SUMS')));
    await eventually(hasBegun).finally(() => creating.kill('SIGINT'));
    assert.equal((await creating).exitCode, 130);

    const hashing = execa(process.execPath, [CLI, 'hash', 'a'], { cwd: folder, reject: false });
    hashing.stdout.destroy();
    assert.equal((await hashing).exitCode, 141);
  });

  it('is told of progress by the API, and cancels', async function () {
    requires(this, 'sparse files');
    const file = sparseFile();
    const list = path.join(writeFiles(path.dirname(file), { list: `${sha256('')}  f\n` }), 'list');
    for (const call of [
      (options: object) => api().hashFiles([file], ['sha256'], options),
      (options: object) => api().verifyChecksumFile(list, options),
      (options: object) => api().verifyFile(file, sha256(''), options),
    ]) {
      const controller = new AbortController();
      const onProgress = (fraction: number) => fraction > 0 && fraction < 1 && controller.abort('told');
      const signal = AbortSignal.any([controller.signal, AbortSignal.timeout(20_000)]);
      await assert.rejects(call({ signal, onProgress }), (reason) => reason === 'told');
    }
  });

  it('is told that a stream of unknown length has no value', async () => {
    const hasher = api().createHasher(['fst-xxh64']);
    await hasher.update('abc');
    assertIncludes(await hasher.digest(), { noValue: { 'fst-xxh64': 'unknownLength' } });
  });

  it('is told of progress by the sidecar, cancels, and asks for the kernels', async function () {
    requires(this, 'sparse files');
    const { child, ask, send, next } = rawSidecar();
    await ask({ id: 0, method: 'initialize', params: {} });
    const { result: kernels } = await ask({ id: 1, method: 'hashwright/kernels', params: {} });
    for (const id of ['md5', 'sha256']) assert.equal(typeof kernels[id], 'string', id);

    const params = { paths: [sparseFile()], algorithms: ['md5'], progressToken: 'token' };
    let progress = await ask({ id: 2, method: 'hashwright/hashFiles', params });
    // On a busy machine, the first report can come before any of the file has been read.
    while (progress.params?.value.active.length === 0) progress = await next();
    assertIncludes(progress, {
      method: '$/progress',
      params: { token: 'token', value: { active: [{ index: 0, size: 2 ** 40 }], finished: [] } },
    });
    assert.ok(progress.params.value.active[0].bytesDone > 0);
    send({ method: '$/cancelRequest', params: { id: 2 } });
    let answer = await next();
    while (answer.method === '$/progress') answer = await next();
    assertIncludes(answer, { id: 2, error: { code: -32800 } });
    child.stdin.end();
  });
});
