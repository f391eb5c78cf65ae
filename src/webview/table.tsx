import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { escapeControls } from '../common/text';
import { detailsOfRow } from '../present/panel/cells';
import { DEFAULT_QUERY, type IndexedRow, type ItemView, type RowPage, type TableBody } from '../present/panel/view';
import { Icon, Notes } from './controls';
import { Frame } from './frame';
import { Grid } from './grid';
import { DifferenceView, HashLineView } from './hashes';
import { send } from './host';
import { state } from './store';

const NO_ROWS: RowPage = { total: 0, first: 0, rows: [], cursor: undefined, detailed: undefined };

/**
 * A table with its controls. It holds only the filter and the sort order that the user chose; the host applies them.
 */
export function TableView({ item, body }: { item: ItemView; body: TableBody }): JSX.Element {
  const { id } = item;
  const [query, setQuery] = useState(DEFAULT_QUERY);
  useLayoutEffect(() => send({ type: 'queryRows', id, query }), [query]);
  const page = state.pages.get(id) ?? NO_ROWS;
  const filter = body.filters.find((each) => each.id === query.filter);
  const { hashColumn } = body;

  // Ctrl+C copies rows from anywhere in the table's item, unless text is selected.
  const copyRows = (event: KeyboardEvent): void => {
    const isCopy = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'c';
    const field = event.target instanceof HTMLInputElement ? event.target : undefined;
    const hasText = field ? field.selectionStart !== field.selectionEnd : getSelection()?.isCollapsed === false;
    if (!isCopy || hasText || body.filters.length === 0) return;
    send({ type: 'copyRows', id });
    event.preventDefault();
    event.stopPropagation();
  };

  return (
    <Frame item={item} onKeyDown={copyRows}>
      {body.filters.length > 0 && (
        <>
          <div class="table-controls">
            {body.filters.map((each) => (
              <button
                key={each.id}
                class="chip"
                aria-pressed={each === filter}
                onClick={() => setQuery({ ...query, filter: each === filter ? undefined : each.id })}
              >
                <span class={each.tone}>
                  <Icon name={each.icon} />
                </span>
                <span class="chip-text">{escapeControls(each.label)}</span>
              </button>
            ))}
            <input
              type="text"
              value={query.text}
              placeholder={t('Filter by name or hash')}
              aria-label={t('Filter by name or hash')}
              onInput={({ currentTarget }) => setQuery({ ...query, text: currentTarget.value })}
            />
            {body.algorithms.length > 1 && (
              <select
                aria-label={t('Algorithm shown')}
                value={hashColumn?.algorithm}
                onChange={({ currentTarget }) => {
                  const algorithm = currentTarget.value;
                  // Reset the selector until the host has changed the column, so that the two always agree.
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
          <Grid item={item} body={body} page={page} query={query} onQuery={setQuery} />
        </>
      )}
      {page.detailed && <RowDetails id={id} body={body} {...page.detailed} />}
    </Frame>
  );
}

function RowDetails({ id, body, row, index }: { id: string; body: TableBody } & IndexedRow): JSX.Element {
  const { notes, lines, difference, openLabel } = detailsOfRow(row, body, state.settings.isUpperCase);
  return (
    <div class="row-details" role="group" aria-label={t('Details of the row')} tabIndex={0}>
      <p class="row-title">
        <strong>{escapeControls(row.name)}</strong>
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
