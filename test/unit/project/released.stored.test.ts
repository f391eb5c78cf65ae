// What a release stored still opens whole. The ui suite has the panel's state.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { nodeDisk } from '../../../src/engine/disk/node-disk';
import { History } from '../../../src/history/history';
import { Keyring, trustFromRecords } from '../../../src/signatures/keyring';
import { signatureOfFile } from '../../../src/signatures/of-file';
import { cli } from '../../support/command-line';
import { assertIncludes } from '../../support/compatibility';
import { backdate, folderWith, line, writeFiles } from '../../support/files';
import { backend } from '../../support/product';
import { IMAGE, LISTED, RELEASES, stampLike, stored } from '../../support/released';

const jsonFrom = async (folder: string, ...args: string[]) =>
  JSON.parse((await cli(folder, [...args, '--json'])).stdout);

for (const version of RELEASES) {
  describe(`what ${version} stored`, () => {
    for (const [name, content] of Object.entries(stored(version, 'lists'))) {
      it(`opens whole: ${name}`, async () => {
        const folder = folderWith({ ...LISTED, [name]: content });
        const statuses = async () => (await jsonFrom(folder, 'check', name)).entries.map(({ status }) => status);
        assert.equal((await cli(folder, ['check', name])).status, 0);
        assert.deepEqual(await statuses(), ['ok', 'ok', 'ok', 'ok']);
        writeFiles(folder, { '- x.txt': 'changed' });
        assert.deepEqual(await statuses(), ['ok', 'mismatch', 'ok', 'ok']);
      });
    }

    for (const tree of ['disk.img.obao4', 'disk.img.obao']) {
      it(`opens whole: ${tree}, with its root in disk.img.b3`, async () => {
        const folder = folderWith({ ...stored(version, 'trees'), 'disk.img': IMAGE });
        const locate = () => jsonFrom(folder, 'tree', 'locate', '--tree', tree, 'disk.img');
        assert.equal((await locate()).verdict, 'intact');
        writeFiles(folder, { 'disk.img': Buffer.from(IMAGE).fill(0, 16_384, 32_768) });
        assert.deepEqual((await locate()).bad, [{ start: 16_384, end: 32_768 }]);
      });
    }

    it('opens whole: an unfinished repair, which goes on', async () => {
      const folder = folderWith({ ...stored(version, 'trees'), 'disk.img': Buffer.from(IMAGE).fill(0, 0, 16_384) });
      const repair = await jsonFrom(folder, 'tree', 'repair', 'disk.img', '--output', 'mended.img');
      assertIncludes(repair, { isComplete: true, resumedBytes: 16_384 });
      assert.ok(readFileSync(path.join(folder, 'mended.img')).equals(IMAGE));
    });

    it('opens whole: the history', async () => {
      const file = path.join(folderWith(stored(version, 'editor')), 'history.json');
      const { records } = JSON.parse(readFileSync(file, 'utf8'));
      assertIncludes(await new History(nodeDisk, file, assert.fail).read(), records);
    });
  });
}

describe('what 0.2.0 was the first to store', () => {
  async function readKeyring(folder: string) {
    const file = path.join(folder, 'trusted-keys.json');
    const { records } = JSON.parse(readFileSync(file, 'utf8'));
    const read = await new Keyring(nodeDisk, file, assert.fail).read();
    assertIncludes(read, records);
    return async () => trustFromRecords(read);
  }

  it('opens whole: the trusted keys', async () => {
    const folder = folderWith(stored('0.2.0', 'keys'));
    const trust = await readKeyring(folder);
    assert.equal((await signatureOfFile(backend, path.join(folder, 'notes.txt'), { trust })).status, 'trusted');
  });

  for (const scheme of ['openpgp', 'minisign', 'signify', 'ssh']) {
    it(`opens whole: a key that the editor trusts, for ${scheme}`, async () => {
      const trust = await readKeyring(folderWith(stored('0.2.0', 'editor')));
      const folder = folderWith(stored('0.2.0', 'signed'));
      const signatureFile = path.join(folder, `${scheme}.sig`);
      const signature = await signatureOfFile(backend, path.join(folder, 'SHA256SUMS'), { trust, signatureFile });
      assert.equal(signature.status, 'trusted');
    });
  }

  // Each run was killed while it read a fifth file, `endless`.
  for (const args of [
    ['create', '--force', '.'],
    ['update', 'SHA256SUMS'],
  ]) {
    it(`opens whole: the resume file of an interrupted ${args[0]}`, async () => {
      const name = '.hashwright-resume-SHA256SUMS';
      const files = stored('0.2.0', `interrupted-${args[0]}`);
      const folder = folderWith({ ...files, ...LISTED, endless: '' });
      if ('SHA256SUMS' in files) backdate(folder, 1, 'SHA256SUMS');
      const [header, ...records] = String(files[name]).split('\n');
      const restamped = records.map((text) => {
        const record = JSON.parse(text);
        const stamps = record.stamps.map((stamp: string, index: number) =>
          stampLike(stamp, path.join(folder, record.folder, record.names[index])),
        );
        return JSON.stringify({ ...record, stamps });
      });
      writeFiles(folder, { [name]: [header, ...restamped].join('\n'), 'a.txt': 'changed since' });

      assert.equal((await jsonFrom(folder, ...args)).resumed, 3);
      const expected = Object.entries({ ...LISTED, 'a.txt': 'changed since', endless: '' });
      assert.deepEqual(
        new Set(readFileSync(path.join(folder, 'SHA256SUMS'), 'utf8').split(/(?<=\n)/)),
        new Set(expected.map(([name, content]) => line(content, name))),
      );
      assert.ok(!existsSync(path.join(folder, name)));
    });
  }
});
