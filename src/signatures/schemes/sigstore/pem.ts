import { decodeNormalizedText } from '../../content';
import { decodeBase64 } from './json';

/** Matches the Base64 of `-----BEGIN`. cosign writes a certificate as Base64-encoded PEM. */
const ENCODED_PEM = /^\s*LS0tLS1CRUdJT/;
const MAX_BLOCK_LENGTH = 16 << 10;

/** Returns the DER bytes of each PEM block with this label. */
export function pemBlocks(text: string, label: 'CERTIFICATE' | 'PUBLIC KEY'): Uint8Array[] {
  const decoded = ENCODED_PEM.test(text) ? decodeBase64(text.replace(/\s/g, '')) : undefined;
  const block = new RegExp(`-----BEGIN ${label}-----([^-]{1,${MAX_BLOCK_LENGTH}})-----END ${label}-----`, 'g');
  const matches = [...(decoded ? decodeNormalizedText(decoded) : text).matchAll(block)];
  return matches.flatMap(([, body = '']) => decodeBase64(body.replace(/\s/g, '')) ?? []);
}
