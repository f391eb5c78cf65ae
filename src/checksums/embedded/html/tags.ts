// Extracts the elements of a page that are relevant to digests, as a browser's parser builds them.
import type { DefaultTreeAdapterMap, DefaultTreeAdapterTypes as Dom } from 'parse5';
import { Pacer } from '../../../common/pace';
import type { TextSpan } from '../../reading/entry';
import { SourceValue, type SourceText } from '../source';

/** An attribute's value. `whole` has the offsets of the entire attribute, including its name and quotes. */
export type Attribute = SourceValue & { readonly whole: { readonly from: number; readonly to: number } };

export interface Tag {
  readonly name: string;
  readonly isSvg: boolean;
  readonly attributes: ReadonlyMap<string, Attribute>;
  /** The span of the start tag. */
  readonly span: TextSpan;
  /** `from` and `to` are the element's offsets. `afterAttributes` is the offset of the end of its last attribute. */
  readonly from: number;
  readonly to: number;
  readonly afterAttributes: number;
  /** The content of a style or a closed script, with line endings as normalized by the parser. */
  readonly text: string | undefined;
  readonly isInHead: boolean;
  /** Whether the element is inside a `<template>` or a `<noscript>`, and so may never take effect. */
  readonly isInert: boolean;
}

const RELEVANT_TAGS = new Set(['script', 'style', 'link', 'meta', 'base', 'iframe']);
const CHARACTER_REFERENCE = /&(?:#\d+|#x[\da-f]+|[a-z\d]+);?|\r\n?/iy;
/** Matches event handler attributes by the start of the event's name, so that `once` and `online` do not match. */
const HANDLER =
  /^on(?:abort|after|animation|aux|before|begin|blur|can|change|click|close|command|cont|copy|cue|cut|dbl|dr|duration|emptied|end|error|focus|form|fullscreen|got|hash|in[pv]|key|language|lo[as]|message|mouse|o[fn]+line|pa[gsu]|play|po[ip]|progress|rate|re[jps]|scroll|se[acel]|slot|st[ao]|su[bs]|time|to[gu]|transition|un[hl]|volume|waiting|webkit|wheel)[a-z]*$/;
const CHUNK_LENGTH = 1 << 13;

/** Returns the relevant elements, in document order. */
export async function tagsOf(source: SourceText, signal?: AbortSignal): Promise<Tag[]> {
  const { Parser, parseFragment, html } = await import('parse5');
  const pacer = new Pacer(signal);
  // Feed the parser in chunks, as parse5's own stream does, so that a long page does not block the event loop.
  const parser = new Parser<DefaultTreeAdapterMap>({ sourceCodeLocationInfo: true });
  for (let start = 0; start < source.text.length; start += CHUNK_LENGTH) {
    parser.tokenizer.write(source.text.slice(start, start + CHUNK_LENGTH), start + CHUNK_LENGTH >= source.text.length);
    if (pacer.isDue(1)) await pacer.pause();
  }

  const tags: Tag[] = [];
  // Use a stack instead of recursion, because a page may be nested to any depth.
  const stack = [{ node: parser.document as Dom.Node, offset: 0, isInHead: false, isInert: false }];
  for (let next; (next = stack.pop());) {
    const { node } = next;
    let children = 'childNodes' in node ? node.childNodes : [];
    let within = next;
    if ('tagName' in node) {
      const tag = RELEVANT_TAGS.has(node.tagName) || node.attrs.some(({ name }) => isCodeAttribute(name));
      if (tag) tags.push(...toTag(source, node, { ...next, isSvg: node.namespaceURI === html.NS.SVG }));
      const [content] = children.map(({ sourceCodeLocation }) => sourceCodeLocation);
      if (node.tagName === 'head') within = { ...next, isInHead: true };
      if ('content' in node) {
        children = node.content.childNodes;
        within = {
          ...next,
          isInHead: false,
          isInert: next.isInert || !node.attrs.some(({ name }) => name === 'shadowrootmode'),
        };
      } else if (node.tagName === 'noscript' && content && node.namespaceURI === html.NS.HTML) {
        // With scripting enabled, the parser treats the content of `<noscript>` as text, so parse it separately.
        const offset = next.offset + content.startOffset;
        const text = source.text.slice(offset, next.offset + content.endOffset);
        children = parseFragment(text, { sourceCodeLocationInfo: true, scriptingEnabled: false }).childNodes;
        within = { ...next, offset, isInHead: false, isInert: true };
        if (next.isInert) children = [];
      }
    }
    for (const child of children.toReversed()) stack.push({ ...within, node: child });
    if (pacer.isDue()) await pacer.pause();
  }
  return tags;
}

/** Checks whether the attribute is an event handler or `style`. */
export function isCodeAttribute(name: string): boolean {
  return name === 'style' || HANDLER.test(name);
}

export function attribute(tag: Tag, name: string): string | undefined {
  return tag.attributes.get(name)?.text;
}

export function relationsOf(tag: Tag): string[] {
  return (tag.name === 'link' ? attribute(tag, 'rel') : undefined)?.toLowerCase().split(/\s+/) ?? [];
}

export function isPragma(tag: Tag, name: string): boolean {
  return tag.name === 'meta' && attribute(tag, 'http-equiv')?.toLowerCase() === name;
}

/** Returns the label of the encoding that the page declares. */
export function charsetOf(tags: readonly Tag[]): string | undefined {
  const declared = (tag: Tag): string | undefined =>
    isPragma(tag, 'content-type')
      ? /charset\s*=\s*["']?([\w:.-]+)/i.exec(attribute(tag, 'content') ?? '')?.[1]
      : attribute(tag, 'charset');
  return tags
    .filter(({ name }) => name === 'meta')
    .map(declared)
    .find(Boolean);
}

/** Converts an element to a `Tag`. Returns an empty array for an implied element, which is not in the source. */
function toTag(
  source: SourceText,
  element: Dom.Element,
  { offset, isSvg, isInHead, isInert }: Pick<Tag, 'isSvg' | 'isInHead' | 'isInert'> & { offset: number },
): Tag[] {
  const { tagName: name, sourceCodeLocation: location } = element;
  if (!location?.startTag) return [];
  const attributes = new Map<string, Attribute>();
  let afterAttributes = offset + location.startOffset + 1 + name.length;
  for (const { prefix, name, value } of element.attrs) {
    const full = prefix ? `${prefix}:${name}` : name;
    const own = location.attrs?.[full];
    if (!own) continue;
    const from = offset + own.startOffset;
    const to = offset + own.endOffset;
    const [lead = '', quote = ''] = /^[^=]*=\s*(["']?)/.exec(source.text.slice(from, to)) ?? [];
    const written = new SourceValue(
      source,
      value,
      lead ? from + lead.length : to,
      to - quote.length,
      CHARACTER_REFERENCE,
    );
    attributes.set(full, Object.assign(written, { whole: { from, to } }));
    afterAttributes = Math.max(afterAttributes, to);
  }
  const hasText = name === 'style' || (name === 'script' && location.endTag !== undefined);
  const text = hasText ? element.childNodes.map((child) => ('value' in child ? child.value : '')).join('') : undefined;
  const from = offset + location.startOffset;
  const to = offset + location.endOffset;
  const span = source.span(from, offset + location.startTag.endOffset);
  return [{ name, isSvg, attributes, span, from, to, afterAttributes, text, isInHead, isInert }];
}
