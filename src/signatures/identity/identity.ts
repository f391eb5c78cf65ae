// The identity of a Sigstore signer. Sigstore uses a certificate for an account or a CI workflow instead of a
// long-lived key.

export const GITHUB_ACTIONS = 'https://token.actions.githubusercontent.com';
export const GITLAB = 'https://gitlab.com';

/** A signer's identity, as stated in a certificate. */
export interface Identity {
  /** An e-mail address or a URI, such as `https://github.com/OWNER/REPO/.github/workflows/FILE@REF`. */
  readonly name: string;
  /** The OIDC provider that vouched for the name. */
  readonly issuer: string;
  /**
   * The URL of the repository that the workflow ran for. This may differ from the repository that contains the
   * workflow.
   */
  readonly repository?: string | undefined;
  /** The repository's id, which changes if the repository is deleted and someone else takes its name. */
  readonly repositoryId?: string | undefined;
  /** The repository's branch or tag, such as `refs/tags/v1.2.3`. */
  readonly ref?: string | undefined;
  /**
   * The repository's own workflow, in the same format as `name`. It differs from `name` if it called a shared workflow.
   */
  readonly callingWorkflow?: string | undefined;
}

/** The part of an identity that stays the same from one release to the next. */
export type StableIdentity = Pick<Identity, 'name' | 'issuer' | 'repository' | 'repositoryId'>;

/** Matches a workflow name: `REPOSITORY/.github/workflows/FILE@REF` on GitHub, or `REPOSITORY//FILE@REF` on GitLab. */
const WORKFLOW = /^(https:\/\/[^@]+?)(?:\/\.github\/workflows\/|\/\/)([^@]+)(?:@(.*))?$/s;

export interface Workflow {
  /** The URL of the repository that contains the workflow. */
  readonly repository: string;
  readonly file: string;
  readonly ref: string | undefined;
}

/** Splits a workflow's name into its parts. Returns `undefined` if the name is not that of a workflow. */
export function parseWorkflow(name: string): Workflow | undefined {
  const [, repository, file, ref] = WORKFLOW.exec(name) ?? [];
  return repository === undefined || file === undefined ? undefined : { repository, file, ref };
}

export function withoutRef(name: string): string {
  return parseWorkflow(name) ? name.replace(/@.*/s, '') : name;
}

export function toStableIdentity({ name, issuer, repository, repositoryId }: Identity): StableIdentity {
  return { name: withoutRef(name), issuer, repository, repositoryId };
}

/**
 * Checks whether the workflow ran for a repository other than its own. This matters because anyone can call a public
 * workflow.
 */
export function usesSharedWorkflow({ name, repository }: StableIdentity): boolean {
  const workflow = parseWorkflow(name);
  return workflow !== undefined && repository !== undefined && !isSameUrl(workflow.repository, repository);
}

export function isEmailAddress(name: string): boolean {
  return /^[^\s@/:]+@[^\s@/:]+$/.test(name);
}

/** Compares two repository URLs, ignoring the case of ASCII letters as the hosts do. */
export function isSameUrl(first: string, second: string | undefined): boolean {
  const fold = (url: string): string => url.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  return second !== undefined && fold(first) === fold(second);
}

/**
 * Returns the OIDC issuer of the CI service on the URL's host. Any host that is not GitHub is assumed to be a GitLab
 * server.
 */
export function issuerOfHost(url: string): string {
  const host = /^https:\/\/([^/]*)/.exec(url)?.[1]?.toLowerCase() ?? '';
  if (host === 'github.com') return GITHUB_ACTIONS;
  return host.endsWith('.ghe.com') ? `https://token.actions.${host}` : `https://${host}`;
}
