// Finds external scripts and styles that are blocked by a policy which allows them only by hash or nonce.
import { t } from '@vscode/l10n';
import { memoized } from '../../../common/collections';
import type { Problem } from '../../reading/list';
import { isRunAsScript, sourceOf } from './inline';
import { tokensOf } from './integrity';
import { effectiveDirective, type Directive, type ResourceKind, type ContentSecurityPolicy } from './policy';
import { attribute, relationsOf, type Tag } from './tags';

export function findBlockedResources(tags: readonly Tag[], policies: readonly ContentSecurityPolicy[]): Problem[] {
  const message = t(
    'The Content Security Policy blocks this file: it allows no host, and has no hash or nonce for the file.',
  );
  const digestsIn = memoized(({ hashes }: Directive) => new Set(hashes.map(({ expected }) => expected)));
  return tags
    .filter((tag) => policies.some((policy) => blocks(policy, tag, digestsIn)))
    .map(({ span }) => ({ line: span.line, span, message }));
}

/**
 * Checks whether the policy blocks the element's file. A policy that allows any host counts as not blocking, because
 * hosts have nothing to do with digests.
 */
function blocks(policy: ContentSecurityPolicy, tag: Tag, digestsIn: (directive: Directive) => Set<string>): boolean {
  const kind = kindOf(tag);
  const directive = kind && !policy.isTemplate && policy.from < tag.from && effectiveDirective(policy, kind, 'elem');
  if (!directive || directive.nonces.includes(attribute(tag, 'nonce') ?? '')) return false;
  const { others } = directive;
  const ignoresHosts = kind === 'script' && others.includes("'strict-dynamic'");
  if (!ignoresHosts && others.some((word) => word === "'self'" || !word.startsWith("'"))) return false;
  const metadata = tag.attributes.get('integrity');
  const tokens = kind === 'script' && metadata ? tokensOf(metadata) : [];
  return tokens.length === 0 || !tokens.every(({ expected }) => digestsIn(directive).has(expected));
}

function kindOf(tag: Tag): ResourceKind | undefined {
  if (tag.isInert || !sourceOf(tag)?.text) return undefined;
  if (tag.name === 'script') return isRunAsScript(tag) && !tag.attributes.has('nomodule') ? 'script' : undefined;
  const relations = relationsOf(tag);
  if (relations.includes('stylesheet')) return 'style';
  return relations.includes('modulepreload') ? 'script' : undefined;
}
