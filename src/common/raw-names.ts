// Holds file names that are not valid Unicode in strings, as lone surrogates. A Unix name is bytes, and a byte that is
// not valid UTF-8 is held as U+DC00 plus the byte, as in Python. A Windows name may have lone surrogates of its own,
// and its bytes are WTF-8.
import { joinPieces } from './pieces';

export type NameStyle = 'unix' | 'windows';

/** Encodes text that may contain such names. */
export function toRawBytes(text: string, style: NameStyle): Uint8Array {
  const encoder = new TextEncoder();
  const pieces = text.split(/(\p{Cs})/u).map((part, index) => {
    if (index % 2 === 0) return encoder.encode(part);
    const unit = part.charCodeAt(0);
    if (style === 'windows') return [0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)];
    // A surrogate that stands for no byte becomes NUL. No name contains NUL, so the path then leads to no file.
    return [unit >= 0xdc80 && unit <= 0xdcff ? unit & 0xff : 0];
  });
  return joinPieces(pieces);
}

export function fromRawBytes(bytes: Uint8Array, style: NameStyle): string {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let text = '';
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    if (length > 0) {
      at += length;
      continue;
    }
    const [first = 0, second = 0, third = 0] = bytes.subarray(at, at + 3);
    const isSurrogate = style === 'windows' && first === 0xed && second >> 5 === 5 && third >> 6 === 2;
    const unit = isSurrogate ? 0xd000 | ((second & 0x3f) << 6) | (third & 0x3f) : 0xdc00 | first;
    text += decoder.decode(bytes.subarray(start, at)) + String.fromCharCode(unit);
    start = at += isSurrogate ? 3 : 1;
  }
  return text + decoder.decode(bytes.subarray(start));
}

/** Returns the name as a Unicode-only program sees it, with U+FFFD for each invalid part. */
export function lossyName(name: string, style: NameStyle): string {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(toRawBytes(name, style));
}

/** Escapes each lone surrogate. One that stands for a byte is written like `\xe9`. */
export function escapeRawName(text: string): string {
  return text.replace(/\p{Cs}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`.replace(/udc(?=[89a-f])/, 'x'));
}

/** Returns the length of the valid UTF-8 sequence that starts at `at`, or 0 if there is none. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const first = bytes[at] ?? 0;
  if (first < 0x80) return 1;
  if (first < 0xc2 || first > 0xf4) return 0;
  let length = 2;
  if (first >= 0xf0) length = 4;
  else if (first >= 0xe0) length = 3;
  const second = bytes[at + 1] ?? 0;
  if (second < 0x80 || (first === 0xe0 && second < 0xa0) || (first === 0xf0 && second < 0x90)) return 0;
  if (second > 0xbf || (first === 0xed && second > 0x9f) || (first === 0xf4 && second > 0x8f)) return 0;
  for (let next = at + 2; next < at + length; next++) if ((bytes[next] ?? 0) >> 6 !== 2) return 0;
  return length;
}
