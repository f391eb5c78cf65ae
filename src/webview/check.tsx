import type { JSX } from 'preact';
import { escapeControls } from '../common/text';
import type { CheckBody, ItemView } from '../present/panel/view';
import { ActionButton } from './controls';
import { Frame } from './frame';
import { DifferenceView } from './hashes';

export function CheckView({ item, body }: { item: ItemView; body: CheckBody }): JSX.Element {
  const { source, difference, advice, isOutOfDate } = body;
  return (
    <Frame item={item}>
      <div class={`facts ${isOutOfDate ? 'stale' : ''}`}>
        {source && (
          <p class="fact">
            <span class="label">{source.label}</span>
            <span>
              <ActionButton id={item.id} action={source.link} look="link" />
              {source.algorithm !== undefined && <span class="note"> · {source.algorithm}</span>}
            </span>
          </p>
        )}
        {difference && <DifferenceView {...difference} />}
      </div>
      {advice !== undefined && <p class="advice">{escapeControls(advice)}</p>}
    </Frame>
  );
}
