// Finds digests in free-form text, including damaged ones.
import { hasExtension, isDigest } from '../heuristics';
import { parseAlgorithmHint, type AlgorithmHint } from '../algorithm-hint';
import { mentionsIn } from '../free-form/mentions';

export interface DigestToken {
  readonly start: number;
  readonly end: number;
  /** The digest without any separators between groups of digits. */
  readonly text: string;
  /** The algorithm stated by a prefix, as in `sha384-…`. */
  readonly algorithmHint?: AlgorithmHint | undefined;
  /** Whether it is as short as a CRC, and so could also be a date, a size or a commit id. */
  readonly isShort?: boolean;
  /** Set if it is almost a digest, but malformed. */
  readonly isMalformed?: true;
}

const GROUPED = [2, 4, 8].map(
  (size) => String.raw`[0-9a-f]{${size}}(?:(?:[:-]| {1,2})[0-9a-f]{${size}}){${32 / size - 1},${128 / size - 1}}`,
);
const WORD = new RegExp(
  String.raw`(?<![\w/.-])(${GROUPED.join('|')})(?![\w/-]|\.\w)|[\w+/.?\\…~-]{7,}(?:={1,6}(?![\w+/]))?`,
  'gi',
);
const LABELLED = /^(sha-?\d{1,3}(?:-256|-512)?|md5|blake3|xxh3)[-_](?=.{16})/i;
/** Matches words that mark the following hex as something else, such as a commit id or a key fingerprint. */
const IDENTIFIER =
  /(?:^|[\s([*_"'-])(?:commit|revision|rev|changeset|fingerprint|thumbprint|(?:gpg|pgp|gnupg|signing|public|recv|signed (?:by|with)(?: \w+){0,2})[ -]keys?|key ?id)(?: (?:id|is|hash|sha))*[\s:=`*"'([]*$/i;

const KEY_LINE = /^\W{0,16}(?:pub|sub|sec|ssb)[ #>]+(?:rsa|dsa|elg|ed\d|cv\d|nistp|brainpool|\d+[RDg]\/)/;

const KEY_FILE = /\.(?:asc|sig|gpg|pgp|pem|crt|cer|der|key|pub|pfx|p12|jks|keystore)$/i;

/** Matches the text that follows a commit id in a changelog. */
const CHANGELOG_TEXT =
  /^:? (?:(?:add|bump|build|change|chore|ci|docs?|feat|fix|improve|make|merge|refactor|remove|revert|tests?|update|use)(?:e?[sd])?[ :(!])/i;

export function digestsIn(line: string): DigestToken[] {
  const tokens: DigestToken[] = [];
  for (const { 0: word, 1: grouped, index } of withoutLeaders(line).matchAll(WORD)) {
    const token = grouped ? { start: 0, end: word.length, text: word.replace(/[ :-]/g, '') } : readWord(word);
    if (token) tokens.push({ ...token, start: index + token.start, end: index + token.end });
  }
  return tokens;
}

/** Checks whether the line contains a digest that is too long to be anything else. */
export function containsDigest(line: string): boolean {
  return line.length >= 20 && digestsIn(line).some(({ isShort }) => !isShort);
}

/**
 * Checks whether a token is a commit id or a key fingerprint, based on the words before it. If the token starts its
 * line, the line above is used.
 */
export function isIdentifier({ start, text }: DigestToken, line: string, lineAbove: string): boolean {
  if (text.length > 40 || text.length === 32) return false;
  const before = line.slice(Math.max(0, start - 80), start);
  if (isFingerprintOfFile(before)) return false;
  if (/^\s*[-*] $/.test(before) && CHANGELOG_TEXT.test(line.slice(start + text.length))) return true;
  if (
    IDENTIFIER.test(before) ||
    /^\]\(\S*\/commit\//.test(line.slice(start + text.length, start + 400).replace('`', ''))
  )
    return true;
  // GnuPG prints a fingerprint below the line that describes the key.
  if (!/\w/.test(before) && KEY_LINE.test(lineAbove)) return true;
  return !/\w/.test(before) && /\b(?:commit|fingerprint|key)\b[^.]{0,40}(?::|\bis)\W*$/i.test(lineAbove.slice(-80));
}

/**
 * Checks for text such as `a.zip fingerprint: `. Such a fingerprint may be of the file, or of the certificate that
 * signed it.
 */
export function isFingerprintOfFile(before: string): boolean {
  const [, subject = ''] = /(\S+)[\s:`*)-]+(?:sha-?\d+ )?(?:finger|thumb)print\W*$/i.exec(before.slice(-120)) ?? [];
  return mentionsIn(subject).some(({ look, end }) => look === 'file' && !KEY_FILE.test(subject.slice(0, end)));
}

/** Checks for text such as `Signing certificate SHA-256: `, which appears near the name of the signed file. */
export function isLabelledAsOfCertificate(before: string): boolean {
  return /\b(?:cert(?:ificate)?|(?:signing|public) key)(?:'s)?(?: \(?(?:sha-?\d+|md5|hash|digest|fingerprint|is)\)?)+\W*$/i.test(
    before.slice(-120),
  );
}

/** Replaces the dot leaders between a name and its digest with spaces. */
function withoutLeaders(line: string): string {
  return line.includes('....') ? line.replace(/\.{4,}/g, (dots) => ' '.repeat(dots.length)) : line;
}

function readWord(word: string): DigestToken | undefined {
  if (/^[0-9a-f]{32,}$/i.test(word) && /[a-f]/i.test(word)) return { start: 0, end: word.length, text: word };
  if (word.length > 4096) return undefined;
  const etag = /^[0-9a-f]{32}-[1-9]\d{0,4}(?=[\\.]?$)/i.exec(word)?.[0];
  if (etag !== undefined) return { start: 0, end: etag.length, text: etag };
  if (/^[0-9a-f]{6,}(?:\.{3}|…)/i.test(word)) return { start: 0, end: word.length, text: word, isMalformed: true };
  const labelled = LABELLED.exec(word);
  const algorithmHint = labelled ? parseAlgorithmHint(labelled[1] ?? '') : undefined;
  const bare = word.slice(labelled?.[0].length).replace(/(?:\.|\?[a-z=]*)$/, '');
  // Underscores around hex are Markdown emphasis, but in Base64 they are digits.
  const [, before = '', hex] = /^(_{0,2}(?:0x|\\)?)([0-9a-f]+)[_=]{0,2}$/i.exec(bare) ?? [];
  const start = (labelled?.[0].length ?? 0) + before.length;
  const text = hex ?? bare;
  const token = { start, end: start + text.length, text, algorithmHint };
  if (hex !== undefined) {
    if (hex.length < 20) return hex.length === 8 || hex.length === 16 ? { ...token, isShort: true } : undefined;
    return /^\d+$/.test(hex) && !isDigest(hex) ? undefined : token;
  }
  if (hasExtension(text) || text.startsWith('//')) return undefined;
  if (isDigest(text, algorithmHint) && (algorithmHint !== undefined || looksRandom(text)))
    return text.length < 20 ? { ...token, isShort: true } : token;
  return isNearlyDigest(text) || (algorithmHint && looksRandom(text)) ? { ...token, isMalformed: true } : undefined;
}

/**
 * Checks whether a word looks random. Encoded bytes switch between uppercase, lowercase and digits far more often than
 * words do.
 */
function looksRandom(word: string): boolean {
  if (word.endsWith('=') || /^(?:[A-Z2-7]+|[a-z2-7]+)$/.test(word)) return word.endsWith('=') || /\d/.test(word);
  const runs = word.match(/[A-Z]+|[a-z]+|\d+/g)?.length ?? 0;
  return runs > word.length * 0.42 && /[A-Z].*[A-Z].*[A-Z]/.test(word) && !word.includes('.');
}

function isNearlyDigest(word: string): boolean {
  if (word.length < 22 || word.length > 300) return false;
  const strays = word.replace(/[0-9a-f]/gi, '');
  // A UUID or a path can be nearly all hex.
  if (strays.length <= word.length / 8) return !/^-{4}$|[/\\]/.test(strays);
  return (
    word.length >= 26 && looksRandom(word.replace('?', '')) && (word.match(/[-_/]/g)?.length ?? 0) < word.length / 10
  );
}
