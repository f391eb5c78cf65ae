import { hasExtension, isBlank } from './heuristics';
import type { ChecksumText } from './checksum-text';
import { labelsIn, type AlgorithmHint } from './algorithm-hint';

const MAX_HEADING_LENGTH = 160;
const SUM_WORD = String.raw`(?:check ?sums?|sums?|hash(?:es)?|(?:message )?digests?)`;
const FILLER = new RegExp(
  String.raw`\b(?:${SUM_WORD}|values?|files?|file ?names?|names?|paths?|size)\b|[^\p{L}\d]`,
  'giu',
);
const BEFORE_SUMS = new RegExp(String.raw`^\W*${SUM_WORD}\b`, 'i');
const AFTER_SUMS = new RegExp(String.raw`\b${SUM_WORD}\W*[(:]\W*$`, 'i');

export interface SectionHeading {
  /** `undefined` if the heading names no algorithm. */
  readonly algorithmHint: AlgorithmHint | undefined;
  /** The Markdown heading level, or 7 for any other kind of heading. */
  readonly depth: number;
}

/**
 * Parses a heading such as `SHA256:`, `## Linux` or `MD5 message digest Filename`. The line must not contain a digest.
 */
export function headingAt(checksumText: ChecksumText, at: number, isComment: boolean): SectionHeading | undefined {
  const text = checksumText.text(at).trim();
  if (text.length > MAX_HEADING_LENGTH || /^(?:;|\/\/|<!--)/.test(text)) return undefined;
  const depth = /^#{1,6}(?= )/.exec(text)?.[0].length ?? 7;
  const [label, other] = labelsIn(text);
  const before = text.slice(0, label?.start);
  const after = text.slice(label?.end);
  const only = other ? undefined : label?.algorithmHint;
  if (only && `${before} ${after}`.replace(FILLER, '') === '') return { algorithmHint: only, depth };

  const startsParagraph = isBlank(checksumText.text(at - 1));
  const isMarked =
    /:\W*$|^(?:\*\*.*\*\*|\[.*\]|[=-]{2,} .* [=-]{2,})$/.test(text) ||
    /^\s*[=-]{3,}\s*$/.test(checksumText.text(at + 1));
  const isTitle = startsParagraph && text.split(/\s+/).length <= 5 && !/[.!?]$/.test(text);
  if (depth < 7 ? isComment && !startsParagraph : isComment || !(isMarked || isTitle)) return undefined;
  if (depth === 7 && hasExtension(text.replace(/\W+$/, '')) && !only) return undefined;
  // Require a word such as "checksums", because in `blake3 1.5.0` the algorithm's name is a product name.
  const isOfSums = BEFORE_SUMS.test(after) || AFTER_SUMS.test(before) || /sums?$/i.test(text.slice(0, label?.end));
  return { algorithmHint: isOfSums && !/\b(?:not?|instead)\b/i.test(text) ? only : undefined, depth };
}

/** Tracks which algorithm the headings so far imply for the lines below them. */
export interface Section {
  readonly heading?: SectionHeading;
  readonly hasDigests: boolean;
}

/**
 * Returns the section that follows a heading. A heading that names no algorithm ends the previous section, unless it is
 * a subheading.
 */
export function sectionUnder(heading: SectionHeading, section: Section): Section {
  const isSubheading = !section.hasDigests || heading.depth > (section.heading?.depth ?? 7);
  return !heading.algorithmHint && isSubheading ? section : { heading, hasDigests: false };
}
