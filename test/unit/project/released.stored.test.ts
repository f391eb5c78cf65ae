// What a release stored still opens whole. The ui suite has the panel's state.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { nodeDisk } from '../../../src/engine/disk/node-disk';
import { History } from '../../../src/history/history';
import { ConfirmedSigners } from '../../../src/signatures/identity/confirmed-signers';
import { Keyring, trustFromRecords } from '../../../src/signatures/keyring';
import { signatureOfFile } from '../../../src/signatures/of-file';
import { RejectedKeys } from '../../../src/signatures/rejected-keys';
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

describe('what 0.3.0 was the first to store', () => {
  const inEditorStorage = (name: string) => path.join(folderWith(stored('0.3.0', 'editor')), name);

  it('opens whole: the confirmed Sigstore signers', async () => {
    const signers = await new ConfirmedSigners(nodeDisk, inEditorStorage('trusted-signers.json'), assert.fail).read();
    const [{ identity, trustedFor, time }] = JSON.parse(
      String(stored('0.3.0', 'editor')['trusted-signers.json']),
    ).records;
    assertIncludes(signers, [{ key: { identity }, trustedFor, time }]);
  });

  it('opens whole: the rejected keys', async () => {
    const file = inEditorStorage('rejected-keys.json');
    const { records } = JSON.parse(readFileSync(file, 'utf8'));
    assertIncludes(await new RejectedKeys(nodeDisk, file, assert.fail).read(), records);
  });

  /** The parts of each report that a program reads: everything but the sentences, the folder and the time. */
  const FACTS = {
    'report.md': /^<!--.*|\b[0-9a-f]{64}\b/gm,
    'report.csv': /^\uFEFF?"name".*|"total: \w+"|^"\w+"(?:,"\w*"){6}/gm,
    'report.xml':
      /<testsuites .*|<testcase classname="\w+" name="\w+"|<(?:failure|error|skipped)|type="\w+"|"verdict" value="\w+"/g,
  };
  for (const [name, facts] of Object.entries(FACTS)) {
    it(`is known as a report, and is replaced by one with the same facts: ${name}`, async () => {
      const report = stored('0.3.0', 'reports')[name];
      const SHA256SUMS = line('a', 'a') + line('b', 'b') + line('', 'gone');
      const folder = folderWith({ [name]: report });
      writeFiles(path.join(folder, 'data'), { a: 'a', b: 'damaged', c: '', SHA256SUMS });
      assert.deepEqual((await jsonFrom(folder, 'check', name)).entries, []);

      assert.equal((await cli(folder, ['check', '--report', name, 'data'])).status, 1);
      const replaced = readFileSync(path.join(folder, name), 'utf8');
      assert.notEqual(replaced, String(report));
      assert.ok(String(report).match(facts).length > 3);
      assert.deepEqual(replaced.match(facts), String(report).match(facts));
    });
  }
});
