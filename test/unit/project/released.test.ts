// Programs written against a release keep working, and what it stored still opens. Anything may be added.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { nodeDisk } from '../../../src/engine/disk/node-disk';
import { History } from '../../../src/history/history';
import { Keyring, trustIn } from '../../../src/signatures/keyring';
import { signatureOfFile } from '../../../src/signatures/of-file';
import { folderWith, md5, sha256, writeFiles } from '../../support/files';
import { backend, cli, inDist, inProject } from '../../support/product';
import { rawSidecar } from '../../support/raw-sidecar';
import { IMAGE, LISTED, released, stored, surface, TRANSCRIPT_FILES } from '../../support/released';

const api = createRequire(import.meta.url)(inDist('api.js'));
const { contributes } = JSON.parse(readFileSync(inProject('package.json'), 'utf8'));

/** `actual`, less the keys that `expected` does not have. */
function asFarAs(expected, actual) {
  if (Array.isArray(actual)) return actual.map((item, index) => asFarAs(expected?.[index], item));
  if (!(actual instanceof Object && expected instanceof Object)) return actual;
  return Object.fromEntries(Object.keys(expected).map((key) => [key, asFarAs(expected[key], actual[key])]));
}

const holds = (actual, expected) => assert.deepEqual(asFarAs(expected, actual), expected);
const lacksNone = (offered: string[], promised: string[]) =>
  assert.deepEqual(
    promised.filter((name) => !offered.includes(name)),
    [],
  );

describe('what a release offered', () => {
  it('is still there: commands and settings', () => {
    lacksNone(
      contributes.commands.map(({ command }) => command),
      surface.commands,
    );
    for (const [name, { enum: choices = [], ...setting }] of Object.entries(surface.settings)) {
      holds(contributes.configuration.properties[name], setting);
      lacksNone(contributes.configuration.properties[name].enum ?? [], choices);
    }
  });

  it('is still there: the API', async () => {
    for (const name of surface.api)
      assert.equal(typeof name.split('.').reduce((group, key) => group[key], api), 'function', name);
    lacksNone(
      api.algorithms().map(({ id }) => id),
      surface.algorithms,
    );
    const folder = folderWith({ a: 'abc', 'sums/list': `${md5('abc')}  a\n${md5('')}  gone\n` });
    const options = { algorithm: 'md5', ignoreMissing: true, root: folder };
    holds(await api.verifyChecksumFile(path.join(folder, 'sums/list'), options), {
      verdict: 'ok',
      summary: '1 of 1 present files matches; 1 not here',
      entries: [
        { line: 1, name: 'a', algorithm: 'md5', expected: md5('abc'), status: 'ok' },
        { line: 2, name: 'gone', algorithm: 'md5', expected: md5(''), status: 'skipped' },
      ],
      problems: [],
    });
    holds(await api.hashFiles([path.join(folder, 'a'), folder], ['sha256']), [
      { path: path.join(folder, 'a'), size: 3, digests: { sha256: sha256('abc') } },
      { path: folder, error: { code: 'isDirectory' } },
    ]);
  });

  it('is still there: flags', () => {
    for (const [command, flags] of Object.entries(surface.flags)) {
      const help = cli('.', [...command.split(' '), '--help']).stdout;
      const offered = [...help.matchAll(/^ {2}(?:(-\w), | {4})(--[a-z-]+)( \S)?/gm)].map(([, short, long, value]) =>
        [short, long, value && 'VALUE'].filter(Boolean).join(' '),
      );
      lacksNone(offered, flags);
    }
  });

  it('is still there: output and exit statuses', () => {
    const folder = folderWith(TRANSCRIPT_FILES);
    for (const { command, ...expected } of released('transcript')) {
      const result = cli(folder, command.split(' '));
      const [stdout, stderr] = [result.stdout, result.stderr].map((text) =>
        text
          .replaceAll(JSON.stringify(folder + path.sep).slice(1, -1), 'FOLDER/')
          .replaceAll(folder + path.sep, 'FOLDER/')
          .replaceAll(folder, 'FOLDER'),
      );
      const printed = expected.json ? { json: JSON.parse(stdout) } : { stdout };
      // A run that does not pass may say more of why.
      const said = stderr.split('\n').filter((line) => result.status === 0 || expected.stderr.includes(line));
      holds({ command, status: result.status, ...printed, stderr: said.join('\n') }, { command, ...expected });
    }
  });

  it("is still there: the sidecar's methods", async () => {
    const { child, ask } = rawSidecar();
    await ask({ id: 0, method: 'initialize', params: {} });
    const isUnknown = async (method: string) => (await ask({ id: method, method, params: {} })).error?.code === -32601;
    for (const method of surface.methods) assert.equal(await isUnknown(method), false, method);
    assert.ok(await isUnknown('hashwright/nonsense'));

    const call = async (method: string, params: object) =>
      (await ask({ id: method, method: `hashwright/${method}`, params })).result;
    const folder = folderWith({ a: 'abc' });
    const [file, hashed] = [path.join(folder, 'a'), { size: 3, digests: { md5: md5('abc') } }];
    holds(await call('listFiles', { folder }), { files: [{ path: file, size: 3 }], skipped: [] });
    holds(await call('hashFiles', { paths: [file], algorithms: ['md5'] }), { files: [{ path: file, ...hashed }] });
    const { stream } = await call('openStream', { algorithms: ['md5'] });
    await call('writeStream', { stream, base64: btoa('abc') });
    holds(await call('finishStream', { stream }), hashed);
    child.stdin.end();
  });
});

