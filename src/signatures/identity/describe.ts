// Describes a Sigstore identity for the user. The text comes from the certificate, so the caller must escape it.
import { t } from '@vscode/l10n';
import type { PublicKey } from '../signature';
import {
  GITHUB_ACTIONS,
  GITLAB,
  isEmailAddress,
  toStableIdentity,
  usesSharedWorkflow,
  parseWorkflow,
} from './identity';
import type { Identity, StableIdentity } from './identity';

/** The account providers that people sign in with on the public Sigstore instance. */
export const ACCOUNT_PROVIDERS = new Map([
  ['https://github.com/login/oauth', 'GitHub'],
  ['https://accounts.google.com', 'Google'],
  ['https://login.microsoftonline.com', 'Microsoft'],
]);

const CI_SERVICES = new Map([
  [GITHUB_ACTIONS, { label: 'GitHub Actions', prefix: 'https://github.com/' }],
  [GITLAB, { label: 'GitLab CI', prefix: 'https://gitlab.com/' }],
]);

/** Matches the attestation types that say who built or published a file. */
const PROVENANCE_TYPES = /^https:\/\/(?:slsa\.dev\/provenance\/|docs\.pypi\.org\/attestations\/publish\/)/;

/**
 * Wraps an identity as a `PublicKey`, so that it can be trusted, rejected and listed like a key. The fingerprint
 * consists of the fields that must stay the same in later releases.
 */
export function keyOfIdentity(identity: Identity): PublicKey {
  const stable = toStableIdentity(identity);
  const { issuer, name, repository = '', repositoryId = '' } = stable;
  const fingerprint = JSON.stringify([issuer, name, repository, repositoryId]);
  return { kind: 'identity', fingerprint, name: nameOfIdentity(stable), material: '', identity: stable };
}

/** Returns a display name, such as "GitHub Actions in owner/repo" or "someone@example.org (Google account)". */
export function nameOfIdentity({ name, issuer, repository }: StableIdentity): string {
  const service = CI_SERVICES.get(issuer);
  if (service && repository?.startsWith(service.prefix))
    return t('{0} in {1}', service.label, repository.slice(service.prefix.length));
  const provider = isEmailAddress(name) ? ACCOUNT_PROVIDERS.get(issuer) : undefined;
  if (provider !== undefined) return t('{0} ({1} account)', name, provider);
  return t('{0} (issuer {1})', parseWorkflow(name) ? (repository ?? name) : name, issuer);
}

/** Returns a description such as "Built by GitHub Actions in owner/repo, from tag v1.2.3". */
export function describeIdentity(identity: Identity, predicateType: string | undefined): string {
  const name = nameOfIdentity(identity);
  const isBuild = parseWorkflow(identity.name) && (predicateType === undefined || PROVENANCE_TYPES.test(predicateType));
  const line = isBuild ? t('Built by {0}', name) : t('Signed by {0}', name);
  return identity.ref === undefined ? line : t('{0}, from {1}', line, describeRef(identity.ref));
}

function describeRef(ref: string): string {
  const [, kind, name = ''] = /^refs\/(tags|heads)\/(.+)$/s.exec(ref) ?? [];
  if (kind === undefined) return ref;
  return kind === 'tags' ? t('tag {0}', name) : t('branch {0}', name);
}

/** Returns a sentence about the workflow that signed, or `undefined` if the signer is not a workflow. */
export function describeWorkflow(identity: StableIdentity): string | undefined {
  const workflow = parseWorkflow(identity.name);
  if (!workflow) return undefined;
  return usesSharedWorkflow(identity)
    ? t('Workflow: {0}, shared from {1}.', workflow.file, workflow.repository.replace('https://', ''))
    : t('Workflow: {0}.', workflow.file);
}

export function describePredicate(predicateType: string): string {
  return PROVENANCE_TYPES.test(predicateType)
    ? t('Attestation type: {0}', predicateType)
    : t('This attestation does not say who built the file. Its type is {0}', predicateType);
}
