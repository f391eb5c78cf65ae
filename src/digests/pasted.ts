import { t } from '@vscode/l10n';
import { candidatesFor, explainInvalidDigest, familyNamed, type DigestCandidate } from './candidates';
import { findAlgorithm, isUnsupportedAlgorithm, unsupportedAlgorithmMessage, type Algorithm } from './catalogue';
import { withoutField } from './field';
import { crcInName } from './in-name';

/** Invisible characters that are often copied along with text from a web page. */
export const INVISIBLE = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;

/** Special spaces that web pages use in place of the plain one. */
export const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u3000]/g;

const MAX_PASTE_LENGTH = 4096;

/** A line of S3's headers, or of the JSON that its command line prints. */
const S3_FIELD = /^"?(?:x-amz-checksum-|checksum)?(etag|crc\w+|sha\d+)"?:\s*[\\"]*([\w+/=-]+)[\\"]*,?$/i;

export interface Expectation {
  /** Never empty. The most likely comes first. */
  readonly candidates: readonly DigestCandidate[];
  readonly isStated: boolean;
}

export type Pasted = Expectation | { readonly error: string };

/**
 * Parses a hash as people paste it: in any letter case, with spaces or a label, as SRI, or as a whole line of a
 * checksum file.
 */
export function readPasted(input: string): Pasted {
  if (input.length > MAX_PASTE_LENGTH) return { error: t('This is too long to be a hash.') };
  const text = tidyPaste(input);
  const labelled = splitLabel(text);
  if (labelled && !labelled.algorithms) return { error: unsupportedAlgorithmMessage(labelled.label) };

  const body = labelled?.rest ?? text;
  const compact = withoutGrouping(body);
  const words = body.split(/\s+/);
  // One group of a grouped hash must not be mistaken for a shorter hash followed by a file name.
  const isAllHex = /^[0-9a-f]+$/i.test(compact);
  const inLine =
    isAllHex || words.length < 2
      ? []
      : [words[0], words.at(-1)].filter((word = '') => word.length >= 16 || /^[0-9a-f]{8}$/i.test(word));
  const isGrouped = words.length > 2 && words.slice(0, 3).every((word) => word.length === words[0]?.length);
  for (const attempt of isGrouped ? [compact] : [...inLine, compact]) {
    const candidates = candidatesFor((attempt ?? '').replace(/^\\/, ''), labelled?.algorithms);
    if (candidates.length > 0) return { candidates, isStated: labelled !== undefined };
  }
  const crc = labelled ? undefined : crcInName(text);
  if (crc) return { candidates: [crc], isStated: true };
  return { error: explainInvalidDigest(compact, labelled?.algorithms) };
}

/**
 * Checks whether text that the user did not offer as a hash, such as the clipboard, is one. It is stricter than
 * `readPasted`, so a short word is not mistaken for a checksum.
 */
export function looksLikeDigest(input: string): boolean {
  const pasted = readPasted(input);
  if ('error' in pasted) return false;
  const compact = withoutGrouping(tidyPaste(input));
  if (pasted.isStated) return splitLabel(tidyPaste(input)) !== undefined;
  const isLong = pasted.candidates.some(({ algorithm }) => algorithm.length >= 16);
  return (
    isLong &&
    (/[0-9a-f]{32}/i.test(compact) || /^(?:[A-Z2-7]{32,}|Qm\w{44}|baf\w{56}|[\w+/]{22,}={1,2})$/.test(compact))
  );
}

/** Returns the hash without its label or grouping, for comparing with a result of unusual length. */
export function bareDigest(input: string): string {
  const text = tidyPaste(input);
  return withoutGrouping(splitLabel(text)?.rest ?? text);
}

function tidyPaste(input: string): string {
  const text = input
    .replace(INVISIBLE, '')
    .trim()
    .replace(S3_FIELD, (_, label: string, value: string) => `${label}:${value}`);
  return withoutField(text)
    .replace(/^["'`](.*)["'`],?$/s, '$1')
    .replace(/^\\"(.*)\\"$/, '$1');
}

function withoutGrouping(text: string): string {
  const compact = text.replace(/\s/g, '').replace(/^0x(?=[0-9a-f]+$)/i, '');
  return /^[0-9a-f]{2}(?:[:-][0-9a-f]{2})+$/i.test(compact) ? compact.replace(/[:-]/g, '') : compact;
}

interface Labelled {
  label: string;
  /** Undefined if the algorithm is not supported. */
  algorithms?: readonly Algorithm[];
  rest: string;
}

function splitLabel(text: string): Labelled | undefined {
  // The longest label wins: `sha512-256-…` is not SHA-512.
  for (let end = Math.min(text.length - 1, 24); end > 1; end--) {
    const separator = /^(?:\s*\(.*\)\s*=\s*|\s*[:=]\s*|\s+|-)/s.exec(text.slice(end))?.[0];
    const label = text.slice(0, end).replace(/^urn:/i, '');
    if (separator === undefined || !/^[a-z][\w /.:()-]*[\w)]$/i.test(label)) continue;
    const rest = text.slice(end + separator.length).replace(/\?\S*$/, '');
    const algorithm = findAlgorithm(label);
    const algorithms = algorithm ? [algorithm] : familyNamed(label);
    if (algorithms) return { label, algorithms, rest };
    if (isUnsupportedAlgorithm(label)) return { label, rest };
  }
  return undefined;
}
