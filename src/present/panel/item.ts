// Converts a result to the view that the panel shows. Restored results use the same code, with their current
// `Freshness`.
import { t } from '@vscode/l10n';
import { viewOfCard } from './card';
import { viewOfCheck } from './check';
import { banner, signatureOf, type KindSpecificView } from './common';
import { viewOfDamage } from './damage';
import type { DisplayOptions, Freshness, PanelResult } from './result';
import { viewOfTable } from './table';
import { TableRows } from './table-rows';
import type { Banner, ItemView, SignatureView } from './view';

const MAX_EXPANDED_SIGNERS = 3;

/** Builds the view of one panel item. Pass `rows` only for a table. */
export function viewOfItem(
  result: PanelResult,
  freshness: Freshness,
  display: DisplayOptions,
  rows?: TableRows,
): ItemView {
  const { id, title, subtitle, phase, fraction, workSize, isCollapsed } = result;
  const own = kindSpecificView(result, freshness, display, rows ?? new TableRows());
  const shownBanner = phase === 'done' ? own.banner : bannerOfUnfinished(result);
  const cancel = { id: 'cancel', label: t('Cancel'), fullLabel: t('Cancel {0}', title) } as const;
  return {
    id,
    icon: own.icon,
    title,
    subtitle,
    size: own.size,
    isCollapsed,
    progress: phase === 'running' ? { fraction, workSize, cancel } : undefined,
    tools: toolsOf(result, rows?.total ?? 0),
    brief: own.brief ?? shownBanner,
    banner: shownBanner,
    verdict: own.verdict,
    signature: currentSignatureView(result, freshness),
    notes: [...result.notes, ...notesOnAge(result, freshness, display)],
    body: own.body,
    actions: phase === 'running' ? [] : (own.actions ?? []),
  };
}

function kindSpecificView(
  result: PanelResult,
  freshness: Freshness,
  display: DisplayOptions,
  rows: TableRows,
): KindSpecificView {
  switch (result.kind) {
    case 'card':
      return viewOfCard(result, freshness, display);
    case 'check':
      return viewOfCheck(result, freshness, display);
    case 'table':
      return viewOfTable(result, freshness, rows);
    case 'damage':
      return viewOfDamage(result, freshness, display);
  }
}

function canRerun({ kind, again }: PanelResult): boolean {
  return kind === 'card' || again !== undefined;
}

function bannerOfUnfinished(result: PanelResult): Banner | undefined {
  if (result.phase === 'running') return undefined;
  const text = result.phase === 'cancelled' ? t('Cancelled. The result is incomplete.') : (result.failure ?? '');
  return banner('warning', text, canRerun(result) ? { id: 'rerun', label: t('Start again') } : undefined);
}

function toolsOf(result: PanelResult, rowCount: number): ItemView['tools'] {
  const { title, phase } = result;
  const tools: ItemView['tools'][number][] = [];
  if (phase !== 'running') {
    const canExport = result.kind === 'card' ? phase === 'done' && !result.isSecret : rowCount > 0;
    if (canExport) tools.push({ id: 'export', icon: 'export', label: t('Export {0}…', title) });
    if (canRerun(result)) tools.push({ id: 'rerun', icon: 'refresh', label: t('Run again: {0}', title) });
  }
  return [...tools, { id: 'remove', icon: 'close', label: t('Remove {0}', title) }];
}

/**
 * Returns the signature's view, or `undefined` if the files or the trusted keys have changed since the check. A
 * rejected key is still shown after the files change, because it is rejected whatever it signs.
 */
function currentSignatureView(
  result: PanelResult,
  { isOutOfDate, haveKeysChanged }: Freshness,
): SignatureView | undefined {
  const view = signatureOf(result);
  if (!view || haveKeysChanged || (isOutOfDate && view.effect !== 'rejectedKey')) return undefined;
  const isOnlySignature = result.kind === 'check' && !result.result;
  return { ...view, showsSigners: isOnlySignature || view.signers.length <= MAX_EXPANDED_SIGNERS };
}

function notesOnAge(
  { time }: PanelResult,
  { isRestored, isUnproven }: Freshness,
  { locale }: DisplayOptions,
): string[] {
  if (isUnproven) return [t('This result is from before the window was reloaded. The files may have changed since.')];
  if (!isRestored) return [];
  if (time === undefined) return [t('This result is from before the window was reloaded.')];
  const date = new Date(time).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' });
  return [t('This result is from {0}, before the window was reloaded.', date)];
}
