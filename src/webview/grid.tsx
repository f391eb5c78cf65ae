import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { itemAt } from '../common/collections';
import { formatSize, visible } from '../common/text';
import { labelOf } from '../digests/catalogue';
import { displayDigest } from '../digests/encodings';
import { Icon } from './controls';
import { send } from './host';
import type { Table } from './messages';
import { detailOf, type Column, type Query, type RowList } from './row-list';
import { STATUSES } from './statuses';

const ROW_HEIGHT = 22;
/** Few enough that a selected row's details fit below them on a laptop. */
const ROWS_IN_VIEW = innerHeight < 760 ? 11 : 16;
const SPARE_ROWS = 16;
/** Browsers cannot scroll further than about twice this. */
const TALLEST = 16_000_000;

interface Props {
  readonly table: Table;
  readonly list: RowList;
  readonly query: Query;
  readonly onSort: (sort: Pick<Query, 'column' | 'isDescending'>) => void;
  /** An index into the list's rows. */
  readonly selected: number | undefined;
  readonly onSelect: (index: number) => void;
  readonly isUpperCase: boolean;
}

/** Draws only the rows in view. */
export function Grid({ table, list, query, onSort, selected, onSelect, isUpperCase }: Props): JSX.Element {
  const order = list.order(query);
  const scroller = useRef<HTMLDivElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const viewHeight = Math.min(order.length, ROWS_IN_VIEW) * ROW_HEIGHT;
  const height = Math.min(order.length * ROW_HEIGHT, TALLEST);
  const scale = height < TALLEST ? 1 : (order.length * ROW_HEIGHT - viewHeight) / (height - viewHeight);
  const top = Math.min(scrollTop, height - viewHeight);
  const first = Math.max(0, Math.floor((top * scale) / ROW_HEIGHT) - SPARE_ROWS);
  const open = (row: number): void => {
    send({ type: 'open', id: table.id, row });
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || order.length === 0) return;
    if (event.key === 'Enter' && selected !== undefined) open(selected);
    const step = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: ROWS_IN_VIEW,
      PageUp: -ROWS_IN_VIEW,
      End: Infinity,
      Home: -Infinity,
    }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const place = Math.max(
      0,
      Math.min(order.length - 1, (selected === undefined ? -1 : order.indexOf(selected)) + step),
    );
    onSelect(itemAt(order, place));
    const current = (scroller.current?.scrollTop ?? 0) * scale;
    scroller.current?.scrollTo({
      top: Math.min(Math.max(current, (place + 1) * ROW_HEIGHT - viewHeight), place * ROW_HEIGHT) / scale,
    });
  };

  const titles: [Column, string][] = [
    ['status', t('Status')],
    ['name', t('Name')],
    ['size', t('Size')],
    ['detail', query.algorithm === undefined ? t('Details') : labelOf(query.algorithm)],
  ];
  return (
    <div
      class="grid"
      role="grid"
      tabIndex={0}
      aria-label={visible(table.title)}
      aria-rowcount={order.length + 1}
      aria-activedescendant={selected === undefined ? undefined : `${table.id}-${selected}`}
      onKeyDown={onKeyDown}
    >
      <div class="row head" role="row" aria-rowindex={1}>
        {titles.map(([column, title]) => (
          <span
            key={column}
            class={column}
            role="columnheader"
            aria-sort={column !== query.column ? 'none' : query.isDescending ? 'descending' : 'ascending'}
          >
            <button
              onClick={() => {
                onSort({ column, isDescending: column === query.column && !query.isDescending });
              }}
            >
              {title}{' '}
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
        style={{ height: viewHeight }}
        onScroll={({ currentTarget }) => {
          setScrollTop(currentTarget.scrollTop);
        }}
      >
        <div class="extent" role="none" style={{ height }}>
          {order.slice(first, first + ROWS_IN_VIEW + 2 * SPARE_ROWS).map((index, offset) => {
            const row = itemAt(list.rows, index);
            const [{ icon, tone, label }, detail] = [STATUSES[row.status], detailOf(row, query.algorithm)];
            return (
              <div
                key={index}
                id={`${table.id}-${index}`}
                class={`row ${(row.group ?? 0) % 2 === 1 ? 'shaded' : ''}`}
                role="row"
                aria-rowindex={first + offset + 2}
                aria-selected={index === selected}
                style={{ top: (first + offset) * ROW_HEIGHT - top * (scale - 1) }}
                onClick={(event) => {
                  onSelect(index);
                  event.currentTarget.closest<HTMLElement>('.grid')?.focus({ preventScroll: true });
                }}
                onDblClick={() => {
                  open(index);
                }}
              >
                <span class="status" role="gridcell">
                  <span class={tone}>
                    <Icon name={icon} />
                  </span>{' '}
                  {label()}
                </span>
                <span class="name" role="gridcell" title={visible(row.name)}>
                  {visible(row.name)}
                </span>
                <span class="size" role="gridcell">
                  {row.size === undefined ? '' : formatSize(row.size)}
                </span>
                <span class="detail" role="gridcell">
                  {detail.algorithm === undefined ? (
                    visible(detail.text)
                  ) : (
                    <code>{displayDigest(detail.algorithm, detail.text, isUpperCase)}</code>
                  )}
                </span>
              </div>
            );
          })}
        </div>
      </div>
      {order.length === 0 && <p class="note">{t('No row fits the filter.')}</p>}
    </div>
  );
}
