// The notations in which formats require a digest to be written. A format's own tools reject the right digest in
// another notation.
import { base64, base64urlnopad, hex } from '@scure/base';
import { t } from '@vscode/l10n';
import { tryParse } from '../../common/errors';
import type { Algorithm } from '../../digests/catalogue';
import { printDigest, printLike, standardText } from '../../digests/encodings';
import type { WrittenDigest } from '../reading/entry';
import type { SourceValue } from './source';

export interface Notation {
  readonly name: () => string;
  /** Decodes a digest. Throws if the text is not in this notation. */
  readonly read: (text: string) => Uint8Array;
  /** Formats a digest. `model` is the digest that is being replaced, if that one is well formed. */
  readonly print: (algorithm: Algorithm, digest: string, model: string | undefined) => string;
}

export const LOWER_HEX: Notation = {
  name: () => t('lower-case hex'),
  read: (text) => hex.decode(/[A-F]/.test(text) ? '' : text),
  print: (_, digest) => digest,
};

export const BASE64: Notation = {
  name: () => t('padded Base64'),
  read: (text) => base64.decode(text),
  print: (algorithm, digest) => printDigest(algorithm, digest, 'base64'),
};

export const BASE64_URL: Notation = {
  name: () => t('URL-safe Base64 without padding'),
  read: (text) => base64urlnopad.decode(text),
  print: (_, digest) => base64urlnopad.encode(hex.decode(digest)),
};

/** Base64 as browsers accept it: in either alphabet, with or without padding. */
export const WEB_BASE64: Notation = {
  name: () => 'Base64',
  read: (text) => forgivingBase64(text.replace(/=+$/, '')),
  print: (algorithm, digest, model) =>
    model !== undefined && /[-_]|[^=]$/.test(model)
      ? printLike(algorithm, digest, model)
      : printDigest(algorithm, digest, 'base64'),
};

export function forgivingBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
}

/** Parses the digest in `value` between `start` and `end`. */
export function readWrittenDigest(
  value: SourceValue,
  algorithm: Algorithm,
  notation: Notation,
  [start, end]: readonly [number, number] = [0, value.text.length],
): WrittenDigest {
  const text = value.text.slice(start, end);
  const expected = standardText(algorithm, tryParse(notation.read, text) ?? new Uint8Array());
  const span = value.spanOf(start, end);
  return {
    algorithm,
    // Put invalid text in quotes, so that it can never equal a digest.
    expected: expected ?? `"${text.slice(0, 200)}"`,
    text,
    span: span ?? value.span,
    isReplaceable: span !== undefined,
    fault: expected === undefined ? t('This is not a {0} hash in {1}.', algorithm.label, notation.name()) : undefined,
    meant: expected === undefined ? inAnyNotation(algorithm, text) : undefined,
    print: (algorithm, digest) => notation.print(algorithm, digest, expected === undefined ? undefined : text),
  };
}

function inAnyNotation(algorithm: Algorithm, text: string): string | undefined {
  const readings = [hex.decode, WEB_BASE64.read].map((read) => tryParse(read, text.trim()) ?? new Uint8Array());
  return readings.map((bytes) => standardText(algorithm, bytes)).find((digest) => digest !== undefined);
}
