// Checks revocations by a designated revoker, which is another key that the owner allowed to revoke this key.
// OpenPGP.js ignores them.
import type { Key, SignaturePacket } from 'openpgp';
import { messageOf } from '../../../common/errors';
import { toHex } from '../../../digests/bytes';
import { fromBase64 } from '../../content';
import type { AvailableKeys } from '../scheme';
import { KEY_REVOCATION, parseKey, selfSignaturesOf } from './keys';
import { openPgp } from './library';

/** The library throws this error only after it has verified the signature that designates the revoker. */
const VALID_DESIGNATION = /^This key is intended to be revoked with an authorized key/;
const MAX_REVOCATIONS_CHECKED = 16;

/**
 * Checks whether a designated revoker has revoked the key. Returns `unverified` if the key has such a revocation but
 * the revoker's key is not available to check it, and `undefined` if there is no such revocation.
 */
export async function revocationByRevoker(
  key: Key,
  keys: AvailableKeys,
): Promise<'verified' | 'unverified' | undefined> {
  const revocations = [...key.toPacketList()].filter(
    (packet): packet is SignaturePacket =>
      'signatureType' in packet && packet.signatureType?.valueOf() === KEY_REVOCATION,
  );
  let result: 'unverified' | undefined;
  if (revocations.length > 0)
    for (const fingerprint of await revokersOf(key)) {
      const own = revocations.filter(({ issuerKeyID }) => fingerprint.includes(issuerKeyID.toHex().toUpperCase()));
      if (own.length === 0) continue;
      const stored = (await keys.all()).find((other) => other.kind === 'openpgp' && other.fingerprint === fingerprint);
      if (!stored || own.length > MAX_REVOCATIONS_CHECKED) result = 'unverified';
      if (!stored) continue;
      const revoker = await parseKey(fromBase64(stored.material));
      for (const revocation of own.slice(0, MAX_REVOCATIONS_CHECKED))
        if ((await verificationErrorOf(revocation, revoker, key)) === undefined) return 'verified';
    }
  return result;
}

async function revokersOf(key: Key): Promise<string[]> {
  const fingerprints: string[] = [];
  for (const signature of selfSignaturesOf(key)) {
    if (
      signature.revocationKeyFingerprint &&
      VALID_DESIGNATION.test((await verificationErrorOf(signature, key, key)) ?? '')
    )
      fingerprints.push(toHex(signature.revocationKeyFingerprint).toUpperCase());
  }
  return fingerprints;
}

/**
 * Verifies a signature that `signer` made over the key `subject`. Returns the error message, or `undefined` if it is
 * valid.
 */
async function verificationErrorOf(signature: SignaturePacket, signer: Key, subject: Key): Promise<string | undefined> {
  const { enums } = await openPgp();
  const signed = { key: subject.keyPacket };
  const anyDate = null as unknown as Date;
  return signature
    .verify(signer.keyPacket, signature.signatureType ?? enums.signature.keyRevocation, signed, anyDate)
    .then(() => undefined, messageOf);
}
