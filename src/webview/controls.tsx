import type { JSX } from 'preact';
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

export function BannerLine({ tone, text }: Banner): JSX.Element {
  return (
    <p class={`banner ${tone}`}>
      <Icon name={TONE_ICONS[tone]} />
      <span>{text}</span>
    </p>
  );
}
