// Describes a signature for the user. Names and comments come from the signer, so the caller must escape them.
import { t } from '@vscode/l10n';
import { formatFingerprint } from './fingerprints';
import { describeIdentity, nameOfIdentity } from './identity/describe';
import {
  invalidatesMatches,
  rejectedSignerOf,
  type PublicKey,
  type SignatureResult,
  type SignerResult,
} from './signature';

const MAX_NAME_LENGTH = 80;

/** Formats a time as `YYYY-MM-DD`, in UTC. */
export function formatDate(time: number): string {
  return new Date(time).toISOString().replace(/T.*/, '');
}

export function nameOfKey({
  kind,
  name,
  fingerprint,
  identity,
}: Partial<PublicKey> & Pick<PublicKey, 'fingerprint'>): string {
  if (kind === 'cosign') return t('cosign key {0}', formatFingerprint(fingerprint));
  // Never truncate an identity, because a truncated one could be made to look like another.
  if (identity) return nameOfIdentity(identity);
  if (!name) return formatFingerprint(fingerprint);
  return name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH).toWellFormed()}…` : name;
}

/** Returns the key's name without the e-mail address. */
export function briefNameOf(key: PublicKey): string {
  return nameOfKey({ ...key, name: key.name?.replace(/(?<=\S) <[^<>]*>$/, '') });
}

/** Returns a one-line summary, about the signer who decides the status. */
export function headlineOfSignature(signature: SignatureResult): string {
  const rejected = rejectedSignerOf(signature);
  if (rejected?.identity) return t('Signed by {0}, which is not the publisher', nameOfIdentity(rejected.identity));
  if (rejected) return t("Signed with a key that is not the publisher's");
  const { signers, status } = signature;
  const [first] = signers;
  if (!first) return t('Not signed');
  const line = describeSigner(first, true);
  const others = signers.filter((signer) => signer.status === status).length - 1;
  return others > 0 && status !== 'unsupported' ? t('{0} (and {1} more)', line, others) : line;
}

/** Returns a short reason why the signature prevents a pass, or `undefined` if it does not. */
export function signatureFailureReason(signature: SignatureResult | undefined): string | undefined {
  if (!signature || !invalidatesMatches(signature)) return undefined;
  if (signature.status === 'bad') return t('bad signature');
  if (signature.hasUnreadFile && signature.status !== 'revoked') return t('signature not checked');
  const rejected = rejectedSignerOf(signature);
  if (rejected) return rejected.identity ? t('not signed by the publisher') : t("not the publisher's key");
  if (signature.isByOther)
    return signature.signers[0]?.identity ? t('not signed by the expected signer') : t('signed by another key');
  return signature.status === 'revoked' ? t('revoked key') : t('no trusted signature');
}

/** Returns the lines to show below the headline. */
export function detailsOfSignature({ signers, notes }: SignatureResult): string[] {
  const [first] = signers;
  if (signers.length < 2) return [...(first?.notes ?? []), ...notes];
  return [...signers.map((signer) => [`${describeSigner(signer)}.`, ...signer.notes].join(' ')), ...notes];
}

/**
 * Describes one signer. An unconfirmed key's fingerprint is not shown, because copying it from here would confirm
 * nothing.
 */
export function describeSigner(signer: SignerResult, isBrief = false): string {
  const { status, key, isKeyTrusted, fingerprint, keyId, time, identity, predicateType } = signer;
  if (signer.hasInvalidProof) return t('Bad signature: its Sigstore certificate, log entry or timestamp is not valid');
  if (identity && status === 'trusted') return describeIdentity(identity, predicateType);
  if (identity && status === 'unconfirmed')
    return t('{0}. Signer not confirmed', describeIdentity(identity, predicateType));
  if (identity) return t('Signature not verified: there is no proof that it is from {0}', nameOfIdentity(identity));
  const name = key ? (isBrief ? briefNameOf : nameOfKey)(key) : '';
  const signed = time === undefined ? t('Signed') : t('Signed on {0}', formatDate(time));
  switch (status) {
    case 'trusted':
      return time === undefined ? t('Signed by {0}', name) : t('Signed by {0} on {1}', name, formatDate(time));
    case 'unconfirmed':
      return key?.name
        ? t('{0} with an unconfirmed key that claims to be {1}', signed, name)
        : t('{0} with an unconfirmed key', signed);
    case 'unknownKey':
      if (signer.scheme === 'sigstore') return t("Signature not checked: the publisher's cosign key is needed");
      return t('Signature not checked: the public key {0} is needed', formatFingerprint(fingerprint ?? keyId ?? '?'));
    case 'bad':
      return isKeyTrusted
        ? t('Bad signature: the file is not the one that {0} signed', name)
        : t('Bad signature: the file is not the one that was signed');
    case 'revoked':
      return t('Signed with a revoked key: {0}', name);
    case 'unsupported':
      return t('Signature not checked');
  }
}

/** Explains what the status means and what the user can do. Returns `undefined` if there is no advice. */
export function adviceOnSignature(signature: SignatureResult): string | undefined {
  const rejected = rejectedSignerOf(signature);
  if (rejected?.identity)
    return t(
      'This file was not signed by the signer you specified. Do not use the file, unless the publisher lists this signer too.',
    );
  if (rejected)
    return t(
      'The fingerprint you entered does not match the key that signed this file. Do not use the file, unless the publisher lists another fingerprint that does match.',
    );
  switch (signature.status) {
    case 'unconfirmed':
      if (signature.signers[0]?.identity)
        return t(
          "Anyone can make this kind of signature (Sigstore). To confirm who made it, paste the project's web address, email address or cosign command from the publisher's website.",
        );
      return t(
        "Anyone who could replace this file could also replace the key. To confirm the key, paste its fingerprint (a long code) from the publisher's website.",
      );
    case 'unknownKey':
      return t("Download the public key from the publisher's website, and add it.");
    case 'bad':
      return t(
        'Do not use the file. Download it and its signature again. If the signature is still bad, tell the publisher.',
      );
    case 'revoked':
      return t('The owner has revoked this key, so someone else may have it. Do not rely on this signature.');
    case 'trusted':
    case 'unsupported':
    case 'none':
      return undefined;
  }
}
