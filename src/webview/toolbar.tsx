import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { unique } from '../common/collections';
import { ALGORITHMS, labelOf } from '../digests/catalogue';
import { Icon, IconButton } from './controls';
import { send } from './host';
import type { Item, PanelSettings } from './messages';

const COMMON = ALGORITHMS.filter(({ group }) => group === 'common').map(({ id }) => id);

export function Toolbar({ items, settings }: { items: readonly Item[]; settings: PanelSettings }): JSX.Element {
  const isAnyOpen = items.some(({ isCollapsed }) => !isCollapsed);
  return (
    <div class="toolbar">
      <button
        class="button"
        onClick={() => {
          send({ type: 'pickFiles' });
        }}
      >
        <Icon name="add" /> {t('Add Files…')}
      </button>
      <div class="chips" role="group" aria-label={t('Algorithms')}>
        {unique([...COMMON, ...settings.algorithms]).map((algorithm) => (
          <button
            key={algorithm}
            class="chip"
            aria-pressed={settings.algorithms.includes(algorithm)}
            onClick={() => {
              send({ type: 'toggleAlgorithm', algorithm });
            }}
          >
            {settings.algorithms.includes(algorithm) && <Icon name="check" />}
            {labelOf(algorithm)}
          </button>
        ))}
        <button
          class="chip"
          aria-label={t('More algorithms…')}
          onClick={() => {
            send({ type: 'pickAlgorithms' });
          }}
        >
          {t('More…')}
        </button>
      </div>
      <div class="tools">
        <button
          class="icon-button"
          title={t('Upper-case hex')}
          aria-label={t('Upper-case hex')}
          aria-pressed={settings.isUpperCase}
          onClick={() => {
            send({ type: 'toggleCase' });
          }}
        >
          <Icon name="case-sensitive" />
        </button>
        {items.some(({ phase }) => phase === 'running') && (
          <IconButton
            icon="debug-stop"
            label={t('Cancel all')}
            onClick={() => {
              send({ type: 'cancelAll' });
            }}
          />
        )}
        {items.some(({ kind }) => kind === 'card') && (
          <IconButton
            icon="export"
            label={t('Export the cards…')}
            onClick={() => {
              send({ type: 'export' });
            }}
          />
        )}
        {items.length > 0 && (
          <>
            <IconButton
              icon={isAnyOpen ? 'collapse-all' : 'expand-all'}
              label={isAnyOpen ? t('Collapse all') : t('Expand all')}
              onClick={() => {
                send({ type: 'collapse', isCollapsed: isAnyOpen });
              }}
            />
            <IconButton
              icon="clear-all"
              label={t('Clear all')}
              onClick={() => {
                send({ type: 'clearAll' });
              }}
            />
          </>
        )}
      </div>
    </div>
  );
}
