import type * as Jsonc from 'jsonc-parser';
import { Value, type SourceText } from '../source';
import { BACKSLASH_ESCAPE, syntaxProblems, type Node, type Pair, type Tree } from './tree';

/** Allows comments, trailing commas, and the `NaN` and `Infinity` that Python writes. Nothing for several values in a row, as JSON Lines has them. */
export async function parseJson(source: SourceText, from = 0, to = source.text.length): Promise<Tree | undefined> {
  const { parseTree, printParseErrorCode } = await import('jsonc-parser');
  const parse = (text: string): { root: Jsonc.Node | undefined; errors: Jsonc.ParseError[] } => {
    const errors: Jsonc.ParseError[] = [];
    return { root: parseTree(text, errors, { allowTrailingComma: true }), errors };
  };
  const text = source.text.slice(from, to);
  const first = parse(text);
  const faulty = new Set(first.errors.map(({ offset, length }) => offset + length));
  const asNumber = (word: string, at: number): string =>
    faulty.has(at + word.length) ? '1'.repeat(word.length) : word;
  const mended = faulty.size > 0 ? text.replace(/\b(?:NaN|Infinity)\b/g, asNumber) : text;
  const { root, errors } = mended === text ? first : parse(mended);
  if (!root || (errors[0] && printParseErrorCode(errors[0].error) === 'EndOfFileExpected')) return undefined;

  const scalar = ({ type, value, offset, length }: Jsonc.Node): Value => {
    const [start, end] = [from + offset, from + offset + length];
    return type === 'string'
      ? new Value(source, String(value), start + 1, end - 1, BACKSLASH_ESCAPE)
      : new Value(source, source.text.slice(start, end), start, end);
  };
  const convert = (node: Jsonc.Node): Node => {
    const { type, children = [], offset, length } = node;
    const range = { from: from + offset, to: from + offset + length };
    if (type === 'array') return { kind: 'list', items: children.map(convert), ...range };
    if (type !== 'object') return scalar(node);
    const pairs = children.flatMap(({ children: [key, value] = [] }): Pair[] =>
      key && value ? [[scalar(key), convert(value)]] : [],
    );
    return { kind: 'map', pairs, ...range };
  };
  return { root: convert(root), problems: syntaxProblems(source, 'JSON', errors[0] && from + errors[0].offset) };
}
