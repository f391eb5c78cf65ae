// Extracts the signed text from a clear-signed file (RFC 9580, section 7). Anything ambiguous is rejected.
import { t } from '@vscode/l10n';
import { withoutTrailingWhitespace } from '../../../common/text';
import { damagedError, fromBinaryString, SignatureError, toBinaryString } from '../../content';
import { dearmour } from './packets';

export const BEGIN_MESSAGE = '-----BEGIN PGP SIGNED MESSAGE-----';
const BEGIN_SIGNATURE = '-----BEGIN PGP SIGNATURE-----';
const END_SIGNATURE = '-----END PGP SIGNATURE-----';
const HASH_HEADER = /^Hash: (?:(?:MD5|SHA1|RIPEMD160|SHA(?:3-)?(?:224|256|384|512))(?:, ?|$))+$/i;
/** Matches an armor header that contains a GNU or BSD checksum line. */
const CHECKSUM_IN_HEADER = /^[\w-]+:[ \t]*\\?[0-9a-f]{32,}[ \t]+\S|\) ?= ?[0-9a-f]{32}/i;

export interface ClearSigned {
  readonly signed: Uint8Array;
  readonly hasTextOutside: boolean;
  readonly signatures: Uint8Array[];
}

export function parseClearSigned(bytes: Uint8Array): ClearSigned {
  const whole = toBinaryString(bytes).replace(/^\xef\xbb\xbf/, '');
  if (/\0|\r(?!\n)/.test(whole))
    throw new SignatureError(
      t("The file's encoding or line endings were changed after it was signed. Download it again."),
    );
  const lines = whole.split(/\r?\n/).map(withoutTrailingWhitespace);
  const begin = lines.indexOf(BEGIN_MESSAGE);
  const blank = lines.indexOf('', begin);
  const signature = lines.indexOf(BEGIN_SIGNATURE, blank);
  const end = lines.indexOf(END_SIGNATURE, signature);
  if (Math.min(begin, blank, signature, end) < 0) throw damagedError();

  const text = lines.slice(blank + 1, signature);
  const armour = lines.slice(signature, end + 1);
  const outside = [...lines.slice(0, begin), ...lines.slice(end + 1)];
  if (
    outside.some((line) => line.includes(BEGIN_MESSAGE) || line.includes(BEGIN_SIGNATURE)) ||
    text.some((line) => line.startsWith('-----BEGIN'))
  )
    throw new SignatureError(t('The file contains more than one signed block.'));
  if (
    !lines.slice(begin + 1, blank).every((line) => HASH_HEADER.test(line)) ||
    armour.some((line) => CHECKSUM_IN_HEADER.test(line))
  )
    throw new SignatureError(t('The file has extra text among its signature headers, and that text is not signed.'));
  return {
    signed: fromBinaryString(text.map((line) => (line === '-' ? '' : line.replace(/^- /, ''))).join('\r\n')),
    hasTextOutside: outside.some((line) => line !== ''),
    signatures: dearmour(armour.join('\n'), ['SIGNATURE']),
  };
}
