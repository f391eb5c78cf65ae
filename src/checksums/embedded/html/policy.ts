// Parses the Content Security Policies in a page's `<meta>` elements, as far as they concern hashes.
import { t } from '@vscode/l10n';
import { tryParse } from '../../../common/errors';
import { requireAlgorithm } from '../../../digests/catalogue';
import { UnreadableFileError } from '../../reading/decode';
import type { WrittenDigest } from '../../reading/entry';
import type { Problem } from '../../reading/list';
import { hasTemplateMarks } from '../entries';
import { forgivingBase64, WEB_BASE64, readWrittenDigest } from '../notations';
import type { SourceText, SourceValue } from '../source';
import { isPragma, type Tag } from './tags';

export interface ContentSecurityPolicy {
  /** The policy applies to elements that begin after this offset. */
  readonly from: number;
  readonly isTemplate: boolean;
  readonly directives: ReadonlyMap<string, Directive>;
}

export interface Directive {
  readonly name: string;
  readonly hashes: WrittenDigest[];
  readonly nonces: string[];
  /** The other sources, in lower case. */
  readonly others: string[];
}

export type ResourceKind = 'script' | 'style';

/** Limits the work, because each piece of code is checked against each policy. Real pages have one or two. */
const MAX_POLICIES = 16;

export function policiesOf(
  source: SourceText,
  tags: readonly Tag[],
): { policies: ContentSecurityPolicy[]; problems: Problem[] } {
  const policies: ContentSecurityPolicy[] = [];
  const problems: Problem[] = [];
  let count = 0;
  for (const tag of tags) {
    const content = tag.attributes.get('content');
    if (!content || tag.isInert || !isPragma(tag, 'content-security-policy')) continue;
    const own = parse(content).map((directives) => ({
      from: tag.from,
      isTemplate: hasTemplateMarks(content.text),
      directives,
    }));
    if ((count += own.length) > MAX_POLICIES)
      throw new UnreadableFileError(t('A page may have at most {0} policies.', MAX_POLICIES));
    if (tag.isInHead || followsTemplateText(source, tags, tag)) policies.push(...own);
    else if (hashesOf(own).length > 0)
      problems.push({
        line: tag.span.line,
        span: tag.span,
        message: t('Browsers ignore a Content Security Policy that is outside the head element.'),
      });
  }
  return { policies, problems };
}

/**
 * Checks whether template syntax precedes the `<meta>` element. Such text makes the parser end the head early, but is
 * gone when the page is served.
 */
function followsTemplateText({ text }: SourceText, tags: readonly Tag[], meta: Tag): boolean {
  const code = tags.filter((tag) => tag.text !== undefined && tag.to <= meta.from);
  const gaps = [...code, meta].map(({ from }, index) => text.slice(code[index - 1]?.to ?? 0, from));
  return text.startsWith('---') || gaps.some(hasTemplateMarks);
}

export function hashesOf(policies: readonly ContentSecurityPolicy[]): WrittenDigest[] {
  return policies.flatMap(({ directives }) => [...directives.values()].flatMap(({ hashes }) => hashes));
}

export function effectiveDirective(
  { directives }: ContentSecurityPolicy,
  kind: ResourceKind,
  place: 'elem' | 'attr',
): Directive | undefined {
  return directives.get(`${kind}-src-${place}`) ?? directives.get(`${kind}-src`) ?? directives.get('default-src');
}

/** Parses a `content` attribute. A comma starts another policy. If a directive is repeated, the first one is used. */
function parse(content: SourceValue): Map<string, Directive>[] {
  const policies = [new Map<string, Directive>()];
  for (const { 0: text, index } of content.text.matchAll(/[^;,]+|,/g)) {
    const [first, ...sources] = text.matchAll(/[^\t\n\f\r ]+/g);
    const directives = policies.at(-1);
    const name = first?.[0].toLowerCase();
    if (text === ',') policies.push(new Map());
    if (text === ',' || name === undefined || directives?.has(name) || /[^\0-\x7f]/.test(text)) continue;
    const directive: Directive = { name, hashes: [], nonces: [], others: [] };
    for (const { 0: word, index: offset } of sources) {
      const [, label, bits, value = ''] = /^'(nonce|sha-?(256|384|512))-([\w+/-]+={0,2})'$/i.exec(word) ?? [];
      const end = index + offset + word.length - 1;
      if (label !== undefined && bits === undefined) directive.nonces.push(value);
      else if (bits === undefined || !tryParse(forgivingBase64, value)) directive.others.push(word.toLowerCase());
      else
        directive.hashes.push(
          readWrittenDigest(content, requireAlgorithm(`sha${bits}`), WEB_BASE64, [end - value.length, end]),
        );
    }
    directives?.set(name, directive);
  }
  return policies.filter((directives) => directives.size > 0);
}
