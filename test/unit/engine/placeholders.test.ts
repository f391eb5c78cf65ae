import assert from 'node:assert/strict';
import path from 'node:path';
import { overriding } from '../../../src/engine/overriding';
import { confine, recordingBackend } from '../../../src/freshness/cache';
import { Ledger } from '../../../src/freshness/ledger';
import { folderWith, sha256 } from '../../support/files';
import { backend } from '../../support/product';
import { verify } from '../../support/verifying';

describe('a cloud placeholder', () => {
  /** A file named `cloud…` is one. `sparse` only looks like one, until the system is asked. */
  function inCloud() {
    const downloads = [];
    const isPlaceholder = (file: string) => path.basename(file).startsWith('cloud');
    const marking = (stat: typeof backend.disk.stat) => async (file: string) => ({
      ...(await stat(file)),
      mayBePlaceholder: /cloud|sparse/.test(path.basename(file)),
    });
    const disk = {
      ...backend.disk,
      stat: marking(backend.disk.stat),
      statLink: marking(backend.disk.statLink),
      read: (file: string, start: number) => (
        downloads.push(...[file].filter(isPlaceholder)),
        backend.disk.read(file, start)
      ),
    };
    const engine = overriding(backend.engine, {
      placeholders: async (paths) => paths.filter(isPlaceholder),
      hashFiles: (paths, ...rest) => (
        downloads.push(...paths.filter(isPlaceholder)),
        backend.engine.hashFiles(paths, ...rest)
      ),
    });
    const names = ['cloud.iso', 'sparse', 'local'];
    const list = names.map((name) => `${sha256(name)}  ${name}\n`).join('');
    const folder = folderWith({ ...Object.fromEntries(names.map((name) => [name, name])), list, 'cloud.sha256': list });
    return { downloads, folder, cloudy: { disk, engine }, ledger: new Ledger(disk) };
  }

  it('is left alone by automatic checking, which then does not pass', async () => {
    const { downloads, folder, cloudy, ledger } = inCloud();
    const confined = confine(cloudy, ledger, [folder], Infinity);
    const { verdict, rows } = await verify(folder, 'list', {}, confined);
    assert.deepEqual([verdict, ...rows.map(({ status }) => status)], ['incomplete', 'held', 'ok', 'ok']);
    await assert.rejects(verify(folder, 'cloud.sha256', {}, confined), /downloaded from the cloud/);
    assert.deepEqual(downloads, []);
  });

  it('is left alone under the policy of the status bar, and read when the user asks', async () => {
    const { downloads, folder, cloudy, ledger } = inCloud();
    const paths = [path.join(folder, 'cloud.iso')];
    const hash = async (admit?: () => void) =>
      (await recordingBackend(cloudy, ledger, { trustsCache: true, admit }).engine.hashFiles(paths, ['sha256']))[0];
    assert.deepEqual([(await hash(() => undefined)).error.code, downloads], ['placeholder', []]);
    assert.equal((await hash()).digests.sha256, sha256('cloud.iso'));
  });

  it('is not what the sidecar takes an ordinary file for', async () =>
    assert.deepEqual(await backend.engine.placeholders([path.join(folderWith({ a: 'a' }), 'a')]), []));
});
