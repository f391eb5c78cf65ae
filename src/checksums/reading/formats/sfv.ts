import type { Dialect } from '../scanner';
import { LEADING } from '../spellings';

/** A comment, a GNU line, or a tagged or labelled one. */
const OTHER_KINDS = /^\s*(?:;|#\s|\\?[0-9a-f]{8} [ *]|\\?crc-?32\W)/i;

/** `NAME CRC`, in a file that says it holds CRCs. There a name may look like anything, so this goes first. */
export const sfv: Dialect = (line, scanner) => {
  if (!scanner.isSfv) return false;
  const text = line.trimEnd();
  const name = text.slice(0, -8).trimEnd();
  if (name === '' || !/[ \t][0-9a-f]{8}$/i.test(text.slice(-9)) || OTHER_KINDS.test(text)) return false;
  return scanner.add({
    digest: scanner.span(text.length - 8, text.length),
    name: scanner.span(name.search(/\S/), name.length),
    spelling: LEADING,
  });
};
