// The parts of a view that every kind of item derives in the same way.
import { t } from '@vscode/l10n';
import { viewOfSignature } from '../signature';
import type { CommonResult, Freshness } from './result';
import type { Action, Banner, ItemView, SignatureView, Tone } from './view';

/** What each kind of item adds to a view. */
export type OwnView = Pick<ItemView, 'icon' | 'body'> &
  Partial<Pick<ItemView, 'size' | 'brief' | 'banner' | 'verdict' | 'actions'>>;

const ICONS: Record<Tone, string> = { good: 'pass-filled', bad: 'error', warning: 'warning', quiet: 'info' };

export function banner(tone: Tone, text: string, action?: Action): Banner {
  return { tone, icon: ICONS[tone], text, action };
}

export function checkAgain(): Action {
  return { id: 'rerun', label: t('Check again') };
}

export function signatureOf({ signature, signatureInWords }: CommonResult): SignatureView | undefined {
  return signatureInWords ?? viewOfSignature(signature);
}

/** Why the result no longer holds, or `undefined` if it does. */
export function whyOutOfDate(freshness: Freshness): string | undefined {
  const { isOutOfDate, changedNames, hasFolderChanged, haveKeysChanged } = freshness;
  if (isOutOfDate) return t('Changed, added or removed since it was checked: {0}', changedNames.join(', '));
  if (haveKeysChanged) return t('Your trusted keys have changed since it was checked.');
  return hasFolderChanged
    ? t('Files in the folder have been added, removed or changed since it was checked.')
    : undefined;
}

export function outOfDateBanner(text: string, canRerun: boolean): Banner {
  return { tone: 'warning', icon: 'sync', text, action: canRerun ? checkAgain() : undefined };
}

/** The result's conclusion for as long as it holds, and otherwise the reason why it does not. */
export function conclusionOf(result: CommonResult, freshness: Freshness): Banner | undefined {
  const reason = whyOutOfDate(freshness);
  if (reason !== undefined) return outOfDateBanner(reason, result.again !== undefined);
  if (!result.conclusion) return undefined;
  const { tone, text } = result.conclusion;
  return banner(freshness.isUnproven && tone === 'good' ? 'quiet' : tone, text);
}
