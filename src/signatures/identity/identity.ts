// Who signed with Sigstore. In place of a long-lived key there is a certificate for an account or a CI workflow.

export const GITHUB_ACTIONS = 'https://token.actions.githubusercontent.com';
export const GITLAB = 'https://gitlab.com';

/** As a certificate gives it. */
export interface Identity {
  /** An e-mail address or a URI, such as `https://github.com/OWNER/REPO/.github/workflows/FILE@REF`. */
  readonly name: string;
  /** The OIDC provider that vouched for the name. */
  readonly issuer: string;
  /** The address of the repository that a workflow ran for. It need not be the one that holds the workflow. */
  readonly repository?: string | undefined;
  /** It changes if the repository is deleted and someone else takes its name. */
  readonly repositoryId?: string | undefined;
  /** The repository's branch or tag, such as `refs/tags/v1.2.3`. */
  readonly ref?: string | undefined;
  /** The repository's own workflow, in the form of `name`. It differs from `name` if it called a shared one. */
  readonly callingWorkflow?: string | undefined;
}

/** The part of an identity that stays the same from one release to the next. */
export type LastingIdentity = Pick<Identity, 'name' | 'issuer' | 'repository' | 'repositoryId'>;

/** GitHub's `REPOSITORY/.github/workflows/FILE@REF`, and GitLab's `REPOSITORY//FILE@REF`. */
const WORKFLOW = /^(https:\/\/[^@]+?)(?:\/\.github\/workflows\/|\/\/)([^@]+)(?:@(.*))?$/s;

export interface Workflow {
  /** The repository that holds it. */
  readonly repository: string;
  readonly file: string;
  readonly ref: string | undefined;
}

/** Returns `undefined` if the name is not a workflow's. */
export function workflowIn(name: string): Workflow | undefined {
  const [, repository, file, ref] = WORKFLOW.exec(name) ?? [];
  return repository === undefined || file === undefined ? undefined : { repository, file, ref };
}

export function withoutRef(name: string): string {
  return workflowIn(name) ? name.replace(/@.*/s, '') : name;
}

export function lastingPartOf({ name, issuer, repository, repositoryId }: Identity): LastingIdentity {
  return { name: withoutRef(name), issuer, repository, repositoryId };
}

/** Whether the workflow ran for another repository than its own. Anyone can call a public workflow. */
export function usesSharedWorkflow({ name, repository }: LastingIdentity): boolean {
  const workflow = workflowIn(name);
  return workflow !== undefined && repository !== undefined && !isSameAddress(workflow.repository, repository);
}

export function isEmailAddress(name: string): boolean {
  return /^[^\s@/:]+@[^\s@/:]+$/.test(name);
}

/** Hosts ignore the case of ASCII letters in a repository's address. */
export function isSameAddress(first: string, second: string | undefined): boolean {
  const fold = (address: string): string => address.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  return second !== undefined && fold(first) === fold(second);
}

/** The issuer of the certificates for a host's own CI. Any host but GitHub's is taken for a GitLab. */
export function issuerOfHost(address: string): string {
  const host = /^https:\/\/([^/]*)/.exec(address)?.[1]?.toLowerCase() ?? '';
  if (host === 'github.com') return GITHUB_ACTIONS;
  return host.endsWith('.ghe.com') ? `https://token.actions.${host}` : `https://${host}`;
}
