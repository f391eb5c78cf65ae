// Parses a signer that the user pasted from a publisher's page: a repository, an e-mail address or a whole command.
import { t } from '@vscode/l10n';
import { unique } from '../../common/collections';
import { UsageError } from '../../common/errors';
import { INVISIBLE, ODD_SPACE } from '../../digests/pasted';
import { specifiesSigner, parseRepositoryUrl, requireSpecificSigner, type ExpectedSigner } from './expected';
import { parseWorkflow } from './identity';
import { compilePattern, type Pattern, type PatternLibrary } from './patterns';
import { ACCOUNT_PROVIDERS } from './describe';

export interface PastedSigner {
  readonly expected: ExpectedSigner;
  readonly form: 'command' | 'email' | 'repository';
  /** The options in the command that restrict the signer or the build, but that Hashwright does not check. */
  readonly ignored: readonly string[];
}

/**
 * Maps each field that we compare to the options that set it in cosign, gh, sigstore-python, slsa-verifier and
 * pypi-attestations.
 */
const OPTIONS = {
  name: ['--certificate-identity', '--cert-identity', '--identity'],
  namePattern: ['--certificate-identity-regexp', '--cert-identity-regex', '-i'],
  issuer: ['--certificate-oidc-issuer', '--cert-oidc-issuer'],
  issuerPattern: ['--certificate-oidc-issuer-regexp'],
  repository: ['--repo', '-R', '--repository', '--source-uri', '--certificate-github-workflow-repository'],
  owner: ['--owner', '-o'],
  workflow: ['--signer-workflow', '--signer-repo'],
  ref: ['--source-ref', '--certificate-github-workflow-ref', '--ref'],
  tag: ['--source-tag'],
  branch: ['--source-branch'],
};
const PATTERN_OPTIONS = [...OPTIONS.namePattern, ...OPTIONS.issuerPattern];
const RESTRICTING_OPTION = /^--(?:certificate-github-|signer-|source-|builder-|predicate-|deny-|sha$|trigger$|type$)/;

const MAX_TEXT_LENGTH = 16 << 10;
/** Matches an option's value: quoted text, or else everything up to the next space. */
const VALUE = String.raw`'[^']*'|"[^"]*"|(?:\$\([^)]*\)|<[\w -]*>|\S)+`;
const OPTION = new RegExp(String.raw`(?<!\S)(--[a-z][a-z-]*|-[Roi])(?:(?:=|\s+)(?!-)(${VALUE}))?`, 'g');
const ASSIGNMENT = new RegExp(String.raw`(?<![^\s$;])([A-Za-z_]\w*)\s?=\s?(${VALUE})`, 'g');
/** Matches a shell variable, or a placeholder such as `<version>`. */
const VARIABLE =
  /\$\{[^}]*\}+|\$\([^)]*\)|\$(?:env:)?[A-Za-z_]\w*|%[A-Z_]{3,}%|(?<!\?P?)<[\w -]+>|\{\{[^}]*\}\}|(?<=\/)v?X\.Y\.Z$/g;
