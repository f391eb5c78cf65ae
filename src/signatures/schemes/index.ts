import { t } from '@vscode/l10n';
import { MAX_KEY_FILE_SIZE, SignatureError, enforceSizeLimit, secretKeyError, decodeNormalizedText } from '../content';
import type { PublicKey, SchemeName } from '../signature';
import { openpgp } from './openpgp';
import type { Scheme, SignatureFile } from './scheme';
import { signify } from './signify';
import { sigstore } from './sigstore';
import { ssh } from './ssh';

/**
 * The schemes, in the order in which they are tried. The first two are recognized by how a file starts. They come first
 * because the rest of such a file may look like anything, even like another scheme's signature.
 */
const SCHEMES = Object.entries({ signify, sigstore, openpgp, ssh }) as [SchemeName, Scheme][];

/**
 * Parses a signature file. Returns `undefined` if it is not a signature, and throws a `SignatureError` if it is an invalid
 * one.
 */
export function readSignature(bytes: Uint8Array): SignatureFile | undefined {
  const content = { bytes, text: decodeNormalizedText(bytes) };
  for (const [name, scheme] of SCHEMES) {
    try {
      const file = scheme.readSignature(content);
      if (file) return file;
    } catch (error) {
      if (error instanceof SignatureError) error.scheme = name;
      throw error;
    }
  }
  return undefined;
}

/** Parses the public keys in a file. Rejects with a `SignatureError` if there are none. */
export async function readKeys(bytes: Uint8Array): Promise<PublicKey[]> {
  enforceSizeLimit(MAX_KEY_FILE_SIZE, bytes.length);
  const content = { bytes, text: decodeNormalizedText(bytes) };
  if (/-----BEGIN [A-Z ]{0,20}PRIVATE KEY|^untrusted comment: .{0,80}secret key\s+RW\S{102,}/.test(content.text))
    throw secretKeyError();
  const keys: PublicKey[] = [];
  for (const [, scheme] of SCHEMES) keys.push(...((await scheme.readKeys?.(content)) ?? []));
  if (keys.length > 0) return keys;
  if (content.text.slice(0, 16).includes('KBXf'))
    throw new SignatureError(t("This is GnuPG's internal key database. Export the key from it with gpg --export."));
  if (content.text.includes('-----BEGIN PUBLIC KEY-----'))
    throw new SignatureError(
      t('The public key is damaged, or is not an ECDSA, Ed25519 or RSA (2,048 to 8,192 bits) key.'),
    );
  throw new SignatureError(
    t(
      "No public key that Hashwright can read was found (OpenPGP, SSH, cosign, minisign or signify). Download the key from the publisher's website.",
    ),
  );
}
