// Verifies signatures made by `ssh-keygen -Y sign`, as specified in OpenSSH's PROTOCOL.sshsig.
import { t } from '@vscode/l10n';
import { joinPieces } from '../../common/pieces';
import { damagedError, fromBase64, fromBinaryString, SignatureError, toBase64, toBinaryString } from '../content';
import type { PublicKey, SignerResult } from '../signature';
import type { SignedData } from '../signed-data';
import { signerStatusOf, type AvailableKeys, type Scheme } from './scheme';
import { readWireFields, readSshKeys, sshKey, typeOf } from './ssh-keys';

type Bytes = Uint8Array<ArrayBuffer>;
type Verifier = (message: Bytes) => Promise<boolean>;

const BLOCK = /-----BEGIN SSH SIGNATURE-----([^-]*)(-----END SSH SIGNATURE-----)?/g;
const MAGIC = 'SSHSIG';
const MAX_SIGNATURES = 100;
const CURVES: Partial<Record<string, readonly [curve: string, hash: string, length: number]>> = {
  'ecdsa-sha2-nistp256': ['P-256', 'SHA-256', 32],
  'ecdsa-sha2-nistp384': ['P-384', 'SHA-384', 48],
  'ecdsa-sha2-nistp521': ['P-521', 'SHA-512', 66],
};
const RSA_HASHES: Partial<Record<string, string>> = { 'rsa-sha2-256': 'SHA-256', 'rsa-sha2-512': 'SHA-512' };

interface SshSignature {
  readonly key: Bytes;
  readonly namespace: Bytes;
  readonly hash: string;
  readonly value: Bytes;
}

export const ssh: Scheme = {
  readSignature({ text }) {
    const blocks = [...text.matchAll(BLOCK)];
    if (blocks.length > MAX_SIGNATURES)
      throw new SignatureError(t('The file contains more than {0} signatures.', MAX_SIGNATURES));
    const all = blocks.map(([, encoded = '', end]) => parse(end === undefined ? '' : encoded));
    if (all.length === 0) return undefined;
    return {
      scheme: 'ssh',
      async check(subject, keys) {
        const signers: SignerResult[] = [];
        for (const parsed of all) signers.push(await check(parsed, subject, keys));
        return signers;
      },
    };
  },
  readKeys: ({ text }) => readSshKeys(text),
};

function parse(encoded: string): SshSignature {
  const blob = fromBase64(encoded);
  if (toBinaryString(blob.subarray(0, 10)) !== `${MAGIC}\0\0\0\x01`) throw damagedError();
  const [key, namespace, reserved, hash, value, extra] = readWireFields(blob.subarray(10));
  if (!key || !namespace || !reserved || !hash || !value || extra) throw damagedError();
  return { key, namespace, hash: toBinaryString(hash), value };
}

async function check(parsed: SshSignature, subject: SignedData, keys: AvailableKeys): Promise<SignerResult> {
  const own = await sshKey(parsed.key);
  const verify = ['sha256', 'sha512'].includes(parsed.hash) ? await verifierOf(parsed) : undefined;
  if (!verify) {
    const note = t(
      'Hashwright cannot check this kind of SSH signature ({0}). Use ssh-keygen -Y verify.',
      typeOf(parsed.key),
    );
    return { status: 'unsupported', scheme: 'ssh', fingerprint: own.fingerprint, notes: [note] };
  }
  const fields = [parsed.namespace, new Uint8Array(), fromBinaryString(parsed.hash), await subject.digest(parsed.hash)];
  const message = joinPieces([fromBinaryString(MAGIC), ...fields.flatMap((field) => [lengthPrefix(field), field])]);
  const namespace = new TextDecoder().decode(parsed.namespace);
  const named = keys.named.filter(({ fingerprint }) => fingerprint === own.fingerprint);
  const key = named.find((key) => rejectionReason(key, namespace) === undefined) ?? named[0] ?? own;
  const outcome = signerStatusOf(
    await verify(Uint8Array.from(message)),
    keys.trusts(key),
    rejectionReason(key, namespace),
  );
  return { ...outcome, scheme: 'ssh', key };
}

