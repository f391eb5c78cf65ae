import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { nodeDisk } from '../../src/engine/disk/node-disk';
import { readFingerprints } from '../../src/signatures/fingerprints';
import { Keyring, trustIn } from '../../src/signatures/keyring';
import { signatureOfFile } from '../../src/signatures/of-file';
import { readKeys } from '../../src/signatures/schemes';
import { folderWith } from '../support/files';
import { backend } from '../support/product';
import { gpgPublisher, needsSigningTools } from '../support/signers';

describe('a pasted fingerprint', () => {
  const PRINT = '0123456789ABCDEF00112233445566778899AABB';
  const inGroups = (width: number, separator: string) => PRINT.match(new RegExp(`.{${width}}`, 'g')).join(separator);

  it('is found as sites print it', () => {
    for (const text of [
      PRINT.toLowerCase(),
      `0x${PRINT}`,
      `Key fingerprint = ${inGroups(4, ' ').replace(' 4455', '  4455')}.`,
      inGroups(4, '\u00a0\u200b'),
      inGroups(2, ':'),
      `pub rsa4096 2012-05-11 [SC] ${PRINT} uid Someone (2012)`,
      `since 2012 ${inGroups(4, ' ')}`,
      `${'F'.repeat(40)} ${PRINT}`,
    ])
      assert.ok(readFingerprints(text).includes(PRINT), text);
  });

  it('is refused if any of it is missing', () => {
    for (const text of [PRINT.slice(1), PRINT.slice(-16), inGroups(4, ' ').slice(5), `${PRINT}0`, 'Ubuntu', ''])
      assert.throws(() => readFingerprints(text), /fingerprint/, text);
  });
});

describe('the keyring', () => {
  const open = (content?: string, onSetAside = assert.fail) => {
    const file = path.join(folderWith(content === undefined ? {} : { keys: content }), 'keys');
    return new Keyring(nodeDisk, file, onSetAside);
  };

  it('opens version 1, and says what each key was trusted for', async () => {
    const key = { kind: 'signify', fingerprint: 'RWx', material: 'RWx' };
    const records = [{ key, trustedFor: '/dl/SHA256SUMS', source: 'fingerprint', time: 0 }];
    const { keys, origins } = trustIn(await open(JSON.stringify({ version: 1, records })).read());
    assert.deepEqual(
      [keys, origins.get('RWx')],
      [[key], 'Trusted for /dl/SHA256SUMS. You confirmed this key by its fingerprint on 1970-01-01.'],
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
    const [publisher, keyring] = [gpgPublisher(), open()];
    const file = path.join(folderWith({ a: 'abc', 'a.sig': publisher.sign('abc') }), 'a');
    const status = async () =>
      (await signatureOfFile(backend, file, { trust: async () => trustIn(await keyring.read()) })).status;
    const add = async (bytes: Buffer) => keyring.add(await readKeys(bytes), { source: 'clipboard' }).then(status);
    const revocation = publisher.revocation('2022-01-01', 1);
    await assert.rejects(add(revocation), /not among your trusted keys/);
    assert.deepEqual(
      [await add(publisher.key), await add(revocation), await add(publisher.key)],
      ['trusted', 'revoked', 'revoked'],
    );
    await keyring.remove(publisher.fingerprint);
    assert.equal(await status(), 'unknownKey');
  });
});
