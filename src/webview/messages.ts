// What the panel and the extension say to each other. The extension owns the state; the panel draws it.
import type { Action, ItemView, RowPage, RowQuery, SelectionChange } from '../present/panel/view';

export interface PanelSettings {
  readonly algorithms: readonly { readonly id: string; readonly label: string; readonly isOn: boolean }[];
  readonly isUpperCase: boolean;
}

export type ToPanel =
  | { readonly type: 'reset'; readonly items: readonly ItemView[]; readonly settings: PanelSettings }
  | { readonly type: 'settings'; readonly settings: PanelSettings }
  | { readonly type: 'put'; readonly item: ItemView; readonly reveal?: true }
  | { readonly type: 'remove'; readonly id: string }
  | { readonly type: 'rows'; readonly id: string; readonly page: RowPage }
  | { readonly type: 'notice'; readonly text: string; readonly copied?: string }
  | {
      readonly type: 'readDropped';
      readonly request: number;
      readonly key: string;
      readonly start: number;
      readonly length: number;
    };

export interface DigestAddress {
  readonly id: string;
  readonly algorithm: string;
  /** For a table. */
  readonly row?: number | undefined;
}

/** The host keeps a table's rows, their order and the selection. It answers with a `RowPage`. */
export type RowRequest =
  | { readonly type: 'queryRows'; readonly id: string; readonly query: RowQuery }
  | { readonly type: 'showRows'; readonly id: string; readonly first: number; readonly count: number }
  | { readonly type: 'selectRows'; readonly id: string; readonly change: SelectionChange }
  | { readonly type: 'copyRows'; readonly id: string }
  /** Without a `row`, it is about the row at the cursor. */
  | { readonly type: 'open'; readonly id: string; readonly row?: number };

export type FromPanel =
  | {
      readonly type: 'ready' | 'pickFiles' | 'pickAlgorithms' | 'toggleCase' | 'cancelAll' | 'clearAll' | 'exportCards';
    }
  | { readonly type: 'toggleAlgorithm'; readonly algorithm: string }
  | { readonly type: 'action'; readonly id: string; readonly action: Action }
  /** Without an id, it is about all items. */
  | { readonly type: 'collapse'; readonly id?: string; readonly isCollapsed: boolean }
  | { readonly type: 'expect'; readonly id: string; readonly text: string }
  | { readonly type: 'showAlgorithm'; readonly id: string; readonly algorithm: string }
  | ({ readonly type: 'copy' | 'copyAs' } & DigestAddress)
  | RowRequest
  | { readonly type: 'dropUris'; readonly uriList: string }
  | { readonly type: 'dropFiles'; readonly files: readonly { key: string; name: string; size: number }[] }
  | { readonly type: 'droppedBytes'; readonly request: number; readonly bytes?: Uint8Array };

export function addressKey({ id, algorithm, row }: DigestAddress): string {
  return `${id} ${algorithm} ${row ?? ''}`;
}
