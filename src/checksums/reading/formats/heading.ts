import { readStatement, type Statement } from '../file-name';
import type { Dialect } from '../scanner';

const FILLER =
  /\b(?:check ?sums?|sums?|hash(?:es)?|message|digests?|values?|files?|file ?names?|names?|paths?)\b|sums?\b|[:[\]*=()]|^-+|-+$/gi;

/** `SHA256:`, `## MD5 checksums` or `MD5 message digest    Filename` states the algorithm of the lines below. */
export const heading: Dialect = (line, scanner) => {
  const statement = readHeading(line);
  if (statement) scanner.heading = statement;
  return statement !== undefined;
};

export function readHeading(text: string): Statement | undefined {
  if (text.length > 160) return undefined;
  const rest = text.trim().replace(FILLER, ' ').trim();
  // As a title, `Dropbox files` is about where they are.
  return /^[\w/-]+$/.test(rest) && /\d|^(?:whirlpool|tth|aich)$/i.test(rest) && !/^b[23]$/i.test(rest)
    ? readStatement(rest)
    : undefined;
}
