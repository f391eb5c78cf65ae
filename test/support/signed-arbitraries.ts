// True keys and signatures with random damage.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { SignatureError } from '../../src/signatures/content';
import { readKeys, readSignature } from '../../src/signatures/schemes';
import { signedDataOfBytes } from '../../src/signatures/signed-data';
import { sha256 } from './files';
import { engine } from './product';
import { gpgPublisher, minisignPublisher, SIGNED_ON, signifyPublisher, sshPublisher } from './signers';

const LIST = `${sha256('abc')}  a.iso\n`;
const BASE64 = /^[A-Za-z0-9+/\n]{56,}=*$/m;

const damage = fc.record({
  at: fc.nat(),
  removed: fc.constantFrom(0, 1, 1, 1, 4, 1000),
  added: fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc
      .constantFrom('\n', '\r', '\0', '- ', '-----', '\xff\xff\xff\xff', 'Hash: ')
      .map((text) => Buffer.from(text, 'latin1')),
  ),
  isUnderArmour: fc.boolean(),
});

function damaged(bytes: Buffer, { at, removed, added, isUnderArmour }) {
  const splice = (whole: Buffer) =>
    Buffer.concat([
      whole.subarray(0, at % (whole.length + 1)),
      added,
      whole.subarray((at % (whole.length + 1)) + removed),
    ]);
  const text = bytes.toString('latin1');
  if (!isUnderArmour || !BASE64.test(text)) return splice(bytes);
  return Buffer.from(
    text.replace(BASE64, (block) =>
      `\n${splice(Buffer.from(block, 'base64')).toString('base64')}`.slice(block.startsWith('\n') ? 0 : 1),
    ),
    'latin1',
  );
}

/** Each reader refuses or reads, and nothing but the signed list is ever found good. */
export function signaturesParse() {
  const pgp = gpgPublisher();
  const signify = signifyPublisher();
  const others = [minisignPublisher(), sshPublisher(), sshPublisher('rsa'), sshPublisher('ecdsa')];
  const samples = [
    [pgp.key, Buffer.from(pgp.clearSign(LIST))],
    [pgp.gpg(SIGNED_ON, ['--export']), pgp.sign(LIST)],
    [signify.key, signify.sign(LIST, 'SHA256SUMS', '-e')],
    ...[signify, ...others].map((publisher) => [publisher.key, publisher.sign(LIST)]),
  ];
  const changes = fc.array(damage, { minLength: 1, maxLength: 3 });
  return fc.asyncProperty(fc.nat(samples.length - 1), fc.nat(1), changes, async (index, part, changes) => {
    const [key, signature] = samples[index].with(part, changes.reduce(damaged, samples[index][part]));
    try {
      const named = await readKeys(key);
      const file = readSignature(signature);
      const text = Buffer.from(file?.embedded?.signed ?? LIST.replace('a.iso', 'b.iso'));
      const keys = { named, all: async () => named, trusts: () => true, isMeantForFile: async () => true };
      const source = { name: 'x', readCertificate: async () => undefined };
      const signers = (await file?.check(signedDataOfBytes(engine, 'SHA256SUMS', [text], {}), keys, source)) ?? [];
      if (signers.some(({ status }) => status === 'trusted')) assert.equal(String(text).trimEnd(), LIST.trimEnd());
    } catch (error) {
      if (!(error instanceof SignatureError)) throw error;
    }
  });
}
