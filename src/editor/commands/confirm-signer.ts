// Confirms a Sigstore signer. The user enters the signer that the publisher names; nothing is pre-filled from the
// bundle.
import { t } from '@vscode/l10n';
import { UsageError } from '../../common/errors';
import { compareSigner, needsIssuer, type SignerComparison } from '../../signatures/identity/expected';
import { isEmailAddress, type Identity } from '../../signatures/identity/identity';
import { readPastedSigner, type PastedSigner } from '../../signatures/identity/pasted';
import { patternLibrary } from '../../signatures/identity/patterns';
import { ACCOUNT_PROVIDERS, keyOfIdentity } from '../../signatures/identity/describe';
import { showWarning } from '../messages';
import { ask, choose } from '../pickers';
import type { TrustedKeys } from '../trusted-keys';

interface SignerConfirmation {
  /** The path of the signed file. */
  readonly path: string;
  /** All the unconfirmed signers. Any of them that the user names is confirmed. */
  readonly unconfirmed: readonly Identity[];
  /** The signer that the user chose to confirm, if any. */
  readonly chosen: Identity | undefined;
}

/**
 * Asks for the expected signer, and confirms or rejects the actual signers. Returns `true` if the user's signers
 * changed.
 */
export async function confirmSigner(
  keys: TrustedKeys,
  { path, unconfirmed, chosen }: SignerConfirmation,
): Promise<boolean> {
  const pasted = await askForSigner(unconfirmed);
  const confirmed = unconfirmed.filter((identity) => compare(pasted, identity).kind === 'same');
  if (confirmed.length > 0) {
    await keys.confirmSigners(confirmed.map(keyOfIdentity), path);
    if (pasted.ignored.length > 0)
      showWarning(t('The signer is confirmed. These options were not compared: {0}', pasted.ignored.join(', ')));
    return true;
  }
  const reason = inconclusiveReason(pasted, unconfirmed);
  if (reason !== undefined) {
    showWarning(t('The signer was not confirmed. {0}', reason));
    return false;
  }
  const others = comparableWith(pasted, unconfirmed);
  await keys.reject((chosen && others.includes(chosen) ? [chosen] : others).map(keyOfIdentity), path);
  return true;
}

/**
 * Asks for the expected signer. If the text neither confirms nor rules out a signer, the input box stays open and says
 * why.
 */
async function askForSigner(unconfirmed: readonly Identity[]): Promise<PastedSigner> {
  const patterns = await patternLibrary();
  const pasted = await ask(
    {
      title: t('Confirm the signer'),
      placeHolder: t('Paste a repository URL, an email address, or a whole cosign or gh command'),
      prompt: t("Copy it from the publisher's own website, not from the site where you downloaded the file."),
    },
    (text) => {
      const read = readPastedSigner(text, patterns);
      const reason = needsIssuer(read.expected) ? undefined : inconclusiveReason(read, unconfirmed);
      if (reason !== undefined) throw new UsageError(reason);
      return read;
    },
  );
  if (!needsIssuer(pasted.expected)) return pasted;
  return { ...pasted, expected: { ...pasted.expected, issuer: await askForIssuer() } };
}

/** Asks for the OIDC issuer, because the same e-mail address at another provider may belong to someone else. */
async function askForIssuer(): Promise<string> {
  const title = t("Which provider (OIDC issuer) does the publisher's website mention?");
  const { description } = await choose(title, [
    ...Array.from(ACCOUNT_PROVIDERS, ([issuer, label]) => ({ label, description: issuer })),
    { label: t('Another provider…'), description: '' },
  ]);
  if (description !== '') return description;
  return ask({ title, placeHolder: 'https://…' }, (text) => {
    if (!/^https?:\/\/\S+$/.test(text.trim())) throw new UsageError(t('An issuer is a URL that starts with https://.'));
    return text.trim();
  });
}

/**
 * Returns why the pasted text is inconclusive, or `undefined` if it confirms one of the signers or rules out all of
 * them.
 */
function inconclusiveReason(pasted: PastedSigner, signers: readonly Identity[]): string | undefined {
  const comparisons = comparableWith(pasted, signers).map((identity) => compare(pasted, identity));
  if (comparisons.some(({ kind }) => kind === 'same')) return undefined;
  return comparisons.flatMap((comparison) => (comparison.kind === 'undecided' ? comparison.reason : []))[0];
}

/**
 * Returns the signers of the same kind as the pasted text: people for an e-mail address, and workflows for a
 * repository. If there are none of that kind, returns all the signers.
 */
function comparableWith({ form }: PastedSigner, signers: readonly Identity[]): readonly Identity[] {
  const ofKind = signers.filter(({ name }) => form === 'command' || isEmailAddress(name) === (form === 'email'));
  return ofKind.length > 0 ? ofKind : signers;
}

/**
 * Compares the pasted signer with an actual one. A project has both a repository and people, so pasting the wrong kind
 * is inconclusive, not a mismatch.
 */
function compare({ expected, form }: PastedSigner, identity: Identity): SignerComparison {
  const isPerson = isEmailAddress(identity.name);
  if (form === 'repository' && isPerson) {
    const reason = t(
      'This file was signed with an email address. Paste the address that the publisher uses for signing.',
    );
    return { kind: 'undecided', reason };
  }
  if (form === 'email' && !isPerson)
    return {
      kind: 'undecided',
      reason: t("This file was signed by a build workflow. Paste the URL of the publisher's repository."),
    };
  const comparison = compareSigner(expected, identity);
  // The same address with a different provider is inconclusive, because the user may have had to guess the provider.
  const isOtherProvider = comparison.kind === 'other' && form === 'email' && expected.name === identity.name;
  return isOtherProvider ? { ...comparison, kind: 'undecided' } : comparison;
}
