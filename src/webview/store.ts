import { useEffect, useReducer } from 'preact/hooks';
import type { ItemView, RowPage } from '../present/panel/view';
import { handleReadRequest } from './drop';
import type { PanelSettings, ToPanel } from './messages';

const NOTICE_MS = 2500;

export interface State {
  items: ItemView[] | undefined;
  settings: PanelSettings;
  /** The current page of rows of each table, by item id. */
  readonly pages: Map<string, RowPage>;
  notice: { text: string; copied?: string | undefined } | undefined;
  revealed: { id: string } | undefined;
}

export const state: State = {
  items: undefined,
  settings: { algorithms: [], isUpperCase: false },
  pages: new Map(),
  notice: undefined,
  revealed: undefined,
};
let noticeTimer: ReturnType<typeof setTimeout> | undefined;

export function useStore(): Readonly<State> {
  const [, redraw] = useReducer<number, undefined>((count) => count + 1, 0);
  useEffect(() => {
    const changed = (): void => {
      redraw(undefined);
    };
    addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
      receive(data, changed);
      changed();
    });
  }, []);
  return state;
}

function receive(message: ToPanel, changed: () => void): void {
  switch (message.type) {
    case 'reset':
      state.items = [...message.items];
      state.settings = message.settings;
      state.pages.clear();
      break;
    case 'settings':
      state.settings = message.settings;
      break;
    case 'put': {
      const index = state.items?.findIndex(({ id }) => id === message.item.id) ?? -1;
      // A new or revealed item goes to the top.
      if (index < 0 || message.reveal)
        state.items = [message.item, ...(state.items ?? []).filter(({ id }) => id !== message.item.id)];
      else state.items = state.items?.with(index, message.item);
      if (message.reveal) state.revealed = { id: message.item.id };
      break;
    }
    case 'remove':
      state.items = state.items?.filter(({ id }) => id !== message.id);
      state.pages.delete(message.id);
      break;
    case 'rows':
      state.pages.set(message.id, message.page);
      break;
    case 'notice':
      state.notice = { text: message.text, copied: message.copied };
      clearTimeout(noticeTimer);
      noticeTimer = setTimeout(() => {
        state.notice = undefined;
        changed();
      }, NOTICE_MS);
      break;
    case 'readDropped':
      void handleReadRequest(message);
      break;
  }
}
