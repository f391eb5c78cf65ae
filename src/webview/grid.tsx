import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { itemAt } from '../common/collections';
import { visible } from '../common/text';
import { sizeInColumn } from '../present/panel/cells';
import type { ItemView, Row, TableBody } from '../present/panel/view';
import { Icon } from './controls';
import { useSize, widthOf } from './fitting';
import { Cells } from './grid-cells';
import { send } from './host';
import type { Column } from './row-list';
import { NO_SELECTION, select, type Gesture, type RowSelection } from './row-selection';

const ROW_HEIGHT = 22;
/** The table gives way to what is below it, down to this many rows. */
const FEWEST_ROWS = 5;
const NARROWEST_SIZE = 52;
const SPARE_ROWS = 16;
/** Browsers cannot scroll further than about twice this. */
const TALLEST = 16_000_000;

export interface Sort {
  readonly column: Column;
  readonly isDescending: boolean;
}

interface Props {
  readonly item: ItemView;
  readonly body: TableBody;
  readonly rows: readonly Row[];
  /** The indexes of the rows that are shown. */
  readonly order: readonly number[];
  readonly sort: Sort;
  readonly onSort: (sort: Sort) => void;
  readonly selection: RowSelection;
  readonly onSelect: (selection: RowSelection) => void;
}

