// A signature as the top line and the panel show it.
import { t } from '@vscode/l10n';
import { isWorthTelling, type Signature } from '../signatures/signature';
import { adviceOnSignature, briefNameOf, detailsOfSignature, headlineOfSignature } from '../signatures/words';
import type { SignatureView, Tone } from '../webview/messages';

const LOOKS: Record<Signature['status'], readonly [Tone, icon: string]> = {
  trusted: ['good', 'verified-filled'],
  unconfirmed: ['warning', 'unverified'],
  unknownKey: ['warning', 'key'],
  bad: ['bad', 'error'],
  revoked: ['bad', 'error'],
  unsupported: ['warning', 'warning'],
  none: ['quiet', 'info'],
};

/** Nothing for a file that is simply unsigned. */
export function viewOf(signature: Signature | undefined): SignatureView | undefined {
  if (!signature || (!isWorthTelling(signature) && signature.notes.length === 0)) return undefined;
  const { status, signers } = signature;
  const [tone, icon] = LOOKS[status];
  const key = status === 'trusted' ? signers[0]?.key : undefined;
  return {
    tone,
    icon,
    headline: headlineOfSignature(signature),
    advice: adviceOnSignature(signature),
    details: detailsOfSignature(signature),
    action:
      status === 'unconfirmed'
        ? { command: 'confirmKey', title: t('Confirm the key…') }
        : status === 'unknownKey'
          ? { command: 'addKey', title: t('Add the key…') }
          : undefined,
    trusted: key && { name: briefNameOf(key), fingerprint: key.fingerprint },
  };
}

/** In place of a trusted signature whose key has been removed since. */
export function viewOfRemovedKey(): SignatureView {
  const headline = t('The key that signed it is no longer among your trusted keys');
  return { tone: 'warning', icon: 'unverified', headline, details: [] };
}
