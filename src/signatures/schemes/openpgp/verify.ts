// Verifies one signature packet against the available keys. The library does the cryptography and validates the key,
// and the engine does the hashing.
import { t } from '@vscode/l10n';
import type { Key, SignaturePacket, Subkey } from 'openpgp';
import { groupBy, unique } from '../../../common/collections';
import { messageOf } from '../../../common/errors';
import { joinPieces } from '../../../common/pieces';
import { fromBase64, SignatureError } from '../../content';
import type { PublicKey, SignerResult } from '../../signature';
import type { SignedData } from '../../signed-data';
import { formatDate } from '../../describe';
import { pickAmongSameKeyId, signerStatusOf, type AvailableKeys } from '../scheme';
import { issuerOf, mergeKeyCopies, parseKey, selfSignaturesOf } from './keys';
import { openPgp } from './library';
import { bigEndian, writePackets, type Packet } from './packets';
import { revocationByRevoker } from './revokers';

/**
 * Maps OpenPGP's hash algorithm ids to our names. MD5, SHA-1 and RIPEMD-160 are excluded, because signatures that use
 * them can be forged.
 */
const HASHES: Partial<Record<number, string>> = {
  8: 'sha256',
  9: 'sha384',
  10: 'sha512',
  11: 'sha224',
  12: 'sha3-256',
  14: 'sha3-512',
};
const TEXT_SIGNATURE_TYPE = 1;
/** Matches the library's errors for a signature that does not match the data. All its other errors are about policy. */
const MISMATCH = /^Signed digest did not match|^Signature verification failed/;
const MAX_KEYS_WITH_SAME_ID = 8;
/** The signer's clock may be ahead of ours. */
const CLOCK_SKEW_MS = 24 * 3600 * 1000;

export async function checkPacket(raw: Packet, subject: SignedData, keys: AvailableKeys): Promise<SignerResult> {
  const library = await openPgp();
  const [packet] = await library.readSignature({ binarySignature: writePackets([raw]) }).then(
    ({ packets }) => packets,
    () => [],
  );
  if (!packet?.created || ![4, 6].includes(packet.version))
    return {
      status: 'unsupported',
      scheme: 'openpgp',
      notes: [t('The signature is damaged, or its version is not supported.')],
    };
  const keyId = packet.issuerKeyID.toHex().toUpperCase();
  const statedFields = {
    scheme: 'openpgp',
    keyId,
    fingerprint: issuerOf(packet),
    time: packet.created.getTime(),
  } as const;
  const algorithm = HASHES[packet.hashAlgorithm ?? 0];
  if (algorithm === undefined)
    return {
      ...statedFields,
      status: 'unsupported',
      notes: [t('The signature uses a hash algorithm that can be forged, such as SHA-1 or MD5.')],
    };

  // The key id is the end of the fingerprint in version 4, and the start of it in version 6.
  const hasId = (print: string): boolean => (print.length === 40 ? print.endsWith(keyId) : print.startsWith(keyId));
  const candidates = [...groupBy(await keys.all(), ({ fingerprint }) => fingerprint).values()]
    .filter((copies) => copies.some(({ fingerprint, subkeys = [] }) => [fingerprint, ...subkeys].some(hasId)))
    .flatMap((copies) => mergeKeyCopies(copies) ?? []);
  if (candidates.length === 0) return { ...statedFields, status: 'unknownKey', notes: [] };

  const hashed = packet.signatureData ?? new Uint8Array();
  const isText = packet.signatureType?.valueOf() === TEXT_SIGNATURE_TYPE;
  const digest = await subject.digest(algorithm, {
    before: (packet as { salt?: Uint8Array | null }).salt ?? undefined,
    after: joinPieces([hashed, [packet.version, 0xff], bigEndian(hashed.length)]),
    isText,
  });
  const signers: SignerResult[] = [];
  for (const key of candidates.slice(0, MAX_KEYS_WITH_SAME_ID)) {
    const outcome = await verifyWithKey(packet, packet.created, digest, key, keys).catch((error: unknown) => {
      if (!(error instanceof SignatureError)) throw error;
      return { status: 'unsupported', notes: [error.message] } as const;
    });
    const caveat =
      isText && subject.isDownload
        ? [t('The file was signed as text, so the signature does not cover its line endings.')]
        : [];
    signers.push({ ...statedFields, fingerprint: undefined, ...outcome, key, notes: [...outcome.notes, ...caveat] });
  }
  return pickAmongSameKeyId(signers) ?? { ...statedFields, status: 'unknownKey', notes: [] };
}

