// The panel's view models, as plain data.
import { viewOfItem } from '../../src/present/panel/item';
import { CURRENT } from '../../src/present/panel/result';
import { contextOfRows } from '../../src/present/panel/table';
import { TableRows } from '../../src/present/panel/table-rows';

const FINISHED = {
  id: 'item',
  title: 'a.txt',
  subtitle: '',
  phase: 'done',
  fraction: 1,
  notes: [],
  isCollapsed: false,
};
const DISPLAY = { isUpperCase: false, locale: 'en' };

export const AGAIN = { command: 'hashwright.verify', uris: ['file:///a.txt'] };

export function viewOf(result, freshness = {}) {
  return viewOfItem({ ...FINISHED, ...result }, { ...CURRENT, ...freshness }, DISPLAY);
}

export function tableOf(result, found, freshness = {}, source = undefined) {
  const table = { ...FINISHED, kind: 'table', purpose: 'verification', algorithms: [], again: AGAIN, ...result };
  const rows = new TableRows();
  rows.replace(found, source);
  rows.update(contextOfRows(table, { ...CURRENT, ...freshness }));
  return { table, rows, view: viewOfItem(table, { ...CURRENT, ...freshness }, DISPLAY, rows) };
}

/** The state of a file, which a test can end. */
export const stateOf = (path: string, isCurrent = true) => ({ path, stamp: 'stamp', isCurrent });

/** Every tone in a view that is on screen, apart from those of statuses that no row has. */
export function tonesIn(view) {
  const tones = new Set();
  JSON.stringify(view, (key, value) => {
    if (key === 'tone') tones.add(value);
    return key === 'looks' ? undefined : value;
  });
  return tones;
}