function lengthPrefix({ length }: Uint8Array): number[] {
  return [24, 16, 8, 0].map((shift) => (length >>> shift) & 0xff);
}

/**
 * Returns why the key's validity period or namespaces rule out this signature, or `undefined` if they allow it. The
 * same key may also sign commits and e-mail, and those signatures must not be accepted for a file.
 */
function rejectionReason({ limits = {} }: PublicKey, namespace: string): string | undefined {
  const { namespaces = 'file', from = 0, until = Infinity } = limits;
  if (Date.now() < from || Date.now() > until)
    return t("The key's line in allowed_signers has expired, or is not valid yet.");
  const patterns = namespaces.split(',').filter((pattern) => matchesWildcard(namespace, pattern.replace(/^!/, '')));
  if (patterns.length > 0 && !patterns.some((pattern) => pattern.startsWith('!'))) return undefined;
  return t(
    'The signature was made for the namespace "{0}", not "{1}". To accept it, add the key in an allowed_signers line with namespaces="{0}".',
    namespace,
    namespaces,
  );
}

/**
 * Matches text against an OpenSSH wildcard pattern. It avoids regular expressions, because one built from the pattern
 * could be extremely slow.
 */
function matchesWildcard(text: string, pattern: string): boolean {
  if (text.length > 255 || pattern.length > 255) return false;
  let reached = Array.from({ length: text.length + 1 }, (_, at) => at === 0);
  for (const character of pattern) {
    const last = reached;
    const first = reached.indexOf(true);
    reached = last.map((_, at) =>
      character === '*' ? first >= 0 && at >= first : last[at - 1] === true && ['?', text[at - 1]].includes(character),
    );
  }
  return reached[text.length] === true;
}

/**
 * Returns a function that verifies the signature. Returns `undefined` for the unsupported kinds: certificates, security
 * keys, DSA, SHA-1 and short RSA keys.
 */
async function verifierOf({ key, value }: SshSignature): Promise<Verifier | undefined> {
  const type = typeOf(key);
  const method = typeOf(value);
  const curve = CURVES[type];
  const rsaHash = type === 'ssh-rsa' ? RSA_HASHES[method] : undefined;
  if (rsaHash === undefined && (type !== method || (type !== 'ssh-ed25519' && !curve))) return undefined;
  const [, first, second] = readWireFields(key);
  const [, signature] = readWireFields(value);
  if (!first || !signature) throw damagedError();
  if (type === 'ssh-ed25519') return async (message) => (await import('./ed25519')).verify(signature, message, first);
  if (!second) throw damagedError();

  const { subtle } = crypto;
  const refuse = (): never => {
    throw damagedError();
  };
  if (curve) {
    const [namedCurve, hash, length] = curve;
    const point = await subtle.importKey('raw', second, { name: 'ECDSA', namedCurve }, false, ['verify']).catch(refuse);
    const halves = Uint8Array.from(joinPieces(readWireFields(signature).map((half) => padded(half, length))));
    return (message) => subtle.verify({ name: 'ECDSA', hash }, point, halves, message);
  }
  const modulus = stripLeadingZeros(second);
  if (modulus.length < 256 || modulus.length > 2048) return undefined;
  const name = 'RSASSA-PKCS1-v1_5';
  const jwk = { kty: 'RSA', e: base64Url(stripLeadingZeros(first)), n: base64Url(modulus) };
  const rsa = await subtle.importKey('jwk', jwk, { name, hash: rsaHash ?? '' }, false, ['verify']).catch(refuse);
  return (message) => subtle.verify(name, rsa, padded(signature, modulus.length), message).catch(refuse);
}

function stripLeadingZeros(number: Bytes): Bytes {
  return number.subarray(Math.max(number.findIndex(Boolean), 0));
}

function padded(number: Bytes, length: number): Bytes {
  const digits = stripLeadingZeros(number);
  const bytes = new Uint8Array(length);
  if (digits.length > length) throw damagedError();
  bytes.set(digits, length - digits.length);
  return bytes;
}

function base64Url(bytes: Bytes): string {
  return toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}
