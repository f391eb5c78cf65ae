import { t } from '@vscode/l10n';
import type { RowStatus, Tone } from './messages';

interface Look {
  readonly icon: string;
  readonly tone: Tone;
  readonly label: () => string;
}

/** In the order of a table: failures first. */
export const STATUSES: Record<RowStatus, Look> = {
  mismatch: { icon: 'error', tone: 'bad', label: () => t('differs') },
  different: { icon: 'diff', tone: 'bad', label: () => t('differs') },
  changed: { icon: 'sync', tone: 'warning', label: () => t('changed') },
  unreadable: { icon: 'warning', tone: 'warning', label: () => t('unreadable') },
  badLine: { icon: 'warning', tone: 'warning', label: () => t('bad line') },
  problem: { icon: 'warning', tone: 'warning', label: () => t('problem') },
  skipped: { icon: 'debug-step-over', tone: 'warning', label: () => t('skipped') },
  unchecked: { icon: 'debug-step-over', tone: 'warning', label: () => t('not checked') },
  moved: { icon: 'arrow-right', tone: 'warning', label: () => t('moved') },
  unlisted: { icon: 'add', tone: 'warning', label: () => t('unlisted') },
  onlyLeft: { icon: 'remove', tone: 'warning', label: () => t('only in first') },
  onlyRight: { icon: 'add', tone: 'warning', label: () => t('only in second') },
  missing: { icon: 'circle-large-outline', tone: 'quiet', label: () => t('not here') },
  duplicate: { icon: 'files', tone: 'quiet', label: () => t('duplicate') },
  ok: { icon: 'pass', tone: 'good', label: () => t('matches') },
  earlier: { icon: 'history', tone: 'quiet', label: () => t('matched') },
  same: { icon: 'pass', tone: 'good', label: () => t('same') },
  hashed: { icon: 'check', tone: 'quiet', label: () => t('hashed') },
};

export const STATUS_ORDER = Object.keys(STATUSES) as RowStatus[];

export const TONE_ICONS: Record<Tone, string> = {
  good: 'pass-filled',
  bad: 'error',
  warning: 'warning',
  quiet: 'info',
};
