import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { nodeDisk } from '../../../src/engine/disk/node-disk';
import { ConfirmedSigners } from '../../../src/signatures/identity/confirmed-signers';
import { Keyring, trustFromRecords } from '../../../src/signatures/keyring';
import { signatureOfFile } from '../../../src/signatures/of-file';
import { readKeys } from '../../../src/signatures/schemes';
import { folderWith } from '../../support/files';
import { backend } from '../../support/product';
import { gpgPublisher, needsSigningTools } from '../../support/signers';
import { ACTIONS, asFiles, sigstoreInstance, workflow, type Who } from '../../support/sigstore';

describe('the keyring', () => {
  const open = (content?: string, onSetAside = assert.fail) => {
    const file = path.join(folderWith(content === undefined ? {} : { keys: content }), 'keys');
    return new Keyring(nodeDisk, file, onSetAside);
  };

  it('opens version 1, and says what each key was trusted for', async () => {
    const key = { kind: 'signify', fingerprint: 'RWx', material: 'RWx' };
    const records = [{ key, trustedFor: '/dl/SHA256SUMS', source: 'fingerprint', time: 0 }];
    const { keys, origins } = trustFromRecords(await open(JSON.stringify({ version: 1, records })).read());
    assert.deepEqual(
      [keys, origins.get('RWx')],
      [[key], 'First trusted for /dl/SHA256SUMS. You confirmed this key by its fingerprint on 1970-01-01.'],
    );
  });

  it('sets aside what it cannot read, whole', async () => {
    for (const content of ['{"version":2,"records":[]}', '{"version":1,"records":[{}]}', '{"vers']) {
      let aside: string;
      assert.deepEqual(await open(content, (file) => (aside = file)).read(), []);
      assert.equal(readFileSync(aside, 'utf8'), content);
    }
  });

  it('never forgets a revocation, until the key is removed', async function () {
    needsSigningTools(this);
    const publisher = gpgPublisher();
    const keyring = open();
    const file = path.join(folderWith({ a: 'abc', 'a.sig': publisher.sign('abc') }), 'a');
    const status = async () =>
      (await signatureOfFile(backend, file, { trust: async () => trustFromRecords(await keyring.read()) })).status;
    const add = async (bytes: Buffer) => keyring.add(await readKeys(bytes), { source: 'clipboard' }).then(status);
    const revocation = publisher.revocation('2022-01-01', 1);
    await assert.rejects(add(revocation), /not one of your trusted keys/);
    assert.deepEqual(
      [await add(publisher.key), await add(revocation), await add(publisher.key)],
      ['trusted', 'revoked', 'revoked'],
    );
    await keyring.remove(publisher.fingerprint);
    assert.equal(await status(), 'unknownKey');
  });
});

describe('the confirmed Sigstore signers', () => {
  const open = (content: string, onSetAside = assert.fail) =>
    new ConfirmedSigners(nodeDisk, path.join(folderWith({ signers: content }), 'signers'), onSetAside);

  it('open version 1, and hold for later releases of the same workflow in the same repository only', async () => {
    const identity = {
      name: 'https://github.com/orbit/tool/.github/workflows/release.yml',
      issuer: ACTIONS,
      repository: 'https://github.com/orbit/tool',
      repositoryId: '7',
    };
    const signers = open(JSON.stringify({ version: 1, records: [{ identity, trustedFor: '/dl/tool.zip', time: 0 }] }));
    const instance = await sigstoreInstance();
    const trustedRoot = { name: 'root', id: 'root', read: async () => readFileSync(instance.rootFile) };
    const trust = async () => ({ ...trustFromRecords(await signers.read()), trustedRoot });
    const signerOf = async (who: Who) => {
      const folder = folderWith(asFiles({ a: 'abc', 'a.sigstore': await instance.signBlob('abc', who) }));
      return (await signatureOfFile(backend, path.join(folder, 'a'), { trust })).signers[0];
    };
    const later = await signerOf(workflow({ ref: 'refs/tags/v9' }));
    assert.deepEqual(
      [later.status, later.notes.at(-1)],
      ['trusted', 'First trusted for /dl/tool.zip. You confirmed this signer on 1970-01-01.'],
    );
    for (const who of [
      workflow({ file: 'test.yml' }),
      workflow({ repo: 'stranger/tool', host: 'orbit/tool' }),
      { ...workflow(), issuer: 'https://gitlab.com' },
    ])
      assert.equal((await signerOf(who)).status, 'unconfirmed');
    const replaced = await signerOf(workflow({ id: '8' }));
    assert.equal(replaced.status, 'unconfirmed');
    assert.match(replaced.notes[0], /this is a different repository/);

    await signers.remove(later.key.fingerprint);
    assert.equal((await signerOf(workflow())).status, 'unconfirmed');
  });

  it('set aside a later version, whole', async () => {
    let aside: string;
    assert.deepEqual(await open('{"version":2,"records":[]}', (file) => (aside = file)).read(), []);
    assert.equal(readFileSync(aside, 'utf8'), '{"version":2,"records":[]}');
  });
});
