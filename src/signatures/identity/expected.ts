// Describes the signer that a publisher's instructions name, and compares it with the identity in a certificate.
import { t } from '@vscode/l10n';
import { UsageError } from '../../common/errors';
import { isSameUrl, issuerOfHost, usesSharedWorkflow, withoutRef, parseWorkflow, type Identity } from './identity';
import { matchesOnlyOwnerOf, throwIfMatchesAnyone, type Pattern } from './patterns';

/** The signer that the user expects. Every field that is set must match. */
export interface ExpectedSigner {
  readonly name?: string | Pattern | undefined;
  /** The OIDC issuer. If it is omitted, it is derived from the host of the repository or the workflow. */
  readonly issuer?: string | Pattern | undefined;
  /** The URL of a repository. */
  readonly repository?: string | undefined;
  /** The URL of a user or an organization. */
  readonly owner?: string | undefined;
  /** The URL of the signing workflow without its ref, or the URL of the repository that contains the workflow. */
  readonly workflow?: string | undefined;
  readonly ref?: string | undefined;
}

export type SignerComparison =
  | { readonly kind: 'same' }
  /**
   * `undecided` means that the signer may be the publisher, but the user's input does not prove it. Neither kind is
   * trusted.
   */
  | { readonly kind: 'other' | 'undecided'; readonly reason: string };

const SAME: SignerComparison = { kind: 'same' };
const other = (reason: string): SignerComparison => ({ kind: 'other', reason });
const undecided = (reason: string): SignerComparison => ({ kind: 'undecided', reason });

export function compareSigner(expected: ExpectedSigner, identity: Identity): SignerComparison {
  const results = [compareIssuer, compareRepository, compareName, compareWorkflow, compareRef].map((compare) =>
    compare(expected, identity),
  );
  return results.find(({ kind }) => kind === 'other') ?? results.find(({ kind }) => kind === 'undecided') ?? SAME;
}

export function specifiesSigner(expected: ExpectedSigner): boolean {
  return expected.name !== undefined || specifiesRepository(expected);
}

/** Returns `expected` if it identifies a specific signer. Otherwise throws a `UsageError`. */
export function requireSpecificSigner(expected: ExpectedSigner): ExpectedSigner {
  if (!specifiesSigner(expected))
    throw new UsageError(
      t("An issuer alone does not identify the signer. Also specify the signer's identity or repository."),
    );
  if (expected.name === '' || expected.issuer === '') throw new UsageError(t('The identity or the issuer is empty.'));
  if (typeof expected.name === 'object' && !specifiesRepository(expected)) throwIfMatchesAnyone(expected.name, 'name');
  if (typeof expected.issuer === 'object') throwIfMatchesAnyone(expected.issuer, 'issuer');
  return expected;
}

/** Checks whether the user still has to give the issuer, because it cannot be derived from a repository's host. */
export function needsIssuer(expected: ExpectedSigner): boolean {
  return (expected.issuer ?? impliedIssuer(expected)) === undefined;
}

/**
 * Returns the URL of a repository. Accepts `OWNER/REPO` (which means GitHub), or any URL of a repository or of one of
 * its pages.
 */