async function verifyWithKey(
  packet: SignaturePacket,
  created: Date,
  digest: Uint8Array,
  stored: PublicKey,
  keys: AvailableKeys,
): Promise<Pick<SignerResult, 'status' | 'isKeyTrusted' | 'fingerprint' | 'notes'>> {
  const key = await parseKey(fromBase64(stored.material));
  const [used = key] = key.getKeys(packet.issuerKeyID);
  const fingerprint = used.getFingerprint().toUpperCase();
  const isKeyTrusted = keys.trusts(stored, fingerprint);
  const verificationError = await verificationErrorOf(packet, used, digest);
  if (verificationError !== undefined && MISMATCH.test(verificationError)) return signerStatusOf(false, isKeyTrusted);
  if (await isRevoked(key, used, created)) return { status: 'revoked', isKeyTrusted, notes: [] };
  const byRevoker = await revocationByRevoker(key, keys);
  if (byRevoker === 'verified')
    return { status: 'revoked', isKeyTrusted, notes: [t('The key was revoked by its designated revoker.')] };
  if (byRevoker === 'unverified') {
    const reason = t("The key may have been revoked by its designated revoker. Add the revoker's key to check that.");
    return signerStatusOf(true, isKeyTrusted, reason);
  }
  const rejectionReason = verificationError ?? (await whyKeyCannotSign(key, used, created));
  if (rejectionReason !== undefined)
    return signerStatusOf(true, isKeyTrusted, t('The signature cannot be accepted: {0}', rejectionReason));

  const expiries = await Promise.all(unique([key, used]).map((each) => each.getExpirationTime()));
  const expiry = Math.min(...expiries.map((time) => Number(time ?? Infinity)));
  const notes = [
    expiry < Date.now()
      ? t('The key expired on {0}, but it was valid when the file was signed.', formatDate(expiry))
      : [],
    (await isRevoked(key, used, new Date()))
      ? t('The key is no longer in use, but it was valid when the file was signed.')
      : [],
  ];
  return { ...signerStatusOf(true, isKeyTrusted), fingerprint, notes: notes.flat() };
}

async function verificationErrorOf(
  packet: SignaturePacket,
  used: Key | Subkey,
  digest: Uint8Array,
): Promise<string | undefined> {
  const { LiteralDataPacket, enums } = await openPgp();
  // Pass the digest in `hashed`, as the library itself does for a streamed message. The data packet holds random bytes,
  // so if the library ever ignored `hashed`, no signature would match.
  const decoy = new LiteralDataPacket();
  (decoy as unknown as { setBytes(bytes: Uint8Array, format: number): void }).setBytes(
    crypto.getRandomValues(new Uint8Array(32)),
    0x62,
  );
  Object.assign(packet, { hashed: digest });
  const isJustMade = Math.abs(Number(packet.created) - Date.now() - CLOCK_SKEW_MS / 2) <= CLOCK_SKEW_MS / 2;
  const date = (isJustMade ? packet.created : undefined) ?? new Date();
  return packet
    .verify(used.keyPacket, packet.signatureType ?? enums.signature.binary, decoy, date, true)
    .then(() => undefined, messageOf);
}

/**
 * Checks whether the key or subkey was revoked at `date`. A revocation for a stolen key, or with no reason given,
 * applies at any date.
 */
async function isRevoked(key: Key, used: Key | Subkey, date: Date): Promise<boolean> {
  const none = undefined as never;
  return (await key.isRevoked(none, none, date)) || (used !== key && used.isRevoked(none, none, date));
}

/**
 * Returns why the key was not valid for signing at `created`, or `undefined` if it was. Renewing a key replaces its
 * self-signatures, so a key that has none from the time of signing is checked as of its renewal.
 */
async function whyKeyCannotSign(key: Key, used: Key | Subkey, created: Date): Promise<string | undefined> {
  if (used.getCreationTime() > created) return t('The signature is older than its key.');
  const later = unique(selfSignaturesOf(key).map((each) => Number(each.created)))
    .filter((time) => time > Number(created))
    .sort((a, b) => b - a);
  let reason: string | undefined;
  for (const time of [Number(created), ...later.slice(0, 16)]) {
    const outcome = await key.getSigningKey(used.getKeyID(), new Date(time)).catch(messageOf);
    if (outcome === used) return undefined;
    if (typeof outcome === 'string') reason ??= outcome;
  }
  return reason ?? t('The key is not a signing key.');
}
