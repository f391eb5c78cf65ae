import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import type { ItemView } from '../present/panel/view';
import { Icon, IconButton } from './controls';
import { send } from './host';
import type { PanelSettings } from './messages';

export function Toolbar({ items, settings }: { items: readonly ItemView[]; settings: PanelSettings }): JSX.Element {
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
        {settings.algorithms.map(({ id: algorithm, label, isOn }) => (
          <button
            key={algorithm}
            class="chip"
            aria-pressed={isOn}
            onClick={() => {
              send({ type: 'toggleAlgorithm', algorithm });
            }}
          >
            {isOn && <Icon name="check" />}
            {label}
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
        {items.filter(({ progress }) => progress).length > 1 && (
          <button class="button secondary" onClick={() => send({ type: 'cancelAll' })}>
            {t('Cancel all')}
          </button>
        )}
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
        {items.filter(({ body }) => body.kind === 'hashes').length > 1 && (
          <IconButton
            icon="export"
            label={t('Export several results…')}
            onClick={() => {
              send({ type: 'exportCards' });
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
