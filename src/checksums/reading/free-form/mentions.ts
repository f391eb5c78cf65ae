// Finds possible file names in free-form text, by their appearance only.
import type { NameCodec } from '../entry';
import { EXTENSION, hasExtension, looksLikeBareName, isPlainWord, SIZE } from '../heuristics';
import { ENTITY, URL_ENCODED } from '../name-codecs';
import { labelsIn } from '../algorithm-hint';

export interface Mention {
  readonly start: number;
  readonly end: number;
  /** `file` means that it has an extension. For `bare` and `plain`, see `looksLikeBareName` and `isPlainWord`. */
  readonly look: 'file' | 'bare' | 'plain' | 'other';
  /** Whether it fills a cell or a line (apart from remarks), instead of being a word in a sentence. */
  readonly isStandalone: boolean;
  /** Whether it is quoted, linked, or follows words such as "the checksum of". */
  readonly isCited: boolean;
  readonly address?: string;
  readonly nameCodec?: NameCodec;
}

const MAX_TEXT_LENGTH = 1024;
const MAX_MENTIONS = 16;

// Mask characters. Each replaces exactly one character of the text, so that columns do not change.
const SEPARATOR_MASK = '\uf8f0';
const MARKUP_MASK = '\uf8f1';
const LABEL_MASK = '\uf8f2';
const URL_PATTERN = /\b[a-z][a-z+.-]{1,9}:\/\/[^\s"'`<>|)\]]+|(?<=\]\(|href=")[^\s")]+/gi;
const MARKUP =
  /[`"“”„«»*<>「」『』《》【】・•■●▪►→]|\[\/?(?:[biu]|code)\]|(?<!\w)_(?=[^\s_][^\s]{0,200}\.\w{1,12}_(?!\w))|(?<=\.[a-z\d]{1,12})_(?!\w)|(?<![\p{L}\d])(?:['‘]|__)|(?:['’]|__)(?![\p{L}\d])|\[(?=[^\]]{0,300}\]\()|\]\(\uf8f0*\)/gu;
/** Matches HTML and XML markup, except for the values of attributes that can contain a name. */
const TAGS =
  /<\/?[a-z][\w:-]{0,30}(?=[\s/>])|\s(?:(?:name|file|filename|path|href|src|url)=(?=")|[\w:-]{1,30}="[^"]{0,200}"(?=[^<>]{0,400}>))|\/?>(?=<|\s*$)/gi;
const SEPARATORS = /\t| {2,}|\.{4,}|[|{}：，；]|(?<!\b[a-z](?=:[\\/])):|[,;](?! )|(?<![\p{L}\d])=+|=+(?![\p{L}\d])/giu;
const FILE_END = new RegExp(String.raw`${EXTENSION}(?=$|[\s${MARKUP_MASK})\],;!（）\u3000-\u9fff]|\.(?:\s|$))`, 'gi');
const NO_FILE =
  /^(?:e\.g|i\.e|v?[\d.]+\.x|.*\.(?:com|org|net|io|dev|edu|gov)|www\..*|.*@[a-z][\w-]+\.[a-z.]+|(?:node|vue|next|nuxt|react|three|d3|express|chart)\.js)$/i;

const SUM_WORD = String.raw`(?:${LABEL_MASK}+|(?:check ?)?sums?|hash(?:es)?|digests?|(?:finger|thumb)print)`;
const BULLET = String.raw`^[\s${MARKUP_MASK}]*(?:(?:#+|\d{1,3}[.)]|\[[ x]?\]|[^\p{L}\d\s(_.]{1,3})[\s${MARKUP_MASK}]+)*`;
/** Matches everything that comes before a name and is not part of it. */
const LEAD = new RegExp(
  String.raw`${BULLET}(?:${SIZE}\s+)?(.*(?<!\p{L})(?:${SUM_WORD}|that|one)[\s${MARKUP_MASK}]+(?:(?:value|\(${LABEL_MASK}+\)) )?(?:of|for)(?: the)?(?: file)?\s+|(?:(?:${SUM_WORD}|\(${LABEL_MASK}+\)|download|file ?name|file)[\s${MARKUP_MASK}]+)+)?`,
  'iu',
);
const REMARK = new RegExp(
  String.raw`^[\s${MARKUP_MASK}]*(?:$|[-–—#(（[,;.]|//|${SIZE}|\d+(?: |$)|(?:is|has|${SUM_WORD})(?!\p{L}))`,
  'iu',
);
const FILLER = new RegExp(
  String.raw`^(?:${SUM_WORD}|the|is|are|and|or|of|for|file|files|file_?name|name|path|size|value|url|download|algorithm|integrity|oid|[\d.,:/-]+[kmgt]?i?b?|[kmgt]i?b|bytes?)$`,
  'iu',
);

export function mentionsIn(text: string): Mention[] {
  if (text.length > MAX_TEXT_LENGTH || !/[\p{L}\d]/u.test(text)) return [];
  const mentions = Array.from(text.matchAll(URL_PATTERN)).flatMap(({ 0: address, index }) => {
    const mention = mentionFromUrl(address.replace(/[.,;:]+$/, ''), true);
    return mention && mention.look !== 'other'
      ? { ...mention, start: mention.start + index, end: mention.end + index }
      : [];
  });
  for (const { 0: cell, index } of masked(text).matchAll(/[^\uf8f0]+/g)) {
    const found = namesWithExtension(cell);
    for (const mention of found.length > 0 ? found : nameWithoutExtension(cell))
      mentions.push({ ...mention, start: mention.start + index, end: mention.end + index });
  }
  return mentions.length > MAX_MENTIONS ? [] : mentions;
}

/**
 * Returns the last segment of a URL, which is the name that a download is saved under. `mayLackScheme` is for tables
 * that omit the scheme.
 */
export function mentionFromUrl(text: string, mayLackScheme: boolean): Mention | undefined {
  const scheme = /^[a-z][a-z+.-]{1,9}:\/\/[^/]*/i.exec(text)?.[0];
  const address = text.replace(/[?#].*/s, '');
  if ((scheme === undefined && !mayLackScheme) || /[\s[]/.test(address) || address === scheme) return undefined;
  const start = address.lastIndexOf('/') + 1;
  const name = address.slice(start);
  const look = lookOfLink(name, address);
  return { start, end: address.length, look, isStandalone: false, isCited: true, address, nameCodec: URL_ENCODED };
}

/** Counts the words that are not just labels for a name or a digest. Remarks in parentheses do not count. */
export function countOtherWords(text: string): number {
  if (text.length > MAX_TEXT_LENGTH) return Infinity;
  const words =
    masked(text)
      .replace(/\([^()]*\)/g, ' ')
      .match(/[\p{L}\d][\p{L}\d_.,/-]*/gu) ?? [];
  return words.filter((word) => !FILLER.test(word)).length;
}

function masked(text: string): string {
  const by = (mask: string) => (part: string) => mask.repeat(part.length);
  let result = text.replace(URL_PATTERN, by(SEPARATOR_MASK)).replace(ENTITY, by('x'));
  for (const { start, end } of labelsIn(result))
    result = result.slice(0, start) + LABEL_MASK.repeat(end - start) + result.slice(end);
  if (result.includes('<')) result = result.replace(TAGS, by(SEPARATOR_MASK));
  return result.replace(MARKUP, by(MARKUP_MASK)).replace(SEPARATORS, by(SEPARATOR_MASK));
}

function namesWithExtension(cell: string): Mention[] {
  const mentions: Mention[] = [];
  let from = 0;
  for (const { 0: extension, index } of cell.matchAll(FILE_END)) {
    const end = index + extension.length;
    if (NO_FILE.test(/[^\s(\uf8f1]*$/.exec(cell.slice(Math.max(from, end - 80), end))?.[0] ?? '')) continue;
    const [lead = '', citing] = LEAD.exec(cell.slice(from, index)) ?? [];
    const opening = findNameStart(cell, from + lead.length, index);
    const start = opening + cell.slice(opening).search(/\S/);
    const isAlone = from === 0 && /^[\s([\uf8f1\uf8f2]*$/.test(cell.slice(lead.length, start));
    const isSetOff = isAlone && REMARK.test(cell.slice(end).replace(/^\uf8f1*[)\]]/, ''));
    mentions.push({
      start,
      end,
      look: 'file',
      isStandalone: isSetOff,
      isCited: citing !== undefined || cell[start - 1] === MARKUP_MASK,
    });
    from = end;
  }
  return mentions;
}

/**
 * Finds the start of a name by scanning back to a marker or an unclosed bracket. Balanced brackets, as in
 * `setup (1).exe`, are part of the name.
 */
function findNameStart(cell: string, from: number, end: number): number {
  for (let at = end - 1, depth = 0; at >= from; at--) {
    const character = cell.charAt(at);
    if (')]）'.includes(character)) depth++;
    if (character === MARKUP_MASK || ('([（'.includes(character) && depth-- === 0)) return at + 1;
  }
  return from;
}

function nameWithoutExtension(cell: string): Mention[] {
  const lead = /^\s*\uf8f2+ ?\((?=[^()]+\))/.exec(cell)?.[0] ?? LEAD.exec(cell)?.[0] ?? '';
  const start = lead.length + cell.slice(lead.length).search(/[^\s\uf8f1[]|$/);
  const name =
    /^(?:(?! [-–—] | is\b| checksum|[,;] )[^()[\]\uf8f1\uf8f2])*/i.exec(cell.slice(start))?.[0].trimEnd() ?? '';
  if (!/[\p{L}\d]/u.test(name) || (countOtherWords(name) === 0 && !/^\d{1,6}$/.test(name))) return [];
  const look = lookOfWord(name);
  return [{ start, end: start + name.length, look, isStandalone: true, isCited: false }];
}

function lookOfLink(name: string, address: string): Mention['look'] {
  if (hasExtension(name) && !/\.(?:html?|php|aspx?|git)$/i.test(name)) return 'file';
  return looksLikeBareName(name) && /\/download\//.test(address) ? 'bare' : 'other';
}

function lookOfWord(name: string): Mention['look'] {
  if (looksLikeBareName(name) && !NO_FILE.test(name)) return 'bare';
  return isPlainWord(name) ? 'plain' : 'other';
}
