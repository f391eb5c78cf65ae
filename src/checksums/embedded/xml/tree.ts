// Parses an XML document into elements. A DTD is skipped, so no entity is ever fetched or expanded.
import { Pacer } from '../../../common/pace';
import type { Problem } from '../../reading/list';
import { syntaxProblems } from '../data/tree';
import { SourceValue, type SourceText } from '../source';

const CHUNK_LENGTH = 1 << 16;
const REFERENCE = /&#?\w+;/y;
/** Matches what may precede the root element: the declaration, comments and a DTD. */
const PROLOGUE = String.raw`^\s*(?:(?:<\?[^>]*>|<!--(?:(?!-->)[^])*-->|<!DOCTYPE[^>[]*(?:\[[^\]]*\]\s*)?>)\s*)*`;

export interface XmlElement {
  /** The element's name, in lowercase and without a namespace prefix. The keys of `attributes` have the same form. */
  readonly name: string;
  readonly attributes: ReadonlyMap<string, SourceValue>;
  readonly children: XmlElement[];
  /** The element's text, trimmed. `undefined` if the element has children or was never closed. */
  text?: SourceValue;
  readonly from: number;
  to: number;
}

export interface XmlDocument {
  readonly root: XmlElement;
  /** The first syntax error, if any. `root` contains whatever could still be parsed. */
  readonly problems: readonly Problem[];
}

/** Returns a pattern for the start of a document whose root element has one of these names, given as `a|b`. */
export function rootNamed(names: string): RegExp {
  return new RegExp(String.raw`${PROLOGUE}<(?:\w+:)?(?:${names})[\s>]`, 'i');
}

export function encodingDeclaredIn({ text }: SourceText): Promise<string | undefined> {
  return Promise.resolve(/^\s*<\?xml[^>]*\sencoding=["']([\w-]+)/.exec(text)?.[1]);
}

export async function parseXml(source: SourceText, signal?: AbortSignal): Promise<XmlDocument | undefined> {
  const { default: sax } = await import('sax');
  const parser = sax.parser(true, { position: true });
  const open: { element: XmlElement; contentFrom: number; text: string }[] = [];
  let root: XmlElement | undefined;
  let errorAt: number | undefined;
  parser.onerror = () => {
    errorAt ??= Math.max(0, parser.position - 1);
    parser.resume();
  };
  parser.onopentag = ({ name, attributes }) => {
    const from = parser.startTagPosition - 1;
    const to = parser.position;
    const located = locateAttributes(source, from, to, attributes as Record<string, string>);
    const element: XmlElement = { name: localName(name), attributes: located, children: [], from, to };
    const parent = open.at(-1)?.element;
    if (root && !parent) errorAt ??= from;
    (parent ?? root)?.children.push(element);
    root ??= element;
    open.push({ element, contentFrom: to, text: '' });
  };
  parser.ontext = parser.oncdata = (text) => {
    const current = open.at(-1);
    if (current?.element.children.length === 0) current.text += text;
  };
  parser.onclosetag = () => {
    const { element, contentFrom = 0, text = '' } = open.pop() ?? {};
    if (!element) return;
    element.to = parser.position;
    if (element.children.length > 0) return;
    const raw = source.text.slice(contentFrom, Math.max(contentFrom, parser.startTagPosition - 1));
    const from = contentFrom + raw.length - raw.trimStart().length;
    element.text = new SourceValue(source, text.trim(), from, from + raw.trim().length, REFERENCE);
  };
  const pacer = new Pacer(signal);
  for (let start = 0; start < source.text.length; start += CHUNK_LENGTH) {
    // Clear any earlier error. The parser reports an error to `onerror`, and would throw it on the next write.
    parser.resume().write(source.text.slice(start, start + CHUNK_LENGTH));
    if (pacer.isDue(1)) await pacer.pause();
  }
  if (open.length > 0) errorAt ??= source.text.trimEnd().length;
  return root && { root, problems: syntaxProblems(source, 'XML', errorAt) };
}

/** Returns the elements with this name at any depth. It does not search inside a matching element. */
export function descendants({ children }: XmlElement, name: string): XmlElement[] {
  return children.flatMap((child) => (child.name === name ? child : descendants(child, name)));
}

export function childNamed({ children }: XmlElement, name: string): XmlElement | undefined {
  return children.find((child) => child.name === name);
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1).toLowerCase();
}

/** Finds the source positions of a tag's attributes. The parser gives only their values. */
function locateAttributes(
  source: SourceText,
  from: number,
  to: number,
  values: Readonly<Record<string, string>>,
): Map<string, SourceValue> {
  const attributes = new Map<string, SourceValue>();
  const tag = source.text.slice(from, to);
  for (const { 0: whole, 1: name = '', 2: quoted = '', index } of tag.matchAll(
    /\s([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g,
  )) {
    const end = from + index + whole.length - 1;
    const value = values[name];
    if (typeof value === 'string')
      attributes.set(localName(name), new SourceValue(source, value, end - quoted.length + 2, end, REFERENCE));
  }
  return attributes;
}