export function parseRepositoryUrl(text: string): string {
  const path = text
    .trim()
    .replace(/^(?:git\+)?(?:https?|ssh):\/\/(?:git@)?|^git@/i, '')
    .replace(/^([\w.-]+):/, '$1/')
    .replace(/[?#].*|\/-\/.*/s, '');
  const parts = path.split('/').filter(Boolean);
  const host = parts[0]?.includes('.')
    ? parts
        .shift()
        ?.toLowerCase()
        .replace(/^www\./, '')
    : undefined;
  const isOnGitHub = host === undefined || host === 'github.com' || host.endsWith('.ghe.com');
  // GitLab has nested groups, so every path segment counts. On GitHub, segments after the second name a page of the
  // repository.
  const names = isOnGitHub && host !== undefined ? parts.slice(0, 2) : parts;
  const isValid = [host ?? 'github.com', ...names].every((part) => /^[\w.-]+$/.test(part));
  if (!isValid || names.length < 2 || (isOnGitHub && names.length > 2))
    throw new UsageError(t('{0} is not a repository. Use OWNER/REPO, or the URL of the repository.', text));
  return `https://${host ?? 'github.com'}/${names.join('/').replace(/\.git$/, '')}`;
}

function specifiesRepository({ repository, owner }: ExpectedSigner): boolean {
  return (repository ?? owner) !== undefined;
}

function compareIssuer(expected: ExpectedSigner, { issuer }: Identity): SignerComparison {
  const wanted = expected.issuer ?? impliedIssuer(expected);
  if (wanted === undefined) return undecided(t("The signer's issuer was not specified."));
  const isSame =
    typeof wanted === 'string' ? wanted === issuer : wanted.matchesWhole(issuer) && matchesOnlyOwnerOf(wanted, issuer);
  if (isSame) return SAME;
  const reason = t("The signer's issuer is {0}, which is not the one you specified.", issuer);
  return wanted === `${issuer}/` ? undecided(reason) : other(reason);
}

function impliedIssuer({ name, repository, owner }: ExpectedSigner): string | undefined {
  const url = repository ?? owner ?? (typeof name === 'string' ? parseWorkflow(name)?.repository : undefined);
  return url === undefined ? undefined : issuerOfHost(url);
}

function compareRepository(expected: ExpectedSigner, { repository }: Identity): SignerComparison {
  const isInRepository = expected.repository === undefined || isSameUrl(expected.repository, repository);
  const isOfOwner = expected.owner === undefined || isSameUrl(expected.owner, repository?.replace(/\/[^/]*$/, ''));
  if (isInRepository && isOfOwner) return SAME;
  if (repository === undefined) return other(t('The signature does not come from a repository.'));
  return other(t('The signature comes from {0}, which is not the repository you specified.', repository));
}

function compareName(expected: ExpectedSigner, { name }: Identity): SignerComparison {
  const wanted = expected.name;
  if (wanted === undefined || wanted === name) return SAME;
  const differs = t('The signer is {0}, which is not the identity you specified.', name);
  if (typeof wanted === 'string') {
    if (isSameUrl(wanted, name))
      return undecided(
        t(
          'The signer is {0}. The identity you specified differs only in upper and lower case, but it must match exactly.',
          name,
        ),
      );
    if (withoutRef(wanted) !== withoutRef(name)) return other(differs);
    return undecided(
      t('The signer is {0}. You specified the same workflow, but with a different tag or branch.', name),
    );
  }
  if (wanted.matchesWhole(name))
    return specifiesRepository(expected) || matchesOnlyOwnerOf(wanted, name)
      ? SAME
      : undecided(t("The pattern would also match other owners. Include the publisher's full name or address in it."));
  if (!wanted.matchesPart(name)) return other(differs);
  return undecided(
    t(
      'The pattern must match the whole identity. Add .* for the rest, or specify the repository instead. The identity is {0}',
      name,
    ),
  );
}

function compareWorkflow(expected: ExpectedSigner, identity: Identity): SignerComparison {
  const { workflow, name } = expected;
  const urls = [withoutRef(identity.name), parseWorkflow(identity.name)?.repository];
  if (workflow !== undefined && !urls.some((url) => isSameUrl(workflow, url)))
    return other(t('The signer is {0}, which is not the identity you specified.', identity.name));
  if (!usesSharedWorkflow(identity) || specifiesRepository(expected)) return SAME;
  // A pattern such as `https://github.com/owner/.*` may cover the calling repository as well.
  const caller = identity.callingWorkflow;
  if (typeof name === 'object' && caller !== undefined && name.matchesWhole(caller) && matchesOnlyOwnerOf(name, caller))
    return SAME;
  return undecided(
    t("That identity is a shared workflow, which anyone can run. Also specify the publisher's repository."),
  );
}

function compareRef({ ref: wanted }: ExpectedSigner, { ref }: Identity): SignerComparison {
  if (wanted === undefined || wanted === ref) return SAME;
  return undecided(t('The file was signed from {0}, but you specified {1}.', ref ?? '?', wanted));
}
