import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { visible } from '../common/text';
import { detailsOfRow } from '../present/panel/cells';
import type { ItemView, Row, RowFilter, TableBody } from '../present/panel/view';
import { Icon, Notes } from './controls';
import { Frame } from './frame';
import { Grid, type Sort } from './grid';
import { DifferenceView, HashLineView } from './hashes';
import { send } from './host';
import { NO_SELECTION, selectedAmong, type RowSelection } from './row-selection';
import { rowsOf, state } from './store';

/** It keeps only how the user is looking at the rows: the filter, the order and the selection. */
export function TableView({ item, body }: { item: ItemView; body: TableBody }): JSX.Element {
  const { id } = item;
  const list = rowsOf(id);
  const [text, setText] = useState('');
  const [filterId, setFilterId] = useState<RowFilter['id']>();
  const [sort, setSort] = useState<Sort>({ column: 'status', isDescending: false });
  const [selected, setSelected] = useState({ generation: 0, selection: NO_SELECTION });

  const filter = body.filters.find((each) => each.id === filterId);
  const { statusOrder, hashColumn } = body;
  const order = list.order({
    ...sort,
    text,
    statuses: filter?.statuses,
    statusOrder,
    algorithm: hashColumn?.algorithm,
  });
  const selection = selected.generation === list.generation ? selected.selection : NO_SELECTION;
  const onSelect = (selection: RowSelection): void => setSelected({ generation: list.generation, selection });
  // A hidden row's hashes would seem to be those of a row that is still shown.
  const isCursorShown = useMemo(() => order.includes(selection.cursor ?? -1), [order, selection]);
  const firstRow = body.opensFirstRow && sort.column === 'status' && !sort.isDescending ? order[0] : undefined;
  const detailed = isCursorShown ? selection.cursor : firstRow;
  const row = detailed === undefined ? undefined : list.rows[detailed];

  // It works wherever the focus is in the table's card, unless there is text to copy.
  const copyRows = (event: KeyboardEvent): void => {
    const isCopy = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'c';
    const field = event.target instanceof HTMLInputElement ? event.target : undefined;
    const hasText = field ? field.selectionStart !== field.selectionEnd : getSelection()?.isCollapsed === false;
    if (!isCopy || hasText || order.length === 0) return;
    const chosen = selectedAmong(selection, order);
    send({ type: 'copyRows', id, rows: chosen.length > 0 ? chosen : order });
    event.preventDefault();
    event.stopPropagation();
  };

  return (
    <Frame
      item={item}
      onKeyDown={copyRows}
      chosenRows={() => ({ shown: order, selected: selectedAmong(selection, order) })}
    >
      {list.rows.length > 0 && (
        <>
          <div class="table-controls">
            {body.filters.map((each) => (
              <button
                key={each.id}
                class="chip"
                aria-pressed={each === filter}
                onClick={() => setFilterId(each === filter ? undefined : each.id)}
              >
                <span class={each.tone}>
                  <Icon name={each.icon} />
                </span>
                <span class="chip-text">{visible(each.label)}</span>
              </button>
            ))}
            <input
              type="text"
              value={text}
              placeholder={t('Filter by name or hash')}
              aria-label={t('Filter by name or hash')}
              onInput={({ currentTarget }) => setText(currentTarget.value)}
            />
            {body.algorithms.length > 1 && (
              <select
                aria-label={t('Algorithm shown')}
                value={hashColumn?.algorithm}
                onChange={({ currentTarget }) => {
                  const algorithm = currentTarget.value;
                  // The selector changes when the column does, so that the two can never disagree.
                  currentTarget.value = hashColumn?.algorithm ?? '';
                  send({ type: 'showAlgorithm', id, algorithm });
                }}
              >
                {body.algorithms.map(({ id: algorithm, label }) => (
                  <option key={algorithm} value={algorithm}>
                    {label}
                  </option>
                ))}
              </select>
            )}
          </div>
          <Grid
            item={item}
            body={body}
            rows={list.rows}
            order={order}
            sort={sort}
            onSort={setSort}
            selection={selection}
            onSelect={onSelect}
          />
        </>
      )}
      {row && detailed !== undefined && <RowDetails id={id} body={body} row={row} index={detailed} />}
    </Frame>
  );
}

function RowDetails({ id, body, row, index }: { id: string; body: TableBody; row: Row; index: number }): JSX.Element {
  const { notes, lines, difference, openLabel } = detailsOfRow(row, body, state.settings.isUpperCase);
  return (
    <div class="row-details" role="group" aria-label={t('Details of the row')} tabIndex={0}>
      <p class="row-title">
        <strong>{visible(row.name)}</strong>
        {openLabel !== undefined && (
          <button class="link" onClick={() => send({ type: 'open', id, row: index })}>
            {openLabel}
          </button>
        )}
      </p>
      <Notes notes={notes} />
      {difference ? (
        <DifferenceView {...difference} />
      ) : (
        lines.map((line) => <HashLineView key={line.algorithm} id={id} row={index} line={line} />)
      )}
    </div>
  );
}
