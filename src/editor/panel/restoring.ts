import * as vscode from 'vscode';
import { eachLimited } from '../../common/pace';
import type { FileState } from '../../engine/results';
import type { Item, Row } from '../../webview/messages';
import type { Places } from '../engines/places';
import { CheckItem } from './check-item';
import { PanelItem, type Outlet } from './item';
import type { StoredItem } from './storage';
import { TableItem } from './table-item';

/** More stamps than this are not worth writing at every change to the panel. */
const MOST_STORED_STATES = 2000;

export function toStored(item: PanelItem): StoredItem & { rows: Row[] | undefined } {
  const isProven = !item.state.isUnproven && item.basis.length <= MOST_STORED_STATES;
  return {
    state: item.state,
    uri: item.uri?.toString(),
    basis: isProven ? item.basis.map(({ path, stamp }) => ({ path, stamp })) : undefined,
    rows: item instanceof TableItem ? item.found : undefined,
  };
}

/** Looks at every file that the item rests on, so that it comes back as it now stands. */
export async function revive(
  { state: stored, uri: address = '', basis, rows }: StoredItem & { rows: Row[] },
  places: Places,
  outlet: Outlet,
  createCard: (uri: vscode.Uri) => PanelItem,
): Promise<PanelItem> {
  const uri = vscode.Uri.parse(address);
  const place = places.of(uri);
  const restored = (path: string | undefined, stamp: string): Promise<FileState> =>
    place.ledger.restore(path ?? place.pathOf(uri), stamp);
  const states = await Promise.all(basis?.map(({ path, stamp }) => restored(path, stamp)) ?? []);
  const stateOf = new Map<Row, FileState>();
  await eachLimited(rows, 64, async (row) => {
    if (row.stamp !== undefined) stateOf.set(row, await restored(row.path, row.stamp));
  });

  const canRerun = stored.kind === 'card' || stored.again !== undefined;
  // The key that it would confirm was not stored.
  const signature = stored.signature && { ...stored.signature, action: undefined };
  const state: Item = {
    ...stored,
    isStale: false,
    isRestored: true,
    isUnproven: basis === undefined,
    canRerun,
    signature,
  };
  const item = Object.assign(state.kind === 'card' ? createCard(uri) : blank(state, outlet), { state, uri });
  if (item instanceof TableItem) item.replaceRows(rows.map((row) => item.resting(row, stateOf.get(row))));
  item.restOn(states);
  return item;
}

function blank(state: Item, outlet: Outlet): PanelItem {
  if (state.kind === 'check') return new CheckItem('', '', outlet);
  return state.kind === 'table' ? new TableItem('', '', state.purpose, outlet) : new PanelItem(state, outlet);
}
