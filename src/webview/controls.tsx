import { t } from '@vscode/l10n';
import type { ComponentChildren, JSX } from 'preact';
import { send } from './host';
import type { Banner } from './messages';
import { TONE_ICONS } from './statuses';

export function Icon({ name }: { name: string }): JSX.Element {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

export function IconButton(props: {
  icon: string;
  label: string;
  onClick: () => void;
  expanded?: boolean;
}): JSX.Element {
  return (
    <button
      class="icon-button"
      title={props.label}
      aria-label={props.label}
      aria-expanded={props.expanded}
      onClick={props.onClick}
    >
      <Icon name={props.icon} />
    </button>
  );
}

export function AgainButton({ id }: { id: string }): JSX.Element {
  return (
    <button class="button" onClick={() => send({ type: 'rerun', id })}>
      {t('Check again')}
    </button>
  );
}

export function BannerLine({ tone, text, children }: Banner & { children?: ComponentChildren }): JSX.Element {
  return (
    <p class={`banner ${tone}`}>
      <Icon name={TONE_ICONS[tone]} />
      <span>{text}</span>
      {children}
    </p>
  );
}
