// Reads generic XML. Its elements are treated like the records of a JSON document.
import { UTF8 } from '../../reading/decode';
import type { Entry } from '../../reading/entry';
import { containsDigest } from '../../reading/free-form/digests';
import { readList } from '../../reading/read';
import { createKeyClassifier, type KeyRole } from '../data/fields';
import { collectEntries } from '../data/collect';
import type { DataNode, KeyValuePair } from '../data/tree';
import type { EmbeddedContext, EmbeddedFormat, EmbeddedContent } from '../format';
import { SourceValue, type SourceText } from '../source';
import { encodingDeclaredIn, parseXml, rootNamed, type XmlElement } from '../xml/tree';

const MAX_TEXT_COMPARISON_LENGTH = 4 << 20;

export const xml: EmbeddedFormat = {
  name: 'XML',
  matchesName: () => false,
  head: rootNamed(String.raw`(?!(?:html|head|body|p|div|pre|table|details|h\d)\b)[a-z][\w.-]*`),
  maxAutoSize: 2 << 20,
  charsetOf: encodingDeclaredIn,
  async read(source, context) {
    const document = await parseXml(source, context.signal);
    // Malformed XML may really be HTML or Markdown, and so may a document with hashes in its prose. Both are read as
    // free-form text.
    if (!document || document.problems.length > 0) return undefined;
    const reading = await collectEntries(source, toNode(source, document.root, createKeyClassifier()), context);
    const read = new Set(
      [...reading.entries.map(({ digestSpan }) => digestSpan), ...reading.problems].map(({ line }) => line),
    );
    const hasOthers = source.lines().some((text, line) => !read.has(line) && containsDigest(text.slice(0, 4096)));
    const hasNames = reading.entries.some(({ extras }) => extras?.pin?.skip?.kind !== 'unnamed');
    if (!hasNames || hasOthers || (await textReaderAgrees(source, reading, context))) return undefined;
    return { ...reading, isDocument: true, embedding: {} };
  },
};

/**
 * Checks whether the text reader finds the same entries. If so, the document is read as text, because an update can add
 * and remove entries only in text.
 */
async function textReaderAgrees(
  source: SourceText,
  { entries, problems }: Pick<EmbeddedContent, 'entries' | 'problems'>,
  context: EmbeddedContext,
): Promise<boolean> {
  if (problems.length > 0 || source.text.length > MAX_TEXT_COMPARISON_LENGTH) return false;
  const text = await readList({ lines: source.lines(), isNulEnded: false, encoding: UTF8, notes: [] }, context);
  const keysOf = (all: Iterable<Entry>): string =>
    Array.from(all, ({ name, expected, algorithm }) => `${name} ${algorithm.id} ${expected}`)
      .sort()
      .join('\n');
  return text.problems.length === 0 && keysOf(text.entries) === keysOf(entries);
}

function toNode(source: SourceText, element: XmlElement, roleOf: (key: string) => KeyRole): DataNode {
  const { name, attributes, children, text, from, to } = element;
  const hasHash = [...attributes.keys()].some((key) => roleOf(key).kind === 'digest');
  const isPlain = attributes.size === 0 || (!hasHash && ['name', 'size'].includes(roleOf(name).kind));
  if (text?.text && isPlain) return text;
  const pair = (key: string, node: DataNode): KeyValuePair => [
    new SourceValue(source, key, node.from, node.from),
    node,
  ];
  const pairs = Array.from(attributes, ([key, value]) => pair(key, value));
  for (const child of children) {
    // In `<location href="a.zip"/>`, the name belongs to the enclosing record.
    const address = child.attributes.size === 1 && child.text?.text === '' ? child.attributes.get('href') : undefined;
    pairs.push(address ? pair('path', address) : pair(child.name, toNode(source, child, roleOf)));
  }
  // The text is a name in `<file md5="…">a.zip</file>`, and a value in `<hash type="md5">…</hash>`.
  if (text?.text) pairs.push(pair(name === 'file' ? 'file' : 'value', text));
  return { kind: 'map', pairs, from, to };
}
