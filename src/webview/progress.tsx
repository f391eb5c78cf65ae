import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { formatSize } from '../common/text';
import type { ItemView } from '../present/panel/view';
import { ActionButton } from './controls';

interface Props {
  readonly id: string;
  readonly title: string;
  readonly progress: NonNullable<ItemView['progress']>;
}

export function Progress({ id, title, progress: { fraction, workSize, cancel } }: Props): JSX.Element {
  const start = useRef({ time: performance.now(), fraction });
  // Start timing at the first bytes, not while the file is queued. Restart it for each new pass.
  if (fraction < start.current.fraction || start.current.fraction === 0)
    start.current = { time: performance.now(), fraction };
  const seconds = (performance.now() - start.current.time) / 1000;
  const rate = seconds > 0.2 ? (fraction - start.current.fraction) / seconds : 0;
  const left = Math.ceil((1 - fraction) / rate);
  const parts = [
    `${Math.floor(fraction * 100)}%`,
    rate > 0 && workSize !== undefined && `${formatSize(rate * workSize)}/s`,
    rate > 0 && (left < 120 ? t('{0} s left', left) : t('{0} min left', Math.round(left / 60))),
  ];
  return (
    <div class="progress">
      <progress value={fraction} aria-label={t('Progress of {0}', title)} />
      <span>{parts.filter(Boolean).join(' · ')}</span>
      <ActionButton id={id} action={cancel} look="button secondary" />
    </div>
  );
}
