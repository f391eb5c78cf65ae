// Verifies signatures of OpenBSD's signify and of minisign. minisign uses the same keys, and adds two lines to the
// format.
import { t } from '@vscode/l10n';
import { joinPieces } from '../../common/pieces';
import { toHex } from '../../digests/bytes';
import { damagedError, fromBase64, fromBinaryString, SignatureError, toBinaryString } from '../content';
import { SIGNIFY_KEY } from '../fingerprints';
import type { PublicKey, SignerResult } from '../signature';
import type { SignedData } from '../signed-data';
import {
  pickAmongSameKeyId,
  signerStatusOf,
  type SchemeInput,
  type AvailableKeys,
  type Scheme,
  type SignatureFile,
} from './scheme';

const MAX_KEYS_WITH_SAME_ID = 8;

interface SignifySignature {
  readonly scheme: 'signify' | 'minisign';
  readonly isPrehashed: boolean;
  readonly id: Uint8Array;
  readonly value: Uint8Array;
  /** minisign's trusted comment, and the signature over `value` followed by that comment. */
  readonly comment?: { readonly text: string; readonly bytes: Uint8Array; readonly value: Uint8Array };
}

export const signify: Scheme = {
  readSignature,
  readKeys: ({ text }) =>
    text
      .split('\n')
      // Ignore any key that appears in a comment.
      .flatMap((line) => (/^\s*(?:un)?trusted comment:/.test(line) ? [] : (line.match(SIGNIFY_KEY) ?? [])))
      .map((line) => ({ ...signifyKey(line), isMinisign: text.includes('minisign public key') })),
};

export function signifyKey(line: string): PublicKey {
  return { kind: 'signify', fingerprint: line, material: line };
}

function readSignature({ bytes, text }: SchemeInput): SignatureFile | undefined {
  const [, encoded, rest = ''] = /^\s*untrusted comment:.*\n\s*(R[UW]\S*)[^\S\n]*(?:\n|$)([^]*)/.exec(text) ?? [];
  if (encoded === undefined || encoded.length === 56) return undefined;
  const blob = fromBase64(encoded);
  const algorithm = toBinaryString(blob.subarray(0, 2));
  if (blob.length !== 74 || !['Ed', 'ED'].includes(algorithm)) throw damagedError();
  const head = { isPrehashed: algorithm === 'ED', id: blob.subarray(2, 10), value: blob.subarray(10) };
  const fileOf = (parsed: SignifySignature): SignatureFile => ({
    scheme: parsed.scheme,
    async check(subject, keys, source) {
      const signer = await check(parsed, subject, keys);
      // Reject a minisign signature that has lost its last two lines. It would otherwise pass as a signify signature of
      // another file or of a digest.
      if (!parsed.comment && (/\.minisig$/i.test(source.name) || signer.key?.isMinisign)) throw damagedError();
      return [signer];
    },
  });

  if (/^\s*trusted comment:/.test(rest)) {
    const [, comment, encodedValue] = /^\s*trusted comment: ?(.*)\n\s*(\S{88})\s*$/.exec(rest) ?? [];
    if (comment === undefined || encodedValue === undefined) throw damagedError();
    // If the comment is not UTF-8 (a file name in another encoding), use its raw bytes, because those are what was
    // signed.
    const raw = comment.includes('\ufffd')
      ? /\ntrusted comment: ([^\r\n]*)/.exec(toBinaryString(bytes))?.[1]
      : undefined;
    const signed = raw === undefined ? new TextEncoder().encode(comment) : fromBinaryString(raw);
    return fileOf({
      ...head,
      scheme: 'minisign',
      comment: { text: comment, bytes: signed, value: fromBase64(encodedValue) },
    });
  }
  if (head.isPrehashed) throw damagedError();
  const file = fileOf({ ...head, scheme: 'signify' });
  if (rest.trim() === '') return file;
  const twoLines = /^(?:\xef\xbb\xbf)?untrusted comment:[^\r\n\0]*\r?\n\S{100}[ \t]*\r?\n/.exec(
    toBinaryString(bytes.subarray(0, 2048)),
  );
  if (!twoLines)
    throw new SignatureError(
      t("The file's encoding or line endings were changed after it was signed. Download it again."),
    );
  return { ...file, embedded: { signed: bytes.subarray(twoLines[0].length), hasTextOutside: false } };
}

async function check(parsed: SignifySignature, subject: SignedData, keys: AvailableKeys): Promise<SignerResult> {
  const { scheme, id, comment } = parsed;
  // minisign prints the id as a little-endian number.
  const keyId = scheme === 'minisign' ? toHex(id.toReversed()).toUpperCase() : toHex(id);
  const candidates = (await keys.all()).filter(
    ({ kind, material }, index, all) =>
      kind === 'signify' &&
      toHex(fromBase64(material).subarray(2, 10)) === toHex(id) &&
      all.findIndex((other) => other.material === material) === index,
  );
  const signers: SignerResult[] = [];
  for (const key of candidates.slice(0, MAX_KEYS_WITH_SAME_ID)) {
    const isIntact = await isValidSignature(parsed, subject, fromBase64(key.material).subarray(10));
    const seconds = isIntact ? /(?:^|\s)timestamp:(\d{1,11})(?:\s|$)/.exec(comment?.text ?? '')?.[1] : undefined;
    const outcome = signerStatusOf(isIntact, keys.trusts(key), fileNameMismatch(comment?.text, subject.name));
    const commentNotes =
      isIntact && comment && seconds === undefined ? [t("The signer's comment: {0}", comment.text)] : [];
    const time = seconds === undefined ? undefined : Number(seconds) * 1000;
    signers.push({ ...outcome, scheme, key, keyId, time, notes: [...outcome.notes, ...commentNotes] });
  }
  return pickAmongSameKeyId(signers) ?? { status: 'unknownKey', scheme, keyId, notes: [] };
}

async function isValidSignature(
  { isPrehashed, value, comment }: SignifySignature,
  subject: SignedData,
  key: Uint8Array,
): Promise<boolean> {
  const { verify, verifyHashed } = await import('./ed25519');
  if (comment && !verify(comment.value, joinPieces([value, comment.bytes]), key)) return false;
  if (isPrehashed) return verify(value, await subject.digest('blake2b'), key);
  return verifyHashed(value, await subject.digest('sha512', { before: joinPieces([value.subarray(0, 32), key]) }), key);
}

/**
 * Returns a message if the trusted comment names a different file. An old release that was renamed still has a valid
 * signature.
 */
function fileNameMismatch(comment: string | undefined, name: string | undefined): string | undefined {
  const signedAs = /(?:^|\s)file: *([^\t]+)/.exec(comment ?? '')?.[1];
  const plain = (name: string): string =>
    name
      .normalize()
      .toLowerCase()
      .replace(/ ?\(\d{1,3}\)|\.txt$/g, '');
  if (signedAs === undefined || name === undefined) return undefined;
  // In a custom comment, other words may follow the file name.
  const words = signedAs.replace(/^.*[\\/]/, '').split(' ');
  if (
    words.some(
      (_, last) =>
        plain(
          words
            .slice(0, last + 1)
            .join(' ')
            .replace(/[,;]$/, ''),
        ) === plain(name),
    )
  )
    return undefined;
  return t('The signature was made for a file named {0}. If you renamed that file, change its name back.', signedAs);
}
