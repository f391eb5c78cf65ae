// Checks all the signatures of one file, and combines them into one status.
import { t } from '@vscode/l10n';
import { unique } from '../common/collections';
import type { Backend } from '../engine/engine';
import { SignatureFileChecker, type CheckedSignatureFile, type SignedInput } from './check-file';
import { availableKeys } from './available-keys';
import { shouldDropOtherNameMatch, isSuperseded } from './other-versions';
import type { SignatureRequest } from './request';
import {
  isBadOrRevoked,
  isGood,
  summarizeSigners,
  NO_TRUST,
  type SignatureResult,
  type SignerResult,
  type SignatureTrust,
} from './signature';

export async function checkSignatures(
  backend: Backend,
  signed: SignedInput,
  request: SignatureRequest,
): Promise<SignatureResult> {
  const trust = (await request.trust?.()) ?? NO_TRUST;
  const keys = availableKeys(backend.disk, signed.folder, trust);
  const check = new SignatureFileChecker(backend, signed, keys, request);
  const embedded = await check.embedded();
  // If the user specified a signature file, the signature inside the checksum file counts only if it is bad or revoked.
  const isReplaced =
    request.signatureFile !== undefined &&
    request.signatureFile !== backend.disk.path.join(signed.folder, signed.subject.name ?? '') &&
    !isBadOrRevoked(summarizeSigners(embedded?.signers ?? []));
  const all = isReplaced ? [] : [embedded];
  for (const candidate of signed.candidates) all.push(await check.detached(candidate));
  const found = withoutOtherVersions(all.filter((each) => each !== undefined));
  const outcome = summarizeSigners(found.flatMap(({ signers }) => signers.map((signer) => withHistory(signer, trust))));
  const notes = found.flatMap((each) =>
    each.signers.length === 0 && isGood(outcome) && !each.isFoundBySubject ? [] : (each.notes ?? []),
  );
  const isByOther = trust.isNamed === true && isByNoneOf(trust, outcome);
  const other = trust.expectedSigner
    ? t(
        'The file was signed by someone other than the signer you specified. Do not use it, unless the publisher lists that signer too.',
      )
    : t(
        'The file was signed with a different key from the one you specified. Do not use it, unless the publisher lists that key too.',
      );
  const lacksKey = outcome.signers.some(({ status }) => status === 'unknownKey');
  const unreadKeys = lacksKey ? keys.unread : [];
  notes.push(...unreadKeys);
  return {
    ...outcome,
    isNamed: request.signatureFile !== undefined,
    hasUnreadFile: unreadKeys.length > 0 || found.some(({ isUnread }) => isUnread),
    isByOther,
    files: found.flatMap(({ signers, file, certificateFile = [] }) =>
      signers.length > 0 ? [file, certificateFile].flat() : [],
    ),
    notes: unique([...notes, isByOther ? other : []].flat()),
    subject: signed.subject.name,
    dependencies: check.dependencies,
    isRequired: request.isRequired,
    wasSignerNamed: trust.expectedSigner !== undefined,
  };
}

/** Turns an attestation that was found by its subject, and seems to be another release's, into a note. */
function withoutOtherVersions(found: readonly CheckedSignatureFile[]): readonly CheckedSignatureFile[] {
  const all = found.flatMap(({ signers }) => signers);
  return found.map((each) => {
    if (each.isFoundBySubject && each.signers.some((signer) => isSuperseded(signer, all)))
      return { ...each, signers: [], notes: each.signers.flatMap(({ notes }) => notes) };
    return { ...each, signers: each.signers.filter((signer) => !shouldDropOtherNameMatch(signer, all)) };
  });
}

/** Adds what the user has already decided about the signer's key. */
function withHistory(signer: SignerResult, { origins, rejected }: SignatureTrust): SignerResult {
  const fingerprint = signer.key?.fingerprint ?? '';
  if (signer.status === 'unconfirmed' && rejected?.includes(fingerprint)) return { ...signer, isRejected: true };
  const origin = signer.status === 'trusted' ? origins?.get(fingerprint) : undefined;
  return origin === undefined ? signer : { ...signer, notes: [...signer.notes, origin] };
}

/**
 * Checks whether the file was certainly signed by none of the keys or signers that the user specified. A fingerprint
 * whose key is not available may still belong to the signer, because the signature can come from a subkey.
 */
function isByNoneOf(
  { keys, fingerprints, expectedSigner }: SignatureTrust,
  { status, signers }: Pick<SignatureResult, 'status' | 'signers'>,
): boolean {
  if (expectedSigner) return status === 'unconfirmed' && signers.every(({ isOtherSigner }) => isOtherSigner !== false);
  const isAllKnown = signers.every((signer) => signer.status === 'unconfirmed');
  const isNamed = fingerprints.length > 0 ? isAllKnown : keys.length > 0;
  return isNamed && (status === 'unconfirmed' || status === 'unknownKey');
}
