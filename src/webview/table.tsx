import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount, visible } from '../common/text';
import { labelOf } from '../digests/catalogue';
import { Icon, IconButton } from './controls';
import { Difference, DigestRow } from './digest-rows';
import { changedSince, Frame } from './frame';
import { Grid } from './grid';
import { send } from './host';
import type { Banner, Row, RowStatus, Table } from './messages';
import type { Query, RowList } from './row-list';
import { STATUS_ORDER, STATUSES } from './statuses';
import { rowsOf, type State } from './store';

const ICONS = { hashes: 'files', verification: 'checklist', comparison: 'diff', duplicates: 'copy', search: 'search' };

export function TableView({ table, store }: { table: Table; store: Readonly<State> }): JSX.Element {
  const { id, algorithms } = table;
  const list = rowsOf(id);
  const [query, setQuery] = useState<Query>({
    filter: '',
    status: undefined,
    column: 'status',
    isDescending: false,
    algorithm: algorithms.includes('sha256') ? 'sha256' : algorithms[0],
  });
  const [selected, setSelected] = useState<number>();
  const change = (part: Partial<Query>): void => {
    setQuery({ ...query, ...part });
    // A hidden row's digests would seem to be those of a row that is still shown.
    if ('filter' in part || 'status' in part) setSelected(undefined);
  };
  // A narrow panel has no column for notes, and a lone row's reason should need no click.
  const isLoneReason = list.rows.length === 1 && list.rows[0]?.status === 'unchecked';
  const detailed = selected ?? (isLoneReason ? 0 : undefined);
  const row = detailed === undefined ? undefined : list.rows[detailed];
  const exportButton = table.phase !== 'running' && (
    <IconButton
      icon="export"
      label={t('Export {0}…', table.title)}
      onClick={() => {
        send({ type: 'export', id });
      }}
    />
  );

  return (
    <Frame item={table} icon={ICONS[table.purpose]} actions={exportButton} withdrawal={withdrawalOf(table, list)}>
      {list.rows.length > 0 && (
        <>
          <div class="table-controls">
            {STATUS_ORDER.filter((status) => list.counts.get(status)).map((status) => (
              <button
                key={status}
                class="chip"
                aria-pressed={query.status === status}
                onClick={() => {
                  change({ status: query.status === status ? undefined : status });
                }}
              >
                <span class={STATUSES[status].tone}>
                  <Icon name={STATUSES[status].icon} />
                </span>
                {`${STATUSES[status].label()}: ${formatCount(list.counts.get(status) ?? 0)}`}
              </button>
            ))}
            <input
              type="text"
              value={query.filter}
              placeholder={t('Filter by name or digest')}
              aria-label={t('Filter by name or digest')}
              onInput={({ currentTarget }) => {
                change({ filter: currentTarget.value });
              }}
            />
            {algorithms.length > 1 && (
              <select
                aria-label={t('Algorithm shown')}
                value={query.algorithm}
                onChange={({ currentTarget }) => {
                  change({ algorithm: currentTarget.value });
                }}
              >
                {algorithms.map((algorithm) => (
                  <option key={algorithm} value={algorithm}>
                    {labelOf(algorithm)}
                  </option>
                ))}
              </select>
            )}
          </div>
          <Grid
            table={table}
            list={list}
            query={query}
            onSort={change}
            selected={selected}
            onSelect={setSelected}
            isUpperCase={store.settings.isUpperCase}
          />
        </>
      )}
      {row && detailed !== undefined && <RowDetails table={table} row={row} index={detailed} store={store} />}
    </Frame>
  );
}

/** What the rows now say, once the banner no longer holds. */
function withdrawalOf({ isStale, purpose }: Table, { counts, rows }: RowList): Banner | undefined {
  const [changed, differing] = [counts.get('changed') ?? 0, counts.get('mismatch') ?? 0];
  if (isStale && purpose !== 'verification') return changedSince();
  if (isStale) return { tone: 'warning', text: t('The checksum file has changed since it was checked.') };
  if (changed === 0) return undefined;
  const subject = (status: RowStatus, count: number): string =>
    count === 1 ? (rows.find((row) => row.status === status)?.name ?? '') : t('{0} files', formatCount(count));
  const since =
    changed === 1
      ? t('{0} changed since it was checked', subject('changed', 1))
      : t('{0} changed since they were checked', subject('changed', changed));
  if (differing === 0) return { tone: 'warning', text: since };
  const differs =
    differing === 1 ? t('{0} differs', subject('mismatch', 1)) : t('{0} differ', subject('mismatch', differing));
  return { tone: 'bad', text: `${differs} · ${since}` };
}

function RowDetails({
  table: { id, purpose, algorithms },
  row,
  index,
  store,
}: {
  table: Table;
  row: Row;
  index: number;
  store: Readonly<State>;
}): JSX.Element {
  const digests = Object.entries(row.digests ?? {});
  const [algorithm, actual] = digests[0] ?? [];
  const inColumnOrder = digests.toSorted(([a], [b]) => algorithms.indexOf(a) - algorithms.indexOf(b));
  const action =
    row.otherPath !== undefined
      ? t('Open the differences')
      : purpose === 'duplicates' || purpose === 'search'
        ? t('Reveal')
        : t('Open');
  return (
    <div class="row-details" role="region" aria-label={t('Selected row')}>
      <p class="row-title">
        <strong>{visible(row.name)}</strong>
        {row.path !== undefined && (
          <button
            class="link"
            onClick={() => {
              send({ type: 'open', id, row: index });
            }}
          >
            {action}
          </button>
        )}
      </p>
      {row.note !== undefined && <p class="note">{visible(row.note)}</p>}
      {inColumnOrder.map(([algorithm, digest]) => (
        <DigestRow
          key={algorithm}
          address={{ id, algorithm, row: index }}
          label={labelOf(algorithm)}
          digest={digest}
          store={store}
        />
      ))}
      {row.status === 'mismatch' && row.expected !== undefined && algorithm !== undefined && actual !== undefined && (
        <Difference algorithm={algorithm} expected={row.expected} actual={actual} store={store} />
      )}
    </div>
  );
}
