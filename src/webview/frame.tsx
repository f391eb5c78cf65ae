import { t } from '@vscode/l10n';
import type { ComponentChildren, JSX } from 'preact';
import { formatSize, escapeControls } from '../common/text';
import type { ItemView, VerdictView } from '../present/panel/view';
import { ActionButton, BannerLine, Icon, IconButton, Notes } from './controls';
import { send } from './host';
import { Progress } from './progress';
import { SignatureBlock } from './signature';

interface Props {
  readonly item: ItemView;
  readonly onKeyDown?: (event: KeyboardEvent) => void;
  readonly children: ComponentChildren;
}

/** The layout that all items share: a header with controls, progress, a verdict, notes and the next steps. */
export function Frame({ item, onKeyDown, children }: Props): JSX.Element {
  const { id, isCollapsed, brief, size, progress, banner, verdict, signature, actions } = item;
  const title = escapeControls(item.title);
  return (
    <section
      class={`item ${item.body.kind}`}
      id={id}
      aria-label={title}
      aria-busy={progress !== undefined}
      onKeyDown={onKeyDown}
    >
      <header>
        <IconButton
          icon={isCollapsed ? 'chevron-right' : 'chevron-down'}
          label={isCollapsed ? t('Expand {0}', title) : t('Collapse {0}', title)}
          expanded={!isCollapsed}
          onClick={() => send({ type: 'collapse', id, isCollapsed: !isCollapsed })}
        />
        <Icon name={item.icon} />
        <h2 title={title}>{title}</h2>
        <span class="subtitle" title={escapeControls(item.subtitle)}>
          {escapeControls(item.subtitle)}
        </span>
        {isCollapsed && brief && (
          <span class={`brief ${brief.tone}`}>
            <Icon name={brief.icon} /> <span>{escapeControls(brief.text)}</span>
          </span>
        )}
        {size !== undefined && (
          <span class="size" title={t('{0} bytes', size)}>
            {formatSize(size)}
          </span>
        )}
        {item.tools.map((action) => (
          <IconButton
            key={action.id}
            icon={action.icon}
            label={escapeControls(action.label)}
            onClick={() => send({ type: 'action', id, action })}
          />
        ))}
      </header>
      {progress && <Progress id={id} title={title} progress={progress} />}
      {!isCollapsed && (
        <div class="body">
          <div class="headline-area" role="status">
            {banner && <BannerLine id={id} banner={banner} />}
            {verdict && <Verdict id={id} verdict={verdict} />}
          </div>
          {signature && <SignatureBlock id={id} signature={signature} />}
          <Notes notes={item.notes} />
          {children}
          {actions.length > 0 && (
            <div class="actions">
              {actions.map((action) => (
                <ActionButton key={action.id} id={id} action={action} />
              ))}
            </div>
          )}
        </div>
      )}
    </section>
  );
}

function Verdict({ id, verdict }: { id: string; verdict: VerdictView }): JSX.Element {
  return (
    <div class={`verdict ${verdict.tone}`}>
      <Icon name={verdict.icon} />
      <div>
        <p class="word">{verdict.word}</p>
        <p>{escapeControls(verdict.text)}</p>
      </div>
      {verdict.action && <ActionButton id={id} action={verdict.action} />}
    </div>
  );
}
