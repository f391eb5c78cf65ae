// Distinguishes lines that should have been entries from prose.
import { t } from '@vscode/l10n';
import { isHex } from '../../../digests/encodings';
import { malformedMessage, noDigestMessage, notHashedMessage, placeholderMessage } from '../raw-entry';
import { EXTENSION, isNearlyCrc } from '../heuristics';
import { labelsIn } from '../algorithm-hint';
import { containsDigest } from './digests';
import { wordsBesideNames, type TokenizedLine } from '../free-form/lines';
import { mentionsIn } from '../free-form/mentions';
import { Weight, type NameCandidate } from '../free-form/names';

const TOOL =
  /^(?:\S*[\\/])?(?:\w*(?:sum|deep)|rhash|openssl|gpg|md5|sha\d+|cksfv)(?:\.exe)?: (?!WARNING: \d).+:(?: |$)|^CertUtil: .*0x|^Get-FileHash ?: /;
const FAILURE =
  /^\s*(?:ERROR|UNSUPPORTED)[\s:]+\S|^WARNING: .*(?:open|read|file)|\S ?[:\t,] *(?:ERROR|FAILED(?: open or read)?|Permission denied|Access (?:is )?denied|No such file(?: or directory)?|Input\/output error|Is a directory)\W*$/i;
const UNFILLED = String.raw`(?:<(?!\/?(?:p|br|hr|a|b|div|details|summary|pre|code|img|table|t[rdh]|[uo]l|li|h\d)\b)[\w -]{1,40}>|\$?\{\{? ?[\w.]{1,40} ?\}\}?|\$\w{1,40}|TODO|TBD|[xX?0]{4,})`;
const PLACEHOLDER = new RegExp(
  String.raw`^\W{0,4}?${UNFILLED}\s+\S{1,200}${EXTENSION}\W*$|(?:[:=]|${EXTENSION}\s)[\s\x60"]*${UNFILLED}[\s\x60",]*$`,
  'i',
);
const LABELLED_VALUE = /[:=-][\s`"]*(?=\S*\d)[\w+/?=-]{7,}[\s`",]*$/;

/** Returns what is wrong with a line, regardless of the lines around it, or `undefined` if nothing is. */
export function lineProblemOf(line: TokenizedLine): string | undefined {
  const { text, digests, nameGroups: stretches } = line;
  const names = stretches.flat();
  if (digests.length > 0) {
    const isGlued = ({ text, exists: isThere }: NameCandidate): boolean =>
      /^[0-9a-f]{32}|[0-9a-f]{32}$/i.test(text) && !isHex(text) && !isThere;
    const hasMoreHex = /[0-9a-f]{8}/i.test(
      digests.reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text.slice(0, 4096)),
    );
    if (
      ((hasMoreHex || digests.some(({ isMalformed: fault }) => fault)) && RUN_TOGETHER.test(text)) ||
      (names.length > 1 && names.some(isGlued))
    )
      return t('Two entries are on this line. Add a line break between them.');
    const isEmptied = (end: number): boolean => /^"\s*:\s*(?:""|null)/.test(text.slice(end, end + 16));
    const hasEmptyValue =
      text.includes('":') &&
      [...names.filter(({ weight }) => weight > Weight.plain).map(({ span }) => span), ...labelsIn(text)].some(
        ({ end }) => isEmptied(end),
      );
    if (hasEmptyValue) return noDigestMessage();
    const hasBrokenColumn = text.split(/ {2,}/).slice(1, -1).some(isNearlyCrc);
    return hasBrokenColumn || digests.some(({ isMalformed: fault }) => fault) ? malformedMessage() : undefined;
  }
  const short = text.trimEnd().slice(0, 1024);
  const name = names.find(({ weight }) => weight >= Weight.setOff);
  if (TOOL.test(short) || (FAILURE.test(short) && (name ?? /^[A-Z]{5}/.test(short.trimStart()))))
    return notHashedMessage();
  const isLabelled = labelsIn(short).length > 0;
  if (PLACEHOLDER.test(short) && (name ?? isLabelled)) return placeholderMessage();
  const isTruncated =
    isLabelled &&
    LABELLED_VALUE.test(short.slice(-200)) &&
    wordsBesideNames(line) <= 1 &&
    !/\d\.\d|\d-\d\d-\d/.test(short.slice(-12));
  return (isTruncated && !name?.text.endsWith(short.slice(-4))) ||
    (containsGarbledGroups(short) && !containsDigest(short)) ||
    /[0-9a-f]{32}/i.test(gluedIn(short, names))
    ? malformedMessage()
    : undefined;
}

/** Matches a name or a tag that begins directly after a digest, or the reverse. */
const RUN_TOGETHER = new RegExp(
  String.raw`\.[a-z]\w{0,11}?[0-9a-f]{32}[0-9a-f]{0,96} [ *]\S|[0-9a-f]{32}(?:SHA|MD5|BLAKE)[\w-]{0,8} ?\(|\.\w{1,12}?(?:SHA|MD5|BLAKE)[\w-]{0,8} ?\(|\.\w{1,12} [0-9a-f]{8}[^\s0-9a-f]*\S*\.\w{1,12} [0-9a-f]{8}\s*$`,
  'i',
);

/**
 * Checks whether a line reports a failure for a file, in any tool's wording. Use this only next to entries, because
 * release notes mention failures too.
 */
export function reportsFailure({ text }: TokenizedLine): boolean {
  const short = text.slice(0, 1024);
  const fails = /\b(?:could ?n[o']t|can ?n?[o']t|unable|error|errno|denied|locked|failed|not found|no such)\b/i.test(
    short,
  );
  return (
    fails &&
    !/\bif\b|\bfix/i.test(short) &&
    mentionsIn(short).some(({ look, address }) => look === 'file' && address === undefined)
  );
}

/** Checks for grouped hex that contains one or two invalid characters. */
function containsGarbledGroups(line: string): boolean {
  let digits = 0;
  let strays = 0;
  if (!/\b(?:commit|fingerprint|key)\b/i.test(line))
    for (const word of line.split(/[\s:,"'`|=]+/)) {
      const own = word.replace(/[0-9a-f]/gi, '').length;
      [digits, strays] = own > 2 || word.length > 9 ? [0, 0] : [digits + word.length - own, strays + own];
      if (strays > 2) [digits, strays] = [word.length - own, own];
      if (digits >= 28 && /\d[a-f]|[a-f]\d/i.test(line)) return true;
    }
  return false;
}

/**
 * Removes URLs, standalone hex values and the names of existing files from the text. Any digest that remains is
 * attached to a word.
 */
function gluedIn(text: string, names: readonly NameCandidate[]): string {
  const rest = names.reduce((rest, name) => (name.exists ? rest.replace(name.text, '') : rest), text);
  return rest.replace(/\S*[/@]\S*|(?<![\w.-])[0-9a-f]+(?![\w-]|\.\w)/gi, '');
}
