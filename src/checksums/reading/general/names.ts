// Weighs what looks like a name by whether such a file is there. No digest has a say in it.
import { isAboutOtherFiles, isMarkdownName } from '../file-name';
import type { Span, Spelling } from '../entry';
import type { Neighbours } from '../list';
import { isPlatformWord } from '../looks';
import type { Page } from '../page';
import { ENTITY, HTML_TEXT, JSON_STRING, MARKDOWN, TYPED } from '../spellings';
import { mentionsIn, type Mention } from './mentions';

/** How surely a piece of text is the name of the file that is meant. */
export const Weight = {
  /** An ordinary word, which counts only in a place where other lines have names. */
  plain: 1,
  /** Like the name of a file without an extension. */
  bare: 2,
  /** Cited in a sentence or an address. */
  cited: 3,
  /** In a sentence or an address, and there. */
  present: 4,
  /** Fills a cell or a line. */
  setOff: 5,
  /** Fills a cell or a line and is there, but has no extension. */
  likely: 6,
  sure: 7,
} as const;

export interface Name {
  readonly span: Span;
  readonly text: string;
  readonly spelling: Spelling;
  readonly weight: number;
  readonly isThere: boolean;
  readonly address?: string | undefined;
  /** A shorter reading of a name of several words that is not there: the last words, or those that are a file's. */
  readonly tail?: Name;
  /** It is such a reading, and words were left off. */
  readonly isTail?: boolean;
}

const MOST_WORDS = 16;

/** The names in the part of a line from `from` to `to`. */
export async function namesIn(page: Page, line: number, from: number, to: number, around: Neighbours): Promise<Name[]> {
  const text = page.text(line).slice(from, to);
  const names: Name[] = [];
  for (const mention of mentionsIn(text)) {
    const reading = async (start: number): Promise<Name> => {
      const span = { line, start: from + start, end: from + mention.end };
      const spelling = mention.spelling ?? spellingOf(text, start, mention.end, page);
      const name = spelling.read(page.nameAt(span)) ?? '';
      const isThere = (await around.find(name)) !== undefined;
      return { span, text: name, spelling, isThere, weight: weigh(mention, isThere), address: mention.address };
    };
    const [longer, shorter] = otherStarts(text, mention);
    let name: Name | undefined;
    for (const start of [...longer, mention.start]) if ((name = await reading(start)).isThere) break;
    let tail: Name | undefined;
    if (!name?.isThere) for (const start of shorter) if ((tail = await reading(start)).isThere) break;
    // In a sentence, nothing suggests that the words before a name are part of it.
    let chosen = name;
    if (tail && name) chosen = mention.isSetOff || text[mention.start - 1] === '`' ? { ...name, tail } : tail;
    if (chosen && chosen.weight > 0) names.push(chosen);
  }
  // A name that holds a separator was found whole, and its first part is then no name.
  return names.filter(
    (name) => !names.some((other) => other.isThere && other !== name && covers(other.span, name.span)),
  );
}

/**
 * Whether `Windows build a.zip` means `a.zip`, as `my report.pdf` does not mean `report.pdf`. Only the other lines can
 * tell, so this takes all the names of a text and returns how to read each.
 */
export function readingOfTails(names: readonly Name[]): (name: Name) => Name {
  const whole = names.filter(({ weight }) => weight >= Weight.likely);
  const taken = new Set(whole.map(({ text }) => text));
  const isFree = ({ tail }: Name): boolean => tail?.isThere === true && !taken.has(tail.text);
  const holdSpaces = whole.some(({ text }) => text.includes(' '));
  const areUsual = !holdSpaces && names.filter(isFree).length > Math.max(whole.length, 1);
  return (name) => {
    if (!name.tail || (name.tail.isThere && !isFree(name))) return name;
    const head = name.text
      .slice(0, -name.tail.text.length)
      .split(/[^\p{L}\d_.-]+|^[-_]+|-(?= )|^\d+(?=\))/u)
      .filter(Boolean);
    return areUsual || (!holdSpaces && name.tail.isThere && head.every(isPlatformWord))
      ? { ...name.tail, isTail: head.length > 0 }
      : name;
  };
}

/** The likeliest names. More than one is a tie. */
export function likeliest(names: readonly Name[]): Name[] {
  if (names.length < 2) return [...names];
  const isLesser = (name: Name, other: Name): boolean =>
    // `a.zip.asc` beside `a.zip`, and `a.zip` beside `sub/a.zip`.
    (other.weight >= Weight.cited && isAboutOtherFiles(name.text) && !isAboutOtherFiles(other.text)) ||
    (other.weight >= Weight.setOff &&
      /[\\/]$/.test(other.text.slice(0, -name.text.length)) &&
      other.text.endsWith(name.text));
  const rivals = names.filter((name) => !names.some((other) => isLesser(name, other)));
  const top = Math.max(...rivals.map(({ weight }) => weight));
  const best = rivals.filter(({ weight }) => weight === top);
  return best.filter((name, index) => best.findIndex(({ text }) => text === name.text) === index);
}

/** What a name's looks are worth, whether or not it is there: a file's going must not change who has which digest. */
export function standingOf(name: Name | undefined): number {
  const weight = name?.weight ?? 0;
  if (weight >= Weight.setOff) return 4;
  return weight >= Weight.cited ? 3 : weight;
}

function weigh({ look, isSetOff, isCited }: Mention, isThere: boolean): number {
  if (isThere && !isSetOff) return Weight.present;
  if (isThere) return look === 'file' ? Weight.sure : Weight.likely;
  if (look === 'file' && isSetOff) return Weight.setOff;
  if (look === 'file') return isCited ? Weight.cited : 0;
  return look === 'other' ? 0 : Weight[look];
}

/** Where else the name could begin: before the mention, and inside it. Each has the longest reading first. */
function otherStarts(text: string, { start, end, address, look }: Mention): [number[], number[]] {
  if (address !== undefined || (start === 0 && /^\w[\w./+-]*$/.test(text.slice(0, end)))) return [[], []];
  const words = Array.from(
    text.slice(0, end).matchAll(/(?<!\S)\S|(?<=^\s*(?:-|\d+\)))\w|(?<=[\u3000-\u9fff])[a-z\d]/gi),
    ({ index }) => index,
  ).slice(-MOST_WORDS);
  return [words.filter((word) => word < start), look === 'file' ? words.filter((word) => word > start) : []];
}

function spellingOf(text: string, start: number, end: number, { fileName }: Page): Spelling {
  if (text[start - 1] === '"' && text[end] === '"' && (/\.json$/i.test(fileName) || /\\[\\/u]/.test(text)))
    return JSON_STRING;
  const name = text.slice(start, end);
  if (name.search(ENTITY) >= 0) return HTML_TEXT;
  // `bin\_tool.exe` may be a path, but no path has two such backslashes and no other.
  const isEscaped = isMarkdownName(fileName) || /^[^\\]*(?:\\_[^\\]*){2,}$/.test(name);
  return isEscaped && name.includes('\\_') ? MARKDOWN : TYPED;
}

function covers(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
