// The messages between the panel and the extension. The extension owns the state, and the panel renders it.
import type { PanelAction, ItemView, RowPage, RowQuery, SelectionChange } from '../present/panel/view';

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

export interface DigestRef {
  readonly id: string;
  readonly algorithm: string;
  /** The row's index, if the hash is in a table. */
  readonly row?: number | undefined;
}

/**
 * A request about a table's rows. The host holds the rows, their order and the selection, and replies with a `RowPage`.
 */
export type RowRequest =
  | { readonly type: 'queryRows'; readonly id: string; readonly query: RowQuery }
  | { readonly type: 'showRows'; readonly id: string; readonly first: number; readonly count: number }
  | { readonly type: 'selectRows'; readonly id: string; readonly change: SelectionChange }
  | { readonly type: 'copyRows'; readonly id: string }
  /** Opens a row. The default is the row at the cursor. */
  | { readonly type: 'open'; readonly id: string; readonly row?: number };

export type FromPanel =
  | {
      readonly type: 'ready' | 'pickFiles' | 'pickAlgorithms' | 'toggleCase' | 'cancelAll' | 'clearAll' | 'exportCards';
    }
  | { readonly type: 'toggleAlgorithm'; readonly algorithm: string }
  | { readonly type: 'action'; readonly id: string; readonly action: PanelAction }
  /** Collapses or expands one item, or all items if there is no `id`. */
  | { readonly type: 'collapse'; readonly id?: string; readonly isCollapsed: boolean }
  | { readonly type: 'expect'; readonly id: string; readonly text: string }
  | { readonly type: 'showAlgorithm'; readonly id: string; readonly algorithm: string }
  | ({ readonly type: 'copy' | 'copyAs' } & DigestRef)
  | RowRequest
  | { readonly type: 'dropUris'; readonly uriList: string }
  | { readonly type: 'dropFiles'; readonly files: readonly { key: string; name: string; size: number }[] }
  | { readonly type: 'droppedBytes'; readonly request: number; readonly bytes?: Uint8Array };

export function digestRefKey({ id, algorithm, row }: DigestRef): string {
  return `${id} ${algorithm} ${row ?? ''}`;
}