/** Draws only the rows in view. */
export function Grid({
  item: { id, title },
  body,
  rows,
  order,
  sort,
  onSort,
  selection,
  onSelect,
}: Props): JSX.Element {
  const grid = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const height = Math.min(order.length * ROW_HEIGHT, TALLEST);
  const viewHeight = Math.min(useSize(grid, '.scroller').height, height);
  const rowsInView = Math.ceil(viewHeight / ROW_HEIGHT);
  const scale = height < TALLEST ? 1 : (order.length * ROW_HEIGHT - viewHeight) / (height - viewHeight);
  const top = Math.min(scrollTop, height - viewHeight);
  const first = Math.max(0, Math.floor((top * scale) / ROW_HEIGHT) - SPARE_ROWS);
  const drawn = order.slice(first, first + rowsInView + 2 * SPARE_ROWS);
  const widths = { status: useSize(grid, '.head .status').width, name: useSize(grid, '.head .name').width };
  // The column only grows, so that it does not jump while the table scrolls.
  const sizeWidth = useRef(NARROWEST_SIZE);
  sizeWidth.current = Math.max(sizeWidth.current, ...drawn.map((index) => widthOf(sizeInColumn(itemAt(rows, index)))));
  const { cursor } = selection;
  const placeOfCursor = (): number => (cursor === undefined ? -1 : order.indexOf(cursor));

  // The row's details take room from the table when they appear, so this also follows the height.
  useLayoutEffect(() => {
    const place = placeOfCursor();
    if (place < 0 || !scroller.current) return;
    const current = scroller.current.scrollTop * scale;
    const wanted = Math.min(Math.max(current, (place + 1) * ROW_HEIGHT - viewHeight), place * ROW_HEIGHT);
    scroller.current.scrollTo({ top: wanted / scale });
  }, [cursor, viewHeight]);

  const runShortcut = (key: string, hasCtrl: boolean): boolean => {
    if (key === 'Enter' && cursor !== undefined) send({ type: 'open', id, row: cursor });
    else if (key === ' ' && cursor !== undefined) onSelect(select(selection, order, cursor, 'toggle'));
    else if (key === 'Escape' && cursor !== undefined) onSelect(NO_SELECTION);
    else if (hasCtrl && key.toLowerCase() === 'a') onSelect({ ...selection, rows: new Set(order) });
    else return false;
    return true;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || order.length === 0) return;
    const steps = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: rowsInView - 1,
      PageUp: 1 - rowsInView,
      End: Infinity,
      Home: -Infinity,
    };
    const step = (steps as Partial<Record<string, number>>)[event.key];
    if (step !== undefined) {
      const place = Math.max(0, Math.min(order.length - 1, placeOfCursor() + step));
      onSelect(select(selection, order, itemAt(order, place), gestureOf(event, 'move')));
    } else if (!runShortcut(event.key, event.ctrlKey || event.metaKey)) return;
    // Otherwise the editor would act on the key too.
    event.preventDefault();
    event.stopPropagation();
  };

  const titles: [Column, string][] = [
    ['status', t('Status')],
    ['name', t('Name')],
    ['size', t('Size')],
  ];
  if (body.hashColumn) titles.push(['hash', body.hashColumn.label]);
  const direction = sort.isDescending ? 'descending' : 'ascending';
  return (
    <div
      class={classesOf(body)}
      ref={grid}
      role="grid"
      tabIndex={0}
      aria-label={visible(title)}
      aria-rowcount={order.length + 1}
      aria-multiselectable
      aria-activedescendant={cursor !== undefined && drawn.includes(cursor) ? `${id}-${cursor}` : undefined}
      style={{
        minHeight: (Math.min(order.length, FEWEST_ROWS) + 1) * ROW_HEIGHT + 5,
        '--size': `${sizeWidth.current + 2}px`,
      }}
      onKeyDown={onKeyDown}
    >
      <div class="row head" role="row" aria-rowindex={1}>
        {titles.map(([column, label]) => (
          <span key={column} class={column} role="columnheader" aria-sort={column === sort.column ? direction : 'none'}>
            <button onClick={() => onSort({ column, isDescending: column === sort.column && !sort.isDescending })}>
              {label}{' '}
              {column === sort.column && <Icon name={sort.isDescending ? 'arrow-small-down' : 'arrow-small-up'} />}
            </button>
          </span>
        ))}
      </div>
      <div
        class="scroller"
        ref={scroller}
        tabIndex={-1}
        role="rowgroup"
        style={{ height }}
        onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
      >
        <div class="extent" role="none" style={{ height }}>
          {drawn.map((index, offset) => {
            const row = itemAt(rows, index);
            const neighbours = [-1, 1].flatMap((step) => rows[order[first + offset + step] ?? -1]?.name ?? []);
            return (
              <div
                key={index}
                id={`${id}-${index}`}
                class={`row ${(row.group ?? 0) % 2 === 1 ? 'shaded' : ''} ${index === cursor ? 'cursor' : ''}`}
                role="row"
                aria-rowindex={first + offset + 2}
                aria-selected={selection.rows.has(index)}
                style={{ top: (first + offset) * ROW_HEIGHT - top * (scale - 1) }}
                onClick={(event) => {
                  grid.current?.focus({ preventScroll: true });
                  getSelection()?.removeAllRanges();
                  if (!isOnButton(event)) onSelect(select(selection, order, index, gestureOf(event, 'toggle')));
                }}
                onDblClick={(event) => {
                  if (!isOnButton(event)) send({ type: 'open', id, row: index });
                }}
              >
                <Cells id={id} index={index} row={row} body={body} widths={widths} neighbours={neighbours} />
              </div>
            );
          })}
        </div>
      </div>
      {order.length === 0 && (
        <div role="row">
          <p class="note" role="gridcell">
            {t('No row fits the filter.')}
          </p>
        </div>
      )}
    </div>
  );
}

function gestureOf({ shiftKey, ctrlKey, metaKey }: KeyboardEvent | MouseEvent, withCtrl: Gesture): Gesture {
  if (shiftKey) return 'extend';
  return ctrlKey || metaKey ? withCtrl : 'only';
}

function isOnButton({ target }: MouseEvent): boolean {
  return target instanceof Element && target.closest('button') !== null;
}

function classesOf({ sides, hashColumn, algorithms, filters }: TableBody): string {
  const isAllHashed = filters.length === 1 && filters[0]?.id === 'hashed';
  return [
    'grid',
    sides && 'two-sides',
    hashColumn && 'with-hashes',
    algorithms.length > 0 && 'of-hashes',
    isAllHashed && 'all-hashed',
  ]
    .filter(Boolean)
    .join(' ');
}
