import { familyNamed } from '../../digests/candidates';
import { findAlgorithm, isNotOffered, type Algorithm } from '../../digests/catalogue';

/** What a tag, a heading or a file's name says that digests are. */
export interface Statement {
  readonly label: string;
  /** Absent if the algorithm is not offered. */
  readonly algorithms?: readonly Algorithm[];
}

/** A statement where it stands in a line. */
export interface Label {
  readonly start: number;
  readonly end: number;
  readonly statement: Statement;
}

/** For a place that can only hold an algorithm's name, such as a tag. */
export function readStatement(label: string): Statement | undefined {
  if (label.length > 32) return undefined;
  if (isNotOffered(label)) return { label };
  const algorithm = findAlgorithm(label);
  const algorithms = algorithm ? [algorithm] : familyNamed(label);
  return algorithms && { label, algorithms };
}

const WORD = /(?<![\w./\\-])[a-z][\w/-]{1,30}(?: (?:1|32|224|256|384|512)\b)?(?![\w/\\-]|\.\w)/gi;
const AFFIX = /^(?:check)?(?:sum|hash|digest|file)[_-]?|[_-]?(?:(?:check)?sums?|hash(?:es)?|digests?|hex)$/gi;
/** Without a digit, an algorithm's name is also an ordinary word, so it must be in capitals or before a colon. */
const WORDLIKE = /^\D+$|^b[23]$/i;

/** The algorithms that running text names. */
export function labelsIn(text: string): Label[] {
  const labels: Label[] = [];
  for (const { 0: word, index: start } of text.matchAll(WORD)) {
    const name = word.replace(AFFIX, '');
    const statement = name.length > 1 ? readStatement(name) : undefined;
    if (!statement) continue;
    const end = start + word.length;
    const isMarked = name === name.toUpperCase() || name !== word || /^\W?[:=]/.test(text.slice(end, end + 2));
    const isLabel = /^b[23]$/i.test(name) ? name !== word : isMarked || /^whirlpool$/i.test(name);
    if (!WORDLIKE.test(name) || isLabel) labels.push({ start, end, statement });
  }
  return labels;
}
