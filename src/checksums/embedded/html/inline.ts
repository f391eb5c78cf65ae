// Checks inline scripts and styles against the policies that precede them.
import { t } from '@vscode/l10n';
import type { Entry, Skip, TextSpan } from '../../reading/entry';
import type { Problem } from '../../reading/list';
import { entryFor, templateSkip } from '../entries';
import { effectiveDirective, type Directive, type ResourceKind, type ContentSecurityPolicy } from './policy';
import { attribute, charsetOf, isCodeAttribute, type Attribute, type Tag } from './tags';

/** A piece of inline code. */
export interface InlineCode {
  readonly tag: Tag;
  readonly kind: ResourceKind;
  /** The name of the attribute that contains the code. `undefined` if the code is the element's content. */
  readonly attribute?: string;
  readonly text: string;
  /** The span of the start tag, or of the attribute's value. */
  readonly span: TextSpan;
  /** The start and end offsets of the whole element or attribute value. */
  readonly from: number;
  readonly to: number;
}

const SCRIPT_TYPE =
  /^(?:|module|importmap|speculationrules|(?:text|application)\/(?:x-)?(?:java|ecma)script|text\/(?:javascript1\.[0-5]|jscript|livescript))$/;
/** Matches template markers. `${` is not included, because JavaScript uses it too. */
const TEMPLATE_MARKS = /\{[{%]|<[%?]/;

export function inlinesOf(tags: readonly Tag[]): InlineCode[] {
  return tags.flatMap((tag) => {
    const { name, text, span, from, to } = tag;
    const inlines: InlineCode[] = [];
    if (text !== undefined && (name === 'style' || (text !== '' && !sourceOf(tag) && isRunAsScript(tag))))
      inlines.push({ tag, kind: name === 'style' ? name : 'script', text, span, from, to });
    for (const [attribute, { text, span, from, to }] of tag.attributes) {
      const kind = attribute === 'style' ? attribute : 'script';
      if (isCodeAttribute(attribute)) inlines.push({ tag, kind, attribute, text, span, from, to });
    }
    return inlines;
  });
}

export function nameOf({ kind, attribute, span }: InlineCode): string {
  const place = `${span.line + 1}:${span.start + 1}`;
  return attribute === undefined ? t('<{0}> at {1}', kind, place) : t('{0}= at {1}', attribute, place);
}

/** Checks whether a browser runs the element as a script. Returns false for a data block. */
export function isRunAsScript(script: Tag): boolean {
  return SCRIPT_TYPE.test(typeOf(script));
}

export function typeOf(script: Tag): string {
  const language = attribute(script, 'language');
  return (attribute(script, 'type') ?? (language ? `text/${language}` : '')).trim().toLowerCase();
}

/** Returns the attribute that contains the URL of an external script or a link. */
export function sourceOf({ name, isSvg, attributes }: Tag): Attribute | undefined {
  return name === 'script' && !isSvg ? attributes.get('src') : (attributes.get('href') ?? attributes.get('xlink:href'));
}

export function readInline(
  tags: readonly Tag[],
  policies: readonly ContentSecurityPolicy[],
  isEncodingSure: boolean,
): { entries: Entry[]; problems: Problem[] } {
  const entries: Entry[] = [];
  const problems: Problem[] = [];
  const addProblem = (span: TextSpan, message: string): void => void problems.push({ line: span.line, span, message });
  const isUndeclared = !isEncodingSure && !/^\s*utf-?(?:8|16)/i.test(charsetOf(tags) ?? '');
  if (policies.length > 0)
    for (const inline of inlinesOf(tags)) {
      const { tag, kind, text, span } = inline;
      const isAttribute = inline.attribute !== undefined;
      const ifDiffers = whyItMayDiffer(inline);
      for (const policy of policies.filter(({ from }) => from < tag.from)) {
        const directive = effectiveDirective(policy, kind, isAttribute ? 'attr' : 'elem');
        if (!directive || allowsWithoutHash(directive, inline)) continue;
        const [first] = directive.hashes;
        if (!first || (isAttribute && !directive.others.includes("'unsafe-hashes'"))) {
          if (policy.isTemplate || tag.isInert) continue;
          addProblem(
            span,
            first
              ? t(
                  "The Content Security Policy blocks this attribute. To allow it by its hash, add 'unsafe-hashes' to {0}.",
                  directive.name,
                )
              : t('The Content Security Policy blocks this code: {0} has no hash or nonce for it.', directive.name),
          );
          continue;
        }
        let reason: string | undefined;
        if (policy.isTemplate) reason = templateSkip().reason;
        else if (isUndeclared && /[^\0-\x7f]/.test(text))
          reason = t('The page does not declare that it is UTF-8, so the hash depends on the server.');
        const skip: Skip | undefined = reason === undefined ? undefined : { kind: 'unnamed', reason };
        const lastLine =
          span.line + text.split('\n').length - 1 + ((span.endLine ?? span.line) - span.line) * Number(!isAttribute);
        const parts = { name: nameOf(inline), digestSpan: span, extent: span, lastLine, choices: directive.hashes };
        entries.push(entryFor(first, { ...parts, text, skip, ifDiffers }));
      }
    }
  for (const tag of tags) {
    const isGoverned = policies.some(({ from }) => from < tag.from);
    if (isGoverned && tag.name === 'iframe' && /<s(?:cript|tyle)/i.test(attribute(tag, 'srcdoc') ?? ''))
      addProblem(
        tag.span,
        t('The code in this srcdoc was not checked, but the Content Security Policy applies to it too.'),
      );
  }
  return { entries, problems };
}

function allowsWithoutHash({ hashes, nonces, others }: Directive, { tag, kind, attribute: name }: InlineCode): boolean {
  if (name === undefined && nonces.includes(attribute(tag, 'nonce') ?? '')) return true;
  if (typeOf(tag) === 'speculationrules' && others.includes("'inline-speculation-rules'")) return true;
  const isStrict = hashes.length + nonces.length > 0 || (kind === 'script' && others.includes("'strict-dynamic'"));
  return !isStrict && others.includes("'unsafe-inline'");
}

function whyItMayDiffer({ tag, text }: InlineCode): string | undefined {
  if (tag.isInert || tag.attributes.has('nomodule'))
    return t(
      "This script or style has no matching hash in the page's Content Security Policy. That may be harmless, because browsers do not run it here.",
    );
  return TEMPLATE_MARKS.test(text)
    ? t('No hash in the policy matches this code, but it may be part of a template.')
    : undefined;
}
