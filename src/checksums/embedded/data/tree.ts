// The syntax tree that JSON and YAML share. Every scalar is kept as text.
import { t } from '@vscode/l10n';
import type { Problem } from '../../reading/list';
import type { SourceText, Value } from '../source';

export type Node = Value | Mapping | Sequence;

export interface Mapping {
  readonly kind: 'map';
  readonly pairs: readonly Pair[];
  readonly from: number;
  readonly to: number;
}

export interface Sequence {
  readonly kind: 'list';
  readonly items: readonly Node[];
  readonly from: number;
  readonly to: number;
}

export type Pair = readonly [key: Value, value: Node];

export interface Tree {
  readonly root: Node;
  /** The first syntax error, if any. `root` contains whatever could still be parsed. */
  readonly problems: readonly Problem[];
}

export type Parser = (source: SourceText) => Promise<Tree | undefined>;

export const BACKSLASH_ESCAPE = /\\u[\da-f]{4}|\\./iy;

export function syntaxProblems(source: SourceText, language: string, offset: number | undefined): Problem[] {
  if (offset === undefined) return [];
  const message = t('This is not valid {0}, so some entries may not have been read.', language);
  return [{ line: source.span(offset, offset).line, message, isOfSyntax: true }];
}

/** Returns the value of a key in a map. If the key is repeated, the last value is used. */
export function field(node: Node | undefined, key: string): Node | undefined {
  return node?.kind === 'map' ? node.pairs.findLast(([own]) => own.text === key)?.[1] : undefined;
}

export function textField(node: Node | undefined, key: string): Value | undefined {
  const value = field(node, key);
  return value?.kind === 'text' ? value : undefined;
}
