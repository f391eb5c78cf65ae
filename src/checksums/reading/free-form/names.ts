// Scores possible file names, partly by whether such a file exists. Digests never affect the score.
import { isChecksumOrSignatureName, isMarkdownName } from '../file-name';
import type { TextSpan, NameCodec } from '../entry';
import type { SiblingFiles } from '../list';
import { isPlatformWord } from '../heuristics';
import type { ChecksumText } from '../checksum-text';
import { ENTITY, HTML_TEXT, JSON_STRING, MARKDOWN, FREE_FORM } from '../name-codecs';
import { mentionsIn, type Mention } from './mentions';

/** How certain it is that a piece of text is the name of the intended file. */
export const Weight = {
  /** An ordinary word, which counts only in a position where other lines have names. */
  plain: 1,
  /** Looks like a file name without an extension. */
  bare: 2,
  /** Cited in a sentence or a URL. */
  cited: 3,
  /** Appears in a sentence or a URL, and the file exists. */
  present: 4,
  /** Fills a cell or a line. */
  setOff: 5,
  /** Fills a cell or a line, and the file exists, but the name has no extension. */
  likely: 6,
  sure: 7,
} as const;

export interface NameCandidate {
  readonly span: TextSpan;
  readonly text: string;
  readonly nameCodec: NameCodec;
  readonly weight: number;
  readonly exists: boolean;
  readonly address?: string | undefined;
  /**
   * A shorter interpretation of a name of several words that matches no file: its last words, or the words that do
   * match a file.
   */
  readonly tail?: NameCandidate;
  /** Whether this name is such a shorter interpretation, with words removed. */
  readonly isTail?: boolean;
}

const MAX_WORDS = 16;

/** Returns the possible names in the part of a line from `from` to `to`. */
export async function namesIn(
  checksumText: ChecksumText,
  line: number,
  from: number,
  to: number,
  siblings: SiblingFiles,
): Promise<NameCandidate[]> {
  const text = checksumText.text(line).slice(from, to);
  const names: NameCandidate[] = [];
  for (const mention of mentionsIn(text)) {
    const reading = async (start: number): Promise<NameCandidate> => {
      const span = { line, start: from + start, end: from + mention.end };
      const nameCodec = mention.nameCodec ?? spellingOf(text, start, mention.end, checksumText);
      const name = nameCodec.read(checksumText.nameAt(span)) ?? '';
      const exists = (await siblings.find(name)) !== undefined;
      return { span, text: name, nameCodec, exists, weight: weigh(mention, exists), address: mention.address };
    };
    const [longer, shorter] = otherStarts(text, mention);
    let name: NameCandidate | undefined;
    for (const start of [...longer, mention.start]) if ((name = await reading(start)).exists) break;
    let tail: NameCandidate | undefined;
    if (!name?.exists) for (const start of shorter) if ((tail = await reading(start)).exists) break;
    // In a sentence, use the shorter name, because nothing suggests that the words before it are part of it.
    let chosen = name;
    if (tail && name) chosen = mention.isStandalone || text[mention.start - 1] === '`' ? { ...name, tail } : tail;
    if (chosen && chosen.weight > 0) names.push(chosen);
  }
  // If a name that contains a separator matches an existing file as a whole, its parts are not names.
  return names.filter(
    (name) => !names.some((other) => other.exists && other !== name && covers(other.span, name.span)),
  );
}

/**
 * Decides whether to drop the leading words of names: `Windows build a.zip` may mean `a.zip`, but `my report.pdf` does
 * not mean `report.pdf`. Only the other lines can show which applies, so this takes all names in the text and returns a
 * function that resolves each one.
 */
