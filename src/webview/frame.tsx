import { t } from '@vscode/l10n';
import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { formatSize, visible } from '../common/text';
import { AgainButton, BannerLine, Icon, IconButton } from './controls';
import { send } from './host';
import type { Banner, Item } from './messages';
import { SignatureBlock } from './signature';
import { TONE_ICONS } from './statuses';

interface Props {
  readonly item: Item;
  readonly icon: string;
  readonly size?: number | undefined;
  /** Stays in view while the item is collapsed. */
  readonly verdict?: Banner | undefined;
  /** Takes the banner's place, because what that said has been withdrawn. */
  readonly withdrawal?: Banner | undefined;
  /** Goes before the notes. */
  readonly lead?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** What every item has: a header with its controls, progress, a verdict and notes. */
export function Frame({ item, icon, size, verdict: own, withdrawal, lead, actions, children }: Props): JSX.Element {
  const banner =
    withdrawal ??
    (item.banner && item.isUnproven && item.banner.tone === 'good'
      ? { ...item.banner, tone: 'quiet' as const }
      : item.banner);
  const verdict = withdrawal ?? own ?? banner;
  const { id, isCollapsed, phase } = item;
  const title = visible(item.title);
  return (
    <section class={`item ${item.kind}`} id={id} aria-label={title} aria-busy={phase === 'running'}>
      <header>
        <IconButton
          icon={isCollapsed ? 'chevron-right' : 'chevron-down'}
          label={isCollapsed ? t('Expand {0}', title) : t('Collapse {0}', title)}
          expanded={!isCollapsed}
          onClick={() => {
            send({ type: 'collapse', id, isCollapsed: !isCollapsed });
          }}
        />
        <Icon name={icon} />
        <h2 title={title}>{title}</h2>
        <span class="subtitle" title={visible(item.subtitle)}>
          {visible(item.subtitle)}
        </span>
        {isCollapsed && verdict && (
          <span class={`brief ${verdict.tone}`}>
            <Icon name={TONE_ICONS[verdict.tone]} /> <span>{visible(verdict.text)}</span>
          </span>
        )}
        {size !== undefined && (
          <span class="size" title={t('{0} bytes', size)}>
            {formatSize(size)}
          </span>
        )}
        {actions}
        {phase === 'running' && (
          <IconButton
            icon="debug-stop"
            label={t('Cancel {0}', title)}
            onClick={() => {
              send({ type: 'cancel', id });
            }}
          />
        )}
        {phase !== 'running' && item.canRerun && (
          <IconButton
            icon="refresh"
            label={t('Read {0} again', title)}
            onClick={() => {
              send({ type: 'rerun', id });
            }}
          />
        )}
        <IconButton
          icon="close"
          label={t('Remove {0}', title)}
          onClick={() => {
            send({ type: 'remove', id });
          }}
        />
      </header>
      {phase === 'running' && <Progress item={item} />}
      {!isCollapsed && (
        <div class="body">
          <div role="status">
            {banner && (
              <BannerLine tone={banner.tone} text={visible(banner.text)}>
                {withdrawal && item.canRerun && phase !== 'running' && <AgainButton id={id} />}
              </BannerLine>
            )}
          </div>
          {lead}
          <SignatureBlock item={item} />
          {[...item.notes, ...age(item)].map((note) => (
            <p class="note" key={note}>
              {visible(note)}
            </p>
          ))}
          {children}
        </div>
      )}
    </section>
  );
}

export function changedSince(): Banner {
  return { tone: 'warning', text: t('Changed since it was checked.') };
}

function age({ isRestored, isUnproven, time }: Item): string[] {
  if (isUnproven) return [t('This is from before the window was reloaded. The files may have changed since.')];
  if (!isRestored) return [];
  const locale = document.documentElement.lang;
  return [
    time === undefined
      ? t('This is from before the window was reloaded.')
      : t(
          'This is from {0}, before the window was reloaded.',
          new Date(time).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' }),
        ),
  ];
}

function Progress({ item: { fraction, workSize, title } }: { item: Item }): JSX.Element {
  const start = useRef({ time: performance.now(), fraction });
  // Timing starts with the first bytes, not while the file waits its turn; and again with each new pass.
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
      <progress value={fraction} aria-label={t('Progress of {0}', visible(title))} />
      <span>{parts.filter(Boolean).join(' · ')}</span>
    </div>
  );
}
