// The parts of a view that are built in the same way for every kind of panel item.
import { t } from '@vscode/l10n';
import { viewOfSignature } from '../signature';
import type { CommonResult, Freshness } from './result';
import type { PanelAction, Banner, ItemView, SignatureView, Tone } from './view';

/** The parts of an `ItemView` that depend on the kind of item. */
export type KindSpecificView = Pick<ItemView, 'icon' | 'body'> &
  Partial<Pick<ItemView, 'size' | 'brief' | 'banner' | 'verdict' | 'actions'>>;

const ICONS: Record<Tone, string> = { good: 'pass-filled', bad: 'error', warning: 'warning', quiet: 'info' };

export function banner(tone: Tone, text: string, action?: PanelAction): Banner {
  return { tone, icon: ICONS[tone], text, action };
}

export function checkAgain(): PanelAction {
  return { id: 'rerun', label: t('Check again') };
}

export function signatureOf({ signature, signatureInWords }: CommonResult): SignatureView | undefined {
  return signatureInWords ?? viewOfSignature(signature);
}

/** Returns a sentence that says why the result is out of date, or `undefined` if it is still current. */
export function outOfDateReason(freshness: Freshness): string | undefined {
  const { isOutOfDate, changedNames, hasFolderChanged, haveKeysChanged } = freshness;
  if (isOutOfDate)
    return t('This result is out of date. Changed, added or removed since the check: {0}', changedNames.join(', '));
  if (haveKeysChanged)
    return t('This result is out of date, because your trusted keys or Sigstore settings have changed.');
  return hasFolderChanged
    ? t('This result is out of date, because files in the folder have been added, removed or changed.')
    : undefined;
}

export function outOfDateBanner(text: string, canRerun: boolean): Banner {
  return { tone: 'warning', icon: 'sync', text, action: canRerun ? checkAgain() : undefined };
}

/** Returns a banner with the result's conclusion or, if the result is out of date, with the reason for that. */
export function conclusionOf(result: CommonResult, freshness: Freshness): Banner | undefined {
  const reason = outOfDateReason(freshness);
  if (reason !== undefined) return outOfDateBanner(reason, result.again !== undefined);
  if (!result.conclusion) return undefined;
  const { tone, text } = result.conclusion;
  return banner(freshness.isUnproven && tone === 'good' ? 'quiet' : tone, text);
}