export function createTailResolver(names: readonly NameCandidate[]): (name: NameCandidate) => NameCandidate {
  const whole = names.filter(({ weight }) => weight >= Weight.likely);
  const taken = new Set(whole.map(({ text }) => text));
  const isFree = ({ tail }: NameCandidate): boolean => tail?.exists === true && !taken.has(tail.text);
  const holdSpaces = whole.some(({ text }) => text.includes(' '));
  const areUsual = !holdSpaces && names.filter(isFree).length > Math.max(whole.length, 1);
  return (name) => {
    if (!name.tail || (name.tail.exists && !isFree(name))) return name;
    const head = name.text
      .slice(0, -name.tail.text.length)
      .split(/[^\p{L}\d_.-]+|^[-_]+|-(?= )|^\d+(?=\))/u)
      .filter(Boolean);
    return areUsual || (!holdSpaces && name.tail.exists && head.every(isPlatformWord))
      ? { ...name.tail, isTail: head.length > 0 }
      : name;
  };
}

/** Returns the most likely names. More than one means a tie. */
export function likeliestNames(names: readonly NameCandidate[]): NameCandidate[] {
  if (names.length < 2) return [...names];
  const isLesser = (name: NameCandidate, other: NameCandidate): boolean =>
    // `a.zip.asc` ranks below `a.zip`, and `a.zip` ranks below `sub/a.zip`.
    (other.weight >= Weight.cited && isChecksumOrSignatureName(name.text) && !isChecksumOrSignatureName(other.text)) ||
    (other.weight >= Weight.setOff &&
      /[\\/]$/.test(other.text.slice(0, -name.text.length)) &&
      other.text.endsWith(name.text));
  const contenders = names.filter((name) => !names.some((other) => isLesser(name, other)));
  const top = Math.max(...contenders.map(({ weight }) => weight));
  const best = contenders.filter(({ weight }) => weight === top);
  return best.filter((name, index) => best.findIndex(({ text }) => text === name.text) === index);
}

/**
 * Returns a name's score by appearance only, whether or not the file exists. Deleting a file must not change which
 * digest belongs to which name.
 */
export function appearanceScoreOf(name: NameCandidate | undefined): number {
  const weight = name?.weight ?? 0;
  if (weight >= Weight.setOff) return 4;
  return weight >= Weight.cited ? 3 : weight;
}

function weigh({ look, isStandalone: isSetOff, isCited }: Mention, exists: boolean): number {
  if (exists && !isSetOff) return Weight.present;
  if (exists) return look === 'file' ? Weight.sure : Weight.likely;
  if (look === 'file' && isSetOff) return Weight.setOff;
  if (look === 'file') return isCited ? Weight.cited : 0;
  return look === 'other' ? 0 : Weight[look];
}

/**
 * Returns other offsets at which the name could begin: those before the mention, and those inside it. Both arrays have
 * the longest name first.
 */
function otherStarts(text: string, { start, end, address, look }: Mention): [number[], number[]] {
  if (address !== undefined || (start === 0 && /^\w[\w./+-]*$/.test(text.slice(0, end)))) return [[], []];
  const words = Array.from(
    text.slice(0, end).matchAll(/(?<!\S)\S|(?<=^\s*(?:-|\d+\)))\w|(?<=[\u3000-\u9fff])[a-z\d]/gi),
    ({ index }) => index,
  ).slice(-MAX_WORDS);
  return [words.filter((word) => word < start), look === 'file' ? words.filter((word) => word > start) : []];
}

function spellingOf(text: string, start: number, end: number, { fileName }: ChecksumText): NameCodec {
  if (text[start - 1] === '"' && text[end] === '"' && (/\.json$/i.test(fileName) || /\\[\\/u]/.test(text)))
    return JSON_STRING;
  const name = text.slice(start, end);
  if (name.search(ENTITY) >= 0) return HTML_TEXT;
  // `bin\_tool.exe` may be a Windows path. A name with two `\_` and no other backslash is taken as escaped Markdown.
  const isEscaped = isMarkdownName(fileName) || /^[^\\]*(?:\\_[^\\]*){2,}$/.test(name);
  return isEscaped && name.includes('\\_') ? MARKDOWN : FREE_FORM;
}

function covers(outer: TextSpan, inner: TextSpan): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
