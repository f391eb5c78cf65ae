// The syntax tree that JSON and YAML share. Every scalar is kept as text.
import { t } from '@vscode/l10n';
import type { Problem } from '../../reading/list';
import type { SourceText, SourceValue } from '../source';

export type DataNode = SourceValue | MappingNode | SequenceNode;

export interface MappingNode {
  readonly kind: 'map';
  readonly pairs: readonly KeyValuePair[];
  readonly from: number;
  readonly to: number;
}

export interface SequenceNode {
  readonly kind: 'list';
  readonly items: readonly DataNode[];
  readonly from: number;
  readonly to: number;
}

export type KeyValuePair = readonly [key: SourceValue, value: DataNode];

export interface DataTree {
  readonly root: DataNode;
  /** The first syntax error, if any. `root` contains whatever could still be parsed. */
  readonly problems: readonly Problem[];
}

export type Parser = (source: SourceText) => Promise<DataTree | undefined>;

export const BACKSLASH_ESCAPE = /\\u[\da-f]{4}|\\./iy;

export function syntaxProblems(source: SourceText, language: string, offset: number | undefined): Problem[] {
  if (offset === undefined) return [];
  const message = t('This is not valid {0}, so some entries may not have been read.', language);
  return [{ line: source.span(offset, offset).line, message, isOfSyntax: true }];
}

/** Returns the value of a key in a map. If the key is repeated, the last value is used. */
export function field(node: DataNode | undefined, key: string): DataNode | undefined {
  return node?.kind === 'map' ? node.pairs.findLast(([own]) => own.text === key)?.[1] : undefined;
}

export function textField(node: DataNode | undefined, key: string): SourceValue | undefined {
  const value = field(node, key);
  return value?.kind === 'text' ? value : undefined;
}
