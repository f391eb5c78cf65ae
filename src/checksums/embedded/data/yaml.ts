import type * as Yaml from 'yaml';
import { SourceValue } from '../source';
import { BACKSLASH_ESCAPE, syntaxProblems, type DataNode, type KeyValuePair, type Parser } from './tree';

/** Parses YAML. A file with several documents is returned as a sequence. */
export const parseYaml: Parser = async (source) => {
  const { parseAllDocuments, isAlias, isMap, isScalar, isSeq } = await import('yaml');
  // Use the failsafe schema, because any other would read a digest of digits and one `e` as a number.
  const documents = parseAllDocuments(source.text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  const anchored = new Map<string, SourceValue>();

  const scalar = ({ value, type }: Yaml.Scalar, from: number, to: number): SourceValue => {
    const text = typeof value === 'string' ? value : '';
    if (type === 'QUOTE_DOUBLE') return new SourceValue(source, text, from + 1, to - 1, BACKSLASH_ESCAPE);
    if (type === 'QUOTE_SINGLE') return new SourceValue(source, text, from + 1, to - 1, /''/y);
    const own = text.trim();
    const at = source.text.slice(from, to).lastIndexOf(own);
    return at < 0
      ? new SourceValue(source, own, from, to)
      : new SourceValue(source, own, from + at, from + at + own.length);
  };
  const convert = (node: unknown, after: number): DataNode => {
    const [from, to] = (node as Yaml.ParsedNode | null)?.range ?? [after, after];
    if (isScalar(node)) {
      const value = scalar(node, from, to);
      if (node.anchor !== undefined) anchored.set(node.anchor, value);
      return value;
    }
    if (isSeq(node)) return { kind: 'list', items: node.items.map((item) => convert(item, from)), from, to };
    if (!isMap(node)) {
      const original = isAlias(node) ? anchored.get(node.source) : undefined;
      if (original) original.isShared = true;
      return new SourceValue(source, original?.text ?? '', from, to);
    }
    const pairs = node.items.flatMap((pair): KeyValuePair[] => {
      const key = convert(pair.key, from);
      return key.kind === 'text' ? [[key, convert(pair.value, key.to)]] : [];
    });
    return { kind: 'map', pairs, from, to: pairs.at(-1)?.[1].to ?? to };
  };
  const items = documents.map(({ contents }) => convert(contents, 0));
  const [first, second] = items;
  return {
    root: first && !second ? first : { kind: 'list', items, from: 0, to: source.text.length },
    problems: syntaxProblems(source, 'YAML', documents.flatMap(({ errors }) => errors)[0]?.pos[0]),
  };
};
