// What the panel and the extension say to each other. The extension owns the state; the panel draws it.
import type { Action, ItemView, Row } from '../present/panel/view';

export interface PanelSettings {
  readonly algorithms: readonly { readonly id: string; readonly label: string; readonly isOn: boolean }[];
  readonly isUpperCase: boolean;
}

/** Replaces a table's rows from index `from` on. With a new `generation`, an index no longer means the same file. */
export interface RowBatch {
  readonly generation: number;
  readonly from: number;
  readonly rows: readonly Row[];
}

export type ToPanel =
  | { readonly type: 'reset'; readonly items: readonly ItemView[]; readonly settings: PanelSettings }
  | { readonly type: 'settings'; readonly settings: PanelSettings }
  | { readonly type: 'put'; readonly item: ItemView; readonly reveal?: true }
  | { readonly type: 'remove'; readonly id: string }
  | ({ readonly type: 'rows'; readonly id: string } & RowBatch)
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

/** Indexes of a table's rows, in the order in which they are on screen. */
export interface RowChoice {
  readonly shown: readonly number[];
  readonly selected: readonly number[];
}

export type FromPanel =
  | {
      readonly type: 'ready' | 'pickFiles' | 'pickAlgorithms' | 'toggleCase' | 'cancelAll' | 'clearAll' | 'exportCards';
    }
  | { readonly type: 'toggleAlgorithm'; readonly algorithm: string }
  | { readonly type: 'action'; readonly id: string; readonly action: Action; readonly rows?: RowChoice | undefined }
  /** Without an id, it is about all items. */
  | { readonly type: 'collapse'; readonly id?: string; readonly isCollapsed: boolean }
  | { readonly type: 'expect'; readonly id: string; readonly text: string }
  | { readonly type: 'showAlgorithm'; readonly id: string; readonly algorithm: string }
  | ({ readonly type: 'copy' | 'copyAs' } & DigestAddress)
  | { readonly type: 'copyRows'; readonly id: string; readonly rows: readonly number[] }
  | { readonly type: 'open'; readonly id: string; readonly row: number }
  | { readonly type: 'dropUris'; readonly uriList: string }
  | { readonly type: 'dropFiles'; readonly files: readonly { key: string; name: string; size: number }[] }
  | { readonly type: 'droppedBytes'; readonly request: number; readonly bytes?: Uint8Array };

export function addressKey({ id, algorithm, row }: DigestAddress): string {
  return `${id} ${algorithm} ${row ?? ''}`;
}
