import { familyNamed } from '../../digests/candidates';
import { findAlgorithm, isUnsupportedAlgorithm, type Algorithm } from '../../digests/catalogue';

/** The algorithm that a tag, a heading or a file name states for some digests. */
export interface AlgorithmHint {
  readonly label: string;
  /** `undefined` if the algorithm is not supported. */
  readonly algorithms?: readonly Algorithm[];
}

/** An algorithm's name in a line, with its position. */
export interface AlgorithmLabel {
  readonly start: number;
  readonly end: number;
  readonly algorithmHint: AlgorithmHint;
}

/** Parses an algorithm's name. Use it where the text can only be such a name, as in a tag. */
export function parseAlgorithmHint(label: string): AlgorithmHint | undefined {
  if (label.length > 32) return undefined;
  if (isUnsupportedAlgorithm(label)) return { label };
  const algorithm = findAlgorithm(label);
  const algorithms = algorithm ? [algorithm] : familyNamed(label);
  return algorithms && { label, algorithms };
}

const WORD = /(?<![\w./\\-])[a-z][\w/-]{1,30}(?: (?:1|32|224|256|384|512)\b)?(?![\w/\\-]|\.\w)/gi;
const AFFIX = /^(?:check)?(?:sum|hash|digest|file)[_-]?|[_-]?(?:(?:check)?sums?|hash(?:es)?|digests?|hex)$/gi;
/**
 * Matches algorithm names that could be ordinary words, such as those without a digit. They count only in capitals or
 * before a colon.
 */
const WORDLIKE = /^\D+$|^b[23]$/i;

/** Returns the algorithm names in free-form text. */
export function labelsIn(text: string): AlgorithmLabel[] {
  const labels: AlgorithmLabel[] = [];
  for (const { 0: word, index: start } of text.matchAll(WORD)) {
    const name = word.replace(AFFIX, '');
    const algorithmHint = name.length > 1 ? parseAlgorithmHint(name) : undefined;
    if (!algorithmHint) continue;
    const end = start + word.length;
    const isMarked = name === name.toUpperCase() || name !== word || /^\W?[:=]/.test(text.slice(end, end + 2));
    const isLabel = /^b[23]$/i.test(name) ? name !== word : isMarked || /^whirlpool$/i.test(name);
    if (!WORDLIKE.test(name) || isLabel) labels.push({ start, end, algorithmHint });
  }
  return labels;
}
