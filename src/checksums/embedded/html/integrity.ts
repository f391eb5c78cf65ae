// Reads Subresource Integrity hashes from attributes and import maps.
import { t } from '@vscode/l10n';
import { groupBy } from '../../../common/collections';
import { requireAlgorithm } from '../../../digests/catalogue';
import { printDigest } from '../../../digests/encodings';
import { noNameMessage } from '../../reading/raw-entry';
import type { Entry, TextSpan, WrittenDigest } from '../../reading/entry';
import { parseJson } from '../data/json';
import { field } from '../data/tree';
import { entryFor, hasTemplateMarks, templateSkip } from '../entries';
import type { EmbeddedContext } from '../format';
import { WEB_BASE64, readWrittenDigest } from '../notations';
import type { SourceText, SourceValue } from '../source';
import { resolveUrls } from './urls';
import { sourceOf, typeOf } from './inline';
import { hashesOf, type ContentSecurityPolicy } from './policy';
import { attribute, relationsOf, type Tag } from './tags';

interface Pinned {
  readonly tag: Tag;
  readonly address: SourceValue;
  readonly metadata: SourceValue;
  readonly extent: TextSpan;
}

/** Matches a hash that a browser accepts, with the algorithm in either case. Browsers ignore any other word. */
const TOKEN = /(?<![^\t\n\f\r ])sha-?(256|384|512)-([\w+/=-]+)(?=[?\t\n\f\r ]|$)/dgi;
const LOWER_CASE_TOKEN = new RegExp(TOKEN, 'dg');

/** Returns the entries for a page's `integrity` values. `digests` contains every digest that pins a file. */
export async function readIntegrity(
  source: SourceText,
  tags: readonly Tag[],
  policies: readonly ContentSecurityPolicy[],
  context: EmbeddedContext,
): Promise<{ entries: Entry[]; digests: Set<string> }> {
  const pinned: Pinned[] = [];
  const entries: Entry[] = [];
  const digests = new Set<string>();
  for (const tag of tags) {
    const address = sourceOf(tag);
    const metadata = tag.attributes.get('integrity');
    const extent = tag.span;
    if (tag.name === 'script' && typeOf(tag) === 'importmap') pinned.push(...(await inImportMap(source, tag)));
    if (!metadata?.text.trim()) continue;
    const isTemplate = hasTemplateMarks(metadata.text) || metadata.text.startsWith('@');
    const skip = isTemplate ? templateSkip() : ({ kind: 'unnamed', reason: noNameMessage() } as const);
    if (address && !isTemplate) pinned.push({ tag, address, metadata, extent });
    else entries.push(entryFor(placeholderDigest(metadata), { name: `integrity:${extent.line + 1}`, extent, skip }));
  }
  const targets = await resolveUrls(
    tags,
    pinned.map(({ tag, address }) => [tag, address.text]),
    context,
  );
  const inPolicies = groupBy(hashesOf(policies), ({ expected }) => expected);

  pinned.forEach(({ tag, address, metadata, extent }, index) => {
    const common = { name: address.text, ...targets[index], nameSpan: address.span, digestSpan: metadata.span, extent };
    const tokens = tokensOf(metadata);
    if (tokens.length === 0) {
      const ifDiffers = t('This attribute has no valid hash, so browsers load the file without checking it.');
      entries.push(entryFor(placeholderDigest(metadata), { ...common, ifDiffers, isFixedAnyway: true }));
      return;
    }
    for (const { expected } of tokens) digests.add(expected);
    const ifDiffers = isEnforced(tag)
      ? undefined
      : t('The hash does not match, but browsers ignore the attribute on this element.');
    // The specification accepts `SHA384-…`, but Chromium ignores it. The file must match under both interpretations.
    const forChromium = tokensOf(metadata, LOWER_CASE_TOKEN);
    const note =
      forChromium.length === 0
        ? t('Chromium ignores an algorithm name in upper case, and loads the file without checking it. Use lower case.')
        : undefined;
    for (const reading of forChromium.length < tokens.length ? [tokens, forChromium] : [tokens]) {
      const [choices = [], ...weaker] = groupBy(
        reading.toSorted((a, b) => b.algorithm.length - a.algorithm.length),
        ({ algorithm }) => algorithm,
      ).values();
      const [first] = choices;
      if (!first) continue;
      const replaced = [first, ...weaker.flatMap(([token]) => token ?? [])];
      const repeats = [...replaced.slice(1), ...replaced.flatMap(({ expected }) => inPolicies.get(expected) ?? [])];
      entries.push(entryFor(first, { ...common, choices, repeats, note, ifDiffers, isFixedAnyway: true }));
    }
  });
  return { entries, digests };
}

/** Checks whether a browser enforces an `integrity` attribute on this element. */
export function isEnforced(tag: Tag): boolean {
  const relations = relationsOf(tag);
  const isPreloaded =
    relations.includes('preload') && /^(?:script|style|fetch|font)$/i.test(attribute(tag, 'as') ?? '');
  return (
    tag.name === 'script' || isPreloaded || relations.includes('stylesheet') || relations.includes('modulepreload')
  );
}

export function tokensOf(metadata: SourceValue, pattern = TOKEN): WrittenDigest[] {
  return Array.from(metadata.text.matchAll(pattern), ({ 1: bits = '', indices }) =>
    readWrittenDigest(metadata, requireAlgorithm(`sha${bits}`), WEB_BASE64, indices?.[2]),
  );
}

/** Returns a placeholder digest that spans the whole attribute, so that a fix replaces all of it. */
function placeholderDigest(metadata: SourceValue): WrittenDigest {
  return {
    ...readWrittenDigest(metadata, requireAlgorithm('sha384'), { ...WEB_BASE64, read: () => new Uint8Array() }),
    fault: undefined,
    print: (algorithm, digest) => printDigest(algorithm, digest, 'sri'),
  };
}

async function inImportMap(source: SourceText, tag: Tag): Promise<Pinned[]> {
  const { endLine, line, end } = tag.span;
  const from = source.offsetOf(endLine ?? line, end);
  const to = source.text.lastIndexOf('<', tag.to - 1);
  const map = tag.text === undefined ? undefined : field((await parseJson(source, from, to))?.root, 'integrity');
  return (map?.kind === 'map' ? map.pairs : []).flatMap(([address, metadata]) =>
    metadata.kind === 'text' ? { tag, address, metadata, extent: source.span(address.from, metadata.to) } : [],
  );
}