const EMAIL = /[\w.+%'-]+@[a-z\d-]+(?:\.[a-z\d-]+)+(?![\w:/@-])/gi;
const CODE_HOST =
  /^(?:git@|(?:git\+)?\w+:\/\/(?:git@)?)?(?:www\.)?(?:github\.com|gitlab\.[\w.-]+|[\w-]+\.ghe\.com)[:/]/i;

/** Parses the pasted text. If it is not usable, throws a `UsageError` that says what to paste. */
export function readPastedSigner(pasted: string, patterns: PatternLibrary): PastedSigner {
  const text = pasted
    .slice(0, MAX_TEXT_LENGTH)
    .replace(INVISIBLE, '')
    .replace(ODD_SPACE, ' ')
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    // Remove the line continuation characters of sh, PowerShell and cmd. The input box has turned the line breaks into
    // spaces.
    .replace(/[\\`^](?=\s|--[a-z])/g, ' ')
    .trim();
  if (/(?<!\S)(?:--[a-z]|-[Roi]\s)/.test(text)) return readCommand(text, patterns);

  const word = text.replace(/^['"`<(]+|['"`>).,]+$/g, '');
  if (!/\s/.test(word)) {
    if (parseWorkflow(word)?.ref !== undefined)
      return { expected: { name: readName(word, patterns) }, form: 'command', ignored: [] };
    if ((CODE_HOST.test(word) || /^[\w-]+\/[\w.-]+$/.test(word)) && !ACCOUNT_PROVIDERS.has(word))
      return { expected: { repository: parseRepositoryUrl(word) }, form: 'repository', ignored: [] };
  }
  const [name, second] = unique(text.match(EMAIL) ?? []).map((address) => address.replace(/^'+/, ''));
  if (name === undefined)
    throw new UsageError(
      t("Paste the URL of the publisher's repository, their email address, or their cosign command."),
    );
  if (second !== undefined)
    throw new UsageError(t('This text has several email addresses. Paste only the one for this release.'));
  // A publisher's table of signers gives the issuer next to each e-mail address.
  const issuer = [...ACCOUNT_PROVIDERS.keys()].find((provider) => text.split(/[\s|,()]+/).includes(provider));
  return { expected: { name, issuer }, form: 'email', ignored: [] };
}

function readCommand(text: string, patterns: PatternLibrary): PastedSigner {
  const assigned = new Map(
    Array.from(text.matchAll(ASSIGNMENT), ([, name, value = '']) => [name, unquoted(value, true)]),
  );
  // Short options count only after `gh`. Earlier ones belong to another command, such as curl.
  const startOfGh = text.search(/\bgh (?:attestation|at) /);
  const given = [...text.matchAll(OPTION)]
    .filter(({ 1: option = '', index }) => option.startsWith('--') || (startOfGh >= 0 && index > startOfGh))
    .map(([, option = '', written = '']) => {
      const value = unquoted(written, PATTERN_OPTIONS.includes(option));
      return { option, value: assigned.get(/^\$\{?(\w+)\}?$/.exec(value)?.[1]) ?? value };
    });
  const valueOf = (field: keyof typeof OPTIONS): string | undefined => {
    const [value, second] = unique(
      given.flatMap(({ option, value }) => (OPTIONS[field].includes(option) ? value : [])),
    );
    if (second !== undefined)
      throw new UsageError(t('This text has several signers. Paste only the command for this file.'));
    return value;
  };
  const read = <T>(field: keyof typeof OPTIONS, convert: (value: string) => T): T | undefined => {
    const value = valueOf(field);
    return value === undefined ? undefined : convert(value);
  };
  // A ref that contains a variable stands for whichever release is being checked, so it is not compared.
  const readRef = (field: keyof typeof OPTIONS, prefix: string): string | undefined =>
    read(field, (ref) => (ref.match(VARIABLE) ? undefined : prefix + ref));

  const expected: ExpectedSigner = {
    name:
      read('name', (name) => readName(name, patterns)) ?? read('namePattern', (name) => readPattern(name, patterns)),
    issuer:
      read('issuer', withoutVariables) ??
      read('issuerPattern', (issuer) => compilePattern(patterns, withoutVariables(issuer))),
    repository: read('repository', (repository) => parseRepositoryUrl(withoutVariables(repository))),
    owner: read('owner', (owner) => `https://github.com/${withoutVariables(owner)}`),
    workflow: read('workflow', (workflow) => workflowUrl(withoutVariables(workflow))),
    ref: readRef('ref', '') ?? readRef('tag', 'refs/tags/') ?? readRef('branch', 'refs/heads/'),
  };
  if (!specifiesSigner(expected)) {
    const usesKey = given.some(({ option }) => option === '--key');
    throw new UsageError(
      usesKey
        ? t('This command checks with a key, but this file was signed with a certificate.')
        : t('This command does not specify a signer. Paste one that has --certificate-identity or --repo.'),
    );
  }
  const known = Object.values(OPTIONS).flat();
  const ignored = given.flatMap(({ option }) =>
    RESTRICTING_OPTION.test(option) && !known.includes(option) ? option : [],
  );
  return { expected: requireSpecificSigner(expected), form: 'command', ignored: unique(ignored) };
}

/** Returns the value as a shell would pass it on, without the punctuation of any sentence around the command. */
function unquoted(value: string, mayBePattern: boolean): string {
  if (/^'.*'$/s.test(value)) return value.slice(1, -1);
  if (/^".*"$/s.test(value)) return value.slice(1, -1).replace(/\\([\\$"])/g, '$1');
  const bare = value.replace(/[`;][.,:)]{0,3}$/, '').replaceAll('\\\\', '\\');
  return mayBePattern || bare.includes('(') ? bare : bare.replace(/[.,:)]{1,3}$/, '');
}

/** Parses an identity. A variable is allowed only in a workflow's ref, where it matches any text. */
function readName(name: string, patterns: PatternLibrary): string | Pattern {
  if (!name.match(VARIABLE)) return name;
  const [workflow, ref] = splitAtRef(name);
  const literalParts = ref.split(VARIABLE).map((part) => patterns.RE2JS.quote(part));
  return compilePattern(patterns, patterns.RE2JS.quote(workflow) + literalParts.join('.+'));
}

function readPattern(source: string, patterns: PatternLibrary): Pattern {
  const [workflow, ref] = splitAtRef(source);
  // Inside quoted text such as `\Qv$VERSION\E`, the quoting must end before the wildcard and start again after it.
  const wildcardAt = (at: number): string => (/\\Q(?!.*\\E)/s.test(workflow + ref.slice(0, at)) ? '\\E.+\\Q' : '.+');
  return compilePattern(patterns, workflow + ref.replace(VARIABLE, (_, at: number) => wildcardAt(at)));
}

/**
 * Splits a name after its `@`, and throws if the first part contains a variable. The second part is empty unless the
 * name is a URL with a ref.
 */
function splitAtRef(name: string): [workflow: string, ref: string] {
  const [, workflow = name, ref = ''] = /^([^@]*\/[^@]*@)(.*)$/s.exec(name) ?? [];
  return [withoutVariables(workflow), ref];
}

function withoutVariables(value: string): string {
  const [variable] = value.match(VARIABLE) ?? [];
  if (variable !== undefined)
    throw new UsageError(t("Replace {0} with the value from the publisher's page.", variable));
  return value;
}

/** Converts gh's `[HOST/]OWNER/REPO[/PATH]` to a URL. */
function workflowUrl(workflow: string): string {
  const path = workflow.replace(/^https:\/\/|@.*/g, '');
  return /^[^/]*\./.test(path) ? `https://${path}` : `https://github.com/${path}`;
}
