// Builds the view of a signature for the top line, the status bar and the panel.
import { t } from '@vscode/l10n';
import { invalidatesMatches, isByRejectedKey, shouldReportSignature, rejectedSignerOf } from '../signatures/signature';
import type { SignatureResult, SignerResult, SignatureTrust } from '../signatures/signature';
import {
  adviceOnSignature,
  briefNameOf,
  describeSigner,
  detailsOfSignature,
  headlineOfSignature,
} from '../signatures/describe';
import type { KeyUse } from './panel/result';
import type { PanelAction, DisplayStyle, SignatureView, SignerView } from './panel/view';

const STYLES: Record<SignatureResult['status'], DisplayStyle> = {
  trusted: { tone: 'good', icon: 'verified-filled' },
  unconfirmed: { tone: 'warning', icon: 'unverified' },
  unknownKey: { tone: 'warning', icon: 'key' },
  bad: { tone: 'bad', icon: 'error' },
  revoked: { tone: 'bad', icon: 'error' },
  unsupported: { tone: 'warning', icon: 'warning' },
  none: { tone: 'quiet', icon: 'info' },
};

/** Returns the view of a signature, or `undefined` if the file is unsigned and there is nothing to report. */
export function viewOfSignature(signature: SignatureResult | undefined): SignatureView | undefined {
  if (!signature || (!shouldReportSignature(signature) && signature.notes.length === 0)) return undefined;
  const { status, signers, notes } = signature;
  const key = status === 'trusted' ? signers[0]?.key : undefined;
  const trustedName = key && briefNameOf(key);
  const rejected = rejectedSignerOf(signature);
  const rejection = rejected?.identity ? t('Not signed by the publisher') : t("Not the publisher's key");
  const briefs: Record<SignatureResult['status'], string> = {
    trusted: t('Signed by {0}', trustedName ?? ''),
    unconfirmed: rejected ? rejection : t('Signer not confirmed'),
    unknownKey: t('Signature not checked'),
    unsupported: t('Signature not checked'),
    bad: t('Bad signature'),
    revoked: t('Revoked key'),
    none: t('Not signed'),
  };
  return {
    ...STYLES[rejected ? 'bad' : status],
    effect: effectOf(signature),
    headline: headlineOfSignature(signature),
    brief: briefs[status],
    advice: adviceOnSignature(signature),
    details: signers.length > 1 ? notes : detailsOfSignature(signature),
    signers: signers.length > 1 ? signers.map(viewOfSigner) : [],
    action: actionForSigner(rejected ?? signers[0]),
    trustedName,
  };
}

function effectOf(signature: SignatureResult): SignatureView['effect'] {
  const { status } = signature;
  if (isByRejectedKey(signature)) return 'rejectedKey';
  if (invalidatesMatches(signature)) return 'discredited';
  return status === 'trusted' || status === 'unconfirmed' || status === 'none' ? status : 'unchecked';
}

function actionForSigner(signer: SignerResult | undefined): PanelAction | undefined {
  if (signer?.status === 'unknownKey' || signer?.mayNeedOtherKey) return { id: 'addKey', label: t('Add the key…') };
  if (signer?.status !== 'unconfirmed') return undefined;
  if (signer.identity)
    return { id: 'confirmKey', label: signer.isRejected ? t('Try another signer…') : t('Confirm the signer…') };
  return { id: 'confirmKey', label: signer.isRejected ? t('Try another fingerprint…') : t('Confirm the key…') };
}

function viewOfSigner(signer: SignerResult, index: number): SignerView {
  const { status, isRejected = false, notes } = signer;
  const text = describeSigner(signer);
  const action = actionForSigner(signer);
  const rejection = signer.identity
    ? t('This is not the signer you specified.')
    : t('This key does not match the fingerprint you entered.');
  return {
    ...STYLES[isRejected ? 'bad' : status],
    text,
    notes: isRejected ? [rejection, ...notes] : notes,
    action: action && { ...action, fullLabel: `${action.label} ${text}`, signer: index },
  };
}

export function keysUsedIn(signatures: readonly SignatureResult[]): KeyUse[] {
  return signatures
    .flatMap(({ signers }) => signers)
    .flatMap(({ status, key, isRejected, trustedRootId }): KeyUse[] => {
      if (!key || (status !== 'trusted' && status !== 'unconfirmed')) return [];
      return [{ fingerprint: key.fingerprint, status: isRejected ? 'rejected' : status, trustedRootId }];
    });
}

/** Checks whether the trust status of any of these keys has changed. */
export function haveKeysChanged(
  used: readonly KeyUse[],
  { keys, rejected = [], trustedRoot }: SignatureTrust,
): boolean {
  return used.some(({ fingerprint, status, trustedRootId }) => {
    if (trustedRootId !== undefined && trustedRootId !== (trustedRoot?.id ?? '')) return true;
    if (keys.some((key) => key.fingerprint === fingerprint)) return status !== 'trusted';
    return status !== (rejected.includes(fingerprint) ? 'rejected' : 'unconfirmed');
  });
}