describe('what 0.1.0 stored', () => {
  for (const [name, content] of Object.entries(stored('lists'))) {
    it(`opens whole: ${name}`, () => {
      const folder = folderWith({ ...LISTED, [name]: content });
      const statuses = () => JSON.parse(cli(folder, ['check', '--json', name]).stdout).entries.map((row) => row.status);
      assert.equal(cli(folder, ['check', name]).status, 0);
      assert.deepEqual(statuses(), ['ok', 'ok', 'ok', 'ok']);
      writeFiles(folder, { '- x.txt': 'changed' });
      assert.deepEqual(statuses(), ['ok', 'mismatch', 'ok', 'ok']);
    });
  }

  for (const tree of ['disk.img.obao4', 'disk.img.obao']) {
    it(`opens whole: ${tree}, with its root in disk.img.b3`, () => {
      const folder = folderWith({ ...stored('trees'), 'disk.img': IMAGE });
      const locate = () => JSON.parse(cli(folder, ['tree', 'locate', '--json', '--tree', tree, 'disk.img']).stdout);
      assert.equal(locate().verdict, 'intact');
      writeFiles(folder, { 'disk.img': Buffer.from(IMAGE).fill(0, 16_384, 32_768) });
      assert.deepEqual(locate().bad, [{ start: 16_384, end: 32_768 }]);
    });
  }

  it('opens whole: an unfinished repair, which goes on', () => {
    const folder = folderWith({ ...stored('trees'), 'disk.img': Buffer.from(IMAGE).fill(0, 0, 16_384) });
    const { stdout } = cli(folder, ['tree', 'repair', '--json', 'disk.img', '--output', 'mended.img']);
    holds(JSON.parse(stdout), { isComplete: true, resumedBytes: 16_384 });
    assert.ok(readFileSync(path.join(folder, 'mended.img')).equals(IMAGE));
  });

  it('opens whole: the history', async () => {
    const file = path.join(folderWith(stored('editor')), 'history.json');
    holds(await new History(nodeDisk, file, assert.fail).read(), JSON.parse(readFileSync(file, 'utf8')).records);
  });
});

describe('what 0.2.0 stored', () => {
  it('opens whole: the trusted keys', async () => {
    const folder = folderWith(stored('keys'));
    const file = path.join(folder, 'trusted-keys.json');
    const records = await new Keyring(nodeDisk, file, assert.fail).read();
    holds(records, JSON.parse(readFileSync(file, 'utf8')).records);
    const trust = async () => trustIn(records);
    assert.equal((await signatureOfFile(backend, path.join(folder, 'notes.txt'), { trust })).status, 'trusted');
  });
});
