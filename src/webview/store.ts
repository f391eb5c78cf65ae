import { useEffect, useReducer } from 'preact/hooks';
import type { ItemView } from '../present/panel/view';
import { answerRead } from './drop';
import type { PanelSettings, ToPanel } from './messages';
import { RowList } from './row-list';

const NOTICE_MS = 2500;
/** Each redraw merges the new rows into all the others. */
const MORE_ROWS_MS = 100;

export interface State {
  items: ItemView[] | undefined;
  settings: PanelSettings;
  readonly rows: Map<string, RowList>;
  notice: { text: string; copied?: string | undefined } | undefined;
  revealed: { id: string } | undefined;
}

export const state: State = {
  items: undefined,
  settings: { algorithms: [], isUpperCase: false },
  rows: new Map(),
  notice: undefined,
  revealed: undefined,
};
let noticeTimer: ReturnType<typeof setTimeout> | undefined;
let redrawTimer: ReturnType<typeof setTimeout> | undefined;

export function useStore(): Readonly<State> {
  const [, redraw] = useReducer<number, undefined>((count) => count + 1, 0);
  useEffect(() => {
    const changed = (): void => {
      redraw(undefined);
    };
    addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
      const isMore = data.type === 'rows' && data.from > 0 && data.from === rowsOf(data.id).rows.length;
      receive(data, changed);
      if (!isMore) changed();
      else
        redrawTimer ??= setTimeout(() => {
          redrawTimer = undefined;
          changed();
        }, MORE_ROWS_MS);
    });
  }, []);
  return state;
}

export function rowsOf(id: string): RowList {
  const rows = state.rows.get(id) ?? new RowList();
  state.rows.set(id, rows);
  return rows;
}

function receive(message: ToPanel, changed: () => void): void {
  switch (message.type) {
    case 'reset':
      state.items = [...message.items];
      state.settings = message.settings;
      state.rows.clear();
      break;
    case 'settings':
      state.settings = message.settings;
      break;
    case 'put': {
      const index = state.items?.findIndex(({ id }) => id === message.item.id) ?? -1;
      // What was just asked for goes on top.
      if (index < 0 || message.reveal)
        state.items = [message.item, ...(state.items ?? []).filter(({ id }) => id !== message.item.id)];
      else state.items = state.items?.with(index, message.item);
      if (message.reveal) state.revealed = { id: message.item.id };
      break;
    }
    case 'remove':
      state.items = state.items?.filter(({ id }) => id !== message.id);
      state.rows.delete(message.id);
      break;
    case 'rows':
      rowsOf(message.id).receive(message);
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
      void answerRead(message);
      break;
  }
}
