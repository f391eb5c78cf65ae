import { config, t } from '@vscode/l10n';
import { render, type JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { escapeControls } from '../common/text';
import type { ItemView } from '../present/panel/view';
import { CardView } from './card';
import { CheckView } from './check';
import { Icon } from './controls';
import { DamageView } from './damage';
import { acceptDrop } from './drop';
import { useFocusRestore } from './focus';
import { send } from './host';
import { useStore } from './store';
import { TableView } from './table';
import { Toolbar } from './toolbar';

function App(): JSX.Element | null {
  const store = useStore();
  const [isDragging, setDragging] = useState(false);
  const scroller = useRef<HTMLDivElement>(null);
  useFocusRestore();
  useEffect(() => {
    send({ type: 'ready' });
  }, []);
  useEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [store.revealed]);
  const { items, settings, notice } = store;
  if (!items) return null;

  // Stop drag events from bubbling, or the editor would cover the panel with its own drop target.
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
      <div class="items" ref={scroller}>
        {items.length === 0 && (
          <div class="empty">
            <Icon name="shield" />
            <h2>{t('Hash or verify a file')}</h2>
            <p>
              {t(
                'Right-click a file in the Explorer and choose Hash File or Verify. You can also use Add Files above, or drop files here while holding Shift.',
              )}
            </p>
          </div>
        )}
        {items.map((item) => (
          <Item key={item.id} item={item} />
        ))}
      </div>
      <div class="notice" role="status">
        {notice && <span>{escapeControls(notice.text)}</span>}
      </div>
    </main>
  );
}

function Item({ item }: { item: ItemView }): JSX.Element {
  const { body } = item;
  switch (body.kind) {
    case 'hashes':
      return <CardView item={item} body={body} />;
    case 'check':
      return <CheckView item={item} body={body} />;
    case 'table':
      return <TableView item={item} body={body} />;
    case 'damage':
      return <DamageView item={item} body={body} />;
  }
}

config({ contents: document.body.dataset['strings'] ?? '{}' });
render(<App />, document.body);
