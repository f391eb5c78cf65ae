import { t } from '@vscode/l10n';
import { damagedError, SignatureError } from '../../content';
import type { SignerResult } from '../../signature';
import type { Scheme, SignatureFile } from '../scheme';
import { BEGIN_MESSAGE, parseClearSigned } from './clear-signed';
import { readOpenPgpKeys } from './keys';
import { dearmour, isBinary, parsePackets, tagOf, TAGS } from './packets';
import { checkPacket } from './verify';

const MAX_SIGNATURES = 100;
/** The packet tags that an encrypted file or a key starts with. */
const NON_SIGNATURE_TAGS = [1, 3, TAGS.key, TAGS.secretKey];

export const openpgp: Scheme = {
  readSignature(content) {
    const isText = !isBinary(content);
    if (isText && content.text.includes(BEGIN_MESSAGE)) {
      const { signatures, ...embedded } = parseClearSigned(content.bytes);
      return { ...parseDetached(signatures), embedded };
    }
    const blocks = isText ? dearmour(content.text, ['SIGNATURE', 'MESSAGE', 'ARMORED FILE']) : [content.bytes];
    return blocks[0] && !NON_SIGNATURE_TAGS.includes(tagOf(blocks[0][0] ?? 0)) ? parseDetached(blocks) : undefined;
  },
  readKeys: readOpenPgpKeys,
};

function parseDetached(blocks: readonly Uint8Array[]): SignatureFile {
  const packets = parsePackets(blocks, (tag) => {
    if (tag !== TAGS.signature)
      throw new SignatureError(
        t('This is an OpenPGP message, not a detached signature, so it cannot verify another file.'),
      );
  });
  if (packets.length === 0) throw damagedError();
  if (packets.length > MAX_SIGNATURES)
    throw new SignatureError(t('The file contains more than {0} signatures.', MAX_SIGNATURES));
  // Check the signature type: 0 is for a binary file, and 1 for text. In version 3, a length byte comes before the
  // type.
  if (packets.some(({ body }) => (body[body[0] === 3 ? 2 : 1] ?? 0) > 1))
    throw new SignatureError(t('This is a signature for a key or a timestamp, not for a file.'));
  return {
    scheme: 'openpgp',
    async check(subject, keys) {
      const signers: SignerResult[] = [];
      for (const packet of packets) signers.push(await checkPacket(packet, subject, keys));
      return signers;
    },
  };
}
