// Extracts what the lines of one layout have in common.
import type { TextSpan } from '../entry';
import type { ChecksumText } from '../checksum-text';

const VARYING = /[a-z]+:\/\/[^\s"')\0]*|[\w+/-]{20,}=*|\b[0-9a-f]{8,}\b|\d[\d.,]* ?(?:[kmgt]i?b?\b)?/gi;

/** Returns a name's line without the parts that differ from one file to the next. */
export function shapeOf(checksumText: ChecksumText, { line, start, end }: TextSpan): string {
  const text = checksumText.text(line);
  return text.length > 1024
    ? '\n'
    : `${text.slice(0, start)}\0${text.slice(end)}`.replace(VARYING, '').replace(/\s/g, '');
}

/** Returns the punctuation before a name, with a `w` for each sequence of words. */
export function leadOf(checksumText: ChecksumText, { line, start }: TextSpan): string {
  const before = checksumText.text(line).slice(Math.max(0, start - 1024), start);
  return before
    .replace(VARYING, '')
    .replace(/\s/g, '')
    .replace(/\p{L}+/gu, 'w');
}
