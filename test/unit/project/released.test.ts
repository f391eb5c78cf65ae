// A program written against a release keeps working. Anything may be added, and sentences may be reworded.
import assert from 'node:assert/strict';
import path from 'node:path';
import { cli } from '../../support/command-line';
import { assertIncludes, assertOffers, assertSameOutput, assertSameValue } from '../../support/compatibility';
import { ABC, folderWith, md5, sha256 } from '../../support/files';
import { api } from '../../support/product';
import { rawSidecar } from '../../support/raw-sidecar';
import { released, RELEASES, scenariosOf } from '../../support/released';
import { apiFunctions, commandIds, flagsOf, settings } from '../../support/surface';
import { replay } from '../../support/transcripts';

for (const version of RELEASES) {
  describe(`what ${version} offered`, () => {
    const surface = released(version, 'surface');

    it('is still there: commands and settings', () => {
      assertOffers(commandIds(), surface.commands);
      for (const [name, { enum: choices = [], ...setting }] of Object.entries(surface.settings)) {
        assertIncludes({ name, ...settings()[name] }, { name, ...setting });
        assertOffers(settings()[name].enum ?? [], choices, name);
      }
    });

    it('is still there: the functions of the API', () => assertOffers(apiFunctions(), surface.api));

    it('is still there: algorithms', async () => {
      const inApi = api().algorithms();
      const inJson = JSON.parse((await cli('.', ['algorithms', '--json'])).stdout);
      const inText = (await cli('.', ['algorithms'])).stdout.match(/^\S+/gm);
      for (const ids of [inApi.map(({ id }) => id), inJson.map(({ id }) => id), inText])
        assertOffers(ids, surface.algorithms);
      for (const details of surface.algorithmDetails ?? []) {
        const { id, label, length, strength } = details;
        const isThisOne = (algorithm) => algorithm.id === id;
        assertSameValue(inJson.find(isThisOne), details);
        assertSameValue(inApi.find(isThisOne), { id, label, length, strength });
      }
    });

    it('is still there: flags', async () => {
      for (const [command, flags] of Object.entries(surface.flags))
        assertOffers(await flagsOf(command), flags, command);
    });

    it("is still there: the sidecar's methods", async () => {
      const { child, ask } = rawSidecar();
      await ask({ id: 0, method: 'initialize', params: {} });
      const isUnknown = async (method: string) =>
        (await ask({ id: method, method, params: {} })).error?.code === -32601;
      for (const method of surface.methods) assert.equal(await isUnknown(method), false, method);
      assert.ok(await isUnknown('hashwright/nonsense'));
      child.stdin.end();
    });

    for (const scenario of scenariosOf(version)) {
      it(`gives the same answers: ${scenario.title}`, async () => {
        const recorded = [...scenario.steps];
        for await (const step of replay(scenario)) {
          if (step.command) assertSameOutput(step, recorded.shift());
          else assertSameValue(step, recorded.shift());
        }
        assert.deepEqual(recorded, []);
      });
    }
  });
}

// A transcript is JSON, so it cannot hold streams, callbacks or signals. The one of 0.1.0 has only commands.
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
