// Detects suspicious names. A free-form line can match a tool's format while having extra text in the position of the
// name.
import type { Entry } from './entry';
import { EXTENSION, hasExtension, looksLikeBareName, lastPart, SIZE } from './heuristics';
import { labelsIn } from './algorithm-hint';

const ONE_WORD = /^[^\s"'`,:;|=(<*“]*$/;
/**
 * Matches a short word that is not a size or a label and is not in brackets, as is true of most names. The full check
 * takes ten times as long.
 */
const SHORT_AND_PLAIN = /^\d+$|^[^\d[].*\.|^[^[]*\.(?!byte)[a-z]{2}[^bo]|^(?!sha|\[).*\//i;
/** Matches text that is certainly not just a file name. */
const CERTAIN_EXTRA_TEXT = new RegExp(
  [
    String.raw`^(?:[|=:•>]+\s|\d{4}-\d\d-\d\d \d\d:\d\d|${SIZE}(?:\s|$)|[a-z]{2,9}:\/\/)`,
    String.raw`^(?:".*"|\x60.*\x60|“.*”|\*\*.*\*\*)(?:\s|$)|^(?:'.*'|<.*>|\(.*\)|\[.*[\])]|\*.*\*)$`,
    String.raw`[\s(]${SIZE}\)?$|\t| \| |[:,;=]$|\) ?= ?[\w+/]{8}|${EXTENSION}(?: +#| +\/\/| {2,}\d+$)`,
    String.raw`(?:^|[\s:=,])[0-9a-f]{20,140}(?:[\s,]|$)|[0-9a-f]{32} [ *]|\.\w{1,12} +[0-9a-f]{7,9}`,
    String.raw`^\S{0,30} {2}[\w+/?-]{22,}(?: |$)|\S {2}[\w+/?-]{26,140}={0,2}(?: {2}|$)|(?:[0-9a-f]{8} ){3}`,
  ].join('|'),
  'i',
);
/** Matches a bullet, a size without a unit, or a tag. Real names can also begin with these. */
const POSSIBLE_EXTRA_TEXT = /^(?:[-–—*#]+\s|\d+\s{2}|[[(].*[\])]\s)|: |\S {2,}\S/;
const INNER_EXTENSION = new RegExp(String.raw`${EXTENSION}[\s,;:]`, 'i');
/** Matches the suffix that systems add to the name of a copy, such as ` (1)` or ` - Copy`. */
const COPY_SUFFIX = /[ -]*(?:\(\d+\)|\(?(?:\w+ )?copy\b.*|\d\d?)$/i;

/**
 * Checks whether an entry's name contains extra text, for use when no file has that name. Returns `surely` if it
 * contains a size, a label or similar, and `perhaps` if it only contains other words.
 */
export function hasExtraTextInName(
  { name, written, isStated }: Pick<Entry, 'name' | 'written' | 'isStated'>,
  typable: 'clear' | 'loose',
): 'surely' | 'perhaps' | undefined {
  if (name.length > 1024) return /[0-9a-f]{32}\s/i.test(name) ? 'surely' : undefined;
  const isShort = written.length < 20 && !isStated;
  if (
    typable === 'loose' &&
    !hasExtension(name.trimEnd()) &&
    (isShort || !looksLikeBareName(name.trim())) &&
    !/^[U^]\S*$/.test(name)
  )
    return isShort ? 'surely' : 'perhaps';
  if (ONE_WORD.test(name) && (name.length > 12 || SHORT_AND_PLAIN.test(name))) return undefined;
  const text = name.trim();
  const [label] = labelsIn(text);
  if (
    CERTAIN_EXTRA_TEXT.test(text) ||
    (label && /^[\s(]*$|\s\(?$/.test(text.slice(0, label.start)) && /^(?:[:)]|$)/.test(text.slice(label.end)))
  )
    return 'surely';
  if (typable === 'loose' && /\s/.test(text)) {
    if (isShort) return 'surely';
    const startsLikeProse = /^(?:is|for|of|the|[-–—*#]+|\d+)\s/.test(text);
    return startsLikeProse || POSSIBLE_EXTRA_TEXT.test(text) || INNER_EXTENSION.test(text) ? 'perhaps' : undefined;
  }
  const last = lastPart(text);
  const end = INNER_EXTENSION.exec(last);
  const isRemark =
    end !== null && !hasExtension(last) && last.slice(end.index + end[0].length).replace(COPY_SUFFIX, '') !== '';
  return isRemark || POSSIBLE_EXTRA_TEXT.test(text) ? 'perhaps' : undefined;
}
