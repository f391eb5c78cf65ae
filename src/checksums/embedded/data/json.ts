import type * as Jsonc from 'jsonc-parser';
import { memoized } from '../../../common/collections';
import { SourceValue, type SourceText } from '../source';
import { BACKSLASH_ESCAPE, syntaxProblems, type DataNode, type KeyValuePair, type DataTree } from './tree';

interface Parsed {
  readonly root: DataNode | undefined;
  /** The syntax errors, with offsets relative to the start of the JSON. */
  readonly errors: readonly Jsonc.ParseError[];
}

/** An object or an array whose end has not been reached. */
interface OpenNode {
  readonly from: number;
  readonly pairs: KeyValuePair[];
  readonly items: DataNode[];
  /** In an object, the key that is waiting for its value. */
  key: SourceValue | undefined;
}

/**
 * Parses JSON, allowing comments, trailing commas, and the `NaN` and `Infinity` that Python writes. Returns `undefined`
 * for several values in a row, as in JSON Lines.
 */
export async function parseJson(source: SourceText, from = 0, to = source.text.length): Promise<DataTree | undefined> {
  const library = await import('jsonc-parser');
  const text = source.text.slice(from, to);
  const first = parse(library, source, from, text);
  const faulty = new Set(first.errors.map(({ offset, length }) => offset + length));
  const asNumber = (word: string, at: number): string =>
    faulty.has(at + word.length) ? '1'.repeat(word.length) : word;
  const fixed = faulty.size > 0 ? text.replace(/\b(?:NaN|Infinity)\b/g, asNumber) : text;
  const { root, errors } = fixed === text ? first : parse(library, source, from, fixed);
  const [error] = errors;
  if (!root || (error && library.printParseErrorCode(error.error) === 'EndOfFileExpected')) return undefined;
  return { root, problems: syntaxProblems(source, 'JSON', error && from + error.offset) };
}

/**
 * Parses `text`, which starts at offset `base` in the source. Nodes are built while parsing, because the library's own
 * tree would double the memory use.
 */
function parse({ visit }: Pick<typeof Jsonc, 'visit'>, source: SourceText, base: number, text: string): Parsed {
  const errors: Jsonc.ParseError[] = [];
  const open: OpenNode[] = [];
  let root: DataNode | undefined;
  // Intern the keys, because all records in a document have the same few keys.
  const shared = memoized((key: string) => key);

  const stringAt = (value: string, offset: number, length: number): SourceValue =>
    new SourceValue(source, value, base + offset + 1, base + offset + length - 1, BACKSLASH_ESCAPE);
  const add = (node: DataNode): void => {
    const parent = open.at(-1);
    if (!parent) root ??= node;
    else if (parent.key) parent.pairs.push([parent.key, node]);
    else parent.items.push(node);
    if (parent) parent.key = undefined;
  };
  const begin = (offset: number): void => void open.push({ from: base + offset, pairs: [], items: [], key: undefined });
  const end = (kind: 'map' | 'list', offset: number, length: number): void => {
    const { from = 0, pairs = [], items = [] } = open.pop() ?? {};
    const to = base + offset + length;
    // Copy the array to free its unused capacity.
    add(kind === 'map' ? { kind, pairs: pairs.slice(), from, to } : { kind, items: items.slice(), from, to });
  };
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: begin,
    onArrayBegin: begin,
    onObjectEnd: (offset, length) => end('map', offset, length),
    onArrayEnd: (offset, length) => end('list', offset, length),
    onObjectProperty(key, offset, length) {
      const parent = open.at(-1);
      if (parent) parent.key = stringAt(shared(key), offset, length);
    },
    onLiteralValue(value: unknown, offset, length) {
      const start = base + offset;
      if (typeof value === 'string') add(stringAt(value, offset, length));
      else add(new SourceValue(source, source.text.slice(start, start + length), start, start + length));
    },
    onError: (error, offset, length) => void errors.push({ error, offset, length }),
  };
  visit(text, visitor, { allowTrailingComma: true });
  return { root, errors };
}
