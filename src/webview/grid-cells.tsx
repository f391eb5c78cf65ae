import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { escapeControls } from '../common/text';
import { cellsOfRow } from '../present/panel/cells';
import type { PanelRow, TableBody } from '../present/panel/view';
import { Icon } from './controls';
import { truncateMiddle, truncateName } from './fitting';
import { CopyButton } from './hashes';
import { state } from './store';

/** The width of an icon and the space after it, in pixels. */
const ICON_WIDTH = 22;

interface Props {
  readonly id: string;
  readonly index: number;
  readonly row: PanelRow;
  readonly body: TableBody;
  /** The names in the rows above and below. */
  readonly neighbours: readonly string[];
  readonly widths: { readonly status: number; readonly name: number };
}

/**
 * The cells of one row. The copy button is not in the tab order, because keyboard users can reach one in the row's
 * details.
 */
export function Cells({ id, index, row, body, widths, neighbours }: Props): JSX.Element {
  const { icon, tone, label } = body.looks[row.status];
  const { size, hash } = cellsOfRow(row, body, state.settings.isUpperCase);
  const name = escapeControls(row.name);
  const note = row.note === undefined ? undefined : escapeControls(row.note);
  return (
    <>
      <span class="status" role="gridcell" title={escapeControls(label)}>
        <span class={tone}>
          <Icon name={icon} />
        </span>{' '}
        {widths.status > 2 * ICON_WIDTH
          ? truncateMiddle(escapeControls(label), widths.status - ICON_WIDTH)
          : escapeControls(label)}
      </span>
      <span class="name" role="gridcell" title={note === undefined ? name : `${name}\n${note}`}>
        {truncateName(name, neighbours.map(escapeControls), widths.name - 1)}
        {note !== undefined && <span class="note">{`  ${note}`}</span>}
      </span>
      <span class="size" role="gridcell">
        {size}
      </span>
      {body.hashColumn && (
        <span class="hash" role="gridcell">
          {hash && (
            <>
              {body.hashColumn.algorithm === undefined && <span class="label">{hash.label}</span>}
              <code title={`${hash.label}: ${hash.text}`}>{hash.text}</code>
              <CopyButton
                address={{ id, algorithm: hash.algorithm, row: index }}
                label={t('Copy the {0} hash of {1}', hash.label, name)}
                tabIndex={-1}
              />
            </>
          )}
        </span>
      )}
    </>
  );
}
