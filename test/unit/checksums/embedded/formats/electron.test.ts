import assert from 'node:assert/strict';
import path from 'node:path';
import { DEFAULT_POLICY, checksumFilesFor } from '../../../../../src/verify';
import { cli, mapInTurn } from '../../../../support/command-line';
import { outline, textOf, update } from '../../../../support/embedded';
import { digest, folderWith, md5, sha256, type Files } from '../../../../support/files';
import { backend } from '../../../../support/product';

describe("electron-builder's update information", () => {
  /** As app-builder-lib 26.18.1 wrote it for GitHub. */
  const LATEST = `version: 1.2.0
files:
  - url: Orbit-Setup-1.2.0.exe
    sha512: t3/i2G+8W9EW1qBz60R+dqdK3T+g0LgB+XU1ljJBvjzc4dvK7WA7ePAg0IRbLUv8iSzrKn0cjx2Yq8SBLvWvIQ==
    size: 9
  - url: Orbit-Setup-1.2.0-arm64.exe
    sha512: dnOvBxyEs6N8fNNoS+S6xLlTiGmxU2aJZTzDShxXMJGApAheYy4CZcxWRZhR2PQO7m+K/dA7j1IQ6PF2cn/kjQ==
    size: 7
path: Orbit-Setup-1.2.0.exe
sha512: t3/i2G+8W9EW1qBz60R+dqdK3T+g0LgB+XU1ljJBvjzc4dvK7WA7ePAg0IRbLUv8iSzrKn0cjx2Yq8SBLvWvIQ==
sha2: 9c0d294c05fc1d88d698034609bb81c0c69196327594e4c69d2915c80fd9850c
releaseDate: '2026-12-24T17:42:14.045Z'
`;
  const SETUP = 'Orbit Setup 1.2.0.exe';
  const release = (files: Files = {}) =>
    folderWith({ [SETUP]: 'installer', 'Orbit Setup 1.2.0 arm64.exe': 'for arm', 'latest.yml': LATEST, ...files });

  it("is checked beside its installers, from a provider's folder, and from an installer", async () => {
    const folder = release({ 's3/latest.yml': LATEST, 'copy/latest.yml': LATEST });
    const statuses = [
      ['check', 'latest.yml'],
      ['check', 's3/latest.yml'],
      ['verify', SETUP],
      ['check', 'copy/latest.yml'],
    ];
    assert.deepEqual(await mapInTurn(statuses, async (args) => (await cli(folder, args)).status), [0, 0, 0, 1]);
  });

  it('is left unread beside an installer when only lists are wanted', async () => {
    const file = path.join(release(), SETUP);
    const count = async (onlyLists: boolean) =>
      (await checksumFilesFor(backend, { path: file }, { ...DEFAULT_POLICY, readsUpdateInfo: !onlyLists })).read.length;
    assert.deepEqual([await count(false), await count(true)], [1, 0]);
  });

  it('follows an installer that was signed, in each repeat and in its size', async () => {
    const signed = 'installer, signed';
    const folder = release({ [SETUP]: signed });
    assert.deepEqual((await update(folder, 'latest.yml')).updated, [SETUP]);
    const expected = LATEST.replaceAll(digest('sha512', 'installer', 'base64'), digest('sha512', signed, 'base64'))
      .replace(sha256('installer'), sha256(signed))
      .replace('size: 9', 'size: 17');
    assert.equal(textOf(folder, 'latest.yml'), expected);
  });

  it('fails if only the repeat for older clients is stale', async () => {
    const stale = LATEST.replace(/^sha512: .*/m, `sha512: ${digest('sha512', 'x', 'base64')}`);
    assert.equal((await outline(release({ 'latest.yml': stale }), 'latest.yml'))[0], 'failed');
  });

  it('is not fixed under a signature', async () => {
    const folder = release({ [SETUP]: 'other', 'nightly.yml': `${LATEST}signature: abcd\n` });
    await assert.rejects(update(folder, 'nightly.yml'), /is signed/);
  });

  it('passes over no other digest, and takes no one file for two addresses', async () => {
    assert.equal(
      (
        await outline(release({ 'latest.yml': `${LATEST}extra: { a.txt: ${md5('x')} }\n`, 'a.txt': '' }), 'latest.yml')
      )[0],
      'failed',
    );
    const file = (arch: string) =>
      `  - url: https://example.invalid/${arch}/a.exe\n    sha512: ${digest('sha512', arch, 'base64')}\n`;
    const folder = folderWith({ 'latest.yml': `files:\n${file('x64')}${file('arm64')}`, 'a.exe': 'x64' });
    assert.equal((await update(folder, 'latest.yml')).isWritten, false);
  });
});
