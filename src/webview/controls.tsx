import type { JSX } from 'preact';
import { escapeControls } from '../common/text';
import type { PanelAction, Banner } from '../present/panel/view';
import { send } from './host';

export function Icon({ name }: { name: string }): JSX.Element {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

export function IconButton(props: {
  icon: string;
  label: string;
  onClick: () => void;
  expanded?: boolean;
  tabIndex?: number;
}): JSX.Element {
  return (
    <button
      class="icon-button"
      title={props.label}
      aria-label={props.label}
      aria-expanded={props.expanded}
      tabIndex={props.tabIndex}
      onClick={props.onClick}
    >
      <Icon name={props.icon} />
    </button>
  );
}

/** A button for an action. `id` is the id of the panel item. */
export function ActionButton({
  id,
  action,
  look = 'button',
}: {
  id: string;
  action: PanelAction;
  look?: string;
}): JSX.Element {
  return (
    <button
      class={look}
      aria-label={action.fullLabel && escapeControls(action.fullLabel)}
      onClick={() => send({ type: 'action', id, action })}
    >
      {escapeControls(action.label)}
    </button>
  );
}

export function BannerLine({ id, banner }: { id: string; banner: Banner }): JSX.Element {
  return (
    <p class={`banner ${banner.tone}`}>
      <Icon name={banner.icon} />
      <span>{escapeControls(banner.text)}</span>
      {banner.action && <ActionButton id={id} action={banner.action} />}
    </p>
  );
}

export function Notes({ notes }: { notes: readonly string[] }): JSX.Element {
  return (
    <>
      {notes.map((note, index) => (
        <p class="note" key={index}>
          {escapeControls(note)}
        </p>
      ))}
    </>
  );
}
