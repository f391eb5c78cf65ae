// Regular expressions for identities. Publishers write them for cosign, so they use Go's syntax, which RE2JS
// implements.
import { t } from '@vscode/l10n';
import type * as Re2 from 're2js';
import { messageOf, UsageError } from '../../common/errors';
import { lazyLibrary } from '../libraries';

export type PatternLibrary = typeof Re2;
export const patternLibrary = lazyLibrary<PatternLibrary>('sigstore/patterns.js', 'library');

export interface Pattern {
  matchesWhole(text: string): boolean;
  /** Checks for a match anywhere in the text, as cosign does. This is used only to explain a near miss. */
  matchesPart(text: string): boolean;
  readonly source: string;
}

const MAX_PATTERN_LENGTH = 2000;
/** Public e-mail providers. Anyone can get an address there, so the domain alone identifies nobody. */
const PUBLIC_MAIL_DOMAINS =
  /@(?:(?:gmail|googlemail|outlook|hotmail|live|icloud|yahoo|protonmail|qq|163|users\.noreply\.github)\.com|proton\.me)$/i;
/** Made-up identities. A pattern that matches one of them would match any stranger. */
const PROBE_IDENTITIES = [
  'https://github.com/n0-0ne/n0-0ne/.github/workflows/release.yml@refs/tags/v1.0.0',
  'https://github.com/n0-0ne/n0-0ne/.github/workflows/release.yaml@refs/heads/main',
  'https://gitlab.com/n0-0ne/n0-0ne//.gitlab-ci.yml@refs/heads/main',
  'n0-0ne_@n0-0ne.invalid',
  'n0-0ne_@gmail.com',
];
const PROBE_ISSUER = 'https://n0-0ne.invalid';

/** Compiles a pattern. Throws a `UsageError` if it is invalid. */
export function compilePattern({ RE2JS }: PatternLibrary, source: string): Pattern {
  if (source.length > MAX_PATTERN_LENGTH) throw new UsageError(t('The pattern is too long.'));
  let compiled: Re2.RE2JS;
  try {
    compiled = RE2JS.compile(source);
  } catch (error) {
    throw new UsageError(t('The pattern {0} is not a valid regular expression: {1}', source, messageOf(error)));
  }
  return {
    source,
    matchesWhole: (text) => compiled.matcher(text).matches(),
    matchesPart: (text) => compiled.matcher(text).find(),
  };
}

/** Throws a `UsageError` if the pattern obviously matches everyone. */
export function throwIfMatchesAnyone(pattern: Pattern, use: 'name' | 'issuer'): void {
  if ((use === 'name' ? PROBE_IDENTITIES : [PROBE_ISSUER]).some((stranger) => pattern.matchesPart(stranger)))
    throw new UsageError(
      t("The pattern {0} would match any signer. Include the publisher's full name or address in it.", pattern.source),
    );
}

/**
 * Checks that a pattern which matches `name` does not also match other owners. The pattern is tested on names that
 * differ from `name` in one place, which detects a wildcard however it is written. Dots are not changed, because
 * publishers rarely escape them.
 */
export function matchesOnlyOwnerOf(pattern: Pattern, name: string): boolean {
  const [start, end] = ownerSpanOf(name);
  const edited = (at: number, removed: number, added: string): string =>
    name.slice(0, at) + added + name.slice(at + removed);
  const variants: string[] = [];
  for (const added of ['a', 'e', 'x', 'X', '0', '7']) {
    variants.push(
      edited(start, 0, added),
      edited(end, 0, added),
      edited(end, 0, `-${added}`),
      edited(start, 0, `${added}.`),
    );
    for (let at = start; at < end; at++)
      if (name[at] !== '.' && name[at]?.toLowerCase() !== added.toLowerCase()) variants.push(edited(at, 1, added));
  }
  return !variants.some((variant) => pattern.matchesWhole(variant));
}

/**
 * Returns the range of `name` that identifies its owner: the host and first path segment of a URI, or the domain of an
 * e-mail address. At a public e-mail provider, it is the whole address.
 */
function ownerSpanOf(name: string): [start: number, end: number] {
  const [head, scheme] = /^([a-z][a-z\d+.-]*:\/\/)[^/]*(?:\/[^/]*)?/i.exec(name) ?? [];
  if (head !== undefined && scheme !== undefined) return [scheme.length, head.length];
  return [PUBLIC_MAIL_DOMAINS.test(name) ? 0 : name.lastIndexOf('@') + 1, name.length];
}
