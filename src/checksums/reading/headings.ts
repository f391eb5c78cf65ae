import { hasExtension, isBlank } from './looks';
import type { Page } from './page';
import { labelsIn, type Statement } from './statement';

const LONGEST_HEADING = 160;
const SUM_WORD = String.raw`(?:check ?sums?|sums?|hash(?:es)?|(?:message )?digests?)`;
const FILLER = new RegExp(
  String.raw`\b(?:${SUM_WORD}|values?|files?|file ?names?|names?|paths?|size)\b|[^\p{L}\d]`,
  'giu',
);
const BEFORE_SUMS = new RegExp(String.raw`^\W*${SUM_WORD}\b`, 'i');
const AFTER_SUMS = new RegExp(String.raw`\b${SUM_WORD}\W*[(:]\W*$`, 'i');

export interface Heading {
  /** Absent if it names no algorithm. */
  readonly statement: Statement | undefined;
  /** As in Markdown, and 7 for any other. */
  readonly depth: number;
}

/** `SHA256:`, `## Linux`, or `MD5 message digest    Filename`. The line must hold no digest. */
export function headingAt(page: Page, at: number, isComment: boolean): Heading | undefined {
  const text = page.text(at).trim();
  if (text.length > LONGEST_HEADING || /^(?:;|\/\/|<!--)/.test(text)) return undefined;
  const depth = /^#{1,6}(?= )/.exec(text)?.[0].length ?? 7;
  const [label, other] = labelsIn(text);
  const before = text.slice(0, label?.start);
  const after = text.slice(label?.end);
  const only = other ? undefined : label?.statement;
  if (only && `${before} ${after}`.replace(FILLER, '') === '') return { statement: only, depth };

  const startsParagraph = isBlank(page.text(at - 1));
  const isMarked =
    /:\W*$|^(?:\*\*.*\*\*|\[.*\]|[=-]{2,} .* [=-]{2,})$/.test(text) || /^\s*[=-]{3,}\s*$/.test(page.text(at + 1));
  const isTitle = startsParagraph && text.split(/\s+/).length <= 5 && !/[.!?]$/.test(text);
  if (depth < 7 ? isComment && !startsParagraph : isComment || !(isMarked || isTitle)) return undefined;
  if (depth === 7 && hasExtension(text.replace(/\W+$/, '')) && !only) return undefined;
  // In `blake3 1.5.0` the word is a product's name.
  const isOfSums = BEFORE_SUMS.test(after) || AFTER_SUMS.test(before) || /sums?$/i.test(text.slice(0, label?.end));
  return { statement: isOfSums && !/\b(?:not?|instead)\b/i.test(text) ? only : undefined, depth };
}

/** Which algorithm the headings so far give the lines below them. */
export interface Section {
  readonly heading?: Heading;
  readonly hasDigests: boolean;
}

/** A heading that names no algorithm ends the one before, unless it is a subheading of it. */
export function sectionUnder(heading: Heading, section: Section): Section {
  const isSubheading = !section.hasDigests || heading.depth > (section.heading?.depth ?? 7);
  return !heading.statement && isSubheading ? section : { heading, hasDigests: false };
}
