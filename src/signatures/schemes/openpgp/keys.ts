import { t } from '@vscode/l10n';
import type { Key, SignaturePacket } from 'openpgp';
import { groupBy, unique } from '../../../common/collections';
import { messageOf } from '../../../common/errors';
import { Pacer } from '../../../common/pace';
import { toHex } from '../../../digests/bytes';
import { damagedError, fromBase64, SignatureError, secretKeyError, toBase64, toBinaryString } from '../../content';
import type { PublicKey } from '../../signature';
import type { SchemeInput } from '../scheme';
import { openPgp } from './library';
import { dearmour, isBinary, parsePackets, TAGS, writePackets, type Packet } from './packets';

const MAX_KEYS = 2000;
/** Limits a key's self-signatures, because each one has to be verified and anyone can append them. */
const MAX_SELF_SIGNATURES = 500;
export const KEY_REVOCATION = 0x20;

export async function readOpenPgpKeys(content: SchemeInput): Promise<PublicKey[]> {
  const blocks = isBinary(content) ? [content.bytes] : dearmour(content.text, ['PUBLIC KEY BLOCK']);
  // Count over all blocks, because the limit applies to the whole file.
  const count = keyPackets(blocks).filter(({ tag }) => tag === TAGS.key).length;
  if (count > MAX_KEYS) throw new SignatureError(t('The file contains more than {0} keys.', MAX_KEYS));
  const keys: PublicKey[] = [];
  const errors: unknown[] = [];
  const pacer = new Pacer();
  for (const packets of blocks.flatMap((block) => splitBefore(keyPackets([block]), ({ tag }) => tag === TAGS.key))) {
    // A project's KEYS file contains both old and new keys. One unreadable key must not make the others unusable.
    await toPublicKeys(packets).then(
      (key) => keys.push(...key),
      (error: unknown) => errors.push(error),
    );
    if (pacer.isDue(1)) await pacer.pause();
  }
  if (keys.length === 0 && errors.length > 0) throw errors[0];
  return [...groupBy(keys, ({ fingerprint }) => fingerprint).values()].flatMap(
    (copies) => mergeKeyCopies(copies) ?? copies,
  );
}

/**
 * Merges all copies of a key into one, so that an old copy cannot hide a revocation. Nothing is dropped or trusted
 * here: the library verifies each signature when it uses it. Returns `undefined` if all the copies are revocations.
 */
export function mergeKeyCopies(copies: readonly PublicKey[]): PublicKey | undefined {
  const first = copies.find(({ kind }) => kind === 'openpgp');
  if (!first || copies.length === 1) return first;
  const parts = new Map<string, Map<string, Packet>>();
  const idOf = ({ tag, body }: Packet): string => `${tag} ${toBinaryString(body)}`;
  for (const { material } of [first, ...copies]) {
    for (const part of splitBefore(keyPackets([fromBase64(material)]), ({ tag }) => tag !== TAGS.signature)) {
      const [head] = part;
      const id = !head || head.tag === TAGS.key || head.tag === TAGS.signature ? 'primary' : idOf(head);
      const known = parts.get(id) ?? new Map<string, Packet>();
      parts.set(id, known);
      for (const packet of part) known.set(idOf(packet), packet);
    }
  }
  const material = toBase64(writePackets([...parts.values()].flatMap((part) => [...part.values()])));
  return { ...first, material, subkeys: unique(copies.flatMap(({ subkeys = [] }) => subkeys)) };
}

export async function parseKey(binaryKey: Uint8Array): Promise<Key> {
  const key = await (await openPgp()).readKey({ binaryKey }).catch((error: unknown) => {
    throw new SignatureError(t('The key cannot be read: {0}', messageOf(error)));
  });
  if (selfSignaturesOf(key).length + key.users.length + key.subkeys.length > MAX_SELF_SIGNATURES)
    throw new SignatureError(t('A key has more than {0} self-signatures.', MAX_SELF_SIGNATURES));
  return key;
}

export function selfSignaturesOf(key: Key): SignaturePacket[] {
  const own = key.getKeyID();
  return [...key.toPacketList()].filter(
    (packet): packet is SignaturePacket => 'issuerKeyID' in packet && packet.issuerKeyID.equals(own),
  );
}

export function issuerOf({ issuerFingerprint }: SignaturePacket): string | undefined {
  return issuerFingerprint ? toHex(issuerFingerprint).toUpperCase() : undefined;
}

async function toPublicKeys(packets: readonly Packet[]): Promise<PublicKey[]> {
  const library = await openPgp();
  if (packets[0]?.tag !== TAGS.key) {
    const revocations = packets.filter(({ tag, body }) => tag === TAGS.signature && body[1] === KEY_REVOCATION);
    if (revocations.length === 0) return [];
    const binarySignature = writePackets(revocations);
    const [packet] = (await library.readSignature({ binarySignature }).catch(() => undefined))?.packets ?? [];
    const fingerprint = packet && issuerOf(packet);
    if (fingerprint === undefined) throw damagedError();
    return [{ kind: 'revocation', fingerprint, material: toBase64(binarySignature) }];
  }
  const key = await parseKey(writePackets(packets));
  // Drop certifications by other people. They can be most of a key's size, and we do not use them.
  for (const user of key.users) user.otherCertifications = [];
  const [fingerprint = '', ...subkeys] = key.getKeys().map((each) => each.getFingerprint().toUpperCase());
  // Pass no date, so that an expired key also gets its name.
  const primary = await key.getPrimaryUser(null as unknown as Date).catch(() => undefined);
  const name = primary?.user.userID?.userID;
  return [{ kind: 'openpgp', fingerprint, subkeys, name, material: toBase64(key.write()) }];
}

function keyPackets(blocks: readonly Uint8Array[]): Packet[] {
  return parsePackets(blocks, (tag) => {
    if (tag === TAGS.secretKey || tag === TAGS.secretSubkey) throw secretKeyError();
    if (![TAGS.key, TAGS.subkey, TAGS.user, TAGS.picture, TAGS.signature].includes(tag)) throw damagedError();
  });
}

function splitBefore(packets: readonly Packet[], isStart: (packet: Packet) => boolean): Packet[][] {
  const groups: Packet[][] = [];
  for (const packet of packets) {
    if (groups.length === 0 || isStart(packet)) groups.push([]);
    groups.at(-1)?.push(packet);
  }
  return groups;
}
