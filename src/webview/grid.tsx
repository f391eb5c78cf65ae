import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { escapeControls } from '../common/text';
import { sizeInColumn } from '../present/panel/cells';
import type { Column, Gesture, ItemView, RowPage, RowQuery, SelectionChange, TableBody } from '../present/panel/view';
import { Icon } from './controls';
import { useSize, widthOf } from './fitting';
import { Cells } from './grid-cells';
import { send } from './host';

const ROW_HEIGHT = 22;
/** The table shrinks to make room for what is below it, but not to fewer rows than this. */
const MIN_ROWS = 5;
const MIN_SIZE_COLUMN_WIDTH = 52;
const OVERSCAN_ROWS = 16;
/** The maximum height of the scrolled content, in pixels. Browsers cannot scroll further than about twice this. */
const MAX_SCROLL_HEIGHT = 16_000_000;
/**
 * Rows are requested from the host in multiples of `ROWS_PER_STEP`, with `PREFETCH_STEPS` extra steps on each side of the rendered
 * rows.
 */
const ROWS_PER_STEP = 32;
const PREFETCH_STEPS = 2;

interface Props {
  readonly item: ItemView;
  readonly body: TableBody;
  readonly page: RowPage;
  readonly query: RowQuery;
  readonly onQuery: (query: RowQuery) => void;
}

/** A virtualized table. It renders only the visible rows, and requests them from the host. */
export function Grid({ item: { id, title }, body, page, query, onQuery }: Props): JSX.Element {
  const { total, cursor } = page;
  const grid = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const height = Math.min(total * ROW_HEIGHT, MAX_SCROLL_HEIGHT);
  const viewHeight = Math.min(useSize(grid, '.scroller').height, height);
  const rowsInView = Math.ceil(viewHeight / ROW_HEIGHT);
  const scale = height < MAX_SCROLL_HEIGHT ? 1 : (total * ROW_HEIGHT - viewHeight) / (height - viewHeight);
  const top = Math.min(scrollTop, height - viewHeight);
  const first = Math.max(0, Math.floor((top * scale) / ROW_HEIGHT) - OVERSCAN_ROWS);
  const count = rowsInView + 2 * OVERSCAN_ROWS;
  const firstDrawn = Math.max(first, page.first);
  const drawn = page.rows.slice(firstDrawn - page.first, Math.max(0, first + count - page.first));
  const firstWanted = Math.max(0, Math.floor(first / ROWS_PER_STEP) - PREFETCH_STEPS) * ROWS_PER_STEP;
  const countWanted = (Math.ceil(count / ROWS_PER_STEP) + 2 * PREFETCH_STEPS + 1) * ROWS_PER_STEP;
  useLayoutEffect(
    () => send({ type: 'showRows', id, first: firstWanted, count: countWanted }),
    [firstWanted, countWanted],
  );
  const widths = { status: useSize(grid, '.head .status').width, name: useSize(grid, '.head .name').width };
  // The size column never shrinks, so that it does not jump while the table scrolls.
  const sizeWidth = useRef(MIN_SIZE_COLUMN_WIDTH);
  sizeWidth.current = Math.max(sizeWidth.current, ...drawn.map(({ row }) => widthOf(sizeInColumn(row))));

  // Scroll the cursor into view. This also runs when the height changes, because the row's details take space from the
  // table.
  useLayoutEffect(() => {
    if (!cursor || !scroller.current) return;
    const current = scroller.current.scrollTop * scale;
    const wanted = Math.min(
      Math.max(current, (cursor.position + 1) * ROW_HEIGHT - viewHeight),
      cursor.position * ROW_HEIGHT,
    );
    scroller.current.scrollTo({ top: wanted / scale });
  }, [cursor?.index, viewHeight]);

  const select = (change: SelectionChange): void => send({ type: 'selectRows', id, change });
  const runShortcut = (key: string, hasCtrl: boolean): boolean => {
    if (key === 'Enter') send({ type: 'open', id });
    else if (key === ' ') select({ steps: 0, gesture: 'toggle' });
    else if (key === 'Escape') select('none');
    else if (hasCtrl && key.toLowerCase() === 'a') select('all');
    else return false;
    return true;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || total === 0) return;
    const stepsByKey: Partial<Record<string, number>> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: rowsInView - 1,
      PageUp: 1 - rowsInView,
      End: total,
      Home: -total,
    };
    const steps = stepsByKey[event.key];
    if (steps !== undefined) select({ steps, gesture: gestureOf(event, 'move') });
    else if (!runShortcut(event.key, event.ctrlKey || event.metaKey)) return;
    // Stop the editor from handling the key too.
    event.preventDefault();
    event.stopPropagation();
  };

  const titles: [Column, string][] = [
    ['status', t('Status')],
    ['name', t('Name')],
    ['size', t('Size')],
  ];
  if (body.hashColumn) titles.push(['hash', body.hashColumn.label]);
  const direction = query.isDescending ? 'descending' : 'ascending';
  return (
    <div
      class={classesOf(body)}
      ref={grid}
      role="grid"
      tabIndex={0}
      aria-label={escapeControls(title)}
      aria-rowcount={total + 1}
      aria-multiselectable
      aria-activedescendant={
        cursor && drawn.some(({ index }) => index === cursor.index) ? `${id}-${cursor.index}` : undefined
      }
      style={{
        minHeight: (Math.min(total, MIN_ROWS) + 1) * ROW_HEIGHT + 5,
        '--size': `${sizeWidth.current + 2}px`,
      }}
      onKeyDown={onKeyDown}
    >
      <div class="row head" role="row" aria-rowindex={1}>
        {titles.map(([column, label]) => (
          <span
            key={column}
            class={column}
            role="columnheader"
            aria-sort={column === query.column ? direction : 'none'}
          >
            <button
              onClick={() =>
                onQuery({ ...query, column, isDescending: column === query.column && !query.isDescending })
              }
            >
              {label}{' '}
              {column === query.column && <Icon name={query.isDescending ? 'arrow-small-down' : 'arrow-small-up'} />}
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
          {drawn.map(({ index, row, isSelected }, offset) => {
            const position = firstDrawn + offset;
            const neighbours = [-1, 1].flatMap((step) => page.rows[position - page.first + step]?.row.name ?? []);
            return (
              <div
                key={index}
                id={`${id}-${index}`}
                class={`row ${(row.group ?? 0) % 2 === 1 ? 'shaded' : ''} ${index === cursor?.index ? 'cursor' : ''}`}
                role="row"
                aria-rowindex={position + 2}
                aria-selected={isSelected}
                style={{ top: position * ROW_HEIGHT - top * (scale - 1) }}
                onClick={(event) => {
                  grid.current?.focus({ preventScroll: true });
                  getSelection()?.removeAllRanges();
                  if (!isOnButton(event)) select({ row: index, gesture: gestureOf(event, 'toggle') });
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
      {total === 0 && (query.text !== '' || query.filter !== undefined) && (
        <div role="row">
          <p class="note" role="gridcell">
            {t('No rows match the filter.')}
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
