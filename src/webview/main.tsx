import { config, t } from '@vscode/l10n';
import { render, type JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { CardView } from './card';
import { CheckView } from './check';
import { Icon } from './controls';
import { DamageView } from './damage';
import { acceptDrop } from './drop';
import { send } from './host';
import { useStore } from './store';
import { TableView } from './table';
import { Toolbar } from './toolbar';

function App(): JSX.Element | null {
  const store = useStore();
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    send({ type: 'ready' });
  }, []);
  useEffect(() => {
    scrollTo({ top: 0 });
  }, [store.revealed]);
  const { items, settings, notice } = store;
  if (!items) return null;

  // Left to bubble, a drag makes the editor cover the panel with its own drop target.
  const drag =
    (isOver: boolean) =>
    (event: DragEvent): void => {
      event.preventDefault();
      event.stopPropagation();
      setDragging(isOver);
      if (event.type === 'drop' && event.dataTransfer) acceptDrop(event.dataTransfer);
    };
  return (
    <main
      class={isDragging ? 'dragging' : ''}
      onDragEnter={drag(true)}
      onDragOver={drag(true)}
      onDragLeave={drag(false)}
      onDrop={drag(false)}
    >
      <Toolbar items={items} settings={settings} />
      {items.length === 0 && (
        <div class="empty">
          <Icon name="shield" />
          <h2>{t('Hash or verify a file')}</h2>
          <p>
            {t(
              'Right-click a file or folder in the Explorer and choose Hash File, use Add Files above, or drop files here while holding Shift.',
            )}
          </p>
        </div>
      )}
      {items.map((item) =>
        item.kind === 'card' ? (
          <CardView key={item.id} card={item} store={store} />
        ) : item.kind === 'check' ? (
          <CheckView key={item.id} check={item} store={store} />
        ) : item.kind === 'table' ? (
          <TableView key={item.id} table={item} store={store} />
        ) : (
          <DamageView key={item.id} map={item} />
        ),
      )}
      <div class="notice" role="status">
        {notice && <span>{notice.text}</span>}
      </div>
    </main>
  );
}

config({ contents: document.body.dataset['strings'] ?? '{}' });
render(<App />, document.body);
